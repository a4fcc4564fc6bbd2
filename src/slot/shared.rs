//! What the three ends of a pipeline have in common: the deadline, the counts and the reason for stopping.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::Ordering::{AcqRel, Acquire, Release};
use std::sync::atomic::{AtomicBool, AtomicU8, AtomicU64};

use super::clock::distance;
use super::counters::CAUSES;
use super::{Cause, Clock, Counters};

/// Why a pipeline has stopped. It never starts again.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Stopped {
    /// The worker was stopped or dropped.
    #[error("the pipeline was shut down")]
    Shutdown = 1,
    /// The submitter was dropped, and the worker has finished what it left.
    #[error("the pipeline's submitter is gone")]
    SubmitterGone,
    /// The radio end was dropped.
    #[error("the pipeline's radio end is gone")]
    RadioGone,
    /// The worker panicked.
    #[error("the pipeline's worker panicked")]
    WorkerPanicked,
}

pub(super) struct Shared {
    clock: Arc<dyn Clock>,
    lead: u32,
    submitted: AtomicU64,
    sent: AtomicU64,
    dropped: [AtomicU64; CAUSES],
    /// A [`Stopped`], or 0.
    stopped: AtomicU8,
    /// Each is set once that end will send or drop no more slots.
    worker_done: AtomicBool,
    radio_done: AtomicBool,
}

impl Shared {
    pub fn new(clock: Arc<dyn Clock>, lead: u32) -> Self {
        Self {
            clock,
            lead,
            submitted: 0.into(),
            sent: 0.into(),
            dropped: Default::default(),
            stopped: 0.into(),
            worker_done: false.into(),
            radio_done: false.into(),
        }
    }

    /// The samples left in which to hand over a burst that starts at `start`; negative once it is too late.
    pub fn slack(&self, start: u64) -> i64 {
        distance(self.clock.now(), start.wrapping_sub(self.lead.into()))
    }

    pub fn is_late(&self, start: u64) -> bool {
        self.slack(start) < 0
    }

    pub fn count_submitted(&self) {
        self.submitted.fetch_add(1, Release);
    }

    pub fn count_sent(&self) {
        self.sent.fetch_add(1, Release);
    }

    pub fn count_dropped(&self, cause: Cause) {
        self.dropped[cause as usize].fetch_add(1, Release);
    }

    /// Outcomes are read before submissions, so that a snapshot never has more outcomes than submissions.
    pub fn counters(&self) -> Counters {
        let is_over = self.worker_done.load(Acquire) && self.radio_done.load(Acquire);
        let (sent, dropped) = (self.sent.load(Acquire), self.dropped.each_ref().map(|count| count.load(Acquire)));
        let mut counters = Counters { submitted: self.submitted.load(Acquire), sent, dropped };
        if is_over {
            counters.dropped[Cause::Stopped as usize] += counters.in_flight();
        }
        counters
    }

    pub fn running(&self) -> Result<(), Stopped> {
        let code = self.stopped.load(Acquire);
        let reasons = [Stopped::Shutdown, Stopped::SubmitterGone, Stopped::RadioGone, Stopped::WorkerPanicked];
        reasons.into_iter().find(|&reason| reason as u8 == code).map_or(Ok(()), Err)
    }

    /// The worker will hand over nothing more.
    pub fn end_worker(&self, reason: Stopped) -> Stopped {
        self.end(&self.worker_done, reason)
    }

    /// The radio end will take nothing more.
    pub fn end_radio(&self, reason: Stopped) -> Stopped {
        self.end(&self.radio_done, reason)
    }

    /// Marks one end as done. The first reason for stopping is the one that is kept.
    fn end(&self, done: &AtomicBool, reason: Stopped) -> Stopped {
        done.store(true, Release);
        let _ = self.stopped.compare_exchange(0, reason as u8, AcqRel, Acquire);
        self.running().err().unwrap_or(reason)
    }
}

impl fmt::Debug for Shared {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("Shared").field("counters", &self.counters()).field("running", &self.running()).finish()
    }
}
