//! The formats of baseband samples.

use bytemuck::{Pod, cast_slice_mut};
use num_complex::{Complex, Complex32};

use crate::simd::FloatSimd;

/// The 16-bit level of 1.0.
pub(crate) const FULL_SCALE: f32 = i16::MAX as f32;
/// Its sum with a number below 2²² has no fraction, and that number's nearest integer in its low bits. Unlike
/// `round_ties_even`, this is vectorised on any CPU.
const ROUNDER: f32 = (3 << 22) as f32;

/// A baseband sample: [`Complex32`] (SigMF's `cf32`) or `Complex<i16>` (`ci16`). No other type can implement it.
///
/// In 16 bits 1.0 is 32767. I and Q are each rounded to the nearest level and saturate; NaN becomes 0.
pub trait Sample: Copy + Default + Send + Sync + 'static + Sealed {}

impl Sample for Complex32 {}
impl Sample for Complex<i16> {}

/// Seals [`Sample`], and lets the kernels be compiled once, in this crate.
pub trait Sealed: Pod {
    /// Tells the formats apart.
    fn format(samples: &mut [Self]) -> Samples<'_>;
    /// The same for a buffer that is only read.
    fn received(samples: &[Self]) -> Received<'_>;
}

/// A buffer in either format.
pub enum Samples<'a> {
    /// `cf32`.
    Float(&'a mut [Complex32]),
    /// `ci16`.
    Fixed(&'a mut [Complex<i16>]),
}

/// A buffer to read, in either format.
#[derive(Clone, Copy)]
pub enum Received<'a> {
    /// `cf32`.
    Float(&'a [Complex32]),
    /// `ci16`.
    Fixed(&'a [Complex<i16>]),
}

impl Sealed for Complex32 {
    fn format(samples: &mut [Self]) -> Samples<'_> {
        Samples::Float(samples)
    }

    fn received(samples: &[Self]) -> Received<'_> {
        Received::Float(samples)
    }
}

impl Sealed for Complex<i16> {
    fn format(samples: &mut [Self]) -> Samples<'_> {
        Samples::Fixed(samples)
    }

    fn received(samples: &[Self]) -> Received<'_> {
        Received::Fixed(samples)
    }
}

/// The whole number nearest to a `level` below 2²².
#[cfg(feature = "job")]
#[inline(always)]
pub(crate) fn rounded(level: f32) -> f32 {
    level + ROUNDER - ROUNDER
}

/// The 16-bit level nearest to `level`.
#[inline(always)]
pub(crate) fn nearest_level(level: f32) -> i16 {
    (level.clamp(i16::MIN.into(), FULL_SCALE) + ROUNDER).to_bits() as i16
}

/// Converts to 16 bits. The last register overlaps the one before it.
#[inline(always)]
pub(in crate::signal) fn quantise<S: FloatSimd>(simd: S, from: &[Complex32], to: &mut [Complex<i16>]) {
    for (from, to) in from.chunks_exact(S::LANES).zip(to.chunks_exact_mut(S::LANES)) {
        quantise_register(simd, from, to);
    }
    if let Some(last) = from.len().checked_sub(S::LANES) {
        quantise_register(simd, &from[last..], &mut to[last..]);
    } else {
        for (from, to) in from.iter().zip(to) {
            let level = from * FULL_SCALE;
            *to = Complex::new(level.re.round_ties_even() as i16, level.im.round_ties_even() as i16);
        }
    }
}

#[inline(always)]
fn quantise_register<S: FloatSimd>(simd: S, from: &[Complex32], to: &mut [Complex<i16>]) {
    let low = simd.mul(simd.load_floats(from), simd.splat(FULL_SCALE));
    let high = simd.mul(simd.load_floats(&from[S::LANES / 2..]), simd.splat(FULL_SCALE));
    simd.store(cast_slice_mut(to), simd.round_to_i16(low, high));
}
