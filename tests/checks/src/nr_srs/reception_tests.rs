//! The receiver, from samples with noise, delay, CFO, fading, tones, bad antennas and other UEs.

use num_complex::Complex32;
use ulphy::nr::srs::{self, Grant};
use ulphy::nr::{Carrier, SequenceHopping, SubcarrierSpacing};

use crate::sounding::Plan;
use crate::sounding::scene::{EVA, Scene, Ue, summary};

/// At 15 kHz a cyclic shift is 4.17 µs on a comb of 2, and a sample 0.13 µs.
pub const CARRIER: Carrier = Carrier::new(11, SubcarrierSpacing::Khz15, 25);

/// Level 0 has 24 PRBs, level 1 has 12 and level 2 has 4.
pub fn plan(b_srs: u8, comb: u8, ports: u8, change: impl FnOnce(&mut Grant)) -> Plan {
    let mut grant = Grant::new(7);
    (grant.freq_hopping.b_srs, grant.transmission_comb.size, grant.nrof_srs_ports) = (b_srs, comb, ports);
    change(&mut grant);
    Plan::Nr(srs::Plan::new(&CARRIER, &grant).unwrap())
}

#[test]
fn every_comb_gives_the_channel_the_snr_and_the_delay() {
    let mut scene = Scene::nr(&CARRIER, 2);
    for (comb, ports, shift, delay_ns) in
        [(2, 4, 1, 1560.0), (2, 4, 6, -900.0), (4, 4, 2, 520.0), (8, 4, 5, -390.0), (8, 1, 3, 520.0)]
    {
        let own = plan(0, comb, ports, |it| {
            (it.transmission_comb.cyclic_shift, it.transmission_comb.comb_offset) = (shift, 1)
        });
        let got = summary(&mut scene, 6, 15.0, |scene| vec![Ue { cfo_hz: 200.0, ..scene.flat(&own, delay_ns, 0.0) }]);
        let is_good = got.detected == 1.0 && (got.snr_db - 15.0).abs() < 1.5 && got.timing_ns < 20.0;
        assert!(is_good && got.error_db < -21.0 + 10.0 * f32::from(ports).log10(), "{got:?} for {own:?}");
    }
}

#[test]
fn repeated_symbols_add_up_under_a_cfo_of_a_quarter_subcarrier() {
    let mut scene = Scene::nr(&CARRIER, 2);
    for (b_srs, comb, symbols, repeats) in [(0, 2, 4, 4), (1, 4, 8, 2), (2, 2, 14, 14)] {
        let own = plan(b_srs, comb, 2, |it| {
            (it.resource_mapping.nrof_symbols, it.resource_mapping.repetition_factor) = (symbols, Some(repeats));
            it.group_or_sequence_hopping = SequenceHopping::Group;
        });
        // One symbol would leave an error of −7 dB.
        for cfo_hz in [-3750.0, 0.0, 1500.0] {
            let got = summary(&mut scene, 3, 0.0, |scene| vec![Ue { cfo_hz, ..scene.flat(&own, 260.0, 0.0) }]);
            let is_good = got.detected == 1.0 && got.cfo_hz < 200.0 && got.error_db < -9.5;
            assert!(is_good && got.snr_db.abs() < 2.0, "{got:?} at {cfo_hz} Hz for {own:?}");
        }
    }
}

#[test]
fn long_echoes_leave_no_error_floor() {
    // They fill 0.6 of a cyclic shift. The fixed filter alone leaves −23 dB.
    let mut scene = Scene::nr(&CARRIER, 2);
    for (b_srs, comb, ports) in [(0, 2, 1), (0, 2, 4), (1, 2, 2), (2, 2, 2), (0, 4, 2), (0, 8, 1)] {
        let shrink = if comb == 2 { 1.0 } else { 3.0 };
        let (own, profile) = (plan(b_srs, comb, ports, |_| ()), EVA.iter().map(|path| (path.0 / shrink, path.1)));
        let profile: Vec<_> = profile.collect();
        let got = summary(&mut scene, 6, 40.0, |scene| vec![scene.faded(&own, 0.0, &profile)]);
        assert!(got.detected == 1.0 && got.error_db < -37.0 && got.snr_db > 33.0, "{got:?} for {own:?}");
    }
}

#[test]
fn the_echoes_of_neighbours_are_kept_apart() {
    let (mut scene, shifted) =
        (Scene::nr(&CARRIER, 2), |shift| plan(0, 2, 1, |it| it.transmission_comb.cyclic_shift = shift));
    let got =
        summary(&mut scene, 6, 40.0, |scene| [3, 2, 4].map(|shift| scene.faded(&shifted(shift), 0.0, EVA)).into());
    assert!(got.detected == 1.0 && got.error_db < -30.0 && got.snr_db > 37.0, "{got:?}");
}

#[test]
fn a_tone_on_any_subcarrier_stays_out_of_the_estimate() {
    let mut scene = Scene::nr(&CARRIER, 2);
    for (b_srs, ports, subcarrier, power_db) in
        [(0, 1, 0.0, 10.0), (0, 4, 150.0, 0.0), (0, 2, 286.0, 35.0), (1, 1, 8.0, -5.0), (2, 1, 20.0, 10.0)]
    {
        scene.tone = Some((subcarrier, power_db));
        let own = plan(b_srs, 2, ports, |_| ());
        let got = summary(&mut scene, 4, 30.0, |scene| vec![scene.flat(&own, 390.0, 0.0)]);
        let is_good = got.detected == 1.0 && got.snr_db > 28.0 && got.timing_ns < 10.0;
        assert!(is_good && got.error_db < -35.0 + 10.0 * f32::from(ports).log10(), "{got:?} at {subcarrier}");
    }
    // Between two subcarriers it leaks onto all the others, of which the nearest are erased.
    for (subcarrier, error_db) in [(100.0, -33.0), (149.5, -27.0)] {
        scene.tone = Some((subcarrier, 7.0));
        let got = summary(&mut scene, 4, 30.0, |scene| vec![scene.faded(&plan(0, 2, 1, |_| ()), 0.0, EVA)]);
        assert!(got.error_db < error_db, "{got:?} at {subcarrier}");
    }
}

/// A UE that only the first so many `antennas` hear.
pub fn heard_by(antennas: usize, mut ue: Ue) -> Ue {
    let ports = ue.plan.ports();
    ue.paths.iter_mut().for_each(|(_, gains)| gains[antennas * ports..].fill(Complex32::ZERO));
    ue
}

#[test]
fn noisy_and_dead_antennas_do_not_spoil_the_timing_or_the_snr() {
    for (b_srs, timing_ns) in [(0, 12.0), (2, 90.0)] {
        let (mut scene, own) = (Scene::nr(&CARRIER, 8), plan(b_srs, 2, 1, |_| ()));
        for others_db in [25.0, 0.0, -40.0, f32::NEG_INFINITY] {
            scene.noise_db[1..].fill(others_db);
            let got = summary(&mut scene, 6, 10.0, |scene| vec![heard_by(1, scene.flat(&own, 650.0, 0.0))]);
            let is_good = got.detected == 1.0 && (got.snr_db - 10.0).abs() < 2.0 && got.timing_ns < timing_ns;
            assert!(is_good, "{got:?} at level {b_srs} beside {others_db} dB");
        }
    }
}

#[test]
fn each_antenna_has_its_own_signal_and_noise() {
    let (mut scene, own) = (Scene::nr(&CARRIER, 4), plan(0, 2, 2, |it| it.resource_mapping.nrof_symbols = 2));
    scene.noise_db = vec![0.0, 12.0, -6.0, 0.0];
    let ue = heard_by(3, scene.flat(&own, 260.0, 0.0));
    scene.send(&[ue]);
    let found = scene.receive(&own, 20.0).measurements();
    for (power, (signal, noise_db)) in
        found.antennas.iter().zip([(1.0, -20.0), (1.0, -8.0), (1.0, -26.0), (0.0, -20.0)])
    {
        assert!(
            (power.signal - signal).abs() < 0.15 && (10.0 * power.noise.log10() - noise_db).abs() < 1.5,
            "{found:?}"
        );
    }
    // The mean of 20, 8 and 26 dB.
    assert!(found.antennas.len() == 4 && (found.snr_db() - 22.3).abs() < 1.5, "{found:?}");
}

#[test]
fn false_alarms_keep_to_the_rate_with_repeats_and_a_noisy_antenna() {
    let mut scene = Scene::nr(&CARRIER, 2);
    scene.set_false_alarm_rate(0.02);
    for (b_srs, comb, ports, symbols, noise_db) in [(2, 8, 4, 1, 0.0), (2, 2, 1, 4, 15.0), (1, 4, 4, 1, 15.0)] {
        scene.noise_db[1] = noise_db;
        let own = plan(b_srs, comb, ports, |it| it.resource_mapping.nrof_symbols = symbols);
        let alarms = (0..400).filter(|_| scene.receive(&own, 0.0).measurements().detected).count();
        assert!(alarms <= 12, "{alarms} of 400 for {own:?}");
    }
}
