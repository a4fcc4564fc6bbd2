//! The preamble formats and their timing (TS 36.211 Tables 5.7.1-1, 5.7.2-1 and 5.7.3-1).

use std::ops::Range;

use crate::signal::preamble::{LONG, SHORT};

/// T_s in a second.
pub(super) const UNITS_PER_SECOND: f32 = 30.72e6;
/// T_s in a subframe.
pub(super) const SUBFRAME_UNITS: usize = 30720;
/// T_s in an SC-FDMA symbol without its CP.
pub(super) const SYMBOL_UNITS: usize = 2048;

/// A preamble format.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// One subframe: a CP of 103 µs and a sequence of 800 µs.
    #[default]
    F0,
    /// Two subframes: a CP of 684 µs and the same sequence.
    F1,
    /// Two subframes: a CP of 203 µs and the sequence twice.
    F2,
    /// Three subframes: a CP of 684 µs and the sequence twice.
    F3,
    /// In TDD's UpPTS: a CP of 15 µs and a sequence of 133 µs.
    F4,
}

impl Format {
    /// Every format, by its number.
    pub const ALL: [Self; 5] = [Self::F0, Self::F1, Self::F2, Self::F3, Self::F4];

    /// Its number, 0..=4.
    pub const fn number(self) -> u8 {
        self as u8
    }

    /// The subframes that it lies in.
    pub const fn subframes(self) -> u8 {
        [1, 2, 2, 3, 1][self as usize]
    }

    /// N_ZC, the length of its sequence: 839, or 139 in format 4.
    pub const fn sequence_len(self) -> usize {
        if self.is_short() { SHORT as usize } else { LONG as usize }
    }

    pub(super) const fn is_short(self) -> bool {
        matches!(self, Self::F4)
    }

    /// K: its subcarriers in one of the PUSCH.
    pub(super) const fn subcarrier_ratio(self) -> usize {
        if self.is_short() { 2 } else { 12 }
    }

    /// φ: its unused subcarriers above the middle of the first PRB's first subcarrier.
    pub(super) const fn guard_subcarriers(self) -> i32 {
        if self.is_short() { 2 } else { 7 }
    }

    pub(super) const fn repetitions(self) -> usize {
        [1, 1, 2, 2, 1][self as usize]
    }

    /// T_CP, in T_s.
    pub(super) const fn prefix(self) -> usize {
        [3168, 21024, 6240, 21024, 448][self as usize]
    }

    /// One period of the sequence, in T_s.
    pub(super) const fn period(self) -> usize {
        self.subcarrier_ratio() * SYMBOL_UNITS
    }

    /// From the CP's start to the sequence's end, in T_s from the start of the first subframe.
    pub(super) const fn span(self) -> Range<usize> {
        let start = if self.is_short() { SUBFRAME_UNITS - 4832 } else { 0 };
        start..start + self.prefix() + self.repetitions() * self.period()
    }
}
