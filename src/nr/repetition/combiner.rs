//! Adds up the slots of a repeated PUSCH.

use super::Occasion;
use crate::error::Error;
use crate::nr::pusch::Reception;
use crate::receive::harq::{BlockOutcome, HarqBuffer};

/// How far the transport block of one repeated PUSCH has come. Take a new one for each grant.
///
/// The LLRs lie in the caller's [`HarqBuffer`], so a retransmission adds to all the slots before it. Each slot has a
/// channel estimate of its own, and one that the UE left empty adds next to nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Combiner {
    outcome: BlockOutcome,
    slots: u8,
}

impl Combiner {
    /// Before the first slot.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether `occasion` is worth receiving: the transport block has not passed yet, or it carries HARQ-ACK or CSI.
    pub fn needs(&self, occasion: &Occasion) -> bool {
        !self.outcome.passed || occasion.has_uci()
    }

    /// Adds a slot to `harq` and decodes into `bytes`, as [`Reception::data`] does, and tells whether the transport block
    /// has passed. Once it has, this touches neither.
    pub fn add(&mut self, reception: &mut Reception, bytes: &mut [u8], harq: &mut HarqBuffer) -> Result<bool, Error> {
        if !self.outcome.passed {
            self.count(reception.data(bytes, Some(harq))?);
        }
        Ok(self.outcome.passed)
    }

    /// The outcome after the last slot that was added, with the most iterations of any.
    pub fn outcome(&self) -> BlockOutcome {
        self.outcome
    }

    /// How many slots were added.
    pub fn slots(&self) -> u8 {
        self.slots
    }

    /// Notes the `outcome` of one more slot.
    pub(crate) fn count(&mut self, outcome: BlockOutcome) {
        if !self.outcome.passed {
            self.outcome = BlockOutcome { iterations: outcome.iterations.max(self.outcome.iterations), ..outcome };
            self.slots = self.slots.saturating_add(1);
        }
    }
}
