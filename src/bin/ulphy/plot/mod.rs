//! `ulphy plot`: a job's grid, coloured by what each resource element (RE) carries.

mod page;
mod panel;
mod runs;
mod view;

use std::path::PathBuf;

use anyhow::Result;
use view::{Prbs, View};

use crate::draft::Draft;
use crate::figure::Format;
use crate::io;

#[derive(clap::Args)]
pub struct Arguments {
    /// A file that holds one job; - is standard input
    job: PathBuf,
    /// The picture to write, ending in .svg or .png
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// The carrier's PRBs to show: N, FIRST-LAST or all [default: those of the allocation]
    #[arg(long, value_name = "RANGE")]
    prbs: Option<Prbs>,
    /// The layer to show, from 0
    #[arg(long, value_name = "N", default_value_t = 0)]
    layer: usize,
    /// The heading [default: the job's file name]
    #[arg(long, value_name = "TEXT")]
    title: Option<String>,
}

pub fn execute(arguments: &Arguments) -> Result<()> {
    let (path, format) = (&arguments.output, Format::of(&arguments.output)?);
    let job = io::only_job(&arguments.job)?;
    let (map, explanation) = (job.element_map()?, job.explain()?);
    let view = View::new(&map, arguments.layer, arguments.prbs)?;
    let name = arguments.job.file_name().filter(|&name| name != "-").unwrap_or_default().to_string_lossy();
    let figure = page::draw(&view, arguments.title.as_deref().unwrap_or(&name), explanation.summary());

    Draft::of(path)?.publish_with(&figure.encode(format)?)?;
    io::note(format_args!("wrote {}", path.display()));
    Ok(())
}
