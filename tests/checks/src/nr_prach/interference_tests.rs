//! The detector, which LTE shares, among tones, interferers and faulty antennas.

use std::f64::consts::TAU;

use fastrand::Rng;
use num_complex::Complex64;

use super::receive::samples;
use super::receiver_tests::{FFT_SIZE, plan, receiver};
use super::*;
use crate::preambles::{Arrival, assert_found, gaussian, indices, narrow};

/// Each antenna's gain for the preamble, its noise, and its gain for an interferer, in dB.
type Antenna = [f64; 3];
const OFF: f64 = f64::NEG_INFINITY;

fn amplitude(db: f64) -> f64 {
    10f64.powf(db / 20.0)
}

/// What `antennas` receive of `sent`, each at phases of its own. Between two, the interferer's direction holds half of it.
fn mix(rng: &mut Rng, sent: &[Complex64], antennas: &[Antenna]) -> Vec<Complex32> {
    let (interferer, mut received) = (sent.iter().map(|_| gaussian(rng)).collect::<Vec<_>>(), Vec::new());
    for (at, gains) in antennas.iter().enumerate() {
        let [signal, noise, other] = gains.map(amplitude);
        let (signal, other) = (
            Complex64::from_polar(signal, 0.5 * at as f64),
            Complex64::from_polar(other, (0.5 - TAU / 4.0) * at as f64),
        );
        received.extend(sent.iter().zip(&interferer).map(|(a, b)| signal * a + other * b + noise * gaussian(rng)));
    }
    narrow(&received)
}

/// The sequence of preamble 5, 1.2 µs late.
fn late_sequence(plan: &Plan) -> Vec<Complex64> {
    let (u, c_v) = preambles(plan.carrier(), plan.grant()).unwrap().1[5];
    let delay = |k: usize| Complex64::cis(-TAU * 1.2e-6 * f64::from(plan.spacing_hz()) * k as f64);
    sequence(plan.sequence_len(), u, c_v).iter().enumerate().map(|(k, element)| element * delay(k)).collect()
}

#[test]
fn noise_of_any_colour_gives_false_alarms_at_the_rate_that_is_set() {
    let white = [OFF, 0.0, OFF];
    let cases: [(Format, &[Antenna]); 4] = [
        (Format::A2, &[white]),
        (Format::C0, &[white; 8]),
        (Format::C0, &[white, [OFF, 20.0, OFF], [OFF; 3]]),
        (Format::C0, &[[OFF, 0.0, 30.0]; 3]),
    ];
    for (format, antennas) in cases {
        let (plan, mut rng, mut receiver) = (plan(format, 1), Rng::with_seed(0), receiver(antennas.len()));
        let silence = vec![Complex64::ZERO; 139 * format.repetitions()];
        receiver.set_false_alarm_rate(0.1).unwrap();
        let has_alarm = |_: &u16| {
            !receiver.receive_sequence(&plan, &mix(&mut rng, &silence, antennas)).unwrap().preambles().is_empty()
        };
        // 60 are expected; somewhat fewer where several tests share them.
        let alarms = (0..600).filter(has_alarm).count();
        assert!((30..=82).contains(&alarms), "{alarms} false alarms in format {format} on {antennas:?}");
    }
}

/// It gains as much from adding up the repetitions as one of ours would.
#[test]
fn a_strong_preamble_of_another_cell_gives_no_false_alarm() {
    let (plan, mut rng, mut receiver) = (plan(Format::B4, 14), Rng::with_seed(0), receiver(2));
    let other = Plan::new(plan.carrier(), &Grant::new(Format::B4, 90, 14)).unwrap();
    let paths =
        [(1.0, 20.0), (1.3, 19.0), (1.9, 17.0), (2.6, 16.0)].map(|(delay, power)| Arrival::new(3, delay, power));
    let sent = samples(&other, FFT_SIZE, &paths);
    for _ in 0..4 {
        assert_eq!(receiver.receive(&plan, &mix(&mut rng, &sent, &[[0.0, 0.0, OFF]; 2])).unwrap().preambles(), []);
    }
}

#[test]
fn a_further_antenna_that_is_noisy_or_dead_loses_next_to_nothing() {
    let (plan, good) = (plan(Format::C0, 8), [-7.5, 0.0, OFF]);
    let sent = late_sequence(&plan);
    let count = |antennas: &[Antenna]| {
        let mut receiver = receiver(antennas.len());
        // The first antenna receives the same in each case.
        let is_found = |&seed: &u64| {
            let received = mix(&mut Rng::with_seed(seed), &sent, antennas);
            indices(receiver.receive_sequence(&plan, &received).unwrap().preambles()) == [5]
        };
        (0..100).filter(is_found).count()
    };
    let (alone, noisy) = (count(&[good]), [-7.5, 40.0, OFF]);
    assert!((75..=97).contains(&alone), "{alone}");
    assert_eq!(count(&[good, [OFF; 3]]), alone);
    for others in [&[[-7.5, 12.0, OFF]][..], &[[OFF, -20.0, OFF]], &[noisy; 7]] {
        let together = count(&[&[good], others].concat());
        assert!(together + 6 >= alone, "{together} with {others:?}, and {alone} alone");
    }
}

#[test]
fn an_interferer_or_a_noisy_antenna_spoils_neither_detection_nor_measurements() {
    let (mut rng, jammed) = (Rng::with_seed(0), [3.0, 0.0, 35.0]);
    for format in [Format::F0, Format::B4] {
        let plan = plan(format, 8);
        let sent = late_sequence(&plan).repeat(format.repetitions());
        for antennas in [&[jammed; 8][..], &[[3.0, 0.0, OFF], [3.0, 60.0, OFF]], &[[3.0, 0.0, 20.0]; 2]] {
            let received = mix(&mut rng, &sent, antennas);
            let mut receiver = receiver(antennas.len());
            let reception = receiver.receive_sequence(&plan, &received).unwrap();
            assert_found(reception.preambles(), &[Arrival::new(5, 1.2, 3.0)], 1.0, 0.26, (format, antennas));
            assert_eq!(reception.antennas().len(), antennas.len());
            for (power, [_, noise, other]) in reception.antennas().iter().zip(antennas) {
                assert!((10.0 * f64::from(power.noise).log10() - noise.max(*other)).abs() < 1.0, "{reception:?}");
            }
        }
    }
}

/// Each tone is 40 dB above the power of the whole preamble, which is some 6 dB above the least that can be found.
#[test]
fn a_tone_neither_hides_nor_fakes_a_preamble() {
    let (mut rng, mut receiver) = (Rng::with_seed(0), receiver(2));
    for (format, snr_db) in [(Format::F0, -10.0), (Format::A2, -7.0)] {
        let (plan, arrival) = (plan(format, 8), Arrival::new(5, 1.2, snr_db));
        let (sent, spacing_hz) = (samples(&plan, FFT_SIZE, &[arrival]), f64::from(plan.spacing_hz()));
        let level = amplitude(snr_db + 40.0) * (plan.sequence_len() as f64 * spacing_hz / 7.68e6).sqrt();
        // Carrier leakage; on and between the PRACH's subcarriers; at the band's edge and beyond it; and two at once.
        let lowest = -2.16e6 + spacing_hz * if format.is_long() { 1.0 } else { 2.0 };
        for places in
            [&[-lowest / spacing_hz][..], &[17.0], &[40.5], &[100.07], &[0.3], &[-3.4], &[-25.5], &[20.2, 90.7]]
        {
            let tones = |n: usize| {
                let tone =
                    |place: &f64| Complex64::from_polar(level, TAU * (lowest + place * spacing_hz) / 7.68e6 * n as f64);
                places.iter().map(tone).sum::<Complex64>()
            };
            for is_sent in [0.0, 1.0] {
                let sum: Vec<_> = sent.iter().enumerate().map(|(n, sample)| is_sent * sample + tones(n)).collect();
                let received = mix(&mut rng, &sum, &[[0.0, 0.0, OFF]; 2]);
                let reception = receiver.receive(&plan, &received).unwrap();
                assert_eq!(indices(reception.preambles()), [5][..is_sent as usize], "format {format}, {places:?}");
                assert!(reception.noise_power() < 1.5, "{reception:?} in format {format}, {places:?}");
            }
        }
    }
}
