//! The options with which a command opens a recording.

use std::io::{IsTerminal, Read, stdin};
use std::path::Path;

use anyhow::{Result, ensure};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use ulphy::recording::{self, Dataset, Datatype, Metadata, Overrides};

use crate::io;

#[derive(clap::Args, Default, PartialEq)]
#[group(id = "source")]
#[command(next_help_heading = "A recording's settings, in place of its metadata's")]
pub struct Arguments {
    /// How a sample is stored, such as cf32, ci16, ci16_be or cu8 [default: by the file's extension; cf32 for -]
    #[arg(long, value_name = "TYPE")]
    datatype: Option<Datatype>,
    /// Samples a second, such as 25e6 or 25M [default: that of the job's fft_size]
    #[arg(long, value_name = "HZ", value_parser = hertz)]
    rate: Option<f64>,
    /// The frequency at the recording's centre, such as 3.5e9 or 3.5G
    #[arg(long, value_name = "HZ", value_parser = hertz)]
    frequency: Option<f64>,
    /// How many channels, one for each antenna, are interleaved [default: 1]
    #[arg(long, value_name = "N")]
    channels: Option<usize>,
    /// The spectrum is mirrored, as when I and Q are swapped
    #[arg(long)]
    mirrored: bool,
    /// Which recording to take from an archive that holds several
    #[arg(long, value_name = "NAME")]
    recording: Option<String>,
}

impl Arguments {
    /// Whether `path` is a recording, by its name or because one of these options is given.
    pub fn is_recording(&self, path: &Path) -> bool {
        recording::is_recording(path) || *self != Self::default()
    }

    pub fn open(&self, path: &Path) -> Result<(Metadata, Dataset)> {
        let is_typed = path == Path::new("-") && stdin().is_terminal();
        ensure!(!is_typed, "- reads binary samples: give a recording's name, or redirect a file or a pipe");
        let mut overrides = Overrides::default();
        (overrides.datatype, overrides.channels) = (self.datatype, self.channels);
        (overrides.sample_rate_hz, overrides.frequency_hz) = (self.rate, self.frequency);
        (overrides.is_mirrored, overrides.recording) = (self.mirrored, self.recording.clone());
        Ok(recording::open(path, &overrides)?)
    }
}

/// The bytes of `dataset`, and a bar that follows them, or only counts them if they come through a pipe.
pub fn with_progress<'a>(dataset: &'a mut Dataset, action: &'static str) -> Result<(impl Read + 'a, ProgressBar)> {
    let bar = dataset.bytes().map_or_else(counter, io::progress_bar)?.with_message(action);
    Ok((bar.wrap_read(dataset.reader()?), bar))
}

fn counter() -> Result<ProgressBar> {
    let style = ProgressStyle::with_template("{msg} {decimal_bytes}, {decimal_bytes_per_sec}")?;
    Ok(ProgressBar::no_length().with_style(style).with_finish(ProgressFinish::AndClear))
}

/// A number, which may end in k, M or G.
fn hertz(text: &str) -> Result<f64, String> {
    let prefixes = [(['k', 'K'], "e3"), (['M', 'M'], "e6"), (['G', 'G'], "e9")];
    let scaled = prefixes.iter().find_map(|(prefix, power)| Some(format!("{}{power}", text.strip_suffix(prefix)?)));
    scaled.as_deref().unwrap_or(text).parse().map_err(|_| "give hertz, such as 30.72e6 or 30.72M".to_owned())
}
