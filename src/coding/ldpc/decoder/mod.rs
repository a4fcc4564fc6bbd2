//! The layered decoder on 8-bit LLRs. A *belief* is a bit's posterior LLR. Every instruction set gives the same result.

mod beliefs;
mod decision;
mod layers;
mod ops;
mod rule;
mod schedule;

use std::ops::Range;

use super::{BaseGraph, Lifting};
use crate::bits::llr::Llr;
use crate::simd::{Isa, dispatch};
use decision::{Certainty, Decider, Progress};
use layers::Layers;
pub(crate) use ops::BeliefSimd;
use schedule::{OPENING, RowList, Schedule};

/// K of the longest code block.
pub const MAX_MESSAGE_BITS: usize = BaseGraph::One.message_columns() * Lifting::MAX;

/// The LDPC code of one code block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Code {
    /// The base graph.
    pub graph: BaseGraph,
    /// Z_c.
    pub lifting: Lifting,
    /// K′, at least 2 Z_c. Filler bits follow.
    pub message_bits: usize,
}

impl Code {
    /// N, less the filler bits.
    pub fn coded_bits(self) -> usize {
        self.message_bits + (self.graph.rows() - BaseGraph::PUNCTURED_COLUMNS) * self.lifting.size()
    }

    /// Where the first bits of `column` lie among `len` coded bits without fillers.
    #[inline(always)]
    fn received(self, column: usize, len: usize) -> Range<usize> {
        let size = self.lifting.size();
        let (start, end) = match column.checked_sub(self.graph.message_columns()) {
            None => (column * size, self.message_bits.min((column + 1) * size)),
            Some(row) => (self.message_bits + row * size, self.message_bits + (row + 1) * size),
        };
        let punctured = BaseGraph::PUNCTURED_COLUMNS * size;
        start.saturating_sub(punctured).min(len)..end.saturating_sub(punctured).min(len)
    }
}

/// When a decoder stops.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stop {
    /// The iteration limit. The decoder gives up sooner if it makes no progress.
    pub max_iterations: u8,
    /// Whether a message must also satisfy every parity check of the core rows, which backs up a short CRC.
    pub confirm: bool,
}

/// How decoding ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ending {
    /// A message was accepted.
    pub accepted: bool,
    /// The iterations that were begun.
    pub iterations: u8,
}

/// Decodes code blocks.
#[derive(Clone, Debug)]
pub struct Decoder {
    isa: Isa,
    schedule: Schedule,
    memory: beliefs::Memory,
    layers: Layers,
    decider: Decider,
}

impl Decoder {
    /// A decoder for both graphs at every lifting size.
    pub fn new(isa: Isa) -> Self {
        Self {
            isa,
            schedule: Schedule::new(),
            memory: beliefs::Memory::new(),
            layers: Layers::new(),
            decider: Decider::new(),
        }
    }

    /// Decodes until `accept` takes a message. A message in which any bit has a posterior LLR of 0 is not offered.
    ///
    /// `llrs`, which has slack, has the first `len` bits d_k without the fillers; the rest are erasures. `message` is
    /// exactly ⌈K′/8⌉ bytes, MSB first, with any spare bits as zeros in front, where they change no CRC.
    pub fn decode(
        &mut self,
        code: Code,
        llrs: &[Llr],
        len: usize,
        stop: Stop,
        message: &mut [u8],
        mut accept: impl FnMut(&[u8]) -> bool,
    ) -> Ending {
        let rows = self.schedule.rows(code, &llrs[..len]);
        self.load(code, llrs, len, &rows);
        let after_opening: RowList = rows.iter().copied().filter(|row| !OPENING.contains(row)).collect();
        let mut progress = Progress::new(code.message_bits);
        for iterations in 1..=stop.max_iterations {
            let fresh = iterations == 1;
            let steps: &[&[u8]] = if fresh { &[&OPENING, &after_opening] } else { &[&rows] };
            for rows in steps {
                self.update(code, rows, fresh);
                let certainty = self.decide(code, message);
                let accepted = certainty.decided && accept(message) && (!stop.confirm || self.core_holds(code));
                if accepted || (!fresh && progress.has_stalled(certainty)) {
                    return Ending { accepted, iterations };
                }
            }
        }
        Ending { accepted: false, iterations: stop.max_iterations }
    }

    fn load(&mut self, code: Code, llrs: &[Llr], len: usize, rows: &[u8]) {
        dispatch!(self.isa, |simd| self.memory.beliefs(simd, code.lifting).load(code, llrs, len, rows));
    }

    fn update(&mut self, code: Code, rows: &[u8], fresh: bool) {
        dispatch!(self.isa, |simd| self.layers.update(
            simd,
            self.memory.beliefs(simd, code.lifting),
            code,
            rows,
            fresh
        ));
    }

    fn decide(&mut self, code: Code, message: &mut [u8]) -> Certainty {
        dispatch!(self.isa, |simd| {
            self.decider.decide(simd, self.memory.beliefs(simd, code.lifting), code.message_bits, message)
        })
    }

    fn core_holds(&mut self, code: Code) -> bool {
        dispatch!(self.isa, |simd| self.memory.beliefs(simd, code.lifting).core_holds(code))
    }
}
