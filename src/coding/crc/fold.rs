//! Division by carry-less multiplication.
//!
//! A 128-bit lane moves n bits down the message when its halves are multiplied by D^n and D^(n+64) mod G. Four
//! registers are carried along like that; at the end every lane goes straight to the end of the message.

use bytemuck::{Pod, cast_slice, pod_read_unaligned};

use super::{Polynomial, per_polynomial};

/// The bytes in a lane.
const LANE: usize = 16;
/// The bytes in the widest register.
const WIDEST: usize = 64;
/// The registers carried along, which hide the multiplier's latency.
const STREAMS: usize = 4;
/// The most lanes left at the end: the streams and an incomplete round.
const LAST_LANES: usize = (2 * STREAMS - 1) * WIDEST / LANE;

/// Operations on a register of 128-bit polynomials. A value of the implementing type proves that the CPU has them.
pub(super) trait Carryless: Copy {
    type Lanes: Pod;

    /// Reverses the bytes of each lane, which puts its first bit in the MSB.
    fn swap_bytes(self, a: Self::Lanes) -> Self::Lanes;
    fn splat(self, halves: [u64; 2]) -> Self::Lanes;
    /// `value` in the first lane, and zeros in the others.
    fn first_lane(self, value: u128) -> Self::Lanes;
    fn and(self, a: Self::Lanes, b: Self::Lanes) -> Self::Lanes;
    fn xor(self, a: Self::Lanes, b: Self::Lanes) -> Self::Lanes;
    /// In each lane, the product of the low halves plus the product of the high halves.
    fn multiply_halves(self, a: Self::Lanes, b: Self::Lanes) -> Self::Lanes;
    fn sum_lanes(self, a: Self::Lanes) -> u128;
    fn multiply(self, a: u64, b: u64) -> u128;
}

#[repr(C, align(64))]
struct Factors {
    /// What takes each of the last lanes 64 bits past the end of the message.
    to_end: [[u64; 2]; LAST_LANES],
    /// Entry `n` is D^(8n) mod G.
    powers: [u64; STREAMS * WIDEST + 9],
    /// ⌊D^128 / G⌋ without its leading term.
    reciprocal: u64,
    modulus: u64,
}

static FACTORS: [Factors; 6] = per_polynomial!(Factors::new);

/// A register read `n` bytes before the middle has ones in its first `n` bytes.
static LEADING_ONES: [[u8; WIDEST]; 2] = [[0xff; WIDEST], [0; WIDEST]];

impl Factors {
    const fn new(polynomial: Polynomial) -> Self {
        let modulus = polynomial.modulus();
        let mut factors = Self { to_end: [[0; 2]; _], powers: [1; _], reciprocal: 0, modulus };
        let (mut lane, mut power) = (LAST_LANES, modulus);
        while lane > 0 {
            lane -= 1;
            factors.to_end[lane] = [power, polynomial.shift(power, 64)];
            power = polynomial.shift(power, 128);
        }
        let mut n = 1;
        while n < factors.powers.len() {
            factors.powers[n] = polynomial.shift(factors.powers[n - 1], 8);
            n += 1;
        }
        let (mut bit, mut rest) = (0, modulus);
        while bit < 64 {
            factors.reciprocal = (factors.reciprocal << 1) | (rest >> 63);
            rest = polynomial.shift(rest, 1);
            bit += 1;
        }
        factors
    }

    /// What moves a register `bytes` down the message.
    #[inline(always)]
    fn advance<C: Carryless>(&self, unit: C, bytes: usize) -> C::Lanes {
        unit.splat([self.powers[bytes], self.powers[bytes + 8]])
    }

    /// Takes a register that starts `distance` bytes before the end of the message to 64 bits past that end.
    #[inline(always)]
    fn finish<C: Carryless>(&self, unit: C, register: C::Lanes, distance: usize) -> C::Lanes {
        unit.multiply_halves(register, read::<C>(&cast_slice(&self.to_end)[LAST_LANES * LANE - distance..]))
    }

    /// The top half of `value` mod G, by Barrett's method.
    #[inline(always)]
    fn reduce<C: Carryless>(&self, unit: C, value: u128) -> u32 {
        let high = (value >> 64) as u64;
        let quotient = high ^ (unit.multiply(high, self.reciprocal) >> 64) as u64;
        ((value ^ unit.multiply(quotient, self.modulus)) >> 32) as u32
    }
}

#[inline(always)]
fn read<C: Carryless>(bytes: &[u8]) -> C::Lanes {
    pod_read_unaligned(&bytes[..size_of::<C::Lanes>()])
}

#[inline(always)]
fn read_message<C: Carryless>(unit: C, bytes: &[u8]) -> C::Lanes {
    unit.swap_bytes(read::<C>(bytes))
}

/// Updates `remainder` with `bytes`, which fill at least one register.
#[inline(always)]
pub(super) fn divide<C: Carryless>(unit: C, polynomial: Polynomial, remainder: u32, bytes: &[u8]) -> u32 {
    let (factors, width) = (&FACTORS[polynomial as usize], size_of::<C::Lanes>());

    // The bytes that do not fill a register are taken from the front, and moved onto the first whole register.
    let ragged = bytes.len() % width;
    let head = unit.and(read::<C>(bytes), read::<C>(&LEADING_ONES.as_flattened()[WIDEST - ragged..]));
    let head = unit.xor(unit.swap_bytes(head), unit.first_lane(u128::from(remainder) << 96));
    let head = unit.multiply_halves(head, factors.advance(unit, ragged));
    let bytes = &bytes[ragged..];
    let first = unit.xor(head, read_message(unit, bytes));

    let (mut sum, rest) = if bytes.len() < STREAMS * width {
        (factors.finish(unit, first, bytes.len()), &bytes[width..])
    } else {
        divide_rounds(unit, factors, first, bytes)
    };
    for (index, register) in rest.chunks_exact(width).enumerate() {
        sum = unit.xor(sum, factors.finish(unit, read_message(unit, register), rest.len() - index * width));
    }
    factors.reduce(unit, unit.sum_lanes(sum))
}

/// Finishes all whole rounds of `bytes`, with `first` in place of their first register. Also returns what is left.
#[inline(always)]
fn divide_rounds<'a, C: Carryless>(
    unit: C,
    factors: &Factors,
    first: C::Lanes,
    bytes: &'a [u8],
) -> (C::Lanes, &'a [u8]) {
    let width = size_of::<C::Lanes>();
    let mut streams = [first; STREAMS];
    for (index, stream) in streams.iter_mut().enumerate().skip(1) {
        *stream = read_message(unit, &bytes[index * width..]);
    }
    let rounds = bytes[STREAMS * width..].chunks_exact(STREAMS * width);
    let (rest, step) = (rounds.remainder(), factors.advance(unit, STREAMS * width));
    for round in rounds {
        for (index, stream) in streams.iter_mut().enumerate() {
            *stream = unit.xor(unit.multiply_halves(*stream, step), read_message(unit, &round[index * width..]));
        }
    }
    let mut sum = unit.splat([0; 2]);
    for (index, stream) in streams.into_iter().enumerate() {
        sum = unit.xor(sum, factors.finish(unit, stream, (STREAMS - index) * width + rest.len()));
    }
    (sum, rest)
}
