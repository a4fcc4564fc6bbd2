//! Cuts a stream's part of the matrix into row groups, each of which is moved by a plain transpose.

use std::ops::Range;

use bytemuck::cast;
use wide::i16x16;

use super::columns::Columns;

/// A row number for each column, padded to a vector.
pub(super) type Edge = [i16; 16];

/// `row` in the columns whose bits are set in `mask`, and zero in the others.
#[inline(always)]
pub(super) fn level(mask: u16, row: usize) -> i16x16 {
    let bits = i16x16::new(std::array::from_fn(|column| 1 << column));
    (i16x16::splat(mask as i16) & bits).simd_eq(bits) & i16x16::splat(row as i16)
}

/// The rows `top[c]..bottom[c]` of each column `c`.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Region {
    pub top: Edge,
    pub bottom: Edge,
}

impl Region {
    pub fn rows(&self, column: usize) -> Range<usize> {
        self.top[column] as usize..self.bottom[column] as usize
    }

    /// The row groups of a stream that fills the region row by row, split further where the `punctured` region starts or
    /// ends.
    #[inline(always)]
    pub fn row_groups(&self, punctured: &Self) -> impl Iterator<Item = RowGroup> {
        let mut row = 0;
        std::iter::from_fn(move || {
            loop {
                let ((taken, end), (punctured, punctured_end)) = (self.section(row), punctured.section(row));
                if end == i16::MAX {
                    return None;
                }
                let rows = row as usize..end.min(punctured_end) as usize;
                row = rows.end as i16;
                if taken != 0 {
                    return Some(RowGroup { rows, columns: Columns::from_mask(taken), upward: false, punctured });
                }
            }
        })
    }

    /// The part that `entries` entries take, row by row from the top.
    pub fn first_entries(self, mut entries: usize) -> Self {
        let (mut row, mut last_row) = (0, 0);
        while entries > 0 {
            let (taken, end) = self.section(row);
            let (width, height) = (taken.count_ones() as usize, (end - row) as usize);
            if entries < width * height {
                let beyond = (0..entries % width).fold(taken, |columns, _| columns & (columns - 1));
                (row, last_row) = (row + (entries / width) as i16, taken - beyond);
                break;
            }
            (row, entries) = (end, entries - width * height);
        }
        let bottom = i16x16::splat(row) + level(last_row, 1);
        Self { bottom: cast(bottom.min(cast(self.bottom)).max(cast(self.top))), ..self }
    }

    /// A bit for each column that the region has in `row`, and the next row at which that may change.
    #[inline(always)]
    fn section(&self, row: i16) -> (u16, i16) {
        let (top, bottom, row): (i16x16, i16x16, _) = (cast(self.top), cast(self.bottom), i16x16::splat(row));
        let (unbegun, unfinished) = (top.simd_gt(row), bottom.simd_gt(row.max(top)));
        let next = unfinished.select(unbegun.select(top, bottom), i16x16::splat(i16::MAX));
        ((unfinished & !unbegun).to_bitmask() as u16, next.reduce_min())
    }
}

/// Adjacent rows, in each of which a stream takes the same columns.
#[derive(Clone, Debug)]
pub(super) struct RowGroup {
    pub rows: Range<usize>,
    pub columns: Columns,
    /// The stream starts in the last row.
    pub upward: bool,
    /// A bit for each column that HARQ-ACK has overwritten.
    pub punctured: u16,
}

impl RowGroup {
    /// The row groups of `entries` entries of RI or HARQ-ACK, which fill upwards from just above row `bottom`: the
    /// whole rows, then the rest.
    #[inline(always)]
    pub fn climbing(columns: Columns, bottom: usize, entries: usize) -> [Self; 2] {
        let (top, rest) = (bottom - entries / columns.len().max(1), entries % columns.len().max(1));
        let group = |rows, columns| Self { rows, columns, upward: true, punctured: 0 };
        [group(top..bottom, columns), group(top - rest.min(1)..top, columns.part(0, rest))]
    }

    /// The topmost of the `count` rows that the stream takes after its first `skipped`.
    #[inline(always)]
    pub fn top(&self, skipped: usize, count: usize) -> usize {
        if self.upward { self.rows.end - skipped - count } else { self.rows.start + skipped }
    }

    #[inline(always)]
    pub fn is_punctured(&self, column: usize) -> bool {
        self.punctured >> column & 1 == 1
    }
}
