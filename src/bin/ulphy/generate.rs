//! `ulphy generate`: jobs as a SigMF recording.

use std::io::{IsTerminal, Write, sink, stdout};
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, ensure};
use clap::value_parser;
use ulphy::Isa;
use ulphy::job::Runner;
use ulphy::recording::{DATA_EXTENSION, META_EXTENSION, Recording, SampleFormat, file_of};

use crate::draft::{Draft, check_file_name, publish};
use crate::io;

#[derive(clap::Args)]
pub struct Arguments {
    /// A file of jobs in the order of time, placed by their slot numbers; - is standard input
    jobs: PathBuf,
    /// Write NAME.sigmf-data and NAME.sigmf-meta; - writes the samples alone to standard output
    #[arg(short, long, value_name = "NAME")]
    output: PathBuf,
    /// Repeat the jobs to fill this many NR slots or LTE subframes [default: send each once]
    #[arg(long, value_name = "N", value_parser = value_parser!(u64).range(1..))]
    slots: Option<u64>,
    /// Start the jobs again every N slots [default: at once, or if they leave gaps, at their own slot numbers]
    #[arg(long, value_name = "N", requires = "slots", value_parser = value_parser!(u64).range(1..))]
    period: Option<u64>,
    /// How to store a sample: two 32-bit floats or two 16-bit integers
    #[arg(long, default_value = "cf32", ignore_case = true)]
    format: Format,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Cf32,
    Ci16,
}

pub fn execute(arguments: &Arguments, isa: Isa) -> Result<()> {
    let is_piped = arguments.output == Path::new("-");
    ensure!(!is_piped || !stdout().is_terminal(), "-o - writes binary samples: redirect them to a file or a pipe");
    check_file_name(&arguments.output)?;
    let (mut runner, mut sequence) = (Runner::new(isa), io::sequence(&arguments.jobs, arguments.slots)?);
    if let Some(slots) = arguments.slots.filter(|&slots| slots < sequence.slots()) {
        let checked = runner.check(&mut sequence).and_then(|()| sequence.truncate(slots));
        checked.map_err(|error| io::blame(&arguments.jobs, error))?;
    }
    arguments.period.map_or(Ok(()), |period| sequence.set_period(period))?;
    let format = match arguments.format {
        Format::Cf32 => SampleFormat::Cf32,
        Format::Ci16 => SampleFormat::Ci16,
    };
    let recording = Recording::new(arguments.slots.unwrap_or(sequence.slots()), format);
    let mut record = |data: &mut dyn Write, meta: &mut dyn Write, target: &str| {
        let bar = io::progress_bar(recording.slots)?.with_message("recording");
        let signal = runner.record(&mut sequence, &recording, data, meta, || bar.inc(1));
        signal.map_err(|error| match error.io_error_kind() {
            Some(_) if is_piped => anyhow::Error::new(error).context(format!("cannot write {target}")),
            // A FIFO's reader that leaves is a failure, unlike that of standard output: the recording stays unfinished.
            Some(_) => anyhow!("cannot write {target}: {error}"),
            None => io::blame(&arguments.jobs, error),
        })
    };
    let (signal, target) = if is_piped {
        (record(&mut stdout().lock(), &mut sink(), "to standard output")?, "standard output".to_owned())
    } else {
        let [data_path, meta_path] =
            [DATA_EXTENSION, META_EXTENSION].map(|extension| file_of(&arguments.output, extension));
        let target = format!("{} and {}", data_path.display(), meta_path.display());
        let (data, meta) = (Draft::of(&data_path)?, Draft::of(&meta_path)?);
        let signal = record(&mut data.file(), &mut meta.file(), &target)?;
        publish([data, meta])?;
        (signal, target)
    };
    io::note(format_args!(
        "wrote {} to {target}: {} of {} at {} MS/s",
        counted(recording.slots, "slot"),
        counted(signal.channels as u64, "channel"),
        format.datatype(),
        signal.sample_rate_hz / 1e6,
    ));
    if signal.backoff_db > 0.0 {
        io::note(format_args!("the gain is {:.1} dB lower than usual, so that no sample clips", signal.backoff_db));
    }
    Ok(())
}

fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
