//! Symbol times in T_c (TS 38.211 §5.3.1), and the UE's preparation time (TS 38.214 §6.4).

const KAPPA: i64 = 64;

/// An SCS and a CP.
#[derive(Clone, Copy, Debug)]
pub struct Numerology {
    /// µ.
    pub mu: u32,
    /// The CP is extended.
    pub extended: bool,
}

impl Numerology {
    /// N_symb^slot.
    pub fn symbols(self) -> usize {
        if self.extended { 12 } else { 14 }
    }

    /// When symbol `l` of slot `n` starts: the sum of the symbols before it in its subframe.
    pub fn start(self, n: i64, l: usize) -> i64 {
        let slots = 2i64.pow(self.mu);
        let mut time = n.div_euclid(slots) * 30_720 * KAPPA;
        for k in 0..n.rem_euclid(slots) * self.symbols() as i64 + l as i64 {
            time += 2048 * KAPPA / slots;
            time += match self.extended {
                true => 512 * KAPPA / slots,
                false if k == 0 || k == 7 * slots => 144 * KAPPA / slots + 16 * KAPPA,
                false => 144 * KAPPA / slots,
            };
        }
        time
    }
}

/// A PDCCH reception or monitoring occasion.
#[derive(Clone, Copy, Debug)]
pub struct Pdcch {
    /// Its numerology.
    pub numerology: Numerology,
    /// Its slot.
    pub n: i64,
    /// Its last symbol.
    pub last: usize,
}

/// An uplink bandwidth part, and how fast the UE is on it.
#[derive(Clone, Copy, Debug)]
pub struct Uplink {
    /// Its numerology.
    pub numerology: Numerology,
    /// PUSCH timing capability 2 applies, where its table has a row.
    pub capability_2: bool,
    /// T_TA.
    pub advance: i64,
}

impl Uplink {
    /// Whether symbol `l` of slot `n` is within N_2 + `d` symbols of `pdcch`, for a channel whose µ is `mu`.
    pub fn within(&self, pdcch: &Pdcch, mu: u32, d: f64, n: i64, l: usize) -> bool {
        let mu = mu.min(pdcch.numerology.mu) as usize;
        let n_2 = if self.capability_2 && mu < 3 { [5.0, 5.5, 11.0][mu] } else { [10.0, 12.0, 23.0, 36.0][mu] };
        let t_proc = (n_2 + d) * (2048.0 + 144.0) * KAPPA as f64 * 2f64.powi(-(mu as i32));
        let gap = self.numerology.start(n, l) - self.advance - pdcch.numerology.start(pdcch.n, pdcch.last + 1);
        (gap as f64) < t_proc
    }
}
