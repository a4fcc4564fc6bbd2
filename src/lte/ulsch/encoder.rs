//! The transmitter's chain: CRCs, turbo coding, rate matching and concatenation.

use super::Coding;
use super::segmentation::CRC_BITS;
use crate::bits::labels::unpack;
use crate::coding::crc::{Crc, Polynomial};
use crate::coding::turbo::{self, Selector};
use crate::simd::Isa;

const CRC_BYTES: usize = CRC_BITS / 8;

/// Encodes transport blocks.
#[derive(Clone, Debug)]
pub struct Encoder {
    isa: Isa,
    turbo: turbo::Encoder,
    selector: Selector,
}

impl Encoder {
    /// An encoder for transmissions of up to `max_labels` labels.
    pub fn new(isa: Isa, max_labels: usize) -> Self {
        Self { isa, turbo: turbo::Encoder::new(isa), selector: Selector::new(isa, 8 * max_labels) }
    }

    /// Turns `data`, exactly the transport block and MSB first, into a label for each layer of each RE. `labels` must
    /// end in slack.
    pub fn encode(&mut self, coding: &Coding, data: &[u8], labels: &mut [u8]) {
        let (segmentation, width) = (coding.segmentation(), coding.bits_per_label());
        debug_assert_eq!(8 * data.len(), segmentation.tbs());
        let transport_crc = crc_bytes(Crc::new(self.isa, Polynomial::Crc24A).checksum(data));
        let (mut rest, mut written) = (data, 0);
        for r in 0..segmentation.code_blocks() {
            // The transport block's CRC lies wholly in the last code block.
            let (payload, body) = (segmentation.payload_bits(r) / 8, rest);
            let (body, tail) = (&body[..payload.min(rest.len())], &transport_crc[..payload.saturating_sub(rest.len())]);
            rest = &rest[body.len()..];

            let mut checks = [transport_crc; 2];
            if segmentation.code_block_crc_bits() > 0 {
                checks[tail.len() / CRC_BYTES] = self.code_block_crc(body, tail);
            }
            let checks = &checks.as_flattened()[..tail.len() + segmentation.code_block_crc_bits() / 8];

            let (buffer, count) = (coding.buffer(r), coding.code_block_labels(r));
            let codeword = self.turbo.encode(buffer.size(), body, checks);
            let bits = self.selector.select(codeword, buffer, count * width);
            unpack(self.isa, bits, 0, width, count, &mut labels[written..]);
            written += count;
        }
    }

    /// A code block's CRC, which the zeros that stand for its fillers do not change.
    fn code_block_crc(&self, body: &[u8], tail: &[u8]) -> [u8; CRC_BYTES] {
        let crc = Crc::new(self.isa, Polynomial::Crc24B);
        crc_bytes(crc.update(crc.checksum(body), tail))
    }
}

fn crc_bytes(checksum: u32) -> [u8; CRC_BYTES] {
    let [_, bytes @ ..] = checksum.to_be_bytes();
    bytes
}
