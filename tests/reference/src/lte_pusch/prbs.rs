//! The PRBs of a PUSCH that hops or has two clusters (TS 36.213 §8.1.2, §8.4; TS 36.211 §5.3.4).

use std::ops::Range;

use super::Config;
use crate::common::{Undefined, ensure, gold};

/// What frequency hopping depends on.
#[derive(Clone, Copy, Debug)]
pub struct Hopping {
    /// The information in the hopping bits.
    pub bits: i64,
    /// `Hopping-mode` is "intra and inter-subframe".
    pub intra: bool,
    /// N_RB^HO.
    pub n_ho: i64,
    /// N_sb.
    pub n_sb: i64,
    /// CURRENT_TX_NB.
    pub current_tx_nb: i64,
    /// n_f, for frame structure type 2.
    pub tdd_frame: Option<usize>,
}

/// The PRBs in `slot` of the subframe, in rising order, for the VRBs of a grant.
pub(super) fn hopped(config: &Config, hop: &Hopping, vrbs: Range<usize>, slot: usize) -> Result<Vec<usize>, Undefined> {
    let (n_ul, vrbs) = (config.cell_prbs as i64, vrbs.start as i64..vrbs.end as i64);
    let n_ul_hop = if (6..=49).contains(&n_ul) { 1 } else { 2 };
    ensure(hop.bits < 1 << n_ul_hop, "Table 8.4-2 has no such row")?;
    let y = ((n_ul * (n_ul + 1) / 2) as f64).log2().ceil() as u32 - n_ul_hop;
    ensure(vrbs.end - vrbs.start <= 2i64.pow(y) / n_ul, "a hopping user gets fewer PRBs")?;
    let mut prbs = match (n_ul_hop, hop.bits) {
        (1, 1) | (2, 0b11) => type_2(config, hop, vrbs, slot)?,
        _ => type_1(n_ul, n_ul_hop, hop, vrbs, slot)?,
    };
    prbs.sort_unstable();
    ensure(prbs.windows(2).all(|pair| pair[1] == pair[0] + 1), "the PRBs do not stay together")?;
    Ok(prbs.into_iter().map(|prb| prb as usize).collect())
}

/// Ñ_RB^HO.
fn even_offset(hop: &Hopping) -> i64 {
    if hop.n_ho % 2 == 1 { hop.n_ho + 1 } else { hop.n_ho }
}

/// TS 36.213 §8.4.1.
fn type_1(n_ul: i64, n_ul_hop: u32, hop: &Hopping, vrbs: Range<i64>, slot: usize) -> Result<Vec<i64>, Undefined> {
    let (n_pusch, l_crbs) = (n_ul - even_offset(hop) - n_ul % 2, vrbs.end - vrbs.start);
    let n_s1 = vrbs.start - even_offset(hop) / 2;
    ensure(n_s1 >= 0 && n_s1 + l_crbs <= n_pusch, "the grant leaves the hopping band")?;
    let n_s2 = match (n_ul_hop, hop.bits) {
        (1, 0) | (2, 0b10) => n_pusch / 2 + n_s1,
        (2, 0b00) => n_pusch / 4 + n_s1,
        _ => -(n_pusch / 4) + n_s1,
    };
    let takes_second = if hop.intra { slot == 1 } else { hop.current_tx_nb % 2 == 1 };
    let lowest = if takes_second { n_s2.rem_euclid(n_pusch) } else { n_s1 };
    ensure(lowest + l_crbs <= n_pusch, "the second hop leaves the hopping band")?;
    Ok((0..l_crbs).map(|l| lowest + even_offset(hop) / 2 + l).collect())
}

/// TS 36.211 §5.3.4.
fn type_2(config: &Config, hop: &Hopping, vrbs: Range<i64>, slot: usize) -> Result<Vec<i64>, Undefined> {
    let (n_ul, n_sb) = (config.cell_prbs as i64, hop.n_sb);
    let n_pusch = if n_sb == 1 { n_ul } else { n_ul - even_offset(hop) };
    ensure(vrbs.end - vrbs.start <= n_pusch / n_sb, "a hopping user gets fewer PRBs")?;
    let n_rb_sb = if n_sb == 1 { n_ul } else { (n_ul - hop.n_ho - hop.n_ho % 2) / n_sb };
    let shift = if n_sb == 1 { 0 } else { (hop.n_ho as f64 / 2.0).ceil() as i64 };

    let n_s = 2 * config.subframe + slot;
    let i = if hop.intra { n_s } else { n_s / 2 };
    let c_init = hop.tdd_frame.map_or(config.cell_id, |n_f| 2usize.pow(9) * (n_f % 4) + config.cell_id);
    let c = gold(c_init as u32, 10 * i + 10);
    let mut f_hop = 0;
    for i in 0..=i {
        let sum: i64 = (i * 10 + 1..=i * 10 + 9).map(|k| i64::from(c[k]) << (k - (i * 10 + 1))).sum();
        f_hop = match n_sb {
            1 => 0,
            2 => (f_hop + sum) % n_sb,
            _ => (f_hop + sum % (n_sb - 1) + 1) % n_sb,
        };
    }
    let f_m = match (n_sb, hop.intra) {
        (1, true) => i as i64 % 2,
        (1, false) => hop.current_tx_nb % 2,
        _ => c[i * 10].into(),
    };
    let prb = |n_vrb: i64| {
        let n = n_vrb - shift;
        ensure((0..n_rb_sb * n_sb).contains(&n), "the grant leaves the hopping band")?;
        Ok((n + f_hop * n_rb_sb + ((n_rb_sb - 1) - 2 * (n % n_rb_sb)) * f_m).rem_euclid(n_rb_sb * n_sb) + shift)
    };
    vrbs.map(prb).collect()
}

/// P of Table 7.1.6.1-1, and N of §8.1.2.
fn rbg_size_and_n(n_ul: usize) -> (usize, usize) {
    let p = 1 + [10, 26, 63].iter().filter(|&&top| n_ul > top).count();
    (p, n_ul.div_ceil(p) + 1)
}

/// The PRBs of RBGs s_0 to s_1 − 1 and s_2 to s_3 − 1, which count from 1.
fn sets(n_ul: usize, s: [usize; 4]) -> [Range<usize>; 2] {
    let p = rbg_size_and_n(n_ul).0;
    [0, 2].map(|i| (s[i] - 1) * p..((s[i + 1] - 1) * p).min(n_ul))
}

/// Every allocation of type 1 in a cell of `n_ul` PRBs: its combinatorial index r, and its two sets of PRBs.
pub fn clusters(n_ul: usize) -> Vec<(usize, [Range<usize>; 2])> {
    let n = rbg_size_and_n(n_ul).1;
    let choose =
        |x: usize, y: usize| if x >= y { (x - y + 1..=x).product::<usize>() / (1..=y).product::<usize>() } else { 0 };
    let mut all = Vec::new();
    for s_0 in 1..=n {
        for s_1 in s_0 + 1..=n {
            for s_2 in s_1 + 1..=n {
                for s in (s_2 + 1..=n).map(|s_3| [s_0, s_1, s_2, s_3]) {
                    all.push(((0..4).map(|i| choose(n - s[i], 4 - i)).sum(), sets(n_ul, s)));
                }
            }
        }
    }
    all
}

/// Whether some s_i, with 1 ≤ s_i ≤ N and s_i < s_(i+1), give these two sets.
pub(super) fn are_clusters(n_ul: usize, given: &[Range<usize>; 2]) -> bool {
    let (p, n) = rbg_size_and_n(n_ul);
    let s = [given[0].start, given[0].end, given[1].start, given[1].end].map(|prb| prb.div_ceil(p) + 1);
    s.windows(2).all(|pair| pair[0] < pair[1]) && s[3] <= n && sets(n_ul, s) == *given
}
