//! The slot pipeline, on a clock that the test sets.

use std::ffi::c_void;
use std::ptr::{null, null_mut};
use std::sync::Arc;

use ulphy::nr::pucch::{self, Format, Format0};
use ulphy::nr::{PrefixExtension, pusch};
use ulphy::slot::{Access, Clock, LteEncoder, NrEncoder, Pipeline, SharedClock};
use ulphy::{Complex, Complex32, lte};
use ulphy_c::*;

use crate::support::*;

unsafe extern "C" fn now(context: *mut c_void) -> u64 {
    unsafe { &*context.cast::<SharedClock>() }.now()
}

macro_rules! pipeline {
    ($submitter:ident, $worker:ident, $radio:ident = $constructor:ident($carrier:expr, $config:expr, $clock:ident)) => {
        let (mut ends, context) = (ulphy_pipeline::default(), Arc::as_ptr(&$clock).cast_mut().cast());
        assert_eq!(unsafe { $constructor($carrier, null(), $config, Some(now), context, &mut ends) }, ULPHY_OK);
        let ulphy_pipeline { submitter: $submitter, worker: $worker, radio: $radio } = ends;
        let _owners = (Owner($submitter, ulphy_submitter_free), Owner($radio, ulphy_radio_free));
    };
}

#[test]
fn a_stepped_nr_pipeline_sends_and_counts() {
    let ((c_carrier, carrier), (c_pusch, pusch)) = (carriers(6), crate::nr_pusch::grants());
    let (c_pucch, pucch) = crate::nr_pucch::grants(0, Format::Zero(Format0::new(0)), 2, 0);
    let (clock, config) =
        (Arc::new(SharedClock::new(1 << 40)), with!(ulphy_pipeline_config::default(), queue_depth = 1, lead = 100));
    pipeline!(submitter, worker, radio = ulphy_nr_pipeline_new(&c_carrier, &config, clock));
    let data = noise(pusch::Plan::new(&carrier, &pusch).unwrap().block_bits() / 8);
    let payload = ulphy_nr_pusch_payload { data: data.as_ptr(), data_len: data.len(), ..Default::default() };
    let mut time = ulphy_slot_time { frame: 1023, slot: 19, air_time: (1 << 40) + 4000 };
    let (mut offer, mut burst) = (ulphy_offer::default(), ulphy_burst::default());

    returns!(ULPHY_NOTHING, ulphy_worker_step(worker));
    returns!(ULPHY_NOTHING, ulphy_radio_poll(radio, &mut offer));
    returns!(ULPHY_ERROR_STATE, ulphy_radio_take(radio, 0, 0, &mut burst));
    ok!(ulphy_submitter_begin(submitter));
    ok!(ulphy_submitter_add_nr_pusch(submitter, &c_pusch, &payload));
    ok!(ulphy_submitter_add_nr_pucch(submitter, &c_pucch, &with!(ulphy_nr_pucch_payload::default(), sr = 1)));
    ok!(ulphy_submitter_add_nr_srs(submitter, &with!(ulphy_nr_srs_grant::default(), freq_domain_shift = 2)));
    ok!(ulphy_submitter_extend_prefix(submitter, &with!(ulphy_nr_extension::default(), index = 1)));
    fails!(
        ULPHY_ERROR_STATE,
        "submitter",
        ulphy_submitter_add_lte_pusch(submitter, &Default::default(), &Default::default())
    );
    returns!(ULPHY_ERROR_LATE, ulphy_submitter_submit(submitter, &with!(time, air_time = (1 << 40) + 50)));
    ok!(ulphy_submitter_submit(submitter, &time));
    fails!(ULPHY_ERROR_VALUE, "air_time", ulphy_submitter_submit(submitter, &time));
    returns!(ULPHY_ERROR_QUEUE_FULL, ulphy_submitter_submit(submitter, &with!(time, air_time = time.air_time + 1920)));
    ok!(ulphy_worker_step(worker));
    ok!(ulphy_radio_poll(radio, &mut offer));
    ok!(ulphy_radio_take(radio, ULPHY_ACCESS_CLEAR as u32, 0, &mut burst));

    let encoder = NrEncoder::new(&carrier, &Default::default(), &Default::default()).unwrap();
    let their_time = encoder.slot_time(1023, 19, time.air_time).unwrap();
    let mut rust = Pipeline::<_, Complex32>::new(encoder, clock.clone(), &Default::default()).unwrap();
    rust.submitter.begin().push_pusch(&pusch, &pusch::Payload::new(&data)).unwrap();
    rust.submitter.work().push_pucch(&pucch, &pucch::Payload::default().with_sr(true)).unwrap();
    rust.submitter.work().push_srs(&with!(ulphy::nr::srs::Grant::new(0), freq_domain_shift = 2)).unwrap();
    rust.submitter.work().extend_prefix(PrefixExtension::scheduled(1, 0, None, None).unwrap());
    rust.submitter.submit(their_time).unwrap();
    rust.worker.step().unwrap();
    let theirs = rust.radio.poll().unwrap().unwrap();
    assert_eq!((offer.time, offer.first_start, offer.last_start), (time, theirs.first_start, theirs.last_start));
    let theirs = rust.radio.take(Access::Clear).unwrap();
    assert_eq!(
        (burst.time, burst.start, burst.layers, burst.cf32[1], burst.ci16[0]),
        (time, theirs.start(), 1, null(), null())
    );
    assert_eq!(Some(unsafe { std::slice::from_raw_parts(burst.cf32[0], burst.len) }), theirs.layer(0));

    let mut send = |grant| {
        ok!(ulphy_submitter_advance(submitter, &mut time, 1));
        ok!(ulphy_submitter_add_nr_pusch(submitter, &grant, &payload));
        ok!(ulphy_submitter_submit(submitter, &time));
        ok!(ulphy_worker_step(worker));
    };
    let mut refused = ulphy_slot_time::default();
    send(with!(c_pusch, rv = 4));
    ok!(ulphy_submitter_next_refusal(submitter, &mut refused));
    assert_eq!((refused, field()), (ulphy_slot_time { frame: 0, slot: 0, air_time: (1 << 40) + 5920 }, "rv"));
    returns!(ULPHY_NOTHING, ulphy_submitter_next_refusal(submitter, &mut refused));
    send(c_pusch);
    ok!(ulphy_radio_poll(radio, &mut offer));
    returns!(ULPHY_ERROR_CHANNEL_BUSY, ulphy_radio_take(radio, ULPHY_ACCESS_BUSY as u32, 0, &mut burst));
    send(c_pusch);
    ok!(ulphy_radio_poll(radio, &mut offer));
    clock.set(offer.last_start);
    returns!(ULPHY_ERROR_LATE, ulphy_radio_take(radio, ULPHY_ACCESS_CLEAR as u32, 0, &mut burst));

    let mut counts = [ulphy_counters::default(); 2];
    ok!(ulphy_submitter_counters(submitter, &mut counts[0]));
    ok!(ulphy_radio_counters(radio, &mut counts[1]));
    for count in counts {
        assert_eq!([count.submitted, count.sent, count.in_flight, count.worker_late, count.stopped], [7, 1, 0, 0, 0]);
        assert_eq!(
            [count.submitted_late, count.queue_full, count.channel_busy, count.refused, count.radio_missed],
            [1, 1, 1, 2, 1]
        );
    }
    unsafe { ulphy_worker_free(worker) };
    returns!(ULPHY_ERROR_STOPPED, ulphy_radio_poll(radio, &mut offer));
}

#[test]
fn a_spawned_lte_pipeline_starts_late_on_a_busy_channel() {
    let ((c_cell, cell), (c_grant, grant)) = (cells(50), crate::lte_pusch::laa_grants());
    let (clock, config) = (Arc::new(SharedClock::new(0)), with!(ulphy_pipeline_config::default(), format = 1));
    fails!(
        ULPHY_ERROR_POINTER,
        "pipeline",
        ulphy_lte_pipeline_new(&c_cell, null(), null(), None, null_mut(), null_mut())
    );
    pipeline!(submitter, worker, radio = ulphy_lte_pipeline_new(&c_cell, &config, clock));
    let (_owner, mut refusals) = (Owner(worker, ulphy_worker_free), 0);
    let no_such_core = with!(ulphy_thread_config::default(), core = 1000);
    assert_eq!(unsafe { ulphy_worker_spawn(worker, &no_such_core, &mut refusals) }, ULPHY_OK);
    assert_eq!((refusals, field()), (1, "core"));
    fails!(ULPHY_ERROR_STATE, "worker", ulphy_worker_step(worker));

    let data = noise(lte::pusch::Plan::new(&cell, &grant).unwrap().block_bits(0) / 8);
    ok!(ulphy_submitter_add_lte_pusch(submitter, &c_grant, &crate::lte_pusch::payload(&data)));
    ok!(ulphy_submitter_submit(submitter, &ulphy_slot_time { frame: 0, slot: 4, air_time: 20_000 }));
    let (mut counts, mut burst) = (ulphy_counters::default(), ulphy_burst::default());
    while unsafe { ulphy_radio_poll(radio, &mut Default::default()) } == ULPHY_NOTHING {
        ok!(ulphy_radio_counters(radio, &mut counts));
        assert_eq!(counts.in_flight, 1);
        std::thread::yield_now();
    }
    ok!(ulphy_radio_take(radio, ULPHY_ACCESS_CLEAR_FROM as u32, 22_000, &mut burst));

    let encoder = LteEncoder::new(&cell, &Default::default(), &Default::default()).unwrap();
    let time = encoder.slot_time(0, 4, 20_000).unwrap();
    let mut rust = Pipeline::<_, Complex<i16>>::new(encoder, clock.clone(), &Default::default()).unwrap();
    rust.submitter.begin().push_pusch(&grant, &lte::pusch::Payload::new(&data)).unwrap();
    rust.submitter.submit(time).unwrap();
    rust.worker.step().unwrap();
    rust.radio.poll().unwrap();
    let theirs = rust.radio.take(Access::ClearFrom(22_000)).unwrap();
    assert_eq!((burst.start, burst.len), (27_680, 7680));
    assert_eq!(Some(unsafe { std::slice::from_raw_parts(burst.ci16[0].cast(), burst.len) }), theirs.layer(0));
}

#[test]
fn an_lte_pipeline_sends_a_pucch_an_srs_and_a_preamble() {
    let ((c_cell, cell), clock) = (cells(15), Arc::new(SharedClock::new(0)));
    pipeline!(submitter, worker, radio = ulphy_lte_pipeline_new(&c_cell, null(), clock));
    let _owner = Owner(worker, ulphy_worker_free);
    let encoder = LteEncoder::new(&cell, &Default::default(), &Default::default()).unwrap();
    let first = encoder.slot_time(0, 1, 20_000).unwrap();
    let mut rust = Pipeline::<_, Complex32>::new(encoder, clock.clone(), &Default::default()).unwrap();
    for (later, len) in [(0, 3840), (1, 2 * 3840)] {
        let (time, work, mut burst) = (first.after(later), rust.submitter.begin(), ulphy_burst::default());
        ok!(ulphy_submitter_begin(submitter));
        if later == 0 {
            let (request, sounding) = (
                with!(ulphy_lte_pucch_grant::default(), rnti = 70, srs = 1),
                with!(ulphy_lte_srs_grant::default(), freq_hopping_c_srs = 5),
            );
            ok!(ulphy_submitter_add_lte_pucch(submitter, &request, &with!(ulphy_lte_pucch_payload::default(), sr = 1)));
            ok!(ulphy_submitter_add_lte_srs(submitter, &sounding));
            let request = with!(lte::pucch::Grant::new(70, lte::pucch::Format::One, 0), srs = true);
            work.push_pucch(&request, &lte::pucch::Payload::default().with_sr(true)).unwrap();
            work.push_srs(&lte::srs::Grant::new(5)).unwrap();
        } else {
            ok!(ulphy_submitter_add_lte_prach(submitter, &with!(ulphy_lte_prach_grant::default(), format = 1)));
            work.push_prach(&lte::prach::Grant::new(lte::prach::Format::F1, 0, 0)).unwrap();
        }
        ok!(ulphy_submitter_submit(submitter, &time.into()));
        ok!(ulphy_worker_step(worker));
        ok!(ulphy_radio_poll(radio, &mut Default::default()));
        ok!(ulphy_radio_take(radio, ULPHY_ACCESS_CLEAR as u32, 0, &mut burst));
        rust.submitter.submit(time).unwrap();
        rust.worker.step().unwrap();
        rust.radio.poll().unwrap();
        let theirs = rust.radio.take(Access::Clear).unwrap();
        assert_eq!(burst.len, len);
        assert!(Some(unsafe { std::slice::from_raw_parts(burst.cf32[0], burst.len) }) == theirs.layer(0));
    }
}
