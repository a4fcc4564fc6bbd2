//! The choice of a PUSCH's rank and TPMI from an SRS.

use ulphy::nr::srs::{PrecodingChoice, PrecodingLimits};

use crate::members::or_none;
use crate::nr::carrier::codebook_subset;
use crate::*;

/// What a UE's `PUSCH-Config` allows of the codebook. The defaults allow all of it, with CP-OFDM.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct ulphy_nr_precoding_limits {
    /// The struct's size.
    pub size: u32,
    /// A `ulphy_nr_codebook_subset`.
    pub codebook_subset: u32,
    /// `maxRank`, 1..=4. Default 4. Nor does the rank exceed the ports, or the antennas that hear the UE.
    pub max_rank: u32,
    /// Flag: the PUSCH has transform precoding, and so one layer and a codebook of its own.
    pub transform_precoding: u32,
}

growable!(ulphy_nr_precoding_limits, ulphy_nr_precoding_limits_init, last: transform_precoding, max_rank: 4);

impl ulphy_nr_precoding_limits {
    pub(crate) fn convert(&self) -> Outcome<PrecodingLimits> {
        let mut limits = PrecodingLimits::default();
        limits.codebook_subset = codebook_subset("codebook_subset", self.codebook_subset)?;
        (limits.max_rank, limits.transform_precoding) = (int!(self.max_rank), flag!(self.transform_precoding));
        Ok(limits)
    }
}

/// The best layers and matrix for a PUSCH.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct ulphy_nr_precoding_choice {
    /// The struct's size.
    pub size: u32,
    /// The rank.
    pub layers: u32,
    /// The TPMI on the SRS's ports, or `ULPHY_NONE` if it has only one.
    pub tpmi: u32,
    /// The bits in an RE: the sum of log2(1 + SINR) over the layers after an MMSE equaliser, as a mean over the band.
    pub capacity: f32,
    /// The linear SINR at which each layer would carry its share of those in a flat channel.
    pub sinr: f32,
}

growable!(ulphy_nr_precoding_choice, ulphy_nr_precoding_choice_init, last: sinr);

impl From<PrecodingChoice> for ulphy_nr_precoding_choice {
    fn from(choice: PrecodingChoice) -> Self {
        let tpmi = or_none(choice.precoding.map(|precoding| precoding.tpmi));
        Self { layers: choice.layers.into(), tpmi, capacity: choice.capacity, sinr: choice.sinr(), ..Self::default() }
    }
}
