//! Symbols of the second hop that carry UCI which did not fit in the first hop.
//!
//! A stream may have two combs in such a symbol, so these rare symbols are processed one RE at a time.

use super::comb::Comb;
use super::{Row, Stream, Streams};

/// The REs of a symbol that the first hop's UCI takes. Each stream takes these just before its own REs of the second
/// hop.
///
/// Both hops reserve among all REs, so their reservations overlap. Both then puncture among the reserved REs, and where
/// they meet, the second hop's HARQ-ACK overwrites the first's.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct CarryOver {
    pub reserved: Comb,
    /// It punctures if the symbol has reserved REs, and is inserted otherwise.
    pub ack: Comb,
    /// The REs of HARQ-ACK that lie between these and the second hop's in the stream, and go into other symbols.
    pub ack_gap: u16,
    pub csi1: Comb,
    pub csi2: Comb,
}

impl CarryOver {
    #[inline]
    pub fn has_uci(&self) -> bool {
        !(self.ack.is_empty() && self.csi1.is_empty() && self.csi2.is_empty())
    }
}

impl Row {
    #[inline]
    pub fn has_carry_over(&self) -> bool {
        self.carry_over.has_uci() || !self.carry_over.reserved.is_empty()
    }

    #[inline]
    pub(super) fn has_reservation(&self) -> bool {
        !(self.reserved.is_empty() && self.carry_over.reserved.is_empty())
    }

    /// A function to call for each RE in turn. It tells whether either hop reserves the RE.
    pub(super) fn reservation_picker(&self) -> impl FnMut() -> bool {
        let (mut carried, mut own) = (self.carry_over.reserved.picker(), self.reserved.picker());
        move || carried().is_some() | own().is_some()
    }

    /// For each RE in turn, the stream that it carries and its index among this symbol's part of that stream.
    pub(super) fn sources(&self) -> impl Iterator<Item = (Stream, usize)> {
        let both = |carried: Comb, own: Comb| {
            let (mut first, mut second) = (carried.picker(), own.picker());
            move || first().or_else(|| second().map(|index| carried.count() + index))
        };
        let (carried, none, mut reserved) = (self.carry_over.ack, Comb::default(), self.reservation_picker());
        let (inserted, puncturing) = if self.has_reservation() { (none, carried) } else { (carried, none) };
        let (mut first_ack, mut second_ack) = (puncturing.picker(), self.puncturing_ack.picker());
        let mut ack = both(inserted, self.inserted_ack);
        let mut csi1 = both(self.carry_over.csi1, self.csi1);
        let mut csi2 = both(self.carry_over.csi2, self.csi2);
        let mut data = 0..;
        (0..self.elements()).filter_map(move |_| {
            let is_reserved = reserved();
            let source = (ack().map(|index| (Stream::Ack, index)))
                .or_else(|| if is_reserved { None } else { csi1().map(|index| (Stream::Csi1, index)) })
                .or_else(|| csi2().map(|index| (Stream::Csi2, index)))
                .or_else(|| data.next().map(|index| (Stream::Data, index)));
            let first = if is_reserved { first_ack() } else { None };
            let second = if is_reserved || !self.has_carry_over() { second_ack() } else { None };
            second
                .map(|index| puncturing.count() + usize::from(self.carry_over.ack_gap) + index)
                .or(first)
                .map(|index| (Stream::Ack, index))
                .or(source)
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
    parts.ack[..row.carry_over.ack.count() * width].fill(T::default());
    parts.csi2.fill(T::default());
    for ((stream, index), element) in row.sources().zip(symbol.chunks_exact(width)) {
        let part = stream.of(Streams::new(&mut *parts.data, &mut *parts.ack, &mut *parts.csi1, &mut *parts.csi2));
        part[index * width..][..width].copy_from_slice(element);
    }
}
