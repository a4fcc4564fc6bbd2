//! The basic sounding reference signal of LTE (TS 36.211 §5.5.3, TS 36.213 §8.2).

mod procedure;
mod timing;

use std::f64::consts::PI;

use num_complex::Complex64;

pub use self::procedure::{Outcome, Pucch, Situation, decide};
pub use self::timing::Frame;
use self::timing::{Instance, Kind};
use crate::common::{Undefined, ensure, f_b, gold, table};
use crate::lte_coding::low_papr;

/// The parameters of one UE's SRS, by their names in the text.
#[derive(Clone, Copy, Debug)]
pub struct Config {
    /// N_RB^UL.
    pub n_rb: usize,
    /// The symbols of a subframe.
    pub symbols: usize,
    /// n_ID^RS.
    pub n_id: usize,
    /// The subframe.
    pub frame: Frame,
    /// I_SRS of trigger type 0.
    pub i_srs: Option<usize>,
    /// I_SRS of trigger type 1.
    pub i_srs_1: Option<usize>,
    /// N_ap.
    pub n_ap: usize,
    /// n_RRC.
    pub n_rrc: usize,
    /// C_SRS.
    pub c_srs: usize,
    /// B_SRS.
    pub b_srs: usize,
    /// b_hop.
    pub b_hop: usize,
    /// K_TC.
    pub k_tc: usize,
    /// k̄_TC.
    pub k_tc_bar: usize,
    /// n_SRS^cs.
    pub n_cs: usize,
    /// `Group-hopping-enabled`.
    pub group_hopping: bool,
    /// `Sequence-hopping-enabled`.
    pub sequence_hopping: bool,
    /// Δ_ss.
    pub delta_ss: usize,
    /// `srsMaxUpPts`.
    pub max_up_pts: bool,
    /// N_RA.
    pub n_ra: usize,
}

/// The rows of the table for `n_rb`: each m_SRS,b and each N_b.
fn bandwidths(n_rb: usize) -> Vec<([usize; 4], [usize; 4])> {
    let table = match n_rb {
        6..=40 => 0,
        41..=60 => 1,
        61..=80 => 2,
        _ => 3,
    };
    let rows = table::rows::<usize>(include_str!("tables/bandwidths.txt"));
    rows[8 * table..][..8].iter().map(|r| ([r[1], r[3], r[5], r[7]], [r[2], r[4], r[6], r[8]])).collect()
}

/// The grid of each port, ordered \[port\]\[symbol\]\[subcarrier\]; `None` where the SRS has no RE.
pub fn grid(config: &Config) -> Result<Vec<Option<Complex64>>, Undefined> {
    let &Config { n_rb, symbols, n_ap, k_tc, k_tc_bar, n_cs, .. } = config;
    let n_cs_max = if k_tc == 2 { 8 } else { 12 };
    ensure(k_tc_bar < k_tc && n_cs < n_cs_max, "the comb has no such offset or shift")?;
    ensure(!(k_tc == 4 && n_ap == 4), "a UE does not support a comb of 4 on 4 ports")?;
    ensure(bandwidths(n_rb)[config.c_srs].0[0] <= n_rb, "the SRS is wider than the cell")?;
    let instances = match (config.i_srs, config.i_srs_1) {
        (Some(i_srs), None) => config.frame.instances(i_srs, false)?,
        (None, Some(i_srs)) => config.frame.instances(i_srs, true)?,
        (None, None) => vec![config.frame.last_instance()?],
        _ => return Err("an SRS has one trigger type"),
    };

    let mut grid = vec![None; n_ap * symbols * 12 * n_rb];
    for instance in instances {
        let Some((first, m_sc)) = position(config, &instance) else { continue };
        let (r, l) = (base_sequence(config, m_sc), symbols - instance.from_end);
        for p in 0..n_ap {
            let alpha = 2.0 * PI * ((n_cs + n_cs_max * p / n_ap) % n_cs_max) as f64 / n_cs_max as f64;
            let is_swapped = [4, 5, 6, 7].contains(&n_cs) && [1, 3].contains(&p) && n_ap == 4;
            let k_0 = first + if is_swapped { 1 - k_tc_bar } else { k_tc_bar };
            for k in 0..m_sc {
                let value = Complex64::cis(alpha * k as f64) * r[k] / (n_ap as f64).sqrt();
                grid[(p * symbols + l) * 12 * n_rb + k_tc * k + k_0] = Some(value);
            }
        }
    }
    Ok(grid)
}

/// k_0 without k_TC, and M_sc,b^RS; `None` if the UE shall not transmit.
fn position(config: &Config, instance: &Instance) -> Option<(usize, usize)> {
    let &Config { n_rb, frame, n_rrc, b_srs, b_hop, k_tc, n_ra, .. } = config;
    let (mut m, n) = bandwidths(n_rb)[config.c_srs];
    let in_uppts = frame.kind() == Kind::Special;
    if in_uppts && config.max_up_pts {
        m[0] = bandwidths(n_rb).iter().map(|row| row.0[0]).filter(|m_0| m_0 + 6 * n_ra <= n_rb).max()?;
    }
    let is_even = ((frame.n_f % 2) * (2 - frame.n_sp()) + frame.subframe / 5).is_multiple_of(2);
    let mut k_0 = match (in_uppts, is_even) {
        (false, _) => (n_rb / 2 - m[0] / 2) * 12,
        (true, true) => (n_rb - m[0]) * 12,
        (true, false) => 0,
    };
    let m_sc = |b: usize| m[b] * 12 / k_tc;
    let hops = config.i_srs.is_some() && b_hop < b_srs;
    for b in 0..=b_srs {
        let f_b = if hops && b > b_hop { f_b(n, b_hop, b, instance.n_srs) } else { 0 };
        k_0 += k_tc * m_sc(b) * ((f_b + 4 * n_rrc / m[b]) % n[b]);
    }

    let prbs = (k_0 / 12..k_0 / 12 + m[b_srs]).map(|prb| prb as i64);
    // §5.7.1.
    let n_prb_ra = |f_ra: i64| if is_even { 6 * f_ra } else { n_rb as i64 - 6 * (f_ra + 1) };
    let is_prach = |prb: i64| (0..n_ra as i64).any(|f_ra| (n_prb_ra(f_ra)..n_prb_ra(f_ra) + 6).contains(&prb));
    let is_blocked = in_uppts && prbs.into_iter().any(|prb| prb >= n_rb as i64 || is_prach(prb));
    (!is_blocked).then_some((k_0, m_sc(b_srs)))
}

/// §5.5.1.3 and §5.5.1.4.
fn base_sequence(config: &Config, m_sc: usize) -> Vec<Complex64> {
    let (n_id, n_s) = (config.n_id, 2 * config.frame.subframe + 1);
    let c = gold((n_id / 30) as u32, 8 * 20);
    let f_gh =
        if config.group_hopping { (0..8).map(|i| usize::from(c[8 * n_s + i]) << i).sum::<usize>() % 30 } else { 0 };
    let u = (f_gh + n_id % 30) % 30;
    let c = gold((n_id / 30 * 32 + (n_id + config.delta_ss) % 30) as u32, 20);
    let v = if m_sc >= 72 && !config.group_hopping && config.sequence_hopping { c[n_s] } else { 0 };
    low_papr(u, v.into(), m_sc)
}
