//! Compares every instruction set with the values that other implementations computed (`vectors/README.md`).

use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::path::Path;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use flate2::read::GzDecoder;
use serde_json::{Value, json};
use ulphy::job::{Capture, Job, Runner, Tap};
use ulphy::{Complex32, CyclicPrefix, Error, Isa, lte, nr};

const TAPS: [(&str, Tap); 4] =
    [("codeword", Tap::Codeword), ("sequence", Tap::Sequence), ("grid", Tap::Grid), ("waveform", Tap::Waveform)];
const PAYLOADS: [&str; 8] = ["data", "ack", "ri", "cqi", "csi1", "csi2", "uci", "sr"];
/// Of a sample of unit power.
const TOLERANCE: f32 = 5e-4;

#[test]
fn every_vector_matches_on_every_instruction_set() {
    on_every_instruction_set(&vectors(), check);
}

#[test]
fn every_grid_decodes_on_every_instruction_set() {
    on_every_instruction_set(&vectors().into_iter().filter(decodes_alone).collect::<Vec<_>>(), decode);
}

fn on_every_instruction_set(vectors: &[Value], check: fn(&mut Runner, &Value) -> Result<(), String>) {
    assert!(!vectors.is_empty());
    let mut failures = Vec::new();
    for isa in Isa::available() {
        let mut runner = Runner::new(isa);
        for vector in vectors {
            if let Err(difference) = check(&mut runner, vector) {
                failures.push(format!("{} on {isa}: {difference}", vector["id"]));
            }
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn every_waveform_demodulates_to_its_grid_on_every_instruction_set() {
    let mut vectors = vectors();
    vectors.retain(|vector| ["waveform", "grid"].iter().all(|tap| vector["expect"][tap].is_string()));
    assert!(!vectors.is_empty());
    for vector in &vectors {
        let [waveform, expected] = ["waveform", "grid"].map(|field| samples(vector["expect"][field].as_str().unwrap()));
        for isa in Isa::available() {
            let mut grid = vec![Complex32::ZERO; expected.len()];
            demodulate(isa, &vector["job"], &waveform, &mut grid).unwrap();
            // A waveform is given up to one real gain.
            let gain = rms(&expected) / rms(&grid);
            let outcome = compare_items(&grid, &expected, |got, expected| (got * gain - expected).norm() <= TOLERANCE);
            assert_eq!(outcome, Ok(()), "{} on {isa}", vector["id"]);
        }
    }
}

fn demodulate(isa: Isa, job: &Value, waveform: &[Complex32], grid: &mut [Complex32]) -> Result<(), Error> {
    let number = |path| job.pointer(path).and_then(Value::as_u64).unwrap() as u16;
    let fft_size = Some(number("/fft_size").into());
    if job["cell"].is_object() {
        let (mut cell, mut config) = (lte::Cell::new(0, number("/cell/n_prb")), lte::OfdmConfig::default());
        if job["cell"]["cp"] == "extended" {
            cell.cyclic_prefix = CyclicPrefix::Extended;
        }
        config.fft_size = fft_size;
        return lte::Demodulator::with_isa(&cell, &config, isa)?.demodulate(waveform, grid);
    }
    let spacing = nr::SubcarrierSpacing::from_khz(number("/carrier/scs_khz").into())?;
    let (carrier, mut config) = (nr::Carrier::new(0, spacing, number("/carrier/n_prb")), nr::OfdmConfig::default());
    config.fft_size = fft_size;
    nr::Demodulator::with_isa(&carrier, &config, isa)?.demodulate(number("/slot"), waveform, grid)
}

fn vectors() -> Vec<Value> {
    let folder = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/vectors")).unwrap();
    let files = folder.map(|entry| entry.unwrap().path()).filter(|path| path.extension() == Some("gz".as_ref()));
    let lines = files.flat_map(|path| BufReader::new(GzDecoder::new(File::open(path).unwrap())).lines());
    lines.map(|line| serde_json::from_str(&line.unwrap()).unwrap()).collect()
}

fn check(runner: &mut Runner, vector: &Value) -> Result<(), String> {
    let expect = vector["expect"].as_object().unwrap();
    let taps: Vec<_> = TAPS.into_iter().filter(|(name, _)| expect.contains_key(*name)).map(|(_, tap)| tap).collect();
    let report = vector["job"].to_string().parse().and_then(|job: Job| runner.run(&job, &taps));
    let result: Value = serde_json::from_str(&report.map_err(|error| error.to_string())?.to_string()).unwrap();
    expect.iter().try_for_each(|(field, expected)| {
        compare(field, &result[field], expected).map_err(|difference| format!("{field} {difference}"))
    })
}

/// Whether one transmission holds enough of the transport block.
fn decodes_alone(vector: &Value) -> bool {
    let (job, expect) = (&vector["job"], &vector["expect"]);
    match (job["channel"].as_str().unwrap(), job["data"].as_str()) {
        ("nr-pusch", _) => vector["source"].as_str().unwrap().contains("codeword decoded"),
        ("lte-pusch", Some(data)) => {
            let modulations = ["qpsk", "16qam", "64qam", "256qam"];
            let order = 2 + 2 * modulations.iter().position(|&name| job["modulation"] == name).unwrap();
            let control: u64 = ["q_ack", "q_ri", "q_cqi"].iter().map(|name| expect[name].as_u64().unwrap()).sum();
            let coded_bits = (4 * expect["codeword"].as_str().unwrap().len()).saturating_sub(order * control as usize);
            job["rv"] == 0 && 100 * (4 * data.len() + 24) <= 85 * coded_bits
        }
        _ => true,
    }
}

/// Receives the other implementation's grid, knowing only the payloads' sizes.
fn decode(runner: &mut Runner, vector: &Value) -> Result<(), String> {
    if vector["expect"]["sequence"].is_string() {
        return detect(runner, vector);
    }
    let (mut job, mut sent) = (vector["job"].clone(), Vec::new());
    for field in PAYLOADS {
        let bits = match &job[field] {
            Value::String(digits) if !digits.is_empty() => digits.len() * if field == "data" { 4 } else { 1 },
            Value::Bool(true) => 1,
            _ => continue,
        };
        sent.push((field, std::mem::replace(&mut job[field], json!({"bits": bits}))));
    }
    let capture = json!({"job": job, "grid": vector["expect"]["grid"]}).to_string().parse();
    let report = capture.and_then(|capture: Capture| runner.decode(&capture));
    let result: Value = serde_json::from_str(&report.map_err(|error| error.to_string())?.to_string()).unwrap();
    if job["channel"].as_str().unwrap().ends_with("-srs") {
        if rms(&samples(vector["expect"]["grid"].as_str().unwrap())) == 0.0 {
            return compare("channel_matrix", &result["channel_matrix"], &Value::Null);
        }
        return compare_with_identity(&result["channel_matrix"], job["nrof_srs_ports"].as_u64().unwrap_or(1) as usize);
    }
    sent.iter().try_for_each(|(field, bits)| {
        compare(field, &result[field], bits).map_err(|difference| format!("{field} {difference}"))
    })
}

/// Searches the other implementation's sequence, and its waveform if there is one, for a preamble that is on time.
fn detect(runner: &mut Runner, vector: &Value) -> Result<(), String> {
    let mut job = vector["job"].clone();
    let sent = job["preamble"].take().as_u64().unwrap_or(0);
    ["sequence", "waveform"].into_iter().filter(|tap| vector["expect"][tap].is_string()).try_for_each(|tap| {
        let capture: Capture = json!({"job": job, tap: vector["expect"][tap]}).to_string().parse().unwrap();
        let result: Value = runner.decode(&capture).map_err(|error| error.to_string())?.to_string().parse().unwrap();
        match &result["preambles"].as_array().unwrap()[..] {
            [found] if found["index"] == sent && found["timing_offset_us"].as_f64().unwrap().abs() < 0.01 => Ok(()),
            _ => Err(format!("{tap} gives {}, expected {sent}", result["preambles"])),
        }
    })
}

/// In a reference grid, each antenna has received just what its port sent.
fn compare_with_identity(matrix: &Value, ports: usize) -> Result<(), String> {
    let rows: Vec<Vec<[f32; 2]>> = serde_json::from_value(matrix.clone()).map_err(|_| "no SRS was detected")?;
    let got: Vec<_> = rows.iter().flatten().map(|&[re, im]| Complex32::new(re, im)).collect();
    let identity: Vec<_> = (0..ports * ports).map(|at| Complex32::from(f32::from(at % (ports + 1) == 0))).collect();
    compare_items(&got, &identity, |got, expected| (got - expected).norm() <= TOLERANCE)
}

fn compare(field: &str, got: &Value, expected: &Value) -> Result<(), String> {
    let close = |a: &Complex32, b: &Complex32| (a - b).norm() <= TOLERANCE;
    match (field, got.as_str().zip(expected.as_str())) {
        ("grid" | "sequence", Some((got, expected))) => compare_items(&samples(got), &samples(expected), close),
        ("waveform", Some((got, expected))) => compare_items(&at_unit_power(got), &at_unit_power(expected), close),
        ("codeword", Some((got, expected))) => {
            compare_items(&hex::decode(got).unwrap(), &hex::decode(expected).unwrap(), u8::eq)
        }
        _ if got == expected => Ok(()),
        _ => Err(format!("is {got}, expected {expected}")),
    }
}

fn compare_items<T: std::fmt::Display>(got: &[T], expected: &[T], same: impl Fn(&T, &T) -> bool) -> Result<(), String> {
    if got.len() != expected.len() {
        return Err(format!("has length {}, expected {}", got.len(), expected.len()));
    }
    match got.iter().zip(expected).position(|(got, expected)| !same(got, expected)) {
        Some(at) => Err(format!("has {} at {at}, expected {}", got[at], expected[at])),
        None => Ok(()),
    }
}

fn samples(base64: &str) -> Vec<Complex32> {
    let bytes = STANDARD.decode(base64).unwrap();
    let (pairs, _) = bytes.as_chunks::<4>().0.as_chunks::<2>();
    pairs.iter().map(|&[re, im]| Complex32::new(f32::from_le_bytes(re), f32::from_le_bytes(im))).collect()
}

fn at_unit_power(base64: &str) -> Vec<Complex32> {
    let samples = samples(base64);
    let rms = rms(&samples);
    samples.iter().map(|sample| sample / rms).collect()
}

fn rms(samples: &[Complex32]) -> f32 {
    let energy: f64 = samples.iter().map(|sample| f64::from(sample.norm_sqr())).sum();
    (energy / samples.len() as f64).sqrt() as f32
}
