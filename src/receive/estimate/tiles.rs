//! Series of values, cut into tiles and expanded in each tile's basis.

use std::ops::Range;

use super::basis::{Basis, Family, ORDERS};
use super::rows::Rows;
use super::statistics::{Energy, wiener_gains};
use crate::simd::{Planar, PlanarSimd};

/// A value for each tile length and order.
pub(super) type ByOrder = [[f32; ORDERS]; ORDERS + 1];

/// Some units of a series: PRBs, or the means of other tiles.
#[derive(Clone, Debug)]
pub(super) struct Tile {
    /// The units that its coefficients come from.
    pub read: Range<usize>,
    /// Those among them that it gives the result for.
    pub written: Range<usize>,
}

#[derive(Debug)]
pub(super) struct Tiles {
    pub family: &'static Family,
    pub tiles: Vec<Tile>,
    /// How many tiles have each length.
    counts: [usize; ORDERS + 1],
    /// The coefficients: a row for each series, with [`ORDERS`] entries for each tile.
    pub orders: Rows,
}

/// What remains after the Wiener gains are applied.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Kept {
    /// For each tile length, the number of orders up to the last whose gain is not zero.
    pub orders: [u8; ORDERS + 1],
    /// The sum of the gains over the number of inputs. Times the noise variance, it is the mean squared error.
    pub share: f32,
}

impl Tiles {
    pub fn new(family: &'static Family, max_tiles: usize, series: usize) -> Self {
        let orders = Rows::new(series, max_tiles * ORDERS);
        Self { family, tiles: Vec::with_capacity(max_tiles), counts: [0; ORDERS + 1], orders }
    }

    /// Cuts each of `runs` into tiles of nearly equal length.
    pub fn cut(&mut self, family: &'static Family, runs: impl Iterator<Item = Range<usize>>) {
        self.family = family;
        self.tiles.clear();
        self.counts.fill(0);
        let (longest, margin) = (family.longest(), family.margin);
        for run in runs {
            // The margins at the run's ends are written by the outer tiles.
            let inner = run.len().saturating_sub(2 * margin);
            let count = inner.div_ceil(longest - 2 * margin).max(1);
            let edge = |tile: usize| match tile {
                0 => run.start,
                _ if tile == count => run.end,
                _ => run.start + margin + tile * inner / count,
            };
            for written in (0..count).map(|tile| edge(tile)..edge(tile + 1)) {
                let len = if margin == 0 { written.len() } else { longest.min(run.len()) };
                let start = (written.start + written.end).saturating_sub(len) / 2;
                let start = start.clamp(run.start, run.end - len);
                self.tiles.push(Tile { read: start..start + len, written });
                self.counts[len] += 1;
            }
        }
        self.orders.set_width(self.tiles.len() * ORDERS);
    }

    /// Each length that occurs, how many tiles have it, and its basis.
    pub fn lengths(&self) -> impl Iterator<Item = (usize, usize, &'static Basis)> {
        let (family, counts) = (self.family, self.counts.iter().copied().enumerate());
        counts.filter(|&(_, count)| count > 0).map(move |(len, count)| (len, count, family.basis(len)))
    }

    /// Stores the coefficients of the first `tiles` tiles of the row `values` as series number `series`. The inputs
    /// start `offset` items into each tile.
    #[inline(always)]
    pub fn expand<S: PlanarSimd>(&mut self, simd: S, series: usize, values: &[f32], offset: usize, tiles: usize) {
        let (out, (re, im)) = (self.orders.row_mut(series), values.split_at(values.len() / 2));
        for (index, tile) in self.tiles[..tiles].iter().enumerate() {
            let (basis, first) = (self.family.basis(tile.read.len()), tile.read.start * self.family.unit + offset);
            let (re, mut sums) = (&re[first..], Sums::new(simd));
            let im = &im[first..][..re.len()];
            for (&place, weights) in basis.places.iter().zip(basis.forward.as_chunks().0) {
                sums.add(re[usize::from(place)], im[usize::from(place)], weights);
            }
            sums.store(out, index * ORDERS);
        }
    }

    /// The power of each order in the coefficients `orders`, summed over `series` and the first `tiles` by length.
    #[inline(always)]
    pub fn powers<S: PlanarSimd>(&self, simd: S, orders: &Rows, series: Range<usize>, tiles: usize) -> ByOrder {
        let (mut sums, len) = ([[0.0; ORDERS]; ORDERS + 1], self.tiles[0].read.len());
        let outer = self.outer(tiles);
        for (index, tile) in self.tiles[..tiles - outer].iter().enumerate().skip(outer) {
            for at in (0..ORDERS).step_by(S::LANES) {
                let sums = &mut sums[tile.read.len()][at..];
                let mut sum = simd.load_floats(sums);
                for series in series.clone() {
                    sum = Planar::load(simd, orders.row(series), index * ORDERS + at).power_onto(sum);
                }
                simd.store_floats(sums, sum);
            }
        }
        sums[len] = sums[len].map(|sum| sum * (tiles as f32 / (tiles - 2 * outer) as f32));
        sums
    }

    /// The tiles at each end of the first `tiles` that [`powers`](Self::powers) leaves out. A tone at the edge of a run
    /// looks like a channel of many orders, so the inner tiles stand for all.
    pub fn outer(&self, tiles: usize) -> usize {
        let is_one_run = self.family.margin > 0 && self.counts[self.family.longest()] == tiles;
        usize::from(is_one_run && tiles >= 5)
    }

    /// The Wiener gains, from order `first` on, of `links` series with these `powers`.
    pub fn gains(&self, powers: &ByOrder, links: usize, noise: f32, first: usize) -> ByOrder {
        /// With this many orders of a DM-RS, no channel reaches the last two.
        const AMPLE: usize = 12;
        let mut gains = [[0.0; ORDERS]; ORDERS + 1];
        for (len, count, basis) in self.lengths() {
            let (orders, mut noise) = (first..basis.orders, noise);
            if self.family.unit > 1 && basis.orders >= AMPLE {
                // A tone, or interference on a few PRBs, gives some tiles and terms more noise than the others.
                let top = Energy::new(powers[len][basis.orders - 2..basis.orders].iter().sum(), 2 * count * links);
                noise = if top.exceeds(Energy::new(100.0 * noise, 100), 3.0) { top.mean() } else { noise };
            }
            wiener_gains(&powers[len][orders.clone()], count * links, noise, &mut gains[len][orders]);
        }
        gains
    }

    /// Multiplies the coefficients of `series` by `gains`.
    #[inline(always)]
    pub fn shrink<S: PlanarSimd>(&mut self, simd: S, series: Range<usize>, gains: &ByOrder) -> Kept {
        for series in series {
            let row = self.orders.row_mut(series);
            for (index, tile) in self.tiles.iter().enumerate() {
                for at in (0..ORDERS).step_by(S::LANES) {
                    let gains = simd.load_floats(&gains[tile.read.len()][at..]);
                    Planar::load(simd, row, index * ORDERS + at).scale(gains).store(row, index * ORDERS + at);
                }
            }
        }
        self.kept(gains)
    }

    fn kept(&self, gains: &ByOrder) -> Kept {
        let (mut kept, mut inputs) = (Kept::default(), 0);
        for (len, count, basis) in self.lengths() {
            kept.orders[len] = gains[len].iter().rposition(|&gain| gain > 0.0).unwrap_or(0) as u8 + 1;
            kept.share += count as f32 * gains[len].iter().sum::<f32>();
            inputs += count * basis.places.len();
        }
        Kept { share: kept.share / inputs as f32, ..kept }
    }

    /// Evaluates a series into the padded row `out`. Its inputs started `offset` items into each tile.
    #[inline(always)]
    pub fn evaluate<S: PlanarSimd>(&self, simd: S, series: usize, kept: &Kept, offset: usize, out: &mut [f32]) {
        let (row, unit) = (self.orders.row(series), self.family.unit);
        let (re, im) = row.split_at(row.len() / 2);
        for (index, Tile { read, written }) in self.tiles.iter().enumerate() {
            let (basis, count) = (self.family.basis(read.len()), usize::from(kept.orders[read.len()]));
            let curves = basis.curves(offset, unit * (written.start - read.start));
            let (re, im) = (&re[index * ORDERS..][..count], &im[index * ORDERS..][..count]);
            for at in (0..unit * written.len()).step_by(ORDERS) {
                let mut sums = Sums::new(simd);
                for (order, (&re, &im)) in re.iter().zip(im).enumerate() {
                    sums.add(re, im, &curves[order * basis.pitch + at..].as_chunks().0[0]);
                }
                sums.store(out, unit * written.start + at);
            }
        }
    }
}

/// [`ORDERS`] sums of complex values times real weights.
struct Sums<S: PlanarSimd>(S, [Planar<S>; ORDERS / 4]);

impl<S: PlanarSimd> Sums<S> {
    #[inline(always)]
    fn new(simd: S) -> Self {
        Self(simd, [Planar::zero(simd); ORDERS / 4])
    }

    #[inline(always)]
    fn add(&mut self, re: f32, im: f32, weights: &[f32; ORDERS]) {
        let value = Planar::new(self.0, [self.0.splat(re), self.0.splat(im)]);
        for index in 0..ORDERS / S::LANES {
            self.1[index] = self.1[index].add_scaled(value, self.0.load_floats(&weights[index * S::LANES..]));
        }
    }

    #[inline(always)]
    fn store(&self, out: &mut [f32], first: usize) {
        for (index, sum) in self.1[..ORDERS / S::LANES].iter().enumerate() {
            sum.store(out, first + index * S::LANES);
        }
    }
}
