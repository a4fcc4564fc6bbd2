//! Orthonormal polynomials, and the matrices that take a tile's CDM spans to their coefficients and on to subcarriers.

use std::sync::LazyLock;

use super::SPAN_LENS;
use crate::simd::Aligned;

/// The most values in a tile, and so the most polynomial orders.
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

    /// The value of each polynomial at `x`.
    pub fn at(&self, x: f64) -> [f64; N] {
        let (mut values, mut next, mut previous) = ([0.0; N], 1.0, 0.0);
        for (order, value) in values[..self.count].iter_mut().enumerate() {
            *value = next / self.norms[order];
            (next, previous) = ((x - self.centres[order]) * *value - self.norms[order] * previous, *value);
        }
        values
    }
}

/// A real matrix with a row for each input. Rows may be read up to a multiple of [`ORDERS`].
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
    /// The interpolation weights, by span length and by whether the span's centre lies between two subcarriers. Each
    /// curve starts one span before that centre.
    curves: [[Vec<f32>; 2]; SPAN_LENS.len()],
}

/// Indexed by length.
pub(super) static BASES: LazyLock<[Basis; ORDERS + 1]> = LazyLock::new(|| {
    let covariances: Vec<_> = (0..2 * ORDERS * STEPS).map(|steps| covariance(steps as f64 / STEPS as f64)).collect();
    std::array::from_fn(|len| Basis::new(len, &covariances))
});

/// The steps into which a span is divided. For every span length, each half subcarrier falls on a step.
const STEPS: usize = 24;

/// The channel's covariance that interpolation assumes at a `distance` in spans. Each sinc is that of a uniform delay
/// profile; together they give mostly short delays and a weak, long tail.
fn covariance(distance: f64) -> f64 {
    let sinc = |x: f64| if x == 0.0 { 1.0 } else { x.sin() / x };
    [(1.0, 0.1), (0.3, 0.5), (0.1, 1.0), (0.03, 2.0)].iter().map(|(power, reach)| power * sinc(reach * distance)).sum()
}

impl Basis {
    fn new(len: usize, covariances: &[f64]) -> Self {
        /// The prior variance of a constant and a linear trend. It is so large that both are reproduced exactly.
        const TREND: f64 = 1e6;
        /// Regularises the extrapolation at the tile's edges.
        const NOISE: f64 = 3e-4;

        let polynomials = Polynomials::<ORDERS>::over((0..len).map(|span| span as f64));
        let mut values: Vec<_> = (0..len).map(|span| polynomials.at(span as f64)).collect();
        let (mut forward, mut backward) = (Aligned::zeroed(ORDERS * ORDERS), Aligned::zeroed(ORDERS * ORDERS));
        for (span, values) in values.iter().enumerate() {
            for (order, &value) in values.iter().enumerate() {
                (forward[span * ORDERS + order], backward[order * ORDERS + span]) = (value as f32, value as f32);
            }
        }

        // Each polynomial's values are Wiener-interpolated, because the polynomial itself would oscillate between them.
        let tilt = |steps: isize| steps as f64 / (len * STEPS) as f64 - 0.5 + 0.5 / len as f64;
        let kernel = |a: isize, span: usize| {
            let b = (span * STEPS) as isize;
            covariances[a.abs_diff(b)] + TREND * (1.0 + tilt(a) * tilt(b))
        };
        let entry = |i: usize, j: usize| kernel((i * STEPS) as isize, j) + if i == j { NOISE } else { 0.0 };
        solve(&mut (0..len).map(|i| std::array::from_fn(|j| entry(i, j))).collect::<Vec<_>>(), &mut values);
        let curve = |span_len: usize, half: usize| {
            let pitch = (len + 1) * span_len + ORDERS;
            let mut curve = vec![0.0; len * pitch];
            for at in 0..(len + 1) * span_len {
                let steps = (2 * at as isize - (2 * span_len + half) as isize) * (STEPS / 2 / span_len) as isize;
                let mut sums = [0.0; ORDERS];
                for (from, weights) in values.iter().enumerate() {
                    let covariance = kernel(steps, from);
                    (0..len).for_each(|order| sums[order] += covariance * weights[order]);
                }
                (0..len).for_each(|order| curve[order * pitch + at] = sums[order] as f32);
            }
            curve
        };
        Self { len, forward, backward, curves: SPAN_LENS.map(|span_len| [curve(span_len, 0), curve(span_len, 1)]) }
    }

    /// The matrix from values to polynomial coefficients.
    #[inline(always)]
    pub fn forward(&self) -> Matrix<'_> {
        Matrix { weights: &self.forward, pitch: ORDERS, outputs: ORDERS }
    }

    /// The matrix from polynomial coefficients to values.
    #[inline(always)]
    pub fn backward(&self) -> Matrix<'_> {
        Matrix { weights: &self.backward, pitch: ORDERS, outputs: self.len }
    }

    /// The matrix from polynomial coefficients to subcarriers. Each span's estimate applies `centre` half subcarriers
    /// above its first subcarrier.
    #[inline(always)]
    pub fn interpolation(&self, span_len: usize, centre: usize) -> Matrix<'_> {
        let curve = &self.curves[SPAN_LENS.partition_point(|&size| size < span_len)][centre % 2];
        let outputs = self.len * span_len;
        Matrix { weights: &curve[span_len - centre / 2..], pitch: outputs + span_len + ORDERS, outputs }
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
