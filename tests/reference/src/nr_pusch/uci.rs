//! How many REs each type of UCI takes (TS 38.212 §6.3.2.1.1, §6.3.2.4).

use super::multiplex::{Load, Resources};
use super::tables::{BETA_ACK, BETA_CSI};
use super::{Config, Undefined, ensure};

/// L, as the formulas for Q' count it.
fn crc_bits(o: usize) -> usize {
    match o {
        ..=11 => 0,
        12..=19 => 6,
        20.. => 11,
    }
}

/// The coded bits of each kind. `sum_kr` is ΣK_r, or `None` without UL-SCH.
pub fn load(config: &Config, resources: &Resources, sum_kr: Option<usize>) -> Result<Load, Undefined> {
    let [mut o_ack, o_csi1, o_csi2] = config.uci_bits;
    ensure(o_csi1 > 0 || o_csi2 == 0, "CSI part 2 needs part 1")?;
    ensure(o_csi1 > 0 || sum_kr.is_some(), "a PUSCH without UL-SCH carries CSI")?;
    let mut beta_ack = BETA_ACK[config.beta_index[0]];
    if let Some(cg_uci) = &config.cg_uci {
        // §6.3.2.4.1.4 and §6.3.2.4.1.5.
        ensure(sum_kr.is_some(), "CG-UCI needs UL-SCH")?;
        if o_ack == 0 {
            beta_ack = BETA_ACK[cg_uci.beta_index];
        }
        o_ack += cg_uci.bits().len();
        ensure(o_ack <= 1706, "the polar code takes no more")?;
    }
    if sum_kr.is_none() && o_csi2 == 0 {
        o_ack = o_ack.max(2);
    }

    let all = resources.uci_elements(0..config.symbols);
    let from_l0 = resources.uci_elements(resources.after_first_dmrs(0..config.symbols)..config.symbols);
    let alpha = |elements: usize| (config.alpha_percent * elements).div_ceil(100);
    let wanted = |o: usize, beta_x1000: usize| match sum_kr {
        Some(sum_kr) => ((o + crc_bits(o)) * beta_x1000 * all).div_ceil(1000 * sum_kr),
        None => ((o + crc_bits(o)) * beta_x1000 * 2048).div_ceil(1000 * config.rate_x2048 * config.qm),
    };
    let [beta_csi1, beta_csi2] = [1, 2].map(|kind| BETA_CSI[config.beta_index[kind]]);
    let (wanted_csi1, wanted_csi2) = (wanted(o_csi1, beta_csi1), wanted(o_csi2, beta_csi2));
    let exceeds_alpha = wanted(o_ack.max(2), beta_ack) + wanted_csi1 + wanted_csi2 > alpha(all);
    let weights = [o_ack.max(2), o_csi1, o_csi2].map(|o| o + crc_bits(o));
    let by_ratio = config.proposals.payload_ratio_split && sum_kr.is_some() && exceeds_alpha;
    let parts = weights.map(|weight| if by_ratio { alpha(all) * weight / weights.iter().sum::<usize>() } else { all });
    let ack = |o| wanted(o, beta_ack).min(alpha(from_l0)).min(parts[0]);
    let n = resources.bits_per_element;

    let q_ack = ack(o_ack);
    let q_rvd = if o_ack <= 2 { ack(2) } else { 0 };
    // The sum of M_sc,rvd(l), on which only CSI depends.
    let reserved = if o_csi1 > 0 { resources.reserve(n * q_rvd)?.iter().map(Vec::len).sum() } else { 0 };
    let (before_csi1, before_csi2) = if o_ack <= 2 { (reserved, 0) } else { (q_ack, q_ack) };
    let q_csi1 = match (sum_kr, o_csi2) {
        (Some(_), _) => wanted_csi1.min(alpha(all).saturating_sub(before_csi1)).min(parts[1]),
        (None, 0) => all.saturating_sub(before_csi1),
        (None, _) => wanted_csi1.min(all.saturating_sub(before_csi1)),
    };
    let q_csi2 = match (sum_kr, o_csi2) {
        (_, 0) => 0,
        (Some(_), _) => wanted_csi2.min(alpha(all) - before_csi2 - q_csi1).min(parts[2]),
        (None, _) => all - before_csi2 - q_csi1,
    };
    for (o, q) in [(o_ack, q_ack), (o_csi1, q_csi1), (o_csi2, q_csi2)] {
        check_code(o, n * q)?;
    }
    Ok(Load {
        ulsch: sum_kr.is_some(),
        o_ack,
        g_rvd: n * q_rvd,
        g_ack: n * q_ack,
        g_csi1: n * q_csi1,
        g_csi2: n * q_csi2,
    })
}

/// Refuses `a` bits that the polar code cannot fit into `e` (§5.3.1, §5.4.1, §6.3.1.2.1).
fn check_code(a: usize, e: usize) -> Result<(), Undefined> {
    if a < 12 {
        return Ok(());
    }
    let c = if (a >= 360 && e >= 1088) || a >= 1013 { 2 } else { 1 };
    let n_pc = if a <= 19 { 3 } else { 0 };
    ensure(a.div_ceil(c) + crc_bits(a) + n_pc <= e / c, "the polar code has fewer coded bits than inputs")
}
