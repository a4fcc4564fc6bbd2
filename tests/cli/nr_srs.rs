//! The `nr-srs` job under every command.

use serde_json::{Value, json};
use tempfile::tempdir;

use crate::lte_srs::{assert_diagonal, recorded_and_decoded, result};
use crate::support::{
    assert_each_refusal_names_its_field, assert_odd_numbers_are_safe, changed, example, samples, ulphy,
};

/// 12 of 15 PRBs.
fn job(changes: Value) -> String {
    changed(json!({"channel": "nr-srs", "carrier": {"cell_id": 7, "n_prb": 15}, "freq_hopping": {"c_srs": 2}}), changes)
}

/// 4 of those PRBs at a time, every 10 slots from slot 3.
fn hopping(changes: Value) -> String {
    let slots = json!({"periodicity": 10, "offset": 3});
    let base = json!({"slot": 3, "periodicity_and_offset": slots, "freq_hopping": {"c_srs": 2, "b_srs": 1}});
    changed(job(base).parse().unwrap(), changes)
}

/// What the receiver of `job` finds in the grid of `sent`.
#[track_caller]
fn decoded(job: &str, sent: &str) -> Value {
    ulphy(&["decode"], format!(r#"{{"job": {job}, "grid": {}}}"#, result(sent)["grid"])).succeeded().results().remove(0)
}

#[test]
fn defaults_are_the_documented_ones() {
    let spelt_out = job(json!({
        "frame": 0, "slot": 0, "nrof_srs_ports": 1, "freq_domain_position": 0, "freq_domain_shift": 0, "sequence_id": 7,
        "freq_hopping": {"c_srs": 2, "b_srs": 0, "b_hop": 0}, "group_or_sequence_hopping": "neither",
        "transmission_comb": {"size": 2, "comb_offset": 0, "cyclic_shift": 0},
        "resource_mapping": {"start_position": 1, "nrof_symbols": 2, "repetition_factor": 2},
    }));
    let got = result(&job(json!({"resource_mapping": {"nrof_symbols": 2}})));
    assert!(result(&spelt_out) == got);
    assert_eq!([&got["srs_symbols"], &got["sequence_length"], &got["prb_start"], &got["prbs"]], [2, 72, 0, 12]);
}

#[test]
fn outside_its_slots_nothing_is_sent_found_or_chosen() {
    let silent = hopping(json!({"slot": 4}));
    assert!(samples(&result(&silent)["grid"]).iter().all(|element| element.norm() == 0.0));
    let found = decoded(&silent, &hopping(json!({})));
    assert_eq!([&found["channel_matrix"], &found["channel_per_prb"], &found["best_precoding"]], [&Value::Null; 3]);
}

#[test]
fn the_best_precoding_keeps_to_its_limits() {
    for (limits, layers, tpmi) in [
        (json!({}), 4, 0),
        (json!({"max_rank": 2}), 2, 6),
        (json!({"max_rank": 3, "codebook_subset": "non_coherent"}), 3, 0),
        (json!({"transform_precoding": true}), 1, 12),
    ] {
        let job = job(json!({"nrof_srs_ports": 4, "precoding_limits": limits}));
        let best = decoded(&job, &job)["best_precoding"].take();
        assert!([&best["layers"], &best["tpmi"]] == [layers, tpmi] && best["sinr_db"].as_f64() > Some(30.0), "{best}");
    }
}

#[test]
fn a_recording_hops_across_the_wrap_of_the_frame_number() {
    let mapping = json!({"start_position": 13, "nrof_symbols": 2});
    let job = hopping(json!({"frame": 1023, "nrof_srs_ports": 2, "resource_mapping": mapping, "carrier_hz": 3.6e9}));
    let results = recorded_and_decoded(&[job], &["--slots", "40"]);
    let places: Vec<_> =
        results.iter().map(|it| [&it["frame"], &it["slot"], &it["channel_per_prb"][0]["prb"]]).collect();
    assert_eq!(places, [[1023, 3, 0], [1023, 13, 4], [0, 3, 0], [0, 13, 4]]);
    for found in &results {
        assert_diagonal(&found["channel_matrix"], 2);
        assert!(found["measurements"]["frequency_offset_hz"].as_f64().unwrap().abs() < 1.0, "{found}");
    }
}

#[test]
fn it_shares_a_slot_with_a_pusch_and_another_cyclic_shift() {
    let pusch = json!({"channel": "nr-pusch", "carrier": {"cell_id": 7, "n_prb": 15}, "prb": {"count": 2},
        "symbols": {"count": 13}, "mcs": {"index": 2}, "data": "a1b2c3"});
    let other = job(json!({"transmission_comb": {"cyclic_shift": 1}}));
    let results = recorded_and_decoded(&[pusch.to_string(), job(json!({})), other], &[]);
    assert_eq!(results[0]["data"], "a1b2c3");
    assert!(results[1..3].iter().all(|found| found["measurements"]["snr_db"].as_f64() > Some(60.0)), "{results:?}");
}

#[test]
fn the_prefix_of_its_first_symbol_is_extended() {
    let first_sample = |job: &str| samples(&result(job)["waveform"]).iter().position(|it| it.norm() > 0.0).unwrap();
    let extended = example("nr-u-srs");
    let plain = changed(extended.parse().unwrap(), json!({"cp_extension": {"index": 0}}));
    assert_eq!(result(&extended)["cp_extension_samples"], first_sample(&plain) - first_sample(&extended));
    assert!(first_sample(&plain) > first_sample(&extended));
}

#[test]
fn it_is_explained_and_plotted() {
    let words = ulphy(&["explain", "examples/nr-srs.json"], "").succeeded().stdout;
    let phrases =
        ["NR SRS, periodic, 24 PRBs, comb 4, 4 ports", "every 10 slots, at offset 3", "PRBs 26-49 in symbols 12"];
    for phrase in phrases.into_iter().chain(["port 1: comb offset 3, cyclic shift 10 of 12", "288 SRS"]) {
        assert!(words.contains(phrase), "{phrase} in {words}");
    }
    assert!(ulphy(&["explain"], hopping(json!({"slot": 4}))).succeeded().stdout.contains("do not select this slot"));
    let folder = tempdir().unwrap();
    let path = folder.path().join("grid.svg");
    ulphy(&["plot", "examples/nr-srs.json", "-o", path.to_str().unwrap()], "").succeeded();
    assert!(std::fs::read_to_string(&path).unwrap().contains("NR SRS"));
}

#[test]
fn bench_and_bler_meet_slots_that_sound() {
    let job = hopping(json!({"nrof_srs_ports": 2}));
    let times = ulphy(&["bench", "--json", "-"], &job).succeeded().results().remove(0);
    assert!(times["grid_us"].as_f64() > Some(0.0) && times["receive_us"].as_f64() > Some(0.0), "{times}");
    let points = ulphy(&["bler", "-", "--json", "--blocks", "20", "--snr", "-30:40:10"], &job).succeeded().results();
    assert_eq!([&points[0]["bler"], &points[1]["bler"]], [1.0, 0.0]);
}

#[test]
fn a_refusal_names_its_field() {
    assert_each_refusal_names_its_field(&[
        ("freq_hopping.c_srs", job(json!({"freq_hopping": {"c_srs": 3}}))),
        ("freq_domain_shift", job(json!({"freq_domain_shift": 4}))),
        ("resource_mapping.start_position", job(json!({"resource_mapping": {"nrof_symbols": 4, "start_position": 2}}))),
        ("periodicity_and_offset.periodicity", job(json!({"periodicity_and_offset": {"offset": 1}}))),
        (
            "precoding_limits.codebook_subset",
            job(json!({"precoding_limits": {"codebook_subset": "partial_and_non_coherent"}})),
        ),
        ("precoding_limits.max_rank", job(json!({"precoding_limits": {"max_rank": 5}}))),
    ]);
    assert_odd_numbers_are_safe(&hopping(json!({"resource_mapping": {"nrof_symbols": 2, "repetition_factor": 1}})));
}
