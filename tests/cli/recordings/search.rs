//! Finding the first transmission, at any rate, time and frequency.

use num_complex::Complex64;
use serde_json::{Value, json};

use super::air::{Air, SLOT, SUBFRAME, assert_near, lte, nr};
use crate::support::changed;

fn on_lte(channel: &str, fields: Value) -> String {
    changed(json!({"channel": channel, "cell": {"n_prb": 6, "id": 7}}), fields)
}

fn on_nr(channel: &str, fields: Value) -> String {
    changed(json!({"channel": channel, "carrier": {"n_prb": 11, "cell_id": 7}}), fields)
}

#[test]
fn each_channel_is_found_in_noise_at_several_ppm() {
    let jobs = [
        nr(json!({"slot": 19})),
        nr(json!({"transform_precoding": true, "prb": {"count": 8}, "dmrs": {"additional_position": 0}})),
        nr(json!({"mapping": "B", "symbols": {"start": 9, "count": 4}, "prb": {"start": 3, "count": 4}})),
        nr(json!({"repetition": {"slots": 2}})),
        lte(json!({"subframe": 3})),
        lte(json!({"prb": {"start": 4, "count": 1}})),
        on_nr("nr-pucch", json!({"format": 0, "ack": {"bits": 2}, "symbols": {"start": 12, "count": 2}})),
        on_nr("nr-pucch", json!({"format": 1, "ack": {"bits": 2}})),
        on_nr("nr-pucch", json!({"format": 2, "uci": {"bits": 20}, "prb": {"count": 4}})),
        on_lte("lte-pucch", json!({"format": "1b", "ack": {"bits": 2}})),
        on_lte("lte-pucch", json!({"format": "2", "cqi": {"bits": 6}})),
        on_lte(
            "lte-prach",
            json!({"format": "0", "preamble": 9, "zero_correlation_zone": 5, "root_sequence_index": 300}),
        ),
        on_lte("lte-prach", json!({"format": "2", "preamble": 40, "root_sequence_index": 22})),
        on_nr("nr-prach", json!({"format": "B4", "preamble": 5, "root_sequence_index": 20, "carrier": {"n_prb": 12}})),
    ];
    for (at, job) in jobs.iter().enumerate() {
        let (lead, hertz) = (1234 + 777 * at, [-19_300.0, 7_500.0, 15_000.0][at % 3]);
        let air = Air::of(job, 2).padded(lead, 500).shifted(hertz).noisy(15.0);
        let outcome = air.decode(job, &["--frequency", "2.6e9"]);
        assert_eq!(outcome.stderr, "", "{job}");
        let found = &air.assert_decoded(outcome, &[])[0];
        assert_near(&found["sample_start"], lead as f64, 3.0);
        if !found["measurements"]["frequency_offset_hz"].is_null() {
            assert_near(&found["measurements"]["frequency_offset_hz"], hertz, 400.0);
        }
    }
}

#[test]
fn a_few_reference_res_among_data_are_found_and_noise_is_not_taken_for_them() {
    let fields = json!({"format": 2, "uci": {"bits": 8}, "prb": {"count": 4}, "symbols": {"start": 13, "count": 1}});
    let job = on_nr("nr-pucch", fields);
    let air = Air::of(&job, 2).padded(25 * SLOT + 77, 0).shifted(9e3).noisy(12.0);
    let found = air.assert_decoded(air.decode(&job, &["--frequency", "1G"]), &[]);
    assert_near(&found[0]["sample_start"], (25 * SLOT + 77) as f64, 2.0);
}

#[test]
fn a_signal_below_the_noise_is_found_beside_a_stronger_tone() {
    let job = nr(json!({"mcs": {"index": 0}}));
    let air = Air::of(&job, 2).padded(30_000, 0).shifted(-22e3).noisy(-4.0).map(|_, sample| sample + 1.0);
    assert_near(&air.assert_decoded(air.decode(&job, &[]), &[])[0]["sample_start"], 30_000.0, 2.0);
}

#[test]
fn every_small_lead_is_measured_and_so_is_one_of_whole_frames() {
    let (job, air) = (lte(json!({})), Air::of(&lte(json!({})), 2));
    for lead in [0, 1, 4, 9, 14, 40, SUBFRAME, 10 * SUBFRAME] {
        let results = air.assert_decoded(air.clone().padded(lead, 0).noisy(25.0).decode(&job, &[]), &[]);
        assert_eq!([&results[0]["sample_start"], &results[1]["sample_start"]], [lead, lead + SUBFRAME]);
    }
}

#[test]
fn a_recording_that_starts_amid_the_signal_decodes_from_the_first_jobs_slot() {
    // LTE's DM-RS is the same sequence in every subframe, at other cyclic shifts.
    let (job, air) = (lte(json!({})), Air::of(&lte(json!({})), 13));
    let cut = air.clone().without(12 * SUBFRAME + 900..).without(..2 * SUBFRAME + 345).shifted(4e3).noisy(25.0);
    let left_out = Vec::from_iter((0..10).chain([12]));
    assert_eq!(air.assert_decoded(cut.decode(&job, &[]), &left_out)[0]["sample_start"], 8 * SUBFRAME - 345);
    // Without that slot, a short recording is found by a later one.
    let short = air.clone().without(5 * SUBFRAME..).without(..SUBFRAME + 345).noisy(25.0);
    air.assert_decoded(short.decode(&job, &[]), &Vec::from_iter((0..2).chain(5..13)));
}

#[test]
fn a_recording_that_starts_on_the_first_jobs_slot_keeps_its_slots_though_the_ue_starts_late() {
    let (job, air) = (lte(json!({})), Air::of(&lte(json!({})), 20));
    let heard = air.clone().map(|at, sample| if at < 18 * SUBFRAME { Complex64::ZERO } else { sample });
    let results = heard.decode(&job, &[]).succeeded().results();
    assert_eq!((results.len(), &results[18]["data"]), (20, &air.sent[18]["data"]));
}

#[test]
fn a_transmission_needs_only_its_own_symbols() {
    let job = nr(json!({"mapping": "B", "symbols": {"start": 5, "count": 4}}));
    let air = Air::of(&job, 2).without(2 * SLOT - 1200..).without(..1200).noisy(25.0);
    assert_eq!(air.assert_decoded(air.decode(&job, &[]), &[])[0]["sample_start"], -1200);
}

#[test]
fn a_later_pusch_finds_the_slots_of_a_first_job_that_was_not_sent() {
    let request = |sr: bool| on_lte("lte-pucch", json!({"format": "1", "sr": sr}));
    let jobs = |sr| [request(sr), lte(json!({"subframe": 4}))].join("\n");
    let air = Air::of(&jobs(false), 5).padded(25 * SUBFRAME + 5, 0).noisy(25.0);
    let results = air.decode(&jobs(true), &[]).succeeded().results();
    assert_eq!(
        json!([results[0]["sr"], results[0]["sample_start"], results[1]["data"]]),
        json!([null, 25 * SUBFRAME + 5, air.sent[1]["data"]])
    );
}

#[test]
fn a_given_start_skips_the_search_for_the_time_but_not_for_the_frequency() {
    let job = nr(json!({}));
    let (first, second) = (Air::of(&nr(json!({"seed": 5})), 1), Air::of(&job, 1).padded(300, 0));
    let air = Air { samples: [first.samples, second.samples].concat(), ..second }.shifted(21e3).noisy(25.0);
    assert_eq!(air.assert_decoded(air.decode(&job, &["--start", "4140"]), &[])[0]["sample_start"], 4140);
    let missed = air.decode(&job, &["--start", "2000"]).succeeded();
    assert!(missed.results()[0]["data"].is_null() && missed.stderr.contains("no transmission was found"));
    air.decode(&job, &["--start", "9000"]).failed_with("the recording ends before");
}

#[test]
fn the_frequency_is_searched_as_far_as_asked() {
    let (job, air) = (nr(json!({})), Air::of(&nr(json!({})), 1).shifted(95e3));
    air.decode(&job, &["--frequency", "2G"]).failed_with("up to 24 kHz");
    air.assert_decoded(air.decode(&job, &["--frequency", "2G", "--max-ppm", "50"]), &[]);
}

#[test]
fn any_rate_that_holds_the_carrier_decodes_cleanly() {
    let job = nr(json!({"mcs": {"index": 27, "table": "qam256"}}));
    let air = Air::of(&job, 2).padded(999, 999);
    // The carrier is 3.96 MHz wide.
    for rate in [7.68e6 + 0.012, 7.68e6 * (1.0 - 4e-6), 7.68e6 * (1.0 + 60e-6), 4.1e6, 5e6, 25e6, 7_777_777.7] {
        let results = air.assert_decoded(air.clone().resampled(rate).decode(&job, &[]), &[]);
        assert_near(&results[1]["sample_start"], (999 + SLOT) as f64 * rate / 7.68e6, 2.0);
        assert!(
            results[1]["measurements"]["evm_percent"].as_f64().unwrap() < 2.0,
            "{rate}: {}",
            results[1]["measurements"]
        );
    }
}

#[test]
fn the_metadatas_frequency_gives_the_phase_term_unless_the_signal_has_none() {
    const HERTZ: f64 = 3_489_420_000.0;
    let pucch = |more| changed(on_nr("nr-pucch", json!({"format": 1, "ack": {"bits": 2}})).parse().unwrap(), more);
    for job in [nr as fn(Value) -> String, pucch] {
        for sent in [json!({"carrier_hz": HERTZ}), json!({})] {
            let air = Air::of(&job(sent), 4).padded(100, 0).noisy(20.0);
            air.assert_decoded(
                air.decode_captures(&job(json!({})), json!([{"core:sample_start": 0, "core:frequency": HERTZ}])),
                &[],
            );
        }
    }
}

#[test]
fn a_carrier_off_the_centre_is_shifted_there_in_each_capture() {
    const HERTZ: f64 = 2_535_000_000.0;
    for job in [nr(json!({"carrier_hz": HERTZ})), lte(json!({"carrier_hz": HERTZ}))] {
        let air = Air::of(&job, 4).resampled(10e6);
        let quarter = air.samples.len() / 4;
        // The radio is retuned for each slot, and in the third is far away.
        let offsets = [2.1e6, -1.234e6, 20e6, 2.1e6];
        let tuned = air.clone().map(|at, sample| {
            sample * Complex64::cis(std::f64::consts::TAU * offsets[at / quarter] / 10e6 * at as f64)
        });
        let captures =
            (0..4).map(|at| json!({"core:sample_start": at * quarter, "core:frequency": HERTZ - offsets[at]}));
        air.assert_decoded(tuned.decode_captures(&job, captures.collect()), &[2]);
        air.decode(&job, &["--frequency", "2530M"]).failed_with("does not hold all of that carrier");
    }
}
