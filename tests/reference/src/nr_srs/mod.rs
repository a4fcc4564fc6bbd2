//! NR's sounding reference signal (TS 38.211 §6.4.1.4).

use std::f64::consts::PI;

use num_complex::Complex64;

use crate::common::{Undefined, ensure, f_b, gold, nr_low_papr, table};

/// `groupOrSequenceHopping`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hopping {
    /// 'neither'.
    Neither,
    /// 'groupHopping'.
    Group,
    /// 'sequenceHopping'.
    Sequence,
}

/// An SRS resource and its slot, in the symbols of the clause.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs)]
pub struct Config {
    pub n_grid_start: usize,
    pub n_grid_size: usize,
    /// From CRB 0.
    pub n_bwp_start: usize,
    pub n_bwp_size: usize,
    pub n_symb_slot: usize,
    pub n_slot_frame: usize,
    pub n_f: usize,
    pub n_s: usize,
    pub n_ap: usize,
    pub k_tc: usize,
    pub k_tc_bar: usize,
    pub n_cs: usize,
    pub l_offset: usize,
    pub n_symb: usize,
    pub r: usize,
    pub n_rrc: usize,
    pub n_shift: usize,
    pub c_srs: usize,
    pub b_srs: usize,
    pub b_hop: usize,
    pub hopping: Hopping,
    pub n_id: usize,
    /// T_SRS and T_offset, unless it is aperiodic.
    pub period: Option<(usize, usize)>,
}

/// The grid of each port, ordered \[port\]\[symbol\]\[subcarrier\]; `None` where the SRS has no RE.
pub fn grid(config: &Config) -> Result<Vec<Option<Complex64>>, Undefined> {
    let &Config { n_grid_size, n_symb_slot, n_ap, k_tc, k_tc_bar, n_cs, l_offset, n_symb, r, .. } = config;
    // Table 6.4.1.4.2-1.
    let n_cs_max = [(2, 8), (4, 12), (8, 6)].iter().find(|row| row.0 == k_tc).ok_or("there is no such comb")?.1;
    ensure(k_tc_bar < k_tc && n_cs < n_cs_max, "the comb has no such offset or shift")?;
    ensure(l_offset + 1 >= n_symb && l_offset < n_symb_slot, "the symbols leave the slot")?;
    ensure(r > 0 && n_symb.is_multiple_of(r), "the hops are not equally long")?;
    let row = &table::rows::<usize>(include_str!("tables/bandwidths.txt"))[config.c_srs];
    let (m, n) = ([row[1], row[3], row[5], row[7]], [row[2], row[4], row[6], row[8]]);

    let reference = if config.n_bwp_start <= config.n_shift { 0 } else { 12 * config.n_bwp_start };
    let lowest = |n_srs: usize| reference + 12 * config.n_shift + n_offset_fh(config, m, n, n_srs);
    // A periodic SRS comes to each of its places within as many transmissions as the tree has leaves.
    for n_srs in 0..if config.period.is_some() { n.iter().product() } else { n_symb / r } {
        let end = lowest(n_srs) + 12 * m[config.b_srs];
        ensure(end <= 12 * (config.n_bwp_start + config.n_bwp_size), "the SRS leaves the bandwidth part")?;
    }

    let mut grid = vec![None; n_ap * n_symb_slot * 12 * n_grid_size];
    let (l_0, m_sc) = (n_symb_slot - 1 - l_offset, m[config.b_srs] * 12 / k_tc);
    let c = gold(config.n_id as u32, 8 * (config.n_s + 1) * n_symb_slot);
    for l in 0..n_symb {
        let Some(n_srs) = n_srs(config, l) else { continue };
        let time = config.n_s * n_symb_slot + l_0 + l;
        let (f_gh, v) = match config.hopping {
            Hopping::Neither => (0, 0),
            Hopping::Group => ((0..8).map(|m| usize::from(c[8 * time + m]) << m).sum::<usize>() % 30, 0),
            Hopping::Sequence => (0, if m_sc >= 6 * 12 { c[time].into() } else { 0 }),
        };
        for i in 0..n_ap {
            let n_cs_i = match n_ap == 4 && n_cs_max == 6 {
                true => (n_cs + n_cs_max * (i / 2) / (n_ap / 2)) % n_cs_max,
                false => (n_cs + n_cs_max * i / n_ap) % n_cs_max,
            };
            let is_moved = n_ap == 4 && [1, 3].contains(&i) && (n_cs_max == 6 || n_cs >= n_cs_max / 2);
            let k_0 = lowest(n_srs) + if is_moved { (k_tc_bar + k_tc / 2) % k_tc } else { k_tc_bar };
            let alpha = 2.0 * PI * n_cs_i as f64 / n_cs_max as f64;
            for (k, value) in nr_low_papr((f_gh + config.n_id) % 30, v, alpha, m_sc).into_iter().enumerate() {
                let subcarrier = k_tc * k + k_0 - 12 * config.n_grid_start;
                grid[(i * n_symb_slot + l_0 + l) * 12 * n_grid_size + subcarrier] = Some(value / (n_ap as f64).sqrt());
            }
        }
    }
    Ok(grid)
}

/// n_SRS in symbol l′, if the slot is a candidate (§6.4.1.4.4).
fn n_srs(config: &Config, l: usize) -> Option<usize> {
    let Some((t_srs, t_offset)) = config.period else { return Some(l / config.r) };
    let since = (config.n_slot_frame * config.n_f + config.n_s) as i64 - t_offset as i64;
    (since.rem_euclid(t_srs as i64) == 0).then(|| since as usize / t_srs * (config.n_symb / config.r) + l / config.r)
}

fn n_offset_fh(config: &Config, m: [usize; 4], n: [usize; 4], n_srs: usize) -> usize {
    let &Config { n_rrc, b_srs, b_hop, .. } = config;
    let n_b = |b: usize| match b_hop >= b_srs || b <= b_hop {
        true => (4 * n_rrc / m[b]) % n[b],
        false => (f_b(n, b_hop, b, n_srs) + 4 * n_rrc / m[b]) % n[b],
    };
    (0..=b_srs).map(|b| m[b] * 12 * n_b(b)).sum()
}
