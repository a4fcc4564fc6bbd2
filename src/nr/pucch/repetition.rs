//! A PUCCH that is repeated over several slots (TS 38.213 §9.2.6).

use super::{Grant, Resource};
use crate::error::{Error, check_range, require};
use crate::nr::{Allocation, Carrier};

pub(super) const CLAUSE: &str = "TS 38.213 §9.2.6";

/// How a PUCCH is repeated, and which of its slots a [`Grant`] is for. The default is no repetition.
///
/// Every repetition carries the same UCI in the same symbols, with the sequences of its own slot. Plan and send each
/// with [`Grant::after`], and combine them with
/// [`Receiver::receive_repetition`](super::Receiver::receive_repetition).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[doc(alias("nrofSlots", "multi-slot"))]
pub struct Repetition {
    /// N_PUCCH^repeat (`nrofSlots` or `pucch-RepetitionNrofSlots`): 1, 2, 4 or 8.
    pub slots: u8,
    /// `interslotFrequencyHopping`. The allocation's second hop is then that of the odd slots, and no slot hops within
    /// itself.
    pub inter_slot_hopping: bool,
    /// N_PUCCH^interval: the slots from one hop to the next, 1..=10. It exceeds 1 only with `pucch-DMRS-Bundling`.
    pub hopping_interval: u8,
    /// How many slots ago the first repetition was due. Slots in which nothing is sent count too.
    pub age: u16,
}

impl Default for Repetition {
    fn default() -> Self {
        Self::new(1)
    }
}

impl Repetition {
    /// The most repetitions.
    pub const MAX_SLOTS: u8 = 8;

    /// The first of `slots` repetitions, without hopping between them.
    pub const fn new(slots: u8) -> Self {
        Self { slots, inter_slot_hopping: false, hopping_interval: 1, age: 0 }
    }

    /// The same with hopping from each slot to the next.
    #[must_use]
    pub const fn with_inter_slot_hopping(self) -> Self {
        Self { inter_slot_hopping: true, ..self }
    }
}

impl Grant {
    /// The grant of the repetition that lies `slots` slots after this one.
    ///
    /// On paired spectrum the repetitions take consecutive slots. On unpaired spectrum
    /// [`Tdd::repetition_ages`](crate::nr::direction::Tdd::repetition_ages) finds them.
    #[must_use]
    pub fn after(&self, carrier: &Carrier, slots: u16) -> Self {
        let per_frame = carrier.spacing.slots_per_frame();
        // A slot number that is out of range stays so, for the planner to refuse.
        let slot = if self.slot < per_frame { (self.slot + slots % per_frame) % per_frame } else { self.slot };
        let repetition = Repetition { age: self.repetition.age.saturating_add(slots), ..self.repetition };
        Self { slot, repetition, ..*self }
    }

    /// Checks the repetition, and gives the resource of this slot. `carrier` is valid.
    #[inline]
    pub(super) fn resource_in_slot(&self, carrier: &Carrier) -> Result<Resource, Error> {
        const HOPPING: &str = "repetition.inter_slot_hopping";
        const INTERVAL: &str = "repetition.hopping_interval";
        if self.repetition == Repetition::new(1) {
            return Ok(self.resource);
        }
        let Repetition { slots, inter_slot_hopping, hopping_interval, age } = self.repetition;
        if ![1, 2, 4, 8].contains(&slots) {
            return Err(Error::not_allowed("repetition.slots", slots, "1, 2, 4 or 8", CLAUSE));
        }
        check_range(INTERVAL, hopping_interval, 1..=10, CLAUSE)?;
        require(hopping_interval == 1 || inter_slot_hopping, INTERVAL, "needs inter-slot hopping", CLAUSE)?;
        require(slots > 1 || !inter_slot_hopping, HOPPING, "needs more than one slot", CLAUSE)?;
        require(slots > 1 || age == 0, "repetition.age", "needs more than one slot", CLAUSE)?;
        self.check_one_kind_of_uci(self.sr_occasion)?;
        if !inter_slot_hopping {
            return Ok(self.resource);
        }
        let Allocation::Contiguous { start, count, second_hop: Some(second) } = self.resource.allocation else {
            return Err(Error::conflict(HOPPING, "needs prb.second_hop", CLAUSE));
        };
        // Both hops are checked in every slot, so that a PUCCH never fails halfway.
        self.resource.allocation.locate(carrier)?;
        let start = [start, second][usize::from(age / u16::from(hopping_interval) % 2)];
        Ok(Resource { allocation: Allocation::contiguous(start, count), ..self.resource })
    }

    /// Refuses an SR beside other UCI in a repeated PUCCH.
    pub(super) fn check_one_kind_of_uci(&self, has_sr: bool) -> Result<(), Error> {
        let is_allowed = !has_sr || self.uci_bits == 0 || self.repetition.slots == 1;
        require(is_allowed, "sr", "cannot join other UCI in a repeated PUCCH", CLAUSE)
    }
}
