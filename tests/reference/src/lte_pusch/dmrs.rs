//! The demodulation reference signal of the PUSCH (TS 36.211 §5.5.1, §5.5.2.1).

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::interleaver::Scheduling;
use super::{Config, Duration};
use crate::common::{Undefined, ensure, gold};
use crate::lte_coding::low_papr;

/// n_DMRS,λ^(2) and w^(λ)(1) of Tables 5.5.2.1.1-1 and -3, which agree on both. Every w^(λ)(0) is 1.
const SHIFTS_AND_COVERS: [([usize; 4], [i8; 4]); 8] = [
    ([0, 6, 3, 9], [1, 1, -1, -1]),
    ([6, 0, 9, 3], [-1, -1, 1, 1]),
    ([3, 9, 6, 0], [-1, -1, 1, 1]),
    ([4, 10, 7, 1], [1, 1, 1, 1]),
    ([2, 8, 5, 11], [1, 1, 1, 1]),
    ([8, 2, 11, 5], [-1, -1, -1, -1]),
    ([10, 4, 1, 7], [-1, -1, -1, -1]),
    ([9, 3, 0, 6], [1, 1, -1, -1]),
];
/// Table 5.5.2.1.1-2.
const N_DMRS_1: [usize; 8] = [0, 2, 3, 4, 6, 8, 9, 10];
/// ϖ of Table 5.5.2.1.1-3.
const COMBS: [usize; 8] = [1, 1, 1, 0, 0, 0, 0, 1];
/// n_DMRS,λ^(2) and ϖ of Table 5.5.2.1.1-4.
const SHORT_SHIFTS_AND_COMBS: [([usize; 4], [usize; 4]); 2] =
    [([0, 6, 3, 9], [0, 0, 1, 1]), ([6, 0, 9, 3], [1, 1, 0, 0])];

pub(super) fn check(config: &Config) -> Result<(), Undefined> {
    ensure(config.dmrs.field < 2 || !by_dci_format_7(config), "Table 5.5.2.1.1-4 has no such row")
}

fn by_dci_format_7(config: &Config) -> bool {
    matches!(
        config.duration,
        Duration::Slot { semi_persistent: false, .. } | Duration::Subslot { scheduling: Scheduling::Dynamic, .. }
    )
}

/// What layer `lambda` holds on each of the PUSCH's subcarriers, in a DM-RS symbol of `slot` of the subframe.
pub(super) fn values(config: &Config, lambda: usize, slot: usize) -> Vec<Complex64> {
    let (delta, field) = (config.dmrs.delta, config.dmrs.field);
    let n_s = 2 * config.subframe + slot;
    let m_rs = config.m_sc() >> delta;
    let (n_dmrs_2, comb) = if by_dci_format_7(config) {
        (SHORT_SHIFTS_AND_COMBS[field].0[lambda], SHORT_SHIFTS_AND_COMBS[field].1[lambda])
    } else {
        (SHIFTS_AND_COVERS[field].0[lambda], COMBS[field])
    };
    let n_cs = (N_DMRS_1[config.dmrs.cyclic_shift] + n_dmrs_2 + (1 + delta) * n_pn(config, n_s)) % 12;
    let alpha = TAU * n_cs as f64 / 12.0;
    let base = low_papr(group(config, n_s), base_sequence_number(config, n_s, m_rs), m_rs);
    let amplitude = ((1 + delta) as f64).sqrt() * cover(config, lambda, slot);

    let mut a = vec![Complex64::ZERO; config.m_sc()];
    for (n, k) in (0..a.len()).filter(|k| delta == 0 || k % 2 == comb).enumerate() {
        a[k] = amplitude * Complex64::cis(alpha * (n as f64 + (delta * (comb % 2)) as f64 / 2.0)) * base[n];
    }
    a
}

/// w^(λ)(m). Precoding and several layers need DCI format 4, and an LAA cell has formats of its own.
fn cover(config: &Config, lambda: usize, slot: usize) -> f64 {
    let (m, from_table) = match config.duration {
        Duration::Subframe => (slot, config.dmrs.occ || config.ports() > 1),
        Duration::Laa { .. } | Duration::Autonomous(_) => (slot, true),
        Duration::Slot { .. } | Duration::Subslot { .. } | Duration::UpPts { .. } => (0, false),
    };
    if from_table && m == 1 { SHIFTS_AND_COVERS[config.dmrs.field].1[lambda].into() } else { 1.0 }
}

/// n_ID^RS (§5.5.1.5).
fn n_id_rs(config: &Config) -> usize {
    config.dmrs.n_id.unwrap_or(config.cell_id)
}

/// f_ss^PUSCH (§5.5.1.3).
fn f_ss(config: &Config) -> usize {
    config.dmrs.n_id.unwrap_or(config.cell_id + config.dmrs.delta_ss) % 30
}

/// u (§5.5.1.3).
fn group(config: &Config, n_s: usize) -> usize {
    let f_gh = if config.dmrs.group_hopping { eight_bits(n_id_rs(config) / 30, 8 * n_s) % 30 } else { 0 };
    (f_gh + f_ss(config)) % 30
}

/// v (§5.5.1.4).
fn base_sequence_number(config: &Config, n_s: usize, m_rs: usize) -> usize {
    if m_rs < 72 || config.dmrs.group_hopping || !config.dmrs.sequence_hopping {
        return 0;
    }
    gold((n_id_rs(config) / 30 * 32 + f_ss(config)) as u32, n_s + 1)[n_s].into()
}

fn n_pn(config: &Config, n_s: usize) -> usize {
    let c_init = match config.dmrs.csh_id {
        None => config.cell_id / 30 * 32 + (config.cell_id + config.dmrs.delta_ss) % 30,
        Some(id) => id / 30 * 32 + id % 30,
    };
    eight_bits(c_init, 8 * config.slot_symbols() * n_s)
}

/// Σ c(`from` + i) · 2^i, for i from 0 to 7.
fn eight_bits(c_init: usize, from: usize) -> usize {
    let c = gold(c_init as u32, from + 8);
    (0..8).map(|i| usize::from(c[from + i]) << i).sum()
}
