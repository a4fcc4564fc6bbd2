//! Bit collection and selection (TS 36.212 §5.1.4.1.2).

use super::buffer::Run;
use super::matrix::{COLUMN_BYTES, COLUMNS};
use super::{CircularBuffer, Codeword};
use crate::bits::{SLACK, append, repeat, word_at};
use crate::simd::{Aligned, Isa, Portable, Simd, dispatch};

const PAIR_BYTES: usize = 2 * COLUMN_BYTES;

/// Up to so many rows, a run with its tail bits fits a word from any bit of its first byte.
const WORD_ROWS: usize = 27;

/// Reads codewords as a circular buffer does.
#[derive(Clone, Debug)]
pub struct Selector {
    isa: Isa,
    /// The parity runs that are read, with their two columns merged.
    merged: Aligned<u8>,
    /// The bits e_k.
    selected: Aligned<u8>,
}

impl Selector {
    /// A selector of up to `max_bits` bits a code block.
    pub fn new(isa: Isa, max_bits: usize) -> Self {
        let merged = Aligned::zeroed(COLUMNS * PAIR_BYTES + SLACK);
        Self { isa, merged, selected: Aligned::zeroed(max_bits.div_ceil(8) + SLACK) }
    }

    /// The first `count` bits e_k, packed and with slack.
    pub fn select(&mut self, codeword: &Codeword, buffer: CircularBuffer, count: usize) -> &[u8] {
        let (merged, to) = (&mut self.merged[..], &mut self.selected[..]);
        dispatch!(self.isa, |simd| {
            // Short runs fit the narrowest register, which is the quickest.
            match buffer.size().rows() {
                ..64 => read_turn(Portable, codeword, buffer, count, merged, to),
                _ => read_turn(simd, codeword, buffer, count, merged, to),
            }
            if count > buffer.period() {
                repeat(simd, to, buffer.period(), count);
            }
        });
        &self.selected
    }
}

/// Reads whole runs until they hold `count` bits or the buffer has turned once.
///
/// All merging comes before all copying, so that no copy waits for bits that have only just been stored.
#[inline(always)]
fn read_turn<S: Simd>(
    simd: S,
    codeword: &Codeword,
    buffer: CircularBuffer,
    count: usize,
    merged: &mut [u8],
    to: &mut [u8],
) {
    let (rows, columns) = (buffer.size().rows(), bytemuck::bytes_of(codeword));
    let turns = buffer.runs(count);
    let mut rest = &mut *merged;
    for [_, parity] in turns {
        let slots;
        (slots, rest) = rest.split_at_mut(parity.len() * PAIR_BYTES);
        for (run, slot) in parity.iter().zip(slots.chunks_exact_mut(PAIR_BYTES)) {
            merge(simd, columns, run, rows, slot);
        }
    }
    let (mut writer, mut slots) = (Writer { to, done: 0, unfinished: 0, by_words: rows <= WORD_ROWS }, &*merged);
    for [systematic, parity] in turns {
        for run in systematic {
            writer.write(simd, column(columns, run.places[0]), run, rows);
        }
        for run in parity {
            writer.write(simd, slots, run, 2 * rows);
            slots = &slots[PAIR_BYTES..];
        }
    }
}

/// Joins runs.
struct Writer<'a> {
    to: &'a mut [u8],
    done: usize,
    by_words: bool,
    /// When writing by words, the bits of the byte in which the last run ended.
    unfinished: u64,
}

impl Writer<'_> {
    #[inline(always)]
    fn write<S: Simd>(&mut self, simd: S, from: &[u8], run: &Run, entries: usize) {
        let (from, at, len) = (&from[..2 * PAIR_BYTES], usize::from(run.null_count % 8), run.len(entries));
        if self.by_words {
            let word = self.unfinished | (word_at(from, at) & ((1 << len) - 1)) << (self.done % 8);
            self.to[self.done / 8..self.done / 8 + 8].copy_from_slice(&word.to_le_bytes());
            self.unfinished = word >> ((self.done % 8 + len) / 8 * 8);
        } else {
            append(simd, from, at, self.to, self.done, len);
        }
        self.done += len;
    }
}

/// The bytes from a column on. The remainder only spares a bounds check.
#[inline(always)]
fn column(columns: &[u8], place: u8) -> &[u8] {
    &columns[usize::from(place) % (4 * COLUMNS) * COLUMN_BYTES..]
}

/// Writes a run of two columns, NULLs first.
#[inline(always)]
fn merge<S: Simd>(simd: S, columns: &[u8], run: &Run, rows: usize, to: &mut [u8]) {
    let (even, odd) = (column(columns, run.places[0]), column(columns, run.places[1]));
    for register in 0..PAIR_BYTES / S::BYTES {
        let at = register / 2 * S::BYTES;
        let bytes = simd.zip_bytes(simd.load(&even[at..]), simd.load(&odd[at..]))[register % 2];
        let nibbles = simd.swap_bits(bytes, 0x00f0_00f0_00f0_00f0, 4);
        let pairs = simd.swap_bits(nibbles, 0x0c0c_0c0c_0c0c_0c0c, 2);
        simd.store(&mut to[register * S::BYTES..], simd.swap_bits(pairs, 0x2222_2222_2222_2222, 1));
        if rows < 4 * S::BYTES * (register + 1) {
            break;
        }
    }
    if run.nulls >> run.null_count != 0 {
        to[0] = sink_nulls(to[0], run.nulls);
    }
}

/// Moves the bits of `byte` that are not `nulls` to its top. Only filler bits leave NULLs between others.
#[cold]
fn sink_nulls(byte: u8, nulls: u8) -> u8 {
    (0..8).filter(|bit| nulls >> bit & 1 == 0).fold(0, |kept, bit| kept >> 1 | (byte >> bit) << 7)
}
