//! Recordings of several jobs.

use std::fs;

use serde_json::{Value, json};
use tempfile::tempdir;
use ulphy::Complex32;

use crate::generate::{assert_close, generate};
use crate::support::{cf32, changed, command, job, samples, ulphy};

/// Of the small NR carrier.
pub const SLOT_SAMPLES: usize = 1920;

pub fn pucch(changes: Value) -> String {
    changed(json!({"channel": "nr-pucch", "carrier": {"n_prb": 4}}), changes)
}

pub fn lte(changes: Value) -> String {
    changed(json!({"channel": "lte-pusch", "cell": {"n_prb": 6}, "mcs": {"index": 2}}), changes)
}

pub struct Take {
    meta: Value,
    pub data: Vec<u8>,
    pub decoded: Vec<Value>,
}

#[track_caller]
pub fn record(jobs: &[String], options: &[&str]) -> Take {
    let folder = tempdir().unwrap();
    generate(&folder, "take", &jobs.join("\n"), options).succeeded();
    let name = folder.path().join("take");
    let read = |extension| fs::read(name.with_extension(extension)).unwrap();
    let decoded = ulphy(&["decode", name.to_str().unwrap()], "").succeeded().results();
    Take { meta: serde_json::from_slice(&read("sigmf-meta")).unwrap(), data: read("sigmf-data"), decoded }
}

#[track_caller]
pub fn assert_refused(jobs: &[String], options: &[&str], message: &str) {
    let outcome = ulphy(&[&["generate", "-", "-o", "-"], options].concat(), jobs.join("\n")).failed_with(message);
    assert_eq!(outcome.stdout, "");
}

fn sent(jobs: &[String]) -> Vec<Value> {
    ulphy(&["run", "--taps", "payload,waveform"], jobs.join("\n")).succeeded().results()
}

#[track_caller]
pub fn assert_all_decode(jobs: &[String], options: &[&str]) {
    let payloads = |results: Vec<Value>| {
        results.iter().map(|result| ["data", "ack", "uci"].map(|name| result[name].clone())).collect::<Vec<_>>()
    };
    assert_eq!(payloads(record(jobs, options).decoded), payloads(sent(jobs)), "{jobs:?}");
}

#[test]
fn the_samples_are_the_sum_of_each_slots_jobs_with_silence_between() {
    let jobs = [
        job(json!({"slot": 19, "prb": {"start": 1}})),
        pucch(json!({"slot": 19, "format": 1, "ack": "10"})),
        job(json!({"slot": 1, "rnti": 2, "seed": 3})),
    ];
    let take = record(&jobs, &[]);
    let gain = take.meta["global"]["ulphy:gain"].as_f64().unwrap() as f32;
    let mut expected = vec![Complex32::ZERO; 3 * SLOT_SAMPLES];
    for (slot, result) in [0, 0, 2].into_iter().zip(sent(&jobs)) {
        for (sum, sample) in expected[slot * SLOT_SAMPLES..].iter_mut().zip(samples(&result["waveform"])) {
            *sum += sample * gain;
        }
    }
    assert_close(&cf32(&take.data), &expected, 1e-5);
    let piped = command(&["generate", "-", "-o", "-"], jobs.join("\n")).output().unwrap();
    assert!(piped.status.success() && piped.stdout == take.data);
}

#[test]
fn a_sequence_repeats_at_once_or_else_at_its_own_slot_numbers() {
    let places = |slots: &[u16], options: &[&str]| {
        let jobs: Vec<_> = slots.iter().map(|slot| job(json!({"slot": slot, "prb": {"count": 1}}))).collect();
        let decoded = record(&jobs, options).decoded;
        assert!(decoded.iter().all(|result| result["data"].is_string()));
        decoded
            .iter()
            .map(|result| ["index", "slot", "job"].map(|name| result[name].as_u64().unwrap()))
            .collect::<Vec<_>>()
    };
    assert_eq!(places(&[18, 19], &["--slots", "3"]), [[0, 18, 0], [1, 19, 1], [2, 0, 0]]);
    assert_eq!(places(&[4, 9], &["--slots", "22"]), [[0, 4, 0], [5, 9, 1], [20, 4, 0]]);
    assert_eq!(places(&[3, 4], &["--slots", "7", "--period", "5"]), [[0, 3, 0], [1, 4, 1], [5, 8, 0], [6, 9, 1]]);
    assert_eq!(places(&[5, 2], &[]), [[0, 5, 0], [17, 2, 1]]);
    assert_eq!(places(&[0, 1, 2, 3], &["--slots", "2"]), [[0, 0, 0], [1, 1, 1]]);
    let two = [job(json!({})), job(json!({"slot": 2}))];
    assert_refused(&two, &["--slots", "9", "--period", "2"], "period is 2, but must be at least 3");
}

#[test]
fn jobs_beyond_the_slots_are_checked_but_do_not_change_the_recording() {
    let four = |last: &[String]| [&[0, 1, 2].map(|slot| job(json!({"slot": slot}))), last].concat();
    for (last, message) in [
        (vec![job(json!({"slot": 3, "rnti": -1}))], "line 4: rnti"),
        (vec!["{".to_owned()], "line 4: not valid JSON"),
        (vec![job(json!({"slot": 3, "fft_size": 100}))], "line 4: fft_size"),
        (vec![job(json!({"slot": 3, "carrier": {"n_prb": 5}}))], "line 4: carrier.n_prb"),
        (vec![job(json!({"slot": 3})); 2], "line 5: this job collides"),
    ] {
        assert_refused(&four(&last), &["--slots", "2"], message);
    }
    let [plain, loud] = [&[][..], &[job(json!({"slot": 3, "layers": 2, "power_db": 9}))]]
        .map(|last| record(&four(last), &["--slots", "2"]));
    assert!(plain.data == loud.data && plain.meta == loud.meta);
}

#[test]
fn a_transmission_that_outlasts_the_recording_is_left_out_alone() {
    let long = pucch(json!({"format": 1, "ack": "1", "repetition": {"slots": 4}}));
    let decoded = record(&[long, job(json!({"slot": 1, "prb": {"start": 1}}))], &["--slots", "2"]).decoded;
    assert_eq!(decoded.iter().map(|result| &result["channel"]).collect::<Vec<_>>(), ["nr-pusch"]);
}

#[test]
fn a_stream_of_jobs_is_read_only_a_little_beyond_the_slots() {
    let jobs: String = (0..1100).map(|at| pucch(json!({"slot": at % 20, "format": 0, "ack": "1"})) + "\n").collect();
    let folder = tempdir().unwrap();
    let outcome = generate(&folder, "take", &format!("{jobs}{{"), &["--slots", "2"]).succeeded();
    assert!(outcome.stderr.contains("not read or checked after the job on line 1003"), "{}", outcome.stderr);
    let file = folder.path().join("jobs");
    fs::write(&file, jobs + "{").unwrap();
    ulphy(&["generate", file.to_str().unwrap(), "-o", "-", "--slots", "2"], "").failed_with("line 1101");
}

#[test]
fn each_repeat_draws_on_from_the_jobs_own_seed() {
    let jobs = [job(json!({"data": {"bits": 64}, "seed": 1234567})), job(json!({"slot": 1}))];
    let decoded = record(&jobs, &["--slots", "3"]).decoded;
    assert_eq!([&decoded[0]["data"], &decoded[2]["data"]], ["599ed017fb08fc85", "2c73f08458540fa5"]);
}

#[test]
fn each_transmission_is_annotated_in_time_and_frequency() {
    let extents = |take: Take| {
        let fields = ["sample_start", "sample_count", "freq_lower_edge", "freq_upper_edge", "label"];
        let row = |annotation: &Value| json!(fields.map(|name| &annotation[format!("core:{name}")]));
        take.meta["annotations"].as_array().unwrap().iter().map(row).collect::<Vec<_>>()
    };
    let jobs = [
        pucch(json!({"format": 0, "ack": "1", "carrier_hz": 1e9})),
        job(json!({"prb": {"start": 1, "count": 2}, "symbols": {"count": 7}, "rnti": "0x4601", "carrier_hz": 1e9})),
        pucch(json!({"format": 0, "sr": false, "prb": {"start": 3}, "carrier_hz": 1e9})),
    ];
    // A symbol has 137 samples, and a slot's first 2 more. A PRB is 360 kHz wide.
    let pusch = |start| json!([start, 961, 1e9 - 375e3, 1e9 + 345e3, "nr-pusch 0x4601"]);
    let pucch = |start: usize| json!([start + 1646, 274, 1e9 - 735e3, 1e9 - 375e3, "nr-pucch 0x0001"]);
    assert_eq!(extents(record(&jobs, &["--slots", "2"])), [pusch(0), pucch(0), pusch(1920), pucch(1920)]);
    let second_slot = lte(json!({"slot": 1, "prb": {"start": 3}}));
    assert_eq!(extents(record(&[second_slot], &[])), [json!([960, 960, 0.0, 540e3, "lte-pusch 0x0001"])]);
}

#[test]
fn several_users_in_a_slot_all_decode() {
    let nr = [
        job(json!({"prb": {"start": 1, "count": 1}, "rnti": 7, "ack": "10", "mcs": {"index": 27}})),
        job(json!({"carrier": {"n_prb": 4, "bwp": {"start": 2, "count": 2}}, "symbols": {"count": 12}, "layers": 2})),
        pucch(json!({"format": 3, "uci": {"bits": 30}})),
        pucch(json!({"format": 2, "prb": {"start": 2, "count": 2}, "uci": {"bits": 12}})),
    ];
    assert_all_decode(&nr, &[]);
    assert_all_decode(&nr, &["--format", "ci16"]);
    assert_all_decode(&[lte(json!({"prb": {"count": 2}})), lte(json!({"prb": {"start": 2}, "rnti": 9}))], &[]);
}

#[test]
fn pucchs_share_blocks_by_cyclic_shift_or_cover_code() {
    let zero =
        |shift: u8| pucch(json!({"format": 0, "initial_cyclic_shift": shift, "ack": {"bits": 2}, "seed": shift}));
    let one = |(shift, occ): (u8, u8)| {
        pucch(
            json!({"format": 1, "initial_cyclic_shift": shift, "occ": {"index": occ}, "ack": {"bits": 2}, "seed": shift + occ}),
        )
    };
    let four =
        |occ: u8| pucch(json!({"format": 4, "occ": {"length": 4, "index": occ}, "uci": {"bits": 8}, "seed": occ}));
    assert_all_decode(&[0, 1, 2].map(zero), &[]);
    assert_all_decode(&[(0, 0), (0, 1), (3, 0), (6, 2), (9, 0), (1, 0)].map(one), &[]);
    assert_all_decode(&[0, 1, 2, 3].map(four), &[]);
    let interlaced = |occ: u8| {
        let carrier = json!({"n_prb": 51});
        let (interlace, occ) = (json!({"indices": [0]}), json!({"length": 2, "index": occ}));
        pucch(json!({"carrier": carrier, "format": 2, "interlace": interlace, "occ": occ, "uci": {"bits": 14}}))
    };
    assert_all_decode(&[0, 1].map(interlaced), &[]);
    // Two bits take every third shift, so these two meet for some of their values.
    for pair in [[0, 3].map(zero), [(3, 1); 2].map(one), [2, 2].map(four)] {
        assert_refused(&pair, &[], "line 2: this job collides with the one on line 1");
    }
}

#[test]
fn jobs_that_collide_or_differ_in_their_carrier_are_refused() {
    let cases = [
        (pucch(json!({"format": 0, "sr": false, "prb": {"start": 2}})), "on line 1 in slot 0, symbol 12, PRB 2"),
        (job(json!({"dmrs": {"ports": [1]}, "rnti": 2})), "line 2: this job collides"),
        (job(json!({"slot": 1, "carrier": {"n_prb": 5}})), "line 2: carrier.n_prb is 5, but 4 in the job on line 1"),
        (job(json!({"slot": 1, "carrier": {"n_prb": 4, "cell_id": 1}})), "carrier.cell_id is 1, but 0"),
        (job(json!({"slot": 1, "carrier_hz": 1e9})), "but not given in the job on line 1"),
        (job(json!({"slot": 1, "fft_size": 256})), "line 2: fft_size is 256, but 128"),
        (lte(json!({})), "channel is LTE, but NR"),
    ];
    for (second, message) in cases {
        assert_refused(&[job(json!({})), second], &[], message);
    }
}

#[test]
fn the_strongest_slot_sets_the_level() {
    let jobs = [pucch(json!({"format": 1, "ack": "1"})), job(json!({"slot": 1}))];
    let data = cf32(&record(&jobs, &[]).data);
    let decibels = |slot: &[Complex32]| 10.0 * (slot.iter().map(Complex32::norm_sqr).sum::<f32>() / 1920.0).log10();
    let levels: Vec<_> = data.chunks(SLOT_SAMPLES).map(decibels).collect();
    assert!((levels[0] + 21.0).abs() < 0.2 && (levels[1] + 15.0).abs() < 0.2, "{levels:?}");
}

#[test]
fn a_sequence_too_long_to_keep_in_memory_repeats_too() {
    let data = "a5".repeat(6000);
    let wide = |slot: usize| {
        job(json!({"carrier": {"n_prb": 51}, "mcs": {"index": 27}, "layers": 2, "data": data, "slot": slot % 20}))
    };
    let jobs: Vec<_> = (0..100).map(wide).collect();
    let output = command(&["generate", "-", "-o", "-", "--format", "ci16", "--slots", "101"], jobs.join("\n")).output();
    let (samples, slot_bytes) = (output.unwrap().stdout, 15360 * 2 * 4);
    assert!(samples.len() == 101 * slot_bytes && samples[..slot_bytes] == samples[100 * slot_bytes..]);
}

#[test]
fn a_frame_places_a_job_across_the_wrap_at_1024() {
    let jobs = [(Some(1023), 8), (Some(1), 8), (None, 2), (Some(2), 2)];
    let job =
        |(at, (frame, subframe))| lte(json!({"frame": frame, "subframe": subframe, "prb": {"start": at, "count": 1}}));
    let take = record(&jobs.into_iter().enumerate().map(job).collect::<Vec<_>>(), &[]);
    assert_eq!(take.data.len(), 25 * SLOT_SAMPLES * 8);
    let places: Vec<_> = take.decoded.iter().map(|it| json!([it["index"], it["frame"], it["slot"]])).collect();
    assert_eq!(json!(places), json!([[0, 1023, 8], [20, 1, 8], [24, null, 2], [24, 2, 2]]));
    assert!(take.decoded.iter().all(|result| result["verdicts"]["data"] == "verified"));
    assert_refused(&[lte(json!({"frame": 1024}))], &[], "frame is 1024, outside 0..=1023");
}

#[test]
fn an_nr_job_takes_a_frame_too() {
    let in_frame = |frame| pucch(json!({"frame": frame, "slot": 3, "format": 0, "ack": "1"}));
    let take = record(&[in_frame(7), in_frame(8)], &[]);
    let places: Vec<_> = take.decoded.iter().map(|it| json!([it["index"], it["frame"], it["ack"]])).collect();
    assert_eq!(json!(places), json!([[0, 7, "1"], [20, 8, "1"]]));
}
