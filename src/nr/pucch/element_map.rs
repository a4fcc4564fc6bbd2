//! What each RE of a planned PUCCH carries.

use super::{Format, Plan, format2};
use crate::describe::{Element, ElementMap};
use crate::signal::SUBCARRIERS_PER_PRB;

impl Plan {
    /// What each RE of the grid carries, if there is anything to send. Unlike the rest of a plan, this allocates.
    pub fn element_map(&self) -> ElementMap {
        let shape = &self.shape;
        let mut map = ElementMap::new(1, self.carrier.symbols(), self.carrier.subcarriers(), shape.is_precoded);
        for symbol in (shape.dmrs | shape.uci_symbols).iter() {
            map.fill((0, symbol), (&self.prb_allocation, shape.hop(symbol)), |at| Some(self.element(symbol, at)));
        }
        map
    }

    /// What `symbol` has on the allocation's subcarrier `at`.
    fn element(&self, symbol: usize, at: usize) -> Element {
        let is_dmrs = match self.grant.resource.format {
            Format::Two(_) => format2::DMRS.contains(&(at % SUBCARRIERS_PER_PRB)),
            _ => self.shape.dmrs.contains(symbol),
        };
        match self.parts.filter(|parts| parts.second.is_some()) {
            _ if is_dmrs => Element::Dmrs,
            // Block-wise spreading repeats a symbol's values.
            Some(parts) if at % parts.per_symbol >= parts.first_counts[symbol].into() => Element::Csi2,
            _ => Element::Uci,
        }
    }
}
