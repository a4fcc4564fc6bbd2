//! Which entries of the matrix each stream takes.

use std::ops::Range;

use bytemuck::cast;

use super::columns::Columns;
use super::row_group::{Edge, Region, RowGroup, level};
use super::{CLAUSE, Counts, Matrix};
use crate::error::{Error, check_range};

/// What an entry holds once the matrix is complete.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Content {
    /// UL-SCH, or CQI/PMI that precedes it.
    Data,
    /// CQI/PMI in partial mode 1, or AUL-UCI.
    Confined,
    /// RI or CRI.
    Ri,
    /// HARQ-ACK.
    Ack,
    /// Nothing: the data ended before this entry.
    Empty,
}

/// The place of each stream in a [`Matrix`].
///
/// From the top, a column holds confined UCI, data, empty entries and RI; HARQ-ACK overwrites some of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layout {
    matrix: Matrix,
    counts: Counts,
    data_top: Edge,
    data_bottom: Edge,
    ri_top: Edge,
    ack_top: Edge,
}

impl Layout {
    /// Places `counts` entries. Each UCI type must fit the entries that the [`Matrix`] has for it, and the data must
    /// fit those that RI and confined UCI leave. With less data, the last of those stay empty.
    pub fn new(matrix: Matrix, counts: Counts) -> Result<Self, Error> {
        check_range("counts.ri", counts.ri, 0..=matrix.ri_room(), CLAUSE)?;
        check_range("counts.ack", counts.ack, 0..=matrix.ack_room(), CLAUSE)?;
        check_range("counts.confined", counts.confined, 0..=matrix.confined_room(counts.ri).unwrap_or(0), CLAUSE)?;
        let free = matrix.entries() - counts.ri - counts.confined;
        check_range("counts.data", counts.data, 0..=free, CLAUSE)?;

        let ri_top = climb(&matrix, matrix.ri, matrix.rows(), counts.ri);
        let ack_top = climb(&matrix, matrix.ack, ack_bottom(&matrix, &counts), counts.ack);
        let mut data = Region { top: Edge::default(), bottom: ri_top };
        if counts.confined > 0 {
            let mut open = Region::default();
            open.bottom[matrix.confined_columns()].copy_from_slice(&ri_top[matrix.confined_columns()]);
            data.top = open.first_entries(counts.confined).bottom;
        }
        if counts.data < free {
            data = data.first_entries(counts.data);
        }
        Ok(Self { matrix, counts, data_top: data.top, data_bottom: data.bottom, ri_top, ack_top })
    }

    /// The matrix.
    pub fn matrix(&self) -> Matrix {
        self.matrix
    }

    /// The entries of each stream.
    pub fn counts(&self) -> Counts {
        self.counts
    }

    /// The entries that stay [`Content::Empty`]. Those that HARQ-ACK fills are not among them.
    #[inline]
    #[doc(alias = "empty entries")]
    pub fn empty_cells(&self) -> usize {
        if self.is_full() {
            return 0;
        }
        let empty = |column: usize| {
            let rows = self.data_bottom[column]..self.ri_top[column];
            (rows.start..rows.end.min(self.ack_top[column])).len()
        };
        (0..self.matrix.columns()).map(empty).sum()
    }

    /// What finally lies in `column`, from the top, as ranges of rows that are never empty. A column that the matrix
    /// lacks has none.
    #[inline]
    pub fn spans(&self, column: usize) -> impl Iterator<Item = (Content, Range<usize>)> + use<> {
        const ORDER: [Content; 6] =
            [Content::Confined, Content::Data, Content::Empty, Content::Ri, Content::Ack, Content::Ri];
        let mut edges = [0; ORDER.len() + 1];
        if column < self.matrix.columns() {
            let ack = self.ack_top[column] as usize..self.ack_bottom();
            // Without HARQ-ACK, the RI of a lone column is one span.
            let ack = if ack.is_empty() { self.matrix.rows()..self.matrix.rows() } else { ack };
            let above = |edge: &Edge| (edge[column] as usize).min(ack.start);
            let (data, ri) = (above(&self.data_top)..above(&self.data_bottom), above(&self.ri_top));
            edges = [0, data.start, data.end, ri, ack.start, ack.end, self.matrix.rows()];
        }
        (0..ORDER.len()).map(move |i| (ORDER[i], edges[i]..edges[i + 1])).filter(|(_, rows)| !rows.is_empty())
    }

    /// The rows of `column` that the data stream's first `entries` take, before HARQ-ACK overwrites any.
    pub(crate) fn first_data_rows(&self, entries: usize, column: usize) -> Range<usize> {
        self.data().first_entries(entries).rows(column)
    }

    /// The rows that RI finally holds in each of its columns.
    #[inline]
    pub(crate) fn ri_spans(&self) -> impl Iterator<Item = (usize, Range<usize>)> {
        let below_ack = if self.matrix.columns() == 1 { self.ack_bottom() } else { 0 };
        let rows = move |column: usize| below_ack.max(self.ri_top[column] as usize)..self.matrix.rows();
        self.matrix.ri.iter().take(self.counts.ri).map(move |column| (column, rows(column)))
    }

    /// The same for HARQ-ACK.
    #[inline]
    pub(crate) fn ack_spans(&self) -> impl Iterator<Item = (usize, Range<usize>)> {
        let rows = |column: usize| self.ack_top[column] as usize..self.ack_bottom();
        self.matrix.ack.iter().take(self.counts.ack).map(move |column| (column, rows(column)))
    }

    /// Whether data takes every entry that RI and confined UCI leave.
    #[inline]
    pub(super) fn is_full(&self) -> bool {
        self.counts.data + self.counts.confined + self.counts.ri == self.matrix.entries()
    }

    pub(super) fn confined(&self) -> Region {
        Region { top: Edge::default(), bottom: self.data_top }
    }

    pub(super) fn data(&self) -> Region {
        Region { top: self.data_top, bottom: self.data_bottom }
    }

    pub(super) fn unfilled(&self) -> Region {
        Region { top: self.data_bottom, bottom: self.ri_top }
    }

    pub(super) fn ack(&self) -> Region {
        Region { top: self.ack_top, bottom: cast(level(self.matrix.mask(), self.ack_bottom())) }
    }

    pub(super) fn ri_row_groups(&self) -> [RowGroup; 2] {
        RowGroup::climbing(self.matrix.ri, self.matrix.rows(), self.counts.ri)
    }

    pub(super) fn ack_row_groups(&self) -> [RowGroup; 2] {
        RowGroup::climbing(self.matrix.ack, self.ack_bottom(), self.counts.ack)
    }

    /// How many of RI's entries, from its first, HARQ-ACK does not puncture: all unless the two share a column.
    pub(super) fn unpunctured_ri(&self) -> usize {
        if self.matrix.columns() == 1 { self.matrix.rows() - self.ack_bottom() } else { self.counts.ri }
    }

    fn ack_bottom(&self) -> usize {
        ack_bottom(&self.matrix, &self.counts)
    }
}

/// The row below HARQ-ACK's first entry. In a matrix of one column HARQ-ACK lies just above RI, and punctures RI if too
/// few rows are left there.
fn ack_bottom(matrix: &Matrix, counts: &Counts) -> usize {
    if matrix.columns() == 1 { (matrix.rows() - counts.ri).max(counts.ack) } else { matrix.rows() }
}

/// The top row in each column, once `entries` entries have been filled upwards from just above row `bottom`.
#[inline(always)]
fn climb(matrix: &Matrix, columns: Columns, bottom: usize, entries: usize) -> Edge {
    let [whole, rest] = RowGroup::climbing(columns, bottom, entries);
    cast(level(matrix.mask(), bottom) - level(columns.mask(), whole.rows.len()) - level(rest.columns.mask(), 1))
}
