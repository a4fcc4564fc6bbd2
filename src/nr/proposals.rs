//! Alternatives from the standard's design papers that 3GPP did not adopt. **None of them interoperates.**
//!
//! Each is off by default. `docs/proposals.md` states our reading where a paper's formula is lost.

use super::interlace::RbSets;
use super::pusch::BetaIndices;

/// Non-standard ways of placing a PUSCH and of putting UCI on it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pusch {
    /// The reservation for up to 2 bits of HARQ-ACK grows to whole symbols in each hop, and HARQ-ACK takes its
    /// first REs without a gap.
    pub whole_symbol_reservation: bool,
    /// UCI may take the REs that a DM-RS symbol leaves to data, and HARQ-ACK starts there.
    pub uci_on_dmrs_symbols: bool,
    /// When UCI with UL-SCH needs more REs than α allows, the UCI types divide those REs in the ratio of their payloads
    /// with CRCs, not in order of priority. Each part is rounded down and is only an upper limit. Up to 2 bits of
    /// HARQ-ACK, or none, count as the 2 bits of the reservation.
    pub payload_ratio_split: bool,
    /// The β indices for 1 to 4 layers, in place of the grant's.
    pub beta_by_rank: Option<[BetaIndices; 4]>,
    /// Q′ divides by the code blocks' sizes without their filler bits.
    pub sizes_without_filler: bool,
    /// An interlaced PUSCH takes other interlaces in each RB set.
    pub interlace_offset: Option<InterlaceOffset>,
}

/// In RB set s of the bandwidth part, and in the guard above it, interlace m stands for (m + s · `step`) mod M.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct InterlaceOffset {
    /// The sets of the carrier that the grant is planned on.
    pub sets: RbSets,
    /// The offset from one set to the next, less than M.
    pub step: u8,
}

impl InterlaceOffset {
    /// An offset of `step` interlaces from each of `sets` to the next.
    pub const fn new(sets: RbSets, step: u8) -> Self {
        Self { sets, step }
    }
}

/// Non-standard forms of the interlaced PUCCH.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pucch {
    /// Δ, the step of the cyclic shift from PRB to PRB in formats 0 and 1, 0..=11, in place of 5.
    /// The papers weigh 1, 7 and 11; 0 repeats one sequence.
    pub shift_step: Option<u8>,
    /// In format 0 a positive SR beside HARQ-ACK adds 6 to the step, and leaves m_cs alone.
    pub sr_in_step: bool,
    /// i_0, 0..=11: formats 0 and 1 number the resource's PRBs from this, not from the bandwidth part's start.
    #[doc(alias = "prb_offset")]
    pub block_offset: Option<u8>,
    /// Format 2 keeps one OCC in every PRB.
    pub without_occ_cycling: bool,
}

/// Non-standard ways of resolving overlaps.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Overlap {
    /// A single-slot PUCCH joins a repeated one that it overlaps, if the joint payload stays in the same resource set
    /// and within the code rate. Otherwise the repeated one wins, whatever it carries.
    pub merge_onto_repetition: bool,
    /// Before any PUCCHs merge, a positive SR drops a PUSCH without UL-SCH, and CSI on a PUSCH drops CSI on a
    /// PUCCH, each by its own resource.
    pub priorities_before_merging: bool,
}

/// Non-standard default PUCCH resources.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct CommonResources {
    /// Alt-1, for interlaces: every row has four cyclic shifts, so that none needs other symbols or a second OCC.
    pub alt1_table: bool,
}

/// Non-standard rules for which symbols the uplink may use.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Direction {
    /// A bit in DCI 2_0 says whether configured transmissions may use the symbols that stay flexible.
    pub cul_indicator: bool,
    /// A PRACH occasion that overlaps the discovery burst window is invalid.
    pub no_prach_in_discovery_window: bool,
    /// An aperiodic SRS waits for a slot in which all its symbols are uplink.
    pub srs_in_next_uplink_slot: bool,
}
