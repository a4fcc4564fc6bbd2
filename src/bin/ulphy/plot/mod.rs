//! `ulphy plot`, which draws a job's grid, and the picture of `ulphy decode --plot`.

mod grid;
mod picture;
pub mod reception;

use std::path::PathBuf;

use anyhow::Result;
use picture::{Picture, title_of};

#[derive(clap::Args)]
pub struct Arguments {
    /// A file that holds one job; - is standard input
    input: PathBuf,
    /// The picture to write, ending in .svg or .png
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// The heading [default: the input's file name]
    #[arg(long, value_name = "TEXT")]
    title: Option<String>,
    #[command(flatten)]
    grid: grid::Arguments,
}

pub fn execute(Arguments { input, output, title, grid }: &Arguments) -> Result<()> {
    let picture = Picture::at(output)?;
    picture.publish(&grid::draw(input, &title.clone().unwrap_or_else(|| title_of(input)), grid)?)
}
