//! The `ulphy` command. Each subcommand is a module with its `Arguments` and an `execute`.

mod bench;
mod bler;
mod conformance;
mod decode;
mod draft;
mod example;
mod explain;
mod figure;
mod generate;
mod io;
mod isa;
mod plot;
mod run;
mod schema;
#[cfg(unix)]
mod signals;
mod soak;
mod source;

use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;

/// The LTE and NR uplink physical layer, driven by JSON jobs.
#[derive(Parser)]
#[command(name = "ulphy", version, after_help = "ULPHY_ISA=portable|avx2|avx512|neon forces an instruction set.")]
enum Command {
    /// Print a built-in job, or list them
    Example(example::Arguments),
    /// Transmit jobs and print one JSON result for each
    Run(run::Arguments),
    /// Write the waveform of a sequence of jobs as a SigMF recording
    Generate(generate::Arguments),
    /// Print each job's plan in words: its allocation, TBS, code blocks and each Q′
    Explain(explain::Arguments),
    /// Draw a job's grid, or a recording's spectrum and spectrogram, as SVG or PNG
    Plot(plot::Arguments),
    /// Receive grids, samples or a recording, and print one JSON result for each transmission
    Decode(decode::Arguments),
    /// Sweep a job's error rates against the SNR, over a simulated channel
    Bler(Box<bler::Arguments>),
    /// Simulate base station requirements of TS 38.104 and 36.104, and print a Markdown table
    Conformance(conformance::Arguments),
    /// Time jobs, from grant to grid and to samples, and from grid to bits
    Bench(bench::Arguments),
    /// Send a job through the real-time pipeline against the wall clock, and count the late slots
    Soak(soak::Arguments),
    /// Print the JSON Schema of jobs, with which an editor completes and checks them
    Schema,
    /// List this CPU's instruction sets, slowest first
    Isa,
}

impl Command {
    fn execute(self) -> Result<()> {
        let isa = isa::chosen()?;
        match self {
            Self::Example(arguments) => example::execute(&arguments),
            Self::Run(arguments) => run::execute(&arguments, isa),
            Self::Generate(arguments) => generate::execute(&arguments, isa),
            Self::Explain(arguments) => explain::execute(&arguments),
            Self::Plot(arguments) => plot::execute(&arguments),
            Self::Decode(arguments) => decode::execute(&arguments, isa),
            Self::Bler(arguments) => bler::execute(&arguments, isa),
            Self::Conformance(arguments) => conformance::execute(&arguments, isa),
            Self::Bench(arguments) => bench::execute(&arguments, isa),
            Self::Soak(arguments) => soak::execute(&arguments, isa),
            Self::Schema => schema::execute(),
            Self::Isa => isa::execute(),
        }
    }
}

fn main() -> ExitCode {
    let command = match Command::try_parse() {
        Ok(command) => command,
        // Clap would repeat the argument as it is.
        Err(error) if std::env::args_os().any(|argument| argument.to_string_lossy().contains(io::is_command)) => {
            io::note(error.to_string().trim_end());
            return ExitCode::from(error.exit_code() as u8);
        }
        Err(error) => error.exit(),
    };
    match command.execute() {
        Err(error) if !io::is_closed_pipe(&error) => {
            io::note(format_args!("ulphy: {error:#}"));
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}
