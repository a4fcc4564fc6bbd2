use ulphy::lte::srs::{Config, Grant, Plan, Pucch, Pusch, Receiver, Subframe, Transmitter, Trigger};
use ulphy::lte::{Cell, Duplex};
use ulphy::{Complex32, CyclicPrefix, PrbRange};

use super::{check, plan_both, procedure, receive};
use crate::property;

const CELL: Cell = Cell::new(37, 50);

fn changed(mut grant: Grant, change: impl FnOnce(&mut Grant)) -> Grant {
    change(&mut grant);
    grant
}

fn grid(grant: Grant) -> Vec<Complex32> {
    let plan = Plan::new(&CELL, &grant).unwrap();
    let mut grid = vec![Complex32::ZERO; plan.grid_len()];
    Transmitter::new(&CELL).unwrap().transmit(&plan, &mut grid).unwrap();
    grid
}

/// Each symbol with its first PRB and its number of PRBs.
fn allocations(grant: Grant, frame: u16, subframe: u8) -> Vec<(usize, u16, u16)> {
    let plan = Plan::new(&CELL, &changed(grant, |it| (it.frame, it.subframe) = (frame, subframe))).unwrap();
    plan.allocations().map(|(symbol, prbs)| (symbol, prbs.start, prbs.count)).collect()
}

#[test]
fn the_grid_is_the_references() {
    property(300, check);
}

#[test]
fn the_decisions_are_the_references() {
    property(1000, procedure::check);
}

#[test]
fn a_flat_channel_is_found_at_any_gain_and_delay() {
    property(200, receive::check);
}

#[test]
fn every_bandwidth_of_every_table_is_the_references() {
    for (n_prb, c_srs, b_srs) in (0..128).map(|at| ([40, 60, 80, 110][at / 32], at as u8 / 4 % 8, at as u8 % 4)) {
        let grant = changed(Grant::periodic(c_srs, 0), |it| (it.frame, it.freq_hopping.b_srs) = (77, b_srs));
        assert!(plan_both(&Cell::new(1, n_prb), &grant).unwrap().0.sounds());
    }
}

#[test]
fn each_level_hops_by_its_own_bandwidth() {
    // 48 PRBs are 2 of 24, each 2 of 12, each 3 of 4.
    let grant = changed(Grant::periodic(0, 7), |it| it.freq_hopping.b_srs = 3);
    let starts: Vec<_> = (0..13).map(|frame| allocations(grant, frame, 0)[0].1 - 1).collect();
    assert_eq!(starts, [0, 24, 12, 36, 4, 28, 16, 40, 8, 32, 20, 44, 0]);
    let aperiodic = changed(grant, |it| it.config_index = None);
    assert!((0..13).all(|frame| allocations(aperiodic, frame, 0) == [(13, 1, 4)]));
}

#[test]
fn the_sequence_is_that_of_the_second_slot() {
    let c = ulphy_reference::common::gold(u32::from(CELL.id) / 30, 160);
    let group = |slot: usize| ((0..8).map(|i| usize::from(c[8 * slot + i]) << i).sum::<usize>() + 37) % 30;
    let grant = changed(Grant::new(0), |it| (it.subframe, it.group_hopping) = (4, true));
    assert_ne!(group(8), group(9));
    // Without hopping, an identity below 30 is the group.
    assert_eq!(grid(grant), grid(changed(Grant::new(0), |it| it.n_id = Some(group(9) as u16))));
}

#[test]
fn group_hopping_turns_sequence_hopping_off_and_delta_ss_leaves_the_group_alone() {
    let in_subframe = |subframe| changed(Grant::new(0), |it| it.subframe = subframe);
    let hopping = |grant| changed(grant, |it| it.sequence_hopping = true);
    assert!((0..10).map(in_subframe).any(|grant| grid(hopping(grant)) != grid(grant)));
    for grant in (0..10).map(in_subframe).map(|grant| changed(grant, |it| it.group_hopping = true)) {
        assert_eq!(grid(changed(hopping(grant), |it| it.delta_ss = 11)), grid(grant));
    }
}

#[test]
fn the_ports_share_unit_power() {
    for ports in [1, 2, 4] {
        let energy: f32 =
            grid(changed(Grant::new(0), |it| it.nrof_srs_ports = ports)).iter().map(|it| it.norm_sqr()).sum();
        assert!((energy / 288.0 - 1.0).abs() < 1e-4, "{energy} on {ports} ports");
    }
}

#[test]
fn uppts_sounds_the_edge_that_the_prach_leaves() {
    let mut grant = Grant::periodic(4, 0);
    (grant.duplex, grant.uppts.symbols) = (Duplex::tdd(1).unwrap(), 2);
    assert_eq!(allocations(grant, 0, 1), [(12, 18, 32), (13, 18, 32)]);
    assert_eq!(allocations(grant, 0, 6), [(12, 0, 32), (13, 0, 32)]);
    (grant.uppts.symbols, grant.uppts.max_up_pts, grant.uppts.n_ra) = (1, true, 1);
    assert_eq!(allocations(grant, 0, 1), [(13, 10, 40)]);
    (grant.uppts.max_up_pts, grant.uppts.n_ra) = (false, 4);
    assert_eq!(allocations(grant, 0, 1), []);
    (grant.uppts.n_ra, grant.uppts.additional_symbols, grant.duplex) = (0, 4, Duplex::tdd(3).unwrap());
    assert_eq!(allocations(grant, 1, 1), [(9, 0, 32), (10, 0, 32)]);
}

#[test]
fn a_plan_sounds_again_after_its_period() {
    property(200, |input| {
        let mut grant = super::draw::grant(input, &CELL);
        (grant.uppts.n_ra, grant.uppts.max_up_pts) = (0, false);
        let Ok(plan) = Plan::new(&CELL, &grant) else { return };
        let later = (10 * grant.frame + u16::from(grant.subframe) + plan.period()) % 10240;
        (grant.frame, grant.subframe) = (later / 10, (later % 10) as u8);
        assert_eq!(Plan::new(&CELL, &grant).unwrap().symbols(), plan.symbols(), "{grant:?}");
    });
}

#[test]
fn shortening_follows_each_subframes_own_grant() {
    // The cell's SRS takes PRBs 9 to 40 of subframes 3 and 8, and the UE sounds in subframe 3.
    let mut config = Config::new(4, 6);
    (config.config_index, config.simultaneous_ack_nack) = (Some(10), true);
    let decide = |number, start, pucch| {
        let mut subframe = Subframe::new(0, number);
        (subframe.pusch, subframe.pucch) = (Some(Pusch::new(PrbRange::new(start, 4))), pucch);
        let decision = config.decide(&CELL, &subframe).unwrap();
        (decision.srs, decision.pusch_shortened, decision.pucch_shortened)
    };
    assert_eq!(config.cell_prbs(&CELL), Ok(PrbRange::new(9, 32)));
    assert_eq!(decide(8, 6, None), (None, true, false));
    assert_eq!(decide(8, 5, Some(Pucch::AckOrSr)), (None, false, true));
    assert_eq!(decide(3, 41, Some(Pucch::AckOrSr)), (Some(Trigger::Periodic), true, true));
    assert_eq!(decide(3, 41, Some(Pucch::Csi)), (None, false, false));
    assert_eq!(decide(4, 20, Some(Pucch::AckOrSr)), (None, false, false));
}

#[test]
fn a_refusal_names_its_field() {
    type Change = fn(&mut Grant);
    let cases: [(&str, Change); 9] = [
        ("frame", |it| it.frame = 1024),
        ("config_index", |it| it.config_index = Some(637)),
        ("config_index_ap", |it| (it.config_index, it.config_index_ap) = (Some(0), Some(0))),
        ("config_index_ap", |it| (it.duplex, it.config_index_ap) = (Duplex::tdd(0).unwrap(), Some(0))),
        ("subframe", |it| it.duplex = Duplex::tdd(0).unwrap()),
        ("nrof_srs_ports", |it| (it.nrof_srs_ports, it.transmission_comb.size) = (4, 4)),
        ("transmission_comb.cyclic_shift", |it| it.transmission_comb.cyclic_shift = 8),
        ("transmission_comb.comb_offset", |it| it.transmission_comb.comb_offset = 2),
        ("uppts", |it| it.uppts.max_up_pts = true),
    ];
    for (field, change) in cases {
        assert_eq!(Plan::new(&CELL, &changed(Grant::new(0), change)).unwrap_err().field(), field);
    }
    assert_eq!(Plan::new(&Cell::new(0, 25), &Grant::new(1)).unwrap_err().field(), "freq_hopping.c_srs");

    let (plan, mut other) = (Plan::new(&CELL, &Grant::new(0)).unwrap(), CELL);
    other.cyclic_prefix = CyclicPrefix::Extended;
    let (mut receiver, mut grid) = (Receiver::new(&other, 1).unwrap(), other.grid(1).unwrap());
    assert_eq!(Transmitter::new(&other).unwrap().transmit(&plan, &mut grid).unwrap_err().field(), "cell.cp");
    assert_eq!(receiver.receive(&plan, &grid).unwrap_err().field(), "cell.cp");
    assert_eq!(receiver.set_false_alarm_rate(f64::NAN).unwrap_err().field(), "false_alarm_rate");
    assert_eq!(receiver.set_shift_spacing(0).unwrap_err().field(), "shift_spacing");
    assert_eq!(Receiver::new(&CELL, 9).unwrap_err().field(), "antennas");
    assert_eq!(Transmitter::new(&Cell::new(0, 5)).unwrap_err().field(), "cell.n_prb");
}
