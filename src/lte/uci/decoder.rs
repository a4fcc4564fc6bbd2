//! From a control field's soft bits to its payload.

use super::Code;
use super::code::{MAX_BLOCK_BITS, bundling_cover};
use crate::bits::llr::Llr;
use crate::coding::{Verdict, convolutional, short};
use crate::signal::Modulation;
use crate::simd::Isa;

/// Decodes any control field. Nothing of one field reaches the next.
#[derive(Debug)]
pub struct Decoder {
    isa: Isa,
    convolutional: convolutional::Decoder,
}

impl Decoder {
    /// A decoder for fields of every length.
    pub fn new(isa: Isa) -> Self {
        Self { isa, convolutional: convolutional::Decoder::new(isa, MAX_BLOCK_BITS) }
    }

    /// Decodes `bits` bits from the descrambled `soft` bits of whole symbols, in which x is ignored and y is a second
    /// copy of the bit before it.
    ///
    /// `payload` is ⌈`bits` / 8⌉ bytes with the first bit on top. Its spare bits are zeros, and so is all of a failed
    /// field.
    pub fn decode(
        &mut self,
        code: Code,
        soft: &[Llr],
        bits: usize,
        modulation: Modulation,
        payload: &mut [u8],
    ) -> Verdict {
        match code {
            Code::Corners { bundled } => {
                let cover = bundled.map_or(0, |bundled| bundling_cover(bits, bundled));
                short::decode_corners(soft, bits, modulation, cover, payload)
            }
            Code::ReedMuller => short::decode_reed_muller(self.isa, soft, bits, payload),
            Code::DualReedMuller => {
                let order = modulation.bits_per_symbol();
                short::decode_dual_reed_muller(self.isa, soft, (soft.len() / order).div_ceil(2) * order, bits, payload)
            }
            Code::Convolutional(polynomial) => {
                let Some(block) = self.convolutional.decode(soft, bits, polynomial) else {
                    payload.fill(0);
                    return Verdict::Failed;
                };
                payload.copy_from_slice(&block[..bits.div_ceil(8)]);
                payload[(bits - 1) / 8] &= 0xff << (bits.wrapping_neg() % 8);
                Verdict::Verified
            }
        }
    }
}
