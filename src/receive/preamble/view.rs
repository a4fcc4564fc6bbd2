//! The residual with its repetitions added up for one frequency offset, and what counts as noise in that sum.
//!
//! The noise is measured in the sum itself. Another cell's preamble, or what is left of a tone, repeats as a preamble does
//! and gains as much from adding up, so it would pass a test against the noise of single repetitions.

use std::slice::ChunksExact;

use num_complex::Complex32;

use super::covariance::{Covariance, Mixer, PerAntenna};
use super::criteria::{Bar, Test};
use super::residual::{Residual, steering};
use super::rows::{add_scaled, inner_product, stride};
use crate::simd::{Aligned, Isa};

/// A path with less than this part of the power of those before it, −35 dB, is not sought, however low the noise.
pub(super) const DYNAMIC_RANGE: f32 = 3.2e-4;
/// Nearly the least part of a path's power that the nearest of a search's frequency offsets has.
const AT_A_TURN: f32 = 0.78;

#[derive(Clone, Debug)]
pub(super) struct View {
    isa: Isa,
    len: usize,
    /// What it was last made for, unless the residual has changed since.
    aim: Option<(f32, Test)>,
    /// Each antenna's mean of its groups, or zeros if the test leaves it out.
    sums: Aligned<Complex32>,
    /// That of the sums, but no less than the dynamic range allows.
    pub covariance: Covariance,
    pub whitener: Mixer,
    pub bar: Bar,
}

impl View {
    pub fn new(isa: Isa, len: usize, antennas: usize) -> Self {
        let (covariance, whitener, bar) = Default::default();
        Self { isa, len, aim: None, sums: Aligned::zeroed(antennas * stride(len)), covariance, whitener, bar }
    }

    /// Notes that the residual has changed.
    pub fn forget(&mut self) {
        self.aim = None;
    }

    pub fn sums(&self) -> ChunksExact<'_, Complex32> {
        self.sums.chunks_exact(stride(self.len))
    }

    /// Looks at `residual` for paths whose phase advances by `turn` from one group to the next, and that pass `test`.
    pub fn aim(&mut self, residual: &Residual, turn: f32, test: Test) {
        if self.aim.replace((turn, test)) == Some((turn, test)) {
            return;
        }
        let (stride, groups) = (stride(self.len), residual.groups());
        let (is_used, used) = (|antenna: usize| test.antennas >> antenna & 1 == 1, test.antennas.count_ones() as f32);
        self.sums.fill(Complex32::ZERO);
        for (group, weight) in steering(groups, turn).enumerate() {
            for (antenna, sum) in
                self.sums.chunks_exact_mut(stride).enumerate().filter(|(antenna, _)| is_used(*antenna))
            {
                add_scaled(self.isa, sum, &residual.antenna(antenna)[group * stride..], weight);
            }
        }
        let row = |antenna: usize| &self.sums[antenna * stride..][..stride];
        self.covariance = Covariance::new(self.sums().len(), self.len, |i, j| inner_product(self.isa, row(j), row(i)));
        if residual.explained().iter().any(|&energy| energy > 0.0) {
            let least = (DYNAMIC_RANGE * used * self.len as f32 / test.threshold).min(1.0) / groups as f32;
            let floors: PerAntenna<_> =
                std::array::from_fn(|at| f32::from(is_used(at)) * least * residual.explained()[at]);
            self.covariance.raise(&floors);
        }
        self.whitener = self.covariance.whitener(0.0);
        self.bar = Bar { noise: used, excess: (test.threshold - used) * if groups > 1 { AT_A_TURN } else { 1.0 } };
    }

    /// The whitener as if each antenna had `load` more energy of noise.
    pub fn loaded(&self, load: f32) -> Mixer {
        if load > 0.0 { self.covariance.whitener(load) } else { self.whitener }
    }
}
