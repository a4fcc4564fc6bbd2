//! The `lte-pucch` job in each command.

use serde_json::{Value, json};

use crate::support::{
    assert_each_refusal_names_its_field, assert_odd_numbers_are_safe, changed, example, samples, ulphy,
};

fn job(changes: Value) -> String {
    changed(json!({"channel": "lte-pucch", "cell": {"n_prb": 6}}), changes)
}

#[track_caller]
fn result(changes: Value) -> Value {
    ulphy(&["run", "--taps", "payload,codeword,grid"], job(changes)).succeeded().results().remove(0)
}

#[test]
fn defaults_are_the_documented_ones() {
    let spelt_out = |mut changes: Value| {
        let defaults = json!({
            "subframe": 0, "rnti": 1, "resource": 0, "delta_pucch_shift": 1, "n_cs_an": 0, "n_rb_cqi": 1, "n_id": 0,
            "group_hopping": false, "srs": false,
        });
        changes.as_object_mut().unwrap().extend(defaults.as_object().unwrap().clone());
        result(changes)
    };
    assert!(spelt_out(json!({"format": "1A", "ack": "1"})) == result(json!({"format": "1a", "ack": "1"})));
    let report = result(json!({"format": "2", "cqi": "1011"}));
    assert!(spelt_out(json!({"format": 2, "cqi": "1011"})) == report);
    assert_eq!([&report["first_slot_prb"], &report["second_slot_prb"], &report["codeword_bits"]], [0, 5, 20]);
}

#[test]
fn the_virtual_identity_sets_the_sequences_but_not_the_scrambling() {
    let (virtual_id, physical) = (json!({"n_id": 301}), json!({"cell": {"n_prb": 6, "id": 301}}));
    let with = |base: &Value, changes: &Value| result(changed(base.clone(), changes.clone()).parse().unwrap());
    let (ack, report) = (json!({"format": "1a", "ack": "1", "group_hopping": true}), json!({"format": 2, "cqi": "1"}));
    assert!(with(&ack, &virtual_id) == with(&ack, &physical));
    assert_eq!(with(&report, &virtual_id)["codeword"], result(report.clone())["codeword"]);
    assert_ne!(with(&report, &physical)["codeword"], result(report)["codeword"]);
}

#[test]
fn a_negative_scheduling_request_alone_is_silence_and_decodes_as_null() {
    for (sr, decoded) in [(false, Value::Null), (true, true.into())] {
        let grid = result(json!({"format": 1, "sr": sr}))["grid"].take();
        assert_eq!(samples(&grid).iter().any(|element| element.norm() > 0.0), sr);
        let expected: Value = job(json!({"format": 1, "sr": {"bits": 1}})).parse().unwrap();
        let results = ulphy(&["decode"], json!({"job": expected, "grid": grid}).to_string()).succeeded().results();
        assert_eq!(results[0]["sr"], decoded);
    }
}

#[test]
fn users_that_share_prbs_are_recorded_and_decoded() {
    let mixed = json!({"n_cs_an": 4, "n_rb_cqi": 1});
    let users = [
        json!({"format": "1a", "resource": 0, "ack": "0"}),
        json!({"format": "1b", "resource": 1, "ack": "10", "rnti": 2}),
        json!({"format": "1", "resource": 5, "sr": true, "rnti": 3}),
        json!({"format": "2b", "resource": 12, "cqi": "10110", "ack": "01", "rnti": 4}),
        json!({"format": "2", "resource": 13, "cqi": "1011001110001", "rnti": 5}),
        json!({"format": "3", "resource": 0, "ack": "101100111000", "sr": false, "cqi": "0110", "rnti": 6}),
        json!({"format": "3", "resource": 1, "ack": "1101", "sr": true, "rnti": 7}),
    ];
    let jobs = users.each_ref().map(|user| job(changed(mixed.clone(), user.clone()).parse().unwrap()));
    let folder = tempfile::tempdir().unwrap();
    let name = folder.path().join("users").to_str().unwrap().to_owned();
    ulphy(&["generate", "-", "-o", &name], jobs.join("\n")).succeeded();
    let results = ulphy(&["decode", &format!("{name}.sigmf-meta")], "").succeeded().results();
    let fields = |of: &Value| ["ack", "sr", "cqi"].map(|name| of[name].clone());
    assert_eq!(Vec::from_iter(results.iter().map(fields)), users.each_ref().map(fields));
}

#[test]
fn it_is_explained_and_plotted() {
    let words = ulphy(&["explain"], example("lte-pucch")).succeeded().stdout;
    for phrase in ["LTE PUCCH format 1a, resource 17", "PRB 48 in symbols 0-6", "m = 3", "72 DM-RS, 96 UCI"] {
        assert!(words.contains(phrase), "{phrase} in {words}");
    }
    let words = ulphy(&["explain"], example("lte-pucch-format3")).succeeded().stdout;
    for phrase in
        ["shortened format 3", "10 bits of HARQ-ACK, then 1 bit of SR, then 4 bits of CSI", "two (32, O) codes"]
    {
        assert!(words.contains(phrase), "{phrase} in {words}");
    }
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("grid.svg");
    ulphy(&["plot", "-", "-o", path.to_str().unwrap()], example("lte-pucch-csi")).succeeded();
    let picture = std::fs::read_to_string(path).unwrap();
    assert!(picture.contains("LTE PUCCH format 2b") && picture.contains("DM-RS"), "{picture}");
}

#[test]
fn it_is_timed_and_simulated() {
    let report = job(json!({"format": "2a", "cqi": {"bits": 4}, "ack": {"bits": 1}}));
    let times = ulphy(&["bench", "--json", "-"], &report).succeeded().results().remove(0);
    assert!(["grid_us", "waveform_us", "receive_us"].iter().all(|time| times[time].as_f64().unwrap() > 0.0), "{times}");
    let options = ["bler", "-", "--json", "--snr", "-30:30:0", "--blocks", "20"];
    let points = ulphy(&options, report).succeeded().results();
    assert_eq!([&points[0]["bler"], &points[1]["bler"]], [1.0, 0.0]);
}

#[test]
fn each_refusal_names_its_field() {
    let cases = [
        ("format", json!({})),
        ("format", json!({"format": "1c"})),
        ("format", json!({"format": "2a", "cqi": "1", "ack": "1", "cell": {"n_prb": 6, "cp": "extended"}})),
        ("sr", json!({"format": "1"})),
        ("sr", json!({"format": "1a", "ack": "1", "sr": true})),
        ("ack", json!({"format": "1b", "ack": "1"})),
        ("ack", json!({"format": "3", "ack": {"bits": 260}})),
        ("cqi", json!({"format": "2"})),
        ("srs", json!({"format": "2", "cqi": "1", "srs": true})),
        ("resource", json!({"format": "2", "cqi": "1", "resource": 12})),
        ("n_cs_an", json!({"format": "1", "sr": true, "delta_pucch_shift": 2, "n_cs_an": 3})),
    ];
    assert_each_refusal_names_its_field(&cases.map(|(field, changes)| (field, job(changes))));
}

#[test]
fn odd_numbers_are_safe() {
    assert_odd_numbers_are_safe(&job(json!({
        "format": 3, "subframe": 0, "rnti": 1, "n_id": 0, "resource": 0, "delta_pucch_shift": 1, "n_cs_an": 0,
        "n_rb_cqi": 1, "ack": {"bits": 4}, "cqi": {"bits": 4},
    })));
}
