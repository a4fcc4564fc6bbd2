//! `ulphy decode`: the bits in grids, in samples or in a SigMF recording.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use ulphy::Isa;
use ulphy::job::{Captures, Runner};
use ulphy::recording::Playback;

use crate::files::{DATA, META, file_of, is_of_recording};
use crate::io;

#[derive(clap::Args)]
pub struct Arguments {
    /// Lines of {"job": …, "grid": …} or {"job": …, "waveform": …}, or a SigMF recording; - is standard input
    #[arg(default_value = "-")]
    input: PathBuf,
    /// A file that holds the recording's jobs, in place of any that it carries
    #[arg(long, value_name = "FILE")]
    job: Option<PathBuf>,
}

pub fn execute(Arguments { input, job }: &Arguments, isa: Isa) -> Result<()> {
    let mut runner = Runner::new(isa);
    let is_name = input != Path::new("-") && !input.is_file() && file_of(input, META).is_file();
    if is_name || is_of_recording(input) {
        return play(&mut runner, input, job.as_deref());
    }
    ensure!(job.is_none(), "--job is for a SigMF recording, and there is no {}", file_of(input, META).display());
    io::print_reports(Captures::new(io::open(input)?).map(|capture| runner.decode(&capture?)))
}

fn play(runner: &mut Runner, name: &Path, job: Option<&Path>) -> Result<()> {
    let [data, meta] = [DATA, META].map(|extension| file_of(name, extension));
    let jobs = job.map(|path| io::sequence(path, None)).transpose()?;
    let mut playback = Playback::new(io::open(&meta)?, jobs).with_context(|| meta.display().to_string())?;
    let mut reports = runner.play(&mut playback, io::open(&data)?);
    reports.try_for_each(|report| io::print(report.with_context(|| data.display().to_string())?))
}
