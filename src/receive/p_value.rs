//! The statistics of DTX detection. A p-value is the probability that noise alone gives at least the observed match.

use crate::error::Error;
use crate::receive::check_false_alarm_rate;

/// An energy, and the number of independent complex values that it is the sum over.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Energy {
    pub sum: f32,
    pub terms: usize,
}

impl Energy {
    pub fn mean(self) -> f32 {
        self.sum / self.terms as f32
    }
}

/// The probability that Gaussian noise gives at least this ratio of `signal` to `noise`: the tail of the F
/// distribution.
///
/// For energies S and N of m and n complex terms, and x = S / (S + N), it is Σ C(n + j − 1, j) · x^j · (1 − x)^n over j
/// from 0 to m − 1.
pub(crate) fn of_energy(signal: Energy, noise: Energy) -> f64 {
    let fraction = f64::from(signal.sum) / (f64::from(signal.sum) + f64::from(noise.sum));
    let mut term = (noise.terms as f64 * (-fraction).ln_1p()).exp();
    let mut sum = term;
    for j in 1..signal.terms {
        if term < f64::MIN_POSITIVE {
            break;
        }
        term *= fraction * (noise.terms + j - 1) as f64 / j as f64;
        sum += term;
    }
    sum.min(1.0)
}

/// Whether [`of_energy`] is at most `allowed`. A bound settles the clear cases without a logarithm.
#[inline]
pub(crate) fn is_significant(signal: Energy, noise: Energy, allowed: f64) -> bool {
    // The p-value is at most 2^(m + n) times that of the noise's share of the energy to the power of n.
    let share = f64::from(noise.sum) / (f64::from(signal.sum) + f64::from(noise.sum));
    let is_clear = signal.terms <= noise.terms && (4.0 * share).powi(noise.terms.min(16) as i32) <= allowed;
    is_clear || of_energy(signal, noise) <= allowed
}

/// The DTX threshold, as a false-alarm rate.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Threshold {
    pub rate: f64,
    /// The threshold for the product of two independent p-values at that rate (Fisher's method).
    pub product: f64,
}

impl Threshold {
    pub fn new(rate: f64) -> Self {
        // This converges on the root of product · (1 − ln product) = rate.
        Self { rate, product: (0..32).fold(rate, |product, _| rate / (1.0 - product.ln())) }
    }

    /// The same for a `rate` that a user gives.
    pub fn checked(rate: f64) -> Result<Self, Error> {
        check_false_alarm_rate(rate)?;
        Ok(Self::new(rate))
    }
}

/// A quantile of the mean power of `terms` values of unit noise, by the Wilson-Hilferty approximation. `deviations` is
/// the same quantile of the standard normal distribution.
pub(crate) fn quantile(terms: usize, deviations: f32) -> f32 {
    gamma_quantile(terms as f32, deviations)
}

/// The same for a gamma distribution of any `shape`, in times its mean.
#[inline]
pub(crate) fn gamma_quantile(shape: f32, deviations: f32) -> f32 {
    let variance = 1.0 / (9.0 * shape);
    (1.0 - variance + deviations * variance.sqrt()).powi(3)
}

/// Independent p-values, combined by Fisher's method: each −ln p is exponential, so their sum has a gamma distribution.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Product {
    /// −ln of the product.
    surprise: f64,
    factors: u8,
}

impl Product {
    pub fn add(&mut self, p_value: f64) {
        self.surprise -= p_value.clamp(1e-30, 1.0).ln();
        self.factors += 1;
    }

    pub fn is_empty(self) -> bool {
        self.factors == 0
    }

    /// The probability that noise alone gives as small a product.
    pub fn p_value(self) -> f64 {
        let series = (1..self.factors).rev().fold(1.0, |sum, j| 1.0 + sum * self.surprise / f64::from(j));
        series * (-self.surprise).exp()
    }
}
