//! What synthesis and analysis share: a short DFT that holds the preamble's narrow band, and the filter between that DFT's
//! rate and the carrier's.
//!
//! The filter is only [`SPAN`] slow samples long. It need not be flat, because each subcarrier is divided by its response;
//! it only has to reject the band's images, which it does by about 90 dB. This is the method of non-uniform FFTs, with their
//! "exponential of a semicircle" kernel. Shifting the taps to the band's centre saves mixing the samples.

use std::f64::consts::{PI, TAU};

use num_complex::Complex32;

use super::ramp::{BLOCK, factors, rotate};
use crate::signal::dft::{Dft, Direction, Planner};
use crate::simd::{Aligned, Isa, MAX_LANES};

/// The filter's length, in samples at the slow rate.
pub(super) const SPAN: usize = 6;
/// Decimation makes this many slow samples at once.
pub(super) const ROWS: usize = 4;
/// The filter works on runs of this many slow samples, whose fast ones fit in the L1 cache.
pub(super) const RUN: usize = 16 * ROWS;
/// The most complex numbers in a register.
pub(super) const REGISTER: usize = MAX_LANES / 2;
/// The least ratio of the short DFT's length to the sequence's.
const MIN_OVERSAMPLING: f64 = 1.8;
/// Below this ratio of the rates, one long DFT is faster.
const MIN_RATIO: usize = 4;

/// Where a preamble lies against a run of samples.
#[derive(Clone, Copy, Debug)]
pub struct Placement {
    /// The frequency of the sequence's first element, in the preamble's subcarriers above 0 Hz.
    pub first_subcarrier: i32,
    /// How many samples after the run's first the CP ends. Every subcarrier has phase zero there.
    pub origin: f64,
}

/// The transform and the filter for one sequence length and one sample rate.
#[derive(Clone, Debug)]
pub(super) struct Band {
    pub isa: Isa,
    /// The sequence's length.
    pub len: usize,
    /// The carrier's samples for each slow one. At 1 there is no filter.
    pub ratio: usize,
    pub dft: Dft,
    /// The filter at 0 Hz, and then zeros.
    kernel: Aligned<Complex32>,
    /// The filter at the band's centre, as the two [`factors`] of each tap.
    pub taps: [Aligned<Complex32>; 2],
    /// For each subcarrier, what undoes the filter's response and makes the whole transform unitary.
    weights: Box<[f32]>,
    /// The sequence, padded to whole blocks.
    pub sequence: Aligned<Complex32>,
    pub spectrum: Aligned<Complex32>,
    /// A period at the slow rate, and room for the filter to run on.
    pub slow: Aligned<Complex32>,
    pub scratch: Aligned<Complex32>,
}

impl Band {
    /// For a sequence of `len` whose period is `period` samples, at least `len`.
    pub fn new(isa: Isa, len: usize, period: usize, direction: Direction) -> Self {
        let most = (period as f64 / (MIN_OVERSAMPLING * len as f64)) as usize;
        let ratio = (MIN_RATIO..=most).rfind(|ratio| period.is_multiple_of(ROWS * ratio)).unwrap_or(1);
        let dft = Planner::new(isa).plan(period / ratio, direction);
        let shape = Kernel::new(dft.len() as f64 / len as f64);

        let mut kernel = Aligned::zeroed((SPAN * ratio + REGISTER).next_multiple_of(BLOCK));
        for (j, tap) in kernel[..SPAN * ratio].iter_mut().enumerate() {
            *tap = Complex32::from(shape.at(j as f64 / ratio as f64 - SPAN as f64 / 2.0) as f32);
        }
        let weight = |from_centre: usize| match ratio {
            1 => 1.0,
            _ => 1.0 / (shape.response(from_centre as f64 / dft.len() as f64) * (ratio as f64).sqrt()) as f32,
        };
        let half: Vec<_> = (0..=len / 2).map(weight).collect();
        let weights = (0..len).map(|k| half[k.abs_diff(len / 2)]).collect();
        let [sequence, spectrum, slow, scratch] =
            [len.next_multiple_of(BLOCK), dft.len(), dft.len() + SPAN, dft.scratch_len()].map(Aligned::zeroed);
        let taps = [kernel.clone(), kernel.clone()];
        Self { isa, len, ratio, dft, kernel, taps, weights, sequence, spectrum, slow, scratch }
    }

    /// The carrier's samples in a period.
    pub fn period(&self) -> usize {
        self.ratio * self.dft.len()
    }

    /// Shifts the filter to the band that starts at `first_subcarrier`.
    pub fn tune(&mut self, first_subcarrier: i32) {
        let step = f64::from(first_subcarrier + self.len as i32 / 2) / self.period() as f64;
        let [straight, crossed] = &mut self.taps;
        straight.copy_from_slice(&self.kernel);
        rotate(self.isa, straight, 1.0, -step * (SPAN / 2 * self.ratio) as f64, step);
        for (straight, crossed) in straight.iter_mut().zip(crossed.iter_mut()) {
            [*straight, *crossed] = factors(*straight);
        }
    }

    /// Multiplies the sequence by its weights and `scale`, and moves it `advance` samples earlier.
    pub fn compensate(&mut self, first_subcarrier: i32, scale: f64, advance: f64) {
        for (element, weight) in self.sequence.iter_mut().zip(&self.weights) {
            *element *= weight;
        }
        let step = advance / self.period() as f64;
        rotate(self.isa, &mut self.sequence, scale, step * f64::from(first_subcarrier), step);
    }

    /// The short DFT's bin for `first_subcarrier`, and how many elements fit from there to its end.
    pub fn bins(&self, first_subcarrier: i32) -> (usize, usize) {
        let first = first_subcarrier.rem_euclid(self.dft.len() as i32) as usize;
        (first, self.len.min(self.dft.len() - first))
    }
}

/// The filter as a function of time, in slow samples from its middle.
struct Kernel {
    steepness: f64,
}

impl Kernel {
    /// The points in each slow sample at which the response is integrated.
    const POINTS: usize = 8;

    fn new(oversampling: f64) -> Self {
        Self { steepness: 0.97 * PI * SPAN as f64 * (1.0 - 0.5 / oversampling) }
    }

    fn at(&self, time: f64) -> f64 {
        let across = 2.0 * time / SPAN as f64;
        (self.steepness * ((1.0 - across * across).sqrt() - 1.0)).exp()
    }

    /// At `frequency` cycles in a slow sample.
    fn response(&self, frequency: f64) -> f64 {
        let times = (0..SPAN / 2 * Self::POINTS).map(|point| (point as f64 + 0.5) / Self::POINTS as f64);
        times.map(|time| self.at(time) * (TAU * frequency * time).cos()).sum::<f64>() * 2.0 / Self::POINTS as f64
    }
}
