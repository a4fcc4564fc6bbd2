//! Registers as 16-byte lanes, in each of which a square of items is transposed.

#[cfg(target_arch = "aarch64")]
use std::arch::aarch64::*;
#[cfg(target_arch = "x86_64")]
use std::arch::x86_64::*;

use bytemuck::{Pod, Zeroable, cast};
use wide::{u32x4, u64x2};

use super::{Portable, Simd};

/// The bytes of a lane.
pub(crate) const LANE: usize = 16;

/// The bytes at which some lines start, so that one bounds check serves them all.
pub(crate) struct Starts<'a> {
    each: &'a [u16],
    greatest: usize,
}

impl<'a> Starts<'a> {
    #[inline(always)]
    pub fn new(each: &'a [u16]) -> Self {
        Self { each, greatest: each.iter().fold(0, |greatest, &start| start.max(greatest)).into() }
    }
}

/// Operations within lanes. `N` registers hold a square of `N` by `N` items in each lane, an item being 16 / `N` bytes.
pub(crate) trait LaneSimd: Simd {
    /// One register.
    type Lanes: Pod;
    /// The lanes of a register, 1 or 2.
    const LANES: usize = size_of::<Self::Lanes>() / LANE;

    /// A register of its first and last lanes, which are the same if it has one.
    fn join_lanes(self, lanes: [u64x2; 2]) -> Self::Lanes;
    /// A register's first and last lanes.
    fn split_lanes(self, a: Self::Lanes) -> [u64x2; 2];
    /// `a[0], b[0], a[1], b[1], …` within each lane of `N` items.
    fn zip_items<const N: usize>(self, a: Self::Lanes, b: Self::Lanes) -> [Self::Lanes; 2];

    /// Item `j` of register `i` becomes item `i` of register `j`, in each lane.
    #[inline(always)]
    fn transpose_items<const N: usize>(self, mut square: [Self::Lanes; N]) -> [Self::Lanes; N] {
        for _ in 0..N.ilog2() {
            let before = square;
            for i in 0..N / 2 {
                [square[2 * i], square[2 * i + 1]] = self.zip_items::<N>(before[i], before[i + N / 2]);
            }
        }
        square
    }

    /// Loads a lane from every `stride` bytes: into the registers' first lanes, then into their last, or in the
    /// opposite order if `reversed`.
    #[inline(always)]
    fn load_rows<const N: usize>(self, from: &[u8], stride: u8, reversed: bool) -> [Self::Lanes; N] {
        let last = (N * Self::LANES - 1) * usize::from(stride);
        let from = from[..last + LANE].as_ptr();
        let (first, step) = if reversed { (last as isize, -isize::from(stride)) } else { (0, isize::from(stride)) };
        // SAFETY: for each row below N · LANES the offset lies in `0..=last`, and `from` holds a lane past that.
        let load = |row: usize| unsafe { from.offset(first + row as isize * step).cast::<u64x2>().read_unaligned() };
        let mut square = [Self::Lanes::zeroed(); N];
        for (i, register) in square.iter_mut().enumerate() {
            *register = self.join_lanes([load(i), load(i + N * (Self::LANES - 1))]);
        }
        square
    }

    /// Loads a lane from each of the first N · LANES `starts`: into the registers' first lanes, then into their last.
    #[inline(always)]
    fn load_lines<const N: usize>(self, from: &[u8], starts: &Starts) -> [Self::Lanes; N] {
        let from = from[..starts.greatest + LANE].as_ptr();
        // SAFETY: `from` holds a lane past the greatest start.
        let load = |line: usize| unsafe { from.add(starts.each[line].into()).cast::<u64x2>().read_unaligned() };
        let mut square = [Self::Lanes::zeroed(); N];
        for (i, register) in square.iter_mut().enumerate() {
            *register = self.join_lanes([load(i), load(i + N * (Self::LANES - 1))]);
        }
        square
    }

    /// The inverse of [`load_rows`](Self::load_rows). Where lanes overlap, the one at the higher address prevails.
    #[inline(always)]
    fn store_rows<const N: usize>(self, to: &mut [u8], stride: u8, reversed: bool, square: [Self::Lanes; N]) {
        let stride = usize::from(stride);
        let to = to[..(N * Self::LANES - 1) * stride + LANE].as_mut_ptr();
        // SAFETY: `to` holds a lane for each row below N · LANES.
        let store = |row: usize, lane: u64x2| unsafe { to.add(row * stride).cast::<u64x2>().write_unaligned(lane) };
        if reversed {
            for lane in 0..Self::LANES {
                for (i, &register) in square.iter().rev().enumerate() {
                    store(lane * N + i, self.split_lanes(register)[1 - lane]);
                }
            }
        } else {
            for lane in 0..Self::LANES {
                for (i, &register) in square.iter().enumerate() {
                    store(lane * N + i, self.split_lanes(register)[lane]);
                }
            }
        }
    }
}

impl LaneSimd for Portable {
    type Lanes = u64x2;

    #[inline(always)]
    fn join_lanes(self, lanes: [u64x2; 2]) -> u64x2 {
        lanes[0]
    }

    #[inline(always)]
    fn split_lanes(self, a: u64x2) -> [u64x2; 2] {
        [a; 2]
    }

    #[inline(always)]
    fn zip_items<const N: usize>(self, a: u64x2, b: u64x2) -> [u64x2; 2] {
        let zip_words = |a: u32x4, b: u32x4| [cast(a.unpack_lo(b)), cast(a.unpack_hi(b))];
        let (a_words, b_words, low): (u32x4, u32x4, _) = (cast(a), cast(b), u32x4::splat(0xffff));
        match N {
            16 => self.zip_bytes(a, b),
            8 => zip_words((a_words & low) | (b_words << 16u32), (a_words >> 16u32) | (b_words & !low)),
            4 => zip_words(a_words, b_words),
            _ => [a.unpack_lo(b), a.unpack_hi(b)],
        }
    }
}

/// Rows come in a lane at a time, which sets the pace, so AVX-512 keeps to two lanes and gains only registers.
#[cfg(target_arch = "x86_64")]
macro_rules! two_lanes {
    ($($token:ty),*) => {$(
        impl LaneSimd for $token {
            type Lanes = __m256i;

            super::intrinsic_methods! {
                fn join_lanes(lanes: [u64x2; 2]) -> __m256i { _mm256_set_m128i(cast(lanes[1]), cast(lanes[0])) }
                fn split_lanes(a: __m256i) -> [u64x2; 2] {
                    [cast(_mm256_castsi256_si128(a)), cast(_mm256_extracti128_si256::<1>(a))]
                }
            }

            #[inline(always)]
            fn zip_items<const N: usize>(self, a: __m256i, b: __m256i) -> [__m256i; 2] {
                // SAFETY: `self` proves AVX2.
                unsafe {
                    match N {
                        16 => [_mm256_unpacklo_epi8(a, b), _mm256_unpackhi_epi8(a, b)],
                        8 => [_mm256_unpacklo_epi16(a, b), _mm256_unpackhi_epi16(a, b)],
                        4 => [_mm256_unpacklo_epi32(a, b), _mm256_unpackhi_epi32(a, b)],
                        _ => [_mm256_unpacklo_epi64(a, b), _mm256_unpackhi_epi64(a, b)],
                    }
                }
            }
        }
    )*};
}
#[cfg(target_arch = "x86_64")]
two_lanes!(super::Avx2, super::Avx512);

#[cfg(target_arch = "aarch64")]
impl LaneSimd for super::Neon {
    type Lanes = uint8x16_t;

    #[inline(always)]
    fn join_lanes(self, lanes: [u64x2; 2]) -> uint8x16_t {
        cast(lanes[0])
    }

    #[inline(always)]
    fn split_lanes(self, a: uint8x16_t) -> [u64x2; 2] {
        [cast(a); 2]
    }

    #[inline(always)]
    fn zip_items<const N: usize>(self, a: uint8x16_t, b: uint8x16_t) -> [uint8x16_t; 2] {
        // SAFETY: `self` proves NEON.
        unsafe {
            match N {
                16 => self.zip_bytes(a, b),
                8 => [cast(vzip1q_u16(cast(a), cast(b))), cast(vzip2q_u16(cast(a), cast(b)))],
                4 => [cast(vzip1q_u32(cast(a), cast(b))), cast(vzip2q_u32(cast(a), cast(b)))],
                _ => [cast(vzip1q_u64(cast(a), cast(b))), cast(vzip2q_u64(cast(a), cast(b)))],
            }
        }
    }
}
