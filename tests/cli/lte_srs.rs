//! The `lte-srs` job under every command.

use serde_json::{Value, json};
use tempfile::tempdir;

use crate::generate::generate;
use crate::support::{
    assert_each_refusal_names_its_field, assert_odd_numbers_are_safe, changed, example, samples, ulphy,
};

/// 12 of 15 PRBs, from PRB 1.
fn job(changes: Value) -> String {
    changed(json!({"channel": "lte-srs", "cell": {"n_prb": 15}, "freq_hopping": {"c_srs": 5}}), changes)
}

/// 4 of those PRBs at a time, every 5 ms from subframe 3.
fn hopping(changes: Value) -> String {
    let base = json!({"subframe": 3, "config_index": 5, "freq_hopping": {"c_srs": 5, "b_srs": 1}});
    changed(job(base).parse().unwrap(), changes)
}

#[track_caller]
pub fn result(job: &str) -> Value {
    ulphy(&["run", "--taps", "grid,waveform"], job).succeeded().results().remove(0)
}

#[track_caller]
pub fn recorded_and_decoded(jobs: &[String], options: &[&str]) -> Vec<Value> {
    let folder = tempdir().unwrap();
    generate(&folder, "take", &jobs.join("\n"), options).succeeded();
    ulphy(&["decode", folder.path().join("take").to_str().unwrap()], "").succeeded().results()
}

/// That the `matrix` is a multiple of the identity, with one of so many `ports` on each antenna.
#[track_caller]
pub fn assert_diagonal(matrix: &Value, ports: usize) {
    let matrix: Vec<Vec<[f64; 2]>> = serde_json::from_value(matrix.clone()).unwrap();
    let gain = matrix[0][0][0];
    for (antenna, row) in matrix.iter().enumerate() {
        assert_eq!(row.len(), ports);
        for (port, [re, im]) in row.iter().enumerate() {
            assert!((re / gain - f64::from(antenna == port)).hypot(im / gain) < 1e-3, "{matrix:?}");
        }
    }
}

#[test]
fn defaults_are_the_documented_ones() {
    let spelt_out = job(json!({
        "frame": 0, "subframe": 0, "nrof_srs_ports": 1, "freq_domain_position": 0, "delta_ss": 0, "n_id": 0,
        "freq_hopping": {"c_srs": 5, "b_srs": 0, "b_hop": 0}, "group_hopping": false, "sequence_hopping": false,
        "transmission_comb": {"size": 2, "comb_offset": 0, "cyclic_shift": 0},
    }));
    let got = result(&job(json!({})));
    assert!(result(&spelt_out) == got);
    assert_eq!([&got["srs_symbols"], &got["sequence_length"], &got["prb_start"], &got["prbs"]], [1, 72, 1, 12]);
}

#[test]
fn outside_its_subframes_nothing_is_sent_or_found() {
    let silent = hopping(json!({"subframe": 4}));
    let got = result(&silent);
    assert!(got["srs_symbols"] == 0 && samples(&got["grid"]).iter().all(|element| element.norm() == 0.0));
    let line = format!(r#"{{"job": {silent}, "grid": {}}}"#, result(&hopping(json!({})))["grid"]);
    let found = ulphy(&["decode"], line).succeeded().results().remove(0);
    assert_eq!([&found["channel_matrix"], &found["channel_per_prb"]], [&Value::Null; 2]);
    assert_eq!(found["measurements"]["detected"], false);
}

#[test]
fn one_antenna_receives_four_ports() {
    let job = job(json!({"nrof_srs_ports": 4, "transmission_comb": {"cyclic_shift": 5}}));
    let grid = samples(&result(&job)["grid"]);
    let bytes: Vec<_> =
        grid[..grid.len() / 4].iter().flat_map(|it| [it.re, it.im]).flat_map(f32::to_le_bytes).collect();
    let grid = base64::Engine::encode(&base64::engine::general_purpose::STANDARD, bytes);
    let found = ulphy(&["decode"], format!(r#"{{"job": {job}, "grid": "{grid}"}}"#)).succeeded().results().remove(0);
    assert_eq!(found["channel_matrix"].as_array().unwrap().len(), 1);
    assert_diagonal(&found["channel_matrix"], 4);
}

#[test]
fn a_recording_hops_across_the_wrap_of_the_frame_number() {
    let results = recorded_and_decoded(&[hopping(json!({"frame": 1023, "nrof_srs_ports": 2}))], &["--slots", "20"]);
    let places: Vec<_> =
        results.iter().map(|it| [&it["frame"], &it["slot"], &it["channel_per_prb"][0]["prb"]]).collect();
    assert_eq!(places, [[1023, 3, 1], [1023, 8, 5], [0, 3, 1], [0, 8, 5]]);
    for found in &results {
        assert_diagonal(&found["channel_matrix"], 2);
        assert_diagonal(&found["channel_per_prb"][3]["matrix"], 2);
        assert!(found["measurements"]["snr_db"].as_f64() > Some(60.0), "{found}");
    }
}

#[test]
fn both_symbols_of_an_uppts_give_one_estimate() {
    for found in recorded_and_decoded(&[example("lte-srs-uppts")], &["--slots", "10"]) {
        assert_eq!(found["channel_per_prb"].as_array().unwrap().len(), 8);
        assert_diagonal(&found["channel_matrix"], 1);
    }
}

#[test]
fn it_shares_a_subframe_with_shortened_channels_and_other_cyclic_shifts() {
    let cell = json!({"n_prb": 15});
    let pusch = |srs| {
        let prb = json!({"start": 2, "count": 6});
        json!({"channel": "lte-pusch", "cell": cell, "prb": prb, "modulation": "qpsk", "data": "a1b2c3", "srs": srs})
    };
    let pucch = json!({"channel": "lte-pucch", "cell": cell, "format": "1b", "resource": 40, "ack": "10", "srs": true});
    let other = job(json!({"transmission_comb": {"cyclic_shift": 1}}));
    let results = recorded_and_decoded(&[pusch(true).to_string(), pucch.to_string(), job(json!({})), other], &[]);
    assert_eq!([&results[0]["data"], &results[1]["ack"]], ["a1b2c3", "10"]);
    for found in &results[2..4] {
        assert_diagonal(&found["channel_matrix"], 1);
        assert!(found["measurements"]["snr_db"].as_f64() > Some(60.0), "{found}");
    }
    for first in [pusch(false).to_string(), job(json!({}))] {
        ulphy(&["generate", "-", "-o", "-"], [first, job(json!({}))].join("\n")).failed_with("symbol 13");
    }
}

#[test]
fn it_is_explained_and_plotted() {
    let words = ulphy(&["explain", "examples/lte-srs.json"], "").succeeded().stdout;
    let phrases = ["LTE SRS, periodic, 12 PRBs, comb 2, 2 ports", "every 2 ms, at offset 1", "PRBs 25-36 in symbol 13"];
    for phrase in phrases.into_iter().chain(["port 1: comb offset 1, cyclic shift 7 of 8", "72 SRS"]) {
        assert!(words.contains(phrase), "{phrase} in {words}");
    }
    let silent = hopping(json!({"subframe": 4}));
    assert!(ulphy(&["explain"], &silent).succeeded().stdout.contains("the schedule selects no symbol"));
    let folder = tempdir().unwrap();
    let path = folder.path().join("grid.svg");
    for job in [silent, example("lte-srs")] {
        ulphy(&["plot", "-", "-o", path.to_str().unwrap()], job).succeeded();
        assert!(std::fs::read_to_string(&path).unwrap().contains("LTE SRS"));
    }
}

#[test]
fn bench_and_bler_meet_subframes_that_sound() {
    let times = ulphy(&["bench", "--json", "-"], hopping(json!({}))).succeeded().results().remove(0);
    assert!(times["grid_us"].as_f64() > Some(0.0) && times["receive_us"].as_f64() > Some(0.0), "{times}");
    let rates = |job: String, options: &[&str]| -> Vec<_> {
        let points = ulphy(&[&["bler", "-", "--json", "--blocks", "40"], options].concat(), job).succeeded().results();
        points.iter().map(|point| point["bler"].as_f64().unwrap()).collect()
    };
    for job in [hopping(json!({"nrof_srs_ports": 2})), example("lte-srs-uppts")] {
        assert_eq!(rates(job, &["--snr", "-30:40:10"]), [1.0, 0.0]);
    }
}

#[test]
fn a_refusal_names_its_field() {
    assert_each_refusal_names_its_field(&[
        ("freq_hopping.c_srs", job(json!({"freq_hopping": {}}))),
        ("freq_hopping.c_srs", job(json!({"freq_hopping": {"c_srs": 4}}))),
        ("config_index", job(json!({"config_index": 637}))),
        ("config_index_ap", job(json!({"config_index": 0, "config_index_ap": 0}))),
        ("nrof_srs_ports", job(json!({"nrof_srs_ports": 4, "transmission_comb": {"size": 4}}))),
        ("uppts", job(json!({"uppts": {"symbols": 2}}))),
        ("subframe", job(json!({"tdd_config": 2, "subframe": 3}))),
        ("shift_spacing", job(json!({"shift_spacing": 0}))),
    ]);
    assert_odd_numbers_are_safe(&example("lte-srs"));
}
