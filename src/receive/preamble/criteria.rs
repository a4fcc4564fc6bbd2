//! The level that a path must have, for a false-alarm rate.

use std::f64::consts::PI;

use arrayvec::ArrayVec;

use super::covariance::{Antennas, SILENCE};
use crate::receive::MAX_ANTENNAS;

/// Antennas whose noise differs by this factor, 9 dB, are also tested apart.
const GAP: f32 = 8.0;

/// The antennas of a test.
#[derive(Clone, Copy)]
enum Part {
    /// All of them, as the only test.
    Whole,
    /// The quiet ones, in case the others have a fault or an interferer.
    Quiet,
    /// The noisy ones, in case the others are dead.
    Noisy,
    /// All of them, in case they differ only in their gain.
    Both,
}

/// Each [`Part`]'s share of the false alarms.
const SHARES: [f64; 4] = [1.0, 0.6, 0.25, 0.15];

/// How many chances noise has, and how often it may succeed.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Odds {
    pub false_alarm_rate: f64,
    /// The delays that belong to any preamble, in samples of the sequence.
    pub delays: usize,
    /// The groups of repetitions, between which the phase may turn by any angle.
    pub groups: usize,
    /// The sequence's length.
    pub terms: usize,
}

impl Odds {
    /// The level that noise on so many `antennas` exceeds, anywhere, at this `share` of the rate.
    ///
    /// At each delay, a level over `terms` has the distribution Beta(A, `terms` − A) whatever the noise's covariance. So
    /// −(`terms` − (A + 1)/2) · ln(1 − that) is very nearly Gamma(A). By Rice's formula that rises through a level t, for a
    /// flat spectrum, √(π/3) · t^(A − ½) · e^(−t) / Γ(A) times a sample. The search over the turn adds a dimension, and
    /// with it the factor by which the Euler characteristic of a χ² field grows.
    fn threshold(&self, antennas: usize, share: f64) -> f32 {
        let (shape, terms, crossings) = (antennas as f64, self.terms as f64, -(-self.false_alarm_rate).ln_1p() * share);
        let ln_gamma: f64 = (1..antennas).map(|factor| (factor as f64).ln()).sum();
        let constant = (self.delays as f64 * (PI / 3.0).sqrt()).ln() - crossings.ln() - ln_gamma;
        let spread = (PI * (self.groups.pow(2) - 1) as f64 / 12.0).sqrt();
        let turns = |level: f64| (spread * (2.0 * (level - shape) + 1.0) / level.sqrt()).max(1.0);
        let next = |level: f64| (constant + (shape - 0.5) * level.ln() + turns(level).ln()).max(shape + 1.0);
        let level = (0..16).fold(shape + 1.0, |level, _| next(level));
        (-(-level / (terms - (shape + 1.0) / 2.0)).exp_m1() * terms) as f32
    }
}

/// A level that is worth a closer look.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Bar {
    /// What noise gives on average.
    pub noise: f32,
    /// What a path must add to that.
    pub excess: f32,
}

impl Bar {
    /// What to expect of a path at the bar, where only this `part` of its power is seen.
    pub fn lowered(self, part: f32) -> f32 {
        self.noise + part * self.excess
    }
}

/// Some antennas, and the level that a path must have on them.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Test {
    pub antennas: Antennas,
    pub threshold: f32,
}

/// The tests, of which a path must pass one.
///
/// An antenna that adds only noise raises the threshold of a test on all of them. So where the antennas' noise differs
/// widely, each kind has a test of its own.
#[derive(Clone, Debug, Default)]
pub(super) struct Criteria {
    odds: Odds,
    /// By [`Part`], and by one less than the number of antennas.
    known: [[Option<f32>; MAX_ANTENNAS]; 4],
    tests: ArrayVec<Test, 3>,
}

impl Criteria {
    pub fn set_odds(&mut self, odds: Odds) {
        if odds != self.odds {
            *self = Self { odds, ..Self::default() };
        }
    }

    fn threshold(&mut self, part: Part, antennas: Antennas) -> f32 {
        let count = antennas.count_ones().max(1) as usize;
        *self.known[part as usize][count - 1].get_or_insert_with(|| self.odds.threshold(count, SHARES[part as usize]))
    }

    /// Chooses the tests for antennas with these `energies` of noise.
    pub fn choose(&mut self, energies: impl Iterator<Item = f32>) {
        let mut sorted: ArrayVec<_, MAX_ANTENNAS> =
            energies.enumerate().filter(|&(_, energy)| energy > SILENCE).collect();
        sorted.sort_unstable_by(|a, b| a.1.total_cmp(&b.1));
        let gaps = (1..sorted.len()).map(|at| (at, sorted[at].1 / sorted[at - 1].1));
        let widest = gaps.max_by(|a, b| a.1.total_cmp(&b.1)).filter(|&(_, gap)| gap >= GAP);
        let quietest = |count: usize| sorted[..count].iter().map(|(antenna, _)| 1 << antenna).sum::<Antennas>();
        let (live, quiet) = (quietest(sorted.len()), quietest(widest.map_or(0, |(at, _)| at)));
        let parts: &[_] = match quiet {
            0 => &[(Part::Whole, live)],
            _ => &[(Part::Both, live), (Part::Quiet, quiet), (Part::Noisy, live - quiet)],
        };
        let test = |&(part, antennas): &(Part, Antennas)| Test { antennas, threshold: self.threshold(part, antennas) };
        self.tests = parts.iter().map(test).collect();
    }

    /// The first has every antenna that is not silent.
    pub fn tests(&self) -> &[Test] {
        &self.tests
    }
}
