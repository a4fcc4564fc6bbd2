//! PRBs that need not be contiguous.

use std::ops::Range;

use num_complex::Complex32;

use super::SUBCARRIERS_PER_PRB;

const WORDS: usize = 5;

/// Some of a carrier's PRBs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct PrbSet([u64; WORDS]);

impl PrbSet {
    pub(crate) fn len(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// From the lowest PRB to past the highest.
    pub fn extent(&self) -> Range<usize> {
        let top = self.0.iter().rposition(|&word| word != 0);
        self.iter().next().unwrap_or(0)..top.map_or(0, |word| 64 * word + self.0[word].ilog2() as usize + 1)
    }

    /// The PRBs in rising order.
    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = usize> {
        let (mut word, mut left) = (0, self.0[0]);
        std::iter::from_fn(move || {
            while left == 0 {
                word += 1;
                left = *self.0.get(word)?;
            }
            let prb = 64 * word + left.trailing_zeros() as usize;
            left &= left - 1;
            Some(prb)
        })
    }

    /// Spreads `values` over these PRBs of one symbol of the carrier.
    pub fn scatter(&self, values: &[Complex32], symbol: &mut [Complex32]) {
        let by_prb = symbol.as_chunks_mut::<SUBCARRIERS_PER_PRB>().0;
        for (prb, values) in self.iter().zip(values.as_chunks().0) {
            by_prb[prb] = *values;
        }
    }

    /// The inverse of [`scatter`](Self::scatter).
    pub fn gather(&self, symbol: &[Complex32], values: &mut [Complex32]) {
        let by_prb = symbol.as_chunks::<SUBCARRIERS_PER_PRB>().0;
        for (prb, values) in self.iter().zip(values.as_chunks_mut().0) {
            *values = by_prb[prb];
        }
    }
}

impl FromIterator<usize> for PrbSet {
    fn from_iter<I: IntoIterator<Item = usize>>(prbs: I) -> Self {
        let mut words = [0; WORDS];
        for prb in prbs {
            words[prb / 64] |= 1 << (prb % 64);
        }
        Self(words)
    }
}
