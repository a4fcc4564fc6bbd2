//! Max-log demapping to LLRs: the inverse of the [`mapper`](crate::signal::mapper).

#[cfg(target_arch = "x86_64")]
mod avx512;
mod max_log;
mod registers;

use num_complex::Complex32;

use self::max_log::{MaxLog, magnitude};
use crate::bits::llr::{Llr, UNITS_PER_NAT};
use crate::signal::Modulation;
use crate::simd::{Isa, MAX_LANES, dispatch};

/// An I or Q value from this size on is erased: it cannot be a real measurement, and its products would overflow.
const ERASED_FROM: f32 = 1e30;
/// The signs for I and Q of an even and an odd π/2-BPSK symbol that make a 0 bit positive.
const BPSK_SIGNS: [[f32; 4]; MAX_LANES / 4] = [[1.0, 1.0, -1.0, 1.0]; MAX_LANES / 4];

/// Writes Q_m LLRs for each of `count` unbiased `points` of unit power. π/2-BPSK starts at an even index.
///
/// `sinr` has each point's linear SINR. An I or Q value that is not finite gives erasures (LLRs of 0), as does an SINR
/// that is not positive. Rounding is symmetric about zero. All three buffers have slack.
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
fn demap_with<S: MaxLog, const BITS: usize>(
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
fn demap_register<S: MaxLog, const BITS: usize>(simd: S, mut parts: S::Floats, weights: S::Floats, out: &mut [Llr]) {
    if BITS == 1 {
        parts = simd.mul(parts, simd.load_floats(&BPSK_SIGNS));
        parts = simd.add(parts, simd.swap_parts(parts));
    }
    let (size, limit) = (magnitude(simd, parts), simd.splat(ERASED_FROM));
    let weights = simd.where_less(size, limit, weights);
    parts = simd.where_less(size, limit, parts);

    simd.store_llrs::<BITS>(simd.llrs::<BITS>(parts, weights), out);
}
