//! What the two standards' shared channels must tell the logic that they share.

use std::fmt::Debug;
use std::ops::Range;

use crate::bits::SLACK;
use crate::bits::llr::Llr;
use crate::receive::harq::{Extent, Shape};
use crate::simd::{Aligned, Isa};

/// The channel coding of one transmission of a transport block. `r` is the number of a code block.
pub trait Code: Copy + Debug + Send + Sync {
    /// The working memory of rate recovery and of the decoder.
    type Kernels: Clone + Debug + Send;

    /// The room that the transport block takes.
    fn shape(&self) -> Shape;

    /// Where a code block lies among the G LLRs, if it was sent.
    fn received(&self, r: usize) -> Option<Range<usize>>;

    /// The bits of a code block's decoded bytes that belong to the transport block or its CRC.
    fn payload(&self, r: usize) -> Range<usize>;

    /// A code block's bit in the CBGTI field, or 0.
    fn group_flag(&self, _r: usize) -> u8 {
        0
    }

    /// Rate recovery: adds the first `count` of `llrs`, which have slack, to `sums`. Returns where they went.
    fn combine(&self, kernels: &mut Self::Kernels, r: usize, llrs: &[Llr], count: usize, sums: &mut Sums) -> Extent;

    /// Decodes `sums` into [`Shape::bytes_len`] `bytes`. Returns whether the CRC passed, and the iterations begun.
    fn decode(&self, kernels: &mut Self::Kernels, r: usize, sums: &Sums, limit: u8, bytes: &mut [u8]) -> (bool, u8);
}

/// One code block's circular buffer.
#[derive(Debug)]
pub struct Sums<'a> {
    /// At least [`Shape::llr_len`] of them, and slack.
    pub llrs: &'a mut [Llr],
    /// How many, from the first on, are valid. The rest hold stale values and count as erasures.
    pub filled: usize,
}

impl Sums<'_> {
    /// Makes at least the first `len` valid.
    pub fn extend(&mut self, len: usize) {
        if len > self.filled {
            self.llrs[self.filled..len].fill(0);
            self.filled = len;
        }
    }
}

/// All the memory that one thread needs to decode a code block.
#[derive(Clone, Debug)]
pub struct Scratch<K> {
    pub(super) isa: Isa,
    pub(super) kernels: K,
    /// The circular buffer of one transmission alone.
    pub(super) llrs: Aligned<Llr>,
    /// The decoded code block, where there is no HARQ buffer.
    pub(super) bytes: Aligned<u8>,
}

impl<K> Scratch<K> {
    /// For code blocks of up to this [`Shape::llr_len`] and [`Shape::bytes_len`].
    pub(crate) fn new(isa: Isa, kernels: K, llr_len: usize, bytes_len: usize) -> Self {
        Self { isa, kernels, llrs: Aligned::zeroed(llr_len + SLACK), bytes: Aligned::zeroed(bytes_len) }
    }
}

/// The inside of a [`CodeBlockDecoder`](super::CodeBlockDecoder), which seals that trait.
pub trait Decoding: Sized {
    /// What it decodes.
    type Code: Code;

    /// Its memory.
    fn scratch(&mut self) -> &mut Scratch<<Self::Code as Code>::Kernels>;

    /// Decodes the G descrambled `llrs`, which have slack, as a `Reception` does.
    #[cfg(feature = "internals")]
    fn decode(
        &mut self,
        coding: &Self::Code,
        llrs: &[Llr],
        max_iterations: u8,
        harq: Option<&mut crate::HarqBuffer>,
        bytes: &mut [u8],
    ) -> Result<crate::BlockOutcome, crate::Error> {
        super::Transmission { field: "data", coding: *coding, llrs, max_iterations, is_detected: true }
            .decode(self, harq, bytes)
    }
}
