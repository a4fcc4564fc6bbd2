use std::f64::consts::PI;

use SubcarrierSpacing::{Khz15, Khz30};

use super::*;

const ONE_BLOCK: Link = Link { spacing: Some(Khz30), prefix: CyclicPrefix::Normal, n_prb: 1 };

fn configured(name: &str, layers: u8, antennas: u8) -> ChannelConfig {
    let mut config = ChannelConfig::new(name.parse().unwrap());
    (config.layers, config.antennas) = (layers, antennas);
    config
}

fn mean(values: impl Iterator<Item = Complex64>) -> Complex64 {
    let (count, sum) = values.fold((0.0, Complex64::ZERO), |(count, sum), value| (count + 1.0, sum + value));
    sum / count
}

fn correlation(a: &[Complex64], b: &[Complex64]) -> Complex64 {
    mean(a.iter().zip(b).map(|(a, b)| a * b.conj()))
}

#[track_caller]
fn assert_near(got: impl Into<Complex64>, expected: f64, tolerance: f64, case: impl std::fmt::Debug) {
    let got = got.into();
    assert!((got - expected).norm() <= tolerance, "{got}, expected {expected}, in {case:?}");
}

/// One PRB's response in `count` independent realisations, each of `slots` slots.
fn realisations(name: &str, count: u64, slots: usize) -> Vec<Vec<Complex64>> {
    let config = configured(name, 1, 1);
    let mut channel = ONE_BLOCK.channel(&config, 0);
    let realise = |seed| {
        channel.restart(seed);
        (0..slots).flat_map(|_| widen(&ONE_BLOCK.sound(&mut channel, &config, 0))).collect()
    };
    (0..count).map(realise).collect()
}

fn column(realisations: &[Vec<Complex64>], element: usize) -> Vec<Complex64> {
    realisations.iter().map(|response| response[element]).collect()
}

#[test]
fn every_realisation_is_linear_repeatable_and_offset_as_asked() {
    crate::property(24, check);
}

/// TS 38.104 Table G.2.1.1-1 states the spreads of the TDL models. The others are worked out from their tables.
#[test]
fn each_profile_has_unit_power_and_its_delay_spread() {
    let spreads = [("TDLA30-", 30), ("TDLB100-", 100), ("TDLC300-", 300), ("EPA", 43), ("EVA", 357), ("ETU", 991)];
    for (stem, spread_ns) in spreads {
        // At this Doppler frequency the symbols are all but independent.
        let rows = realisations(&format!("{stem}60000"), 300, 1).concat();
        let rows: Vec<_> = rows.chunks(12).map(<[_]>::to_vec).collect();
        let (low, high) = (column(&rows, 0), column(&rows, 1));
        let powers = [correlation(&low, &low).re, correlation(&high, &high).re];
        assert_near(powers[0], 1.0, 0.05, stem);

        // Over a small step f, the correlation is 1 − (2πf·spread)² / 2 in size, and a delay turns it backwards.
        let across = correlation(&high, &low) / (powers[0] * powers[1]).sqrt();
        let spread = (2.0 * (1.0 - across.norm())).sqrt() / (TAU * 30e3);
        assert_near(1e9 * spread / f64::from(spread_ns), 1.0, 0.04, stem);
        assert!(across.arg() < 0.0, "{stem}");
    }
}

#[test]
fn the_correlation_in_time_is_bessels_across_slots() {
    let bessel = |x: f64| (0..200).map(|i| (x * (PI * f64::from(i) / 200.0).sin()).cos()).sum::<f64>() / 200.0;
    let responses = realisations("EPA700", 600, 3);
    let first = column(&responses, 0);
    for symbol in [1, 6, 13, 14, 15, 24, 35, 41] {
        let lag = ONE_BLOCK.time(0, symbol) - ONE_BLOCK.time(0, 0);
        let measured = correlation(&column(&responses, 12 * symbol), &first) / correlation(&first, &first);
        let expected = bessel(TAU * 700.0 * lag);
        assert_near(measured, expected, 0.11 * (1.0 - expected * expected).sqrt(), symbol);
    }
}

#[test]
fn fades_are_rayleighs() {
    let powers: Vec<_> = realisations("EPA60000", 600, 1).concat().iter().step_by(12).map(|h| h.norm_sqr()).collect();
    for level in [0.02, 0.1, 1.0, 3.0] {
        let share = powers.iter().filter(|&&power| power < level).count() as f64 / powers.len() as f64;
        let expected: f64 = 1.0 - (-level).exp();
        assert_near(share, expected, 3.5 * (expected * (1.0 - expected) / powers.len() as f64).sqrt(), level);
    }
}

#[test]
fn layers_and_antennas_fade_apart_and_share_the_power() {
    let config = configured("EPA60000", 2, 2);
    let mut paths = vec![Vec::new(); 4];
    for (seed, layer) in (0..60).flat_map(|seed| [(seed, 0), (seed, 1)]) {
        let response = widen(&ONE_BLOCK.sound(&mut ONE_BLOCK.channel(&config, seed), &config, layer));
        for (antenna, response) in response.chunks(ONE_BLOCK.elements()).enumerate() {
            paths[2 * antenna + layer].extend(response.iter().step_by(12));
        }
    }
    for (a, b) in (0..4).flat_map(|a| (0..=a).map(move |b| (a, b))) {
        assert_near(correlation(&paths[a], &paths[b]), if a == b { 0.5 } else { 0.0 }, 0.06, (a, b));
    }
}

#[test]
fn without_fading_the_layers_stay_orthogonal() {
    for (layers, antennas) in (1..=4).flat_map(|antennas| (1..=antennas).map(move |layers| (layers, antennas))) {
        let config = configured("AWGN", layers, antennas);
        let mut channel = ONE_BLOCK.channel(&config, 0);
        let paths: Vec<_> = (0..layers).map(|l| widen(&ONE_BLOCK.sound(&mut channel, &config, l.into()))).collect();
        assert_near(mean(paths[0].iter().copied()), f64::from(layers).sqrt().recip(), 1e-6, config);
        for (a, b) in (0..paths.len()).flat_map(|a| (0..=a).map(move |b| (a, b))) {
            assert_near(correlation(&paths[a], &paths[b]), f64::from(a == b) / f64::from(layers), 1e-6, config);
        }
    }
}

#[test]
fn skipping_slots_equals_running_them() {
    let config = configured("EVA70", 1, 2);
    let (mut running, mut skipping) = (ONE_BLOCK.channel(&config, 5), ONE_BLOCK.channel(&config, 5));
    let first = ONE_BLOCK.sound(&mut running, &config, 0);
    for _ in 1..7 {
        assert_ne!(ONE_BLOCK.sound(&mut running, &config, 0), first);
    }
    skipping.skip(7);
    assert_same(&ONE_BLOCK.sound(&mut skipping, &config, 0), &ONE_BLOCK.sound(&mut running, &config, 0), "slot 7");
    skipping.skip(u64::MAX - 8);
    assert!(ONE_BLOCK.sound(&mut skipping, &config, 0).iter().all(|gain| gain.is_finite()));
}

#[test]
fn noise_is_white_circular_and_gaussian_at_the_power_asked() {
    let link = Link { spacing: Some(Khz15), n_prb: 275, ..ONE_BLOCK };
    let draw = |seed, snr_db| {
        let mut received = vec![Complex32::ZERO; 4 * link.elements()];
        link.channel(&configured("AWGN", 1, 4), seed).add_noise(snr_db, &mut received).unwrap();
        widen(&received).iter().map(|noise| noise * 10.0).collect::<Vec<_>>()
    };
    let noise = draw(0, 20.0);
    // Three standard deviations of a mean of this many values of unit variance.
    let tolerance = 3.0 / (noise.len() as f64).sqrt();
    assert_near(correlation(&noise, &noise), 1.0, tolerance, "power");
    assert_near(mean(noise.iter().copied()), 0.0, tolerance, "mean");
    assert_near(mean(noise.iter().map(|n| n * n)), 0.0, 1.5 * tolerance, "circularity");
    for lag in [1, 2, 8, link.subcarriers(), link.elements()] {
        assert_near(correlation(&noise[lag..], &noise), 0.0, 1.2 * tolerance, lag);
    }
    for level in [0.1f64, 1.0, 4.0, 7.0] {
        let share = mean(noise.iter().map(|n| f64::from(n.norm_sqr() > level).into()));
        assert_near(share, (-level).exp(), tolerance * (-level / 2.0).exp(), level);
    }
    assert_near(correlation(&draw(1, 20.0), &noise), 0.0, tolerance, "the next seed");
    assert_same(&draw(0, 20.0), &noise, "the same seed");
    assert!(draw(0, f32::INFINITY).iter().all(|&noise| noise == Complex64::ZERO));
}

#[test]
fn names_are_the_specifications() {
    for name in NAMES {
        assert_eq!(name.parse::<Profile>().unwrap().to_string(), name);
    }
    for (name, printed) in [("awgn", "AWGN"), ("EVA 70Hz", "EVA70"), ("tdlc300-100", "TDLC300-100")] {
        assert_eq!(name.parse::<Profile>().unwrap().to_string(), printed);
    }
    for name in ["", "EVA", "EVA-5", "EVA70000", "TDLA30", "TDLA3010", "TDLA100-10", "AWGN5", "ÉVA5"] {
        assert_eq!(name.parse::<Profile>().unwrap_err().field(), "profile", "{name}");
    }
}

#[test]
fn bad_settings_and_buffers_are_refused_with_the_output_untouched() {
    let refused = |change: fn(&mut ChannelConfig)| {
        let mut config = configured("EPA5", 1, 1);
        change(&mut config);
        Channel::lte(&Cell::new(0, 6), &config, 0).unwrap_err().field()
    };
    assert_eq!(refused(|config| config.layers = 0), "layers");
    assert_eq!(refused(|config| config.antennas = 9), "antennas");
    assert_eq!(refused(|config| config.prbs = Some(PrbRange::new(6, 1))), "prbs.start");
    assert_eq!(refused(|config| config.prbs = Some(PrbRange::new(1, 6))), "prbs.count");
    assert_eq!(refused(|config| config.timing_offset_s = f64::NAN), "timing_offset_s");
    assert_eq!(refused(|config| config.frequency_offset_hz = -15_001.0), "frequency_offset_hz");

    let mut channel = ONE_BLOCK.channel(&configured("EPA5", 1, 2), 0);
    let (sent, mut received) = ([Complex32::ONE; 168], [UNTOUCHED; 336]);
    assert_eq!(channel.propagate(&sent[1..], &mut received).unwrap_err().field(), "sent");
    assert_eq!(channel.propagate(&sent, &mut received[..168]).unwrap_err().field(), "received");
    assert_eq!(channel.add_noise(0.0, &mut received[..168]).unwrap_err().field(), "received");
    assert_eq!(channel.add_noise(f32::NAN, &mut received).unwrap_err().field(), "snr_db");
    assert_eq!(received, [UNTOUCHED; 336]);
}
