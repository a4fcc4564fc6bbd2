use ulphy::internals::signal::SymbolSet;

use super::*;
use crate::property;

/// Like TDLC300: a cluster of early paths and a long, weak tail.
const SELECTIVE: &[(f64, f64)] =
    &[(0.0, -7.0), (65e-9, 0.0), (190e-9, 0.0), (325e-9, -5.0), (520e-9, -7.0), (1510e-9, -11.0), (2595e-9, -16.0)];
/// An echo at the end of the cyclic prefix.
const ECHO: &[(f64, f64)] = &[(0.0, 0.0), (2300e-9, -10.0)];
/// The normal cyclic prefix.
const PREFIX: f64 = 144.0 / 2048.0 / SPACING;

fn noise(snr_db: f64) -> f64 {
    10f64.powf(-snr_db / 10.0)
}

fn interlaces(count: usize) -> PrbAllocation {
    PrbAllocation::scattered((0..51).filter(|prb| prb % 5 < count).collect())
}

fn measure(scene: &Scene) -> Measurements {
    scene.receive().estimate(&mut scene.estimator(Isa::best()))
}

#[track_caller]
fn assert_near(got: f32, expected: f64, tolerance: f64, scene: &Scene) {
    assert!((f64::from(got) - expected).abs() < tolerance, "{got} is not {expected} in {scene:?}");
}

#[test]
fn matches_the_reference() {
    property(32, check);
}

#[test]
fn the_smallest_allocation_is_exact_without_noise() {
    for (pattern, layers) in PATTERNS.into_iter().flat_map(|pattern| (1..=4).map(move |layers| (pattern, layers))) {
        let scene = Scene { pattern, layers, antennas: layers, starts: 1 << 2, ..Scene::new(1) };
        let (received, mut estimator) = (scene.receive(), scene.estimator(Isa::best()));
        assert!(received.estimate(&mut estimator).detected, "{scene:?}");
        for ((point, sinr), sent) in received.equalize(&mut estimator, 0).into_iter().zip(&received.sent[0]) {
            assert!((point - sent).norm() < 1e-5 && sinr > 1e4, "{point} at {sinr} in {scene:?}");
        }
    }
}

#[test]
fn little_is_lost_beside_a_receiver_that_knows_the_channel() {
    let fading = Scene { antennas: 2, paths: SELECTIVE, doppler: 100.0, ..Scene::new(25) };
    let cases = [
        (Scene { noise: noise(0.0), ..Scene::new(25) }, 0.08),
        (Scene { noise: noise(12.0), pattern: Pattern::Shifts, ..Scene::new(25) }, 0.05),
        (Scene { noise: noise(0.0), delay: -PREFIX, shift: 700.0, prbs: interlaces(2), ..Scene::new(1) }, 0.2),
        (Scene { noise: noise(-6.0), ..fading.clone() }, 0.9),
        (Scene { noise: noise(10.0), doppler: 400.0, ..fading.clone() }, 0.9),
        (Scene { noise: noise(18.0), layers: 2, ..fading.clone() }, 1.6),
        (Scene { noise: noise(35.0), pattern: Pattern::Type2, ..fading.clone() }, 1.6),
        (Scene { noise: noise(35.0), pattern: Pattern::Type2, layers: 4, antennas: 4, ..fading.clone() }, 3.0),
        (Scene { noise: noise(40.0), layers: 2, paths: ECHO, doppler: 0.0, ..fading.clone() }, 1.8),
        (Scene { noise: noise(30.0), paths: &SELECTIVE[..3], doppler: 10.0, ..fading }, 0.4),
    ];
    for (scene, most) in cases {
        let loss = loss_db(&scene, 4, &[0, 6]);
        assert!(loss < most, "{loss} dB in {scene:?}");
    }
}

#[test]
fn offsets_and_powers_are_recovered() {
    for (seed, pattern) in (0..).zip(PATTERNS) {
        for (prbs, delay, shift) in [(Scene::new(20).prbs, PREFIX, -900.0), (interlaces(1), -PREFIX, 250.0)] {
            let scene =
                Scene { pattern, prbs, delay, shift, seed, layers: 2, antennas: 2, noise: 0.01, ..Scene::new(1) };
            let found = measure(&scene);
            assert_near(found.timing_offset_s, delay, 5e-9, &scene);
            assert_near(found.frequency_offset_hz.unwrap(), shift, 15.0, &scene);
            assert_near(found.signal_power, 1.0, 0.05, &scene);
            assert_near(found.noise_power, 0.01, 0.003, &scene);
        }
    }
    assert_eq!(measure(&Scene { second_hop: 7, ..Scene::new(4) }).frequency_offset_hz, None);
}

#[test]
fn every_instruction_set_and_gain_gives_the_same() {
    for (layers, prbs) in (1..).zip([interlaces(3), Scene::new(7).prbs, interlaces(1), Scene::new(3).prbs]) {
        let scene = Scene { layers, prbs, antennas: 4, paths: SELECTIVE, doppler: 300.0, noise: 0.01, ..Scene::new(1) };
        let run = |isa: Isa, gain: f64| {
            let (received, mut estimator) = (Scene { gain, ..scene.clone() }.receive(), scene.estimator(isa));
            received.estimate(&mut estimator);
            received.equalize(&mut estimator, 13)
        };
        let expected = run(Isa::PORTABLE, 1.0);
        for (isa, gain) in Isa::available().zip([1e-6, 1e6].into_iter().cycle()) {
            for (got, expected) in run(isa, gain).iter().zip(&expected) {
                let is_same = (got.0 - expected.0).norm() < 1e-3 && (got.1 / expected.1 - 1.0).abs() < 1e-3;
                assert!(is_same, "{got:?}, not {expected:?}, on {isa} in {scene:?}");
            }
        }
    }
}

#[test]
fn noise_is_measured_and_seldom_detected() {
    let scene = Scene { amplitude: 0.0, noise: 1.0, starts: 1 << 2, ..Scene::new(1) };
    let (mut estimator, slots) = (scene.estimator(Isa::best()), 2000);
    let found: Vec<_> =
        (0..slots).map(|seed| Scene { seed, ..scene.clone() }.receive().estimate(&mut estimator)).collect();
    assert!(found.iter().filter(|found| found.detected).count() <= 6);
    assert_near(found.iter().map(|found| found.noise_power).sum::<f32>() / slots as f32, 1.0, 0.15, &scene);
    assert!(measure(&Scene { noise: noise(-12.0), ..Scene::new(25) }).detected);
}

#[test]
fn another_user_on_the_other_ports_falls_away() {
    for pattern in [Pattern::Type1, Pattern::Type2, Pattern::Shifts] {
        let scene = Scene { pattern, layers: 4, antennas: 1, paths: FLAT, noise: 1e-4, ..Scene::new(10) };
        let (received, mut estimator) = (scene.receive(), scene.estimator(Isa::best()));
        let mut pilots = scene.pilots();
        pilots.layers = 1;
        let found = estimator.estimate(&received.view(), &pilots, &Default::default(), &mut |symbol, _, out| {
            received.write_sent(symbol, 0, out)
        });
        let alone = Scene { layers: 1, ..scene.clone() };
        assert_near(found.signal_power / measure(&alone).signal_power, 1.0, 0.02, &scene);
        assert_near(found.noise_power, 1e-4, 6e-5, &scene);
    }
}

#[test]
fn silence_and_pilots_that_are_no_numbers_give_nothing() {
    let scene = Scene { layers: 2, antennas: 2, ..Scene::new(3) };
    for isa in Isa::available() {
        for wrong in [None, Some(f32::NAN), Some(f32::INFINITY)] {
            let (mut received, mut estimator) = (scene.receive(), scene.estimator(isa));
            assert!(received.estimate(&mut estimator).detected);
            match wrong {
                Some(wrong) => received.grid[2 * scene.subcarriers()].im = wrong,
                None => received.grid.fill(Complex32::ZERO),
            }
            assert_eq!(received.estimate(&mut estimator), Measurements::default());
            assert!(received.equalize(&mut estimator, 0).iter().all(|&point| point == (Complex64::ZERO, 0.0)));
            assert_eq!(estimator.equalize_spread(&received.view(), 0, &mut [Complex32::ONE; 72 + SLACK]), [0.0; 4]);
        }
    }
}

#[test]
fn a_hop_may_have_no_pilots() {
    for (starts, symbol) in [(1 << 3, 6), (1 << 10, 7)] {
        let scene =
            Scene { starts, second_hop: 7, prbs: PrbAllocation::contiguous([0, 5], 2), paths: FLAT, ..Scene::new(1) };
        let (received, mut estimator) = (scene.receive(), scene.estimator(Isa::best()));
        assert!(received.estimate(&mut estimator).detected);
        let got = received.equalize(&mut estimator, symbol);
        assert!(got.iter().zip(&received.sent[symbol]).all(|(got, sent)| (got.0 - sent).norm() < 1e-4));
        assert!(received.equalize(&mut estimator, 13 - symbol).iter().all(|&(_, sinr)| sinr == 0.0));
    }
}

#[test]
fn an_equalized_grid_needs_no_pilots() {
    for isa in Isa::available() {
        let scene = Scene { starts: 0, layers: 3, antennas: 4, gain: 1e3, second_hop: 7, ..Scene::new(5) };
        let (received, mut estimator) = (scene.receive(), scene.estimator(isa));
        let found = estimator.assume_equalized(&received.view(), 3, SymbolSet::from_bits(0b11), 1.0);
        assert_near(found.signal_power, 1e6, 1e2, &scene);
        for symbol in [0, 13] {
            let got = received.equalize(&mut estimator, symbol);
            assert!(got.iter().zip(&received.sent[symbol]).all(|(got, sent)| (got.0 - sent).norm() < 1e-4));
        }
    }
}
