//! What a UE knows of one slot beyond its TDD pattern.

use super::{FrameSlot, Pdcch, SlotFormat, SymbolSet};

/// The slot format indication (SFI) that a detected DCI 2_0 gives for one slot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[doc(alias = "SFI")]
pub struct Indication {
    /// The entry of the DCI's slot format combination that covers this slot.
    pub format: SlotFormat,
    /// The PDCCH that carried it.
    pub pdcch: Pdcch,
    /// The non-standard CUL indicator bit. It is read only with the `cul_indicator` proposal.
    pub cul: bool,
}

impl Indication {
    /// `format`, as carried by `pdcch`.
    pub const fn new(format: SlotFormat, pdcch: Pdcch) -> Self {
        Self { format, pdcch, cul: false }
    }
}

/// The state of the slot format indication (SFI, DCI 2_0) for a slot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sfi {
    /// The UE is not configured to monitor it.
    NotMonitored,
    /// It gave the slot a format.
    Detected(Indication),
    /// The UE monitored this occasion, and has no format for the slot.
    Missed(Pdcch),
}

/// PDSCH or CSI-RS that a DCI scheduled in the slot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ScheduledDownlink {
    /// The carrier's symbols that it overlaps.
    pub symbols: SymbolSet,
    /// The PDCCH that scheduled it.
    pub pdcch: Pdcch,
}

impl ScheduledDownlink {
    /// A reception on `symbols`, scheduled by `pdcch`.
    pub const fn new(symbols: SymbolSet, pdcch: Pdcch) -> Self {
        Self { symbols, pdcch }
    }
}

/// A slot of the carrier, with the downlink signalling that applies to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Slot {
    /// Which slot.
    pub at: FrameSlot,
    /// The carrier's symbols that an SS/PBCH block of `ssb-PositionsInBurst` overlaps.
    pub ssb: SymbolSet,
    /// The slot format indication.
    pub sfi: Sfi,
    /// What DCI has scheduled on the downlink.
    pub reception: Option<ScheduledDownlink>,
}

impl Slot {
    /// Slot `at`, without SS/PBCH blocks or DCI.
    pub const fn new(at: FrameSlot) -> Self {
        Self { at, ssb: SymbolSet::EMPTY, sfi: Sfi::NotMonitored, reception: None }
    }
}
