//! A place in a job's JSON that knows its path, so that every refusal names its field.

use std::borrow::Borrow;
use std::fmt::Display;

use serde_json::Value;

use super::JobError;
use super::fields::{Fallback, Field, Kind};
use super::names::{likeness, nearest};
use crate::Error;

/// The most characters of a user's text that an error repeats.
const MAX_QUOTED: usize = 40;
/// Above this, a key is taken for a misspelling of a name.
const MIN_LIKENESS: f64 = 0.65;

/// A type that a job can spell.
pub(crate) trait Parse: Sized {
    /// Reads a node that is given.
    fn parse(node: &Node) -> Result<Self, JobError>;

    /// Stands for a node that is not given and has no default.
    fn absent(node: &Node) -> Result<Self, JobError> {
        Err(node.refuse("is missing"))
    }
}

/// A field of a job, which may be absent.
#[derive(Debug)]
pub(crate) struct Node<'a> {
    value: Option<&'a Value>,
    path: String,
    /// Its description, where it is part of a job.
    shape: Shape<'a>,
    default: Fallback,
}

/// What a node may hold.
#[derive(Clone, Copy, Debug)]
enum Shape<'a> {
    /// Anything, as in a recording's metadata.
    Free,
    /// The top-level fields of a job.
    Job(&'a [&'static Field]),
    Of(&'static Kind),
}

impl<'a> Node<'a> {
    /// The job itself.
    pub fn root(job: &'a Value) -> Result<Self, JobError> {
        if !job.is_object() {
            return Err(JobError::new(format_args!("a job must be a JSON object, not {}", shorten(job))));
        }
        Ok(Self { value: Some(job), path: String::new(), shape: Shape::Free, default: Fallback::Absent })
    }

    /// The same node as a job with these `fields`. One that has any other, at any depth, is refused.
    pub fn described(self, fields: &'a [&'static Field]) -> Result<Self, JobError> {
        let job = Self { shape: Shape::Job(fields), ..self };
        job.refuse_undescribed()?;
        Ok(job)
    }

    fn described_fields(&self) -> impl Iterator<Item = &'static Field> {
        let (top, inner) = match self.shape {
            Shape::Free => (&[][..], &[][..]),
            Shape::Job(fields) => (fields, &[][..]),
            Shape::Of(kind) => (&[][..], kind.fields()),
        };
        top.iter().copied().chain(inner)
    }

    fn refuse_undescribed(&self) -> Result<(), JobError> {
        let fields: Vec<_> = self.described_fields().collect();
        let is_object = matches!(self.shape, Shape::Of(Kind::Object(_))) || self.value().is_object();
        if fields.is_empty() || !is_object {
            let has_items = matches!(self.shape, Shape::Of(kind) if kind.item().is_some());
            return self.each_item().filter(|_| has_items).try_for_each(|item| item.refuse_undescribed());
        }
        let given = || fields.iter().filter(|field| self.value().get(field.name).is_some());
        if let Some(field) = given().find(|field| field.is_refused()) {
            return Err(self.child(field.name).refuse(field.about));
        }
        self.refuse_others(&fields.iter().filter(|it| !it.is_refused()).map(|it| it.name).collect::<Vec<_>>())?;
        given().try_for_each(|field| self.child(field.name).refuse_undescribed())
    }

    /// The value, or else the described default. An `Option` is `None` without either.
    pub fn read<T: Parse>(&self) -> Result<T, JobError> {
        match self.default {
            _ if self.is_given() => T::parse(self),
            Fallback::Value(json) => {
                T::parse(&Node { value: Some(&json.parse().unwrap_or_default()), path: self.path.clone(), ..*self })
            }
            _ => T::absent(self),
        }
    }

    /// [`Node::read`] of the field `name`.
    pub fn get<T: Parse>(&self, name: &str) -> Result<T, JobError> {
        self.child(name).read()
    }

    /// Whether the field `name` is there and not null.
    pub fn has(&self, name: &str) -> bool {
        self.child(name).is_given()
    }

    /// The kind that its description gives it.
    pub fn kind(&self) -> Option<&'static Kind> {
        if let Shape::Of(kind) = self.shape { Some(kind) } else { None }
    }

    /// The field's value, which is null where it is absent.
    pub fn value(&self) -> &'a Value {
        self.value.unwrap_or(&Value::Null)
    }

    /// Whether the field is there and not null.
    pub fn is_given(&self) -> bool {
        !self.value().is_null()
    }

    /// Whether the field is there and null.
    pub fn is_null(&self) -> bool {
        self.value.is_some_and(Value::is_null)
    }

    pub fn optional<T: Parse>(&self) -> Result<Option<T>, JobError> {
        self.is_given().then(|| T::parse(self)).transpose()
    }

    /// For a field whose default follows from others, or that has no description.
    pub fn or<T: Parse>(&self, default: T) -> Result<T, JobError> {
        Ok(self.optional()?.unwrap_or(default))
    }

    pub fn required<T: Parse>(&self) -> Result<T, JobError> {
        self.optional()?.ok_or_else(|| self.refuse("is missing"))
    }

    fn path_of(&self, name: &str) -> String {
        if self.path.is_empty() { name.to_owned() } else { format!("{}.{name}", self.path) }
    }

    pub fn child(&self, name: &str) -> Self {
        let path = self.path_of(name);
        let field = self.described_fields().find(|field| field.name == name);
        debug_assert!(field.is_some() || self.described_fields().next().is_none(), "{path} is not described");
        let (shape, default) = field.map_or((Shape::Free, Fallback::Absent), |it| (Shape::Of(&it.kind), it.default));
        Self { value: self.value().get(name), path, shape, default }
    }

    /// The items of an array; none of anything else.
    fn each_item(&self) -> impl Iterator<Item = Self> {
        let shape = self.kind().and_then(Kind::item).map_or(Shape::Free, Shape::Of);
        self.value().as_array().into_iter().flatten().enumerate().map(move |(at, value)| Self {
            value: Some(value),
            path: format!("{}[{at}]", self.path),
            shape,
            default: Fallback::Absent,
        })
    }

    /// Refuses two of the fields `names` together, naming both and saying `why`.
    pub fn at_most_one(&self, names: &[&str], why: &str) -> Result<(), JobError> {
        let mut given = names.iter().map(|name| self.child(name)).filter(Self::is_given);
        match (given.next(), given.next()) {
            (Some(first), Some(second)) => {
                Err(second.refuse(format_args!("cannot be given with {}: {why}", first.path)))
            }
            _ => Ok(()),
        }
    }

    /// The named fields of an undescribed object that has no others. Those of an absent object are absent.
    pub fn fields<const N: usize>(&self, names: [&str; N]) -> Result<[Self; N], JobError> {
        self.refuse_others(&names)?;
        Ok(names.map(|name| self.child(name)))
    }

    /// Refuses anything but an object whose fields are all among `names`.
    pub fn refuse_others(&self, names: &[&str]) -> Result<(), JobError> {
        let unknown = match self.value() {
            Value::Null => None,
            Value::Object(object) => object.keys().find(|key| !names.contains(&key.as_str())),
            _ => return Err(self.must_be(format_args!("an object with {}", list(names, "and")))),
        };
        unknown.map_or(Ok(()), |name| {
            let nearest = nearest(name, names.iter().copied()).unwrap_or_default();
            Err(self.unknown(name, format_args!("{nearest} (here are {})", list(names, "and"))))
        })
    }

    /// Where the field `name` tells which others there may be: if it is missing, refuses one that looks like it.
    pub fn refuse_misspelt(&self, name: &str) -> Result<(), JobError> {
        let keys = self.value().as_object().into_iter().flat_map(|object| object.keys().map(String::as_str));
        match nearest(name, keys) {
            Some(key) if self.value().get(name).is_none() && likeness(key, name) > MIN_LIKENESS => {
                Err(self.unknown(key, name))
            }
            _ => Ok(()),
        }
    }

    fn unknown(&self, key: &str, nearest: impl Display) -> JobError {
        let path = self.path_of(&shorten(key.escape_debug()));
        JobError::in_field(&path, format_args!("is not a field; the nearest is {nearest}"))
    }

    /// The items of an array of `len`, where `why` explains that length.
    pub fn items<T: Parse>(&self, len: usize, why: &str) -> Result<Vec<T>, JobError> {
        match self.value().as_array() {
            Some(items) if items.len() == len => self.required(),
            _ => Err(self.must_be(format_args!("an array of {len}, {why}"))),
        }
    }

    /// An error whose `rule` continues a sentence that starts with the field's path.
    pub fn refuse(&self, rule: impl Display) -> JobError {
        JobError::in_field(&self.path, rule)
    }

    /// The library's `error` under this field's path, for a call that cannot know where its argument stood.
    pub fn blame(&self, error: Error) -> JobError {
        self.refuse(error.to_string().trim_start_matches(error.field()).trim_start())
    }

    /// The same under the child that the error's field ends with, if the job gives one.
    pub fn blame_child(&self, error: Error) -> JobError {
        let name = error.field().rsplit('.').next().unwrap_or_default();
        if self.value()[name].is_null() { error.into() } else { self.child(name).blame(error) }
    }

    /// An error that quotes the value and says what is `allowed`.
    pub fn must_be(&self, allowed: impl Display) -> JobError {
        let value = self.value.map_or_else(|| "missing".to_owned(), shorten);
        self.refuse(format_args!("is {value}, but must be {allowed}"))
    }
}

impl<T: Parse> Parse for Vec<T> {
    fn parse(node: &Node) -> Result<Self, JobError> {
        if !node.value().is_array() {
            return Err(node.must_be("an array"));
        }
        node.each_item().map(|item| item.required()).collect()
    }
}

impl<T: Parse> Parse for Option<T> {
    fn parse(node: &Node) -> Result<Self, JobError> {
        T::parse(node).map(Some)
    }

    fn absent(_: &Node) -> Result<Self, JobError> {
        Ok(None)
    }
}

/// "a, b or c".
pub(crate) fn list(names: &[impl Borrow<str>], conjunction: &str) -> String {
    match names {
        [others @ .., last] if !others.is_empty() => format!("{} {conjunction} {}", others.join(", "), last.borrow()),
        _ => names.concat(),
    }
}

pub(crate) fn shorten(text: impl Display) -> String {
    let text = text.to_string();
    match text.char_indices().nth(MAX_QUOTED) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text,
    }
}
