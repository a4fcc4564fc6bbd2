//! The channel on samples against theory.

use ulphy::sim::{Impairments, SampleChannel, Tone};

use super::samples::FFT_SIZE;
use super::*;
use crate::property;

const CELL: Link = Link { spacing: None, prefix: CyclicPrefix::Normal, n_prb: 6 };
const RATE_HZ: f64 = 1.92e6;

fn build(name: &str, change: impl FnOnce(&mut ChannelConfig, &mut Impairments)) -> SampleChannel {
    let (mut config, mut impairments) = (ChannelConfig::new(name.parse().unwrap()), Impairments::NONE);
    change(&mut config, &mut impairments);
    CELL.sample_channel(&config, &impairments, 1).unwrap()
}

fn carried(channel: &mut SampleChannel, sent: &[Complex32], antennas: usize) -> Vec<Complex64> {
    let mut received = vec![Complex32::ZERO; antennas * sent.len()];
    channel.propagate(sent, &mut received).unwrap();
    widen(&received)
}

fn mean(values: impl ExactSizeIterator<Item = Complex64>) -> Complex64 {
    (values.len() as f64).recip() * values.sum::<Complex64>()
}

fn correlation(a: &[Complex64], b: &[Complex64]) -> Complex64 {
    mean(a.iter().zip(b).map(|(a, b)| a * b.conj()))
}

#[track_caller]
fn assert_near(value: Complex64, expected: f64, tolerance: f64) {
    assert!((value - expected).norm() < tolerance, "{value}, expected {expected}");
}

#[test]
fn tones_meet_the_gains_of_the_grid() {
    property(24, samples::check);
}

#[test]
fn a_fractional_delay_is_right_to_50_db_at_the_edge_of_any_band() {
    for (n_prb, tenths) in [1, 6, 8, 10].into_iter().flat_map(|n_prb| [-27, 3, 5].map(|tenths| (n_prb, tenths))) {
        let link = Link { spacing: Some(SubcarrierSpacing::Khz15), n_prb, ..CELL };
        let (mut config, delay) = (ChannelConfig::new(Profile::Awgn), f64::from(tenths) / 10.0);
        config.timing_offset_s = delay / RATE_HZ;
        let tone = |at: f64| Complex32::cis((TAU * link.hz(0) / RATE_HZ * at) as f32);
        let sent: Vec<_> = (0..100).map(|at| tone(at.into())).collect();
        let received = carried(&mut link.sample_channel(&config, &Impairments::NONE, 0).unwrap(), &sent, 1);
        assert_near(received[50] / widen(&[tone(50.0 - delay)])[0], 1.0, 0.00316);
    }
}

#[test]
fn an_impulse_arrives_whole_however_late_or_early() {
    for delay in [-1920, -70, 0, 1, 192, 1920] {
        let mut sent = vec![Complex32::ZERO; 2000];
        sent[75] = Complex32::ONE;
        let received = carried(&mut build("AWGN", |it, _| it.timing_offset_s = f64::from(delay) / RATE_HZ), &sent, 1);
        (0..).zip(received).for_each(|(at, sample)| assert_near(sample, f64::from(at == 75 + delay), 1e-6));
    }
}

#[test]
fn fading_changes_within_a_symbol_as_the_doppler_spectrum_says() {
    let (mut channel, mut sums) = (build("EPA3000", |config, _| config.antennas = 8), [0.0; 3]);
    for seed in 0..60 {
        channel.restart(seed);
        for gains in carried(&mut channel, &[Complex32::ONE; 160], 8).chunks(160) {
            for (sum, lag) in sums.iter_mut().zip([0, 64, 128]) {
                *sum += (gains[16 + lag] * gains[16].conj()).re / 480.0;
            }
        }
    }
    // J₀(2π · 3000 Hz · lag), after half a symbol and a whole one.
    assert_near(sums[0].into(), 1.0, 0.15);
    assert_near((sums[1] / sums[0]).into(), 0.904, 0.045);
    assert_near((sums[2] / sums[0]).into(), 0.643, 0.08);
}

#[test]
fn a_train_follows_the_course_of_the_specifications() {
    let tables = [
        ("HST1-1340", 1000.0, 50.0, 350.0, 1340.0),
        ("HST3-1150", 300.0, 2.0, 300.0, 1150.0),
        ("HST1-LTE500-1944", 1000.0, 50.0, 500.0, 1944.0),
        ("HST3-LTE500-1750", 300.0, 2.0, 500.0, 1750.0),
        ("HST1-NR350-2334", 700.0, 150.0, 350.0, 2334.0),
        ("HST3-NR350-1340", 300.0, 2.0, 350.0, 1340.0),
        ("HST1-NR500-1740", 700.0, 150.0, 500.0, 1740.0),
        ("HST3-NR500-3334", 300.0, 2.0, 500.0, 3334.0),
    ];
    for (name, d_s, d_min, kmh, f_d) in tables {
        let v: f64 = kmh / 3.6;
        let doppler = |t: f64| {
            let vt = v * (t % (2.0 * d_s / v));
            let along = if vt <= d_s { d_s / 2.0 - vt } else { -1.5 * d_s + vt };
            f_d * along / f64::sqrt(d_min * d_min + along * along)
        };
        assert_eq!(name.parse::<Profile>().unwrap().to_string(), name);
        // The train passes the first base station where the shift falls through zero.
        let (mut channel, mut before) = (build(name, |_, _| ()), -1.0);
        while before < 0.0 || channel.frequency_offset_hz() >= 0.0 {
            before = channel.frequency_offset_hz();
            channel.skip(1);
        }
        let after = channel.frequency_offset_hz();
        let mut t = d_s / 2.0 / v + 1e-3 * after / (after - before);
        for slots in [0, 5, 40, 900, 2000, 3000, 7000, 9000] {
            channel.skip(slots);
            t += 1e-3 * slots as f64;
            assert_near(channel.frequency_offset_hz().into(), doppler(t), 1.0);
            let gains = carried(&mut channel, &[Complex32::ONE; 192], 1);
            let measured_hz = (gains[191] * gains[0].conj()).arg() / TAU * RATE_HZ / 191.0;
            assert_near(measured_hz.into(), doppler(t + 5e-5), 2.0);
            t += 1e-4;
        }
    }
}

#[test]
fn the_noise_is_white_gaussian_and_has_each_antennas_power() {
    const LEN: usize = 20_001;
    let mut channel = build("AWGN", |config, it| (config.antennas, it.antenna_noise_db[1]) = (2, 12.0));
    let mut received = vec![Complex32::ZERO; 2 * LEN];
    channel.add_noise(-3.0, &mut received).unwrap();
    let noise = widen(&received);
    let scaled =
        |at: usize, db: f64| noise[at..][..LEN].iter().map(|it| it * 10f64.powf(-db / 20.0)).collect::<Vec<_>>();
    let (quiet, loud) = (scaled(0, 3.0), scaled(LEN, 15.0));
    assert_near(correlation(&quiet, &loud), 0.0, 0.025);
    for noise in [quiet, loud] {
        assert_near(correlation(&noise, &noise), 1.0, 0.025);
        (1..=4).for_each(|lag| assert_near(correlation(&noise, &noise[lag..]), 0.0, 0.025));
        assert_near(mean(noise.iter().copied()), 0.0, 0.025);
        assert_near(mean(noise.iter().map(|it| it * it)), 0.0, 0.035);
        assert_near(mean(noise.iter().map(|it| it.norm_sqr().powi(2).into())), 2.0, 0.12);
    }
}

#[test]
fn leakage_follows_the_burst_and_its_cfo() {
    let mut channel = build("AWGN", |it, radio| (it.frequency_offset_hz, radio.leakage_dbc) = (900.0, Some(-20.0)));
    let sent: Vec<_> = (0..400).map(|at| Complex32::from([3.0, -3.0][at % 2] * f32::from(at >= 200))).collect();
    let received = carried(&mut channel, &sent, 1);
    let turned_back = (200..400).map(|at| received[at] * Complex64::cis(-TAU * 900.0 * at as f64 / RATE_HZ));
    assert_near(mean(turned_back).norm().into(), 0.3, 1e-3);
    assert!(received[..200].iter().all(|&sample| sample == Complex64::ZERO));
}

#[test]
fn a_tone_has_its_power_in_one_subcarrier_and_runs_on_between_bursts() {
    let mut channel = build("EVA70", |_, it| it.tone = Some(Tone::new(-45e3, 20.0)));
    let received = [50, FFT_SIZE - 50].map(|len| carried(&mut channel, &vec![Complex32::ZERO; len], 1)).concat();
    let subcarrier: Vec<_> = (0..FFT_SIZE).map(|at| Complex64::cis(-TAU * 45e3 * at as f64 / RATE_HZ)).collect();
    assert_near((correlation(&received, &subcarrier).norm_sqr() * FFT_SIZE as f64).into(), 100.0, 0.01);
}

#[test]
fn an_interferer_adds_at_its_power() {
    let (mut channel, mut received) = (build("AWGN", |_, _| ()), [Complex32::I; 70]);
    channel.superimpose(&[Complex32::ONE; 70], -20.0, &mut received).unwrap();
    channel.superimpose(&[Complex32::ONE; 70], f32::NEG_INFINITY, &mut received).unwrap();
    widen(&received).into_iter().for_each(|sample| assert_near(sample - Complex64::I, 0.1, 1e-6));
}

#[test]
fn each_refusal_names_its_field() {
    type Change = fn(&mut ChannelConfig, &mut Impairments);
    let cases: [(&str, Change); 7] = [
        ("antennas", |config, _| config.antennas = 9),
        ("timing_offset_s", |config, _| config.timing_offset_s = f64::NAN),
        ("prbs", |config, _| config.prbs = Some(PrbRange::new(0, 1))),
        ("profile", |config, _| config.profile = "EVA3751".parse().unwrap()),
        ("leakage_dbc", |_, it| it.leakage_dbc = Some(f32::NAN)),
        ("tone.frequency_hz", |_, it| it.tone = Some(Tone::new(1e6, 0.0))),
        ("antenna_noise_db", |_, it| it.antenna_noise_db[1] = 3.0),
    ];
    for (field, change) in cases {
        let (mut config, mut impairments) = (ChannelConfig::new(Profile::Awgn), Impairments::NONE);
        change(&mut config, &mut impairments);
        assert_eq!(CELL.sample_channel(&config, &impairments, 0).unwrap_err().field(), field);
    }
    let (mut channel, mut received) = (build("AWGN", |it, _| (it.layers, it.antennas) = (2, 3)), [Complex32::I; 6]);
    assert_eq!(channel.propagate(&[Complex32::ONE; 3], &mut received).unwrap_err().field(), "sent");
    assert_eq!(channel.propagate(&[Complex32::ONE; 2], &mut received).unwrap_err().field(), "received");
    assert_eq!(channel.superimpose(&[Complex32::ONE; 4], f32::NAN, &mut received).unwrap_err().field(), "power_db");
    assert_eq!(channel.add_noise(0.0, &mut received[..5]).unwrap_err().field(), "received");
    assert_eq!(received, [Complex32::I; 6]);
    channel.propagate(&[], &mut []).and_then(|()| channel.add_noise(0.0, &mut [])).unwrap();
}
