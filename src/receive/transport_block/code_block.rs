//! The task of one code block: rate recovery, HARQ combining and decoding.

use super::review::{Findings, review};
use super::{Code, CodeBlockDecoder, Decoding, Scratch, Sums, Transmission};
use crate::receive::harq::CodeBlockStorage;

/// One code block of a [`TransportBlock`](super::TransportBlock), as a task for any thread.
///
/// It borrows the reception's LLRs and its own part of the [`HarqBuffer`](crate::HarqBuffer). A task that is dropped
/// leaves that part as it was, and the code block counts as failed unless an earlier transmission decoded it.
#[derive(Debug)]
pub struct CodeBlock<'a, D: Decoding> {
    pub(super) transmission: Transmission<'a, D::Code>,
    pub(super) index: usize,
    pub(super) held: CodeBlockStorage<'a>,
}

impl<D: CodeBlockDecoder> CodeBlock<'_, D> {
    /// r, its place in the transport block.
    pub fn index(&self) -> usize {
        self.index
    }

    /// Whether its CRC has already passed. The task then has nothing to do.
    pub fn has_passed(&self) -> bool {
        self.held.state.decoded
    }

    /// Combines its LLRs with the HARQ buffer's and decodes them. Returns whether its CRC has passed, now or earlier.
    ///
    /// A code block whose group (CBG) was not sent is left as it is.
    pub fn decode(mut self, decoder: &mut D) -> bool {
        self.run(decoder.scratch(), true);
        self.has_passed()
    }

    /// Only combines its LLRs with the HARQ buffer's, which is far quicker. That keeps them for the retransmission
    /// when the transport block is already lost or out of time.
    pub fn combine(mut self, decoder: &mut D) {
        self.run(decoder.scratch(), false);
    }
}

impl<D: Decoding> CodeBlock<'_, D> {
    pub(super) fn run(&mut self, scratch: &mut Scratch<<D::Code as Code>::Kernels>, should_decode: bool) {
        let (Transmission { coding, llrs, max_iterations, is_detected, .. }, r) = (self.transmission, self.index);
        let CodeBlockStorage { state, llrs: held, bytes } = &mut self.held;
        let Some(received) = coding.received(r).filter(|_| !state.decoded) else { return };
        let (llrs, count, kernels) = (&llrs[received.start..], received.len(), &mut scratch.kernels);
        let mut sums = Sums { llrs: held, filled: state.filled };
        if !state.is_combined {
            state.history.push(coding.combine(kernels, r, llrs, count, &mut sums));
            (state.filled, state.is_combined) = (sums.filled, true);
        }
        let mut passes = |kernels: &mut _, sums: &Sums| {
            if should_decode {
                let (passed, iterations) = coding.decode(kernels, r, sums, max_iterations, bytes);
                (state.decoded, state.iterations) = (passed, state.iterations.max(iterations));
            }
            state.decoded
        };
        // What was not detected may be noise, which must not displace a real transmission.
        if passes(kernels, &sums) || !state.history.has_earlier() || !is_detected {
            return;
        }
        let mut fresh = Sums { llrs: &mut scratch.llrs, filled: 0 };
        coding.combine(kernels, r, llrs, count, &mut fresh);
        let Findings { has_dropped, is_worth_trying_alone } =
            review(scratch.isa, coding.payload(r).len(), &mut fresh, &mut sums, &mut state.history);
        if !(has_dropped && passes(kernels, &sums)) && is_worth_trying_alone {
            passes(kernels, &fresh);
        }
    }
}
