//! `nr-prach` jobs, through each command.

use serde_json::{Value, json};
use tempfile::tempdir;

use crate::generate::generate;
use crate::lte_prach::indices;
use crate::support::{
    assert_each_refusal_names_its_field, assert_odd_numbers_are_safe, changed, example, samples, ulphy,
};

fn job(changes: Value) -> String {
    changed(
        json!({"channel": "nr-prach", "carrier": {"n_prb": 15}, "format": "0", "zero_correlation_zone": 8}),
        changes,
    )
}

#[test]
fn a_preamble_has_its_sequence_and_its_slots_and_decodes_from_both() {
    for (format, len, slots) in [("1", 839, 5), ("3", 839, 2), ("B4", 139, 1)] {
        let input = job(json!({"format": format, "preamble": 41, "carrier_hz": 3.5e9}));
        let sent = ulphy(&["run", "--taps", "sequence,waveform"], input).succeeded().results().remove(0);
        assert_eq!((samples(&sent["sequence"]).len(), samples(&sent["waveform"]).len()), (len, 3840 * slots));
        let asked: Value = job(json!({"format": format})).parse().unwrap();
        let lines = ["sequence", "waveform"].map(|tap| json!({"job": asked, tap: sent[tap]}).to_string());
        for result in ulphy(&["decode"], lines.join("\n")).succeeded().results() {
            let found = json!([{"index": 41, "timing_offset_us": 0.0, "timing_advance": 0, "power_db": 0.0}]);
            assert_eq!(result["preambles"], found);
        }
    }
}

#[test]
fn a_faulty_job_is_refused_for_its_field() {
    assert_each_refusal_names_its_field(&[
        ("format", job(json!({"format": "A1/B1"}))),
        ("slot", job(json!({"slot": 1}))),
        ("starting_symbol", job(json!({"format": "A3", "starting_symbol": 9}))),
        ("msg1_subcarrier_spacing_khz", job(json!({"format": "A1", "msg1_subcarrier_spacing_khz": 5}))),
        ("sequence_length", job(json!({"sequence_length": 139}))),
        ("fdm_index", job(json!({"fdm_index": 5}))),
        ("restricted_set", job(json!({"format": "C0", "restricted_set": "type_a"}))),
    ]);
    let numbers = json!({"format": "A1", "slot": 0, "starting_symbol": 0, "msg1_frequency_start": 0, "fdm_index": 0});
    assert_odd_numbers_are_safe(&job(numbers));
}

#[test]
fn preambles_that_outlast_their_frame_share_a_recording_with_a_pusch() {
    let preamble = |index| {
        job(json!({"format": 1, "frame": 3, "slot": 18, "starting_symbol": 7, "fdm_index": 4, "preamble": index}))
    };
    let pusch = json!({"channel": "nr-pusch", "carrier": {"n_prb": 15}, "frame": 4, "slot": 1, "prb": {"count": 9}, "data": "a1b2c3", "mcs": {"index": 2}});
    let folder = tempdir().unwrap();
    generate(&folder, "take", &[preamble(7), preamble(50), pusch.to_string()].join("\n"), &[]).succeeded();
    let results = ulphy(&["decode", folder.path().join("take").to_str().unwrap()], "").succeeded().results();
    let of_job = |job: u8| results.iter().find(|result| result["job"] == job).unwrap();
    assert_eq!([indices(of_job(0)), indices(of_job(1))], [[7, 50], [7, 50]]);
    assert_eq!(of_job(2)["data"], "a1b2c3");
}

#[test]
fn explain_and_plot_show_the_preamble() {
    let words = ulphy(&["explain", "-"], example("nr-u-prach")).succeeded().stdout;
    for part in
        ["NR PRACH format A2, preamble 9", "PRBs 57-104 in 1 slot", "571 subcarriers", "N_CS = 63: 64 on 8 roots"]
    {
        assert!(words.contains(part), "{words}");
    }
    let folder = tempdir().unwrap();
    let path = folder.path().join("prach.svg");
    ulphy(&["plot", "-", "-o", path.to_str().unwrap()], example("nr-prach-high-speed")).succeeded();
    let svg = std::fs::read_to_string(path).unwrap();
    assert!(svg.contains(">PRACH") && svg.contains("NR PRACH format 0"), "{svg}");
}

#[test]
fn bench_and_bler_take_a_preamble_whose_slots_are_longer_than_the_carriers() {
    let input = job(json!({"format": "A1", "msg1_subcarrier_spacing_khz": 15, "preamble": 9}));
    let result = ulphy(&["bench", "--json", "-"], &input).succeeded().results().remove(0);
    assert!(["grid_us", "waveform_us", "receive_us"].iter().all(|time| result[time].as_f64() > Some(0.0)), "{result}");
    let points = ulphy(&["bler", "-", "--json", "--snr", "-24:24:0", "--blocks", "10"], input).succeeded().results();
    assert_eq!([&points[0]["bler"], &points[1]["bler"]], [1.0, 0.0]);
}
