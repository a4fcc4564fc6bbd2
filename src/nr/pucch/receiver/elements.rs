//! A copy of the resource's REs, at a gain that keeps every later product within range.

use bytemuck::{cast_slice, cast_slice_mut};
use num_complex::Complex32;

use super::prb_vector::ZERO_PRB;
use crate::nr::carrier::MAX_SYMBOLS;
use crate::nr::pucch::Plan;
use crate::nr::pucch::sequence::PrbValues;
use crate::nr::pucch::shape::MAX_PRBS;
use crate::receive::Measurements;
use crate::simd::{Aligned, Isa, dispatch};

/// The floor of the noise estimate, relative to a peak near 1. Rounding errors lie below it.
pub(super) const NOISE_FLOOR: f32 = 1e-7;

#[derive(Debug)]
pub(super) struct ResourceElements {
    isa: Isa,
    pub antennas: usize,
    /// The PRBs of one symbol.
    pub prbs: usize,
    first_symbol: usize,
    /// What the grid was divided by.
    peak: f32,
    /// By symbol, antenna and PRB.
    values: Aligned<PrbValues>,
}

impl ResourceElements {
    pub fn new(isa: Isa, antennas: usize) -> Self {
        let values = Aligned::from_slice(&vec![ZERO_PRB; MAX_SYMBOLS * antennas * MAX_PRBS]);
        Self { isa, antennas, prbs: 0, first_symbol: 0, peak: 1.0, values }
    }

    /// Takes the plan's REs from `grid`. False if they are silent, or if any is not finite.
    pub fn load(&mut self, plan: &Plan, grid: &[Complex32]) -> bool {
        let (symbols, width) = (plan.grant.resource.symbols.range(), plan.carrier.subcarriers());
        (self.prbs, self.first_symbol) = (plan.prbs().into(), symbols.start);
        let per_symbol = self.branches();
        let values = &mut self.values[..symbols.len() * per_symbol];
        for (symbol, values) in symbols.zip(values.chunks_exact_mut(per_symbol)) {
            for (antenna, values) in values.chunks_exact_mut(self.prbs).enumerate() {
                let row = &grid[(antenna * plan.carrier.symbols() + symbol) * width..][..width];
                match plan.prb_allocation.scattered_prbs() {
                    Some(prbs) => prbs.gather(row, values.as_flattened_mut()),
                    None => {
                        values.copy_from_slice(&row.as_chunks().0[plan.prb_allocation.extent(plan.shape.hop(symbol))])
                    }
                }
            }
        }
        self.peak = dispatch!(self.isa, |_simd| normalize(cast_slice_mut(values)));
        self.peak.is_normal()
    }

    /// The PRBs of one symbol on all antennas.
    #[inline(always)]
    pub fn branches(&self) -> usize {
        self.antennas * self.prbs
    }

    /// One of the slot's symbols, by antenna and PRB.
    #[inline(always)]
    pub fn symbol(&self, symbol: usize) -> &[PrbValues] {
        &self.values[(symbol - self.first_symbol) * self.branches()..][..self.branches()]
    }

    #[inline(always)]
    pub fn symbol_mut(&mut self, symbol: usize) -> &mut [PrbValues] {
        let len = self.branches();
        &mut self.values[(symbol - self.first_symbol) * len..][..len]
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
