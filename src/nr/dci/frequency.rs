//! The PRBs of a PUSCH (TS 38.214 §6.1.2.2, §6.3.1; TS 38.213 §8.3; TS 38.211 §6.3.1.7).

use super::request::Request;
use super::widths::lsbs;
use super::{Format, Occasion, SearchSpace};
use crate::error::{Error, check_range};
use crate::nr::Allocation;
use crate::nr::carrier::MAX_PRBS;
use crate::nr::interlace::{AssignmentField, RbSets};
use crate::signal::{PrbRange, riv};

const TYPE_1: &str = "TS 38.214 §6.1.2.2.2";
const HOPPING: &str = "TS 38.214 §6.3.1";

/// `resourceAllocation`, for format 0_1. An interlaced carrier always has type 2.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ResourceAllocation {
    /// A bitmap of resource block groups (RBGs).
    Type0,
    /// An RIV.
    #[default]
    Type1,
    /// Either, as the field's MSB says.
    DynamicSwitch,
}

/// `frequencyHopping`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FrequencyHopping {
    /// In the middle of each slot's PUSCH.
    IntraSlot,
    /// From one repetition's slot to the next.
    InterSlot,
}

/// `frequencyHoppingOffsetLists`, in PRBs, each 1..=274.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum HoppingOffsets {
    /// For a bandwidth part of fewer than 50 PRBs. One hopping bit chooses.
    Two([u16; 2]),
    /// For a wider one. Two hopping bits choose.
    Four([u16; 4]),
}

impl HoppingOffsets {
    pub(super) fn as_slice(&self) -> &[u16] {
        match self {
            Self::Two(offsets) => offsets,
            Self::Four(offsets) => offsets,
        }
    }
}

/// The resource indication value (RIV) of `count` PRBs from `start` on, in a bandwidth part of `bwp_size` PRBs
/// (TS 38.214 §6.1.2.2.2).
pub fn riv(bwp_size: u16, start: u16, count: u16) -> Result<u16, Error> {
    check_range("bwp_size", bwp_size, 1..=MAX_PRBS as u16, TYPE_1)?;
    check_range("prb.start", start, 0..=bwp_size - 1, TYPE_1)?;
    check_range("prb.count", count, 1..=bwp_size - start, TYPE_1)?;
    Ok(riv::encode(bwp_size, start, count))
}

/// The inverse of [`riv()`].
pub fn riv_prbs(bwp_size: u16, riv: u16) -> Result<PrbRange, Error> {
    check_range("bwp_size", bwp_size, 1..=MAX_PRBS as u16, TYPE_1)?;
    check_range("riv", riv, 0..=riv::count(bwp_size) - 1, TYPE_1)?;
    let (start, count) = riv::decode(bwp_size, riv);
    Ok(PrbRange::new(start, count))
}

/// What a frequency domain assignment says.
pub(super) struct Resources {
    pub allocation: Allocation,
    /// The allocation's second hop is that of the odd slots.
    pub inter_slot_hopping: bool,
}

impl Request<'_> {
    /// The width of the frequency domain assignment, and how many of its bits choose RB sets.
    pub(super) fn frequency_bits(&self) -> Result<(u8, u8), Error> {
        if self.carrier.interlaced {
            let field = self.interlace_field(&Occasion::new(0, 0))?;
            return Ok((field.bits() as u8, field.set_bits() as u8));
        }
        let bits = match self.resource_allocation() {
            ResourceAllocation::Type0 => self.rbg_bits()?,
            ResourceAllocation::Type1 => self.riv_bits(),
            ResourceAllocation::DynamicSwitch => self.rbg_bits()?.max(self.riv_bits()) + 1,
        };
        Ok((bits, 0))
    }

    /// Reads an assignment that fits its field, for a PUSCH of `repetitions` slots.
    pub(super) fn resources(&self, occasion: &Occasion, repetitions: u8) -> Result<Resources, Error> {
        let value = self.dci.frequency_assignment;
        let is_type_0 = match self.resource_allocation() {
            ResourceAllocation::DynamicSwitch => value >> (self.frequency_bits()?.0 - 1) == 0,
            configured => configured == ResourceAllocation::Type0,
        };
        let allocation = if self.carrier.interlaced {
            let field = self.interlace_field(occasion)?;
            field.decode(lsbs(value, field.bits() as u8) as u16)?
        } else if is_type_0 {
            self.ue.rbg_size.allocation(self.carrier, lsbs(value, self.rbg_bits()?))?
        } else {
            return self.type_1(repetitions);
        };
        Ok(Resources { allocation, inter_slot_hopping: false })
    }

    fn resource_allocation(&self) -> ResourceAllocation {
        if self.dci.format == Format::F0_1 { self.ue.resource_allocation } else { ResourceAllocation::Type1 }
    }

    fn interlace_field(&self, occasion: &Occasion) -> Result<AssignmentField, Error> {
        if self.is_random_access() {
            return AssignmentField::tc_rnti(self.carrier, occasion.prach_rb_set);
        }
        let sets = self.ue.rb_sets.map_or_else(|| RbSets::nominal(self.carrier), Ok)?;
        match self.dci.search_space {
            SearchSpace::UeSpecific => AssignmentField::ue_specific(&sets),
            _ => AssignmentField::common(&sets, occasion.cce_crbs),
        }
    }

    fn rbg_bits(&self) -> Result<u8, Error> {
        self.ue.rbg_size.groups(self.carrier)
    }

    fn initial_bwp(&self) -> PrbRange {
        self.ue.initial_bwp.unwrap_or(self.carrier.bandwidth_part())
    }

    /// The size of the bandwidth part whose PRBs the RIV numbers, and K, the PRBs that each of those stands for.
    fn riv_span(&self) -> (u16, u16) {
        let (initial, active) = (self.initial_bwp().count, self.carrier.bandwidth_part().count);
        if self.dci.search_space != SearchSpace::UeSpecific {
            (initial, 1)
        } else if self.dci.format == Format::F0_0 && self.ue.format_0_0_sized_by_initial_bwp {
            (initial, 1 << (active / initial).clamp(1, 8).ilog2())
        } else {
            (active, 1)
        }
    }

    fn riv_bits(&self) -> u8 {
        riv::bits(self.riv_span().0) as u8
    }

    fn type_1(&self, repetitions: u8) -> Result<Resources, Error> {
        // The zeros that an RAR's field gains in a wide bandwidth part lie on top of the RIV, and leave its value.
        let bits = self.riv_bits().min(self.rar.map_or(u8::MAX, |rar| rar.frequency_bits()));
        let (field, (size, scale)) = (lsbs(self.dci.frequency_assignment, bits), self.riv_span());
        let no_room = Error::conflict("hopping", "needs a field with room for the hopping bits", HOPPING);
        let riv_bits = bits.checked_sub(self.hopping_bits()?).ok_or(no_room)?;
        let prbs = riv_prbs(size, lsbs(field, riv_bits) as u16)?;
        let (first, count) = (prbs.start * scale, prbs.count * scale);

        let origin = self.first_virtual_prb();
        let second = self.dci.hopping.then(|| self.second_hop(first, field >> riv_bits)).transpose()?;
        let (start, second) = (origin + first, second.map(|second| origin + second));
        let is_intra_slot = match self.is_random_access() {
            true => repetitions == 1,
            false => self.ue.frequency_hopping == Some(FrequencyHopping::IntraSlot),
        };
        // A single slot cannot hop between slots.
        let second_hop = second.filter(|_| is_intra_slot || repetitions > 1);
        let allocation = Allocation::Contiguous { start, count, second_hop };
        Ok(Resources { allocation, inter_slot_hopping: second_hop.is_some() && !is_intra_slot })
    }

    /// The PRB of the active bandwidth part that is virtual PRB 0. Random access stays in the initial part if it can.
    fn first_virtual_prb(&self) -> u16 {
        let (initial, active) = (self.initial_bwp(), self.carrier.bandwidth_part());
        let stays = self.is_random_access() && !self.ue.initial_bwp_other_numerology;
        let offset = initial.start.checked_sub(active.start);
        offset.filter(|offset| stays && offset + initial.count <= active.count).unwrap_or(0)
    }

    /// N_UL_hop.
    fn hopping_bits(&self) -> Result<u8, Error> {
        match (self.dci.hopping, self.is_random_access(), self.ue.frequency_hopping.and(self.ue.hopping_offsets)) {
            (false, ..) => Ok(0),
            (true, true, _) => Ok(if self.initial_bwp().count < 50 { 1 } else { 2 }),
            (true, false, Some(offsets)) => Ok(offsets.as_slice().len().ilog2() as u8),
            (true, false, None) => Err(Error::conflict("hopping", "needs frequency_hopping", HOPPING)),
        }
    }

    /// The first virtual PRB of the second hop, where the hopping bits are `choice`.
    fn second_hop(&self, first: u16, choice: u32) -> Result<u16, Error> {
        if let Some(offsets) = self.ue.hopping_offsets.filter(|_| !self.is_random_access()) {
            return Ok((first + offsets.as_slice()[choice as usize]) % self.carrier.bandwidth_part().count);
        }
        check_range("frequency_assignment.hopping_bits", choice, 0..=2, "TS 38.213 Table 8.3-1")?;
        let size = self.initial_bwp().count;
        Ok((first + [size / 2, size / 4, size - size / 4][choice as usize]) % size)
    }
}
