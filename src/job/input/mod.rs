//! From the bytes of a file, however it was saved, to jobs and captures.

mod decoder;
mod splitter;
mod text;

use std::io::BufRead;

pub(crate) use decoder::Decoder;
use serde_json::Value;
use splitter::{Kind, Splitter};
pub(super) use text::Text;

use super::{Capture, Job, JobError};

/// Some twenty times a job that spells out the largest transport block.
const JOB: Kind = Kind { own_key: br#""channel""#, max_bytes: 8 << 20 };
/// Some six times a slot from eight antennas at an FFT size of 4096.
const CAPTURE: Kind = Kind { own_key: br#""job""#, max_bytes: 32 << 20 };
/// After so many pieces in a row that are not JSON, the input is taken for something else.
const MAX_BROKEN: usize = 1000;

/// The jobs of a stream, each read when it is asked for.
///
/// They may stand one after another or in an array, in any indentation, as UTF-8 or UTF-16. After a bad job the rest
/// still come. A failed read, a job of over 8 MiB or 1000 lines in a row that are not JSON end the stream.
#[derive(Debug)]
pub struct Jobs<R>(Objects<R>);

impl<R: BufRead> Jobs<R> {
    /// Reads from `input`.
    pub fn new(input: R) -> Self {
        Self(Objects::new(input, JOB))
    }
}

impl<R: BufRead> Iterator for Jobs<R> {
    type Item = Result<Job, JobError>;

    fn next(&mut self) -> Option<Self::Item> {
        Some(self.0.next()?.and_then(|(source, text)| Job::from_text(source, text)))
    }
}

/// The captures of a stream, which is split as for [`Jobs`]. Each may have 32 MiB.
#[derive(Debug)]
pub struct Captures<R>(Objects<R>);

impl<R: BufRead> Captures<R> {
    /// Reads from `input`.
    pub fn new(input: R) -> Self {
        Self(Objects::new(input, CAPTURE))
    }
}

impl<R: BufRead> Iterator for Captures<R> {
    type Item = Result<Capture, JobError>;

    fn next(&mut self) -> Option<Self::Item> {
        Some(self.0.next()?.and_then(|(source, text)| Capture::from_text(&source, &text)))
    }
}

/// A stream of JSON values.
#[derive(Debug)]
struct Objects<R> {
    splitter: Splitter<R>,
    broken_in_a_row: usize,
}

impl<R: BufRead> Objects<R> {
    fn new(input: R, kind: Kind) -> Self {
        Self { splitter: Splitter::new(input, kind), broken_in_a_row: 0 }
    }

    fn next(&mut self) -> Option<Result<(Value, Text), JobError>> {
        let found = self.splitter.next()?.and_then(|text| Ok((text.parse()?, text)));
        self.broken_in_a_row = if found.is_ok() { 0 } else { self.broken_in_a_row + 1 };
        if self.broken_in_a_row == MAX_BROKEN {
            return Some(Err(self.splitter.give_up(format_args!("{MAX_BROKEN} lines in a row are not valid JSON"))));
        }
        Some(found)
    }
}
