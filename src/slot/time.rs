//! A slot's number and its place on the clock.

use super::RULE;
use crate::error::{Error, check_range};

/// The system frame number wraps here.
const FRAMES: u16 = 1024;
const FRAMES_PER_SECOND: u64 = 100;
/// CP lengths repeat every half millisecond.
const HALF_MILLISECONDS_PER_FRAME: u16 = 20;

/// The lengths of a carrier's slots, in samples.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Framing {
    pub slots_per_frame: u16,
    /// The first slot of each half millisecond.
    pub long: u32,
    /// Each of the remaining slots.
    pub short: u32,
}

impl Framing {
    pub fn slot_time(self, frame: u16, slot: u16, air_time: u64) -> Result<SlotTime, Error> {
        check_range("frame", frame, 0..=FRAMES - 1, RULE)?;
        check_range("slot", slot, 0..=self.slots_per_frame - 1, RULE)?;
        Ok(SlotTime { framing: self, frame, slot, air_time })
    }

    /// The samples from the start of a frame to the start of `slot`, which may lie in any other frame.
    fn offset(self, slot: i64) -> i64 {
        let period = i64::from(self.slots_per_frame.div_ceil(HALF_MILLISECONDS_PER_FRAME));
        let long_slots = (slot + period - 1).div_euclid(period);
        slot * i64::from(self.short) + long_slots * i64::from(self.long - self.short)
    }
}

/// An NR slot or LTE subframe: its numbers, and when its first sample is on the air.
///
/// An encoder's `slot_time` ties one slot to the clock, and [`SlotTime::after`] gives all the others.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SlotTime {
    pub(super) framing: Framing,
    frame: u16,
    slot: u16,
    air_time: u64,
}

impl SlotTime {
    /// The system frame number (SFN), 0..=1023.
    #[doc(alias = "SFN")]
    pub fn frame(self) -> u16 {
        self.frame
    }

    /// The number of the NR slot or LTE subframe in its frame.
    pub fn slot(self) -> u16 {
        self.slot
    }

    /// The clock's reading at the slot's first sample.
    pub fn air_time(self) -> u64 {
        self.air_time
    }

    /// The samples in the slot.
    pub fn samples(self) -> usize {
        let slot = i64::from(self.slot);
        (self.framing.offset(slot + 1) - self.framing.offset(slot)) as usize
    }

    /// The slot that comes `slots` later, or earlier if that is negative. The frame number and the clock wrap.
    #[must_use]
    pub fn after(self, slots: i32) -> Self {
        let (framing, per_frame) = (self.framing, i64::from(self.framing.slots_per_frame));
        let target = i64::from(self.slot) + i64::from(slots);
        Self {
            framing,
            frame: (i64::from(self.frame) + target.div_euclid(per_frame)).rem_euclid(FRAMES.into()) as u16,
            slot: target.rem_euclid(per_frame) as u16,
            air_time: self.air_time.wrapping_add_signed(framing.offset(target) - framing.offset(self.slot.into())),
        }
    }

    /// The nearest slot, within 512 frames either way, that has these numbers.
    pub fn nearest(self, frame: u16, slot: u16) -> Result<Self, Error> {
        let per_frame = i32::from(self.framing.slots_per_frame);
        let index = |time: Self| i32::from(time.frame) * per_frame + i32::from(time.slot);
        let (ahead, half) =
            (index(self.framing.slot_time(frame, slot, 0)?) - index(self), i32::from(FRAMES / 2) * per_frame);
        Ok(self.after((ahead + half).rem_euclid(2 * half) - half))
    }

    /// The same slot `samples` earlier, as after a timing advance command; later if that is negative.
    #[must_use]
    #[doc(alias("TA", "timing advance"))]
    pub fn advanced(self, samples: i32) -> Self {
        Self { air_time: self.air_time.wrapping_add_signed(-i64::from(samples)), ..self }
    }

    /// The same slot, with a new air time: its first sample is on the air at `air_time`.
    #[must_use]
    pub fn at(self, air_time: u64) -> Self {
        Self { air_time, ..self }
    }

    /// The rate of the pipeline's clock.
    pub fn samples_per_second(self) -> u64 {
        FRAMES_PER_SECOND * self.framing.offset(self.framing.slots_per_frame.into()) as u64
    }
}
