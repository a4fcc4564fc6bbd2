//! The coded bits of formats 2 to 4 (TS 38.212 §6.3.1).

use super::tables::{DMRS_POSITIONS, UCI_SETS};
use super::{Config, Undefined, ensure};
use crate::nr_coding::{uci_crc_bits, uci_encode, uci_fits};

/// The symbols that hold DM-RS alone, counted from the transmission's first.
pub fn dmrs_symbols(config: &Config) -> &'static [usize] {
    if config.format == 2 {
        return &[];
    }
    let column = 2 * usize::from(config.additional_dmrs) + usize::from(config.second_hop.is_some());
    DMRS_POSITIONS[config.symbols - 4][column]
}

/// s_l for each l.
pub fn uci_symbols(config: &Config) -> Vec<usize> {
    (0..config.symbols).filter(|l| !dmrs_symbols(config).contains(l)).collect()
}

/// E_UCI of each part on `n_prb` PRBs (Tables 6.3.1.4-1 and 6.3.1.4.1-1).
pub fn lengths(config: &Config, n_prb: usize) -> Result<[usize; 2], Undefined> {
    let [o_1, o_2] = config.uci_bits;
    let per_block = if config.format == 2 { 16 } else { 12 * config.qm };
    let e_tot = per_block * uci_symbols(config).len() * n_prb / config.n_sf;
    let mut e_1 = e_tot;
    if o_2 > 0 {
        let r = config.rate_percent.ok_or("two parts need a maximum code rate")?;
        e_1 = e_tot.min((100 * (o_1 + uci_crc_bits(o_1))).div_ceil(r * config.qm) * config.qm);
        ensure(e_1 < e_tot, "part 1 leaves nothing to part 2")?;
    }
    ensure(uci_fits(o_1, e_1) && uci_fits(o_2, e_tot - e_1), "the polar code has fewer coded bits than inputs")?;
    Ok([e_1, e_tot - e_1])
}

/// g, from the bits of both parts and their E_UCI.
pub fn encode(config: &Config, [a_1, a_2]: [&[u8]; 2], [e_1, e_2]: [usize; 2]) -> Vec<u8> {
    let g_1 = uci_encode(a_1, e_1, config.qm);
    if a_2.is_empty() {
        return g_1;
    }
    // §6.3.1.1.3.
    let mut a_2 = a_2.to_vec();
    a_2.resize(a_2.len().max(3), 0);
    multiplex(config, &g_1, &uci_encode(&a_2, e_2, config.qm))
}

/// §6.3.1.6.
pub fn multiplex(config: &Config, g_1: &[u8], g_2: &[u8]) -> Vec<u8> {
    let (s, qm) = (uci_symbols(config), config.qm);
    let row = UCI_SETS.iter().find(|row| (row.0, row.1) == (config.symbols, dmrs_symbols(config)));
    let sets = row.expect("the table has every DM-RS pattern").2;
    let n_symbol = (g_1.len() + g_2.len()) / (s.len() * qm);
    let bits_in_sets = |j: usize| sets[..j].concat().len() * n_symbol * qm;
    let j = (1..=sets.len()).find(|&j| bits_in_sets(j) >= g_1.len()).expect("the sets hold both parts");
    let (rest, n_j) = (g_1.len() - bits_in_sets(j - 1), sets[j - 1].len());
    let n_bar = rest / (n_j * qm);
    let mut m = (rest / qm % n_j) as isize;

    let (mut g_1, mut g_2) = (g_1.iter(), g_2.iter());
    let mut g = Vec::new();
    for s_l in &s {
        let of_part_1 = if sets[..j - 1].concat().contains(s_l) {
            n_symbol
        } else if sets[j - 1].contains(s_l) {
            let gamma = usize::from(m > 0);
            m -= 1;
            n_bar + gamma
        } else {
            0
        };
        for k in 0..n_symbol {
            for _v in 0..qm {
                g.push(*if k < of_part_1 { g_1.next() } else { g_2.next() }.expect("each part fills its places"));
            }
        }
    }
    g
}
