//! Sequence and cyclic shift hopping (TS 38.211 §6.3.2.2).

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::{Config, GroupHopping};
use crate::common::{gold, nr_low_papr};

/// r_(u,v)^(α,0) of `len` values in the transmission's symbol `l`, where `m` is m_0 + m_cs + m_int.
pub fn sequence(config: &Config, l: usize, m: usize, len: usize) -> Vec<Complex64> {
    let (u, v) = group_and_number(config, config.hop(l));
    let alpha = TAU / 12.0 * ((m + n_cs(config, l + config.start_symbol)) % 12) as f64;
    // §5.2.2: a group has one base sequence up to 5 PRBs.
    nr_low_papr(u, if len >= 72 { v } else { 0 }, alpha, len)
}

/// u and v (§6.3.2.2.1).
pub fn group_and_number(config: &Config, n_hop: usize) -> (usize, usize) {
    let (n_id, at) = (config.hopping_id, 2 * config.slot + n_hop);
    let (f_gh, v) = match config.group_hopping {
        GroupHopping::Neither => (0, 0),
        GroupHopping::Enable => (octet(n_id / 30, 8 * at) % 30, 0),
        GroupHopping::Disable => (0, gold((32 * (n_id / 30) + n_id % 30) as u32, at + 1)[at].into()),
    };
    ((f_gh + n_id % 30) % 30, v)
}

/// n_cs of the slot's symbol `l` (§6.3.2.2.2).
fn n_cs(config: &Config, l: usize) -> usize {
    octet(config.hopping_id, 8 * config.slot_symbols * config.slot + 8 * l)
}

/// Σ 2^m · c(`start` + m) over 8 bits.
fn octet(c_init: usize, start: usize) -> usize {
    let c = gold(c_init as u32, start + 8);
    (0..8).map(|m| usize::from(c[start + m]) << m).sum()
}
