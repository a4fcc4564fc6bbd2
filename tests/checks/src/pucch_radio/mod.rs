//! The PUCCH receivers of both standards, from samples with what a radio and other users add to them.

mod air;

use ulphy::nr::pucch::{Format, Format0, Format1, Format2, Format3, Format4, Grant, Occ, Resource};
use ulphy::nr::{Allocation, Carrier, SubcarrierSpacing, SymbolRange};
use ulphy::{CyclicPrefix, Hints, Measurements, lte};

use self::air::{Air, Path, Plan, Station};

const PRB: Allocation = Allocation::contiguous(0, 1);
const HOPPING: Allocation = Allocation::hopping(0, 1, 5);

fn nr(allocation: Allocation, symbols: u8, format: Format, bits: u16) -> Plan {
    let grant = Grant::new(70, Resource::new(allocation, SymbolRange::new(0, symbols), format), bits);
    Plan::Nr(ulphy::nr::pucch::Plan::new(&Carrier::new(1, SubcarrierSpacing::Khz30, 6), &grant).unwrap())
}

fn format0(symbols: u8, shift: u8, bits: u16) -> Plan {
    nr(PRB, symbols, Format::Zero(Format0::new(shift)), bits)
}

fn format1(shift: u8, code: u8) -> Plan {
    nr(PRB, 14, Format::One(Format1::new(shift, code)), 2)
}

fn format4(index: u8) -> Plan {
    nr(HOPPING, 14, Format::Four(Format4::new(Occ { length: 4, index })), 22)
}

/// Format 1b has no `bits` of CSI. Format 2 gets the extended cyclic prefix.
fn lte(format: lte::pucch::Format, resource: u16, bits: u8) -> Plan {
    let (mut cell, mut grant) = (lte::Cell::new(150, 6), lte::pucch::Grant::new(70 + resource, format, resource));
    (grant.cqi_bits, grant.config.n_rb_cqi) = (bits, u8::from(bits > 0));
    if format == lte::pucch::Format::Two {
        cell.cyclic_prefix = CyclicPrefix::Extended;
    }
    Plan::Lte(lte::pucch::Plan::new(&cell, &grant).unwrap())
}

/// Every format. Each starts on the lowest PRB.
fn formats() -> [Plan; 11] {
    use lte::pucch::Format::{OneB, Three, Two, TwoB};
    [
        format0(2, 1, 2),
        format1(3, 2),
        nr(HOPPING, 9, Format::One(Format1::new(5, 1)), 2),
        nr(Allocation::contiguous(0, 3), 2, Format::Two(Format2::default()), 30),
        nr(PRB, 14, Format::Three(Format3::default()), 11),
        nr(Allocation::hopping(0, 2, 4), 14, Format::Three(Format3::default()), 200),
        format4(1),
        lte(OneB, 14, 0),
        lte(TwoB, 2, 10),
        lte(Two, 2, 8),
        lte(Three, 2, 16),
    ]
}

fn at(db: f32) -> Path {
    Path { db, ..Path::default() }
}

/// Sends each format along each of `paths` on so many `antennas`, and asserts that it is decoded after `impair`.
fn assert_all_decode(
    antennas: u8,
    paths: &[Path],
    impair: impl Fn(&mut Air, usize),
    check: impl Fn(&Plan, &Path, Measurements) -> bool,
) {
    for (number, plan) in formats().iter().enumerate() {
        let mut station = Station::new(plan, antennas);
        for (trial, path) in paths.iter().enumerate() {
            let mut air = Air::new(antennas, (20 * number + trial) as u64);
            let sent = station.send(plan, *path, &mut air);
            impair(&mut air, trial);
            let (fields, seen) = station.receive(&[*plan], &[], &air).remove(0);
            assert!(fields == Some(sent) && check(plan, path, seen), "format {number} in trial {trial}: {seen:?}");
        }
    }
}

#[test]
fn a_cfo_of_up_to_a_quarter_of_a_subcarrier_is_found() {
    let paths = [-0.25, -0.16, 0.04, 0.089, 0.111, 0.21].map(|cfo| Path { cfo, ..at(15.0) });
    let is_near = |plan: &Plan, path: &Path, seen: Measurements| {
        (seen.frequency_offset_hz.unwrap() / plan.spacing_hz() - path.cfo).abs() < 0.015
    };
    assert_all_decode(2, &paths, |_, _| (), is_near);
}

#[test]
fn a_hint_moves_the_search_for_the_cfo() {
    for plan in formats() {
        let (mut station, mut air) = (Station::new(&plan, 2), Air::new(2, 1));
        let sent = station.send(&plan, Path { cfo: 0.36, ..at(15.0) }, &mut air);
        let hints = Hints::default().with_frequency_offset_hz(0.35 * plan.spacing_hz());
        let (fields, seen) = station.receive(&[plan], &[hints], &air).remove(0);
        let error = seen.frequency_offset_hz.unwrap() / plan.spacing_hz() - 0.36;
        assert!(fields == Some(sent) && error.abs() < 0.02, "{seen:?} for {plan:?}");
    }
}

#[test]
fn an_interferer_is_rejected_on_eight_antennas() {
    let is_measured = |_: &Plan, _: &Path, seen: Measurements| {
        seen.antennas.len() == 8 && (17.0..23.0).contains(&(10.0 * seen.noise_power.log10()))
    };
    assert_all_decode(8, &[at(5.0); 2], |air, _| air.add_interferer(20.0), is_measured);
}

#[test]
fn the_weak_cyclic_shifts_of_an_interferer_are_not_taken_for_the_noise() {
    let plan = format0(1, 0, 2);
    let mut station = Station::new(&plan, 8);
    let errors = (0..200).filter(|&seed| {
        let mut air = Air::new(8, seed);
        let sent = station.send(&plan, at(12.0), &mut air);
        air.add_interferer(22.0);
        station.receive(&[plan], &[], &air)[0].0 != Some(sent)
    });
    let errors = errors.count();
    assert!(errors <= 4, "{errors}");
}

#[test]
fn a_noisy_antenna_is_measured_and_does_no_harm() {
    let is_measured = |_: &Plan, _: &Path, seen: Measurements| {
        let [quiet, noisy] = seen.antennas[..] else { return false };
        (4.0..16.0).contains(&quiet.signal)
            && (0.3..3.0).contains(&quiet.noise)
            && (100.0..1000.0).contains(&noisy.noise)
    };
    assert_all_decode(2, &[at(9.0); 2], |air, _| air.add_noise(1, 25.0), is_measured);
}

#[test]
fn a_tone_is_erased_on_one_antenna() {
    // NR's subcarriers lie on whole numbers, and LTE's between them.
    let tones = [-36.0, -31.5, -29.0, -27.3];
    assert_all_decode(1, &[at(18.0); 4], |air, trial| air.add_tone(tones[trial], 32.0), |_, _, _| true);
}

#[test]
fn an_echo_as_late_as_the_prefix_allows_leaves_no_errors() {
    let paths = [(0, 7), (-2, 6), (4, -2), (3, 4)].map(|(delay, echo)| Path { delay, echo: Some(echo), ..at(35.0) });
    assert_all_decode(1, &paths, |_, _| (), |_, _, _| true);
}

#[test]
fn a_late_or_moving_neighbour_neither_hides_a_user_nor_passes_for_it() {
    use lte::pucch::Format::{OneB, Three, TwoB};
    // Three samples are 0.8 µs in NR, and 0.012 subcarriers are 350 Hz. 0.02 are 0.1 ppm of 6 GHz, or in LTE of 3 GHz.
    let (late, moving) = (Path { delay: 3, ..at(20.0) }, Path { cfo: 0.012, ..at(20.0) });
    let both = Path { delay: 3, cfo: 0.02, ..at(20.0) };
    let cases = [
        (format1(6, 0), format1(0, 0), late, -3.0),
        (format1(11, 0), format1(0, 0), late, 0.0),
        (format1(0, 1), format1(0, 0), moving, 0.0),
        (format1(11, 1), format1(0, 0), both, 0.0),
        (format0(2, 4, 1), format0(2, 0, 1), late, 8.0),
        (format4(2), format4(0), late, 5.0),
        (lte(OneB, 2, 0), lte(OneB, 3, 0), late, 0.0),
        (lte(OneB, 14, 0), lte(OneB, 2, 0), both, 0.0),
        (lte(TwoB, 2, 6), lte(TwoB, 3, 6), late, 5.0),
        (lte(Three, 2, 16), lte(Three, 3, 16), both, 5.0),
    ];
    let (mut false_alarms, mut errors) = ([0; 10], [0; 10]);
    for (number, (user, neighbour, path, db)) in cases.into_iter().enumerate() {
        let mut station = Station::new(&user, 2);
        for seed in 0..8 {
            let mut air = Air::new(2, seed + 8 * number as u64);
            station.send(&neighbour, path, &mut air);
            false_alarms[number] += u32::from(station.receive(&[user], &[], &air)[0].1.detected);
            let sent = station.send(&user, at(db), &mut air);
            errors[number] += u32::from(station.receive(&[user], &[], &air)[0].0 != Some(sent));
        }
    }
    // 1% of 80 is 0.8.
    assert!(false_alarms.iter().sum::<u32>() <= 3 && errors.iter().sum::<u32>() <= 1, "{false_alarms:?}, {errors:?}");
}

/// Sends all `users` along the `path` of each but every seventh, and asserts that together they are received as sent.
fn assert_received_together(users: &[Plan], antennas: u8, has_hints: bool, path: impl Fn(usize) -> Path) {
    let (mut station, mut air) = (Station::new(&users[0], antennas), Air::new(antennas, 5));
    let sent = Vec::from_iter(
        users.iter().enumerate().map(|(at, user)| (at % 7 != 5).then(|| station.send(user, path(at), &mut air))),
    );
    let hint = |at: usize| Hints::default().with_frequency_offset_hz(path(at).cfo * users[0].spacing_hz());
    let hints = Vec::from_iter((0..users.len()).filter(|_| has_hints).map(hint));
    let received = Vec::from_iter(station.receive(users, &hints, &air).into_iter().map(|(fields, _)| fields));
    let wrong = Vec::from_iter((0..users.len()).filter(|&at| received[at] != sent[at]));
    assert!(wrong.len() <= 1 && wrong.iter().all(|&at| sent[at].is_none()), "users {wrong:?} of {}", users.len());
}

#[test]
fn no_code_need_be_empty() {
    let full = Vec::from_iter((0..84).map(|at| format1(at % 12, at / 12)));
    assert_received_together(&full, 2, false, |user| at((user * 5 % 11) as f32 - 2.0));
    let requests = Vec::from_iter((0..12).map(|shift| format0(1, shift, 0)));
    assert_received_together(&requests, 4, false, |_| at(15.0));

    // Two free cyclic shifts show the noise without a list. With one, twelve users of one power show it themselves.
    let (mut station, mut air) = (Station::new(&requests[0], 2), Air::new(2, 6));
    requests[..10].iter().for_each(|user| drop(station.send(user, at(25.0), &mut air)));
    let heard = requests.iter().map(|user| station.receive(&[*user], &[], &air)[0].1.detected);
    assert!(heard.eq((0..12).map(|shift| shift < 10)));
    requests[10..].iter().for_each(|user| drop(station.send(user, at(25.0), &mut air)));
    assert!(station.receive(&requests, &[], &air).iter().all(|(_, seen)| seen.detected));
}

#[test]
fn leakage_that_cancels_a_user_does_not_hide_it() {
    let (user, neighbour) = (format1(6, 0), format1(0, 0));
    let mut station = Station::new(&user, 1);
    let errors = (0..300).filter(|&seed| {
        // The two are then about equally strong on the user's cyclic shift.
        let mut air = Air::new(1, seed);
        station.send(&neighbour, Path { delay: 3, ..at(20.0) }, &mut air);
        let sent = station.send(&user, at(-4.0), &mut air);
        station.receive(&[user], &[], &air)[0].0 != Some(sent)
    });
    assert_eq!(errors.count(), 0);
}

#[test]
fn a_neighbour_on_the_next_occ_does_not_turn_a_users_point() {
    // The CFO is that of 350 Hz at 15 kHz, and leaks more into the user's OCC than the user has.
    let (user, neighbour) = (format1(0, 1), format1(0, 0));
    let (mut station, mut false_alarms) = (Station::new(&user, 1), 0);
    for seed in 0..100 {
        let mut air = Air::new(1, seed);
        station.send(&neighbour, Path { cfo: 0.0233, ..at(15.0) }, &mut air);
        false_alarms += u32::from(station.receive(&[user], &[], &air)[0].1.detected);
        let sent = station.send(&user, at(5.0), &mut air);
        assert_eq!(station.receive(&[user], &[], &air)[0].0, Some(sent), "seed {seed}");
    }
    assert!(false_alarms <= 4, "{false_alarms}");
}

#[test]
fn users_from_one_direction_are_no_interferer() {
    let users = Vec::from_iter((0..12).map(|at| lte(lte::pucch::Format::TwoB, at, 4)));
    let (mut station, mut air) = (Station::new(&users[0], 4), Air::new(4, 7));
    let path = |user: usize| Path { is_in_phase: true, ..at(15.0 + (user * 5 % 12) as f32) };
    let sent = Vec::from_iter(users.iter().enumerate().map(|(at, user)| Some(station.send(user, path(at), &mut air))));
    assert!(users.iter().map(|user| station.receive(&[*user], &[], &air).remove(0).0).eq(sent));
}

#[test]
fn listed_users_each_have_their_own_delay_and_cfo() {
    let path = |user: usize| Path {
        delay: user as isize * 3 % 5 - 2,
        cfo: (user * 7 % 9) as f32 * 0.004 - 0.016,
        ..at((user * 5 % 16) as f32)
    };
    assert_received_together(&Vec::from_iter((0..18).map(|at| format1(at % 6 * 2, at / 6 * 2))), 2, false, path);
    assert_received_together(
        &Vec::from_iter((0..18).map(|at| lte(lte::pucch::Format::OneB, 2 * at, 0))),
        2,
        false,
        path,
    );
    // Trains that go both ways, on one cyclic shift.
    let train = |user: usize| Path { cfo: [0.111, -0.111, 0.111][user], ..at(4.0 * user as f32) };
    assert_received_together(&[format1(0, 1), format1(0, 0), format1(0, 3)], 2, true, train);
}

#[test]
fn leakage_that_fills_a_prb_is_neither_noise_nor_interference() {
    let users = Vec::from_iter((0..18).map(|at| lte(lte::pucch::Format::OneB, 2 * at, 0)));
    let mut station = Station::new(&users[0], 2);
    for seed in 0..4 {
        let mut air = Air::new(2, seed);
        for (at, user) in users.iter().enumerate().skip(1) {
            let path =
                Path { delay: [-2, 2, 1][at % 3], cfo: [0.012, -0.012][at % 2], ..self::at(12.0 + at as f32 / 3.0) };
            station.send(user, path, &mut air);
        }
        let sent = station.send(&users[0], at(-1.0), &mut air);
        let (fields, seen) = station.receive(&users[..1], &[], &air).remove(0);
        assert!(fields == Some(sent) && seen.noise_power < 4.0, "{seen:?} with seed {seed}");
    }
}

#[test]
fn users_that_are_in_phase_are_no_tone() {
    let in_phase = |_| Path { is_in_phase: true, ..at(20.0) };
    let request = |at: u8| nr(PRB, 14, Format::One(Format1::new(at % 12, at / 12)), 0);
    assert_received_together(&Vec::from_iter((0..19).map(request)), 1, false, in_phase);
    assert_received_together(&Vec::from_iter((0..7).map(|shift| format0(1, shift, 0))), 1, false, in_phase);
    assert_received_together(
        &Vec::from_iter((0..12).map(|at| lte(lte::pucch::Format::TwoB, at, 4))),
        1,
        false,
        in_phase,
    );
}
