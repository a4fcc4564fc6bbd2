//! The matrices that take a tile's DM-RS to a few coefficients, and those on to every subcarrier.
//!
//! The basis functions are close to the eigenvectors of a covariance with mostly short delays and a long, weak tail. So
//! order 0 is a constant, the next are nearly polynomials, and order i holds delays up to about i / 2 cycles across the
//! tile. Only the ordering is assumed: how strong each order is, is measured.

use std::f64::consts::{PI, TAU};
use std::sync::LazyLock;

use super::Pattern;
use super::polynomials::Polynomials;
use crate::signal::SUBCARRIERS_PER_PRB;
use crate::simd::Aligned;

/// The most coefficients of a tile.
pub(super) const ORDERS: usize = 16;
/// The highest subcarrier of a PRB on which a layer's DM-RS can start.
const MAX_OFFSET: usize = 4;

/// The tables of one length of tile.
#[derive(Debug)]
pub(super) struct Basis {
    /// Where the inputs lie, from the first.
    pub places: Vec<u8>,
    /// [`ORDERS`] weights for each input. The columns are orthonormal, so white noise stays white.
    pub forward: Aligned<f32>,
    pub orders: usize,
    /// The columns after `orders`, which hold what the other codes carry.
    pub spare: usize,
    /// The coefficient of order 0 for a channel of 1.
    pub level: f32,
    /// Each order's values from [`MAX_OFFSET`] before the first input on. One more row has the RMS of what no order
    /// explains, for a last order of unit power.
    curves: Vec<f32>,
    pub pitch: usize,
}

impl Basis {
    /// The curves, from the tile's item `first` on, for inputs that start `offset` items into the tile. Rows may be read
    /// up to a multiple of [`ORDERS`].
    #[inline(always)]
    pub fn curves(&self, offset: usize, first: usize) -> &[f32] {
        &self.curves[MAX_OFFSET - offset + first..]
    }

    /// Orthonormal polynomials over `len` values.
    fn of_polynomials(len: usize) -> Self {
        let polynomials = Polynomials::<ORDERS>::over((0..len).map(|at| at as f64));
        let mut basis = Self::empty((0..len as u8).collect(), len, len);
        for at in 0..len {
            for (order, &value) in polynomials.at(at as f64)[..len].iter().enumerate() {
                basis.forward[at * ORDERS + order] = value as f32;
                basis.curves[order * basis.pitch + MAX_OFFSET + at] = value as f32;
            }
        }
        Self { level: (len as f32).sqrt(), ..basis }
    }

    fn empty(places: Vec<u8>, orders: usize, outputs: usize) -> Self {
        let (forward, pitch) = (Aligned::zeroed(places.len() * ORDERS), MAX_OFFSET + outputs + ORDERS);
        Self { places, forward, orders, spare: 0, level: 1.0, curves: vec![0.0; (orders + 1) * pitch], pitch }
    }

    /// For a tile of `prbs` whose DM-RS `codes` codes share. `prior` has the channel's covariance at each distance.
    fn of_dmrs(pattern: Pattern, codes: usize, prbs: usize, prior: &[f64]) -> Self {
        let width = SUBCARRIERS_PER_PRB * prbs;
        let places = (0..width as u8).filter(|&k| pattern.places() >> (k % SUBCARRIERS_PER_PRB as u8) & 1 == 1);
        let places: Vec<_> = places.collect();
        let orders = (places.len() / codes).min(ORDERS);
        let own = eigenvectors(&places, orders, prior);

        // The other codes carry such channels too. Every column is orthogonal to them.
        let mut columns = Vec::new();
        for function in own.iter().rev() {
            for code in 1..codes {
                let carrier = |n: usize| (TAU * (code * n) as f64 / codes as f64 + PI / 4.0).cos();
                push_orthonormal(&mut columns, function.iter().zip(0..).map(|(x, n)| x * carrier(n)).collect());
            }
        }
        let others = columns.len();
        own.into_iter().for_each(|function| push_orthonormal(&mut columns, function));
        columns.rotate_left(others);

        let mut basis = Self::empty(places, orders, width);
        (basis.spare, basis.level) = (others.min(ORDERS - orders), columns[0].iter().sum::<f64>() as f32);
        for (order, column) in columns.iter().take(ORDERS).enumerate() {
            column.iter().enumerate().for_each(|(at, &weight)| basis.forward[at * ORDERS + order] = weight as f32);
        }
        basis.interpolate(&columns[..orders], width, prior);
        basis
    }

    /// Fills the curves by Wiener interpolation from the coefficients of these `columns`.
    fn interpolate(&mut self, columns: &[Vec<f64>], width: usize, prior: &[f64]) {
        /// The prior variance of a constant and a linear trend. It is so large that both are reproduced exactly.
        const TREND: f64 = 1e7;
        /// Regularises the extrapolation at the tile's edges.
        const NOISE: f64 = 1e-6;

        let places: Vec<_> = self.places.iter().map(|&place| usize::from(place) + MAX_OFFSET).collect();
        let middle = (places[0] + places[places.len() - 1]) as f64 / 2.0;
        let tilt = |at: usize| (at as f64 - middle) / width as f64;
        let project = |value: &dyn Fn(usize) -> f64| -> Vec<f64> {
            let values: Vec<_> = places.iter().map(|&at| value(at)).collect();
            columns.iter().map(|column| dot(column, &values)).collect()
        };
        // The covariance of each subcarrier with the coefficients, and of those with each other.
        let across: Vec<_> = (0..MAX_OFFSET + width).map(|k| project(&|at| prior[at.abs_diff(k)])).collect();
        let among: Vec<_> = (0..columns.len()).map(|order| project(&|at| across[at][order])).collect();
        let (level, slope) = (project(&|_| 1.0), project(&tilt));

        let entry = |i: usize, j: usize| {
            among[i][j] + TREND * (level[i] * level[j] + slope[i] * slope[j]) + if i == j { NOISE } else { 0.0 }
        };
        let inverse = invert(columns.len(), entry);
        let last = columns.len() - 1;
        for (k, across) in across.iter().enumerate() {
            let trend = |order: usize| TREND * (level[order] + tilt(k) * slope[order]);
            let with_trend: Vec<_> = across.iter().zip(0..).map(|(value, order)| value + trend(order)).collect();
            let weights: Vec<_> = inverse.iter().map(|row| dot(row, &with_trend)).collect();
            let explained: f64 = (0..=last).map(|i| weights[i] * (2.0 * across[i] - dot(&among[i], &weights))).sum();
            let beyond = ((prior[0] - explained).max(0.0) / (among[last][last] + NOISE)).min(10.0).sqrt();
            for (order, value) in weights.into_iter().chain([beyond]).enumerate() {
                self.curves[order * self.pitch + k] = value as f32;
            }
        }
    }
}

/// The bases of one kind of DM-RS, for each length of tile.
#[derive(Debug)]
pub(super) struct Family {
    /// By length, from 1 on.
    bases: Vec<Basis>,
    /// The items (subcarriers or values) in a unit of length.
    pub unit: usize,
    /// The units that a tile reads on each side beyond those that it writes. At its edges a tile extrapolates poorly,
    /// lets other codes through, and takes a tone for the channel.
    pub margin: usize,
    /// The delays that it expects, over those within a normal cyclic prefix.
    pub stretch: f32,
}

impl Family {
    #[inline(always)]
    pub fn basis(&self, len: usize) -> &Basis {
        &self.bases[len - 1]
    }

    pub fn longest(&self) -> usize {
        self.bases.len()
    }

    /// `stretch` scales the delays that it expects.
    fn of_dmrs(pattern: Pattern, codes: usize, stretch: f64) -> Self {
        // Each pair is the reach of a uniform delay profile on either side of its middle, in symbols, and its power.
        // The normal cyclic prefix is 0.07 of a symbol.
        let tail = if pattern.is_sparse() { (0.06, 1e-5) } else { (0.08, 3e-3) };
        // This reaches past what the orders can hold, or their curves would swing wildly at the tile's edges.
        let floor = (0.8 / pattern.span_len() as f64 / stretch.min(1.5), 1e-5);
        let profiles = [(0.002, 1.0), (0.007, 0.5), (0.018, 0.2), (0.044, 0.1), tail, floor];
        let longest = match pattern.is_sparse() {
            true => 8,
            false if stretch > 1.0 => 2,
            false => 5,
        };
        let sinc = |x: f64| if x == 0.0 { 1.0 } else { x.sin() / x };
        let covariance = |distance: usize| {
            profiles.iter().map(|(reach, power)| power * sinc(TAU * stretch * reach * distance as f64)).sum()
        };
        let prior: Vec<_> = (0..MAX_OFFSET + SUBCARRIERS_PER_PRB * longest).map(covariance).collect();
        let bases = (1..=longest).map(|prbs| Basis::of_dmrs(pattern, codes, prbs, &prior)).collect();
        Self { bases, unit: SUBCARRIERS_PER_PRB, margin: usize::from(longest > 2), stretch: stretch as f32 }
    }
}

/// Every family.
#[derive(Debug)]
pub(super) struct Families {
    /// By pattern: for a layer that has its subcarriers alone, and for one that shares them.
    by_pattern: [[Family; 2]; 4],
    /// For a layer alone on [`Pattern::Dense`] or [`Pattern::Comb`], with delays as long as the extended prefix.
    stretched: [Family; 2],
    /// Polynomials, for the tiles' means.
    pub polynomials: Family,
}

pub(super) static FAMILIES: LazyLock<Families> = LazyLock::new(|| {
    let patterns = [Pattern::Dense, Pattern::Comb, Pattern::CrowdedComb, Pattern::Pairs];
    Families {
        by_pattern: patterns.map(|pattern| [1, pattern.codes()].map(|codes| Family::of_dmrs(pattern, codes, 1.0))),
        stretched: [(Pattern::Dense, 3.3), (Pattern::Comb, 2.2)].map(|(it, stretch)| Family::of_dmrs(it, 1, stretch)),
        polynomials: Family {
            bases: (1..=ORDERS).map(Basis::of_polynomials).collect(),
            unit: 1,
            margin: 0,
            stretch: 1.0,
        },
    }
});

impl Families {
    pub fn of(&self, pattern: Pattern, is_shared: bool) -> &Family {
        &self.by_pattern[pattern as usize][usize::from(is_shared)]
    }

    pub fn stretched(&self, pattern: Pattern) -> Option<&Family> {
        self.stretched.get(pattern as usize)
    }
}

/// A constant, a slope, and then the `prior`'s strongest eigenvectors over `places`, by orthogonal iteration.
fn eigenvectors(places: &[u8], count: usize, prior: &[f64]) -> Vec<Vec<f64>> {
    /// Keeps the orders that the prior has no power in from turning into rounding errors.
    const FLOOR: f64 = 1e-8;
    let width = f64::from(places[places.len() - 1]) + 1.0;
    let start = |order: usize, x: f64| if order == 1 { x } else { (PI * order as f64 * (x + 0.5) / width).cos() };
    let mut vectors = Vec::new();
    (0..count)
        .for_each(|order| push_orthonormal(&mut vectors, places.iter().map(|&x| start(order, x.into())).collect()));
    let row = |&a: &u8| places.iter().map(|&b| prior[usize::from(a.abs_diff(b))]).collect::<Vec<_>>();
    let matrix: Vec<_> = places.iter().map(row).collect();
    for _ in 0..3 {
        for vector in vectors.split_off(count.min(2)) {
            let product = matrix.iter().zip(&vector).map(|(row, own)| dot(row, &vector) + FLOOR * own);
            push_orthonormal(&mut vectors, product.collect());
        }
    }
    vectors
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// One step of Gram-Schmidt. The second round removes what rounding left.
fn push_orthonormal(vectors: &mut Vec<Vec<f64>>, mut vector: Vec<f64>) {
    for _ in 0..2 {
        for other in &*vectors {
            let overlap = dot(other, &vector);
            vector.iter_mut().zip(other).for_each(|(value, other)| *value -= overlap * other);
        }
    }
    let norm = dot(&vector, &vector).sqrt();
    vectors.push(vector.into_iter().map(|value| value / norm).collect());
}

/// The inverse of a positive definite matrix, by Gauss-Jordan elimination.
fn invert(size: usize, entry: impl Fn(usize, usize) -> f64) -> Vec<Vec<f64>> {
    let mut rows: Vec<Vec<_>> = (0..size).map(|i| (0..size).map(|j| entry(i, j)).collect()).collect();
    for pivot in 0..size {
        let scale = std::mem::replace(&mut rows[pivot][pivot], 1.0).recip();
        let scaled: Vec<_> = rows[pivot].iter().map(|value| value * scale).collect();
        for row in &mut rows {
            let factor = std::mem::take(&mut row[pivot]);
            row.iter_mut().zip(&scaled).for_each(|(value, scaled)| *value -= factor * scaled);
        }
        rows[pivot] = scaled;
    }
    rows
}
