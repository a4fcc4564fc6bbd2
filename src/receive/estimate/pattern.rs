//! The ways in which a DM-RS lies across a PRB.

use crate::signal::SUBCARRIERS_PER_PRB;

/// The subcarriers of one layer's DM-RS, and the codes that layers or users share them by.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Pattern {
    /// Every subcarrier, with four cyclic shifts a quarter turn apart: LTE.
    #[default]
    Dense,
    /// Every other subcarrier, with two codes: NR's type 1, and LTE's IFDMA.
    Comb,
    /// Every other subcarrier, with four cyclic shifts: LTE's IFDMA with more than two layers on a comb.
    CrowdedComb,
    /// Two neighbours in every six subcarriers, with two codes: NR's type 2.
    Pairs,
}

impl Pattern {
    /// The subcarriers from one RE of a code to the next.
    pub(super) fn step(self) -> usize {
        if matches!(self, Self::Dense | Self::Pairs) { 1 } else { 2 }
    }

    pub(super) fn codes(self) -> usize {
        if matches!(self, Self::Comb | Self::Pairs) { 2 } else { 4 }
    }

    /// The places in a PRB, a bit each, of a layer that uses its first subcarrier.
    pub(super) fn places(self) -> u16 {
        match self {
            Self::Dense => 0xfff,
            Self::Comb | Self::CrowdedComb => 0x555,
            Self::Pairs => 0x0c3,
        }
    }

    pub(super) fn per_prb(self) -> usize {
        self.places().count_ones() as usize
    }

    /// The subcarriers of a *span*: the fewest that divide a PRB and over which a sum removes the other codes.
    pub(super) fn span_len(self) -> usize {
        match self {
            Self::Dense | Self::Comb => 4,
            Self::Pairs => 6,
            Self::CrowdedComb => SUBCARRIERS_PER_PRB,
        }
    }

    /// Whether a code's channel is sampled so thinly that a delay spread of a cyclic prefix nearly aliases.
    pub(super) fn is_sparse(self) -> bool {
        self.span_len() > 4
    }
}
