//! The slots of a repeated PUCCH, combined. Every signal is the reference's.

use fastrand::Rng;
use ulphy::nr::Allocation;
use ulphy::nr::pucch::Repetition;

use super::tests::{HOPPING, Setting, fill_with_noise, four, grant, one, path, send, station, three, two, zero};
use super::*;

/// Each format, with an SNR at which one slot seldom does and eight nearly always do.
fn settings() -> [(Setting, f32); 5] {
    [
        ((HOPPING, 1, zero(2), 2), -6.0),
        ((HOPPING, 4, one(3, 1), 2), -12.0),
        ((Allocation::hopping(0, 2, 2), 1, two(1, 0), 6), -5.5),
        ((HOPPING, 5, three(1, 0), 14), -7.0),
        ((HOPPING, 7, four(2, 1), 8), -9.5),
    ]
}

/// Eight repetitions that hop, from the last slot but one of a frame on.
fn repetitions(setting: Setting) -> Vec<Sent> {
    let mut grant = grant(setting, 5);
    (grant.slot, grant.repetition) = (18, Repetition::new(8).with_inter_slot_hopping());
    let carrier = *send(&grant).plan.carrier();
    (0..8).map(|age| send(&grant.after(&carrier, age))).collect()
}

fn is_right(sent: &Sent, reception: &mut Reception) -> bool {
    read(reception)[0]
        .as_ref()
        .is_some_and(|(verdict, bytes)| verdict.is_reliable() && *bytes == to_bytes(&sent.bits[0]))
}

#[test]
fn eight_slots_decode_where_one_does_not_even_if_one_is_dropped_and_one_is_jammed() {
    let (mut rng, mut combiner) = (Rng::with_seed(1), Combiner::new());
    for (setting, db) in settings() {
        let slots = repetitions(setting);
        let ((mut receiver, mut grid), mut right) = (station(&slots[0], 2), [0; 8]);
        for _ in 0..20 {
            combiner.clear();
            for (age, sent) in slots.iter().enumerate() {
                fill_with_noise(sent, &mut grid, &mut rng);
                match age {
                    3 => {}
                    4 => grid.iter_mut().for_each(|value| *value *= 30.0),
                    _ => sent.add_to(&mut grid, path(db + 0.1 * rng.f32(), 100e-9, 200.0)),
                }
                let mut reception = receiver.receive_repetition(&sent.plan, &grid, &mut combiner).unwrap();
                right[age] += u32::from(is_right(sent, &mut reception));
            }
        }
        assert!(right[0] <= 12 && right[7] >= 18, "{right:?} for {setting:?}");
    }
}

#[test]
fn combined_noise_is_detected_at_the_rate_that_is_set() {
    let (mut rng, mut combiner) = (Rng::with_seed(2), Combiner::new());
    for (setting, _) in settings() {
        let slots = repetitions(setting);
        let (mut receiver, mut grid) = station(&slots[0], 1);
        receiver.set_false_alarm_rate(0.1).unwrap();
        let detections = (0..200).filter(|_| {
            combiner.clear();
            for sent in &slots[..3] {
                fill_with_noise(sent, &mut grid, &mut rng);
                receiver.add_repetition(&sent.plan, &grid, &mut combiner).unwrap();
            }
            fill_with_noise(&slots[3], &mut grid, &mut rng);
            receiver.receive_repetition(&slots[3].plan, &grid, &mut combiner).unwrap().measurements().detected
        });
        // At most 20 are expected, with a standard deviation of 4.2.
        let count = detections.count();
        assert!((1..=33).contains(&count), "{count} for {setting:?}");
    }
}

#[test]
fn a_combiner_refuses_another_pucch_and_a_ninth_slot() {
    let (slots, other) = (repetitions(settings()[1].0), repetitions(settings()[0].0));
    let ((mut receiver, grid), mut combiner) = (station(&slots[0], 1), Combiner::new());
    for sent in &slots {
        assert_eq!(receiver.add_repetition(&sent.plan, &grid[1..], &mut combiner).unwrap_err().field(), "grid");
        receiver.add_repetition(&sent.plan, &grid, &mut combiner).unwrap();
        assert_eq!(receiver.add_repetition(&other[0].plan, &grid, &mut combiner).unwrap_err().field(), "combiner");
    }
    assert_eq!(receiver.add_repetition(&slots[0].plan, &grid, &mut combiner).unwrap_err().field(), "combiner");
    assert_eq!(combiner.slots(), 8);
}
