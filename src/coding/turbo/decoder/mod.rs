//! The turbo decoder: max-log-MAP with damped extrinsic values, on 8 to 32 windows of a code block side by side.

mod exchange;
mod received;
mod row;
mod trellis;
mod windows;

use exchange::Decisions;
use received::Received;
use row::{Row, RowSimd};
use trellis::{Edges, HISTORY_ROWS, Trellis};
use windows::{MAX_STEPS, Permutation, Windows};

use super::{BlockSize, CircularBuffer};
use crate::bits::llr::Llr;
use crate::coding::crc::Crc;
use crate::simd::{Aligned, Isa, dispatch};

/// The training length at a window's edge is the number of trellis steps that hold this many redundant LLRs (beyond one
/// per step). In simulation, twice as many gain less than 0.1 dB.
const TRAINING_REDUNDANCY: usize = 14;

/// The training length at a code rate of 0.93, the highest that a grant needs.
const MAX_TRAINING_STEPS: usize = 186;

/// The outcome of decoding a code block.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Outcome {
    /// Every bit was decided, and the CRC passed.
    pub passed: bool,
    /// The iterations that were begun.
    pub iterations: u8,
}

/// Decodes code blocks of any size.
#[derive(Clone, Debug)]
pub struct Decoder {
    isa: Isa,
    permutations: &'static [Permutation],
    received: Received,
    /// For the decoder whose turn it is, in the code block's own order.
    priors: Aligned<Row>,
    posteriors: Aligned<Row>,
    /// Priors on their way to the second decoder, and then its posteriors on their way back.
    shuffled: Aligned<Row>,
    history: Aligned<Row>,
}

impl Decoder {
    /// The first decoder of a process builds the interleaver tables, about 900 kB, which all of them share.
    pub fn new(isa: Isa) -> Self {
        Self {
            isa,
            permutations: Permutation::shared(),
            received: Received::new(),
            priors: Aligned::zeroed(MAX_STEPS),
            posteriors: Aligned::zeroed(MAX_STEPS),
            shuffled: Aligned::zeroed(MAX_STEPS),
            history: Aligned::zeroed(HISTORY_ROWS),
        }
    }

    /// Decodes what [`CircularBuffer::combine`] has gathered in `llrs`, which has slack, until `crc` passes. The CRC is
    /// checked after each half-iteration.
    ///
    /// `bytes` gets the K bits, fillers and CRC included, MSB first. Up to 8 bytes more are overwritten.
    pub fn decode(
        &mut self,
        buffer: CircularBuffer,
        llrs: &[Llr],
        crc: Crc,
        max_iterations: u8,
        bytes: &mut [u8],
    ) -> Outcome {
        let size = buffer.size();
        // Fewer LLRs than unknown bits cannot decide them all.
        let Some(redundancy) = (buffer.received_count(self.isa, llrs) + buffer.fillers()).checked_sub(size.bits())
        else {
            return Outcome::default();
        };
        dispatch!(self.isa, |simd| self.received.load(simd, buffer, llrs));
        let training_steps = training_steps(size, redundancy);
        dispatch!(self.isa, |simd| self.iterate(simd, size, training_steps, crc, max_iterations, bytes))
    }

    /// The LLR d_k of stream 0, 1 or 2, for `k` < K + 4, of the last code block on which an iteration was begun.
    #[cfg(feature = "internals")]
    pub fn llr(&self, size: BlockSize, stream: usize, k: usize) -> Llr {
        let (Received { systematic, parity, tails, .. }, steps) = (&self.received, Windows::new(size).steps);
        match (k.checked_sub(size.bits()), stream) {
            (Some(tail), _) => tails.as_flattened().as_flattened()[3 * tail + stream],
            (None, 0) => systematic[k % steps][k / steps] as Llr,
            (None, _) => parity[k % steps].0[k / steps].to_be_bytes()[stream - 1] as Llr,
        }
    }

    #[inline(always)]
    fn iterate<S: RowSimd>(
        &mut self,
        simd: S,
        size: BlockSize,
        training_steps: usize,
        crc: Crc,
        max_iterations: u8,
        bytes: &mut [u8],
    ) -> Outcome {
        let (windows, permutation) = (Windows::new(size), &self.permutations[size.index()]);
        let (systematic, parity) = (&self.received.systematic[..windows.steps], &self.received.parity[..windows.steps]);
        let (priors, shuffled) = (&mut self.priors[..windows.steps], &mut self.shuffled[..windows.steps]);
        let posteriors = &mut self.posteriors[..windows.steps];
        for (prior, bytes) in priors.iter_mut().zip(systematic) {
            for group in 0..windows.groups::<S>() {
                simd.set(prior, group, simd.widen(bytes, group));
            }
        }
        let mut edges = [Edges::new(windows, &self.received.tails[0]), Edges::new(windows, &self.received.tails[1])];
        let mut decisions = Decisions::new(windows);
        for half in 0..2 * usize::from(max_iterations) {
            let is_second = half % 2 == 1;
            if is_second {
                permutation.interleave.apply(simd, windows, priors, shuffled);
            }
            let (input, parity_shift) = if is_second { (&*shuffled, 8) } else { (&*priors, 0) };
            let trellis = Trellis { windows, priors: input, parity, parity_shift };
            // Later iterations find metrics at the edges that have crossed a window already.
            let run_up = if half < 2 { training_steps / 2 } else { training_steps - training_steps % windows.steps };
            trellis.decode(simd, run_up, &mut edges[half % 2], &mut self.history, posteriors);
            if is_second {
                permutation.deinterleave.apply(simd, windows, posteriors, shuffled);
            }
            decisions.exchange(simd, systematic, if is_second { shuffled } else { posteriors }, priors);
            if decisions.are_complete() {
                decisions.write(bytes);
                if crc.checksum(&bytes[..size.bits() / 8]) == 0 {
                    return Outcome { passed: true, iterations: (half / 2 + 1) as u8 };
                }
            }
        }
        Outcome { passed: false, iterations: max_iterations }
    }
}

/// The training length in steps, given the number of LLRs beyond K. The fewer the parity bits, the longer it is.
fn training_steps(size: BlockSize, redundancy: usize) -> usize {
    (TRAINING_REDUNDANCY * size.bits() / redundancy.max(1)).min(MAX_TRAINING_STEPS).min(size.bits())
}
