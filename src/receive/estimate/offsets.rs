//! The timing offset and the CFO, measured as the channel's mean phase change across subcarriers and across symbols.

use num_complex::Complex32;

use super::cfo::Pair;
use super::rows::Rows;
use super::shape::Shape;
use crate::simd::{Planar, PlanarSimd};

/// A phase change per subcarrier or per symbol, with the variance of its estimate.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Rate {
    pub value: f32,
    pub variance: f32,
}

impl Rate {
    /// Estimates it from the `correlation` ρ of `pairs` pairs of unit-power values that lie `distance` apart. The phase
    /// of a correlation over N pairs has a variance of (1 − |ρ|²) / (2N|ρ|²), its Cramér–Rao bound.
    fn new(correlation: Complex32, pairs: usize, distance: usize) -> Self {
        let (coherence, distance) = (correlation.norm_sqr().clamp(1e-9, 1.0 - 1e-7), distance as f32);
        let variance = (1.0 - coherence) / (2.0 * pairs as f32 * coherence);
        Self { value: correlation.arg() / distance, variance: variance / (distance * distance) }
    }

    /// The part of it that is worth removing. It is zero if noise alone could explain it.
    pub fn significant(self) -> f32 {
        let threshold = 3.0 * self.variance;
        if self.value * self.value > threshold { self.value - threshold / self.value } else { 0.0 }
    }
}

/// The channel on each span, and their mean power.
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
            for at in (0..shape.spans()).step_by(S::LANES) {
                sum = Planar::load(simd, channel.row(series), at).power_onto(sum);
            }
        }
        Self { shape, channel, power: simd.total(sum) / (shape.series() * shape.spans()) as f32 }
    }

    /// The phase change per subcarrier, which is the timing offset. Neighbouring spans give it without ambiguity; spans
    /// ever further apart refine it while the channel stays coherent. `mask` is scratch, as wide as a row.
    #[inline(always)]
    pub fn slope<S: PlanarSimd>(&self, simd: S, mask: &mut [f32]) -> Rate {
        let (shape, per_prb) = (self.shape, self.shape.spans_per_prb());
        let period = match shape.runs[..] {
            [_, second, third, ..] => Some((per_prb * second.len, per_prb * (third.place - second.place))),
            _ => None,
        };
        let (mut rate, mut nearest) = (Rate::default(), None);
        for (lag, distance) in [1, 4, 16, 64, 256].map(|lag| (lag, lag)).into_iter().chain(period) {
            let pairs = mark_pairs(shape, lag, distance, &mut mask[..self.channel.width()]);
            if pairs == 0 || (nearest.is_some() && 4 * pairs < shape.spans()) {
                continue;
            }
            let mut sum = Planar::zero(simd);
            for series in 0..shape.series() {
                let row = self.channel.row(series);
                for at in (0..shape.spans() - lag).step_by(S::LANES) {
                    let lower = Planar::load(simd, row, at).scale(simd.load_floats(&mask[at..]));
                    sum = sum.add_inner(lower, Planar::load(simd, row, at + lag));
                }
            }
            let (pairs, distance) = (pairs * shape.series(), distance * shape.pattern.span_len());
            let correlation = sum.total() / (pairs as f32 * self.power);
            let step = Rate::new(correlation * Complex32::cis(-rate.value * distance as f32), pairs, distance);
            let is_better = nearest.is_none_or(|nearest| {
                let is_unambiguous = rate.variance * ((distance * distance) as f32) < 2.0;
                is_unambiguous && correlation.norm_sqr() > 0.5 * nearest && step.variance < rate.variance
            });
            nearest = nearest.or(Some(correlation.norm_sqr()));
            if is_better {
                rate = Rate { value: rate.value + step.value, ..step };
            }
        }
        rate
    }

    /// The phase change per symbol from the DM-RS before `pilot` to that one.
    #[inline(always)]
    pub fn pair<S: PlanarSimd>(&self, simd: S, pilot: usize) -> Pair {
        let (shape, mut sum) = (self.shape, Planar::zero(simd));
        for series in shape.series_of(pilot) {
            let (earlier, later) = (self.channel.row(series - shape.links()), self.channel.row(series));
            for at in (0..shape.spans()).step_by(S::LANES) {
                sum = sum.add_inner(Planar::load(simd, earlier, at), Planar::load(simd, later, at));
            }
        }
        let (pairs, distance) = (shape.links() * shape.spans(), shape.starts[pilot] - shape.starts[pilot - 1]);
        Pair { rate: Rate::new(sum.total() / (pairs as f32 * self.power), pairs, distance), distance: distance as f32 }
    }
}

/// Marks and counts the spans whose `lag`th successor in the allocation lies `distance` spans above them on the
/// carrier.
#[inline(always)]
fn mark_pairs(shape: &Shape, lag: usize, distance: usize, mask: &mut [f32]) -> usize {
    if lag >= shape.spans() {
        return 0;
    }
    let (per_prb, mut pairs) = (shape.spans_per_prb(), 0);
    mask.fill(0.0);
    for (lower, upper) in shape.runs.iter().zip(&shape.runs[usize::from(lag != distance)..]) {
        let gaps = (upper.place - upper.index) - (lower.place - lower.index);
        let (lower, upper) = (lower.items(per_prb), upper.items(per_prb));
        let spans = lower.start.max(upper.start.saturating_sub(lag))..lower.end.min(upper.end.saturating_sub(lag));
        if lag + per_prb * gaps == distance && !spans.is_empty() {
            pairs += spans.len();
            mask[spans].fill(1.0);
        }
    }
    pairs
}
