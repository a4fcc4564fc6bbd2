use ulphy::lte::{Cell, prach, pucch, srs};
use ulphy::slot::{Access, Cause, Encoder, LteEncoder, NrEncoder, Step, Work};
use ulphy_checks::slot::{Rig, Standard};

use super::without_heap;

fn meet_every_fate<E: Standard>() {
    let mut rig = Rig::<E>::new(0, 2, 2, 0);
    let counters = without_heap(|| {
        for index in (0..30).step_by(10) {
            let time = |offset| rig.first.after(index + offset);
            let (refused, missed, overdue) = (time(3), time(4), time(6));
            let queued = [0, 1, 2].map(|offset| rig.submit(index + offset).is_ok());
            assert_eq!(queued, [true, true, false]);
            for access in [Access::Clear, Access::Busy] {
                rig.worker.step().unwrap();
                rig.radio.poll().unwrap();
                _ = rig.radio.take(access);
            }
            E::push(rig.submitter.begin(), 1, 0);
            rig.submitter.submit(refused).unwrap();
            rig.worker.step().unwrap();
            rig.submitter.next_refusal().unwrap();

            (4..=5).for_each(|offset| rig.submit(index + offset).unwrap());
            assert_eq!(rig.worker.step(), Ok(Step::Encoded(missed)));
            rig.clock.set(overdue.air_time());
            rig.radio.poll().unwrap();
            rig.worker.step().unwrap();
            rig.submit(index + 5).unwrap_err();
        }
        rig.radio.counters()
    });
    assert_eq!(counters.sent(), 3);
    for &cause in Cause::ALL {
        assert_eq!(counters.dropped(cause), if cause == Cause::Stopped { 0 } else { 3 }, "{cause:?}");
    }
}

#[test]
fn no_fate_of_a_slot_allocates() {
    meet_every_fate::<LteEncoder>();
    meet_every_fate::<NrEncoder>();
}

#[test]
fn no_lte_channel_allocates_in_the_pipeline() {
    let mut encoder = LteEncoder::new(&Cell::new(3, 15), &Default::default(), &Default::default()).unwrap();
    let (mut work, mut out) = (encoder.work(), encoder.waveform::<ulphy::Complex<i16>>());
    let (time, request) = (encoder.slot_time(0, 1, 0).unwrap(), pucch::Payload::default().with_sr(true));
    without_heap(|| {
        work.push_pucch(&pucch::Grant::new(70, pucch::Format::One, 5), &request).unwrap();
        work.push_srs(&srs::Grant::new(5)).unwrap();
        encoder.encode(time, &work, &mut out).unwrap();
        work.clear();
        work.push_prach(&prach::Grant::new(prach::Format::F3, 22, 1)).unwrap();
        encoder.encode(time.after(1), &work, &mut out).unwrap();
    });
}
