//! What each format sends (TS 38.211 §6.3.2.3 to §6.3.2.6, §6.4.1.3): for each symbol, 12 values a PRB.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::Config;
use super::coding::dmrs_symbols;
use super::prbs::Prb;
use super::sequence::{group_and_number, sequence};
use super::tables::{DATA_SYMBOLS, DMRS_SYMBOLS, PHI};
use crate::common::{dft, gold, modulate, nr_low_papr_type2};

type Symbols = Vec<Vec<Complex64>>;

/// The sequence of each PRB in symbol `l` of format 0 or 1. `extra_step` is 0 in the specification.
fn prb_sequences(config: &Config, prbs: &[Prb], l: usize, m_cs: usize, extra_step: usize) -> Vec<Complex64> {
    let step = config.proposals.shift_step.unwrap_or(5) + extra_step;
    let mut x = Vec::new();
    for (i, prb) in prbs.iter().enumerate() {
        let number = config.proposals.block_offset.map_or(prb.n_irb, |i_0| i_0 + i);
        let m_int = if config.interlace0.is_some() { step * number } else { 0 };
        x.extend(sequence(config, l, config.m_0 + m_cs + m_int, 12));
    }
    x
}

/// §6.3.2.3.1, with m_cs from TS 38.213 §9.2.4 and Tables 9.2.3-3, 9.2.3-4, 9.2.5-1 and 9.2.5-2.
pub fn format_0(config: &Config, prbs: &[Prb], ack: &[u8], sr: bool) -> Symbols {
    let in_step = sr && !ack.is_empty() && config.proposals.sr_in_step && config.interlace0.is_some();
    let [negative, positive] = match ack {
        [] => [0, 0],
        [0] => [0, 3],
        [1] => [6, 9],
        [0, 0] => [0, 1],
        [0, 1] => [3, 4],
        [1, 1] => [6, 7],
        [1, 0] => [9, 10],
        _ => panic!("format 0 has up to 2 bits"),
    };
    let m_cs = if sr && !in_step { positive } else { negative };
    (0..config.symbols).map(|l| prb_sequences(config, prbs, l, m_cs, 6 * usize::from(in_step))).collect()
}

/// N_SF,m′ of format 1 in each hop: of the DM-RS, then of the data.
pub fn spreading_factors(config: &Config) -> [&'static [usize]; 2] {
    let hops = if config.second_hop.is_some() { 1..3 } else { 0..1 };
    [&DMRS_SYMBOLS[config.symbols - 4][hops.clone()], &DATA_SYMBOLS[config.symbols - 4][hops]]
}

/// §6.3.2.4 and §6.4.1.3.1. An SR alone is b(0) = 0 (TS 38.213 §9.2.4).
pub fn format_1(config: &Config, prbs: &[Prb], ack: &[u8]) -> Symbols {
    let b = if ack.is_empty() { &[0] } else { ack };
    // BPSK is the first symbol of π/2-BPSK.
    let d = modulate(b, b.len())[0];
    let mut symbols = vec![Vec::new(); config.symbols];
    for (first, factor) in [(0, Complex64::ONE), (1, d)] {
        let mut l = first;
        for &n_sf in spreading_factors(config)[first] {
            for m in 0..n_sf {
                let w = Complex64::cis(TAU * f64::from(PHI[n_sf - 1][config.occ_index][m]) / n_sf as f64);
                symbols[l] = prb_sequences(config, prbs, l, 0, 0).iter().map(|r| w * factor * r).collect();
                l += 2;
            }
        }
    }
    symbols
}

/// w_n of format 2 in `prb` (§6.3.2.5.2A).
fn walsh(config: &Config, prb: &Prb) -> &'static [f64] {
    let n_irb = if config.proposals.without_occ_cycling { 0 } else { prb.n_irb };
    let table: &[&[f64]] = match config.n_sf {
        1 => &[&[1.0]],
        2 => &[&[1.0, 1.0], &[1.0, -1.0]],
        _ => &[&[1.0, 1.0, 1.0, 1.0], &[1.0, -1.0, 1.0, -1.0], &[1.0, 1.0, -1.0, -1.0], &[1.0, -1.0, -1.0, 1.0]],
    };
    table[(config.occ_index + n_irb) % config.n_sf]
}

/// c_init of the DM-RS in the transmission's symbol `l` (§6.4.1.3.2.1).
fn c_init(config: &Config, l: usize) -> u32 {
    let (time, n_id) = ((config.slot_symbols * config.slot + config.start_symbol + l + 1) as u64, config.n_id_0 as u64);
    (((1 << 17) * time * (2 * n_id + 1) + 2 * n_id) % (1 << 31)) as u32
}

/// §6.3.2.5.2 to §6.3.2.5.3, and §6.4.1.3.2.
pub fn format_2(config: &Config, prbs: &[Prb], codeword: &[u8]) -> Symbols {
    let (d, n_sf) = (modulate(codeword, 2), config.n_sf);
    let mut symbols = vec![Vec::new(); config.symbols];
    let mut next = 0;
    for l in 0..config.symbols {
        let r = modulate(&gold(c_init(config, l), 8 * (config.carrier_start + config.carrier_prbs)), 2);
        for prb in prbs {
            let (w, n_crb) = (walsh(config, prb), prb.n_crb[config.hop(l)]);
            for k in 12 * n_crb..12 * (n_crb + 1) {
                if k % 3 == 1 {
                    let m = (k - 1) / 3;
                    symbols[l].push(w[m % n_sf] * r[m / n_sf]);
                } else {
                    symbols[l].push(w[next % n_sf] * d[next / n_sf]);
                    next += 1;
                }
            }
        }
    }
    symbols
}

/// w_n of formats 3 and 4 (Tables 6.3.2.6.3-1 and 6.3.2.6.3-2).
fn block_wise_code(config: &Config) -> Vec<Complex64> {
    let (one, j) = (Complex64::ONE, Complex64::I);
    match config.n_sf {
        1 => vec![one],
        2 => [[one, one], [one, -one]][config.occ_index].to_vec(),
        _ => [[one; 4], [one, -j, -one, j], [one, -one, one, -one], [one, j, -one, -j]][config.occ_index].to_vec(),
    }
}

/// §6.3.2.6.2 to §6.3.2.6.5, and §6.4.1.3.3.
pub fn format_3_or_4(config: &Config, prbs: &[Prb], codeword: &[u8]) -> Symbols {
    let (d, w) = (modulate(codeword, config.qm), block_wise_code(config));
    let (m_sc, n_sf) = (12 * prbs.len(), config.n_sf);
    let mut z = (0..n_sf * d.len() / m_sc).map(|l| {
        let y: Vec<_> = (0..m_sc).map(|k| w[k * n_sf / m_sc] * d[l * m_sc / n_sf + k % (m_sc / n_sf)]).collect();
        dft(&y)
    });
    // Table 6.4.1.3.3.1-1.
    let m_0 = [0, 6, 3, 9][config.occ_index];
    let symbol = |l| match dmrs_symbols(config).contains(&l) {
        true if config.dmrs_transform_precoding => {
            nr_low_papr_type2(group_and_number(config, config.hop(l)).0, c_init(config, l), m_sc)
        }
        true => sequence(config, l, m_0, m_sc),
        false => z.next().expect("the codeword fills the symbols"),
    };
    (0..config.symbols).map(symbol).collect()
}
