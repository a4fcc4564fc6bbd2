//! Successive cancellation (SC) decoding of one path, vectorised along the codeword. Rate-0, rate-1, repetition and
//! single-parity-check subtrees are decided at once.

use super::{MAX_LEN, Word1024};
use crate::simd::{Aligned, Isa, Simd, dispatch};

#[derive(Clone, Debug)]
pub(super) struct Successive {
    /// The LLRs of the nodes below the root, each level after its parent's.
    levels: Aligned<i16>,
}

impl Successive {
    pub(super) fn new() -> Self {
        Self { levels: Aligned::zeroed(MAX_LEN) }
    }

    /// Writes a byte, 0 or 1, for each bit of the `codeword`. The indices outside `message` are frozen.
    pub(super) fn decode(&mut self, isa: Isa, message: &Word1024, channel: &[i16], codeword: &mut [u8]) {
        dispatch!(isa, |simd| node(simd, message, 0, channel, &mut self.levels, &mut codeword[..channel.len()]));
    }
}

/// Decides the `bits` of the subtree whose first index in u is `start`.
fn node<S: Simd>(simd: S, message: &Word1024, start: usize, llrs: &[i16], levels: &mut [i16], bits: &mut [u8]) {
    simd.enter(
        #[inline(always)]
        || {
            let (len, free) = (llrs.len(), message.count_in_subtree(start, llrs.len()));
            if free == 0 {
                bits.fill(0);
            } else if free == len {
                decide(llrs, bits);
            } else if free == 1 && message.contains(start + len - 1) {
                bits.fill((llrs.iter().map(|&value| i32::from(value)).sum::<i32>() < 0).into());
            } else if free == len - 1 && !message.contains(start) {
                decide_even(llrs, bits);
            } else {
                let ((a, b), (left, right)) = (llrs.split_at(len / 2), bits.split_at_mut(len / 2));
                let (child, levels) = levels.split_at_mut(len / 2);
                for ((child, &a), &b) in child.iter_mut().zip(a).zip(b) {
                    *child = a.min(b).max(a.max(b).saturating_neg());
                }
                node(simd, message, start, child, levels, left);
                for (((child, &a), &b), &bit) in child.iter_mut().zip(a).zip(b).zip(&*left) {
                    *child = if bit == 0 { b.saturating_add(a) } else { b.saturating_sub(a) };
                }
                node(simd, message, start + len / 2, child, levels, right);
                for (left, right) in left.iter_mut().zip(right) {
                    *left ^= *right;
                }
            }
        },
    );
}

#[inline(always)]
fn decide(llrs: &[i16], bits: &mut [u8]) {
    for (bit, &value) in bits.iter_mut().zip(llrs) {
        *bit = (value < 0).into();
    }
}

/// The most likely bits of even parity.
#[inline(always)]
fn decide_even(llrs: &[i16], bits: &mut [u8]) {
    decide(llrs, bits);
    if llrs.iter().fold(0, |parity, value| parity ^ value) < 0 {
        bits[(0..llrs.len()).min_by_key(|&at| llrs[at].unsigned_abs()).unwrap_or(0)] ^= 1;
    }
}
