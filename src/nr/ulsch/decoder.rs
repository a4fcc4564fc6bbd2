//! The receiver's chain, a code block at a time: rate recovery, HARQ combining, LDPC and the CRCs.

use super::recovery::Recovery;
use super::segmentation::CODE_BLOCK_CRC_BITS;
use super::{Coding, Segmentation};
use crate::bits::SLACK;
use crate::bits::llr::Llr;
use crate::coding::crc::{Crc, Polynomial};
use crate::coding::ldpc::{self, BaseGraph, Code, Lifting, MAX_MESSAGE_BITS, Stop};
use crate::error::Error;
use crate::receive::harq::{BlockOutcome, CodeBlockState, HarqBuffer, Shape};
use crate::simd::{Aligned, Isa};

/// Decodes transport blocks.
#[derive(Clone, Debug)]
pub struct Decoder {
    isa: Isa,
    recovery: Recovery,
    ldpc: ldpc::Decoder,
    /// One code block's circular buffer and message, in place of a HARQ buffer's.
    buffer: Aligned<Llr>,
    message: Aligned<u8>,
}

impl Decoder {
    /// The limit on iterations that is timed and simulated. A code block that stops converging is given up sooner.
    pub const DEFAULT_ITERATIONS: u8 = 25;

    /// A decoder for transmissions of any size.
    pub fn new(isa: Isa) -> Self {
        Self {
            isa,
            recovery: Recovery::new(isa),
            ldpc: ldpc::Decoder::new(isa),
            buffer: Aligned::zeroed(BaseGraph::One.coded_columns() * Lifting::MAX + SLACK),
            message: Aligned::zeroed(MAX_MESSAGE_BITS / 8),
        }
    }

    /// Decodes the G descrambled `llrs`, which are padded by `SLACK`, combined with what `harq` holds.
    ///
    /// `transport_block` has exactly the TBS. It is filled with zeros unless decoding passes.
    pub fn decode(
        &mut self,
        coding: &Coding,
        mut llrs: &[Llr],
        max_iterations: u8,
        harq: Option<&mut HarqBuffer>,
        transport_block: &mut [u8],
    ) -> Result<BlockOutcome, Error> {
        let segmentation = coding.segmentation();
        debug_assert_eq!(8 * transport_block.len(), segmentation.block_bits());
        let (code_blocks, message_bits) = (segmentation.code_blocks(), segmentation.message_bits());
        let code = Code { graph: segmentation.graph(), lifting: segmentation.lifting(), message_bits };
        let (llr_len, bytes_len) = (code.coded_bits(), message_bits.div_ceil(8));
        let shape = Shape { tbs: segmentation.block_bits(), code_blocks, llr_len, bytes_len };
        let mut storage = harq.map(|harq| harq.admit(shape)).transpose()?;

        let polynomial = if code_blocks == 1 { segmentation.transport_crc() } else { Polynomial::Crc24B };
        let (crc, stop) = (Crc::new(self.isa, polynomial), Stop { max_iterations, confirm: polynomial.bits() < 24 });
        let (mut outcome, mut sent) = (BlockOutcome::default(), segmentation.sent().enumerate().peekable());
        let mut assembly = Assembly { segmentation: &segmentation, transport_block, crc: [0; 3] };
        for r in 0..code_blocks {
            let mut alone = CodeBlockState::default();
            let (state, buffer, message) = match &mut storage {
                Some(held) => (&mut held.states[r], &mut held.llrs[r * llr_len..], &mut held.bytes[r * bytes_len..]),
                None => (&mut alone, &mut *self.buffer, &mut *self.message),
            };
            let message = &mut message[..bytes_len];
            if let Some((j, _)) = sent.next_if(|&(_, next)| next == r) {
                let labels = coding.code_block_labels(j);
                if !state.decoded {
                    let filled = self.recovery.combine(coding, llrs, labels, buffer, state.filled as usize);
                    let ending =
                        self.ldpc.decode(code, buffer, filled, stop, message, |bytes| crc.checksum(bytes) == 0);
                    *state = CodeBlockState { filled: filled as u32, decoded: ending.accepted };
                    outcome.iterations = outcome.iterations.max(ending.iterations);
                }
                llrs = &llrs[labels * coding.bits_per_label()..];
            }
            if state.decoded {
                assembly.place(r, message);
            } else {
                outcome.failed_code_blocks += 1;
                outcome.failed_groups |= segmentation.group_flag(r);
            }
        }

        if outcome.failed_code_blocks == 0 && code_blocks > 1 && !assembly.crc_holds(self.isa) {
            // Some code block passed wrongly, and nothing tells which.
            outcome.failed_code_blocks = code_blocks;
            outcome.failed_groups = (0..code_blocks).fold(0, |flags, r| flags | segmentation.group_flag(r));
            for state in storage.into_iter().flat_map(|held| held.states) {
                state.decoded = false;
            }
        }
        outcome.passed = outcome.failed_code_blocks == 0;
        if !outcome.passed {
            transport_block.fill(0);
        }
        Ok(outcome)
    }
}

/// A transport block and its CRC, as its code blocks come in.
struct Assembly<'a> {
    segmentation: &'a Segmentation,
    transport_block: &'a mut [u8],
    crc: [u8; 3],
}

impl Assembly<'_> {
    /// Takes the payload of code block `r` from its message, as the LDPC decoder writes it.
    fn place(&mut self, r: usize, message: &[u8]) {
        let own_crc_bits = if self.segmentation.code_blocks() == 1 { 0 } else { CODE_BLOCK_CRC_BITS };
        let bits = self.segmentation.message_bits() - own_crc_bits;
        if !bits.is_multiple_of(8) {
            return self.place_odd_bits(r * bits, bits, message);
        }
        let (payload, to) = (&message[..bits / 8], &mut self.transport_block[r * bits / 8..]);
        let (body, tail) = payload.split_at(payload.len().min(to.len()));
        to[..body.len()].copy_from_slice(body);
        self.crc[..tail.len()].copy_from_slice(tail);
    }

    /// For code blocks that are not whole bytes, which no TBS of TS 38.214 §6.1.4.2 gives.
    #[cold]
    fn place_odd_bits(&mut self, first: usize, bits: usize, message: &[u8]) {
        for (to, from) in (first..first + bits).zip(bits.wrapping_neg() % 8..) {
            let byte = match (to / 8).checked_sub(self.transport_block.len()) {
                None => &mut self.transport_block[to / 8],
                Some(beyond) => &mut self.crc[beyond],
            };
            *byte = *byte & !(0x80 >> (to % 8)) | (message[from / 8] << (from % 8) & 0x80) >> (to % 8);
        }
    }

    /// Whether the 24-bit CRC of a transport block with several code blocks passes.
    fn crc_holds(&self, isa: Isa) -> bool {
        Crc::new(isa, self.segmentation.transport_crc()).checksum(self.transport_block).to_be_bytes()[1..] == self.crc
    }
}
