//! Cyclic prefix extension (TS 38.211 §5.3.1). Times are counted in millionths of T_c.

use std::f64::consts::TAU;

use num_complex::Complex64;

use crate::common::cyclic_prefix;

const T_C: i64 = 1_000_000;
const MICROSECOND: i64 = 480_000 * 4096;

/// The first symbol of a transmission.
#[derive(Clone, Copy, Debug)]
pub struct FirstSymbol {
    /// The numerology.
    pub mu: u32,
    /// Whether the CP is the extended one.
    pub extended_cp: bool,
    /// The symbol's number in the subframe.
    pub l: i64,
}

impl FirstSymbol {
    /// T_ext of a scheduled transmission; `t_ta` is in T_c.
    pub fn scheduled(self, i: usize, t_ta: i64, c_2: Option<i64>, c_3: Option<i64>) -> i64 {
        let (c, delta) = match i {
            0 => return 0,
            1 => (Some(if self.mu == 2 { 2 } else { 1 }), 25 * MICROSECOND),
            2 => (c_2, 16 * MICROSECOND + t_ta * T_C),
            _ => (c_3, 25 * MICROSECOND + t_ta * T_C),
        };
        let c =
            c.unwrap_or_else(|| (1..).take_while(|&c| self.preceding(c) - delta < self.preceding(1)).last().unwrap());
        (self.preceding(c) - delta).max(0).min(self.preceding(1))
    }

    /// T_ext with a configured grant.
    pub fn configured_grant(self, i: usize) -> i64 {
        let sum = self.preceding(1 << self.mu);
        sum - if i == 6 { sum } else { [16, 25, 34, 43, 52, 61][i] * MICROSECOND }
    }

    /// The signal of the REs `a` for t_start − T_ext ≤ t < t_start, sampled at `fft_size` · Δf, with the
    /// symbol's phase term at `carrier_hz` and no scale factor.
    pub fn signal(self, t_ext: i64, a: &[Complex64], fft_size: i64, carrier_hz: f64) -> Vec<Complex64> {
        let t_start: i64 = (0..self.l).map(|l| self.n_u() + self.n_cp(l)).sum();
        let phase =
            Complex64::cis(-TAU * (carrier_hz * (t_start + self.n_cp(self.l)) as f64 / (480e3 * 4096.0)).fract());
        let count = (1..).take_while(|n| n * self.n_u() * T_C <= t_ext * fft_size).count();
        let sample = |n: usize| {
            // Δf (t − N_CP T_c − t_start), for t that lies n samples before t_start.
            let periods = -(n as f64) / fft_size as f64 - self.n_cp(self.l) as f64 / self.n_u() as f64;
            let tone = |k: usize| a[k] * Complex64::cis(TAU * (k as f64 - a.len() as f64 / 2.0) * periods);
            phase * (0..a.len()).map(tone).sum::<Complex64>()
        };
        (1..=count).rev().map(sample).collect()
    }

    /// The samples from the start of the slot to t_start.
    pub fn start_in_slot(self, fft_size: i64) -> i64 {
        self.preceding(self.l % if self.extended_cp { 12 } else { 14 }) * fft_size / (self.n_u() * T_C)
    }

    /// The sum of T_symb over the `c` symbols before this one.
    fn preceding(self, c: i64) -> i64 {
        (1..=c).map(|k| (self.n_u() + self.n_cp((self.l - k).rem_euclid(7 << self.mu))) * T_C).sum()
    }

    fn n_u(self) -> i64 {
        (2048 * 64) >> self.mu
    }

    fn n_cp(self, l: i64) -> i64 {
        cyclic_prefix(l as usize, self.mu, self.extended_cp) as i64
    }
}
