//! What each resource element (RE) of a planned PUSCH carries.

use super::Plan;
use super::interleave::Content;
use super::plan::CodewordPlan;
use crate::describe::{Element, ElementMap};

impl Plan {
    /// What each RE of each layer carries before the DFT and any precoding: a data symbol is a column of the
    /// interleaver, with its first row on the lowest subcarrier. Unlike the rest of a plan, this allocates.
    pub fn element_map(&self) -> ElementMap {
        let mut map = ElementMap::new(self.layers().into(), self.cell.symbols(), self.cell.subcarriers(), true);
        let prbs = |symbol: usize| (&self.prbs, usize::from(symbol >= self.cell.symbols() / 2));
        let by_layer = self.codewords.iter().flatten().flat_map(|codeword| (0..codeword.layers).map(move |_| codeword));
        for (layer, codeword) in by_layer.enumerate() {
            for (column, symbol) in self.symbols.data.iter().enumerate() {
                let mut kinds = self.column(codeword, column);
                map.fill((layer, symbol), prbs(symbol), |_| kinds.next());
            }
            for symbol in self.symbols.dmrs.iter() {
                map.fill((layer, symbol), prbs(symbol), |_| Some(Element::Dmrs));
            }
        }
        map.withhold(|symbol| self.symbols.unsent.contains(symbol));
        map
    }

    fn column(&self, codeword: &CodewordPlan, column: usize) -> impl Iterator<Item = Element> {
        let leading_uci = if self.aul_uci.bits == 0 { Element::Cqi } else { Element::AulUci };
        let layout = &codeword.layout;
        let leading = layout.first_data_rows(self.leading_entries(codeword) - layout.counts().confined, column);
        let entries = layout.spans(column).flat_map(|(content, rows)| rows.map(move |row| (content, row)));
        entries.map(move |(content, row)| match content {
            Content::Data if !leading.contains(&row) => Element::Data,
            Content::Data | Content::Confined => leading_uci,
            Content::Ri => Element::Ri,
            Content::Ack => Element::Ack,
            Content::Empty => Element::Empty,
        })
    }
}
