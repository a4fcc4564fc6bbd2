//! Reads a dataset as blocks of samples.

use std::collections::VecDeque;
use std::io::{self, Read};

use num_complex::Complex32;

use super::{Layout, Metadata};
use crate::job::JobError;

/// The most samples of each channel in a block. They fit a core's second-level cache.
const BLOCK_LEN: u64 = 1 << 13;

/// Consecutive samples of one capture.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Block {
    /// The samples of each channel. Integers are fractions of full scale.
    pub channels: Vec<Vec<Complex32>>,
    /// The index of the first in the dataset.
    pub sample_start: u64,
    /// How many samples the radio lost just before it, as `core:global_index` shows.
    pub lost: u64,
    /// The centre frequency, if it is known.
    pub frequency_hz: Option<f64>,
    /// How many of the samples were not numbers, and are zeros here.
    pub invalid: u64,
}

/// The samples of a dataset, without its headers and trailing bytes, from its first capture on. It never seeks, so a
/// pipe serves as well as a file.
///
/// ```
/// use ulphy::recording::{Block, Metadata, Overrides, SampleReader};
///
/// let metadata = Metadata::raw("ci8".parse()?, &Overrides::default())?;
/// let (mut reader, mut block) = (SampleReader::new(&metadata, &[127, 0, 0, 129][..]), Block::default());
/// assert!(reader.read(&mut block)?);
/// assert_eq!(block.channels[0], [ulphy::Complex32::ONE, -ulphy::Complex32::I]);
/// assert!(!reader.read(&mut block)?);
/// # Ok::<(), ulphy::job::JobError>(())
/// ```
#[derive(Debug)]
pub struct SampleReader<R> {
    data: WithoutTail<R>,
    layout: Layout,
    /// How many captures have begun.
    begun: usize,
    /// The index of the next sample.
    index: u64,
    bytes: Vec<u8>,
    has_ended: bool,
}

impl<R: Read> SampleReader<R> {
    /// A reader of `data`, which is the whole dataset that `metadata` describes.
    pub fn new(metadata: &Metadata, data: R) -> Self {
        Self::of_layout(metadata.layout.clone(), data)
    }

    pub(in crate::recording) fn of_layout(layout: Layout, data: R) -> Self {
        let data = WithoutTail { data, held: VecDeque::new(), len: layout.trailing_bytes };
        Self { data, begun: 0, index: layout.first_index, layout, bytes: Vec::new(), has_ended: false }
    }

    /// Fills `block` with the next samples, or returns false at the end. A last sample that is not whole is left out.
    pub fn read(&mut self, block: &mut Block) -> Result<bool, JobError> {
        let instant_bytes = (self.layout.datatype.sample_bytes() * self.layout.channels) as u64;
        block.lost = 0;
        while let Some(&next) = self.layout.captures.get(self.begun)
            && (self.begun == 0 || next.start == self.index)
        {
            // What comes before the first capture belongs to none.
            let skipped = (next.start - self.index).saturating_mul(instant_bytes).saturating_add(next.header_bytes);
            io::copy(&mut self.data.by_ref().take(skipped), &mut io::sink())?;
            (self.begun, self.index, block.lost) = (self.begun + 1, next.start, block.lost.saturating_add(next.lost));
        }
        if self.has_ended {
            return Ok(false);
        }
        let until_next = self.layout.captures.get(self.begun).map_or(BLOCK_LEN, |next| next.start - self.index);
        self.bytes.resize((until_next.min(BLOCK_LEN) * instant_bytes) as usize, 0);
        let filled = fill(&mut self.data, &mut self.bytes)?;
        self.has_ended = filled < self.bytes.len();
        let len = filled as u64 / instant_bytes;
        block.channels.resize(self.layout.channels, Vec::new());
        block.invalid =
            self.layout.datatype.convert(&self.bytes[..(len * instant_bytes) as usize], &mut block.channels);
        if self.layout.is_mirrored {
            block.channels.iter_mut().flatten().for_each(|sample| *sample = sample.conj());
        }
        (block.sample_start, block.frequency_hz) = (self.index, self.layout.captures[self.begun - 1].frequency_hz);
        self.index += len;
        Ok(len > 0)
    }
}

/// Reads until `buffer` is full or the input ends, and tells how far it got.
pub(super) fn fill(input: &mut impl Read, buffer: &mut [u8]) -> io::Result<usize> {
    let mut filled = 0;
    while filled < buffer.len() {
        match input.read(&mut buffer[filled..]) {
            Ok(0) => break,
            Ok(len) => filled += len,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
    Ok(filled)
}

/// All of `data` but its last `len` bytes.
#[derive(Debug)]
struct WithoutTail<R> {
    data: R,
    held: VecDeque<u8>,
    len: usize,
}

impl<R: Read> Read for WithoutTail<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.len == 0 {
            return self.data.read(buffer);
        }
        while self.held.len() <= self.len {
            match self.data.read(buffer)? {
                0 => return Ok(0),
                len => self.held.extend(&buffer[..len]),
            }
        }
        let free = buffer.len().min(self.held.len() - self.len);
        self.held.read(&mut buffer[..free])
    }
}
