//! Hard decisions on the posterior LLRs, and early termination when they stop converging.

use super::beliefs::{Beliefs, REGISTER};
use super::{BeliefSimd, MAX_MESSAGE_BITS};
use crate::bits::{SLACK, import_with};
use crate::simd::Aligned;

/// A bit is unreliable if its posterior LLR is below this magnitude, which is 4 nats.
const RELIABLE_FROM: u8 = 16;

/// How reliable the hard decisions on a message are.
#[derive(Clone, Copy, Debug)]
pub struct Certainty {
    /// No belief is zero.
    pub decided: bool,
    /// The number of unreliable bits.
    pub unreliable: usize,
}

/// Makes hard decisions.
#[derive(Clone, Debug)]
pub struct Decider {
    /// The posterior LLRs of the message bits, in order.
    line: Aligned<u8>,
    /// Their signs, packed.
    signs: Aligned<u8>,
}

impl Decider {
    pub fn new() -> Self {
        Self { line: Aligned::zeroed(MAX_MESSAGE_BITS + SLACK), signs: Aligned::zeroed(MAX_MESSAGE_BITS / 8 + SLACK) }
    }

    /// Writes the most likely first `bits` bits to `message`, with zeros in front to fill its bytes.
    #[inline(always)]
    pub fn decide<S: BeliefSimd>(
        &mut self,
        simd: S,
        beliefs: Beliefs<S>,
        bits: usize,
        message: &mut [u8],
    ) -> Certainty {
        let (line, end, sure_zero) = (&mut *self.line, bits.next_multiple_of(8), i8::MAX as u8);
        line[..8].fill(sure_zero);
        beliefs.unwind(bits, &mut line[end - bits..]);
        line[end..][..REGISTER].fill(sure_zero);

        let (one, threshold) = (simd.splat_byte(1), simd.splat_byte(RELIABLE_FROM));
        let (mut least, mut unreliable) = (one, 0);
        let words = &line.as_chunks::<REGISTER>().0[..end.div_ceil(REGISTER)];
        for (word, packed) in words.iter().zip(self.signs.as_chunks_mut().0) {
            let (mut signs, mut weak_bits) = (0, 0);
            for at in (0..REGISTER).step_by(S::BYTES) {
                let beliefs = simd.load(&word[at..]);
                least = simd.lesser(least, beliefs);
                signs |= simd.sign_bits(beliefs) << at;
                weak_bits |=
                    simd.sign_bits(simd.sub_signed(simd.lesser(simd.magnitude(beliefs), threshold), threshold)) << at;
            }
            *packed = signs.to_le_bytes();
            unreliable += weak_bits.count_ones() as usize;
        }
        import_with(simd, &self.signs[..end / 8], message);
        Certainty { decided: simd.sign_bits(simd.sub_signed(least, one)) == 0, unreliable }
    }
}

/// Detects a code block that has stopped converging.
#[derive(Clone, Copy, Debug)]
pub struct Progress {
    fewest_unreliable: usize,
    idle_iterations: usize,
    patience: usize,
}

impl Progress {
    /// A short message gets more patience: its count of unreliable bits is noisy, and its iterations are cheap.
    pub fn new(message_bits: usize) -> Self {
        Self { fewest_unreliable: usize::MAX, idle_iterations: 0, patience: 5 + 4096 / message_bits }
    }

    /// Records an iteration, and tells whether to give up. An iteration makes progress if it leaves over 1/64 fewer
    /// unreliable bits than the last one that made progress.
    pub fn has_stalled(&mut self, certainty: Certainty) -> bool {
        if certainty.unreliable < self.fewest_unreliable - self.fewest_unreliable / 64 {
            (self.fewest_unreliable, self.idle_iterations) = (certainty.unreliable, 0);
        } else {
            self.idle_iterations += 1;
        }
        self.idle_iterations == self.patience
    }
}
