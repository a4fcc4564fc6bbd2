//! What the UE would send in a slot if nothing overlapped.

use super::BetaOffsets;
use super::bits::Bits;
use super::config::Indicator;
use super::csi::{CsiPriority, Report};
use super::timing::{Acknowledged, PuschTiming};
use crate::nr::pucch::Resource;
use crate::nr::{Carrier, pusch};

/// The candidates of one slot, in any order. They all have one priority index.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Candidates<'a> {
    /// n_s,f: the slot's number in its frame. It goes into every grant.
    pub slot: u16,
    /// The HARQ-ACK codebook that is due, unless its PUCCH is repeated.
    pub ack: Option<Ack<'a>>,
    /// Every SR occasion, positive or not, unless its PUCCH is repeated.
    pub requests: &'a [Request],
    /// The CSI reports, on PUCCH without repetition or on PUSCH.
    pub reports: &'a [Report<'a>],
    /// The PUCCHs that have one of several repetitions in this slot.
    pub repeated: &'a [Repeated<'a>],
    /// The PUSCHs on all cells of the PUCCH group.
    pub puschs: &'a [Pusch<'a>],
}

impl Candidates<'_> {
    /// The most SR occasions.
    pub const MAX_REQUESTS: usize = 8;
    /// The most CSI reports.
    pub const MAX_REPORTS: usize = 16;
    /// The most repeated PUCCHs.
    pub const MAX_REPEATED: usize = 4;
    /// The most PUSCHs.
    pub const MAX_PUSCHS: usize = 8;

    /// Nothing to send in `slot`.
    pub fn new(slot: u16) -> Self {
        Self { slot, ..Self::default() }
    }
}

/// A HARQ-ACK codebook.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ack<'a> {
    /// Its 1 to 1706 bits.
    pub bits: Bits<'a>,
    /// The receptions that it acknowledges. The timeline is checked only for those listed.
    pub acknowledged: &'a [Acknowledged],
    pub(super) source: AckSource,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum AckSource {
    Dci(Indicator),
    Sps(Resource),
}

impl<'a> Ack<'a> {
    /// A codebook that answers at least one DCI, the last of which gave `indicator`.
    pub const fn indicated(bits: Bits<'a>, indicator: Indicator) -> Self {
        Self { bits, acknowledged: &[], source: AckSource::Dci(indicator) }
    }

    /// A codebook for SPS PDSCHs alone, on `resource` (`n1PUCCH-AN`).
    pub const fn sps(bits: Bits<'a>, resource: Resource) -> Self {
        Self { bits, acknowledged: &[], source: AckSource::Sps(resource) }
    }
}

/// An occasion for a scheduling request (TS 38.213 §9.2.4).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[doc(alias("SR", "SchedulingRequest"))]
pub struct Request {
    /// `schedulingRequestResourceId`, 1..=8, once in a slot. Where only one SR can be signalled, the lowest is.
    pub id: u8,
    /// Its resource, of format 0 or 1.
    pub resource: Resource,
    /// Whether the SR is positive. A negative SR still counts towards the SR bits of formats 2 to 4.
    pub is_positive: bool,
}

impl Request {
    /// An occasion of resource `id`.
    pub const fn new(id: u8, resource: Resource, is_positive: bool) -> Self {
        Self { id, resource, is_positive }
    }
}

/// One repetition of a PUCCH over several slots (TS 38.213 §9.2.6). A dropped repetition still counts towards the
/// number of repetitions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Repeated<'a> {
    /// The type of UCI that it carries; a repeated PUCCH has only one.
    pub uci: RepeatedUci,
    /// Its resource in this slot, after any hopping between slots, as
    /// [`Plan::resource`](crate::nr::pucch::Plan::resource) gives it.
    pub resource: Resource,
    /// HARQ-ACK or CSI part 1; empty for an SR.
    pub bits: Bits<'a>,
    /// CSI part 2, less what the first repetition omitted.
    pub csi2: Bits<'a>,
    /// How many slots ago the first repetition was due; 0 in its own slot.
    pub age: u16,
    /// As [`Ack::acknowledged`].
    pub acknowledged: &'a [Acknowledged],
}

impl<'a> Repeated<'a> {
    /// A repetition of a PUCCH that began `age` slots ago.
    pub const fn new(uci: RepeatedUci, resource: Resource, bits: Bits<'a>, age: u16) -> Self {
        Self { uci, resource, bits, csi2: Bits::unknown(0), age, acknowledged: &[] }
    }
}

/// The UCI type of a repeated PUCCH. The smaller value has the higher priority.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum RepeatedUci {
    /// HARQ-ACK.
    Ack,
    /// A positive scheduling request.
    Request,
    /// A CSI report of this [priority](Report::priority).
    Report(CsiPriority),
}

/// A PUSCH. Its own CSI is among the [reports](Candidates::reports).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pusch<'a> {
    /// Its carrier, which has the PUCCH's subcarrier spacing and CP.
    pub carrier: &'a Carrier,
    /// Its `ServCellIndex`, 0..=31.
    pub cell: u8,
    /// The grant. The decision sets its slot, and the sizes of HARQ-ACK and CSI.
    pub grant: pusch::Grant,
    /// How it was granted.
    pub scheduling: Scheduling,
    /// The indices of β by payload; `None` keeps the grant's.
    pub beta_offsets: Option<BetaOffsets>,
    /// `cg-UCI-Multiplexing`: HARQ-ACK may join CG-UCI.
    pub cg_uci_multiplexing: bool,
    /// The parameters of its preparation time.
    pub timing: PuschTiming,
}

impl<'a> Pusch<'a> {
    /// A PUSCH on cell 0.
    pub fn new(carrier: &'a Carrier, grant: pusch::Grant, scheduling: Scheduling) -> Self {
        let timing = PuschTiming::default();
        Self { carrier, cell: 0, grant, scheduling, beta_offsets: None, cg_uci_multiplexing: false, timing }
    }
}

/// How a PUSCH was granted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Scheduling {
    /// By a DCI.
    Dynamic,
    /// By `ConfiguredGrantConfig` or `semiPersistentOnPUSCH`.
    Configured,
}
