//! Erasure decoding by Gaussian elimination: the last resort for a UCI field that is punctured but free of errors.
//!
//! Near code rate 1, erasures can leave more codewords tied than the list or Viterbi decoder keeps, although only one
//! of them passes the CRC.

use super::crc::Crc;
use crate::simd::Aligned;

/// The longest code block, with its CRC.
pub(super) const MAX_BITS: usize = 1023;
/// Where a [`Row`] has its right-hand side.
const VALUE: usize = MAX_BITS;

/// An equation, with a bit for each unknown.
type Row = [u64; (MAX_BITS + 1) / 64];

#[derive(Clone, Debug)]
pub(super) struct Solver {
    /// Row `i` is empty, or has `i` as its first unknown.
    rows: Aligned<Row>,
}

impl Solver {
    pub(super) fn new() -> Self {
        Self { rows: Aligned::zeroed(MAX_BITS) }
    }

    /// Solves for the code block of `len` bits, MSB first, that passes its CRC and agrees in sign with every nonzero
    /// LLR in `sums`. Returns whether there is exactly one. `terms(at)` lists the code block's bits whose sum is coded
    /// bit `at`.
    pub(super) fn solve<T: Iterator<Item = usize>>(
        &mut self,
        crc: Crc,
        sums: &[i32],
        terms: impl Fn(usize) -> T,
        len: usize,
        block: &mut [u8],
    ) -> bool {
        let (rows, block) = (&mut self.rows[..len], &mut block[..len.div_ceil(8)]);
        rows.fill(Row::default());
        block.fill(0);
        block[0] = 0x80;
        let mut checksums = [0; MAX_BITS];
        for (bit, checksum) in checksums[..len].iter_mut().enumerate() {
            *checksum = crc.checksum_bits(block, len - bit);
        }
        let parities = (0..u32::BITS).map(|parity| row((0..len).filter(|&bit| checksums[bit] >> parity & 1 == 1)));
        let received = sums.iter().enumerate().filter(|&(_, &sum)| sum != 0);
        let mut equations = parities.chain(received.map(|(at, &sum)| row(terms(at).chain((sum < 0).then_some(VALUE)))));
        equations.all(|equation| eliminate(rows, equation)) && substitute(rows, block)
    }
}

fn row(terms: impl Iterator<Item = usize>) -> Row {
    let mut row = Row::default();
    terms.for_each(|term| row[term / 64] ^= 1 << (term % 64));
    row
}

fn first_term(row: &Row) -> Option<usize> {
    row.iter().position(|&limb| limb != 0).map(|limb| 64 * limb + row[limb].trailing_zeros() as usize)
}

/// Adds `equation` to `rows`, unless it contradicts them.
fn eliminate(rows: &mut [Row], mut equation: Row) -> bool {
    while let Some(first) = first_term(&equation) {
        let Some(pivot) = rows.get_mut(first) else { return false };
        if pivot[first / 64] == 0 {
            *pivot = equation;
        }
        equation.iter_mut().zip(pivot).for_each(|(limb, pivot)| *limb ^= *pivot);
    }
    true
}

/// Writes the solution to `block`, unless some bit is left open.
fn substitute(rows: &[Row], block: &mut [u8]) -> bool {
    let mut ones = row([VALUE].into_iter());
    block.fill(0);
    for (bit, row) in rows.iter().enumerate().rev() {
        if row[bit / 64] == 0 {
            return false;
        }
        let value = row.iter().zip(&ones).fold(0, |sum, (terms, ones)| sum ^ (terms & ones)).count_ones() % 2;
        ones[bit / 64] |= u64::from(value) << (bit % 64);
        block[bit / 8] |= (value as u8) << (7 - bit % 8);
    }
    true
}
