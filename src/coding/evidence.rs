//! DTX detection for UCI: whether a codeword matches the LLRs better than chance allows.
//!
//! After descrambling, noise and other data have independent, equally likely signs. A given codeword then disagrees
//! with a random subset of the LLRs. It matches as well as the decoded one if that subset's *weight*, the sum of its
//! magnitudes, is at most that of the LLRs that do disagree. This holds whatever the LLRs' scale. That probability
//! times the number of codewords bounds the false alarm rate (the union bound).

use std::f64::consts::{LOG2_E, TAU};

use crate::bits::llr::Llr;

/// The false alarm rate allowed for a field with a CRC: that of one check of an 8-bit CRC.
pub(crate) const CRC_FALSE_ALARMS: f64 = 1.0 / 256.0;

/// Subsets are counted exactly below this weight, and within this many additions.
const EXACT_WEIGHT: usize = 2048;
const EXACT_WORK: usize = 1 << 16;

/// The LLRs of one field.
pub(crate) struct Evidence<'a> {
    llrs: &'a [Llr],
    /// Only the first two of each `stride` LLRs count.
    stride: usize,
    /// The sums of the magnitudes, and of their squares.
    weight: u64,
    energy: u64,
}

impl<'a> Evidence<'a> {
    #[inline(always)]
    pub(crate) fn new(llrs: &'a [Llr]) -> Self {
        let (mut weight, mut energy) = (0, 0);
        // Within a part the sums fit 32 bits.
        for part in llrs.chunks(1 << 16) {
            let (mut part_weight, mut part_energy) = (0, 0);
            for &value in part {
                part_weight += u32::from(value.unsigned_abs());
                part_energy += i32::from(value) * i32::from(value);
            }
            (weight, energy) = (weight + u64::from(part_weight), energy + part_energy as u64);
        }
        Self { llrs, stride: 2, weight, energy }
    }

    /// Counts only the first two LLRs of each symbol of `q_m` bits; the others belong to placeholders.
    pub(crate) fn of_corners(llrs: &'a [Llr], q_m: usize) -> Self {
        let mut evidence = Self { llrs, stride: q_m.max(2), weight: 0, energy: 0 };
        let add = |(weight, energy), magnitude| (weight + magnitude, energy + magnitude * magnitude);
        (evidence.weight, evidence.energy) = evidence.magnitudes().map(u64::from).fold((0, 0), add);
        evidence
    }

    fn magnitudes(&self) -> impl Iterator<Item = u8> {
        self.llrs.chunks(self.stride).flat_map(|symbol| symbol.iter().take(2)).map(|value| value.unsigned_abs())
    }

    /// Whether even a codeword that all LLRs agree with could not [stand out](Self::stands_out).
    pub(crate) fn is_too_short(&self, bits: usize, false_alarms: f64) -> bool {
        (bits as f64 - self.magnitudes().count() as f64).exp2() > false_alarms
    }

    /// The squared cosine between the LLRs and a codeword of this `correlation`.
    pub(crate) fn agreement(&self, correlation: i32) -> f32 {
        (correlation.max(0) as f32).powi(2) / (self.energy.max(1) * self.llrs.len() as u64) as f32
    }

    /// Whether every LLR is an erasure.
    pub(crate) fn is_blank(&self) -> bool {
        self.weight == 0
    }

    /// Whether no LLR disagrees with a codeword of this `correlation`.
    pub(crate) fn is_unanimous(&self, correlation: i32) -> bool {
        i64::from(correlation) == self.weight as i64
    }

    /// Whether the probability that any of 2^`bits` codewords reaches `correlation` by chance is at most
    /// `false_alarms`.
    pub(crate) fn stands_out(&self, correlation: i32, bits: usize, false_alarms: f64) -> bool {
        let deviations = f64::from(correlation) / (self.energy.max(1) as f64).sqrt();
        if deviations < 2.0 {
            return false;
        }
        let allowed = false_alarms.log2() - bits as f64;
        // Hoeffding's bound, P ≤ exp(−deviations² / 2), settles every clear case.
        if -0.5 * LOG2_E * deviations * deviations <= allowed {
            return true;
        }
        let mut magnitudes = Magnitudes([0; _]);
        self.magnitudes().for_each(|magnitude| magnitudes.0[usize::from(magnitude)] += 1);
        magnitudes.log2_chance((self.weight as usize).saturating_sub(correlation as usize) / 2) <= allowed
    }
}

/// How many LLRs have each magnitude.
struct Magnitudes([u32; 129]);

impl Magnitudes {
    /// Each magnitude that occurs, from the least but 0, with its count.
    fn occurring(&self) -> impl DoubleEndedIterator<Item = (usize, u32)> {
        self.0.iter().copied().enumerate().skip(1).filter(|&(_, count)| count > 0)
    }

    /// log₂ of the probability that a random subset weighs at most `limit`, which is well below half of the total
    /// weight.
    fn log2_chance(&self, limit: usize) -> f64 {
        let count: u32 = self.0[1..].iter().sum();
        if limit < EXACT_WEIGHT && limit * count as usize <= EXACT_WORK {
            self.subsets(limit).log2() - f64::from(count)
        } else {
            self.saddlepoint(limit as f64, self.step(count) as f64)
        }
    }

    /// The number of subsets that weigh at most `limit`.
    fn subsets(&self, limit: usize) -> f64 {
        let [before, after] = &mut [[0.0; EXACT_WEIGHT]; 2];
        let (mut before, mut after) = (&mut before[..=limit], &mut after[..=limit]);
        before[0] = 1.0;
        for (magnitude, count) in self.occurring().take_while(|&(magnitude, _)| magnitude <= limit) {
            for _ in 0..count {
                after[..magnitude].copy_from_slice(&before[..magnitude]);
                for ((sum, without), with) in after[magnitude..].iter_mut().zip(&before[magnitude..]).zip(&*before) {
                    *sum = without + with;
                }
                (before, after) = (after, before);
            }
        }
        before.iter().sum()
    }

    /// The spacing of the weights that subsets have: the greatest magnitude if most of the `count` were clipped to it.
    fn step(&self, count: u32) -> usize {
        let clipped = self.occurring().next_back().filter(|&(_, clipped)| clipped > count / 4 * 3);
        clipped.or(self.occurring().next()).map_or(1, |(magnitude, _)| magnitude)
    }

    /// [`Self::log2_chance`] by the saddlepoint approximation, corrected for weights that lie `step` apart.
    fn saddlepoint(&self, limit: f64, step: f64) -> f64 {
        let (target, mut tilt) = (limit + step / 2.0, 0.0);
        let (mut mean, mut variance) = self.tilted_moments(tilt);
        for _ in 0..16 {
            tilt += (mean / target).ln() * mean / variance;
            (mean, variance) = self.tilted_moments(tilt);
            if (mean - target).powi(2) < 1e-4 * variance {
                break;
            }
        }
        let term = |(magnitude, count)| f64::from(count) * (0.5 + 0.5 * (-tilt * magnitude as f64).exp()).ln();
        let exponent = tilt * target + self.occurring().map(term).sum::<f64>();
        let root = (-2.0 * exponent).sqrt();
        let spread = 2.0 * (tilt * step / 2.0).sinh() / step * variance.sqrt();
        // Sampford's close bound on the normal tail over its density.
        let mills = 4.0 / (3.0 * root + (root * root + 8.0).sqrt());
        LOG2_E * exponent + (mills * root / spread / TAU.sqrt()).log2()
    }

    /// The mean and variance of a subset's weight, if each magnitude m joins it at odds of e^(−`tilt`·m).
    fn tilted_moments(&self, tilt: f64) -> (f64, f64) {
        let (ratio, mut odds, mut mean, mut variance) = ((-tilt).exp(), 1.0, 0.0, 0.0);
        for (magnitude, &count) in self.0.iter().enumerate() {
            if count > 0 {
                let (magnitude, probability) = (magnitude as f64, odds / (1.0 + odds));
                mean += f64::from(count) * magnitude * probability;
                variance += f64::from(count) * magnitude * magnitude * probability * (1.0 - probability);
            }
            odds *= ratio;
        }
        (mean, variance)
    }
}
