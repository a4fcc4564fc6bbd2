//! What the demapper needs of each instruction set.

use bytemuck::{cast, cast_slice_mut};
use wide::{f32x4, i8x16, i16x8};

use crate::bits::llr::Llr;
use crate::simd::{Portable, Simd, SplitSimd};

/// The most bits on one axis, I or Q, of a constellation.
pub(super) const MAX_DEPTH: usize = 4;

pub(super) trait DemapSimd: SplitSimd {
    /// The lesser of two numbers, neither of them NaN.
    fn lesser(self, a: Self::Floats, b: Self::Floats) -> Self::Floats;
    /// `value` where `a < b`, and zero elsewhere.
    fn where_less(self, a: Self::Floats, b: Self::Floats, value: Self::Floats) -> Self::Floats;
    /// Rounds a small number towards zero.
    fn whole_part(self, a: Self::Floats) -> Self::Floats;
    /// Rounds the LLRs of a register of points, and writes `BITS` of them for each point. `llrs[d]` holds bit `d` of
    /// each axis. It may overwrite a whole register of `out`.
    fn store_llrs<const BITS: usize>(self, llrs: [Self::Floats; MAX_DEPTH], out: &mut [Llr]);
}

/// Where each LLR lies once four registers are narrowed to one, 128 bits at a time.
const fn order<const BYTES: usize>(bits: usize) -> [u8; BYTES] {
    let (mut order, mut i) = ([0; BYTES], 0);
    while i < BYTES / 8 * bits {
        let (point, bit) = (i / bits, i % bits);
        order[i] = (point / 2 * 16 + bit / 2 * 4 + point % 2 * 2 + bit % 2) as u8;
        i += 1;
    }
    order
}

impl DemapSimd for Portable {
    #[inline(always)]
    fn lesser(self, a: f32x4, b: f32x4) -> f32x4 {
        a.fast_min(b)
    }

    #[inline(always)]
    fn where_less(self, a: f32x4, b: f32x4, value: f32x4) -> f32x4 {
        a.simd_lt(b) & value
    }

    #[inline(always)]
    fn whole_part(self, a: f32x4) -> f32x4 {
        a.fast_trunc_int().round_float()
    }

    #[inline(always)]
    fn store_llrs<const BITS: usize>(self, [a, b, c, d]: [f32x4; MAX_DEPTH], out: &mut [Llr]) {
        let low = i16x8::from_i32x8_saturate(cast([a.fast_round_int(), b.fast_round_int()]));
        let high = i16x8::from_i32x8_saturate(cast([c.fast_round_int(), d.fast_round_int()]));
        let narrow = i8x16::from_i16x16_saturate(cast([low, high]));
        if BITS == 1 {
            let [first, _, second, ..] = narrow.to_array();
            return out[..2].copy_from_slice(&[first, second]);
        }
        // SSE2 has no byte shuffle, but a point's I and Q LLRs can move together.
        let (pairs, mut ordered): ([u16; 8], _) = (cast(narrow), [0; 8]);
        for (i, pair) in ordered.iter_mut().enumerate() {
            *pair = pairs[usize::from(const { order::<16>(BITS) }[2 * i] / 2)];
        }
        self.store(cast_slice_mut(out), cast(ordered));
    }
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;

    use bytemuck::{cast, cast_slice_mut};

    use super::{DemapSimd, Llr, MAX_DEPTH, order};
    use crate::simd::{Avx2, Avx512, Simd, intrinsic_methods};

    const TOWARDS_ZERO: i32 = _MM_FROUND_TO_ZERO | _MM_FROUND_NO_EXC;

    impl DemapSimd for Avx2 {
        intrinsic_methods! {
            fn lesser(a: __m256, b: __m256) -> __m256 { _mm256_min_ps(a, b) }
            fn where_less(a: __m256, b: __m256, value: __m256) -> __m256 {
                _mm256_and_ps(_mm256_cmp_ps::<_CMP_LT_OQ>(a, b), value)
            }
            fn whole_part(a: __m256) -> __m256 { _mm256_round_ps::<TOWARDS_ZERO>(a) }
        }

        #[inline(always)]
        fn store_llrs<const BITS: usize>(self, [a, b, c, d]: [__m256; MAX_DEPTH], out: &mut [Llr]) {
            // SAFETY: `self` proves that the CPU has these instructions, and they touch no memory.
            let [low, high]: [[Llr; 16]; 2] = cast(unsafe {
                let low = _mm256_packs_epi32(_mm256_cvtps_epi32(a), _mm256_cvtps_epi32(b));
                let high = _mm256_packs_epi32(_mm256_cvtps_epi32(c), _mm256_cvtps_epi32(d));
                _mm256_shuffle_epi8(_mm256_packs_epi16(low, high), cast(const { [order::<16>(BITS); 2] }))
            });
            out[..16].copy_from_slice(&low);
            out[2 * BITS..][..16].copy_from_slice(&high);
        }
    }

    impl DemapSimd for Avx512 {
        intrinsic_methods! {
            fn lesser(a: __m512, b: __m512) -> __m512 { _mm512_min_ps(a, b) }
            fn where_less(a: __m512, b: __m512, value: __m512) -> __m512 {
                _mm512_maskz_mov_ps(_mm512_cmp_ps_mask::<_CMP_LT_OQ>(a, b), value)
            }
            fn whole_part(a: __m512) -> __m512 { _mm512_roundscale_ps::<TOWARDS_ZERO>(a) }
        }

        #[inline(always)]
        fn store_llrs<const BITS: usize>(self, [a, b, c, d]: [__m512; MAX_DEPTH], out: &mut [Llr]) {
            // SAFETY: `self` proves that the CPU has these instructions, and they touch no memory.
            let ordered = unsafe {
                let low = _mm512_packs_epi32(_mm512_cvtps_epi32(a), _mm512_cvtps_epi32(b));
                let high = _mm512_packs_epi32(_mm512_cvtps_epi32(c), _mm512_cvtps_epi32(d));
                _mm512_permutexvar_epi8(cast(const { order::<64>(BITS) }), _mm512_packs_epi16(low, high))
            };
            self.store(cast_slice_mut(out), ordered);
        }
    }
}

#[cfg(target_arch = "aarch64")]
mod arm {
    use std::arch::aarch64::*;

    use bytemuck::{cast, cast_slice_mut};

    use super::{DemapSimd, Llr, MAX_DEPTH, order};
    use crate::simd::{Neon, Simd, intrinsic_methods};

    impl DemapSimd for Neon {
        intrinsic_methods! {
            fn lesser(a: float32x4_t, b: float32x4_t) -> float32x4_t { vminq_f32(a, b) }
            fn where_less(a: float32x4_t, b: float32x4_t, value: float32x4_t) -> float32x4_t {
                vreinterpretq_f32_u32(vandq_u32(vcltq_f32(a, b), vreinterpretq_u32_f32(value)))
            }
            fn whole_part(a: float32x4_t) -> float32x4_t { vrndq_f32(a) }
        }

        #[inline(always)]
        fn store_llrs<const BITS: usize>(self, [a, b, c, d]: [float32x4_t; MAX_DEPTH], out: &mut [Llr]) {
            // SAFETY: `self` proves that the CPU has these instructions, and they touch no memory.
            let ordered = unsafe {
                let low = vmovn_high_s32(vmovn_s32(vcvtnq_s32_f32(a)), vcvtnq_s32_f32(b));
                let high = vmovn_high_s32(vmovn_s32(vcvtnq_s32_f32(c)), vcvtnq_s32_f32(d));
                vqtbl1q_u8(vreinterpretq_u8_s8(vmovn_high_s16(vmovn_s16(low), high)), cast(const { order::<16>(BITS) }))
            };
            self.store(cast_slice_mut(out), ordered);
        }
    }
}
