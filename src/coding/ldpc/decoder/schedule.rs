//! Which rows take part in decoding a code block, and in what order.

use arrayvec::ArrayVec;

use super::Code;
use crate::bits::llr::Llr;
use crate::coding::ldpc::{BaseGraph, Lifting};

/// Rows of a base graph, in the order of their updates.
pub type RowList = ArrayVec<u8, { BaseGraph::One.rows() }>;

/// The rows that open the first iteration, and all that a code block without errors needs. In both graphs row 1 has
/// only the first punctured column, and row 0 then yields the second.
pub const OPENING: [u8; 2] = [1, 0];

/// The order of each graph's rows.
#[derive(Clone, Debug)]
pub struct Schedule([RowList; 2]);

impl Schedule {
    /// Short rows go first, as their messages are the most reliable. That saves iterations.
    pub fn new() -> Self {
        Self([BaseGraph::One, BaseGraph::Two].map(|graph| {
            let mut rows: RowList = (0..graph.rows() as u8).collect();
            rows.sort_by_key(|&row| {
                let columns = &graph.columns()[graph.edges(row.into())];
                (columns.len(), columns.partition_point(|&column| usize::from(column) < BaseGraph::PUNCTURED_COLUMNS))
            });
            rows
        }))
    }

    /// The rows to update: the core, and those whose own parity bits are not all erased in `llrs`.
    pub fn rows(&self, code: Code, llrs: &[Llr]) -> RowList {
        static ERASED: [Llr; Lifting::MAX] = [0; Lifting::MAX];
        let takes_part = |row: usize| {
            let own = &llrs[code.received(code.graph.message_columns() + row, llrs.len())];
            row < BaseGraph::CORE_ROWS || own.first().is_some_and(|&first| first != 0 || *own != ERASED[..own.len()])
        };
        self.0[code.graph as usize].iter().copied().filter(|&row| takes_part(row.into())).collect()
    }
}
