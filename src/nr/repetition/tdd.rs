//! The occasions on unpaired spectrum (TS 38.214 §6.1.2.1, TS 38.213 §11.1).

use super::Repetition;
use crate::error::Error;
use crate::nr::direction::{Channel, Decision, FrameSlot, Slot, SymbolSet, Tdd, Transmission, Ue};
use crate::nr::pusch::Grant;

impl Repetition {
    /// `availableSlotCounting`, and the rule of Msg3: sets [`Self::offsets`] to the first K slots in which neither `tdd`
    /// nor an SS/PBCH block takes any of the grant's symbols.
    ///
    /// The grant's slot lies in `frame`. `ssb` gives the symbols of a slot that SS/PBCH blocks overlap.
    #[doc(alias = "availableSlotCounting")]
    pub fn count_available_slots(
        &mut self,
        tdd: &Tdd,
        frame: u16,
        grant: &Grant,
        ssb: impl Fn(FrameSlot) -> SymbolSet,
    ) -> Result<(), Error> {
        self.check_slots()?;
        tdd.repetition_ages(
            FrameSlot::new(frame, grant.slot),
            grant.symbols,
            ssb,
            &mut self.offsets[..self.slots.into()],
        )
    }

    /// Omits each occasion that [`Ue::decide`] cancels as a whole. `slot` tells what the UE knows of a slot;
    /// [`Slot::new`] serves where that is nothing.
    ///
    /// The grant's slot lies in `frame`. It counts as configured if it has CG-UCI or an
    /// [`rv_sequence`](Self::rv_sequence). Call this again when a DCI tells more.
    pub fn omit_cancelled(
        &mut self,
        ue: &Ue,
        tdd: &Tdd,
        frame: u16,
        grant: &Grant,
        slot: impl Fn(FrameSlot) -> Slot,
    ) -> Result<(), Error> {
        self.validate()?;
        let is_configured = self.rv_sequence.is_some() || grant.uci.cg_uci.is_some();
        let transmission = Transmission { channel: Channel::Pusch, symbols: grant.symbols, scheduled: !is_configured };
        let mut omitted = self.omitted;
        for (index, &offset) in self.offsets[..self.slots.into()].iter().enumerate() {
            let at = tdd.slot_after(FrameSlot::new(frame, grant.slot), offset)?;
            omitted |= u32::from(matches!(ue.decide(tdd, &slot(at), &transmission)?, Decision::Cancel(_))) << index;
        }
        self.omitted = omitted;
        Ok(())
    }
}
