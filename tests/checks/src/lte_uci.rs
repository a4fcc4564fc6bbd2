//! The coding of a field of LTE UCI against the specification's pseudo-code.

use ulphy::internals::lte::uci::{Code, Encoder, MAX_BITS};
use ulphy::{Isa, Modulation};
use ulphy_reference::lte_coding::{ack_encode, aul_uci_encode, cqi_encode};

use crate::{Input, MODULATIONS, assert_same, from_bytes, to_labels, with_slack};

const MAX_SYMBOLS: usize = 5000;

#[derive(Clone, Copy, Debug)]
enum Field {
    /// HARQ-ACK with its N_bundled, or RI.
    Ack(Option<u8>),
    Cqi,
    Aul,
}

/// Sends two fields through one encoder, so that anything left of the first shows in the second.
pub fn check(input: &mut Input) {
    let mut encoders = encoders(MAX_SYMBOLS);
    for _ in 0..2 {
        let (field, bits) = match input.int(0..=4) {
            0 => (Field::Ack(None), input.int(1..=24)),
            1 => (Field::Ack(None), input.size(1..=1024)),
            2 => (Field::Ack(Some(input.int(1..=u8::MAX))), input.int(1..=2)),
            3 => (Field::Cqi, input.size(1..=MAX_BITS)),
            _ => (Field::Aul, input.int(26..=27)),
        };
        let (modulation, symbols) = (input.pick(&MODULATIONS[1..]), input.size(1..=MAX_SYMBOLS));
        compare(&mut encoders, field, &input.bytes(bits.div_ceil(8)), bits, modulation, symbols);
    }
}

fn encoders(max_symbols: usize) -> Vec<(Isa, Encoder)> {
    Isa::available().map(|isa| (isa, Encoder::new(isa, max_symbols))).collect()
}

fn compare(
    encoders: &mut [(Isa, Encoder)],
    field: Field,
    payload: &[u8],
    bits: usize,
    modulation: Modulation,
    symbols: usize,
) {
    let (source, order) = (from_bytes(payload, bits), modulation.bits_per_symbol());
    let (code, coded) = match field {
        Field::Ack(bundled) => {
            (Code::for_ack(bits, bundled), ack_encode(&source, symbols, order, bundled.map(usize::from)))
        }
        Field::Cqi => (Code::for_cqi(bits), cqi_encode(&source, symbols * order)),
        Field::Aul => (Code::AUL, aul_uci_encode(&source, symbols * order)),
    };
    let zeroed_placeholders: Vec<u8> = coded.into_iter().map(|bit| u8::from(bit == 1)).collect();
    let expected = to_labels(&zeroed_placeholders, order);
    for (isa, encoder) in encoders {
        let mut labels = with_slack(&vec![0xff; symbols]);
        encoder.encode(code, payload, bits, modulation, symbols, &mut labels);
        assert_same(&labels[..symbols], &expected, (isa, field, bits, modulation));
    }
}

#[cfg(test)]
mod tests {
    use ulphy::lte::Cell;
    use ulphy::lte::pusch::{Allocation, Codeword, Grant, Plan};

    use super::*;
    use crate::property;

    fn compare_sizes(field: Field, sizes: impl IntoIterator<Item = usize>, symbols: usize) {
        let (mut rng, mut encoders) = (fastrand::Rng::with_seed(1), encoders(symbols));
        for bits in sizes {
            let payload: Vec<u8> = (0..bits.div_ceil(8)).map(|_| rng.u8(..)).collect();
            for &modulation in &MODULATIONS[1..] {
                compare(&mut encoders, field, &payload, bits, modulation, symbols);
            }
        }
    }

    #[test]
    fn matches_the_reference() {
        property(256, check);
    }

    #[test]
    fn every_short_field_matches_the_reference() {
        for symbols in [1, 2, 151] {
            compare_sizes(Field::Ack(None), 1..=72, symbols);
            compare_sizes(Field::Cqi, 1..=72, symbols);
        }
    }

    #[test]
    fn the_longest_field_fits_an_encoder_for_one_symbol_and_for_many() {
        for symbols in [1, 15_840] {
            compare_sizes(Field::Cqi, [MAX_BITS - 1, MAX_BITS], symbols);
        }
    }

    #[test]
    fn every_bundle_matches_the_reference() {
        let mut encoders = encoders(13);
        for (bundled, payload) in (1..=5).flat_map(|bundled| [0x00, 0x40, 0x80, 0xc0].map(|byte| (bundled, byte))) {
            for (bits, &modulation) in MODULATIONS[1..].iter().flat_map(|modulation| [(1, modulation), (2, modulation)])
            {
                compare(&mut encoders, Field::Ack(Some(bundled)), &[payload], bits, modulation, 13);
            }
        }
    }

    #[test]
    fn eleven_cqi_bits_get_no_crc() {
        // 1440 REs for a code block of 960 bits at β = 2 give each bit three REs.
        let elements = |bits| {
            let codeword = Codeword::with_block_bits(Modulation::Qpsk, 936);
            let mut grant = Grant::new(1, Allocation::contiguous(0, 10), codeword);
            (grant.uci.cqi_bits, grant.uci.beta_index.cqi) = (bits, 7);
            Plan::new(&Cell::new(0, 25), &grant).unwrap().cqi().elements
        };
        assert_eq!([elements(11), elements(12)], [3 * 11, 3 * (12 + 8)]);
        assert_eq!(Code::for_cqi(11), Code::ReedMuller);
        compare_sizes(Field::Cqi, [11, 12], 33);
    }
}
