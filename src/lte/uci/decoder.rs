//! From a UCI field's LLRs to its payload.

use super::Code;
use super::code::{MAX_BITS_WITH_CRC, bundling_cover};
use crate::bits::llr::Llr;
use crate::coding::{Verdict, convolutional, short};
use crate::signal::Modulation;
use crate::simd::Isa;

/// Decodes any UCI field. It keeps no state from one field to the next.
#[derive(Debug)]
pub struct Decoder {
    isa: Isa,
    convolutional: convolutional::Decoder,
}

impl Decoder {
    /// A decoder for fields of every length.
    pub fn new(isa: Isa) -> Self {
        Self { isa, convolutional: convolutional::Decoder::new(isa, MAX_BITS_WITH_CRC) }
    }

    /// Decodes `bits` bits from the descrambled `llrs` of whole modulation symbols. The placeholder x is ignored, and y
    /// counts as a second copy of the bit before it.
    ///
    /// `payload` is ⌈`bits` / 8⌉ bytes in MSB-first order. Its spare bits are zeros, and so is all of a failed field.
    pub fn decode(
        &mut self,
        code: Code,
        llrs: &[Llr],
        bits: usize,
        modulation: Modulation,
        payload: &mut [u8],
    ) -> Verdict {
        match code {
            Code::Corners { bundled } => {
                let cover = bundled.map_or(0, |bundled| bundling_cover(bits, bundled));
                short::decode_corners(llrs, bits, modulation, cover, payload)
            }
            Code::ReedMuller => short::decode_reed_muller(self.isa, llrs, bits, payload),
            Code::DualReedMuller => {
                let order = modulation.bits_per_symbol();
                short::decode_dual_reed_muller(self.isa, llrs, (llrs.len() / order).div_ceil(2) * order, bits, payload)
            }
            Code::Convolutional(polynomial) => {
                let Some(with_crc) = self.convolutional.decode(llrs, bits, polynomial) else {
                    payload.fill(0);
                    return Verdict::Failed;
                };
                payload.copy_from_slice(&with_crc[..bits.div_ceil(8)]);
                payload[(bits - 1) / 8] &= 0xff << (bits.wrapping_neg() % 8);
                Verdict::Verified
            }
        }
    }
}
