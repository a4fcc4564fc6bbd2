//! The arithmetic of the circular buffer (TS 36.212 §5.1.4.1), which is the same in both directions.
//!
//! With N_cb = K_w the buffer is 64 runs: 32 systematic columns, then 32 pairs of parity columns whose bits alternate.
//! Every RV starts with a run, and a run has its NULLs among its first bits.

use super::matrix::{COLUMNS, TAIL_BITS};
use super::{BlockSize, Codeword};

/// The runs in one turn of the buffer.
const RUNS: usize = 2 * COLUMNS;

/// The inter-column permutation P (Table 5.1.4-1).
const PATTERN: [u8; COLUMNS] = [
    0, 16, 8, 24, 4, 20, 12, 28, 2, 18, 10, 26, 6, 22, 14, 30, 1, 17, 9, 25, 5, 21, 13, 29, 3, 19, 11, 27, 7, 23, 15,
    31,
];

/// One code block's circular buffer, as one redundancy version (RV) reads it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CircularBuffer {
    size: BlockSize,
    fillers: u8,
    /// k_0 / R_subblock.
    start: u8,
}

impl CircularBuffer {
    /// The buffer of a code block that starts with `fillers` filler bits, a multiple of 8 under 64, for `rv` ≤ 3.
    pub fn new(size: BlockSize, fillers: usize, rv: u8) -> Self {
        debug_assert!(fillers < 64 && fillers.is_multiple_of(8) && rv <= 3);
        Self { size, fillers: fillers as u8, start: 24 * rv + 2 }
    }

    /// The code block's size.
    pub fn size(self) -> BlockSize {
        self.size
    }

    /// The bits in one turn that are not NULL.
    pub fn period(self) -> usize {
        3 * (self.size.bits() + TAIL_BITS) - 2 * usize::from(self.fillers)
    }

    /// F, the number of filler bits.
    pub(super) fn fillers(self) -> usize {
        self.fillers.into()
    }

    /// Every run, from the start of the buffer.
    #[inline(always)]
    pub(super) fn layout(self) -> &'static [Run; RUNS] {
        &LAYOUTS[self.size.padding() / 8][self.fillers() / 8 % 8]
    }

    /// The bits before k_0 that are not NULL.
    pub(super) fn bits_before_start(self) -> usize {
        let (start, rows) = (usize::from(self.start), self.size.rows());
        let runs = start.min(COLUMNS) + start.saturating_sub(COLUMNS) / 2;
        self.layout()[..runs].iter().fold(start * rows, |entries, run| run.len(entries))
    }

    /// The runs from k_0 on that hold `count` bits, or all of them once: systematic, parity, systematic and parity.
    #[inline(always)]
    pub(super) fn runs(self, count: usize) -> [[&'static [Run]; 2]; 2] {
        const TURN: usize = 3 * COLUMNS;
        let (padding, fillers) = (self.size.padding(), self.fillers());
        let (systematic, parity) = self.layout().split_at(COLUMNS);
        // In columns, of which a parity run has two, and as though every NULL were among them.
        let start = usize::from(self.start);
        let end = start + (count + 3 * padding + 2 * fillers).div_ceil(self.size.rows()).min(TURN);
        let within = |start: usize, end: usize| {
            let pair = |column: usize| column.saturating_sub(COLUMNS).div_ceil(2);
            [&systematic[start.min(COLUMNS)..end.min(COLUMNS)], &parity[pair(start)..pair(end)]]
        };
        [within(start, end.min(TURN)), within(0, end.saturating_sub(TURN))]
    }
}

/// The runs for each padding and each number of filler bits, both in bytes. They are the same for any number of rows.
static LAYOUTS: [[[Run; RUNS]; 8]; 4] = {
    let (mut layouts, mut i) = ([[[Run::new(0, 0, 0); RUNS]; 8]; 4], 0);
    while i < 4 * 8 * RUNS {
        let (padding, fillers, number) = (i / RUNS / 8, i / RUNS % 8, i % RUNS);
        layouts[padding][fillers][number] = Run::new(8 * padding, 8 * fillers, number);
        i += 1;
    }
    layouts
};

/// A stretch of the buffer: one column, or two that give its even bits and its odd.
#[derive(Clone, Copy, Debug)]
pub(super) struct Run {
    /// The columns, by their [`Codeword::place`].
    pub places: [u8; 2],
    /// Bit `i` is set if bit `i` of the run is NULL.
    pub nulls: u8,
    /// How many NULLs there are.
    pub null_count: u8,
    /// Its tail bits less its NULLs.
    surplus: i8,
}

impl Run {
    const fn new(padding: usize, fillers: usize, number: usize) -> Self {
        // The specification's matrix ends with the tail bits, and ours just before them.
        let column = (PATTERN[number % COLUMNS] as usize + TAIL_BITS) % COLUMNS;
        // The second parity stream is read one bit ahead, which after the last column is the next row's first.
        let (width, columns) = match (number < COLUMNS, column + 1 < COLUMNS) {
            (true, _) => (1, [(0, column); 2]),
            (false, true) => (2, [(1, column), (2, column + 1)]),
            (false, false) => (2, [(2, 0), (1, column)]),
        };
        let (mut places, mut nulls, mut tails, mut i) = ([0; 2], 0u8, 0, 0);
        while i < 8 {
            let (stream, column) = columns[i % width];
            // Filler bits make no NULLs in the second parity stream.
            if i / width * COLUMNS + column < padding + if stream < 2 { fillers } else { 0 } {
                nulls |= 1 << i;
            }
            if i < width {
                places[i] = Codeword::place(stream, column) as u8;
                tails += (column < TAIL_BITS) as i8;
            }
            i += 1;
        }
        Self { places, nulls, null_count: nulls.count_ones() as u8, surplus: tails - nulls.count_ones() as i8 }
    }

    /// Whether it is the parity run that starts with d^(2), in the first column, and has d^(1) in the last.
    #[inline(always)]
    pub fn is_swapped(&self) -> bool {
        self.places[0] % 2 == 1
    }

    /// Its column of d^(0) or d^(1).
    #[inline(always)]
    pub fn column(&self) -> usize {
        usize::from(self.places[usize::from(self.is_swapped())]) / 2 % COLUMNS
    }

    /// The bits that are not NULL, given the `entries` that its columns have in the rows of the code block.
    #[inline(always)]
    pub fn len(&self, entries: usize) -> usize {
        entries.wrapping_add_signed(self.surplus.into())
    }
}
