use std::f32::consts::TAU;

use fastrand::Rng;
use ulphy::nr::interlace::Interlaces;
use ulphy::nr::pucch::{Format0, Format1, Format4, MaxCodeRate, Occ, Resource};
use ulphy::nr::{Allocation, SubcarrierSpacing, SymbolRange};

use super::*;
use crate::nr_pucch::draw::{format2, format3};
use crate::property;

const SPACING: f32 = 30e3;
pub(super) const BLOCK: Allocation = Allocation::contiguous(1, 1);
pub(super) const HOPPING: Allocation = Allocation::hopping(0, 1, 3);

pub(super) fn interlace() -> Allocation {
    Allocation::interlaced(Interlaces::new(&[0]).unwrap(), ulphy::PrbRange::new(0, 50))
}

pub(super) fn zero(shift: u8) -> Format {
    Format::Zero(Format0::new(shift))
}

pub(super) fn one(shift: u8, code: u8) -> Format {
    Format::One(Format1::new(shift, code))
}

pub(super) fn two(length: u8, index: u8) -> Format {
    Format::Two(format2(None, Some(Occ { length, index }), None))
}

pub(super) fn three(length: u8, index: u8) -> Format {
    Format::Three(format3(None, Some(Occ { length, index }), None))
}

pub(super) fn four(length: u8, index: u8) -> Format {
    Format::Four(Format4::new(Occ { length, index }))
}

/// A resource and the size of its payload.
pub(super) type Setting = (Allocation, u8, Format, u16);

pub(super) fn grant((allocation, symbols, format, bits): Setting, rnti: u16) -> Grant {
    Grant::new(rnti, Resource::new(allocation, SymbolRange::new(0, symbols), format), bits)
}

/// The narrowest carrier that suits the grant, and a seeded payload on it.
pub(super) fn send(grant: &Grant) -> Sent {
    let interlaced = matches!(grant.resource.allocation, Allocation::Interlaced { .. });
    let mut carrier = Carrier::new(1, SubcarrierSpacing::Khz30, if interlaced { 50 } else { 4 });
    carrier.interlaced = interlaced;
    Sent::new(&carrier, grant, &mut Input::new(&[grant.rnti as u8 % 14; 32])).unwrap()
}

/// A receiver and an empty grid.
pub(super) fn station(sent: &Sent, antennas: u8) -> (Receiver, Vec<Complex32>) {
    (Receiver::new(sent.plan.carrier(), antennas).unwrap(), sent.plan.carrier().grid(antennas).unwrap().to_vec())
}

/// Gaussian, of unit power.
pub(super) fn noise(rng: &mut Rng) -> Complex32 {
    Complex32::from_polar((-(1.0 - rng.f32()).ln()).sqrt(), TAU * rng.f32())
}

/// Replaces the REs of `sent`'s resource with noise.
pub(super) fn fill_with_noise(sent: &Sent, grid: &mut [Complex32], rng: &mut Rng) {
    for grid in grid.chunks_mut(14 * sent.plan.carrier().subcarriers()) {
        sent.elements.iter().for_each(|&(at, _)| grid[at] = noise(rng));
    }
}

/// One path at an SNR of `db`, with a phase for each antenna.
pub(super) fn path(db: f32, seconds: f32, hertz: f32) -> impl Fn(usize, usize, usize) -> Complex32 {
    move |antenna, symbol, subcarrier| {
        let turns = hertz * symbol as f32 * 0.5e-3 / 14.0 - seconds * SPACING * subcarrier as f32;
        Complex32::from_polar(10_f32.powf(db / 20.0), TAU * turns + db * antenna as f32)
    }
}

#[test]
fn decodes_the_reference_and_survives_any_values() {
    property(60, check);
}

#[test]
fn stronger_users_neither_hide_a_user_nor_pass_for_it() {
    let shared: [(Allocation, u8, u16, &[Format]); 9] = [
        (BLOCK, 1, 1, &[zero(0), zero(1), zero(2), zero(3), zero(5)]),
        (HOPPING, 2, 2, &[zero(0), zero(1), zero(2)]),
        (interlace(), 1, 1, &[zero(0), zero(1), zero(2), zero(3), zero(4), zero(5)]),
        (HOPPING, 14, 2, &[one(0, 0), one(0, 1), one(0, 2), one(1, 0), one(11, 0), one(6, 1)]),
        (interlace(), 4, 2, &[one(4, 1), one(4, 0), one(5, 1)]),
        (interlace(), 1, 11, &[two(4, 1), two(4, 0), two(4, 2), two(4, 3)]),
        (interlace(), 2, 19, &[two(2, 1), two(2, 0)]),
        (interlace(), 4, 6, &[three(4, 3), three(4, 0), three(4, 1), three(4, 2)]),
        (HOPPING, 14, 22, &[four(4, 1), four(4, 0), four(4, 2), four(4, 3)]),
    ];
    let mut rng = Rng::with_seed(1);
    for (allocation, symbols, bits, formats) in shared {
        let grants = formats.iter().zip(1..).map(|(&format, rnti)| grant((allocation, symbols, format, bits), rnti));
        let users: Vec<_> = grants.map(|grant| send(&grant)).collect();
        let ((mut receiver, mut grid), mut false_alarms) = (station(&users[0], 2), 0);
        for _ in 0..12 {
            fill_with_noise(&users[0], &mut grid, &mut rng);
            for other in &users[1..] {
                other.add_to(&mut grid, path(24.0 + rng.f32(), 0.0, 0.0));
            }
            false_alarms += u32::from(receiver.receive(&users[0].plan, &grid).unwrap().measurements().detected);
            users[0].add_to(&mut grid, path(5.0, 0.0, 0.0));
            users[0].assert_received(&mut receiver.receive(&users[0].plan, &grid).unwrap(), "the weakest");
        }
        assert!(false_alarms <= 1, "{false_alarms} with {formats:?}");
        for other in &users[1..] {
            other.assert_received(&mut receiver.receive(&other.plan, &grid).unwrap(), "a stronger one");
        }
    }
}

#[test]
fn a_late_or_moving_neighbour_does_not_pass_for_a_user() {
    let neighbours = [
        ((BLOCK, 2, zero(0), 1), zero(1), path(25.0, 300e-9, 0.0)),
        ((interlace(), 1, zero(0), 0), zero(11), path(25.0, 300e-9, 0.0)),
        ((HOPPING, 14, one(0, 0), 2), one(1, 0), path(20.0, -300e-9, 0.0)),
        ((BLOCK, 14, one(0, 0), 2), one(0, 1), path(20.0, 0.0, 200.0)),
    ];
    let mut rng = Rng::with_seed(2);
    for (setting, format, channel) in neighbours {
        let (user, neighbour) = (send(&grant(setting, 1)), send(&grant((setting.0, setting.1, format, setting.3), 2)));
        let (mut receiver, mut grid) = station(&user, 2);
        let detections = (0..30).filter(|_| {
            fill_with_noise(&user, &mut grid, &mut rng);
            neighbour.add_to(&mut grid, &channel);
            receiver.receive(&user.plan, &grid).unwrap().measurements().detected
        });
        assert!(detections.count() <= 1, "{format:?}");
    }
}

/// How often noise is detected, as a share of the `rate` that is set.
fn false_alarms(setting: Setting, antennas: u8, rate: Option<f64>, trials: u32) -> f64 {
    let (sent, mut rng) = (send(&grant(setting, 1)), Rng::with_seed(3));
    let (mut receiver, mut grid) = station(&sent, antennas);
    if let Some(rate) = rate {
        receiver.set_false_alarm_rate(rate).unwrap();
    }
    let detections = (0..trials).filter(|_| {
        fill_with_noise(&sent, &mut grid, &mut rng);
        receiver.receive(&sent.plan, &grid).unwrap().measurements().detected
    });
    detections.count() as f64 / f64::from(trials) / rate.unwrap_or(0.01)
}

#[test]
fn one_in_a_hundred_noises_is_detected() {
    // 60 are expected, so three standard deviations are 39%.
    for (setting, antennas) in [((BLOCK, 1, zero(0), 1), 2), ((BLOCK, 1, zero(0), 2), 1)] {
        let share = false_alarms(setting, antennas, None, 6000);
        assert!((0.6..1.4).contains(&share), "{share} for {setting:?}");
    }
}

#[test]
fn false_alarms_follow_the_rate_that_is_set() {
    let settings = [
        (interlace(), 1, zero(0), 0),
        (HOPPING, 4, one(0, 0), 2),
        (Allocation::contiguous(0, 4), 1, two(1, 0), 4),
        (Allocation::contiguous(0, 2), 1, two(1, 0), 12),
        (interlace(), 1, two(4, 0), 5),
        (HOPPING, 4, four(2, 0), 4),
    ];
    // At most 40 are expected, so three standard deviations are 45%.
    for setting in settings {
        let share = false_alarms(setting, 1, Some(0.1), 400);
        assert!((0.1..1.45).contains(&share), "{share} for {setting:?}");
    }
}

#[test]
fn measures_power_noise_and_offsets() {
    let wide = Allocation::contiguous(0, 4);
    let settings = [
        ((interlace(), 2, zero(3), 2), Some(-500.0)),
        ((interlace(), 5, one(3, 1), 2), Some(400.0)),
        ((interlace(), 2, two(1, 0), 30), Some(900.0)),
        ((interlace(), 1, zero(3), 2), None),
        ((wide, 14, three(1, 0), 30), Some(-900.0)),
    ];
    for (setting, hertz) in settings {
        let sent = send(&grant(setting, 1));
        let (mut receiver, mut grid) = station(&sent, 4);
        fill_with_noise(&sent, &mut grid, &mut Rng::with_seed(4));
        sent.add_to(&mut grid, path(10.0, 100e-9, hertz.unwrap_or(0.0)));
        grid.iter_mut().for_each(|element| *element *= 1e-6);
        let mut reception = receiver.receive(&sent.plan, &grid).unwrap();
        sent.assert_received(&mut reception, hertz);
        let seen = reception.measurements();
        assert!((seen.signal_power / 10e-12 - 1.0).abs() < 0.1, "{seen:?} for {setting:?}");
        assert!((seen.noise_power / 1e-12 - 1.0).abs() < 0.25, "{seen:?} for {setting:?}");
        assert!((seen.timing_offset_s - 100e-9).abs() < 40e-9, "{seen:?} for {setting:?}");
        assert_eq!(seen.frequency_offset_hz.is_some(), hertz.is_some());
        assert!((seen.frequency_offset_hz.unwrap_or(0.0) - hertz.unwrap_or(0.0)).abs() < 250.0, "{seen:?}");
    }
}

#[test]
fn the_size_of_part_2_may_come_from_part_1() {
    let format = Format::Three(format3(Some(MaxCodeRate::R0p25), None, None));
    let mut grant = grant((BLOCK, 14, format, 14), 1);
    for (assumed, actual) in [(60, 90), (60, 2), (60, 0), (0, 25)] {
        grant.csi2_bits = actual;
        let sent = send(&grant);
        let (mut receiver, mut grid) = station(&sent, 1);
        sent.add_to(&mut grid, path(0.0, 0.0, 0.0));
        grant.csi2_bits = assumed;
        let mut reception = receiver.receive(&Plan::new(sent.plan.carrier(), &grant).unwrap(), &grid).unwrap();
        if assumed > 0 && actual > 0 {
            assert_eq!(read(&mut reception)[0], Some((Verdict::Verified, to_bytes(&sent.bits[0]))));
        }
        reception.set_csi2_bits(actual).unwrap();
        sent.assert_received(&mut reception, assumed);
    }
}

#[test]
fn the_low_papr_dmrs_gives_the_channel_and_the_noise() {
    let mut format = format3(None, None, None);
    (format.pi2_bpsk, format.low_papr_dmrs, format.additional_dmrs) = (true, true, true);
    for prbs in [1, 2, 4] {
        let sent = send(&grant((Allocation::contiguous(0, prbs), 14, Format::Three(format), 90), 1));
        let (mut receiver, mut grid) = station(&sent, 4);
        fill_with_noise(&sent, &mut grid, &mut Rng::with_seed(5));
        sent.add_to(&mut grid, path(20.0, 200e-9, 0.0));
        let mut reception = receiver.receive(&sent.plan, &grid).unwrap();
        sent.assert_received(&mut reception, prbs);
        let seen = reception.measurements();
        assert!((seen.snr_db() - 20.0).abs() < 2.0 && (seen.timing_offset_s - 200e-9).abs() < 40e-9, "{seen:?}");
    }
}
