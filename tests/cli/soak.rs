//! How many slots are on time depends on the machine, so these tests ask only that each is accounted for.

use serde_json::{Value, json};

use crate::support::{job, ulphy};

fn names(object: &Value) -> Vec<&str> {
    object.as_object().unwrap().keys().map(String::as_str).collect()
}

#[test]
fn every_slot_of_every_channel_is_accounted_for() {
    let lte = json!({"channel": "lte-pusch", "cell": {"n_prb": 6}, "mcs": {"index": 2}}).to_string();
    let files = [
        "nr-u-pucch",
        "nr-pucch",
        "nr-prach-high-speed",
        "nr-pusch-repetition",
        "lte-pusch-laa",
        "lte-pucch",
        "lte-prach",
        "lte-srs",
        "nr-srs",
    ]
    .map(|name| format!("examples/{name}.json"));
    let given = [job(json!({"slot": 19, "rnti": 65_519})), lte].map(|job| ("-", job));
    for (file, input) in given.into_iter().chain(files.iter().map(|file| (file.as_str(), String::new()))) {
        let arguments = ["soak", file, "--slots", "45", "--ahead", "64", "--json"];
        let result = ulphy(&arguments, input).succeeded().results().remove(0);
        assert_eq!(names(&result), ["slots", "sent", "late", "process_us", "cpu_us", "idle_wakeup_us", "resident_kib"]);
        assert_eq!(names(&result["late"])[..4], ["submitted_late", "queue_full", "worker_late", "channel_busy"]);
        assert_eq!(names(&result["process_us"]), ["p50", "p99", "p999", "max"]);

        let late: u64 = result["late"].as_object().unwrap().values().map(|count| count.as_u64().unwrap()).sum();
        assert_eq!((result["slots"].as_u64(), result["sent"].as_u64().unwrap() + late), (Some(45), 45), "{result}");
        for cause in ["channel_busy", "refused", "stopped"] {
            assert_eq!(result["late"][cause], 0, "{result}");
        }
        let times: Vec<_> = result["process_us"].as_object().unwrap().values().map(Value::as_f64).collect();
        assert!(times.is_sorted() && (result["sent"] == 0 || times[0] > Some(0.0)), "{result}");
        assert!(result["sent"] == 0 || result["cpu_us"]["p50"].is_f64() == cfg!(target_os = "linux"), "{result}");
        assert!(result["idle_wakeup_us"].is_f64());
        assert_eq!(result["resident_kib"]["end"].as_u64() > Some(0), cfg!(target_os = "linux"));
    }
}

#[test]
fn the_table_names_each_figure_and_a_refused_option_is_told() {
    let outcome = ulphy(&["soak", "-", "--slots", "3", "--core", "100000"], job(json!({}))).succeeded();
    let rows: Vec<Vec<_>> = outcome.stdout.lines().map(|row| row.split_whitespace().collect()).collect();
    assert_eq!(rows[0], ["slots", "3"]);
    assert!(rows.contains(&vec!["late.channel_busy", "0"]));
    assert!(outcome.stderr.contains("pinning to core 100000 was refused"), "{}", outcome.stderr);
}

#[test]
fn bad_jobs_and_arguments_are_refused() {
    let soak = |input| ulphy(&["soak", "-", "--slots", "1"], input);
    soak(job(json!({"slot": 20}))).failed_with("slot is 20");
    soak(job(json!({"fft_size": 100}))).failed_with("fft_size");
    soak([job(json!({})), job(json!({}))].join("\n")).failed_with("must hold one job");
    for arguments in [&["soak", "-"][..], &["soak", "-", "--slots", "0"], &["soak", "-", "--slots=1", "--ahead=1"]] {
        assert_eq!(ulphy(arguments, "").code, Some(2));
    }
}
