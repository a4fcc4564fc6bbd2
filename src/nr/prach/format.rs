//! The preamble formats (TS 38.211 Tables 6.3.3.1-1 and 6.3.3.1-2).

use std::fmt;

/// A preamble format. It displays as its name in the specification.
///
/// Formats 0 to 3 are the long ones. The times of the short ones are given for 15 kHz, and halve with each wider spacing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// At 1.25 kHz: a CP of 103 µs and a sequence of 800 µs.
    #[default]
    F0,
    /// At 1.25 kHz: a CP of 684 µs and the sequence twice.
    F1,
    /// At 1.25 kHz: a CP of 153 µs and the sequence four times.
    F2,
    /// At 5 kHz: a CP of 103 µs and a sequence of 200 µs four times.
    F3,
    /// A CP of 9.4 µs and a sequence of 67 µs twice.
    A1,
    /// A CP of 18.8 µs and the sequence four times.
    A2,
    /// A CP of 28.1 µs and the sequence six times.
    A3,
    /// A CP of 7.0 µs and the sequence twice.
    B1,
    /// A CP of 11.7 µs and the sequence four times.
    B2,
    /// A CP of 16.4 µs and the sequence six times.
    B3,
    /// A CP of 30.5 µs and the sequence twelve times.
    B4,
    /// A CP of 40.4 µs and the sequence once.
    C0,
    /// A CP of 66.7 µs and the sequence four times.
    C2,
}

impl Format {
    /// Every format, in the order of the tables.
    #[rustfmt::skip]
    pub const ALL: [Self; 13] = [
        Self::F0, Self::F1, Self::F2, Self::F3,
        Self::A1, Self::A2, Self::A3, Self::B1, Self::B2, Self::B3, Self::B4, Self::C0, Self::C2,
    ];

    /// Whether it is one of formats 0 to 3, whose sequence has 839 subcarriers.
    pub const fn is_long(self) -> bool {
        matches!(self, Self::F0 | Self::F1 | Self::F2 | Self::F3)
    }

    /// How often it sends its sequence.
    pub const fn repetitions(self) -> usize {
        [1, 2, 4, 4, 2, 4, 6, 2, 4, 6, 12, 1, 4][self as usize]
    }

    /// N_dur^RA, the symbols that an occasion takes at the PRACH's spacing. It is 0 in the long formats.
    pub const fn duration(self) -> u8 {
        [0, 0, 0, 0, 2, 4, 6, 2, 4, 6, 12, 2, 6][self as usize]
    }

    /// N_CP^RA in units of κ; in a short format, that at 15 kHz.
    pub(super) const fn prefix(self) -> i64 {
        [3168, 21024, 4688, 3168, 288, 576, 864, 216, 360, 504, 936, 1240, 2048][self as usize]
    }

    pub(crate) const fn name(self) -> &'static str {
        ["0", "1", "2", "3", "A1", "A2", "A3", "B1", "B2", "B3", "B4", "C0", "C2"][self as usize]
    }
}

impl fmt::Display for Format {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}
