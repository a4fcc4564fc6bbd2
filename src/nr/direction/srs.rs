//! The slot of an aperiodic SRS (TS 38.214 §6.2.1).

use super::{FrameSlot, Pdcch, SymbolSet, Tdd, Ue};
use crate::error::{Error, check_range, require};

/// A DCI's request for an aperiodic SRS resource set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SrsTrigger {
    /// The PDCCH that carried it, in slot n.
    pub pdcch: Pdcch,
    /// The symbols of all the set's resources.
    pub symbols: SymbolSet,
    /// k (`slotOffset`), 0..=32.
    pub slot_offset: u8,
    /// t (`availableSlotOffsetList`), 0..=7. It is `Some(0)` for a set without a list if another set has one.
    pub available_slot_offset: Option<u8>,
    /// True if the set's usage is codebook or antenna switching, so that it may start N_2 symbols after the PDCCH.
    /// Other usages need N_2 + 14.
    pub short_notice: bool,
}

impl SrsTrigger {
    /// A request for a codebook set on `symbols`, a fixed `slot_offset` after `pdcch`.
    pub const fn new(pdcch: Pdcch, symbols: SymbolSet, slot_offset: u8) -> Self {
        Self { pdcch, symbols, slot_offset, available_slot_offset: None, short_notice: true }
    }
}

impl Ue {
    /// The slot of a triggered SRS, or `None` if the TDD pattern never offers an available slot.
    ///
    /// Without `available_slot_offset` the result is slot n + k, whatever its directions; [`Ue::decide`] then says
    /// which symbols are sent.
    pub fn srs_slot(&self, tdd: &Tdd, trigger: &SrsTrigger) -> Result<Option<FrameSlot>, Error> {
        let (carrier, SrsTrigger { pdcch, symbols, .. }) = (&tdd.carrier, trigger);
        self.check()?;
        pdcch.check(carrier)?;
        symbols.check("symbols", carrier)?;
        require(!symbols.is_empty(), "symbols", "must not be empty", "TS 38.214 §6.2.1")?;
        check_range("slot_offset", trigger.slot_offset, 0..=32, "TS 38.331 SRS-ResourceSet")?;
        let mut to_skip = trigger.available_slot_offset.unwrap_or(0);
        check_range("available_slot_offset", to_skip, 0..=7, "TS 38.331 SRS-ResourceSet")?;

        let n = (pdcch.at.count(pdcch.spacing) << carrier.spacing.numerology()) >> pdcch.spacing.numerology();
        let (first, uplink_only) = (n + i64::from(trigger.slot_offset), self.proposals.srs_in_next_uplink_slot);
        if trigger.available_slot_offset.is_none() && !uplink_only {
            return Ok(Some(FrameSlot::from_count(first, carrier.spacing)));
        }
        // Every pattern repeats within two frames, and the notice is shorter than that.
        let horizon = (i64::from(to_skip) + 2) * 2 * i64::from(carrier.spacing.slots_per_frame());
        let extra = if trigger.short_notice { 0 } else { 14 };
        for at in (first..first + horizon).map(|count| FrameSlot::from_count(count, carrier.spacing)) {
            let rrc = tdd.directions(at)?;
            let barred = if uplink_only { rrc.downlink | rrc.flexible } else { rrc.downlink };
            if symbols.meets(barred) || symbols.meets(self.too_soon(carrier, at, pdcch, carrier.spacing, extra)) {
                continue;
            }
            if to_skip == 0 {
                return Ok(Some(at));
            }
            to_skip -= 1;
        }
        Ok(None)
    }
}
