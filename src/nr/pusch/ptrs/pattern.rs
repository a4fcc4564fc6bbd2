//! The PT-RS of CP-OFDM (TS 38.211 §6.4.1.2.2.1).

use num_complex::Complex32;

use super::{Ptrs, PtrsBoost};
use crate::error::{Error, check_range, require};
use crate::nr::pusch::dmrs::{AMPLITUDE_3_DB, AMPLITUDE_4_77_DB};
use crate::nr::pusch::{DmrsType, Grant};
use crate::signal::{SUBCARRIERS_PER_PRB, SymbolSet};

const CLAUSE: &str = "TS 38.211 §6.4.1.2.2.1";

/// k_ref^RE by DM-RS port and `resourceElementOffset` (Table 6.4.1.2.2.1-1).
const TYPE_1_SUBCARRIERS: [[u8; 4]; 4] = [[0, 2, 6, 8], [2, 4, 8, 10], [1, 3, 7, 9], [3, 5, 9, 11]];
const TYPE_2_SUBCARRIERS: [[u8; 4]; 6] =
    [[0, 1, 6, 7], [1, 6, 7, 0], [2, 3, 8, 9], [3, 8, 9, 2], [4, 5, 10, 11], [5, 10, 11, 4]];

/// Where a grant's PT-RS lies.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pattern {
    /// The slot's symbols that carry it.
    pub symbols: SymbolSet,
    /// The ports, by rising subcarrier: (k_ref^RE, layer).
    ports: [(u8, u8); 2],
    port_count: usize,
    first_prb: usize,
    prb_step: usize,
    prb_count: usize,
    amplitude: f32,
}

impl Pattern {
    pub fn new(ptrs: &Ptrs, grant: &Grant, prbs: usize, dmrs_symbols: SymbolSet) -> Result<Self, Error> {
        ptrs.validate(grant)?;
        let mut ports = [ptrs.port("ptrs.layer", ptrs.layer, grant)?; 2];
        if let Some(layer) = ptrs.second_layer {
            require(layer != ptrs.layer, "ptrs.second_layer", "must differ from ptrs.layer", "TS 38.214 §6.2.3.1")?;
            ports[1] = ptrs.port("ptrs.second_layer", layer, grant)?;
            ports.sort_unstable();
        }

        let prb_step = usize::from(ptrs.frequency_density);
        let choices = if prbs.is_multiple_of(prb_step) { prb_step } else { prbs % prb_step };
        Ok(Self {
            symbols: ptrs.symbols(grant, dmrs_symbols),
            ports,
            port_count: 1 + usize::from(ptrs.second_layer.is_some()),
            first_prb: usize::from(grant.rnti) % choices,
            prb_step,
            prb_count: prbs.div_ceil(prb_step),
            amplitude: ptrs.amplitude(grant.layers),
        })
    }

    /// M_sc^PT-RS in a symbol that carries it.
    pub fn elements(&self) -> usize {
        self.prb_count * self.port_count
    }

    /// Fills one layer's symbol across the allocation: `data` around the PT-RS of every port, and this layer's own
    /// PT-RS from `value_at`, the DM-RS sequence by subcarrier.
    pub fn write(
        &self,
        layer: usize,
        data: &[Complex32],
        value_at: impl Fn(usize) -> Complex32,
        out: &mut [Complex32],
    ) {
        let (mut done, mut skipped) = (0, 0);
        for (at, owner) in self.places() {
            out[done..at].copy_from_slice(&data[done - skipped..at - skipped]);
            out[at] = if owner == layer { value_at(at) * self.amplitude } else { Complex32::ZERO };
            (done, skipped) = (at + 1, skipped + 1);
        }
        out[done..].copy_from_slice(&data[done - skipped..]);
    }

    /// Moves what lies around the PT-RS to the front of `symbol`, which has `width` items for each subcarrier.
    pub fn gather_data<T: Copy>(&self, width: usize, symbol: &mut [T]) {
        let ends = self.places().map(|(at, _)| at * width).chain([symbol.len()]);
        let mut start = 0;
        for (skipped, end) in ends.enumerate() {
            symbol.copy_within(start..end, start - skipped * width);
            start = end + width;
        }
    }

    /// The subcarrier in the allocation and the layer of each PT-RS RE, in rising order.
    #[inline]
    pub fn places(&self) -> impl Iterator<Item = (usize, usize)> {
        (0..self.elements()).map(|index| {
            // There are one or two ports.
            let (nth_prb, port) = (index >> (self.port_count - 1), index & (self.port_count - 1));
            let (offset, layer) = self.ports[port];
            (SUBCARRIERS_PER_PRB * (self.first_prb + nth_prb * self.prb_step) + usize::from(offset), layer.into())
        })
    }

    /// β_PT-RS.
    pub fn amplitude(&self) -> f32 {
        self.amplitude
    }
}

impl Ptrs {
    fn validate(&self, grant: &Grant) -> Result<(), Error> {
        self.check_common(grant)?;
        if ![1, 2, 4].contains(&self.time_density) {
            return Err(Error::not_allowed("ptrs.time_density", self.time_density, "1, 2 or 4", CLAUSE));
        }
        if ![2, 4].contains(&self.frequency_density) {
            return Err(Error::not_allowed("ptrs.frequency_density", self.frequency_density, "2 or 4", CLAUSE));
        }
        check_range("ptrs.re_offset", self.re_offset, 0..=3, CLAUSE)
    }

    /// (k_ref^RE, layer) of the port associated with `layer`.
    fn port(&self, field: &'static str, layer: u8, grant: &Grant) -> Result<(u8, u8), Error> {
        check_range(field, layer, 0..=grant.layers - 1, "TS 38.214 §6.2.3.1")?;
        let table: &[[u8; 4]] = match grant.dmrs.config_type {
            DmrsType::Type1 => &TYPE_1_SUBCARRIERS,
            DmrsType::Type2 => &TYPE_2_SUBCARRIERS,
        };
        Ok((table[usize::from(grant.dmrs.ports[usize::from(layer)])][usize::from(self.re_offset)], layer))
    }

    /// β_PT-RS.
    fn amplitude(&self, layers: u8) -> f32 {
        let by_ports = if self.second_layer.is_some() { AMPLITUDE_3_DB } else { 1.0 };
        match (self.boost, layers) {
            (PtrsBoost::Full, 2) => AMPLITUDE_3_DB,
            (PtrsBoost::Full, 3) => AMPLITUDE_4_77_DB,
            (PtrsBoost::Full, 4) => AMPLITUDE_3_DB * AMPLITUDE_3_DB,
            (PtrsBoost::PartialCoherent, 4) => AMPLITUDE_3_DB * by_ports,
            _ => by_ports,
        }
    }
}
