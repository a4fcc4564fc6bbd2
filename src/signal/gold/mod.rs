//! The length-31 Gold sequence c(n) (TS 38.211 §5.2.1, TS 36.211 §7.2).
//!
//! Over GF(2), p(x)^(2^k) = p(x^(2^k)), so a recurrence between bits also holds between chunks of 2^k bits. The two
//! shift registers give the first words; from there the output extends itself in ever larger chunks.

mod register;

use register::Generator;

use crate::simd::{Isa, Portable, Simd, dispatch};

/// The degree of the product of both registers' polynomials, which c(n) itself obeys.
const DEGREE: usize = 62;
/// c(n + 62) is the sum of c(n + tap) over these.
const TAPS: [usize; 8] = [0, 1, 2, 4, 5, 6, 32, 33];
/// The bytes that the shift registers give: enough for chunks of two bytes, in whole cache lines.
const SEED_BYTES: usize = (DEGREE * 2).next_multiple_of(64);

/// c(offset) to c(offset + 63), LSB first.
#[inline]
pub fn word(c_init: u32, offset: usize) -> u64 {
    Generator::new(c_init, offset).next_word()
}

/// c(offset) to c(offset + 127), LSB first.
#[inline]
pub fn double_word(c_init: u32, offset: usize) -> u128 {
    let mut generator = Generator::new(c_init, offset);
    u128::from(generator.next_word()) | u128::from(generator.next_word()) << 64
}

/// Writes `count` bits from c(offset) on to the start of `packed`, which has slack.
pub fn fill(isa: Isa, c_init: u32, offset: usize, count: usize, packed: &mut [u8]) {
    let len = count.div_ceil(8);
    let mut generator = Generator::new(c_init, offset);
    for word in &mut packed.as_chunks_mut().0[..len.min(SEED_BYTES).div_ceil(8)] {
        *word = generator.next_word().to_le_bytes();
    }
    if len > SEED_BYTES {
        dispatch!(isa, |simd| extend(simd, packed, len));
    }
}

/// Extends the first [`SEED_BYTES`] to `len`.
#[inline(always)]
fn extend<S: Simd>(simd: S, packed: &mut [u8], len: usize) {
    // With chunks this small, the widest register would depend on itself.
    let mut filled = double::<_, 2>(Portable, packed, SEED_BYTES, len);
    filled = double::<S, 4>(simd, packed, filled, len);
    filled = double::<S, 8>(simd, packed, filled, len);
    filled = double::<S, 16>(simd, packed, filled, len);
    filled = double::<S, 32>(simd, packed, filled, len);
    if filled < len {
        extend_by_registers(simd, &mut packed[..len + 4 * S::BYTES]);
    }
}

/// Extends by chunks smaller than a register, until chunks twice as large can take over. Returns the bytes filled.
#[inline(always)]
fn double<S: Simd, const CHUNK: usize>(simd: S, packed: &mut [u8], mut filled: usize, len: usize) -> usize {
    while CHUNK < S::BYTES && filled < len.min(2 * DEGREE * CHUNK) {
        let window = &mut packed[filled - DEGREE * CHUNK..][..DEGREE * CHUNK + S::BYTES];
        let sum = sum_taps(simd, window, CHUNK, TAPS);
        simd.store(&mut window[DEGREE * CHUNK..], sum);
        filled += S::BYTES;
    }
    filled
}

/// Extends the first [`DEGREE`] registers of `packed`, four at a time.
///
/// Taps 0 to 2 of one register are taps 4 to 6 of the fourth before it, so each register costs only two new loads.
#[inline(always)]
fn extend_by_registers<S: Simd>(simd: S, packed: &mut [u8]) {
    let mut triples = [simd.splat_u64(0); 4];
    for (i, triple) in triples.iter_mut().enumerate() {
        *triple = sum_taps(simd, packed, S::BYTES, [i, i + 1, i + 2]);
    }
    let mut near = [simd.load(&packed[4 * S::BYTES..]), simd.load(&packed[5 * S::BYTES..])];
    let mut far = simd.load(&packed[32 * S::BYTES..]);
    let mut rest = packed;
    while let Some(window) = rest.get_mut(..(DEGREE + 4) * S::BYTES) {
        for (i, triple) in triples.iter_mut().enumerate() {
            let next_near = simd.load(&window[(i + 6) * S::BYTES..]);
            let next_far = simd.load(&window[(i + 33) * S::BYTES..]);
            let next_triple = simd.xor(simd.xor(near[0], near[1]), next_near);
            let sum = simd.xor(simd.xor(*triple, next_triple), simd.xor(far, next_far));
            simd.store(&mut window[(i + DEGREE) * S::BYTES..], sum);
            (*triple, near, far) = (next_triple, [near[1], next_near], next_far);
        }
        rest = &mut rest[4 * S::BYTES..];
    }
}

/// The sum of the registers that start `taps` chunks into `window`.
#[inline(always)]
fn sum_taps<S: Simd, const N: usize>(simd: S, window: &[u8], chunk: usize, taps: [usize; N]) -> S::Bytes {
    let mut sum = simd.splat_u64(0);
    for tap in taps {
        sum = simd.xor(sum, simd.load(&window[tap * chunk..]));
    }
    sum
}
