//! What a UE is told, and chooses, for one preamble.

use super::{Format, Occasion, RestrictedSet};
use crate::nr::SubcarrierSpacing;

/// One preamble on one PRACH occasion.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Grant {
    /// The preamble format; of a mixed format, the one that this occasion uses.
    pub format: Format,
    /// The carrier's slot in the frame. Where the PRACH's slots are longer, it must start one; in a long format those
    /// are subframes.
    pub slot: u16,
    /// l_0 + n_t^RA · N_dur^RA, in symbols of the PRACH's spacing from the start of `slot`: up to 27 where that spacing is
    /// twice the carrier's. In a long format it is 0 or 7, in symbols of 15 kHz.
    pub starting_symbol: u8,
    /// Δf_RA of a short format (`msg1-SubcarrierSpacing`); `None` is the carrier's. A long format takes `None`.
    pub msg1_subcarrier_spacing: Option<SubcarrierSpacing>,
    /// L_RA. `None` is 839 in a long format and 139 in a short one, which may also have 571 or 1151.
    pub sequence_length: Option<u16>,
    /// n_RA^start (`msg1-FrequencyStart`): the lowest occasion's first PRB, counted from the bandwidth part's.
    pub msg1_frequency_start: u16,
    /// n_RA, 0..=7: which of the `msg1-FDM` occasions that lie side by side. In FR1, those of length 571 or 1151 lie one
    /// in each nominal RB set.
    pub fdm_index: u8,
    /// The logical index of the cell's first root (`prach-RootSequenceIndex`), up to L_RA − 2.
    pub root_sequence_index: u16,
    /// `zeroCorrelationZoneConfig`, which gives N_CS: 0..=15; in a restricted set, up to the last that its table has.
    pub zero_correlation_zone: u8,
    /// `restrictedSetConfig`. The short formats are unrestricted.
    pub restricted_set: RestrictedSet,
    /// The preamble's index (`ra-PreambleIndex`), 0..=63. A receiver searches for all of them, whichever this is.
    pub preamble: u8,
}

impl Grant {
    /// Preamble 0 of the unrestricted set, from the first symbol of slot 0 and the first PRB on.
    pub fn new(format: Format, root_sequence_index: u16, zero_correlation_zone: u8) -> Self {
        Self { format, root_sequence_index, zero_correlation_zone, ..Self::default() }
    }

    /// The same at the time of `occasion`, with its format and spacing.
    #[must_use]
    pub const fn at(self, occasion: &Occasion) -> Self {
        let Occasion { format, slot, starting_symbol, msg1_subcarrier_spacing, .. } = *occasion;
        Self { format, slot, starting_symbol, msg1_subcarrier_spacing, ..self }
    }
}
