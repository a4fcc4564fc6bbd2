//! What is left of the received sequences once the paths found so far are taken out, and the kernels that work on it.

use std::f32::consts::TAU;

use num_complex::Complex32;

use super::MAX_BRANCHES;
use crate::signal::preamble::{BLOCK, rotate};
use crate::simd::{Aligned, Isa, Planar, PlanarSimd, dispatch};

/// Each of Newton's steps about cubes the error, which starts at a quarter of a sample.
const NEWTON_STEPS: usize = 2;
/// The most that one step moves, in samples.
const MAX_STEP: f32 = 0.3;

/// Keeps the covariance invertible where the branches are copies of each other.
const SHRINKAGE: f32 = 0.98;
/// A branch with less energy than this, against a largest part of 1, is left out.
pub(super) const SILENCE: f32 = 1e-20;

/// A number for each branch.
pub(super) type PerBranch<T> = [T; MAX_BRANCHES];

/// One path of one root, fitted to the residual.
#[derive(Clone, Copy, Debug)]
pub(super) struct Fit {
    /// Its delay against the unshifted root, in samples of the sequence.
    pub position: f32,
    pub amplitudes: PerBranch<Complex32>,
}

/// The sequence of each branch, padded with zeros to whole blocks.
#[derive(Clone, Debug)]
pub(super) struct Residual {
    isa: Isa,
    len: usize,
    branches: usize,
    rows: Aligned<Complex32>,
    /// The sum of the squares in each row.
    energies: PerBranch<f32>,
    /// The root as the last fit delayed it.
    template: Aligned<Complex32>,
    /// For each element, its frequency ω in radians a sample from the band's centre, and ω².
    frequencies: Aligned<Complex32>,
}

impl Residual {
    pub fn new(isa: Isa, len: usize, max_branches: usize) -> Self {
        let stride = len.next_multiple_of(BLOCK);
        let [rows, template, mut frequencies] = [max_branches * stride, stride, stride].map(Aligned::zeroed);
        for (k, pair) in frequencies.iter_mut().enumerate() {
            let omega = TAU * (k as f32 - (len / 2) as f32) / len as f32;
            *pair = Complex32::new(omega, omega * omega);
        }
        Self { isa, len, branches: 0, rows, energies: [0.0; MAX_BRANCHES], template, frequencies }
    }

    pub fn stride(&self) -> usize {
        self.template.len()
    }

    pub fn row_mut(&mut self, branch: usize) -> &mut [Complex32] {
        let start = branch * self.stride();
        &mut self.rows[start..][..self.len]
    }

    pub fn rows(&self) -> impl Iterator<Item = &[Complex32]> {
        self.rows.chunks_exact(self.stride()).take(self.branches)
    }

    pub fn energies(&self) -> &[f32] {
        &self.energies[..self.branches]
    }

    /// Takes the first `branches` rows as new, and divides them by their largest part, which it returns, so that no
    /// square overflows or vanishes. A row that is not all finite becomes silence.
    pub fn start(&mut self, branches: usize) -> f32 {
        self.branches = branches;
        let (stride, mut largest) = (self.stride(), f32::MIN_POSITIVE);
        let rows = &mut self.rows[..branches * stride];
        dispatch!(self.isa, |simd| {
            for row in rows.chunks_exact_mut(stride) {
                // Without their signs, floats are in the order of their bits, with the infinities and NaN on top.
                let mut top = 0;
                for bits in bytemuck::cast_slice::<_, i32>(row) {
                    top = top.max(bits & i32::MAX);
                }
                match f32::from_bits(top as u32) {
                    top if top.is_finite() => largest = largest.max(top),
                    _ => row.fill(Complex32::ZERO),
                }
            }
            for (row, energy) in rows.chunks_exact_mut(stride).zip(&mut self.energies) {
                *energy = scale(simd, row, largest.recip());
            }
        });
        largest
    }

    /// The path of `root` near `position` that best matches the rows, each with its weight.
    pub fn fit(&mut self, root: &[Complex32], mut position: f32, weights: &PerBranch<f32>) -> Fit {
        let (len, mut amplitudes) = (self.len as f64, [Complex32::ZERO; MAX_BRANCHES]);
        for step in 0..=NEWTON_STEPS {
            self.template.copy_from_slice(root);
            let turns = -f64::from(position) / len;
            rotate(self.isa, &mut self.template, 1.0, -turns * (self.len / 2) as f64, turns);
            // The weighted power, and half its first and second derivatives.
            let (mut power, mut slope, mut curvature) = (0.0, 0.0, 0.0);
            for ((row, weight), amplitude) in self.rows().zip(weights).zip(&mut amplitudes) {
                let [sum, first, second] =
                    dispatch!(self.isa, |simd| moments(simd, row, &self.template, &self.frequencies));
                *amplitude = sum / self.len as f32;
                power += weight * sum.norm_sqr();
                slope -= weight * (sum.conj() * first).im;
                curvature += weight * (first.norm_sqr() - (sum.conj() * second).re);
            }
            // The power's logarithm is closer to a parabola than the power is.
            let bend = curvature - 2.0 * slope * (slope / power);
            if step < NEWTON_STEPS && bend < 0.0 {
                position -= (slope / bend).clamp(-MAX_STEP, MAX_STEP);
            }
        }
        Fit { position, amplitudes }
    }

    /// The part of the residual that `fit` accounts for once the branches are whitened, 0 to 1. Branch b counts as having
    /// `energies[b]`, which is no less than it has.
    ///
    /// An interferer reaches every antenna, and would otherwise count once on each.
    pub fn whitened_share(&self, fit: &Fit, energies: impl Iterator<Item = f32>) -> f32 {
        let mut covariance = [[Complex32::ZERO; MAX_BRANCHES]; MAX_BRANCHES];
        for (i, (row, energy)) in self.rows().zip(energies).enumerate() {
            covariance[i][i] = energy.into();
            for (j, other) in self.rows().enumerate().skip(i + 1) {
                covariance[i][j] = SHRINKAGE * dispatch!(self.isa, |simd| inner_product(simd, other, row));
            }
        }
        // Gaussian elimination of the upper triangle gives aᴴR⁻¹a.
        let (mut amplitudes, mut share) = (fit.amplitudes, 0.0);
        for i in 0..self.branches {
            let (pivot, row) = (covariance[i][i].re, covariance[i]);
            if pivot > SILENCE {
                share += amplitudes[i].norm_sqr() / pivot;
                for j in i + 1..self.branches {
                    let factor = row[j].conj() / pivot;
                    amplitudes[j] -= factor * amplitudes[i];
                    (j..self.branches).for_each(|k| covariance[j][k] -= factor * row[k]);
                }
            }
        }
        (share * self.len as f32).min(0.999)
    }

    /// Takes out the path of the last fit.
    pub fn cancel(&mut self, fit: &Fit) {
        let rows = self.rows.chunks_exact_mut(self.template.len()).take(self.branches);
        for ((row, &amplitude), energy) in rows.zip(&fit.amplitudes).zip(&mut self.energies) {
            *energy = dispatch!(self.isa, |simd| subtract(simd, row, &self.template, amplitude));
        }
    }
}

/// Returns the energy that results.
#[inline(always)]
fn scale<S: PlanarSimd>(simd: S, row: &mut [Complex32], factor: f32) -> f32 {
    let mut energy = simd.splat(0.0);
    for values in row.chunks_exact_mut(S::LANES) {
        let scaled = Planar::load_split(simd, values).scale(simd.splat(factor));
        scaled.store_joined(values);
        energy = scaled.power_onto(energy);
    }
    simd.total(energy)
}

/// The sum of conj(a) · b.
#[inline(always)]
fn inner_product<S: PlanarSimd>(simd: S, a: &[Complex32], b: &[Complex32]) -> Complex32 {
    let mut sum = Planar::zero(simd);
    for (a, b) in a.chunks_exact(S::LANES).zip(b.chunks_exact(S::LANES)) {
        sum = sum.add_inner(Planar::load_split(simd, a), Planar::load_split(simd, b));
    }
    sum.total()
}

/// The correlation of `row` with `template`, and the same with each term times ω and ω².
#[inline(always)]
fn moments<S: PlanarSimd>(
    simd: S,
    row: &[Complex32],
    template: &[Complex32],
    frequencies: &[Complex32],
) -> [Complex32; 3] {
    let zero = Planar::zero(simd);
    let (mut sum, mut first, mut second) = (zero, zero, zero);
    let factors = template.chunks_exact(S::LANES).zip(frequencies.chunks_exact(S::LANES));
    for (values, (template, frequencies)) in row.chunks_exact(S::LANES).zip(factors) {
        let terms = zero.add_inner(Planar::load_split(simd, template), Planar::load_split(simd, values));
        let Planar { re: omega, im: omega_squared, .. } = Planar::load_split(simd, frequencies);
        (sum, first, second) = (sum + terms, first.add_scaled(terms, omega), second.add_scaled(terms, omega_squared));
    }
    [sum.total(), first.total(), second.total()]
}

/// Returns the energy that is left.
#[inline(always)]
fn subtract<S: PlanarSimd>(simd: S, row: &mut [Complex32], template: &[Complex32], amplitude: Complex32) -> f32 {
    let (amplitude, mut energy) = (Planar::splat(simd, amplitude), simd.splat(0.0));
    for (values, template) in row.chunks_exact_mut(S::LANES).zip(template.chunks_exact(S::LANES)) {
        let left = Planar::load_split(simd, values).sub_product(Planar::load_split(simd, template), amplitude);
        left.store_joined(values);
        energy = left.power_onto(energy);
    }
    simd.total(energy)
}
