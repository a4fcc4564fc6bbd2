//! Draws a configuration, what an eNB schedules under it, and what the UE detects of that.

use ulphy_reference::lte_feedback::{self as reference, Config, Mode, Pdcch, Pdsch, Subframe};

use crate::Input;

pub struct Case {
    pub config: Config,
    pub subframe: Subframe,
    /// K.
    pub set: Vec<usize>,
    /// What the eNB sent, with what the UE missed.
    pub scheduled: Vec<Pdsch>,
}

pub fn case(input: &mut Input) -> Case {
    let config = config(input);
    let set_of = |n| config.tdd.map_or(vec![4], |configuration| reference::association_set(configuration, n));
    let n = input.pick(&Vec::from_iter((0..10).filter(|&n| !set_of(n).is_empty())));
    let (sr, csi_bits) =
        (input.pick(&[None, None, Some(false), Some(true)]), input.int(0..=24usize).saturating_sub(13));
    let (set, tpc, mut scheduled) = (set_of(n), input.int(0..=3), Vec::new());
    for c in 0..config.blocks.len() {
        scheduled.extend(assignments(input, &config, c, n, &set, tpc));
    }
    // The order of the list must not matter.
    let turn = input.int(0..=scheduled.len());
    scheduled.rotate_left(turn);
    let received = scheduled.iter().filter(|pdsch| pdsch.pdcch.is_none() || !input.one_in(6)).cloned().collect();
    Case { config, subframe: Subframe { n, received, sr, csi_bits }, set, scheduled }
}

fn config(input: &mut Input) -> Config {
    let tdd = (!input.one_in(4)).then(|| input.int(0..=6));
    let mode = match tdd {
        None => input.pick(&[Mode::Bundling, Mode::ChannelSelection, Mode::Format3]),
        Some(5) => input.pick(&[Mode::Bundling, Mode::Format3]),
        _ => input.pick(&[Mode::Bundling, Mode::Multiplexing, Mode::ChannelSelection, Mode::Format3]),
    };
    let cells = match mode {
        Mode::Bundling | Mode::Multiplexing => 1,
        Mode::ChannelSelection if tdd.is_some() && input.one_in(3) => 1,
        Mode::ChannelSelection => 2,
        Mode::Format3 => input.int(1..=if tdd == Some(5) { 2 } else { 5 }),
    };
    let base = input.int(0..=500);
    Config {
        tdd,
        n_rb: input.int(6..=110),
        extended_cp: input.one_in(4),
        excludes_special: tdd.is_some() && input.one_in(3),
        mode,
        blocks: (0..cells).map(|_| input.int(1..=2)).collect(),
        n1_pucch_an: input.int(0..=2047),
        cs_lists: [10, 20].map(|list| [0, 1, 2, 3].map(|tpc| base + list + tpc)),
        n3_list: [30, 31, 32, 33].map(|resource| base + resource),
        sps_resource: base + 40,
        sr_resource: base + 50,
        csi_resource: base + 60,
        simultaneous: input.one_in(2),
        simultaneous_format3: mode == Mode::Format3 && input.one_in(2),
    }
}

/// The assignments of serving cell `c`, in the order of time.
fn assignments(input: &mut Input, config: &Config, c: usize, n: usize, set: &[usize], tpc: usize) -> Vec<Pdsch> {
    let mut order = Vec::from_iter(0..set.len());
    order.sort_by_key(|&m| usize::MAX - set[m]);
    if let (Some(configuration), true, Mode::Format3) = (config.tdd, config.excludes_special, config.mode) {
        order.retain(|&m| !reference::is_special(configuration, (20 + n - set[m]) % 10));
    }
    let (load, on_primary) = (input.int(0..=4u8), c == 0 || input.one_in(2));
    let (mut may_be_sps, mut count, mut scheduled) = (c == 0, 0, Vec::new());
    for m in order {
        if input.int(0..=3) >= load {
            continue;
        }
        let is_sps = may_be_sps && input.one_in(5);
        may_be_sps &= !is_sps;
        count += usize::from(!is_sps);
        let pdcch = (!is_sps).then(|| Pdcch {
            n_cce: on_primary.then(|| input.int(0..=reference::n_c(config.n_rb, 4) - 1)),
            // Configuration 0 and FDD have no DAI, so any value must do.
            dai: if matches!(config.tdd, Some(1..)) { (count - 1) % 4 + 1 } else { input.int(1..=4) },
            tpc: if c == 0 && (count == 1 || config.mode != Mode::Format3) { input.int(0..=3) } else { tpc },
        });
        let blocks = if is_sps { 1 } else { input.int(1..=config.blocks[c]) };
        scheduled.push(Pdsch { c, m, pdcch, acks: (0..blocks).map(|_| u8::from(!input.one_in(4))).collect() });
    }
    scheduled
}
