//! `ulphy decode`: the bits in grids, in samples or in a recording.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use ulphy::Isa;
use ulphy::job::{Captures, Runner};
use ulphy::recording::Playback;

use crate::plot::reception::{self, Collector};
use crate::{io, source};

#[derive(clap::Args)]
pub struct Arguments {
    /// A SigMF recording or archive, a file of raw samples, or lines of {"job": …, "grid": …} or
    /// {"job": …, "waveform": …}; - is standard input, which with --job is raw samples
    #[arg(default_value = "-")]
    input: PathBuf,
    /// A file that holds the recording's jobs, in place of any that it carries
    #[arg(long, value_name = "FILE")]
    job: Option<PathBuf>,
    /// The sample at which the first job's slot starts [default: search for it]
    #[arg(long, value_name = "SAMPLE")]
    start: Option<u64>,
    /// The greatest frequency error to search for, in parts per million [default: 12]
    #[arg(long, value_name = "PPM")]
    max_ppm: Option<f64>,
    #[command(flatten)]
    plot: reception::Arguments,
    #[command(flatten)]
    source: source::Arguments,
}

pub fn execute(arguments: &Arguments, isa: Isa) -> Result<()> {
    let mut runner = Runner::new(isa);
    let mut plot = arguments.plot.collector(&mut runner, &arguments.input)?;
    let Arguments { input, job, start, max_ppm, source, .. } = arguments;
    let outcome = if source.is_recording(input) || job.is_some() || start.is_some() || max_ppm.is_some() {
        play(&mut runner, arguments, &mut plot)
    } else {
        let reports = Captures::new(io::open(input)?).map(|capture| runner.decode(&capture?));
        io::print_reports(reports.inspect(|report| plot.see(report.as_ref().ok())))
    };
    plot.finish(outcome)
}

fn play(runner: &mut Runner, arguments: &Arguments, plot: &mut Collector) -> Result<()> {
    let Arguments { input, job, start, max_ppm, source, .. } = arguments;
    let piped = Path::new("-");
    ensure!(
        input != piped || job.as_deref() != Some(piped),
        "the samples and the jobs cannot both be on standard input"
    );
    let jobs = job.as_deref().map(|path| io::sequence(path, None)).transpose()?;
    let (mut metadata, mut dataset) = source.open(input)?;
    let jobs = jobs.map_or_else(|| metadata.take_jobs(), |jobs| Ok(Some(jobs))).with_context(|| io::name_of(input))?;
    let jobs =
        jobs.with_context(|| format!("{}: ulphy:jobs is missing, so give the jobs with --job", io::name_of(input)))?;
    let mut playback = Playback::of(metadata, Some(jobs)).with_context(|| io::name_of(input))?;
    start.map_or(Ok(()), |sample| playback.set_start(sample))?;
    max_ppm.map_or(Ok(()), |ppm| playback.set_max_ppm(ppm))?;

    let name = io::name_of(dataset.path());
    let (data, bar) = source::with_progress(&mut dataset, "decoding")?;
    let outcome = runner.play(&mut playback, data).try_for_each(|report| {
        let report = report.with_context(|| name.clone())?;
        plot.see(Some(&report));
        io::print_beside(&bar, report)
    });
    bar.finish_and_clear();
    playback.notes().iter().for_each(|note| io::note(format_args!("ulphy: {name}: {note}")));
    outcome
}
