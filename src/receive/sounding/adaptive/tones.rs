//! Finds the elements that a tone has hit, and replaces each by what the others predict of it.
//!
//! With Q the inverse covariance of the elements z, the error of that prediction is (Qz)(n) / Q(n, n), and its variance is
//! 1 / Q(n, n). The prediction holds every UE on the comb, so the filter still parts them afterwards.

use std::ops::Range;

use num_complex::Complex32;

use super::toeplitz::{Inverse, MAX_ORDER};
use crate::receive::p_value::quantile;
use crate::receive::sounding::Shape;
use crate::receive::sounding::profile::highest;
use crate::receive::sounding::rows::{MARGIN, Rows};
use crate::signal::sounding::BLOCK;
use crate::simd::{Aligned, Isa, Planar, PlanarSimd, dispatch};

/// An error this many deviations above the others is a tone.
const OUTLIER: f32 = 5.0;
/// The most elements that are replaced in one group and round. A tone between two subcarriers hits several.
const MAX_ERASED: usize = 8;
/// The most errors that are sorted for their median.
const MAX_SORTED: usize = 64;

#[derive(Debug)]
pub(super) struct Tones {
    isa: Isa,
    order: usize,
    ports: usize,
    /// Each row of Q over the root of its diagonal element: it gives an error of unit variance.
    filters: Aligned<[Complex32; MAX_ORDER]>,
    /// The power of each element's error, summed over the antennas.
    errors: Aligned<f32>,
}

impl Tones {
    pub fn new(isa: Isa, shape: Shape) -> Self {
        let (filters, errors) = (Aligned::zeroed(MAX_ORDER), Aligned::zeroed(shape.longest()));
        Self { isa, order: 0, ports: 0, filters, errors }
    }

    /// Says whether it replaced any element of the `rows`, which have so many `ports`.
    pub fn erase(&mut self, inverse: &Inverse, rows: &mut Rows, ports: usize) -> bool {
        (self.order, self.ports) = (inverse.rows().len(), ports);
        for (i, (filter, row)) in self.filters.iter_mut().zip(inverse.rows()).enumerate() {
            let scale = row.at(i).re.sqrt().recip();
            for (j, tap) in filter[..self.order].iter_mut().enumerate() {
                *tap = Complex32::new((row.at(j).re * scale) as f32, (row.at(j).im * scale) as f32);
            }
        }
        let erased: usize = (0..rows.groups).map(|group| self.erase_in(rows, group)).sum();
        if erased > 0 {
            rows.take_level();
        }
        erased > 0
    }

    fn erase_in(&mut self, rows: &mut Rows, group: usize) -> usize {
        let (len, span, antennas) = (rows.len, self.order * self.ports, rows.hearing.len());
        self.measure(rows, group, 0..len);
        let (mut sorted, step) = ([0; MAX_SORTED], len.div_ceil(MAX_SORTED));
        let sorted = &mut sorted[..len.div_ceil(step)];
        sorted.iter_mut().zip(self.errors.iter().step_by(step)).for_each(|(bits, error)| *bits = error.to_bits());
        let median = f32::from_bits(*sorted.select_nth_unstable(sorted.len() / 2).1);
        // A median of few errors is itself uncertain.
        let doubt = 1.0 + 8.0 / (sorted.len() * antennas) as f32;
        let threshold = median / quantile(antennas, 0.0) * quantile(antennas, OUTLIER) * doubt;

        for erased in 0..MAX_ERASED.min(len / 4) {
            let errors = &self.errors[..len];
            let worst = f32::from_bits(dispatch!(self.isa, |_simd| highest(errors)));
            let found = (worst > threshold).then(|| errors.iter().position(|&error| error == worst));
            let Some(at) = found.flatten() else { return erased };
            for antenna in rows.live.iter() {
                let (error, own_tap) = self.error(rows.row(group, antenna), at);
                rows.padded(group, antenna)[MARGIN + at] -= error / own_tap;
            }
            self.measure(rows, group, at.saturating_sub(span)..len.min(at + span));
        }
        MAX_ERASED.min(len / 4)
    }

    /// The error of the element `at`, and the weight that the element itself has in it.
    fn error(&self, row: &[Complex32], at: usize) -> (Complex32, f32) {
        let (shift, order) = (self.ports.ilog2(), self.order);
        let first = (at >> shift).saturating_sub(order / 2).min((row.len() >> shift) - order);
        let own = (at >> shift) - first;
        let (filter, values) = (&self.filters[own][..order], &row[at - (own << shift)..]);
        (filter.iter().zip(values.iter().step_by(self.ports)).map(|(tap, value)| tap * value).sum(), filter[own].re)
    }

    /// Fills the errors of these `elements`.
    fn measure(&mut self, rows: &Rows, group: usize, elements: Range<usize>) {
        let (order, ports) = (self.order, self.ports);
        // Far enough from the ends, every element takes the middle row.
        let (before, after) = (order / 2 * ports, (order - 1 - order / 2) * ports);
        let start = elements.start.max(before).min(elements.end);
        let inner = start..start + elements.end.min(rows.len - after).saturating_sub(start) / BLOCK * BLOCK;
        self.errors[elements.clone()].fill(0.0);
        for antenna in rows.hearing.iter() {
            let row = rows.row(group, antenna);
            for at in (elements.start..inner.start).chain(inner.end..elements.end) {
                self.errors[at] += self.error(row, at).0.norm_sqr();
            }
            if !inner.is_empty() {
                let (filter, values) = (&self.filters[order / 2][..order], &row[inner.start - before..]);
                let errors = &mut self.errors[inner.clone()];
                dispatch!(self.isa, |simd| add_errors(simd, filter, ports, values, errors));
            }
        }
    }
}

/// Adds the powers of the outputs of `filter`, whose taps lie `step` apart, to `errors`.
#[inline(always)]
fn add_errors<S: PlanarSimd>(simd: S, filter: &[Complex32], step: usize, values: &[Complex32], errors: &mut [f32]) {
    for (block, errors) in errors.chunks_exact_mut(S::LANES).enumerate() {
        // The taps' real and imaginary parts are summed apart, so the loop needs no shuffle.
        let mut sums = [[simd.splat(0.0); 2]; 2];
        for (tap, values) in filter.iter().zip(values[block * S::LANES..].windows(S::LANES).step_by(step)) {
            let halves = [simd.load_floats(values), simd.load_floats(&values[S::LANES / 2..])];
            for (sums, part) in sums.iter_mut().zip([tap.re, tap.im]) {
                let part = simd.splat(part);
                *sums = [simd.mul_add(part, halves[0], sums[0]), simd.mul_add(part, halves[1], sums[1])];
            }
        }
        let ([a, b], [c, d]) = (simd.unzip_floats(sums[0][0], sums[0][1]), simd.unzip_floats(sums[1][0], sums[1][1]));
        let sum = Planar::new(simd, [simd.sub(a, d), simd.add(b, c)]).power_onto(simd.load_floats(errors));
        simd.store_floats(errors, sum);
    }
}
