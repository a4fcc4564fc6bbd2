//! The sample clock, which the caller provides.

use std::sync::atomic::{AtomicU64, Ordering};

/// A sample counter at [`SlotTime::samples_per_second`](super::SlotTime::samples_per_second).
///
/// It never runs backwards, and may wrap at 2⁶⁴. Every end of the pipeline reads it for each slot, so reading
/// must be cheap.
pub trait Clock: Send + Sync {
    /// The sample that is on the air now.
    fn now(&self) -> u64;
}

/// A clock that one thread sets: the radio's, from the timestamps of what it receives, or a test's.
#[derive(Debug, Default)]
pub struct SharedClock(AtomicU64);

impl SharedClock {
    /// A clock that stands at `now`.
    pub const fn new(now: u64) -> Self {
        Self(AtomicU64::new(now))
    }

    /// Moves the clock to `now`.
    pub fn set(&self, now: u64) {
        self.0.store(now, Ordering::Release);
    }

    /// Moves the clock on by `samples`.
    pub fn advance(&self, samples: u64) {
        self.0.fetch_add(samples, Ordering::AcqRel);
    }
}

impl Clock for SharedClock {
    fn now(&self) -> u64 {
        self.0.load(Ordering::Acquire)
    }
}

/// How far `time` lies after `origin` on a counter that wraps; negative if before.
pub(super) fn distance(origin: u64, time: u64) -> i64 {
    time.wrapping_sub(origin) as i64
}
