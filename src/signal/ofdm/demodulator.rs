//! Samples back to rows of subcarriers.
//!
//! An FFT window that starts within the CP holds a cyclic shift of the symbol. Its early samples are put at the end,
//! where they belong, so no subcarrier needs a phase correction.

use bytemuck::{cast_slice, cast_slice_mut};
use num_complex::{Complex, Complex32};

use super::sample::{FULL_SCALE, Received, Sample};
use super::{SymbolShape, check_invertible};
use crate::error::{Error, check_range};
use crate::signal::dft::{Dft, Direction, HalfShift, Planner};
use crate::simd::{Aligned, Isa, dispatch};

/// The inverse of a [`SymbolModulator`](super::SymbolModulator).
#[derive(Clone, Debug)]
pub(crate) struct SymbolDemodulator {
    isa: Isa,
    dft: Dft,
    half_shift: Option<HalfShift>,
    /// The samples by which the window starts before the CP ends.
    advance: usize,
    shortest_prefix: usize,
    /// The window, where it cannot be read in place.
    window: Aligned<Complex32>,
    spectrum: Aligned<Complex32>,
    scratch: Aligned<Complex32>,
}

impl SymbolDemodulator {
    /// For symbols like `shapes`. The window starts a quarter of their shortest CP early.
    pub(crate) fn new(isa: Isa, fft_size: usize, shapes: &[SymbolShape]) -> Result<Self, Error> {
        shapes.iter().try_for_each(|shape| check_invertible(shape.factor))?;
        let shortest_prefix = shapes.iter().map(|shape| shape.prefix).min().unwrap_or(0);
        let dft = Planner::new(isa).plan(fft_size, Direction::Forward);
        let [window, spectrum, scratch] = [fft_size, fft_size, dft.scratch_len()].map(Aligned::zeroed);
        let advance = shortest_prefix / 4;
        Ok(Self { isa, dft, half_shift: None, advance, shortest_prefix, window, spectrum, scratch })
    }

    /// The same with every subcarrier half a spacing higher.
    pub(crate) fn half_shifted(self) -> Self {
        Self { half_shift: Some(HalfShift::new(self.fft_size(), Direction::Forward)), ..self }
    }

    pub(crate) fn fft_size(&self) -> usize {
        self.dft.len()
    }

    pub(crate) fn advance(&self) -> usize {
        self.advance
    }

    pub(crate) fn set_advance(&mut self, samples: usize) -> Result<(), Error> {
        check_range("window_advance", samples, 0..=self.shortest_prefix, "the shortest cyclic prefix")?;
        self.advance = samples;
        Ok(())
    }

    /// Fills a row of `layer` for each of `shapes`, whose symbols follow each other in `samples`.
    pub(crate) fn demodulate<S: Sample>(&mut self, shapes: &[SymbolShape], samples: &[S], layer: &mut [Complex32]) {
        let mut rest = samples;
        for (row, shape) in layer.chunks_exact_mut(layer.len() / shapes.len()).zip(shapes) {
            let window = &rest[shape.prefix - self.advance..][..self.fft_size()];
            self.demodulate_window(S::received(window), shape.factor.inv(), row);
            rest = &rest[shape.prefix + self.fft_size()..];
        }
    }

    fn demodulate_window(&mut self, window: Received, factor: Complex32, row: &mut [Complex32]) {
        let ends = match window {
            Received::Float(window) if self.half_shift.is_none() => [&window[self.advance..], &window[..self.advance]],
            _ => {
                self.stage(window);
                [&self.window[..], &[]]
            }
        };
        self.dft.run_padded(ends, factor, &mut self.spectrum, &mut self.scratch);
        let (below, above) = row.split_at_mut(row.len() / 2);
        above.copy_from_slice(&self.spectrum[..above.len()]);
        below.copy_from_slice(&self.spectrum[self.spectrum.len() - below.len()..]);
    }

    /// Copies the window with its early samples last, in floating point and without a shift.
    fn stage(&mut self, window: Received) {
        let (advance, on_time) = (self.advance, self.fft_size() - self.advance);
        // A shifted symbol changes sign from one period to the next.
        let sign = if self.half_shift.is_some() { -1.0 } else { 1.0 };
        dispatch!(self.isa, |simd| {
            let (head, tail) = self.window.split_at_mut(on_time);
            match window {
                Received::Float(window) => {
                    copy_scaled(&window[advance..], 1.0, head);
                    copy_scaled(&window[..advance], sign, tail);
                }
                Received::Fixed(window) => {
                    copy_scaled(&window[advance..], FULL_SCALE.recip(), head);
                    copy_scaled(&window[..advance], sign / FULL_SCALE, tail);
                }
            }
            if let Some(shift) = &self.half_shift {
                shift.apply(simd, &mut self.window);
            }
        });
    }
}

#[inline(always)]
pub(in crate::signal) fn copy_scaled<T: bytemuck::Pod + Into<f32>>(
    from: &[Complex<T>],
    scale: f32,
    to: &mut [Complex32],
) {
    for (&from, to) in cast_slice::<_, T>(from).iter().zip(cast_slice_mut::<_, f32>(to)) {
        *to = from.into() * scale;
    }
}
