//! Rate recovery: the LLRs of every transmission, summed in the order of the circular buffer without its NULLs.

use std::ops::Range;

use super::{BlockSize, CircularBuffer};
use crate::bits::llr::Llr;
use crate::simd::{Isa, dispatch};

/// The spare items before the sums, so that a run can be read from where its NULLs would be.
pub(super) const LEAD: usize = 64;

impl BlockSize {
    /// The room that the sums of a code block take, in whole cache lines.
    pub fn llr_len(self) -> usize {
        (LEAD + CircularBuffer::new(self, 0, 0).period()).next_multiple_of(64)
    }
}

impl CircularBuffer {
    /// Adds the LLRs e_k of one transmission to `sums`, which is [`BlockSize::llr_len`] long and starts as zeros.
    pub fn combine(self, isa: Isa, mut received: &[Llr], sums: &mut [Llr]) {
        let (sums, mut at) = (&mut sums[LEAD..][..self.period()], self.bits_before_start());
        dispatch!(isa, |_simd| {
            while !received.is_empty() {
                let turn;
                (turn, received) = received.split_at(received.len().min(sums.len() - at));
                for (sum, &llrs) in sums[at..].iter_mut().zip(turn) {
                    *sum = sum.saturating_add(llrs).max(-Llr::MAX);
                }
                at = 0;
            }
        });
    }

    /// The sums that a transmission of `count` LLRs adds to: a run from k_0 on, and one after the wrap.
    pub fn places(self, count: usize) -> [Range<usize>; 2] {
        let (start, period) = (self.bits_before_start(), self.period());
        let end = start + count.min(period);
        [LEAD + start..LEAD + end.min(period), LEAD..LEAD + end.saturating_sub(period)]
    }

    /// How many of the summed LLRs are not erasures.
    pub(super) fn received_count(self, isa: Isa, sums: &[Llr]) -> usize {
        let sums = &sums[LEAD..][..self.period()];
        dispatch!(isa, |_simd| sums.iter().fold(0u16, |count, &sum| count.wrapping_add((sum != 0).into()))).into()
    }
}
