//! Rows of 16-bit values, with a window of the code block in each lane.

use bytemuck::{Pod, Zeroable, cast, cast_slice, cast_slice_mut, pod_read_unaligned};
use wide::{i16x8, u8x16};

use crate::simd::{Portable, WordSimd};

/// The most windows that a code block has.
pub(super) const MAX_WINDOWS: usize = 32;

/// One step of every window.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C, align(64))]
pub(super) struct Row(pub [i16; MAX_WINDOWS]);

/// A byte for each window.
pub(super) type ByteRow = [u8; MAX_WINDOWS];

/// A row is one register or several, its groups.
pub(super) trait RowSimd: WordSimd {
    /// A group of signed bytes.
    fn widen(self, bytes: &ByteRow, group: usize) -> Self::Words;
    /// The items of `row` that a group of `lanes` names.
    fn pick(self, row: &Row, lanes: &ByteRow, group: usize) -> Self::Words;

    #[inline(always)]
    fn get(self, row: &Row, group: usize) -> Self::Words {
        cast_slice(&row.0)[group % (MAX_WINDOWS / Self::WORDS)]
    }

    #[inline(always)]
    fn set(self, row: &mut Row, group: usize, value: Self::Words) {
        cast_slice_mut(&mut row.0)[group % (MAX_WINDOWS / Self::WORDS)] = value;
    }
}

/// One group of `bytes`, for registers with as many lanes as `T` has bytes.
#[inline(always)]
fn part<T: Pod>(bytes: &ByteRow, group: usize) -> T {
    pod_read_unaligned(&bytes[group * size_of::<T>() % MAX_WINDOWS..][..size_of::<T>()])
}

impl RowSimd for Portable {
    #[inline(always)]
    fn widen(self, bytes: &ByteRow, group: usize) -> i16x8 {
        let bytes = cast([part::<u64>(bytes, group), 0]);
        self.shr(cast(u8x16::unpack_low(bytes, bytes)), 8)
    }

    #[inline(always)]
    fn pick(self, row: &Row, lanes: &ByteRow, group: usize) -> i16x8 {
        cast(part::<[u8; 8]>(lanes, group).map(|lane| row.0[usize::from(lane) % MAX_WINDOWS]))
    }
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;

    use bytemuck::cast;

    use super::{ByteRow, Row, RowSimd, part};
    use crate::simd::{Avx2, Avx512, intrinsic_methods};

    impl RowSimd for Avx2 {
        intrinsic_methods! {
            fn widen(bytes: &ByteRow, group: usize) -> __m256i { _mm256_cvtepi8_epi16(part(bytes, group)) }
            fn pick(row: &Row, lanes: &ByteRow, group: usize) -> __m256i {
                let doubled = _mm256_mullo_epi16(_mm256_cvtepi8_epi16(part(lanes, group)), _mm256_set1_epi16(0x0202));
                let bytes = _mm256_add_epi16(doubled, _mm256_set1_epi16(0x0100));
                let mut quarters = [bytes; 4];
                for (quarter, source) in quarters.iter_mut().zip(cast::<_, [__m128i; 4]>(*row)) {
                    *quarter = _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(source), bytes);
                }
                let (odd, upper) = (_mm256_slli_epi16::<3>(bytes), _mm256_slli_epi16::<2>(bytes));
                let [a, b, c, d] = quarters;
                _mm256_blendv_epi8(_mm256_blendv_epi8(a, b, odd), _mm256_blendv_epi8(c, d, odd), upper)
            }
        }
    }

    impl RowSimd for Avx512 {
        intrinsic_methods! {
            fn widen(bytes: &ByteRow, group: usize) -> __m512i { _mm512_cvtepi8_epi16(part(bytes, group)) }
            fn pick(row: &Row, lanes: &ByteRow, group: usize) -> __m512i {
                _mm512_permutexvar_epi16(_mm512_cvtepi8_epi16(part(lanes, group)), cast(*row))
            }
        }
    }
}

#[cfg(target_arch = "aarch64")]
mod arm {
    use std::arch::aarch64::*;

    use bytemuck::cast;

    use super::{ByteRow, Row, RowSimd, part};
    use crate::simd::{Neon, intrinsic_methods};

    impl RowSimd for Neon {
        intrinsic_methods! {
            fn widen(bytes: &ByteRow, group: usize) -> int16x8_t { vmovl_s8(part(bytes, group)) }
            fn pick(row: &Row, lanes: &ByteRow, group: usize) -> int16x8_t {
                let bytes = vmlaq_n_s16(vdupq_n_s16(0x0100), vmovl_s8(part(lanes, group)), 0x0202);
                let [a, b, c, d]: [uint8x16_t; 4] = cast(*row);
                cast(vqtbl4q_u8(uint8x16x4_t(a, b, c, d), cast(bytes)))
            }
        }
    }
}
