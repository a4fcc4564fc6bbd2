//! Moves one row group between its stream, which runs along the rows, and the matrix, which is stored by columns.
//!
//! Each row of the stream goes into a lane of its own, whatever its length, so one square transpose serves every
//! number of columns. A short row's lane reaches into the rows after it; the stream's last rows go entry by entry.

use std::array::from_fn;
use std::mem::take;
use std::ops::Range;

use bytemuck::{Zeroable, bytes_of, pod_read_unaligned};

use super::MAX_COLUMNS;
use super::columns::Columns;
use super::row_group::RowGroup;
use crate::simd::{Isa, LANE, LaneSimd, dispatch};

/// The bytes of the widest entry: the bits of 256QAM on four layers.
const MAX_WIDTH: usize = 32;

/// The rows that go together where entries are moved one by one.
const STRIP: usize = 8;

/// A strip of a column that HARQ-ACK has overwritten.
static ERASED: [u8; STRIP * MAX_WIDTH] = [0; STRIP * MAX_WIDTH];

/// A direction of transfer, with its two buffers. `stream` starts at the row group and runs to the stream's end.
pub(super) trait Transfer {
    fn stream_len(&self) -> usize;

    /// A copy, which the compiler can keep in registers.
    fn reborrow(&mut self) -> impl Transfer;

    /// Drops the stream's first `bytes`.
    fn advance(&mut self, bytes: usize);

    /// Moves `N` rows for each lane, in up to `N` columns. They start at byte `at` of the stream and in row `top`.
    fn tile<S: LaneSimd, const N: usize>(&mut self, simd: S, group: &RowGroup, columns: Columns, at: usize, top: usize);

    /// Moves `H` rows in entries of `W` bytes, after the stream's first `done` rows of the row group.
    fn strip<const W: usize, const H: usize>(&mut self, group: &RowGroup, done: usize);
}

/// From a stream into a matrix of `rows` rows.
pub(super) struct Scatter<'a> {
    pub stream: &'a [u8],
    pub matrix: &'a mut [u8],
    pub rows: u16,
}

/// From a matrix of `rows` rows into a stream. Punctured entries come out as zeros.
pub(super) struct Gather<'a> {
    pub stream: &'a mut [u8],
    pub matrix: &'a [u8],
    pub rows: u16,
}

/// Moves the `row_groups` that make up a stream, in entries of `width` bytes.
#[inline(always)]
pub(super) fn transfer(
    isa: Isa,
    width: usize,
    row_groups: impl IntoIterator<Item = RowGroup>,
    mut buffers: impl Transfer,
) {
    for group in row_groups {
        if !group.rows.is_empty() {
            move_row_group(isa, width, &group, &mut buffers);
            buffers.advance(group.rows.len() * group.columns.len() * width);
        }
    }
}

fn move_row_group(isa: Isa, width: usize, group: &RowGroup, buffers: &mut impl Transfer) {
    let done = match width {
        1 => move_tiles::<16>(isa, group, buffers),
        2 => move_tiles::<8>(isa, group, buffers),
        4 => move_tiles::<4>(isa, group, buffers),
        8 => move_tiles::<2>(isa, group, buffers),
        _ => 0,
    };
    macro_rules! by_width {
        ($($width:literal)*) => {
            match width {
                $($width => move_entries::<$width>(group, done, buffers),)*
                _ => move_entries::<MAX_WIDTH>(group, done, buffers),
            }
        };
    }
    if done < group.rows.len() {
        by_width!(1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 24);
    }
}

/// Moves the rows after the first `done`.
#[inline(never)]
fn move_entries<const W: usize>(group: &RowGroup, mut done: usize, buffers: &mut impl Transfer) {
    while done + STRIP <= group.rows.len() {
        buffers.strip::<W, STRIP>(group, done);
        done += STRIP;
    }
    for row in done..group.rows.len() {
        buffers.strip::<W, 1>(group, row);
    }
}

/// Moves the rows that can go in tiles, with `N` entries to a lane, and returns their number.
#[inline(always)]
fn move_tiles<const N: usize>(isa: Isa, group: &RowGroup, buffers: &mut impl Transfer) -> usize {
    let (mut rows, stride) = (group.rows.len(), stride::<N>(group));
    while rows >= N && (rows - 1) * stride + LANE > buffers.stream_len() {
        rows -= 1;
    }
    if rows < N {
        return 0;
    }
    let isa = if rows < 2 * N { Isa::PORTABLE } else { isa };
    dispatch!(isa, |simd| walk_tiles::<_, N>(simd, group.clone(), rows, buffers.reborrow()));
    rows
}

/// The last tile of rows, and of columns, overlaps the one before it.
#[inline(always)]
fn walk_tiles<S: LaneSimd, const N: usize>(simd: S, group: RowGroup, rows: usize, mut buffers: impl Transfer) {
    let (len, height) = (group.columns.len(), N * S::LANES);
    // A lane of bytes holds a whole row.
    let column_sets = if N >= MAX_COLUMNS { 1 } else { len.div_ceil(N) };
    for tile in 0..rows.div_ceil(height) {
        let row = (tile * height).min(rows - height);
        for set in 0..column_sets {
            let first = (set * N).min(len.saturating_sub(N));
            let at = row * stride::<N>(&group) + first * (LANE / N);
            buffers.tile::<S, N>(simd, &group, group.columns.part(first, len.min(N)), at, group.top(row, height));
        }
    }
}

/// The bytes that the stream has in each row.
#[inline(always)]
fn stride<const N: usize>(group: &RowGroup) -> usize {
    group.columns.len() * (LANE / N)
}

/// The bytes of `count` entries of `width` bytes from row `top` of `column`.
#[inline(always)]
fn run(rows: u16, column: usize, top: usize, count: usize, width: usize) -> Range<usize> {
    // The narrow types let the compiler drop its checks for overflow.
    let start = column * usize::from(rows) + usize::from(top as u16);
    start * width..(start + count) * width
}

impl Transfer for Scatter<'_> {
    #[inline(always)]
    fn stream_len(&self) -> usize {
        self.stream.len()
    }

    #[inline(always)]
    fn reborrow(&mut self) -> impl Transfer {
        Scatter { matrix: self.matrix, ..*self }
    }

    #[inline(always)]
    fn advance(&mut self, bytes: usize) {
        self.stream = &self.stream[bytes..];
    }

    #[inline(always)]
    fn tile<S: LaneSimd, const N: usize>(
        &mut self,
        simd: S,
        group: &RowGroup,
        columns: Columns,
        at: usize,
        top: usize,
    ) {
        let square = simd.load_rows::<N>(&self.stream[at..], stride::<N>(group) as u8, group.upward);
        let square = simd.transpose_items(square);
        for (place, register) in square.iter().enumerate().take(MAX_COLUMNS) {
            if place < columns.len() {
                let bytes = run(self.rows, columns.at(place), top, N * S::LANES, LANE / N);
                self.matrix[bytes].copy_from_slice(bytes_of(register));
            }
        }
    }

    #[inline(always)]
    fn strip<const W: usize, const H: usize>(&mut self, group: &RowGroup, done: usize) {
        let (matrix, rows, len, top) = (&mut *self.matrix, self.rows, group.columns.len(), group.top(done, H));
        let stream = &self.stream.as_chunks::<W>().0[done * len..];
        let lines: [_; H] = from_fn(|row| &stream[if group.upward { H - 1 - row } else { row } * len..][..len]);
        for place in 0..len {
            let entries = matrix[run(rows, group.columns.at(place), top, H, W)].as_chunks_mut().0;
            for (entry, line) in entries.iter_mut().zip(&lines) {
                *entry = line[place];
            }
        }
    }
}

impl Transfer for Gather<'_> {
    #[inline(always)]
    fn stream_len(&self) -> usize {
        self.stream.len()
    }

    #[inline(always)]
    fn reborrow(&mut self) -> impl Transfer {
        Gather { stream: self.stream, ..*self }
    }

    #[inline(always)]
    fn advance(&mut self, bytes: usize) {
        self.stream = &mut take(&mut self.stream)[bytes..];
    }

    #[inline(always)]
    fn tile<S: LaneSimd, const N: usize>(
        &mut self,
        simd: S,
        group: &RowGroup,
        columns: Columns,
        at: usize,
        top: usize,
    ) {
        let mut square = [S::Lanes::zeroed(); N];
        for (place, register) in square.iter_mut().enumerate().take(MAX_COLUMNS) {
            if place < columns.len() && !group.is_punctured(columns.at(place)) {
                let bytes = run(self.rows, columns.at(place), top, N * S::LANES, LANE / N);
                *register = pod_read_unaligned(&self.matrix[bytes]);
            }
        }
        simd.store_rows(&mut self.stream[at..], stride::<N>(group) as u8, group.upward, simd.transpose_items(square));
    }

    #[inline(always)]
    fn strip<const W: usize, const H: usize>(&mut self, group: &RowGroup, done: usize) {
        let (matrix, rows, len, top) = (self.matrix, self.rows, group.columns.len(), group.top(done, H));
        let mut stream = &mut self.stream.as_chunks_mut::<W>().0[done * len..];
        let mut lines: [_; H] = from_fn(|_| {
            let line;
            (line, stream) = take(&mut stream).split_at_mut(len);
            line
        });
        if group.upward {
            lines.reverse();
        }
        for place in 0..len {
            let column = group.columns.at(place);
            let entries =
                if group.is_punctured(column) { &ERASED[..H * W] } else { &matrix[run(rows, column, top, H, W)] };
            for (entry, line) in entries.as_chunks().0.iter().zip(&mut lines) {
                line[place] = *entry;
            }
        }
    }
}
