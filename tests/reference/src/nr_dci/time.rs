//! TS 38.214 §6.1.2.1.

use super::{Config, Grant, TimeRow, Undefined, tables};

/// The SLIV of `l` symbols from `s` on.
pub fn sliv(s: usize, l: usize) -> usize {
    if l - 1 <= 7 { 14 * (l - 1) + s } else { 14 * (14 - l + 1) + (14 - 1 - s) }
}

/// The applicable table (Tables 6.1.2.1.1-1 and -1A).
pub fn table(config: &Config, grant: &Grant) -> Vec<TimeRow> {
    let (common, own, own_0_1) = (&config.common_list, &config.list, &config.list_dci_0_1);
    if grant.format_0_1 && !own_0_1.is_empty() {
        own_0_1.clone()
    } else if !grant.is_rar() && !grant.coreset_0 && !own.is_empty() {
        own.clone()
    } else if !common.is_empty() {
        common.clone()
    } else {
        let row = |(type_a, k2, s, l)| TimeRow { k2: Some(k2), type_a, sliv: sliv(s, l), number_of_repetitions: None };
        tables::default_a(config.extended_cp, [1, 1, 2, 3][config.mu]).into_iter().map(row).collect()
    }
}

pub struct Time {
    /// K_s, from the start of frame 0.
    pub slot: usize,
    pub type_a: bool,
    pub s: usize,
    pub l: usize,
    pub k: usize,
}

pub fn time(config: &Config, grant: &Grant) -> Result<Time, Undefined> {
    let row = *table(config, grant).get(grant.time).ok_or("the table has no such row")?;
    let mut pairs = (0..14).flat_map(|s| (1..=14 - s).map(move |l| (s, l)));
    let (s, l) = pairs.find(|&(s, l)| sliv(s, l) == row.sliv).ok_or("no symbols have this SLIV")?;
    // TS 38.331 gives the value of an absent k2.
    let k2 = if grant.ul_sch { row.k2.unwrap_or([1, 1, 2, 3][config.mu]) } else { grant.report_slot_offset };
    let n = (grant.n as f64 * 2f64.powi(config.mu as i32) / 2f64.powi(grant.mu_pdcch as i32)).floor() as usize;
    let slot = n + k2 + if grant.is_rar() { [2, 3, 4, 6][config.mu] } else { 0 };
    let k = match &config.msg3_repetition {
        Some((list, _)) if grant.is_msg3() => list[grant.mcs >> if grant.is_rar() { 2 } else { 3 }],
        _ if grant.format_0_1 && grant.ul_sch => row.number_of_repetitions.or(config.aggregation_factor).unwrap_or(1),
        _ => 1,
    };
    Ok(Time { slot, type_a: row.type_a, s, l, k })
}
