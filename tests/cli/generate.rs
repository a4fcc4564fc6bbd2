use std::fs;

use serde_json::{Value, json};
use tempfile::{TempDir, tempdir};
use ulphy::Complex32;

use crate::support::{Outcome, cf32, ci16, job, result, samples, ulphy};

pub fn generate(folder: &TempDir, name: &str, input: &str, options: &[&str]) -> Outcome {
    ulphy(&[&["generate", "-", "-o", folder.path().join(name).to_str().unwrap()], options].concat(), input)
}

/// The metadata and the dataset.
fn record(changes: Value, options: &[&str]) -> (Value, Vec<u8>) {
    record_jobs(&job(changes), options)
}

#[track_caller]
pub fn record_jobs(jobs: &str, options: &[&str]) -> (Value, Vec<u8>) {
    let folder = tempdir().unwrap();
    generate(&folder, "take", jobs, options).succeeded();
    let read = |name| fs::read(folder.path().join(name)).unwrap();
    (serde_json::from_slice(&read("take.sigmf-meta")).unwrap(), read("take.sigmf-data"))
}

pub fn contents(folder: &TempDir) -> Vec<(String, Vec<u8>)> {
    let entries = fs::read_dir(folder).unwrap().map(Result::unwrap);
    let mut files: Vec<_> =
        entries.map(|file| (file.file_name().into_string().unwrap(), fs::read(file.path()).unwrap())).collect();
    files.sort();
    files
}

#[track_caller]
pub fn assert_close(got: &[Complex32], expected: &[Complex32], tolerance: f32) {
    assert_eq!(got.len(), expected.len());
    assert_eq!(got.iter().zip(expected).position(|(got, expected)| (got - expected).norm() > tolerance), None);
}

#[test]
fn the_metadata_describes_the_samples_and_holds_the_job() {
    let changes = json!({"layers": 2, "carrier_hz": 3.6e9});
    let (meta, data) = record(changes.clone(), &["--slots", "2"]);
    let global = &meta["global"];
    assert_eq!(global["core:datatype"], "cf32_le");
    assert_eq!(global["core:sample_rate"], 3.84e6);
    assert_eq!(global["core:num_channels"], 2);
    assert_eq!(global["core:extensions"][0]["name"], "ulphy");
    assert_eq!(global["ulphy:format_version"], 1);
    assert_eq!(global["ulphy:jobs"][0].to_string(), job(changes));
    assert_eq!(meta["captures"], json!([{"core:sample_start": 0, "core:frequency": 3.6e9}]));
    assert_eq!(data.len(), 3840 * 2 * 8);
}

#[test]
fn slots_advance_and_wrap_with_the_layers_interleaved() {
    // At 60 kHz the slots differ in length.
    let changes = |slot| json!({"carrier": {"n_prb": 4, "scs_khz": 60}, "slot": slot, "layers": 2, "data": "a1b2c3"});
    let (meta, data) = record(changes(38), &["--slots", "4"]);
    let gain = meta["global"]["ulphy:gain"].as_f64().unwrap() as f32;
    let mut expected = Vec::new();
    for slot in [38, 39, 0, 1] {
        let waveform = samples(&result(changes(slot))["waveform"]);
        let (first, second) = waveform.split_at(waveform.len() / 2);
        expected.extend(first.iter().zip(second).flat_map(|(first, second)| [first * gain, second * gain]));
    }
    assert_close(&cf32(&data), &expected, 1e-5);
}

#[test]
fn drawn_payloads_are_fresh_in_each_slot_and_follow_the_seed() {
    let two_frames = |changes| record(changes, &["--slots", "40"]).1;
    let frames_repeat = |data: &[u8]| data[..data.len() / 2] == data[data.len() / 2..];
    assert!(frames_repeat(&two_frames(json!({"data": "a1b2c3"}))));
    assert!(!frames_repeat(&two_frames(json!({"data": "a1b2c3", "csi1": {"bits": 8}}))));
    let drawn = two_frames(json!({"seed": 5}));
    assert!(!frames_repeat(&drawn));
    assert!(drawn == two_frames(json!({"seed": 5})) && drawn != two_frames(json!({"seed": 6})));
}

#[test]
fn both_formats_lie_15_db_under_full_scale_while_the_channel_transmits() {
    let changes = json!({"prb": {"count": 1}, "symbols": {"count": 7}});
    let floats = cf32(&record(changes.clone(), &[]).1);
    let power = floats.iter().map(Complex32::norm_sqr).sum::<f32>() / (floats.len() / 2) as f32;
    assert!((10.0 * power.log10() + 15.0).abs() < 0.1, "{power}");

    let (meta, data) = record(changes, &["--format", "ci16"]);
    assert_eq!(meta["global"]["core:datatype"], "ci16_le");
    assert_close(&ci16(&data), &floats, 5e-5);
}

#[test]
fn a_failure_leaves_the_earlier_recording_and_nothing_else() {
    let (folder, good) = (tempdir().unwrap(), job(json!({})));
    generate(&folder, "take", &good, &[]).succeeded();
    let before = contents(&folder);
    generate(&folder, "take", &job(json!({"fft_size": 100})), &[]).failed_with("line 1: fft_size is 100");
    generate(&folder, "take", &job(json!({"slot": 20})), &[]).failed_with("line 1: slot is 20");
    generate(&folder, "take", "", &[]).failed_with("holds no job");
    generate(&folder, "take", &format!("{good}\n{good}"), &[]).failed_with("collides");
    generate(&folder, "absent/take", &good, &[]).failed_with("cannot write");
    assert_eq!(generate(&folder, "take", &good, &["--slots", "0"]).code, Some(2));
    assert!(contents(&folder) == before);
}

#[test]
fn a_name_keeps_its_dots_and_may_be_either_file() {
    let folder = tempdir().unwrap();
    for name in ["at-3.6", "at-3.6.sigmf-meta", "at-3.6.sigmf-data"] {
        generate(&folder, name, &job(json!({})), &[]).succeeded();
    }
    let names: Vec<_> = contents(&folder).into_iter().map(|(name, _)| name).collect();
    assert_eq!(names, ["at-3.6.sigmf-data", "at-3.6.sigmf-meta"]);
}
