//! A planned SRS for people to read. Unlike the rest of a plan, this allocates.

use super::schedule::Schedule;
use super::{FreqHopping, Plan};
use crate::describe::explanation::{counted, numbered};
use crate::describe::{Element, ElementMap, Explanation};
use crate::signal::{PrbAllocation, PrbRange};

impl Plan {
    /// The REs that each port sounds. Unlike the rest of a plan, this allocates.
    pub fn element_map(&self) -> ElementMap {
        let mut map = ElementMap::new(self.ports().into(), self.cell.symbols(), self.cell.subcarriers(), false);
        for (symbol, PrbRange { start, count }) in self.allocations() {
            let prbs = PrbAllocation::contiguous([start; 2], count);
            for (p, port) in self.sounding.ports().iter().enumerate() {
                let is_on_comb = |index: usize| index % self.sounding.comb.size() == usize::from(port.comb_offset);
                map.fill((p, symbol), (&prbs, 0), |index| is_on_comb(index).then_some(Element::Srs));
            }
        }
        map
    }

    /// The plan in words. Unlike the rest of a plan, this allocates.
    pub fn explain(&self) -> Explanation {
        let (cell, grant, sounding) = (&self.cell, &self.grant, &self.sounding);
        let trigger = if grant.config_index.is_some() { "periodic" } else { "aperiodic" };
        let (prbs, ports, comb) = (counted(sounding.prbs, "PRB"), counted(self.ports(), "port"), sounding.comb.size());
        let mut words = Explanation::new(format!("LTE SRS, {trigger}, {prbs}, comb {comb}, {ports}"));
        let duplex = grant.duplex.tdd_config().map_or("FDD".into(), |config| format!("TDD configuration {config}"));
        let (width, prefix, frame, subframe) = (cell.n_prb, cell.cyclic_prefix.in_words(), grant.frame, grant.subframe);
        let time = format!("frame {frame}, subframe {subframe}");
        words.say("Cell", format_args!("{width} PRBs, {prefix}, {duplex}, identity {}, {time}", cell.id));
        self.explain_schedule(&mut words);
        for (symbol, PrbRange { start, count }) in self.allocations() {
            words.say_allocation(&PrbAllocation::contiguous([start; 2], count), &[symbol], cell.symbols());
        }
        if self.is_crowded_out {
            words.say("Not sent", "a symbol of UpPTS that would overlap the PRACH or leave the cell's bandwidth");
        } else if !self.sounds() {
            words.say("Not sent", "the schedule selects no symbol of this subframe");
        }
        let Some(symbol) = sounding.symbols().first() else { return words };
        let (len, u, v) = (sounding.len(), symbol.u, symbol.v);
        words.say("Sequence", format_args!("length {len}, group {u}, base sequence {v} (TS 36.211 §5.5.3.1.1)"));
        for (p, port) in sounding.ports().iter().enumerate() {
            let (offset, shift, shifts) = (port.comb_offset, port.cyclic_shift, sounding.comb.shifts());
            words.say("Ports", format_args!("port {p}: comb offset {offset}, cyclic shift {shift} of {shifts}"));
        }
        words.say_elements(&self.element_map());
        words
    }

    fn explain_schedule(&self, words: &mut Explanation) {
        let when = match self.schedule {
            None => "the subframe that the grant names".into(),
            Some(Schedule::Every { period, offset }) => format!("every {period} ms, at offset {offset}"),
            Some(Schedule::Twice(offsets)) => {
                format!("twice in each half frame, at {}", numbered("offset", offsets.map(usize::from)))
            }
        };
        words.say("Schedule", format_args!("{when} (TS 36.213 §8.2)"));
        let FreqHopping { c_srs, b_srs, b_hop } = self.grant.freq_hopping;
        let hops = self.grant.config_index.is_some() && b_hop < b_srs;
        let hopping = if hops { format!("hopping within level {b_hop}") } else { "no hopping".into() };
        words
            .say("Bandwidth", format_args!("level {b_srs} of configuration {c_srs}, {hopping} (TS 36.211 §5.5.3.2.1)"));
    }
}
