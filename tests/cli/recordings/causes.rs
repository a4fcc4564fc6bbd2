//! What standard error says when a recording does not decode.

use num_complex::Complex64;
use serde_json::json;

use super::air::{Air, lte, nr};
use crate::support::Outcome;

/// The cause that comes first.
#[track_caller]
fn assert_blames(outcome: &Outcome, cause: &str) {
    let first = outcome.stderr.split("most likely").nth(1).and_then(|rest| rest.split(". If not").next());
    assert!(first.is_some_and(|first| first.contains(cause)), "{}", outcome.stderr);
    assert!(outcome.results().iter().all(|result| result["data"].is_null()));
}

#[test]
fn a_missing_a_wrong_and_a_needless_phase_term_are_named() {
    let with_term = |hertz: f64| nr(json!({"carrier_hz": hertz}));
    let air = Air::of(&with_term(3_489_420_000.0), 2).padded(321, 0).noisy(30.0);
    assert_blames(&air.decode(&nr(json!({})), &[]).succeeded(), "phase term of TS 38.211");
    assert_blames(&air.decode(&with_term(3_489_520_000.0), &[]).succeeded(), "phase term of 3489.52 MHz");
    let narrow = |hertz: Option<f64>| nr(json!({"carrier": {"n_prb": 11, "scs_khz": 15}, "carrier_hz": hertz}));
    assert_blames(&Air::of(&narrow(Some(1_945_300_000.0)), 1).noisy(30.0).decode(&narrow(None), &[]), "phase term");
    let simulated = Air::of(&nr(json!({})), 2).noisy(30.0);
    assert_blames(&simulated.decode(&with_term(3_489_420_000.0), &[]).succeeded(), "lacks the phase term");
}

#[test]
fn a_wrong_rnti_is_named_and_its_transmissions_are_still_placed() {
    for job in [lte, nr] {
        let outcome = Air::of(&job(json!({"rnti": 70})), 3)
            .padded(321, 0)
            .shifted(6e3)
            .noisy(30.0)
            .decode(&job(json!({"rnti": 71})), &[]);
        assert_blames(&outcome, "RNTI");
        let results = outcome.succeeded().results();
        assert_eq!((results.len(), &results[0]["sample_start"]), (3, &json!(321)));
    }
}

#[test]
fn another_cells_signal_and_noise_are_not_taken_for_the_job() {
    let of_cell = |id: u16| nr(json!({"carrier": {"n_prb": 4, "cell_id": id}}));
    let (job, other) = (of_cell(7), Air::of(&of_cell(8), 18).noisy(30.0));
    for air in [other.clone(), other.map(|_, _| Complex64::ZERO).noisy(0.0)] {
        let outcome = air.decode(&job, &["--frequency", "1G"]).failed_with("no transmission was found");
        assert_blames(&outcome, "scrambling identity");
        assert_eq!(outcome.stdout, "");
    }
}

#[test]
fn clipping_is_named() {
    let job = nr(json!({"mcs": {"index": 27}}));
    let clip = |part: f64| (8.0 * part).clamp(-1.0, 1.0);
    let air = Air::of(&job, 2).padded(20_000, 0).noisy(30.0).map(|_, it| Complex64::new(clip(it.re), clip(it.im)));
    assert_blames(&air.decode(&job, &[]).succeeded(), "clipping");
}

#[test]
fn a_mirrored_spectrum_is_named_and_can_be_undone() {
    for (job, offset_hz) in [(lte(json!({"carrier_hz": 2e9})), 0.0), (nr(json!({"carrier_hz": 2e9})), 1e6)] {
        let air = Air::of(&job, 3)
            .padded(40_000, 0)
            .shifted(offset_hz + 3e3)
            .noisy(25.0)
            .map(|_, it| Complex64::new(it.im, it.re));
        let frequency = (2e9 - offset_hz).to_string();
        assert_blames(&air.decode(&job, &["--frequency", &frequency]).failed_with("--mirrored"), "mirrored");
        air.assert_decoded(air.decode(&job, &["--frequency", &frequency, "--mirrored"]), &[]);
    }
}

#[test]
fn a_weak_signal_a_short_recording_and_samples_that_are_not_numbers_are_named() {
    let job = lte(json!({"mcs": {"index": 24}}));
    let air = Air::of(&job, 2);
    assert_blames(&air.clone().noisy(5.0).decode(&job, &[]).succeeded(), "too weak");
    assert_blames(&air.clone().without(1000..).decode(&job, &[]).failed_with("no transmission"), "too short");
    assert_blames(
        &air.clone().noisy(20.0).decode(&job, &["--datatype", "cf32_be"]).failed_with("no transmission"),
        "byte order",
    );
    let outcome = air
        .clone()
        .padded(100, 0)
        .map(|at, it| if at < 3 { Complex64::new(f64::NAN, f64::INFINITY) } else { it })
        .decode(&job, &[]);
    assert!(outcome.stderr.contains("3 samples are not numbers"), "{}", outcome.stderr);
    air.assert_decoded(outcome, &[]);
}
