//! One polar code block, with its rate matching, against the specification's pseudo-code.

use ulphy::Isa;
use ulphy::internals::coding::polar::{Code, Encoder};
use ulphy_reference::nr_coding::polar_encode_and_match;

use crate::{Input, assert_same, from_packed, to_labels, with_slack};

/// Compares a code block written at any bit offset.
pub fn check(input: &mut Input) {
    let message_bits = if input.one_in(4) { input.int(18..=25) } else { input.size(31..=1023) };
    let least = Code::min_coded_bits(message_bits);
    let coded_bits = if input.one_in(2) { input.int(least..=1200) } else { input.size(least..=40_000) };
    let at = input.int(0..=70);
    compare(&input.bits(message_bits), coded_bits, at);
}

fn compare(message: &[u8], coded_bits: usize, at: usize) {
    let before = with_slack(&vec![0xd7; (at + coded_bits).div_ceil(8)]);
    let expected = [from_packed(&before, at), polar_encode_and_match(message, coded_bits), vec![0]].concat();
    let code = Code::new(message.len(), coded_bits);
    let message = to_labels(&[message, &[1; 8 * 16]].concat(), 8);
    for isa in Isa::available() {
        let mut packed = before.clone();
        Encoder::new(isa, coded_bits).encode(code, &message, &mut packed, at);
        assert_same(&from_packed(&packed, expected.len()), &expected, (isa, code, at));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn compare_sizes(sizes: impl IntoIterator<Item = (usize, usize)>) {
        let mut rng = fastrand::Rng::with_seed(1);
        for (k, e) in sizes {
            compare(&(0..k).map(|_| rng.u8(..2)).collect::<Vec<u8>>(), e, 0);
        }
    }

    #[test]
    fn matches_the_reference() {
        crate::property(400, check);
    }

    /// The parity-check bit moves to the row of least weight once E − K + 3 passes 192.
    #[test]
    fn parity_check_bits_at_every_length_to_beyond_the_minimum_weight_threshold() {
        compare_sizes((18..=25).flat_map(|k| (k + 3..=260).map(move |e| (k, e))));
    }

    /// E around N/2, 9N/16, 3N/4 and N, with K around the rates 1/8, 7/16, 9/16 and 1.
    #[test]
    fn thresholds_of_length_and_bit_selection() {
        let lengths = [64, 128, 256, 512, 1024, 2048].into_iter().flat_map(|n| [8, 9, 12, 16].map(|x| n * x / 16));
        let sizes = lengths
            .flat_map(|e| e - 1..=e + 1)
            .flat_map(|e| [2, 7, 9, 16].into_iter().flat_map(move |rate| [(e * rate / 16, e), (e * rate / 16 + 1, e)]));
        compare_sizes(sizes.filter(|&(k, e)| (31..=e.min(1023)).contains(&k)));
    }

    /// Triangles that are full, one bit short and one bit over, around the sides at which the tiling changes.
    #[test]
    fn triangles_at_the_edges_of_tiles() {
        let sides = [31, 32, 33, 55, 56, 57, 64, 66, 111, 112, 113, 127, 128, 168, 169];
        let areas = sides.into_iter().map(|side| side * (side + 1) / 2);
        compare_sizes(areas.flat_map(|area| area - 1..=area + 1).map(|e| (150, e)));
    }
}
