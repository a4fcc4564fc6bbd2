//! The NR PRACH.

use std::ptr::null;

use ulphy::nr::prach::{Format, Grant, Plan, Transmitter};
use ulphy::nr::{OfdmConfig, SubcarrierSpacing};
use ulphy_c::*;

use crate::fields::{Differences, check};
use crate::support::*;

#[test]
fn the_grant_follows_its_fields() {
    new!(plan = ulphy_nr_prach_plan_new(), ulphy_nr_prach_plan_free);
    let set = |grant: &_| unsafe { ulphy_nr_prach_plan_set(plan, &carriers(51).0, grant) };
    check(("nr-prach", ""), &Differences::default(), &[ulphy_nr_prach_grant::default()], set);
}

#[test]
fn a_preamble_is_that_of_rust_and_is_found_in_every_form() {
    let grant = ulphy_nr_prach_grant {
        slot: 4,
        format: ULPHY_PRACH_FORMAT_A3 as u32,
        msg1_subcarrier_spacing_khz: 15,
        sequence_length: 139,
        starting_symbol: 6,
        msg1_frequency_start: 1,
        fdm_index: 1,
        root_sequence_index: 30,
        zero_correlation_zone: 11,
        preamble: 20,
        ..Default::default()
    };
    let mut theirs = with!(Grant::new(Format::A3, 30, 11), slot = 4, starting_symbol = 6, preamble = 20);
    theirs = with!(theirs, msg1_subcarrier_spacing = Some(SubcarrierSpacing::Khz15), sequence_length = Some(139));
    let (carrier, rust_carrier) = carriers(15);
    let rust_plan = Plan::new(&rust_carrier, &with!(theirs, msg1_frequency_start = 1, fdm_index = 1)).unwrap();
    let config = with!(ulphy_ofdm_config::default(), gain = 0.5);
    new!(plan = ulphy_nr_prach_plan_new(), ulphy_nr_prach_plan_free);
    new!(tx = ulphy_nr_prach_tx_new(&carrier, &config, null()), ulphy_nr_prach_tx_free);
    new!(rx = ulphy_nr_prach_rx_new(&carrier, &config, null()), ulphy_nr_prach_rx_free);
    let (mut info, mut len) = (ulphy_nr_prach_info::default(), 0);
    ok!(ulphy_nr_prach_plan_set(plan, &carrier, &grant));
    ok!(ulphy_nr_prach_plan_info(plan, &mut info));
    ok!(ulphy_nr_prach_samples(tx, plan, &mut len));
    assert_holds(plan, &rust_plan);
    assert_eq!([len as u32, info.slots, info.prb_start, info.prb_count, info.spacing_hz], [7680, 2, 7, 6, 15_000]);
    assert_eq!([info.sequence_len, info.repetitions, info.n_cs, info.roots], [139, 6, 23, 11]);
    assert_eq!([info.root, info.cyclic_shift], [122, 46]);

    let (mut floats, mut pairs, mut sequence, mut expected) =
        (points(len), vec![[1i16; 2]; len], points(139), points(len));
    ok!(ulphy_nr_prach_transmit_cf32(tx, plan, ..mut floats));
    ok!(ulphy_nr_prach_transmit_ci16(tx, plan, ..mut pairs));
    ok!(ulphy_nr_prach_sequence(tx, plan, ..mut sequence));
    let mut transmitter = Transmitter::new(&rust_carrier, &with!(OfdmConfig::default(), gain = 0.5)).unwrap();
    transmitter.transmit(&rust_plan, &mut expected).unwrap();
    assert_eq!(floats, expected);

    let (mut found, repeated) = ([ulphy_preambles::default(); 4], sequence.repeat(6));
    floats.rotate_right(20);
    pairs.rotate_right(10);
    ok!(ulphy_nr_prach_set_false_alarm_rate(rx, 1e-6));
    ok!(ulphy_nr_prach_receive_cf32(rx, plan, ..floats, &mut found[0]));
    ok!(ulphy_nr_prach_receive_ci16(rx, plan, ..pairs, &mut found[1]));
    ok!(ulphy_nr_prach_receive_sequence(rx, plan, ..sequence, &mut found[2]));
    ok!(ulphy_nr_prach_receive_sequence(rx, plan, ..repeated, &mut found[3]));
    for (found, steps) in found.iter().zip([10, 5, 0, 0]) {
        assert_eq!((found.count, found.index[0], found.timing_advance[0]), (1, 20, steps));
        assert!((found.power[0] - 1.0).abs() < 0.01 && found.noise_power < 1e-4, "{found:?}");
        assert!(
            (found.antenna_signal_power[0] - 1.0).abs() < 0.01 && found.antenna_noise_power[0] == found.noise_power
        );
    }

    fails!(ULPHY_ERROR_LENGTH, "samples", ulphy_nr_prach_transmit_cf32(tx, plan, ..mut sequence));
    fails!(ULPHY_ERROR_LENGTH, "sequence", ulphy_nr_prach_receive_sequence(rx, plan, ..floats, &mut found[0]));
    let narrow = with!(grant, msg1_subcarrier_spacing_khz = 5);
    fails!(ULPHY_ERROR_VALUE, "msg1_subcarrier_spacing_khz", ulphy_nr_prach_plan_set(plan, &carrier, &narrow));
    fails!(ULPHY_ERROR_VALUE, "format", ulphy_nr_prach_plan_set(plan, &carrier, &with!(grant, format = 13)));
    fails!(ULPHY_ERROR_STATE, "plan", ulphy_nr_prach_transmit_cf32(tx, plan, ..mut floats));
}

#[test]
fn the_schedule_gives_each_occasion_of_a_slot() {
    let (carrier, mut found) = (carriers(51).0, ulphy_nr_prach_occasions::default());
    // Format A2/B2 in subframes 2, 6 and 9 of each odd frame.
    let mixed = ulphy_nr_prach_schedule { config_index: 137, msg1_subcarrier_spacing_khz: 15, ..Default::default() };
    ok!(ulphy_nr_prach_occasions_at(&carrier, &mixed, 1, 9, &mut found));
    assert_eq!(found.count, 0);
    ok!(ulphy_nr_prach_next_occasions(&carrier, &mixed, 1023, 19, &mut found));
    assert_eq!((found.frame, found.slot, found.count), (1, 4, 3));
    let formats = [ULPHY_PRACH_FORMAT_A2, ULPHY_PRACH_FORMAT_A2, ULPHY_PRACH_FORMAT_B2].map(|format| format as u32);
    let lists = [found.format, found.starting_symbol, found.symbols_start, found.symbols_count];
    assert_eq!(lists.map(|list| [list[0], list[1], list[2]]), [formats, [0, 4, 8], [0, 8, 16], [8; 3]]);
    let beyond = with!(mixed, config_index = 256);
    fails!(ULPHY_ERROR_VALUE, "config_index", ulphy_nr_prach_occasions_at(&carrier, &beyond, 0, 0, &mut found));
    fails!(ULPHY_ERROR_VALUE, "slot", ulphy_nr_prach_next_occasions(&carrier, &mixed, 0, 20, &mut found));
}
