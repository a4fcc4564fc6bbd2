//! A plan in words, and as a map.

use std::ops::Range;

use super::Plan;
use super::timing::{self, TC_PER_SECOND};
use crate::describe::explanation::{counted, numbered};
use crate::describe::{Element, ElementMap, Explanation};
use crate::nr::Allocation;
use crate::signal::SUBCARRIERS_PER_PRB;

impl Plan {
    /// The plan in words. This allocates.
    pub fn explain(&self) -> Explanation {
        let (grant, prbs) = (self.grant(), self.prbs());
        let summary = format!("NR PRACH format {}, preamble {}", grant.format, grant.preamble);
        let mut words =
            self.carrier().begin_explanation(summary, grant.slot, &Allocation::contiguous(prbs.start, prbs.count));
        let prbs = numbered("PRB", (prbs.start..prbs.start + prbs.count).map(usize::from));
        let (slots, khz) = (counted(self.slots(), "slot"), self.layout.symbol_spacing().khz());
        words.say("Allocation", format_args!("{prbs} in {slots}, from symbol {} of {khz} kHz", grant.starting_symbol));
        let times = [self.timing.start, self.timing.prefix].map(|time| 1e6 * time as f32 / TC_PER_SECOND as f32);
        self.preamble.explain(&mut words, times, self.spacing_hz(), grant.format.repetitions());
        words
    }

    /// The REs that the preamble overlaps, with the symbols counted on through its slots. This allocates.
    pub fn element_map(&self) -> ElementMap {
        let (carrier, (symbols, subcarriers)) = (self.carrier(), self.extent());
        let mut map = ElementMap::new(1, usize::from(self.slots()) * carrier.symbols(), carrier.subcarriers(), false);
        map.fill_rectangle(symbols, subcarriers, Element::Prach);
        map
    }

    /// The symbols and the subcarriers that the preamble overlaps.
    pub(crate) fn extent(&self) -> (Range<usize>, Range<usize>) {
        let [first, count] = [self.prbs().start, self.prbs().count].map(|prbs| SUBCARRIERS_PER_PRB * usize::from(prbs));
        (timing::symbols(self.carrier(), self.grant().slot, self.timing.start..self.timing.end), first..first + count)
    }
}
