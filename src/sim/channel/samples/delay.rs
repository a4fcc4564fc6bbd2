//! A tap's delay, which need not be a whole number of samples: a sinc under a Kaiser window.

use std::f64::consts::PI;
use std::ops::Range;

use num_complex::Complex32;

use super::BLOCK;
use crate::simd::{Planar, PlanarSimd};

/// The window's shape. It leaves an error of about −55 dB at the band's edge.
const BETA: f64 = 6.0;
/// The filter reaches this far either way, over the part of the sample rate that the band leaves free.
const REACH: f64 = 2.0;
/// That is enough for a band of up to 94% of the sample rate.
const MAX_REACH: f64 = 32.0;

/// Output n is the sum of `weights[j]` times input n + `first` + j.
#[derive(Clone, Debug)]
pub(crate) struct Delay {
    first: isize,
    weights: Box<[f32]>,
}

impl Delay {
    /// A delay of so many `samples`, for a band that takes this `fraction` of the sample rate.
    pub(crate) fn new(samples: f64, fraction: f64) -> Self {
        if (samples - samples.round()).abs() < 1e-6 {
            return Self { first: -samples.round() as isize, weights: [1.0].into() };
        }
        let reach = (REACH / (1.0 - fraction)).ceil().min(MAX_REACH);
        let first = -samples.floor() - reach;
        let weight = |j: usize| {
            let distance = first + j as f64 + samples;
            let window = bessel_i0(BETA * (1.0 - (distance / reach).powi(2)).sqrt()) / bessel_i0(BETA);
            (window * (PI * distance).sin() / (PI * distance)) as f32
        };
        Self { first: first as isize, weights: (0..2 * reach as usize).map(weight).collect() }
    }

    /// The inputs that output 0 reads.
    pub(crate) fn inputs(&self) -> Range<isize> {
        self.first..self.first + self.weights.len() as isize
    }

    /// Fills `output` with `gain` times all that `input` gives between two silences, from the first output that reads it.
    #[cfg(feature = "job")]
    pub(crate) fn convolve(&self, input: &[Complex32], gain: f32, output: &mut Vec<Complex32>) {
        /// So many samples stay in the L1 cache from one weight to the next.
        const RUN: usize = 1024;
        output.clear();
        output.resize(input.len() + self.weights.len() - 1, Complex32::ZERO);
        for (start, run) in (0..).step_by(RUN).zip(input.chunks(RUN)) {
            for (at, weight) in (start..).zip(self.weights.iter().rev().map(|weight| gain * weight)) {
                output[at..].iter_mut().zip(run).for_each(|(sum, sample)| *sum += sample * weight);
            }
        }
    }

    /// Writes the block that starts at `start` of `input` as a planar row, each register in split order.
    #[inline(always)]
    pub(super) fn apply<S: PlanarSimd>(&self, simd: S, input: &[Complex32], start: usize, row: &mut [f32; 2 * BLOCK]) {
        const REGISTERS: usize = 8;
        let (step, input) = (REGISTERS * S::LANES / 2, &input[start.wrapping_add_signed(self.first)..]);
        for at in (0..BLOCK).step_by(step) {
            let mut sums = [simd.splat(0.0); REGISTERS];
            for (&weight, input) in self.weights.iter().zip(input[at..].windows(step)) {
                let (weight, input) = (simd.splat(weight), &input[..step]);
                for (register, sum) in sums.iter_mut().enumerate() {
                    *sum = simd.mul_add(weight, simd.load_floats(&input[register * S::LANES / 2..]), *sum);
                }
            }
            for pair in 0..REGISTERS / 2 {
                Planar::new(simd, simd.split(sums[2 * pair], sums[2 * pair + 1])).store(row, at + pair * S::LANES);
            }
        }
    }
}

fn bessel_i0(x: f64) -> f64 {
    (1..20).rev().fold(1.0, |sum, k| 1.0 + sum * (x / f64::from(2 * k)).powi(2))
}
