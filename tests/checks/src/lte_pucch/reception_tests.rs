//! The receiver among other users, and with a radio's impairments. Every signal is the reference's.

use std::f32::consts::TAU;

use fastrand::Rng;
use ulphy::lte::pucch::{Config, Receiver, Reception};
use ulphy::lte::{Demodulator, Modulator, OfdmConfig};
use ulphy::sim::{Channel, ChannelConfig};

use super::tests::{cell, config, grant};
use super::*;

/// A user with a seeded payload, and its grid. An SR is positive.
struct User {
    sent: Sent,
    grid: Vec<Complex32>,
}

impl User {
    fn new(cell: &Cell, mut grant: Grant, config: Config, rng: &mut Rng) -> Self {
        grant.config = config;
        let seeds = [0, rng.u8(..), rng.u8(..), 0, 0, 0, rng.u8(..), rng.u8(..), 0, 0];
        let sent = Sent::new(cell, &grant, &mut Input::new(&seeds)).unwrap();
        let grid = sent.values(Complex64::ZERO).iter().map(|it| Complex32::new(it.re as f32, it.im as f32)).collect();
        Self { sent, grid }
    }

    fn is_right(&self, reception: &Reception) -> bool {
        let (mut ack, mut cqi) = (self.sent.bytes[0].clone(), self.sent.bytes[1].clone());
        let _ = (reception.ack(&mut ack), reception.cqi(&mut cqi));
        reception.verdict().is_reliable()
            && [ack, cqi] == [&self.sent.uci.ack, &self.sent.uci.csi].map(|it| to_bytes(it))
    }
}

/// What two antennas receive of several users, each through a realisation of its own.
struct Air {
    channel: Channel,
    one: Vec<Complex32>,
    sum: Vec<Complex32>,
    rng: Rng,
}

impl Air {
    fn new(cell: &Cell, profile: &str, delay_us: f64, cfo_hz: f64) -> Self {
        let mut config = ChannelConfig::new(profile.parse().unwrap());
        (config.antennas, config.timing_offset_s, config.frequency_offset_hz) = (2, 1e-6 * delay_us, cfo_hz);
        let (channel, grid) = (Channel::lte(cell, &config, 0).unwrap(), cell.grid(2).unwrap().to_vec());
        Self { channel, one: grid.clone(), sum: grid, rng: Rng::with_seed(1) }
    }

    fn start(&mut self, snr_db: f32) {
        self.sum.fill(Complex32::ZERO);
        self.channel.add_noise(snr_db, &mut self.sum).unwrap();
    }

    fn add(&mut self, user: &User, db: f32) {
        self.channel.restart(self.rng.u64(..));
        self.channel.propagate(&user.grid, &mut self.one).unwrap();
        let gain = Complex32::from_polar(10f32.powf(db / 20.0), TAU * self.rng.f32());
        self.sum.iter_mut().zip(&self.one).for_each(|(sum, value)| *sum += gain * value);
    }
}

/// Every resource of a PRB of each kind, and of the mixed PRB: formats with their coded bits, counts and shortening.
fn full_prbs() -> Vec<(Cell, Vec<User>)> {
    type Load = (Format, u8, u16, bool);
    let loads: [(bool, Config, &[Load]); 9] = [
        (false, config(1, 0, 0), &[(Format::OneB, 0, 36, false)]),
        (false, config(1, 0, 0), &[(Format::OneA, 0, 36, true)]),
        (true, config(1, 0, 0), &[(Format::OneA, 0, 24, true)]),
        (false, config(2, 0, 0), &[(Format::One, 0, 18, false)]),
        (false, config(1, 0, 1), &[(Format::TwoB, 11, 12, false)]),
        (false, config(1, 6, 0), &[(Format::OneB, 0, 18, true), (Format::TwoA, 4, 4, false)]),
        (true, config(2, 2, 0), &[(Format::OneA, 0, 2, false), (Format::Two, 13, 8, false)]),
        (false, config(1, 0, 0), &[(Format::Three, 22, 5, false)]),
        (true, config(1, 0, 0), &[(Format::Three, 9, 4, true)]),
    ];
    let (mut rng, mut prbs) = (Rng::with_seed(2), Vec::new());
    for (is_extended, config, kinds) in loads {
        let mut users = Vec::new();
        for &(format, bits, count, srs) in kinds {
            for mut grant in (0..count).map(|resource| grant(format, resource, bits)) {
                grant.srs = srs;
                users.push(User::new(&cell(is_extended), grant, config, &mut rng));
            }
        }
        prbs.push((cell(is_extended), users));
    }
    prbs
}

#[test]
fn every_user_of_a_full_prb_is_received_and_an_absent_one_is_not() {
    for (cell, users) in full_prbs() {
        let (mut air, mut receiver) = (Air::new(&cell, "AWGN", 0.0, 0.0), Receiver::new(&cell, 2).unwrap());
        let plans: Vec<_> = users.iter().map(|user| user.sent.plan).collect();
        let (mut receptions, mut false_alarms) = (vec![Reception::default(); plans.len()], 0);
        for (absent, (snr_db, scale)) in
            [(f32::INFINITY, 1e-20), (f32::INFINITY, 1e15), (30.0, 1.0), (8.0, 3e4)].into_iter().enumerate()
        {
            air.start(snr_db);
            let present = || users.iter().enumerate().filter(|&(at, _)| at != absent);
            present().for_each(|(at, user)| air.add(user, (at * 5 % 13) as f32 - 6.0));
            air.sum.iter_mut().for_each(|value| *value *= scale);
            receiver.receive_all(&plans, &air.sum, &mut receptions).unwrap();
            present().for_each(|(at, user)| {
                user.sent.assert_received(&receptions[at], true, &format!("{:?} at {snr_db} dB", plans[at]))
            });
            false_alarms += u32::from(receptions[absent].measurements().detected);
        }
        assert!(false_alarms <= 1, "{:?}", plans[0]);
    }
}

#[test]
fn fading_users_of_a_full_prb_seldom_pass_for_an_absent_one() {
    let (mut false_alarms, mut errors, mut trials) = (0, 0, 0);
    for (cell, users) in full_prbs() {
        let (mut air, mut receiver) = (Air::new(&cell, "EPA5", 0.0, 0.0), Receiver::new(&cell, 2).unwrap());
        for own in (0..users.len()).cycle().take(40) {
            air.start(20.0);
            users.iter().enumerate().filter(|&(at, _)| at != own).for_each(|(_, user)| air.add(user, 0.0));
            false_alarms +=
                u32::from(receiver.receive(&users[own].sent.plan, &air.sum).unwrap().measurements().detected);
            air.add(&users[own], 0.0);
            errors += u32::from(!users[own].is_right(&receiver.receive(&users[own].sent.plan, &air.sum).unwrap()));
            trials += 1;
        }
    }
    // 1% of 360 is 3.6, with a standard deviation of 1.9.
    assert!(false_alarms <= 9 && errors <= 3, "{false_alarms} false alarms and {errors} errors in {trials}");
}

#[test]
fn a_late_or_moving_neighbour_does_not_pass_for_a_user() {
    // The format with its coded bits, Δ_shift, the two resources, and the neighbour's delay and CFO.
    let cases = [
        (Format::OneB, 0, 1, [2, 3], 1.0, 0.0),
        (Format::OneA, 0, 2, [2, 3], -2.0, 0.0),
        (Format::OneB, 0, 1, [14, 26], 0.0, 300.0),
        (Format::OneB, 0, 1, [14, 2], 0.0, 300.0),
        (Format::Two, 11, 1, [2, 3], 1.0, 0.0),
        (Format::Three, 4, 1, [2, 3], 1.0, 200.0),
    ];
    let (cell, mut rng) = (cell(false), Rng::with_seed(3));
    for (format, bits, step, [own, other], delay_us, cfo_hz) in cases {
        let (mut air, mut receiver) = (Air::new(&cell, "AWGN", delay_us, cfo_hz), Receiver::new(&cell, 2).unwrap());
        let plan = User::new(&cell, grant(format, own, bits), config(step, 0, 1), &mut rng).sent.plan;
        let detections = (0..20).filter(|_| {
            air.start(0.0);
            air.add(&User::new(&cell, grant(format, other, bits), config(step, 0, 1), &mut rng), 30.0);
            receiver.receive(&plan, &air.sum).unwrap().measurements().detected
        });
        assert!(detections.count() <= 1, "{plan:?}");
    }
}

#[test]
fn false_alarms_follow_the_rate_that_is_set() {
    let formats = [
        (Format::One, 0),
        (Format::OneB, 0),
        (Format::Two, 4),
        (Format::TwoB, 8),
        (Format::Three, 4),
        (Format::Three, 16),
    ];
    let (cell, mut air) = (cell(false), Air::new(&cell(false), "AWGN", 0.0, 0.0));
    let plans = formats.map(|(format, bits)| Plan::new(&cell, &grant(format, 0, bits)).unwrap());
    let mut receiver = Receiver::new(&cell, 2).unwrap();
    // 30 are expected of each, so three standard deviations are 16.
    for (rate, trials) in [(Receiver::DEFAULT_FALSE_ALARM_RATE, 3000), (0.1, 300)] {
        let (mut receptions, mut counts) = ([Reception::default(); 6], [0; 6]);
        for _ in 0..trials {
            air.start(0.0);
            receiver.receive_all(&plans, &air.sum, &mut receptions).unwrap();
            counts.iter_mut().zip(receptions).for_each(|(count, it)| *count += u32::from(it.measurements().detected));
        }
        assert!(counts.iter().all(|count| (5..=46).contains(count)), "{counts:?} at {rate}");
        receiver.set_false_alarm_rate(0.1).unwrap();
    }
}

#[test]
fn samples_are_received_with_noise_fading_delay_and_cfo() {
    let formats = [(Format::One, 0), (Format::OneB, 0), (Format::Two, 13), (Format::TwoB, 4), (Format::Three, 22)];
    let mut rng = Rng::with_seed(4);
    for (is_extended, (format, bits)) in [false, true].into_iter().flat_map(|cp| formats.map(|it| (cp, it))) {
        let (cell, ofdm) = (cell(is_extended), OfdmConfig::default());
        let user = User::new(
            &cell,
            grant(if is_extended && bits == 4 { Format::Two } else { format }, 7, bits),
            config(2, 0, 1),
            &mut rng,
        );
        let (mut modulator, mut demodulator) =
            (Modulator::new(&cell, &ofdm).unwrap(), Demodulator::new(&cell, &ofdm).unwrap());
        let (mut air, mut receiver) = (Air::new(&cell, "EVA70", 0.0, 0.0), Receiver::new(&cell, 2).unwrap());
        let mut samples = vec![Complex32::ZERO; modulator.subframe_samples()];
        // A sample is 0.52 µs.
        for (late, cfo_hz) in [(0, 0.0), (2, 300.0), (-3, -300.0), (1, if is_extended { 200.0 } else { 700.0 })] {
            air.start(8.0);
            air.add(&user, 0.0);
            for plane in air.sum.chunks_exact_mut(user.grid.len()) {
                modulator.modulate(plane, &mut samples).unwrap();
                samples.rotate_right(i32::rem_euclid(late, 1920) as usize);
                samples
                    .iter_mut()
                    .zip(0u16..)
                    .for_each(|(it, n)| *it *= Complex32::cis(TAU * cfo_hz * f32::from(n) / 1.92e6));
                demodulator.demodulate(&samples, plane).unwrap();
            }
            let reception = receiver.receive(&user.sent.plan, &air.sum).unwrap();
            user.sent.assert_received(&reception, true, &format!("{:?}, {late} late, {cfo_hz} Hz", user.sent.plan));
        }
    }
}

#[test]
fn measures_power_noise_and_offsets() {
    let (cell, mut rng) = (cell(false), Rng::with_seed(5));
    for (format, bits, cfo_hz) in
        [(Format::OneA, 0, Some(200.0)), (Format::TwoB, 6, Some(-900.0)), (Format::Three, 12, Some(900.0))]
    {
        let user = User::new(&cell, grant(format, 3, bits), config(2, 0, 1), &mut rng);
        let (mut air, mut receiver) =
            (Air::new(&cell, "AWGN", 0.3, cfo_hz.unwrap_or(0.0)), Receiver::new(&cell, 2).unwrap());
        let mut means = [0.0; 4];
        for _ in 0..20 {
            air.start(60.0);
            air.add(&user, -57.0);
            let reception = receiver.receive(&user.sent.plan, &air.sum).unwrap();
            let seen = reception.measurements();
            assert!(user.is_right(&reception) && seen.frequency_offset_hz.is_some() == cfo_hz.is_some(), "{format}");
            let values =
                [seen.signal_power, seen.noise_power, seen.timing_offset_s, seen.frequency_offset_hz.unwrap_or(0.0)];
            means.iter_mut().zip(values).for_each(|(mean, value)| *mean += f64::from(value) / 20.0);
        }
        let (expected, tolerances) = ([2e-6, 1e-6, 0.3e-6, cfo_hz.unwrap_or(0.0)], [0.2e-6, 0.2e-6, 0.15e-6, 50.0]);
        assert!((0..4).all(|i| (means[i] - expected[i]).abs() < tolerances[i]), "{means:?} in format {format}");
    }
}

#[test]
fn the_selected_resource_has_the_greatest_power() {
    let (cell, mut rng) = (cell(false), Rng::with_seed(6));
    let users =
        [10, 11, 12, 40].map(|resource| User::new(&cell, grant(Format::OneB, resource, 0), config(1, 0, 1), &mut rng));
    let (mut air, mut receiver) = (Air::new(&cell, "EVA70", 0.5, 0.0), Receiver::new(&cell, 2).unwrap());
    let (plans, mut receptions) = (users.each_ref().map(|user| user.sent.plan), [Reception::default(); 4]);
    for selected in (0..4).cycle().take(40) {
        air.start(0.0);
        air.add(&users[selected], 0.0);
        receiver.receive_all(&plans, &air.sum, &mut receptions).unwrap();
        let powers = receptions.map(|reception| reception.measurements().signal_power);
        assert!(users[selected].is_right(&receptions[selected]) && powers.iter().all(|&it| it <= powers[selected]));
    }
}

#[test]
fn a_shortened_format_ignores_the_last_symbol_and_a_long_message_survives_a_faded_slot() {
    let (cell, mut rng) = (cell(false), Rng::with_seed(7));
    for (format, bits, srs) in [(Format::OneA, 0, true), (Format::Three, 22, true), (Format::Two, 13, false)] {
        let mut grant = grant(format, 1, bits);
        grant.srs = srs;
        let User { sent, mut grid } = User::new(&cell, grant, config(1, 0, 1), &mut rng);
        grid[..7 * cell.subcarriers()].iter_mut().for_each(|value| *value *= 0.02);
        grid[13 * cell.subcarriers()..].iter_mut().filter(|_| srs).for_each(|value| value.re = f32::NAN);
        sent.assert_received(
            &Receiver::new(&cell, 1).unwrap().receive(&sent.plan, &grid).unwrap(),
            true,
            &format.to_string(),
        );
    }
}

#[test]
fn a_late_users_own_leakage_does_not_hide_it() {
    let (cell, mut rng) = (cell(false), Rng::with_seed(8));
    let (mut air, mut receiver) = (Air::new(&cell, "AWGN", 2.3, 0.0), Receiver::new(&cell, 1).unwrap());
    let user = User::new(&cell, grant(Format::Two, 2, 11), config(1, 0, 1), &mut rng);
    for _ in 0..100 {
        air.start(12.0);
        air.add(&user, 0.0);
        assert!(user.is_right(&receiver.receive(&user.sent.plan, &air.sum[..user.grid.len()]).unwrap()));
    }
}
