//! The choice of channel code for a UCI field.

use crate::coding::crc::Polynomial;
use crate::coding::short::{self, Placeholders};
use crate::signal::Modulation;

/// The most bits in a UCI field.
pub const MAX_BITS: usize = 8192;

/// The longest field with the longest CRC.
pub(super) const MAX_BITS_WITH_CRC: usize = MAX_BITS + 16;

/// Table 5.2.2.6-A, with w_0 in the lowest bit.
const BUNDLING_SEQUENCES: [u8; 4] = [0b1111, 0b0101, 0b0011, 0b1001];

/// A channel code for UCI.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Code {
    /// 1 or 2 bits, whose placeholders put each symbol on a corner of the constellation (Tables 5.2.2.6-1 to -4).
    Corners {
        /// N_bundled, for the scrambling of TDD HARQ-ACK bundling.
        bundled: Option<u8>,
    },
    /// The (32, O) code (§5.2.2.6.4).
    ReedMuller,
    /// The (32, O) code on each half of the bits (§5.2.2.6.5).
    DualReedMuller,
    /// A CRC and the tail-biting convolutional code.
    Convolutional(Polynomial),
}

impl Code {
    /// For AUL-UCI.
    pub const AUL: Self = Self::Convolutional(Polynomial::Crc16);

    /// For `bits` bits of HARQ-ACK, or of RI with `bundled` at `None`.
    pub fn for_ack(bits: usize, bundled: Option<u8>) -> Self {
        match bits {
            ..=2 => Self::Corners { bundled },
            3..=short::MAX_BITS => Self::ReedMuller,
            12..=22 => Self::DualReedMuller,
            _ => Self::Convolutional(Polynomial::Crc8),
        }
    }

    /// For `bits` bits of CQI and PMI.
    pub fn for_cqi(bits: usize) -> Self {
        if bits <= short::MAX_BITS { Self::ReedMuller } else { Self::Convolutional(Polynomial::Crc8) }
    }

    /// L, the length of the CRC.
    pub fn crc_bits(self) -> usize {
        match self {
            Self::Convolutional(polynomial) => polynomial.bits(),
            _ => 0,
        }
    }

    /// The placeholders in each symbol of a field of `bits` bits.
    pub fn placeholders(self, bits: usize, modulation: Modulation) -> Option<Placeholders> {
        match self {
            Self::Corners { .. } => Some(Placeholders::new(modulation, self.repeats(bits))),
            _ => None,
        }
    }

    /// Whether a field of `bits` bits has the placeholder y. Bundling puts a coded bit in its place.
    pub fn repeats(self, bits: usize) -> bool {
        bits == 1 && self == Self::Corners { bundled: None }
    }
}

/// One period of the scrambling of TDD HARQ-ACK bundling, with the first coded bit lowest. Each bit of the sequence w
/// scrambles one coded bit of a 1-bit field, or three of a 2-bit field.
pub(super) fn bundling_cover(bits: usize, bundled: u8) -> u16 {
    let sequence = u16::from(BUNDLING_SEQUENCES[usize::from(bundled - 1) % 4]);
    (0..short::COVER_PERIOD).map(|k| (sequence >> ((if bits == 1 { k } else { k / 3 }) % 4) & 1) << k).sum()
}
