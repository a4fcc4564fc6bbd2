//! Checked conversions of the integers that C passes.

use crate::status::*;

/// The value of an optional member that is absent.
pub const ULPHY_NONE: u32 = 0xffff_ffff;

pub(crate) fn refuse(field: &str, value: u32, rule: &str) -> Failure {
    Failure::new(ULPHY_ERROR_VALUE, field, format_args!("is {value}, {rule}"))
}

/// The library checks the range itself, once the value fits its type.
pub(crate) fn narrow<T: TryFrom<u32>>(field: &str, value: u32) -> Outcome<T> {
    T::try_from(value).map_err(|_| refuse(field, value, "far above its range"))
}

pub(crate) fn optional<T: TryFrom<u32>>(field: &str, value: u32) -> Outcome<Option<T>> {
    (value != ULPHY_NONE).then(|| narrow(field, value)).transpose()
}

/// The inverse of [`optional`].
pub(crate) fn or_none(value: Option<impl Into<u32>>) -> u32 {
    value.map_or(ULPHY_NONE, Into::into)
}

pub(crate) fn flag(field: &str, value: u32) -> Outcome<bool> {
    if value > 1 { Err(refuse(field, value, "but must be 0 or 1")) } else { Ok(value == 1) }
}

pub(crate) fn narrow_all<T: TryFrom<u32> + Copy + Default, const N: usize>(
    field: &str,
    values: [u32; N],
) -> Outcome<[T; N]> {
    let mut all = [T::default(); N];
    for (to, value) in all.iter_mut().zip(values) {
        *to = narrow(field, value)?;
    }
    Ok(all)
}

/// The members `precoding_ports` and `precoding_tpmi`, as either standard's type.
pub(crate) fn precoding<T>(ports: u32, tpmi: u32, new: fn(u8, u8) -> T) -> Outcome<Option<T>> {
    match optional("precoding_ports", ports)? {
        Some(ports) => Ok(Some(new(ports, narrow("precoding_tpmi", tpmi)?))),
        None if tpmi == 0 => Ok(None),
        None => Err(refuse("precoding_tpmi", tpmi, "but needs precoding_ports")),
    }
}

/// A member as a narrower integer. This macro and the next three name the member in their failure, and return that.
macro_rules! int {
    ($from:ident.$member:ident) => {
        $crate::members::narrow(stringify!($member), $from.$member)?
    };
}

macro_rules! optional {
    ($from:ident.$member:ident) => {
        $crate::members::optional(stringify!($member), $from.$member)?
    };
}

macro_rules! flag {
    ($from:ident.$member:ident) => {
        $crate::members::flag(stringify!($member), $from.$member)?
    };
}

/// Refuses a flag other than 0 or 1 among members that the rest of the struct may leave unused.
macro_rules! check_flags {
    ($from:ident: $($member:ident),+) => {
        $(flag!($from.$member);)+
    };
}

/// A `match` of an integer against a C enum's values, or against numbers.
macro_rules! choose {
    ($from:ident.$member:ident, $($arms:tt)+) => {
        choose!(stringify!($member), $from.$member, $($arms)+)
    };
    ($field:expr, $value:expr, $($code:tt => $meaning:expr),+ $(,)?) => {
        match $value {
            $(value if value == $code as u32 => $meaning,)+
            value => {
                let rule = concat!("but must be one of" $(, " ", stringify!($code))+);
                return Err($crate::members::refuse($field, value, rule));
            }
        }
    };
}
