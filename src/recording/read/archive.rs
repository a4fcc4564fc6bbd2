//! SigMF archives: tar, plain or compressed, and zip. Nothing is unpacked to the disk.

use std::fs::File;
use std::io::{self, BufReader, Read, Seek};

use flate2::bufread::MultiGzDecoder;
use lzma_rust2::XzReader;
use zip::ZipArchive;

use super::files::{DATA_EXTENSION, META_EXTENSION};
use super::samples::fill;
use super::{Metadata, Overrides};
use crate::job::JobError;
use crate::job::node::{list, shorten};

/// The bound on the list of an archive's files.
const MAX_MEMBERS: usize = 1 << 16;
/// The bound on what lies between two files of a tar, which its reader keeps in memory: headers and long names.
const MAX_HEADER_BYTES: u64 = 1 << 20;
const MAX_NAME_BYTES: usize = 1024;
/// The largest dictionary of xz's presets takes a quarter of this.
const MAX_XZ_MEMORY_KIB: u32 = 256 << 10;
/// A tar's header, which is the longest that [`Packing::of`] looks at.
pub(super) const HEAD_BYTES: usize = 512;

/// What the first bytes of a file show it to be.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Packing {
    Tar,
    Gzip,
    Xz,
    Zip,
    /// A compression that is not read, by its name.
    Other(&'static str),
}

impl Packing {
    pub fn of(head: &[u8]) -> Option<Self> {
        match head {
            _ if head.get(257..262) == Some(b"ustar") => Some(Self::Tar),
            [0x1f, 0x8b, 8, flags, ..] if *flags < 32 => Some(Self::Gzip),
            [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => Some(Self::Xz),
            [b'P', b'K', 3, 4, ..] => Some(Self::Zip),
            [b'B', b'Z', b'h', _, 0x31, 0x41, ..] => Some(Self::Other("bzip2")),
            [0x28, 0xb5, 0x2f, 0xfd, ..] => Some(Self::Other("zstd")),
            _ => None,
        }
    }
}

/// A file in an archive.
#[derive(Clone, Debug)]
pub(super) struct Member {
    name: String,
    /// In a zip its index, and in a tar the offset of its bytes.
    place: u64,
    pub bytes: u64,
}

pub(super) enum Archive {
    /// A compressed tar can only be read from its start, so each file of it takes a pass.
    Tar(File, Packing),
    Zip(ZipArchive<BufReader<File>>),
}

impl Archive {
    pub fn new(mut file: File) -> Result<Self, JobError> {
        let mut head = [0; HEAD_BYTES];
        let len = fill(&mut file, &mut head)?;
        file.rewind().map_err(|_| JobError::new("an archive must be a file that can be read twice, not a pipe"))?;
        match Packing::of(&head[..len]) {
            Some(Packing::Zip) => Ok(Self::Zip(ZipArchive::new(BufReader::new(file)).map_err(damaged)?)),
            Some(Packing::Other(name)) => {
                Err(JobError::new(format_args!("it is compressed with {name}, but only gzip, xz and zip are read")))
            }
            Some(packing) => Ok(Self::Tar(file, packing)),
            None => Err(JobError::new("it is not a SigMF archive: neither tar, gzip, xz nor zip")),
        }
    }

    /// The metadata of the archive's only recording, or of the one that the `overrides` name, and its dataset.
    pub fn recording(&mut self, overrides: &Overrides) -> Result<(Metadata, Member), JobError> {
        let members = self.members().map_err(damaged)?;
        let stem = choose(&members, overrides.recording.as_deref())?;
        // Of two files with one name, unpacking would leave the last.
        let find = |name: &str| {
            let missing = || JobError::new(format_args!("the archive lacks {}", shorten(name.escape_debug())));
            members.iter().rfind(|member| member.name == name).ok_or_else(missing)
        };
        let text = self.read(find(&format!("{stem}.{META_EXTENSION}"))?).map_err(damaged)?;
        let metadata = Metadata::read(BufReader::new(text), overrides)?;
        let folder = &stem[..stem.rfind('/').map_or(0, |slash| slash + 1)];
        let usual = find(&format!("{stem}.{DATA_EXTENSION}"));
        // SigMF's Python package packs a dataset under the usual name, and may leave `core:dataset` as it was.
        let data = match &metadata.dataset {
            Some(name) => find(&format!("{folder}{name}")).or_else(|missing| usual.map_err(|_| missing)),
            None => usual,
        };
        Ok((metadata, data?.clone()))
    }

    pub fn read(&mut self, member: &Member) -> io::Result<Box<dyn Read + '_>> {
        match self {
            Self::Zip(zip) => Ok(Box::new(zip.by_index(member.place as usize)?)),
            Self::Tar(file, Packing::Tar) => {
                file.seek(io::SeekFrom::Start(member.place))?;
                Ok(Box::new(file.take(member.bytes)))
            }
            Self::Tar(file, packing) => {
                let mut tar = unpack(file, *packing)?;
                io::copy(&mut tar.by_ref().take(member.place), &mut io::sink())?;
                Ok(Box::new(tar.take(member.bytes)))
            }
        }
    }

    fn members(&mut self) -> io::Result<Vec<Member>> {
        let mut members = Vec::new();
        let mut add = |name: &[u8], place, bytes| {
            if members.len() == MAX_MEMBERS || name.len() > MAX_NAME_BYTES {
                let rule = format!("it may hold {MAX_MEMBERS} files, with names of {MAX_NAME_BYTES} bytes");
                return Err(io::Error::other(rule));
            }
            members.push(Member { name: String::from_utf8_lossy(name).into_owned(), place, bytes });
            Ok(())
        };
        match self {
            Self::Zip(zip) => {
                for index in 0..zip.len() {
                    let entry = zip.by_index_raw(index)?;
                    add(entry.name_raw(), index as u64, entry.size())?;
                }
            }
            Self::Tar(file, packing) => list_tar(file, *packing, add)?,
        }
        Ok(members)
    }
}

fn damaged(error: impl std::fmt::Display) -> JobError {
    JobError::new(format_args!("cannot read the archive: {}", error.to_string().escape_debug()))
}

/// The tar in `file`, from its start.
fn unpack(mut file: &File, packing: Packing) -> io::Result<Box<dyn Read + '_>> {
    file.rewind()?;
    Ok(match packing {
        Packing::Gzip => Box::new(MultiGzDecoder::new(BufReader::new(file))),
        Packing::Xz => Box::new(XzReader::new_mem_limit(BufReader::new(file), true, MAX_XZ_MEMORY_KIB)),
        _ => Box::new(file),
    })
}

/// Calls `add` with the name, offset and length of each file.
fn list_tar(file: &File, packing: Packing, mut add: impl FnMut(&[u8], u64, u64) -> io::Result<()>) -> io::Result<()> {
    let limit = std::cell::Cell::new(MAX_HEADER_BYTES);
    let plain = (packing == Packing::Tar).then_some(file);
    let mut tar = tar::Archive::new(Listing { input: unpack(file, packing)?, plain, position: 0, limit: &limit });
    let mut end = 0;
    for entry in tar.entries_with_seek()? {
        let entry = entry?;
        let kind = entry.header().entry_type();
        if kind.is_gnu_sparse() {
            return Err(io::Error::other("it holds a sparse file; pack it without --sparse"));
        }
        end = entry.raw_file_position().saturating_add(entry.size());
        limit.set(end.saturating_add(MAX_HEADER_BYTES));
        if kind.is_file() || kind.is_contiguous() {
            add(&entry.path_bytes(), entry.raw_file_position(), entry.size())?;
        }
    }
    match plain {
        Some(file) if file.metadata()?.len() < end => Err(io::Error::other("it is cut short")),
        Some(_) => Ok(()),
        // The checksum comes last.
        None => io::copy(&mut tar.into_inner().input, &mut io::sink()).map(drop),
    }
}

/// A tar whose files are skipped as fast as its packing allows, and that cannot be read beyond a `limit`.
struct Listing<'a> {
    input: Box<dyn Read + 'a>,
    /// The file, if it is not compressed.
    plain: Option<&'a File>,
    position: u64,
    limit: &'a std::cell::Cell<u64>,
}

impl Read for Listing<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.position > self.limit.get() {
            return Err(io::Error::other("a header is too long"));
        }
        self.input.read(buffer).inspect(|&len| self.position += len as u64)
    }
}

impl Seek for Listing<'_> {
    fn seek(&mut self, to: io::SeekFrom) -> io::Result<u64> {
        let io::SeekFrom::Current(ahead @ 0..) = to else { return Err(io::ErrorKind::Unsupported.into()) };
        match self.plain {
            Some(mut file) => self.position = file.seek(to)?,
            None if io::copy(&mut self.input.by_ref().take(ahead as u64), &mut io::sink())? == ahead as u64 => {
                self.position += ahead as u64;
            }
            None => return Err(io::Error::other("it is cut short")),
        }
        Ok(self.position)
    }
}

/// The path, without its extension, of the recording that is `wanted`, or of the only one.
fn choose<'a>(members: &'a [Member], wanted: Option<&str>) -> Result<&'a str, JobError> {
    fn base(stem: &str) -> &str {
        stem.rsplit('/').next().unwrap_or(stem)
    }
    let stems = members.iter().filter_map(|member| member.name.strip_suffix(META_EXTENSION)?.strip_suffix('.'));
    // macOS adds a file of attributes for each.
    let mut stems: Vec<_> = stems.filter(|stem| !base(stem).starts_with("._")).collect();
    stems.sort_unstable();
    stems.dedup();
    let mut chosen = stems.iter().filter(|stem| wanted.is_none_or(|wanted| [**stem, base(stem)].contains(&wanted)));
    match (chosen.next(), chosen.next()) {
        (Some(stem), None) => Ok(stem),
        _ if stems.is_empty() => Err(JobError::new(format_args!("the archive holds no .{META_EXTENSION} file"))),
        _ => {
            let names: Vec<_> = stems.iter().take(8).map(|stem| shorten(stem.escape_debug())).collect();
            let rule = format_args!("must name one of the archive's {}, such as {}", stems.len(), list(&names, "or"));
            Err(JobError::in_field("recording", rule))
        }
    }
}
