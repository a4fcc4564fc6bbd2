//! The time, RNTI and RV of one transmission of a job.

use super::JobError;
use super::node::Node;
use crate::error::check_range;

/// The greatest C-RNTI (TS 38.321 Table 7.1-1).
const MAX_RNTI: u16 = 0xffef;

/// The system frame number wraps here.
const FRAMES: u16 = 1024;
pub(super) const SFN: &str = "TS 36.211 §4, TS 38.211 §4.3.1";

/// The job's `frame`, or 0.
pub(super) fn read_frame(job: &Node) -> Result<u16, JobError> {
    let frame = job.child("frame").or(0)?;
    check_range("frame", frame, 0..=FRAMES - 1, SFN)?;
    Ok(frame)
}

/// What a recording, a benchmark or a simulation changes from one transmission of a job to the next.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Occasion {
    /// The system frame number.
    pub frame: u16,
    /// The NR slot or LTE subframe in which the transmission starts.
    pub slot: u16,
    pub slots_per_frame: u16,
    /// The slots from one transmission to the next. The job is valid after any multiple of it.
    pub period: u32,
    pub rnti: u16,
    /// An RV in place of the job's.
    pub rv: Option<u8>,
}

impl Occasion {
    /// A transmission in each slot.
    pub fn new(slot: u16, slots_per_frame: u16, rnti: u16) -> Self {
        Self { frame: 0, slot, slots_per_frame, period: 1, rnti, rv: None }
    }

    /// The slots in 1024 frames.
    pub fn cycle(self) -> u64 {
        u64::from(FRAMES) * u64::from(self.slots_per_frame)
    }

    /// The slots since frame 0 began.
    pub fn index(self) -> u64 {
        u64::from(self.frame) * u64::from(self.slots_per_frame) + u64::from(self.slot)
    }

    /// The same, so many `slots` later.
    #[must_use]
    pub fn after(self, slots: u64) -> Self {
        let (slot, per_frame) = (u64::from(self.slot) + slots, u64::from(self.slots_per_frame));
        if slot < per_frame {
            return Self { slot: slot as u16, ..self };
        }
        let frame = (u64::from(self.frame) + slot / per_frame) % u64::from(FRAMES);
        Self { frame: frame as u16, slot: (slot % per_frame) as u16, ..self }
    }

    /// Moves on to the next transmission.
    pub fn advance_slot(&mut self) {
        *self = self.after(self.period.into());
    }

    /// Moves on to the next transmission and the next RNTI.
    pub fn advance(&mut self) -> Self {
        self.advance_slot();
        self.rnti = if self.rnti < MAX_RNTI { self.rnti + 1 } else { 1 };
        *self
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn slot_and_rnti_change_every_round_and_wrap() {
        let mut occasion = Occasion::new(18, 20, MAX_RNTI - 1);
        let rounds = [(); 3].map(|()| occasion.advance()).map(|round| (round.slot, round.rnti));
        assert_eq!(rounds, [(19, MAX_RNTI), (0, 1), (1, 2)]);
    }

    #[test]
    fn the_frame_number_wraps_at_1024() {
        let later = Occasion { frame: 1023, ..Occasion::new(9, 10, 1) }.after(23);
        assert_eq!((later.frame, later.slot), (2, 2));
    }
}
