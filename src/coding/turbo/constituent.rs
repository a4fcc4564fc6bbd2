//! The two constituent encoders (TS 36.212 §5.1.3.2.1, §5.1.3.2.2), run along every row at once.
//!
//! Each encoder is linear. A first pass starts every row in the zero state. A scan down the rows then derives each
//! row's true initial state from those final states, and a second pass gives the parity.

use bytemuck::{bytes_of, bytes_of_mut};

use super::BlockSize;
use super::matrix::{COLUMN_BYTES, COLUMNS, Column, Pairs};
use crate::simd::Simd;

/// The shift register, newest bit first.
type State<T> = [T; 3];

/// g_0 = 1 + D² + D³ divides 1 + D⁷, so without input the state repeats after so many steps.
const PERIOD: usize = 7;

/// The state of each row of both encoders.
type States = State<[Column; 2]>;

/// Encodes a code block. Returns x_K, z_K, x_K+1, z_K+1, x_K+2 and z_K+2 of each encoder.
#[inline(always)]
pub(super) fn encode<S: Simd>(simd: S, size: BlockSize, inputs: &Pairs, parity: &mut Pairs) -> [[u8; 6]; 2] {
    let (mut states, words) = (States::default(), size.words().min(3));
    run_rows::<S, false>(simd, words, &mut states, inputs, parity);
    for encoder in 0..2 {
        scan_rows(&mut states, encoder, words);
    }
    run_rows::<S, true>(simd, words, &mut states, inputs, parity);
    [terminate(&states, 0, size.rows() - 1), terminate(&states, 1, size.rows() - 1)]
}

/// Takes each row from its state to its end.
#[inline(always)]
fn run_rows<S: Simd, const WRITES: bool>(
    simd: S,
    words: usize,
    states: &mut States,
    inputs: &Pairs,
    parity: &mut Pairs,
) {
    for register in 0..2 * COLUMN_BYTES / S::BYTES {
        let at = register * S::BYTES;
        if at % COLUMN_BYTES >= 8 * words {
            continue;
        }
        let mut a = simd.load(&bytes_of(&states[0])[at..]);
        let mut b = simd.load(&bytes_of(&states[1])[at..]);
        let mut c = simd.load(&bytes_of(&states[2])[at..]);
        for (input, parity) in inputs.iter().zip(&mut *parity) {
            let fed = simd.xor(simd.xor(simd.load(&bytes_of(input)[at..]), c), b);
            if WRITES {
                simd.store(&mut bytes_of_mut(parity)[at..], simd.xor(simd.xor(fed, c), a));
            }
            (a, b, c) = (fed, a, b);
        }
        for (to, bits) in states.iter_mut().zip([a, b, c]) {
            simd.store(&mut bytes_of_mut(to)[at..], bits);
        }
    }
}

/// From the state in which each row would end had it started in the zero state, to the state in which it starts.
#[inline(always)]
fn scan_rows([a, b, c]: &mut States, encoder: usize, words: usize) {
    let (a, b, c) = (&mut a[encoder], &mut b[encoder], &mut c[encoder]);
    let mut carry = [0; 3];
    for word in 0..words {
        let end = [a[word], b[word], c[word]];
        let mut start = add_shifted(carry, end, 1);
        for distance in [1, 2, 4, 8, 16, 32] {
            start = add_shifted(start, coast(start, distance), distance);
        }
        [a[word], b[word], c[word]] = start;
        carry = add_shifted(end, coast(start, 1), 0).map(|rows| rows >> 63);
    }
}

/// The tail bits that terminate an encoder's trellis from the end of `row`.
#[inline(always)]
fn terminate(states: &States, encoder: usize, row: usize) -> [u8; 6] {
    let bit = |delay: usize| (states[delay][encoder][row / 64] >> (row % 64)) as u8 & 1;
    let [a, b, c] = [bit(0), bit(1), bit(2)];
    [b ^ c, a ^ c, a ^ b, b, a, a]
}

/// The state after `rows` rows of zeros.
#[inline(always)]
fn coast(mut state: State<u64>, rows: usize) -> State<u64> {
    for _ in 0..rows * COLUMNS % PERIOD {
        state = [state[1] ^ state[2], state[0], state[1]];
    }
    state
}

/// Adds to each row of `to` the state that `from` has so many `rows` earlier.
#[inline(always)]
fn add_shifted(to: State<u64>, from: State<u64>, rows: usize) -> State<u64> {
    [to[0] ^ from[0] << rows, to[1] ^ from[1] << rows, to[2] ^ from[2] << rows]
}
