//! Inverts a Hermitian matrix, with the one kernel that this and its users need.

use num_complex::Complex32;

use crate::simd::FloatSimd;

/// Rows are padded to a multiple of this many values, which fill the widest register.
pub(crate) const PADDING: usize = 8;
/// The least pivot, as a fraction of its diagonal entry. Rounding would swamp a smaller one.
const LEAST_PIVOT: f32 = 1e-5;

/// Adds `factor` times `from` to the first `len` values of `to`, and to those up to the next multiple of [`PADDING`].
#[inline(always)]
pub(crate) fn add_scaled<S: FloatSimd>(
    simd: S,
    to: &mut [Complex32],
    from: &[Complex32],
    factor: Complex32,
    len: usize,
) {
    let (straight, crossed) = (simd.splat(factor.re), simd.splat_complex(Complex32::new(-factor.im, factor.im)));
    let (len, step) = (len.next_multiple_of(S::LANES / 2), S::LANES / 2);
    for (to, from) in to[..len].chunks_exact_mut(step).zip(from[..len].chunks_exact(step)) {
        let from = simd.load_floats(from);
        let sum = simd.mul_add(from, straight, simd.load_floats(to));
        simd.store_floats(to, simd.mul_add(simd.swap_parts(from), crossed, sum));
    }
}

/// Replaces a positive definite matrix of `size` rows with the columns of its inverse, by the sweep operator.
///
/// Only the lower triangle is read. The rows lie `size` apart, rounded up to [`PADDING`], and one more row is scratch.
#[inline(always)]
pub(crate) fn invert<S: FloatSimd>(simd: S, matrix: &mut [Complex32], size: usize) {
    let stride = size.next_multiple_of(PADDING);
    let (matrix, pivot_row) = matrix[..(size + 1) * stride].split_at_mut(size * stride);
    let least = LEAST_PIVOT * (0..size).map(|at| matrix[at * stride + at].re).fold(f32::MAX, f32::min);
    pivot_row.fill(Complex32::ZERO);
    for pivot in 0..size {
        let scale = matrix[pivot * stride + pivot].re.max(least).recip();
        pivot_row[..pivot].copy_from_slice(&matrix[pivot * stride..][..pivot]);
        (pivot + 1..size).for_each(|at| pivot_row[at] = matrix[at * stride + pivot].conj());
        pivot_row[pivot] = Complex32::ZERO;
        for (at, row) in matrix.chunks_exact_mut(stride).enumerate() {
            let factor = pivot_row[at].conj() * scale;
            add_scaled(simd, row, pivot_row, -factor, at + 1);
            row[pivot] = factor;
        }
        matrix[pivot * stride..].iter_mut().zip(&pivot_row[..pivot]).for_each(|(to, value)| *to = value * scale);
        matrix[pivot * stride + pivot] = (-scale).into();
    }
    for (row, column) in (0..size).flat_map(|row| (0..=row).map(move |column| (row, column))) {
        let entry = -matrix[row * stride + column];
        (matrix[row * stride + column], matrix[column * stride + row]) = (entry.conj(), entry);
    }
}
