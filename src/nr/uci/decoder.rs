//! From a UCI field's LLRs to its payload.

use super::coding::{Coding, Scheme};
use crate::bits::llr::Llr;
use crate::coding::{Verdict, polar, short};
use crate::simd::Isa;

/// Decodes fields of UCI. Nothing of one field reaches the next.
#[derive(Clone, Debug)]
pub struct Decoder {
    isa: Isa,
    polar: polar::Decoder,
}

impl Decoder {
    /// A decoder for every [`Coding`].
    pub fn new(isa: Isa) -> Self {
        Self { isa, polar: polar::Decoder::new(isa) }
    }

    /// Decodes the E descrambled `llrs`. A placeholder x is ignored, and a placeholder y is a second copy of the bit
    /// before it.
    ///
    /// `payload` is ⌈A / 8⌉ bytes, MSB first. Its spare bits are zeros, and so is all of a failed field.
    pub fn decode(&mut self, coding: &Coding, llrs: &[Llr], payload: &mut [u8]) -> Verdict {
        let (bits, llrs) = (coding.payload_bits(), &llrs[..coding.coded_bits()]);
        match coding.scheme {
            Scheme::Short(modulation) if bits <= 2 => short::decode_corners(llrs, bits, modulation, 0, payload),
            Scheme::Short(_) => short::decode_reed_muller(self.isa, llrs, bits, payload),
            Scheme::Polar { code, crc, segmented } => {
                payload.fill(0);
                // The first of two code blocks starts with a filler bit if A is odd (TS 38.212 §5.2.1).
                let (mut filler, mut at) = (if segmented { bits % 2 } else { 0 }, 0);
                for code_block in llrs.chunks_exact(code.coded_bits()) {
                    let Some(message) = self.polar.decode(code, crc, code_block) else {
                        payload.fill(0);
                        return Verdict::Failed;
                    };
                    let count = code.message_bits() - crc.bits() - filler;
                    insert(message, filler, count, payload, at);
                    (filler, at) = (0, at + count);
                }
                Verdict::Verified
            }
        }
    }
}

/// ORs `count` bits of `message`, from bit `from` on, into `payload` from bit `at` on. In `message`, a CRC follows
/// them.
fn insert(message: &[u8], from: usize, count: usize, payload: &mut [u8], at: usize) {
    for (i, pair) in message.windows(2).take(count.div_ceil(8)).enumerate() {
        let kept = !(u16::MAX >> (count - 8 * i).min(8));
        let shifted = (u16::from_be_bytes([pair[0], pair[1]]) << from & kept) >> (at % 8);
        payload[at / 8 + i..].iter_mut().zip(shifted.to_be_bytes()).for_each(|(byte, ones)| *byte |= ones);
    }
}
