//! How a code block divides into windows, and the interleaver between them.
//!
//! Bit `k` is step `k % steps` of window `k / steps`. Π is a polynomial and `steps` divides K, so the bits of one
//! row all come from one other row: interleaving is a shuffle of each row's lanes.

use std::sync::OnceLock;

use super::row::{ByteRow, MAX_WINDOWS, Row, RowSimd};
use crate::coding::turbo::BlockSize;

/// The steps of the longest window.
pub(super) const MAX_STEPS: usize = BlockSize::MAX_BITS / MAX_WINDOWS;

/// The windows of a code block. They are the same on every instruction set, and so is every result.
#[derive(Clone, Copy, Debug)]
pub(super) struct Windows {
    pub count: usize,
    pub steps: usize,
}

impl Windows {
    /// As many as divide every size in that part of Table 5.1.3-3.
    #[inline]
    pub fn new(size: BlockSize) -> Self {
        let count = match size.bits() {
            ..512 => 8,
            512..1024 => 16,
            _ => MAX_WINDOWS,
        };
        Self { count, steps: size.bits() / count }
    }

    /// The registers that a row takes.
    #[inline(always)]
    pub fn groups<S: RowSimd>(self) -> usize {
        self.count.div_ceil(S::WORDS).clamp(1, MAX_WINDOWS / S::WORDS)
    }
}

/// Where the items of one row come from.
#[derive(Clone, Copy, Debug, Default)]
struct Source {
    lanes: ByteRow,
    row: u8,
}

/// A reordering of a code block.
#[derive(Debug)]
pub(super) struct Shuffle(Box<[Source]>);

impl Shuffle {
    #[inline(always)]
    pub fn apply<S: RowSimd>(&self, simd: S, windows: Windows, from: &[Row], to: &mut [Row]) {
        for (source, to) in self.0.iter().zip(to) {
            let row = &from[usize::from(source.row)];
            for group in 0..windows.groups::<S>() {
                simd.set(to, group, simd.pick(row, &source.lanes, group));
            }
        }
    }
}

/// Π and its inverse.
#[derive(Debug)]
pub(super) struct Permutation {
    pub interleave: Shuffle,
    pub deinterleave: Shuffle,
}

impl Permutation {
    /// That of each code block size.
    pub fn shared() -> &'static [Self] {
        static SHARED: OnceLock<Vec<Permutation>> = OnceLock::new();
        SHARED.get_or_init(|| BlockSize::all().map(Self::new).collect())
    }

    fn new(size: BlockSize) -> Self {
        let steps = Windows::new(size).steps;
        let mut shuffles = [(); 2].map(|()| Shuffle(vec![Source::default(); steps].into()));
        for (i, pi) in size.permutation().enumerate() {
            for (Shuffle(sources), (to, from)) in shuffles.iter_mut().zip([(i, pi), (pi, i)]) {
                let source = &mut sources[to % steps];
                (source.row, source.lanes[to / steps]) = ((from % steps) as u8, (from / steps) as u8);
            }
        }
        let [interleave, deinterleave] = shuffles;
        Self { interleave, deinterleave }
    }
}
