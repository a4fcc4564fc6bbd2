//! Hopping, clusters, precoding and four layers of the `lte-pusch` job, in every command.

use serde_json::{Value, json};

use crate::support::{
    assert_each_refusal_names_its_field, assert_odd_numbers_are_safe, changed, example, samples, ulphy,
};

const WIDTH: usize = 12 * 25;

fn job(changes: Value) -> String {
    changed(json!({"channel": "lte-pusch", "cell": {"id": 7, "n_prb": 25}, "mcs": {"index": 4}}), changes)
}

#[track_caller]
fn result(changes: Value) -> Value {
    ulphy(&["run", "--taps", "payload,codeword,grid"], job(changes)).succeeded().results().remove(0)
}

/// The PRBs that the first symbol of each slot takes on the first port.
fn prbs(changes: Value) -> [Vec<usize>; 2] {
    let grid = samples(&result(changes)["grid"]);
    [0, 7].map(|symbol| {
        (0..25).filter(|prb| grid[symbol * WIDTH + 12 * prb..][..12].iter().any(|re| re.norm() > 0.0)).collect()
    })
}

fn type_2() -> Value {
    json!({"dci_field": 1, "mode": "intra_and_inter_subframe", "offset": 1, "n_sb": 4})
}

/// One job of each kind.
fn jobs() -> [String; 4] {
    let in_tdd =
        json!({"prb": {"start": 2, "count": 2}, "hopping": type_2(), "tdd_config": 0, "frame": 1023, "subframe": 9});
    [
        job(in_tdd),
        job(json!({"clusters": {"field": 1000}, "precoding": {"ports": 4, "tpmi": 10}, "ack": "1"})),
        job(json!({"prb": {"count": 4}, "slot": 1, "layers": 4, "precoding": {"ports": 4}, "ack": "10", "ri": "1"})),
        example("lte-pusch-precoding"),
    ]
}

#[test]
fn the_fields_choose_the_prbs() {
    let type_1 = |current_tx_nb| json!({"dci_field": 0, "offset": 3, "current_tx_nb": current_tx_nb});
    assert_eq!(prbs(json!({"prb": {"start": 3, "count": 2}, "hopping": type_1(2)})), [[3, 4], [3, 4]]);
    assert_eq!(prbs(json!({"prb": {"start": 3, "count": 2}, "hopping": type_1(3)})), [[13, 14], [13, 14]]);
    let ranges = json!({"first": {"start": 0, "count": 2}, "second": {"start": 4, "count": 2}});
    for clusters in [ranges, json!({"field": 1000})] {
        assert_eq!(prbs(json!({"clusters": clusters})), [[0, 1, 4, 5], [0, 1, 4, 5]]);
    }
    let in_frame = |frame, tdd_config: Option<u8>| {
        let hopping = type_2();
        prbs(
            json!({"prb": {"start": 2, "count": 2}, "hopping": hopping, "subframe": 2, "frame": frame, "tdd_config": tdd_config}),
        )
    };
    assert_eq!([in_frame(1, None), in_frame(4, Some(1))], [in_frame(0, None), in_frame(0, None)]);
    assert_ne!(in_frame(1, Some(1)), in_frame(0, None));
}

#[test]
fn precoding_gives_a_plane_for_each_port_and_keeps_the_codeword() {
    let [plain, precoded] = [json!({}), json!({"precoding": {"ports": 4, "tpmi": 23}})].map(result);
    assert_eq!(precoded["codeword"], plain["codeword"]);
    let (layer, half) = (samples(&plain["grid"]), ulphy::Complex32::new(0.5, 0.0));
    let weights = [0.0 * half, half, 0.0 * half, -ulphy::Complex32::I * half];
    let expected: Vec<_> = weights.iter().flat_map(|weight| layer.iter().map(move |re| weight * re)).collect();
    assert!(samples(&precoded["grid"]) == expected);
}

#[test]
fn each_kind_is_generated_and_decoded() {
    let folder = tempfile::tempdir().unwrap();
    for (index, job) in jobs().into_iter().enumerate() {
        let name = folder.path().join(index.to_string()).to_str().unwrap().to_owned();
        ulphy(&["generate", "-", "--slots", "3", "-o", &name], &job).succeeded();
        let sent = ulphy(&["run", "--taps", "payload"], &job).succeeded().results().remove(0);
        let decoded = ulphy(&["decode", &format!("{name}.sigmf-meta")], "").succeeded().results();
        assert_eq!(decoded.len(), 3, "{job}");
        assert!(decoded[0]["data"] == sent["data"] && decoded.iter().all(|result| result["data"].is_string()), "{job}");
    }
}

#[test]
fn each_kind_is_simulated_and_timed() {
    for job in jobs() {
        let rates =
            ulphy(&["bler", "-", "--json", "--snr", "20", "--blocks", "12"], &job).succeeded().results().remove(0);
        assert_eq!((&rates["blocks"], &rates["bler"]), (&json!(12), &json!(0.0)), "{job}");
    }
    let timings = ulphy(&["bench", "--json", "-"], jobs()[..2].join("\n")).succeeded().results();
    assert!(timings.len() == 2 && timings.iter().all(|timing| timing["receive_us"].is_number()), "{timings:?}");
}

#[test]
fn explain_tells_the_hops_the_clusters_and_the_matrix() {
    let text = ulphy(&["explain"], [example("lte-pusch-hopping"), jobs()[1].clone()].join("\n")).succeeded().stdout;
    for phrase in
        ["type 2 with 4 sub-bands, in each slot", "combinatorial index 1000", "PRBs 0, 1, 4, 5", "1/2 · [1 -1 -1 -1]"]
    {
        assert!(text.contains(phrase), "{phrase}: {text}");
    }
}

#[test]
fn initial_symbols_count_without_initial_prbs() {
    let q_ack = |initial| result(json!({"prb": {"count": 6}, "ack": "10", "initial": initial}))["q_ack"].clone();
    assert_eq!(q_ack(json!({"symbols": 11})), q_ack(json!({"prbs": 6, "symbols": 11})));
    assert_ne!(q_ack(json!({"symbols": 11})), q_ack(json!(null)));
}

#[test]
fn each_refusal_names_its_field() {
    let first = json!({"start": 0, "count": 2});
    let cases = [
        ("hopping.dci_field", json!({"prb": {"count": 2}, "hopping": {}})),
        ("prb.start", json!({"prb": {"count": 2}, "hopping": type_2()})),
        ("prb.second_hop", json!({"prb": {"start": 2, "count": 2, "second_hop": 8}, "hopping": type_2()})),
        ("clusters", json!({"prb": {}, "clusters": {"field": 0}})),
        ("clusters.field", json!({"clusters": {"first": first, "field": 0}})),
        ("clusters.second", json!({"clusters": {"first": first}})),
        ("precoding.ports", json!({"precoding": {"tpmi": 1}})),
        ("layers", json!({"layers": 4})),
        ("beta_index.cqi", json!({"cqi": "1", "beta_index": {"ri": 15, "cqi": 0}})),
    ];
    assert_each_refusal_names_its_field(&cases.map(|(field, changes)| (field, job(changes))));
    let without_dmrs = job(json!({"subslot": {"index": 1, "dmrs_pattern": 2}, "precoding": {"ports": 2}}));
    ulphy(&["bler", "-", "--snr", "20", "--blocks", "1"], without_dmrs).failed_with("without DM-RS");
}

#[test]
fn odd_numbers_anywhere_give_a_result_or_name_a_field() {
    let clusters = json!({"first": {"start": 0, "count": 2}, "second": {"start": 4, "count": 2}});
    assert_odd_numbers_are_safe(&job(json!({"clusters": clusters, "precoding": {"ports": 4, "tpmi": 1}})));
    assert_odd_numbers_are_safe(&job(json!({"prb": {"start": 2, "count": 2}, "hopping": type_2(), "tdd_config": 1})));
}
