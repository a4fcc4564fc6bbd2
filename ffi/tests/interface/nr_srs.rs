//! The NR SRS.

use std::ptr::{null, null_mut};

use ulphy::nr::SequenceHopping;
use ulphy::nr::pusch::CodebookSubset;
use ulphy::nr::srs::*;
use ulphy_c::*;

use crate::fields::{Differences, check};
use crate::support::*;

#[test]
fn the_grant_follows_its_fields() {
    new!(plan = ulphy_nr_srs_plan_new(), ulphy_nr_srs_plan_free);
    let differences = Differences { job_only: &["shift_spacing", "precoding_limits"], ..Default::default() };
    let bases =
        [ulphy_nr_srs_grant::default(), with!(ulphy_nr_srs_grant::default(), periodicity_and_offset_periodicity = 5)];
    check(("nr-srs", ""), &differences, &bases, |it| unsafe { ulphy_nr_srs_plan_set(plan, &carriers(51).0, it) });
}

#[test]
#[rustfmt::skip]
fn every_member_reaches_the_plan() {
    new!(plan = ulphy_nr_srs_plan_new(), ulphy_nr_srs_plan_free);
    let ((c_carrier, carrier), c, rust) = (carriers(51), ulphy_nr_srs_grant::default(), Grant::new(0));
    ok!(ulphy_nr_srs_plan_set(plan, &c_carrier, &c));
    assert_holds(plan, &Plan::new(&carrier, &rust).unwrap());
    let c_full = with!(c, frame = 9, slot = 8, nrof_srs_ports = 2, transmission_comb_size = 8,
        transmission_comb_comb_offset = 7, transmission_comb_cyclic_shift = 5, resource_mapping_start_position = 6,
        resource_mapping_nrof_symbols = 4, resource_mapping_repetition_factor = 2, freq_domain_position = 7,
        freq_domain_shift = 3, freq_hopping_c_srs = 13, freq_hopping_b_srs = 2, freq_hopping_b_hop = 1,
        group_or_sequence_hopping = 2, sequence_id = 99, periodicity_and_offset_periodicity = 10,
        periodicity_and_offset_offset = 8);
    let full = with!(Grant::periodic(13, 10, 8), frame = 9, slot = 8, nrof_srs_ports = 2, transmission_comb.size = 8,
        transmission_comb.comb_offset = 7, transmission_comb.cyclic_shift = 5, resource_mapping.start_position = Some(6),
        resource_mapping.nrof_symbols = 4, resource_mapping.repetition_factor = Some(2), freq_domain_position = 7,
        freq_domain_shift = 3, freq_hopping.b_srs = 2, freq_hopping.b_hop = 1,
        group_or_sequence_hopping = SequenceHopping::Sequence, sequence_id = Some(99));
    ok!(ulphy_nr_srs_plan_set(plan, &c_carrier, &c_full));
    assert_holds(plan, &Plan::new(&carrier, &full).unwrap());

    let mut info = ulphy_nr_srs_info::default();
    ok!(ulphy_nr_srs_plan_info(plan, &mut info));
    assert_eq!([info.grid_len, info.ports, info.period, info.sequence_length], [2 * 14 * 612, 2, 10, 18]);
    assert_eq!(([info.srs_symbols, info.first_symbol, info.prbs], &info.prb_start[..5]), ([4, 7, 12], &[27, 27, 39, 39, 0][..]));
    let unperiodic = with!(c, periodicity_and_offset_offset = 1);
    fails!(ULPHY_ERROR_VALUE, "periodicity_and_offset_offset", ulphy_nr_srs_plan_set(plan, &c_carrier, &unperiodic));
    fails!(ULPHY_ERROR_STATE, "plan", ulphy_nr_srs_plan_info(plan, &mut info));
}

#[test]
#[rustfmt::skip]
fn it_is_sent_received_and_precoded_as_in_rust() {
    let (c_carrier, carrier) = carriers(9);
    let rust_plan = Plan::new(&carrier, &with!(Grant::new(1), nrof_srs_ports = 2)).unwrap();
    new!(plan = ulphy_nr_srs_plan_new(), ulphy_nr_srs_plan_free);
    new!(tx = ulphy_nr_srs_tx_new(&c_carrier, null()), ulphy_nr_srs_tx_free);
    new!(rx = ulphy_nr_srs_rx_new(&c_carrier, &with!(ulphy_options::default(), antennas = 2)), ulphy_nr_srs_rx_free);
    ok!(ulphy_nr_srs_plan_set(plan, &c_carrier, &with!(ulphy_nr_srs_grant::default(), freq_hopping_c_srs = 1, nrof_srs_ports = 2)));
    let (mut grid, mut expected) = (points(rust_plan.grid_len()), points(rust_plan.grid_len()));
    fails!(ULPHY_ERROR_LENGTH, "grid", ulphy_nr_srs_transmit(tx, plan, ..mut grid[1..]));
    ok!(ulphy_nr_srs_transmit(tx, plan, ..mut grid));
    Transmitter::new(&carrier).unwrap().transmit(&rust_plan, &mut expected).unwrap();
    assert_eq!(grid, expected);

    let (mut matrix, mut per_prb, mut found) = (points(4), points(4 * 9), ulphy_measurements::default());
    let mut choice = ulphy_nr_precoding_choice::default();
    fails!(ULPHY_ERROR_STATE, "rx", ulphy_nr_srs_select_precoding(rx, null(), &mut choice));
    ok!(ulphy_nr_srs_receive(rx, plan, ..grid, ..mut matrix, ..mut per_prb, &mut found));
    let mut receiver = Receiver::new(&carrier, 2).unwrap();
    let estimate = receiver.receive(&rust_plan, &grid).unwrap();
    assert_measured(found, estimate.measurements());
    assert_eq!((&matrix[..], &per_prb[28..32]), (estimate.matrix(), estimate.prb_matrix(7).unwrap()));
    assert_eq!(per_prb[32..], [ulphy_cf32::ZERO; 4]);

    let (c, rust) = (ulphy_nr_precoding_limits::default(), PrecodingLimits::default());
    for (c_limits, limits) in [
        (c, rust),
        (with!(c, max_rank = 1, codebook_subset = 2), with!(rust, max_rank = 1, codebook_subset = CodebookSubset::NonCoherent)),
        (with!(c, transform_precoding = 1), with!(rust, transform_precoding = true)),
    ] {
        ok!(ulphy_nr_srs_select_precoding(rx, &c_limits, &mut choice));
        let best = limits.select(&estimate).unwrap().unwrap();
        assert_eq!([choice.layers, choice.tpmi], [best.layers, best.precoding.unwrap().tpmi].map(u32::from));
        assert_eq!([choice.capacity, choice.sinr], [best.capacity, best.sinr()]);
    }
    let select = |limits: &_| unsafe { ulphy_nr_srs_select_precoding(rx, limits, &mut Default::default()) };
    check(("nr-srs", "precoding_limits"), &Differences::default(), &[c], select);
    fails!(ULPHY_ERROR_VALUE, "codebook_subset", ulphy_nr_srs_select_precoding(rx, &with!(c, codebook_subset = 3), &mut choice));

    fails!(ULPHY_ERROR_LENGTH, "per_prb", ulphy_nr_srs_receive(rx, plan, ..grid, ..mut matrix, ..mut per_prb[4..], &mut found));
    fails!(ULPHY_ERROR_STATE, "rx", ulphy_nr_srs_select_precoding(rx, null(), &mut choice));
    grid.fill(ulphy_cf32::ZERO);
    ok!(ulphy_nr_srs_receive(rx, plan, ..grid, null_mut(), 0, null_mut(), 0, null_mut()));
    returns!(ULPHY_NOTHING, ulphy_nr_srs_select_precoding(rx, null(), &mut choice));
    ok!(ulphy_nr_srs_set_shift_spacing(rx, 2));
    ok!(ulphy_nr_srs_set_false_alarm_rate(rx, 1e-6));
    fails!(ULPHY_ERROR_VALUE, "shift_spacing", ulphy_nr_srs_set_shift_spacing(rx, 13));
}
