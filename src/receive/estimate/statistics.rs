//! Statistical decisions: the noise power, the Wiener gain of each order, outliers, and DTX detection.

use std::ops::{Add, AddAssign};

use arrayvec::ArrayVec;

use super::basis::ORDERS;

/// The summed power of some independent complex values.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Energy {
    sum: f32,
    count: f32,
}

impl Energy {
    pub fn new(sum: f32, count: usize) -> Self {
        Self { sum, count: count as f32 }
    }

    pub fn mean(self) -> f32 {
        self.sum / self.count.max(0.1)
    }

    pub fn count(self) -> f32 {
        self.count
    }

    /// The same mean from a `share` of the values.
    pub fn times(self, share: f32) -> Self {
        Self { sum: self.sum * share, count: self.count * share }
    }

    /// The same values, with a mean of at least `least`.
    pub fn at_least(self, least: f32) -> Self {
        Self { sum: self.sum.max(least * self.count.max(0.1)), ..self }
    }

    /// Whether these values are so much stronger than `noise` that they count as detected.
    pub fn stands_out_from(self, noise: Self) -> bool {
        // Set by simulation, for about 0.1% of false alarms over both detection tests and the search for the offsets.
        self.exceeds(noise, 6.5 + 6.0 / noise.count.max(1.0))
    }

    /// Whether these values are stronger than `noise`, by a log-likelihood ratio above `threshold`.
    ///
    /// This is the likelihood ratio test for two variances. n complex Gaussian values of mean power m have a greatest
    /// log-likelihood of −n · ln m plus a constant, so a variance for each set gains Σ n · ln(m_common / m) over a
    /// common one.
    pub fn exceeds(self, noise: Self, threshold: f32) -> bool {
        let common = (self + noise).mean();
        let evidence = self.count * (common / self.mean()).ln() + noise.count * (common / noise.mean()).ln();
        self.mean() > noise.mean() && evidence > threshold
    }
}

impl Add for Energy {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { sum: self.sum + other.sum, count: self.count + other.count }
    }
}

impl AddAssign for Energy {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

/// Averages `candidates` into a noise estimate. Those least likely to hold any signal come first.
///
/// A candidate that is much stronger than the pool so far is left out. While the pool is too small to trust, the
/// candidate is capped instead.
pub(super) fn pool_noise(candidates: impl Iterator<Item = Energy>) -> Energy {
    const TRUSTED: f32 = 8.0;
    let pooled = candidates.filter(|candidate| candidate.count > 0.0).reduce(|pool, candidate| {
        // Noise exceeds this bound about once in three hundred times.
        let spread = (pool.count.recip() + candidate.count.recip()).sqrt();
        let most = candidate.count * pool.mean() * (2.7 * spread + 4.5 / pool.count).exp();
        if candidate.sum > most && pool.count >= TRUSTED {
            return pool;
        }
        pool + Energy { sum: candidate.sum.min(most), ..candidate }
    });
    pooled.unwrap_or_default()
}

/// The multiple of its mean that a sum of `samples` noise powers exceeds in about one of 300 sets of `trials` sums.
///
/// By Chernoff's bound, the multiple t has a probability of at most exp(−`samples` · (t − 1 − ln t)).
pub(crate) fn outlier_ratio(samples: usize, trials: usize) -> f32 {
    let excess = ((trials as f32).ln() + 4.0) / samples as f32;
    let guess = 1.0 + excess + (2.0 * excess).sqrt();
    1.0 + excess + (1.0 + excess + guess.ln()).ln()
}

/// Writes the Wiener gain of each order. `sums` has each order's power, summed over `count` coefficients.
///
/// A channel's power falls with the order, so neighbouring orders whose power rises are pooled (isotonic regression).
///
/// If a pool of n coefficients has ρ times the noise power, its Wiener gain is (ρ − 1) / ρ. Noise alone gives ρ a
/// variance of 1 / n. So the excess e = ρ − 1 counts only if e² > 2 / n, and is then reduced to e − 2 / (n · e).
pub(super) fn wiener_gains(sums: &[f32], count: usize, noise: f32, gains: &mut [f32]) {
    let mut pools = ArrayVec::<(Energy, usize), ORDERS>::new();
    for (order, &sum) in sums.iter().enumerate() {
        let (mut energy, mut first) = (Energy::new(sum / noise, count), order);
        while let Some(&(lower, start)) = pools.last()
            && lower.sum * energy.count <= energy.sum * lower.count
        {
            (energy, first) = (energy + lower, start);
            pools.pop();
        }
        pools.push((energy, first));
    }
    let mut end = sums.len();
    for &(energy, first) in pools.iter().rev() {
        let (excess, threshold) = (energy.mean() - 1.0, 2.0 / energy.count);
        let is_signal = excess > 0.0 && excess * excess > threshold;
        gains[first..end].fill(if is_signal { (excess - threshold / excess) / energy.mean() } else { 0.0 });
        end = first;
    }
}
