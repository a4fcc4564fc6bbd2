//! Add, compare and select over the 64 states. A state holds the last six inputs, with the latest in the LSB.

use bytemuck::cast;
use wide::i16x8;

use super::{GENERATORS, MEMORY, OUTPUTS};
use crate::coding::combine::NARROW_MAX;
use crate::simd::{Isa, LaneSimd, Path, Portable, WordSimd};

pub(super) const STATES: usize = 1 << MEMORY;
/// States `j` and `j + BUTTERFLIES` lead to `2j` and `2j + 1`.
const BUTTERFLIES: usize = STATES / 2;
/// The LLRs of a step: three, and a zero that fills the vector.
pub(super) const STEP: usize = 4;
/// The steps between two normalisations of the metrics.
const STRIDE: usize = 16;
/// The initial metric of a state in which no surviving path may start.
pub(super) const BARRED: i16 = -(2 * MEMORY as i16 + 1) * 3 * NARROW_MAX;

/// The three outputs, a bit each, for the last seven inputs with the latest in the LSB.
pub(super) const fn outputs(inputs: usize) -> u8 {
    OUTPUTS[(inputs as u8).reverse_bits() as usize >> 1]
}

/// Each output, as ±1, on the branch from `j` to `2j`. Every generator has both end taps, so the butterfly's other
/// branches have the same outputs or their opposites.
const SIGNS: [[i16; BUTTERFLIES]; GENERATORS.len()] = {
    let mut signs = [[0; BUTTERFLIES]; GENERATORS.len()];
    let mut at = 0;
    while at < GENERATORS.len() * BUTTERFLIES {
        let (stream, j) = (at / BUTTERFLIES, at % BUTTERFLIES);
        signs[stream][j] = 1 - 2 * (outputs(2 * j) >> stream & 1) as i16;
        at += 1;
    }
    signs
};

/// The state before `state` on its surviving path, by the `decisions` of that step.
#[inline(always)]
pub(super) fn predecessor(state: usize, decisions: u64) -> usize {
    state / 2 + BUTTERFLIES * (decisions >> (state / 2 + BUTTERFLIES * (state % 2)) & 1) as usize
}

/// Runs `steps` from the metrics `first`, notes each step's `decisions`, and returns the last metrics.
pub(super) fn run(isa: Isa, first: [i16; STATES], steps: &[[i16; STEP]], decisions: &mut [u64]) -> [i32; STATES] {
    match isa.path() {
        #[cfg(target_arch = "x86_64")]
        Path::Avx2(simd) => run_on::<_, 2>(simd, first, steps, decisions),
        #[cfg(target_arch = "x86_64")]
        Path::Avx512(simd) => run_on::<_, 1>(simd, first, steps, decisions),
        #[cfg(target_arch = "aarch64")]
        Path::Neon(_) => run_on::<_, 4>(Portable, first, steps, decisions),
        Path::Portable(simd) => run_on::<_, 4>(simd, first, steps, decisions),
    }
}

/// `N` registers hold half of the states.
fn run_on<S: MetricSimd, const N: usize>(
    simd: S,
    first: [i16; STATES],
    steps: &[[i16; STEP]],
    decisions: &mut [u64],
) -> [i32; STATES] {
    simd.enter(
        #[inline(always)]
        || {
            let (mut metrics, mut offset): ([[S::Words; N]; 2], i32) = (cast(first), 0);
            for (steps, decisions) in steps.chunks(STRIDE).zip(decisions.chunks_mut(STRIDE)) {
                for (step, decisions) in steps.iter().zip(decisions) {
                    (metrics, *decisions) = advance(simd, metrics, step);
                }
                let base = cast::<_, [i16; STATES]>(metrics)[0];
                for metric in metrics.as_flattened_mut() {
                    *metric = simd.sub(*metric, simd.splat(base));
                }
                offset += i32::from(base);
            }
            cast::<_, [i16; STATES]>(metrics).map(|metric| offset + i32::from(metric))
        },
    )
}

#[inline(always)]
fn advance<S: MetricSimd, const N: usize>(
    simd: S,
    [low, high]: [[S::Words; N]; 2],
    step: &[i16; STEP],
) -> ([[S::Words; N]; 2], u64) {
    let signs: [[S::Words; N]; 3] = cast(SIGNS);
    let (mut next, mut decisions) = ([low, high], 0);
    for i in 0..N {
        let mut branch = simd.times(signs[0][i], simd.splat(step[0]));
        branch = simd.add(branch, simd.times(signs[1][i], simd.splat(step[1])));
        branch = simd.add(branch, simd.times(signs[2][i], simd.splat(step[2])));
        let (even, from_high_even) = simd.select(simd.add(low[i], branch), simd.sub(high[i], branch));
        let (odd, from_high_odd) = simd.select(simd.sub(low[i], branch), simd.add(high[i], branch));
        decisions |= (u64::from(from_high_even) | u64::from(from_high_odd) << BUTTERFLIES) << (i * BUTTERFLIES / N);
        let next = next.as_flattened_mut();
        [next[2 * i], next[2 * i + 1]] = simd.zip_metrics(even, odd);
    }
    (next, decisions)
}

/// What this trellis needs beyond [`WordSimd`].
trait MetricSimd: WordSimd {
    fn times(self, a: Self::Words, b: Self::Words) -> Self::Words;
    /// The greater of each pair, and a bit for each that says whether `b` exceeds `a`.
    fn select(self, a: Self::Words, b: Self::Words) -> (Self::Words, u32);
    /// `a[0], b[0], a[1], b[1], …` across the whole of two registers.
    fn zip_metrics(self, a: Self::Words, b: Self::Words) -> [Self::Words; 2];
}

impl MetricSimd for Portable {
    #[inline(always)]
    fn times(self, a: i16x8, b: i16x8) -> i16x8 {
        a * b
    }

    #[inline(always)]
    fn select(self, a: i16x8, b: i16x8) -> (i16x8, u32) {
        (a.max(b), (a - b).to_bitmask())
    }

    #[inline(always)]
    fn zip_metrics(self, a: i16x8, b: i16x8) -> [i16x8; 2] {
        cast(self.zip_items::<8>(cast(a), cast(b)))
    }
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;

    use bytemuck::cast;

    use super::MetricSimd;
    use crate::simd::{Avx2, Avx512, intrinsic_methods};

    impl MetricSimd for Avx2 {
        intrinsic_methods! {
            fn times(a: __m256i, b: __m256i) -> __m256i { _mm256_mullo_epi16(a, b) }
            fn select(a: __m256i, b: __m256i) -> (__m256i, u32) {
                let exceeds = _mm256_movemask_epi8(_mm256_cmpgt_epi16(b, a));
                (_mm256_max_epi16(a, b), _pext_u32(exceeds as u32, 0x5555_5555))
            }
            fn zip_metrics(a: __m256i, b: __m256i) -> [__m256i; 2] {
                let (low, high) = (_mm256_unpacklo_epi16(a, b), _mm256_unpackhi_epi16(a, b));
                [_mm256_permute2x128_si256::<0x20>(low, high), _mm256_permute2x128_si256::<0x31>(low, high)]
            }
        }
    }

    /// Indices that zip the low halves, and the high halves, of two registers.
    const ZIP: [[u16; 32]; 2] = {
        let mut indices = [[0; 32]; 2];
        let mut i = 0;
        while i < 64 {
            indices[i / 32][i % 32] = (i / 2 + i % 2 * 32) as u16;
            i += 1;
        }
        indices
    };

    impl MetricSimd for Avx512 {
        intrinsic_methods! {
            fn times(a: __m512i, b: __m512i) -> __m512i { _mm512_mullo_epi16(a, b) }
            fn select(a: __m512i, b: __m512i) -> (__m512i, u32) {
                (_mm512_max_epi16(a, b), _mm512_cmpgt_epi16_mask(b, a))
            }
            fn zip_metrics(a: __m512i, b: __m512i) -> [__m512i; 2] {
                [_mm512_permutex2var_epi16(a, cast(ZIP[0]), b), _mm512_permutex2var_epi16(a, cast(ZIP[1]), b)]
            }
        }
    }
}
