//! Max-log soft demapping: the inverse of the [`mapper`](super::mapper).
//!
//! Each part of a point is scaled so that its levels are the odd integers. With K levels on each side of zero, the
//! squared distances from x > 0 to the nearest level of either sign differ by 4(k + 1)(x − k), where k is the lesser of
//! ⌊x / 2⌋ and K − 1. That gives the part's first bit. The next bit is the first of K − |x|, with half as many levels.

#[cfg(target_arch = "x86_64")]
mod avx512;
mod registers;

use bytemuck::cast;
use num_complex::Complex32;

use self::registers::{DemapSimd, MAX_DEPTH};
use crate::bits::llr::{Llr, MAX, UNITS_PER_NAT};
use crate::signal::Modulation;
use crate::simd::{Isa, MAX_LANES, dispatch};

/// A part beyond this is no measurement, and its products would overflow.
const ERASED_FROM: f32 = 1e30;
const SIGN_BITS: u64 = 0x8000_0000_8000_0000;
/// The signs that take the parts of two π/2-BPSK points to where a 0 is positive.
const BPSK_SIGNS: [[f32; 4]; MAX_LANES / 4] = [[1.0, 1.0, -1.0, 1.0]; MAX_LANES / 4];

/// Writes Q_m soft bits for each of `count` unbiased `points` of unit power. π/2-BPSK starts at an even index.
///
/// `sinr` has each point's ratio of signal to noise, not in decibels. A part that is not finite gives erasures, as does
/// a ratio that is not positive. Rounding is symmetric about zero. All three buffers are with slack.
pub fn demap(isa: Isa, modulation: Modulation, count: usize, points: &[Complex32], sinr: &[f32], out: &mut [Llr]) {
    match modulation {
        Modulation::Pi2Bpsk => demap_order::<1>(isa, count, points, sinr, out),
        Modulation::Qpsk => demap_order::<2>(isa, count, points, sinr, out),
        Modulation::Qam16 => demap_order::<4>(isa, count, points, sinr, out),
        Modulation::Qam64 => demap_order::<6>(isa, count, points, sinr, out),
        Modulation::Qam256 => demap_order::<8>(isa, count, points, sinr, out),
    }
}

fn demap_order<const BITS: usize>(isa: Isa, count: usize, points: &[Complex32], sinr: &[f32], out: &mut [Llr]) {
    dispatch!(isa, |simd| demap_with::<_, BITS>(simd, count, points, sinr, out));
}

#[inline(always)]
fn demap_with<S: DemapSimd, const BITS: usize>(
    simd: S,
    count: usize,
    points: &[Complex32],
    sinr: &[f32],
    out: &mut [Llr],
) {
    // The mean power of the integer points: 2, 10, 42 or 170.
    let power = (2 * ((1 << (2 * BITS.div_ceil(2))) - 1) / 3) as f32;
    let (scale, units) = (simd.splat(power.sqrt()), simd.splat(4.0 * UNITS_PER_NAT / power));
    let (padded, half) = (count.next_multiple_of(S::LANES), S::LANES / 2);
    let steps = points[..padded].chunks_exact(S::LANES).zip(sinr[..padded].chunks_exact(S::LANES));
    for (step, (points, sinr)) in steps.enumerate() {
        let out = &mut out[step * S::LANES * BITS..][..half * BITS + S::BYTES];
        let weights = simd.mul(simd.load_floats(sinr), units);
        let weights = simd.lesser(simd.where_less(simd.splat(0.0), weights, weights), simd.splat(f32::MAX));
        let [low, high] = simd.zip_floats(weights, weights);
        demap_register::<S, BITS>(simd, simd.mul(simd.load_floats(points), scale), low, out);
        demap_register::<S, BITS>(
            simd,
            simd.mul(simd.load_floats(&points[half..]), scale),
            high,
            &mut out[half * BITS..],
        );
    }
}

#[inline(always)]
fn demap_register<S: DemapSimd, const BITS: usize>(simd: S, mut parts: S::Floats, weights: S::Floats, out: &mut [Llr]) {
    if BITS == 1 {
        parts = simd.mul(parts, simd.load_floats(&BPSK_SIGNS));
        parts = simd.add(parts, simd.swap_parts(parts));
    }
    let (size, limit) = (magnitude(simd, parts), simd.splat(ERASED_FROM));
    let weights = simd.where_less(size, limit, weights);
    parts = simd.where_less(size, limit, parts);

    simd.store_soft::<BITS>(simd.soft_bits::<BITS>(parts, weights), out);
}

/// Bit `d` of each part in register `d`, clipped but not rounded.
#[inline(always)]
fn fold<S: DemapSimd, const BITS: usize>(simd: S, mut parts: S::Floats, weights: S::Floats) -> [S::Floats; MAX_DEPTH] {
    let mut soft = [simd.splat(0.0); MAX_DEPTH];
    for (depth, soft) in soft[..BITS.div_ceil(2)].iter_mut().enumerate() {
        let (levels, size) = (1 << (BITS.div_ceil(2) - 1 - depth), magnitude(simd, parts));
        let mut gap = size;
        if levels > 1 {
            let k = simd.whole_part(simd.lesser(simd.mul(size, simd.splat(0.5)), simd.splat((levels - 1) as f32)));
            let beyond = simd.sub(size, k);
            gap = simd.mul_add(beyond, k, beyond);
        }
        let clipped = simd.lesser(simd.mul(gap, weights), simd.splat(MAX.into()));
        *soft = cast(simd.or(cast(clipped), simd.and(cast(parts), simd.splat_u64(SIGN_BITS))));
        parts = simd.sub(simd.splat(levels as f32), size);
    }
    soft
}

#[inline(always)]
fn magnitude<S: DemapSimd>(simd: S, parts: S::Floats) -> S::Floats {
    cast(simd.and(cast(parts), simd.splat_u64(!SIGN_BITS)))
}
