//! A UCI field of either standard, as the reference sends it and as each instruction set receives it.

use ulphy::internals::{lte, nr};
use ulphy::{Isa, Modulation, Verdict};
use ulphy_reference::common::{PLACEHOLDER_X, PLACEHOLDER_Y};
use ulphy_reference::lte_coding::{ack_encode, aul_uci_encode, cqi_encode};
use ulphy_reference::nr_coding::uci_encode;

use crate::{from_bytes, to_bytes};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Nr,
    /// LTE's HARQ-ACK with its N_bundled, or RI.
    Ack(Option<u8>),
    Cqi,
    Aul,
}

#[derive(Clone, Copy, Debug)]
pub struct Field {
    pub kind: Kind,
    pub bits: usize,
    pub symbols: usize,
    pub modulation: Modulation,
}

impl Field {
    pub fn coded_bits(self) -> usize {
        self.symbols * self.modulation.bits_per_symbol()
    }

    pub fn nr_coding(self) -> Result<nr::uci::Coding, ulphy::Error> {
        nr::uci::Coding::new("uci", self.bits, self.coded_bits(), self.modulation)
    }

    fn lte_code(self) -> Option<lte::uci::Code> {
        match self.kind {
            Kind::Nr => None,
            Kind::Ack(bundled) => Some(lte::uci::Code::for_ack(self.bits, bundled)),
            Kind::Cqi => Some(lte::uci::Code::for_cqi(self.bits)),
            Kind::Aul => Some(lte::uci::Code::AUL),
        }
    }

    pub fn crc_bits(self) -> usize {
        self.lte_code().map_or(nr::uci::crc_bits(self.bits), lte::uci::Code::crc_bits)
    }

    /// The reference's codeword as +1 for 0 and −1 for 1, with 0 for x and a copy for y.
    pub fn signs(self, payload: &[u8]) -> Vec<i8> {
        let order = self.modulation.bits_per_symbol();
        let coded = match self.kind {
            Kind::Nr => uci_encode(payload, self.coded_bits(), order),
            Kind::Ack(bundled) => ack_encode(payload, self.symbols, order, bundled.map(usize::from)),
            Kind::Cqi => cqi_encode(payload, self.coded_bits()),
            Kind::Aul => aul_uci_encode(payload, self.coded_bits()),
        };
        let sign = |at: usize| match coded[at] {
            PLACEHOLDER_X => 0,
            PLACEHOLDER_Y => 1 - 2 * coded[at - 1] as i8,
            bit => 1 - 2 * bit as i8,
        };
        (0..coded.len()).map(sign).collect()
    }
}

/// Both standards' decoders, for some instruction sets.
pub struct Decoders(Vec<(nr::uci::Decoder, lte::uci::Decoder)>);

impl Decoders {
    pub fn new(isas: impl IntoIterator<Item = Isa>) -> Self {
        Self(isas.into_iter().map(|isa| (nr::uci::Decoder::new(isa), lte::uci::Decoder::new(isa))).collect())
    }

    /// The verdict and the bits, on which all must agree.
    pub fn decode(&mut self, field: Field, llrs: &[i8]) -> (Verdict, Vec<u8>) {
        let mut outcomes = self.0.iter_mut().map(|(nr, lte)| {
            let mut payload = vec![0xa5; field.bits.div_ceil(8)];
            let verdict = match field.lte_code() {
                Some(code) => lte.decode(code, llrs, field.bits, field.modulation, &mut payload),
                None => nr.decode(&field.nr_coding().expect("the payload fits"), llrs, &mut payload),
            };
            (verdict, payload)
        });
        let (verdict, payload) = outcomes.next().expect("there is a decoder");
        outcomes.for_each(|other| assert_eq!((other.0, &other.1), (verdict, &payload), "{field:?}"));
        let bits = from_bytes(&payload, field.bits);
        assert_eq!(to_bytes(&bits), payload, "spare bits are set in {field:?}");
        assert!(verdict != Verdict::Failed || !bits.contains(&1), "{field:?} failed, yet has ones");
        (verdict, bits)
    }
}
