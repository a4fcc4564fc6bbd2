//! Mixtures of a view's antennas, and the fit of a delay to them.

use std::f32::consts::TAU;
use std::slice::ChunksExact;

use num_complex::Complex32;

use super::covariance::Mixer;
use super::rows::{add_scaled, inner_product, stride};
use super::view::View;
use crate::signal::preamble::rotate;
use crate::simd::{Aligned, Isa, Planar, PlanarSimd, dispatch};

/// Each of Newton's steps about cubes the error, which starts at a quarter of a sample.
const NEWTON_STEPS: usize = 2;
/// The most that one step moves, in samples.
const MAX_STEP: f32 = 0.3;

#[derive(Clone, Debug)]
pub(super) struct Beams {
    isa: Isa,
    len: usize,
    count: usize,
    rows: Aligned<Complex32>,
    /// For each element, its frequency ω in radians a sample from the band's centre, and ω².
    frequencies: Aligned<Complex32>,
}

impl Beams {
    pub fn new(isa: Isa, len: usize, antennas: usize) -> Self {
        let [rows, mut frequencies] = [antennas, 1].map(|rows| Aligned::zeroed(rows * stride(len)));
        for (k, pair) in frequencies.iter_mut().enumerate() {
            let omega = TAU * (k as f32 - (len / 2) as f32) / len as f32;
            *pair = Complex32::new(omega, omega * omega);
        }
        Self { isa, len, count: 0, rows, frequencies }
    }

    pub fn rows(&self) -> ChunksExact<'_, Complex32> {
        self.rows[..self.count * stride(self.len)].chunks_exact(stride(self.len))
    }

    /// Makes the beams of `mixer`.
    pub fn form(&mut self, view: &View, mixer: &Mixer) {
        self.count = 0;
        for (weights, beam) in mixer.rows().zip(self.rows.chunks_exact_mut(stride(self.len))) {
            beam.fill(Complex32::ZERO);
            for (row, &weight) in view.sums().zip(weights).filter(|(_, weight)| **weight != Complex32::ZERO) {
                add_scaled(self.isa, beam, row, weight);
            }
            self.count += 1;
        }
    }

    /// The amplitude over all beams that their content gives a path on average.
    pub fn noise_amplitude(&self) -> f32 {
        self.rows().map(|row| inner_product(self.isa, row, row).re).sum::<f32>().sqrt() / self.len as f32
    }

    /// Makes `template` the `root`, delayed to `position`.
    pub fn delay(&self, root: &[Complex32], position: f32, template: &mut [Complex32]) {
        let turns = -f64::from(position) / self.len as f64;
        template.copy_from_slice(root);
        rotate(self.isa, template, 1.0, -turns * (self.len / 2) as f64, turns);
    }

    /// The delay near `position` at which `root` best matches the beams. `template` becomes the root at that delay.
    pub fn fit(&self, root: &[Complex32], mut position: f32, template: &mut [Complex32]) -> f32 {
        for _ in 0..NEWTON_STEPS {
            self.delay(root, position, template);
            // The power, and half its first and second derivatives.
            let (mut power, mut slope, mut curvature) = (0.0, 0.0, 0.0);
            for row in self.rows() {
                let [sum, first, second] = dispatch!(self.isa, |simd| moments(simd, row, template, &self.frequencies));
                power += sum.norm_sqr();
                slope -= (sum.conj() * first).im;
                curvature += first.norm_sqr() - (sum.conj() * second).re;
            }
            // The power's logarithm is closer to a parabola than the power is.
            let bend = curvature - 2.0 * slope * (slope / power);
            if bend < 0.0 {
                position -= (slope / bend).clamp(-MAX_STEP, MAX_STEP);
            }
        }
        self.delay(root, position, template);
        position
    }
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
