//! The modulators and demodulators.

use std::ptr::null;

use ulphy::{Complex, Complex32, lte, nr};
use ulphy_c::*;

use crate::support::*;

fn zeros(len: usize) -> (Vec<Complex32>, Vec<Complex<i16>>) {
    (vec![Complex32::ZERO; len], vec![Complex::ZERO; len])
}

#[test]
fn nr_samples_are_the_same() {
    let (c_carrier, carrier) = carriers(6);
    let c_config =
        ulphy_ofdm_config { fft_size: 256, gain: 0.5, carrier_hz: 3.5e9, window_advance: 2, ..Default::default() };
    let config = with!(nr::OfdmConfig::default(), fft_size = Some(256), gain = 0.5, carrier_hz = Some(3.5e9));
    new!(modulator = ulphy_nr_modulator_new(&c_carrier, &c_config, null()), ulphy_modulator_free);
    new!(demodulator = ulphy_nr_demodulator_new(&c_carrier, &c_config, null()), ulphy_demodulator_free);
    let mut infos = [ulphy_ofdm_info::default(); 2];
    ok!(ulphy_modulator_info(modulator, 3, &mut infos[0]));
    ok!(ulphy_demodulator_info(demodulator, 3, &mut infos[1]));
    for info in infos {
        assert_eq!(
            (info.fft_size, info.slot_samples, info.max_slot_samples, info.sample_rate_hz),
            (256, 3840, 3840, 7.68e6)
        );
    }

    let (layer, mut ours, mut theirs) = (points(14 * 72), zeros(3840), zeros(3840));
    let mut forward = nr::Modulator::new(&carrier, &config).unwrap();
    ok!(ulphy_modulate_cf32(modulator, 3, ..layer, ..mut ours.0));
    ok!(ulphy_modulate_ci16(modulator, 3, ..layer, ..mut ours.1));
    forward.modulate(3, &layer, &mut theirs.0).unwrap();
    forward.modulate(3, &layer, &mut theirs.1).unwrap();
    assert_eq!(ours, theirs);

    let (mut our_lead, mut their_lead, mut early) = (zeros(768), zeros(768), [0; 2]);
    let configured = ulphy_nr_extension { configured_grant: 1, ..Default::default() };
    let scheduled = ulphy_nr_extension { index: 2, timing_advance_tc: 9000, c2: 1, ..Default::default() };
    ok!(ulphy_nr_extend_prefix_cf32(modulator, 3, 0, &configured, ..mut our_lead.0, ..mut ours.0, &mut early[0]));
    ok!(ulphy_nr_extend_prefix_ci16(modulator, 3, 0, &scheduled, ..mut our_lead.1, ..mut ours.1, &mut early[1]));
    let configured = nr::PrefixExtension::configured_grant(0).unwrap();
    let scheduled = nr::PrefixExtension::scheduled(2, 9000, Some(1), None).unwrap();
    assert_eq!(Ok(early[0]), forward.extend_prefix(3, 0, configured, &mut their_lead.0, &mut theirs.0));
    assert_eq!(Ok(early[1]), forward.extend_prefix(3, 0, scheduled, &mut their_lead.1, &mut theirs.1));
    assert_eq!(our_lead, their_lead);

    let (mut back, mut decoded, mut expected) =
        (nr::Demodulator::new(&carrier, &config).unwrap(), layer.clone(), layer);
    back.set_window_advance(2).unwrap();
    ok!(ulphy_demodulate_cf32(demodulator, 3, ..ours.0, ..mut decoded));
    back.demodulate(3, &ours.0, &mut expected).unwrap();
    assert_eq!(decoded, expected);
    ok!(ulphy_demodulate_ci16(demodulator, 3, ..ours.1, ..mut decoded));
    back.demodulate(3, &ours.1, &mut expected).unwrap();
    assert_eq!(decoded, expected);
}

#[test]
fn lte_samples_are_the_same() {
    let ((c_cell, cell), (c_grant, grant)) = (cells(50), crate::lte_pusch::laa_grants());
    new!(modulator = ulphy_lte_modulator_new(&c_cell, null(), null()), ulphy_modulator_free);
    new!(demodulator = ulphy_lte_demodulator_new(&c_cell, null(), null()), ulphy_demodulator_free);
    let mut info = ulphy_ofdm_info::default();
    ok!(ulphy_modulator_info(modulator, 9, &mut info));
    assert_eq!((info.fft_size, info.slot_samples, info.sample_rate_hz), (1024, 15_360, 15.36e6));
    fails!(ULPHY_ERROR_VALUE, "slot", ulphy_modulator_info(modulator, 10, &mut info));

    let (layer, mut ours, mut theirs) = (points(14 * 600), zeros(15_360), zeros(15_360));
    let mut forward = lte::Modulator::new(&cell, &Default::default()).unwrap();
    ok!(ulphy_modulate_cf32(modulator, 0, ..layer, ..mut ours.0));
    forward.modulate(&layer, &mut theirs.0).unwrap();
    assert_eq!(ours, theirs);
    let (mut decoded, mut expected) = (layer.clone(), layer.clone());
    ok!(ulphy_demodulate_cf32(demodulator, 0, ..ours.0, ..mut decoded));
    lte::Demodulator::new(&cell, &Default::default()).unwrap().demodulate(&ours.0, &mut expected).unwrap();
    assert_eq!(decoded, expected);

    new!(plan = ulphy_lte_pusch_plan_new(), ulphy_lte_pusch_plan_free);
    let (planned, mut first) = (lte::pusch::Plan::new(&cell, &grant).unwrap(), [0; 2]);
    ok!(ulphy_lte_pusch_plan_set(plan, &c_cell, &c_grant));
    ok!(ulphy_lte_modulate_laa_cf32(modulator, plan, 0, ..layer, ..mut ours.0, &mut first[0]));
    ok!(ulphy_lte_modulate_laa_ci16(modulator, plan, 1, ..layer, ..mut ours.1, &mut first[1]));
    forward.modulate_from(planned.onset(), &layer, &mut theirs.0).unwrap();
    forward.modulate_from(planned.late_onset().unwrap(), &layer, &mut theirs.1).unwrap();
    assert_eq!((first, &ours), ([384, 7680], &theirs));
    let (none, extension) = (std::ptr::null_mut(), Default::default());
    returns!(ULPHY_ERROR_STATE, ulphy_nr_extend_prefix_cf32(modulator, 0, 0, &extension, none, 0, none, 0, &mut 0));
}

#[test]
fn windowing_is_the_same_and_off_for_a_program_whose_header_lacks_it() {
    let ((c_carrier, carrier), (c_cell, cell), layer) = (carriers(6), cells(6), points(14 * 72));
    let windowed = ulphy_ofdm_config { windowing: 1, ..Default::default() };
    for (c_config, windowing) in [(windowed, true), (ulphy_ofdm_config { size: 24, ..windowed }, false)] {
        new!(of_nr = ulphy_nr_modulator_new(&c_carrier, &c_config, null()), ulphy_modulator_free);
        new!(of_lte = ulphy_lte_modulator_new(&c_cell, &c_config, null()), ulphy_modulator_free);
        let (mut ours, mut theirs) = (zeros(1920), zeros(1920));
        ok!(ulphy_modulate_cf32(of_nr, 0, ..layer, ..mut ours.0));
        ok!(ulphy_modulate_ci16(of_lte, 0, ..layer, ..mut ours.1));
        let config = with!(nr::OfdmConfig::default(), windowing = windowing);
        nr::Modulator::new(&carrier, &config).unwrap().modulate(0, &layer, &mut theirs.0).unwrap();
        let config = with!(lte::OfdmConfig::default(), windowing = windowing);
        lte::Modulator::new(&cell, &config).unwrap().modulate(&layer, &mut theirs.1).unwrap();
        assert_eq!(ours, theirs);
    }
    let mut none = std::ptr::null_mut();
    for (field, config) in [
        ("windowing", ulphy_ofdm_config { windowing: 2, ..windowed }),
        ("reserved", ulphy_ofdm_config { reserved: 1, ..windowed }),
    ] {
        fails!(ULPHY_ERROR_VALUE, field, ulphy_nr_modulator_new(&c_carrier, &config, null(), &mut none));
    }
}

#[test]
fn the_window_follows_eight_antennas_as_in_rust() {
    let ((c_carrier, carrier), (c_cell, cell), layer) = (carriers(6), cells(6), points(14 * 72));
    new!(of_nr = ulphy_nr_demodulator_new(&c_carrier, null(), null()), ulphy_demodulator_free);
    new!(of_lte = ulphy_lte_demodulator_new(&c_cell, null(), null()), ulphy_demodulator_free);
    let ((mut floats, mut fixed), mut grid) = (zeros(1920), points(8 * 14 * 72));
    nr::Modulator::new(&carrier, &Default::default()).unwrap().modulate(1, &layer, &mut floats).unwrap();
    lte::Modulator::new(&cell, &Default::default()).unwrap().modulate(&layer, &mut fixed).unwrap();
    floats.rotate_left(4);
    fixed.rotate_left(4);
    let (mut expected, mut hints) = (grid.clone(), ulphy_hints { frequency_offset_hz: 5.0, ..Default::default() });

    ok!(ulphy_demodulate_antennas_cf32(of_nr, 1, ..[floats.as_ptr(); 8], 1920, ..mut grid, &mut hints));
    let mut rust = nr::Demodulator::new(&carrier, &Default::default()).unwrap();
    let advance = rust.demodulate_antennas(1, &[&floats; 8], &mut expected).unwrap().window_advance_s;
    assert_eq!((hints.has_window_advance, Some(hints.window_advance_s), hints.frequency_offset_hz), (1, advance, 5.0));
    assert!(grid == expected && hints.window_advance_s > 3.5 / 3.84e6);

    let antennas = [fixed.as_ptr(); 9];
    ok!(ulphy_demodulate_antennas_ci16(of_lte, 0, ..antennas[..8], 1920, ..mut grid, std::ptr::null_mut()));
    let mut rust = lte::Demodulator::new(&cell, &Default::default()).unwrap();
    rust.demodulate_antennas(&[&fixed; 8], &mut expected).unwrap();
    fails!(ULPHY_ERROR_VALUE, "antennas", ulphy_demodulate_antennas_ci16(of_lte, 0, ..antennas, 1920, ..mut grid, &mut hints));
    fails!(ULPHY_ERROR_LENGTH, "grid", ulphy_demodulate_antennas_ci16(of_lte, 0, ..antennas[..2], 1920, ..mut grid, &mut hints));
    let absent = [null::<i16>(); 8];
    fails!(ULPHY_ERROR_POINTER, "samples", ulphy_demodulate_antennas_ci16(of_lte, 0, ..absent, 1920, ..mut grid, &mut hints));
    assert_eq!(grid, expected);
}
