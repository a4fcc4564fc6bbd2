//! From a codeword's LLRs to those of each stream: the inverse of scrambling and interleaving.

use std::ops::Range;

use crate::bits::llr::{self, Llr, MAX_ORDER};
use crate::bits::{SLACK, word_at};
use crate::error::Error;
use crate::lte::Cell;
use crate::lte::pusch::interleave::{Interleaver, Streams};
use crate::lte::pusch::plan::CodewordPlan;
use crate::lte::pusch::uci_resources::max_ack_or_ri_res;
use crate::lte::pusch::{Plan, Share};
use crate::lte::uci::Code;
use crate::signal::{SymbolSet, gold};
use crate::simd::{Aligned, Isa};

/// One codeword's LLRs.
#[derive(Debug)]
pub(super) struct LlrStreams {
    isa: Isa,
    interleaver: Interleaver,
    sequence: Aligned<u8>,
    codeword: Aligned<Llr>,
    /// Whether `body`, `ri` and `ack` are up to date with `codeword`.
    is_split: bool,
    /// The CQI or AUL-UCI, then the data.
    pub body: Aligned<Llr>,
    /// Q′ symbols of RI, and of HARQ-ACK, with the layers combined.
    pub ri: Aligned<Llr>,
    pub ack: Aligned<Llr>,
}

impl LlrStreams {
    /// For codewords of up to `layers` layers over a subframe, and so of twice as many over a slot.
    pub fn new(isa: Isa, cell: &Cell, layers: usize) -> Result<Self, Error> {
        let bits = MAX_ORDER * layers * cell.subcarriers() * cell.symbols();
        let beside_dmrs = MAX_ORDER * layers * max_ack_or_ri_res(cell);
        Ok(Self {
            isa,
            interleaver: Interleaver::with_isa(cell.n_prb, isa)?,
            sequence: Aligned::zeroed(bits / 8 + SLACK),
            codeword: Aligned::zeroed(bits + SLACK),
            is_split: false,
            body: Aligned::zeroed(bits + SLACK),
            ri: Aligned::zeroed(beside_dmrs),
            ack: Aligned::zeroed(beside_dmrs),
        })
    }

    /// Where the demapper writes a column. It may overwrite the start of the next, so columns are written in order.
    pub fn column_mut(&mut self, codeword: &CodewordPlan, column: usize) -> &mut [Llr] {
        &mut self.codeword[column * codeword.bits_per_column()..]
    }

    pub fn descramble(&mut self, plan: &Plan, q: usize) {
        gold::fill(self.isa, plan.scrambling_seed(q), 0, plan.codeword_bits(q), &mut self.sequence);
        llr::descramble(self.isa, &self.sequence, 0, plan.codeword_bits(q), &mut self.codeword);
        self.is_split = false;
    }

    /// Turns the columns in these `symbols` into erasures.
    pub fn erase(&mut self, plan: &Plan, codeword: &CodewordPlan, symbols: SymbolSet) {
        let columns = self.codeword.chunks_exact_mut(codeword.bits_per_column()).zip(plan.symbols.data.iter());
        for (column, _) in columns.filter(|&(_, symbol)| symbols.contains(symbol)) {
            column.fill(0);
            self.is_split = false;
        }
    }

    /// Makes the next [`split`](Self::split) start afresh, for another plan.
    pub fn invalidate(&mut self) {
        self.is_split = false;
    }

    /// Brings `body`, `ri` and `ack` up to date.
    pub fn split(&mut self, plan: &Plan, codeword: &CodewordPlan) -> Result<(), Error> {
        if self.is_split {
            return Ok(());
        }
        let (counts, width) = (codeword.layout.counts(), codeword.bits_per_re());
        self.align_placeholders(plan, codeword);
        let (confined, data) =
            self.body[..(counts.confined + counts.data) * width].split_at_mut(counts.confined * width);
        let streams =
            Streams::new(data, &mut self.ri[..counts.ri * width], &mut self.ack[..counts.ack * width], confined);
        let columns = &self.codeword[..plan.entries() * width];
        self.interleaver.deinterleave(&codeword.layout, width, columns, streams)?;
        self.align_placeholders(plan, codeword);
        combine_layers(codeword, plan.ri(), &mut self.ri);
        combine_layers(codeword, plan.ack(), &mut self.ack);
        self.is_split = true;
        Ok(())
    }

    /// Descrambles each placeholder y like the bit that it repeats, and leaves HARQ-ACK's placeholders x as they were
    /// received (TS 36.211 §5.3.1). A second call undoes this.
    fn align_placeholders(&mut self, plan: &Plan, codeword: &CodewordPlan) {
        let (order, width) = (codeword.modulation.bits_per_symbol(), codeword.bits_per_re());
        let mut align = |(column, rows): (usize, Range<usize>), align_symbol: fn(u64, &mut [Llr])| {
            let at = |row: usize| column * codeword.bits_per_column() + row * width;
            for at in (at(rows.start)..at(rows.end)).step_by(order) {
                align_symbol(word_at(&self.sequence, at), &mut self.codeword[at..at + order]);
            }
        };
        if plan.ri_code().repeats(plan.ri().payload_bits) {
            codeword.layout.ri_spans().for_each(|span| align(span, llr::align_repeat));
        }
        if plan.ack_code().repeats(plan.ack().payload_bits) {
            codeword.layout.ack_spans().for_each(|span| align(span, llr::align_repeat));
        }
        if matches!(plan.ack_code(), Code::Corners { .. }) {
            codeword.layout.ack_spans().for_each(|span| align(span, align_ones));
        }
    }
}

/// Undoes the descrambling of the placeholders x, which follow the first two bits of a `symbol` and are sent as ones.
fn align_ones(scrambling: u64, symbol: &mut [Llr]) {
    for (at, bit) in symbol.iter_mut().enumerate().skip(2) {
        if scrambling >> at & 1 == 1 {
            *bit = bit.saturating_neg();
        }
    }
}

/// RI and HARQ-ACK repeat each symbol on every layer. Symbols that were dropped for overflow come out as erasures.
fn combine_layers(codeword: &CodewordPlan, share: Share, llrs: &mut [Llr]) {
    let order = codeword.modulation.bits_per_symbol();
    // Each round adds up pairs of layers.
    for left in [2, 1].into_iter().filter(|&left| left < codeword.layers) {
        for first in (0..left * share.sent() * order).step_by(order) {
            for bit in first..first + order {
                llrs[bit] = llrs[first + bit].saturating_add(llrs[first + order + bit]);
            }
        }
    }
    llrs[share.sent() * order..share.elements * order].fill(0);
}
