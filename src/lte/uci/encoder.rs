//! From a UCI field's bits to labels, which are one byte for each modulation symbol.

use super::Code;
use super::code::{MAX_BITS_WITH_CRC, bundling_cover};
use crate::bits::{SLACK, labels};
use crate::coding::convolutional;
use crate::coding::crc::{Crc, Polynomial};
use crate::coding::short::{COVER_PERIOD, Codeword};
use crate::signal::Modulation;
use crate::simd::{Aligned, Isa};

/// Encodes any UCI field.
#[derive(Debug)]
pub struct Encoder {
    isa: Isa,
    convolutional: convolutional::Encoder,
    /// A field with its CRC, MSB first.
    with_crc: Aligned<u8>,
    packed: Aligned<u8>,
}

impl Encoder {
    /// For fields of up to `max_labels` modulation symbols.
    pub fn new(isa: Isa, max_labels: usize) -> Self {
        Self {
            isa,
            convolutional: convolutional::Encoder::new(isa, MAX_BITS_WITH_CRC),
            with_crc: Aligned::zeroed(MAX_BITS_WITH_CRC / 8 + SLACK),
            packed: Aligned::zeroed(max_labels.max(3 * MAX_BITS_WITH_CRC / 8) + SLACK),
        }
    }

    /// Encodes the first `bits` bits of `payload` into `count` labels (with slack). Placeholders come out as zeros.
    pub fn encode(
        &mut self,
        code: Code,
        payload: &[u8],
        bits: usize,
        modulation: Modulation,
        count: usize,
        out: &mut [u8],
    ) {
        let order = modulation.bits_per_symbol();
        match code {
            Code::Corners { .. } => Codeword::new(payload, bits, modulation).repeat(count * order, &mut self.packed),
            Code::ReedMuller => Codeword::reed_muller(payload, bits).repeat(count * order, &mut self.packed),
            Code::DualReedMuller => {
                let (first_bits, first_count) = (bits.div_ceil(2), count.div_ceil(2));
                let all = u32::from_be_bytes([payload[0], payload[1], payload[(bits - 1) / 8], 0]);
                let second = (all << first_bits).to_be_bytes();
                self.encode(Code::ReedMuller, payload, first_bits, modulation, first_count, out);
                let out = &mut out[first_count..];
                return self.encode(Code::ReedMuller, &second, bits - first_bits, modulation, count - first_count, out);
            }
            Code::Convolutional(polynomial) => {
                self.attach_crc(polynomial, payload, bits);
                self.convolutional.encode(&self.with_crc, bits + code.crc_bits(), count * order, &mut self.packed);
            }
        }
        labels::unpack(self.isa, &self.packed, 0, order, count, out);
        if let Code::Corners { bundled: Some(bundled) } = code {
            scramble_bundle(bits, bundled, &mut out[..count]);
        }
    }

    fn attach_crc(&mut self, polynomial: Polynomial, payload: &[u8], bits: usize) {
        let parity = Crc::new(self.isa, polynomial).checksum_bits(payload, bits);
        let (whole, rest) = (bits / 8, bits % 8);
        self.with_crc[..payload.len()].copy_from_slice(payload);
        let kept = u32::from(self.with_crc[whole] & !(0xff >> rest)) << 24;
        let tail = kept | parity << (32 - rest - polynomial.bits());
        self.with_crc[whole..][..4].copy_from_slice(&tail.to_be_bytes());
    }
}

/// Puts a coded bit in the place of y, and applies the scrambling of TDD HARQ-ACK bundling.
fn scramble_bundle(bits: usize, bundled: u8, labels: &mut [u8]) {
    let cover = bundling_cover(bits, bundled);
    let period: [u8; COVER_PERIOD / 2] = std::array::from_fn(|symbol| (cover >> (2 * symbol) & 3) as u8);
    // Eight periods fill whole registers.
    let (covers, repeat) = ([period; 8], if bits == 1 { 3 } else { 1 });
    for labels in labels.chunks_mut(size_of_val(&covers)) {
        for (label, cover) in labels.iter_mut().zip(covers.as_flattened()) {
            *label = (*label * repeat) ^ cover;
        }
    }
}
