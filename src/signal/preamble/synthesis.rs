//! A preamble's samples: a short inverse DFT, and interpolation to the carrier's rate.

use std::ops::Range;

use num_complex::Complex32;

use super::band::{Band, Placement, REGISTER, RUN, SPAN};
use super::sequence::spectrum;
use crate::signal::dft::Direction;
use crate::signal::ofdm::{Sample, Samples, quantise};
use crate::simd::{Aligned, Isa, SplitSimd, dispatch};

/// Makes the samples of preambles of one length, at one sample rate.
#[derive(Clone, Debug)]
pub struct Synthesizer {
    band: Band,
    /// Samples on their way to 16 bits.
    staged: Aligned<Complex32>,
}

impl Synthesizer {
    /// For a sequence of `len` whose period is `period` samples.
    pub fn new(isa: Isa, len: usize, period: usize) -> Self {
        let band = Band::new(isa, len, period, Direction::Inverse);
        Self { staged: Aligned::zeroed(RUN * band.ratio + REGISTER), band }
    }

    /// Fills `samples` with `gain` times the periodic signal of the preamble with this root and cyclic shift.
    ///
    /// One period is the unitary inverse DFT of the placed sequence. `samples` holds at least a period and a CP.
    pub fn synthesize<S: Sample>(&mut self, (root, shift): (u16, u16), at: Placement, gain: f32, samples: &mut [S]) {
        let band = &mut self.band;
        spectrum(band.isa, root, shift, &mut band.sequence[..band.len]);
        // The filter looks ahead, which brings the signal forward.
        let lead = if band.ratio == 1 { 0 } else { (SPAN / 2 - 1) * band.ratio };
        band.compensate(at.first_subcarrier, gain.into(), -at.origin - lead as f64);

        let (first, unwrapped) = band.bins(at.first_subcarrier);
        let (low, high) = band.sequence[..band.len].split_at(unwrapped);
        band.spectrum.fill(Complex32::ZERO);
        band.spectrum[first..][..low.len()].copy_from_slice(low);
        band.spectrum[..high.len()].copy_from_slice(high);
        band.dft.run(&band.spectrum, &mut band.slow[..band.dft.len()], &mut band.scratch);
        band.slow.copy_within(..SPAN, band.dft.len());

        let period = band.period();
        self.write_period(at.first_subcarrier, S::format(samples));
        for start in (period..samples.len()).step_by(period) {
            samples.copy_within(..period.min(samples.len() - start), start);
        }
    }

    /// It may overwrite a register's worth of samples beyond the period.
    fn write_period(&mut self, first_subcarrier: i32, samples: Samples) {
        let (band, staged) = (&mut self.band, &mut self.staged[..]);
        let (period, ratio) = (band.period(), band.ratio);
        if ratio == 1 {
            return match samples {
                Samples::Float(samples) => samples[..period].copy_from_slice(&band.slow[..period]),
                Samples::Fixed(to) => {
                    dispatch!(band.isa, |simd| quantise(simd, &band.slow[..period], &mut to[..period]))
                }
            };
        }
        band.tune(first_subcarrier);
        let (slow, taps) = (&band.slow[..], [&band.taps[0][..], &band.taps[1][..]]);
        let runs = (0..band.dft.len()).step_by(RUN).map(|row| row..band.dft.len().min(row + RUN));
        match samples {
            Samples::Float(samples) => dispatch!(band.isa, |simd| for Range { start, end } in runs {
                interpolate(simd, taps, ratio, &slow[start..end + SPAN - 1], &mut samples[start * ratio..]);
            }),
            Samples::Fixed(samples) => dispatch!(band.isa, |simd| for Range { start, end } in runs {
                interpolate(simd, taps, ratio, &slow[start..end + SPAN - 1], staged);
                quantise(simd, &staged[..(end - start) * ratio], &mut samples[start * ratio..end * ratio]);
            }),
        }
    }
}

/// Makes a row of `ratio` samples from each [`SPAN`] consecutive ones of `slow`. The taps of one column stay in registers.
///
/// A row's last register may spill into the next row. Working backwards lets that row's first register mend it.
#[inline(always)]
fn interpolate<S: SplitSimd>(
    simd: S,
    [straight, crossed]: [&[Complex32]; 2],
    ratio: usize,
    slow: &[Complex32],
    samples: &mut [Complex32],
) {
    let (width, zero) = (S::LANES / 2, simd.splat(0.0));
    for register in (0..ratio.div_ceil(width)).rev() {
        let mut taps = [[zero; 2]; SPAN];
        for (index, taps) in taps.iter_mut().rev().enumerate() {
            let at = register * width + index * ratio;
            *taps = [simd.load_floats(&straight[at..]), simd.load_floats(&crossed[at..])];
        }
        for (row, values) in slow.windows(SPAN).enumerate() {
            let (at, mut sums) = (row * ratio + register * width, [zero; 2]);
            let to = &mut samples[at..at + width];
            for (&value, taps) in values.iter().zip(&taps) {
                let value = simd.splat_complex(value);
                sums = [simd.mul_add(value, taps[0], sums[0]), simd.mul_add(value, taps[1], sums[1])];
            }
            simd.store_floats(to, simd.sub(sums[0], simd.swap_parts(sums[1])));
        }
    }
}
