//! What goes out, and what became of each candidate.

use arrayvec::ArrayVec;

use super::candidates::Candidates;
use super::output::{PucchOutput, PuschOutput};
use super::timing::Violation;
use crate::nr::carrier::MAX_SYMBOLS;

const FIRST_REQUEST: usize = 1;
const FIRST_REPORT: usize = FIRST_REQUEST + Candidates::MAX_REQUESTS;
const FIRST_REPEATED: usize = FIRST_REPORT + Candidates::MAX_REPORTS;
const FIRST_PUSCH: usize = FIRST_REPEATED + Candidates::MAX_REPEATED;
/// The most candidates of all kinds.
pub(super) const MAX_CANDIDATES: usize = FIRST_PUSCH + Candidates::MAX_PUSCHS;

/// The transmissions of a slot. No PUCCH overlaps another or a PUSCH, and no two PUSCHs of a cell overlap.
#[derive(Clone, Debug)]
pub struct Decision<'a> {
    pub(super) pucchs: ArrayVec<PucchOutput<'a>, MAX_SYMBOLS>,
    pub(super) puschs: ArrayVec<PuschOutput<'a>, { Candidates::MAX_PUSCHS }>,
    pub(super) fates: [Option<Fate>; MAX_CANDIDATES],
    pub(super) violation: Option<Violation>,
}

impl<'a> Decision<'a> {
    /// The PUCCHs to send, in order of time.
    pub fn pucchs(&self) -> &[PucchOutput<'a>] {
        &self.pucchs
    }

    /// The PUSCHs to send, by cell and then by time.
    pub fn puschs(&self) -> &[PuschOutput<'a>] {
        &self.puschs
    }

    /// What became of `candidate`; `None` if the slot had no such candidate.
    pub fn fate(&self, candidate: Candidate) -> Option<Fate> {
        self.fates().find(|&(other, _)| other == candidate).map(|(_, fate)| fate)
    }

    /// What became of every candidate.
    pub fn fates(&self) -> impl Iterator<Item = (Candidate, Fate)> {
        self.fates.iter().enumerate().filter_map(|(number, fate)| Some((Candidate::numbered(number), (*fate)?)))
    }

    /// The processing time that the gNB's scheduling violates by the largest margin, if any.
    ///
    /// The standard does not say what a UE does then. The rest of the decision is as if there were time.
    pub fn violation(&self) -> Option<Violation> {
        self.violation
    }
}

/// One of the [`Candidates`], by its index in its list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Candidate {
    /// The HARQ-ACK codebook.
    Ack,
    /// An SR occasion.
    Request(usize),
    /// A CSI report.
    Report(usize),
    /// A repeated PUCCH.
    Repeated(usize),
    /// A PUSCH.
    Pusch(usize),
}

impl Candidate {
    /// Its place among the candidates of all kinds.
    pub(super) fn number(self) -> usize {
        match self {
            Self::Ack => 0,
            Self::Request(index) => FIRST_REQUEST + index,
            Self::Report(index) => FIRST_REPORT + index,
            Self::Repeated(index) => FIRST_REPEATED + index,
            Self::Pusch(index) => FIRST_PUSCH + index,
        }
    }

    pub(super) fn numbered(number: usize) -> Self {
        match number {
            0 => Self::Ack,
            FIRST_REQUEST..FIRST_REPORT => Self::Request(number - FIRST_REQUEST),
            FIRST_REPORT..FIRST_REPEATED => Self::Report(number - FIRST_REPORT),
            FIRST_REPEATED..FIRST_PUSCH => Self::Repeated(number - FIRST_REPEATED),
            _ => Self::Pusch(number - FIRST_PUSCH),
        }
    }
}

/// A transmission of the [`Decision`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Channel {
    /// An index into [`Decision::pucchs`].
    Pucch(usize),
    /// An index into [`Decision::puschs`].
    Pusch(usize),
}

/// What became of a candidate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Fate {
    /// It goes out whole on its own resource, perhaps with others.
    Sent(Channel),
    /// It goes out whole on another resource.
    Moved {
        /// Where it goes.
        channel: Channel,
        /// Why there.
        reason: Reason,
    },
    /// The report goes out, on its own resource or another, without some or all of its part 2.
    Trimmed {
        /// Where it goes.
        channel: Channel,
        /// Why it last lost bits.
        reason: Reason,
        /// How many bits it lost.
        omitted_bits: u16,
    },
    /// It does not go out.
    Dropped(Reason),
}

impl Fate {
    /// The transmission that carries the candidate.
    pub const fn channel(self) -> Option<Channel> {
        match self {
            Self::Sent(channel) | Self::Moved { channel, .. } | Self::Trimmed { channel, .. } => Some(channel),
            Self::Dropped(_) => None,
        }
    }
}

/// Why a candidate was moved, trimmed or dropped. Clauses are of TS 38.213 unless they say otherwise.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Reason {
    /// It overlapped other UCI, and they share a PUCCH (§9.2.5).
    Multiplexed,
    /// Its PUCCH overlapped a PUSCH, which takes HARQ-ACK and CSI but no SR (§9).
    OverlapsPusch,
    /// The PUSCH has no UL-SCH and overlapped a positive SR (§9).
    PositiveRequest,
    /// The SR is negative, so there is nothing to send (§9.2.4).
    NegativeRequest,
    /// Another positive SR is signalled in its place (§9.2.5.1).
    OtherRequest,
    /// An SR in format 0 cannot join HARQ-ACK in format 1 (§9.2.5.1).
    AckInFormat1,
    /// CSI of a higher priority took its place (§9.2.5; TS 38.214 §5.2.5).
    CsiPriority,
    /// The PUSCH that its PUCCH overlapped has CSI of its own (§9).
    PuschHasCsi,
    /// CSI overlapped HARQ-ACK, and `simultaneousHARQ-ACK-CSI` is not configured (§9.2.5).
    NoSimultaneousAckCsi,
    /// The channel has no room for it at the allowed code rate (§9.2.5.2; TS 38.214 §5.2.3).
    CodeRate,
    /// Format 2 carries no part 2 (§9.2.5.2).
    Format2,
    /// It overlapped a PUCCH of higher priority and one of the two is repeated, or it is a PUSCH that overlapped a
    /// repeated PUCCH (§9.2.6).
    Repetition,
    /// Semi-persistent CSI gave way to data, or a configured grant to a dynamic one (TS 38.214 §5.2.5, §6.1).
    OtherPusch,
    /// The PUSCH has CG-UCI, and HARQ-ACK may not join that without `cg-UCI-Multiplexing` (§9).
    NoCgUciMultiplexing,
}
