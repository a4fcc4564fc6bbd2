//! Encoding and rate matching on packed words.

use super::deposit::Deposit;
use super::triangle::{Interleaver, Ring};
use super::word::LIMBS;
use super::{Code, SUB_BLOCK_ORDER, SUB_BLOCKS, Word1024};
use crate::bits::word_at;
use crate::simd::{Isa, dispatch};

/// Encodes and rate-matches one code block at a time.
#[derive(Clone, Debug)]
pub struct Encoder {
    isa: Isa,
    interleaver: Interleaver,
}

impl Encoder {
    /// An encoder for every code with E up to `max_coded_bits`.
    pub fn new(isa: Isa, max_coded_bits: usize) -> Self {
        Self { isa, interleaver: Interleaver::new(max_coded_bits) }
    }

    /// Writes the E bits for `message` to `packed`, from bit `at` on and followed by a zero; earlier bits are kept.
    ///
    /// `message` is K packed bits and then 16 bytes of any value. `packed` has slack.
    pub fn encode(&mut self, code: Code, message: &[u8], packed: &mut [u8], at: usize) {
        dispatch!(self.isa, |simd| {
            let codeword = transform(place(simd, code, message));
            let ring = Ring::new(interleave_sub_blocks(&codeword, code.mother_bits()), code);
            self.interleaver.run(simd, &ring, code.coded_bits(), packed, at)
        })
    }
}

/// u: the message and its parity-check bits among the frozen zeros (TS 38.212 §5.3.1.2).
#[inline(always)]
fn place(simd: impl Deposit, code: Code, message: &[u8]) -> Word1024 {
    let roles = code.roles();
    let (mut u, mut taken) = (Word1024::ZERO, 0);
    for (limb, &mask) in u.0.iter_mut().zip(&roles.message.0).take(code.mother_bits().div_ceil(64)) {
        *limb = simd.deposit(word_at(message, taken) | word_at(message, taken + 32) << 32, mask);
        taken += mask.count_ones() as usize;
    }
    if let Some(indices) = roles.parity {
        let mut checks = [0; 3];
        for (check, index) in checks.iter_mut().zip(indices) {
            *check = parity_check(&u, index.into());
        }
        for (check, index) in checks.into_iter().zip(indices) {
            u.insert_bits(index.into(), check);
        }
    }
    u
}

/// What the cyclic register of length 5 holds at `index`: the sum of the message bits 5, 10, 15, … places before it.
#[inline(always)]
fn parity_check(message: &Word1024, index: usize) -> u64 {
    const EVERY_FIFTH: u64 = 0x1084_2108_4210_8421;
    let (limb, bit) = (index / 64, index % 64);
    let mut sum = message.0[limb] & EVERY_FIFTH << (bit % 5) & ((1 << bit) - 1);
    for (earlier, bits) in message.0[..limb].iter().enumerate() {
        sum ^= bits & EVERY_FIFTH << ((index - 64 * earlier) % 5);
    }
    u64::from(sum.count_ones() % 2)
}

/// d = u·G_N. Stages beyond N only add zeros, so one fixed network of vector operations serves every length.
#[inline(always)]
fn transform(mut word: Word1024) -> Word1024 {
    for limb in &mut word.0 {
        for distance in [1, 2, 4, 8, 16, 32] {
            *limb ^= *limb >> distance & (u64::MAX / ((1 << distance) + 1));
        }
    }
    add_limbs::<1>(&mut word);
    add_limbs::<2>(&mut word);
    add_limbs::<4>(&mut word);
    add_limbs::<8>(&mut word);
    word
}

/// The stage of butterflies that spans `DISTANCE` limbs.
#[inline(always)]
fn add_limbs<const DISTANCE: usize>(word: &mut Word1024) {
    for index in 0..LIMBS {
        if index & DISTANCE == 0 {
            word.0[index] ^= word.0[index | DISTANCE];
        }
    }
}

/// y (§5.4.1.1).
#[inline(always)]
fn interleave_sub_blocks(codeword: &Word1024, len: usize) -> Word1024 {
    match len / SUB_BLOCKS {
        1 => permute::<1>(codeword),
        2 => permute::<2>(codeword),
        4 => permute::<4>(codeword),
        8 => permute::<8>(codeword),
        16 => permute::<16>(codeword),
        _ => permute::<32>(codeword),
    }
}

/// Permutes sub-blocks of `SIZE` bits; unrolled, every shift is a constant.
#[inline(always)]
fn permute<const SIZE: usize>(codeword: &Word1024) -> Word1024 {
    let mut permuted = Word1024::ZERO;
    for (limb, sources) in permuted.0.iter_mut().zip(SUB_BLOCK_ORDER.chunks(64 / SIZE)) {
        for (to, &from) in sources.iter().enumerate() {
            let from = usize::from(from) * SIZE;
            *limb |= (codeword.0[from / 64 % LIMBS] >> (from % 64) & ((1 << SIZE) - 1)) << (to * SIZE);
        }
    }
    permuted
}
