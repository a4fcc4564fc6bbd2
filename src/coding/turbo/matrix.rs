//! The layout of a code block and its coded streams in the 32 columns of the sub-block interleaver.
//!
//! The code block is padded in front with zeros, which leave an encoder in its zero state, so that it ends with a full
//! row. Bit `k` is in column `n % 32` and row `n / 32`, where `n` = `k` + [`BlockSize::padding`]. A stream's four tail
//! bits start one more row.

use bytemuck::{Pod, Zeroable};

use super::BlockSize;

/// C_subblock.
pub(super) const COLUMNS: usize = 32;

/// D − K.
pub(super) const TAIL_BITS: usize = 4;

/// The room for one column.
pub(super) const COLUMN_BYTES: usize = size_of::<Column>();

/// Packed bits, one a row. Those past the last row mean nothing.
pub(super) type Column = [u64; 4];

/// Each column of the first constituent encoder, beside that of the second.
pub(super) type Pairs = [[Column; 2]; COLUMNS];

impl BlockSize {
    /// The rows that the code block takes, without the tail.
    #[inline]
    pub(super) fn rows(self) -> usize {
        self.bits().div_ceil(COLUMNS)
    }

    /// The 64-bit words that a column takes, without the tail: 1 to 3.
    #[inline]
    pub(super) fn words(self) -> usize {
        self.rows().div_ceil(64)
    }

    /// The zeros before the code block: 0, 8, 16 or 24.
    #[inline]
    pub(super) fn padding(self) -> usize {
        self.bits().wrapping_neg() % COLUMNS
    }
}

/// The place of a column among those of a code block just transposed. Columns equal modulo 8 are neighbours.
#[inline(always)]
pub(super) fn transposed_place(column: usize) -> usize {
    4 * (7 - column % 8) + column / 8
}

/// The streams d^(0), d^(1) and d^(2) of one code block.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C, align(64))]
pub struct Codeword {
    /// d^(0), beside the interleaved code block c′.
    pub(super) inputs: Pairs,
    /// d^(1), beside d^(2).
    pub(super) parity: Pairs,
    /// Lets the widest register be read from anywhere in the last column.
    slack: [Column; 2],
}

impl Codeword {
    /// d_k of stream 0, 1 or 2, for `k` < K + 4.
    #[cfg(feature = "internals")]
    pub fn bit(&self, size: BlockSize, stream: usize, k: usize) -> u8 {
        let n = k + size.padding();
        let (column, row) = (n % COLUMNS, n / COLUMNS);
        bytemuck::bytes_of(self)[COLUMN_BYTES * Self::place(stream, column) + row / 8] >> (row % 8) & 1
    }

    /// How many columns lie before the given one.
    #[inline(always)]
    pub(super) const fn place(stream: usize, column: usize) -> usize {
        2 * column + if stream == 0 { 0 } else { 2 * COLUMNS + stream - 1 }
    }
}
