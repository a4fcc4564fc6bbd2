//! Kernels on rows: sequences that are padded with zeros to whole blocks.

use bytemuck::cast_slice;
use num_complex::Complex32;

use crate::signal::preamble::{BLOCK, factors};
use crate::simd::{FloatSimd, Isa, Planar, PlanarSimd, dispatch};

/// The length of a row for a sequence of `len`.
pub(super) const fn stride(len: usize) -> usize {
    len.next_multiple_of(BLOCK)
}

/// The sum of conj(a) · b.
pub(super) fn inner_product(isa: Isa, a: &[Complex32], b: &[Complex32]) -> Complex32 {
    #[inline(always)]
    fn kernel<S: PlanarSimd>(simd: S, a: &[Complex32], b: &[Complex32]) -> Complex32 {
        // Two sums halve the wait for each addition.
        let mut sums = [Planar::zero(simd); 2];
        for (a, b) in a.chunks_exact(2 * S::LANES).zip(b.chunks_exact(2 * S::LANES)) {
            for (half, sum) in sums.iter_mut().enumerate() {
                let at = half * S::LANES;
                *sum = sum.add_inner(Planar::load_split(simd, &a[at..]), Planar::load_split(simd, &b[at..]));
            }
        }
        (sums[0] + sums[1]).total()
    }
    dispatch!(isa, |simd| kernel(simd, a, b))
}

/// Adds `factor` times `row` to `sum`.
pub(super) fn add_scaled(isa: Isa, sum: &mut [Complex32], row: &[Complex32], factor: Complex32) {
    #[inline(always)]
    fn kernel<S: FloatSimd>(simd: S, sum: &mut [Complex32], row: &[Complex32], [straight, crossed]: [Complex32; 2]) {
        let (straight, crossed) = (simd.splat_complex(straight), simd.splat_complex(crossed));
        for (sum, row) in sum.chunks_exact_mut(S::LANES / 2).zip(row.chunks_exact(S::LANES / 2)) {
            let values = simd.load_floats(row);
            let partial = simd.mul_add(values, straight, simd.load_floats(sum));
            simd.store_floats(sum, simd.mul_add(simd.swap_parts(values), crossed, partial));
        }
    }
    dispatch!(isa, |simd| kernel(simd, sum, row, factors(factor)));
}

/// Multiplies `row` by `factor`.
pub(super) fn scale(isa: Isa, row: &mut [Complex32], factor: f32) {
    dispatch!(isa, |_simd| for part in bytemuck::cast_slice_mut::<_, f32>(row) {
        *part *= factor;
    });
}

/// The greatest of a register's powers. They are not negative, so they are in the order of their bits.
#[inline(always)]
pub(super) fn highest_lane<S: FloatSimd>(powers: S::Floats) -> f32 {
    f32::from_bits(cast_slice::<_, u32>(&[powers]).iter().copied().fold(0, u32::max))
}
