//! A job's power, timing offset and frequency offset.

use std::f64::consts::TAU;

use serde_json::{Value, json};
use ulphy::Complex32;

use crate::generate::assert_close;
use crate::sequence::{SLOT_SAMPLES, assert_refused, lte, pucch, record};
use crate::support::{assert_each_refusal_names_its_field, cf32, job, result, samples, ulphy};

/// Of the small NR carrier.
const RATE_HZ: f64 = 3.84e6;

fn microseconds(samples: f64) -> f64 {
    1e6 * samples / RATE_HZ
}

/// A recording's samples without its gain, and its annotations.
fn recorded(jobs: &[String], options: &[&str]) -> (Vec<Complex32>, Vec<Value>) {
    let (meta, data) = crate::generate::record_jobs(&jobs.join("\n"), options);
    let gain = meta["global"]["ulphy:gain"].as_f64().unwrap() as f32;
    (cf32(&data).iter().map(|sample| sample / gain).collect(), meta["annotations"].as_array().unwrap().clone())
}

#[test]
fn a_recording_has_each_job_at_its_power_time_and_frequency_with_one_phase_throughout() {
    let plain = recorded(&[job(json!({"layers": 2}))], &["--slots", "5"]).0;
    for delay in [0, 7, -7, 2000, -3840] {
        let offsets = json!({"layers": 2, "power_db": -20, "timing_offset_us": microseconds(delay.into()), "frequency_offset_hz": -1234.5});
        let expected = (0..plain.len() as i32).map(|at| {
            let sent = usize::try_from(at - 2 * delay).ok().and_then(|at| plain.get(at)).unwrap_or(&Complex32::ZERO);
            sent * Complex32::from_polar(0.1, (-TAU * 1234.5 * f64::from(at / 2) / RATE_HZ) as f32)
        });
        assert_close(&recorded(&[job(offsets)], &["--slots", "5"]).0, &expected.collect::<Vec<_>>(), 1e-6);
    }
}

#[test]
fn a_fraction_of_a_sample_is_what_a_faster_rate_shows() {
    // At four times the rate the unitary transform gives half the amplitude.
    let fast = samples(&result(json!({"fft_size": 512, "windowing": true}))["waveform"]);
    for quarters in [1, -2, 11] {
        let late = samples(&result(json!({"timing_offset_us": microseconds(f64::from(quarters) / 4.0)}))["waveform"]);
        // Away from the steps between symbols, which a sample rate does not hold.
        for at in (0..14).flat_map(|symbol| 137 * symbol + 12..137 * symbol + 128) {
            assert!((late[at as usize] - 2.0 * fast[(4 * at - quarters) as usize]).norm() < 4e-3, "{quarters} {at}");
        }
    }
}

#[test]
fn annotations_follow_in_the_order_of_time() {
    let jobs = [
        job(json!({"prb": {"count": 1}, "timing_offset_us": microseconds(-10.2)})),
        job(json!({"prb": {"start": 1, "count": 1}, "timing_offset_us": microseconds(100.6)})),
        job(
            json!({"slot": 1, "prb": {"count": 1}, "timing_offset_us": microseconds(-1900.0), "frequency_offset_hz": 500}),
        ),
        job(json!({"slot": 1, "prb": {"start": 1, "count": 1}, "timing_offset_us": microseconds(30.0)})),
        job(json!({"slot": 1, "prb": {"start": 2, "count": 1}, "timing_offset_us": microseconds(2000.0)})),
    ];
    let (samples, annotations) = recorded(&jobs, &[]);
    let fields = ["ulphy:job", "core:sample_start", "core:sample_count", "core:freq_lower_edge"];
    let got: Vec<_> = annotations.iter().map(|it| fields.map(|name| it[name].as_f64().unwrap() as i32)).collect();
    assert_eq!(
        got,
        [[0, 0, 1910, -735_000], [2, 20, 1920, -734_500], [1, 101, 1920, -375_000], [3, 1950, 1890, -375_000]]
    );
    assert_eq!(samples.len(), 2 * SLOT_SAMPLES);
}

#[test]
fn the_receivers_measure_a_cells_powers_and_offsets() {
    let users = [(0.0, 0.0, 0.0), (-10.0, 0.7, 300.0), (-4.0, -0.3, -200.0)];
    let user = |(at, (power_db, late_us, cfo_hz)): (usize, (f64, f64, f64))| {
        json!({
            "rnti": at + 1, "prb": {"start": 2 * at, "count": 2}, "windowing": true,
            "power_db": power_db, "timing_offset_us": late_us, "frequency_offset_hz": cfo_hz,
        })
    };
    let nr = |mut changes: Value| {
        (changes["carrier"], changes["dmrs"]) = (json!({"n_prb": 6}), json!({"additional_position": 2}));
        job(changes)
    };
    for make in [nr as fn(Value) -> String, lte] {
        let jobs: Vec<_> = users.into_iter().enumerate().map(user).map(make).collect();
        let decoded = record(&jobs, &["--slots", "3", "--format", "ci16"]).decoded;
        assert_eq!(decoded.len(), 9);
        assert!(decoded.iter().all(|result| result["verdicts"]["data"] == "verified"));
        let measured = |at: usize, name: &str| decoded[3 + at]["measurements"][name].as_f64().unwrap();
        for (at, (power_db, late_us, cfo_hz)) in users.into_iter().enumerate() {
            let got = ["signal_db", "timing_offset_us", "frequency_offset_hz"]
                .map(|name| measured(at, name) - measured(0, name));
            assert!(
                (got[0] - power_db).abs() < 0.3 && (got[1] - late_us).abs() < 0.1 && (got[2] - cfo_hz).abs() < 20.0,
                "{got:?}"
            );
        }
    }
}

#[test]
fn the_gain_follows_the_strongest_slots_power() {
    let jobs = [job(json!({"power_db": 30})), job(json!({"slot": 1, "power_db": 10}))];
    let samples = cf32(&record(&jobs, &[]).data);
    let level = |slot: &[Complex32]| 10.0 * (slot.iter().map(Complex32::norm_sqr).sum::<f32>() / 1920.0).log10();
    let levels: Vec<_> = samples.chunks(SLOT_SAMPLES).map(|slot| level(slot).round()).collect();
    assert_eq!(levels, [-15.0, -35.0]);
}

#[test]
fn run_scales_the_grid_and_gives_the_waveform_of_a_one_slot_recording() {
    let changes = json!({"power_db": 20, "timing_offset_us": -3.3, "frequency_offset_hz": 5e3});
    let (plain, got) = (result(json!({})), result(changes.clone()));
    let scaled: Vec<_> = samples(&plain["grid"]).iter().map(|value| 10.0 * value).collect();
    assert_close(&samples(&got["grid"]), &scaled, 1e-5);
    assert_close(&samples(&got["waveform"]), &recorded(&[job(changes.clone())], &[]).0, 1e-4);
    let refused = ulphy(&["run", "--taps", "grid"], job(changes)).failed_with("refused").results();
    assert_eq!(refused[0]["field"], "timing_offset_us");
}

#[test]
fn explain_states_them_and_what_cannot_apply_them_refuses_them() {
    for field in ["power_db", "timing_offset_us", "frequency_offset_hz"] {
        let job = job(json!({field: -1.5, "windowing": true}));
        assert!(ulphy(&["explain"], &job).succeeded().stdout.contains(&format!("windowing, {field} -1.5")));
        let rule = format!("{field} is for recordings");
        ulphy(&["bler", "-", "--snr", "0"], &job).failed_with(&rule);
        ulphy(&["soak", "-", "--slots", "1"], &job).failed_with(&rule);
        assert!(ulphy(&["bench", "-"], &job).failed_with("refused").stdout.contains(&rule));
    }
}

#[test]
fn values_out_of_range_are_refused() {
    // The rate has room for 40 subcarriers on either side of the carrier.
    let beyond = [("power_db", 100.5), ("timing_offset_us", -1000.5), ("frequency_offset_hz", 1.201e6)];
    assert_each_refusal_names_its_field(&beyond.map(|(field, value)| (field, job(json!({field: value})))));
    let far = pucch(json!({"slot": 1, "format": 0, "ack": "1", "frequency_offset_hz": -1e300}));
    assert_refused(&[job(json!({})), far], &[], "line 2: frequency_offset_hz");
    result(json!({"power_db": -100, "timing_offset_us": 1000, "frequency_offset_hz": -1.2e6}));
}
