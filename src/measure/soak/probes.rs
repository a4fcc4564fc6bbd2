//! What a soak measures, in constant memory.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};
use std::{fs, thread};

use hdrhistogram::Histogram;

use crate::slot::{Encoder, SlotTime, Waveform};
use crate::{Error, Sample};

/// An hour; anything longer counts as that.
const LONGEST_NANOSECONDS: u64 = 3_600_000_000_000;
const SIGNIFICANT_DIGITS: u8 = 3;

/// The spread of a time. Each figure is rounded up, by a thousandth at most.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Percentiles {
    /// The median.
    pub p50: Duration,
    /// The 99th percentile.
    pub p99: Duration,
    /// The 99.9th percentile.
    pub p999: Duration,
    /// The longest.
    pub max: Duration,
}

/// A histogram of nanoseconds. Its lock is never contended: it is read once the worker has stopped.
#[derive(Clone)]
pub(super) struct Durations(Arc<Mutex<Histogram<u64>>>);

impl Durations {
    pub fn new() -> Self {
        let histogram = Histogram::new_with_max(LONGEST_NANOSECONDS, SIGNIFICANT_DIGITS).expect("the bounds are valid");
        Self(Arc::new(Mutex::new(histogram)))
    }

    pub fn percentiles(&self) -> Option<Percentiles> {
        let histogram = self.lock();
        let [p50, p99, p999, max] =
            [0.5, 0.99, 0.999, 1.0].map(|quantile| Duration::from_nanos(histogram.value_at_quantile(quantile)));
        (!histogram.is_empty()).then_some(Percentiles { p50, p99, p999, max })
    }

    fn record(&self, duration: Duration) {
        self.lock().saturating_record(duration.as_nanos() as u64);
    }

    fn lock(&self) -> MutexGuard<'_, Histogram<u64>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// An encoder that records how long each slot takes.
pub(super) struct Timed<E> {
    encoder: E,
    wall: Durations,
    cpu: Durations,
}

impl<E> Timed<E> {
    pub fn new(encoder: E, wall: &Durations, cpu: &Durations) -> Self {
        Self { encoder, wall: wall.clone(), cpu: cpu.clone() }
    }
}

impl<E: Encoder> Encoder for Timed<E> {
    type Work = E::Work;

    fn work(&self) -> E::Work {
        self.encoder.work()
    }

    fn waveform<S: Sample>(&self) -> Waveform<S> {
        self.encoder.waveform()
    }

    fn encode<S: Sample>(&mut self, time: SlotTime, work: &E::Work, out: &mut Waveform<S>) -> Result<(), Error> {
        let (cpu_start, start) = (thread_cpu_time(), Instant::now());
        let outcome = self.encoder.encode(time, work, out);
        self.wall.record(start.elapsed());
        if let Some((start, end)) = cpu_start.zip(thread_cpu_time()) {
            self.cpu.record(end.saturating_sub(start));
        }
        outcome
    }
}

/// How long this thread has run, without the time for which another thread or the hypervisor had its core.
#[cfg(target_os = "linux")]
fn thread_cpu_time() -> Option<Duration> {
    // SAFETY: `timespec` holds only integers, so zeros are valid. The call fills it and keeps no pointer.
    let (status, time) = unsafe {
        let mut time: libc::timespec = std::mem::zeroed();
        (libc::clock_gettime(libc::CLOCK_THREAD_CPUTIME_ID, &mut time), time)
    };
    (status == 0).then(|| Duration::new(time.tv_sec as u64, time.tv_nsec as u32))
}

#[cfg(not(target_os = "linux"))]
fn thread_cpu_time() -> Option<Duration> {
    None
}

/// Sleeps for `period` again and again until `is_over`, and returns the most that it overslept.
pub(super) fn worst_wakeup(period: Duration, is_over: &AtomicBool) -> Duration {
    let (mut worst, mut woke) = (Duration::ZERO, Instant::now());
    loop {
        thread::sleep(period);
        let before = std::mem::replace(&mut woke, Instant::now());
        worst = worst.max((woke - before).saturating_sub(period));
        if is_over.load(Ordering::Acquire) {
            return worst;
        }
    }
}

/// The process's resident memory, on Linux.
pub(super) fn resident_kib() -> Option<u64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    status.lines().find_map(|line| line.strip_prefix("VmRSS:"))?.split_whitespace().next()?.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn percentiles_are_within_a_thousandth_above() {
        let durations = Durations::new();
        assert_eq!(durations.percentiles(), None);
        (1..=1001).for_each(|microseconds| durations.record(Duration::from_micros(microseconds)));
        let Percentiles { p50, p99, p999, max } = durations.percentiles().unwrap();
        for (got, microseconds) in [(p50, 501), (p99, 991), (p999, 1000), (max, 1001)] {
            assert!((1000 * microseconds..=1001 * microseconds).contains(&got.as_nanos()), "{got:?}");
        }
    }
}
