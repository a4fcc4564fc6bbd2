//! The arithmetic of rate matching (TS 38.212 §5.4.2.1), which is the same in both directions.

use std::ops::Range;

use super::Segmentation;
use crate::coding::ldpc::BaseGraph;
use crate::error::{Error, check_range};
use crate::signal::Modulation;

const CLAUSE: &str = "TS 38.212 §5.4.2.1";

/// One transmission of a transport block: which coded bits of each code block it carries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Coding {
    segmentation: Segmentation,
    buffer: CircularBuffer,
    modulation: Modulation,
    layers: u8,
    /// The REs that every sent code block has.
    elements_each: usize,
    /// How many of the sent code blocks, from the first, have exactly `elements_each` REs. The rest have one more.
    shorter_code_blocks: u16,
}

impl Coding {
    /// Matches the code blocks to `elements` resource elements: G = `elements` · `layers` · Q_m.
    ///
    /// `limited_buffer_bits` is TBS_LBRM.
    pub fn new(
        segmentation: Segmentation,
        rv: u8,
        limited_buffer_bits: Option<u32>,
        modulation: Modulation,
        layers: u8,
        elements: usize,
    ) -> Result<Self, Error> {
        let buffer = CircularBuffer::new(&segmentation, rv, limited_buffer_bits)?;
        let code_blocks = segmentation.sent_code_blocks();
        let (elements_each, shorter_code_blocks) =
            (elements / code_blocks, (code_blocks - elements % code_blocks) as u16);
        Ok(Self { segmentation, buffer, modulation, layers, elements_each, shorter_code_blocks })
    }

    /// The code blocks.
    pub fn segmentation(&self) -> Segmentation {
        self.segmentation
    }

    pub(super) fn buffer(&self) -> CircularBuffer {
        self.buffer
    }

    /// Q_m.
    pub(super) fn bits_per_label(&self) -> usize {
        self.modulation.bits_per_symbol()
    }

    /// E_r / Q_m of the `j`th code block that is sent. It never falls as `j` rises.
    pub(super) fn code_block_labels(&self, j: usize) -> usize {
        usize::from(self.layers) * (self.elements_each + usize::from(j >= self.shorter_code_blocks.into()))
    }

    /// The sum of E_r over the first `j` code blocks that are sent.
    pub(super) fn bits_before(&self, j: usize) -> usize {
        let elements = j * self.elements_each + j.saturating_sub(self.shorter_code_blocks.into());
        elements * usize::from(self.layers) * self.bits_per_label()
    }
}

/// A code block's circular buffer with its filler bits taken out: systematic bits, and parity bits right after them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct CircularBuffer {
    /// N_cb, less the fillers within it.
    len: u16,
    /// The first bit read: k_0, less the fillers before it.
    start: u16,
    /// K′ − 2 Z_c, where the parity starts if the buffer reaches that far.
    systematic: u16,
}

impl CircularBuffer {
    fn new(segmentation: &Segmentation, rv: u8, limited_buffer_bits: Option<u32>) -> Result<Self, Error> {
        check_range("rv", rv, 0..=3, CLAUSE)?;
        let (graph, size) = (segmentation.graph(), segmentation.lifting_size());
        let coded_bits = graph.coded_columns() * size;
        let buffer_bits = match limited_buffer_bits {
            Some(bits) => reference_bits(bits, segmentation.code_blocks())?.min(coded_bits as u64) as usize,
            None => coded_bits,
        };
        let start = start_column(graph, rv) * buffer_bits / coded_bits * size;

        let punctured = BaseGraph::PUNCTURED_COLUMNS * size;
        let fillers = segmentation.message_bits() - punctured..segmentation.filled_bits() - punctured;
        let without_fillers = |k: usize| (k.min(fillers.start) + k.saturating_sub(fillers.end)) as u16;
        let (len, start) = (without_fillers(buffer_bits), without_fillers(start));
        Ok(Self { len, start: if start < len { start } else { 0 }, systematic: fillers.start as u16 })
    }

    /// The bits in one turn of the buffer.
    pub fn period(self) -> usize {
        self.len.into()
    }

    /// Where the first turn finds up to `count` bits: a run from the start on, and one after the wrap.
    pub fn runs(self, count: usize) -> [Range<usize>; 2] {
        let start = usize::from(self.start);
        let end = start + count.min(self.period());
        [start..end.min(self.period()), 0..end.saturating_sub(self.period())]
    }

    /// The parity bits w_k within a run.
    pub fn parity_in(self, run: Range<usize>) -> Range<usize> {
        run.start.saturating_sub(self.systematic.into())..run.end.saturating_sub(self.systematic.into())
    }
}

/// N_ref = ⌊TBS_LBRM / (C · 2/3)⌋, which must leave each code block a bit.
fn reference_bits(limited_buffer_bits: u32, code_blocks: usize) -> Result<u64, Error> {
    let code_blocks = code_blocks as u32;
    check_range("limited_buffer_bits", limited_buffer_bits, (2 * code_blocks).div_ceil(3)..=u32::MAX, CLAUSE)?;
    Ok(3 * u64::from(limited_buffer_bits) / u64::from(2 * code_blocks))
}

/// k_0 / Z_c in a whole buffer (Table 5.4.2.1-2).
fn start_column(graph: BaseGraph, rv: u8) -> usize {
    let columns = match graph {
        BaseGraph::One => [0, 17, 33, 56],
        BaseGraph::Two => [0, 13, 25, 43],
    };
    columns[usize::from(rv)]
}
