//! An `nr-pusch` job with repetition, in every command.

use serde_json::{Value, json};

use crate::support::*;

/// Four slots from the frame's last on, of which the third is dropped.
fn repeated(changes: Value) -> String {
    let repetition = json!({"slots": 4, "inter_slot_hopping": true, "omitted": [2], "ack_occasion": 3});
    let base = job(json!({"slot": 19, "rv": 3, "prb": {"count": 2, "second_hop": 2}, "repetition": repetition}));
    changed(base.parse().unwrap(), changes)
}

#[test]
fn each_slot_is_the_job_of_that_slot_alone() {
    let (ack, csi1) = ("10", "1011");
    let run = ulphy(&["run", "--taps", "payload,codeword,grid"], repeated(json!({"ack": ack, "csi1": csi1})));
    let whole = run.succeeded().results().remove(0);
    let alone = [
        json!({"slot": 19, "rv": 3, "prb": {"start": 2, "count": 2}, "csi1": csi1}),
        json!({"slot": 0, "rv": 1, "prb": {"count": 2}}),
        json!({"slot": 2, "rv": 2, "prb": {"count": 2}, "ack": ack}),
    ];
    let alone = alone.map(result);
    let mut grids: Vec<_> = alone.iter().map(|slot| samples(&slot["grid"])).collect();
    grids.insert(2, vec![0.0.into(); grids[0].len()]);
    assert_eq!(samples(&whole["grid"]), grids.concat());
    assert_eq!(whole["codeword"], alone.iter().map(|slot| slot["codeword"].as_str().unwrap()).collect::<String>());
    assert_eq!([&whole["g_csi1"], &whole["g_ack"]], [&alone[0]["g_csi1"], &alone[2]["g_ack"]]);
    assert_eq!([&whole["slots"], &whole["repetitions"]], [4, 3]);
}

#[test]
fn a_recording_decodes_from_as_many_slots_as_it_needs() {
    // A slot has 576 coded bits.
    let job = repeated(json!({"rv": 0, "data": "a7".repeat(80), "mcs": {"index": 9}, "ack": "10"}));
    let folder = tempfile::tempdir().unwrap();
    let base = folder.path().join("repeated").display().to_string();
    ulphy(&["generate", "-", "-o", &base], job).succeeded();
    let results = ulphy(&["decode", &format!("{base}.sigmf-meta")], "").succeeded().results();
    let [result] = &results[..] else { panic!("{results:?}") };
    assert_eq!([&result["data"], &result["ack"]], ["a7".repeat(80).as_str(), "10"]);
    assert_eq!(result["slots_combined"], 2);
}

#[test]
fn a_configured_grant_that_starts_late_is_decoded_by_a_receiver_that_does_not_know_it() {
    let starting = |start| job(json!({"repetition": {"slots": 4, "rv_sequence": "s2-0303", "start": start}}));
    let sent = ulphy(&["run", "--taps", "payload,waveform"], starting(2)).succeeded().results().remove(0);
    let capture = json!({"job": starting(0).parse::<Value>().unwrap(), "waveform": sent["waveform"]});
    let result = ulphy(&["decode"], capture.to_string()).succeeded().results().remove(0);
    assert_eq!((&result["data"], &result["slots_combined"]), (&sent["data"], &json!(3)));
    assert_eq!(result["measurements"]["detected"], true);
}

#[test]
fn repetition_gains_where_one_slot_fails() {
    let bler = |slots: u8, more: &[&str]| {
        let link =
            ["bler", "-", "--json", "--snr", "-7", "--blocks", "12", "--antennas", "2", "--channel", "TDLB100-400"];
        let offsets = ["--timing-offset-us", "0.5", "--frequency-offset-hz", "100"];
        let job = job(json!({"carrier": {"n_prb": 8}, "mcs": {"index": 4}, "repetition": {"slots": slots}}));
        ulphy(&[&link[..], &offsets, more].concat(), job).succeeded().results()[0]["bler"].as_f64().unwrap()
    };
    assert!(bler(1, &[]) > 0.6 && bler(8, &[]) < 0.2 && bler(2, &["--rv", "0,3,0,3"]) < 0.2);
}

#[test]
fn the_other_commands_take_every_slot() {
    let job = repeated(json!({"ack": "1"}));
    let words = ulphy(&["explain", "-"], &job).succeeded().stdout;
    for line in ["occasion 1: slot 0, RV 1, PRBs 0, 1\n", "slot 2, RV 2, PRBs 0, 1, HARQ-ACK", "not sent: occasion 2"] {
        assert!(words.contains(line), "{words}");
    }
    let folder = tempfile::tempdir().unwrap();
    let picture = folder.path().join("map.svg");
    ulphy(&["plot", "-", "-o", picture.to_str().unwrap()], &job).succeeded();
    assert!(std::fs::read_to_string(picture).unwrap().contains("DM-RS: 72"));
    assert!(ulphy(&["bench", "-", "--json"], &job).succeeded().results()[0]["receive_us"].is_f64());
}

#[test]
fn each_refusal_names_its_field() {
    let with = |repetition: Value| job(json!({"ack": "1", "repetition": repetition}));
    assert_each_refusal_names_its_field(&[
        ("repetition.slots", with(json!({}))),
        ("repetition.offsets", with(json!({"slots": 2, "offsets": [0]}))),
        ("repetition.omitted", with(json!({"slots": 2, "omitted": [0, 1]}))),
        ("ack", with(json!({"slots": 2, "omitted": [0]}))),
        ("cp_extension", repeated(json!({"cp_extension": {"index": 1}}))),
    ]);
}
