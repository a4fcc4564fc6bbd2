//! Joins decoded code blocks into the transport block, and checks its CRC.

use std::ops::Range;

use super::Code;
use crate::coding::crc::{Crc, Polynomial};
use crate::receive::harq::BlockOutcome;
use crate::simd::Isa;

/// A transport block and its CRC, as its code blocks come in, in order.
pub(super) struct Assembly<'a> {
    bytes: &'a mut [u8],
    crc: [u8; 3],
    /// The bits that have been placed.
    placed: usize,
    code_blocks: usize,
    outcome: BlockOutcome,
}

impl<'a> Assembly<'a> {
    /// `bytes` has exactly the TBS.
    pub fn new(bytes: &'a mut [u8]) -> Self {
        Self { bytes, crc: [0; 3], placed: 0, code_blocks: 0, outcome: BlockOutcome::default() }
    }

    /// Takes the next code block: its bytes, if its CRC passed.
    pub fn push(&mut self, coding: &impl Code, decoded: Option<&[u8]>, iterations: u8) {
        let r = self.code_blocks;
        self.code_blocks += 1;
        self.outcome.iterations = self.outcome.iterations.max(iterations);
        match decoded {
            Some(decoded) if self.outcome.failed_code_blocks == 0 => self.place(decoded, coding.payload(r)),
            Some(_) => {}
            None => {
                self.outcome.failed_code_blocks += 1;
                self.outcome.failed_groups |= coding.group_flag(r);
            }
        }
    }

    /// Leaves zeros unless the transport block passed. If only its own CRC fails, some code block passed wrongly and
    /// nothing tells which, so all of them count as failed.
    pub fn finish(mut self, isa: Isa, coding: &impl Code) -> BlockOutcome {
        // The CRC of a lone code block is that of the transport block.
        if self.outcome.failed_code_blocks == 0 && self.code_blocks > 1 && !self.crc_holds(isa) {
            self.outcome.failed_code_blocks = self.code_blocks;
            self.outcome.failed_groups = (0..self.code_blocks).fold(0, |flags, r| flags | coding.group_flag(r));
        }
        self.outcome.passed = self.outcome.failed_code_blocks == 0;
        if !self.outcome.passed {
            self.bytes.fill(0);
        }
        self.outcome
    }

    fn place(&mut self, decoded: &[u8], bits: Range<usize>) {
        let first = self.placed;
        self.placed += bits.len();
        if !bits.len().is_multiple_of(8) {
            return self.place_odd_bits(first, decoded, bits);
        }
        let (payload, to) = (&decoded[bits.start / 8..bits.end / 8], &mut self.bytes[first / 8..]);
        let (body, tail) = payload.split_at(payload.len().min(to.len()));
        to[..body.len()].copy_from_slice(body);
        self.crc[..tail.len()].copy_from_slice(tail);
    }

    /// For code blocks that are not whole bytes, which no TBS of TS 38.214 §6.1.4.2 gives.
    #[cold]
    fn place_odd_bits(&mut self, first: usize, decoded: &[u8], bits: Range<usize>) {
        for (to, from) in (first..).zip(bits) {
            let byte = match (to / 8).checked_sub(self.bytes.len()) {
                None => &mut self.bytes[to / 8],
                Some(beyond) => &mut self.crc[beyond],
            };
            *byte = *byte & !(0x80 >> (to % 8)) | (decoded[from / 8] << (from % 8) & 0x80) >> (to % 8);
        }
    }

    /// In both standards a transport block of several code blocks has CRC24A.
    fn crc_holds(&self, isa: Isa) -> bool {
        Crc::new(isa, Polynomial::Crc24A).checksum(self.bytes).to_be_bytes()[1..] == self.crc
    }
}
