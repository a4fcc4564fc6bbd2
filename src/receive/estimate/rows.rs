//! Rows of complex numbers in the form that [`Planar`](crate::simd::Planar) loads.

use num_complex::Complex32;

use crate::simd::{Aligned, MAX_LANES, Planar, PlanarSimd};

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

    /// Two different rows.
    #[inline(always)]
    pub fn row_mut_and_row(&mut self, written: usize, read: usize) -> (&mut [f32], &[f32]) {
        let len = 2 * self.width;
        let (lower, upper) = self.values.split_at_mut(len * written.max(read));
        let (lower, upper) = (&mut lower[len * written.min(read)..][..len], &mut upper[..len]);
        if written < read { (lower, upper) } else { (upper, lower) }
    }
}

/// A register from the start of `elements`, with zeros for any that it lacks.
#[inline(always)]
pub(super) fn load_some<S: PlanarSimd>(simd: S, elements: &[Complex32]) -> Planar<S> {
    if elements.len() >= S::LANES {
        return Planar::load_interleaved(simd, elements);
    }
    // Allocations are multiples of four subcarriers, and copies of a fixed size need no call to `memcpy`.
    let mut padded = [[Complex32::ZERO; 4]; MAX_LANES / 4];
    for (index, padded) in padded.iter_mut().enumerate() {
        if let Some(four) = elements.as_chunks().0.get(index) {
            *padded = *four;
        }
    }
    Planar::load_interleaved(simd, padded.as_flattened())
}
