//! Division by table look-up, sixteen independent bytes a step.

use super::{Polynomial, per_polynomial};

/// The bytes in one step.
pub(super) const SLICES: usize = 16;

/// Entry `[n][byte]` is the remainder of `byte` followed by `n` zero bytes.
type Slices = [[u32; 256]; SLICES];

static TABLES: [Slices; 6] = per_polynomial!(slices);

const fn slices(polynomial: Polynomial) -> Slices {
    let mut table = [[0; 256]; SLICES];
    let mut byte = 0;
    while byte < 256 {
        table[0][byte] = (polynomial.shift((byte as u64) << 56, 8) >> 32) as u32;
        byte += 1;
    }
    let mut entry = 256;
    while entry < 256 * SLICES {
        let previous = table[entry / 256 - 1][entry % 256];
        table[entry / 256][entry % 256] = (previous << 8) ^ table[0][(previous >> 24) as usize];
        entry += 1;
    }
    table
}

/// Updates `remainder` with any number of bytes.
pub(super) fn divide(polynomial: Polynomial, mut remainder: u32, bytes: &[u8]) -> u32 {
    let (steps, rest) = bytes.as_chunks::<SLICES>();
    for step in steps {
        remainder = divide_short(polynomial, remainder, step);
    }
    divide_short(polynomial, remainder, rest)
}

/// Updates `remainder` with at most [`SLICES`] bytes.
#[inline(always)]
pub(super) fn divide_short(polynomial: Polynomial, mut remainder: u32, bytes: &[u8]) -> u32 {
    let mut sum = 0;
    for (slice, byte) in TABLES[polynomial as usize][..bytes.len()].iter().rev().zip(bytes) {
        sum ^= slice[usize::from(byte ^ (remainder >> 24) as u8)];
        remainder <<= 8;
    }
    sum ^ remainder
}

/// Updates `remainder` with the top `count` bits of `byte`, 1 to 8 of them.
#[inline(always)]
pub(super) fn divide_bits(polynomial: Polynomial, remainder: u32, byte: u8, count: u32) -> u32 {
    let leaving = (byte ^ (remainder >> 24) as u8) >> (8 - count);
    (remainder << count) ^ TABLES[polynomial as usize][0][usize::from(leaving)]
}
