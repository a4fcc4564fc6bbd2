//! Follows the timing and the frequency of a recording from slot to slot.

use crate::Measurements;

/// The standard deviation of a radio's clock before it is measured, and how far it wanders in a second.
const DRIFT: f64 = 10e-6;
const DRIFT_WANDER: f64 = 0.5e-6;
/// How far a UE's timing wanders in a second, in cyclic prefixes.
const TIMING_WANDER: f64 = 0.1;
/// The part of a transmission's remaining CFO by which the correction moves.
const FREQUENCY_GAIN: f64 = 0.2;
/// The bound on the signals whose own timing is remembered.
const MAX_SIGNALS: usize = 256;

/// Where a recording's slots lie. A nominal position counts from the first job's slot at the exact rate.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Alignment {
    /// A nominal position, and how much later it lies on the tape.
    pub at: i64,
    pub delay: f64,
    /// By how much that grows in each sample.
    pub drift: f64,
    /// The frequency offset, in cycles a sample.
    pub cycles: f64,
}

impl Alignment {
    pub fn position(&self, nominal: i64) -> i64 {
        nominal + (self.delay + self.drift * (nominal - self.at) as f64).round() as i64
    }

    pub fn nominal(&self, position: i64) -> i64 {
        self.at + (((position - self.at) as f64 - self.delay) / (1.0 + self.drift)) as i64
    }

    /// The same with this `nominal` position at `position`, and an offset of so many `cycles`.
    pub fn through(self, nominal: i64, position: i64, cycles: f64) -> Self {
        Self { at: nominal, delay: (position - nominal) as f64, cycles, ..self }
    }
}

/// One channel of one UE.
struct Signal {
    key: (u16, &'static str),
    /// Its timing offset when it was first heard. Each UE has its own, so only a change from it shows the clock.
    baseline: f64,
    /// Its last arrival, as an error of the alignment since then.
    last: f64,
    /// The variance of its measurements.
    variance: f64,
}

/// A Kalman filter for the delay and the drift, and a loop of the first order for the frequency.
pub(super) struct Tracker {
    estimate: Alignment,
    /// The variance of the delay, its covariance with the drift, and the variance of that.
    covariance: [f64; 3],
    /// The drift that the recording's rate implies.
    declared_drift: f64,
    signals: Vec<Signal>,
    rate_hz: f64,
    prefix: f64,
}

impl Tracker {
    pub fn new(estimate: Alignment, rate_hz: f64, prefix: f64) -> Self {
        let covariance = [0.0, 0.0, DRIFT * DRIFT];
        Self { estimate, covariance, declared_drift: estimate.drift, signals: Vec::new(), rate_hz, prefix }
    }

    /// The alignment for the slot at `nominal`. It has a measured drift only once that stands out from its error.
    pub fn alignment(&self, nominal: i64) -> Alignment {
        let Alignment { at, delay, drift, cycles } = self.estimate;
        let is_measured = (drift - self.declared_drift).powi(2) > 4.0 * self.covariance[2];
        let delay = delay + drift * (nominal - at) as f64;
        Alignment { at: nominal, delay, drift: if is_measured { drift } else { self.declared_drift }, cycles }
    }

    /// The standard deviation of the position of `nominal`.
    pub fn uncertainty(&self, nominal: i64) -> f64 {
        self.predicted(nominal)[0].sqrt()
    }

    /// Takes the position and the frequency of a transmission that was searched for. The drift stays.
    pub fn realign(&mut self, found: Alignment) {
        self.covariance = [0.0, 0.0, self.predicted(found.at)[2]];
        self.estimate = Alignment { drift: self.estimate.drift, ..found };
        self.signals.clear();
    }

    /// Takes the `measurements` of the signal `key`, received in the slot at `nominal` with the alignment `used`.
    pub fn update(&mut self, key: (u16, &'static str), nominal: i64, used: &Alignment, measurements: &Measurements) {
        if let Some(hertz) = measurements.frequency_offset_hz.filter(|hertz| hertz.is_finite()) {
            self.estimate.cycles +=
                FREQUENCY_GAIN * (used.cycles + f64::from(hertz) / self.rate_hz - self.estimate.cycles);
        }
        let (expected, offset) =
            (self.alignment(nominal).delay, f64::from(measurements.timing_offset_s) * self.rate_hz);
        let error = (used.position(nominal) - nominal) as f64 + offset - expected;
        if !error.is_finite() {
            return;
        }
        let known = self.signals.iter().position(|signal| signal.key == key).map(|at| self.signals.remove(at));
        let baseline = error.clamp(-self.prefix / 2.0, self.prefix / 2.0);
        let is_news = known.is_some() || baseline != error;
        let mut signal = known.unwrap_or(Signal { key, baseline, last: error, variance: (self.prefix / 16.0).powi(2) });
        signal.variance += ((error - signal.last).powi(2) / 2.0 - signal.variance) / 4.0;
        signal.last = error;
        if is_news {
            let [delay, both, drift] = self.predicted(nominal);
            let total = delay + signal.variance + (self.prefix / 300.0).powi(2);
            let (surprise, kept) = ((error - signal.baseline) / total, 1.0 - delay / total);
            let new_drift = (self.estimate.drift + both * surprise).clamp(-20.0 * DRIFT, 20.0 * DRIFT);
            self.estimate =
                Alignment { at: nominal, delay: expected + delay * surprise, drift: new_drift, ..self.estimate };
            self.covariance = [delay * kept, both * kept, drift - both * both / total];
            signal.last -= delay * surprise;
        }
        if self.signals.len() == MAX_SIGNALS {
            self.signals.remove(0);
        }
        self.signals.push(signal);
    }

    /// The covariance at `nominal`.
    fn predicted(&self, nominal: i64) -> [f64; 3] {
        let ([delay, both, drift], span) = (self.covariance, (nominal - self.estimate.at) as f64);
        let seconds = span.abs() / self.rate_hz;
        let (timing, wander) = ((TIMING_WANDER * self.prefix).powi(2) * seconds, DRIFT_WANDER.powi(2) * seconds);
        [
            delay + 2.0 * span * both + span * span * (drift + wander / 3.0) + timing,
            both + span * (drift + wander / 2.0),
            drift + wander,
        ]
    }
}
