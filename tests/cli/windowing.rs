//! Jobs with `"windowing": true`. The example `emissions` tests their spectra.

use serde_json::{Value, json};

use crate::sequence::{assert_all_decode, lte};
use crate::support::{changed, example, job, samples, ulphy};

fn waveform(job: &str) -> Vec<ulphy::Complex32> {
    samples(&ulphy(&["run", "--taps", "waveform"], job).succeeded().results()[0]["waveform"])
}

#[test]
fn every_channel_rises_and_falls_within_its_own_samples() {
    let plain = ["lte-prach", "lte-pucch", "lte-pusch", "lte-srs", "nr-prach", "nr-pucch", "nr-pusch", "nr-srs"];
    for name in plain.into_iter().chain(["lte-pusch-laa", "nr-u-pusch"]) {
        let (plain, job) = (waveform(&example(name)), example(name).parse::<Value>().unwrap());
        let windowed = waveform(&changed(job, json!({"windowing": true})));
        let is_used = |sample: &ulphy::Complex32| sample.norm() > 0.0;
        let ends = |samples: &[_]| [samples.iter().position(is_used), samples.iter().rposition(is_used)];
        assert_eq!(ends(&windowed), ends(&plain), "{name}");
        for end in ends(&plain).map(Option::unwrap) {
            assert!(windowed[end].norm() < 0.1 * plain[end].norm(), "{name}");
        }
        let changed = windowed.iter().zip(&plain).filter(|(windowed, plain)| windowed != plain).count();
        assert!(changed < plain.len() / 25, "{name}");
    }
}

#[test]
fn an_extension_that_is_cut_off_at_the_slots_start_still_rises() {
    let with = |extension| waveform(&job(json!({"windowing": true, "cp_extension": extension})));
    assert!(with(json!({"index": 1})) == with(Value::Null));
}

#[test]
fn the_highest_mcs_of_256qam_decodes() {
    let nr = |carrier| {
        job(
            json!({"windowing": true, "carrier": carrier, "carrier_hz": 3.5e9, "mcs": {"table": "qam256", "index": 27}}),
        )
    };
    let lte = |cell| lte(json!({"windowing": true, "cell": cell, "mcs": {"table": "qam256", "index": 28}}));
    for job in [
        nr(json!({"n_prb": 15, "scs_khz": 15})),
        nr(json!({"n_prb": 24})),
        nr(json!({"n_prb": 11, "scs_khz": 60, "cp": "extended"})),
        lte(json!({"n_prb": 6})),
        lte(json!({"n_prb": 15})),
        lte(json!({"n_prb": 25})),
    ] {
        assert_all_decode(&[job], &["--format", "ci16"]);
    }
}
