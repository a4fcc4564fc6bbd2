//! PCLMULQDQ, and VPCLMULQDQ on 256 and 512 bits.

use std::arch::x86_64::*;

use bytemuck::cast;

use super::Polynomial;
use super::fold::{Carryless, divide};
use crate::simd::{Avx2, Avx512, Simd, intrinsic_methods};

const REVERSED: [u8; 16] = [15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0];

/// Proves AVX2 and PCLMULQDQ.
#[derive(Clone, Copy)]
struct Xmm;

/// Proves AVX2 and VPCLMULQDQ, which Zen 3 and Alder Lake have without AVX-512.
#[derive(Clone, Copy)]
struct Ymm;

/// Proves all that [`Avx512`] does.
#[derive(Clone, Copy)]
struct Zmm;

/// Updates `remainder` with at least 16 bytes.
pub(super) fn divide_avx2(simd: Avx2, polynomial: Polynomial, remainder: u32, bytes: &[u8]) -> u32 {
    #[target_feature(enable = "avx2,pclmulqdq,vpclmulqdq")]
    fn wide(polynomial: Polynomial, remainder: u32, bytes: &[u8]) -> u32 {
        divide(Ymm, polynomial, remainder, bytes)
    }
    if bytes.len() >= Avx2::BYTES && is_x86_feature_detected!("vpclmulqdq") {
        // SAFETY: `simd` proves AVX2 and PCLMULQDQ, and VPCLMULQDQ was just detected.
        return unsafe { wide(polynomial, remainder, bytes) };
    }
    simd.enter(
        #[inline(always)]
        move || divide(Xmm, polynomial, remainder, bytes),
    )
}

/// Updates `remainder` with at least 16 bytes.
pub(super) fn divide_avx512(simd: Avx512, polynomial: Polynomial, remainder: u32, bytes: &[u8]) -> u32 {
    simd.enter(
        #[inline(always)]
        move || match bytes.len() {
            Avx512::BYTES.. => divide(Zmm, polynomial, remainder, bytes),
            _ => divide(Xmm, polynomial, remainder, bytes),
        },
    )
}

impl Carryless for Xmm {
    type Lanes = __m128i;

    intrinsic_methods! {
        fn swap_bytes(a: __m128i) -> __m128i { _mm_shuffle_epi8(a, cast(REVERSED)) }
        fn splat(halves: [u64; 2]) -> __m128i { _mm_set_epi64x(halves[1] as i64, halves[0] as i64) }
        fn first_lane(value: u128) -> __m128i { _mm_set_epi64x((value >> 64) as i64, value as i64) }
        fn and(a: __m128i, b: __m128i) -> __m128i { _mm_and_si128(a, b) }
        fn xor(a: __m128i, b: __m128i) -> __m128i { _mm_xor_si128(a, b) }
        fn multiply_halves(a: __m128i, b: __m128i) -> __m128i {
            _mm_xor_si128(_mm_clmulepi64_si128::<0x00>(a, b), _mm_clmulepi64_si128::<0x11>(a, b))
        }
        fn multiply(a: u64, b: u64) -> u128 {
            cast(_mm_clmulepi64_si128::<0x00>(_mm_cvtsi64_si128(a as i64), _mm_cvtsi64_si128(b as i64)))
        }
    }

    #[inline(always)]
    fn sum_lanes(self, a: __m128i) -> u128 {
        cast(a)
    }
}

impl Carryless for Ymm {
    type Lanes = __m256i;

    intrinsic_methods! {
        fn swap_bytes(a: __m256i) -> __m256i { _mm256_shuffle_epi8(a, cast([REVERSED; 2])) }
        fn splat(halves: [u64; 2]) -> __m256i { _mm256_broadcastsi128_si256(Xmm.splat(halves)) }
        fn first_lane(value: u128) -> __m256i { _mm256_zextsi128_si256(Xmm.first_lane(value)) }
        fn and(a: __m256i, b: __m256i) -> __m256i { _mm256_and_si256(a, b) }
        fn xor(a: __m256i, b: __m256i) -> __m256i { _mm256_xor_si256(a, b) }
        fn multiply_halves(a: __m256i, b: __m256i) -> __m256i {
            _mm256_xor_si256(_mm256_clmulepi64_epi128::<0x00>(a, b), _mm256_clmulepi64_epi128::<0x11>(a, b))
        }
        fn sum_lanes(a: __m256i) -> u128 {
            cast(_mm_xor_si128(_mm256_castsi256_si128(a), _mm256_extracti128_si256::<1>(a)))
        }
    }

    #[inline(always)]
    fn multiply(self, a: u64, b: u64) -> u128 {
        Xmm.multiply(a, b)
    }
}

impl Carryless for Zmm {
    type Lanes = __m512i;

    intrinsic_methods! {
        fn swap_bytes(a: __m512i) -> __m512i { _mm512_shuffle_epi8(a, cast([REVERSED; 4])) }
        fn splat(halves: [u64; 2]) -> __m512i { _mm512_broadcast_i32x4(Xmm.splat(halves)) }
        fn first_lane(value: u128) -> __m512i { _mm512_zextsi128_si512(Xmm.first_lane(value)) }
        fn and(a: __m512i, b: __m512i) -> __m512i { _mm512_and_si512(a, b) }
        fn xor(a: __m512i, b: __m512i) -> __m512i { _mm512_xor_si512(a, b) }
        fn multiply_halves(a: __m512i, b: __m512i) -> __m512i {
            _mm512_xor_si512(_mm512_clmulepi64_epi128::<0x00>(a, b), _mm512_clmulepi64_epi128::<0x11>(a, b))
        }
        fn sum_lanes(a: __m512i) -> u128 {
            Ymm.sum_lanes(_mm256_xor_si256(_mm512_castsi512_si256(a), _mm512_extracti64x4_epi64::<1>(a)))
        }
    }

    #[inline(always)]
    fn multiply(self, a: u64, b: u64) -> u128 {
        Xmm.multiply(a, b)
    }
}
