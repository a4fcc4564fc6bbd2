//! The system's time as a sample counter.

use std::sync::OnceLock;
use std::thread;
use std::time::{Duration, Instant};

use crate::slot::{Clock, SlotTime};

const NANOSECONDS: u128 = 1_000_000_000;

/// Stands at its first slot until it is started.
pub(super) struct WallClock {
    first: SlotTime,
    started: OnceLock<Instant>,
}

impl WallClock {
    pub fn new(first: SlotTime) -> Self {
        Self { first, started: OnceLock::new() }
    }

    pub fn start(&self) {
        self.started.get_or_init(Instant::now);
    }

    pub fn duration_of(&self, samples: u64) -> Duration {
        Duration::from_nanos((u128::from(samples) * NANOSECONDS).div_ceil(self.rate()) as u64)
    }

    pub fn sleep_until(&self, reading: u64) {
        thread::sleep(self.duration_of(reading.wrapping_sub(self.first.air_time())).saturating_sub(self.elapsed()));
    }

    fn elapsed(&self) -> Duration {
        self.started.get().map_or(Duration::ZERO, Instant::elapsed)
    }

    fn rate(&self) -> u128 {
        self.first.samples_per_second().into()
    }
}

impl Clock for WallClock {
    fn now(&self) -> u64 {
        self.first.air_time().wrapping_add((self.elapsed().as_nanos() * self.rate() / NANOSECONDS) as u64)
    }
}
