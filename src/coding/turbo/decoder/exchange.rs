//! The step after each constituent decoder: the extrinsic LLRs become the other decoder's priors, and hard decisions
//! are made.

use super::row::{ByteRow, Row, RowSimd};
use super::trellis::MAX_PRIOR;
use super::windows::{MAX_STEPS, Windows};

/// The steps whose decisions share a word.
const WORD_STEPS: usize = 16;

/// The words that are joined and written at once, from any bit of a byte.
const JOINED: usize = 3;

/// Leaves room in a prior for the channel's LLR.
const MAX_EXTRINSIC: i16 = MAX_PRIOR - 128;

/// The hard decisions of one code block.
pub(super) struct Decisions {
    windows: Windows,
    /// Each window's bits, MSB first, and zeros after the last.
    words: [Row; MAX_STEPS / WORD_STEPS],
    /// The least magnitude among each window's posteriors.
    weakest: Row,
}

impl Decisions {
    #[inline(always)]
    pub fn new(windows: Windows) -> Self {
        Self { windows, words: bytemuck::Zeroable::zeroed(), weakest: bytemuck::Zeroable::zeroed() }
    }

    /// Decides on `posteriors`, and replaces the `priors` that led to them by those for the other decoder.
    #[inline(always)]
    pub fn exchange<S: RowSimd>(&mut self, simd: S, systematic: &[ByteRow], posteriors: &[Row], priors: &mut [Row]) {
        let steps = self.windows.steps;
        let (systematic, posteriors, priors) = (&systematic[..steps], &posteriors[..steps], &mut priors[..steps]);
        for group in 0..self.windows.groups::<S>() {
            let mut weakest = simd.splat(i16::MAX);
            for (first, word) in (0..steps).step_by(WORD_STEPS).zip(&mut self.words) {
                let (end, mut bits) = (steps.min(first + WORD_STEPS), simd.splat(0));
                for step in first..end {
                    let posterior = simd.get(&posteriors[step], group);
                    bits = simd.sub(simd.add(bits, bits), simd.shr(posterior, 15));
                    weakest = simd.min(weakest, simd.max(posterior, simd.sub(simd.splat(0), posterior)));
                    let extrinsic = damp(simd, simd.sub(posterior, simd.get(&priors[step], group)));
                    simd.set(&mut priors[step], group, simd.add(simd.widen(&systematic[step], group), extrinsic));
                }
                simd.set(word, group, simd.shl(bits, (first + WORD_STEPS - end) as i16));
            }
            simd.set(&mut self.weakest, group, weakest);
        }
    }

    /// Whether no posterior is 0.
    #[inline(always)]
    pub fn are_complete(&self) -> bool {
        !self.weakest.0[..self.windows.count].contains(&0)
    }

    /// Writes the code block, MSB first, and up to 8 bytes more.
    #[inline(always)]
    pub fn write(&self, bytes: &mut [u8]) {
        let (mut done, mut unfinished) = (0, 0);
        for window in 0..self.windows.count {
            let mut left = self.windows.steps;
            for words in self.words.as_chunks::<JOINED>().0 {
                let joined = words.iter().fold(0, |bits, row| (bits | u64::from(row.0[window] as u16)) << WORD_STEPS);
                let (word, len) = (unfinished | joined >> (done % 8), left.min(JOINED * WORD_STEPS));
                bytes[done / 8..done / 8 + 8].copy_from_slice(&word.to_be_bytes());
                unfinished = word << ((done % 8 + len) / 8 * 8);
                (done, left) = (done + len, left - len);
                if left == 0 {
                    break;
                }
            }
        }
    }
}

/// Scales an extrinsic LLR by 3/4, because max-log-MAP overestimates it. Both signs are rounded alike.
#[inline(always)]
fn damp<S: RowSimd>(simd: S, extrinsic: S::Words) -> S::Words {
    let rounding = simd.sub(simd.splat(1), simd.shr(extrinsic, 15));
    let damped = simd.sub(extrinsic, simd.shr(simd.add(extrinsic, rounding), 2));
    simd.max(simd.min(damped, simd.splat(MAX_EXTRINSIC)), simd.splat(-MAX_EXTRINSIC))
}
