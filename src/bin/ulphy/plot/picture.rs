//! The file that a figure goes to.

use std::path::{Path, PathBuf};

use anyhow::Result;

use crate::draft::Draft;
use crate::figure::{Figure, Format};
use crate::io;

/// A picture that is known to be writable, before the work of drawing it.
pub struct Picture {
    path: PathBuf,
    format: Format,
    draft: Draft,
}

impl Picture {
    pub fn at(path: &Path) -> Result<Self> {
        Ok(Self { path: path.into(), format: Format::of(path)?, draft: Draft::of(path)? })
    }

    pub fn publish(self, figure: &Figure) -> Result<()> {
        self.draft.publish_with(&figure.encode(self.format)?)?;
        io::note(format_args!("wrote {}", self.path.display()));
        Ok(())
    }
}

/// What a heading calls an input. Standard input has no name.
pub fn title_of(input: &Path) -> String {
    input.file_name().filter(|&name| name != "-").unwrap_or_default().to_string_lossy().into()
}
