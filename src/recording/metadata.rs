//! Writes a recording's `.sigmf-meta` file. Its annotations may be many, so they are never all in memory.

use std::io::{self, BufWriter, Write};
use std::ops::Range;

use serde_json::{Value, json};

use super::{Recording, Sequence, Signal};
use crate::job::JobError;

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
