//! OFDM baseband signal generation for PRACH (§5.3.2). Times are in T_c, and spacings in kHz.

use std::f64::consts::TAU;

use num_complex::Complex64;

use crate::common::{Undefined, add_tone, ensure, roots_of_unity};
use crate::nr_shared_spectrum::rb_sets::{carrier_sets, nominal_guards};

const KAPPA: usize = 64;
const T_C: f64 = 1.0 / (480e3 * 4096.0);
const SUBFRAME: usize = 480 * 4096;

/// Tables 6.3.3.1-1 and -2: N_u and N_CP^RA in κ, or in κ · 2^−µ; and N_dur^RA of the tables of configurations.
#[rustfmt::skip]
const FORMATS: [(&str, usize, usize, usize); 13] = [
    ("0", 24576, 3168, 0), ("1", 2 * 24576, 21024, 0), ("2", 4 * 24576, 4688, 0), ("3", 4 * 6144, 3168, 0),
    ("A1", 2 * 2048, 288, 2), ("A2", 4 * 2048, 576, 4), ("A3", 6 * 2048, 864, 6),
    ("B1", 2 * 2048, 216, 2), ("B2", 4 * 2048, 360, 4), ("B3", 6 * 2048, 504, 6), ("B4", 12 * 2048, 936, 12),
    ("C0", 2048, 1240, 2), ("C2", 4 * 2048, 2048, 6),
];

/// Table 6.3.3.2-1 up to 120 kHz: L_RA and Δf_RA, and then each Δf with its N_RB^RA and k̄.
#[rustfmt::skip]
const COMBINATIONS: [(usize, f64, &[[usize; 3]]); 10] = [
    (839, 1.25, &[[15, 6, 7], [30, 3, 1], [60, 2, 133]]),
    (839, 5.0, &[[15, 24, 12], [30, 12, 10], [60, 6, 7]]),
    (139, 15.0, &[[15, 12, 2], [30, 6, 2], [60, 3, 2]]),
    (139, 30.0, &[[15, 24, 2], [30, 12, 2], [60, 6, 2]]),
    (139, 60.0, &[[60, 12, 2], [120, 6, 2]]),
    (139, 120.0, &[[60, 24, 2], [120, 12, 2]]),
    (571, 30.0, &[[15, 96, 2], [30, 48, 2], [60, 24, 2]]),
    (571, 120.0, &[[120, 48, 2]]),
    (1151, 15.0, &[[15, 96, 1], [30, 48, 1], [60, 24, 1]]),
    (1151, 120.0, &[[120, 97, 6]]),
];

/// An occasion on a carrier.
#[derive(Clone, Debug)]
pub struct Prach {
    /// The carrier's µ.
    pub mu: usize,
    /// Whether its CP is extended.
    pub extended: bool,
    /// N_grid^size.
    pub n_grid: usize,
    /// The bandwidth part's PRBs, counted from the carrier's first.
    pub bwp: std::ops::Range<usize>,
    /// The carrier's slot from which `l` and the samples count.
    pub slot: usize,
    /// The format's name.
    pub format: String,
    /// L_RA.
    pub l_ra: usize,
    /// Δf_RA.
    pub delta_f_ra: f64,
    /// The symbol position.
    pub l: usize,
    /// n_RA^start.
    pub n_ra_start: usize,
    /// n_RA.
    pub n_ra: usize,
}

/// What §5.3.2 works out for an occasion. Its times count from the start of the carrier's slot.
#[derive(Clone, Debug)]
pub struct Signal {
    /// The PRBs, counted from the carrier's first.
    pub prbs: std::ops::Range<usize>,
    /// The carrier's slots up to the preamble's end.
    pub slots: usize,
    /// The carrier's symbols that the occasion overlaps, its guard time included.
    pub symbols: Vec<usize>,
    /// N_CP,l^RA.
    pub n_cp: usize,
    t_start: usize,
    n_u: usize,
    duration: usize,
    /// K · k_1 + k̄.
    first: f64,
    delta_f: f64,
    delta_f_ra: f64,
}

/// t_start,l^µ of §5.3.1, for an l that may run on into later subframes.
fn t_start(mu: usize, extended: bool, l: usize) -> usize {
    let n_cp = |l: usize| match extended {
        true => (512 * KAPPA) >> mu,
        false => ((144 * KAPPA) >> mu) + if l.is_multiple_of(7 << mu) { 16 * KAPPA } else { 0 },
    };
    (0..l).map(|l| ((2048 * KAPPA) >> mu) + n_cp(l)).sum()
}

impl Prach {
    /// Its signal, if the specification has one.
    pub fn signal(&self) -> Result<Signal, Undefined> {
        let &(_, n_u, n_cp, n_dur) = FORMATS.iter().find(|row| row.0 == self.format).ok_or("no such format")?;
        let is_long = n_dur == 0;
        ensure(is_long == (self.l_ra == 839), "the format has no such length")?;
        let combinations = COMBINATIONS.iter().filter(|row| (row.0, row.1) == (self.l_ra, self.delta_f_ra));
        let combination = combinations.flat_map(|row| row.2).find(|row| row[0] == 15 << self.mu);
        let &[delta_f, n_rb_ra, k_bar] = combination.ok_or("no such combination")?;

        let lowest = self.bwp.start + self.n_ra_start;
        let step = if [139, 839].contains(&self.l_ra) || self.delta_f_ra == 120.0 || self.n_ra == 0 {
            self.n_ra * n_rb_ra
        } else {
            let sets = carrier_sets(0..self.n_grid, &nominal_guards(self.mu, self.n_grid).ok_or("no RB sets")?);
            let n_0 = sets.iter().position(|set| set.contains(&lowest)).ok_or("in no RB set")?;
            sets.get(n_0 + self.n_ra).ok_or("no such RB set")?.start - sets[n_0].start
        };
        ensure(self.n_ra < 8 && lowest + step + n_rb_ra <= self.bwp.end, "outside the bandwidth part")?;
        let k_1 = (12 * (lowest + step)) as f64 - (12 * self.n_grid) as f64 / 2.0;

        let mu = if is_long { 0 } else { (self.delta_f_ra / 15.0).log2() as usize };
        let (symbols, slot) = (if self.extended { 12 } else { 14 }, self.slot % (1 << self.mu));
        ensure(self.slot < 10 << self.mu && (slot << mu).is_multiple_of(1 << self.mu), "no PRACH slot starts there")?;
        let fits = if is_long { self.l == 0 || self.l == 7 } else { self.l % 14 + n_dur <= 14 };
        ensure(fits && self.l / 14 <= mu.saturating_sub(self.mu), "no table has that symbol")?;
        let l = self.l + 14 * ((slot << mu) >> self.mu);
        let (start, n_u, n_cp) = (t_start(mu, false, l), (n_u * KAPPA) >> mu, (n_cp * KAPPA) >> mu);
        let n =
            [0, SUBFRAME / 2, SUBFRAME].iter().filter(|t| !is_long && (start..start + n_u + n_cp).contains(t)).count();
        let n_cp = n_cp + n * 16 * KAPPA;

        let (end, carrier) = (start + n_cp + n_u, |l: usize| t_start(self.mu, self.extended, symbols * slot + l));
        let slots = (1..).find(|slots| carrier(symbols * slots) >= end).expect("time goes on");
        let occasion_end = end.max(t_start(mu, false, l + n_dur));
        Ok(Signal {
            prbs: lowest + step..lowest + step + n_rb_ra,
            slots,
            symbols: (0..).take_while(|&l| carrier(l) < occasion_end).filter(|&l| carrier(l + 1) > start).collect(),
            n_cp,
            t_start: start - carrier(0),
            n_u,
            duration: carrier(symbols * slots) - carrier(0),
            first: delta_f as f64 / self.delta_f_ra * k_1 + k_bar as f64,
            delta_f: delta_f as f64,
            delta_f_ra: self.delta_f_ra,
        })
    }
}

impl Signal {
    /// s(t) for the sequence `a`, at `fft_size` samples a symbol of the carrier and `delay_s` late. §5.4 adds no phase.
    ///
    /// β_PRACH is such that one period has the energy of `a`.
    pub fn samples(&self, a: &[Complex64], fft_size: usize, delay_s: f64) -> Vec<Complex64> {
        let period = (fft_size as f64 * self.delta_f / self.delta_f_ra) as usize;
        // The time of sample n from t_start^RA.
        let t =
            |n: usize| (SUBFRAME * n) as f64 / (self.delta_f * fft_size as f64) - self.t_start as f64 - delay_s / T_C;

        let (roots, mut periodic) = (roots_of_unity(period, 1.0), vec![Complex64::ZERO; period]);
        for k in 0..a.len() {
            let subcarrier = k as f64 + self.first;
            let first = Complex64::cis(TAU * subcarrier * 1e3 * self.delta_f_ra * (t(0) - self.n_cp as f64) * T_C);
            add_tone(
                &mut periodic,
                a[k] * first / (period as f64).sqrt(),
                subcarrier.rem_euclid(period as f64) as usize,
                &roots,
            );
        }
        let is_on = |n: usize| 0.0 <= t(n) && t(n) < (self.n_u + self.n_cp) as f64;
        let len = self.duration * self.delta_f as usize * fft_size / SUBFRAME;
        (0..len).map(|n| if is_on(n) { periodic[n % period] } else { Complex64::ZERO }).collect()
    }
}
