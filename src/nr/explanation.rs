//! The part of an explanation that the channels have in common.

use super::{Allocation, Carrier};
use crate::describe::Explanation;
use crate::describe::explanation::{counted, numbered};

impl Carrier {
    /// Starts an explanation with the carrier, the slot, the bandwidth part and any interlaces.
    pub(super) fn begin_explanation(&self, summary: String, slot: u16, allocation: &Allocation) -> Explanation {
        let mut words = self.introduce(summary, slot);
        if let Allocation::Interlaced { interlaces, .. } = allocation {
            let interlaces = numbered("interlace", interlaces.indices().map(usize::from));
            words.say("Allocation", format_args!("{interlaces} (TS 38.211 §4.4.4.6)"));
        }
        if let Allocation::Bitmap { .. } = allocation {
            words.say("Allocation", format_args!("type 0 ({})", super::rbg::CLAUSE));
        }
        words
    }

    /// The same for a signal that has no allocation.
    pub(super) fn introduce(&self, summary: String, slot: u16) -> Explanation {
        let mut words = Explanation::new(summary);
        let (prbs, khz, prefix) = (counted(self.n_prb, "PRB"), self.spacing.khz(), self.cyclic_prefix.in_words());
        words.say("Carrier", format_args!("{prbs} at {khz} kHz, {prefix}, cell {}, slot {slot}", self.cell_id));
        if let Some(bwp) = self.bwp {
            let prbs = numbered("PRB", (bwp.start..bwp.start + bwp.count).map(usize::from));
            words.say("Carrier", format_args!("bandwidth part on {prbs}; here PRBs count from the carrier's first"));
        }
        words
    }
}
