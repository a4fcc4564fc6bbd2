//! A job's grid, coloured by what each resource element (RE) carries.

mod page;
mod panel;
mod runs;
mod view;

use std::path::Path;

use anyhow::Result;
use view::{Prbs, View};

use crate::figure::Figure;
use crate::io;

#[derive(clap::Args)]
#[group(skip)]
#[command(next_help_heading = "For a job")]
pub struct Arguments {
    /// The carrier's PRBs to show: N, FIRST-LAST or all [default: those of the allocation]
    #[arg(long, value_name = "RANGE")]
    prbs: Option<Prbs>,
    /// The layer to show, from 0 [default: 0]
    #[arg(long, value_name = "N")]
    layer: Option<usize>,
}

impl Arguments {
    /// The first option that was given.
    pub fn given(&self) -> Option<&'static str> {
        self.prbs.map(|_| "--prbs").or(self.layer.map(|_| "--layer"))
    }
}

pub fn draw(job: &Path, title: &str, arguments: &Arguments) -> Result<Figure> {
    let job = io::only_job(job)?;
    let (map, explanation) = (job.element_map()?, job.explain()?);
    let view = View::new(&map, arguments.layer.unwrap_or(0), arguments.prbs)?;
    Ok(page::draw(&view, title, explanation.summary()))
}
