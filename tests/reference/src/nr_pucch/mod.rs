//! The NR PUCCH, from payload bits to the resource grid.
//!
//! Where TS 38.213 would omit CSI, the whole payload goes on the whole resource.

mod coding;
mod config;
mod formats;
mod prbs;
mod sequence;
mod tables;

pub use config::{Config, GroupHopping, Proposals};
use num_complex::Complex64;
use prbs::Prb;

pub use crate::common::Undefined;
use crate::common::{Carried, ensure, scramble};

/// A transmission that the specifications define.
pub struct Pucch {
    /// E_UCI of each part; 0 in formats 0 and 1.
    pub coded_bits: [usize; 2],
    config: Config,
    prbs: Vec<Prb>,
}

impl Pucch {
    /// Works out every size and position.
    pub fn new(config: &Config) -> Result<Self, Undefined> {
        let config = &config.in_slot()?;
        check_format(config)?;
        let prbs = prbs::prbs(config)?;
        let coded_bits = if config.format < 2 { [0, 0] } else { coding::lengths(config, prbs.len())? };
        Ok(Self { coded_bits, config: config.clone(), prbs })
    }

    /// The PRBs in use.
    pub fn prbs(&self) -> usize {
        self.prbs.len()
    }

    /// The scrambled bits of formats 2 to 4 (TS 38.211 §6.3.2.5.1, §6.3.2.6.1), from the bits of both parts.
    pub fn codeword(&self, parts: [&[u8]; 2]) -> Vec<u8> {
        let config = &self.config;
        if config.format < 2 {
            return Vec::new();
        }
        scramble(coding::encode(config, parts, self.coded_bits), (config.rnti * (1 << 15) + config.n_id) as u32)
    }

    /// The carrier's slot, by symbol and subcarrier, with `None` outside the PRBs in use.
    /// `sr` is a positive SR in format 0 or 1.
    pub fn grid(&self, parts: [&[u8]; 2], sr: bool) -> Vec<Option<Complex64>> {
        let (config, prbs) = (&self.config, &self.prbs);
        let symbols = match config.format {
            0 | 1 if parts[0].is_empty() && !sr => vec![vec![Complex64::ZERO; 12 * prbs.len()]; config.symbols],
            0 => formats::format_0(config, prbs, parts[0], sr),
            1 => formats::format_1(config, prbs, parts[0]),
            2 => formats::format_2(config, prbs, &self.codeword(parts)),
            _ => formats::format_3_or_4(config, prbs, &self.codeword(parts)),
        };
        self.map(|l, n| symbols[l][n])
    }

    /// What each RE of [`Self::grid`] carries, with the DFT left out.
    pub fn carried(&self) -> Vec<Option<Carried>> {
        let (config, [e_1, e_2]) = (&self.config, self.coded_bits);
        // The part, 0 or 1, of each coded bit.
        let g = if e_2 > 0 { coding::multiplex(config, &vec![0; e_1], &vec![1; e_2]) } else { vec![0; e_1] };
        let m = 12 * self.prbs.len() / config.n_sf;
        self.map(|l, n| match config.format {
            1 if l % 2 == 0 => Carried::Dmrs,
            2 if n % 3 == 1 => Carried::Dmrs,
            0..=2 => Carried::Uci,
            _ => match coding::uci_symbols(config).iter().position(|&s_l| s_l == l) {
                None => Carried::Dmrs,
                Some(i) if g[(i * m + n % m) * config.qm] == 0 => Carried::Uci,
                Some(_) => Carried::Csi2 { reserved: false },
            },
        })
    }

    /// Maps the `value` of each of the PUCCH's symbols and subcarriers.
    fn map<T: Clone>(&self, value: impl Fn(usize, usize) -> T) -> Vec<Option<T>> {
        let (config, prbs) = (&self.config, &self.prbs);
        let width = 12 * config.carrier_prbs;
        let mut grid = vec![None; config.slot_symbols * width];
        for l in 0..config.symbols {
            for n in 0..12 * prbs.len() {
                let k = 12 * (prbs[n / 12].n_crb[config.hop(l)] - config.carrier_start) + n % 12;
                grid[(config.start_symbol + l) * width + k] = Some(value(l, n));
            }
        }
        grid
    }
}

/// TS 38.211 Table 6.3.2.1-1, and each format's own limits.
fn check_format(config: &Config) -> Result<(), Undefined> {
    let (format, [o_1, o_2]) = (config.format, config.uci_bits);
    let lengths = if matches!(format, 0 | 2) { 1..=2 } else { 4..=14 };
    ensure(lengths.contains(&config.symbols), "the format has no such length")?;
    ensure(config.start_symbol + config.symbols <= config.slot_symbols, "the PUCCH leaves the slot")?;
    ensure(config.symbols > 1 || config.second_hop.is_none(), "one symbol cannot hop")?;
    ensure((o_1 <= 2) == (format < 2), "the format has no such number of bits")?;
    ensure(o_2 == 0 || format > 2, "only formats 3 and 4 have a second part")?;
    ensure(config.qm == 1 || !config.dmrs_transform_precoding, "the DM-RS of type 2 is for π/2-BPSK")?;
    ensure(config.n_sf > 1 || format < 4, "format 4 is spread")?;
    let factors = if format == 1 { formats::spreading_factors(config).concat() } else { vec![config.n_sf] };
    ensure(factors.iter().all(|&n_sf| config.occ_index < n_sf), "there is no such cover code")
}
