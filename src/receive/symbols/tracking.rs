//! The CFO that the data shows: which of the DM-RS's candidates it is, or with one DM-RS in a hop, the offset itself.
//!
//! An offset turns each symbol by its distance from the DM-RS. With transform precoding it also turns the points within
//! a symbol, which are in time order.

use std::f32::consts::TAU;

use arrayvec::ArrayVec;
use num_complex::Complex32;

use super::decisions::{BLOCK, Comparison};
use super::{MAX_SYMBOLS, Symbols};
use crate::receive::GridView;
use crate::receive::estimate::Estimator;
use crate::receive::estimate::cfo::{Evidence, REACH};
use crate::simd::dispatch;

/// The parts of a transform-precoded symbol that have a phase of their own.
const PARTS: usize = 4;
/// The blocks of a symbol that are enough where the SINR is good.
const ENOUGH_BLOCKS: usize = 20;

/// An offset in subcarriers, and its variance.
#[derive(Clone, Copy, Debug)]
pub(super) struct Found {
    pub offset: f32,
    pub variance: f32,
}

/// The log-likelihood of a change x of the offset is Σ Re(value · e^(−j · rate · x)).
struct Likelihood(ArrayVec<(Complex32, f32), { PARTS * MAX_SYMBOLS }>);

impl Likelihood {
    fn at(&self, change: f32) -> f32 {
        self.0.iter().map(|&(value, rate)| (value * Complex32::cis(-rate * change)).re).sum()
    }

    /// The change that `evidence` and the data together favour most, by steps and then by Newton's method.
    fn search(&self, evidence: &Evidence, current: f32) -> Option<Found> {
        /// The log-likelihood from which on a peak is no chance.
        const CLEAR: f32 = 4.0;
        /// The lead that it takes to leave the current offset. Noise has some 40 places to make a peak in.
        const LEAD: f32 = 6.0;
        let step = 1.2 / self.0.iter().map(|term| term.1.abs()).fold(1.0, f32::max);
        let lowest = evidence.expected - REACH - current;
        let start =
            |&(value, rate): &(Complex32, f32)| (value * Complex32::cis(-rate * lowest), Complex32::cis(-rate * step));
        let mut terms: ArrayVec<_, { PARTS * MAX_SYMBOLS }> = self.0.iter().map(start).collect();
        let (mut change, mut best) = (0.0, self.at(0.0) + evidence.score(current) + LEAD);
        for trial in (0..=(2.0 * REACH / step) as usize).map(|index| lowest + index as f32 * step) {
            let mut score = 0.0;
            for (value, turn) in &mut terms {
                (score, *value) = (score + value.re, *value * *turn);
            }
            // The DM-RS's score is never positive.
            score += if score > best { evidence.score(current + trial) } else { 0.0 };
            (change, best) = if score > best { (trial, score) } else { (change, best) };
        }
        let (mut height, mut slope, mut curvature) = (0.0, 0.0, 0.0);
        for &(value, rate) in &self.0 {
            let value = value * Complex32::cis(-rate * change);
            (height, slope, curvature) =
                (height + value.re, slope + rate * value.im, curvature + rate * rate * value.re);
        }
        let peak = change + (slope / curvature).clamp(-step, step);
        // A quarter turn more in each symbol gives a peak just as high, which the steps cannot have told apart.
        let period = TAU / 4.0 / evidence.radians_per_symbol;
        let aliases = [-2.0, -1.0, 0.0, 1.0, 2.0].map(|turns| peak + turns * period).into_iter();
        let near = aliases.filter(|&it| it == peak || (current + it - evidence.expected).abs() < REACH);
        let (change, _) =
            near.map(|it| (it, self.at(it) + evidence.score(current + it))).max_by(|a, b| a.1.total_cmp(&b.1))?;
        let is_clear = height > CLEAR && curvature > 0.0;
        is_clear.then(|| Found { offset: current + change, variance: curvature.recip() })
    }
}

impl Symbols {
    /// The offset that the fourth powers of the points show, if `evidence` is weighed with them.
    pub(super) fn search_offset(&self, estimator: &Estimator, view: &GridView, evidence: &Evidence) -> Option<Found> {
        let [current, removed] = estimator.offsets();
        let (mut likelihood, mut expected, mut power) = (Likelihood(ArrayVec::new()), 0.0f32, 0.0f32);
        let blocks = self.pitch / BLOCK;
        let parts = if self.content.is_spread { PARTS.min(blocks) } else { 1 };
        let is_weak = self.content.full.iter().next().is_some_and(|symbol| self.strip(symbol, 0).sinr[0] < 10.0);
        let stride = if is_weak { blocks.div_ceil(10 * ENOUGH_BLOCKS) } else { blocks.div_ceil(ENOUGH_BLOCKS) };
        for symbol in self.content.full.iter() {
            let Some(distance) = estimator.distance(view, symbol) else { continue };
            for part in 0..parts {
                let (range, mut sum) = (part * blocks / parts..(part + 1) * blocks / parts, Complex32::ZERO);
                for strip in (0..self.strips()).map(|strip| self.strip(symbol, strip)) {
                    let powers = dispatch!(self.isa, |simd| strip.fourth_powers(simd, range.clone(), stride));
                    (sum, expected, power) = (sum + powers.sum, expected + powers.expected, power + powers.power);
                }
                let ends = (BLOCK * range.start + self.subcarriers.min(BLOCK * range.end)) as f32;
                let within = if parts > 1 { TAU * (0.5 * ends / self.subcarriers as f32 - 0.5) } else { 0.0 };
                let value = sum * Complex32::cis(-4.0 * within * (current - removed));
                likelihood.0.push((value, 4.0 * (evidence.radians_per_symbol * distance + within)));
            }
        }
        // Limiting the fourth powers, and errors in the estimate, take a quarter of their mean.
        let weight = Some(1.5 * expected / power).filter(|weight| weight.is_finite())?;
        likelihood.0.iter_mut().for_each(|term| term.0 *= weight);
        if !evidence.has_pairs() {
            return likelihood.search(evidence, current);
        }
        let scored =
            evidence.candidates().map(|offset| (offset, evidence.score(offset) + likelihood.at(offset - current)));
        let (offset, _) = scored.max_by(|a, b| a.1.total_cmp(&b.1))?;
        ((offset - current).abs() > 0.04).then_some(Found { offset, variance: 0.0 })
    }

    /// Refines an offset by decisions, first on the symbols near the DM-RS, where its error matters least. Returns the
    /// offset, and the part of its change that is worth applying.
    pub(super) fn refine_offset(
        &self,
        estimator: &Estimator,
        view: &GridView,
        found: Found,
        per_symbol: f32,
    ) -> [f32; 2] {
        let (current, stride) = (estimator.offsets()[0], (self.pitch / BLOCK).div_ceil(ENOUGH_BLOCKS / 2));
        let distances =
            || self.content.full.iter().filter_map(|symbol| Some((symbol, estimator.distance(view, symbol)?)));
        let farthest = distances().map(|(_, distance)| distance.abs()).fold(0.0, f32::max);
        // The squared error, and the slope and curvature of the log-likelihood, of a change.
        let try_change = |change: f32, reach: f32| {
            let (mut all, mut slope, mut curvature) = (Comparison::default(), 0.0, 0.0);
            for (symbol, distance) in distances().filter(|(_, distance)| distance.abs() <= reach) {
                let rate = per_symbol * distance;
                let comparison = self.compare(symbol, stride, Complex32::cis(-rate * change));
                (slope, curvature) =
                    (slope + 2.0 * rate * comparison.inner.im, curvature + 2.0 * rate * rate * comparison.weight);
                all += comparison;
            }
            (all.misfit, slope, curvature)
        };
        let (mut change, mut misfit) = (found.offset - current, 0.0);
        for reach in [0.5, 1.0, 1.0] {
            let (slope, curvature);
            (misfit, slope, curvature) = try_change(change, reach * farthest);
            change += slope / (curvature + found.variance.recip());
        }
        // A change that the fourth powers cannot vouch for must fit the decisions better than none.
        let is_worthwhile = change * change > 9.0 * found.variance || misfit + 3.0 < try_change(0.0, farthest).0;
        if change.is_finite() {
            [current + change, if is_worthwhile { change } else { 0.0 }]
        } else {
            [found.offset, 0.0]
        }
    }
}
