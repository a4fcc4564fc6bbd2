//! The receiver's chain for one code block: rate recovery, LDPC and the CRC.

use std::ops::Range;

use super::Coding;
use super::recovery::Recovery;
use super::segmentation::CODE_BLOCK_CRC_BITS;
use crate::bits::llr::Llr;
use crate::coding::crc::{Crc, Polynomial};
use crate::coding::ldpc::{self, BaseGraph, Lifting, MAX_MESSAGE_BITS, Stop};
use crate::receive::harq::{Extent, Shape};
use crate::receive::transport_block::{Code, CodeBlockDecoder, Decoding, Scratch, Sums};
use crate::simd::Isa;

/// The working memory with which one thread decodes NR's [`CodeBlock`](crate::CodeBlock)s, of any size and from any
/// receiver. Nothing carries over from one to the next.
#[derive(Clone, Debug)]
#[doc(alias = "LDPC")]
pub struct Decoder(Scratch<Kernels>);

impl Decoder {
    /// The limit on iterations that is timed and simulated. A code block that stops converging is given up sooner.
    pub const DEFAULT_ITERATIONS: u8 = 25;

    /// Allocates every buffer, for this CPU's fastest path.
    pub fn new() -> Self {
        Self::with_isa(Isa::best())
    }

    /// The same on a chosen instruction set.
    pub fn with_isa(isa: Isa) -> Self {
        let kernels = Kernels { isa, recovery: Recovery::new(isa), ldpc: ldpc::Decoder::new(isa) };
        Self(Scratch::new(isa, kernels, BaseGraph::One.coded_columns() * Lifting::MAX, MAX_MESSAGE_BITS / 8))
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

/// Rate recovery and the LDPC decoder.
#[derive(Clone, Debug)]
pub struct Kernels {
    isa: Isa,
    recovery: Recovery,
    ldpc: ldpc::Decoder,
}

impl Coding {
    fn ldpc_code(&self) -> ldpc::Code {
        let blocks = self.segmentation();
        ldpc::Code { graph: blocks.graph(), lifting: blocks.lifting(), message_bits: blocks.message_bits() }
    }
}

impl Code for Coding {
    type Kernels = Kernels;

    fn shape(&self) -> Shape {
        let (tbs, code_blocks, code) =
            (self.segmentation().block_bits(), self.segmentation().code_blocks(), self.ldpc_code());
        Shape { tbs, code_blocks, llr_len: code.coded_bits(), bytes_len: code.message_bits.div_ceil(8) }
    }

    fn received(&self, r: usize) -> Option<Range<usize>> {
        let j = self.segmentation().place_among_sent(r)?;
        Some(self.bits_before(j)..self.bits_before(j + 1))
    }

    fn payload(&self, _: usize) -> Range<usize> {
        let (bits, is_alone) = (self.segmentation().message_bits(), self.segmentation().code_blocks() == 1);
        // The LDPC decoder puts any spare bits in front.
        let end = bits.next_multiple_of(8);
        end - bits..end - if is_alone { 0 } else { CODE_BLOCK_CRC_BITS }
    }

    fn group_flag(&self, r: usize) -> u8 {
        self.segmentation().group_flag(r)
    }

    fn combine(&self, kernels: &mut Kernels, _: usize, llrs: &[Llr], count: usize, sums: &mut Sums) -> Extent {
        let runs = self.buffer().runs(count);
        sums.extend(runs[0].end);
        kernels.recovery.combine(self, llrs, count / self.bits_per_label(), sums.llrs);
        Extent::new(runs)
    }

    fn decode(&self, kernels: &mut Kernels, _: usize, sums: &Sums, limit: u8, bytes: &mut [u8]) -> (bool, u8) {
        let segmentation = self.segmentation();
        let polynomial =
            if segmentation.code_blocks() == 1 { segmentation.transport_crc() } else { Polynomial::Crc24B };
        let (crc, stop) =
            (Crc::new(kernels.isa, polynomial), Stop { max_iterations: limit, confirm: polynomial.bits() < 24 });
        let passes = |bytes: &[u8]| crc.checksum(bytes) == 0;
        let ending = kernels.ldpc.decode(self.ldpc_code(), sums.llrs, sums.filled, stop, bytes, passes);
        (ending.accepted, ending.iterations)
    }
}
