//! The slots that a repeated transmission takes on unpaired spectrum (TS 38.213 §9.2.6, TS 38.214 §6.1.2.1).

use super::{FrameSlot, SymbolSet, Tdd};
use crate::error::{Error, check_range};
use crate::nr::SymbolRange;

const CLAUSE: &str = "TS 38.213 §9.2.6, TS 38.214 §6.1.2.1";
/// The most repetitions of any channel, and the slots that are searched for them.
const MAX_REPETITIONS: usize = 32;
const MAX_SLOTS: u16 = 320;

impl Tdd {
    /// Finds the slots of a transmission that is repeated `ages.len()` times, 1..=32, from slot `first` on. It writes how
    /// many slots after `first` each one lies, which must be less than 320.
    ///
    /// A slot counts if none of the `symbols` is downlink or among those that `ssb` gives for it. It still counts if the
    /// repetition is then dropped, by [`Ue::decide`](super::Ue::decide) or by
    /// [`overlap::decide`](crate::nr::overlap::decide).
    pub fn repetition_ages(
        &self,
        first: FrameSlot,
        symbols: SymbolRange,
        ssb: impl Fn(FrameSlot) -> SymbolSet,
        ages: &mut [u16],
    ) -> Result<(), Error> {
        check_range("ages", ages.len(), 1..=MAX_REPETITIONS, CLAUSE)?;
        let (wanted, mut found, mut count) = (SymbolSet::from_range(symbols)?, [0; MAX_REPETITIONS], 0);
        for age in 0..MAX_SLOTS {
            let at = self.slot_after(first, age)?;
            if !wanted.meets(self.directions(at)?.downlink | ssb(at)) {
                (found[count], count) = (age, count + 1);
            }
            if count == ages.len() {
                ages.copy_from_slice(&found[..count]);
                return Ok(());
            }
        }
        Err(Error::conflict("repetition.slots", "is more than the TDD pattern makes available in 320 slots", CLAUSE))
    }
}
