//! A copy of the resource's elements, at a gain that keeps every later product within range.

use bytemuck::{cast_slice, cast_slice_mut};
use num_complex::Complex32;

use super::row::SILENCE;
use crate::nr::carrier::MAX_SYMBOLS;
use crate::nr::pucch::Plan;
use crate::nr::pucch::sequence::Block;
use crate::nr::pucch::shape::MAX_PRBS;
use crate::receive::Measurements;
use crate::simd::{Aligned, Isa, dispatch};

/// The least noise power that is believed, against a peak near 1. Rounding errors lie below it.
pub(super) const LEAST_NOISE: f32 = 1e-7;

#[derive(Debug)]
pub(super) struct Elements {
    isa: Isa,
    pub antennas: usize,
    /// The blocks of one symbol.
    pub prbs: usize,
    first_symbol: usize,
    /// What the grid was divided by.
    peak: f32,
    /// By symbol, antenna and block.
    blocks: Aligned<Block>,
}

impl Elements {
    pub fn new(isa: Isa, antennas: usize) -> Self {
        let blocks = Aligned::from_slice(&vec![SILENCE; MAX_SYMBOLS * antennas * MAX_PRBS]);
        Self { isa, antennas, prbs: 0, first_symbol: 0, peak: 1.0, blocks }
    }

    /// Takes the plan's elements from `grid`. False if they are silent, or if any is not finite.
    pub fn load(&mut self, plan: &Plan, grid: &[Complex32]) -> bool {
        let (symbols, width) = (plan.grant.resource.symbols.range(), plan.carrier.subcarriers());
        (self.prbs, self.first_symbol) = (plan.prbs().into(), symbols.start);
        let per_symbol = self.branches();
        let blocks = &mut self.blocks[..symbols.len() * per_symbol];
        for (symbol, blocks) in symbols.zip(blocks.chunks_exact_mut(per_symbol)) {
            for (antenna, blocks) in blocks.chunks_exact_mut(self.prbs).enumerate() {
                let row = &grid[(antenna * plan.carrier.symbols() + symbol) * width..][..width];
                match plan.blocks.scattered_prbs() {
                    Some(prbs) => prbs.gather(row, blocks.as_flattened_mut()),
                    None => blocks.copy_from_slice(&row.as_chunks().0[plan.blocks.extent(plan.shape.hop(symbol))]),
                }
            }
        }
        self.peak = dispatch!(self.isa, |_simd| normalize(cast_slice_mut(blocks)));
        self.peak.is_normal()
    }

    /// The blocks of one symbol on all antennas.
    #[inline(always)]
    pub fn branches(&self) -> usize {
        self.antennas * self.prbs
    }

    /// One of the slot's symbols, by antenna and block.
    #[inline(always)]
    pub fn symbol(&self, symbol: usize) -> &[Block] {
        &self.blocks[(symbol - self.first_symbol) * self.branches()..][..self.branches()]
    }

    #[inline(always)]
    pub fn symbol_mut(&mut self, symbol: usize) -> &mut [Block] {
        let len = self.branches();
        &mut self.blocks[(symbol - self.first_symbol) * len..][..len]
    }

    /// The measurements at the grid's own gain, for a channel whose phase grows by `slope` a subcarrier.
    pub fn measure(&self, plan: &Plan, signal: f32, noise: f32, slope: f32) -> Measurements {
        let [signal_power, noise_power] =
            [signal, noise].map(|power| (power.max(0.0) * self.peak * self.peak).min(f32::MAX));
        let delay = -slope / (std::f32::consts::TAU * 1e3 * plan.carrier.spacing.khz() as f32);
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
