//! Recordings that `generate` wrote.

use std::fs;

use serde_json::{Value, json};
use tempfile::{TempDir, tempdir};

use crate::support::{job, result, ulphy};

/// The folder, and the name of the recording in it.
fn record(job: &str, options: &[&str]) -> (TempDir, String) {
    let folder = tempdir().unwrap();
    let name = folder.path().join("take").to_str().unwrap().to_owned();
    ulphy(&[&["generate", "-", "-o", &name], options].concat(), job).succeeded();
    (folder, name)
}

fn edit_metadata(name: &str, field: &str, value: Value) {
    rewrite_metadata(name, |metadata| metadata["global"][field] = value);
}

fn rewrite_metadata(name: &str, change: impl FnOnce(&mut Value)) {
    let path = format!("{name}.sigmf-meta");
    let mut metadata: Value = fs::read_to_string(&path).unwrap().parse().unwrap();
    change(&mut metadata);
    fs::write(path, metadata.to_string()).unwrap();
}

#[test]
fn a_recording_gives_a_result_for_each_slot() {
    // At 60 kHz the slots differ in length.
    let changes = json!({"carrier": {"n_prb": 4, "scs_khz": 60}, "slot": 38, "layers": 2, "ack": "10"});
    for (format, suffix) in [("cf32", ""), ("ci16", ".sigmf-meta"), ("ci16", ".sigmf-data")] {
        let (_folder, name) = record(&job(changes.clone()), &["--slots", "3", "--format", format]);
        let results = ulphy(&["decode", &format!("{name}{suffix}")], "").succeeded().results();
        let places: Vec<_> = results.iter().map(|result| [&result["index"], &result["slot"]]).collect();
        assert_eq!(places, [[0, 38], [1, 39], [2, 0]]);
        assert!(results.iter().all(|result| result["data"].is_string() && result["ack"] == "10"));
        assert_eq!(results[0]["data"], result(changes.clone())["data"]);
        assert_ne!(results[0]["data"], results[1]["data"]);
    }
}

#[test]
fn the_silent_subframes_between_special_ones_give_no_result() {
    let job = json!({"channel": "lte-pusch", "cell": {"n_prb": 6}, "uppts": {"symbols": 4}, "modulation": "qpsk", "data": "a1b2"});
    let (_folder, name) = record(&job.to_string(), &["--slots", "7"]);
    let results = ulphy(&["decode", &name], "").succeeded().results();
    let found: Vec<_> = results.iter().map(|result| json!([result["slot"], result["data"]])).collect();
    assert_eq!(found, [json!([1, "a1b2"]), json!([6, "a1b2"])]);
}

#[test]
fn a_recording_without_a_job_takes_one_at_its_own_sample_rate() {
    let (_folder, name) = record(&job(json!({"fft_size": 384, "data": "a1b2c3"})), &[]);
    edit_metadata(&name, "ulphy:jobs", Value::Null);
    ulphy(&["decode", &name], "").failed_with("ulphy:jobs is missing");
    let decode = |changes| ulphy(&["decode", &name, "--job", "-"], job(changes));
    assert_eq!(decode(json!({"data": {"bits": 24}})).succeeded().results()[0]["data"], "a1b2c3");
    assert_eq!(decode(json!({"data": {"bits": 24}, "fft_size": 128})).succeeded().results()[0]["data"], "a1b2c3");
    decode(json!({"carrier": {"n_prb": 51}})).failed_with("the sample rate is 11520000 Hz, but must be from 18360000");
    decode(json!({"layers": 2})).failed_with("core:num_channels is 1");
}

#[test]
fn a_damaged_recording_fails_after_its_whole_slots() {
    let (_folder, name) = record(&job(json!({})), &["--slots", "2"]);
    let (path, decode) = (format!("{name}.sigmf-data"), || ulphy(&["decode", &name], ""));
    let data = fs::read(&path).unwrap();
    for (len, message) in [(data.len() - 1, "ends inside a slot"), (data.len() / 2, "ends after 1 of its 2 slots")] {
        fs::write(&path, &data[..len]).unwrap();
        assert_eq!(decode().failed_with(message).results().len(), 1);
    }
    edit_metadata(&name, "core:datatype", json!("ri16_le"));
    decode().failed_with("ri16_le is no complex datatype");
    edit_metadata(&name, "ulphy:format_version", json!(2));
    decode().failed_with("ulphy:format_version is 2");
}

#[test]
fn a_recording_that_would_be_misread_is_refused() {
    let (_folder, name) = record(&job(json!({})), &[]);
    let decode = || ulphy(&["decode", &name], "");
    let extension = |optional| json!([{"name": "antenna", "version": "1.0.0", "optional": optional}]);
    for (field, harmless, refused) in [
        ("core:extensions", extension(true), extension(false)),
        ("core:dataset", Value::Null, json!("take.wav")),
        ("core:dataset", json!("take.sigmf-data"), json!("../take.sigmf-data")),
        ("core:trailing_bytes", json!(0), json!(-8)),
        ("core:sample_rate", json!(3.84e6), json!(0)),
        ("core:num_channels", json!(1), json!(0)),
    ] {
        edit_metadata(&name, field, refused);
        decode().failed_with(field);
        edit_metadata(&name, field, harmless);
        decode().succeeded();
    }
    let capture = |start: u64, index: u64| json!({"core:sample_start": start, "core:global_index": index});
    let with_captures = |captures| {
        rewrite_metadata(&name, |metadata| metadata["captures"] = captures);
        decode()
    };
    with_captures(json!([capture(0, 7000), capture(500, 7500)])).succeeded();
    with_captures(json!([capture(0, 7000), capture(500, 7499)])).failed_with("captures[1].core:global_index is 7499");
    with_captures(json!([capture(0, 7000), {"core:sample_start": 500}])).failed_with("if omitted it equals");
    with_captures(json!([capture(500, 500), capture(0, 0)])).failed_with("captures[1].core:sample_start is 0");
    with_captures(json!([capture(0, 0), capture(500, u64::MAX)])).failed_with("too long to count");
}

#[test]
fn silence_is_reported_slot_by_slot_and_named() {
    let job = json!({"channel": "nr-pucch", "carrier": {"n_prb": 4}, "format": 0, "sr": false});
    let (_folder, name) = record(&job.to_string(), &["--slots", "300"]);
    let outcome = ulphy(&["decode", &name], "").succeeded();
    let places: Vec<_> = outcome.results().iter().map(|result| json!([result["index"], result["sr"]])).collect();
    assert_eq!(places, Vec::from_iter((0..300).map(|index| json!([index, null]))));
    assert!(outcome.stderr.contains("every sample is zero"), "{}", outcome.stderr);
}

#[test]
fn a_silent_first_request_does_not_move_the_slots_to_another_users() {
    let job = |slot: u16, shift: u8, sr: bool| {
        let job = json!({"channel": "nr-pucch", "carrier": {"n_prb": 4}, "format": 0, "slot": slot, "sr": sr});
        crate::support::changed(job, json!({"initial_cyclic_shift": shift, "rnti": 10 + shift}))
    };
    let (_folder, name) = record(&[job(0, 0, false), job(0, 1, true), job(1, 0, true)].join("\n"), &[]);
    let results = ulphy(&["decode", &name], "").succeeded().results();
    let found: Vec<_> = results.iter().map(|result| json!([result["sample_start"], result["sr"]])).collect();
    assert_eq!(found, [json!([0, null]), json!([0, true]), json!([1920, true])]);
}
