//! Samples back to rows of subcarriers.
//!
//! An FFT window that starts within the CP holds a cyclic shift of the symbol. Its early samples are put at the end,
//! where they belong, so no subcarrier needs a phase correction. A window that starts after the CP is treated likewise.

use bytemuck::{cast_slice, cast_slice_mut};
use num_complex::{Complex, Complex32};

use super::sample::{FULL_SCALE, Received, Sample};
use super::window::WindowFinder;
use super::{SymbolShape, check_invertible};
use crate::error::{Error, check_len, check_range};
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
    finder: WindowFinder,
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
        let (advance, finder) = (shortest_prefix / 4, WindowFinder::new(isa, fft_size, shortest_prefix));
        Ok(Self { isa, dft, half_shift: None, advance, shortest_prefix, finder, window, spectrum, scratch })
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
        self.demodulate_at(self.advance as isize, shapes, S::received(samples), layer);
    }

    /// The same for each of `antennas`, into a layer of `layer_len` each, with windows that follow the signal. Returns
    /// their advance.
    pub(crate) fn follow<S: Sample>(
        &mut self,
        shapes: &[SymbolShape],
        antennas: &[impl AsRef<[S]>],
        layer_len: usize,
        grid: &mut [Complex32],
    ) -> Result<isize, Error> {
        let slot_len = shapes.iter().map(|shape| shape.prefix + self.fft_size()).sum();
        antennas.iter().try_for_each(|samples| check_len("samples", samples.as_ref().len(), slot_len))?;
        check_len("grid", grid.len(), antennas.len() * layer_len)?;
        let antennas = antennas.iter().map(|samples| S::received(samples.as_ref()));
        let advance = self.finder.advance(shapes, antennas.clone(), self.period_sign(), self.advance);
        for (samples, layer) in antennas.zip(grid.chunks_exact_mut(layer_len)) {
            self.demodulate_at(advance, shapes, samples, layer);
        }
        Ok(advance)
    }

    /// A shifted symbol changes sign from one period to the next.
    fn period_sign(&self) -> f32 {
        if self.half_shift.is_some() { -1.0 } else { 1.0 }
    }

    fn demodulate_at(&mut self, advance: isize, shapes: &[SymbolShape], samples: Received, layer: &mut [Complex32]) {
        let (mut start, size) = (0, self.fft_size());
        for (l, (row, shape)) in layer.chunks_exact_mut(layer.len() / shapes.len()).zip(shapes).enumerate() {
            // The last symbol has no samples after it.
            let advance = if l + 1 == shapes.len() { advance.max(0) } else { advance };
            let first = (start + shape.prefix).wrapping_add_signed(-advance);
            let window = match samples {
                Received::Float(samples) => Received::Float(&samples[first..][..size]),
                Received::Fixed(samples) => Received::Fixed(&samples[first..][..size]),
            };
            self.demodulate_window(window, advance, shape.factor.inv(), row);
            start += shape.prefix + size;
        }
    }

    fn demodulate_window(&mut self, window: Received, advance: isize, factor: Complex32, row: &mut [Complex32]) {
        // The samples from here on come first in the symbol's period.
        let split = if advance < 0 { self.fft_size() - advance.unsigned_abs() } else { advance as usize };
        let ends = match window {
            Received::Float(window) if self.half_shift.is_none() => [&window[split..], &window[..split]],
            _ => {
                let sign = self.period_sign();
                self.stage(window, split, if advance < 0 { [sign, 1.0] } else { [1.0, sign] });
                [&self.window[..], &[]]
            }
        };
        self.dft.run_padded(ends, factor, &mut self.spectrum, &mut self.scratch);
        let (below, above) = row.split_at_mut(row.len() / 2);
        above.copy_from_slice(&self.spectrum[..above.len()]);
        below.copy_from_slice(&self.spectrum[self.spectrum.len() - below.len()..]);
    }

    /// Copies the window from `split` on and then its start, each with its sign, in floating point and without a shift.
    fn stage(&mut self, window: Received, split: usize, signs: [f32; 2]) {
        dispatch!(self.isa, |simd| {
            let (head, tail) = self.window.split_at_mut(self.dft.len() - split);
            match window {
                Received::Float(window) => {
                    copy_scaled(&window[split..], signs[0], head);
                    copy_scaled(&window[..split], signs[1], tail);
                }
                Received::Fixed(window) => {
                    copy_scaled(&window[split..], signs[0] / FULL_SCALE, head);
                    copy_scaled(&window[..split], signs[1] / FULL_SCALE, tail);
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
