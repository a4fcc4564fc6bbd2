//! The posterior LLR of each bit of a codeword, stored so that any rotation of a node is read in whole registers.

use std::ops::Range;

use super::Code;
use super::ops::BeliefSimd;
use super::rule::INPUT_LIMIT;
use crate::bits::llr::Llr;
use crate::coding::ldpc::{BaseGraph, Lifting};
use crate::simd::Aligned;

/// The widest register.
pub const REGISTER: usize = 64;
/// A node, and then its first register again.
const STRIDE: usize = Lifting::MAX + REGISTER;
const COLUMNS: usize = BaseGraph::One.message_columns() + BaseGraph::One.rows();
/// A register at any `u16` lies within this, so an access needs no check.
const BYTES: usize = (1 << 16) + REGISTER;

/// The storage of [`Beliefs`].
#[derive(Clone, Debug)]
pub struct Memory {
    bytes: Aligned<u8>,
    rotations: [u16; COLUMNS],
}

impl Memory {
    pub fn new() -> Self {
        Self { bytes: Aligned::zeroed(BYTES), rotations: [0; COLUMNS] }
    }

    #[inline(always)]
    pub fn beliefs<S>(&mut self, simd: S, lifting: Lifting) -> Beliefs<'_, S> {
        let bytes = self.bytes.first_chunk_mut().expect("the length is fixed");
        Beliefs { simd, size: lifting.size() as u16, bytes, rotations: &mut self.rotations }
    }
}

/// Each node stays in the rotation of the row that wrote it last, so that every write is aligned.
pub struct Beliefs<'a, S> {
    simd: S,
    size: u16,
    bytes: &'a mut [u8; BYTES],
    /// Place k of a node holds its bit (k + rotation) mod Z.
    rotations: &'a mut [u16; COLUMNS],
}

/// Where to find a node in some rotation.
#[derive(Clone, Copy, Default)]
pub struct Tap {
    node: u16,
    first: u16,
}

impl<S: BeliefSimd> Beliefs<'_, S> {
    /// The node whose place k is bit (k + `shift`) mod Z of `column`.
    #[inline(always)]
    pub fn tap(&self, column: usize, shift: u16) -> Tap {
        let ahead = shift.wrapping_sub(self.rotations[column]);
        Tap { node: (column * STRIDE) as u16, first: ahead.min(ahead.wrapping_add(self.size)) }
    }

    /// A [`tap`](Self::tap) that will be read and then written, which leaves the node in its rotation.
    #[inline(always)]
    pub fn turn(&mut self, column: usize, shift: u16) -> Tap {
        let tap = self.tap(column, shift);
        self.rotations[column] = shift;
        tap
    }

    /// A register from place `at` < Z on. What lies beyond place Z is meaningless.
    #[inline(always)]
    pub fn read(&self, tap: Tap, at: usize) -> S::Bytes {
        let place = tap.first + at as u16;
        self.simd.load(&self.bytes[usize::from(tap.node + place.min(place.wrapping_sub(self.size)))..])
    }

    /// Overwrites a register from place `at` on. Place Z must get a copy of place 0 after all others are written.
    #[inline(always)]
    pub fn write(&mut self, tap: Tap, at: usize, value: S::Bytes) {
        self.simd.store(&mut self.bytes[usize::from(tap.node + at as u16)..], value);
    }

    /// Loads the channel LLRs of the core's columns, and of the parity columns of the other `rows`.
    #[inline(always)]
    pub fn load(&mut self, code: Code, llrs: &[Llr], len: usize, rows: &[u8]) {
        let (simd, size, message_columns) = (self.simd, usize::from(self.size), code.graph.message_columns());
        let (low, high) = (simd.splat_byte(INPUT_LIMIT.wrapping_neg()), simd.splat_byte(INPUT_LIMIT));
        let llrs: &[u8] = bytemuck::cast_slice(llrs);
        for column in (0..message_columns).chain(rows.iter().map(|&row| message_columns + usize::from(row))) {
            let (tap, received) = (self.turn(column, 0), code.received(column, len));
            for at in (0..received.len()).step_by(S::BYTES) {
                self.write(tap, at, simd.clamp_signed(simd.load(&llrs[received.start + at..]), low, high));
            }
            self.fill(tap, received.len()..size, 0);
            if column < message_columns {
                self.fill(tap, code.message_bits.saturating_sub(column * size)..size, Llr::MAX as u8);
            }
            self.write(tap, size, self.read(self.tap(column, 0), 0));
        }
    }

    #[inline(always)]
    fn fill(&mut self, tap: Tap, places: Range<usize>, value: u8) {
        for at in places.step_by(S::BYTES) {
            self.write(tap, at, self.simd.splat_byte(value));
        }
    }

    /// Copies the beliefs in the first `count` bits to `line`, which has slack.
    #[inline(always)]
    pub fn unwind(&self, count: usize, line: &mut [u8]) {
        let size = usize::from(self.size);
        for (column, start) in (0..count).step_by(size).enumerate() {
            let tap = self.tap(column, 0);
            for at in (0..size).step_by(S::BYTES) {
                self.simd.store(&mut line[start + at..], self.read(tap, at));
            }
        }
    }

    /// Whether the signs satisfy every check of the core's rows.
    #[inline(always)]
    pub fn core_holds(&self, code: Code) -> bool {
        let (simd, size) = (self.simd, usize::from(self.size));
        let (columns, shifts, mut broken) = (code.graph.columns(), code.graph.shifts(code.lifting), 0);
        for row in 0..BaseGraph::CORE_ROWS {
            for at in (0..size).step_by(S::BYTES) {
                let mut parity = simd.splat_byte(0);
                for edge in code.graph.edges(row) {
                    parity = simd.xor(parity, self.read(self.tap(columns[edge].into(), shifts[edge]), at));
                }
                broken |= simd.sign_bits(parity) << REGISTER.saturating_sub(size - at);
            }
        }
        broken == 0
    }
}
