//! `ulphy schema`: the JSON Schema of jobs.

use anyhow::Result;

use crate::io;

pub fn execute() -> Result<()> {
    io::print(ulphy::job::schema())
}
