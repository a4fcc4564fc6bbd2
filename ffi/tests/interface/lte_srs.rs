//! The LTE SRS.

use std::ptr::{null, null_mut};

use ulphy::lte::Duplex;
use ulphy::lte::srs::*;
use ulphy_c::*;

use crate::fields::{Differences, check};
use crate::support::*;

#[test]
fn the_grant_follows_its_fields() {
    new!(plan = ulphy_lte_srs_plan_new(), ulphy_lte_srs_plan_free);
    let differences = Differences { job_only: &["shift_spacing"], ..Default::default() };
    let bases =
        [ulphy_lte_srs_grant::default(), with!(ulphy_lte_srs_grant::default(), tdd_config = 1, config_index = 0)];
    check(("lte-srs", ""), &differences, &bases, |it| unsafe { ulphy_lte_srs_plan_set(plan, &cells(50).0, it) });
}

#[test]
#[rustfmt::skip]
fn every_member_reaches_the_plan() {
    new!(plan = ulphy_lte_srs_plan_new(), ulphy_lte_srs_plan_free);
    let same = |c_grant: ulphy_lte_srs_grant, grant| {
        ok!(ulphy_lte_srs_plan_set(plan, &cells(50).0, &c_grant));
        assert_holds(plan, &Plan::new(&cells(50).1, &grant).unwrap());
    };
    let (c, rust) = (ulphy_lte_srs_grant::default(), Grant::new(0));
    same(c, rust);
    same(
        with!(c, frame = 9, subframe = 8, config_index_ap = 15, nrof_srs_ports = 2, freq_domain_position = 7, n_id = 99,
            transmission_comb_size = 4, transmission_comb_comb_offset = 3, transmission_comb_cyclic_shift = 11,
            group_hopping = 1, delta_ss = 5),
        with!(rust, frame = 9, subframe = 8, config_index_ap = Some(15), nrof_srs_ports = 2, freq_domain_position = 7,
            n_id = Some(99), transmission_comb.size = 4, transmission_comb.comb_offset = 3,
            transmission_comb.cyclic_shift = 11, group_hopping = true, delta_ss = 5),
    );
    same(
        with!(c, subframe = 6, config_index = 1, freq_hopping_c_srs = 4, freq_hopping_b_srs = 2, freq_hopping_b_hop = 1,
            sequence_hopping = 1, tdd_config = 2, uppts_symbols = 2, uppts_additional_symbols = 4, uppts_max_up_pts = 1,
            uppts_n_ra = 1),
        with!(rust, subframe = 6, config_index = Some(1), freq_hopping.c_srs = 4, freq_hopping.b_srs = 2,
            freq_hopping.b_hop = 1, sequence_hopping = true, duplex = Duplex::tdd(2).unwrap(), uppts.symbols = 2,
            uppts.additional_symbols = 4, uppts.max_up_pts = true, uppts.n_ra = 1),
    );
    let mut info = ulphy_lte_srs_info::default();
    ok!(ulphy_lte_srs_plan_info(plan, &mut info));
    assert_eq!([info.grid_len, info.ports, info.period, info.sequence_length, info.srs_symbols], [8400, 1, 5, 48, 2]);
    assert_eq!([info.symbol, info.prb_start, info.prbs], [[8, 10], [0, 8], [8, 8]]);
    fails!(ULPHY_ERROR_VALUE, "frame", ulphy_lte_srs_plan_set(plan, &cells(50).0, &with!(c, frame = 1024)));
    fails!(ULPHY_ERROR_STATE, "plan", ulphy_lte_srs_plan_info(plan, &mut info));
}

#[test]
fn it_is_sent_and_received_as_in_rust() {
    let (c_cell, cell) = cells(15);
    let c_grant = with!(ulphy_lte_srs_grant::default(), freq_hopping_c_srs = 6, nrof_srs_ports = 2);
    let rust_plan = Plan::new(&cell, &with!(Grant::new(6), nrof_srs_ports = 2)).unwrap();
    new!(plan = ulphy_lte_srs_plan_new(), ulphy_lte_srs_plan_free);
    new!(tx = ulphy_lte_srs_tx_new(&c_cell, null()), ulphy_lte_srs_tx_free);
    new!(rx = ulphy_lte_srs_rx_new(&c_cell, &with!(ulphy_options::default(), antennas = 2)), ulphy_lte_srs_rx_free);
    ok!(ulphy_lte_srs_plan_set(plan, &c_cell, &c_grant));
    let (mut grid, mut expected) = (points(rust_plan.grid_len()), points(rust_plan.grid_len()));
    fails!(ULPHY_ERROR_LENGTH, "grid", ulphy_lte_srs_transmit(tx, plan, ..mut grid[1..]));
    ok!(ulphy_lte_srs_transmit(tx, plan, ..mut grid));
    Transmitter::new(&cell).unwrap().transmit(&rust_plan, &mut expected).unwrap();
    assert_eq!(grid, expected);

    let (mut matrix, mut per_prb, mut found) = (points(4), points(4 * 15), ulphy_measurements::default());
    fails!(ULPHY_ERROR_LENGTH, "per_prb", ulphy_lte_srs_receive(rx, plan, ..grid, ..mut matrix, ..mut per_prb[4..], &mut found));
    fails!(ULPHY_ERROR_LENGTH, "grid", ulphy_lte_srs_receive(rx, plan, ..grid[1..], ..mut matrix, ..mut per_prb, &mut found));
    assert_eq!(matrix, points(4));
    ok!(ulphy_lte_srs_receive(rx, plan, ..grid, null_mut(), 0, null_mut(), 0, null_mut()));
    ok!(ulphy_lte_srs_receive(rx, plan, ..grid, ..mut matrix, ..mut per_prb, &mut found));
    let mut receiver = Receiver::new(&cell, 2).unwrap();
    let estimate = receiver.receive(&rust_plan, &grid).unwrap();
    assert_measured(found, estimate.measurements());
    assert_eq!((found.detected, &matrix[..]), (1, estimate.matrix()));
    for (prb, matrix) in (0..).zip(per_prb.chunks(4)) {
        assert_eq!(matrix, estimate.prb_matrix(prb).unwrap_or(&[ulphy_cf32::ZERO; 4]));
    }

    ok!(ulphy_lte_srs_set_shift_spacing(rx, 2));
    ok!(ulphy_lte_srs_set_false_alarm_rate(rx, 1e-6));
    fails!(ULPHY_ERROR_VALUE, "shift_spacing", ulphy_lte_srs_set_shift_spacing(rx, 13));
    assert_ne!(unsafe { ulphy_lte_srs_set_false_alarm_rate(rx, 1.0) }, ULPHY_OK);
}

#[test]
#[rustfmt::skip]
fn every_member_reaches_the_decision() {
    let (cell, mut found) = (cells(50).0, ulphy_lte_srs_decision::default());
    let mut decide = |config: ulphy_lte_srs_config, subframe: ulphy_lte_srs_subframe| {
        ok!(ulphy_lte_srs_decide(&cell, &config, &subframe, &mut found));
        assert_eq!([found.cell_prb_start, found.cell_prb_count], [9, 32]);
        [found.cell_subframe, found.periodic_subframe, found.aperiodic_subframe, found.srs, found.srs_dropped,
            found.pusch_shortened, found.pucch_shortened, found.pucch_dropped]
    };
    // The cell sounds in subframes 3 and 8, and the UE in subframe 3 of odd frames.
    let config = with!(ulphy_lte_srs_config::default(), c_srs = 4, subframe_config = 6, config_index = 30);
    let even = with!(ulphy_lte_srs_subframe::default(), subframe = 3, pusch_prb_count = 2);
    let odd = with!(even, frame = 1);
    assert_eq!(decide(config, even), [1, 0, 0, 0, 0, 0, 0, 0]);
    assert_eq!(decide(config, with!(even, pusch_prb_start = 8)), [1, 0, 0, 0, 0, 1, 0, 0]);
    assert_eq!(decide(config, with!(even, pusch_second_prb_start = 5, pusch_second_prb_count = 5)), [1, 0, 0, 0, 0, 1, 0, 0]);
    assert_eq!(decide(config, odd), [1, 1, 0, 1, 0, 1, 0, 0]);
    assert_eq!(decide(config, with!(odd, pusch_random_access = 1)), [1, 1, 0, 0, 1, 0, 0, 0]);
    assert_eq!(decide(with!(config, multiple_tags = 1), with!(odd, pucch = 3)), [1, 1, 0, 0, 1, 1, 0, 0]);
    assert_eq!(decide(with!(config, simultaneous_ack_nack = 1), with!(odd, pucch = 1)), [1, 1, 0, 1, 0, 1, 1, 0]);
    let requested = with!(odd, aperiodic_pending = 1, pucch = 2, pusch_prb_count = 0);
    assert_eq!(decide(with!(config, config_index_ap = 5), requested), [1, 1, 1, 2, 0, 0, 0, 1]);
    let (tdd, special) = (with!(config, tdd_config = 1, config_index = 10), with!(even, subframe = 6, pusch_prb_count = 0));
    assert_eq!(decide(tdd, special), [1, 0, 0, 0, 0, 0, 0, 0]);
    assert_eq!(decide(with!(tdd, uppts_symbols = 2), special), [1, 1, 0, 1, 0, 0, 0, 0]);
    assert_eq!(decide(with!(tdd, uppts_additional_symbols = 4), special), [1, 1, 0, 1, 0, 0, 0, 0]);

    fails!(ULPHY_ERROR_VALUE, "pucch", ulphy_lte_srs_decide(&cell, &config, &with!(even, pucch = 4), &mut found));
    let unsized_pusch = with!(even, pusch_prb_start = 3, pusch_prb_count = 0);
    fails!(ULPHY_ERROR_VALUE, "pusch_prb_count", ulphy_lte_srs_decide(&cell, &config, &unsized_pusch, &mut found));
}
