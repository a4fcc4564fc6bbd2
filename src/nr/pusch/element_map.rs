//! What each RE of a planned PUSCH carries.

use super::multiplex::{Row, Stream};
use super::{DmrsType, Plan};
use crate::describe::{Element, ElementMap};

impl Plan {
    /// What each RE of each layer carries, before any precoding. Unlike the rest of a plan, this allocates.
    pub fn element_map(&self) -> ElementMap {
        let (carrier, grant) = (&self.carrier, &self.grant);
        let mut map =
            ElementMap::new(self.layers(), carrier.symbols(), carrier.subcarriers(), grant.transform_precoding);
        for (symbol, row) in grant.symbols.range().zip(self.multiplexing().rows()) {
            for layer in 0..self.layers() {
                let (references, mut codeword) = (self.references(layer, symbol), self.codeword_elements(row));
                map.fill((layer, symbol), (&self.prb_allocation, self.hop(symbol)), |at| {
                    references[at].or_else(|| codeword.next())
                });
            }
        }
        map
    }

    /// The allocation's subcarriers in `symbol`, with `None` for those that the reference signals leave.
    fn references(&self, layer: usize, symbol: usize) -> Vec<Option<Element>> {
        let (dmrs, mut elements) = (&self.grant.dmrs, vec![None; self.prb_allocation.subcarriers()]);
        if self.dmrs_symbols.contains(symbol) {
            for (at, element) in elements.iter_mut().enumerate() {
                let group = match dmrs.config_type {
                    DmrsType::Type1 => at % 2,
                    DmrsType::Type2 => at / 2 % 3,
                } as u8;
                let kind = if group == dmrs.port(layer).cdm_group { Element::Dmrs } else { Element::Empty };
                *element = (group < dmrs.cdm_groups_without_data).then_some(kind);
            }
        }
        for (at, owner) in self.ptrs.iter().filter(|ptrs| ptrs.symbols.contains(symbol)).flat_map(|ptrs| ptrs.places())
        {
            elements[at] = Some(if owner == layer { Element::Ptrs } else { Element::Empty });
        }
        for group in self.ptrs_groups.iter().filter(|ptrs| ptrs.symbols.contains(symbol)).flat_map(|ptrs| ptrs.places())
        {
            elements[group].fill(Some(Element::Ptrs));
        }
        elements
    }

    fn codeword_elements(&self, row: &Row) -> impl Iterator<Item = Element> {
        let ack = match self.grant.uci.cg_uci {
            None => Element::Ack,
            Some(_) if self.grant.uci.ack_bits == 0 => Element::CgUci,
            Some(_) => Element::CgUciAndAck,
        };
        row.streams().map(move |(stream, is_reserved)| match (stream, is_reserved) {
            (Stream::Ack, _) => ack,
            (Stream::Csi1, _) => Element::Csi1,
            (Stream::Csi2, false) => Element::Csi2,
            (Stream::Csi2, true) => Element::ReservedCsi2,
            (Stream::Data, false) => Element::Data,
            (Stream::Data, true) => Element::ReservedData,
        })
    }
}
