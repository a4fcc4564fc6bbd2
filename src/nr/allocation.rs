//! Where in a slot a transmission lies.

use std::ops::Range;

use super::interlace::{Interlaces, Numbering};
use super::proposals::InterlaceOffset;
use super::{Carrier, PrbBitmap};
use crate::error::{Error, check_range, require};
use crate::signal::{PrbAllocation, PrbRange, PrbSet};

/// The PRBs of a transmission, counted from the start of the bandwidth part.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Allocation {
    /// Consecutive PRBs (resource allocation type 1).
    #[non_exhaustive]
    Contiguous {
        /// The lowest PRB; with hopping, that of the first hop.
        start: u16,
        /// How many PRBs.
        count: u16,
        /// The lowest PRB of the second hop. `Some` turns intra-slot hopping on, even where it equals `start`.
        second_hop: Option<u16>,
    },
    /// Interlaces (resource allocation type 2), on a carrier that is [`interlaced`](Carrier::interlaced). They never hop.
    #[non_exhaustive]
    Interlaced {
        /// The interlaces.
        interlaces: Interlaces,
        /// The RB sets and the guard bands between them. The transmission takes the PRBs of the interlaces that lie in
        /// this range.
        span: PrbRange,
    },
    /// Any PRBs (resource allocation type 0), for a PUSCH without transform precoding. They never hop.
    /// [`RbgSize::allocation`](super::RbgSize::allocation) finds them from a DCI's bitmap.
    #[non_exhaustive]
    Bitmap {
        /// The PRBs.
        prbs: PrbBitmap,
    },
}

impl Allocation {
    /// `count` PRBs from `start` on.
    pub const fn contiguous(start: u16, count: u16) -> Self {
        Self::Contiguous { start, count, second_hop: None }
    }

    /// `count` PRBs from `start` on in the first half of the symbols, and from `second_hop` on in the rest.
    pub const fn hopping(start: u16, count: u16, second_hop: u16) -> Self {
        Self::Contiguous { start, count, second_hop: Some(second_hop) }
    }

    /// The PRBs of `interlaces` that lie in `span`.
    pub const fn interlaced(interlaces: Interlaces, span: PrbRange) -> Self {
        Self::Interlaced { interlaces, span }
    }

    /// Just these PRBs.
    pub const fn bitmap(prbs: PrbBitmap) -> Self {
        Self::Bitmap { prbs }
    }

    pub(crate) fn hops(&self) -> bool {
        matches!(self, Self::Contiguous { second_hop: Some(_), .. })
    }

    /// Checks the allocation and finds its PRBs on a valid `carrier`.
    pub(crate) fn locate(&self, carrier: &Carrier) -> Result<PrbAllocation, Error> {
        const ALL_OR_NONE: &str = "TS 38.213 §9.2.1, TS 38.214 §6.1.2.2";
        match *self {
            Self::Contiguous { start, count, second_hop } => {
                const CLAUSE: &str = "TS 38.211 §4.4.4.4";
                require(
                    !carrier.interlaced,
                    "prb",
                    "cannot be contiguous while carrier.interlaced is set",
                    ALL_OR_NONE,
                )?;
                let (bwp, second) = (carrier.bandwidth_part(), second_hop.unwrap_or(start));
                check_range("prb.start", start, 0..=bwp.count - 1, CLAUSE)?;
                check_range("prb.count", count, 1..=bwp.count - start, CLAUSE)?;
                check_range("prb.second_hop", second, 0..=bwp.count - count, CLAUSE)?;
                Ok(PrbAllocation::contiguous([bwp.start + start, bwp.start + second], count))
            }
            Self::Interlaced { interlaces, span } => {
                require(
                    carrier.interlaced,
                    "interlace",
                    "needs carrier.interlaced: a cell cannot mix the two kinds",
                    ALL_OR_NONE,
                )?;
                let numbering = Numbering::of(carrier)?;
                numbering.check(interlaces, span)?;
                let prbs: PrbSet = interlaces.indices().flat_map(|index| numbering.prbs(index, span)).collect();
                require(prbs.len() > 0, "interlace.prb", "holds no PRB of the interlaces", "TS 38.214 §6.1.2.2.3")?;
                Ok(PrbAllocation::scattered(prbs))
            }
            Self::Bitmap { prbs } => {
                require(
                    !carrier.interlaced,
                    "prb",
                    "cannot be of type 0 while carrier.interlaced is set",
                    ALL_OR_NONE,
                )?;
                prbs.locate(carrier)
            }
        }
    }

    /// As [`Allocation::locate`], with the proposal that moves the interlaces in each RB set.
    pub(crate) fn locate_with_offset(
        &self,
        carrier: &Carrier,
        offset: &InterlaceOffset,
    ) -> Result<PrbAllocation, Error> {
        const FIELD: &str = "proposals.interlace_offset";
        const CLAUSE: &str = "a proposal";
        self.locate(carrier)?;
        let Self::Interlaced { interlaces, span } = *self else {
            return Err(Error::conflict(FIELD, "needs an interlaced allocation", CLAUSE));
        };
        let numbering = Numbering::of(carrier)?;
        let count = numbering.count as u8;
        require(offset.sets.belong_to(carrier), FIELD, "must have the RB sets of this bandwidth part", CLAUSE)?;
        check_range("proposals.interlace_offset.step", offset.step, 0..=count - 1, CLAUSE)?;
        let in_set = |(set, part): (u8, PrbRange)| {
            interlaces.indices().flat_map(move |index| numbering.prbs((index + set * offset.step) % count, part))
        };
        let prbs: PrbSet = (0..).zip(offset.sets.divide(span)).flat_map(in_set).collect();
        require(prbs.len() > 0, "interlace.prb", "holds no PRB of the offset interlaces", CLAUSE)?;
        Ok(PrbAllocation::scattered(prbs))
    }
}

/// Consecutive symbols of a slot.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SymbolRange {
    /// S, the first symbol.
    pub start: u8,
    /// L, how many symbols.
    pub count: u8,
}

impl SymbolRange {
    /// `count` symbols from `start` on.
    pub const fn new(start: u8, count: u8) -> Self {
        Self { start, count }
    }

    pub(crate) fn range(self) -> Range<usize> {
        usize::from(self.start)..usize::from(self.start) + usize::from(self.count)
    }
}

/// How a low-PAPR sequence changes over time (TS 38.211 §6.3.2.2.1, §6.4.1.1.1.2).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum SequenceHopping {
    /// It stays the same.
    #[default]
    Neither,
    /// The group u hops (`pucch-GroupHopping` "enable").
    Group,
    /// The base sequence v within the group hops (`pucch-GroupHopping` "disable").
    Sequence,
}
