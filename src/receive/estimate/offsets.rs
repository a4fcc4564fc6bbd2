//! The timing and frequency offsets, as the mean turn of the channel's phase across subcarriers and symbols.

use num_complex::Complex32;

use super::rows::Rows;
use super::shape::Shape;
use crate::simd::{Planar, PlanarSimd};

/// Radians a subcarrier or a symbol.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Turn {
    pub angle: f32,
    variance: f32,
}

impl Turn {
    /// From the mean product of `pairs` values of unit power that lie `distance` apart.
    fn new(correlation: Complex32, pairs: usize, distance: usize) -> Self {
        let (coherence, distance) = (correlation.norm_sqr().clamp(1e-9, 1.0 - 1e-7), distance as f32);
        let variance = (1.0 - coherence) / (2.0 * pairs as f32 * coherence);
        Self { angle: correlation.arg() / distance, variance: variance / (distance * distance) }
    }

    /// As much of the angle as is worth removing: none where noise alone could explain it.
    pub fn significant(self) -> f32 {
        let doubt = 3.0 * self.variance;
        if self.angle * self.angle > doubt { self.angle - doubt / self.angle } else { 0.0 }
    }
}

/// The cells' channel, and its mean power.
pub(super) struct Observed<'a> {
    shape: &'a Shape,
    channel: &'a Rows,
    pub power: f32,
}

impl<'a> Observed<'a> {
    #[inline(always)]
    pub fn new<S: PlanarSimd>(simd: S, shape: &'a Shape, channel: &'a Rows) -> Self {
        let mut sum = simd.splat(0.0);
        for series in 0..shape.series() {
            for at in (0..shape.cells()).step_by(S::LANES) {
                sum = Planar::load(simd, channel.row(series), at).power_onto(sum);
            }
        }
        Self { shape, channel, power: simd.total(sum) / (shape.series() * shape.cells()) as f32 }
    }

    /// The turn a subcarrier. Neighbouring cells give it without ambiguity; cells ever further apart refine it for as
    /// long as the channel stays coherent. `mask` is as wide as a row.
    #[inline(always)]
    pub fn slope<S: PlanarSimd>(&self, simd: S, mask: &mut [f32]) -> Turn {
        let (shape, per_prb) = (self.shape, self.shape.cells_per_prb());
        let period = match shape.runs[..] {
            [_, second, third, ..] => Some((per_prb * second.len, per_prb * (third.place - second.place))),
            _ => None,
        };
        let (mut turn, mut nearest) = (Turn::default(), None);
        for (lag, distance) in [1, 4, 16, 64, 256].map(|lag| (lag, lag)).into_iter().chain(period) {
            let pairs = mark_pairs(shape, lag, distance, &mut mask[..self.channel.width()]);
            if pairs == 0 || (nearest.is_some() && 4 * pairs < shape.cells()) {
                continue;
            }
            let mut sum = Planar::zero(simd);
            for series in 0..shape.series() {
                let row = self.channel.row(series);
                for at in (0..shape.cells() - lag).step_by(S::LANES) {
                    let lower = Planar::load(simd, row, at).scale(simd.load_floats(&mask[at..]));
                    sum = sum.add_inner(lower, Planar::load(simd, row, at + lag));
                }
            }
            let (pairs, distance) = (pairs * shape.series(), distance * shape.cell);
            let correlation = sum.total() / (pairs as f32 * self.power);
            let step = Turn::new(correlation * Complex32::cis(-turn.angle * distance as f32), pairs, distance);
            let is_better = nearest.is_none_or(|nearest| {
                let is_unambiguous = turn.variance * ((distance * distance) as f32) < 2.0;
                is_unambiguous && correlation.norm_sqr() > 0.5 * nearest && step.variance < turn.variance
            });
            nearest = nearest.or(Some(correlation.norm_sqr()));
            if is_better {
                turn = Turn { angle: turn.angle + step.angle, ..step };
            }
        }
        turn
    }

    /// The turn a symbol, if a hop has two DM-RS.
    #[inline(always)]
    pub fn drift<S: PlanarSimd>(&self, simd: S) -> Option<Turn> {
        let (shape, mut angles, mut weights) = (self.shape, 0.0, 0.0);
        for pilot in shape.hops.iter().flat_map(|hop| hop.clone().skip(1)) {
            let mut sum = Planar::zero(simd);
            for series in shape.series_of(pilot) {
                let (earlier, later) = (self.channel.row(series - shape.links()), self.channel.row(series));
                for at in (0..shape.cells()).step_by(S::LANES) {
                    sum = sum.add_inner(Planar::load(simd, earlier, at), Planar::load(simd, later, at));
                }
            }
            let (pairs, distance) = (shape.links() * shape.cells(), shape.starts[pilot] - shape.starts[pilot - 1]);
            let turn = Turn::new(sum.total() / (pairs as f32 * self.power), pairs, distance);
            (angles, weights) = (angles + turn.angle / turn.variance, weights + turn.variance.recip());
        }
        (weights > 0.0).then(|| Turn { angle: angles / weights, variance: weights.recip() })
    }
}

/// Marks and counts the cells whose `lag`th successor in the allocation lies `distance` cells above them.
#[inline(always)]
fn mark_pairs(shape: &Shape, lag: usize, distance: usize, mask: &mut [f32]) -> usize {
    if lag >= shape.cells() {
        return 0;
    }
    let (per_prb, mut pairs) = (shape.cells_per_prb(), 0);
    mask.fill(0.0);
    for (lower, upper) in shape.runs.iter().zip(&shape.runs[usize::from(lag != distance)..]) {
        let gaps = (upper.place - upper.index) - (lower.place - lower.index);
        let (lower, upper) = (lower.items(per_prb), upper.items(per_prb));
        let cells = lower.start.max(upper.start.saturating_sub(lag))..lower.end.min(upper.end.saturating_sub(lag));
        if lag + per_prb * gaps == distance && !cells.is_empty() {
            pairs += cells.len();
            mask[cells].fill(1.0);
        }
    }
    pairs
}
