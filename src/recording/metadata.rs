//! A recording's `.sigmf-meta` file. Its annotations may be many, so they are never all in memory.

use std::fmt;
use std::io::{self, BufRead, BufReader, BufWriter, Write};
use std::ops::Range;

use serde_core::de::{Deserializer, IgnoredAny, MapAccess, Visitor};
use serde_json::{Map, Value, json};

use super::{Recording, Sequence, Signal};
use crate::job::JobError;
use crate::job::input::Decoder;
use crate::job::node::Node;

const SIGMF_VERSION: &str = "1.2.0";
/// The version of the `ulphy:` fields, which changes when one of them changes its meaning.
pub const FORMAT_VERSION: u32 = 1;

/// One transmission.
pub struct Annotation {
    pub samples: Range<u64>,
    /// The lower and the upper edge.
    pub edges_hz: [f64; 2],
    pub label: String,
    /// The job's place in the sequence.
    pub place: u64,
    pub slot: u16,
}

pub struct MetadataWriter<'a> {
    out: BufWriter<&'a mut dyn Write>,
    /// Of the list that is being written.
    is_first_item: bool,
    /// The annotations that a later one may yet have to precede.
    waiting: Vec<Annotation>,
}

impl<'a> MetadataWriter<'a> {
    /// Writes all that comes before the first annotation.
    pub fn start(
        out: &'a mut dyn Write,
        sequence: &mut Sequence,
        recording: &Recording,
        signal: &Signal,
    ) -> Result<Self, JobError> {
        let mut writer = Self { out: BufWriter::new(out), is_first_item: true, waiting: Vec::new() };
        let global = json!({
            "core:version": SIGMF_VERSION,
            "core:datatype": recording.format.datatype(),
            "core:sample_rate": signal.sample_rate_hz,
            "core:num_channels": signal.channels,
            "core:recorder": concat!("ulphy ", env!("CARGO_PKG_VERSION")),
            "core:extensions": [{"name": "ulphy", "version": format!("{FORMAT_VERSION}.0.0"), "optional": true}],
            "ulphy:format_version": FORMAT_VERSION,
            "ulphy:slots": recording.slots,
            "ulphy:period": sequence.period(),
            "ulphy:fft_size": signal.fft_size,
            "ulphy:gain": signal.gain,
        });
        writeln!(writer.out, "{{\n  \"global\": {{")?;
        for (name, value) in global.as_object().into_iter().flatten() {
            writeln!(writer.out, "    \"{name}\": {value},")?;
        }
        write!(writer.out, "    \"ulphy:jobs\": [")?;
        let (slots, mut walk) = (sequence.slots(), sequence.walk());
        for _ in 0..slots {
            walk.next_slot()?.jobs.iter().try_for_each(|(_, job)| writer.item("      ", &job.source))?;
        }
        let mut capture = json!({"core:sample_start": 0});
        if let Some(carrier_hz) = walk.first.channel.carrier().carrier_hz() {
            capture["core:frequency"] = carrier_hz.into();
        }
        write!(writer.out, "\n    ]\n  }},\n  \"captures\": [{capture}],\n  \"annotations\": [")?;
        writer.is_first_item = true;
        Ok(writer)
    }

    /// Adds those of the next slot. No later one starts before the sample `settled`.
    pub fn annotate(&mut self, annotations: Vec<Annotation>, settled: u64) -> io::Result<()> {
        self.waiting.extend(annotations);
        self.waiting.sort_by_key(|annotation| annotation.samples.start);
        let due = self.waiting.partition_point(|annotation| annotation.samples.start < settled);
        let due: Vec<_> = self.waiting.drain(..due).collect();
        due.into_iter().try_for_each(|Annotation { samples, edges_hz: [lower, upper], label, place, slot }| {
            let annotation = json!({
                "core:sample_start": samples.start,
                "core:sample_count": samples.end - samples.start,
                "core:freq_lower_edge": lower,
                "core:freq_upper_edge": upper,
                "core:label": label,
                "ulphy:job": place,
                "ulphy:slot": slot,
            });
            self.item("    ", &annotation)
        })
    }

    pub fn finish(mut self) -> io::Result<()> {
        writeln!(self.out, "\n  ]\n}}")?;
        self.out.flush()
    }

    fn item(&mut self, indent: &str, value: &Value) -> io::Result<()> {
        let comma = if std::mem::take(&mut self.is_first_item) { "" } else { "," };
        write!(self.out, "{comma}\n{indent}{value}")
    }
}

/// The object in `input`, without its annotations.
pub fn read(input: impl BufRead) -> Result<Value, JobError> {
    let mut json = serde_json::Deserializer::from_reader(BufReader::new(Decoder::new(input)));
    let metadata = json.deserialize_map(WithoutAnnotations).and_then(|metadata| json.end().map(|()| metadata));
    metadata.map_err(|error| if error.is_io() { io::Error::from(error).into() } else { JobError::syntax(&error, 1, 1) })
}

/// Refuses what SigMF allows, but a reader of plain consecutive samples would get wrong.
pub fn check_readable(metadata: &Value, root: &Node) -> Result<(), JobError> {
    let (global, items) = (&metadata["global"], |list: &Value| list.as_array().cloned().unwrap_or_default());
    let refuse = |name, rule: &str| Err(root.child("global").child(name).refuse(rule));
    let is_set = |bytes: &Value| bytes.as_f64().is_some_and(|bytes| bytes != 0.0);
    let mut required = items(&global["core:extensions"]).into_iter().filter(|it| it["optional"] == false);
    if let Some(extension) = required.find(|it| it["name"] != "ulphy") {
        return refuse("core:extensions", &format!("requires {}, which ulphy does not know", extension["name"]));
    }
    if !global["core:dataset"].is_null() {
        return refuse("core:dataset", "must be absent: the samples are read from the .sigmf-data file");
    }
    if is_set(&global["core:trailing_bytes"]) {
        return refuse("core:trailing_bytes", "must be 0");
    }
    let captures = items(&metadata["captures"]);
    if captures.iter().any(|capture| is_set(&capture["core:header_bytes"])) {
        return Err(root.child("captures").refuse("must have no core:header_bytes"));
    }
    let mut skipped = captures.iter().filter_map(|capture| {
        Some(capture["core:global_index"].as_u64()?.wrapping_sub(capture["core:sample_start"].as_u64()?))
    });
    if skipped.next().is_some_and(|first| skipped.any(|later| later != first)) {
        return Err(root.child("captures").refuse("must have no gap, but core:global_index shows lost samples"));
    }
    Ok(())
}

struct WithoutAnnotations;

impl<'de> Visitor<'de> for WithoutAnnotations {
    type Value = Value;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("an object of SigMF metadata")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Value, A::Error> {
        let mut kept = Map::new();
        while let Some(key) = entries.next_key::<String>()? {
            if key == "annotations" {
                entries.next_value::<IgnoredAny>()?;
            } else {
                kept.insert(key, entries.next_value()?);
            }
        }
        Ok(kept.into())
    }
}
