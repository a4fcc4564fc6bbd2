//! The protocol stack's end of the pipeline, where slots are submitted.

use std::sync::Arc;

use rtrb::Consumer;

use super::clock::distance;
use super::port::Port;
use super::shared::Shared;
use super::{Cause, Counters, SlotTime, Stopped, Work};
use crate::Error;

/// Why [`Submitter::submit`] handed the work back.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Rejected {
    /// The slot's deadline has passed.
    #[error("the slot's deadline has passed")]
    Late,
    /// The worker has a full queue.
    #[error("the queue is full")]
    QueueFull,
    /// The air time is not after that of the last slot that was accepted.
    #[error("the air time must be after that of the last slot")]
    OutOfOrder,
    /// The deadline is more than a second away. That is taken for a mistake, since it would hold up every later slot.
    #[error("the slot is more than a second ahead of the clock")]
    TooEarly,
    /// The pipeline has stopped.
    #[error(transparent)]
    Stopped(#[from] Stopped),
}

impl Rejected {
    /// The cause under which the slot was counted.
    pub fn cause(self) -> Cause {
        match self {
            Self::Late => Cause::SubmittedLate,
            Self::QueueFull => Cause::QueueFull,
            Self::OutOfOrder | Self::TooEarly => Cause::Refused,
            Self::Stopped(_) => Cause::Stopped,
        }
    }
}

/// Where the stack fills in each slot's work and submits it. No call waits.
///
/// Once it is dropped, the worker finishes the slots that are queued and stops.
#[derive(Debug)]
pub struct Submitter<W> {
    shared: Arc<Shared>,
    draft: Box<W>,
    port: Port<Box<W>, (SlotTime, Box<W>)>,
    refusals: Consumer<(SlotTime, Error)>,
    last_air_time: Option<u64>,
}

impl<W: Work> Submitter<W> {
    pub(super) fn new(
        shared: Arc<Shared>,
        draft: Box<W>,
        port: Port<Box<W>, (SlotTime, Box<W>)>,
        refusals: Consumer<(SlotTime, Error)>,
    ) -> Self {
        Self { shared, draft, port, refusals, last_air_time: None }
    }

    /// Empties the work that the next [`Submitter::submit`] takes, and lends it for filling.
    pub fn begin(&mut self) -> &mut W {
        self.draft.clear();
        &mut self.draft
    }

    /// Lends the same work item without emptying it. It is empty after a submission, and unchanged after a rejection.
    pub fn work(&mut self) -> &mut W {
        &mut self.draft
    }

    /// Queues the work for the slot `time`. That slot's number replaces the one in each grant.
    ///
    /// Rejected work is counted and stays here, to be submitted again or replaced.
    pub fn submit(&mut self, time: SlotTime) -> Result<(), Rejected> {
        self.shared.count_submitted();
        let mut spare = self.admit(time).inspect_err(|rejected| self.shared.count_dropped(rejected.cause()))?;
        spare.clear();
        self.port.send((time, std::mem::replace(&mut self.draft, spare)));
        self.last_air_time = Some(time.air_time());
        Ok(())
    }

    /// The oldest unread slot that the planner refused, with the reason.
    ///
    /// Up to [`Config::queue_depth`](super::Config::queue_depth) are kept; further ones are only counted.
    pub fn next_refusal(&mut self) -> Option<(SlotTime, Error)> {
        self.refusals.pop().ok()
    }

    /// The pipeline's counts.
    pub fn counters(&self) -> Counters {
        self.shared.counters()
    }

    /// Checks that the slot can be queued, and returns the spare work item that replaces the draft.
    fn admit(&mut self, time: SlotTime) -> Result<Box<W>, Rejected> {
        self.shared.running()?;
        let slack = self.shared.slack(time.air_time());
        if slack < 0 {
            Err(Rejected::Late)
        } else if slack > time.samples_per_second() as i64 {
            Err(Rejected::TooEarly)
        } else if self.last_air_time.is_some_and(|last| distance(last, time.air_time()) <= 0) {
            Err(Rejected::OutOfOrder)
        } else {
            self.port.incoming.pop().map_err(|_| Rejected::QueueFull)
        }
    }
}
