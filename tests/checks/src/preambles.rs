//! What the checks of the LTE and NR PRACH share.

use std::f64::consts::TAU;
use std::fmt::Debug;

use num_complex::{Complex, Complex32, Complex64};
use ulphy::nr::prach::{Detection, Reception, RestrictedSet};
use ulphy_reference::lte_prach::Set;

pub const SETS: [RestrictedSet; 3] = [RestrictedSet::Unrestricted, RestrictedSet::TypeA, RestrictedSet::TypeB];

pub fn literal_set(set: RestrictedSet) -> Set {
    [Set::Unrestricted, Set::A, Set::B][SETS.iter().position(|&known| known == set).unwrap()]
}

/// One path of one UE's preamble.
#[derive(Clone, Copy, Debug, Default)]
pub struct Arrival {
    pub index: u8,
    pub delay_us: f64,
    pub power_db: f64,
    pub offset_hz: f64,
}

impl Arrival {
    pub fn new(index: u8, delay_us: f64, power_db: f64) -> Self {
        Self { index, delay_us, power_db, offset_hz: 0.0 }
    }
}

/// The sum of what `delayed` gives for each of `arrivals`, at their powers and frequency offsets.
pub fn superpose(arrivals: &[Arrival], rate_hz: f64, delayed: impl Fn(&Arrival) -> Vec<Complex64>) -> Vec<Complex64> {
    let mut sum = Vec::new();
    for arrival in arrivals {
        let (samples, amplitude) = (delayed(arrival), 10f64.powf(arrival.power_db / 20.0));
        sum.resize(samples.len(), Complex64::ZERO);
        for (n, (sum, sample)) in sum.iter_mut().zip(samples).enumerate() {
            *sum += sample * Complex64::from_polar(amplitude, TAU * arrival.offset_hz / rate_hz * n as f64);
        }
    }
    sum
}

/// Asserts that just the `arrivals` were `found`, with their powers times `scale`, and with their delays to within the
/// `step_us` of a timing advance.
#[track_caller]
pub fn assert_found(found: &[Detection], arrivals: &[Arrival], scale: f64, step_us: f64, case: impl Debug) {
    let mut arrivals = arrivals.to_vec();
    arrivals.sort_by_key(|arrival| arrival.index);
    let matches = |(found, sent): (&Detection, &Arrival)| {
        found.index == sent.index
            && (1e6 * f64::from(found.timing_offset_s) - sent.delay_us).abs() < step_us
            && (f64::from(found.timing_advance) - (sent.delay_us / step_us).max(0.0)).abs() < 1.5
            && (10.0 * (f64::from(found.power) / scale).log10() - sent.power_db).abs() < 1.0
    };
    let is_right = found.len() == arrivals.len() && found.iter().zip(&arrivals).all(matches);
    assert!(is_right, "sent {arrivals:?}, found {found:?}, in {case:?}");
}

#[track_caller]
pub fn assert_finite(reception: Reception) {
    let is_finite = |it: &Detection| it.power.is_finite() && it.timing_offset_s.is_finite();
    assert!(reception.noise_power().is_finite() && reception.preambles().iter().all(is_finite), "{reception:?}");
}

/// Asserts that the 16-bit samples are the nearest to the `floats`.
#[track_caller]
pub fn assert_rounded(fixed: &[Complex<i16>], floats: &[Complex32], case: impl Debug) {
    let is_rounded =
        |level: i16, part: f32| (f32::from(level) - (32767.0 * part).clamp(-32768.0, 32767.0)).abs() <= 0.5;
    let is_same =
        |(fixed, float): (&Complex<i16>, &Complex32)| is_rounded(fixed.re, float.re) && is_rounded(fixed.im, float.im);
    assert!(fixed.iter().zip(floats).all(is_same), "{case:?}");
}

#[cfg(test)]
#[track_caller]
pub fn assert_refused<T: Debug>(outcome: Result<T, ulphy::Error>, message: &str) {
    let error = outcome.unwrap_err().to_string();
    assert!(error.starts_with(message), "{error}");
}

#[cfg(test)]
pub fn narrow(samples: &[Complex64]) -> Vec<Complex32> {
    samples.iter().map(|sample| Complex32::new(sample.re as f32, sample.im as f32)).collect()
}

/// Of unit power.
#[cfg(test)]
pub fn gaussian(rng: &mut fastrand::Rng) -> Complex64 {
    Complex64::from_polar((-(1.0 - rng.f64()).ln()).sqrt(), TAU * rng.f64())
}

#[cfg(test)]
pub fn indices(found: &[Detection]) -> Vec<u8> {
    found.iter().map(|it| it.index).collect()
}
