//! The encoder on packed bits.
//!
//! [`parity`] solves the checks once for all ways of holding a node. A size up to 64 fits a word. Every greater size
//! is a whole number of bytes, and takes vector registers.

#[cfg(target_arch = "x86_64")]
mod avx512;
mod doubled;
mod parity;
mod words;

use std::ops::{BitOr, Range};

use super::{BaseGraph, Lifting};
use crate::bits::SLACK;
#[cfg(target_arch = "x86_64")]
use crate::simd::Path;
use crate::simd::{Aligned, Isa, dispatch};
use parity::Code;

/// The room for one codeword: the longest, with slack.
pub const WORD_BYTES: usize = (BaseGraph::One.message_columns() + BaseGraph::One.rows()) * Lifting::MAX / 8 + SLACK;

/// A set of rows of a base graph, and so of parity nodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rows(u64);

impl Rows {
    /// The rows whose nodes hold the parity bits w_k for k in `bits`.
    pub fn holding(bits: Range<usize>, lifting: Lifting) -> Self {
        if bits.is_empty() {
            return Self(0);
        }
        Self((1 << bits.end.div_ceil(lifting.size())) - (1 << (bits.start / lifting.size())))
    }

    /// The rows that are not in the core, in rising order.
    #[inline(always)]
    fn after_core(self) -> impl Iterator<Item = usize> {
        let mut rest = self.0 >> BaseGraph::CORE_ROWS << BaseGraph::CORE_ROWS;
        std::iter::from_fn(move || {
            let row = (rest != 0).then_some(rest.trailing_zeros() as usize)?;
            rest &= rest - 1;
            Some(row)
        })
    }
}

impl BitOr for Rows {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// Computes LDPC parity bits.
#[derive(Clone, Debug)]
pub struct Encoder {
    isa: Isa,
    slots: Aligned<u8>,
    #[cfg(target_arch = "x86_64")]
    rotations: Option<avx512::Rotations>,
}

impl Encoder {
    /// How many codewords are encoded in one pass over the graph. A call is fastest with a multiple of this.
    pub const ABREAST: usize = 4;

    /// An encoder for both graphs at every lifting size.
    pub fn new(isa: Isa) -> Self {
        Self {
            isa,
            slots: Aligned::zeroed(parity::SLOTS * doubled::SLOT_BYTES),
            #[cfg(target_arch = "x86_64")]
            rotations: if let Path::Avx512(simd) = isa.path() { Some(avx512::Rotations::new(simd)) } else { None },
        }
    }

    /// Encodes each of `words`, which starts with its K packed message bits, fillers as zeros.
    ///
    /// The parity bits go from byte `parity_at` on, which may lie among the fillers. Those of `rows` are valid; all
    /// else from that byte on is overwritten as slack.
    pub fn encode(
        &mut self,
        graph: BaseGraph,
        lifting: Lifting,
        rows: Rows,
        words: &mut [[u8; WORD_BYTES]],
        parity_at: usize,
    ) {
        if rows.0 == 0 {
            return;
        }
        let code = Code { graph, lifting, rows, parity_at };
        if lifting.size() <= words::MAX_SIZE {
            return dispatch!(self.isa, |_simd| words::encode(code, words));
        }
        #[cfg(target_arch = "x86_64")]
        if let Some(rotations) = &self.rotations {
            return rotations.encode(&mut self.slots, code, words);
        }
        dispatch!(self.isa, |simd| doubled::encode(simd, &mut self.slots, code, words));
    }
}
