//! The covariance of noise and interference across the antennas, PRB by PRB, and the matrices that whiten it.
//!
//! A PRB has few samples, and interference may change from one to the next. So each PRB's covariance is averaged with
//! as many neighbours as predict the samples best, by Akaike's criterion. A SIMD lane works on a PRB.

use std::ops::Range;

use num_complex::Complex32;

use super::LEAST_EQUALIZED_NOISE;
use super::residual::Residual;
use super::rows::{Rows, padded};
use super::shape::Shape;
use crate::receive::MAX_ANTENNAS;
use crate::signal::SUBCARRIERS_PER_PRB;
use crate::simd::{Isa, MAX_LANES, Planar, PlanarSimd, dispatch};

/// The neighbours on each side that it chooses from. The last stands for all PRBs.
const REACHES: [usize; 4] = [0, 1, 3, usize::MAX];
/// The zeros before a row's first PRB.
const MARGIN: usize = 4;
const MAX_ENTRIES: usize = entry(MAX_ANTENNAS, 0);

/// The index of an entry of a lower triangle. `entry(n, 0)` is the number of entries for n antennas.
pub(super) const fn entry(row: usize, column: usize) -> usize {
    row * (row + 1) / 2 + column
}

/// The interference in one hop.
#[derive(Debug)]
pub(super) struct Covariance {
    isa: Isa,
    antennas: usize,
    prbs: usize,
    /// Each entry's mean over a PRB, after each antenna is scaled to unit noise. One more row is 1 for every PRB.
    samples: Rows,
    scales: [f32; MAX_ANTENNAS],
    /// The degrees of freedom in a PRB.
    freedom: f32,
    /// The noise that is left where the interference is rejected.
    floor: f32,
    /// The inverse of each PRB's Cholesky factor.
    whitener: Rows,
    /// The neighbours that it chose, or `None` if the noise is white.
    reach: Option<usize>,
    /// The mean diagonal entry of the inverse covariance: what whitening gains.
    pub gain: f32,
}

impl Covariance {
    pub fn new(isa: Isa, max_prbs: usize, antennas: usize) -> Self {
        let [samples, whitener] = [1, 0].map(|more| Rows::new(entry(antennas, 0) + more, Self::width(max_prbs)));
        let scales = [0.0; MAX_ANTENNAS];
        Self { isa, antennas, prbs: 0, samples, scales, freedom: 0.0, floor: 0.0, whitener, reach: None, gain: 1.0 }
    }

    fn width(prbs: usize) -> usize {
        padded(prbs + MARGIN)
    }

    pub fn is_coloured(&self) -> bool {
        self.reach.is_some()
    }

    pub fn clear(&mut self) {
        (self.reach, self.gain) = (None, 1.0);
    }

    /// Measures the covariance of `hop`, and factorises it unless it is white. `line` is scratch.
    pub fn measure(&mut self, shape: &Shape, residual: &Residual, hop: usize, line: &mut [f32]) {
        self.clear();
        let symbols = shape.rows_of(hop).len() / shape.antennas;
        (self.antennas, self.prbs) = (shape.antennas, shape.prbs);
        self.freedom = residual.freedom * symbols as f32 / (shape.symbols() * shape.prbs) as f32;
        if self.freedom * (self.prbs as f32) < 2.0 * self.antennas as f32 {
            return;
        }
        self.scales = std::array::from_fn(|antenna| residual.inverse_noise(antenna).sqrt());
        [&mut self.samples, &mut self.whitener].into_iter().for_each(|rows| rows.set_width(Self::width(shape.prbs)));
        let deviation = dispatch!(self.isa, |simd| self.sample(simd, residual, shape.rows_of(hop), line));

        // For white noise, each of the real numbers in the matrices deviates with a variance of 1 / `freedom`.
        let numbers = (self.antennas * self.antennas * self.prbs) as f32;
        let chance = 4.5 * (2.0 * numbers * (1.0 + 4.0 / self.freedom)).sqrt();
        let harmless = 0.02 * self.freedom * (self.antennas * self.prbs) as f32;
        if deviation * self.freedom > numbers + chance.max(harmless) {
            self.choose();
        }
    }

    /// Fills `samples` from these `rows` of the residual. Returns their squared distance from white noise.
    #[inline(always)]
    fn sample<S: PlanarSimd>(&mut self, simd: S, residual: &Residual, rows: Range<usize>, line: &mut [f32]) -> f32 {
        let (antennas, prbs, mut deviation, mut level) = (self.antennas, self.prbs, 0.0, 0.0);
        for (a, b) in (0..antennas).flat_map(|a| (0..=a).map(move |b| (a, b))) {
            for first in rows.clone().step_by(antennas) {
                let (own, other) = (residual.errors.row(first + a), residual.errors.row(first + b));
                for at in (0..SUBCARRIERS_PER_PRB * prbs).step_by(S::LANES) {
                    let sum = if first == rows.start { Planar::zero(simd) } else { Planar::load(simd, line, at) };
                    sum.add_inner(Planar::load(simd, other, at), Planar::load(simd, own, at)).store(line, at);
                }
            }
            let (out, scale) = (self.samples.row_mut(entry(a, b)), self.scales[a] * self.scales[b] / self.freedom);
            out.fill(0.0);
            let parts = line.chunks_exact(line.len() / 2).zip(out.chunks_exact_mut(out.len() / 2));
            for (values, out) in parts.take(if a == b { 1 } else { 2 }) {
                let out = &mut out[MARGIN..][..prbs];
                for (out, prb) in out.iter_mut().zip(values.as_chunks::<4>().0.as_chunks::<3>().0) {
                    let [x, y, z] = prb.map(wide::f32x4::from);
                    // A dead antenna gets unit noise, which keeps the matrix regular.
                    *out = if scale == 0.0 { f32::from(a == b) } else { (x + y + z).reduce_add() * scale };
                    deviation += if a == b { *out * *out } else { 2.0 * *out * *out };
                    level += if a == b { *out } else { 0.0 };
                }
            }
        }
        let ones = self.samples.row_mut(entry(antennas, 0));
        ones.fill(0.0);
        ones[MARGIN..][..prbs].fill(1.0);
        // Noise below its floor is white enough.
        let diagonal = (antennas * prbs) as f32;
        if level < 0.1 * diagonal && deviation < diagonal { 0.0 } else { deviation - 2.0 * level + diagonal }
    }

    fn choose(&mut self) {
        let (antennas, prbs, freedom) = (self.antennas as f32, self.prbs, self.freedom);
        let samples = move |reach: usize| freedom * prbs.min(reach.saturating_mul(2).saturating_add(1)) as f32;
        let with = |least: f32| {
            let is_apt = move |&reach: &usize| reach == usize::MAX || 2 * reach + 1 < prbs && samples(reach) >= least;
            REACHES.into_iter().filter(is_apt)
        };
        self.floor = 0.0;
        self.factorize(with(3.0 * antennas).next().unwrap_or(usize::MAX));
        self.floor = self.gain.recip();
        let mut best = (usize::MAX, f32::INFINITY);
        for reach in with(1.5 * antennas) {
            let misfit = self.factorize(reach) + antennas * antennas / samples(reach);
            best = if misfit < best.1 { (reach, misfit) } else { best };
        }
        self.reach = Some(best.0);
        if best.0 != usize::MAX {
            self.factorize(best.0);
        }
    }

    /// Makes the whitener fit the mean over `prbs` PRBs around each, in place of the chosen neighbours.
    pub fn widen(&mut self, prbs: usize) {
        if let Some(reach) = self.reach {
            self.factorize(reach.max(prbs / 2));
        }
    }

    /// Fills `whitener` and `gain`. Returns the negative log-likelihood of a sample.
    fn factorize(&mut self, reach: usize) -> f32 {
        dispatch!(self.isa, |simd| self.factorize_with(simd, reach))
    }

    #[inline(always)]
    fn factorize_with<S: PlanarSimd>(&mut self, simd: S, reach: usize) -> f32 {
        let (antennas, entries, zero) = (self.antennas, entry(self.antennas, 0), Planar::zero(simd));
        let (mut misfit, mut gain, mut totals) = (0.0, 0.0, [Complex32::ZERO; MAX_ENTRIES + 1]);
        for (index, total) in totals[..=entries].iter_mut().enumerate().filter(|_| reach > MARGIN) {
            *total = (0..self.prbs).map(|prb| self.samples.get(index, MARGIN + prb)).sum();
        }
        for first in (0..self.prbs).step_by(S::LANES) {
            let mut matrix = [zero; MAX_ENTRIES + 1];
            for (index, sum) in matrix[..=entries].iter_mut().enumerate() {
                *sum = Planar::splat(simd, totals[index]);
                for shift in if reach > MARGIN { 0..0 } else { MARGIN - reach..MARGIN + reach + 1 } {
                    *sum = *sum + Planar::load(simd, self.samples.row(index), first + shift);
                }
            }
            // Loading the diagonal keeps the whitener from fitting the samples' own noise.
            let share = simd.quotient(simd.splat(1.0), simd.larger(matrix[entries].re, simd.splat(1.0)));
            let load = simd.splat(2.0 * self.floor * antennas as f32 / self.freedom);
            let load = simd.mul_add(load, share, simd.splat(LEAST_EQUALIZED_NOISE));
            matrix[..entries].iter_mut().for_each(|sum| *sum = sum.scale(share));
            let pivots = invert_factor(simd, &mut matrix, antennas, load);

            let (mut traces, mut squares) = (zero.re, zero.re);
            for a in 0..antennas {
                // This row of W, times the PRB's own samples, times its conjugate.
                let mut trace = zero;
                for b in 0..=a {
                    let (weight, own) = (matrix[entry(a, b)], self.samples.row(entry(b, b)));
                    let mut sum = weight.scale(simd.mul(simd.load_floats(&own[MARGIN + first..]), simd.splat(0.5)));
                    for c in 0..b {
                        let sample = Planar::load(simd, self.samples.row(entry(b, c)), MARGIN + first);
                        sum = sum.add_inner(sample, matrix[entry(a, c)]);
                    }
                    (trace, squares) = (trace.add_inner(weight, sum), weight.power_onto(squares));
                    weight.scale(simd.splat(self.scales[b])).store(self.whitener.row_mut(entry(a, b)), first);
                }
                traces = simd.mul_add(trace.re, simd.splat(2.0), traces);
            }
            let lanes = |values: S::Floats| {
                let mut lanes = [0.0; MAX_LANES];
                lanes[..S::LANES].copy_from_slice(bytemuck::cast_slice(&[values]));
                lanes
            };
            let (traces, squares, pivots) = (lanes(traces), lanes(squares), pivots.map(lanes));
            for lane in 0..S::LANES.min(self.prbs - first) {
                let determinant: f64 = pivots[..antennas].iter().map(|pivots| f64::from(pivots[lane])).product();
                (misfit, gain) = (misfit + traces[lane] + determinant.ln() as f32, gain + squares[lane]);
            }
        }
        self.gain = gain / (antennas * self.prbs) as f32;
        misfit / self.prbs as f32
    }

    /// An entry of the lower triangular matrix that takes the antennas' REs on `prb` to white noise of unit power.
    #[inline(always)]
    pub fn whitener(&self, index: usize, prb: usize) -> Complex32 {
        self.whitener.get(index, prb)
    }

    /// Whitens the `spans` of the DM-RS in `hop`, which have each antenna's factor of `gains`.
    pub fn whiten_spans(&self, shape: &Shape, hop: usize, gains: &[f32], spans: &mut Rows) {
        let per_prb = shape.spans_per_prb();
        for first in shape.hops[hop].clone().flat_map(|pilot| shape.series_of(pilot).take(shape.layers)) {
            for (a, b) in (0..self.antennas).rev().flat_map(|a| (0..=a).rev().map(move |b| (a, b))) {
                let ([to, from], scale) = ([a, b].map(|it| first + it * shape.layers), gains[b].max(1e-12).recip());
                for span in 0..shape.spans() {
                    let term = self.whitener(entry(a, b), span / per_prb) * scale * spans.get(from, span);
                    spans.set(to, span, if a == b { term } else { spans.get(to, span) + term });
                }
            }
        }
    }

    /// Writes the covariance that the whitener of `prb` stands for, row by row. A dead antenna has zeros.
    pub fn write(&self, prb: usize, out: &mut [Complex32]) {
        // The Cholesky factor, by forward substitution.
        let mut factor = [[Complex32::ZERO; MAX_ANTENNAS]; MAX_ANTENNAS];
        for a in (0..self.antennas).filter(|&a| self.scales[a] > 0.0) {
            factor[a] = std::array::from_fn(|c| {
                let known: Complex32 = (c..a).map(|b| self.whitener(entry(a, b), prb) * factor[b][c]).sum();
                (f32::from(a == c) - known) / self.whitener(entry(a, a), prb).re
            });
        }
        for (index, out) in out.iter_mut().enumerate() {
            let (row, column) = (&factor[index / self.antennas], &factor[index % self.antennas]);
            *out = row.iter().zip(column).map(|(a, b)| a * b.conj()).sum();
        }
    }
}

/// Replaces the lower triangle of a Hermitian `matrix`, with `load` added to its diagonal, by the inverse of its Cholesky
/// factor. Returns the pivots, whose product is the determinant.
#[inline(always)]
fn invert_factor<S: PlanarSimd>(
    simd: S,
    matrix: &mut [Planar<S>],
    size: usize,
    load: S::Floats,
) -> [S::Floats; MAX_ANTENNAS] {
    let (zero, mut pivots) = (Planar::zero(simd), [load; MAX_ANTENNAS]);
    for a in 0..size {
        // Row a of the factor is the rows of the inverse so far, times this column of the matrix.
        let (mut factor, diagonal) = ([zero; MAX_ANTENNAS], matrix[entry(a, a)].re);
        let mut explained = zero.re;
        for b in 0..a {
            for c in 0..=b {
                factor[b] = factor[b].add_inner(matrix[entry(b, c)], matrix[entry(a, c)]);
            }
            explained = factor[b].power_onto(explained);
        }
        let least = simd.mul_add(diagonal, simd.splat(1e-6), load);
        pivots[a] = simd.larger(simd.sub(simd.add(diagonal, load), explained), least);
        let scale = simd.quotient(simd.splat(1.0), simd.root(pivots[a]));
        for c in 0..a {
            let mut sum = zero;
            for b in c..a {
                sum = sum.sub_product(factor[b], matrix[entry(b, c)]);
            }
            matrix[entry(a, c)] = sum.scale(scale);
        }
        matrix[entry(a, a)] = Planar::new(simd, [scale, zero.im]);
    }
    pivots
}
