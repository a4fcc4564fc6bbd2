//! A Wiener filter from the noisy coefficients to the channel on every subcarrier. Its statistics are measured from the
//! coefficients themselves.
//!
//! 1. Let an order have the channel power P. Scaling it by g leaves the squared error (1 − g)²P + g²σ². That is least
//!    at the Wiener gain g = P / (P + σ²), where it equals gσ². The order's measured power stands for P + σ²; see
//!    [`wiener_gains`](super::statistics::wiener_gains).
//! 2. An orthonormal transform keeps energy. So a term's mean squared error on one of its M REs is σ² · Σg / M, summed
//!    over all orders of all tiles. Each order spreads its error as the square of its curve, which is largest at the edges.
//! 3. A tile's mean is its coefficient of order 0 over that of a constant, l, and has the noise variance σ² / l². The
//!    means are expanded again, in polynomials over *groups* of tiles, and go through step 1 with the average of those
//!    variances. An error in a tile's mean is an error on each of its subcarriers.

use std::iter::once;

use super::MAX_PILOTS;
use super::basis::{FAMILIES, ORDERS};
use super::channel::{Channel, Hop};
use super::dmrs::{Alignment, Dmrs};
use super::expansion::Expansion;
use super::rows::{Rows, padded};
use super::shape::Shape;
use super::tiles::{ByOrder, Kept, Tiles};
use crate::signal::SUBCARRIERS_PER_PRB;
use crate::simd::{Planar, PlanarSimd};

#[derive(Debug)]
pub(super) struct Smoother {
    groups: Tiles,
    /// The tiles' means of one series.
    means: Rows,
    kept: [Kept; MAX_PILOTS],
    /// The squared error of each order, summed over the terms. Order 0 has that of the means instead, and the entry
    /// after the last order has the power that may lie beyond it.
    errors: [[f32; ORDERS + 1]; ORDERS + 1],
    /// The degrees of freedom that one antenna's estimate has taken from its DM-RS.
    pub absorbed: f32,
}

impl Smoother {
    pub fn new(max_prbs: usize, links: usize) -> Self {
        let tiles = max_prbs.div_ceil(2) + 1;
        let (groups, means) =
            (Tiles::new(&FAMILIES.polynomials, tiles.div_ceil(ORDERS), links), Rows::new(1, padded(tiles)));
        Self { groups, means, kept: Default::default(), errors: [[0.0; ORDERS + 1]; ORDERS + 1], absorbed: 0.0 }
    }

    /// Applies the Wiener gains, and records in `hops` how many terms remain and their errors. The means are smoothed
    /// across the tiles only if the powers are those of the `own_coefficients`, and not of whitened ones.
    #[inline(always)]
    pub fn shrink<S: PlanarSimd>(
        &mut self,
        simd: S,
        shape: &Shape,
        (expansion, own_coefficients): (&mut Expansion, bool),
        noise: f32,
        hops: &mut [Hop; 2],
    ) {
        let Expansion { tiles, powers, families, .. } = expansion;
        self.groups.cut(&families.polynomials, once(0..tiles.tiles.len()));
        tiles.lengths().for_each(|(len, ..)| self.errors[len].fill(0.0));
        self.absorbed = 0.0;
        for (terms, hop) in shape.hops.iter().zip(hops) {
            for (index, term) in terms.clone().enumerate() {
                let means = if own_coefficients {
                    Some(self.shrink_means(simd, shape, tiles, term, noise, index == 0))
                } else {
                    None
                };
                let gains = tiles.gains(&powers[term], shape.links(), noise, own_coefficients.into());
                self.kept[term] = tiles.shrink(simd, shape.series_of(term), &gains);
                if let Some((kept, _)) = &means {
                    self.restore_means(simd, shape, tiles, term, kept);
                }
                let error_of_means = means.map_or(0.0, |(_, error)| error);
                self.add_errors(tiles, &gains, (&powers[term], shape.links()), noise, error_of_means);
                hop.errors[index] = error_of_means + noise * self.kept[term].share;
                if hop.errors[index] > 0.0 {
                    hop.terms = index + 1;
                }
                self.absorbed +=
                    hop.errors[index] / noise * (shape.layers * shape.prbs * shape.pattern.per_prb()) as f32;
            }
            if terms.len() == 2 && hop.terms == 2 {
                let [level, change] =
                    [terms.start, terms.start + 1].map(|it| signal_power(shape, tiles, &powers[it], noise));
                hop.expect_curvature([level.max(noise), change]);
            }
        }
    }

    fn add_errors(
        &mut self,
        tiles: &Tiles,
        gains: &ByOrder,
        (powers, links): (&ByOrder, usize),
        noise: f32,
        of_means: f32,
    ) {
        for (len, count, basis) in tiles.lengths() {
            let (errors, gains) = (&mut self.errors[len], &gains[len][..basis.orders]);
            errors.iter_mut().zip(gains).for_each(|(error, gain)| *error += gain * noise);
            errors[0] += of_means * basis.level * basis.level;
            // The first order that was dropped still has some power, or else the channel goes on beyond the last.
            match gains.iter().rposition(|&gain| gain > 0.0) {
                None | Some(0) => {}
                Some(last) if last + 1 < basis.orders => errors[last + 1] += 0.3 * gains[last] * noise,
                Some(last) => errors[last + 1] += gains[last] * powers[len][last] / (count * links) as f32,
            }
        }
    }

    /// Expands a term's tile means over the groups and applies their Wiener gains (step 3). Also returns the mean
    /// squared error of one mean. `is_level` marks the term that is constant in time.
    #[inline(always)]
    fn shrink_means<S: PlanarSimd>(
        &mut self,
        simd: S,
        shape: &Shape,
        tiles: &Tiles,
        term: usize,
        noise: f32,
        is_level: bool,
    ) -> (Kept, f32) {
        /// The mean channel keeps at least this gain: even a very weak transmission's LLRs can help in HARQ combining.
        const LEAST_GAIN: f32 = 0.2;
        let groups = self.groups.tiles.len();
        for (link, series) in shape.series_of(term).enumerate() {
            for (index, tile) in tiles.tiles.iter().enumerate() {
                let scale = tiles.family.basis(tile.read.len()).level.recip();
                self.means.set(0, index, tiles.orders.get(series, index * ORDERS) * scale);
            }
            self.groups.expand(simd, link, self.means.row(0), 0, groups);
        }
        // Tiles that overlap share their noise, which then averages out less.
        let variances = tiles.lengths().map(|(len, count, basis)| (count * len) as f32 / (basis.level * basis.level));
        let noise = noise * variances.sum::<f32>() / shape.prbs as f32;
        let powers = self.groups.powers(simd, &self.groups.orders, 0..shape.links(), groups);
        let mut gains = self.groups.gains(&powers, shape.links(), noise, 0);
        if is_level {
            gains.iter_mut().for_each(|gains| gains[0] = gains[0].max(LEAST_GAIN));
        }
        let kept = self.groups.shrink(simd, 0..shape.links(), &gains);
        (kept, noise * kept.share)
    }

    /// Writes the smoothed means back as each tile's coefficient of order 0.
    #[inline(always)]
    fn restore_means<S: PlanarSimd>(&mut self, simd: S, shape: &Shape, tiles: &mut Tiles, term: usize, kept: &Kept) {
        for (link, series) in shape.series_of(term).enumerate() {
            self.groups.evaluate(simd, link, kept, 0, self.means.row_mut(0));
            for (index, tile) in tiles.tiles.iter().enumerate() {
                let level = tiles.family.basis(tile.read.len()).level;
                tiles.orders.set(series, index * ORDERS, self.means.get(0, index) * level);
            }
        }
    }

    /// Interpolates the remaining terms to every subcarrier, and undoes the slope and the gains of the alignment.
    #[inline(always)]
    pub fn interpolate<S: PlanarSimd>(
        &self,
        simd: S,
        shape: &Shape,
        (tiles, dmrs): (&Tiles, &mut Dmrs),
        by: &Alignment,
        out: &mut Channel,
    ) {
        let (offsets, (ramp, line)) = (dmrs.offsets, dmrs.ramp_and_scratch());
        for (hop, terms) in shape.hops.iter().enumerate() {
            for (index, term) in terms.clone().take(out.hops[hop].terms).enumerate() {
                for (link, series) in shape.series_of(term).enumerate() {
                    let gain = by.gains[link / shape.layers];
                    let scale = simd.splat(if gain > 0.0 { gain.recip() } else { 0.0 });
                    tiles.evaluate(simd, series, &self.kept[term], offsets[link % shape.layers], line);
                    let places = (0..shape.subcarriers()).step_by(S::LANES);
                    for (at, out) in places.zip(out.registers_mut::<S>(hop, link, index)) {
                        let value = Planar::load(simd, line, at).scale(scale) * Planar::load(simd, ramp, at);
                        *out = [value.re, value.im];
                    }
                }
            }
        }
    }

    /// Writes each subcarrier's squared error, over the `mean` that the hops record. `out` holds ones so far.
    pub fn write_error_shares(&self, tiles: &Tiles, offsets: &[usize], mean: f32, out: &mut [f32]) {
        const LONGEST: usize = 8 * SUBCARRIERS_PER_PRB;
        for (len, _, basis) in tiles.lengths().filter(|&(len, ..)| self.errors[len][1] > 0.0) {
            let mut shares = [0.0; LONGEST];
            let shares = &mut shares[..SUBCARRIERS_PER_PRB * len];
            for (order, &error) in self.errors[len].iter().enumerate().filter(|&(_, &error)| error > 0.0) {
                let weight = error / (mean * offsets.len() as f32);
                for curve in offsets.iter().map(|&offset| &basis.curves(offset, 0)[order * basis.pitch..]) {
                    shares.iter_mut().zip(curve).for_each(|(share, value)| *share += weight * value * value);
                }
            }
            for tile in tiles.tiles.iter().filter(|tile| tile.read.len() == len) {
                let out = &mut out[SUBCARRIERS_PER_PRB * tile.written.start..SUBCARRIERS_PER_PRB * tile.written.end];
                out.copy_from_slice(
                    &shares[SUBCARRIERS_PER_PRB * (tile.written.start - tile.read.start)..][..out.len()],
                );
            }
        }
    }
}

/// The mean power of a term's channel on one RE, from the `powers` of its orders.
fn signal_power(shape: &Shape, tiles: &Tiles, powers: &ByOrder, noise: f32) -> f32 {
    let (mut energy, mut inputs) = (0.0, 0);
    for (len, count, basis) in tiles.lengths() {
        let excess = |power: &f32| power / shape.links() as f32 - count as f32 * noise;
        energy += powers[len][..basis.orders].iter().map(excess).sum::<f32>();
        inputs += count * basis.places.len();
    }
    energy.max(0.0) / inputs as f32
}
