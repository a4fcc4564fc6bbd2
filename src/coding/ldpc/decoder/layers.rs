//! The layered schedule: rows of the base graph are updated in turn, each with its Z check nodes in parallel.

use super::Code;
use super::beliefs::{Beliefs, Tap};
use super::ops::BeliefSimd;
use super::rule::{CheckNodeOutput, CheckNodeState, message};
use crate::coding::ldpc::{BaseGraph, Lifting};
use crate::simd::Aligned;

/// The edges of the longest row.
const MAX_DEGREE: usize = 19;

/// The check-to-variable messages of the last iteration.
#[derive(Clone, Debug)]
pub struct Layers {
    /// Ordered by row, register and edge. While a row is updated, its part holds the variable-to-check messages.
    messages: Aligned<u8>,
    /// The outputs of one row's check nodes.
    outputs: Aligned<u8>,
}

impl Layers {
    pub fn new() -> Self {
        Self {
            messages: Aligned::zeroed(BaseGraph::One.columns().len() * Lifting::MAX),
            outputs: Aligned::zeroed(size_of::<CheckNodeOutput<[u8; Lifting::MAX]>>()),
        }
    }

    /// Updates `rows`. `fresh` means that they have sent no message yet.
    #[inline(always)]
    pub fn update<S: BeliefSimd>(&mut self, simd: S, mut beliefs: Beliefs<S>, code: Code, rows: &[u8], fresh: bool) {
        let (graph, size) = (code.graph, code.lifting.size());
        let (columns, shifts, registers) = (graph.columns(), graph.shifts(code.lifting), size.div_ceil(S::BYTES));
        let messages: &mut [S::Bytes] = bytemuck::cast_slice_mut(&mut self.messages);
        let outputs: &mut [CheckNodeOutput<S::Bytes>] = &mut bytemuck::cast_slice_mut(&mut self.outputs)[..registers];
        let mut taps = [Tap::default(); MAX_DEGREE];
        for &row in rows {
            // The last edge of a row outside the core is its own parity node. No other row uses that node, so it needs
            // no message.
            let (edges, core) = (graph.edges(row.into()), usize::from(row) < BaseGraph::CORE_ROWS);
            let edges = edges.start..edges.end - usize::from(!core);
            let own = beliefs.tap(graph.message_columns() + usize::from(row), 0);
            let (degree, taps) = (edges.len(), &mut taps[..edges.len()]);
            let messages = &mut messages[edges.start * registers..];
            for ((tap, &column), &shift) in taps.iter_mut().zip(&columns[edges.clone()]).zip(&shifts[edges]) {
                *tap = beliefs.turn(column.into(), shift);
            }

            for (register, output) in outputs.iter_mut().enumerate() {
                let at = register * S::BYTES;
                let mut state = CheckNodeState::new(
                    simd,
                    if core { simd.splat_byte(i8::MAX as u8) } else { beliefs.read(own, at) },
                );
                for (slot, &tap) in messages[register * degree..][..degree].iter_mut().zip(&*taps) {
                    let belief = beliefs.read(tap, at);
                    *slot = if fresh { belief } else { simd.sub_signed(belief, *slot) };
                    state.add_input(simd, *slot);
                }
                *output = state.output(simd);
            }

            for register in (1..registers).rev() {
                let output = outputs[register];
                for (slot, &tap) in messages[register * degree..][..degree].iter_mut().zip(&*taps) {
                    beliefs.write(tap, register * S::BYTES, update_variable(simd, output, slot));
                }
            }
            let output = outputs[0];
            for (slot, &tap) in messages.iter_mut().zip(&*taps) {
                let belief = update_variable(simd, output, slot);
                beliefs.write(tap, 0, belief);
                beliefs.write(tap, size, belief);
            }
        }
    }
}

/// Takes the variable-to-check message in `slot`, replaces it by the check-to-variable message, and returns the new
/// posterior LLR.
///
/// Only the part of the message that saturation let through is stored. Subtracting the whole message in the next
/// iteration would erode a saturated posterior.
#[inline(always)]
fn update_variable<S: BeliefSimd>(simd: S, output: CheckNodeOutput<S::Bytes>, slot: &mut S::Bytes) -> S::Bytes {
    let belief = simd.add_signed(*slot, message(simd, output, *slot));
    *slot = simd.sub_signed(belief, *slot);
    belief
}
