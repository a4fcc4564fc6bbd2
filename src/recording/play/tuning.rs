//! How a recording's sample rate and frequency become those of its carrier.

use crate::Isa;
use crate::job::senders::Senders;
use crate::job::{Job, JobError};
use crate::recording::read::Layout;

/// A rate this near to a nominal one is not resampled. The difference is followed as a clock's drift.
const NOMINAL_TOLERANCE: f64 = 20e-6;
/// The resampler's ratio is the simplest fraction this near to the true one, or the nearest with terms up to the bound.
const RATIO_TOLERANCE: f64 = 0.2e-6;
const MAX_TERM: u64 = 1 << 17;
/// The bound on the recording's rate over the carrier's, either way.
const MAX_RATIO: f64 = 500.0;
const MAX_FFT_SIZE: f64 = 65536.0;

#[derive(Debug)]
pub(super) struct Tuning {
    /// The first job, at the rate at which the recording is received. It stands for the carrier.
    pub carrier: Job,
    pub fft_size: usize,
    pub rate_hz: f64,
    /// The recording's own rate.
    pub recorded_hz: f64,
    /// So many of the recording's samples make so many of the carrier's.
    pub ratio: [u64; 2],
    /// By what part the samples are then still denser than nominal.
    pub drift: f64,
    half_width_hz: f64,
}

impl Tuning {
    pub fn new(first: &Job, layout: &Layout) -> Result<Self, JobError> {
        let (spec, mut senders) = (first.channel.carrier(), Senders::new(Isa::best()));
        let (own_size, own_hz) = senders.sampling(first).map_err(|error| first.refuse(error))?;
        let (recorded_hz, width_hz) =
            (layout.sample_rate_hz.unwrap_or(own_hz), spec.grid(0).subcarriers() as f64 * spec.spacing_hz());
        if recorded_hz < width_hz * (1.0 - NOMINAL_TOLERANCE)
            || !(1.0 / MAX_RATIO..MAX_RATIO).contains(&(recorded_hz / own_hz))
        {
            let (least, most) = (width_hz.max(own_hz / MAX_RATIO), own_hz * MAX_RATIO);
            let rule =
                format_args!("is {recorded_hz} Hz, but must be from {least} to {most} Hz to hold the job's carrier");
            return Err(JobError::in_field("the sample rate", rule));
        }
        let sized = |size: usize| first.edited(|fields| _ = fields.insert("fft_size".into(), size.into()));
        let nearest = (recorded_hz / spec.spacing_hz()).round().min(MAX_FFT_SIZE);
        let is_nominal = |hertz: f64| (recorded_hz / hertz - 1.0).abs() <= NOMINAL_TOLERANCE;
        let is_free = first.source["fft_size"].is_null() && is_nominal(nearest * spec.spacing_hz());
        let native =
            is_free.then(|| sized(nearest as usize).ok()).flatten().filter(|job| senders.sampling(job).is_ok());
        let (fft_size, carrier) = match native {
            Some(job) => (nearest as usize, job),
            None => (own_size, sized(own_size)?),
        };
        let rate_hz = fft_size as f64 * spec.spacing_hz();
        let ratio = if is_nominal(rate_hz) { [1, 1] } else { fraction(recorded_hz / rate_hz) };
        let drift = recorded_hz * ratio[1] as f64 / ratio[0] as f64 / rate_hz - 1.0;
        let tuning = Self { carrier, fft_size, rate_hz, recorded_hz, ratio, drift, half_width_hz: width_hz / 2.0 };
        if layout.captures.iter().all(|capture| tuning.shift_hz(capture.frequency_hz).is_none()) {
            let [carrier, centre] =
                [spec.carrier_hz(), layout.captures[0].frequency_hz].map(|hertz| hertz.unwrap_or_default() / 1e6);
            return Err(first.refuse(JobError::in_field("carrier_hz", format_args!(
                "is {carrier} MHz, but the recording's frequency is {centre} MHz, and at {} MS/s it does not hold all of that carrier",
                recorded_hz / 1e6
            ))));
        }
        Ok(tuning)
    }

    /// How far the carrier lies above the centre of a capture at `frequency_hz`, unless the capture does not hold it.
    pub fn shift_hz(&self, frequency_hz: Option<f64>) -> Option<f64> {
        let carrier_hz = self.carrier.channel.carrier().carrier_hz().filter(|&hertz| hertz > 0.0);
        let shift = carrier_hz.zip(frequency_hz).map_or(0.0, |(carrier, centre)| carrier - centre);
        // A radio reports the frequency that it reached, which is a few hertz off, even if the carrier fills its band.
        let room = (self.recorded_hz / 2.0 - self.half_width_hz).max(self.rate_hz / self.fft_size as f64);
        (shift.abs() <= room).then_some(shift)
    }
}

/// The numerator and denominator of a convergent of `value`.
fn fraction(value: f64) -> [u64; 2] {
    let (mut earlier, mut last, mut rest) = ([0, 1], [1, 0], value);
    loop {
        let next = [0, 1].map(|at| (rest as u64).saturating_mul(last[at]).saturating_add(earlier[at]));
        if next[0].max(next[1]) > MAX_TERM {
            return last;
        }
        if (next[0] as f64 / next[1] as f64 / value - 1.0).abs() <= RATIO_TOLERANCE {
            return next;
        }
        (earlier, last, rest) = (last, next, 1.0 / rest.fract());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn usual_rates_give_their_exact_ratio_and_any_other_a_near_one() {
        assert_eq!([20.0 / 30.72, 25.0 / 23.04, 4.0, 0.5].map(fraction), [[125, 192], [625, 576], [4, 1], [1, 2]]);
        let mut rng = fastrand::Rng::with_seed(1);
        for value in (0..2000).map(|_| MAX_RATIO.powf(2.0 * rng.f64() - 1.0)).chain([1.0 + 21e-6, 2.0 - 1e-9]) {
            let [above, below] = fraction(value);
            assert!((above as f64 / below as f64 / value - 1.0).abs() < 8e-6, "{value}: {above}/{below}");
        }
    }
}
