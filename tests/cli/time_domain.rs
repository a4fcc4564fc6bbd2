//! `ulphy bler` with the channel on samples.

use serde_json::{Value, json};

use crate::support::{job, ulphy};

fn bler(job: &str, options: &str) -> f64 {
    let arguments: Vec<_> = "bler - --json --blocks 4".split(' ').chain(options.split(' ')).collect();
    ulphy(&arguments, job).succeeded().results()[0]["bler"].as_f64().unwrap()
}

fn lte() -> Value {
    json!({"channel": "lte-pusch", "cell": {"n_prb": 6}, "prb": {"count": 2}, "mcs": {"index": 14}})
}

#[test]
fn the_snr_is_that_of_the_grid() {
    // Both reach 10% at about 8 dB.
    for job in [job(json!({"mcs": {"index": 14}})), lte().to_string()] {
        assert_eq!([bler(&job, "--time-domain --snr 4"), bler(&job, "--time-domain --snr 11")], [1.0, 0.0], "{job}");
    }
}

#[test]
fn each_impairment_harms_when_it_is_strong_and_not_when_it_is_weak() {
    let job = job(json!({"mcs": {"index": 14}, "n_id": 5, "dmrs": {"n_id": 5}}));
    let cases = [
        ("--frequency-offset-hz 200", "--frequency-offset-hz 30000"),
        ("--timing-offset-us 0.7", "--timing-offset-us 30"),
        ("--channel HST1-NR500-200", "--channel HST3-NR500-60000"),
        ("--leakage-dbc -50", "--leakage-dbc 60 --frequency-offset-hz 9000"),
        ("--tone-db -20", "--tone-db 90 --tone-hz 45000"),
        ("--antennas 2 --antenna-noise-db 3,0", "--antennas 2 --antenna-noise-db 30,30"),
        ("--interferer-db -25,-25 --interferer-channel EPA5", "--interferer-db 0"),
    ];
    for (weak, strong) in cases {
        assert_eq!([weak, strong].map(|option| bler(&job, &format!("--snr 20 {option}"))), [0.0, 1.0], "{strong}");
    }
}

#[test]
fn with_a_dip_the_snr_is_the_sinr() {
    let folder = tempfile::tempdir().unwrap();
    let (path, mut elsewhere) = (folder.path().join("other.json"), lte());
    elsewhere["prb"]["start"] = 4.into();
    std::fs::write(&path, elsewhere.to_string()).unwrap();
    // The white noise is a tenth of the sum, and an interferer on other PRBs leaves only that.
    let dip = "--interferer-dip-db -0.46 --snr";
    assert_eq!(bler(&lte().to_string(), &format!("{dip} 2 --interferer-job {}", path.display())), 0.0);
    assert_eq!([2, 14].map(|sinr| bler(&lte().to_string(), &format!("{dip} {sinr}"))), [1.0, 0.0]);
}

#[test]
fn eight_antennas_gain_over_one() {
    let job = job(json!({"carrier": {"n_prb": 2}, "mcs": {"index": 9}}));
    assert_eq!(["1", "8"].map(|count| bler(&job, &format!("--time-domain --snr 0 --antennas {count}"))), [1.0, 0.0]);
}

#[test]
fn what_cannot_be_simulated_is_refused() {
    let cases = [
        ("--timing-offset-us 40", "at most a symbol"),
        ("--antenna-noise-db 0,3", "more levels than there are antennas"),
        ("--interferer-dip-db -3,-3", "add up to less than 1"),
        ("--interferer-db 0 --interferer-job examples/nr-pusch.json", "sample rate"),
        ("--interferer-db 0 --interferer-job examples/nr-pusch-repetition.json", "as many slots"),
        ("--interferer-db 0 --interferer-frequency-offset-hz 1e6", "an interferer's frequency_offset_hz"),
    ];
    let attempt = |options: &str| {
        ulphy(&"bler - --snr 0".split(' ').chain(options.split(' ')).collect::<Vec<_>>(), job(json!({})))
    };
    for (options, message) in cases {
        assert_eq!(attempt(options).failed_with(message).stdout, "");
    }
    for options in ["--tone-hz 5", "--interferer-channel EPA5"] {
        assert_eq!(attempt(options).code, Some(2), "{options}");
    }
}
