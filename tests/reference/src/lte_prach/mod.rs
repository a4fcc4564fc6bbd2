//! The LTE PRACH (TS 36.211 §5.7).

mod occasions;
mod preambles;

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;
pub use occasions::{Occasion, occasions};
pub(crate) use preambles::{N_CS, long_root_order, take_64};
pub use preambles::{Set, cyclic_shifts, preambles};

use crate::common::{add_tone, dft, roots_of_unity};

/// Table 5.7.1-1: T_CP and T_SEQ of each format, in T_s.
pub const T_CP_AND_T_SEQ: [(usize, usize); 5] =
    [(3168, 24576), (21024, 24576), (6240, 2 * 24576), (21024, 2 * 24576), (448, 4096)];

/// Table 5.7.2-1.
pub fn n_zc(format: usize) -> usize {
    if format == 4 { 139 } else { 839 }
}

/// The unitary DFT of x_u,v.
pub fn sequence(n_zc: usize, u: usize, c_v: usize) -> Vec<Complex64> {
    let x_u = |n: usize| Complex64::cis(-PI * (u * n * (n + 1)) as f64 / n_zc as f64);
    dft(&(0..n_zc).map(|n| x_u((n + c_v) % n_zc)).collect::<Vec<_>>())
}

/// Where and how a preamble is sampled.
#[derive(Clone, Copy, Debug)]
pub struct Signal {
    /// The preamble format.
    pub format: usize,
    /// N_RB^UL.
    pub n_rb: usize,
    /// n_PRB^RA.
    pub n_prb_ra: usize,
    /// The sample rate over 15 kHz.
    pub fft_size: usize,
}

impl Signal {
    /// s(t) of §5.7.3 for the DFT `y` of a preamble, `delay` T_s late, in the whole subframes that it lies in.
    ///
    /// β_PRACH is such that one period has the energy of `y`.
    pub fn samples(&self, y: &[Complex64], delay: f64) -> Vec<Complex64> {
        let (t_cp, t_seq) = T_CP_AND_T_SEQ[self.format];
        let (delta_f_ra, phi) = if self.format == 4 { (7500.0, 2.0) } else { (1250.0, 7.0) };
        let (k_big, k_0) = (15000.0 / delta_f_ra, 12.0 * self.n_prb_ra as f64 - 12.0 * self.n_rb as f64 / 2.0);
        let start = if self.format == 4 { 30720.0 - 4832.0 } else { 0.0 };
        let period = k_big as usize * self.fft_size;
        // The time of sample n, in T_s from the preamble's start.
        let t = |n: usize| (2048 * n) as f64 / self.fft_size as f64 - start - delay;

        let (roots, mut periodic) = (roots_of_unity(period, 1.0), vec![Complex64::ZERO; period]);
        for k in 0..y.len() {
            let subcarrier = k as f64 + phi + k_big * (k_0 + 0.5);
            let first = Complex64::cis(TAU * subcarrier * delta_f_ra * (t(0) - t_cp as f64) / 30.72e6);
            let bin = subcarrier.rem_euclid(period as f64) as usize;
            add_tone(&mut periodic, y[k] * first / (period as f64).sqrt(), bin, &roots);
        }
        let is_on = |n: usize| 0.0 <= t(n) && t(n) < (t_seq + t_cp) as f64;
        let len = (t_cp + t_seq).div_ceil(30720) * 15 * self.fft_size;
        (0..len).map(|n| if is_on(n) { periodic[n % period] } else { Complex64::ZERO }).collect()
    }
}
