//! The LTE PRACH.

use std::ptr::null;

use ulphy::lte::OfdmConfig;
use ulphy::lte::prach::{Format, Grant, Plan, RestrictedSet, Transmitter};
use ulphy_c::*;

use crate::fields::{Differences, check};
use crate::support::*;

fn grants() -> (ulphy_lte_prach_grant, Grant) {
    let ours = ulphy_lte_prach_grant {
        subframe: 3,
        format: 2,
        prb_start: 4,
        root_sequence_index: 384,
        zero_correlation_zone: 5,
        restricted_set: ULPHY_RESTRICTED_TYPE_A as u32,
        preamble: 20,
        ..Default::default()
    };
    let theirs = Grant::new(Format::F2, 384, 5);
    (ours, with!(theirs, subframe = 3, prb_start = 4, restricted_set = RestrictedSet::TypeA, preamble = 20))
}

#[test]
fn the_grant_follows_its_fields() {
    new!(plan = ulphy_lte_prach_plan_new(), ulphy_lte_prach_plan_free);
    let set = |grant: &_| unsafe { ulphy_lte_prach_plan_set(plan, &cells(50).0, grant) };
    check(("lte-prach", ""), &Differences::default(), &[ulphy_lte_prach_grant::default()], set);
}

#[test]
fn a_preamble_is_that_of_rust_and_is_found_in_every_form() {
    let ((cell, rust_cell), (grant, rust_grant)) = (cells(15), grants());
    let (config, rust_plan) =
        (with!(ulphy_ofdm_config::default(), gain = 0.5), Plan::new(&rust_cell, &rust_grant).unwrap());
    new!(plan = ulphy_lte_prach_plan_new(), ulphy_lte_prach_plan_free);
    new!(tx = ulphy_lte_prach_tx_new(&cell, &config, null()), ulphy_lte_prach_tx_free);
    new!(rx = ulphy_lte_prach_rx_new(&cell, &config, null()), ulphy_lte_prach_rx_free);
    let mut info = ulphy_lte_prach_info::default();
    ok!(ulphy_lte_prach_plan_set(plan, &cell, &grant));
    ok!(ulphy_lte_prach_plan_info(plan, &mut info));
    assert_holds(plan, &rust_plan);
    assert_eq!([info.subframes, info.sequence_len, info.n_cs, info.roots], [2, 839, 38, rust_plan.roots() as u32]);
    assert_eq!([info.root, info.cyclic_shift], [rust_plan.root(), rust_plan.cyclic_shift()].map(u32::from));

    let (mut floats, mut pairs, mut sequence, mut expected) =
        (points(7680), vec![[1i16; 2]; 7680], points(839), points(7680));
    ok!(ulphy_lte_prach_transmit_cf32(tx, plan, ..mut floats));
    ok!(ulphy_lte_prach_transmit_ci16(tx, plan, ..mut pairs));
    ok!(ulphy_lte_prach_sequence(tx, plan, ..mut sequence));
    let mut transmitter = Transmitter::new(&rust_cell, &with!(OfdmConfig::default(), gain = 0.5)).unwrap();
    transmitter.transmit(&rust_plan, &mut expected).unwrap();
    assert_eq!(floats, expected);

    let mut found = [ulphy_preambles::default(); 3];
    floats.rotate_right(20);
    pairs.rotate_right(10);
    ok!(ulphy_lte_prach_set_false_alarm_rate(rx, 1e-6));
    ok!(ulphy_lte_prach_receive_cf32(rx, plan, ..floats, &mut found[0]));
    ok!(ulphy_lte_prach_receive_ci16(rx, plan, ..pairs, &mut found[1]));
    ok!(ulphy_lte_prach_receive_sequence(rx, plan, ..sequence, &mut found[2]));
    for (found, steps) in found.iter().zip([10, 5, 0]) {
        assert_eq!((found.count, found.index[0], found.timing_advance[0]), (1, 20, steps));
        assert!((found.timing_offset_s[0] * 1.92e6 - steps as f32).abs() < 0.01, "{found:?}");
        assert!((found.power[0] - 1.0).abs() < 0.01 && found.noise_power < 1e-4, "{found:?}");
    }

    fails!(ULPHY_ERROR_LENGTH, "samples", ulphy_lte_prach_transmit_cf32(tx, plan, ..mut sequence));
    fails!(ULPHY_ERROR_LENGTH, "sequence", ulphy_lte_prach_receive_sequence(rx, plan, ..floats, &mut found[0]));
    fails!(ULPHY_ERROR_POINTER, "preambles", ulphy_lte_prach_receive_cf32(rx, plan, ..floats, std::ptr::null_mut()));
    fails!(ULPHY_ERROR_VALUE, "format", ulphy_lte_prach_plan_set(plan, &cell, &with!(grant, format = 5)));
    fails!(ULPHY_ERROR_STATE, "plan", ulphy_lte_prach_transmit_cf32(tx, plan, ..mut floats));
}

#[test]
fn the_schedule_gives_each_occasion_of_a_subframe() {
    let (cell, mut found) = (cells(50).0, ulphy_lte_prach_occasions::default());
    let fdd = ulphy_lte_prach_schedule { config_index: 16, frequency_offset: 2, ..Default::default() };
    ok!(ulphy_lte_prach_occasions_at(&cell, &fdd, 1, 1, &mut found));
    assert_eq!((found.count, found.format), (0, 1));
    ok!(ulphy_lte_prach_next_occasions(&cell, &fdd, 1022, 2, &mut found));
    assert_eq!((found.frame, found.subframe, found.count, found.prb_start[0]), (0, 1, 1, 2));

    let tdd = with!(fdd, config_index = 18, tdd_config = 5);
    ok!(ulphy_lte_prach_occasions_at(&cell, &tdd, 7, 2, &mut found));
    assert_eq!((found.count, found.prb_start, found.resource_index), (6, [2, 42, 8, 36, 14, 30], [0, 1, 2, 3, 4, 5]));
    fails!(
        ULPHY_ERROR_VALUE,
        "config_index",
        ulphy_lte_prach_occasions_at(&cell, &with!(fdd, config_index = 30), 0, 0, &mut found)
    );
    fails!(ULPHY_ERROR_VALUE, "subframe", ulphy_lte_prach_next_occasions(&cell, &tdd, 0, 10, &mut found));
}
