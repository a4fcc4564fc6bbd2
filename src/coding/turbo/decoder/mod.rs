//! The turbo decoder: max-log-MAP with damped extrinsic values, on 8 to 32 windows of a block side by side.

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

/// A path is taken to show its state over the steps that bring this many soft bits beyond one a step. By simulation,
/// twice as many gain less than 0.1 dB.
const MEMORY_PER_SPARE_BIT: usize = 14;

/// What that comes to at a rate of 0.93, the highest that a grant needs to have.
const MAX_MEMORY: usize = 186;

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
    /// For the decoder whose turn it is, in the block's own order.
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

    /// Decodes what [`CircularBuffer::combine`] has gathered in `soft`, which is with slack, until `crc` passes. That
    /// is tried after each half of an iteration.
    ///
    /// `bytes` gets the K bits, fillers and CRC included, with the first on top. Up to 8 bytes more are overwritten.
    pub fn decode(
        &mut self,
        buffer: CircularBuffer,
        soft: &[Llr],
        crc: Crc,
        max_iterations: u8,
        bytes: &mut [u8],
    ) -> Outcome {
        let size = buffer.size();
        // Fewer soft bits than unknown bits cannot decide them all.
        let Some(redundancy) = (buffer.heard(self.isa, soft) + buffer.fillers()).checked_sub(size.bits()) else {
            return Outcome::default();
        };
        dispatch!(self.isa, |simd| self.received.load(simd, buffer, soft));
        let memory = memory(size, redundancy);
        dispatch!(self.isa, |simd| self.iterate(simd, size, memory, crc, max_iterations, bytes))
    }

    /// The soft bit d_k of stream 0, 1 or 2, for `k` < K + 4, of the last block on which an iteration was begun.
    #[cfg(feature = "internals")]
    pub fn soft_bit(&self, size: BlockSize, stream: usize, k: usize) -> Llr {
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
        memory: usize,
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
            let run_up = if half < 2 { memory / 2 } else { memory - memory % windows.steps };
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

/// The steps that a path takes to show its state, given the soft bits beyond K: the fewer parity bits, the more.
fn memory(size: BlockSize, redundancy: usize) -> usize {
    (MEMORY_PER_SPARE_BIT * size.bits() / redundancy.max(1)).min(MAX_MEMORY).min(size.bits())
}
