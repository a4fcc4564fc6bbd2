//! Symbols of the second hop that carry UCI which did not fit in the first hop.
//!
//! A stream may have two combs in such a symbol, so these rare symbols are processed one RE at a time.

use super::comb::Comb;
use super::{Row, Stream, Streams};

/// The REs of a symbol that the first hop's UCI takes. Each stream takes these just before its own REs of the second
/// hop.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct CarryOver {
    pub ack: Comb,
    pub csi1: Comb,
    pub csi2: Comb,
}

impl Row {
    #[inline]
    pub fn has_carry_over(&self) -> bool {
        !(self.carry_over.ack.is_empty() && self.carry_over.csi1.is_empty() && self.carry_over.csi2.is_empty())
    }

    /// For each RE in turn, the stream that it carries and its index among this symbol's part of that stream.
    pub(super) fn sources(&self) -> impl Iterator<Item = (Stream, usize)> {
        let both = |carried: Comb, own: Comb| {
            let (mut first, mut second) = (carried.picker(), own.picker());
            move || first().or_else(|| second().map(|index| carried.count() + index))
        };
        let (mut reserved, mut puncturing_ack) = (self.reserved.picker(), self.puncturing_ack.picker());
        let mut ack = both(self.carry_over.ack, self.inserted_ack);
        let mut csi1 = both(self.carry_over.csi1, self.csi1);
        let mut csi2 = both(self.carry_over.csi2, self.csi2);
        let mut data = 0..;
        (0..self.elements()).filter_map(move |_| {
            let is_reserved = reserved().is_some();
            let source = (ack().map(|index| (Stream::Ack, index)))
                .or_else(|| if is_reserved { None } else { csi1().map(|index| (Stream::Csi1, index)) })
                .or_else(|| csi2().map(|index| (Stream::Csi2, index)))
                .or_else(|| data.next().map(|index| (Stream::Data, index)));
            puncturing_ack().map(|index| (Stream::Ack, index)).or(source)
        })
    }
}

/// Builds a symbol from exactly its `parts`.
#[cold]
pub(super) fn merge<T: Copy>(row: &Row, width: usize, parts: Streams<&[T]>, out: &mut [T]) {
    for ((stream, index), element) in row.sources().zip(out.chunks_exact_mut(width)) {
        element.copy_from_slice(&stream.of(parts)[index * width..][..width]);
    }
}

/// The inverse of [`merge`].
#[cold]
pub(super) fn split<T: Copy + Default>(row: &Row, width: usize, symbol: &[T], parts: Streams<&mut [T]>) {
    // For the punctured items.
    parts.data.fill(T::default());
    parts.csi2.fill(T::default());
    for ((stream, index), element) in row.sources().zip(symbol.chunks_exact(width)) {
        let part = stream.of(Streams::new(&mut *parts.data, &mut *parts.ack, &mut *parts.csi1, &mut *parts.csi2));
        part[index * width..][..width].copy_from_slice(element);
    }
}
