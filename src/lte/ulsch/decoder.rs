//! The receiver's chain: rate recovery, HARQ combining, turbo decoding and CRCs.

use super::segmentation::CRC_BITS;
use super::{Coding, Segmentation};
use crate::bits::SLACK;
use crate::bits::llr::Llr;
use crate::coding::crc::{Crc, Polynomial};
use crate::coding::turbo::{self, BlockSize};
use crate::error::Error;
use crate::receive::harq::{BlockOutcome, CodeBlockState, HarqBuffer, Shape, Storage};
use crate::simd::{Aligned, Isa};

const MAX_CODE_BLOCKS: usize = (Segmentation::MAX_TBS + CRC_BITS).div_ceil(BlockSize::MAX_BITS - CRC_BITS);

/// The room for a decoded code block, with the bytes that the turbo decoder may overwrite after it.
const fn bytes_len(bits: usize) -> usize {
    bits / 8 + 8
}

/// Decodes transport blocks.
#[derive(Clone, Debug)]
pub struct Decoder {
    isa: Isa,
    turbo: turbo::Decoder,
    /// Without a HARQ buffer: the LLRs of one code block at a time, and the bytes of all.
    sums: Aligned<Llr>,
    bytes: Aligned<u8>,
}

impl Decoder {
    /// The default limit on turbo iterations, which the benchmarks and simulations use too.
    pub const DEFAULT_ITERATIONS: u8 = 8;

    /// A decoder of transport blocks of any size.
    pub fn new(isa: Isa) -> Self {
        let sums = Aligned::zeroed(BlockSize::at_least(BlockSize::MAX_BITS).llr_len() + SLACK);
        let bytes = Aligned::zeroed(MAX_CODE_BLOCKS * bytes_len(BlockSize::MAX_BITS));
        Self { isa, turbo: turbo::Decoder::new(isa), sums, bytes }
    }

    /// Decodes the G descrambled LLRs into `data`, which has exactly the transport block's size and gets zeros unless
    /// the CRC passes. Without `harq` the transmission is decoded alone.
    ///
    /// # Errors
    /// If `harq` is too small or holds another transport block. Nothing is written then.
    pub fn decode(
        &mut self,
        coding: &Coding,
        mut llrs: &[Llr],
        max_iterations: u8,
        harq: Option<&mut HarqBuffer>,
        data: &mut [u8],
    ) -> Result<BlockOutcome, Error> {
        let segmentation = coding.segmentation();
        debug_assert_eq!(8 * data.len(), segmentation.tbs());
        let shape = shape(&segmentation);
        let mut states = [CodeBlockState::default(); MAX_CODE_BLOCKS];
        let (storage, stride) = match harq {
            Some(harq) => (harq.admit(shape)?, shape.llr_len),
            None => {
                (Storage { states: &mut states[..shape.code_blocks], llrs: &mut self.sums, bytes: &mut self.bytes }, 0)
            }
        };
        let is_segmented = shape.code_blocks > 1;
        let crc = Crc::new(self.isa, if is_segmented { Polynomial::Crc24B } else { Polynomial::Crc24A });

        let mut outcome = BlockOutcome::default();
        for (r, state) in storage.states.iter_mut().enumerate() {
            let (buffer, sums, received) = (coding.buffer(r), &mut storage.llrs[r * stride..], llrs);
            let count = coding.code_block_labels(r) * coding.bits_per_label();
            llrs = &llrs[count..];
            sums[state.filled as usize..shape.llr_len].fill(0);
            state.filled = shape.llr_len as u32;
            // A code block that has passed still combines its LLRs: if the transport block's CRC fails, it is decoded
            // again.
            buffer.combine(self.isa, &received[..count], sums);
            if !state.decoded {
                let bytes = &mut storage.bytes[r * shape.bytes_len..][..shape.bytes_len];
                let turbo::Outcome { passed, iterations } = self.turbo.decode(buffer, sums, crc, max_iterations, bytes);
                state.decoded = passed;
                outcome.failed_code_blocks += usize::from(!passed);
                outcome.iterations = outcome.iterations.max(iterations);
            }
        }

        if outcome.failed_code_blocks == 0 {
            let parity = concatenate(&segmentation, storage.bytes.chunks(shape.bytes_len), data);
            outcome.passed = !is_segmented || Crc::new(self.isa, Polynomial::Crc24A).checksum(data) == parity;
            if !outcome.passed {
                storage.states.iter_mut().for_each(|state| state.decoded = false);
                outcome.failed_code_blocks = shape.code_blocks;
            }
        }
        if !outcome.passed {
            data.fill(0);
        }
        Ok(outcome)
    }
}

/// Every code block gets as much storage as the last, which has the larger size K_+.
fn shape(segmentation: &Segmentation) -> Shape {
    let (tbs, code_blocks) = (segmentation.tbs(), segmentation.code_blocks());
    let size = segmentation.size(code_blocks - 1);
    Shape { tbs, code_blocks, llr_len: size.llr_len(), bytes_len: bytes_len(size.bits()) }
}

/// Joins the payloads of the code blocks into `data`, and returns the CRC that follows it.
fn concatenate<'a>(segmentation: &Segmentation, decoded: impl Iterator<Item = &'a [u8]>, mut data: &mut [u8]) -> u32 {
    let mut parity = &[][..];
    for (r, bytes) in decoded.take(segmentation.code_blocks()).enumerate() {
        let payload = &bytes[segmentation.fillers(r) / 8..][..segmentation.payload_bits(r) / 8];
        let (from, to);
        (from, parity) = payload.split_at(payload.len().min(data.len()));
        (to, data) = data.split_at_mut(from.len());
        to.copy_from_slice(from);
    }
    parity.iter().fold(0, |crc, &byte| crc << 8 | u32::from(byte))
}
