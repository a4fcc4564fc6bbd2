//! OFDM baseband signal generation (TS 38.211 §5.3.1) and the phase term of upconversion (§5.4).
//!
//! Times are counted in units of T_c from the start of the subframe.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::dft::{add_tone, roots_of_unity};

const KAPPA: usize = 64;
const T_C: f64 = 1.0 / (480e3 * 4096.0);

/// One layer's slot, sampled at `fft_size` · Δf, with k_0 = 0 and no scale factor.
///
/// RE (k, l) is `grid[l * subcarriers + k]`, and `slot` counts from the start of the frame. With `carrier_hz`, each
/// symbol is multiplied by exp(-j2π f_0 (t_start + N_CP T_c)).
///
/// # Panics
/// If `grid` is not one slot, or a cyclic prefix is not a whole number of samples.
pub fn nr_ofdm(
    grid: &[Complex64],
    subcarriers: usize,
    mu: u32,
    extended_cp: bool,
    slot: usize,
    fft_size: usize,
    carrier_hz: Option<f64>,
) -> Vec<Complex64> {
    let symbols = if extended_cp { 12 } else { 14 };
    assert_eq!(grid.len(), symbols * subcarriers, "the grid is not one slot");
    let n_u = (2048 * KAPPA) >> mu;
    let roots = roots_of_unity(fft_size, 1.0);
    let mut samples = Vec::new();
    for (l, a) in (slot % (1 << mu) * symbols..).zip(grid.chunks(subcarriers)) {
        let n_cp = cyclic_prefix(l, mu, extended_cp);
        let t_start: usize = (0..l).map(|earlier| n_u + cyclic_prefix(earlier, mu, extended_cp)).sum();
        let phase = Complex64::cis(-TAU * (carrier_hz.unwrap_or(0.0) * (t_start + n_cp) as f64 * T_C).fract());
        assert!((n_cp * fft_size).is_multiple_of(n_u), "the cyclic prefix is not a whole number of samples");
        let cp_samples = n_cp * fft_size / n_u;
        let period = one_period(a, &roots);
        samples.extend((0..cp_samples + fft_size).map(|n| phase * period[(n + fft_size - cp_samples) % fft_size]));
    }
    samples
}

/// N_CP of symbol `l` of the subframe.
pub(crate) fn cyclic_prefix(l: usize, mu: u32, extended_cp: bool) -> usize {
    if extended_cp {
        (512 * KAPPA) >> mu
    } else if l == 0 || l == 7 << mu {
        ((144 * KAPPA) >> mu) + 16 * KAPPA
    } else {
        (144 * KAPPA) >> mu
    }
}

/// The sum over subcarriers, from the end of the cyclic prefix. It repeats every 1/Δf.
fn one_period(a: &[Complex64], roots: &[Complex64]) -> Vec<Complex64> {
    let mut s = vec![Complex64::ZERO; roots.len()];
    for k in 0..a.len() {
        if a[k] != Complex64::ZERO {
            let frequency = k as isize - (a.len() / 2) as isize;
            add_tone(&mut s, a[k], frequency.rem_euclid(roots.len() as isize) as usize, roots);
        }
    }
    s
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_slots_of_a_subframe_last_a_millisecond() {
        for (mu, extended_cp, symbols) in
            [(0, false, 14), (1, false, 14), (2, false, 14), (2, true, 12), (3, false, 14)]
        {
            let grid = vec![Complex64::ZERO; 12 * symbols];
            let samples = (0..1 << mu).map(|slot| nr_ofdm(&grid, 12, mu, extended_cp, slot, 128, None).len());
            assert_eq!(samples.sum::<usize>(), (128 * 15) << mu);
        }
    }

    /// The purpose of the phase term: a tone on the air does not depend on where the carrier's centre is put.
    #[test]
    fn a_tone_is_the_same_from_either_of_two_carriers() {
        let on_air = |k: usize, carrier_hz: f64| -> Vec<Complex64> {
            let grid: Vec<_> = (0..14 * 24).map(|i| Complex64::from(f64::from(i % 24 == k))).collect();
            let baseband = nr_ofdm(&grid, 24, 1, false, 0, 128, Some(carrier_hz));
            let mixer = |n: usize| Complex64::cis(TAU * carrier_hz * n as f64 / (128.0 * 30e3));
            baseband.iter().enumerate().map(|(n, sample)| sample * mixer(n)).collect()
        };
        let (low, high) = (on_air(15, 3.5e9), on_air(10, 3.5e9 + 5.0 * 30e3));
        assert!(low.iter().zip(&high).all(|(a, b)| (a.norm() - 1.0).abs() < 1e-9 && (a - b).norm() < 1e-6));
    }
}
