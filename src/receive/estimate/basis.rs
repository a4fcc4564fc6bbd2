//! Orthonormal polynomials, and the tables that take a tile of cells to them and on to its subcarriers.

use std::sync::LazyLock;

use super::CELLS;
use crate::simd::Aligned;

/// The most values in a tile, and so the most orders.
pub(super) const ORDERS: usize = 16;

/// The polynomials that are orthonormal over up to `N` points, by their three-term recurrence.
#[derive(Clone, Copy, Debug)]
pub(super) struct Polynomials<const N: usize> {
    count: usize,
    centres: [f64; N],
    norms: [f64; N],
}

impl<const N: usize> Polynomials<N> {
    pub fn over(points: impl Iterator<Item = f64> + Clone) -> Self {
        let mut found = Self { count: 0, centres: [0.0; N], norms: [1.0; N] };
        for order in 0..points.clone().count() {
            found.count += 1;
            let squares = points.clone().map(|x| (x, found.at(x)[order].powi(2)));
            let (moment, energy) = squares.fold((0.0, 0.0), |sums, (x, square)| (sums.0 + x * square, sums.1 + square));
            (found.centres[order], found.norms[order]) = (moment / energy, energy.sqrt());
        }
        found
    }

    /// The value of each at `x`.
    pub fn at(&self, x: f64) -> [f64; N] {
        let (mut values, mut next, mut previous) = ([0.0; N], 1.0, 0.0);
        for (order, value) in values[..self.count].iter_mut().enumerate() {
            *value = next / self.norms[order];
            (next, previous) = ((x - self.centres[order]) * *value - self.norms[order] * previous, *value);
        }
        values
    }
}

/// Real weights: input i adds itself times row i to the outputs. Rows may be read up to a multiple of [`ORDERS`].
#[derive(Clone, Copy)]
pub(super) struct Matrix<'a> {
    pub weights: &'a [f32],
    pub pitch: usize,
    pub outputs: usize,
}

/// The tables of one length of tile.
#[derive(Debug)]
pub(super) struct Basis {
    len: usize,
    forward: Aligned<f32>,
    backward: Aligned<f32>,
    /// By size of cell, and by whether its centre lies between two subcarriers. Each starts a cell before that centre.
    curves: [[Vec<f32>; 2]; CELLS.len()],
}

/// Indexed by length.
pub(super) static BASES: LazyLock<[Basis; ORDERS + 1]> = LazyLock::new(|| {
    let covariances: Vec<_> = (0..2 * ORDERS * STEPS).map(|steps| covariance(steps as f64 / STEPS as f64)).collect();
    std::array::from_fn(|len| Basis::new(len, &covariances))
});

/// Every half subcarrier of every size of cell falls on one of this many steps a cell.
const STEPS: usize = 24;

/// The covariance, at a distance in cells, that interpolation assumes: mostly short delays, and a weak, long tail.
fn covariance(distance: f64) -> f64 {
    let sinc = |x: f64| if x == 0.0 { 1.0 } else { x.sin() / x };
    [(1.0, 0.1), (0.3, 0.5), (0.1, 1.0), (0.03, 2.0)].iter().map(|(power, reach)| power * sinc(reach * distance)).sum()
}

impl Basis {
    fn new(len: usize, covariances: &[f64]) -> Self {
        /// A level and a tilt of any size are reproduced exactly.
        const TREND: f64 = 1e6;
        /// Keeps extrapolation at the tile's edges tame.
        const NOISE: f64 = 3e-4;

        let polynomials = Polynomials::<ORDERS>::over((0..len).map(|cell| cell as f64));
        let mut values: Vec<_> = (0..len).map(|cell| polynomials.at(cell as f64)).collect();
        let (mut forward, mut backward) = (Aligned::zeroed(ORDERS * ORDERS), Aligned::zeroed(ORDERS * ORDERS));
        for (cell, values) in values.iter().enumerate() {
            for (order, &value) in values.iter().enumerate() {
                (forward[cell * ORDERS + order], backward[order * ORDERS + cell]) = (value as f32, value as f32);
            }
        }

        // The Wiener interpolation of each polynomial's values: the polynomial itself would swing wildly between them.
        let tilt = |steps: isize| steps as f64 / (len * STEPS) as f64 - 0.5 + 0.5 / len as f64;
        let kernel = |a: isize, cell: usize| {
            let b = (cell * STEPS) as isize;
            covariances[a.abs_diff(b)] + TREND * (1.0 + tilt(a) * tilt(b))
        };
        let entry = |i: usize, j: usize| kernel((i * STEPS) as isize, j) + if i == j { NOISE } else { 0.0 };
        solve(&mut (0..len).map(|i| std::array::from_fn(|j| entry(i, j))).collect::<Vec<_>>(), &mut values);
        let curve = |cell: usize, half: usize| {
            let pitch = (len + 1) * cell + ORDERS;
            let mut curve = vec![0.0; len * pitch];
            for at in 0..(len + 1) * cell {
                let steps = (2 * at as isize - (2 * cell + half) as isize) * (STEPS / 2 / cell) as isize;
                let mut sums = [0.0; ORDERS];
                for (from, weights) in values.iter().enumerate() {
                    let covariance = kernel(steps, from);
                    (0..len).for_each(|order| sums[order] += covariance * weights[order]);
                }
                (0..len).for_each(|order| curve[order * pitch + at] = sums[order] as f32);
            }
            curve
        };
        Self { len, forward, backward, curves: CELLS.map(|cell| [curve(cell, 0), curve(cell, 1)]) }
    }

    /// From values to orders.
    #[inline(always)]
    pub fn forward(&self) -> Matrix<'_> {
        Matrix { weights: &self.forward, pitch: ORDERS, outputs: ORDERS }
    }

    /// From orders to values.
    #[inline(always)]
    pub fn backward(&self) -> Matrix<'_> {
        Matrix { weights: &self.backward, pitch: ORDERS, outputs: self.len }
    }

    /// From orders to subcarriers, for cells whose value belongs `centre` half subcarriers above their first.
    #[inline(always)]
    pub fn interpolation(&self, cell: usize, centre: usize) -> Matrix<'_> {
        let curve = &self.curves[CELLS.partition_point(|&size| size < cell)][centre % 2];
        let outputs = self.len * cell;
        Matrix { weights: &curve[cell - centre / 2..], pitch: outputs + cell + ORDERS, outputs }
    }
}

/// Replaces `right` by `matrix`⁻¹ · `right`, for a positive definite `matrix`.
fn solve(matrix: &mut [[f64; ORDERS]], right: &mut [[f64; ORDERS]]) {
    for pivot in 0..matrix.len() {
        let scale = matrix[pivot][pivot].recip();
        (matrix[pivot], right[pivot]) = (matrix[pivot].map(|x| x * scale), right[pivot].map(|x| x * scale));
        for row in (0..matrix.len()).filter(|&row| row != pivot) {
            let factor = matrix[row][pivot];
            matrix[row] = std::array::from_fn(|column| matrix[row][column] - factor * matrix[pivot][column]);
            right[row] = std::array::from_fn(|column| right[row][column] - factor * right[pivot][column]);
        }
    }
}
