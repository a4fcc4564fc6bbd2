//! Following the timing and the frequency through a recording.

use std::f64::consts::PI;

use num_complex::Complex64;
use serde_json::json;

use super::air::{Air, SUBFRAME, assert_near, lte};

#[test]
fn a_drifting_clock_and_oscillator_are_followed() {
    let job = lte(json!({"mcs": {"index": 20}}));
    // In 0.2 s the slots move by nearly two cyclic prefixes, and the frequency by a third of a subcarrier.
    let (air, clock, sweep) = (Air::of(&job, 200).padded(50, 50), 1.0 + 40e-6, 25e3 / 1.92e6_f64.powi(2));
    let heard =
        air.resampled(1.92e6 * clock).map(|at, sample| sample * Complex64::cis(PI * sweep * (at as f64).powi(2)));
    let heard = Air { rate: 1.92e6, ..heard }.noisy(25.0);
    let last = heard.assert_decoded(heard.decode(&job, &[]), &[]).remove(199);
    assert_near(&last["sample_start"], (50 + 199 * SUBFRAME) as f64 * clock, 1.5);
    assert_near(&last["measurements"]["frequency_offset_hz"], 5e3, 60.0);
}

#[test]
fn a_pucch_alone_is_followed_too() {
    let job = json!({"channel": "lte-pucch", "cell": {"n_prb": 6}, "format": "1b", "ack": {"bits": 2}}).to_string();
    // Every tenth subframe is cut short by a sample, as by a clock that is 52 ppm slow.
    let (air, sweep) = (Air::of(&job, 200).padded(50, 50), 10e3 / 1.92e6_f64.powi(2));
    let slipped = (1..20).rev().map(|tens| 50 + 10 * tens * SUBFRAME).fold(air, |air, at| air.without(at..=at));
    let heard = slipped.map(|at, sample| sample * Complex64::cis(PI * sweep * (at as f64).powi(2))).noisy(15.0);
    let last = heard.assert_decoded(heard.decode(&job, &[]), &[]).remove(199);
    assert_near(&last["sample_start"], (50 + 199 * SUBFRAME - 19) as f64, 2.0);
}

#[test]
fn the_signal_is_found_again_after_a_long_silence() {
    let jobs =
        [lte(json!({"frame": 0})), lte(json!({"frame": 90, "subframe": 3})), lte(json!({"subframe": 4}))].join("\n");
    // A clock that is 15 ppm slow loses 26 samples in the meantime.
    let air = Air::of(&jobs, 905).without(5000..5026).noisy(25.0);
    assert_eq!(air.assert_decoded(air.decode(&jobs, &[]), &[])[1]["sample_start"], 903 * SUBFRAME - 26);
}

#[test]
fn the_signal_is_found_again_after_the_radio_dropped_samples_without_a_word() {
    let (job, air) = (lte(json!({})), Air::of(&lte(json!({})), 40));
    for (dropped, least) in [(700, 34), (4 * SUBFRAME + 700, 24)] {
        let outcome = air.clone().without(10_000..10_000 + dropped).noisy(25.0).decode(&job, &[]).succeeded();
        let results = outcome.results();
        let decoded: Vec<_> = results.iter().map(|result| &result["data"]).filter(|data| data.is_string()).collect();
        assert!(
            decoded.len() >= least && decoded.last() == Some(&&air.sent[39]["data"]),
            "{dropped}: {}",
            decoded.len()
        );
        assert!(outcome.stderr.contains("may have dropped samples"), "{}", outcome.stderr);
    }
}

#[test]
fn a_grant_that_was_missed_does_not_move_the_slots() {
    let (job, air) = (lte(json!({})), Air::of(&lte(json!({})), 30));
    let heard = air
        .clone()
        .map(|at, sample| if (3..9).contains(&(at / SUBFRAME)) { Complex64::ZERO } else { sample })
        .noisy(25.0);
    let results = heard.decode(&job, &[]).succeeded().results();
    for (at, (result, sent)) in results.iter().zip(&air.sent).enumerate() {
        let data = if (3..9).contains(&at) { &json!(null) } else { &sent["data"] };
        assert_eq!([&result["sample_start"], &result["data"]], [&json!(at * SUBFRAME), data]);
    }
    assert_eq!(results.len(), 30);
}

#[test]
fn each_ue_keeps_its_own_offsets() {
    let ue =
        |rnti: u16, start: u8| lte(json!({"rnti": rnti, "prb": {"start": start, "count": 3}, "mcs": {"index": 4}}));
    let (near, far) = (Air::of(&ue(1, 0), 30).padded(500, 4), Air::of(&ue(2, 3), 30).padded(504, 0).shifted(300.0));
    let air = near.map(|at, sample| sample + far.samples[at]).shifted(-9e3).noisy(30.0);
    let jobs = [ue(1, 0), ue(2, 3)].join("\n");
    let results = air.decode(&jobs, &[]).succeeded().results();
    for (result, (delay, hertz)) in results[58..].iter().zip([(0.0, -9e3), (4.0, -8.7e3)]) {
        assert_eq!(result["sample_start"], 500 + 29 * SUBFRAME);
        assert_near(&result["measurements"]["timing_offset_us"], delay / 1.92, 0.1);
        assert_near(&result["measurements"]["frequency_offset_hz"], hertz, 20.0);
    }
}
