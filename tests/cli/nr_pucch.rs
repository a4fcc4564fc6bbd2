use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde_json::{Value, json};

use crate::support::{assert_each_refusal_names_its_field, assert_odd_numbers_are_safe, changed, samples, ulphy};

fn job(changes: Value) -> String {
    changed(json!({"channel": "nr-pucch", "carrier": {"n_prb": 51}}), changes)
}

#[track_caller]
fn result(changes: Value) -> Value {
    ulphy(&["run", "--taps", "payload,codeword,grid"], job(changes)).succeeded().results().remove(0)
}

#[test]
fn defaults_are_the_documented_ones() {
    let spelt_out = json!({
        "format": 0, "ack": "1", "slot": 0, "prb": {"start": 0, "count": 1}, "symbols": {"start": 12, "count": 2},
        "hopping": "neither", "hopping_id": 0, "initial_cyclic_shift": 0,
    });
    assert!(result(spelt_out) == result(json!({"format": 0, "ack": "1"})));
    let spelt_out = json!({
        "format": 4, "uci": "101", "symbols": {"start": 0, "count": 14}, "rnti": 1, "n_id": 0, "modulation": "qpsk",
        "additional_dmrs": false, "occ": {"length": 2, "index": 0},
    });
    assert!(result(spelt_out) == result(json!({"format": 4, "uci": "101"})));
}

#[test]
fn the_code_rate_chooses_the_prbs_and_divides_them_between_the_parts() {
    // 20 bits and a CRC of 11 at a rate of 0.25 need 124 coded bits, and a PRB has 32.
    let got = result(json!({"format": 2, "prb": {"count": 16}, "uci": {"bits": 20}, "max_code_rate": 0.25}));
    assert_eq!([&got["prbs"], &got["codeword_bits"]], [4, 128]);
    let got = result(json!({"format": 3, "uci": {"bits": 10}, "csi2": {"bits": 10}, "max_code_rate": 0.25}));
    assert_eq!(got["g_csi2"], 288 - 40);
}

#[test]
fn sizing_keeps_the_prbs_that_the_payload_would_give_up() {
    // Part 1 has 20 bits and a CRC of 11, which at a rate of 0.35 take 90 coded bits. A PRB has 288.
    let sizes = |sizing: Value| {
        let parts = json!({"bits": 20});
        let got = result(json!({
            "format": 3, "prb": {"count": 4}, "uci": parts, "csi2": parts, "max_code_rate": 0.35, "sizing": sizing,
        }));
        [&got["prbs"], &got["g_csi2"]].map(Value::clone)
    };
    assert_eq!(sizes(Value::Null), [1, 288 - 90]);
    assert_eq!(sizes("payload".into()), [1, 288 - 90]);
    assert_eq!(sizes(json!({"assumed_csi2_bits": 100})), [2, 2 * 288 - 90]);
    assert_eq!(sizes("whole".into()), [4, 4 * 288 - 90]);
}

#[test]
fn a_negative_scheduling_request_alone_is_silence() {
    for sr in [false, true] {
        let got = result(json!({"format": 1, "sr": sr}));
        assert_eq!(got["sr"], sr);
        assert_eq!(samples(&got["grid"]).iter().any(|element| element.norm() > 0.0), sr);
    }
    let folder = tempfile::tempdir().unwrap();
    let name = folder.path().join("silence");
    ulphy(&["generate", "-", "-o", name.to_str().unwrap()], job(json!({"format": 1, "sr": false}))).succeeded();
    assert!(std::fs::read(name.with_extension("sigmf-data")).unwrap().iter().all(|byte| byte & 0x7f == 0));
}

#[test]
fn a_default_resource_is_the_one_of_its_row() {
    let expected =
        result(json!({"format": 1, "prb": {"start": 1, "second_hop": 49}, "initial_cyclic_shift": 6, "ack": "1"}));
    for common in
        [json!({"row": 11, "index": 3}), json!({"row": 11, "indicator": 1, "first_cce": 8, "coreset_cces": 16})]
    {
        assert!(result(json!({"common": common, "ack": "1"})) == expected, "{common}");
    }
}

#[test]
fn the_published_shift_step_is_5() {
    let with = |step: Value| {
        result(json!({"format": 0, "interlace": {"indices": [1]}, "ack": "1", "proposals": {"shift_step": step}}))
    };
    assert!(with(Value::Null) == with(5.into()) && with(5.into()) != with(7.into()));
}

#[test]
fn each_repetition_is_the_pucch_of_its_own_slot() {
    let with = |changes| {
        let base =
            json!({"channel": "nr-pucch", "carrier": {"n_prb": 6}, "format": 3, "hopping": "group", "uci": "10110"});
        changed(base, changes)
    };
    let grid = |job: &str| samples(&ulphy(&["run", "--taps", "grid"], job).succeeded().results()[0]["grid"]);
    let repeated = with(json!({
        "slot": 18, "prb": {"start": 1, "second_hop": 4},
        "repetition": {"slots": 4, "inter_slot_hopping": true, "offsets": [0, 2, 3, 4], "omitted": [1]},
    }));
    let single = |slot: u16, prb: u16| grid(&with(json!({"slot": slot, "prb": {"start": prb}})));
    let silent = vec![Default::default(); 14 * 72];
    assert!(grid(&repeated) == [single(18, 1), silent.clone(), silent, single(1, 4), single(2, 1)].concat());

    let folder = tempfile::tempdir().unwrap();
    let name = folder.path().join("repeated");
    ulphy(&["generate", "-", "-o", name.to_str().unwrap()], &*repeated).succeeded();
    let decoded = ulphy(&["decode", name.to_str().unwrap()], "").succeeded().results();
    assert_eq!((decoded.len(), &decoded[0]["uci"]), (1, &json!("10110")));
    let words = ulphy(&["explain", "-"], &*repeated).succeeded().stdout;
    assert!(words.contains("over 4 slots") && words.contains("dropped in slot 0"), "{words}");
}

#[test]
fn the_jobs_of_a_slot_are_detected_together() {
    // Ten of the twelve cyclic shifts of one symbol are taken.
    let request = |shift: u8| {
        let fields = json!({"format": 0, "symbols": {"count": 1}, "initial_cyclic_shift": shift, "sr": shift % 6 != 4});
        changed(json!({"channel": "nr-pucch", "carrier": {"n_prb": 2}}), fields)
    };
    let (jobs, folder) = (Vec::from_iter((0..12).map(request)), tempfile::tempdir().unwrap());
    let name = folder.path().join("requests");
    ulphy(&["generate", "-", "-o", name.to_str().unwrap()], jobs.join("\n")).succeeded();
    let waveform = STANDARD.encode(std::fs::read(name.with_extension("sigmf-data")).unwrap());
    let line = |jobs: &[String]| format!(r#"{{"jobs": [{}], "waveform": "{waveform}"}}"#, jobs.join(","));
    let results = ulphy(&["decode"], line(&jobs)).succeeded().results()[0]["results"].as_array().unwrap().clone();
    let silent = Vec::from_iter((0..12).filter(|&shift| results[shift]["sr"] != true));
    assert_eq!((results.len(), silent), (12, vec![4, 10]));
    let later = changed(jobs[0].parse().unwrap(), json!({"slot": 1}));
    for refused in [line(&[]), line(&[jobs[0].clone(), later])] {
        let outcome = ulphy(&["decode"], refused);
        assert!(outcome.code != Some(0) && outcome.results()[0]["field"] == "jobs");
    }
}

#[test]
fn each_refusal_names_its_field() {
    let cases = [
        ("format", json!({})),
        ("format", json!({"format": 5})),
        ("uci", json!({"format": 0, "uci": "101"})),
        ("ack", json!({"format": 2, "ack": "1"})),
        ("sr", json!({"format": 0, "sr": "1"})),
        ("modulation", json!({"format": 3, "uci": "101", "modulation": "16qam"})),
        ("max_code_rate", json!({"format": 2, "uci": "101", "max_code_rate": 0.5})),
        ("sizing", json!({"format": 2, "uci": "101", "sizing": "whole"})),
        ("sizing", json!({"format": 2, "uci": "101", "max_code_rate": 0.25, "sizing": "all"})),
        ("sizing.assumed_csi2_bits", json!({"format": 3, "uci": "101", "max_code_rate": 0.25, "sizing": {}})),
        ("interlace.indices", json!({"format": 1, "interlace": {"indices": [0, 1]}})),
        ("prb.second_hop", json!({"format": 1, "interlace": {"indices": [0]}, "prb": {"second_hop": 3}})),
        ("prb", json!({"format": 1, "carrier": {"n_prb": 51, "interlaced": true}})),
        ("common.row", json!({"common": {"row": 16}})),
        ("format", json!({"common": {"row": 1}, "format": 0})),
        ("low_papr_dmrs", json!({"format": 3, "uci": "101", "low_papr_dmrs": true})),
        ("low_papr_dmrs", json!({"format": 2, "uci": "101", "low_papr_dmrs": true})),
        ("repetition.slots", json!({"format": 1, "repetition": {"slots": 3}})),
        ("repetition.inter_slot_hopping", json!({"format": 1, "repetition": {"slots": 2, "inter_slot_hopping": true}})),
        (
            "repetition.inter_slot_hopping",
            json!({"common": {"row": 11}, "repetition": {"slots": 2, "inter_slot_hopping": true}}),
        ),
        ("repetition.hopping_interval", json!({"format": 1, "repetition": {"slots": 4, "hopping_interval": 2}})),
        ("repetition.omitted", json!({"format": 1, "repetition": {"slots": 2, "omitted": [0, 1]}})),
        ("repetition.omitted", json!({"format": 1, "repetition": {"slots": 2, "omitted": [2]}})),
        ("repetition.offsets", json!({"format": 1, "repetition": {"slots": 2, "offsets": [3, 3]}})),
        ("sr", json!({"format": 0, "ack": "1", "sr": true, "repetition": {"slots": 2}})),
        ("proposals.alt1_table", json!({"format": 0, "proposals": {"alt1_table": true}})),
    ];
    assert_each_refusal_names_its_field(&cases.map(|(field, changes)| (field, job(changes))));
}

#[test]
fn odd_numbers_are_safe() {
    assert_odd_numbers_are_safe(&job(json!({
        "format": 3, "slot": 0, "rnti": 1, "n_id": 0, "hopping_id": 0, "prb": {"start": 0, "count": 2, "second_hop": 4},
        "symbols": {"start": 0, "count": 8}, "uci": {"bits": 12}, "csi2": {"bits": 4}, "max_code_rate": 0.25,
        "sizing": {"assumed_csi2_bits": 6},
    })));
}
