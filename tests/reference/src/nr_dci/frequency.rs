//! TS 38.214 §6.1.2.2 and §6.3.1, TS 38.213 §8.3, and TS 38.211 §6.3.1.7.

use std::ops::Range;

use super::{Config, Grant, Undefined, ceil_log2, value_of};
use crate::common::ensure;
use crate::nr_pusch::resource_block_groups;
use crate::nr_shared_spectrum::assignment;

/// PRBs of the active bandwidth part.
#[derive(Clone, Debug, PartialEq)]
pub enum Frequency {
    /// The PRBs of the RBGs.
    Type0(Vec<usize>),
    /// The PRBs, and the start of the second hop within a slot or in the odd slots.
    Type1(Range<usize>, Option<usize>, Option<usize>),
    /// The interlaces and the RB sets.
    Type2(Vec<usize>, Range<usize>),
}

/// The RIV of `l` PRBs from `start` on, among `n`.
pub fn riv(n: usize, start: usize, l: usize) -> usize {
    if l - 1 <= n / 2 { n * (l - 1) + start } else { n * (n - l + 1) + (n - 1 - start) }
}

/// The PRBs of each RBG.
fn rbgs(config: &Config) -> Vec<Vec<usize>> {
    resource_block_groups(1 + usize::from(config.rbg_size_config2), config.active.start, config.active.len())
}

/// N_RB^UL,BWP (TS 38.212 §7.3.1.0).
fn n_rb(config: &Config, grant: &Grant) -> usize {
    let by_initial = grant.is_rar() || !grant.format_0_1 && (grant.common_search_space || config.step_4a);
    if by_initial { config.initial.len() } else { config.active.len() }
}

fn type_1_bits(n: usize) -> usize {
    ceil_log2(n * (n + 1) / 2)
}

/// The width of a DCI's frequency domain resource assignment.
pub fn frequency_bits(config: &Config, grant: &Grant) -> usize {
    if let Some([sets, _]) = &config.rb_sets {
        let (x, y) = assignment::widths(config.mu, sets.len());
        return if grant.common_search_space { x } else { x + y };
    }
    match config.resource_allocation {
        "type0" if grant.format_0_1 => rbgs(config).len(),
        "dynamicSwitch" if grant.format_0_1 => type_1_bits(n_rb(config, grant)).max(rbgs(config).len()) + 1,
        _ => type_1_bits(n_rb(config, grant)),
    }
}

/// The PRBs of a PUSCH of `k` slots.
pub fn frequency(config: &Config, grant: &Grant, k: usize) -> Result<Frequency, Undefined> {
    let field = &grant.frequency;
    if let Some([configured, nominal]) = &config.rb_sets {
        let sets = if grant.is_msg3() {
            vec![nominal.get(grant.prach_rb_set).ok_or("there is no such RB set")?.clone()]
        } else if grant.common_search_space {
            vec![assignment::common_set(configured, &grant.cce_crbs)]
        } else {
            configured.clone()
        };
        let (interlaces, crbs) = assignment::indicated(config.mu, &sets, value_of(field)).ok_or("reserved")?;
        return Ok(Frequency::Type2(interlaces, crbs.start - config.active.start..crbs.end - config.active.start));
    }
    match config.resource_allocation {
        "type0" | "dynamicSwitch" if grant.format_0_1 && (config.resource_allocation == "type0" || field[0] == 0) => {
            let rbgs = rbgs(config);
            let bitmap = &field[field.len() - rbgs.len()..];
            let prbs = Vec::from_iter((0..rbgs.len()).filter(|&i| bitmap[i] == 1).flat_map(|i| rbgs[i].clone()));
            ensure(!prbs.is_empty(), "no RBG is allocated").map(|()| Frequency::Type0(prbs))
        }
        _ => type_1(config, grant, k),
    }
}

fn type_1(config: &Config, grant: &Grant, repetitions: usize) -> Result<Frequency, Undefined> {
    let (n, active, initial) = (n_rb(config, grant), &config.active, &config.initial);
    let n_ul_hop = match (grant.hopping, grant.is_msg3()) {
        (false, _) => 0,
        (true, true) => 1 + usize::from(n >= 50),
        (true, false) => {
            ensure(!config.frequency_hopping.is_empty(), "hopping is not configured")?;
            config.frequency_hopping_offset_lists.len() / 2
        }
    };
    let mut field = grant.frequency.clone();
    if grant.is_rar() && n > if field.len() == 12 { 90 } else { 180 } {
        for _ in field.len()..type_1_bits(n) {
            field.insert(n_ul_hop, 0);
        }
    }
    let field = &field[field.len() - type_1_bits(n)..];
    let (hop_bits, riv_bits) = field.split_at_checked(n_ul_hop).ok_or("the field is too short to hop")?;

    let is_scaled = config.step_4a && !grant.format_0_1 && !grant.common_search_space && !grant.is_rar();
    let k =
        if is_scaled && active.len() > n { [8, 4, 2, 1].into_iter().find(|&k| k <= active.len() / n) } else { None };
    let value = value_of(riv_bits);
    // Either branch of the formula has start or N − 1 − start as its remainder.
    let starts = [value % n, n - 1 - value % n].into_iter();
    let mut runs = starts.flat_map(|start| (1..=n - start).map(move |l| (start, l)));
    let (start, l) = runs.find(|&(start, l)| riv(n, start, l) == value).ok_or("no PRBs have this RIV")?;
    let (start, l) = (start * k.unwrap_or(1), l * k.unwrap_or(1));

    let second = match (grant.hopping, grant.is_msg3()) {
        (false, _) => None,
        (true, true) => {
            let offset = match hop_bits {
                [0] | [0, 0] => n as isize / 2,
                [1] | [0, 1] => n as isize / 4,
                [1, 0] => -(n as isize / 4),
                _ => return Err("the hopping bits are reserved"),
            };
            Some((start as isize + offset).rem_euclid(n as isize) as usize)
        }
        (true, false) => Some((start + config.frequency_hopping_offset_lists[value_of(hop_bits)]) % active.len()),
    };
    let includes_initial = config.same_scs_and_cp && initial.clone().all(|crb| active.contains(&crb));
    let physical = |n: usize| if grant.is_msg3() && includes_initial { n + initial.start - active.start } else { n };
    let intra_slot = if grant.is_msg3() { repetitions == 1 } else { config.frequency_hopping == "intraSlot" };
    let hop = |applies: bool| second.filter(|_| applies).map(physical);
    Ok(Frequency::Type1(physical(start)..physical(start) + l, hop(intra_slot), hop(!intra_slot && repetitions > 1)))
}
