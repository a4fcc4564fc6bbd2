//! Between the UCI and the scrambled codeword of formats 2 to 3 (TS 36.212 §5.2.3; TS 36.211 §5.4.2, §5.4.2A).
//!
//! Bits are held in integers here, with the first bit lowest.

use std::array::from_fn;
use std::f32::consts::FRAC_1_SQRT_2;

use num_complex::Complex32;

use super::{Format, Grant, Payload, Plan};
use crate::bits::llr::Llr;
use crate::coding::short::{self, Candidate, SHORT_LEN};
use crate::error::{Error, check_len, require};
use crate::signal::gold;
use crate::simd::Isa;

/// The coded bits of format 3.
pub(super) const LONG_LEN: usize = 48;

/// The fields of one transmission.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Uci {
    pub ack: u32,
    pub sr: bool,
    pub cqi: u32,
}

impl Uci {
    /// Checks `payload` against the grant.
    #[inline]
    pub fn read(grant: &Grant, payload: &Payload) -> Result<Self, Error> {
        let has_sr = grant.sr_occasion || grant.format == Format::One;
        require(!payload.sr || has_sr, "sr", "needs format 1, or an SR occasion of format 3", "the plan's grant")?;
        let field = |name, bytes: &[u8], bits: u8| {
            check_len(name, bytes.len(), bits.div_ceil(8).into())?;
            Ok(low_bits(bytes.iter().rev().fold(0, |word, byte| word << 8 | u32::from(byte.reverse_bits())), bits))
        };
        let (ack, cqi) = (field("ack", payload.ack, grant.ack_bits)?, field("cqi", payload.cqi, grant.cqi_bits)?);
        Ok(Self { ack, sr: payload.sr, cqi })
    }

    /// The bits that are coded: CSI and then HARQ-ACK in format 2, and HARQ-ACK, SR and CSI in format 3.
    #[inline]
    pub fn join(self, grant: &Grant) -> u32 {
        match grant.format {
            Format::Two => self.cqi | self.ack << grant.cqi_bits,
            Format::Three => {
                self.ack | (u32::from(self.sr) | self.cqi << u8::from(grant.sr_occasion)) << grant.ack_bits
            }
            _ => self.cqi,
        }
    }

    /// The inverse of [`join`](Self::join).
    pub fn split(message: u32, grant: &Grant) -> Self {
        if grant.format != Format::Three {
            return Self { ack: message >> grant.cqi_bits, sr: false, cqi: low_bits(message, grant.cqi_bits) };
        }
        let rest = message >> grant.ack_bits;
        let (sr, cqi) = (grant.sr_occasion && rest & 1 == 1, rest >> u8::from(grant.sr_occasion));
        Self { ack: low_bits(message, grant.ack_bits), sr, cqi }
    }
}

fn low_bits(word: u32, count: u8) -> u32 {
    word & ((1 << count) - 1)
}

/// A block code, with the size of its message.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Code {
    /// The (20, A) code.
    Twenty(u8),
    /// The (32, O) code, repeated to 48 bits.
    Single(u8),
    /// The even and the odd bits, each in the first 24 bits of the (32, O) code. The two take turns by QPSK symbols.
    Dual(u8),
}

impl Code {
    pub const MAX_REPORT_BITS: u8 = 13;
    pub const MAX_JOINT_BITS: u8 = 22;

    pub fn of_format3(bits: u8) -> Self {
        if usize::from(bits) <= short::MAX_BITS { Self::Single(bits) } else { Self::Dual(bits) }
    }

    pub fn message_bits(self) -> usize {
        let (Self::Twenty(bits) | Self::Single(bits) | Self::Dual(bits)) = self;
        bits.into()
    }

    pub fn coded_bits(self) -> usize {
        if matches!(self, Self::Twenty(_)) { SHORT_LEN } else { LONG_LEN }
    }

    #[inline]
    pub fn encode(self, message: u32) -> u64 {
        match self {
            Self::Twenty(_) => short::encode_20(message).into(),
            Self::Single(_) => {
                let once = u64::from(short::encode_32(message));
                (once | once << 32) % (1 << LONG_LEN)
            }
            Self::Dual(_) => {
                let [first, second] = [message, message >> 1].map(|bits| {
                    let half = (0..short::MAX_BITS).fold(0, |half, k| half | (bits >> (2 * k) & 1) << k);
                    let coded = u64::from(short::encode_32(half));
                    (0..LONG_LEN / 4).fold(0, |spread, pair| spread | (coded >> (2 * pair) & 3) << (4 * pair))
                });
                first | second << 2
            }
        }
    }

    /// The maximum-likelihood message for descrambled LLRs, of which the (20, A) code takes the first 20.
    pub fn decode(self, isa: Isa, llrs: &[Llr; LONG_LEN]) -> Candidate {
        let bits = self.message_bits();
        match self {
            Self::Twenty(_) => short::likeliest_of_20(isa, &from_fn(|i| llrs[i]), bits),
            Self::Single(_) => short::likeliest(isa, llrs, bits),
            Self::Dual(_) => {
                let [first, second] = [0, 1].map(|half| {
                    let own: [Llr; LONG_LEN / 2] = from_fn(|i| llrs[i / 2 * 4 + 2 * half + i % 2]);
                    short::likeliest(isa, &own, (bits + 1 - half) / 2)
                });
                let spread = |half: u32| (0..short::MAX_BITS).fold(0, |bits, k| bits | (half >> k & 1) << (2 * k));
                Candidate {
                    message: spread(first.message) | spread(second.message) << 1,
                    correlation: first.correlation + second.correlation,
                    tied: first.tied || second.tied,
                }
            }
        }
    }
}

impl Plan {
    /// c(i), as far as the codeword reaches.
    #[inline]
    pub(super) fn scrambling(&self) -> u64 {
        let cell_part = (u32::from(self.grant.subframe) + 1) * (2 * u32::from(self.cell.id) + 1);
        gold::word(cell_part << 16 | u32::from(self.grant.rnti), 0) % (1 << self.codeword_bits())
    }

    /// The scrambled codeword; 0 in formats 1 to 1b.
    #[inline]
    pub(super) fn codeword(&self, uci: Uci) -> u64 {
        self.code.map_or(0, |code| code.encode(uci.join(&self.grant)) ^ self.scrambling())
    }
}

/// d(`index`) of a scrambled `codeword` (TS 36.211 §7.1.2).
#[inline(always)]
pub(super) fn qpsk(codeword: u64, index: usize) -> Complex32 {
    let level = |bit: usize| f32::from_bits(FRAC_1_SQRT_2.to_bits() | ((codeword >> bit) as u32) << 31);
    Complex32::new(level(2 * index), level(2 * index + 1))
}
