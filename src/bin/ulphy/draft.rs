//! Files that appear only once they are whole, and leave nothing behind if they never are.

use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use anyhow::{Context, Result, ensure};
use tempfile::NamedTempFile;

/// The temporary files, for a signal to remove. Whoever holds the lock keeps a signal waiting.
static DRAFTS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn drafts() -> MutexGuard<'static, Vec<PathBuf>> {
    DRAFTS.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(unix)]
fn remove_drafts_on_signals() -> Result<()> {
    static WATCH: std::sync::OnceLock<std::io::Result<()>> = std::sync::OnceLock::new();
    let remove = || {
        let drafts = drafts();
        drafts.iter().for_each(|path| _ = std::fs::remove_file(path));
        drafts
    };
    let watch = WATCH.get_or_init(|| crate::signals::before_stopping(remove));
    watch.as_ref().copied().context("cannot watch for signals")
}

/// A temporary file that is to take the place of another. Dropping it removes it, and so does a signal to stop.
pub struct Draft {
    file: NamedTempFile,
    target: PathBuf,
}

impl Draft {
    /// Makes one beside `target`, with the permissions of any new file.
    pub fn of(target: &Path) -> Result<Self> {
        ensure!(!target.is_dir(), "{}: it is a directory", cannot_write(target));
        #[cfg(unix)]
        remove_drafts_on_signals()?;
        let (directory, mut drafts) = (target.parent().unwrap_or(Path::new("")), drafts());
        let file =
            tempfile::Builder::new().prefix("ulphy-").suffix(".partial").make_in(directory, |at| File::create_new(at));
        let file = file.with_context(|| cannot_write(target))?;
        drafts.push(file.path().into());
        Ok(Self { file, target: target.into() })
    }

    pub fn file(&self) -> &File {
        self.file.as_file()
    }

    /// Writes all of the file's `contents`, and puts it in its place.
    pub fn publish_with(self, contents: &[u8]) -> Result<()> {
        self.file().write_all(contents).with_context(|| cannot_write(&self.target))?;
        publish([self])
    }
}

/// Puts drafts in their places once all of them are on the disk. No signal that can be caught comes between them.
pub fn publish<const N: usize>(whole: [Draft; N]) -> Result<()> {
    for draft in &whole {
        draft.file().sync_data().with_context(|| cannot_write(&draft.target))?;
    }
    let _signals_wait = drafts();
    whole.into_iter().try_for_each(|Draft { file, target }| {
        file.persist(&target).map(drop).map_err(|failure| failure.error).with_context(|| cannot_write(&target))
    })
}

fn cannot_write(path: &Path) -> String {
    format!("cannot write {}", path.display())
}
