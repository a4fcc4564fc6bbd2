//! Sets of a slot's or a subframe's symbols.

use std::ops::{BitAnd, BitOr, Range, Sub};

/// Some of a slot's or a subframe's symbols. `|`, `&` and `-` give the union, intersection and difference.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct SymbolSet(u16);

impl SymbolSet {
    /// No symbol.
    pub const EMPTY: Self = Self(0);

    /// The set that has symbol l if bit l is 1.
    pub const fn from_bits(bits: u16) -> Self {
        Self(bits)
    }

    /// Bit l is 1 for symbol l.
    pub const fn bits(self) -> u16 {
        self.0
    }

    /// Whether the set has no symbol.
    pub const fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// Those of the first `count` symbols that pass `test`.
    pub(crate) fn select(count: usize, test: impl Fn(u8) -> bool) -> Self {
        Self((0..count as u8).fold(0, |bits, symbol| bits | u16::from(test(symbol)) << symbol))
    }

    pub(crate) fn meets(self, other: Self) -> bool {
        !(self & other).is_empty()
    }

    pub(crate) fn of(symbols: &[usize]) -> Self {
        Self(symbols.iter().fold(0, |set, symbol| set | 1 << symbol))
    }

    pub(crate) fn span(symbols: Range<usize>) -> Self {
        Self((1 << symbols.end) - (1 << symbols.start))
    }

    /// The members before `symbol`, and the others.
    pub(crate) fn split_at(self, symbol: usize) -> [Self; 2] {
        let rest = self - Self::span(0..symbol);
        [self - rest, rest]
    }

    /// The same, `by` symbols later.
    pub(crate) fn shifted(self, by: usize) -> Self {
        Self(self.0 << by)
    }

    /// Whether `symbol` is in the set.
    pub fn contains(self, symbol: usize) -> bool {
        symbol < 16 && self.0 >> symbol & 1 == 1
    }

    /// How many symbols it has.
    pub fn len(self) -> usize {
        self.0.count_ones() as usize
    }

    /// The members in rising order.
    pub fn iter(self) -> impl Iterator<Item = usize> {
        let mut left = self.0;
        std::iter::from_fn(move || {
            let symbol = (left != 0).then(|| left.trailing_zeros() as usize);
            left &= left.wrapping_sub(1);
            symbol
        })
    }

    /// The first member that is not before `symbol`; past the slot if there is none.
    pub(crate) fn first_from(self, symbol: usize) -> usize {
        (self.0 >> symbol << symbol).trailing_zeros() as usize
    }
}

impl BitOr for SymbolSet {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitAnd for SymbolSet {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl Sub for SymbolSet {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}
