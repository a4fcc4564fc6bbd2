//! Files that appear only once they are whole, and leave nothing behind if they never are.

use std::fs::{self, File, Metadata};
use std::io::{self, Write};
use std::path::{Path, PathBuf, is_separator};
use std::sync::{Mutex, MutexGuard, PoisonError};

use anyhow::{Context, Result, anyhow, ensure};
use tempfile::TempPath;

/// The temporary files, for a signal to remove. Whoever holds the lock keeps a signal waiting.
static DRAFTS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn drafts() -> MutexGuard<'static, Vec<PathBuf>> {
    DRAFTS.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(unix)]
fn remove_drafts_on_signals() -> Result<()> {
    static WATCH: std::sync::OnceLock<io::Result<()>> = std::sync::OnceLock::new();
    let remove = || {
        let drafts = drafts();
        drafts.iter().for_each(|path| _ = fs::remove_file(path));
        drafts
    };
    let watch = WATCH.get_or_init(|| crate::signals::before_stopping(remove));
    watch.as_ref().copied().context("cannot watch for signals")
}

/// A temporary file that is to take the place of another. Dropping it removes it, and so does a signal to stop.
///
/// A FIFO or a device cannot be replaced, so it is written as it is.
pub struct Draft {
    file: File,
    /// Where it lies, and where it is to go. A FIFO or a device has neither.
    places: Option<(TempPath, PathBuf)>,
    /// What the user calls it.
    name: PathBuf,
}

impl Draft {
    /// Makes one for `target`, or for the file that it links to. An earlier file passes on its permissions and owner.
    pub fn of(target: &Path) -> Result<Self> {
        check_file_name(target)?;
        ensure!(!target.is_dir(), "{}: it is a directory", cannot_write(target));
        #[cfg(unix)]
        remove_drafts_on_signals()?;
        Self::open(target).with_context(|| cannot_write(target))
    }

    fn open(name: &Path) -> io::Result<Self> {
        let earlier = match fs::metadata(name) {
            Ok(found) if !found.is_file() => {
                return Ok(Self { file: File::options().write(true).open(name)?, places: None, name: name.into() });
            }
            Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error),
            found => found.ok(),
        };
        let (place, mut drafts) = (link_end(name), drafts());
        let draft = tempfile::Builder::new().prefix("ulphy-").suffix(".partial").make_in(folder_of(&place), |at| {
            earlier.as_ref().map_or_else(|| File::create_new(at), |earlier| create_like(at, earlier))
        });
        let (file, path) = draft?.into_parts();
        drafts.push(path.to_path_buf());
        Ok(Self { file, places: Some((path, place)), name: name.into() })
    }

    pub fn file(&self) -> &File {
        &self.file
    }

    /// Writes all of the file's `contents`, and puts it in its place.
    pub fn publish_with(self, contents: &[u8]) -> Result<()> {
        // The cause is kept as text: a FIFO's reader that leaves is a failure, unlike that of standard output.
        self.file().write_all(contents).map_err(|error| anyhow!("{}: {error}", cannot_write(&self.name)))?;
        publish([self])
    }
}

/// Puts drafts in their places once all of them are on the disk. No signal that can be caught comes between them.
pub fn publish<const N: usize>(whole: [Draft; N]) -> Result<()> {
    for draft in whole.iter().filter(|draft| draft.places.is_some()) {
        draft.file.sync_data().with_context(|| cannot_write(&draft.name))?;
    }
    let _signals_wait = drafts();
    whole.into_iter().try_for_each(|Draft { places, name, .. }| {
        let Some((path, place)) = places else { return Ok(()) };
        path.persist(place).map_err(|failure| failure.error).with_context(|| cannot_write(&name))
    })
}

/// Refuses a `path` that can only be a directory's, such as `out/` or `.`.
pub fn check_file_name(path: &Path) -> Result<()> {
    let text = path.to_string_lossy();
    let has_name = !matches!(text.rsplit(is_separator).next(), Some("" | "." | ".."));
    ensure!(has_name, "{}: it names a directory; add a name for the file", cannot_write(path));
    Ok(())
}

fn folder_of(path: &Path) -> &Path {
    path.parent().unwrap_or(Path::new(""))
}

/// Where the symbolic links from `path` lead, even if no file is there yet.
fn link_end(path: &Path) -> PathBuf {
    /// More than any system follows.
    const MAX_LINKS: usize = 64;
    let next = |path: &PathBuf| fs::read_link(path).ok().map(|link| folder_of(path).join(link));
    std::iter::successors(Some(path.to_path_buf()), next).take(MAX_LINKS).last().unwrap_or_default()
}

/// A new file with the permissions and the owner of an `earlier` one, as far as the user and the file system allow.
fn create_like(path: &Path, earlier: &Metadata) -> io::Result<File> {
    #[cfg(unix)]
    let file = {
        use std::os::unix::fs::{MetadataExt, OpenOptionsExt, fchown};
        let file = File::options().write(true).create_new(true).mode(earlier.mode() & 0o700).open(path)?;
        _ = fchown(&file, Some(earlier.uid()), Some(earlier.gid()))
            .or_else(|_| fchown(&file, None, Some(earlier.gid())));
        file
    };
    #[cfg(not(unix))]
    let file = File::create_new(path)?;
    _ = file.set_permissions(earlier.permissions());
    Ok(file)
}

fn cannot_write(path: &Path) -> String {
    format!("cannot write {}", path.display())
}
