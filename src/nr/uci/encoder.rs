//! Segmentation, CRC attachment, encoding and concatenation.

use super::coding::{Coding, MAX_BITS, Scheme};
use crate::coding::crc::{Crc, Polynomial};
use crate::coding::{polar, short};
use crate::simd::Isa;

/// The most payload bytes in one of two code blocks.
const SEGMENT_BYTES: usize = MAX_BITS.div_ceil(2 * 8);
/// The longest message, and what the polar encoder reads after it.
const MESSAGE_BYTES: usize = 128 + 16;

/// Encodes fields of UCI. Nothing of one field reaches the next.
#[derive(Clone, Debug)]
pub struct Encoder {
    isa: Isa,
    polar: polar::Encoder,
}

impl Encoder {
    /// An encoder for every [`Coding`] of up to `max_coded_bits`.
    pub fn new(isa: Isa, max_coded_bits: usize) -> Self {
        Self { isa, polar: polar::Encoder::new(isa, max_coded_bits) }
    }

    /// Writes the coded bits to `packed`, which is padded by `SLACK`. The placeholders x and y come out as zeros.
    ///
    /// `payload` is packed MSB first; whatever follows its last bit is ignored.
    pub fn encode(&mut self, coding: &Coding, payload: &[u8], packed: &mut [u8]) {
        let bits = coding.payload_bits();
        match coding.scheme {
            Scheme::Short(modulation) => {
                short::Codeword::new(payload, bits, modulation).repeat(coding.coded_bits(), packed);
            }
            Scheme::Polar { code, crc, segmented: false } => self.encode_code_block(code, crc, payload, packed, 0),
            Scheme::Polar { code, crc, segmented: true } => {
                // Where E is odd, the zero that the polar encoder leaves after a code block is the last bit (§6.3.1.5).
                for (code_block, segment) in segments(payload, bits).iter().enumerate() {
                    self.encode_code_block(code, crc, segment, packed, code_block * code.coded_bits());
                }
            }
        }
    }

    fn encode_code_block(&mut self, code: polar::Code, crc: Polynomial, payload: &[u8], packed: &mut [u8], at: usize) {
        let bits = code.message_bits() - crc.bits();
        let mut message = [0; MESSAGE_BYTES];
        crate::bits::import(self.isa, &payload[..bits.div_ceil(8)], &mut message);
        let parity = Crc::new(self.isa, crc).checksum_bits(payload, bits).reverse_bits() >> (32 - crc.bits());
        let last = u32::from(message[bits / 8]) & ((1 << (bits % 8)) - 1);
        message[bits / 8..][..4].copy_from_slice(&(last | parity << (bits % 8)).to_le_bytes());
        self.polar.encode(code, &message, packed, at);
    }
}

/// The two halves of a payload, with a zero before the first if `bits` is odd (§5.2.1). Both are MSB first.
fn segments(payload: &[u8], bits: usize) -> [[u8; SEGMENT_BYTES]; 2] {
    let mut padded = [0; 2 * SEGMENT_BYTES + 2];
    padded[1..][..bits.div_ceil(8)].copy_from_slice(&payload[..bits.div_ceil(8)]);
    [8 - bits % 2, 8 + bits / 2].map(|start| {
        let from = &padded[start / 8..][..=SEGMENT_BYTES];
        std::array::from_fn(|i| (u16::from_be_bytes([from[i], from[i + 1]]) << (start % 8) >> 8) as u8)
    })
}
