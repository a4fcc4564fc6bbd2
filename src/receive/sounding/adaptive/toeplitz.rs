//! The inverse of a covariance matrix of evenly spaced elements. Its condition reaches 10⁷, so it needs double precision.

use bytemuck::{Pod, Zeroable};
use num_complex::Complex64;

use crate::simd::{Aligned, Isa, dispatch};

/// The largest matrix.
pub(super) const MAX_ORDER: usize = 48;
/// The kernels work on this many numbers at a time.
const LANES: usize = 4;

/// A vector, with room for a kernel to run past its end.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Vector {
    re: [f64; MAX_ORDER + LANES],
    im: [f64; MAX_ORDER + LANES],
}

impl Vector {
    pub fn from_fn(len: usize, mut value: impl FnMut(usize) -> Complex64) -> Self {
        let mut vector = Self::zeroed();
        (0..len).for_each(|at| vector.set(at, value(at)));
        vector
    }

    #[inline]
    pub fn at(&self, at: usize) -> Complex64 {
        Complex64::new(self.re[at], self.im[at])
    }

    #[inline]
    pub fn set(&mut self, at: usize, value: Complex64) {
        (self.re[at], self.im[at]) = (value.re, value.im);
    }

    /// Adds `factor` times the `len` numbers of `other` from `first` on, and up to three more.
    #[inline(always)]
    pub fn add(&mut self, factor: Complex64, other: &Self, first: usize, len: usize) {
        let len = len.next_multiple_of(LANES);
        let (re, im) = (self.re[..len].as_chunks_mut::<LANES>().0, self.im[..len].as_chunks_mut::<LANES>().0);
        let (a, b) = (other.re[first..][..len].as_chunks::<LANES>().0, other.im[first..][..len].as_chunks::<LANES>().0);
        for (((re, im), &a), &b) in re.iter_mut().zip(im).zip(a).zip(b) {
            let (mut new_re, mut new_im) = (*re, *im);
            for lane in 0..LANES {
                new_re[lane] += factor.re * a[lane] - factor.im * b[lane];
                new_im[lane] += factor.re * b[lane] + factor.im * a[lane];
            }
            (*re, *im) = (new_re, new_im);
        }
    }

    /// Σ c(k) · `phasors`(k) over k from 1 − `len` to `len` − 1, where this holds c(k) = conj(c(−k)) and then zeros.
    #[inline(always)]
    pub fn two_sided_sum(&self, phasors: &Self, len: usize) -> f64 {
        let (len, mut sums) = (len.next_multiple_of(LANES), [0.0; LANES]);
        let (a, b) = (self.re[..len].as_chunks::<LANES>().0, self.im[..len].as_chunks::<LANES>().0);
        let (c, d) = (phasors.re[..len].as_chunks::<LANES>().0, phasors.im[..len].as_chunks::<LANES>().0);
        for (((a, b), c), d) in a.iter().zip(b).zip(c).zip(d) {
            for lane in 0..LANES {
                sums[lane] += a[lane] * c[lane] - b[lane] * d[lane];
            }
        }
        2.0 * sums.iter().sum::<f64>() - self.re[0]
    }
}

/// Q = R⁻¹, where R(i, j) = r(i − j). Each row ends in zeros.
#[derive(Debug)]
pub(super) struct Inverse {
    isa: Isa,
    order: usize,
    rows: Aligned<Vector>,
}

impl Inverse {
    pub fn new(isa: Isa) -> Self {
        Self { isa, order: 0, rows: Aligned::zeroed(MAX_ORDER) }
    }

    pub fn rows(&self) -> &[Vector] {
        &self.rows[..self.order]
    }

    /// Inverts the matrix of the first `order` of `lags`, by Levinson's recursion and the Gohberg-Semencul formula.
    pub fn set(&mut self, lags: &Vector, order: usize) {
        let (mut predictor, mut error) = ([Complex64::ZERO; MAX_ORDER], lags.re[0]);
        predictor[0] = Complex64::ONE;
        for m in 1..order {
            let reflection = -(0..m).map(|j| lags.at(m - j) * predictor[j]).sum::<Complex64>() / error;
            for j in 0..=m / 2 {
                let (low, high) = (predictor[j], predictor[m - j]);
                (predictor[j], predictor[m - j]) = (low + reflection * high.conj(), high + reflection * low.conj());
            }
            error *= 1.0 - reflection.norm_sqr();
        }
        let forward = Vector::from_fn(order, |j| predictor[j].conj());
        let backward = Vector::from_fn(order, |j| if j == 0 { Complex64::ZERO } else { predictor[order - j] });
        let mut row = Vector::zeroed();
        dispatch!(self.isa, |_simd| for (i, kept) in self.rows[..order].iter_mut().enumerate() {
            row.re.copy_within(..order - 1, 1);
            row.im.copy_within(..order - 1, 1);
            row.set(0, Complex64::ZERO);
            row.add(forward.at(i).conj() / error, &forward, 0, order);
            row.add(-backward.at(i).conj() / error, &backward, 0, order);
            *kept = row;
        });
        self.order = order;
    }

    /// The conjugate of Q times `column`, which is also the conjugate transpose of `column` times Q.
    pub fn conjugate_product(&self, column: &Vector) -> Vector {
        let mut product = Vector::zeroed();
        dispatch!(self.isa, |_simd| for (i, row) in self.rows().iter().enumerate() {
            product.add(column.at(i).conj(), row, 0, self.order);
        });
        product
    }
}
