//! Moves items between the streams and the codeword, a symbol at a time.
//!
//! A symbol is built from the inside out: part 2 is merged into the data, part 1 into that, and HARQ-ACK last.

use std::mem::take;

use super::{CLAUSE, Layout, Row, Streams, carry_over};
use crate::error::{Error, check_len, check_range};
use crate::nr::carrier::MAX_SUBCARRIERS;

/// N_L · Q_m at its greatest.
const MAX_WIDTH: usize = 32;

/// Multiplexes and demultiplexes items of type `T`, `width` of them to a resource element.
#[derive(Clone, Debug)]
pub struct Multiplexer<T> {
    max_width: usize,
    /// A symbol's data with part 2.
    inner: Box<[T]>,
    /// That with part 1.
    outer: Box<[T]>,
}

impl<T: Copy + Default> Multiplexer<T> {
    /// Allocates scratch for up to `max_width` items an RE, 1..=32: N_L · Q_m for bits, N_L for symbols.
    pub fn new(max_width: usize) -> Result<Self, Error> {
        check_range("max_width", max_width, 1..=MAX_WIDTH, CLAUSE)?;
        let scratch = || vec![T::default(); MAX_SUBCARRIERS * max_width].into_boxed_slice();
        let (mut inner, mut outer) = (scratch(), scratch());
        // Brings the pages in before the first slot.
        std::hint::black_box(&mut inner).swap_with_slice(std::hint::black_box(&mut outer));
        Ok(Self { max_width, inner, outer })
    }

    /// Fills `codeword` from the streams. Each buffer holds `width` items for each of its REs in `layout`.
    pub fn multiplex(
        &mut self,
        layout: &Layout,
        width: usize,
        mut streams: Streams<&[T]>,
        mut codeword: &mut [T],
    ) -> Result<(), Error> {
        let lens = Streams::new(streams.data.len(), streams.ack.len(), streams.csi1.len(), streams.csi2.len());
        self.check(layout, width, lens, codeword.len())?;
        for row in layout.rows() {
            let parts = streams.split_front(row, width);
            self.merge_row(row, width, parts, front_mut(&mut codeword, row.elements() * width));
        }
        Ok(())
    }

    /// The inverse of [`multiplex`](Self::multiplex). Items that HARQ-ACK punctured or overwrote come out as
    /// `T::default()`, which for LLRs is an erasure.
    pub fn demultiplex(
        &mut self,
        layout: &Layout,
        width: usize,
        mut codeword: &[T],
        mut streams: Streams<&mut [T]>,
    ) -> Result<(), Error> {
        let lens = Streams::new(streams.data.len(), streams.ack.len(), streams.csi1.len(), streams.csi2.len());
        self.check(layout, width, lens, codeword.len())?;
        for row in layout.rows() {
            let counts = row.counts();
            let parts = Streams::new(
                front_mut(&mut streams.data, counts.data * width),
                &mut streams.ack[row.ack_part(width)],
                front_mut(&mut streams.csi1, counts.csi1 * width),
                front_mut(&mut streams.csi2, counts.csi2 * width),
            );
            self.split_row(row, width, front(&mut codeword, row.elements() * width), parts);
        }
        Ok(())
    }

    fn check(&self, layout: &Layout, width: usize, lens: Streams<usize>, codeword: usize) -> Result<(), Error> {
        check_range("width", width, 1..=self.max_width, "the multiplexer's max_width")?;
        let counts = layout.counts();
        check_len("data", lens.data, counts.data * width)?;
        check_len("ack", lens.ack, counts.ack * width)?;
        check_len("csi1", lens.csi1, counts.csi1 * width)?;
        check_len("csi2", lens.csi2, counts.csi2 * width)?;
        check_len("codeword", codeword, layout.elements() * width)
    }

    /// Builds one symbol from exactly its `parts`.
    pub(crate) fn merge_row(&mut self, row: &Row, width: usize, parts: Streams<&[T]>, out: &mut [T]) {
        if row.has_carry_over() {
            return carry_over::merge(row, width, parts, out);
        }
        let mut rest = parts.data;
        if !row.csi2.is_empty() {
            let merged = &mut self.inner[..rest.len() + parts.csi2.len()];
            merge(row.csi2.is_dense(), row.csi2.indices(), width, parts.csi2, rest, merged);
            rest = merged;
        }
        if !row.csi1.is_empty() {
            let merged = &mut self.outer[..rest.len() + parts.csi1.len()];
            let dense = row.csi1.is_dense() && row.reserved.is_empty();
            merge(dense, row.csi1_beside_ack(), width, parts.csi1, rest, merged);
            rest = merged;
        }
        if row.reserved.is_empty() {
            merge(row.inserted_ack.is_dense(), row.inserted_ack.indices(), width, parts.ack, rest, out);
            return;
        }
        out.copy_from_slice(rest);
        if row.puncturing_ack.is_dense() {
            out[..parts.ack.len()].copy_from_slice(parts.ack);
            return;
        }
        for (at, element) in row.puncturing_ack.indices().zip(parts.ack.chunks_exact(width)) {
            copy(element, &mut out[at * width..][..width]);
        }
    }

    /// Takes one symbol apart into exactly its `parts`.
    fn split_row(&mut self, row: &Row, width: usize, symbol: &[T], parts: Streams<&mut [T]>) {
        if row.has_carry_over() {
            return carry_over::split(row, width, symbol, parts);
        }
        let mut rest = symbol;
        if !row.inserted_ack.is_empty() {
            let left = &mut self.outer[..symbol.len() - parts.ack.len()];
            split(row.inserted_ack.is_dense(), row.inserted_ack.indices(), width, symbol, parts.ack, left);
            rest = left;
        } else if !row.puncturing_ack.is_empty() {
            let left = &mut self.outer[..symbol.len()];
            left.copy_from_slice(symbol);
            for (at, element) in row.puncturing_ack.indices().zip(parts.ack.chunks_exact_mut(width)) {
                let punctured = &mut left[at * width..][..width];
                copy(punctured, element);
                punctured.fill(T::default());
            }
            rest = left;
        }
        if !row.csi1.is_empty() {
            let left = &mut self.inner[..rest.len() - parts.csi1.len()];
            let dense = row.csi1.is_dense() && row.reserved.is_empty();
            split(dense, row.csi1_beside_ack(), width, rest, parts.csi1, left);
            rest = left;
        }
        split(row.csi2.is_dense(), row.csi2.indices(), width, rest, parts.csi2, parts.data);
    }
}

impl<T> Streams<&[T]> {
    /// Takes what `row` needs off the front of each stream. HARQ-ACK stays whole.
    #[inline]
    pub(crate) fn split_front(&mut self, row: &Row, width: usize) -> Self {
        let counts = row.counts();
        Self::new(
            front(&mut self.data, counts.data * width),
            &self.ack[row.ack_part(width)],
            front(&mut self.csi1, counts.csi1 * width),
            front(&mut self.csi2, counts.csi2 * width),
        )
    }
}

#[inline]
fn front<'a, T>(items: &mut &'a [T], len: usize) -> &'a [T] {
    let front;
    (front, *items) = items.split_at(len);
    front
}

#[inline]
fn front_mut<'a, T>(items: &mut &'a mut [T], len: usize) -> &'a mut [T] {
    let front;
    (front, *items) = take(items).split_at_mut(len);
    front
}

/// Puts the REs of `picked` at `indices` of `out` and `rest` around them. `dense` indices are 0, 1, 2, ….
#[inline]
fn merge<T: Copy>(
    dense: bool,
    indices: impl Iterator<Item = usize>,
    width: usize,
    picked: &[T],
    mut rest: &[T],
    out: &mut [T],
) {
    let mut done = 0;
    if dense {
        done = picked.len();
        out[..done].copy_from_slice(picked);
    } else {
        for (index, element) in indices.zip(picked.chunks_exact(width)) {
            let at = index * width;
            copy(front(&mut rest, at - done), &mut out[done..at]);
            done = at + width;
            copy(element, &mut out[at..done]);
        }
    }
    out[done..].copy_from_slice(rest);
}

/// The inverse of [`merge`].
#[inline]
fn split<T: Copy>(
    dense: bool,
    indices: impl Iterator<Item = usize>,
    width: usize,
    whole: &[T],
    picked: &mut [T],
    mut rest: &mut [T],
) {
    let mut done = 0;
    if dense {
        done = picked.len();
        picked.copy_from_slice(&whole[..done]);
    } else {
        for (index, element) in indices.zip(picked.chunks_exact_mut(width)) {
            let at = index * width;
            copy(&whole[done..at], front_mut(&mut rest, at - done));
            done = at + width;
            copy(&whole[at..done], element);
        }
    }
    rest.copy_from_slice(&whole[done..]);
}

/// `copy_from_slice` that takes a short copy as two overlapping moves, without a call.
#[inline(always)]
fn copy<T: Copy>(from: &[T], to: &mut [T]) {
    #[inline(always)]
    fn ends<T: Copy, const N: usize>(from: &[T], to: &mut [T]) {
        let last = from.len() - N;
        to[..N].copy_from_slice(&from[..N]);
        to[last..][..N].copy_from_slice(&from[last..][..N]);
    }

    match from.len() {
        0 => {}
        1 => to[0] = from[0],
        2..4 => ends::<T, 2>(from, to),
        4..8 => ends::<T, 4>(from, to),
        8..16 => ends::<T, 8>(from, to),
        16..=32 => ends::<T, 16>(from, to),
        _ => to.copy_from_slice(from),
    }
}
