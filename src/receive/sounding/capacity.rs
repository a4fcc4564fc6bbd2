//! What a sounded channel would carry under a precoding matrix, to a linear MMSE receiver.
//!
//! With unit noise, layer i of a PRB has 1 + SINR = 1 / (I + Wᴴ·Hᴴ·H·W)⁻¹(i, i). Each PRB takes a lane.

use num_complex::Complex32;

use super::ChannelEstimate;
use crate::receive::MAX_ANTENNAS;
use crate::signal::sounding::MAX_PORTS;
use crate::simd::{Isa, MAX_LANES, Planar, PlanarSimd, dispatch};

/// A wider band is sampled at this many PRBs, evenly spaced.
const MAX_PRBS: usize = 2 * MAX_LANES;
/// A radio's own distortion, beside the signal: 40 dB. It also keeps the algebra within single precision.
const DISTORTION: f64 = 1e-4;

/// The entries of one column of a precoding matrix, by port.
type Column = [Complex32; MAX_PORTS];

pub(crate) struct Capacity {
    isa: Isa,
    ports: usize,
    prbs: usize,
    /// The antennas that hear the UE, which no rank can exceed.
    pub antennas: u8,
    /// The mean trace of Hᴴ·H.
    trace: f32,
    /// Hᴴ·H, less the share of the estimate's own noise. Each entry has the real parts of the PRBs, then the imaginary.
    gram: [[[f32; 2 * MAX_PRBS]; MAX_PORTS]; MAX_PORTS],
}

impl Capacity {
    /// `None` unless the SRS was detected.
    pub fn new(estimate: &ChannelEstimate) -> Option<Self> {
        let (found, ports, sounded) = (estimate.measurements(), estimate.ports(), estimate.prb_matrices().count());
        if !found.detected {
            return None;
        }
        // An antenna whose estimate is mostly noise counts for less than the best one.
        let (noise, mut snrs) = (f64::from(estimate.entry_noise()), [0.0; MAX_ANTENNAS]);
        for ((snr, power), &whitening) in snrs.iter_mut().zip(&*found.antennas).zip(estimate.whitening()) {
            *snr = if whitening > 0.0 { f64::from(power.signal) / f64::from(power.noise) } else { 0.0 };
        }
        let trust = |snr: f64| snr / (snr + noise);
        let best = trust(snrs.into_iter().fold(f64::MIN_POSITIVE, f64::max));
        let shares = snrs.map(|snr| trust(snr) / best / (1.0 + DISTORTION * snr));
        let bias = (noise * shares.iter().sum::<f64>()) as f32;

        let (prbs, antennas) = (sounded.min(MAX_PRBS), snrs.iter().filter(|&&snr| snr > 0.0).count() as u8);
        let (mut gram, mut matrices, mut passed) = ([[[0.0; _]; _]; _], estimate.prb_matrices(), 0);
        let gains: [f64; MAX_ANTENNAS] =
            std::array::from_fn(|at| estimate.whitening().get(at).map_or(0.0, |gain| gain * shares[at].sqrt()));
        let mut trace = 0.0;
        for lane in 0..prbs {
            let at = (2 * lane + 1) * sounded / (2 * prbs);
            let (_, matrix) = matrices.nth(at - std::mem::replace(&mut passed, at + 1))?;
            let mut sums = [[Complex32::ZERO; MAX_PORTS]; MAX_PORTS];
            for (entries, gain) in matrix.chunks_exact(ports).zip(gains) {
                let (mut row, whiten) = (Column::default(), |part: f32| (f64::from(part) * gain) as f32);
                row.iter_mut()
                    .zip(entries)
                    .for_each(|(to, from)| *to = Complex32::new(whiten(from.re), whiten(from.im)));
                for (sums, left) in sums.iter_mut().zip(row) {
                    sums.iter_mut().zip(row).for_each(|(sum, right)| *sum += left.conj() * right);
                }
            }
            trace += (0..ports).map(|i| sums[i][i].re).sum::<f32>() / prbs as f32;
            for (i, j) in (0..ports).flat_map(|i| (0..ports).map(move |j| (i, j))) {
                let entry: &mut [f32; 2 * MAX_PRBS] = &mut gram[i][j];
                (entry[lane], entry[MAX_PRBS + lane]) =
                    (sums[i][j].re - if i == j { bias } else { 0.0 }, sums[i][j].im);
            }
        }
        Some(Self { isa: estimate.isa(), ports, prbs, antennas: antennas.max(1), trace, gram })
    }

    /// What no matrix of this `rank` exceeds, if its columns are orthogonal and share at most unit power equally. Their
    /// SINRs sum to the trace over the rank at most, and equal ones would carry the most.
    pub fn bound(&self, rank: u8) -> f32 {
        f32::from(rank) * (1.0 + self.trace / f32::from(rank * rank)).log2()
    }

    /// The mean over the PRBs of Σ log₂(1 + SINR) over the layers, where W is `factor` times these `columns`.
    pub fn of(&self, columns: &[Column], factor: f32) -> f32 {
        let mut products = [1.0; MAX_PRBS];
        dispatch!(self.isa, |simd| match columns.len() {
            1 => self.fill::<_, 1>(simd, columns, factor, &mut products),
            2 => self.fill::<_, 2>(simd, columns, factor, &mut products),
            3 => self.fill::<_, 3>(simd, columns, factor, &mut products),
            _ => self.fill::<_, 4>(simd, columns, factor, &mut products),
        });
        // The product of eight still fits a double, which saves most of the logarithms.
        let bits = |products: &[f32]| products.iter().map(|&product| f64::from(product)).product::<f64>().log2();
        (products[..self.prbs].chunks(8).map(bits).sum::<f64>() / self.prbs as f64) as f32
    }

    /// Writes Π (1 + SINR) of each PRB.
    #[inline(always)]
    #[allow(clippy::needless_range_loop, reason = "the indices are those of the matrices")]
    fn fill<S: PlanarSimd, const RANK: usize>(&self, simd: S, columns: &[Column], factor: f32, products: &mut [f32]) {
        let (zero, one, power) = (Planar::zero(simd), simd.splat(1.0), simd.splat(factor * factor));
        for at in (0..self.prbs).step_by(S::LANES) {
            // The lower triangle of Wᴴ·Hᴴ·H·W.
            let mut matrix = [[zero; RANK]; RANK];
            for j in 0..RANK {
                let mut turned = [zero; MAX_PORTS];
                for port in 0..self.ports {
                    if columns[j][port] != Complex32::ZERO {
                        let weight = Planar::splat(simd, -columns[j][port]);
                        for row in 0..MAX_PORTS {
                            turned[row] =
                                turned[row].sub_product(Planar::load(simd, &self.gram[row][port], at), weight);
                        }
                    }
                }
                for i in j..RANK {
                    for port in 0..MAX_PORTS {
                        matrix[i][j] = matrix[i][j].add_inner(Planar::splat(simd, columns[i][port]), turned[port]);
                    }
                    matrix[i][j] = matrix[i][j].scale(power);
                }
            }
            // Elimination gives L·D·Lᴴ and L⁻¹. Only the estimate's noise can take a pivot or a gain under 1.
            let (mut inverse, mut errors) = ([[zero; RANK]; RANK], [simd.splat(0.0); RANK]);
            for k in 0..RANK {
                let reciprocal = simd.quotient(one, simd.larger(simd.add(matrix[k][k].re, one), one));
                inverse[k][k] = Planar::splat(simd, Complex32::ONE);
                for j in 0..=k {
                    errors[j] = simd.mul_add(inverse[k][j].power_onto(simd.splat(0.0)), reciprocal, errors[j]);
                }
                for i in k + 1..RANK {
                    let multiplier = matrix[i][k].scale(reciprocal);
                    for j in k + 1..=i {
                        matrix[i][j] = matrix[i][j] - zero.add_inner(matrix[j][k], multiplier);
                    }
                    for j in 0..=k {
                        inverse[i][j] = inverse[i][j].sub_product(multiplier, inverse[k][j]);
                    }
                }
            }
            let mut product = one;
            for error in errors {
                product = simd.mul(product, simd.larger(simd.quotient(one, error), one));
            }
            simd.store_floats(&mut products[at..], product);
        }
    }
}
