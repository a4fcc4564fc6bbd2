//! How strong, how late and how far off frequency a job's signal arrives.

use std::ops::Range;

use num_complex::Complex32;

use super::carrier::CarrierSpec;
use super::node::Node;
use super::{Job, JobError};
use crate::signal::oscillator::rotate;
use crate::sim::Delay;

pub(super) const MAX_POWER_DB: u32 = 100;
pub(super) const MAX_TIMING_OFFSET_US: u32 = 1000;

/// A job's `power_db`, `timing_offset_us` and `frequency_offset_hz`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Arrival {
    pub power_db: f64,
    pub timing_offset_us: f64,
    pub frequency_offset_hz: f64,
}

impl Arrival {
    pub(super) fn read(job: &Node) -> Result<Self, JobError> {
        let within = |name, limit: u32| {
            let value: f64 = job.get(name)?;
            let outside = || job.child(name).must_be(format_args!("from -{limit} to {limit}"));
            (value.abs() <= limit.into()).then_some(value).ok_or_else(outside)
        };
        Ok(Self {
            power_db: within("power_db", MAX_POWER_DB)?,
            timing_offset_us: within("timing_offset_us", MAX_TIMING_OFFSET_US)?,
            frequency_offset_hz: job.get("frequency_offset_hz")?,
        })
    }

    /// The fields that are not 0, with their values.
    pub fn given(self) -> impl Iterator<Item = (&'static str, f64)> {
        let fields = [
            ("power_db", self.power_db),
            ("timing_offset_us", self.timing_offset_us),
            ("frequency_offset_hz", self.frequency_offset_hz),
        ];
        fields.into_iter().filter(|&(_, value)| value != 0.0)
    }

    /// Refuses any of them, for a use that cannot apply it. `rule` continues a sentence that starts with its name.
    pub fn refuse(self, rule: &str) -> Result<(), JobError> {
        self.given().next().map_or(Ok(()), |(field, _)| Err(JobError::in_field(field, rule)))
    }

    pub fn amplitude(self) -> f32 {
        10f64.powf(self.power_db / 20.0) as f32
    }
}

/// An [`Arrival`] at one sample rate.
pub(crate) struct Shift {
    amplitude: f32,
    /// The delay in samples, and its filter.
    samples: f64,
    delay: Delay,
    /// The frequency offset, in cycles a sample.
    cycles: f64,
}

impl Shift {
    /// That of `job` at the rate of `fft_size`, if it changes the samples at all.
    pub fn of(job: &Job, fft_size: usize) -> Result<Option<Self>, JobError> {
        if job.arrival.given().next().is_none() {
            return Ok(None);
        }
        let (Arrival { timing_offset_us, frequency_offset_hz, .. }, carrier) = (job.arrival, job.channel.carrier());
        let (subcarriers, rate_hz) = (carrier.grid(0).subcarriers(), fft_size as f64 * carrier.spacing_hz());
        check_room(frequency_offset_hz, carrier, fft_size - subcarriers)?;
        let samples = 1e-6 * timing_offset_us * rate_hz;
        let delay = Delay::new(samples, subcarriers as f64 / fft_size as f64);
        Ok(Some(Self { amplitude: job.arrival.amplitude(), samples, delay, cycles: frequency_offset_hz / rate_hz }))
    }

    /// How many samples before its input the output may start.
    pub fn lead(&self) -> u64 {
        (self.delay.inputs().end - 1).max(0) as u64
    }

    /// Where a signal that was sent during `span` arrives, to the nearest sample.
    pub fn moved(&self, span: Range<i64>) -> Range<i64> {
        let delay = self.samples.round() as i64;
        span.start + delay..span.end + delay
    }

    /// Fills `arrived` with what becomes of the samples `sent` from the time `start` on, and returns the time of its
    /// first. The frequency offset has phase 0 at time 0.
    pub fn apply(&self, sent: &[Complex32], start: i64, arrived: &mut Vec<Complex32>) -> i64 {
        self.delay.convolve(sent, self.amplitude, arrived);
        let first = start + 1 - self.delay.inputs().end as i64;
        rotate(arrived, self.cycles * first as f64, self.cycles);
        first
    }
}

/// Refuses an offset that would fold the carrier over, with so many `spare` subcarriers in the sample rate. A carrier
/// that fills the rate may still have an oscillator's error.
fn check_room(offset_hz: f64, carrier: &dyn CarrierSpec, spare: usize) -> Result<(), JobError> {
    let limit = (spare / 2).max(1) as f64 * carrier.spacing_hz();
    if offset_hz.abs() <= limit {
        return Ok(());
    }
    let rule =
        format_args!("is {offset_hz}, but must be from -{limit} to {limit}; a greater fft_size has room for more");
    Err(JobError::in_field("frequency_offset_hz", rule))
}

/// The part of `samples`, whose first has the time `start`, that falls into `window`, and its place there.
pub(crate) fn within(samples: &[Complex32], start: i64, window: Range<i64>) -> (usize, &[Complex32]) {
    let [from, to] = [window.start, window.end].map(|time| time.saturating_sub(start).clamp(0, samples.len() as i64));
    ((start.clamp(window.start, window.end) - window.start) as usize, &samples[from as usize..to as usize])
}
