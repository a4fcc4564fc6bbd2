//! The part of a subframe that a PUSCH takes.

/// How long a PUSCH lasts and how it was scheduled. Short TTI and LAA exclude each other.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Timing {
    /// The whole subframe.
    #[default]
    Subframe,
    /// One slot.
    Slot(Slot),
    /// Two or three symbols; normal CP only.
    Subslot(Subslot),
    /// The uplink part of a TDD special subframe, 1 or 6.
    UpPts(UpPts),
    /// Scheduled on an LAA cell by DCI format 0A, 0B, 4A or 4B; normal CP and interlaces only.
    Laa(Laa),
    /// Autonomous uplink on an LAA cell.
    Autonomous(Autonomous),
}

/// A slot-PUSCH.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Slot {
    /// The slot of the subframe, 0 or 1.
    pub index: u8,
    /// Scheduled by `sps-ConfigUL-STTI`, which changes the table of DM-RS shifts.
    pub semi_persistent: bool,
}

impl Slot {
    /// A slot scheduled by DCI.
    pub const fn new(index: u8) -> Self {
        Self { index, semi_persistent: false }
    }
}

/// A subslot-PUSCH (TS 36.211 §5.3.4, §5.5.2.1.2).
///
/// Some patterns put the DM-RS in the first symbol of the next subslot; the transmitter writes it there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Subslot {
    /// The subslot of the subframe, 0..=5.
    pub index: u8,
    /// The DCI's 2-bit DM-RS pattern field.
    pub dmrs_pattern: u8,
    /// How it was scheduled.
    pub scheduling: SubslotScheduling,
}

impl Subslot {
    /// A subslot scheduled by DCI.
    pub const fn new(index: u8, dmrs_pattern: u8) -> Self {
        Self { index, dmrs_pattern, scheduling: SubslotScheduling::Dynamic }
    }
}

/// How a subslot was scheduled.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SubslotScheduling {
    /// By DCI format 7-0A or 7-0B.
    #[default]
    Dynamic,
    /// Semi-persistently, at an interval of more than one subslot. The pattern is taken as 0b00.
    SemiPersistent,
    /// Semi-persistently in every subslot. The pattern is 0b00 or 0b10.
    EverySubslot,
}

/// A PUSCH in UpPTS, from symbol 1 of the second slot on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct UpPts {
    /// `symPUSCH-UpPts`, the data symbols: from 2, or 1 with the extended CP, to the end of the slot.
    pub symbols: u8,
    /// `dmrsLess-UpPts`.
    pub without_dmrs: bool,
    /// `ttiBundling`: the TBS is that of the bundle's whole subframes (TS 36.213 §8.6.2).
    pub tti_bundling: bool,
}

impl UpPts {
    /// `symbols` data symbols and a DM-RS.
    pub const fn new(symbols: u8) -> Self {
        Self { symbols, without_dmrs: false, tti_bundling: false }
    }
}

/// A scheduled PUSCH on an LAA cell (TS 36.212 §5.3.3.1.1A).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Laa {
    /// The partial mode.
    pub mode: PartialMode,
    /// The start, in symbol 0 or, in mode 2, symbol 7.
    pub start: StartPosition,
    /// The DCI's ending symbol bit: the PUSCH ends at symbol 12, not 13; in mode 3 at symbol 3, not 6.
    pub ends_early: bool,
}

/// TS 36.212 Table 5.3.3.1.1A-3.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum PartialMode {
    /// Both slots.
    #[default]
    Mode0,
    /// Encoded for both slots, with CSI in the second; the first is sent only if LBT succeeds in time.
    Mode1,
    /// The second slot.
    Mode2,
    /// The first slot.
    Mode3,
}

/// TS 36.212 Tables 5.3.3.1.1A-1 and -2.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum StartPosition {
    /// '00': with the first symbol.
    #[default]
    FirstSymbol,
    /// '01': 25 µs into it.
    After25Us,
    /// '10': 25 µs and the timing advance into it.
    After25UsAndAdvance {
        /// N_TA in units of T_s, 0..=1440.
        timing_advance: u16,
    },
    /// '11': with the second symbol.
    SecondSymbol,
}

/// An autonomous uplink PUSCH, and the fields of its AUL-UCI (TS 36.212 §5.2.2.6A).
///
/// The AUL-UCI's C-RNTI and RV are the grant's. A symbol that is not sent is still encoded.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Autonomous {
    /// The HARQ process, 0..=15.
    pub harq_process: u8,
    /// The new data indicator (NDI) of each transport block.
    #[doc(alias = "NDI")]
    pub new_data: [bool; 2],
    /// The starting position. Any but [`AutonomousStart::FirstSymbol`] sets the AUL-UCI's starting symbol bit.
    pub start: AutonomousStart,
    /// The PUSCH ends at symbol 12.
    pub ends_early: bool,
    /// The eNB may share the channel occupancy time (COT).
    pub cot_sharing: bool,
}

/// Where an autonomous transmission starts (TS 36.213 §8.0).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum AutonomousStart {
    /// With symbol 0, as inside a burst.
    #[default]
    FirstSymbol,
    /// This many microseconds into symbol 0: 16, 25, 34, 43, 52 or 61.
    AfterUs(u8),
    /// With symbol 1.
    SecondSymbol,
}
