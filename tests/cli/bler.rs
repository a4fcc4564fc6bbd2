use std::fs;

use serde_json::{Value, json};
use ulphy::Isa;
use ulphy::job::Runner;
use ulphy::measure::Requirement;

use crate::support::{Outcome, job, ulphy};

fn bler(job: &str, options: &str) -> Outcome {
    ulphy(&["bler", "-"].into_iter().chain(options.split(' ')).collect::<Vec<_>>(), job)
}

fn points(job: &str, options: &str) -> Vec<Value> {
    bler(job, &format!("--json {options}")).succeeded().results()
}

/// One block with 72 bits of data.
fn small(mut changes: Value) -> String {
    changes["carrier"] = json!({"n_prb": 1});
    job(changes)
}

fn pucch(ack: Value) -> String {
    json!({"channel": "nr-pucch", "carrier": {"n_prb": 1}, "format": 0, "ack": ack}).to_string()
}

#[track_caller]
fn assert_within(value: &Value, low: f64, high: f64) {
    assert!((low..=high).contains(&value.as_f64().unwrap()), "{value}");
}

#[test]
fn the_rate_falls_from_one_to_nothing() {
    let outcome = bler(&small(json!({})), "--snr -20:30:10 --blocks 10 --json").succeeded();
    let point = |snr_db, bler| json!({"snr_db": snr_db, "blocks": 10, "bler": bler});
    assert_eq!(outcome.results(), [point(-20.0, 1.0), point(10.0, 0.0)]);
    assert_eq!(outcome.stderr, "", "no progress bar without a terminal");
}

#[test]
fn the_result_follows_the_seed_and_not_the_threads() {
    let sweep = |options| {
        points(&pucch(json!({"bits": 2})), &format!("--snr -3 --blocks 100 --channel EVA70 --antennas 2 {options}"))
    };
    let alone = sweep("--threads 1");
    assert_within(&alone[0]["bler"], 0.05, 0.95);
    assert_eq!(alone, sweep("--threads 3"));
    assert_ne!(alone, sweep("--threads 1 --seed 1"));
}

#[test]
fn harq_delivers_what_one_transmission_cannot() {
    let lte = json!({"channel": "lte-pusch", "cell": {"n_prb": 6}, "prb": {"count": 1}, "modulation": "16qam", "data": {"bits": 408}});
    for job in [small(json!({"mcs": {"index": 16}})), lte.to_string()] {
        let point = points(&job, "--snr 5 --blocks 6 --transmissions 4").remove(0);
        assert_eq!([&point["first_bler"], &point["bler"]], [1.0, 0.0], "{job}");
        assert_within(&point["throughput"], 0.25, 0.5);
    }
}

#[test]
fn bits_are_counted_by_what_was_sent() {
    let point = points(&pucch(json!("10")), "--snr -30 --blocks 50").remove(0);
    assert_within(&point["ack_missed"], 0.9, 1.0);
    assert_within(&point["ack_false"], 0.0, 0.1);
    let point = points(&pucch(json!("1")), "--snr 10 --blocks 10").remove(0);
    assert_eq!(json!([point["ack_error"], point["ack_missed"], point["ack_false"]]), json!([0.0, 0.0, null]));
}

#[test]
fn what_is_withheld_counts_only_when_it_is_detected() {
    let point = points(&pucch(json!("1")), "--snr 10 --blocks 600 --withhold all").remove(0);
    assert_within(&point["bler"], 0.001, 0.025);
    assert_eq!(point["ack_missed"], Value::Null);
    let point = points(&small(json!({"ack": "1"})), "--snr 10 --blocks 30 --withhold ack").remove(0);
    assert_eq!((&point["bler"], &point["ack_missed"]), (&json!(0.0), &Value::Null));
    assert_within(&point["ack_error"], 0.0, 0.1);
}

#[test]
fn data_is_seldom_taken_for_an_lte_acknowledgement_of_two_symbols() {
    // The four bits alone would agree by chance one time in eight.
    let job = json!({
        "channel": "lte-pusch", "cell": {"n_prb": 6}, "prb": {"count": 1}, "modulation": "16qam", "data": {"bits": 408},
        "ack": "1", "beta_index": {"ack": 3},
    });
    assert_eq!(ulphy(&["run"], job.to_string()).results()[0]["q_ack"], 2);
    let errors =
        |options| points(&job.to_string(), &format!("--snr 20 --control-only {options}"))[0]["ack_error"].clone();
    assert_within(&errors("--blocks 600 --withhold ack"), 0.0, 0.07);
    assert_eq!(errors("--blocks 50"), 0.0);
}

#[test]
fn the_table_the_csv_and_the_plot_hold_the_same_columns() {
    let folder = tempfile::tempdir().unwrap();
    let [path, plot] = ["<b>&.json", "plot.svg"].map(|name| folder.path().join(name).to_str().unwrap().to_owned());
    fs::write(&path, pucch(json!("1"))).unwrap();
    let sweep = |options: &[&str]| {
        ulphy(&[&["bler", &path, "--snr", "-40:50:10", "--blocks", "2"], options].concat(), "").succeeded().stdout
    };
    assert_eq!(
        sweep(&["--csv"]),
        "snr_db,blocks,bler,ack_error,ack_missed,ack_false\n-40.0,2,1.0,1.0,1.0,\n10.0,2,0.0,0.0,0.0,\n"
    );
    let table = sweep(&["--plot", &plot]);
    let rows: Vec<_> = table.lines().map(|row| row.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    assert_eq!(rows[..2], ["snr_db blocks bler ack_error ack_missed ack_false", "-40.0 2 1.0000 1.0000 1.0000 -"]);
    let svg = fs::read_to_string(plot).unwrap();
    assert!(
        svg.contains("&lt;b&gt;&amp;.json") && svg.contains("ack_missed") && svg.trim_end().ends_with("</svg>"),
        "{svg}"
    );
}

#[test]
fn what_cannot_be_simulated_is_refused_before_any_output() {
    let no_dmrs = json!({"channel": "lte-pusch", "cell": {"n_prb": 6}, "mcs": {"index": 4}, "subslot": {"index": 2, "dmrs_pattern": 1}});
    let cases = [
        (small(json!({"layers": 2})), "--antennas 1", "antennas is 1"),
        (small(json!({})), "--withhold ack", "ack is missing"),
        (small(json!({})), "--control-only", "no UCI"),
        (small(json!({})), "--plot absent/plot.svg", "cannot write"),
        (pucch(json!("1")), "--transmissions 2", "HARQ needs data"),
        (no_dmrs.to_string(), "--channel EPA5", "needs AWGN"),
    ];
    for (job, options, message) in cases {
        assert_eq!(bler(&job, &format!("--snr 0 {options}")).failed_with(message).stdout, "");
    }
    for options in ["--snr 0:0:1", "--snr 0 --blocks 0", "--snr 0 --channel TDLZ", "--snr 0 --json --csv"] {
        assert_eq!(bler("", options).code, Some(2), "{options}");
    }
}

#[test]
fn conformance_prints_the_chosen_rows() {
    let table = ulphy(&["conformance", "--only", "8.3.2.2-1", "--blocks", "20"], "").succeeded().stdout;
    let rows: Vec<_> = table.lines().collect();
    assert_eq!(rows.len(), 3);
    assert!(rows[2].starts_with("| 38.104 8.3.2.2-1 | PUCCH format 0") && rows[2].ends_with("| yes |"), "{table}");
    assert_eq!(ulphy(&["conformance", "--only", "LAA", "--jobs"], "").succeeded().results().len(), 2);
    ulphy(&["conformance", "--only", "PDCCH"], "").failed_with("no row");
}

#[test]
fn every_prach_requirement_can_be_simulated() {
    for row in Requirement::all().unwrap().iter_mut().filter(|row| row.signal.contains("PRACH")) {
        row.link.blocks = 2;
        let rates = Runner::new(Isa::best()).simulate(&row.job_text().parse().unwrap(), &row.link, 10.0, |_| ());
        assert_eq!(rates.unwrap().block_errors, 0, "{}, {}", row.signal, row.link.profile);
    }
}
