//! How numbers, names and strings of bits are spelt in every job and result.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use num_complex::Complex32;
use serde_json::Number;

use super::JobError;
use super::names::{nearest, plain};
use super::node::{Node, Parse, list};
use crate::{CyclicPrefix, Modulation};

/// Above this a float no longer tells one whole number from the next.
const MAX_EXACT_FLOAT: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;

/// A number, with or without quotes. One with a leading zero is none: it may well be meant as hex.
pub(crate) fn decimal(node: &Node) -> Option<Number> {
    node.value().as_number().cloned().or_else(|| node.value().as_str()?.parse().ok())
}

/// A whole number up to `max`: 10, 10.0, "10" or "0xa".
pub(crate) fn whole(node: &Node, max: u64) -> Result<u64, JobError> {
    let exact = |float: &f64| float.fract() == 0.0 && (0.0..MAX_EXACT_FLOAT).contains(float);
    let number = match node.value().as_str().and_then(after_0x) {
        Some(digits) => u64::from_str_radix(digits, 16).ok(),
        None => {
            decimal(node).and_then(|number| number.as_u64().or(number.as_f64().filter(exact).map(|float| float as u64)))
        }
    };
    match number {
        Some(number) if number <= max => Ok(number),
        // `max` is what the number is stored in; the planner knows the range, which is mostly far smaller.
        Some(number) => Err(node.refuse(format_args!("is {number}, which is too large"))),
        None => Err(node.must_be("a whole number, not negative; hex starts with 0x")),
    }
}

macro_rules! parse_whole {
    ($($kind:ty),*) => {$(
        impl Parse for $kind {
            fn parse(node: &Node) -> Result<Self, JobError> {
                whole(node, Self::MAX as u64).map(|number| number as Self)
            }
        }
    )*};
}
parse_whole!(u8, u16, u32, u64, usize);

impl Parse for f64 {
    fn parse(node: &Node) -> Result<Self, JobError> {
        decimal(node).and_then(|number| number.as_f64()).ok_or_else(|| node.must_be("a number"))
    }
}

impl Parse for bool {
    fn parse(node: &Node) -> Result<Self, JobError> {
        node.value().as_bool().ok_or_else(|| node.must_be("true or false"))
    }
}

impl Parse for String {
    fn parse(node: &Node) -> Result<Self, JobError> {
        node.value().as_str().map(Self::from).ok_or_else(|| node.must_be("a string"))
    }
}

/// A type whose values a job spells as names, or else as numbers.
pub(crate) trait Choice: Copy + 'static {
    const CHOICES: &[(&str, Self)];

    fn spellings() -> Vec<&'static str> {
        Self::CHOICES.iter().map(|&(name, _)| name).collect()
    }
}

impl<T: Choice> Parse for T {
    fn parse(node: &Node) -> Result<Self, JobError> {
        named(node, Self::CHOICES)
    }
}

/// The choice that the node names, in any of its spellings. A name that is a number may be given as one.
pub(crate) fn named<T: Copy>(node: &Node, choices: &[(&str, T)]) -> Result<T, JobError> {
    let (text, number) = (node.value().as_str().map(plain), f64::parse(node).ok());
    let is_meant = |name: &str| name.parse().map_or_else(|_| Some(plain(name)) == text, |own| Some(own) == number);
    choices.iter().find(|(name, _)| is_meant(name)).map(|&(_, choice)| choice).ok_or_else(|| {
        let names: Vec<_> = choices.iter().map(|&(name, _)| name).collect();
        must_be_named(node, &names, "")
    })
}

/// Refuses a node that is none of `names`, nor what `otherwise` adds to their list.
pub(crate) fn must_be_named(node: &Node, names: &[&str], otherwise: &str) -> JobError {
    let words = names.iter().copied().filter(|name| name.parse::<f64>().is_err());
    let nearest = node.value().as_str().and_then(|text| nearest(text, words));
    let hint = nearest.map(|name| format!("; the nearest is {name}")).unwrap_or_default();
    node.must_be(format_args!("{}{otherwise}{hint}", list(names, "or")))
}

impl Choice for Modulation {
    const CHOICES: &[(&str, Self)] = &[
        ("pi2bpsk", Self::Pi2Bpsk),
        ("qpsk", Self::Qpsk),
        ("16qam", Self::Qam16),
        ("64qam", Self::Qam64),
        ("256qam", Self::Qam256),
    ];
}

impl Choice for CyclicPrefix {
    const CHOICES: &[(&str, Self)] = &[("normal", Self::Normal), ("extended", Self::Extended)];
}

fn after_0x(text: &str) -> Option<&str> {
    text.strip_prefix("0x").or(text.strip_prefix("0X"))
}

/// The bytes of a string of hex digits, two a byte.
pub(crate) fn from_hex(text: &str) -> Option<Vec<u8>> {
    hex::decode(after_0x(text).unwrap_or(text)).ok()
}

pub(crate) fn to_hex(bytes: &[u8]) -> String {
    // `hex::encode` takes several times as long, which shows when a recording is decoded.
    let mut digits = vec![0; 2 * bytes.len()];
    _ = hex::encode_to_slice(bytes, &mut digits);
    String::from_utf8(digits).unwrap_or_default()
}

/// The bytes of a string of `0` and `1`, with the first bit on top of the first byte.
pub(crate) fn from_binary(text: &str) -> Option<Vec<u8>> {
    let mut bytes = vec![0; text.len().div_ceil(8)];
    for (at, digit) in text.chars().enumerate() {
        bytes[at / 8] |= (digit.to_digit(2)? as u8) << (7 - at % 8);
    }
    Some(bytes)
}

pub(crate) fn to_binary(bytes: &[u8], bits: usize) -> String {
    (0..bits).map(|at| char::from(b'0' + (bytes[at / 8] >> (7 - at % 8) & 1))).collect()
}

/// Little-endian pairs of 32-bit floats, in base64.
pub(crate) fn to_base64(samples: &[Complex32]) -> String {
    let parts: &[f32] = bytemuck::cast_slice(samples);
    STANDARD.encode(parts.iter().flat_map(|part| part.to_le_bytes()).collect::<Vec<_>>())
}

/// The inverse of [`to_base64`].
pub(crate) fn from_base64(text: &str) -> Option<Vec<Complex32>> {
    let bytes = STANDARD.decode(text).ok()?;
    let (parts, []) = bytes.as_chunks() else { return None };
    let (pairs, []) = parts.as_chunks() else { return None };
    Some(pairs.iter().map(|&[re, im]| Complex32::new(f32::from_le_bytes(re), f32::from_le_bytes(im))).collect())
}
