//! The decoder's arithmetic on registers of bytes.

#[cfg(target_arch = "x86_64")]
use std::arch::x86_64::*;

use bytemuck::cast;
use wide::{i8x16, u8x16};

use crate::simd::{Portable, Simd};

/// Operations on signed bytes, and on their magnitudes, which are unsigned.
pub(crate) trait BeliefSimd: Simd {
    /// The signed sum, saturated.
    fn add_signed(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;
    /// The signed difference, saturated.
    fn sub_signed(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;
    fn clamp_signed(self, a: Self::Bytes, low: Self::Bytes, high: Self::Bytes) -> Self::Bytes;
    /// The absolute value; that of −128 is 128.
    fn magnitude(self, a: Self::Bytes) -> Self::Bytes;
    fn lesser(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;
    fn greater(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;
    /// By how much magnitude `a` exceeds `b`, or zero.
    fn excess(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;
    /// `equal` where `a` equals `b`, and `unequal` elsewhere.
    fn if_equal(self, a: Self::Bytes, b: Self::Bytes, equal: Self::Bytes, unequal: Self::Bytes) -> Self::Bytes;
    /// `a`, negated where `sign` is negative.
    fn with_sign(self, a: Self::Bytes, sign: Self::Bytes) -> Self::Bytes;
    /// Bit `i` is set if byte `i` is negative.
    fn sign_bits(self, a: Self::Bytes) -> u64;

    #[inline(always)]
    fn splat_byte(self, value: u8) -> Self::Bytes {
        self.splat_u64(u64::from_ne_bytes([value; 8]))
    }

    /// Each magnitude over 2^`bits`, rounded down.
    #[inline(always)]
    fn shr_bytes(self, a: Self::Bytes, bits: u32) -> Self::Bytes {
        self.and(self.shr_u64(a, bits), self.splat_byte(0xff >> bits))
    }
}

/// `wide` has each of these as one or two NEON instructions.
macro_rules! through_wide {
    ($token:ty) => {
        impl BeliefSimd for $token {
            #[inline(always)]
            fn add_signed(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes {
                cast(i8x16::saturating_add(cast(a), cast(b)))
            }

            #[inline(always)]
            fn sub_signed(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes {
                cast(i8x16::saturating_sub(cast(a), cast(b)))
            }

            #[inline(always)]
            fn clamp_signed(self, a: Self::Bytes, low: Self::Bytes, high: Self::Bytes) -> Self::Bytes {
                cast(i8x16::min(i8x16::max(cast(a), cast(low)), cast(high)))
            }

            #[inline(always)]
            fn magnitude(self, a: Self::Bytes) -> Self::Bytes {
                cast(i8x16::unsigned_abs(cast(a)))
            }

            #[inline(always)]
            fn lesser(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes {
                cast(u8x16::min(cast(a), cast(b)))
            }

            #[inline(always)]
            fn greater(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes {
                cast(u8x16::max(cast(a), cast(b)))
            }

            #[inline(always)]
            fn excess(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes {
                cast(u8x16::saturating_sub(cast(a), cast(b)))
            }

            #[inline(always)]
            fn if_equal(self, a: Self::Bytes, b: Self::Bytes, equal: Self::Bytes, unequal: Self::Bytes) -> Self::Bytes {
                let same = cast::<_, i8x16>(a).simd_eq(cast::<_, i8x16>(b));
                self.xor(unequal, self.and(cast(same), self.xor(equal, unequal)))
            }

            #[inline(always)]
            fn with_sign(self, a: Self::Bytes, sign: Self::Bytes) -> Self::Bytes {
                let negative = cast::<_, i8x16>(sign).simd_lt(i8x16::splat(0));
                cast((cast::<_, i8x16>(a) ^ negative) - negative)
            }

            #[inline(always)]
            fn sign_bits(self, a: Self::Bytes) -> u64 {
                i8x16::to_bitmask(cast(a)).into()
            }
        }
    };
}
through_wide!(Portable);
#[cfg(target_arch = "aarch64")]
through_wide!(crate::simd::Neon);

#[cfg(target_arch = "x86_64")]
impl BeliefSimd for crate::simd::Avx2 {
    crate::simd::intrinsic_methods! {
        fn add_signed(a: __m256i, b: __m256i) -> __m256i { _mm256_adds_epi8(a, b) }
        fn sub_signed(a: __m256i, b: __m256i) -> __m256i { _mm256_subs_epi8(a, b) }
        fn clamp_signed(a: __m256i, low: __m256i, high: __m256i) -> __m256i {
            _mm256_min_epi8(_mm256_max_epi8(a, low), high)
        }
        fn magnitude(a: __m256i) -> __m256i { _mm256_abs_epi8(a) }
        fn lesser(a: __m256i, b: __m256i) -> __m256i { _mm256_min_epu8(a, b) }
        fn greater(a: __m256i, b: __m256i) -> __m256i { _mm256_max_epu8(a, b) }
        fn excess(a: __m256i, b: __m256i) -> __m256i { _mm256_subs_epu8(a, b) }
        fn if_equal(a: __m256i, b: __m256i, equal: __m256i, unequal: __m256i) -> __m256i {
            _mm256_blendv_epi8(unequal, equal, _mm256_cmpeq_epi8(a, b))
        }
        fn with_sign(a: __m256i, sign: __m256i) -> __m256i {
            _mm256_sign_epi8(a, _mm256_or_si256(sign, _mm256_set1_epi8(1)))
        }
        fn sign_bits(a: __m256i) -> u64 { (_mm256_movemask_epi8(a) as u32).into() }
    }
}

#[cfg(target_arch = "x86_64")]
impl BeliefSimd for crate::simd::Avx512 {
    crate::simd::intrinsic_methods! {
        fn add_signed(a: __m512i, b: __m512i) -> __m512i { _mm512_adds_epi8(a, b) }
        fn sub_signed(a: __m512i, b: __m512i) -> __m512i { _mm512_subs_epi8(a, b) }
        fn clamp_signed(a: __m512i, low: __m512i, high: __m512i) -> __m512i {
            _mm512_min_epi8(_mm512_max_epi8(a, low), high)
        }
        fn magnitude(a: __m512i) -> __m512i { _mm512_abs_epi8(a) }
        fn lesser(a: __m512i, b: __m512i) -> __m512i { _mm512_min_epu8(a, b) }
        fn greater(a: __m512i, b: __m512i) -> __m512i { _mm512_max_epu8(a, b) }
        fn excess(a: __m512i, b: __m512i) -> __m512i { _mm512_subs_epu8(a, b) }
        fn if_equal(a: __m512i, b: __m512i, equal: __m512i, unequal: __m512i) -> __m512i {
            _mm512_mask_blend_epi8(_mm512_cmpeq_epi8_mask(a, b), unequal, equal)
        }
        fn with_sign(a: __m512i, sign: __m512i) -> __m512i {
            _mm512_mask_sub_epi8(a, _mm512_movepi8_mask(sign), _mm512_setzero_si512(), a)
        }
        fn sign_bits(a: __m512i) -> u64 { _mm512_movepi8_mask(a) }
    }
}
