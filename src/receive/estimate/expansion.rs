//! The DM-RS's coefficients in frequency and time, and what their powers tell of the noise.
//!
//! The N DM-RS of a hop become N *terms*: the coefficients of polynomials in time. Each term is expanded over *tiles* in
//! frequency. Both bases are orthonormal, so every coefficient has noise of the same variance σ², while a channel has its
//! power in the low orders. The top orders therefore measure σ².

use std::f32::consts::TAU;
use std::ops::Range;

use super::MAX_PILOTS;
use super::basis::{FAMILIES, Families, Family, ORDERS};
use super::channel::Hop;
use super::covariance::{Covariance, entry};
use super::dmrs::{Alignment, Dmrs};
use super::rows::Rows;
use super::shape::Shape;
use super::statistics::{Energy, pool_noise};
use super::tiles::{ByOrder, Tiles};
use crate::signal::SUBCARRIERS_PER_PRB;
use crate::simd::{Isa, Planar, PlanarSimd, dispatch};

/// The noise estimate and the DTX decision.
#[derive(Clone, Copy, Debug)]
pub(super) struct Assessment {
    /// σ², the noise variance of a coefficient.
    pub noise: Energy,
    /// The tiles' means, and all the lower orders together.
    signal: [Energy; 2],
    pub detected: bool,
}

impl Assessment {
    /// Counts the DM-RS as detected if it is significantly stronger than `noise`.
    pub fn detect(&mut self, noise: Energy) {
        self.detected |= self.signal.iter().any(|signal| signal.stands_out_from(noise));
    }
}

#[derive(Debug)]
pub(super) struct Expansion {
    isa: Isa,
    pub families: &'static Families,
    pub tiles: Tiles,
    /// The measured power of each order, by term.
    pub powers: [ByOrder; MAX_PILOTS],
    /// One term's coefficients after whitening.
    whitened: Rows,
}

impl Expansion {
    pub fn new(isa: Isa, max_prbs: usize, links: usize) -> Self {
        // Single PRBs with gaps between them make the most tiles.
        let (families, tiles): (&Families, _) = (&FAMILIES, max_prbs.div_ceil(2) + 1);
        let whitened = Rows::new(links, tiles * ORDERS);
        let tiles = Tiles::new(&families.polynomials, tiles, MAX_PILOTS * links);
        Self { isa, families, tiles, powers: Default::default(), whitened }
    }

    pub fn cut(&mut self, shape: &Shape, family: &'static Family) {
        self.tiles.cut(family, shape.runs.iter().map(|run| run.items(1)));
    }

    /// Expands the first `tiles` tiles of these DM-RS in frequency.
    fn expand_pilots(&mut self, shape: &Shape, dmrs: &mut Dmrs, by: &Alignment, pilots: Range<usize>, tiles: usize) {
        let len = SUBCARRIERS_PER_PRB * self.tiles.tiles[tiles - 1].read.end;
        dispatch!(self.isa, |simd| {
            dmrs.set_slope(simd, shape, by.slope);
            for (pilot, layer) in pilots.flat_map(|pilot| (0..shape.layers).map(move |layer| (pilot, layer))) {
                dmrs.select(simd, shape, [pilot, layer, len], by);
                for antenna in 0..shape.antennas {
                    let (series, offset) =
                        (shape.series_of(pilot).start + antenna * shape.layers + layer, dmrs.offsets[layer]);
                    self.tiles.expand(
                        simd,
                        series,
                        dmrs.despread(simd, shape, [pilot, antenna, len], by),
                        offset,
                        tiles,
                    );
                }
            }
        });
    }

    fn powers_of(&self, orders: &Rows, series: Range<usize>, tiles: usize) -> ByOrder {
        dispatch!(self.isa, |simd| self.tiles.powers(simd, orders, series, tiles))
    }

    /// The energy of the highest orders in a sample of the tiles, which is least if the basis suits the channel.
    pub fn top_energy(&mut self, shape: &Shape, dmrs: &mut Dmrs, by: &Alignment) -> Energy {
        const ENOUGH: usize = 16;
        let pilots = ENOUGH.div_ceil(shape.links() * self.tiles.tiles.len()).min(shape.starts.len());
        let (series, mut energy) = (pilots * shape.links(), Energy::default());
        let tiles = ENOUGH.div_ceil(series).min(self.tiles.tiles.len());
        self.expand_pilots(shape, dmrs, by, 0..pilots, tiles);
        let powers = self.powers_of(&self.tiles.orders, 0..series, tiles);
        for (len, _, basis) in self.tiles.lengths() {
            let count = series * self.tiles.tiles[..tiles].iter().filter(|tile| tile.read.len() == len).count();
            let top = &powers[len][basis.orders - (basis.orders + 2) / 5..basis.orders];
            energy += Energy::new(top.iter().sum(), count * top.len());
        }
        energy
    }

    /// The slope that puts the middle of the delays, and not their mean, in the middle of the basis. It moves only if
    /// an echo reaches into the highest orders, and the move leaves them a small part of the DM-RS's `power`.
    pub fn centre(&mut self, shape: &Shape, dmrs: &mut Dmrs, by: &Alignment, power: f32) -> f32 {
        /// In symbols. Half a normal cyclic prefix is 0.035.
        const SHIFTS: [f32; 2] = [0.018, 0.031];
        let at_mean = self.top_energy(shape, dmrs, by);
        let mut best = (by.slope, at_mean);
        // Echoes are mostly late.
        for side in [1.0, -1.0] {
            for slope in SHIFTS.map(|shift| by.slope - TAU * side * shift * self.tiles.family.stretch) {
                let energy = self.top_energy(shape, dmrs, &Alignment { slope, ..*by });
                if energy.mean() > 0.8 * best.1.mean() {
                    break;
                }
                best = (slope, energy);
            }
            if at_mean.exceeds(best.1.at_least(1e-6 * power), 3.0) && best.1.mean() < 0.35 * power {
                return best.0;
            }
        }
        by.slope
    }

    /// Expands every DM-RS in frequency, and then in time by the polynomials of each of the `hops`.
    pub fn expand(&mut self, shape: &Shape, dmrs: &mut Dmrs, by: &Alignment, hops: &[Hop; 2]) {
        let tiles = self.tiles.tiles.len();
        self.expand_pilots(shape, dmrs, by, 0..shape.starts.len(), tiles);
        for (pilots, hop) in shape.hops.iter().zip(hops).filter(|(pilots, _)| pilots.len() > 1) {
            dispatch!(self.isa, |simd| self.expand_in_time(simd, shape, pilots.clone(), hop));
        }
        for term in 0..shape.starts.len() {
            self.powers[term] = self.powers_of(&self.tiles.orders, shape.series_of(term), tiles);
        }
    }

    #[inline(always)]
    fn expand_in_time<S: PlanarSimd>(&mut self, simd: S, shape: &Shape, pilots: Range<usize>, hop: &Hop) {
        let (mut weights, orders) = ([[0.0; MAX_PILOTS]; MAX_PILOTS], &mut self.tiles.orders);
        for (weights, &start) in weights.iter_mut().zip(&shape.starts[pilots.clone()]) {
            *weights = hop.weights(start as f64);
        }
        for series in shape.series_of(pilots.start) {
            for at in (0..orders.width()).step_by(S::LANES) {
                let mut terms = [Planar::zero(simd); MAX_PILOTS];
                for (pilot, weights) in weights[..pilots.len()].iter().enumerate() {
                    let value = Planar::load(simd, orders.row(series + pilot * shape.links()), at);
                    for (term, &weight) in terms.iter_mut().zip(weights) {
                        *term = term.add_scaled(value, simd.splat(weight));
                    }
                }
                for (index, term) in terms[..pilots.len()].iter().enumerate() {
                    term.store(orders.row_mut(series + index * shape.links()), at);
                }
            }
        }
    }

    /// Measures the powers of a hop's terms afresh, with the interference rejected. The coefficients keep it: the
    /// equaliser rejects their share too.
    pub fn whiten_powers(&mut self, shape: &Shape, hop: usize, covariance: &Covariance, by: &Alignment) {
        self.whitened.set_width(self.tiles.orders.width());
        for term in shape.hops[hop].clone() {
            dispatch!(self.isa, |simd| self.whiten(simd, shape, term, covariance, by));
            self.powers[term] = self.powers_of(&self.whitened, 0..shape.links(), self.tiles.tiles.len());
        }
    }

    #[inline(always)]
    fn whiten<S: PlanarSimd>(&mut self, simd: S, shape: &Shape, term: usize, covariance: &Covariance, by: &Alignment) {
        let first = shape.series_of(term).start;
        for (index, tile) in self.tiles.tiles.iter().enumerate() {
            for link in 0..shape.links() {
                let (a, layer) = (link / shape.layers, link % shape.layers);
                for at in (index * ORDERS..(index + 1) * ORDERS).step_by(S::LANES) {
                    let mut sum = Planar::zero(simd);
                    for b in (0..=a).filter(|&b| by.gains[b] > 0.0) {
                        let weight =
                            covariance.whitener(entry(a, b), tile.read.start + tile.read.len() / 2) / by.gains[b];
                        let value = Planar::load(simd, self.tiles.orders.row(first + b * shape.layers + layer), at);
                        sum = sum.add_product(Planar::splat(simd, weight), value);
                    }
                    sum.store(self.whitened.row_mut(link), at);
                }
            }
        }
    }

    /// Measures σ², at least `least`, on the upper half of the orders, and on the other codes if they `are_free`.
    pub fn assess(&self, shape: &Shape, are_free: bool, least: f32) -> Assessment {
        // A term that changes in time has less of the channel than the level has.
        let (mut from_top, mut spare) = ([[Energy::default(); ORDERS / 2]; 2], Energy::default());
        let (mut lower, mut level) = (Energy::default(), Energy::default());
        // Tiles that overlap share their noise.
        let tiles = self.tiles.tiles.len();
        let measured = 1.0 - 2.0 * self.tiles.outer(tiles) as f32 / tiles as f32;
        let own = measured * shape.prbs as f32
            / self.tiles.lengths().map(|(len, count, _)| len * count).sum::<usize>() as f32;
        for hop in &shape.hops {
            for term in hop.clone() {
                for (len, count, basis) in self.tiles.lengths() {
                    let energy =
                        |order: usize| Energy::new(self.powers[term][len][order], count * shape.links()).times(own);
                    let (top, from_top) = (basis.orders / 2, &mut from_top[usize::from(term == hop.start)]);
                    (0..top).for_each(|rank| from_top[rank] += energy(basis.orders - 1 - rank));
                    (0..(basis.orders - top).min(len + 2)).for_each(|order| lower += energy(order));
                    (basis.orders..basis.orders + basis.spare)
                        .filter(|_| are_free)
                        .for_each(|order| spare += energy(order));
                    if term == hop.start {
                        level += energy(0);
                    }
                }
            }
        }
        let noise = pool_noise(from_top.into_iter().flatten().chain([spare])).at_least(least);
        let mut assessment = Assessment { noise, signal: [level, lower], detected: false };
        assessment.detect(noise);
        assessment
    }
}
