//! `lte-prach` jobs, through each command.

use serde_json::{Value, json};
use tempfile::tempdir;

use crate::generate::generate;
use crate::support::{
    assert_each_refusal_names_its_field, assert_odd_numbers_are_safe, changed, example, samples, ulphy,
};

fn job(changes: Value) -> String {
    changed(json!({"channel": "lte-prach", "cell": {"n_prb": 15}, "format": "0", "zero_correlation_zone": 5}), changes)
}

pub fn indices(result: &Value) -> Vec<u64> {
    result["preambles"].as_array().unwrap().iter().map(|found| found["index"].as_u64().unwrap()).collect()
}

#[test]
fn each_format_has_its_sequence_and_its_subframes_and_decodes_from_both() {
    for (format, len, subframes) in [(0, 839, 1), (1, 839, 2), (2, 839, 2), (3, 839, 3), (4, 139, 1)] {
        let input = job(json!({"format": format, "preamble": 41}));
        let sent = ulphy(&["run", "--taps", "sequence,grid,waveform"], input).succeeded().results().remove(0);
        assert_eq!((samples(&sent["sequence"]).len(), samples(&sent["waveform"]).len()), (len, 3840 * subframes));
        assert!(sent.get("grid").is_none());
        for tap in ["sequence", "waveform"] {
            let line = json!({"job": job(json!({"format": format})).parse::<Value>().unwrap(), tap: sent[tap]});
            let result = ulphy(&["decode"], line.to_string()).succeeded().results().remove(0);
            let found = json!([{"index": 41, "timing_offset_us": 0.0, "timing_advance": 0, "power_db": 0.0}]);
            assert_eq!((&result["preambles"], &result["measurements"]["detected"]), (&found, &json!(true)));
        }
    }
}

#[test]
fn a_faulty_job_is_refused_for_its_field() {
    assert_each_refusal_names_its_field(&[
        ("format", job(json!({"format": 5}))),
        ("format", job(json!({"format": null}))),
        ("prb.start", job(json!({"prb": {"start": 10}}))),
        ("prb.count", job(json!({"prb": {"count": 6}}))),
        ("preamble", job(json!({"preamble": 64}))),
        ("restricted_set", job(json!({"format": 4, "restricted_set": "type_a"}))),
        ("root_sequence_index", job(json!({"format": 4, "root_sequence_index": 138}))),
        ("subframe", job(json!({"format": 4, "subframe": 2}))),
        ("zero_correlation_zone", job(json!({"restricted_set": "type_b", "zero_correlation_zone": 13}))),
    ]);
    assert_odd_numbers_are_safe(&job(json!({"root_sequence_index": 0, "preamble": 0, "prb": {"start": 0}})));
}

#[test]
fn two_preambles_and_a_pusch_share_a_recording() {
    let preamble = |index| job(json!({"format": 2, "frame": 3, "subframe": 9, "prb": {"start": 9}, "preamble": index}));
    let pusch = json!({"channel": "lte-pusch", "cell": {"n_prb": 15}, "frame": 4, "subframe": 0, "prb": {"count": 9}, "data": "a1b2c3", "modulation": "qpsk"});
    let folder = tempdir().unwrap();
    generate(&folder, "take", &[preamble(7), preamble(50), pusch.to_string()].join("\n"), &[]).succeeded();
    let results = ulphy(&["decode", folder.path().join("take").to_str().unwrap()], "").succeeded().results();
    let of_job = |job: u8| results.iter().find(|result| result["job"] == job).unwrap();
    assert_eq!([indices(of_job(0)), indices(of_job(1))], [[7, 50], [7, 50]]);
    assert_eq!(of_job(2)["data"], "a1b2c3");
}

#[test]
fn explain_and_plot_show_the_preamble() {
    let words = ulphy(&["explain", "-"], example("lte-prach")).succeeded().stdout;
    for part in ["LTE PRACH format 0, preamble 37", "PRBs 4-9 in 1 subframe", "N_CS = 119: 64 on 10 roots", "C_v = 238"]
    {
        assert!(words.contains(part), "{words}");
    }
    let folder = tempdir().unwrap();
    let path = folder.path().join("prach.svg");
    ulphy(&["plot", "-", "-o", path.to_str().unwrap()], example("lte-prach-high-speed")).succeeded();
    let svg = std::fs::read_to_string(path).unwrap();
    assert!(svg.contains(">PRACH") && svg.contains("LTE PRACH format 2"), "{svg}");
}

#[test]
fn bench_times_the_samples_and_the_search() {
    let result = ulphy(&["bench", "--json", "-"], job(json!({"format": 4}))).succeeded().results().remove(0);
    for time in ["grid_us", "waveform_us", "receive_us"] {
        assert!(result[time].as_f64().unwrap() > 0.0, "{time}");
    }
}

#[test]
fn bler_counts_the_missed_preambles() {
    let arguments = ["bler", "-", "--json", "--snr", "-30:22:-8", "--blocks", "20"];
    let points = ulphy(&arguments, job(json!({"preamble": 9}))).succeeded().results();
    assert_eq!([&points[0]["bler"], &points[1]["bler"]], [1.0, 0.0]);
}
