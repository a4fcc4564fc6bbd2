//! The turbo encoder.

use ulphy::Isa;
use ulphy::internals::coding::turbo::{BlockSize, Encoder};
use ulphy_reference::lte_coding::turbo_encode;

use crate::{Input, assert_same, from_bytes};

/// Compares the code block that ends in `bytes`, of which the last `checks` are handed over apart.
fn compare(size: BlockSize, bytes: &[u8], checks: usize) {
    let zeros = vec![0; size.bits() - 8 * bytes.len()];
    let expected = turbo_encode(&[zeros, from_bytes(bytes, 8 * bytes.len())].concat());
    let (body, checks) = bytes.split_at(bytes.len() - checks);
    for isa in Isa::available() {
        // An earlier code block leaves its bits in every buffer, and none of them may show.
        let mut encoder = Encoder::new(isa);
        encoder.encode(BlockSize::at_least(BlockSize::MAX_BITS), &[0xc5; BlockSize::MAX_BITS / 8], &[]);
        let codeword = encoder.encode(size, body, checks);
        for (stream, expected) in expected.iter().enumerate() {
            let got: Vec<u8> = (0..size.bits() + 4).map(|k| codeword.bit(size, stream, k)).collect();
            assert_same(&got, expected, (isa, size.bits(), stream));
        }
    }
}

/// Compares the three streams of one code block.
pub fn check(input: &mut Input) {
    let size = input.pick(&BlockSize::all().collect::<Vec<_>>());
    let len = size.bits() / 8 - input.size(0..=size.bits() / 8);
    let checks = input.int(0..=len.min(6));
    compare(size, &input.bytes(len), checks);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::property;

    #[test]
    fn matches_the_reference() {
        property(100, check);
    }

    #[test]
    fn every_size_matches_the_reference() {
        let mut rng = fastrand::Rng::with_seed(1);
        for size in BlockSize::all() {
            compare(size, &(0..size.bits() / 8).map(|_| rng.u8(..)).collect::<Vec<_>>(), 3);
        }
    }
}
