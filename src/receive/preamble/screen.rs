//! Tells which roots of the short sequence may have a peak, with one root in each lane of a register.
//!
//! A DFT across the lanes needs no shuffle, and only the highest cell matters, so its outputs may come in any order. It
//! has 3 × 80 points, which need no twiddles between them (Good and Thomas), and the 80 are 8 × 10.

use std::f32::consts::TAU;

use bytemuck::{cast_slice, cast_slice_mut};
use num_complex::Complex32;

use super::beams::Beams;
use super::criteria::Bar;
use super::rows::stride;
use crate::signal::dft::{butterfly, rotate};
use crate::signal::preamble::{PREAMBLES, SHORT};
use crate::simd::{Aligned, FloatSimd, Isa, MAX_LANES, PlanarSimd, Split, dispatch};

const THIRD: usize = 80;
const CELLS: usize = 3 * THIRD;
/// The elements of a row; the rest of the DFT's input is zero.
const STRIDE: usize = 2 * THIRD;
const _: () = assert!(stride(SHORT as usize) == STRIDE);
/// The least part of a peak's power that the nearest cell has.
const IN_A_CELL: f32 = 0.74;

#[derive(Clone, Debug)]
pub(super) struct Screen {
    isa: Isa,
    lanes: usize,
    roots: usize,
    /// By batch of roots and by element, a register of real parts and one of negated imaginary parts.
    spectra: Aligned<f32>,
    /// By the 8-point DFT and by its output.
    twiddles: Box<[[Complex32; 8]; 10]>,
    work: Aligned<f32>,
}

impl Screen {
    pub fn new(isa: Isa) -> Self {
        fn lanes_of<S: FloatSimd>(_: S) -> usize {
            S::LANES
        }
        let twiddle = |power: usize| Complex32::cis(-TAU * power as f32 / THIRD as f32);
        Self {
            isa,
            lanes: dispatch!(isa, |simd| lanes_of(simd)),
            roots: 0,
            spectra: Aligned::zeroed(usize::from(PREAMBLES) * 2 * STRIDE),
            twiddles: Box::new(std::array::from_fn(|j| std::array::from_fn(|p| twiddle(j * p)))),
            work: Aligned::zeroed((3 * CELLS + 2 * THIRD) * MAX_LANES),
        }
    }

    /// Takes the rows of the roots' spectra.
    pub fn set_roots(&mut self, spectra: &[Complex32]) {
        let lanes = self.lanes;
        self.roots = spectra.len() / STRIDE;
        for (root, row) in spectra.chunks_exact(STRIDE).enumerate() {
            let batch = self.spectra[root / lanes * lanes * 2 * STRIDE..].chunks_exact_mut(2 * lanes);
            for (registers, element) in batch.zip(row) {
                (registers[root % lanes], registers[lanes + root % lanes]) = (element.re, -element.im);
            }
        }
    }

    /// A bit for each root whose highest peak in `beams` may reach the `bar`.
    pub fn run(&mut self, beams: &Beams, bar: Bar) -> u64 {
        let high = bar.lowered(IN_A_CELL) * f32::from(SHORT).powi(2);
        let (twiddles, work, mut roots) = (&*self.twiddles, &mut self.work[..], 0);
        let batches = self.spectra.chunks_exact(self.lanes * 2 * STRIDE).take(self.roots.div_ceil(self.lanes));
        for (batch, spectra) in batches.enumerate() {
            roots |= dispatch!(self.isa, |simd| run_batch(simd, beams, spectra, twiddles, work, high))
                << (batch * self.lanes);
        }
        roots & u64::MAX >> (u64::BITS as usize - self.roots)
    }
}

/// A bit for each lane that has a cell above `high`.
#[inline(always)]
fn run_batch<S: PlanarSimd>(
    simd: S,
    beams: &Beams,
    spectra: &[f32],
    twiddles: &[[Complex32; 8]; 10],
    work: &mut [f32],
    high: f32,
) -> u64 {
    let (levels, work) = cast_slice_mut::<_, S::Floats>(work).split_at_mut(CELLS);
    let (thirds, middle) = work.as_chunks_mut::<2>().0.as_chunks_mut::<THIRD>().0.split_at_mut(3);
    let (spectra, middle) = (&cast_slice::<_, Split<S>>(spectra)[..STRIDE], &mut middle[0]);
    let zero = simd.splat(0.0);
    levels.fill(zero);
    for beam in beams.rows() {
        spread::<S, 0>(simd, beam, spectra, thirds);
        spread::<S, 1>(simd, beam, spectra, thirds);
        spread::<S, 2>(simd, beam, spectra, thirds);
        for (third, levels) in thirds.iter().zip(levels.as_chunks_mut::<THIRD>().0) {
            for (j, twiddles) in twiddles.iter().enumerate() {
                butterfly::<S, 8>(
                    simd,
                    #[inline(always)]
                    |i| third[10 * i + j],
                    #[inline(always)]
                    |p, value| middle[10 * p + j] = if p == 0 { value } else { rotate(simd, value, twiddles[p]) },
                );
            }
            for (inputs, levels) in middle.as_chunks::<10>().0.iter().zip(levels.as_chunks_mut::<10>().0) {
                butterfly::<S, 10>(
                    simd,
                    #[inline(always)]
                    |j| inputs[j],
                    #[inline(always)]
                    |q, [re, im]| levels[q] = simd.mul_add(re, re, simd.mul_add(im, im, levels[q])),
                );
            }
        }
    }
    let mut highest = [zero; 2];
    for &[even, odd] in levels.as_chunks::<2>().0 {
        highest = [simd.larger(highest[0], even), simd.larger(highest[1], odd)];
    }
    let mut lanes = 0;
    for (lane, &level) in cast_slice::<_, f32>(&[simd.larger(highest[0], highest[1])]).iter().enumerate() {
        lanes |= u64::from(level > high) << lane;
    }
    lanes
}

/// Multiplies `beam` by the roots' conjugates, and takes the 3-point DFTs whose first input lies in third `FIRST`.
#[inline(always)]
fn spread<S: PlanarSimd, const FIRST: usize>(
    simd: S,
    beam: &[Complex32],
    spectra: &[Split<S>],
    thirds: &mut [[Split<S>; THIRD]],
) {
    let (beam, spectra, thirds) = (&beam[..STRIDE], &spectra[..STRIDE], &mut thirds[..3]);
    #[allow(clippy::needless_range_loop, reason = "the column is written in each of the three rows")]
    for column in (FIRST * THIRD).div_ceil(3)..((FIRST + 1) * THIRD).div_ceil(3) {
        let k = 3 * column - FIRST * THIRD;
        let (low, high) = (rotate(simd, spectra[k], beam[k]), rotate(simd, spectra[k + THIRD], beam[k + THIRD]));
        let inputs = [low, high, [simd.splat(0.0); 2]];
        butterfly::<S, 3>(
            simd,
            #[inline(always)]
            |i| inputs[(FIRST + i) % 3],
            #[inline(always)]
            |third, value| thirds[third][column] = value,
        );
    }
}
