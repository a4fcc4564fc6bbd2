//! Precoding, allocation type 0, PT-RS groups, Release 16's DM-RS and MsgA of the `nr-pusch` job, in every command.

use serde_json::json;

use crate::support::{assert_each_refusal_names_its_field, example, job, result, samples, ulphy};

/// Between them they have each mode.
fn jobs() -> [String; 3] {
    [
        job(
            json!({"prb": {"list": [0, 1, 3]}, "layers": 2, "precoding": {"ports": 4, "tpmi": 17}, "ptrs": {}, "ack": "1"}),
        ),
        job(
            json!({"transform_precoding": true, "mcs": {"index": 1, "pi2bpsk": true}, "precoding": {"ports": 2, "tpmi": 4},
            "dmrs": {"low_papr_type2": true, "n_id": 60000, "n_scid": 1}, "ptrs": {"groups": 4}}),
        ),
        job(json!({"rapid": 63, "rnti": 32767})),
    ]
}

#[test]
fn each_mode_is_generated_decoded_simulated_and_drawn() {
    let folder = tempfile::tempdir().unwrap();
    for (index, job) in jobs().into_iter().enumerate() {
        let name = folder.path().join(index.to_string()).to_str().unwrap().to_owned();
        ulphy(&["generate", "-", "--slots", "2", "-o", &name], &job).succeeded();
        let sent = ulphy(&["run", "--taps", "payload"], &job).succeeded().results().remove(0);
        let decoded = ulphy(&["decode", &format!("{name}.sigmf-meta")], "").succeeded().results();
        assert!(decoded[0]["data"] == sent["data"] && decoded[1]["data"].is_string(), "{job}");

        let rates =
            ulphy(&["bler", "-", "--json", "--snr", "25", "--blocks", "4"], &job).succeeded().results().remove(0);
        assert_eq!((&rates["blocks"], &rates["bler"]), (&json!(4), &json!(0.0)), "{job}");
        ulphy(&["plot", "-", "-o", &format!("{name}.svg")], &job).succeeded();
        assert_eq!(std::fs::read_to_string(format!("{name}.svg")).unwrap().contains("PT-RS"), index < 2);
    }
}

#[test]
fn msg_a_is_timed_although_the_rnti_counts_on() {
    let timing = ulphy(&["bench", "--json", "-"], &jobs()[2]).succeeded().results().remove(0);
    assert!(timing["receive_us"].is_number(), "{timing}");
}

#[test]
fn the_first_and_last_rbg_of_a_bandwidth_part_are_short() {
    // The part has common blocks 7 to 16, so its RBGs have 1, 4, 4 and 1 PRBs.
    let carrier = json!({"n_prb": 14, "start_crb": 5, "bwp": {"start": 2, "count": 10}});
    let by_bitmap = result(json!({"carrier": carrier, "prb": {"rbg_bitmap": 0b1011, "rbg_size": "config2"}}));
    let grid = samples(&by_bitmap["grid"]);
    assert_eq!(Vec::from_iter((0..14).filter(|prb| grid[12 * prb].norm() > 0.0)), [2, 7, 8, 9, 10, 11]);
    assert!(by_bitmap == result(json!({"carrier": carrier, "prb": {"list": [0, 5, 6, 7, 8, 9]}})));
}

#[test]
fn explain_tells_each_mode() {
    let text = ulphy(&["explain"], jobs().join("\n") + &example("nr-pusch-precoding")).succeeded().stdout;
    for phrase in [
        "type 0",
        "PRBs 0, 1, 3",
        "layer 1 times 1/(2√2) · [1 j -j 1]",
        "low-PAPR sequence of type 2",
        "samples 5, 6, 17, 18, 29, 30, 41, 42 before the DFT",
        "as MsgA, with preamble 63",
        "PRBs 0-5, 10-17",
    ] {
        assert!(text.contains(phrase), "{phrase}: {text}");
    }
}

#[test]
fn a_reservation_runs_on_into_the_second_hop() {
    let changes = json!({"carrier": {"n_prb": 20}, "prb": {"count": 10, "second_hop": 10}, "symbols": {"count": 8},
        "dmrs": {"type_a_position": 3}, "mcs": {"index": 10}, "csi1": "1011"});
    let sent = result(changes.clone());
    assert!(sent["g_csi1"].as_u64() > Some(0) && sent.get("warnings").is_none());
    let capture = format!(r#"{{"job": {}, "grid": {}}}"#, job(changes), sent["grid"]);
    let decoded = ulphy(&["decode"], capture).succeeded().results().remove(0);
    assert_eq!((&decoded["csi1"], &decoded["data"]), (&json!("1011"), &sent["data"]));
}

#[test]
fn run_and_explain_say_when_short_csi_gets_no_coded_bits() {
    let changes = json!({"ack": {"bits": 11}, "beta_index": {"ack": 15}, "mapping": "B", "csi1": "1011"});
    let (sent, warning) = (result(changes.clone()), "CSI part 1 gets no coded bits and is not sent");
    assert_eq!(sent["g_csi1"], 0);
    assert!(sent["warnings"][0].as_str().unwrap().starts_with(warning), "{}", sent["warnings"]);
    assert!(ulphy(&["explain"], job(changes)).succeeded().stdout.contains(warning));
}

#[test]
fn each_refusal_names_its_field() {
    let cases = [
        ("precoding.ports", json!({"precoding": {"tpmi": 1}})),
        ("precoding.tpmi", json!({"precoding": {"ports": 2, "tpmi": 6}})),
        ("prb.list", json!({"prb": {"list": [1, 0]}})),
        ("prb.list", json!({"prb": {"list": [4]}})),
        ("prb.second_hop", json!({"prb": {"list": [0], "second_hop": 1}})),
        ("prb.rbg_bitmap", json!({"prb": {"rbg_bitmap": 4}})),
        ("prb.rbg_size", json!({"prb": {"rbg_size": "config2"}})),
        ("prb", json!({"prb": {"list": [0]}, "transform_precoding": true})),
        ("ptrs.groups", json!({"ptrs": {"groups": 4}})),
        ("dmrs.low_papr_type2", json!({"dmrs": {"low_papr_type2": true}})),
        ("rnti", json!({"rapid": 0, "rnti": 32768})),
    ];
    assert_each_refusal_names_its_field(&cases.map(|(field, changes)| (field, job(changes))));
}
