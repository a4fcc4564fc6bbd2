//! The max-log LLRs of one axis, I or Q, of a square constellation.
//!
//! The axis is scaled so that its levels are the odd integers. With K levels on each side of zero, the level nearest to
//! x > 0 is 2k + 1, where k = min(⌊x / 2⌋, K − 1), and the nearest negative level is −1. The squared distances to them
//! differ by (x + 1)² − (x − 2k − 1)² = 4(k + 1)(x − k), which gives the LLR of the axis's first bit. By the Gray
//! mapping, the next bit is the first bit of K − |x| on an axis with half as many levels.

#[cfg(target_arch = "x86_64")]
use std::arch::x86_64::__m512;

use bytemuck::cast;

use super::registers::{DemapSimd, MAX_DEPTH};
use crate::bits::llr::MAX;
use crate::simd;

const SIGN_BITS: u64 = 0x8000_0000_8000_0000;

/// Chooses how an instruction set evaluates the formula.
pub(super) trait MaxLog: DemapSimd {
    /// The same result as [`fold`].
    #[inline(always)]
    fn llrs<const BITS: usize>(self, parts: Self::Floats, weights: Self::Floats) -> [Self::Floats; MAX_DEPTH] {
        fold::<Self, BITS>(self, parts, weights)
    }
}

impl MaxLog for simd::Portable {}

#[cfg(target_arch = "aarch64")]
impl MaxLog for simd::Neon {}

#[cfg(target_arch = "x86_64")]
impl MaxLog for simd::Avx2 {}

#[cfg(target_arch = "x86_64")]
impl MaxLog for simd::Avx512 {
    #[inline(always)]
    fn llrs<const BITS: usize>(self, parts: __m512, weights: __m512) -> [__m512; MAX_DEPTH] {
        if BITS > 2 {
            super::avx512::look_up::<BITS>(self, parts, weights)
        } else {
            fold::<_, BITS>(self, parts, weights)
        }
    }
}

/// Register `d` of the result has the LLR of bit `d` of each I or Q value in `parts`, clipped but not rounded.
#[inline(always)]
fn fold<S: DemapSimd, const BITS: usize>(simd: S, mut parts: S::Floats, weights: S::Floats) -> [S::Floats; MAX_DEPTH] {
    let mut llrs = [simd.splat(0.0); MAX_DEPTH];
    for (depth, llrs) in llrs[..BITS.div_ceil(2)].iter_mut().enumerate() {
        let (levels, size) = (1 << (BITS.div_ceil(2) - 1 - depth), magnitude(simd, parts));
        let mut gap = size;
        if levels > 1 {
            let k = simd.whole_part(simd.lesser(simd.mul(size, simd.splat(0.5)), simd.splat((levels - 1) as f32)));
            let beyond = simd.sub(size, k);
            gap = simd.mul_add(beyond, k, beyond);
        }
        let clipped = simd.lesser(simd.mul(gap, weights), simd.splat(MAX.into()));
        *llrs = cast(simd.or(cast(clipped), simd.and(cast(parts), simd.splat_u64(SIGN_BITS))));
        parts = simd.sub(simd.splat(levels as f32), size);
    }
    llrs
}

#[inline(always)]
pub(super) fn magnitude<S: DemapSimd>(simd: S, parts: S::Floats) -> S::Floats {
    cast(simd.and(cast(parts), simd.splat_u64(!SIGN_BITS)))
}
