//! `ulphy run`: one result for each job.

use std::path::PathBuf;

use anyhow::Result;
use ulphy::Isa;
use ulphy::job::{Runner, Tap};

use crate::io;

#[derive(clap::Args)]
pub struct Arguments {
    /// A file of jobs, one after another or in an array; - is standard input
    #[arg(default_value = "-")]
    file: PathBuf,
    /// The bulky fields to print, separated by commas
    #[arg(long, value_delimiter = ',')]
    taps: Vec<TapName>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum TapName {
    Payload,
    Codeword,
    Grid,
    Waveform,
    Sequence,
}

impl TapName {
    fn tap(&self) -> Tap {
        match self {
            Self::Payload => Tap::Payload,
            Self::Codeword => Tap::Codeword,
            Self::Grid => Tap::Grid,
            Self::Waveform => Tap::Waveform,
            Self::Sequence => Tap::Sequence,
        }
    }
}

pub fn execute(arguments: &Arguments, isa: Isa) -> Result<()> {
    let taps: Vec<_> = arguments.taps.iter().map(TapName::tap).collect();
    let mut runner = Runner::new(isa);
    io::print_reports(io::jobs(&arguments.file)?.map(|job| runner.run(&job?, &taps)))
}
