//! What a search looks for, and the frequency offsets that it tries.

use super::covariance::{Amplitudes, Mixer};
use super::residual::{PerGroup, steering};
use crate::signal::preamble::PreambleSet;

/// A fit tries frequency offsets that lie this many times closer than those of the search.
const FINE_TURNS: usize = 6;

/// What to look for. Times are in samples of the sequence.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Search {
    pub set: PreambleSet,
    /// The sequences of each antenna: each is one repetition, or the mean of several.
    pub groups: usize,
    /// The probability that noise alone gives any preamble.
    pub false_alarm_rate: f64,
    /// The CP.
    pub prefix: f32,
    /// All the repetitions.
    pub window: f32,
    /// How long after a preamble's strongest path its echoes may come.
    pub delay_spread: f32,
}

impl Search {
    /// How many frequency offsets are tried.
    pub fn offsets(&self) -> usize {
        if self.groups == 1 { 1 } else { (3 * self.groups).div_ceil(2) }
    }

    /// For one of those, the turns of the phase from one group to the next. The smallest come first.
    pub fn turn(&self, offset: usize) -> f32 {
        offset.div_ceil(2) as f32 / self.offsets() as f32 * if offset.is_multiple_of(2) { -1.0 } else { 1.0 }
    }

    /// The mean of the groups' amplitudes, where their phase advances by `turn`.
    pub fn mean(&self, by_group: &PerGroup<Amplitudes>, turn: f32) -> Amplitudes {
        let mut mean = Amplitudes::default();
        for (weight, amplitudes) in steering(self.groups, turn).zip(by_group) {
            mean.iter_mut().zip(amplitudes).for_each(|(mean, amplitude)| *mean += weight * amplitude);
        }
        mean
    }

    /// Climbs from the turn `near` to that at which the groups add up best on the beams of `mixer`. Returns it with their mean.
    pub fn best_turn(&self, by_group: &PerGroup<Amplitudes>, mixer: &Mixer, near: f32) -> (f32, Amplitudes) {
        let trial = |turn: f32| {
            let mean = self.mean(by_group, turn);
            (turn, mean, mixer.power(&mean))
        };
        let (mut best, step) = (trial(near), ((FINE_TURNS * self.offsets()) as f32).recip());
        for step in [step, -step].into_iter().filter(|_| self.groups > 1) {
            for _ in 0..2 * FINE_TURNS {
                match trial(best.0 + step) {
                    next if next.2 > best.2 => best = next,
                    _ => break,
                }
            }
        }
        (best.0, best.1)
    }
}
