use std::cell::RefCell;

use ulphy::lte::pusch::{
    Allocation, Autonomous, Codeword, InitialTransmission, Laa, PartialMode, Slot, StartPosition, Subslot,
    SubslotScheduling, Timing, UpPts,
};
use ulphy::{CyclicPrefix, Modulation};
use ulphy_reference::common::idft;
use ulphy_reference::lte_pusch::interleaver::Scheduling;
use ulphy_reference::lte_pusch::{Blocks, Duration};

use super::*;
use crate::{property, widen};

const CASES: u32 = 200;
const NARROW: Cell = Cell::new(77, 6);
const LAA_CELL: Cell = Cell::new(77, 50);

/// One PRB of QPSK, or one interlace on an LAA cell.
fn grant(timing: Timing, block_bits: u32, uci_bits: (u16, u16, u16)) -> Grant {
    let laa = matches!(timing, Timing::Laa(_) | Timing::Autonomous(_));
    let allocation = if laa { Allocation::interlaced(&[0]).unwrap() } else { Allocation::contiguous(2, 1) };
    let mut grant = Grant::new(0x4601, allocation, Codeword::with_block_bits(Modulation::Qpsk, block_bits));
    grant.timing = timing;
    (grant.uci.ack_bits, grant.uci.ri_bits, grant.uci.cqi_bits) = uci_bits;
    grant
}

fn laa(mode: PartialMode, start: StartPosition, ends_early: bool) -> Timing {
    let mut laa = Laa::default();
    (laa.mode, laa.start, laa.ends_early) = (mode, start, ends_early);
    Timing::Laa(laa)
}

/// Compares `grants`, and returns how many are accepted.
pub(super) fn compare_all(cell: &Cell, grants: &[Grant]) -> usize {
    compare(cell, grants, &mut Input::new(&[1; 20_000]));
    grants.iter().filter(|grant| Plan::new(cell, grant).is_ok()).count()
}

#[test]
fn matches_the_reference() {
    property(CASES, check);
}

#[test]
fn plans_match_the_reference() {
    property(10 * CASES, |input| {
        let (cell, [grant, _]) = draw_case(input);
        plan_both(&cell, &grant);
    });
}

#[test]
fn drawn_grants_are_mostly_accepted_and_reach_each_mode() {
    let (drawn, accepted) = (RefCell::new(0), RefCell::new(Vec::new()));
    property(CASES, |input| {
        let (cell, grants) = draw_case(input);
        *drawn.borrow_mut() += grants.len();
        accepted.borrow_mut().extend(grants.iter().filter_map(|grant| Some(plan_both(&cell, grant)?.1)));
    });
    let (drawn, accepted) = (drawn.into_inner(), accepted.into_inner());
    assert!(2 * accepted.len() > drawn, "{} of {drawn} are accepted", accepted.len());

    let reaches = |feature: &str, has: &dyn Fn(&Pusch) -> bool| {
        let count = accepted.iter().filter(|pusch| has(pusch)).count();
        assert!(count >= 3, "{count} of {} have {feature}", accepted.len());
    };
    let lasts = |feature: &str, has: &dyn Fn(Duration) -> bool| reaches(feature, &|pusch| has(pusch.config.duration));
    lasts("a subframe", &|duration| duration == Duration::Subframe);
    lasts("AUL", &|duration| matches!(duration, Duration::Autonomous(_)));
    for either in [false, true] {
        lasts("a slot", &|d| matches!(d, Duration::Slot { semi_persistent, .. } if semi_persistent == either));
        lasts("UpPTS", &|d| matches!(d, Duration::UpPts { dmrs_less, .. } if dmrs_less == either));
    }
    for kind in [Scheduling::Dynamic, Scheduling::SemiPersistent, Scheduling::EverySubslot] {
        lasts("a subslot", &|d| matches!(d, Duration::Subslot { scheduling, .. } if scheduling == kind));
    }
    for mode in 0..=3 {
        lasts("a partial mode", &|d| matches!(d, Duration::Laa { partial_mode, .. } if partial_mode == mode));
    }
    for layers in 1..=4 {
        reaches("each number of layers", &|pusch| pusch.config.layers() == layers);
    }
    for bits in [1..=1, 2..=2, 3..=11, 12..=22, 23..=1024] {
        reaches("each code of HARQ-ACK", &|pusch| bits.contains(&pusch.config.control.bits[0]));
        reaches("each code of RI", &|pusch| bits.contains(&pusch.config.control.bits[1]));
    }
    reaches("bundling", &|p| p.config.control.bundled.is_some() && (1..=2).contains(&p.config.control.bits[0]));
    reaches("CQI in the second codeword", &|pusch| pusch.load.x == 1 && pusch.load.cqi.symbols > 0);
    reaches("control alone", &|pusch| pusch.config.codewords[0].block.is_none());
    reaches("a retransmission", &|p| p.config.codewords[0].block.is_some_and(|block| block.initial.is_some()));
    reaches("several code blocks", &|p| p.config.codewords[0].block.is_some_and(|block| block.bits > 6120));
    reaches("a surplus of RI", &|pusch| pusch.load.ri.surplus > 0);
    reaches("a surplus of CQI", &|pusch| pusch.load.cqi.surplus > 0);
    reaches("a surplus of AUL-UCI", &|pusch| pusch.load.aul_uci.surplus > 0);
    reaches("the extended prefix", &|pusch| pusch.config.extended_cp);
    reaches("one codeword on four layers", &|pusch| pusch.config.codewords[0].layers == 4);
    reaches("more ports than layers", &|pusch| pusch.config.ports() > pusch.config.layers());
    reaches("hopping", &|pusch| pusch.config.hopping.is_some());
    reaches("clusters", &|pusch| matches!(pusch.config.blocks, Blocks::Clusters(_)));
    reaches("IFDMA", &|pusch| pusch.config.dmrs.delta == 1);
}

/// One interlace of QPSK, with 43 bits of AUL-UCI or 200 of CQI in mode 1, CRC included.
///
/// Only two transport blocks give 43 bits of AUL-UCI; the first carries them.
fn worked_example(autonomous: bool, beta_index: u8, sum_kr: u32) -> Grant {
    let mut example;
    if autonomous {
        example = grant(Timing::Autonomous(Autonomous::default()), sum_kr - 24, (0, 0, 0));
        (example.second_codeword, example.uci.beta_index.aul) = (Some(example.codeword), beta_index);
    } else {
        example = grant(laa(PartialMode::Mode1, StartPosition::FirstSymbol, false), sum_kr - 24, (0, 0, 192));
        example.uci.beta_index.cqi = beta_index;
    }
    example
}

/// The rows of each column that the library leaves silent on layer 0, found by undoing the transform precoding.
fn empty_rows(grant: &Grant) -> Vec<Vec<usize>> {
    let case = Case::new(&LAA_CELL, grant, &mut Input::new(&[1; 64])).unwrap();
    let grids = Isa::available().map(|isa| case.run(&mut Transmitter::with_isa(&LAA_CELL, 2, isa).unwrap(), grant));
    let grid = grids.collect::<Vec<_>>().remove(0);
    let data_symbols = grid.chunks(600).take(14).enumerate().filter(|(l, _)| l % 7 != 3);
    let silent = |(_, symbol): (usize, &[Complex32])| {
        let x = idft(&widen(&symbol.chunks(12).step_by(5).flatten().copied().collect::<Vec<_>>()));
        (0..120).filter(|&row| x[row].norm() < 0.5).collect()
    };
    data_symbols.map(silent).collect()
}

/// No column has an empty row.
const FULL: [usize; 12] = [120; 12];

/// Checks a worked example under each policy. `published` and `capped` are Q′ and G.
///
/// Dropping leaves column c empty from row `first_empty[c]` down.
fn assert_example(
    mut example: Grant,
    wanted: usize,
    published: [usize; 2],
    capped: [usize; 2],
    first_empty: [usize; 12],
) {
    for (overflow, [q_prime, g], first_empty) in
        [(Overflow::Drop, published, first_empty), (Overflow::Cap, capped, FULL)]
    {
        example.uci.overflow = overflow;
        let empty = first_empty.iter().map(|row| 120 - row).sum();
        let plan = Plan::new(&LAA_CELL, &example).unwrap();
        let share = if example.uci.cqi_bits > 0 { plan.cqi() } else { plan.aul_uci() };
        assert_eq!([share.wanted, share.elements, plan.data_bits(0), share.surplus], [wanted, q_prime, g, empty]);
        assert_eq!(empty_rows(&example), first_empty.map(|row| Vec::from_iter(row..120)), "{example:?}");
    }
    example.uci.overflow = Overflow::Refuse;
    assert_eq!(compare_all(&LAA_CELL, &[example]), usize::from(published == capped));
}

#[test]
fn worked_examples_of_aul_uci() {
    let (beta_50, beta_20) = (12, 10);
    let outer = |row| std::array::from_fn(|column| if column == 0 || column == 11 { row } else { 120 });
    assert_example(worked_example(true, beta_50, 960), 3225, [1440, 0], [1200, 480], outer(0));
    assert_example(worked_example(true, beta_20, 960), 1290, [1290, 300], [1200, 480], outer(75));
    assert_example(worked_example(true, beta_50, 1920), 1613, [1440, 0], [1200, 480], outer(0));
    assert_example(worked_example(true, beta_20, 1920), 645, [645, 1590], [645, 1590], FULL);
}

#[test]
fn worked_examples_of_cqi_in_mode_1() {
    let (beta_6_25, beta_3_5) = (15, 12);
    let first_slot = |row| std::array::from_fn(|column| if column < 6 { row } else { 120 });
    assert_example(worked_example(false, beta_6_25, 960), 1875, [1440, 0], [720, 1440], first_slot(0));
    assert_example(worked_example(false, beta_3_5, 960), 1050, [1050, 780], [720, 1440], first_slot(65));
    // 502 symbols of data fill 83 rows and four entries.
    let ragged = [84, 84, 84, 84, 83, 83, 120, 120, 120, 120, 120, 120];
    assert_example(worked_example(false, beta_6_25, 1920), 938, [938, 1004], [720, 1440], ragged);
    assert_example(worked_example(false, beta_3_5, 1920), 525, [525, 1830], [525, 1830], FULL);
}

#[test]
fn every_subslot_and_pattern_matches() {
    use SubslotScheduling::{Dynamic, EverySubslot, SemiPersistent};
    for (scheduling, defined) in [(Dynamic, 17), (SemiPersistent, 24), (EverySubslot, 12)] {
        let mut grants = Vec::new();
        for (index, pattern) in (0..6).flat_map(|index| (0..4).map(move |pattern| (index, pattern))) {
            let mut subslot = Subslot::new(index, pattern);
            subslot.scheduling = scheduling;
            // In a single column, the first HARQ-ACK fits above the RI and the second overwrites some.
            for (srs, ack_bits) in [(false, 3), (false, 20), (true, 3), (true, 20)] {
                let mut grant = grant(Timing::Subslot(subslot), 40, (ack_bits, 5, 4));
                (grant.srs, grant.dmrs.ifdma) = (srs, ack_bits == 3);
                (grant.uci.beta_index.ack, grant.uci.beta_index.ri, grant.uci.beta_index.cqi) = (1, 6, 2);
                grants.push(grant);
            }
        }
        assert_eq!(compare_all(&NARROW, &grants), 4 * defined, "{scheduling:?}");
    }
}

#[test]
fn every_slot_and_length_of_up_pts_matches() {
    let mut timings = vec![Timing::Slot(Slot::new(0)), Timing::Slot(Slot::new(1))];
    for (symbols, without_dmrs) in (0..=7).flat_map(|symbols| [(symbols, false), (symbols, true)]) {
        let mut up_pts = UpPts::new(symbols);
        up_pts.without_dmrs = without_dmrs;
        timings.push(Timing::UpPts(up_pts));
    }
    let mut grants = Vec::new();
    for (timing, uci_bits) in timings.into_iter().flat_map(|timing| [(timing, (0, 2, 4)), (timing, (4, 1, 12))]) {
        for (srs, overflow) in [(false, Overflow::Cap), (false, Overflow::Drop), (true, Overflow::Cap)] {
            let mut grant = grant(timing, 40, uci_bits);
            (grant.subframe, grant.srs, grant.uci.overflow) = (6, srs, overflow);
            grants.push(grant);
        }
    }
    for cyclic_prefix in [CyclicPrefix::Normal, CyclicPrefix::Extended] {
        let mut cell = NARROW;
        cell.cyclic_prefix = cyclic_prefix;
        assert!(compare_all(&cell, &grants) >= 50, "{cyclic_prefix:?}");
    }
}

#[test]
fn every_partial_mode_start_and_end_matches() {
    let mut grants = Vec::new();
    for mode in [PartialMode::Mode0, PartialMode::Mode1, PartialMode::Mode2, PartialMode::Mode3] {
        for start in [StartPosition::FirstSymbol, StartPosition::After25Us] {
            for (ends_early, srs) in [(false, false), (false, true), (true, false), (true, true)] {
                let mut grant = grant(laa(mode, start, ends_early), 1000, (0, 3, 30));
                (grant.srs, grant.dmrs.dci_cyclic_shift) = (srs, 1);
                grants.push(grant);
            }
        }
    }
    assert_eq!(compare_all(&LAA_CELL, &grants), grants.len());
}

#[test]
fn eleven_cqi_bits_count_no_crc() {
    // ⌈(O + L) · 144 elements · β 6.25 / ΣK_r 1024⌉, with L = 0 and then 8.
    for (cqi_bits, q_prime) in [(11, 10), (12, 18)] {
        let (plan, _) = plan_both(&NARROW, &grant(Timing::Subframe, 1000, (0, 0, cqi_bits))).unwrap();
        assert_eq!(plan.cqi().elements, q_prime);
    }
}

#[test]
fn two_blocks_share_one_q_prime_between_its_bounds() {
    let two_blocks = |timing, uci_bits| {
        let mut grant = grant(timing, 1000, uci_bits);
        (grant.codeword.modulation, grant.uci.overflow) = (Modulation::Qam64, Overflow::Drop);
        grant.second_codeword = Some(Codeword::with_block_bits(Modulation::Qam16, 488));
        grant
    };
    // ⌈O · β · 144 · 264 / (1024 · 264 + 512 · 144)⌉, at most 4 · 12 and then at least Q′_min for 16QAM.
    let (beta_1, beta_20) = (15, 10);
    let cases =
        [(9, beta_20, 20), (40, beta_20, 48), (100, beta_20, 50), (2, beta_1, 2), (11, beta_1, 6), (14, beta_1, 8)];
    for (ack_bits, beta_index, q_prime) in cases {
        let mut grant = two_blocks(Timing::Subframe, (ack_bits, 0, 0));
        let second = grant.second_codeword.as_mut().and_then(|codeword| codeword.ulsch.as_mut()).unwrap();
        (second.initial, grant.uci.beta_index.ack) = (Some(InitialTransmission { prbs: 2, symbols: 11 }), beta_index);
        assert_eq!(plan_both(&NARROW, &grant).unwrap().0.ack().elements, q_prime, "{ack_bits} bits");
    }
    // The bound stays 4 · 120 in a partial mode, where RI has two columns.
    let partial = two_blocks(laa(PartialMode::Mode2, StartPosition::FirstSymbol, false), (0, 60, 0));
    let ri = plan_both(&LAA_CELL, &partial).unwrap().0.ri();
    assert_eq!([ri.wanted, ri.elements, ri.surplus], [563, 480, 240]);
}

/// Subband PMI can be longer at rank 1 than at the reported rank (TS 36.212 Table 5.2.2.6.1-1).
#[test]
fn the_cqi_at_rank_1_may_be_longer_than_the_one_sent() {
    let mut alone = grant(Timing::Subframe, 0, (1, 1, 21));
    (alone.codeword, alone.uci.cqi_min_bits) = (Codeword::control_only(Modulation::Qpsk), Some(38));
    assert_eq!(compare_all(&NARROW, &[alone]), 1);
}

#[test]
fn one_users_uci_does_not_leak_into_the_next() {
    let [plain, short, long] = [(0, 0, 0), (1, 2, 4), (30, 12, 40)].map(|bits| grant(Timing::Subframe, 600, bits));
    let mut dropped = worked_example(false, 15, 960);
    dropped.uci.overflow = Overflow::Drop;
    assert_eq!(compare_all(&LAA_CELL, &[short, plain, long, dropped, plain, long, short, dropped]), 8);
}

#[test]
fn the_widest_grant_matches() {
    let mut widest = grant(Timing::Subframe, 211_936, (1024, 1024, 8192));
    widest.allocation = Allocation::hopping(0, 108, 2);
    (widest.codeword.modulation, widest.codeword.layers) = (Modulation::Qam256, 2);
    widest.second_codeword = Some(widest.codeword);
    assert_eq!(compare_all(&Cell::new(503, 110), &[widest]), 1);
}
