//! What a recording says of itself, or its user says of it.

use std::io::BufRead;
use std::path::Path;

use serde_json::{Value, json};

use super::Datatype;
use super::json::{self, Lists};
use crate::job::node::Node;
use crate::job::{Job, JobError};
use crate::recording::Sequence;
use crate::recording::metadata::FORMAT_VERSION;

/// The most captures that differ from the one before them.
const MAX_CAPTURES: usize = 1 << 20;
/// The bound on indices, which a float then holds exactly: over two years at 122.88 MS/s.
const MAX_INDEX: u64 = 1 << 53;
/// They are held back from a stream until it ends.
const MAX_TRAILING_BYTES: u64 = 16 << 20;
const MAX_CHANNELS: usize = 64;
const MAX_HZ: f64 = 1e12;

/// What the user knows of a recording. Each setting takes the place of the metadata's, and a raw file has no other.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Overrides {
    /// How a sample is stored.
    pub datatype: Option<Datatype>,
    /// The samples of each channel in a second.
    pub sample_rate_hz: Option<f64>,
    /// The frequency at the centre of the recording.
    pub frequency_hz: Option<f64>,
    /// How many channels are interleaved.
    pub channels: Option<usize>,
    /// The spectrum is mirrored, as when I and Q are swapped, so the samples are conjugated as they are read.
    pub is_mirrored: bool,
    /// The name of the recording to take from an archive that holds several.
    pub recording: Option<String>,
}

/// How a recording's samples are stored, and the jobs that it may carry.
#[derive(Debug)]
pub struct Metadata {
    pub(in crate::recording) layout: Layout,
    jobs: Option<Result<Sequence, JobError>>,
    /// `ulphy:period`.
    pub(in crate::recording) period: Option<u64>,
    /// `ulphy:slots`, which only a recording by ulphy has.
    pub(in crate::recording) slots: Option<u64>,
    /// `core:dataset`: the name of a file beside the metadata's.
    pub(super) dataset: Option<String>,
    pub(super) is_metadata_only: bool,
}

/// Where a dataset's samples lie, in the file, in time and in frequency.
#[derive(Clone, Debug)]
pub(in crate::recording) struct Layout {
    pub datatype: Datatype,
    pub channels: usize,
    pub sample_rate_hz: Option<f64>,
    /// At least one, in the order of the file.
    pub captures: Vec<Capture>,
    /// The index of the file's first sample.
    pub first_index: u64,
    pub trailing_bytes: usize,
    pub is_mirrored: bool,
}

/// A stretch of consecutive samples.
#[derive(Clone, Copy, Debug, Default)]
pub(in crate::recording) struct Capture {
    /// The index of its first sample.
    pub start: u64,
    /// The samples that the radio lost just before it.
    pub lost: u64,
    pub header_bytes: u64,
    pub frequency_hz: Option<f64>,
}

impl Metadata {
    /// Reads a `.sigmf-meta` file, in bounded memory.
    pub fn read(input: impl BufRead, overrides: &Overrides) -> Result<Self, JobError> {
        let mut lists = Gathered::default();
        let metadata = json::read(input, &mut lists)?;
        let root = Node::root(&metadata)?;
        let global = root.child("global");
        check_extensions(&global)?;
        let datatype = global.child("core:datatype");
        let read_datatype = || {
            let name: String = datatype.required()?;
            name.parse().map_err(|error| datatype.refuse(format_args!("is refused: {error}")))
        };
        let (rate, channels) = (global.child("core:sample_rate"), global.child("core:num_channels"));
        let layout = Layout {
            datatype: overrides.datatype.map_or_else(read_datatype, Ok)?,
            channels: channels.or(1)?,
            sample_rate_hz: rate.optional()?,
            first_index: 0,
            trailing_bytes: bounded(&global.child("core:trailing_bytes"), MAX_TRAILING_BYTES)?.unwrap_or(0) as usize,
            is_mirrored: false,
            captures: lists.captures,
        };
        let mut layout = layout.overridden(overrides, ["global.core:sample_rate", "global.core:num_channels"])?;
        // SigMF calls its indices absolute, but also relative to the file. One below the offset can only be the latter.
        let offset = bounded(&global.child("core:offset"), MAX_INDEX)?.unwrap_or(0);
        layout.first_index = if layout.captures[0].start >= offset { offset } else { 0 };
        Ok(Self {
            layout,
            jobs: lists.jobs,
            period: global.child("ulphy:period").optional()?,
            slots: global.child("ulphy:slots").optional()?,
            dataset: file_name(&global.child("core:dataset"))?,
            is_metadata_only: global.child("core:metadata_only").or(false)?,
        })
    }

    /// That of a file of samples alone, which are of `datatype` unless the `overrides` give another.
    pub fn raw(datatype: Datatype, overrides: &Overrides) -> Result<Self, JobError> {
        let layout = Layout {
            datatype: overrides.datatype.unwrap_or(datatype),
            channels: 1,
            sample_rate_hz: None,
            captures: Vec::new(),
            first_index: 0,
            trailing_bytes: 0,
            is_mirrored: false,
        };
        let layout = layout.overridden(overrides, [""; 2])?;
        Ok(Self { layout, jobs: None, period: None, slots: None, dataset: None, is_metadata_only: false })
    }

    /// How a sample is stored.
    pub fn datatype(&self) -> Datatype {
        self.layout.datatype
    }

    /// How many channels are interleaved. Each is an antenna.
    pub fn channels(&self) -> usize {
        self.layout.channels
    }

    /// The samples of each channel in a second, if that is known.
    pub fn sample_rate_hz(&self) -> Option<f64> {
        self.layout.sample_rate_hz
    }

    /// The centre frequency of the first capture, if that is known.
    pub fn frequency_hz(&self) -> Option<f64> {
        self.layout.captures[0].frequency_hz
    }

    /// Takes out the jobs of `ulphy:jobs`, if there are any.
    pub fn take_jobs(&mut self) -> Result<Option<Sequence>, JobError> {
        self.jobs.take().transpose()
    }
}

impl Layout {
    /// Applies the `overrides`, and checks the rate and the channels, which the metadata has under these `names`.
    fn overridden(mut self, overrides: &Overrides, names: [&str; 2]) -> Result<Self, JobError> {
        self.sample_rate_hz = overrides.sample_rate_hz.or(self.sample_rate_hz);
        if let Some(rate) = self.sample_rate_hz.filter(|rate| !(1.0..=MAX_HZ).contains(rate)) {
            let name = if overrides.sample_rate_hz.is_some() { "rate" } else { names[0] };
            return Err(JobError::in_field(name, format_args!("is {rate}, but must be from 1 to {MAX_HZ:e} Hz")));
        }
        self.channels = overrides.channels.unwrap_or(self.channels);
        if !(1..=MAX_CHANNELS).contains(&self.channels) {
            let name = if overrides.channels.is_some() { "channels" } else { names[1] };
            return Err(JobError::in_field(
                name,
                format_args!("is {}, but must be 1 to {MAX_CHANNELS}", self.channels),
            ));
        }
        if self.captures.is_empty() {
            self.captures.push(Capture::default());
        }
        if let Some(hertz) = overrides.frequency_hz {
            let frequency = frequency(hertz).map_err(|rule| JobError::in_field("frequency", rule))?;
            self.captures.iter_mut().for_each(|capture| capture.frequency_hz = frequency);
        }
        Ok(Self { is_mirrored: overrides.is_mirrored, ..self })
    }
}

/// A centre frequency. Programs write 0 when they know none.
fn frequency(hertz: f64) -> Result<Option<f64>, String> {
    match (0.0..=MAX_HZ).contains(&hertz) {
        true => Ok((hertz > 0.0).then_some(hertz)),
        false => Err(format!("is {hertz}, but must be from 0 to {MAX_HZ:e} Hz")),
    }
}

fn bounded(node: &Node, max: u64) -> Result<Option<u64>, JobError> {
    match node.optional()? {
        Some(number) if number > max => Err(node.must_be(format_args!("at most {max}"))),
        number => Ok(number),
    }
}

/// A name that stays within the metadata's folder, as SigMF demands.
fn file_name(node: &Node) -> Result<Option<String>, JobError> {
    let name: Option<String> = node.optional()?;
    match name.as_deref().map(|name| name.strip_prefix("./").unwrap_or(name)) {
        Some(name) if Path::new(name).file_name().is_none_or(|last| last != name) => {
            Err(node.must_be("the name of a file in the metadata's own folder"))
        }
        name => Ok(name.map(String::from)),
    }
}

fn check_extensions(global: &Node) -> Result<(), JobError> {
    let version = global.child("ulphy:format_version");
    if version.or(FORMAT_VERSION)? != FORMAT_VERSION {
        return Err(version.must_be(format_args!("{FORMAT_VERSION} for this version of ulphy")));
    }
    let node = global.child("core:extensions");
    let mut extensions = node.value().as_array().into_iter().flatten();
    match extensions.find(|it| it["optional"] == false && it["name"] != "ulphy") {
        Some(extension) => Err(node.refuse(format_args!("requires {}, which ulphy does not know", extension["name"]))),
        None => Ok(()),
    }
}

#[derive(Default)]
struct Gathered {
    captures: Vec<Capture>,
    /// The last capture's `core:sample_start` and `core:global_index`.
    last: Option<(u64, u64)>,
    count: u64,
    jobs: Option<Result<Sequence, JobError>>,
}

impl Lists for Gathered {
    fn capture(&mut self, capture: Value) -> Result<(), JobError> {
        let name = format!("captures[{}]", self.count);
        self.count += 1;
        let holder = json!({&name: capture});
        let root = Node::root(&holder)?;
        let node = root.child(&name);
        if !node.value().is_object() {
            return Err(node.must_be("an object"));
        }
        let (start_node, index_node) = (node.child("core:sample_start"), node.child("core:global_index"));
        let start = bounded(&start_node, MAX_INDEX)?.unwrap_or(0);
        let index = index_node.or(start)?;
        let lost = match self.last.replace((start, index)) {
            None => 0,
            Some((last, _)) if start < last => {
                return Err(start_node.must_be(format_args!("at least the last one's, {last}")));
            }
            Some((last, last_index)) => {
                let due = last_index.saturating_add(start - last);
                let rule =
                    format_args!("at least {due}, as time cannot go back; if omitted it equals core:sample_start");
                index.checked_sub(due).ok_or_else(|| index_node.must_be(rule))?
            }
        };
        let (given, before) = (node.child("core:frequency"), self.captures.last().map(|last| last.frequency_hz));
        let frequency_hz = match given.optional()? {
            Some(hertz) => frequency(hertz).map_err(|rule| given.refuse(rule))?,
            None => before.flatten(),
        };
        let header_bytes = node.child("core:header_bytes").or(0)?;
        if (lost, header_bytes, Some(frequency_hz)) != (0, 0, before) {
            if self.captures.len() == MAX_CAPTURES {
                return Err(
                    node.refuse(format_args!("is too many: at most {MAX_CAPTURES} may differ from the one before"))
                );
            }
            self.captures.push(Capture { start, lost, header_bytes, frequency_hz });
        }
        Ok(())
    }

    /// A refusal waits until the jobs are asked for, since the user may bring others.
    fn job(&mut self, source: Value) {
        let job = || Job::from_json(source, 1);
        self.jobs = Some(match self.jobs.take() {
            None => job().and_then(Sequence::new),
            Some(Ok(mut sequence)) => job().and_then(|job| sequence.push(&job)).map(|()| sequence),
            Some(refusal) => refusal,
        });
    }
}
