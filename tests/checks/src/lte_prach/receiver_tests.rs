use std::f64::consts::TAU;

use fastrand::Rng;
use num_complex::Complex64;
use ulphy::lte::Modulator;
use ulphy::lte::prach::Receiver;

use super::receive::{assert_found, samples};
use super::*;
use crate::preambles::{Arrival, gaussian, indices, narrow};
use crate::property;

const CELL: Cell = Cell::new(1, 6);
const FFT_SIZE: usize = 128;

fn plan(format: Format, root: u16, zone: u8, set: usize) -> Plan {
    let mut grant = Grant::new(format, root, zone);
    grant.restricted_set = SETS[set];
    Plan::new(&CELL, &grant).unwrap()
}

fn receiver(antennas: usize) -> Receiver {
    Receiver::new(&CELL, &config(FFT_SIZE, 1.0), antennas as u8).unwrap()
}

#[track_caller]
fn assert_finds(plan: &Plan, arrivals: &[Arrival]) {
    let samples = narrow(&samples(plan, FFT_SIZE, arrivals));
    for antennas in [1, 4] {
        assert_found(
            receiver(antennas).receive(plan, &samples.repeat(antennas)).unwrap().preambles(),
            arrivals,
            1.0,
            plan,
        );
    }
}

#[test]
fn a_preamble_is_found_alone_at_any_delay_offset_and_gain() {
    property(24, receive::check);
}

#[test]
fn a_preamble_that_is_on_time_or_a_little_early_is_found_once() {
    for (format, zone) in [(Format::F0, 0), (Format::F0, 1), (Format::F2, 12), (Format::F4, 0), (Format::F4, 6)] {
        for (index, delay_us) in [(0, 0.0), (63, 0.0), (0, -0.4), (31, -0.4)] {
            assert_finds(&plan(format, 22, zone, 0), &[Arrival::new(index, delay_us, 0.0)]);
        }
    }
}

#[test]
fn weak_preambles_are_found_beside_a_strong_one() {
    let arrivals = [(8, 3.3, 0.0), (9, 10.1, -30.0), (7, 0.0, -20.0), (40, 7.7, -28.0), (63, 1.2, -3.0)];
    // On one root, on a few, and each on its own.
    for (format, zone) in [(Format::F0, 1), (Format::F3, 12), (Format::F1, 0), (Format::F4, 6)] {
        assert_finds(
            &plan(format, 100, zone, 0),
            &arrivals.map(|(index, delay, power)| Arrival::new(index, delay, power)),
        );
    }
}

#[test]
fn twenty_preambles_are_found_at_once() {
    let arrivals: Vec<_> = (0..20).map(|ue| Arrival::new(3 * ue, 1.7 * f64::from(ue), 0.0)).collect();
    assert_finds(&plan(Format::F0, 300, 8, 0), &arrivals);
}

/// Root 129 has d_u = 13, which is N_CS: a preamble's images fall exactly on its neighbours.
#[test]
fn a_doppler_image_is_told_from_a_neighbour() {
    let (plan, strong) = (plan(Format::F0, 0, 1, 0), Arrival::new(20, 2.0, 0.0));
    assert_finds(&plan, &[Arrival { offset_hz: 500.0, ..strong }]);
    assert_finds(&plan, &[strong, Arrival::new(21, 2.0, -15.0)]);
    assert_finds(&plan, &[strong, Arrival::new(19, 2.0, -12.0), Arrival::new(21, 2.0, -12.0)]);
}

#[test]
fn the_restricted_sets_hold_at_high_speed() {
    for (set, offsets) in [(1, [625.0, -1250.0, 1340.0]), (2, [-625.0, 1875.0, -2500.0])] {
        for (format, offset_hz) in [Format::F2, Format::F0, Format::F3].into_iter().zip(offsets) {
            let fast = Arrival { offset_hz, ..Arrival::new(5, 9.0, 0.0) };
            let other = Arrival { offset_hz: -offset_hz, ..Arrival::new(50, 0.0, -6.0) };
            assert_finds(&plan(format, 384, 2, set), &[fast, other]);
        }
    }
}

#[test]
fn a_preamble_later_than_its_cp_leaves_no_ghost() {
    for zone in [0, 14, 15] {
        let plan = plan(Format::F0, 20, zone, 0);
        let samples = narrow(&samples(&plan, FFT_SIZE, &[Arrival::new(3, 200.0, 0.0)]));
        let found = receiver(1).receive(&plan, &samples).unwrap().preambles().to_vec();
        assert_eq!((indices(&found), found[0].timing_advance), (vec![3], 384));
    }
}

#[test]
fn any_scale_and_either_sample_format_will_do() {
    let (cell, arrivals) = (Cell::new(1, 50), [Arrival::new(9, 5.0, 0.0), Arrival::new(33, 0.0, -20.0)]);
    let plan = Plan::new(&cell, &Grant::new(Format::F0, 22, 8)).unwrap();
    let sent = narrow(&samples(&plan, 1024, &arrivals));
    let mut receiver = Receiver::new(&cell, &OfdmConfig::default(), 1).unwrap();
    for scale in [1e-30, 1e-15, 1e15, 1e30] {
        let scaled: Vec<_> = sent.iter().map(|sample| sample * scale).collect();
        assert_eq!(indices(receiver.receive(&plan, &scaled).unwrap().preambles()), [9, 33], "{scale}");
    }
    let level = |part: f32| (0.01 * 32767.0 * part).round() as i16;
    let fixed: Vec<_> = sent.iter().map(|sample| Complex::new(level(sample.re), level(sample.im))).collect();
    let mut receiver = Receiver::new(&cell, &config(1024, 0.01), 1).unwrap();
    assert_found(receiver.receive(&plan, &fixed).unwrap().preambles(), &arrivals, 1.0, "16 bits");
}

#[test]
fn a_dead_or_noisy_antenna_does_not_hide_a_preamble() {
    let (plan, mut rng) = (plan(Format::F0, 22, 5, 0), Rng::with_seed(0));
    let sent = samples(&plan, FFT_SIZE, &[Arrival::new(7, 4.0, 0.0)]);
    let noisy: Vec<_> = sent.iter().map(|_| 100.0 * gaussian(&mut rng)).collect();
    let all = [vec![Complex64::ZERO; sent.len()], vec![f64::NAN.into(); sent.len()], noisy, sent].concat();
    assert_eq!(indices(receiver(4).receive(&plan, &narrow(&all)).unwrap().preambles()), [7]);
}

/// The PUSCH is the same on each antenna, so its leakage is not independent noise.
#[test]
fn a_strong_pusch_on_both_sides_neither_hides_nor_fakes_a_preamble() {
    let (cell, config, mut rng) = (Cell::new(1, 50), OfdmConfig::default(), Rng::with_seed(0));
    let (mut modulator, mut grid) = (Modulator::new(&cell, &config).unwrap(), cell.grid(1).unwrap());
    for (format, antennas) in [(Format::F0, 1), (Format::F0, 4), (Format::F2, 2), (Format::F4, 2)] {
        let mut grant = Grant::new(format, 22, 5);
        grant.prb_start = 20;
        let plan = Plan::new(&cell, &grant).unwrap();
        let preamble = narrow(&samples(&plan, 1024, &[Arrival::new(7, 4.0, 0.0)]));
        let mut receiver = Receiver::new(&cell, &config, antennas as u8).unwrap();
        for _ in 0..8 {
            let mut received = vec![Complex32::ZERO; preamble.len()];
            for subframe in received.chunks_exact_mut(modulator.subframe_samples()) {
                // 25 dB above the preamble's subcarriers.
                let mut power =
                    |at: usize| if (240..312).contains(&(at % 600)) { 0.0.into() } else { 17.8 * gaussian(&mut rng) };
                grid.copy_from_slice(&narrow(&(0..600 * 14).map(&mut power).collect::<Vec<_>>()));
                modulator.modulate(&grid, subframe).unwrap();
            }
            assert_eq!(receiver.receive(&plan, &received.repeat(antennas)).unwrap().preambles(), [], "{format:?}");
            received.iter_mut().zip(&preamble).for_each(|(sum, sample)| *sum += sample);
            let found = receiver.receive(&plan, &received.repeat(antennas)).unwrap().preambles();
            assert_eq!(indices(found), [7], "{format:?}");
        }
    }
}

#[test]
fn noise_gives_false_alarms_at_the_rate_that_is_set() {
    let mut rng = Rng::with_seed(0);
    let cases = [
        (plan(Format::F0, 22, 1, 0), 1, 0.01),
        (plan(Format::F0, 384, 0, 1), 2, 0.1),
        (plan(Format::F4, 0, 4, 0), 4, 0.05),
    ];
    for (plan, antennas, rate) in cases {
        let mut receiver = receiver(antennas);
        receiver.set_false_alarm_rate(rate).unwrap();
        let has_alarm = |_: &usize| {
            let noise: Vec<_> = (0..antennas * plan.sequence_len()).map(|_| gaussian(&mut rng)).collect();
            !receiver.receive_sequence(&plan, &narrow(&noise)).unwrap().preambles().is_empty()
        };
        // 100 are expected, and 30 is three standard deviations.
        let alarms = (0..(100.0 / rate) as usize).filter(has_alarm).count();
        assert!((70..=130).contains(&alarms), "{alarms} false alarms in {plan:?}");
    }
}

/// One period alone would be missed about half the time.
#[test]
fn the_repetitions_add_up_whatever_their_phases() {
    let (plan, mut rng, mut receiver) = (plan(Format::F2, 384, 0, 1), Rng::with_seed(0), receiver(1));
    for (offset_hz, snr_db) in [(0.0, -16.5), (625.0, -13.5)] {
        let sent = samples(&plan, FFT_SIZE, &[Arrival { offset_hz, ..Arrival::new(0, 7.0, snr_db) }]);
        let is_found = |_: &u8| {
            let received: Vec<_> = sent.iter().map(|sample| sample + gaussian(&mut rng)).collect();
            let reception = receiver.receive(&plan, &narrow(&received)).unwrap();
            assert!((reception.noise_power() - 1.0).abs() < 0.12, "{reception:?}");
            indices(reception.preambles()) == [0]
        };
        let found = (0..100).filter(is_found).count();
        assert!(found >= 95, "{found} of 100 at {offset_hz} Hz");
    }
}

/// The last path of ETU arrives in the zone of the next preamble.
#[test]
fn a_fading_preamble_is_found_alone_and_on_time() {
    const ETU: [(f64, f64); 9] = [
        (0.0, -1.0),
        (0.05, -1.0),
        (0.12, -1.0),
        (0.2, 0.0),
        (0.23, 0.0),
        (0.5, 0.0),
        (1.6, -3.0),
        (2.3, -5.0),
        (5.0, -7.0),
    ];
    let (plan, mut rng, mut receiver) = (plan(Format::F0, 200, 1, 0), Rng::with_seed(0), receiver(2));
    let paths = ETU.map(|(delay_us, power_db)| {
        let offset_hz = 270.0 + 70.0 * (TAU * rng.f64()).cos();
        samples(&plan, FFT_SIZE, &[Arrival { offset_hz, ..Arrival::new(32, 7.0 + delay_us, power_db - 8.06) }])
    });
    for (snr_db, trials) in [(-6.0, 200), (10.0, 40), (60.0, 10)] {
        let is_right = |_: &u8| {
            let (mut received, noise) = (Vec::new(), 10f64.powf(-snr_db / 20.0));
            for _ in 0..2 {
                let gains = ETU.map(|_| gaussian(&mut rng));
                let faded = |at: usize| paths.iter().zip(gains).map(|(path, gain)| path[at] * gain).sum::<Complex64>();
                received.extend((0..paths[0].len()).map(|at| faded(at) + noise * gaussian(&mut rng)));
            }
            let found = receiver.receive(&plan, &narrow(&received)).unwrap().preambles();
            indices(found) == [32] && (1e6 * found[0].timing_offset_s - 7.31).abs() <= 2.08
        };
        let right = (0..trials).filter(is_right).count();
        assert!(100 * right >= 99 * usize::from(trials), "{right} of {trials} at {snr_db} dB");
    }
}
