//! Finds and opens the files of a recording.

use std::fmt;
use std::fs::File;
use std::io::{self, BufReader, Cursor, Read};
use std::path::{Path, PathBuf};

use super::archive::{Archive, HEAD_BYTES, Member, Packing};
use super::samples::fill;
use super::{Datatype, Metadata, Overrides};
use crate::job::JobError;

/// The extension of a SigMF recording's samples.
pub const DATA_EXTENSION: &str = "sigmf-data";
/// The extension of its metadata.
pub const META_EXTENSION: &str = "sigmf-meta";
const ARCHIVE_EXTENSIONS: [&str; 8] = ["sigmf", "tar", "gz", "tgz", "xz", "zip", "bz2", "zst"];

/// The bytes of a recording's samples, wherever they are.
pub struct Dataset {
    origin: Origin,
    path: PathBuf,
    bytes: Option<u64>,
}

enum Origin {
    Stream(Box<dyn Read + Send>),
    Archive(Box<Archive>, Member),
}

impl Dataset {
    /// The file that holds it, or `-` for standard input.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Its length, unless it comes through a pipe.
    pub fn bytes(&self) -> Option<u64> {
        self.bytes
    }

    /// The bytes, for a [`SampleReader`](super::SampleReader) or for [`Runner::play`](crate::job::Runner::play). They can
    /// be read once.
    pub fn reader(&mut self) -> Result<impl Read + '_, JobError> {
        match &mut self.origin {
            Origin::Stream(stream) => Ok(Box::new(stream) as Box<dyn Read>),
            Origin::Archive(archive, member) => archive.read(member).map_err(|error| cannot_read(&self.path, &error)),
        }
    }

    fn of_file(path: &Path) -> Result<Self, JobError> {
        let file = open_file(path)?;
        let bytes = file.metadata().ok().filter(|it| it.is_file()).map(|it| it.len());
        Ok(Self { origin: Origin::Stream(Box::new(file)), path: path.into(), bytes })
    }

    /// Refuses an archive that would be taken for samples.
    fn check_raw(mut self) -> Result<Self, JobError> {
        let Origin::Stream(mut stream) = self.origin else { return Ok(self) };
        let mut head = vec![0; HEAD_BYTES];
        let len = fill(&mut stream, &mut head).map_err(|error| cannot_read(&self.path, &error))?;
        head.truncate(len);
        if Packing::of(&head).is_some() {
            let rule = "it is packed, not raw samples; an archive must be a file whose name ends in .sigmf";
            return Err(JobError::new(rule).in_file(&self.path));
        }
        self.origin = Origin::Stream(Box::new(Cursor::new(head).chain(stream)));
        Ok(self)
    }
}

impl fmt::Debug for Dataset {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Dataset").field("path", &self.path).field("bytes", &self.bytes).finish_non_exhaustive()
    }
}

fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|given| extensions.iter().any(|extension| given.eq_ignore_ascii_case(extension)))
}

/// The file with this `extension` of the SigMF recording `name`, which may itself be spelt as either of its files.
pub fn file_of(name: &Path, extension: &str) -> PathBuf {
    if name.extension().is_some_and(|given| given == DATA_EXTENSION || given == META_EXTENSION) {
        return name.with_extension(extension);
    }
    let mut path = name.as_os_str().to_owned();
    path.push(format!(".{extension}"));
    path.into()
}

/// Whether the name alone shows that `path` is a recording that [`open`] reads.
pub fn is_recording(path: &Path) -> bool {
    let is_name = !path.is_file() && [META_EXTENSION, "sigmf"].iter().any(|it| file_of(path, it).is_file());
    let is_spelt = has_extension(path, &[DATA_EXTENSION, META_EXTENSION]) || has_extension(path, &ARCHIVE_EXTENSIONS);
    path != Path::new("-") && (is_name || is_spelt || Datatype::of_path(path).is_some())
}

/// Opens the recording at `path`, which is one of these:
///
/// - a SigMF recording: either of its files, or their common name;
/// - a SigMF archive, as tar, gzip, xz or zip;
/// - a raw file, whose extension implies its [`Datatype`] unless the `overrides` give one;
/// - `-` for raw samples on standard input, by default `cf32_le`.
///
/// An error names the file.
pub fn open(path: &Path, overrides: &Overrides) -> Result<(Metadata, Dataset), JobError> {
    let (is_piped, meta_path) = (path == Path::new("-"), file_of(path, META_EXTENSION));
    let is_name = !is_piped && !path.is_file();
    let is_sigmf = has_extension(path, &[META_EXTENSION])
        || has_extension(path, &[DATA_EXTENSION]) && (meta_path.exists() || overrides.datatype.is_none())
        || is_name && meta_path.is_file();
    let packed = Some(file_of(path, "sigmf")).filter(|packed| is_name && packed.is_file());
    if !is_sigmf && let Some(path) = packed.as_deref().or(has_extension(path, &ARCHIVE_EXTENSIONS).then_some(path)) {
        let mut archive = Archive::new(open_file(path)?).map_err(|error| error.in_file(path))?;
        let (metadata, member) = archive.recording(overrides).map_err(|error| error.in_file(path))?;
        let bytes = Some(member.bytes);
        return Ok((metadata, Dataset { origin: Origin::Archive(archive.into(), member), path: path.into(), bytes }));
    }
    if overrides.recording.is_some() {
        return Err(JobError::in_field("recording", "is only for an archive").in_file(path));
    }
    if is_sigmf {
        return open_sigmf(&meta_path, overrides);
    }
    let dataset = match is_piped {
        true => Dataset { origin: Origin::Stream(Box::new(io::stdin())), path: path.into(), bytes: None },
        false => Dataset::of_file(path)?,
    };
    if let Some(metadata) = describing(path, overrides) {
        return Ok((metadata, dataset));
    }
    let Some(datatype) = overrides.datatype.or(Datatype::of_path(path)).or(is_piped.then_some(Datatype::CF32)) else {
        let rule = format_args!("must be given: the name does not imply one, and there is no {}", meta_path.display());
        return Err(JobError::in_field("datatype", rule).in_file(path));
    };
    Ok((Metadata::raw(datatype, overrides)?, dataset.check_raw()?))
}

fn open_sigmf(meta_path: &Path, overrides: &Overrides) -> Result<(Metadata, Dataset), JobError> {
    let text = BufReader::new(open_file(meta_path)?);
    let metadata = Metadata::read(text, overrides).map_err(|error| error.in_file(meta_path))?;
    let named = metadata.dataset.as_ref().map(|name| meta_path.with_file_name(name));
    let path = named.unwrap_or_else(|| file_of(meta_path, DATA_EXTENSION));
    if metadata.is_metadata_only && !path.exists() {
        return Err(JobError::in_field("global.core:metadata_only", "is true: there are no samples").in_file(meta_path));
    }
    let dataset = Dataset::of_file(&path).map_err(|error| match metadata.dataset {
        Some(_) => JobError::in_field("global.core:dataset", format_args!("is of no use: {error}")).in_file(meta_path),
        None => error,
    })?;
    Ok((metadata, dataset))
}

/// The metadata beside the file at `path` that names it as its `core:dataset`.
fn describing(path: &Path, overrides: &Overrides) -> Option<Metadata> {
    let read = |meta_path: PathBuf| Metadata::read(BufReader::new(File::open(meta_path).ok()?), overrides).ok();
    let mut found = [path.with_extension(META_EXTENSION), file_of(path, META_EXTENSION)].into_iter().filter_map(read);
    found.find(|metadata| metadata.dataset.as_ref().is_some_and(|name| Some(name.as_ref()) == path.file_name()))
}

fn open_file(path: &Path) -> Result<File, JobError> {
    let file = if path.is_dir() { Err(io::Error::other("it is a directory")) } else { File::open(path) };
    file.map_err(|error| cannot_read(path, &error))
}

fn cannot_read(path: &Path, error: &io::Error) -> JobError {
    io::Error::new(error.kind(), format!("cannot read {}: {error}", path.display())).into()
}
