//! `ulphy explain`.

use serde_json::{Value, json};

use crate::support::{changed, example, job, read, ulphy};

#[track_caller]
fn assert_says(job: String, phrases: &[&str]) {
    let words = ulphy(&["explain"], job).succeeded().stdout;
    for phrase in phrases {
        assert!(words.contains(phrase), "{phrase} in {words}");
    }
}

/// One block, whose 144 elements hold a code block of 288 bits.
fn lte(changes: Value) -> String {
    let base = json!({
        "channel": "lte-pusch", "cell": {"n_prb": 6}, "prb": {"count": 1}, "modulation": "16qam", "data": {"bits": 264},
    });
    changed(base, changes)
}

#[test]
fn the_docs_show_what_is_printed() {
    let words = ulphy(&["explain", "examples/nr-pusch-uci-mapping.json"], "").succeeded().stdout;
    assert!(read("docs/plot.md").contains(&words), "{words}");
}

#[test]
fn each_limit_of_nr_is_named() {
    let control = |changes| changed(job(json!({"data": {"bits": 224}, "ack": "1011"})).parse().unwrap(), changes);
    // K is 10 · 30, and 576 elements are open to control: Q′ = ⌈4 · 20 · 576 / 300⌉.
    assert_says(control(json!({})), &["Reed-Muller", "Q′ = 154, set by β = 20 (TS 38.212 §6.3.2.4.2.1)"]);
    // Half of the 480 elements after the first DM-RS.
    let capped = control(json!({"beta_index": {"ack": 15}, "alpha": 0.5}));
    assert_says(capped, &["Q′ = 240, capped by α = 0.5; β = 126", "0.357: 240 bits with CRCs in G = 672"]);
    assert_says(
        example("nr-pusch-uci-only"),
        &["UCI alone", "all that is left without UL-SCH (TS 38.212 §6.3.2.4.1.3)"],
    );
    assert_says(
        example("nr-u-pusch"),
        &["interlaces 0, 3", "CG-UCI          7 bits", "§6.3.2.4.2.4", "samples longer"],
    );
    assert_says(example("nr-pusch-hopping"), &["PRBs 20-27 in symbols 0-6\n", "PRBs 63-70 in symbols 7-13\n"]);
}

#[test]
fn each_limit_of_lte_is_named() {
    let ri = lte(json!({"ri": "1", "beta_index": {"ri": 12}}));
    assert_says(ri, &["1 of K = 288 bits", "Q′ = 10, set by β = 20 (TS 36.212 §5.2.2.6)", "0.537: 288 bits"]);
    let ack = lte(json!({"ack": "1", "beta_index": {"ack": 14}}));
    assert_says(ack, &["Q′ = 48, capped by the formula's bound; β = 126 asks for 63"]);
    let overflowing = |overflow| {
        changed(example("lte-pusch-laa").parse().unwrap(), json!({"cqi": {"bits": 600}, "overflow": overflow}))
    };
    assert_says(overflowing("cap"), &["capped by the interleaver's room", "25.0 µs into symbol 0", "channel busy"]);
    assert_says(overflowing("drop"), &["which are dropped", " empty"]);
    assert_says(example("lte-pusch-two-codewords"), &["256QAM on 2 layers, with the CQI", "layers 1, 2: "]);
    assert_says(example("lte-pusch-autonomous"), &["not sent: symbols 0, 13", "§5.2.2.6A"]);
}

#[test]
fn a_pucch_has_its_format_size_and_codes() {
    assert_says(example("nr-pucch"), &["format 1", "PRB 50 in symbols 7-13", "2 bits of HARQ-ACK", "84 DM-RS, 84 UCI"]);
    // Part 1 has ⌈(40 + 11) / 0.25⌉ coded bits, of 288 in each of ⌈(51 + 111) / 0.25 / 288⌉ blocks.
    assert_says(example("nr-pucch-csi"), &["takes 3 of 8 PRBs", "40 bits in 204 coded bits", "100 bits in 660 coded"]);
}

#[test]
fn every_job_of_a_file_is_explained_or_refused() {
    let jobs = [job(json!({})), job(json!({"layers": 5})), lte(json!({}))].join("\n");
    let outcome = ulphy(&["explain", "-"], jobs).failed_with("line 2: layers").failed_with("refused 1 of 3 jobs");
    let summaries: Vec<_> = outcome.stdout.lines().filter(|line| line.starts_with("line")).collect();
    assert_eq!(
        summaries,
        ["line 1: NR PUSCH, CP-OFDM, 4 PRBs, QPSK on 1 layer", "line 3: LTE PUSCH, subframe, 1 PRB, 16QAM on 1 layer"]
    );
    ulphy(&["explain"], "\n").failed_with("holds no job");
}
