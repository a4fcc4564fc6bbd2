//! Starts the command and reads what it prints.

use std::io::{Seek, Write};
use std::process::Command;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde_json::{Value, json};
use ulphy::Complex32;

pub struct Outcome {
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Outcome {
    pub fn results(&self) -> Vec<Value> {
        self.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    #[track_caller]
    pub fn succeeded(self) -> Self {
        assert_eq!(self.code, Some(0), "{}{}", self.stdout, self.stderr);
        self
    }

    #[track_caller]
    pub fn failed_with(self, message: &str) -> Self {
        assert_eq!(self.code, Some(1), "{}", self.stderr);
        assert!(self.stderr.contains(message), "{}", self.stderr);
        self
    }
}

/// Under emulation the command needs the runner that Cargo gave these tests.
fn program() -> Command {
    let program = env!("CARGO_BIN_EXE_ulphy");
    match std::env::var_os("CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER") {
        Some(runner) if cfg!(target_arch = "aarch64") => {
            let mut command = Command::new(runner);
            command.arg(program);
            command
        }
        _ => Command::new(program),
    }
}

/// The command in the project's folder, with `input` on its standard input.
pub fn command(arguments: &[&str], input: impl AsRef<[u8]>) -> Command {
    let mut file = tempfile::tempfile().unwrap();
    file.write_all(input.as_ref()).unwrap();
    file.rewind().unwrap();
    let mut command = program();
    command.args(arguments).current_dir(env!("CARGO_MANIFEST_DIR")).env_remove("ULPHY_ISA").stdin(file);
    command
}

pub fn finish(command: &mut Command) -> Outcome {
    let output = command.output().unwrap();
    let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Outcome { code: output.status.code(), stdout, stderr }
}

pub fn ulphy(arguments: &[&str], input: impl AsRef<[u8]>) -> Outcome {
    finish(&mut command(arguments, input))
}

/// A file of the project.
pub fn read(path: &str) -> String {
    std::fs::read_to_string(format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// The text of a job in `examples`.
pub fn example(name: &str) -> String {
    read(&format!("examples/{name}.json"))
}

/// A small NR job with `changes`.
pub fn job(changes: Value) -> String {
    changed(json!({"channel": "nr-pusch", "carrier": {"n_prb": 4}, "mcs": {"index": 2}}), changes)
}

/// `job` with `changes` to its top-level fields.
pub fn changed(mut job: Value, changes: Value) -> String {
    job.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
    job.to_string()
}

/// The result of a good [`job`], with every tap.
#[track_caller]
pub fn result(changes: Value) -> Value {
    ulphy(&["run", "--taps", "payload,codeword,grid,waveform"], job(changes)).succeeded().results().remove(0)
}

/// Runs each job, which must be refused for the field beside it.
pub fn assert_each_refusal_names_its_field(cases: &[(&str, String)]) {
    let input: Vec<_> = cases.iter().map(|(_, job)| job.as_str()).collect();
    let results = ulphy(&["run"], input.join("\n")).failed_with("refused").results();
    assert_eq!(results.len(), cases.len());
    for (at, (result, (field, _))) in results.iter().zip(cases).enumerate() {
        assert_eq!(result["field"], *field, "{result}");
        assert!(result["error"].as_str().unwrap().starts_with(&format!("line {}: {field} ", at + 1)), "{result}");
    }
}

/// Puts odd numbers in the fields of `base`. Each such job must run, or be refused for a field.
pub fn assert_odd_numbers_are_safe(base: &str) {
    let values = [0, 1, 2, 3, 4, 8, 12, 13, 255, 360, 1706, 65535, u32::MAX];
    let mut rng = fastrand::Rng::with_seed(0);
    let mutant = |_| {
        let mut job: Value = base.parse().unwrap();
        for _ in 0..2 {
            let mut field = &mut job;
            while let Value::Object(object) = field {
                field = rng.choice(object.values_mut()).unwrap();
            }
            *field = rng.choice(values).into();
        }
        job.to_string()
    };
    let input: Vec<_> = (0..2000).map(mutant).collect();
    let results = ulphy(&["run"], input.join("\n")).failed_with("of 2000 jobs").results();
    let (sent, refused): (Vec<_>, Vec<_>) = results.iter().partition(|result| result.get("error").is_none());
    assert!(sent.len() > 100, "{}", sent.len());
    assert_eq!(refused.iter().find(|result| !result["field"].is_string()), None);
}

/// The text of each line of an SVG, after its place.
pub fn svg_texts(svg: &str) -> impl Iterator<Item = ([f64; 2], &str)> {
    svg.lines().filter_map(|line| {
        let place = [1, 3].map(|at| line.split('"').nth(at)?.parse().ok());
        Some(([place[0]?, place[1]?], line.strip_suffix("</text>")?.split_once('>')?.1))
    })
}

pub fn cf32(bytes: &[u8]) -> Vec<Complex32> {
    let (pairs, _) = bytes.as_chunks::<4>().0.as_chunks::<2>();
    pairs.iter().map(|&[re, im]| Complex32::new(f32::from_le_bytes(re), f32::from_le_bytes(im))).collect()
}

/// As fractions of full scale.
pub fn ci16(bytes: &[u8]) -> Vec<Complex32> {
    let parts: Vec<_> = bytes.as_chunks().0.iter().map(|&part| f32::from(i16::from_le_bytes(part)) / 32767.0).collect();
    bytemuck::cast_slice(&parts).to_vec()
}

pub fn samples(field: &Value) -> Vec<Complex32> {
    cf32(&STANDARD.decode(field.as_str().unwrap()).unwrap())
}
