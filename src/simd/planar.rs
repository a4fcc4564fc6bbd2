//! Arithmetic on consecutive complex numbers, with a register for each part.

use std::ops::{Add, Mul, Sub};

use bytemuck::cast_slice;
use num_complex::Complex32;

use super::{FloatSimd, Portable, SplitSimd};

/// What [`Planar`] and its users need beyond [`SplitSimd`].
pub(crate) trait PlanarSimd: SplitSimd {
    fn quotient(self, a: Self::Floats, b: Self::Floats) -> Self::Floats;
    fn root(self, a: Self::Floats) -> Self::Floats;
    /// The larger of two numbers, neither of them NaN.
    fn larger(self, a: Self::Floats, b: Self::Floats) -> Self::Floats;
    /// The inverse of [`FloatSimd::zip_floats`].
    fn unzip_floats(self, a: Self::Floats, b: Self::Floats) -> [Self::Floats; 2];

    /// The sum of the lanes.
    #[inline(always)]
    fn total(self, a: Self::Floats) -> f32 {
        cast_slice::<_, f32>(&[a]).iter().sum()
    }
}

/// [`FloatSimd::LANES`] complex numbers, in order. In memory, a row has all its real parts and then all its imaginary.
#[derive(Clone, Copy)]
pub(crate) struct Planar<S: FloatSimd> {
    simd: S,
    pub re: S::Floats,
    pub im: S::Floats,
}

impl<S: PlanarSimd> Planar<S> {
    #[inline(always)]
    pub fn new(simd: S, [re, im]: [S::Floats; 2]) -> Self {
        Self { simd, re, im }
    }

    #[inline(always)]
    pub fn splat(simd: S, value: Complex32) -> Self {
        Self::new(simd, [simd.splat(value.re), simd.splat(value.im)])
    }

    #[inline(always)]
    pub fn zero(simd: S) -> Self {
        Self::splat(simd, Complex32::ZERO)
    }

    #[inline(always)]
    pub fn load(simd: S, row: &[f32], at: usize) -> Self {
        Self::new(simd, [simd.load_floats(&row[at..]), simd.load_floats(&row[row.len() / 2 + at..])])
    }

    #[inline(always)]
    pub fn store(self, row: &mut [f32], at: usize) {
        let half = row.len() / 2;
        self.simd.store_floats(&mut row[at..], self.re);
        self.simd.store_floats(&mut row[half + at..], self.im);
    }

    #[inline(always)]
    pub fn load_interleaved(simd: S, from: &[Complex32]) -> Self {
        let from = &from[..S::LANES];
        Self::new(simd, simd.unzip_floats(simd.load_floats(from), simd.load_floats(&from[S::LANES / 2..])))
    }

    #[inline(always)]
    pub fn store_interleaved(self, to: &mut [Complex32]) {
        let (to, [low, high]) = (&mut to[..S::LANES], self.simd.zip_floats(self.re, self.im));
        self.simd.store_floats(to, low);
        self.simd.store_floats(&mut to[S::LANES / 2..], high);
    }

    /// Cheaper than [`Planar::load_interleaved`], but in the order of [`number_in_lane`](super::number_in_lane).
    #[inline(always)]
    pub fn load_split(simd: S, from: &[Complex32]) -> Self {
        let from = &from[..S::LANES];
        Self::new(simd, simd.split(simd.load_floats(from), simd.load_floats(&from[S::LANES / 2..])))
    }

    /// The inverse of [`Planar::load_split`].
    #[inline(always)]
    pub fn store_joined(self, to: &mut [Complex32]) {
        let (to, [low, high]) = (&mut to[..S::LANES], self.simd.join(self.re, self.im));
        self.simd.store_floats(to, low);
        self.simd.store_floats(&mut to[S::LANES / 2..], high);
    }

    #[inline(always)]
    pub fn scale(self, by: S::Floats) -> Self {
        Self::new(self.simd, [self.simd.mul(self.re, by), self.simd.mul(self.im, by)])
    }

    /// `self + a · by`.
    #[inline(always)]
    pub fn add_scaled(self, a: Self, by: S::Floats) -> Self {
        Self::new(self.simd, [self.simd.mul_add(a.re, by, self.re), self.simd.mul_add(a.im, by, self.im)])
    }

    /// `self + a · b`.
    #[inline(always)]
    pub fn add_product(self, a: Self, b: Self) -> Self {
        let simd = self.simd;
        let re = simd.mul_sub_from(a.im, b.im, simd.mul_add(a.re, b.re, self.re));
        Self::new(simd, [re, simd.mul_add(a.im, b.re, simd.mul_add(a.re, b.im, self.im))])
    }

    /// `self − a · b`.
    #[inline(always)]
    pub fn sub_product(self, a: Self, b: Self) -> Self {
        let simd = self.simd;
        let re = simd.mul_add(a.im, b.im, simd.mul_sub_from(a.re, b.re, self.re));
        Self::new(simd, [re, simd.mul_sub_from(a.im, b.re, simd.mul_sub_from(a.re, b.im, self.im))])
    }

    /// `self + conj(a) · b`.
    #[inline(always)]
    pub fn add_inner(self, a: Self, b: Self) -> Self {
        let simd = self.simd;
        let re = simd.mul_add(a.im, b.im, simd.mul_add(a.re, b.re, self.re));
        Self::new(simd, [re, simd.mul_sub_from(a.im, b.re, simd.mul_add(a.re, b.im, self.im))])
    }

    /// `sum + |self|²`.
    #[inline(always)]
    pub fn power_onto(self, sum: S::Floats) -> S::Floats {
        self.simd.mul_add(self.im, self.im, self.simd.mul_add(self.re, self.re, sum))
    }

    /// The sum of the numbers.
    #[inline(always)]
    pub fn total(self) -> Complex32 {
        Complex32::new(self.simd.total(self.re), self.simd.total(self.im))
    }
}

impl<S: PlanarSimd> Add for Planar<S> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self::new(self.simd, [self.simd.add(self.re, other.re), self.simd.add(self.im, other.im)])
    }
}

impl<S: PlanarSimd> Sub for Planar<S> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self::new(self.simd, [self.simd.sub(self.re, other.re), self.simd.sub(self.im, other.im)])
    }
}

impl<S: PlanarSimd> Mul for Planar<S> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        let simd = self.simd;
        let re = simd.mul_sub_from(self.im, other.im, simd.mul(self.re, other.re));
        Self::new(simd, [re, simd.mul_add(self.im, other.re, simd.mul(self.re, other.im))])
    }
}

impl PlanarSimd for Portable {
    #[inline(always)]
    fn quotient(self, a: Self::Floats, b: Self::Floats) -> Self::Floats {
        a / b
    }

    #[inline(always)]
    fn root(self, a: Self::Floats) -> Self::Floats {
        a.sqrt()
    }

    #[inline(always)]
    fn larger(self, a: Self::Floats, b: Self::Floats) -> Self::Floats {
        a.fast_max(b)
    }

    #[inline(always)]
    fn unzip_floats(self, a: Self::Floats, b: Self::Floats) -> [Self::Floats; 2] {
        self.split(a, b)
    }
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;

    use super::PlanarSimd;
    use crate::simd::{Avx2, Avx512, intrinsic_methods};

    impl PlanarSimd for Avx2 {
        intrinsic_methods! {
            fn quotient(a: __m256, b: __m256) -> __m256 { _mm256_div_ps(a, b) }
            fn root(a: __m256) -> __m256 { _mm256_sqrt_ps(a) }
            fn larger(a: __m256, b: __m256) -> __m256 { _mm256_max_ps(a, b) }
            fn unzip_floats(a: __m256, b: __m256) -> [__m256; 2] {
                let (low, high) = (_mm256_permute2f128_ps::<0x20>(a, b), _mm256_permute2f128_ps::<0x31>(a, b));
                [_mm256_shuffle_ps::<0b10_00_10_00>(low, high), _mm256_shuffle_ps::<0b11_01_11_01>(low, high)]
            }
        }
    }

    impl PlanarSimd for Avx512 {
        intrinsic_methods! {
            fn quotient(a: __m512, b: __m512) -> __m512 { _mm512_div_ps(a, b) }
            fn root(a: __m512) -> __m512 { _mm512_sqrt_ps(a) }
            fn larger(a: __m512, b: __m512) -> __m512 { _mm512_max_ps(a, b) }
            fn unzip_floats(a: __m512, b: __m512) -> [__m512; 2] {
                let even = _mm512_setr_epi32(0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30);
                let odd = _mm512_add_epi32(even, _mm512_set1_epi32(1));
                [_mm512_permutex2var_ps(a, even, b), _mm512_permutex2var_ps(a, odd, b)]
            }
        }
    }
}

#[cfg(target_arch = "aarch64")]
mod arm {
    use std::arch::aarch64::*;

    use super::PlanarSimd;
    use crate::simd::{Neon, intrinsic_methods};

    impl PlanarSimd for Neon {
        intrinsic_methods! {
            fn quotient(a: float32x4_t, b: float32x4_t) -> float32x4_t { vdivq_f32(a, b) }
            fn root(a: float32x4_t) -> float32x4_t { vsqrtq_f32(a) }
            fn larger(a: float32x4_t, b: float32x4_t) -> float32x4_t { vmaxq_f32(a, b) }
            fn unzip_floats(a: float32x4_t, b: float32x4_t) -> [float32x4_t; 2] { [vuzp1q_f32(a, b), vuzp2q_f32(a, b)] }
        }
    }
}
