//! Rows of complex numbers in the form that [`Planar`](crate::simd::Planar) loads.

use num_complex::Complex32;

use crate::simd::{Aligned, MAX_LANES};

/// Rows of one width, which each transmission sets anew so that a small one stays in a few cache lines.
#[derive(Debug)]
pub(super) struct Rows {
    values: Aligned<f32>,
    width: usize,
}

/// The width that lets a whole register be loaded at any of a row's first `len` entries.
pub(super) fn padded(len: usize) -> usize {
    len.next_multiple_of(MAX_LANES) + MAX_LANES
}

impl Rows {
    /// Room for `count` rows of `width` numbers, or for more that are narrower.
    pub fn new(count: usize, width: usize) -> Self {
        Self { values: Aligned::zeroed(2 * count * width), width }
    }

    pub fn set_width(&mut self, width: usize) {
        self.width = width;
    }

    #[inline(always)]
    pub fn width(&self) -> usize {
        self.width
    }

    #[inline(always)]
    pub fn row(&self, index: usize) -> &[f32] {
        &self.values[2 * self.width * index..][..2 * self.width]
    }

    #[inline(always)]
    pub fn row_mut(&mut self, index: usize) -> &mut [f32] {
        &mut self.values[2 * self.width * index..][..2 * self.width]
    }

    #[inline(always)]
    pub fn get(&self, index: usize, at: usize) -> Complex32 {
        let row = self.row(index);
        Complex32::new(row[at], row[self.width + at])
    }

    #[inline(always)]
    pub fn set(&mut self, index: usize, at: usize, value: Complex32) {
        let (width, row) = (self.width, self.row_mut(index));
        (row[at], row[width + at]) = (value.re, value.im);
    }

    /// Fills a row with the RE at `place` in each span of `elements`, and pads it with zeros.
    #[inline(always)]
    pub fn gather(&mut self, index: usize, elements: &[Complex32], span_len: usize, place: usize) {
        let (width, count) = (self.width, elements.len() / span_len);
        let (re, im) = self.row_mut(index).split_at_mut(width);
        for ((re, im), span) in re.iter_mut().zip(&mut *im).zip(elements.chunks_exact(span_len)) {
            (*re, *im) = (span[place].re, span[place].im);
        }
        re[count..].fill(0.0);
        im[count..].fill(0.0);
    }
}
