//! Descrambling of LLRs against one bit at a time.

use ulphy::Isa;
use ulphy::internals::bits::llr::{Llr, descramble};

use crate::{Input, assert_same, to_labels, with_slack};

/// Descrambles drawn LLRs from a drawn place in a drawn sequence.
pub fn check(input: &mut Input) {
    let (at, count) = (input.size(0..=300), input.size(0..=3000));
    compare(&input.bits(at + count), at, &input.bytes(count));
}

fn compare(sequence: &[u8], at: usize, bytes: &[u8]) {
    let llrs: Vec<Llr> = bytemuck::cast_slice(&with_slack(bytes)).to_vec();
    let mut expected = llrs.clone();
    for (llrs, _) in expected.iter_mut().zip(&sequence[at..]).filter(|(_, bit)| **bit == 1) {
        *llrs = llrs.saturating_neg();
    }
    let packed = with_slack(&to_labels(sequence, 8));
    for isa in Isa::available() {
        let mut got = llrs.clone();
        descramble(isa, &packed, at, bytes.len(), &mut got);
        assert_same(&got, &expected, (isa, at, bytes.len()));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn matches_one_bit_at_a_time() {
        crate::property(200, check);
    }

    #[test]
    fn every_short_length_from_every_bit_of_a_byte() {
        for (count, at) in (0..=130).flat_map(|count| (0..8).map(move |at| (count, at))) {
            compare(&vec![1; at + count], at, &vec![0x80; count]);
        }
    }
}
