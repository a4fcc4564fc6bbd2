//! The map and the words of an SRS, in LTE and NR.

use super::explanation::numbered;
use super::{Element, ElementMap, Explanation};
use crate::signal::sounding::{Sounding, Symbol};
use crate::signal::{PrbAllocation, PrbRange};

impl ElementMap {
    /// The REs that each port sounds, in a slot of so many `symbols` and `subcarriers`.
    pub(crate) fn of_sounding(sounding: &Sounding, symbols: usize, subcarriers: usize) -> Self {
        let mut map = Self::new(sounding.ports().len(), symbols, subcarriers, false);
        for (symbol, PrbRange { start, count }) in sounding.allocations() {
            let prbs = PrbAllocation::contiguous([start; 2], count);
            for (p, port) in sounding.ports().iter().enumerate() {
                let is_on_comb = |index: usize| index % sounding.comb.size() == usize::from(port.comb_offset);
                map.fill((p, symbol), (&prbs, 0), |index| is_on_comb(index).then_some(Element::Srs));
            }
        }
        map
    }
}

impl Explanation {
    /// Lists the PRBs and symbols of each hop.
    pub(crate) fn say_sounded_prbs(&mut self, sounding: &Sounding) {
        for hop in sounding.symbols().chunk_by(|one, next| one.first_prb == next.first_prb) {
            let prbs = PrbAllocation::contiguous([hop[0].first_prb; 2], sounding.prbs);
            self.say_allocation(&prbs, &indices(hop).collect::<Vec<_>>(), usize::MAX);
        }
    }

    /// Gives the sequences, which `clause` defines, the ports and the REs of `map`, unless nothing is sent.
    pub(crate) fn say_sounding(&mut self, sounding: &Sounding, clause: &str, map: &ElementMap) {
        let (len, symbols) = (sounding.len(), sounding.symbols());
        if symbols.is_empty() {
            return;
        }
        for run in symbols.chunk_by(|one, next| (one.u, one.v) == (next.u, next.v)) {
            let Symbol { u, v, .. } = run[0];
            let place = (run.len() < symbols.len()).then(|| format!(" in {}", numbered("symbol", indices(run))));
            let place = place.unwrap_or_default();
            self.say("Sequence", format_args!("length {len}, group {u}, base sequence {v}{place} ({clause})"));
        }
        for (p, port) in sounding.ports().iter().enumerate() {
            let (offset, shift, shifts) = (port.comb_offset, port.cyclic_shift, sounding.comb.shifts());
            self.say("Ports", format_args!("port {p}: comb offset {offset}, cyclic shift {shift} of {shifts}"));
        }
        self.say_elements(map);
    }
}

fn indices(symbols: &[Symbol]) -> impl Iterator<Item = usize> {
    symbols.iter().map(|symbol| symbol.index.into())
}
