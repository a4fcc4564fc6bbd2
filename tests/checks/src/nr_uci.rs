//! The coding of a field of NR UCI against the specification's pseudo-code.

use ulphy::internals::nr::uci::{Coding, Encoder, MAX_BITS};
use ulphy::{Isa, Modulation};
use ulphy_reference::nr_coding::uci_encode;

use crate::{Input, MODULATIONS, assert_same, from_bytes, from_packed, with_slack};

const MAX_CODED_BITS: usize = 30_000;

/// Sends two fields through one encoder, so that anything left of the first shows in the second.
pub fn check(input: &mut Input) {
    let mut encoders = encoders(MAX_CODED_BITS);
    for _ in 0..2 {
        let bits = if input.one_in(4) { input.int(1..=MAX_BITS) } else { input.size(1..=MAX_BITS) };
        let coded_bits = if input.one_in(8) { input.size(0..=2 * bits) } else { input.size(bits..=MAX_CODED_BITS) };
        let modulation = input.pick(&MODULATIONS);
        compare(&mut encoders, &input.bytes(bits.div_ceil(8)), bits, coded_bits, modulation);
    }
}

fn encoders(max_coded_bits: usize) -> Vec<(Isa, Encoder)> {
    Isa::available().map(|isa| (isa, Encoder::new(isa, max_coded_bits))).collect()
}

/// Whether each code block has E_r ≥ K + n_PC (TS 38.212 §5.3.1).
fn fits(a: usize, e: usize) -> bool {
    match a {
        ..=11 => true,
        12..=19 => e >= a + 6 + 3,
        _ if a >= 1013 || (a >= 360 && e >= 1088) => e / 2 >= a.div_ceil(2) + 11,
        _ => e >= a + 11,
    }
}

fn compare(encoders: &mut [(Isa, Encoder)], payload: &[u8], bits: usize, coded_bits: usize, modulation: Modulation) {
    let coding = Coding::new("uci", bits, coded_bits, modulation);
    assert_eq!(coding.is_ok(), fits(bits, coded_bits), "{bits} bits in {coded_bits}: {coding:?}");
    let Ok(coding) = coding else { return };
    assert_eq!((coding.payload_bits(), coding.coded_bits()), (bits, coded_bits));
    let coded = uci_encode(&from_bytes(payload, bits), coded_bits, modulation.bits_per_symbol());
    let zeroed_placeholders: Vec<u8> = coded.into_iter().map(|bit| u8::from(bit == 1)).collect();
    for (isa, encoder) in encoders {
        let mut packed = with_slack(&vec![0xff; coded_bits.div_ceil(8)]);
        encoder.encode(&coding, payload, &mut packed);
        assert_same(&from_packed(&packed, coded_bits), &zeroed_placeholders, (isa, coding));
    }
}

#[cfg(test)]
mod tests {
    use ulphy::internals::nr::uci::crc_bits;

    use super::*;

    fn compare_sizes(sizes: impl IntoIterator<Item = (usize, usize)>) {
        let mut rng = fastrand::Rng::with_seed(1);
        for (bits, coded_bits) in sizes {
            let payload: Vec<u8> = (0..bits.div_ceil(8)).map(|_| rng.u8(..)).collect();
            compare(&mut encoders(coded_bits), &payload, bits, coded_bits, Modulation::Qpsk);
        }
    }

    #[test]
    fn matches_the_reference() {
        crate::property(300, check);
    }

    #[test]
    fn one_and_two_bits_repeat_by_symbols_not_by_32() {
        for (bits, modulation) in [1, 2].into_iter().flat_map(|bits| MODULATIONS.map(|scheme| (bits, scheme))) {
            for payload in [0x3f, 0x7f, 0x80, 0xc0] {
                compare(&mut encoders(1000), &[payload], bits, 1000, modulation);
            }
        }
    }

    #[test]
    fn short_payloads_take_any_number_of_coded_bits() {
        compare_sizes((1..=11).flat_map(|bits| [0, 1, 31, 32, 33, 97, 500].map(|coded| (bits, coded))));
    }

    #[test]
    fn payload_and_crc_pass_64_and_128_bits() {
        compare_sizes((50..=66).chain(114..=130).flat_map(|bits| [(bits, bits + 11), (bits, 432)]));
    }

    #[test]
    fn segmentation_with_odd_payloads_and_odd_lengths() {
        let payloads = [359, 360, 361, 1012, 1013, 1705, 1706].into_iter();
        compare_sizes(payloads.flat_map(|a| [1023, 1036, 1087, 1088, 1089, 1727, 1728, 4001].map(|e| (a, e))));
    }

    #[test]
    fn csi_fills_the_largest_pusch() {
        compare_sizes([(40, 275 * 12 * 13 * 8 * 4)]);
    }

    #[test]
    fn eleven_bits_have_no_crc() {
        assert_eq!([1, 11, 12, 19, 20, 360, MAX_BITS].map(crc_bits), [0, 0, 6, 6, 11, 11, 11]);
    }

    #[test]
    fn errors_name_the_field() {
        for (bits, coded_bits) in [(0, 100), (MAX_BITS + 1, 9000), (12, 20), (20, 30), (1013, 1035), (5, usize::MAX)] {
            let error = Coding::new("csi1", bits, coded_bits, Modulation::Qpsk).unwrap_err();
            assert_eq!(error.field(), "csi1");
        }
    }
}
