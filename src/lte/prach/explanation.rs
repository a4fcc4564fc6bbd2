//! A plan in words, and as a map.

use std::ops::Range;

use super::format::{SYMBOL_UNITS, UNITS_PER_SECOND};
use super::{PRBS, Plan};
use crate::describe::explanation::{counted, numbered};
use crate::describe::{Element, ElementMap, Explanation};
use crate::signal::SUBCARRIERS_PER_PRB;
use crate::signal::ofdm::prefix_samples;

impl Plan {
    /// The plan in words. This allocates.
    pub fn explain(&self) -> Explanation {
        let (grant, format) = (self.grant(), self.grant().format);
        let (number, preamble) = (format.number(), grant.preamble);
        let mut words = Explanation::new(format!("LTE PRACH format {number}, preamble {preamble}"));
        let prbs = numbered("PRB", (grant.prb_start..grant.prb_start + PRBS).map(usize::from));
        let subframes = counted(self.subframes(), "subframe");
        words.say("Allocation", format_args!("{prbs} in {subframes}, from subframe {}", grant.subframe));

        let micros = |units: usize| 1e6 * units as f32 / UNITS_PER_SECOND;
        let spacing_hz = 15_000 / format.subcarrier_ratio() as u32;
        let times = [format.span().start, format.prefix()].map(micros);
        self.preamble.explain(&mut words, times, spacing_hz, format.repetitions());
        words
    }

    /// The REs that the preamble overlaps, with the symbols counted on through its subframes. This allocates.
    pub fn element_map(&self) -> ElementMap {
        let (cell, (symbols, subcarriers)) = (self.cell(), self.extent());
        let mut map = ElementMap::new(1, usize::from(self.subframes()) * cell.symbols(), cell.subcarriers(), false);
        map.fill_rectangle(symbols, subcarriers, Element::Prach);
        map
    }

    /// The symbols and the subcarriers that the preamble overlaps.
    pub(crate) fn extent(&self) -> (Range<usize>, Range<usize>) {
        let (prefix, span) = (self.cell().cyclic_prefix, self.grant().format.span());
        let starts = (0..).scan(0, |next, symbol| {
            Some(std::mem::replace(next, *next + prefix_samples(prefix, 0, SYMBOL_UNITS, symbol) + SYMBOL_UNITS))
        });
        let started_before = |time: usize| starts.clone().take_while(|&start| start < time).count();
        let first = SUBCARRIERS_PER_PRB * usize::from(self.grant().prb_start);
        let symbols = started_before(span.start + 1) - 1..started_before(span.end);
        (symbols, first..first + SUBCARRIERS_PER_PRB * usize::from(PRBS))
    }
}
