//! Solves H · [c w]ᵀ = 0 for the parity nodes w.

use std::ops::Range;

use super::{Encoder, Rows, WORD_BYTES};
use crate::coding::ldpc::{BaseGraph, Lifting};

/// Room for the message's and the core's columns. A power of two, so that an index needs a mask and no check.
pub const COLUMNS: usize = 32;

/// The nodes kept while [`Encoder::ABREAST`] codewords are encoded.
pub const SLOTS: usize = COLUMNS * Encoder::ABREAST;

/// What the codewords of one call have in common.
#[derive(Clone, Copy)]
pub struct Code {
    pub graph: BaseGraph,
    pub lifting: Lifting,
    pub rows: Rows,
    pub parity_at: usize,
}

/// A way to hold and rotate nodes of one lifting size.
pub trait Nodes {
    /// Z bits, or a sum of rotations that [`Self::settle`] has yet to turn into a node.
    type Node: Copy;

    fn zero(&self) -> Self::Node;
    fn xor(&self, a: Self::Node, b: Self::Node) -> Self::Node;
    /// Node `column` of packed bits.
    fn read(&self, packed: &[u8], column: usize) -> Self::Node;
    /// Writes node `row` of packed bits. Rows come in rising order, so what follows may be overwritten.
    fn write(&mut self, packed: &mut [u8], row: usize, node: Self::Node);
    /// Keeps a node for [`Self::rotated`].
    fn keep(&mut self, slot: usize, node: Self::Node);
    /// A term whose bit k is bit (k + `shift`) mod Z of a kept node.
    fn rotated(&self, slot: usize, shift: usize) -> Self::Node;
    /// Turns a sum of terms into a node.
    fn settle(&self, sum: Self::Node) -> Self::Node;
}

/// Encodes `words` in groups of [`Encoder::ABREAST`], and the remainder one at a time.
#[inline(always)]
pub fn encode(nodes: &mut impl Nodes, code: Code, words: &mut [[u8; WORD_BYTES]]) {
    let (groups, rest) = words.as_chunks_mut::<{ Encoder::ABREAST }>();
    for group in groups {
        encode_abreast(nodes, code, group);
    }
    for word in rest {
        encode_abreast(nodes, code, std::array::from_mut(word));
    }
}

/// Encodes `W` codewords in one walk over the edges.
#[inline(always)]
pub fn encode_abreast<N: Nodes, const W: usize>(nodes: &mut N, code: Code, words: &mut [[u8; WORD_BYTES]; W]) {
    let Code { graph, lifting, rows, parity_at } = code;
    let mut solver = Solver::<N, W> { nodes, columns: graph.columns(), shifts: graph.shifts(lifting) };
    for column in 0..graph.message_columns() {
        for (i, word) in words.iter().enumerate() {
            solver.nodes.keep(column * W + i, solver.nodes.read(word, column));
        }
    }
    for (row, node) in solver.solve_core(graph, lifting.size()).iter().enumerate() {
        solver.write(words, parity_at, row, node);
        if rows.after_core().next().is_some() {
            solver.keep(graph.message_columns() + row, node);
        }
    }
    for row in rows.after_core() {
        // The row's last edge is its own parity node, unshifted.
        let edges = graph.edges(row);
        solver.write(words, parity_at, row, &solver.sum(edges.start..edges.end - 1));
    }
}

/// Works on the same node of `W` codewords at once.
struct Solver<'a, N, const W: usize> {
    nodes: &'a mut N,
    columns: &'static [u8],
    shifts: &'static [u16],
}

impl<N: Nodes, const W: usize> Solver<'_, N, W> {
    /// The first four parity nodes.
    ///
    /// Node 0 enters rows 0 and 3 with one shift, and one inner row with another. Node i > 0 enters rows i − 1 and i
    /// unshifted. So the four rows add up to node 0 at the inner shift, and the other nodes follow from it.
    #[inline(always)]
    fn solve_core(&mut self, graph: BaseGraph, size: usize) -> [[N::Node; W]; BaseGraph::CORE_ROWS] {
        let inner_row = if graph == BaseGraph::One { 1 } else { 2 };
        let first_parity_edge = |row| graph.edges(row).end - if row == inner_row { 3 } else { 2 };
        let mut sums = [[self.nodes.zero(); W]; BaseGraph::CORE_ROWS];
        for (row, sum) in sums.iter_mut().enumerate() {
            *sum = self.sum(graph.edges(row).start..first_parity_edge(row));
        }
        let total = self.xor(self.xor(sums[0], sums[1]), self.xor(sums[2], sums[3]));
        let inner_shift = usize::from(self.shifts[first_parity_edge(inner_row)]);
        let first = self.rotate(total, if inner_shift == 0 { 0 } else { size - inner_shift });
        let outer = self.rotate(first, self.shifts[first_parity_edge(0)].into());
        let (second, fourth) = (self.xor(sums[0], outer), self.xor(sums[3], outer));
        let third = if inner_row == 1 { self.xor(sums[2], fourth) } else { self.xor(sums[1], second) };
        [first, second, third, fourth]
    }

    #[inline(always)]
    fn sum(&self, edges: Range<usize>) -> [N::Node; W] {
        let mut sum = [self.nodes.zero(); W];
        for (&column, &shift) in self.columns[edges.clone()].iter().zip(&self.shifts[edges]) {
            sum = self.xor(sum, self.terms(usize::from(column) % COLUMNS, shift.into()));
        }
        self.settle(sum)
    }

    #[inline(always)]
    fn rotate(&mut self, node: [N::Node; W], shift: usize) -> [N::Node; W] {
        const SPARE: usize = COLUMNS - 1;
        if shift == 0 {
            return node;
        }
        self.keep(SPARE, &node);
        self.settle(self.terms(SPARE, shift))
    }

    #[inline(always)]
    fn terms(&self, column: usize, shift: usize) -> [N::Node; W] {
        let mut terms = [self.nodes.zero(); W];
        for (i, term) in terms.iter_mut().enumerate() {
            *term = self.nodes.rotated(column * W + i, shift);
        }
        terms
    }

    #[inline(always)]
    fn settle(&self, mut sums: [N::Node; W]) -> [N::Node; W] {
        for sum in &mut sums {
            *sum = self.nodes.settle(*sum);
        }
        sums
    }

    #[inline(always)]
    fn xor(&self, mut a: [N::Node; W], b: [N::Node; W]) -> [N::Node; W] {
        for i in 0..W {
            a[i] = self.nodes.xor(a[i], b[i]);
        }
        a
    }

    #[inline(always)]
    fn keep(&mut self, column: usize, node: &[N::Node; W]) {
        for (i, &node) in node.iter().enumerate() {
            self.nodes.keep(column * W + i, node);
        }
    }

    #[inline(always)]
    fn write(&mut self, words: &mut [[u8; WORD_BYTES]; W], parity_at: usize, row: usize, node: &[N::Node; W]) {
        for (word, &node) in words.iter_mut().zip(node) {
            self.nodes.write(&mut word[parity_at..], row, node);
        }
    }
}
