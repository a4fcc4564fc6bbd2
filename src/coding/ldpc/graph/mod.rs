//! The two base graphs, as lists of edges in row order with their shifts at every lifting size.

mod table1;
mod table2;

use std::ops::Range;

use super::Lifting;

/// A line of the specification's tables: row i, column j, and V_i,j for each set of lifting sizes.
type Entry = (u8, u8, [u16; 8]);

/// An LDPC base graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BaseGraph {
    /// Base graph 1, for long code blocks and high rates.
    One,
    /// Base graph 2.
    Two,
}

impl BaseGraph {
    /// The first rows, whose parity nodes depend on each other. Each later row adds one node of its own.
    pub const CORE_ROWS: usize = 4;
    /// The first columns, which are never sent.
    pub const PUNCTURED_COLUMNS: usize = 2;

    /// The columns that hold the message and its filler bits: K / Z.
    #[inline(always)]
    pub const fn message_columns(self) -> usize {
        match self {
            Self::One => 22,
            Self::Two => 10,
        }
    }

    /// The rows, which are as many as the parity columns.
    #[inline(always)]
    pub const fn rows(self) -> usize {
        match self {
            Self::One => 46,
            Self::Two => 42,
        }
    }

    /// The columns that may be sent: N / Z.
    pub const fn coded_columns(self) -> usize {
        self.message_columns() + self.rows() - Self::PUNCTURED_COLUMNS
    }

    /// The edges of `row`, by rising column, as indices into [`Self::columns`] and [`Self::shifts`].
    #[inline(always)]
    pub fn edges(self, row: usize) -> Range<usize> {
        let starts: &[u16] = match self {
            Self::One => &const { row_starts::<47>(&table1::ENTRIES) },
            Self::Two => &const { row_starts::<43>(&table2::ENTRIES) },
        };
        starts[row].into()..starts[row + 1].into()
    }

    /// Each edge's column j.
    #[inline(always)]
    pub fn columns(self) -> &'static [u8] {
        match self {
            Self::One => &const { columns(&table1::ENTRIES) },
            Self::Two => &const { columns(&table2::ENTRIES) },
        }
    }

    /// Each edge's P_i,j: check k of the row takes bit (k + P_i,j) mod Z of the node.
    #[inline(always)]
    pub fn shifts(self, lifting: Lifting) -> &'static [u16] {
        static ONE: [[u16; table1::ENTRIES.len()]; Lifting::COUNT] = shifts(&table1::ENTRIES);
        static TWO: [[u16; table2::ENTRIES.len()]; Lifting::COUNT] = shifts(&table2::ENTRIES);
        match self {
            Self::One => &ONE[lifting.rank()],
            Self::Two => &TWO[lifting.rank()],
        }
    }
}

const fn row_starts<const BOUNDS: usize>(entries: &[Entry]) -> [u16; BOUNDS] {
    let (mut starts, mut edge) = ([0; BOUNDS], 0);
    while edge < entries.len() {
        starts[entries[edge].0 as usize + 1] = edge as u16 + 1;
        edge += 1;
    }
    starts
}

const fn columns<const EDGES: usize>(entries: &[Entry; EDGES]) -> [u8; EDGES] {
    let (mut columns, mut edge) = ([0; EDGES], 0);
    while edge < EDGES {
        columns[edge] = entries[edge].1;
        edge += 1;
    }
    columns
}

const fn shifts<const EDGES: usize>(entries: &[Entry; EDGES]) -> [[u16; EDGES]; Lifting::COUNT] {
    let (mut shifts, mut rank) = ([[0; EDGES]; Lifting::COUNT], 0);
    while rank < Lifting::COUNT {
        let lifting = Lifting::from_rank(rank);
        let (set, size, mut edge) = (lifting.set(), lifting.size() as u16, 0);
        while edge < EDGES {
            shifts[rank][edge] = entries[edge].2[set] % size;
            edge += 1;
        }
        rank += 1;
    }
    shifts
}
