//! The LTE PUCCH, formats 1 to 3 (TS 36.211 §5.4, §5.5.2.2; TS 36.212 §5.2.3).

mod coding;
mod formats;
mod tables;

pub use coding::code_20;
use num_complex::Complex64;

use crate::common::{Carried, Undefined, ensure, scramble};

const N_SC: usize = 12;

/// One transmission, in the specifications' own symbols.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub struct Pucch {
    pub n_id_cell: usize,
    pub n_rb_ul: usize,
    pub extended: bool,
    pub subframe: usize,
    pub n_rnti: usize,
    /// As Table 5.4-1 names it.
    pub format: String,
    pub n_pucch: usize,
    pub delta_shift: usize,
    pub n_cs_1: usize,
    pub n_rb_2: usize,
    pub group_hopping: bool,
    pub n_id_pucch: Option<usize>,
    pub shortened: bool,
    pub o_ack: usize,
    /// 1 on an SR occasion.
    pub o_sr: usize,
    pub o_csi: usize,
}

/// The bits of one transmission.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Uci {
    pub ack: Vec<u8>,
    pub sr: bool,
    pub csi: Vec<u8>,
}

impl Pucch {
    /// Whether the specifications define it. The other methods panic if they do not.
    pub fn check(&self) -> Result<(), Undefined> {
        ensure(self.n_id_cell < 504 && self.n_id_pucch.is_none_or(|id| id < 504), "no such identity")?;
        ensure((6..=110).contains(&self.n_rb_ul) && self.subframe < 10, "no such bandwidth or subframe")?;
        ensure((1..=3).contains(&self.delta_shift) && self.n_rb_2 <= 98, "RRC cannot signal it")?;
        ensure(self.n_cs_1 <= 7 && self.n_cs_1.is_multiple_of(self.delta_shift), "no such N_cs")?;
        let (ack, sr, csi) = (self.o_ack, self.o_sr, self.o_csi);
        let fits = match &self.format[..] {
            "1" => (ack, csi) == (0, 0),
            "1a" => (ack, sr, csi) == (1, 0, 0),
            "1b" => (ack, sr, csi) == (2, 0, 0),
            "2" => sr == 0 && csi > 0 && csi + ack <= 13 && ack <= if self.extended { 2 } else { 0 },
            "2a" => (ack, sr) == (1, 0) && (1..=13).contains(&csi) && !self.extended,
            "2b" => (ack, sr) == (2, 0) && (1..=13).contains(&csi) && !self.extended,
            _ => (1..=22).contains(&(ack + sr + csi)),
        };
        ensure(fits, "the format cannot carry these bits")?;
        if self.number() == 2 {
            let resources = self.n_rb_2 * N_SC + self.n_cs_1.div_ceil(8) * (N_SC - self.n_cs_1 - 2);
            ensure(self.n_pucch < resources && !self.shortened, "format 2 has no such resource")?;
        }
        ensure(self.m() / 2 < self.n_rb_ul, "the PRB lies outside the cell")
    }

    fn number(&self) -> u8 {
        self.format.as_bytes()[0] - b'0'
    }

    fn n_symb(&self) -> usize {
        if self.extended { 6 } else { 7 }
    }

    /// The l of the data, and of the DM-RS.
    fn symbols(&self, n_s: usize) -> [Vec<usize>; 2] {
        let dmrs = tables::dmrs_symbols(self.number(), self.extended);
        let is_empty = |l| self.shortened && n_s % 2 == 1 && l == self.n_symb() - 1;
        [(0..self.n_symb()).filter(|&l| !dmrs.contains(&l) && !is_empty(l)).collect(), dmrs]
    }

    /// §5.4.3.
    fn m(&self) -> usize {
        let (n, c, delta) = (self.n_pucch, self.c(), self.delta_shift);
        match self.number() {
            1 if n < c * self.n_cs_1 / delta => self.n_rb_2,
            1 => (n - c * self.n_cs_1 / delta) / (c * N_SC / delta) + self.n_rb_2 + self.n_cs_1.div_ceil(8),
            2 => n / N_SC,
            _ => n / 5,
        }
    }

    /// n_PRB in slot `n_s`.
    pub fn n_prb(&self, n_s: usize) -> usize {
        if (self.m() + n_s % 2).is_multiple_of(2) { self.m() / 2 } else { self.n_rb_ul - 1 - self.m() / 2 }
    }

    /// The scrambled bits; none in formats 1, 1a and 1b.
    pub fn codeword(&self, uci: &Uci) -> Vec<u8> {
        let b = match &self.format[..] {
            "2" => code_20(&[&uci.csi[..], &uci.ack].concat()),
            "2a" | "2b" => code_20(&uci.csi),
            "3" => coding::code_48(&[&uci.ack[..], &vec![uci.sr.into(); self.o_sr], &uci.csi].concat()),
            _ => Vec::new(),
        };
        scramble(b, ((self.subframe + 1) * (2 * self.n_id_cell + 1) * (1 << 16) + self.n_rnti) as u32)
    }

    /// The subframe by symbol and subcarrier, with what each RE of the PUCCH carries. A negative SR alone is zeros.
    pub fn grid(&self, uci: &Uci) -> Vec<Option<(Carried, Complex64)>> {
        let (width, codeword) = (N_SC * self.n_rb_ul, self.codeword(uci));
        let beta = if self.format == "1" && !uci.sr { 0.0 } else { 1.0 };
        let mut grid = vec![None; 2 * self.n_symb() * width];
        for n_s in [2 * self.subframe, 2 * self.subframe + 1] {
            let values = match &self.format[..] {
                "1" | "1a" | "1b" => self.format1(n_s, &uci.ack),
                "2" => self.format2(n_s, &codeword, &[]),
                "2a" | "2b" => self.format2(n_s, &codeword, &uci.ack),
                _ => self.format3(n_s, &codeword),
            };
            for (kind, carried) in [Carried::Uci, Carried::Dmrs].into_iter().enumerate() {
                for (m, &l) in self.symbols(n_s)[kind].iter().enumerate() {
                    let first = (n_s % 2 * self.n_symb() + l) * width + N_SC * self.n_prb(n_s);
                    for k in 0..N_SC {
                        grid[first + k] = Some((carried, beta * values[kind][m][k]));
                    }
                }
            }
        }
        grid
    }
}
