//! The correlation of samples with those one transform later.

use bytemuck::{Pod, Zeroable, cast_slice, cast_slice_mut};
use num_complex::Complex32;

use crate::simd::{Aligned, FloatSimd, MAX_LANES};

/// The registers of samples that are summed over the symbols at a time.
const BLOCK: usize = 3;

/// The parts, I and Q by turns, of some samples x and of the samples y one transform later.
pub(super) type Pair<'a, T> = [&'a [T]; 2];

/// Sums over pairs of samples.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Correlation {
    /// Of |x|² + |y|².
    pub energy: f32,
    /// Of y x*.
    product: Complex32,
}

impl Correlation {
    #[inline(always)]
    pub fn of<S: FloatSimd, T: Pod + Into<f32>>(simd: S, pair: Pair<T>) -> Self {
        let (mut sums, mut total) = ([S::Floats::zeroed(); 3], Self::default());
        let (x, y) = (pair[0].chunks_exact(S::LANES), pair[1].chunks_exact(S::LANES));
        if !x.remainder().is_empty() {
            accumulate(simd, x.remainder(), y.remainder(), &mut sums);
        }
        for (x, y) in x.zip(y) {
            accumulate(simd, x, y, &mut sums);
        }
        let parts: &[[f32; 2]] = cast_slice(&sums);
        for at in 0..S::LANES / 2 {
            total = total.plus(Self::from_parts(parts[at], parts[at + S::LANES / 2], parts[at + S::LANES]), 1.0);
        }
        total
    }

    /// From the lanes of one sample in each of the sums of [`accumulate`].
    #[inline(always)]
    fn from_parts(energy: [f32; 2], straight: [f32; 2], crossed: [f32; 2]) -> Self {
        let product = Complex32::new(straight[0] + straight[1], crossed[0] - crossed[1]);
        Self { energy: energy[0] + energy[1], product }
    }

    #[inline(always)]
    pub fn plus(self, other: Self, weight: f32) -> Self {
        Self { energy: self.energy + weight * other.energy, product: self.product + weight * other.product }
    }

    /// From 0, for silence too, to 1 where y is x rotated.
    pub fn coherence(&self) -> f32 {
        2.0 * self.product.norm_sqr().sqrt() / self.energy.max(f32::MIN_POSITIVE)
    }
}

/// The correlation at each place around the CP, summed over the symbols.
#[derive(Clone, Debug)]
pub(super) struct Profile {
    /// The three sums of [`accumulate`], padded to whole blocks.
    parts: [Aligned<[f32; 2]>; 3],
    /// The energy and the product's two parts, scaled to a mean energy of 1.
    normalized: [Aligned<f32>; 3],
}

impl Profile {
    pub fn new(len: usize) -> Self {
        Self { parts: [len + BLOCK * MAX_LANES; 3].map(Aligned::zeroed), normalized: [len; 3].map(Aligned::zeroed) }
    }

    /// Sums the `pairs` of the symbols, place by place.
    #[inline(always)]
    pub fn measure<S: FloatSimd, T: Pod + Into<f32>>(&mut self, simd: S, pairs: &[Pair<T>]) {
        for at in (0..2 * self.normalized[0].len()).step_by(BLOCK * S::LANES) {
            let (mut sums, block) = ([[S::Floats::zeroed(); 3]; BLOCK], at..at + BLOCK * S::LANES);
            for [x, y] in pairs {
                if let (Some(x), Some(y)) = (x.get(block.clone()), y.get(block.clone())) {
                    for (i, sums) in sums.iter_mut().enumerate() {
                        accumulate(simd, &x[i * S::LANES..][..S::LANES], &y[i * S::LANES..][..S::LANES], sums);
                    }
                } else if at < x.len() {
                    for (i, sums) in sums.iter_mut().enumerate() {
                        let first = x.len().min(at + i * S::LANES);
                        accumulate(simd, &x[first..], &y[first..], sums);
                    }
                }
            }
            for (i, sums) in sums.into_iter().enumerate() {
                for (parts, sum) in self.parts.iter_mut().zip(sums) {
                    simd.store_floats(&mut parts[(at + i * S::LANES) / 2..], sum);
                }
            }
        }
    }

    /// Adds `beyond` from place `end` on, and scales the sums. Returns the unit rotation from x to y, to which each
    /// place contributes as its coherence allows; or `None` if the samples are zeros or not finite.
    #[inline(always)]
    pub fn normalize(&mut self, end: usize, beyond: Correlation) -> Option<Complex32> {
        let (len, [energies, reals, imaginaries]) = (self.normalized[0].len(), &mut self.normalized);
        let (energies, reals, imaginaries) = (&mut energies[..len], &mut reals[..len], &mut imaginaries[..len]);
        let (energy, straight, crossed) = (&self.parts[0][..len], &self.parts[1][..len], &self.parts[2][..len]);
        let mean = (sum(cast_slice(energy)) + beyond.energy * (len - end) as f32) / len as f32;
        if !mean.is_normal() {
            return None;
        }
        for at in 0..len {
            let own = Correlation::from_parts(energy[at], straight[at], crossed[at]);
            let Correlation { energy, product } = own.plus(beyond, f32::from(at >= end));
            (energies[at], reals[at], imaginaries[at]) = (energy / mean, product.re / mean, product.im / mean);
        }
        // The parts have been used up, and make room for the weighted products.
        let [weighted_reals, weighted_imaginaries, _] = &mut self.parts;
        let weighted_reals: &mut [f32] = &mut cast_slice_mut(weighted_reals)[..len];
        let weighted_imaginaries: &mut [f32] = &mut cast_slice_mut(weighted_imaginaries)[..len];
        for at in 0..len {
            let (energy, product) = (energies[at], Complex32::new(reals[at], imaginaries[at]));
            // 1 / (1 − coherence²) is held under 50, and the weight is finite in silence.
            let weight = energy / (1.02 * energy * energy - 4.0 * product.norm_sqr() + 1e-9);
            (weighted_reals[at], weighted_imaginaries[at]) = (weight * product.re, weight * product.im);
        }
        let rotation = Complex32::new(sum(weighted_reals), sum(weighted_imaginaries));
        rotation.norm_sqr().is_normal().then(|| rotation / rotation.norm_sqr().sqrt())
    }

    /// Σ|y − `rotation` x|² at each place.
    #[inline(always)]
    pub fn mismatch(&self, rotation: Complex32, mismatch: &mut [f32]) {
        let [energies, reals, imaginaries] = &self.normalized;
        for (((to, energy), re), im) in mismatch.iter_mut().zip(&**energies).zip(&**reals).zip(&**imaginaries) {
            *to = (energy - 2.0 * (re * rotation.re + im * rotation.im)).max(0.0);
        }
    }
}

/// Adds a register of `x` and of `y` to `sums`: x² + y², x y, and x times y with its parts exchanged.
#[inline(always)]
fn accumulate<S: FloatSimd, T: Pod + Into<f32>>(simd: S, x: &[T], y: &[T], sums: &mut [S::Floats; 3]) {
    let (x, y) = (load::<S, T>(x), load::<S, T>(y));
    sums[0] = simd.add(sums[0], simd.mul_add(x, x, simd.mul(y, y)));
    sums[1] = simd.mul_add(x, y, sums[1]);
    sums[2] = simd.mul_add(x, simd.swap_parts(y), sums[2]);
}

/// The first of `parts` as a register, with zeros beyond their end.
#[inline(always)]
fn load<S: FloatSimd, T: Pod + Into<f32>>(parts: &[T]) -> S::Floats {
    let mut register = [S::Floats::zeroed()];
    for (lane, &part) in cast_slice_mut::<_, f32>(&mut register).iter_mut().zip(parts) {
        *lane = part.into();
    }
    register[0]
}

/// A sum in several lanes, which the compiler can vectorise.
#[inline(always)]
pub(super) fn sum(terms: &[f32]) -> f32 {
    let ((rows, rest), mut lanes) = (terms.as_chunks::<16>(), [0.0; 16]);
    for row in rows {
        for (lane, term) in lanes.iter_mut().zip(row) {
            *lane += term;
        }
    }
    lanes.iter().chain(rest).sum()
}
