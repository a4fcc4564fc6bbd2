//! The values z and r of one slot, a PRB for each symbol (TS 36.211 §5.4.1 to §5.4.2A, §5.5.2.2.1).

use std::f64::consts::PI;

use num_complex::Complex64;

use super::{N_SC, Pucch, tables};
use crate::common::{dft, gold, modulate};
use crate::lte_coding::low_papr;

/// The data symbols, and the DM-RS symbols.
pub(super) type Slot = [Vec<Vec<Complex64>>; 2];

/// Σ c(`first` + i) · 2^i over eight bits.
fn byte(c_init: usize, first: usize) -> usize {
    let c = gold(c_init as u32, first + 8);
    (0..8).map(|i| usize::from(c[first + i]) << i).sum()
}

impl Pucch {
    fn n_id_rs(&self) -> usize {
        self.n_id_pucch.unwrap_or(self.n_id_cell)
    }

    fn n_cs_cell(&self, n_s: usize, l: usize) -> usize {
        byte(self.n_id_rs(), 8 * self.n_symb() * n_s + 8 * l)
    }

    /// `factor` times r_u,v^(α) in symbol `l` of slot `n_s`, where n_cs = (n_cs^cell + `own`) mod 12.
    fn sequence(&self, n_s: usize, l: usize, own: usize, factor: Complex64) -> Vec<Complex64> {
        let f_gh = if self.group_hopping { byte(self.n_id_rs() / 30, 8 * n_s) % 30 } else { 0 };
        let base = low_papr((f_gh + self.n_id_rs() % 30) % 30, 0, N_SC);
        let alpha = 2.0 * PI * ((self.n_cs_cell(n_s, l) + own) % N_SC) as f64 / N_SC as f64;
        (0..N_SC).map(|n| factor * Complex64::cis(alpha * n as f64) * base[n]).collect()
    }

    pub(super) fn c(&self) -> usize {
        if self.extended { 2 } else { 3 }
    }

    /// n′(n_s) and N′ of §5.4.1.
    fn format1_index(&self, n_s: usize) -> (usize, usize) {
        let (n, c, delta) = (self.n_pucch, self.c(), self.delta_shift);
        let is_mixed = n < c * self.n_cs_1 / delta;
        let big_n = if is_mixed { self.n_cs_1 } else { N_SC };
        let index = match (n_s % 2, is_mixed) {
            (0, true) => n,
            (0, false) => (n - c * self.n_cs_1 / delta) % (c * N_SC / delta),
            (_, false) => (c * (self.format1_index(n_s - 1).0 + 1)) % (c * N_SC / delta + 1) - 1,
            (_, true) => {
                let d = if self.extended { 0 } else { 2 };
                let h = (self.format1_index(n_s - 1).0 + d) % (c * big_n / delta);
                h / c + (h % c) * big_n / delta
            }
        };
        (index, big_n)
    }

    pub(super) fn format1(&self, n_s: usize, b: &[u8]) -> Slot {
        let ((index, big_n), delta) = (self.format1_index(n_s), self.delta_shift);
        let n_oc_bar = index * delta / big_n;
        let n_oc = if self.extended { 2 * n_oc_bar } else { n_oc_bar };
        let own = (index * delta + if self.extended { n_oc / 2 } else { n_oc % delta }) % big_n;
        let own_bar = (index * delta + if self.extended { n_oc_bar } else { n_oc_bar % delta }) % big_n;
        let s = if index % 2 == 0 { Complex64::ONE } else { Complex64::cis(PI / 2.0) };
        let w = tables::format1_cover(if self.shortened && n_s % 2 == 1 { 3 } else { 4 }, n_oc);
        let w_bar = tables::format1_dmrs_cover(self.extended, n_oc_bar);
        let ([data, dmrs], d) = (self.symbols(n_s), tables::ack_symbol(b));
        [
            (0..w.len()).map(|m| self.sequence(n_s, data[m], own, s * w[m] * d)).collect(),
            (0..w_bar.len()).map(|m| self.sequence(n_s, dmrs[m], own_bar, w_bar[m])).collect(),
        ]
    }

    /// n′(n_s) of §5.4.2.
    fn format2_index(&self, n_s: usize) -> usize {
        match (n_s % 2, self.n_pucch < N_SC * self.n_rb_2) {
            (0, true) => self.n_pucch % N_SC,
            (0, false) => (self.n_pucch + self.n_cs_1 + 1) % N_SC,
            (_, true) => (N_SC * (self.format2_index(n_s - 1) + 1)) % (N_SC + 1) - 1,
            (_, false) => (N_SC as i64 - 2 - self.n_pucch as i64).rem_euclid(N_SC as i64) as usize,
        }
    }

    /// `ack` is b(20) and on.
    pub(super) fn format2(&self, n_s: usize, scrambled: &[u8], ack: &[u8]) -> Slot {
        let (d, [data, dmrs], own) = (modulate(scrambled, 2), self.symbols(n_s), self.format2_index(n_s));
        let z = |m| if m == 1 { tables::ack_symbol(ack) } else { Complex64::ONE };
        [
            (0..5).map(|n| self.sequence(n_s, data[n], own, d[5 * (n_s % 2) + n])).collect(),
            (0..dmrs.len()).map(|m| self.sequence(n_s, dmrs[m], own, z(m))).collect(),
        ]
    }

    pub(super) fn format3(&self, n_s: usize, scrambled: &[u8]) -> Slot {
        let n_sf = [5, if self.shortened { 4 } else { 5 }];
        let n_oc_0 = self.n_pucch % n_sf[1];
        let n_oc = [n_oc_0, if n_sf[1] == 5 { (3 * n_oc_0) % n_sf[1] } else { n_oc_0 % n_sf[1] }][n_s % 2];
        let (d, [data, dmrs]) = (modulate(scrambled, 2), self.symbols(n_s));
        let w = tables::format3_cover(n_sf[n_s % 2], n_oc);
        let z = |n: usize| {
            let n_cs = self.n_cs_cell(n_s, data[n]);
            let y = |i: usize| w[n] * Complex64::cis(PI * (n_cs / 64) as f64 / 2.0) * d[N_SC * (n_s % 2) + i];
            dft(&Vec::from_iter((0..N_SC).map(|i| y((i + n_cs) % N_SC))))
        };
        let own = tables::format3_dmrs_shift(n_sf[1], n_oc);
        [(0..w.len()).map(z).collect(), dmrs.iter().map(|&l| self.sequence(n_s, l, own, Complex64::ONE)).collect()]
    }
}
