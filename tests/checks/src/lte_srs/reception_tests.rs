//! The receiver, from samples with noise, delay, CFO, fading and other UEs.

use ulphy::lte::srs::Grant;
use ulphy::lte::{Cell, Duplex};

use crate::sounding::Plan;
use crate::sounding::scene::{EPA, EVA, Scene, Ue, summary};

const CELL: Cell = Cell::new(11, 50);

/// In a cell of 50 PRBs, level 0 has 48 PRBs, level 1 has 16, level 2 has 8 and level 3 has 4.
fn grant(b_srs: u8, comb: u8, ports: u8, cyclic_shift: u8) -> Plan {
    let mut grant = Grant::new(1);
    (grant.freq_hopping.b_srs, grant.nrof_srs_ports) = (b_srs, ports);
    (grant.transmission_comb.size, grant.transmission_comb.cyclic_shift) = (comb, cyclic_shift);
    Plan::Lte(ulphy::lte::srs::Plan::new(&CELL, &grant).unwrap())
}

/// How often `plan` is detected in the scene's grid.
fn detections(scene: &mut Scene, plan: &Plan, snr_db: f32, rounds: usize) -> usize {
    (0..rounds).filter(|_| scene.receive(plan, snr_db).measurements().detected).count()
}

#[test]
fn noise_a_delay_and_a_cfo_leave_what_the_filter_lets_through() {
    // Each case has the RMS error of the timing that it must stay under.
    for (antennas, b_srs, comb, ports, timing_ns) in [
        (1, 0, 2, 1, 5.0),
        (1, 0, 2, 4, 5.0),
        (2, 1, 2, 2, 15.0),
        (4, 3, 2, 4, 40.0),
        (2, 0, 4, 2, 5.0),
        (2, 3, 4, 1, 70.0),
    ] {
        let (mut scene, own) = (Scene::lte(&CELL, antennas), grant(b_srs, comb, ports, 5));
        for delay_ns in if comb == 2 { [-900.0, 1700.0] } else { [-400.0, 400.0] } {
            let got =
                summary(&mut scene, 12, 10.0, |scene| vec![Ue { cfo_hz: 300.0, ..scene.flat(&own, delay_ns, 0.0) }]);
            // The filter gains 10 dB or more, and the ports share the power.
            let limit_db = -18.0 + 10.0 * f32::from(ports).log10();
            let is_good = got.detected == 1.0 && (got.snr_db - 10.0).abs() < 1.5 && got.error_db < limit_db;
            assert!(is_good && got.timing_ns < timing_ns, "{got:?} at {delay_ns} ns for {own:?}");
        }
    }
}

#[test]
fn a_wide_srs_is_measured_far_below_the_noise() {
    let (mut scene, own) = (Scene::lte(&CELL, 4), grant(0, 2, 1, 0));
    let got = summary(&mut scene, 20, -12.0, |scene| vec![scene.flat(&own, 1000.0, 0.0)]);
    assert!(got.detected == 1.0 && (got.snr_db + 12.0).abs() < 1.5 && got.timing_ns < 30.0, "{got:?}");
}

#[test]
fn a_fading_channel_is_followed_from_prb_to_prb() {
    let mut scene = Scene::lte(&CELL, 2);
    for (b_srs, comb, ports, profile, error_db) in [
        (0, 2, 4, EPA, -27.0),
        (0, 2, 4, EVA, -21.0),
        (1, 2, 1, EVA, -20.0),
        (3, 2, 2, EPA, -27.0),
        (0, 4, 2, EPA, -30.0),
    ] {
        let own = grant(b_srs, comb, ports, 2);
        let got =
            summary(&mut scene, 16, 25.0, |scene| vec![Ue { cfo_hz: -70.0, ..scene.faded(&own, 130.0, profile) }]);
        let is_good = got.detected == 1.0 && (22.0..26.5).contains(&got.snr_db) && got.error_db < error_db;
        // Half a step of the timing advance. A narrow band does not resolve the paths, which then interfere.
        assert!(is_good && got.timing_ns < 260.0, "{got:?} for {own:?}");
    }
}

#[test]
fn ues_that_are_on_time_on_every_other_shift_are_no_disturbance() {
    let mut scene = Scene::lte(&CELL, 2);
    for (b_srs, comb, shifts) in [(0, 2, 8), (2, 2, 8), (3, 2, 8), (0, 4, 12), (2, 4, 12), (3, 4, 4)] {
        let power_db = |shift| if shift == 0 { 0.0 } else { 20.0 };
        let ue = |scene: &mut Scene, shift| scene.flat(&grant(b_srs, comb, 1, shift), 0.0, power_db(shift));
        let got = summary(&mut scene, 6, 20.0, |scene| (0..shifts).map(|shift| ue(scene, shift)).collect());
        let is_good = got.detected == 1.0 && (got.snr_db - 20.0).abs() < 2.0 && got.error_db < -24.0;
        assert!(is_good, "{got:?} at level {b_srs} on a comb of {comb}");
    }
}

#[test]
fn a_late_ue_on_the_next_shift_is_kept_apart() {
    let mut scene = Scene::lte(&CELL, 2);
    for (b_srs, ports, error_db, timing_ns) in
        [(0, 1, -25.0, 5.0), (0, 4, -21.0, 5.0), (1, 2, -21.0, 10.0), (3, 1, -16.0, 80.0)]
    {
        let (own, other) = (grant(b_srs, 2, ports, 1), grant(b_srs, 2, 1, 2));
        let got =
            summary(&mut scene, 12, 20.0, |scene| vec![scene.flat(&own, -250.0, 0.0), scene.flat(&other, 500.0, 0.0)]);
        let is_good = got.detected == 1.0 && (got.snr_db - 20.0).abs() < 1.5 && got.error_db < error_db;
        assert!(is_good && got.timing_ns < timing_ns, "{got:?} for {own:?}");
    }
}

#[test]
fn false_alarms_keep_to_the_rate() {
    for (antennas, b_srs, comb, ports) in [(1, 0, 2, 1), (1, 3, 2, 1), (2, 2, 2, 4), (4, 1, 4, 2), (1, 3, 4, 1)] {
        let mut scene = Scene::lte(&CELL, antennas);
        let plan = grant(b_srs, comb, ports, 0);
        let by_default = detections(&mut scene, &plan, 0.0, 2000);
        scene.set_false_alarm_rate(0.05);
        let when_eager = detections(&mut scene, &plan, 0.0, 1000);
        assert!(by_default <= 6 && (3..=70).contains(&when_eager), "{by_default} and {when_eager} for {plan:?}");
    }
}

#[test]
fn another_ue_is_not_taken_for_one_that_is_silent() {
    let mut scene = Scene::lte(&CELL, 2);
    for (b_srs, shift, delay_ns) in
        [(0, 2, 1000.0), (0, 0, -900.0), (2, 2, 500.0), (3, 2, 500.0), (3, 0, 0.0), (3, 5, 1500.0)]
    {
        let (plan, other) = (grant(b_srs, 2, 1, 1), grant(b_srs, 2, 1, shift));
        let ue = scene.flat(&other, delay_ns, 0.0);
        scene.send(&[ue]);
        let alarms: usize =
            [0.0, 10.0, 20.0, 30.0, 200.0].map(|snr_db| detections(&mut scene, &plan, snr_db, 40)).iter().sum();
        assert!(alarms <= 4, "{alarms} of 200 beside {other:?}");
    }
}

#[test]
fn a_wider_spacing_of_the_shifts_widens_the_range_of_delays() {
    for (b_srs, comb, ports, spacing, delay_ns) in
        [(0, 2, 1, 2, 3200.0), (3, 2, 2, 8, 3200.0), (3, 4, 1, 4, 2000.0), (1, 4, 1, 12, 3200.0)]
    {
        let (mut scene, own) = (Scene::lte(&CELL, 2), grant(b_srs, comb, ports, 3));
        let draw = |scene: &mut Scene| vec![scene.flat(&own, delay_ns, 0.0)];
        assert!(summary(&mut scene, 4, 20.0, draw).timing_ns > 1000.0, "{own:?}");
        scene.set_shift_spacing(spacing);
        let got = summary(&mut scene, 8, 20.0, draw);
        assert!(got.detected == 1.0 && got.timing_ns < 30.0 && got.error_db < -24.0, "{got:?} for {own:?}");
    }
}

#[test]
fn a_cfo_a_tone_and_a_noisy_antenna_do_not_spoil_both_symbols_of_an_uppts() {
    let (mut scene, mut own) = (Scene::lte(&CELL, 8), Grant::periodic(7, 0));
    (own.duplex, own.subframe, own.uppts.symbols) = (Duplex::tdd(1).unwrap(), 1, 2);
    let own = Plan::Lte(ulphy::lte::srs::Plan::new(&CELL, &own).unwrap());
    (scene.noise_db[5], scene.tone) = (20.0, Some((500.0, 15.0)));
    for cfo_hz in [-3700.0, 900.0] {
        let got = summary(&mut scene, 2, 20.0, |scene| vec![Ue { cfo_hz, ..scene.flat(&own, 500.0, 0.0) }]);
        assert!(got.detected == 1.0 && got.cfo_hz < 60.0 && got.timing_ns < 60.0 && got.error_db < -13.0, "{got:?}");
    }
}
