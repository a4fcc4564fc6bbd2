//! Input and output that the commands share.

use std::borrow::Cow;
use std::fmt::Display;
use std::fs::File;
use std::io::{self, BufRead, BufReader, IsTerminal, Write};
use std::path::Path;

use anyhow::{Context, Result, ensure};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use serde_json::{Value, json};
use ulphy::job::{Job, JobError, Jobs, Report};
use ulphy::recording::Sequence;

/// How many jobs of a stream are read beyond those that are needed. A stream may have no end.
const MAX_SPARE_JOBS: usize = 1000;

/// A file, or for `-` standard input.
pub fn open(path: &Path) -> Result<Box<dyn BufRead>> {
    if path == Path::new("-") {
        return Ok(Box::new(io::stdin().lock()));
    }
    ensure!(!path.is_dir(), "cannot read {}: it is a directory", path.display());
    let file = File::open(path).with_context(|| format!("cannot read {}", path.display()))?;
    Ok(Box::new(BufReader::new(file)))
}

/// The jobs in a file.
pub fn jobs(path: &Path) -> Result<Jobs<Box<dyn BufRead>>> {
    open(path).map(Jobs::new)
}

/// The job in a file that must hold just one.
pub fn only_job(path: &Path) -> Result<Job> {
    let mut jobs = jobs(path)?;
    let job = jobs.next().with_context(|| format!("{} holds no job", name_of(path)))?;
    let job = job.with_context(|| name_of(path))?;
    ensure!(jobs.next().is_none(), "{} must hold one job and nothing after it", name_of(path));
    Ok(job)
}

/// The jobs in a file, in the order of time. A stream is read only a little beyond `max_slots`.
pub fn sequence(path: &Path, max_slots: Option<u64>) -> Result<Sequence> {
    let (mut jobs, is_stream) = (jobs(path)?, path == Path::new("-") || !path.is_file());
    let first = jobs.next().with_context(|| format!("{} holds no job", name_of(path)))?;
    let first = first.with_context(|| name_of(path))?;
    let (mut sequence, mut spare) = (Sequence::new(first).map_err(|error| blame(path, error))?, 0);
    for job in jobs {
        let job = job.with_context(|| name_of(path))?;
        sequence.push(&job).map_err(|error| blame(path, error))?;
        spare += usize::from(is_stream && max_slots.is_some_and(|max| sequence.slots() > max));
        if spare > MAX_SPARE_JOBS {
            note(format_args!("ulphy: {} is not read or checked after the job on line {}", name_of(path), job.line()));
            break;
        }
    }
    Ok(sequence)
}

/// An `error` about jobs that have been read from `path`. That is named unless another file is at fault.
pub fn blame(path: &Path, error: JobError) -> anyhow::Error {
    match error.io_error_kind() {
        Some(_) => error.into(),
        None => anyhow::Error::new(error).context(name_of(path)),
    }
}

/// What a message calls an input.
pub fn name_of(path: &Path) -> String {
    if path == Path::new("-") { "standard input".to_owned() } else { path.display().to_string() }
}

/// Prints a line of output. Unlike `println!`, it does not panic when the reader has gone.
pub fn print(line: impl Display) -> Result<()> {
    io::stdout().write_all(escaped(&format!("{line}\n")).as_bytes()).context("cannot write to standard output")
}

/// The same while `bar` is drawn, which gives way if the line goes to a terminal too.
pub fn print_beside(bar: &ProgressBar, line: impl Display) -> Result<()> {
    if !bar.is_hidden() && io::stdout().is_terminal() { bar.suspend(|| print(line)) } else { print(line) }
}

/// Prints a line on standard error, if anyone listens.
pub fn note(line: impl Display) {
    _ = io::stderr().write_all(escaped(&format!("{line}\n")).as_bytes());
}

/// Whether a terminal would act on `letter` rather than show it: a control code, or a change of the text's direction.
pub fn is_command(letter: char) -> bool {
    letter != '\n' && (letter.is_control() || matches!(letter, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}'))
}

/// `text` with such letters spelt as in a JSON string, so that a result keeps its meaning. File names may hold them.
fn escaped(text: &str) -> Cow<'_, str> {
    // Results are long and nearly always printable ASCII, which this finds in one vectorised pass.
    let is_plain = text.bytes().fold(true, |all, byte| all & matches!(byte, b' '..=b'~' | b'\n'));
    if is_plain || !text.contains(is_command) {
        return text.into();
    }
    let spell = |letter| if is_command(letter) { format!("\\u{:04x}", u32::from(letter)) } else { letter.to_string() };
    text.chars().map(spell).collect()
}

/// Says so if this build is too slow to be timed.
pub fn warn_of_debug_build() {
    if cfg!(debug_assertions) {
        note("ulphy: this is a debug build; time one made with --release");
    }
}

/// Whether the output's reader has gone, as `head` does once it has enough.
pub fn is_closed_pipe(error: &anyhow::Error) -> bool {
    let of_recording = error.downcast_ref::<JobError>().and_then(JobError::io_error_kind);
    of_recording.or(error.downcast_ref().map(io::Error::kind)) == Some(io::ErrorKind::BrokenPipe)
}

/// The result of a refused job.
pub fn refusal(error: &JobError) -> Value {
    json!({"error": error.to_string(), "line": error.line(), "field": error.field()})
}

/// Prints a line for each of `outcomes`, and then fails if any was refused.
pub fn print_reports(outcomes: impl Iterator<Item = Result<Report, JobError>>) -> Result<()> {
    let mut tally = Tally::default();
    for outcome in outcomes {
        match tally.count(outcome) {
            Ok(report) => print(report)?,
            Err(error) => print(refusal(&error))?,
        }
    }
    tally.finish()
}

/// A bar on standard error, drawn only if that is a terminal.
pub fn progress_bar(steps: u64) -> Result<ProgressBar> {
    let style = ProgressStyle::with_template("{msg} {wide_bar} {percent:>3}%, {eta} to go")?;
    Ok(ProgressBar::new(steps).with_style(style).with_finish(ProgressFinish::AndClear))
}

/// Counts the jobs that were refused, so that the rest can run before the command fails.
#[derive(Default)]
pub struct Tally {
    jobs: u64,
    refused: u64,
}

impl Tally {
    pub fn count<T>(&mut self, outcome: Result<T, JobError>) -> Result<T, JobError> {
        self.jobs += 1;
        self.refused += u64::from(outcome.is_err());
        outcome
    }

    pub fn finish(self) -> Result<()> {
        if self.jobs == 0 {
            note("ulphy: the input holds no job");
        }
        ensure!(self.refused == 0, "refused {} of {} jobs", self.refused, self.jobs);
        Ok(())
    }
}
