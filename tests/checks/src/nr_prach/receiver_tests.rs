use fastrand::Rng;
use num_complex::Complex64;
use ulphy::nr::prach::Receiver;

use super::receive::{samples, step_us};
use super::*;
use crate::preambles::{Arrival, assert_found, gaussian, indices, narrow};
use crate::property;

pub(super) const CARRIER: Carrier = Carrier::new(1, SubcarrierSpacing::Khz30, 12);
pub(super) const FFT_SIZE: usize = 256;

pub(super) fn plan(format: Format, zone: u8) -> Plan {
    Plan::new(&CARRIER, &Grant::new(format, 22, zone)).unwrap()
}

pub(super) fn receiver(antennas: usize) -> Receiver {
    Receiver::new(&CARRIER, &config(FFT_SIZE, 1.0), antennas as u8).unwrap()
}

#[test]
fn a_preamble_is_found_alone_at_any_delay_offset_and_gain() {
    property(14, receive::check);
}

/// The roots fill every lane of the short sequence's search.
#[test]
fn each_preamble_is_found_once_with_no_delay() {
    let (mut sequence, transmitter) =
        ([Complex32::ZERO; 139], Transmitter::new(&CARRIER, &Default::default()).unwrap());
    for isa in Isa::available() {
        let mut receiver = Receiver::with_isa(&CARRIER, &Default::default(), 1, isa).unwrap();
        for (zone, preamble) in [0, 1, 14].into_iter().flat_map(|zone| (0..64).map(move |preamble| (zone, preamble))) {
            let mut grant = Grant::new(Format::A1, 100, zone);
            grant.preamble = preamble;
            let plan = Plan::new(&CARRIER, &grant).unwrap();
            transmitter.sequence(&plan, &mut sequence).unwrap();
            let found = receiver.receive_sequence(&plan, &sequence).unwrap().preambles();
            assert_found(found, &[Arrival::new(preamble, 0.0, 0.0)], 1.0, 0.01, (isa, zone));
        }
    }
}

#[test]
fn weak_preambles_are_found_beside_a_strong_one_whatever_their_offsets() {
    let arrivals = [(6, 3.3, 0.0, 300.0), (7, 1.1, -18.0, -3334.0), (40, 7.7, -25.0, 1500.0), (63, 0.0, -3.0, -200.0)];
    let arrivals =
        arrivals.map(|(index, delay_us, power_db, offset_hz)| Arrival { index, delay_us, power_db, offset_hz });
    for (format, antennas) in [(Format::B4, 1), (Format::C2, 8)] {
        let plan = plan(format, 14);
        let received = narrow(&samples(&plan, FFT_SIZE, &arrivals)).repeat(antennas);
        assert_found(
            receiver(antennas).receive(&plan, &received).unwrap().preambles(),
            &arrivals,
            1.0,
            step_us(&plan),
            format,
        );
    }
}

/// One repetition alone would hardly ever be found, and their plain sum is zero at 2500 Hz.
#[test]
fn the_repetitions_add_up_at_any_offset() {
    let (plan, mut rng, mut receiver) = (plan(Format::B4, 14), Rng::with_seed(0), receiver(1));
    for (offset_hz, snr_db) in [(0.0, -14.0), (-2500.0, -13.5), (7000.0, -10.5)] {
        let sent = samples(&plan, FFT_SIZE, &[Arrival { offset_hz, ..Arrival::new(9, 5.0, snr_db) }]);
        let is_found = |_: &u8| {
            let received: Vec<_> = sent.iter().map(|sample| sample + gaussian(&mut rng)).collect();
            let reception = receiver.receive(&plan, &narrow(&received)).unwrap();
            assert!((reception.noise_power() - 1.0).abs() < 0.2, "{reception:?}");
            indices(reception.preambles()) == [9] && (1e6 * reception.preambles()[0].timing_offset_s - 5.0).abs() < 0.26
        };
        let found = (0..30).filter(is_found).count();
        assert!(found >= 29, "{found} of 30 at {offset_hz} Hz");
    }
}

/// The last taps arrive in the zone of the next preamble.
#[test]
fn a_fading_preamble_is_found_alone_and_on_time() {
    const TAPS: [(f64, f64); 6] = [(0.0, -7.0), (0.07, -4.0), (0.2, -4.0), (0.5, -12.0), (1.05, -18.0), (2.6, -21.0)];
    let (plan, mut rng) = (plan(Format::A2, 11), Rng::with_seed(0));
    let arrival = |(delay_us, power_db)| Arrival { offset_hz: 400.0, ..Arrival::new(32, 3.0 + delay_us, power_db) };
    let paths = TAPS.map(|tap| samples(&plan, FFT_SIZE, &[arrival(tap)]));
    for (antennas, snr_db) in [(2, 0.0), (2, 50.0), (8, 10.0)] {
        let (mut receiver, noise) = (receiver(antennas), 10f64.powf(-snr_db / 20.0));
        for _ in 0..10 {
            let mut received = Vec::new();
            for gains in (0..antennas).map(|_| TAPS.map(|_| gaussian(&mut rng))).collect::<Vec<_>>() {
                let faded = |at: usize| paths.iter().zip(gains).map(|(path, gain)| path[at] * gain).sum::<Complex64>();
                received.extend((0..paths[0].len()).map(|at| faded(at) + noise * gaussian(&mut rng)));
            }
            let found = receiver.receive(&plan, &narrow(&received)).unwrap().preambles();
            let is_right = indices(found) == [32] && (1e6 * found[0].timing_offset_s - 3.07).abs() <= 0.6;
            assert!(is_right, "{found:?} on {antennas} at {snr_db} dB");
        }
    }
}
