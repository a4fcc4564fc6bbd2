//! Rejects interference, by making the noise equally strong on every antenna and in both hops, and uncorrelated.
//!
//! An estimated covariance costs sensitivity, so the simplest of three models that the noise does not contradict is
//! taken: white; a power for each antenna and hop; or a whole covariance for each hop.

use std::ops::Range;

use num_complex::Complex32;

use super::elements::NOISE_FLOOR;
use crate::receive::MAX_ANTENNAS;
use crate::receive::p_value::Energy;
use crate::signal::prb_vector::{PrbValues, PrbVector, ZERO_PRB};
use crate::simd::FloatSimd;

/// In standard deviations: the evidence that unequal powers need, and that correlation needs.
const UNEQUAL: f32 = 2.5;
const CORRELATED: f32 = 3.0;
/// The diagonal loading in times the noise, for each antenna and sample; and its least fraction of the diagonal.
const LOADING: f32 = 1.5;
const LEAST_LOADING: f32 = 2e-5;

/// A value for each antenna.
pub(super) type Vector = [Complex32; MAX_ANTENNAS];
/// Only the lower triangle is used.
type Matrix = [Vector; MAX_ANTENNAS];

#[derive(Debug)]
pub(super) struct Whitening {
    antennas: usize,
    hops: usize,
    /// For each hop, the sum of x · xᴴ over the samples of noise, and their number.
    sums: [Matrix; 2],
    samples: [usize; 2],
    /// For each hop, the Cholesky factor L of the covariance, and its inverse. They hold only if `loss` is set.
    factors: [Matrix; 2],
    inverses: [Matrix; 2],
    /// How much stronger whitened noise is in other REs than in the samples, and the terms that it is known from.
    loss: Option<(f32, usize)>,
    /// The mean power of the whitened samples.
    level: f32,
    /// Each antenna's noise power, for whitened samples of unit power.
    noise: [f32; MAX_ANTENNAS],
}

impl Whitening {
    pub fn new(antennas: usize) -> Self {
        let zeros = Default::default();
        Self {
            antennas,
            hops: 1,
            sums: zeros,
            samples: [0; 2],
            factors: zeros,
            inverses: zeros,
            loss: None,
            level: 1.0,
            noise: [1.0; _],
        }
    }

    /// Starts afresh with white noise. False if there is nothing that could be whitened.
    #[inline(always)]
    pub fn start(&mut self, hops: usize) -> bool {
        (self.hops, self.samples, self.loss, self.noise) = (hops, [0; 2], None, [1.0; _]);
        for sums in &mut self.sums[..hops] {
            sums[..self.antennas].fill(Vector::default());
        }
        hops * self.antennas > 1
    }

    /// Adds the noise in these `lanes` of `rows`, which lie antenna after antenna. `samples` of each are not zero.
    #[inline(always)]
    pub fn add<S: FloatSimd>(&mut self, simd: S, hop: usize, rows: &[PrbValues], lanes: Range<usize>, samples: usize) {
        let (per_antenna, mut products) = (rows.len() / self.antennas, ZERO_PRB);
        for (at, (sums, own)) in self.sums[hop].iter_mut().zip(rows.chunks_exact(per_antenna)).enumerate() {
            for (sum, other) in sums[..=at].iter_mut().zip(rows.chunks_exact(per_antenna)) {
                let mut lane_sums = PrbVector::zero(simd);
                for (own, other) in own.iter().zip(other) {
                    lane_sums = lane_sums.add_matched(own, other);
                }
                lane_sums.store(&mut products);
                *sum += products[lanes.clone()].iter().sum::<Complex32>();
            }
        }
        self.samples[hop] += samples;
    }

    /// The same for a single antenna, whose `noise` is known.
    pub fn add_power(&mut self, hop: usize, noise: Energy) {
        (self.sums[hop][0][0], self.samples[hop]) = (noise.sum.into(), noise.terms);
    }

    /// Chooses the model. True if the noise is not white, so that the REs need [`apply`](Self::apply).
    ///
    /// If the samples `may_hold_users` that are orthogonal to this one, their direction is not to be rejected.
    pub fn choose(&mut self, may_hold_users: impl FnOnce() -> bool) -> bool {
        let (antennas, hops) = (self.antennas, self.hops);
        if self.samples[..hops].iter().any(|&samples| samples < 2) {
            return false;
        }
        let total = (self.samples[0] + self.samples[1]) as f32;
        for at in 0..antennas {
            self.noise[at] = (0..hops).map(|hop| self.power(hop, at) * self.samples[hop] as f32 / total).sum();
        }
        let mean = self.noise[..antennas].iter().sum::<f32>() / antennas as f32;
        let is_correlated = antennas > 1 && self.is_correlated() && !may_hold_users();
        let mut level = mean;
        if is_correlated || self.is_unequal(mean) {
            let dimensions = (0..hops).map(|hop| self.factorize(hop, is_correlated)).sum::<f32>() / hops as f32;
            let (samples, count) = (total / hops as f32, antennas as f32);
            // Whitened by an estimate, the energy of other noise has Hotelling's distribution, or is a sum of ratios.
            let (spent, terms) = match is_correlated {
                true => (dimensions, samples - dimensions + 1.0),
                false => (1.0, 2.0 + (samples - 2.0) * (count + 1.0) / 2.0),
            };
            let loss = (samples / (samples - spent).max(0.5)).max(count / dimensions);
            // Fewer samples than antennas do not even show the interference's direction well.
            let loss = loss * if is_correlated { 1.0 + (1.0 - samples / count).max(0.0) } else { 1.0 };
            (self.loss, level) = (Some((loss, (hops as f32 * terms).max(1.0) as usize)), dimensions / count);
        }
        self.noise[..antennas].iter_mut().for_each(|noise| *noise /= level);
        self.level = level;
        self.loss.is_some()
    }

    /// Whitens one hop's `values`, which lie antenna after antenna.
    #[inline(always)]
    pub fn apply<S: FloatSimd>(&self, simd: S, hop: usize, values: &mut [PrbValues]) {
        self.multiply(simd, &self.inverses[hop], values);
    }

    /// The reverse.
    #[inline(always)]
    pub fn undo<S: FloatSimd>(&self, simd: S, hop: usize, values: &mut [PrbValues]) {
        self.multiply(simd, &self.factors[hop], values);
    }

    #[inline(always)]
    fn multiply<S: FloatSimd>(&self, simd: S, matrix: &Matrix, values: &mut [PrbValues]) {
        let (per_antenna, mut gathered) = (values.len() / self.antennas, [ZERO_PRB; MAX_ANTENNAS]);
        for at in 0..per_antenna {
            for (antenna, weights) in matrix[..self.antennas].iter().enumerate() {
                gathered[antenna] = values[antenna * per_antenna + at];
                PrbVector::combine(simd, &gathered[..=antenna], weights).store(&mut values[antenna * per_antenna + at]);
            }
        }
    }

    /// What a test must take the `noise` of the REs for, after any whitening.
    pub fn for_test(&self, noise: Energy) -> Energy {
        let Some((loss, most)) = self.loss else { return noise };
        let terms = noise.terms.min(most);
        Energy { sum: noise.mean() * loss * terms as f32, terms }
    }

    /// Whether the REs have been whitened.
    pub fn is_active(&self) -> bool {
        self.loss.is_some()
    }

    /// The least that the noise may be taken for. If some of what was whitened has since been explained, the other
    /// directions still have their noise.
    pub fn least_noise(&self) -> f32 {
        if self.is_active() { self.level } else { 0.0 }
    }

    /// Adds `weight` times the power that each antenna had of a `channel`, before any whitening.
    #[inline]
    pub fn add_powers(&self, hop: usize, channel: &Vector, weight: f32, powers: &mut [f32; MAX_ANTENNAS]) {
        for (at, power) in powers[..self.antennas].iter_mut().enumerate() {
            let restored = || self.factors[hop][at][..=at].iter().zip(channel).map(|(a, b)| a * b).sum();
            *power += weight * if self.loss.is_some() { restored() } else { channel[at] }.norm_sqr();
        }
    }

    /// Each antenna's noise power before any whitening, if the REs now have this `level`.
    #[inline]
    pub fn noise(&self, level: f32) -> [f32; MAX_ANTENNAS] {
        let mut noise = self.noise;
        noise.iter_mut().for_each(|noise| *noise *= level);
        noise
    }

    fn power(&self, hop: usize, antenna: usize) -> f32 {
        (self.sums[hop][antenna][antenna].re / self.samples[hop] as f32).max(NOISE_FLOOR)
    }

    /// Bartlett's test of the powers against their `mean`.
    fn is_unequal(&self, mean: f32) -> bool {
        let of_hop = |hop: usize| {
            let ratios: f64 = (0..self.antennas).map(|at| f64::from(mean / self.power(hop, at))).product();
            (self.samples[hop] as f32 - 1.0 / 6.0) * (ratios.min(1e30) as f32).ln()
        };
        exceeds((0..self.hops).map(of_hop).sum(), (self.hops * self.antennas - 1) as f32 / 2.0, UNEQUAL)
    }

    /// Without correlation, the coherence c of two antennas over n samples makes −(n − 1) · ln(1 − c) exponential.
    fn is_correlated(&self) -> bool {
        let of_hop = |hop: usize| {
            let (samples, mut product) = (self.samples[hop] as f32, 1.0_f32);
            for (a, b) in (1..self.antennas).flat_map(|a| (0..a).map(move |b| (a, b))) {
                let coherence = (self.sums[hop][a][b] / samples).norm_sqr() / (self.power(hop, a) * self.power(hop, b));
                product = (product * (1.0 - coherence)).max(1e-30);
            }
            -(samples - 1.0) * product.ln()
        };
        let pairs = self.hops * self.antennas * (self.antennas - 1) / 2;
        exceeds((0..self.hops).map(of_hop).sum(), pairs as f32, CORRELATED)
    }

    /// Sets a hop's factor and its inverse. Returns the energy that a sample has after whitening: its dimensions.
    fn factorize(&mut self, hop: usize, is_correlated: bool) -> f32 {
        let (antennas, samples) = (self.antennas, self.samples[hop] as f32);
        let (mut covariance, mut loading) = (Matrix::default(), [0.0; MAX_ANTENNAS]);
        for at in 0..antennas {
            covariance[at] = self.sums[hop][at].map(|sum| if is_correlated { sum / samples } else { Complex32::ZERO });
            covariance[at][at] = self.power(hop, at).into();
            loading[at] = LEAST_LOADING * self.power(hop, at);
        }
        if is_correlated {
            // The later pivots are what the earlier antennas do not predict, which is mostly noise. Few samples
            // scatter the weak eigenvalues around that level, and loading gathers them again.
            let (factor, known) = (cholesky(&covariance, &loading, antennas), antennas.min(self.samples[hop]));
            let pivots = (known / 2..known).map(|at| factor[at][at].norm_sqr() * samples / (samples - at as f32));
            let noise = pivots.fold(f32::MAX, f32::min);
            loading = loading.map(|least| least.max(noise * LOADING * antennas as f32 / samples));
        }
        let (factor, mut inverse, mut dimensions) = (cholesky(&covariance, &loading, antennas), Matrix::default(), 0.0);
        for row in 0..antennas {
            for column in 0..=row {
                let known: Complex32 = (column..row).map(|at| factor[row][at] * inverse[at][column]).sum();
                inverse[row][column] = (f32::from(row == column) - known) / factor[row][row].re;
                dimensions -= loading[column] * inverse[row][column].norm_sqr();
            }
            // An antenna that is silent has no noise to count.
            dimensions += f32::from(self.power(hop, row) > NOISE_FLOOR);
        }
        (self.factors[hop], self.inverses[hop]) = (factor, inverse);
        dimensions.max(0.5)
    }
}

fn cholesky(matrix: &Matrix, loading: &[f32; MAX_ANTENNAS], size: usize) -> Matrix {
    let mut factor = Matrix::default();
    for row in 0..size {
        for column in 0..=row {
            let known: Complex32 = (0..column).map(|at| factor[row][at] * factor[column][at].conj()).sum();
            let rest = matrix[row][column] - known;
            factor[row][column] = if row == column {
                (rest.re.max(0.0) + loading[row]).sqrt().into()
            } else {
                rest / factor[column][column].re
            };
        }
    }
    factor
}

/// Whether `value` lies so many `deviations` out in a gamma distribution of this `shape`.
fn exceeds(value: f32, shape: f32, deviations: f32) -> bool {
    value > shape * crate::receive::p_value::gamma_quantile(shape, deviations)
}
