//! The transmitter's chain: CRCs, LDPC, bit selection, bit interleaving and concatenation.

use super::Coding;
use super::code_blocks::CodeBlocks;
use crate::bits::{SLACK, append, planes, repeat};
use crate::coding::ldpc::{self, BaseGraph, Rows, WORD_BYTES};
use crate::simd::{Aligned, Isa, Portable, dispatch};

/// The code blocks that pass through each step together: few enough to stay in the first-level cache, and enough
/// that a step never reads what the one before has only just stored.
const BATCH: usize = ldpc::Encoder::ABREAST;

/// Encodes transport blocks.
#[derive(Clone, Debug)]
pub struct Encoder {
    isa: Isa,
    ldpc: ldpc::Encoder,
    /// Codewords without their fillers, so that the circular buffer is one run of bits.
    words: Aligned<u8>,
    /// One code block's selected bits, where they wrap around the buffer.
    selected: Aligned<u8>,
}

impl Encoder {
    /// An encoder for transmissions of up to `max_labels` labels.
    pub fn new(isa: Isa, max_labels: usize) -> Self {
        let (words, selected) = (Aligned::zeroed(BATCH * WORD_BYTES), Aligned::zeroed(max_labels + SLACK));
        Self { isa, ldpc: ldpc::Encoder::new(isa), words, selected }
    }

    /// Turns `data`, exactly the transport block, MSB first, into a label for each layer of each
    /// RE. `labels` is padded by `SLACK`.
    pub fn encode(&mut self, coding: &Coding, data: &[u8], labels: &mut [u8]) {
        let segmentation = coding.segmentation();
        debug_assert_eq!(8 * data.len(), segmentation.block_bits());
        let (code_blocks, rows) = (CodeBlocks::new(self.isa, &segmentation, data), rows_read(coding));
        let (mut sent, mut written) = (segmentation.sent(), 0);
        for first in (0..segmentation.sent_code_blocks()).step_by(BATCH) {
            let batch = BATCH.min(segmentation.sent_code_blocks() - first);
            let words = &mut self.words.as_chunks_mut().0[..batch];
            for (word, r) in words.iter_mut().zip(&mut sent) {
                code_blocks.load(r, word);
            }
            let message_bits = segmentation.message_bits();
            self.ldpc.encode(segmentation.graph(), segmentation.lifting(), rows, words, message_bits.div_ceil(8));
            for (j, word) in (first..).zip(words) {
                if !message_bits.is_multiple_of(8) {
                    close_gap(word, message_bits, segmentation.graph().rows() * segmentation.lifting_size());
                }
                let count = coding.code_block_labels(j);
                let (bits, at) = select(self.isa, coding, word, count * coding.bits_per_label(), &mut self.selected);
                planes::interleave(self.isa, bits, at, coding.bits_per_label(), count, &mut labels[written..]);
                written += count;
            }
        }
    }
}

/// The parity that the longest code block sends.
fn rows_read(coding: &Coding) -> Rows {
    let (segmentation, buffer) = (coding.segmentation(), coding.buffer());
    let longest = coding.code_block_labels(segmentation.sent_code_blocks() - 1) * coding.bits_per_label();
    let [head, tail] = buffer.runs(longest).map(|run| Rows::holding(buffer.parity_in(run), segmentation.lifting()));
    head | tail
}

/// Moves the parity down from its byte boundary to the end of a message that stops inside a byte.
#[cold]
fn close_gap(word: &mut [u8; WORD_BYTES], message_bits: usize, parity_bits: usize) {
    let spaced = *word;
    append(Portable, &spaced, message_bits.next_multiple_of(8), word, message_bits, parity_bits);
}

/// Finds the `count` bits e_k of a code block (TS 38.212 §5.4.2.1): in `word` itself unless they wrap, else in `spare`.
/// Returns the packed bits and the place of e_0 in them.
#[inline]
fn select<'a>(isa: Isa, coding: &Coding, word: &'a [u8], count: usize, spare: &'a mut [u8]) -> (&'a [u8], usize) {
    let punctured = BaseGraph::PUNCTURED_COLUMNS * coding.segmentation().lifting_size();
    let [head, tail] = coding.buffer().runs(count);
    if head.len() == count {
        return (word, punctured + head.start);
    }
    let period = coding.buffer().period();
    dispatch!(isa, |simd| {
        append(simd, word, punctured + head.start, spare, 0, head.len());
        append(simd, word, punctured, spare, head.len(), tail.len());
        if count > period {
            repeat(simd, spare, period, count);
        }
    });
    (spare, 0)
}
