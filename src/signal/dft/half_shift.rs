//! SC-FDMA's shift by half a subcarrier (TS 36.211 §5.6), as a separate pass.

use std::f64::consts::PI;

use num_complex::Complex32;

use super::Direction;
use crate::simd::{Aligned, FloatSimd};

/// e^(±jπn/N) for each sample n of a symbol, laid out for a product without shuffles of its own.
#[derive(Clone, Debug)]
pub(crate) struct HalfShift {
    /// The cosine, twice.
    straight: Aligned<Complex32>,
    /// The sine, negated and as it is.
    crossed: Aligned<Complex32>,
}

impl HalfShift {
    pub(crate) fn new(fft_size: usize, direction: Direction) -> Self {
        let [mut straight, mut crossed] = [fft_size; 2].map(Aligned::zeroed);
        for n in 0..fft_size {
            let (sin, cos) = (direction.sign() * PI * n as f64 / fft_size as f64).sin_cos();
            straight[n] = Complex32::new(cos as f32, cos as f32);
            crossed[n] = Complex32::new(-sin as f32, sin as f32);
        }
        Self { straight, crossed }
    }

    /// Shifts a symbol without its CP.
    #[inline(always)]
    pub(crate) fn apply<S: FloatSimd>(&self, simd: S, symbol: &mut [Complex32]) {
        let step = S::LANES / 2;
        let factors = self.straight.chunks_exact(step).zip(self.crossed.chunks_exact(step));
        for (samples, (straight, crossed)) in symbol.chunks_exact_mut(step).zip(factors) {
            let values = simd.load_floats(samples);
            let cross = simd.mul(simd.swap_parts(values), simd.load_floats(crossed));
            simd.store_floats(samples, simd.mul_add(values, simd.load_floats(straight), cross));
        }
        for n in symbol.len() / step * step..symbol.len() {
            symbol[n] *= Complex32::new(self.straight[n].re, self.crossed[n].im);
        }
    }
}
