//! Retransmissions in a recording, and in lines of captures.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde_json::{Value, json};

use super::air::{Air, SLOT, lte, nr};
use crate::support::{assert_each_refusal_names_its_field, changed, ulphy};

/// Each result's data and how many transmissions it rests on.
fn outcomes(results: Vec<Value>) -> Vec<(Value, Value)> {
    results.iter().map(|result| (result["data"].clone(), result["transmissions_combined"].clone())).collect()
}

#[test]
fn interleaved_processes_and_ues_are_combined_apart() {
    for (job, slot, snr_db) in [(nr as fn(Value) -> String, "slot", 0.5), (lte, "subframe", -0.5)] {
        // Three transport blocks, each sent with RV 0 and then with RV 2.
        let blocks = [(1, 0), (1, 5), (2, 0)];
        let jobs = |has_harq: bool| {
            let one = |at: usize| {
                let (rnti, process) = blocks[at % 3];
                let fields = json!({slot: at, "rnti": rnti, "seed": at % 3, "rv": at / 3 * 2, "harq_process": has_harq.then_some(process)});
                changed(job(fields).parse().unwrap(), json!({"mcs": {"index": 12}}))
            };
            Vec::from_iter((0..6).map(one)).join("\n")
        };
        let air = Air::of(&jobs(true), 6).padded(700, 0).shifted(5e3).noisy(snr_db);
        let expected = (0..6)
            .map(|at| if at < 3 { (json!(null), json!(1)) } else { (air.sent[at - 3]["data"].clone(), json!(2)) });
        assert_eq!(outcomes(air.decode(&jobs(true), &[]).succeeded().results()), Vec::from_iter(expected));
        assert_eq!(outcomes(air.decode(&jobs(false), &[]).succeeded().results()), vec![(json!(null), json!(null)); 6]);
    }
}

#[test]
fn captures_combine_until_new_data_or_success_empties_the_process() {
    let sent = |seed: u8| nr(json!({"seed": seed, "mcs": {"index": 4}}));
    let copies = |seed| {
        let one = Air::of(&sent(seed), 1);
        Air { samples: one.samples.repeat(3), ..one }.noisy(-6.2)
    };
    let airs = [copies(0), copies(1)];
    let line = |(block, copy, is_again): (usize, usize, bool)| {
        let job: Value =
            changed(sent(0).parse().unwrap(), json!({"harq_process": 3, "retransmission": is_again})).parse().unwrap();
        json!({"job": job, "waveform": STANDARD.encode(&airs[block].bytes()[8 * SLOT * copy..][..8 * SLOT])})
            .to_string()
    };
    let lines = [(0, 0, false), (1, 0, false), (1, 1, true), (0, 2, true)].map(line).join("\n");
    let expected = [(json!(null), 1), (json!(null), 1), (airs[1].sent[0]["data"].clone(), 2), (json!(null), 1)];
    assert_eq!(
        outcomes(ulphy(&["decode"], lines).succeeded().results()),
        expected.map(|(data, count)| (data, json!(count)))
    );
}

#[test]
fn a_configured_grant_is_combined_by_the_process_and_the_ndi_that_it_sends() {
    let job = |slot: u8, rv: u8, ndi: bool| {
        nr(json!({"slot": slot, "rv": rv, "mcs": {"index": 12}, "cg_uci": {"harq_process": 4, "new_data": ndi}}))
    };
    let air = Air::of(&[job(0, 0, false), job(1, 0, true), job(2, 2, true)].join("\n"), 3).noisy(1.0);
    let expected = [(json!(null), json!(1)), (json!(null), json!(1)), (air.sent[0]["data"].clone(), json!(2))];
    assert_eq!(
        outcomes(air.decode(&nr(json!({"mcs": {"index": 12}, "cg_uci": {}})), &[]).succeeded().results()),
        expected
    );
}

#[test]
fn a_process_that_could_have_no_effect_is_refused() {
    assert_each_refusal_names_its_field(&[
        ("harq_process", nr(json!({"harq_process": 32}))),
        ("harq_process", nr(json!({"harq_process": 1, "cg_uci": {}}))),
        ("harq_process", lte(json!({"harq_process": 1, "data": null, "cqi": "1011"}))),
        ("retransmission", lte(json!({"retransmission": true}))),
    ]);
}
