//! Codes for 1 to 13 bits (TS 38.212 §5.3.3 and §5.4.3; TS 36.212 §5.2.2.6, §5.2.2.6.4 and §5.2.3.3).

mod decoder;

pub use decoder::{COVER_PERIOD, decode_corners, decode_dual_reed_muller, decode_reed_muller};
pub(crate) use decoder::{Candidate, likeliest, likeliest_of_20};

use crate::signal::Modulation;

/// The longest message.
pub const MAX_BITS: usize = 11;

/// The basis sequences of the (32, O) Reed-Muller code: bit `i` of entry `k` is M_i,k (TS 38.212 Table 5.3.3.3-1).
pub const BASIS: [u32; MAX_BITS] = [
    0xffff_ffff,
    0x4ba5_a933,
    0x7d91_0e5a,
    0x6d26_339c,
    0x71c7_c3e0,
    0x7e0f_fc00,
    0x731d_8e64,
    0x6b44_f5b0,
    0x7dc2_18ec,
    0x4da1_b746,
    0x42f0_ffff,
];

/// The length of the (20, A) code (TS 36.212 Table 5.2.3.3-1). Its first basis sequences are the start of [`BASIS`].
pub(crate) const SHORT_LEN: usize = 20;
/// Its last two basis sequences.
const FURTHER_BASIS: [u32; 2] = [0x3_3fff, 0x3_fffc];

/// The sum of the `basis` sequences that the bits of `message` choose. The first bit is the lowest in both.
#[inline]
fn combination(basis: &[u32], message: u32) -> u32 {
    basis.iter().enumerate().fold(0, |bits, (k, basis)| bits ^ (basis * (message >> k & 1)))
}

/// The (32, O) codeword of `message`. The first bit is the lowest in both.
#[inline]
pub(crate) fn encode_32(message: u32) -> u32 {
    combination(&BASIS, message)
}

/// The same for the (20, A) code, which takes up to 13 bits.
#[inline]
pub(crate) fn encode_20(message: u32) -> u32 {
    (encode_32(message) ^ combination(&FURTHER_BASIS, message >> MAX_BITS)) % (1 << SHORT_LEN)
}

/// One period of coded bits. The placeholders x and y are zeros, for the scrambler to replace.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Codeword {
    /// d_0 is the lowest bit.
    bits: u32,
    /// N.
    len: usize,
}

impl Codeword {
    /// Encodes the first `count` bits of `message`, MSB first. `count` is 1 to [`MAX_BITS`].
    #[inline]
    pub fn new(message: &[u8], count: usize, modulation: Modulation) -> Self {
        match count {
            1 => Self { bits: packed(message, 1), len: modulation.bits_per_symbol() },
            2 => Self::simplex(packed(message, 2), modulation.bits_per_symbol()),
            _ => Self::reed_muller(message, count),
        }
    }

    /// The (3, 2) code, with two coded bits at the start of each of three symbols (Table 5.3.3.2-1).
    fn simplex(message: u32, q_m: usize) -> Self {
        let once = message | (message.count_ones() % 2) << 2;
        if q_m == 1 {
            return Self { bits: once, len: 3 };
        }
        let twice = once | once << 3;
        let bits = (0..3).fold(0, |bits, symbol| bits | (twice >> (2 * symbol) & 3) << (q_m * symbol));
        Self { bits, len: 3 * q_m }
    }

    /// The (32, O) code, which LTE's CQI takes even for 1 or 2 bits.
    #[inline]
    pub fn reed_muller(message: &[u8], count: usize) -> Self {
        Self { bits: encode_32(packed(message, count)), len: 32 }
    }

    /// Repeats the codeword over the first `count` bits of `packed`, which has slack.
    #[inline]
    pub fn repeat(self, count: usize, packed: &mut [u8]) {
        let (mut pattern, mut filled) = (u128::from(self.bits), self.len);
        while filled < 128 {
            pattern |= pattern << filled;
            filled *= 2;
        }
        // Every N divides 96 but 18, which divides 72.
        let step = if self.len == 18 { 72 / 8 } else { 96 / 8 };
        let mut at = 0;
        while 8 * at < count {
            packed[at..][..16].copy_from_slice(&pattern.to_le_bytes());
            at += step;
        }
    }
}

#[inline]
fn packed(message: &[u8], count: usize) -> u32 {
    let bytes = [message[0], message[(count - 1) / 8]];
    u32::from(u16::from_be_bytes(bytes).reverse_bits()) & ((1 << count) - 1)
}

/// What the scrambler makes of the placeholders in a symbol of 1 or 2 bits: x is 1, and y repeats the bit before it.
#[derive(Clone, Copy, Debug)]
pub struct Placeholders {
    /// Where the coded bits are, and the factor that copies the first into the place of y.
    coded: u8,
    repeat: u8,
    ones: u8,
}

impl Placeholders {
    /// For QPSK and above. With `has_y` the second bit is y; the third and later are always x.
    pub fn new(modulation: Modulation, has_y: bool) -> Self {
        let (coded, repeat) = if has_y { (1, 3) } else { (3, 1) };
        Self { coded, repeat, ones: (0xff >> (8 - modulation.bits_per_symbol())) & !3 }
    }

    /// Sets the placeholder bits in a label that was scrambled like any other.
    #[inline]
    pub fn resolve(self, scrambled: u8) -> u8 {
        (scrambled & self.coded).wrapping_mul(self.repeat) | self.ones
    }
}
