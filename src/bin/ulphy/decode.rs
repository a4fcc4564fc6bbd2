//! `ulphy decode`: the bits in grids, in samples or in a SigMF recording.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use ulphy::Isa;
use ulphy::job::{Captures, Runner};
use ulphy::recording::Playback;

use crate::files::{DATA, META, file_of, is_of_recording};
use crate::io;
use crate::plot::reception::{self, Collector};

#[derive(clap::Args)]
pub struct Arguments {
    /// Lines of {"job": …, "grid": …} or {"job": …, "waveform": …}, or a SigMF recording; - is standard input
    #[arg(default_value = "-")]
    input: PathBuf,
    /// A file that holds the recording's jobs, in place of any that it carries
    #[arg(long, value_name = "FILE")]
    job: Option<PathBuf>,
    #[command(flatten)]
    plot: reception::Arguments,
}

pub fn execute(arguments: &Arguments, isa: Isa) -> Result<()> {
    let mut runner = Runner::new(isa);
    let mut plot = arguments.plot.collector(&mut runner, &arguments.input)?;
    let outcome = decode(arguments, runner, &mut plot);
    plot.finish(outcome)
}

fn decode(Arguments { input, job, .. }: &Arguments, mut runner: Runner, plot: &mut Collector) -> Result<()> {
    let is_name = input != Path::new("-") && !input.is_file() && file_of(input, META).is_file();
    if is_name || is_of_recording(input) {
        return play(&mut runner, input, job.as_deref(), plot);
    }
    ensure!(job.is_none(), "--job is for a SigMF recording, and there is no {}", file_of(input, META).display());
    let reports = Captures::new(io::open(input)?).map(|capture| runner.decode(&capture?));
    io::print_reports(reports.inspect(|report| plot.see(report.as_ref().ok())))
}

fn play(runner: &mut Runner, name: &Path, job: Option<&Path>, plot: &mut Collector) -> Result<()> {
    let [data, meta] = [DATA, META].map(|extension| file_of(name, extension));
    let jobs = job.map(|path| io::sequence(path, None)).transpose()?;
    let mut playback = Playback::new(io::open(&meta)?, jobs).with_context(|| meta.display().to_string())?;
    let mut reports =
        runner.play(&mut playback, io::open(&data)?).inspect(|it| it.iter().for_each(|it| plot.see(Some(it))));
    reports.try_for_each(|report| io::print(report.with_context(|| data.display().to_string())?))
}
