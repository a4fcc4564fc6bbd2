//! Recordings in 16 bits, whose gain follows a peak that would clip.

use std::io::Read;
use std::process::Stdio;

use serde_json::{Value, json};
use ulphy::Complex32;

use crate::generate::{assert_close, record_jobs};
use crate::sequence::pucch;
use crate::support::{cf32, ci16, command, finish};

/// A UE in each PRB. They have one sequence, so where their bits agree they add up to a peak.
fn crowd(prbs: u16, changes: Value) -> String {
    let user = |prb| {
        let mut user = json!({"carrier": {"n_prb": prbs}, "prb": {"start": prb}, "seed": prb});
        user.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
        pucch(user) + "\n"
    };
    (0..prbs).map(user).collect()
}

fn peak(samples: &[Complex32]) -> f32 {
    samples.iter().map(|sample| sample.re.abs().max(sample.im.abs())).fold(0.0, f32::max)
}

#[test]
fn the_gain_drops_just_far_enough_for_the_highest_peak_of_any_round() {
    for changes in [json!({"format": 1, "ack": "1"}), json!({"format": 1, "ack": {"bits": 2}, "timing_offset_us": 0.1})]
    {
        let jobs = crowd(36, changes);
        let (float_meta, floats) = record_jobs(&jobs, &["--slots", "6"]);
        let (meta, data) = record_jobs(&jobs, &["--slots", "6", "--format", "ci16"]);
        let gain = |meta: &Value| meta["global"]["ulphy:gain"].as_f64().unwrap() as f32;
        let (floats, factor) = (cf32(&floats), gain(&meta) / gain(&float_meta));
        assert!(peak(&floats) > 1.05 && (peak(&ci16(&data)) - 0.99).abs() < 1e-3);
        assert_close(&ci16(&data), &floats.iter().map(|sample| sample * factor).collect::<Vec<_>>(), 5e-5);

        let piped = command(&["generate", "-", "-o", "-", "--slots", "6", "--format", "ci16"], &jobs).output().unwrap();
        assert!(piped.stdout == data && String::from_utf8(piped.stderr).unwrap().contains("so that no sample clips"));
    }
}

#[test]
fn a_recording_that_would_not_clip_keeps_the_gain_of_floats() {
    let jobs = crowd(4, json!({"format": 1, "ack": "1"}));
    let gain = |format| record_jobs(&jobs, &["--format", format]).0["global"]["ulphy:gain"].clone();
    assert_eq!(gain("ci16"), gain("cf32"));
    let folder = tempfile::tempdir().unwrap();
    let name = folder.path().join("take");
    let outcome = finish(&mut command(&["generate", "-", "-o", name.to_str().unwrap(), "--format", "ci16"], &jobs));
    assert!(!outcome.succeeded().stderr.contains("clips"));
}

#[test]
fn a_stream_without_end_starts_with_room_for_later_peaks() {
    for (prbs, peaks) in [(1, 0.1..0.5), (36, 0.799..0.801)] {
        let slots = u64::MAX.to_string();
        let arguments = ["generate", "-", "-o", "-", "--format", "ci16", "--period", "1000", "--slots", &slots];
        let jobs = crowd(prbs, json!({"format": 1, "ack": "1", "fft_size": 512}));
        let (mut child, mut slot) = (command(&arguments, jobs).stdout(Stdio::piped()).spawn().unwrap(), [0; 4 * 7680]);
        child.stdout.take().unwrap().read_exact(&mut slot).unwrap();
        assert!(child.wait().unwrap().success() && peaks.contains(&peak(&ci16(&slot))), "{prbs}");
    }
}
