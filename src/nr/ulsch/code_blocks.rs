//! Cuts the caller's bytes into packed code blocks and attaches the CRCs (TS 38.212 §6.2.1, §5.2.2).

use std::ops::Range;

use super::Segmentation;
use super::segmentation::CODE_BLOCK_CRC_BITS;
use crate::bits::{SLACK, append, import};
use crate::coding::crc::{Crc, Polynomial};
use crate::coding::ldpc::MAX_MESSAGE_BITS;
use crate::simd::{Isa, Portable};

/// A transport block with its CRC, as a source of code blocks.
pub(super) struct CodeBlocks<'a> {
    isa: Isa,
    segmentation: &'a Segmentation,
    data: &'a [u8],
    /// The transport block's CRC, MSB first.
    transport_crc: [u8; 4],
    code_block_crc: Crc,
}

impl<'a> CodeBlocks<'a> {
    pub fn new(isa: Isa, segmentation: &'a Segmentation, data: &'a [u8]) -> Self {
        let polynomial = segmentation.transport_crc();
        let transport_crc = (Crc::new(isa, polynomial).checksum(data) << (32 - polynomial.bits())).to_be_bytes();
        Self { isa, segmentation, data, transport_crc, code_block_crc: Crc::new(isa, Polynomial::Crc24B) }
    }

    /// Writes the K bits of code block `r`, fillers as zeros, to the start of `word`, which is padded by `SLACK`.
    pub fn load(&self, r: usize, word: &mut [u8]) {
        let message_bits = self.segmentation.message_bits();
        if self.segmentation.code_blocks() == 1 {
            self.import(0..message_bits / 8, word);
        } else if message_bits.is_multiple_of(8) {
            self.load_whole_bytes(r, word);
        } else {
            self.load_odd_bits(r, word);
        }
        word[message_bits.div_ceil(8)..self.segmentation.filled_bits().div_ceil(8)].fill(0);
    }

    fn load_whole_bytes(&self, r: usize, word: &mut [u8]) {
        let len = (self.segmentation.message_bits() - CODE_BLOCK_CRC_BITS) / 8;
        let (body, tail) = self.import(r * len..(r + 1) * len, word);
        let mut crc = self.code_block_crc.checksum(body);
        if !tail.is_empty() {
            crc = self.code_block_crc.update(crc, tail);
        }
        write_code_block_crc(crc, &mut word[len..]);
    }

    /// For code blocks that are not whole bytes, which no TBS of TS 38.214 §6.1.4.2 gives. Leading zeros, which change
    /// no CRC, pad the code block to whole bytes.
    #[cold]
    fn load_odd_bits(&self, r: usize, word: &mut [u8]) {
        let message_bits = self.segmentation.message_bits();
        let bits = message_bits - CODE_BLOCK_CRC_BITS;
        let (first, len) = (r * bits, bits.div_ceil(8));
        let padding = 8 * len - bits;
        let mut padded = [0; MAX_MESSAGE_BITS / 8 + SLACK];
        self.import(first / 8..(first + bits).div_ceil(8), word);
        append(Portable, word, first % 8, &mut padded, padding, bits);
        // Importing is its own inverse.
        import(self.isa, &padded[..len], word);
        write_code_block_crc(self.code_block_crc.checksum(&word[..len]), &mut padded[len..]);
        append(Portable, &padded, padding, word, 0, message_bits);
        word[message_bits / 8] &= 0xff >> padding;
    }

    /// Packs `bytes` of the transport block with its CRC. Returns the part in each, which only the last code block
    /// splits.
    #[inline]
    fn import(&self, bytes: Range<usize>, packed: &mut [u8]) -> (&[u8], &[u8]) {
        let body = &self.data[bytes.start..bytes.end.min(self.data.len())];
        let tail = &self.transport_crc[..bytes.len() - body.len()];
        import(self.isa, body, packed);
        for (to, from) in packed[body.len()..].iter_mut().zip(tail) {
            *to = from.reverse_bits();
        }
        (body, tail)
    }
}

/// Writes a code block's CRC as packed bits, and a zero byte after it.
fn write_code_block_crc(crc: u32, packed: &mut [u8]) {
    packed[..4].copy_from_slice(&(crc.reverse_bits() >> (32 - CODE_BLOCK_CRC_BITS)).to_le_bytes());
}
