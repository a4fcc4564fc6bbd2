//! When the downlink ended, and how long the UE may take (TS 38.214 §5.3, §5.4, §6.4).

use crate::nr::{Capability, SubcarrierSpacing};

/// The end of a PDCCH or a PDSCH.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DownlinkEnd {
    /// T_c from the end of its last symbol to the start of the uplink slot, both at the UE, so that timing advance
    /// shortens it. It is negative if the reception ends within the slot.
    pub lead_tc: i32,
    /// Its subcarrier spacing.
    pub spacing: SubcarrierSpacing,
}

impl DownlinkEnd {
    /// A reception that ends `lead_tc` before the uplink slot starts.
    pub const fn new(lead_tc: i32, spacing: SubcarrierSpacing) -> Self {
        Self { lead_tc, spacing }
    }
}

/// What a part of a HARQ-ACK codebook answers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Acknowledged {
    /// A PDSCH.
    Pdsch(Pdsch),
    /// A DCI that schedules no PDSCH, such as an SPS release, and the PDSCH capability of its cell.
    Dci(DownlinkEnd, Capability),
}

/// The parameters of a PDSCH that set its processing time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pdsch {
    /// Its end.
    pub end: DownlinkEnd,
    /// The end of the PDCCH that scheduled it; `None` for SPS.
    pub pdcch: Option<DownlinkEnd>,
    /// The capability, which with the DM-RS gives N_1.
    pub capability: Capability,
    /// Its DM-RS.
    pub dmrs: PdschDmrs,
    /// d_1,1 in symbols.
    pub d11: u8,
}

impl Pdsch {
    /// Capability 1, no additional DM-RS, and d_1,1 = 0.
    pub const fn new(end: DownlinkEnd, pdcch: Option<DownlinkEnd>) -> Self {
        Self { end, pdcch, capability: Capability::One, dmrs: PdschDmrs::FrontLoaded, d11: 0 }
    }
}

/// The column of TS 38.214 Table 5.3-1. With additional DM-RS, capability 1 holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PdschDmrs {
    /// `dmrs-AdditionalPosition` is `pos0`.
    FrontLoaded,
    /// Any other position.
    Additional,
    /// The same with l_1 = 12, which makes N_1,0 14 in place of 13.
    AdditionalInSymbol12,
}

/// The parameters of the PUSCH preparation time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct PuschTiming {
    /// The end of the PDCCH that scheduled it. The timeline is checked for those given.
    pub pdcch: Option<DownlinkEnd>,
    /// The capability, which gives N_2.
    pub capability: Capability,
    /// d_2,1 in symbols: 0 if the first symbol holds DM-RS alone, else 1.
    pub d21: u8,
    /// d_2,2 in T_c: the time of a switch of bandwidth part that the DCI triggered.
    pub d22_tc: u32,
    /// T_switch in T_c: the uplink switching gap.
    pub switch_tc: u32,
    /// For aperiodic CSI; without it, the PUSCH is held to T_proc,2^mux alone.
    pub csi: Option<CsiTiming>,
}

/// The parameters of the computation time of aperiodic CSI.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CsiTiming {
    /// Z in symbols, the greatest over the triggered reports (TS 38.214 §5.4).
    pub z: u16,
    /// The smallest subcarrier spacing of their CSI-RS.
    pub spacing: SubcarrierSpacing,
    /// Z is from Table 5.4-1, so that T_switch is added.
    pub is_low_latency: bool,
}

impl CsiTiming {
    /// A Z from Table 5.4-2.
    pub const fn new(z: u16, spacing: SubcarrierSpacing) -> Self {
        Self { z, spacing, is_low_latency: false }
    }
}

/// A group of overlapping channels that starts too soon after the downlink (TS 38.213 §9.2.5).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Violation {
    /// The processing time that is violated.
    pub deadline: Deadline,
    /// S_0, the group's first symbol.
    pub first_symbol: u8,
    /// How much too soon S_0 starts, in T_c.
    pub short_by_tc: u64,
}

/// A processing time of TS 38.213 §9.2.5.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Deadline {
    /// T_proc,1^mux, after a PDSCH.
    Pdsch,
    /// T_proc,release^mux, after a DCI without a PDSCH.
    Release,
    /// T_proc,2^mux, after any PDCCH of the group.
    Preparation,
    /// T_proc,CSI^mux, in its place where a PUSCH has aperiodic CSI.
    Csi,
}
