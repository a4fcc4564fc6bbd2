//! A Wiener filter from the noisy least-squares estimates to the channel on every subcarrier. Its statistics are
//! measured from the estimates themselves.
//!
//! The estimates from a hop's N DM-RS become N *terms*: the coefficients of polynomials in time. Each term is expanded
//! in polynomials over *tiles* in frequency, and the tiles' means once more over *groups* of tiles.
//!
//! # Derivation
//!
//! 1. An estimate is y = h + n, with white noise of variance σ². The polynomials are orthonormal, so each coefficient
//!    has noise of the same variance, while a smooth channel has its power in the low orders. The top third of the
//!    orders therefore measures σ².
//! 2. Let an order have the channel power P. Scaling it by g leaves the squared error (1 − g)²P + g²σ². That is least
//!    at the Wiener gain g = P / (P + σ²), where it equals gσ². The order's measured power stands for P + σ²; see
//!    [`wiener_gains`](super::statistics::wiener_gains).
//! 3. An orthonormal transform keeps energy. So a term's mean squared error on one of its M spans is σ² · Σg / M,
//!    summed over all orders of all tiles.
//! 4. Over a tile of L spans the polynomial of order 0 is 1 / √L. So the tile's mean is that coefficient over √L, and
//!    its noise variance is σ² / L. The T means go through step 2 with the average σₘ² of those variances, which leaves
//!    each with the error σₘ² · Σg / T. An error in a tile's mean is an error on each of its spans, so it adds to that
//!    of step 3, which then covers the orders from 1 on.

use std::iter::once;

use super::MAX_PILOTS;
use super::basis::{Basis, ORDERS, Polynomials};
use super::channel::{Channel, Hop};
use super::least_squares::LeastSquares;
use super::rows::{Rows, padded};
use super::shape::Shape;
use super::statistics::{Energy, pool_noise};
use super::tiles::{ByOrder, Kept, Tiles};
use crate::signal::SUBCARRIERS_PER_PRB;
use crate::simd::{Planar, PlanarSimd};

/// The noise estimate and the DTX decision.
#[derive(Clone, Copy, Debug)]
pub(super) struct Assessment {
    /// σ², the noise variance of one least-squares estimate.
    pub noise: f32,
    pub detected: bool,
}

#[derive(Debug)]
pub(super) struct Smoother {
    tiles: Tiles,
    groups: Tiles,
    /// The tiles' means of one series.
    means: Rows,
    /// Two rows across the subcarriers: the timing offset's phase ramp, and one interpolated series.
    lines: [Rows; 2],
    /// The measured power of each order, by term.
    powers: [ByOrder; MAX_PILOTS],
    kept: [Kept; MAX_PILOTS],
}

impl Smoother {
    pub fn new(subcarriers: usize, links: usize) -> Self {
        let tiles = (subcarriers / SUBCARRIERS_PER_PRB).div_ceil(2);
        Self {
            tiles: Tiles::new(tiles, MAX_PILOTS * links),
            groups: Tiles::new(tiles.div_ceil(ORDERS), links),
            means: Rows::new(1, padded(tiles)),
            lines: std::array::from_fn(|_| Rows::new(1, padded(subcarriers))),
            powers: Default::default(),
            kept: Default::default(),
        }
    }

    /// Expands the `estimates` in frequency, and then in time by the polynomials of each of the `hops`.
    #[inline(always)]
    pub fn expand<S: PlanarSimd>(&mut self, simd: S, shape: &Shape, estimates: &Rows, hops: &[Hop; 2]) {
        self.tiles.cut(shape.runs.iter().map(|run| run.items(1)), shape.spans_per_prb());
        self.groups.cut(once(0..self.tiles.ranges.len()), 1);
        for series in 0..shape.series() {
            self.tiles.expand(simd, series, estimates.row(series));
        }
        for (pilots, hop) in shape.hops.iter().zip(hops).filter(|(pilots, _)| pilots.len() > 1) {
            let first = shape.series_of(pilots.start).start;
            self.expand_in_time(simd, shape, first, &shape.starts[pilots.clone()], &hop.polynomials);
        }
        for term in 0..shape.starts.len() {
            self.powers[term] = self.tiles.powers(simd, shape.series_of(term));
        }
    }

    #[inline(always)]
    fn expand_in_time<S: PlanarSimd>(
        &mut self,
        simd: S,
        shape: &Shape,
        first: usize,
        starts: &[usize],
        polynomials: &Polynomials<MAX_PILOTS>,
    ) {
        let (mut weights, orders) = ([[0.0; MAX_PILOTS]; MAX_PILOTS], &mut self.tiles.orders);
        for (weights, &start) in weights.iter_mut().zip(starts) {
            *weights = polynomials.at(start as f64).map(|weight| weight as f32);
        }
        for series in first..first + shape.links() {
            for at in (0..orders.width()).step_by(S::LANES) {
                let mut terms = [Planar::zero(simd); MAX_PILOTS];
                for (pilot, weights) in weights[..starts.len()].iter().enumerate() {
                    let value = Planar::load(simd, orders.row(series + pilot * shape.links()), at);
                    for (term, &weight) in terms.iter_mut().zip(weights) {
                        *term = term.add_scaled(value, simd.splat(weight));
                    }
                }
                for (index, term) in terms[..starts.len()].iter().enumerate() {
                    term.store(orders.row_mut(series + index * shape.links()), at);
                }
            }
        }
    }

    /// Measures σ², at least `least`, from the top third of the orders and the least-squares `residual` (step 1). The
    /// DM-RS is detected if the tiles' means, or all the lower orders together, are significantly stronger.
    pub fn assess(&self, shape: &Shape, residual: Energy, least: f32) -> Assessment {
        let (mut from_top, mut lower, mut level) =
            ([Energy::default(); ORDERS / 3], Energy::default(), Energy::default());
        for hop in &shape.hops {
            for term in hop.clone() {
                for (len, count) in self.tiles.lengths() {
                    let energy = |order: usize| Energy::new(self.powers[term][len][order], count * shape.links());
                    let top = ((len + 1) / 3).min(from_top.len());
                    (0..top).for_each(|rank| from_top[rank] += energy(len - 1 - rank));
                    (0..len - top).for_each(|order| lower += energy(order));
                    if term == hop.start {
                        level += energy(0);
                    }
                }
            }
        }
        let noise = pool_noise(from_top.into_iter().chain([residual])).at_least(least);
        Assessment { noise: noise.mean(), detected: level.stands_out_from(noise) || lower.stands_out_from(noise) }
    }

    /// Applies the Wiener gains (step 2), and records in `hops` how many terms remain and their errors (steps 3 and 4).
    #[inline(always)]
    pub fn shrink<S: PlanarSimd>(&mut self, simd: S, shape: &Shape, noise: f32, hops: &mut [Hop; 2]) {
        for (terms, hop) in shape.hops.iter().zip(hops) {
            for (index, term) in terms.clone().enumerate() {
                let (means, error_of_means) = self.shrink_means(simd, shape, term, noise, index == 0);
                let gains = self.tiles.gains(&self.powers[term], shape.links(), noise, 1);
                self.kept[term] = self.tiles.shrink(simd, shape.series_of(term), &gains);
                self.restore_means(simd, shape, term, &means);
                hop.errors[index] = error_of_means + noise * self.kept[term].gain / shape.spans() as f32;
                if hop.errors[index] > 0.0 {
                    hop.terms = index + 1;
                }
            }
            if terms.len() == 2 && hop.terms == 2 {
                let [level, change] = [terms.start, terms.start + 1].map(|term| self.power(shape, term));
                hop.expect_curvature([level.max(noise), (change - noise).max(0.0)]);
            }
        }
    }

    /// The mean power of a term on one span, with its noise.
    fn power(&self, shape: &Shape, term: usize) -> f32 {
        let sum: f32 = self.tiles.lengths().flat_map(|(len, _)| &self.powers[term][len]).sum();
        sum / (shape.links() * shape.spans()) as f32
    }

    /// Expands a term's tile means over the groups and applies their Wiener gains (step 4). Also returns the mean
    /// squared error of one mean. `is_level` marks the term that is constant in time.
    #[inline(always)]
    fn shrink_means<S: PlanarSimd>(
        &mut self,
        simd: S,
        shape: &Shape,
        term: usize,
        noise: f32,
        is_level: bool,
    ) -> (Kept, f32) {
        /// The mean channel keeps at least this gain: even a very weak transmission's LLRs can help in HARQ combining.
        const LEAST_GAIN: f32 = 0.2;
        for (link, series) in shape.series_of(term).enumerate() {
            for (tile, range) in self.tiles.ranges.iter().enumerate() {
                self.means.set(
                    0,
                    tile,
                    self.tiles.orders.get(series, tile * ORDERS) * (range.len() as f32).sqrt().recip(),
                );
            }
            self.groups.expand(simd, link, self.means.row(0));
        }
        let count = self.tiles.ranges.len() as f32;
        let noise = noise * self.tiles.lengths().map(|(len, tiles)| tiles as f32 / len as f32).sum::<f32>() / count;
        let mut gains = self.groups.gains(&self.groups.powers(simd, 0..shape.links()), shape.links(), noise, 0);
        if is_level {
            gains.iter_mut().for_each(|gains| gains[0] = gains[0].max(LEAST_GAIN));
        }
        let kept = self.groups.shrink(simd, 0..shape.links(), &gains);
        (kept, noise * kept.gain / count)
    }

    /// Writes the smoothed means back as each tile's coefficient of order 0.
    #[inline(always)]
    fn restore_means<S: PlanarSimd>(&mut self, simd: S, shape: &Shape, term: usize, kept: &Kept) {
        for (link, series) in shape.series_of(term).enumerate() {
            self.groups.evaluate(simd, link, kept, Basis::backward, self.means.row_mut(0));
            for (tile, range) in self.tiles.ranges.iter().enumerate() {
                self.tiles.orders.set(series, tile * ORDERS, self.means.get(0, tile) * (range.len() as f32).sqrt());
            }
        }
    }

    /// Interpolates the remaining terms to every subcarrier, and restores the timing offset's phase `slope`.
    #[inline(always)]
    pub fn interpolate<S: PlanarSimd>(
        &mut self,
        simd: S,
        shape: &Shape,
        least_squares: &LeastSquares,
        slope: f32,
        out: &mut Channel,
    ) {
        let [ramp, line] = &mut self.lines;
        let (ramp, line) = (ramp.row_mut(0), line.row_mut(0));
        shape.write_ramp(simd, slope, 1, ramp);
        for (hop, terms) in shape.hops.iter().enumerate() {
            for (index, term) in terms.clone().take(out.hops[hop].terms).enumerate() {
                for (link, series) in shape.series_of(term).enumerate() {
                    let (span_len, centre) = (shape.span_len, least_squares.centres[link % shape.layers]);
                    self.tiles.evaluate(
                        simd,
                        series,
                        &self.kept[term],
                        |basis| basis.interpolation(span_len, centre),
                        line,
                    );
                    for (register, out) in out.registers_mut::<S>(hop, link, index).enumerate() {
                        let at = register * S::LANES;
                        let value = Planar::load(simd, line, at) * Planar::load(simd, ramp, at);
                        *out = [value.re, value.im];
                    }
                }
            }
        }
    }
}
