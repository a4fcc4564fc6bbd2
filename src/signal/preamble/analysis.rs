//! From samples back to a preamble's subcarriers: decimation, and a short DFT.

use bytemuck::{Pod, cast_slice, cast_slice_mut};
use num_complex::{Complex, Complex32};

use super::band::{Band, REGISTER, ROWS, RUN, SPAN};
use super::{Burst, Shape};
use crate::signal::dft::Direction;
use crate::signal::ofdm::{FULL_SCALE, Received, copy_scaled};
use crate::simd::{Aligned, FloatSimd, Isa, dispatch};

/// The inverse of a [`Synthesizer`](super::synthesis::Synthesizer).
#[derive(Clone, Debug)]
pub struct Analyzer {
    band: Band,
    /// A run of input, where it cannot be read in place.
    staged: Aligned<Complex32>,
    /// The mean of two periods; empty if those are never added.
    folded: Aligned<Complex32>,
}

impl Analyzer {
    /// For one period at a time, or if it `takes_pairs` also for two.
    pub fn new(isa: Isa, Shape { len, period }: Shape, takes_pairs: bool) -> Self {
        let band = Band::new(isa, len, period, Direction::Forward);
        let [staged, folded] = [run_samples(RUN, band.ratio), usize::from(takes_pairs) * period].map(Aligned::zeroed);
        Self { band, staged, folded }
    }

    /// The preamble's bins of the unitary DFT of `window`, divided by `gain`. The window is one of the burst's periods,
    /// or two, of which it takes the mean.
    pub fn analyze(&mut self, window: Received, burst: &Burst, gain: f32) -> &[Complex32] {
        let (Self { band, staged, folded }, at) = (self, burst.placement(burst.window().start));
        let (is_pair, period) = (|len| len > band.period(), band.period());
        let window = match window {
            Received::Float(pair) if is_pair(pair.len()) => {
                dispatch!(band.isa, |_simd| fold(pair.split_at(period), 0.5, folded));
                Received::Float(folded)
            }
            Received::Fixed(pair) if is_pair(pair.len()) => {
                dispatch!(band.isa, |_simd| fold(pair.split_at(period), 0.5 / FULL_SCALE, folded));
                Received::Float(folded)
            }
            single => single,
        };
        let lead = if band.ratio == 1 {
            dispatch!(band.isa, |_simd| copy(window, 0, &mut band.slow[..period]));
            0
        } else {
            band.tune(at.first_subcarrier);
            decimate(band, staged, window);
            SPAN / 2 * band.ratio
        };
        band.dft.run(&band.slow[..band.dft.len()], &mut band.spectrum, &mut band.scratch);
        let (first, unwrapped) = band.bins(at.first_subcarrier);
        let (low, high) = band.sequence[..band.len].split_at_mut(unwrapped);
        low.copy_from_slice(&band.spectrum[first..][..low.len()]);
        high.copy_from_slice(&band.spectrum[..high.len()]);
        band.compensate(at.first_subcarrier, f64::from(gain).recip(), at.origin - lead as f64);
        &band.sequence[..band.len]
    }
}

/// The filter wraps round the window's end, as the DFT does.
fn decimate(band: &mut Band, staged: &mut [Complex32], window: Received) {
    let (ratio, period, taps) = (band.ratio, band.period(), [&band.taps[0][..], &band.taps[1][..]]);
    dispatch!(band.isa, |simd| for (run, slow) in band.slow[..period / ratio].chunks_mut(RUN).enumerate() {
        let (start, len) = (run * RUN * ratio, run_samples(slow.len(), ratio));
        let samples = match window {
            Received::Float(window) if start + len <= period => &window[start..],
            _ => {
                let (head, tail) = staged[..len].split_at_mut(len.min(period - start));
                copy(window, start, head);
                copy(window, 0, tail);
                &staged[..]
            }
        };
        for (index, slow) in slow.as_chunks_mut::<ROWS>().0.iter_mut().enumerate() {
            filter(simd, taps, ratio, &samples[index * ROWS * ratio..], slow);
        }
    });
}

/// Writes the sum of two periods, times `scale`.
#[inline(always)]
fn fold<T: Pod + Into<f32>>((first, second): (&[Complex<T>], &[Complex<T>]), scale: f32, to: &mut [Complex32]) {
    let parts = cast_slice::<_, T>(first).iter().zip(cast_slice::<_, T>(second));
    for (to, (&first, &second)) in cast_slice_mut::<_, f32>(to).iter_mut().zip(parts) {
        *to = first.into() * scale + second.into() * scale;
    }
}

/// The input that `rows` slow samples need, in whole registers.
fn run_samples(rows: usize, ratio: usize) -> usize {
    (rows - 1) * ratio + (SPAN * ratio).next_multiple_of(REGISTER)
}

/// Fills `to` from sample `start` of `window` on.
#[inline(always)]
fn copy(window: Received, start: usize, to: &mut [Complex32]) {
    match window {
        Received::Float(window) => to.copy_from_slice(&window[start..][..to.len()]),
        Received::Fixed(window) => copy_scaled(&window[start..], FULL_SCALE.recip(), to),
    }
}

/// Correlates the taps with `samples`, at each of the first [`ROWS`] multiples of `ratio`.
#[inline(always)]
fn filter<S: FloatSimd>(
    simd: S,
    [straight, crossed]: [&[Complex32]; 2],
    ratio: usize,
    samples: &[Complex32],
    slow: &mut [Complex32; ROWS],
) {
    let width = S::LANES / 2;
    let len = (SPAN * ratio).div_ceil(width) * width;
    let (mut rows, mut sums) = ([samples; ROWS], [[simd.splat(0.0); 2]; ROWS]);
    for (index, row) in rows.iter_mut().enumerate() {
        *row = &samples[index * ratio..][..len];
    }
    let (straight, crossed) = (&straight[..len], &crossed[..len]);
    for register in 0..len / width {
        let at = register * width;
        let taps = [simd.load_floats(&straight[at..at + width]), simd.load_floats(&crossed[at..at + width])];
        for (row, sums) in rows.iter().zip(&mut sums) {
            let values = simd.load_floats(&row[at..at + width]);
            *sums = [simd.mul_add(values, taps[0], sums[0]), simd.mul_add(values, taps[1], sums[1])];
        }
    }
    for (slow, [straight, crossed]) in slow.iter_mut().zip(sums) {
        let products = [simd.add(straight, simd.swap_parts(crossed))];
        let mut pair = wide::f32x4::ZERO;
        for &part in cast_slice::<_, wide::f32x4>(&products) {
            pair += part;
        }
        let [re0, im0, re1, im1] = pair.to_array();
        *slow = Complex32::new(re0 + re1, im0 + im1);
    }
}
