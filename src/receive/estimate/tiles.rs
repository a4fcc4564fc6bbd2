//! Series of values, cut into tiles and expanded in each tile's orthonormal polynomials.

use std::ops::Range;

use super::basis::{BASES, Basis, Matrix, ORDERS};
use super::rows::Rows;
use super::statistics::wiener_gains;
use crate::simd::{Planar, PlanarSimd};

/// A value for each tile length and polynomial order.
pub(super) type ByOrder = [[f32; ORDERS]; ORDERS + 1];

#[derive(Debug)]
pub(super) struct Tiles {
    bases: &'static [Basis; ORDERS + 1],
    pub ranges: Vec<Range<usize>>,
    /// How many tiles have each length.
    counts: [usize; ORDERS + 1],
    /// The polynomial coefficients: a row for each series, with [`ORDERS`] entries for each tile.
    pub orders: Rows,
}

/// What remains after the Wiener gains are applied.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Kept {
    /// For each tile length, the number of orders up to the last whose gain is not zero.
    pub orders: [u8; ORDERS + 1],
    /// The sum of the gains over all tiles of a series. Times the noise variance, it is the series's squared error.
    pub gain: f32,
}

impl Tiles {
    pub fn new(max_tiles: usize, series: usize) -> Self {
        let orders = Rows::new(series, max_tiles * ORDERS);
        Self { bases: &BASES, ranges: Vec::with_capacity(max_tiles), counts: [0; ORDERS + 1], orders }
    }

    /// Cuts each of `runs` into tiles of nearly equal length. Runs and cuts are counted in units of `unit` values.
    pub fn cut(&mut self, runs: impl Iterator<Item = Range<usize>>, unit: usize) {
        self.ranges.clear();
        self.counts.fill(0);
        for run in runs {
            let count = run.len().div_ceil(ORDERS / unit);
            let (short, longer, mut start) = (run.len() / count, run.len() % count, unit * run.start);
            for tile in 0..count {
                let len = unit * (short + usize::from(tile < longer));
                self.ranges.push(start..start + len);
                self.counts[len] += 1;
                start += len;
            }
        }
        self.orders.set_width(self.ranges.len() * ORDERS);
    }

    /// Each length that occurs, and how many tiles have it.
    pub fn lengths(&self) -> impl Iterator<Item = (usize, usize)> {
        self.counts.iter().copied().enumerate().filter(|&(_, count)| count > 0)
    }

    /// Stores the polynomial coefficients of the row `values` as series number `series`.
    #[inline(always)]
    pub fn expand<S: PlanarSimd>(&mut self, simd: S, series: usize, values: &[f32]) {
        let out = self.orders.row_mut(series);
        for (tile, range) in self.ranges.iter().enumerate() {
            multiply(simd, values, range.clone(), self.bases[range.len()].forward(), out, tile * ORDERS);
        }
    }

    /// The power of each order, summed over `series` and the tiles of a length.
    #[inline(always)]
    pub fn powers<S: PlanarSimd>(&self, simd: S, series: Range<usize>) -> ByOrder {
        let mut sums = [[0.0; ORDERS]; ORDERS + 1];
        for (tile, range) in self.ranges.iter().enumerate() {
            for at in (0..ORDERS).step_by(S::LANES) {
                let sums = &mut sums[range.len()][at..];
                let mut sum = simd.load_floats(sums);
                for series in series.clone() {
                    sum = Planar::load(simd, self.orders.row(series), tile * ORDERS + at).power_onto(sum);
                }
                simd.store_floats(sums, sum);
            }
        }
        sums
    }

    /// The Wiener gains, from order `first` on, of `links` series with these `powers`.
    pub fn gains(&self, powers: &ByOrder, links: usize, noise: f32, first: usize) -> ByOrder {
        let mut gains = [[0.0; ORDERS]; ORDERS + 1];
        for (len, count) in self.lengths() {
            wiener_gains(&powers[len][first..len], count * links, noise, &mut gains[len][first..len]);
        }
        gains
    }

    /// Multiplies the coefficients of `series` by `gains`.
    #[inline(always)]
    pub fn shrink<S: PlanarSimd>(&mut self, simd: S, series: Range<usize>, gains: &ByOrder) -> Kept {
        for series in series {
            let row = self.orders.row_mut(series);
            for (tile, range) in self.ranges.iter().enumerate() {
                for at in (0..ORDERS).step_by(S::LANES) {
                    let gains = simd.load_floats(&gains[range.len()][at..]);
                    Planar::load(simd, row, tile * ORDERS + at).scale(gains).store(row, tile * ORDERS + at);
                }
            }
        }
        let mut kept = Kept::default();
        for (len, count) in self.lengths() {
            kept.orders[len] = gains[len].iter().rposition(|&gain| gain > 0.0).unwrap_or(0) as u8 + 1;
            kept.gain += count as f32 * gains[len].iter().sum::<f32>();
        }
        kept
    }

    /// Evaluates a series into the padded row `out`. `matrix` picks the matrix from each tile's basis.
    #[inline(always)]
    pub fn evaluate<S: PlanarSimd>(
        &self,
        simd: S,
        series: usize,
        kept: &Kept,
        matrix: impl Fn(&Basis) -> Matrix,
        out: &mut [f32],
    ) {
        let (row, mut done) = (self.orders.row(series), 0);
        for (tile, range) in self.ranges.iter().enumerate() {
            let (first, matrix) = (tile * ORDERS, matrix(&self.bases[range.len()]));
            multiply(simd, row, first..first + usize::from(kept.orders[range.len()]), matrix, out, done);
            done += matrix.outputs;
        }
    }
}

/// Writes the `inputs` of `row` times `matrix` to the row `out`, [`ORDERS`] at a time from `first` on.
#[inline(always)]
fn multiply<S: PlanarSimd>(simd: S, row: &[f32], inputs: Range<usize>, matrix: Matrix, out: &mut [f32], first: usize) {
    const MOST_REGISTERS: usize = ORDERS / 4;
    let (re, im) = (&row[inputs.clone()], &row[row.len() / 2..][inputs]);
    for at in (0..matrix.outputs).step_by(ORDERS) {
        let mut sums = [Planar::zero(simd); MOST_REGISTERS];
        for (input, (&re, &im)) in re.iter().zip(im).enumerate() {
            let value = Planar::new(simd, [simd.splat(re), simd.splat(im)]);
            let weights = &matrix.weights[input * matrix.pitch + at..][..ORDERS];
            for (sum, weights) in sums.iter_mut().zip(weights.chunks_exact(S::LANES)) {
                *sum = sum.add_scaled(value, simd.load_floats(weights));
            }
        }
        for (index, sum) in sums[..ORDERS / S::LANES].iter().enumerate() {
            sum.store(out, first + at + index * S::LANES);
        }
    }
}
