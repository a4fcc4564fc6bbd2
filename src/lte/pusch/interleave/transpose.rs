//! Moves one band between its stream, which runs along the rows, and the matrix, which is stored by columns.
//!
//! Each row of the stream goes into a lane of its own, whatever its length, so one square transpose serves every
//! number of columns. A short row's lane reaches into the rows after it; the stream's last rows go cell by cell.

use std::array::from_fn;
use std::mem::take;
use std::ops::Range;

use bytemuck::{Zeroable, bytes_of, pod_read_unaligned};

use super::MAX_COLUMNS;
use super::band::Band;
use super::columns::Columns;
use crate::simd::{Isa, LANE, LaneSimd, dispatch};

/// The bytes of the widest cell.
pub(super) const MAX_WIDTH: usize = 16;

/// The rows that go together where cells are moved one by one.
const STRIP: usize = 8;

/// A strip of a column that HARQ-ACK has overwritten.
static ERASED: [u8; STRIP * MAX_WIDTH] = [0; STRIP * MAX_WIDTH];

/// A direction of transfer, with its two buffers. `stream` starts at the band and runs to the stream's end.
pub(super) trait Transfer {
    fn stream_len(&self) -> usize;

    /// A copy, which the compiler can keep in registers.
    fn reborrow(&mut self) -> impl Transfer;

    /// Drops the stream's first `bytes`.
    fn advance(&mut self, bytes: usize);

    /// Moves `N` rows for each lane, in up to `N` columns. They start at byte `at` of the stream and in row `top`.
    fn block<S: LaneSimd, const N: usize>(&mut self, simd: S, band: &Band, columns: Columns, at: usize, top: usize);

    /// Moves `H` rows in cells of `W` bytes, after the stream's first `done` rows of the band.
    fn strip<const W: usize, const H: usize>(&mut self, band: &Band, done: usize);
}

/// From a stream into a matrix of `rows` rows.
pub(super) struct Scatter<'a> {
    pub stream: &'a [u8],
    pub matrix: &'a mut [u8],
    pub rows: u16,
}

/// From a matrix of `rows` rows into a stream. Hidden cells come out as zeros.
pub(super) struct Gather<'a> {
    pub stream: &'a mut [u8],
    pub matrix: &'a [u8],
    pub rows: u16,
}

/// Moves the `bands` that make up a stream, in cells of `width` bytes.
#[inline(always)]
pub(super) fn transfer(isa: Isa, width: usize, bands: impl IntoIterator<Item = Band>, mut buffers: impl Transfer) {
    for band in bands {
        if !band.rows.is_empty() {
            move_band(isa, width, &band, &mut buffers);
            buffers.advance(band.rows.len() * band.columns.len() * width);
        }
    }
}

fn move_band(isa: Isa, width: usize, band: &Band, buffers: &mut impl Transfer) {
    let done = match width {
        1 => move_blocks::<16>(isa, band, buffers),
        2 => move_blocks::<8>(isa, band, buffers),
        4 => move_blocks::<4>(isa, band, buffers),
        8 => move_blocks::<2>(isa, band, buffers),
        _ => 0,
    };
    macro_rules! by_width {
        ($($width:literal)*) => {
            match width {
                $($width => move_cells::<$width>(band, done, buffers),)*
                _ => move_cells::<MAX_WIDTH>(band, done, buffers),
            }
        };
    }
    if done < band.rows.len() {
        by_width!(1 2 3 4 5 6 7 8 9 10 11 12 13 14 15);
    }
}

/// Moves the rows after the first `done`.
#[inline(never)]
fn move_cells<const W: usize>(band: &Band, mut done: usize, buffers: &mut impl Transfer) {
    while done + STRIP <= band.rows.len() {
        buffers.strip::<W, STRIP>(band, done);
        done += STRIP;
    }
    for row in done..band.rows.len() {
        buffers.strip::<W, 1>(band, row);
    }
}

/// Moves the rows that can go in blocks, with `N` cells to a lane, and returns their number.
#[inline(always)]
fn move_blocks<const N: usize>(isa: Isa, band: &Band, buffers: &mut impl Transfer) -> usize {
    let (mut rows, stride) = (band.rows.len(), stride::<N>(band));
    while rows >= N && (rows - 1) * stride + LANE > buffers.stream_len() {
        rows -= 1;
    }
    if rows < N {
        return 0;
    }
    let isa = if rows < 2 * N { Isa::PORTABLE } else { isa };
    dispatch!(isa, |simd| walk_blocks::<_, N>(simd, band.clone(), rows, buffers.reborrow()));
    rows
}

/// The last block of rows, and of columns, overlaps the one before it.
#[inline(always)]
fn walk_blocks<S: LaneSimd, const N: usize>(simd: S, band: Band, rows: usize, mut buffers: impl Transfer) {
    let (len, height) = (band.columns.len(), N * S::LANES);
    // A lane of bytes holds a whole row.
    let groups = if N >= MAX_COLUMNS { 1 } else { len.div_ceil(N) };
    for block in 0..rows.div_ceil(height) {
        let row = (block * height).min(rows - height);
        for group in 0..groups {
            let first = (group * N).min(len.saturating_sub(N));
            let at = row * stride::<N>(&band) + first * (LANE / N);
            buffers.block::<S, N>(simd, &band, band.columns.part(first, len.min(N)), at, band.top(row, height));
        }
    }
}

/// The bytes that the stream has in each row.
#[inline(always)]
fn stride<const N: usize>(band: &Band) -> usize {
    band.columns.len() * (LANE / N)
}

/// The bytes of `count` cells of `width` bytes from row `top` of `column`.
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
    fn block<S: LaneSimd, const N: usize>(&mut self, simd: S, band: &Band, columns: Columns, at: usize, top: usize) {
        let square = simd.load_rows::<N>(&self.stream[at..], stride::<N>(band) as u8, band.upward);
        let square = simd.transpose_items(square);
        for (place, register) in square.iter().enumerate().take(MAX_COLUMNS) {
            if place < columns.len() {
                let bytes = run(self.rows, columns.at(place), top, N * S::LANES, LANE / N);
                self.matrix[bytes].copy_from_slice(bytes_of(register));
            }
        }
    }

    #[inline(always)]
    fn strip<const W: usize, const H: usize>(&mut self, band: &Band, done: usize) {
        let (matrix, rows, len, top) = (&mut *self.matrix, self.rows, band.columns.len(), band.top(done, H));
        let stream = &self.stream.as_chunks::<W>().0[done * len..];
        let lines: [_; H] = from_fn(|row| &stream[if band.upward { H - 1 - row } else { row } * len..][..len]);
        for place in 0..len {
            let cells = matrix[run(rows, band.columns.at(place), top, H, W)].as_chunks_mut().0;
            for (cell, line) in cells.iter_mut().zip(&lines) {
                *cell = line[place];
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
    fn block<S: LaneSimd, const N: usize>(&mut self, simd: S, band: &Band, columns: Columns, at: usize, top: usize) {
        let mut square = [S::Lanes::zeroed(); N];
        for (place, register) in square.iter_mut().enumerate().take(MAX_COLUMNS) {
            if place < columns.len() && !band.hides(columns.at(place)) {
                let bytes = run(self.rows, columns.at(place), top, N * S::LANES, LANE / N);
                *register = pod_read_unaligned(&self.matrix[bytes]);
            }
        }
        simd.store_rows(&mut self.stream[at..], stride::<N>(band) as u8, band.upward, simd.transpose_items(square));
    }

    #[inline(always)]
    fn strip<const W: usize, const H: usize>(&mut self, band: &Band, done: usize) {
        let (matrix, rows, len, top) = (self.matrix, self.rows, band.columns.len(), band.top(done, H));
        let mut stream = &mut self.stream.as_chunks_mut::<W>().0[done * len..];
        let mut lines: [_; H] = from_fn(|_| {
            let line;
            (line, stream) = take(&mut stream).split_at_mut(len);
            line
        });
        if band.upward {
            lines.reverse();
        }
        for place in 0..len {
            let column = band.columns.at(place);
            let cells = if band.hides(column) { &ERASED[..H * W] } else { &matrix[run(rows, column, top, H, W)] };
            for (cell, line) in cells.as_chunks().0.iter().zip(&mut lines) {
                line[place] = *cell;
            }
        }
    }
}
