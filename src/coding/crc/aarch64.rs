//! PMULL, which comes with the optional AES extension.

use std::arch::aarch64::*;

use bytemuck::cast;

use super::fold::{self, Carryless};
use super::{Polynomial, sliced};
use crate::simd::intrinsic_methods;

/// Proves NEON and PMULL.
#[derive(Clone, Copy)]
struct Pmull;

/// Updates `remainder` with at least 16 bytes.
pub(super) fn divide(polynomial: Polynomial, remainder: u32, bytes: &[u8]) -> u32 {
    #[target_feature(enable = "neon,aes")]
    fn folded(polynomial: Polynomial, remainder: u32, bytes: &[u8]) -> u32 {
        fold::divide(Pmull, polynomial, remainder, bytes)
    }
    if std::arch::is_aarch64_feature_detected!("aes") {
        // SAFETY: the feature was just detected; it stands for AES and PMULL together, and implies NEON.
        unsafe { folded(polynomial, remainder, bytes) }
    } else {
        sliced::divide(polynomial, remainder, bytes)
    }
}

impl Carryless for Pmull {
    type Lanes = uint8x16_t;

    intrinsic_methods! {
        fn swap_bytes(a: uint8x16_t) -> uint8x16_t {
            vqtbl1q_u8(a, cast([15u8, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0]))
        }
        fn and(a: uint8x16_t, b: uint8x16_t) -> uint8x16_t { vandq_u8(a, b) }
        fn xor(a: uint8x16_t, b: uint8x16_t) -> uint8x16_t { veorq_u8(a, b) }
        fn multiply_halves(a: uint8x16_t, b: uint8x16_t) -> uint8x16_t { sum_of_products(a, b) }
        fn multiply(a: u64, b: u64) -> u128 { product(a, b) }
    }

    #[inline(always)]
    fn splat(self, halves: [u64; 2]) -> uint8x16_t {
        cast(halves)
    }

    #[inline(always)]
    fn first_lane(self, value: u128) -> uint8x16_t {
        cast(value)
    }

    #[inline(always)]
    fn sum_lanes(self, a: uint8x16_t) -> u128 {
        cast(a)
    }
}

// These intrinsics inline only into a function that has their feature, which a trait's method cannot have.
#[inline]
#[target_feature(enable = "neon,aes")]
fn sum_of_products(a: uint8x16_t, b: uint8x16_t) -> uint8x16_t {
    let (a, b) = (vreinterpretq_p64_u8(a), vreinterpretq_p64_u8(b));
    let low = vmull_p64(vgetq_lane_p64::<0>(a), vgetq_lane_p64::<0>(b));
    veorq_u8(vreinterpretq_u8_p128(low), vreinterpretq_u8_p128(vmull_high_p64(a, b)))
}

#[inline]
#[target_feature(enable = "neon,aes")]
fn product(a: u64, b: u64) -> u128 {
    vmull_p64(a, b)
}
