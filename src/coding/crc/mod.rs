//! Cyclic redundancy checks (TS 38.212 §5.1, TS 36.212 §5.1.1), over bytes that are MSB first.
//!
//! Internally a remainder is left-aligned in its word, so that one algorithm serves every length L.

#[cfg(target_arch = "aarch64")]
mod aarch64;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
mod fold;
mod sliced;
#[cfg(target_arch = "x86_64")]
mod x86;

use crate::simd::{Isa, Path};

/// A generator polynomial.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Polynomial {
    /// For transport blocks.
    Crc24A,
    /// For code blocks.
    Crc24B,
    /// For NR transport blocks of up to 3824 bits.
    Crc16,
    /// For NR UCI of 20 bits or more.
    Crc11,
    /// For LTE CQI of 12 bits or more.
    Crc8,
    /// For NR UCI of 12 to 19 bits.
    Crc6,
}

impl Polynomial {
    /// Every polynomial, in the order of declaration.
    pub const ALL: [Self; 6] = [Self::Crc24A, Self::Crc24B, Self::Crc16, Self::Crc11, Self::Crc8, Self::Crc6];

    /// L, the number of parity bits.
    pub const fn bits(self) -> usize {
        self.coefficients().ilog2() as usize
    }

    /// Bit `i` is the coefficient of D^i.
    const fn coefficients(self) -> u64 {
        match self {
            Self::Crc24A => 0x186_4cfb,
            Self::Crc24B => 0x180_0063,
            Self::Crc16 => 0x1_1021,
            Self::Crc11 => 0xe21,
            Self::Crc8 => 0x19b,
            Self::Crc6 => 0x61,
        }
    }

    /// G = g(D)·D^(64−L), without its leading term.
    const fn modulus(self) -> u64 {
        self.coefficients() << (64 - self.bits())
    }

    /// `value`·D^`power` mod G.
    const fn shift(self, mut value: u64, mut power: usize) -> u64 {
        let modulus = self.modulus();
        while power > 0 {
            value = (value << 1) ^ ((value >> 63) * modulus);
            power -= 1;
        }
        value
    }
}

/// `per_polynomial!(make)` is the array of `make(polynomial)`, to be indexed by `polynomial as usize`.
macro_rules! per_polynomial {
    ($make:path) => {{
        let [a, b, c, d, e, f] = Polynomial::ALL;
        [$make(a), $make(b), $make(c), $make(d), $make(e), $make(f)]
    }};
}
use per_polynomial;

/// Computes parity bits. p_0 is the most significant of a result's L bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Crc {
    isa: Isa,
    polynomial: Polynomial,
}

impl Crc {
    /// Costs nothing: every table is a constant.
    pub fn new(isa: Isa, polynomial: Polynomial) -> Self {
        Self { isa, polynomial }
    }

    /// The parity bits of `bytes`.
    #[inline]
    pub fn checksum(self, bytes: &[u8]) -> u32 {
        self.update(0, bytes)
    }

    /// The parity bits of a message whose checksum was `state` before `bytes` were added to it.
    #[inline]
    pub fn update(self, state: u32, bytes: &[u8]) -> u32 {
        self.divide(state << self.padding(), bytes) >> self.padding()
    }

    /// The parity bits of the first `bit_count` bits of `bytes`.
    #[inline]
    pub fn checksum_bits(self, bytes: &[u8], bit_count: usize) -> u32 {
        let (whole, spare) = (bit_count / 8, bit_count as u32 % 8);
        let mut remainder = self.divide(0, &bytes[..whole]);
        if spare > 0 {
            remainder = sliced::divide_bits(self.polynomial, remainder, bytes[whole], spare);
        }
        remainder >> self.padding()
    }

    /// The zeros below a remainder at the top of its word.
    #[inline]
    fn padding(self) -> usize {
        32 - self.polynomial.bits()
    }

    #[inline]
    fn divide(self, remainder: u32, bytes: &[u8]) -> u32 {
        if bytes.len() < sliced::SLICES {
            return sliced::divide_short(self.polynomial, remainder, bytes);
        }
        match self.isa.path() {
            Path::Portable(_) => sliced::divide(self.polynomial, remainder, bytes),
            #[cfg(target_arch = "x86_64")]
            Path::Avx2(simd) => x86::divide_avx2(simd, self.polynomial, remainder, bytes),
            #[cfg(target_arch = "x86_64")]
            Path::Avx512(simd) => x86::divide_avx512(simd, self.polynomial, remainder, bytes),
            #[cfg(target_arch = "aarch64")]
            Path::Neon(_) => aarch64::divide(self.polynomial, remainder, bytes),
        }
    }
}
