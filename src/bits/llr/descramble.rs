//! The inverse of scrambling, on LLRs.

use bytemuck::{cast, cast_slice_mut};
use wide::i8x16;

use super::Llr;
use crate::simd::{Isa, Simd, dispatch};

/// The LLRs that one word of the sequence covers.
const WORD: usize = 64;
/// Byte `i` is `1 << i`.
const UNIT_BYTES: u64 = 0x8040_2010_0804_0201;

/// Negates the first `count` LLRs where the packed `sequence`, from `at_bit` on, has a 1. −128 becomes 127.
///
/// Both buffers have slack, but only `count` LLRs change.
pub fn descramble(isa: Isa, sequence: &[u8], at_bit: usize, count: usize, llrs: &mut [Llr]) {
    let (sequence, shift) = (sequence[at_bit / 8..].as_chunks::<8>().0, at_bit % 8);
    let (sequence, llrs) = (&sequence[..count / WORD + 2], &mut llrs.as_chunks_mut::<WORD>().0[..=count / WORD]);
    let word = |i: usize| (u128::from_le_bytes(cast([sequence[i], sequence[i + 1]])) >> shift) as u64;
    dispatch!(isa, |simd| for (i, llrs) in llrs.iter_mut().enumerate() {
        let wanted = if i < count / WORD { u64::MAX } else { (1 << (count % WORD)) - 1 };
        simd.negate_word(word(i) & wanted, llrs);
    });
}

trait Negate: Simd {
    /// Negates the LLRs under the ones of `word`.
    #[inline(always)]
    fn negate_word(self, word: u64, llrs: &mut [Llr; WORD]) {
        let unit: i8x16 = cast([UNIT_BYTES; 2]);
        let pairs: [[u8; 2]; 4] = cast(word.to_le_bytes());
        for (llrs, [low, high]) in cast_slice_mut::<_, [Llr; 16]>(llrs).iter_mut().zip(pairs) {
            let flip = (cast::<_, i8x16>([[low; 8], [high; 8]]) & unit).simd_eq(unit);
            *llrs = cast((i8x16::new(*llrs) ^ flip).saturating_sub(flip));
        }
    }
}

impl Negate for crate::simd::Portable {}
#[cfg(target_arch = "aarch64")]
impl Negate for crate::simd::Neon {}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;

    use bytemuck::cast;

    use super::{Llr, Negate, UNIT_BYTES, WORD};
    use crate::simd::{Avx2, Avx512, intrinsic_methods};

    impl Negate for Avx2 {
        intrinsic_methods! {
            fn negate_word(word: u64, llrs: &mut [Llr; WORD]) -> () {
                const SPREAD: [[[u8; 8]; 4]; 2] = [[[0; 8], [1; 8], [2; 8], [3; 8]], [[4; 8], [5; 8], [6; 8], [7; 8]]];
                let (word, unit) = (_mm256_set1_epi64x(word as i64), _mm256_set1_epi64x(UNIT_BYTES as i64));
                for (llrs, spread) in llrs.as_chunks_mut::<32>().0.iter_mut().zip(SPREAD) {
                    let flip = _mm256_cmpeq_epi8(_mm256_and_si256(_mm256_shuffle_epi8(word, cast(spread)), unit), unit);
                    *llrs = cast(_mm256_subs_epi8(_mm256_xor_si256(cast(*llrs), flip), flip));
                }
            }
        }
    }

    impl Negate for Avx512 {
        intrinsic_methods! {
            fn negate_word(word: u64, llrs: &mut [Llr; WORD]) -> () {
                *llrs = cast(_mm512_mask_subs_epi8(cast(*llrs), word, _mm512_setzero_si512(), cast(*llrs)));
            }
        }
    }
}
