//! What a UE is told, and chooses, for one preamble.

use super::{Format, Occasion, RestrictedSet};

/// One preamble on one PRACH occasion.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Grant {
    /// The preamble format.
    pub format: Format,
    /// The subframe in which it starts, 0..=9; in format 4, 1 or 6. The signal is the same in each.
    pub subframe: u8,
    /// n_PRB^RA, the first of its six PRBs.
    pub prb_start: u16,
    /// The logical index of the cell's first root (`rootSequenceIndex`), 0..=837; in format 4, 0..=137.
    pub root_sequence_index: u16,
    /// `zeroCorrelationZoneConfig`, which gives N_CS: 0..=15; up to 14 in type A, 12 in type B and 6 in format 4.
    pub zero_correlation_zone: u8,
    /// Type A with `highSpeedFlag`, and type B for the preambles of `prach-ConfigurationIndexHighSpeed`. Format 4 is
    /// unrestricted.
    pub restricted_set: RestrictedSet,
    /// The preamble's index (`ra-PreambleIndex`), 0..=63. A receiver searches for all of them, whichever this is.
    pub preamble: u8,
}

impl Grant {
    /// Preamble 0 of the unrestricted set, from PRB 0 on, in the first subframe that `format` allows.
    pub const fn new(format: Format, root_sequence_index: u16, zero_correlation_zone: u8) -> Self {
        Self {
            format,
            subframe: format.is_short() as u8,
            prb_start: 0,
            root_sequence_index,
            zero_correlation_zone,
            restricted_set: RestrictedSet::Unrestricted,
            preamble: 0,
        }
    }

    /// The same in the subframe and on the PRBs of `occasion`.
    #[must_use]
    pub const fn at(self, occasion: &Occasion) -> Self {
        Self { subframe: occasion.subframe, prb_start: occasion.prb_start, ..self }
    }
}
