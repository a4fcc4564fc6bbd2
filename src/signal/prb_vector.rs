//! Arithmetic on the twelve REs of one PRB.

use std::array::from_fn;
use std::f32::consts::TAU;

use num_complex::Complex32;

use super::SUBCARRIERS_PER_PRB;
use crate::simd::{Aligned, FloatSimd};

/// A value for each subcarrier of a PRB, or for each cyclic shift of its sequence.
pub(crate) type PrbValues = [Complex32; SUBCARRIERS_PER_PRB];

/// The cyclic shifts of a sequence of one PRB.
pub(crate) const SHIFTS: usize = SUBCARRIERS_PER_PRB;

/// A PRB of zeros.
pub(crate) const ZERO_PRB: PrbValues = [Complex32::ZERO; SUBCARRIERS_PER_PRB];

/// The phase step, from one subcarrier to the next, of a cyclic `shift`.
pub(crate) fn shift_angle(shift: usize) -> f32 {
    TAU * shift as f32 / SHIFTS as f32
}

/// The rows of the unitary DFT of one PRB, for [`PrbVector::combine`]. The DFT tells the cyclic shifts apart.
pub(crate) fn dft_rows() -> Aligned<PrbValues> {
    let twiddle = |turns: usize| Complex32::from_polar((SHIFTS as f32).sqrt().recip(), -shift_angle(turns % SHIFTS));
    Aligned::from_slice(&from_fn::<PrbValues, SHIFTS, _>(|n| from_fn(|k| twiddle(n * k))))
}

/// For [`PrbVector::dft`]: rows 0 to 6 hold the cosines of those inputs, and row 12 − n the sines of input n. Each value
/// stands in both parts.
pub(crate) fn real_dft_rows() -> Aligned<PrbValues> {
    let mut rows = dft_rows();
    for (n, row) in rows.iter_mut().enumerate() {
        *row = row.map(|twiddle| Complex32::new(1.0, 1.0) * if n <= SHIFTS / 2 { twiddle.re } else { twiddle.im });
    }
    rows
}

/// The values of one PRB in SIMD registers. If the register width does not divide 12, the last register overlaps the
/// one before.
#[derive(Clone, Copy)]
pub(crate) struct PrbVector<S: FloatSimd> {
    simd: S,
    registers: [S::Floats; SUBCARRIERS_PER_PRB / 2],
}

impl<S: FloatSimd> PrbVector<S> {
    const PER_REGISTER: usize = S::LANES / 2;
    const USED: usize = SUBCARRIERS_PER_PRB.div_ceil(Self::PER_REGISTER);

    #[inline(always)]
    pub fn zero(simd: S) -> Self {
        Self { simd, registers: [simd.splat(0.0); _] }
    }

    #[inline(always)]
    pub fn load(simd: S, prb: &PrbValues) -> Self {
        let mut row = Self::zero(simd);
        for i in 0..Self::USED {
            row.registers[i] = simd.load_floats(&prb[Self::start(i)..]);
        }
        row
    }

    #[inline(always)]
    pub fn store(self, prb: &mut PrbValues) {
        for i in 0..Self::USED {
            self.simd.store_floats(&mut prb[Self::start(i)..], self.registers[i]);
        }
    }

    /// The unitary DFT of `values`, from the `rows` of [`real_dft_rows`].
    ///
    /// Inputs n and 12 − n meet conjugate twiddles, so their sum takes the cosines and their difference the sines. That
    /// halves the products of [`combine`](Self::combine) on [`dft_rows`].
    #[inline(always)]
    pub fn dft(simd: S, rows: &[PrbValues], values: &PrbValues) -> Self {
        let (rows, mut even, mut odd) = (&rows[..SHIFTS], Self::zero(simd), Self::zero(simd));
        even.add_scaled(&rows[0], simd.splat_complex(values[0]));
        even.add_scaled(&rows[SHIFTS / 2], simd.splat_complex(values[SHIFTS / 2]));
        for n in 1..SHIFTS / 2 {
            let (low, high) = (simd.splat_complex(values[n]), simd.splat_complex(values[SHIFTS - n]));
            even.add_scaled(&rows[n], simd.add(low, high));
            odd.add_scaled(&rows[SHIFTS - n], simd.mul_add(high, simd.splat(-1.0), low));
        }
        let signs = simd.splat_complex(Complex32::new(1.0, -1.0));
        for i in 0..Self::USED {
            even.registers[i] = simd.mul_add(simd.swap_parts(odd.registers[i]), signs, even.registers[i]);
        }
        even
    }

    /// Adds `prb` times `factors`, part by part.
    #[inline(always)]
    pub fn add_scaled(&mut self, prb: &PrbValues, factors: S::Floats) {
        let row = Self::load(self.simd, prb);
        for i in 0..Self::USED {
            self.registers[i] = self.simd.mul_add(row.registers[i], factors, self.registers[i]);
        }
    }

    /// The sum of `prbs`, each times its weight.
    #[inline(always)]
    pub fn combine(simd: S, prbs: &[PrbValues], weights: &[Complex32]) -> Self {
        let (mut straight, mut crossed) = (Self::zero(simd), Self::zero(simd));
        for (prb, weight) in prbs.iter().zip(weights) {
            let (row, re, im) = (Self::load(simd, prb), simd.splat(weight.re), simd.splat(weight.im));
            for i in 0..Self::USED {
                straight.registers[i] = simd.mul_add(row.registers[i], re, straight.registers[i]);
                crossed.registers[i] = simd.mul_add(row.registers[i], im, crossed.registers[i]);
            }
        }
        let signs = simd.splat_complex(Complex32::new(-1.0, 1.0));
        for i in 0..Self::USED {
            straight.registers[i] = simd.mul_add(simd.swap_parts(crossed.registers[i]), signs, straight.registers[i]);
        }
        straight
    }

    /// Adds each RE of `values` times the conjugate of that of `reference`.
    #[inline(always)]
    pub fn add_matched(mut self, values: &PrbValues, reference: &PrbValues) -> Self {
        let simd = self.simd;
        let (values, reference) = (Self::load(simd, values), Self::load(simd, reference));
        let (even, odd) = (simd.splat_complex(Complex32::ONE), simd.splat_complex(Complex32::I));
        let minus_odd = simd.splat_complex(-Complex32::I);
        for i in 0..Self::USED {
            let (value, reference) = (values.registers[i], reference.registers[i]);
            let swapped = simd.swap_parts(reference);
            let re = simd.mul_add(reference, even, simd.mul(swapped, odd));
            let im = simd.mul_add(swapped, even, simd.mul(reference, minus_odd));
            self.registers[i] = simd.mul_add(simd.swap_parts(value), im, simd.mul_add(value, re, self.registers[i]));
        }
        self
    }

    /// Adds `prb`.
    #[inline(always)]
    pub fn plus(mut self, prb: &PrbValues) -> Self {
        let other = Self::load(self.simd, prb);
        for i in 0..Self::USED {
            self.registers[i] = self.simd.add(self.registers[i], other.registers[i]);
        }
        self
    }

    /// Adds the square of each real and imaginary part of `other`.
    #[inline(always)]
    pub fn add_squares(&mut self, other: Self) {
        for i in 0..Self::USED {
            self.registers[i] = self.simd.mul_add(other.registers[i], other.registers[i], self.registers[i]);
        }
    }

    /// Each RE's energy, after [`add_squares`](Self::add_squares).
    #[inline(always)]
    pub fn energies(self) -> [f32; SUBCARRIERS_PER_PRB] {
        let mut squares = ZERO_PRB;
        self.store(&mut squares);
        let mut energies = [0.0; SUBCARRIERS_PER_PRB];
        (0..SUBCARRIERS_PER_PRB).for_each(|at| energies[at] = squares[at].re + squares[at].im);
        energies
    }

    #[inline(always)]
    fn start(register: usize) -> usize {
        (register * Self::PER_REGISTER).min(SUBCARRIERS_PER_PRB - Self::PER_REGISTER)
    }
}
