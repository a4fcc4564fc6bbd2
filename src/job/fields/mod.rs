//! The description of a job's fields: each one's name, values, default and clause.
//!
//! The reader takes names and defaults from it, and the JSON Schema and the tables of `docs` are made from it. The
//! planners enforce the ranges, since Rust and C callers need that too; tests hold them and the C structs to it.

#[cfg(test)]
mod docs;
pub(super) mod schema;
// They are the same on every CPU, and slow under emulation.
#[cfg(all(test, target_arch = "x86_64"))]
mod tests;

use super::arrival::{MAX_POWER_DB, MAX_TIMING_OFFSET_US};
use super::payload::Role;
use super::scalar::Choice;

/// One field of a job.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Field {
    pub name: &'static str,
    pub kind: Kind,
    pub default: Fallback,
    /// Where the specification defines it or limits its values; empty if nowhere.
    pub clause: &'static str,
    /// Its meaning, as Markdown.
    pub about: &'static str,
}

/// The values that a field takes.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Kind {
    /// `true` or `false`.
    Flag,
    /// A whole number, from the first to the second.
    Range(u64, u64),
    /// The same, where other fields leave only a part of the range.
    Within(u64, u64),
    /// One of these whole numbers.
    OneOf(&'static [u64]),
    /// Any number.
    Number,
    /// Any number from minus this to this.
    Signed(u32),
    /// Any string.
    Text,
    /// One of the names or numbers of a [`Choice`].
    Choice(fn() -> Vec<&'static str>),
    /// Bits, or their number.
    Payload(Role),
    Object(&'static [Field]),
    List(&'static Kind),
    /// Whichever of these the value's JSON type fits.
    Either(&'static [Kind]),
    /// None: users may well try this field, and its `about` tells them why it is refused.
    Refused,
}

/// What stands for a field that a job leaves out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fallback {
    /// Nothing: the feature is off, or for an object, its fields take their own defaults.
    Absent,
    /// The job is refused.
    Required,
    /// This JSON.
    Value(&'static str),
    /// A value that follows from other fields, in words.
    Derived(&'static str),
}

/// Fields that the manual lists in one table. Channels may share a group.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Group {
    /// Names the table in `docs`.
    #[cfg_attr(not(test), expect(dead_code, reason = "only the check of the manual reads it"))]
    pub title: &'static str,
    pub fields: &'static [Field],
}

impl Kind {
    pub const U16: Self = Self::Range(0, u16::MAX as u64);

    pub const fn choice<T: Choice>() -> Self {
        Self::Choice(T::spellings)
    }

    /// The fields of the object that it is, or may be.
    pub fn fields(&self) -> &'static [Field] {
        match *self {
            Self::Object(fields) => fields,
            Self::Either(kinds) => kinds.iter().map(Self::fields).find(|fields| !fields.is_empty()).unwrap_or(&[]),
            _ => &[],
        }
    }

    /// The kind of the items of the list that it is, or may be.
    pub fn item(&self) -> Option<&'static Self> {
        match *self {
            Self::List(item) => Some(item),
            Self::Either(kinds) => kinds.iter().find_map(Self::item),
            _ => None,
        }
    }
}

impl Field {
    pub const fn new(name: &'static str, kind: Kind, about: &'static str) -> Self {
        Self { name, kind, default: Fallback::Absent, clause: "", about }
    }

    /// A flag that is off by default.
    pub const fn flag(name: &'static str, about: &'static str) -> Self {
        Self::new(name, Kind::Flag, about).or("false")
    }

    pub const fn object(name: &'static str, about: &'static str, fields: &'static [Field]) -> Self {
        Self::new(name, Kind::Object(fields), about)
    }

    pub const fn required(self) -> Self {
        Self { default: Fallback::Required, ..self }
    }

    /// With `json` as its default.
    pub const fn or(self, json: &'static str) -> Self {
        Self { default: Fallback::Value(json), ..self }
    }

    /// With a default that the reader works out, as `words` say.
    pub const fn or_derived(self, words: &'static str) -> Self {
        Self { default: Fallback::Derived(words), ..self }
    }

    pub const fn clause(self, clause: &'static str) -> Self {
        Self { clause, ..self }
    }

    pub fn is_refused(&self) -> bool {
        matches!(self.kind, Kind::Refused)
    }
}

/// The fields of every job.
pub(super) const COMMON: Group = Group {
    title: "every job",
    fields: &[
        Field::new("channel", Kind::Choice(super::channels::names), "The physical channel or signal").required(),
        Field::new(
            "frame",
            Kind::Range(0, 1023),
            "The system frame number (SFN). It places the job in a recording, and sets what hops from frame to frame",
        )
        .or_derived("0; in a recording, that of the next slot with the job's number")
        .clause(super::occasion::SFN),
        Field::new("seed", Kind::Range(0, u64::MAX), "The seed of the random payloads").or("0"),
        Field::flag("windowing", "Smooths the edges of each symbol, which lowers the emissions outside the carrier"),
        Field::new("power_db", Kind::Signed(MAX_POWER_DB), "The power of each RE, in dB from its nominal one").or("0"),
        Field::new(
            "timing_offset_us",
            Kind::Signed(MAX_TIMING_OFFSET_US),
            "How late the samples arrive, in microseconds. It need not be a whole number of samples",
        )
        .or("0"),
        Field::new(
            "frequency_offset_hz",
            Kind::Number,
            "The CFO of the samples. It may move the carrier as far as the edge of the sample rate",
        )
        .or("0"),
        Field::new("$schema", Kind::Text, "Tells an editor where the JSON Schema is. It does not change the job"),
    ],
};
