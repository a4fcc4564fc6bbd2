//! `ulphy plot`, which draws a job's grid or a recording's spectrum, and the picture of `ulphy decode --plot`.

mod grid;
mod picture;
pub mod reception;
mod recording;

use std::path::PathBuf;

use anyhow::{Result, bail};
use picture::{Picture, title_of};

use crate::{io, source};

#[derive(clap::Args)]
pub struct Arguments {
    /// A file that holds one job, or a recording; - is standard input, which with --job is raw samples
    input: PathBuf,
    /// The picture to write, ending in .svg or .png
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// The heading [default: the input's file name]
    #[arg(long, value_name = "TEXT")]
    title: Option<String>,
    #[command(flatten)]
    grid: grid::Arguments,
    #[command(flatten)]
    recording: recording::Arguments,
    #[command(flatten)]
    source: source::Arguments,
}

pub fn execute(Arguments { input, output, title, grid, recording, source }: &Arguments) -> Result<()> {
    let (picture, name) = (Picture::at(output)?, io::name_of(input));
    let title = title.clone().unwrap_or_else(|| title_of(input));
    let is_recording = source.is_recording(input) || recording.has_jobs_for_stream(input);
    let figure = match (is_recording, grid.given(), recording.given()) {
        (true, None, _) => recording::draw(input, &title, source, recording)?,
        (false, _, None) => grid::draw(input, &title, grid)?,
        (true, Some(option), _) => bail!("{option} is for a job's grid, and {name} is read as a recording"),
        (false, _, Some(option)) => {
            bail!("{option} is for a recording, and {name} is read as a job; for raw samples, give --datatype")
        }
    };
    picture.publish(&figure)
}
