//! A copy of the resource's REs, at a gain that keeps every later product within range.

use std::ops::Range;

use bytemuck::{cast_slice, cast_slice_mut};

use crate::receive::{GridView, Measurements};
use crate::signal::prb_vector::{PrbValues, ZERO_PRB};
use crate::signal::{CyclicPrefix, SymbolSet};
use crate::simd::{Aligned, Isa, dispatch};

/// The floor of the noise estimate, relative to a peak near 1. Rounding errors lie below it.
pub(crate) const NOISE_FLOOR: f32 = 1e-7;

#[derive(Debug)]
pub(crate) struct ResourceElements {
    isa: Isa,
    pub antennas: usize,
    /// The PRBs of one symbol.
    pub prbs: usize,
    symbols: Range<usize>,
    /// The first symbol of the second hop.
    second_hop: usize,
    spacing_khz: f32,
    /// The symbols in a second.
    pub symbol_rate: f32,
    /// What the grid was divided by.
    peak: f32,
    /// By symbol, antenna and PRB.
    values: Aligned<PrbValues>,
}

impl ResourceElements {
    /// Room for `max_prbs` PRBs in every symbol.
    pub fn new(isa: Isa, antennas: usize, max_prbs: usize) -> Self {
        let values = Aligned::from_slice(&vec![ZERO_PRB; CyclicPrefix::Normal.symbols() * antennas * max_prbs]);
        Self {
            isa,
            antennas,
            prbs: 0,
            symbols: 0..0,
            second_hop: 0,
            spacing_khz: 0.0,
            symbol_rate: 0.0,
            peak: 1.0,
            values,
        }
    }

    /// Takes the allocation's REs in these `symbols`. False if they are silent, or if any is not finite.
    pub fn load(&mut self, view: &GridView, symbols: Range<usize>) -> bool {
        (self.prbs, self.symbols, self.second_hop) = (view.prbs.count().into(), symbols.clone(), view.second_hop);
        (self.spacing_khz, self.symbol_rate) = (view.spacing / 1e3, view.spacing * view.symbols as f32 / 15.0);
        let per_symbol = self.branches();
        let values = &mut self.values[..symbols.len() * per_symbol];
        for (symbol, values) in symbols.zip(values.chunks_exact_mut(per_symbol)) {
            for (antenna, values) in values.chunks_exact_mut(self.prbs).enumerate() {
                let row = &view.grid[(antenna * view.symbols + symbol) * view.subcarriers..][..view.subcarriers];
                match view.prbs.scattered_prbs() {
                    Some(prbs) => prbs.gather(row, values.as_flattened_mut()),
                    // A copy of a fixed size is a few moves, not a call.
                    None if self.prbs == 1 => values[0] = row.as_chunks().0[view.prbs.extent(view.hop(symbol)).start],
                    None => values.copy_from_slice(&row.as_chunks().0[view.prbs.extent(view.hop(symbol))]),
                }
            }
        }
        self.peak = dispatch!(self.isa, |_simd| normalize(cast_slice_mut(values)));
        self.peak.is_normal()
    }

    /// 2 with frequency hopping, else 1.
    pub fn hops(&self) -> usize {
        1 + usize::from(self.symbols.contains(&self.second_hop))
    }

    /// The hop, 0 or 1, of `symbol`.
    #[inline(always)]
    pub fn hop(&self, symbol: usize) -> usize {
        usize::from(symbol >= self.second_hop)
    }

    /// Those of `symbols` that lie in each hop.
    pub fn by_hop(&self, symbols: SymbolSet) -> [SymbolSet; 2] {
        symbols.split_at(self.second_hop)
    }

    /// The PRBs of one symbol on all antennas.
    #[inline(always)]
    pub fn branches(&self) -> usize {
        self.antennas * self.prbs
    }

    /// One of the slot's symbols, by antenna and PRB.
    #[inline(always)]
    pub fn symbol(&self, symbol: usize) -> &[PrbValues] {
        &self.values[(symbol - self.symbols.start) * self.branches()..][..self.branches()]
    }

    #[inline(always)]
    pub fn symbol_mut(&mut self, symbol: usize) -> &mut [PrbValues] {
        let len = self.branches();
        &mut self.values[(symbol - self.symbols.start) * len..][..len]
    }

    /// The measurements at the grid's own gain, for a channel whose phase grows by `slope` a subcarrier.
    pub fn measure(&self, signal: f32, noise: f32, slope: f32) -> Measurements {
        let [signal_power, noise_power] =
            [signal, noise].map(|power| (power.max(0.0) * self.peak * self.peak).min(f32::MAX));
        let delay = -slope / (std::f32::consts::TAU * 1e3 * self.spacing_khz);
        let timing_offset_s = if delay.is_finite() { delay } else { 0.0 };
        Measurements { signal_power, noise_power, timing_offset_s, ..Measurements::default() }
    }
}

/// Divides by the greatest magnitude, and returns it. As integers, infinity and NaN are greater than any number.
#[inline(always)]
fn normalize(values: &mut [f32]) -> f32 {
    let peak = f32::from_bits(cast_slice::<_, u32>(values).iter().fold(0, |peak, bits| peak.max(bits << 1)) >> 1);
    let gain = peak.recip();
    values.iter_mut().for_each(|value| *value *= gain);
    peak
}
