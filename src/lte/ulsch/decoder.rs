//! The receiver's chain for one code block: rate recovery, turbo decoding and the CRC.

use std::ops::Range;

use super::Coding;
use crate::bits::llr::Llr;
use crate::coding::crc::{Crc, Polynomial};
use crate::coding::turbo::{self, BlockSize};
use crate::receive::harq::{Extent, Shape};
use crate::receive::transport_block::{Code, CodeBlockDecoder, Decoding, Scratch, Sums};
use crate::simd::Isa;

/// The room for a decoded code block, with the bytes that the turbo decoder may overwrite after it.
fn bytes_len(size: BlockSize) -> usize {
    size.bits() / 8 + 8
}

/// The working memory with which one thread decodes LTE's [`CodeBlock`](crate::CodeBlock)s, of any size and from any
/// receiver. Nothing carries over from one to the next.
#[derive(Clone, Debug)]
#[doc(alias = "turbo")]
pub struct Decoder(Scratch<Kernels>);

impl Decoder {
    /// The default limit on turbo iterations, which the benchmarks and simulations use too.
    pub const DEFAULT_ITERATIONS: u8 = 8;

    /// Allocates every buffer, for this CPU's fastest path.
    pub fn new() -> Self {
        Self::with_isa(Isa::best())
    }

    /// The same on a chosen instruction set.
    pub fn with_isa(isa: Isa) -> Self {
        let (kernels, size) =
            (Kernels { isa, turbo: turbo::Decoder::new(isa) }, BlockSize::at_least(BlockSize::MAX_BITS));
        Self(Scratch::new(isa, kernels, size.llr_len(), bytes_len(size)))
    }
}

impl Default for Decoder {
    fn default() -> Self {
        Self::new()
    }
}

impl CodeBlockDecoder for Decoder {}

impl Decoding for Decoder {
    type Code = Coding;

    fn scratch(&mut self) -> &mut Scratch<Kernels> {
        &mut self.0
    }
}

/// The turbo decoder.
#[derive(Clone, Debug)]
pub struct Kernels {
    isa: Isa,
    turbo: turbo::Decoder,
}

impl Code for Coding {
    type Kernels = Kernels;

    /// Every code block gets as much storage as the last, which has the larger size K_+.
    fn shape(&self) -> Shape {
        let (tbs, code_blocks) = (self.segmentation().tbs(), self.segmentation().code_blocks());
        let size = self.segmentation().size(code_blocks - 1);
        Shape { tbs, code_blocks, llr_len: size.llr_len(), bytes_len: bytes_len(size) }
    }

    fn received(&self, r: usize) -> Option<Range<usize>> {
        Some(self.bits_before(r)..self.bits_before(r + 1))
    }

    fn payload(&self, r: usize) -> Range<usize> {
        let fillers = self.segmentation().fillers(r);
        fillers..fillers + self.segmentation().payload_bits(r)
    }

    fn combine(&self, kernels: &mut Kernels, r: usize, llrs: &[Llr], count: usize, sums: &mut Sums) -> Extent {
        let buffer = self.buffer(r);
        sums.extend(buffer.size().llr_len());
        buffer.combine(kernels.isa, &llrs[..count], sums.llrs);
        Extent::new(buffer.places(count))
    }

    fn decode(&self, kernels: &mut Kernels, r: usize, sums: &Sums, limit: u8, bytes: &mut [u8]) -> (bool, u8) {
        let polynomial = if self.segmentation().code_blocks() == 1 { Polynomial::Crc24A } else { Polynomial::Crc24B };
        let outcome = kernels.turbo.decode(self.buffer(r), sums.llrs, Crc::new(kernels.isa, polynomial), limit, bytes);
        (outcome.passed, outcome.iterations)
    }
}
