//! Takes what a reader needs from a `.sigmf-meta` file of any length, in bounded memory.

use std::cell::Cell;
use std::fmt;
use std::io::{self, BufRead, BufReader, Read};

use serde_core::de::{self, DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde_json::{Map, Value};

use crate::job::JobError;
use crate::job::input::Decoder;

/// The most text in one capture, one annotation, one job, or all the rest together.
pub(super) const MAX_PART_BYTES: u64 = 8 << 20;

/// The global fields that are kept. The others may be large, and are skipped.
const GLOBAL_FIELDS: [&str; 11] = [
    "core:datatype",
    "core:sample_rate",
    "core:num_channels",
    "core:dataset",
    "core:metadata_only",
    "core:offset",
    "core:trailing_bytes",
    "core:extensions",
    "ulphy:format_version",
    "ulphy:period",
    "ulphy:slots",
];

/// Takes the items of the lists that may be long, one at a time.
pub(super) trait Lists {
    fn capture(&mut self, capture: Value) -> Result<(), JobError>;
    fn job(&mut self, job: Value);
}

/// `{"global": …}` with the [`GLOBAL_FIELDS`] of `input`. Its captures and jobs go to `lists`.
pub(super) fn read(input: impl BufRead, lists: &mut dyn Lists) -> Result<Value, JobError> {
    let budget = Cell::new(MAX_PART_BYTES);
    let input = Budgeted { input: BufReader::new(Decoder::new(input)), budget: &budget };
    let (mut json, mut state) = (
        serde_json::Deserializer::from_reader(input),
        State { budget: &budget, lists, global: Map::new(), refusal: None },
    );
    match json.deserialize_map(Seed(&mut state, Place::Root)).and_then(|()| json.end()) {
        Ok(()) => Ok(Map::from_iter([("global".to_owned(), state.global.into())]).into()),
        Err(_) if budget.get() == 0 => Err(JobError::new(format_args!(
            "the metadata is too large: each capture, annotation and job may take {} MiB, and so may the rest",
            MAX_PART_BYTES >> 20
        ))),
        Err(error) if error.is_io() => Err(io::Error::from(error).into()),
        Err(error) => Err(state.refusal.unwrap_or_else(|| JobError::syntax(&error, 1, 1))),
    }
}

/// Fails once its budget of bytes is spent.
struct Budgeted<'a, R> {
    input: R,
    budget: &'a Cell<u64>,
}

impl<R: Read> Read for Budgeted<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.budget.get() == 0 {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        let len = self.input.read(buffer)?;
        self.budget.set(self.budget.get().saturating_sub(len as u64));
        Ok(len)
    }
}

struct State<'a> {
    budget: &'a Cell<u64>,
    lists: &'a mut dyn Lists,
    global: Map<String, Value>,
    /// Why `lists` stopped the reading.
    refusal: Option<JobError>,
}

#[derive(Clone, Copy, PartialEq)]
enum Place {
    Root,
    Global,
    Jobs,
    Captures,
    Annotations,
}

/// Reads the value at a place.
struct Seed<'a, 'b>(&'a mut State<'b>, Place);

impl<'de> DeserializeSeed<'de> for Seed<'_, '_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Seed<'_, '_> {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self.1 {
            Place::Root => "an object of SigMF metadata",
            Place::Global => "an object as global",
            Place::Jobs => "an array as ulphy:jobs",
            Place::Captures => "an array as captures",
            Place::Annotations => "an array as annotations",
        })
    }

    fn visit_unit<E>(self) -> Result<(), E> {
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<(), A::Error> {
        let Self(state, place @ (Place::Root | Place::Global)) = self else {
            // Nothing is read from the annotations, so their form does not matter.
            return match self.1 {
                Place::Annotations => IgnoredAny.visit_map(entries).map(drop),
                _ => Err(de::Error::invalid_type(de::Unexpected::Map, &self)),
            };
        };
        while let Some(key) = entries.next_key::<String>()? {
            match (place, key.as_str()) {
                (Place::Root, "global") => entries.next_value_seed(Seed(state, Place::Global))?,
                (Place::Root, "captures") => entries.next_value_seed(Seed(state, Place::Captures))?,
                (Place::Root, "annotations") => entries.next_value_seed(Seed(state, Place::Annotations))?,
                (Place::Global, "ulphy:jobs") => entries.next_value_seed(Seed(state, Place::Jobs))?,
                (Place::Global, name) if GLOBAL_FIELDS.contains(&name) => {
                    state.global.insert(key, entries.next_value()?);
                }
                _ => _ = entries.next_value::<IgnoredAny>()?,
            }
        }
        Ok(())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        if matches!(self.1, Place::Root | Place::Global) {
            return Err(de::Error::invalid_type(de::Unexpected::Seq, &self));
        }
        let Self(state, place) = self;
        let rest = state.budget.get();
        loop {
            state.budget.set(MAX_PART_BYTES);
            let item = match place {
                Place::Annotations => items.next_element::<IgnoredAny>()?.map(|_| Value::Null),
                _ => items.next_element()?,
            };
            match (item, place) {
                (None, _) => break,
                (Some(job), Place::Jobs) => state.lists.job(job),
                (Some(capture), Place::Captures) => state.lists.capture(capture).map_err(|error| {
                    state.refusal = Some(error);
                    de::Error::custom("a capture was refused")
                })?,
                _ => {}
            }
        }
        state.budget.set(rest);
        Ok(())
    }
}
