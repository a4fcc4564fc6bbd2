//! Turns the taps' gains into a frequency response, and applies it.

use std::f64::consts::TAU;

use num_complex::{Complex32, Complex64};

use crate::simd::{Aligned, SplitSimd};

/// e^(−j2πfτ) for each tap's delay τ and each simulated subcarrier's frequency f.
#[derive(Clone, Debug)]
pub(super) struct Response {
    /// Ordered \[tap\]\[subcarrier\].
    phasors: Aligned<Complex32>,
    subcarriers: usize,
}

impl Response {
    pub(super) fn new(delays_s: &[f64], frequencies_hz: &[f64]) -> Self {
        let mut phasors = Aligned::zeroed(delays_s.len() * frequencies_hz.len());
        for (row, delay) in phasors.chunks_exact_mut(frequencies_hz.len()).zip(delays_s) {
            for (phasor, frequency) in row.iter_mut().zip(frequencies_hz) {
                let exact = Complex64::cis(-TAU * frequency * delay);
                *phasor = Complex32::new(exact.re as f32, exact.im as f32);
            }
        }
        Self { phasors, subcarriers: frequencies_hz.len() }
    }

    /// Fills one symbol of one antenna. `gains` is ordered \[layer\]\[tap\], and the layers lie `stride` apart in `sent`.
    ///
    /// A PRB is wider than a register, so the last register can overlap the one before.
    #[inline(always)]
    pub(super) fn apply<S: SplitSimd>(
        &self,
        simd: S,
        gains: &[Complex32],
        sent: &[Complex32],
        stride: usize,
        received: &mut [Complex32],
    ) {
        let (phasors, step) = (&*self.phasors, S::LANES / 2);
        let layers = gains.chunks_exact(phasors.len() / self.subcarriers).enumerate();
        for start in (0..self.subcarriers).step_by(step) {
            let start = start.min(self.subcarriers - step);
            let mut sum = simd.splat(0.0);
            for (layer, gains) in layers.clone() {
                let (mut by_re, mut by_im) = (simd.splat(0.0), simd.splat(0.0));
                for (tap, gain) in gains.iter().enumerate() {
                    let phasors = simd.load_floats(&phasors[tap * self.subcarriers + start..]);
                    by_re = simd.mul_add(phasors, simd.splat(gain.re), by_re);
                    by_im = simd.mul_add(phasors, simd.splat(gain.im), by_im);
                }
                let response = simd.add(by_re, times_j(simd, by_im));
                let elements = simd.load_floats(&sent[layer * stride + start..]);
                let [re, im] = simd.split(elements, elements);
                sum = simd.mul_add(response, simd.join(re, re)[0], sum);
                sum = simd.mul_add(times_j(simd, response), simd.join(im, im)[0], sum);
            }
            simd.store_floats(&mut received[start..], sum);
        }
    }
}

#[inline(always)]
fn times_j<S: SplitSimd>(simd: S, numbers: S::Floats) -> S::Floats {
    simd.mul(simd.swap_parts(numbers), simd.splat_complex(Complex32::new(-1.0, 1.0)))
}
