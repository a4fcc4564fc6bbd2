//! What a radio makes of a signal, by plain formulas that share nothing with the reader.

use std::f64::consts::{PI, TAU};
use std::fs;

use num_complex::Complex64;
use serde_json::{Value, json};

use crate::support::{Outcome, cf32, changed, command, ulphy};

/// An LTE subframe at 1.92 MS/s, and an NR slot at 7.68 MS/s.
pub const SUBFRAME: usize = 1920;
pub const SLOT: usize = 3840;

pub fn lte(changes: Value) -> String {
    changed(json!({"channel": "lte-pusch", "cell": {"n_prb": 6, "id": 7}, "mcs": {"index": 10}}), changes)
}

pub fn nr(changes: Value) -> String {
    changed(json!({"channel": "nr-pusch", "carrier": {"n_prb": 11, "cell_id": 7}, "mcs": {"index": 10}}), changes)
}

#[derive(Clone)]
pub struct Air {
    pub samples: Vec<Complex64>,
    pub rate: f64,
    /// The results of the signal as it was generated.
    pub sent: Vec<Value>,
}

impl Air {
    /// `jobs` for so many `slots`, at an RMS level of about 0.18.
    pub fn of(jobs: &str, slots: usize) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let name = folder.path().join("sent").to_str().unwrap().to_owned();
        ulphy(&["generate", "-", "-o", &name, "--slots", &slots.to_string()], jobs).succeeded();
        let meta: Value = fs::read_to_string(format!("{name}.sigmf-meta")).unwrap().parse().unwrap();
        let samples = cf32(&fs::read(format!("{name}.sigmf-data")).unwrap());
        Self {
            samples: samples.iter().map(|it| Complex64::new(it.re.into(), it.im.into())).collect(),
            rate: meta["global"]["core:sample_rate"].as_f64().unwrap(),
            sent: ulphy(&["decode", &name], "").succeeded().results(),
        }
    }

    pub fn map(mut self, change: impl Fn(usize, Complex64) -> Complex64) -> Self {
        self.samples.iter_mut().enumerate().for_each(|(at, sample)| *sample = change(at, *sample));
        self
    }

    pub fn padded(mut self, before: usize, after: usize) -> Self {
        self.samples = [vec![Complex64::ZERO; before], self.samples, vec![Complex64::ZERO; after]].concat();
        self
    }

    pub fn without(mut self, lost: impl std::ops::RangeBounds<usize>) -> Self {
        self.samples.drain(lost);
        self
    }

    pub fn shifted(self, hertz: f64) -> Self {
        let cycles = hertz / self.rate;
        self.map(|at, sample| sample * Complex64::cis(TAU * cycles * at as f64))
    }

    /// With noise so many decibels below the level of a generated signal, over the whole sample rate.
    pub fn noisy(mut self, snr_db: f64) -> Self {
        let (mut rng, level) = (fastrand::Rng::with_seed(3), 10f64.powf((-15.0 - snr_db) / 20.0));
        for sample in &mut self.samples {
            *sample += Complex64::from_polar(level * (-(1.0 - rng.f64()).ln()).sqrt(), TAU * rng.f64());
        }
        self
    }

    /// Sampled at another `rate`, by a windowed sinc.
    pub fn resampled(self, rate: f64) -> Self {
        const HALF: f64 = 16.0;
        let value = |at: usize| {
            let time = at as f64 * self.rate / rate;
            let near = (time - HALF).ceil().max(0.0) as usize..((time + HALF) as usize + 1).min(self.samples.len());
            let weight = |lag: f64| {
                if lag == 0.0 { 1.0 } else { (PI * lag).sin() / (PI * lag) * (PI / 2.0 * lag / HALF).cos().powi(2) }
            };
            near.map(|index| self.samples[index] * weight(time - index as f64)).sum()
        };
        let samples = (0..(self.samples.len() as f64 * rate / self.rate).ceil() as usize).map(value).collect();
        Self { samples, rate, sent: self.sent.clone() }
    }

    pub fn bytes(&self) -> Vec<u8> {
        self.samples
            .iter()
            .flat_map(|sample| [sample.re, sample.im])
            .flat_map(|part| (part as f32).to_le_bytes())
            .collect()
    }

    /// Decodes it from standard input.
    pub fn decode(&self, jobs: &str, options: &[&str]) -> Outcome {
        let rate = self.rate.to_string();
        decode_files(&[], &[&["-", "--rate", &rate], options].concat(), jobs, &self.bytes())
    }

    /// Decodes it as a SigMF recording with these `captures`.
    pub fn decode_captures(&self, jobs: &str, captures: Value) -> Outcome {
        let meta = metadata(json!({"core:sample_rate": self.rate}), captures);
        decode_files(&[("air.sigmf-meta", &meta), ("air.sigmf-data", &self.bytes())], &["air"], jobs, &[])
    }

    /// Checks that `outcome` holds what was sent, but for the results at the places that are `left_out`, and gives it.
    #[track_caller]
    pub fn assert_decoded(&self, outcome: Outcome, left_out: &[usize]) -> Vec<Value> {
        let payloads = |result: &Value| {
            let preambles =
                result["preambles"].as_array().map(|found| Vec::from_iter(found.iter().map(|it| it["index"].clone())));
            assert_eq!(result["measurements"]["detected"], true, "{result}");
            json!([
                result["slot"],
                result["job"],
                result["data"],
                result["ack"],
                result["uci"],
                result["cqi"],
                preambles
            ])
        };
        let (results, expected) =
            (outcome.succeeded().results(), self.sent.iter().enumerate().filter(|(at, _)| !left_out.contains(at)));
        assert_eq!(
            Vec::from_iter(results.iter().map(payloads)),
            Vec::from_iter(expected.map(|(_, sent)| payloads(sent)))
        );
        results
    }
}

pub fn metadata(global: Value, captures: Value) -> Vec<u8> {
    let global: Value = changed(json!({"core:version": "1.2.0", "core:datatype": "cf32_le"}), global).parse().unwrap();
    json!({"global": global, "captures": captures, "annotations": []}).to_string().into_bytes()
}

/// Runs `decode` with `arguments` and `jobs`, in a folder of these `files`.
pub fn decode_files(files: &[(&str, &[u8])], arguments: &[&str], jobs: &str, input: &[u8]) -> Outcome {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in [files, &[("jobs.json", jobs.as_bytes())]].concat() {
        fs::write(folder.path().join(name), bytes).unwrap();
    }
    crate::support::finish(
        command(&[&["decode", "--job", "jobs.json"], arguments].concat(), input).current_dir(&folder),
    )
}

#[track_caller]
pub fn assert_near(value: &Value, expected: f64, tolerance: f64) {
    assert!((value.as_f64().unwrap() - expected).abs() <= tolerance, "{value} is not {expected}");
}
