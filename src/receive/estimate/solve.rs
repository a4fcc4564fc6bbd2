//! Solves small Hermitian systems, one in each SIMD lane.

use crate::simd::{Planar, PlanarSimd};

/// A · x = b, for a positive definite A of which only the lower triangle is kept.
pub(super) struct System<S: PlanarSimd, const N: usize> {
    simd: S,
    pub matrix: [[Planar<S>; N]; N],
    pub right: [Planar<S>; N],
}

impl<S: PlanarSimd, const N: usize> System<S, N> {
    /// A = `diagonal` · I and b = 0.
    #[inline(always)]
    pub fn new(simd: S, diagonal: S::Floats) -> Self {
        let mut matrix = [[Planar::zero(simd); N]; N];
        for (i, row) in matrix.iter_mut().enumerate() {
            row[i].re = diagonal;
        }
        Self { simd, matrix, right: [Planar::zero(simd); N] }
    }

    /// Adds the observation `value` = `gains` · x to the normal equations.
    #[inline(always)]
    pub fn observe(&mut self, gains: &[Planar<S>; N], value: Planar<S>) {
        for i in 0..N {
            for j in 0..N {
                if j < i {
                    self.matrix[i][j] = self.matrix[i][j].add_inner(gains[i], gains[j]);
                }
            }
            self.matrix[i][i].re = gains[i].power_onto(self.matrix[i][i].re);
            self.right[i] = self.right[i].add_inner(gains[i], value);
        }
    }

    /// Returns x and the diagonal of A⁻¹, by the factorisation A = L·D·Lᴴ. Pivots are kept at `least` or more, against
    /// rounding.
    #[inline(always)]
    pub fn solve(self, least: S::Floats) -> ([Planar<S>; N], [S::Floats; N]) {
        let Self { simd, mut matrix, mut right } = self;
        let zero = Planar::zero(simd);
        // L⁻¹ below its diagonal, and D⁻¹.
        let (mut inverse, mut pivots) = ([[zero; N]; N], [zero.re; N]);
        for j in 0..N {
            pivots[j] = simd.quotient(simd.splat(1.0), simd.larger(matrix[j][j].re, least));
            for i in 0..N {
                if i > j {
                    let factor = zero - matrix[i][j].scale(pivots[j]);
                    for k in 0..N {
                        if k < j {
                            inverse[i][k] = inverse[i][k] + factor * inverse[j][k];
                        } else if k > j && k <= i {
                            matrix[i][k] = matrix[i][k].add_inner(matrix[k][j], factor);
                        }
                    }
                    (inverse[i][j], right[i]) = (factor, right[i] + factor * right[j]);
                }
            }
        }
        let (mut solution, mut diagonal) = ([zero; N], pivots);
        for i in 0..N {
            solution[i] = right[i].scale(pivots[i]);
            for j in 0..N {
                if j < i {
                    solution[j] = solution[j].add_inner(inverse[i][j], solution[i]);
                    diagonal[j] = simd.mul_add(inverse[i][j].power_onto(zero.re), pivots[i], diagonal[j]);
                }
            }
        }
        (solution, diagonal)
    }
}
