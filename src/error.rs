//! The error that every constructor, planner and kernel returns.

use std::ops::RangeInclusive;

/// Why a configuration, grant or buffer was refused.
///
/// Making one allocates nothing. `field` is the value's path, such as `"prb.count"`, and `clause` cites the source of
/// the rule. A call that returns an error has left its output untouched.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A number lies outside its range.
    #[error("{field} is {value}, outside {min}..={max} ({clause})")]
    #[non_exhaustive]
    OutOfRange {
        /// The offending field.
        field: &'static str,
        /// Its value.
        value: i64,
        /// The least value allowed, given the other fields.
        min: i64,
        /// The greatest value allowed, given the other fields.
        max: i64,
        /// The source of the rule, usually a clause of a 3GPP specification.
        clause: &'static str,
    },
    /// A number is not one of those allowed.
    #[error("{field} is {value}, but must be {allowed} ({clause})")]
    #[non_exhaustive]
    NotAllowed {
        /// The offending field.
        field: &'static str,
        /// Its value.
        value: i64,
        /// The values allowed, in words.
        allowed: &'static str,
        /// The source of the rule, usually a clause of a 3GPP specification.
        clause: &'static str,
    },
    /// A setting cannot be combined with the others.
    #[error("{field} {rule} ({clause})")]
    #[non_exhaustive]
    Conflict {
        /// The offending field.
        field: &'static str,
        /// What the field must be, or why it cannot be as it is.
        rule: &'static str,
        /// The source of the rule, usually a clause of a 3GPP specification.
        clause: &'static str,
    },
    /// A buffer has the wrong length.
    #[error("{field} has length {len}, but must have length {expected}")]
    #[non_exhaustive]
    BufferLength {
        /// The offending buffer.
        field: &'static str,
        /// Its length, in items of the slice.
        len: usize,
        /// The length that the call needs.
        expected: usize,
    },
}

impl Error {
    /// The path of the field or buffer at fault.
    pub fn field(&self) -> &'static str {
        match *self {
            Self::OutOfRange { field, .. }
            | Self::NotAllowed { field, .. }
            | Self::Conflict { field, .. }
            | Self::BufferLength { field, .. } => field,
        }
    }

    pub(crate) fn not_allowed(
        field: &'static str,
        value: impl TryInto<i64>,
        allowed: &'static str,
        clause: &'static str,
    ) -> Self {
        Self::NotAllowed { field, value: saturate(value), allowed, clause }
    }

    pub(crate) fn conflict(field: &'static str, rule: &'static str, clause: &'static str) -> Self {
        Self::Conflict { field, rule, clause }
    }

    /// For a receiver that is asked for a field that was not planned.
    pub(crate) fn absent(field: &'static str) -> Self {
        Self::conflict(field, "is not part of this transmission", "the plan's grant")
    }
}

fn saturate(value: impl TryInto<i64>) -> i64 {
    value.try_into().unwrap_or(i64::MAX)
}

/// Refuses a `value` outside `range`.
#[inline]
pub(crate) fn check_range<T: PartialOrd + Copy + TryInto<i64>>(
    field: &'static str,
    value: T,
    range: RangeInclusive<T>,
    clause: &'static str,
) -> Result<(), Error> {
    if range.contains(&value) {
        return Ok(());
    }
    let (min, max) = range.into_inner();
    Err(Error::OutOfRange { field, value: saturate(value), min: saturate(min), max: saturate(max), clause })
}

/// Refuses a combination unless `holds`. `rule` continues a sentence that starts with the field's name.
#[inline]
pub(crate) fn require(holds: bool, field: &'static str, rule: &'static str, clause: &'static str) -> Result<(), Error> {
    if holds { Ok(()) } else { Err(Error::conflict(field, rule, clause)) }
}

/// Refuses a buffer whose length is not `expected`.
#[inline]
pub(crate) fn check_len(field: &'static str, len: usize, expected: usize) -> Result<(), Error> {
    if len == expected { Ok(()) } else { Err(Error::BufferLength { field, len, expected }) }
}
