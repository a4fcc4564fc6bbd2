//! A job's samples, in either format and for either standard.

use num_complex::{Complex, Complex32};

use super::occasion::Occasion;
use crate::simd::Aligned;
use crate::{Error, Grid};

/// A standard's way from one layer of a grid to samples.
pub(crate) trait Ofdm {
    fn fft_size(&self) -> usize;
    fn sample_rate_hz(&self) -> f64;
    fn slot_samples(&self, slot: u16) -> Result<usize, Error>;
    fn modulate_cf32(&mut self, slot: u16, layer: &[Complex32], samples: &mut [Complex32]) -> Result<(), Error>;
    fn modulate_ci16(&mut self, slot: u16, layer: &[Complex32], samples: &mut [Complex<i16>]) -> Result<(), Error>;

    /// The samples of `slots` slots in a row, from that of `occasion` on.
    fn span_samples(&self, occasion: Occasion, slots: u16) -> Result<usize, Error> {
        (0..slots).map(|later| self.slot_samples(occasion.after(later.into()).slot)).sum()
    }
}

type Fill<'a> = &'a mut dyn FnMut(&mut [Complex32]) -> Result<(), Error>;

/// A sample that a modulator can write.
pub(crate) trait Sample: bytemuck::Pod + Default + PartialEq {
    /// The sum, which saturates as the modulator does.
    fn mix(self, other: Self) -> Self;
    /// Lets `fill` make floats, by way of `scratch` if need be, and scales them by `gain` into `samples`.
    fn convert(samples: &mut [Self], scratch: &mut Vec<Complex32>, gain: f32, fill: Fill) -> Result<(), Error>;
    fn modulate(ofdm: &mut dyn Ofdm, slot: u16, layer: &[Complex32], samples: &mut [Self]) -> Result<(), Error>;
}

impl Sample for Complex32 {
    fn mix(self, other: Self) -> Self {
        self + other
    }

    fn convert(samples: &mut [Self], _: &mut Vec<Complex32>, gain: f32, fill: Fill) -> Result<(), Error> {
        fill(samples)?;
        if gain != 1.0 {
            samples.iter_mut().for_each(|sample| *sample *= gain);
        }
        Ok(())
    }

    fn modulate(ofdm: &mut dyn Ofdm, slot: u16, layer: &[Complex32], samples: &mut [Self]) -> Result<(), Error> {
        ofdm.modulate_cf32(slot, layer, samples)
    }
}

impl Sample for Complex<i16> {
    fn mix(self, other: Self) -> Self {
        Self::new(self.re.saturating_add(other.re), self.im.saturating_add(other.im))
    }

    fn convert(samples: &mut [Self], scratch: &mut Vec<Complex32>, gain: f32, fill: Fill) -> Result<(), Error> {
        scratch.resize(samples.len(), Complex32::ZERO);
        fill(scratch)?;
        let level = |part: f32| (part * gain * f32::from(i16::MAX)).round_ties_even() as i16;
        samples.iter_mut().zip(scratch).for_each(|(to, from)| *to = Self::new(level(from.re), level(from.im)));
        Ok(())
    }

    fn modulate(ofdm: &mut dyn Ofdm, slot: u16, layer: &[Complex32], samples: &mut [Self]) -> Result<(), Error> {
        ofdm.modulate_ci16(slot, layer, samples)
    }
}

/// The samples of a transmission's slots, ordered \[port\]\[time\]. The buffer grows to the longest and stays there.
#[derive(Debug)]
pub(crate) struct Waveform<S> {
    buffer: Aligned<S>,
    scratch: Vec<Complex32>,
}

impl<S: Sample> Default for Waveform<S> {
    fn default() -> Self {
        Self { buffer: Aligned::zeroed(0), scratch: Vec::new() }
    }
}

impl<S: Sample> Waveform<S> {
    /// Modulates every port of `grids`, which are those of the slots from `occasion` on.
    pub fn modulate(&mut self, ofdm: &mut dyn Ofdm, occasion: Occasion, grids: &[Grid]) -> Result<&[S], Error> {
        let per_port = ofdm.span_samples(occasion, grids.len() as u16)?;
        let (len, mut start) = (self.grow(per_port * grids[0].layers()), 0);
        for (later, grid) in grids.iter().enumerate() {
            let slot = occasion.after(later as u64).slot;
            let span = start..start + ofdm.slot_samples(slot)?;
            let ports = grid.chunks_exact(grid.symbols() * grid.subcarriers());
            for (port, samples) in ports.zip(self.buffer.chunks_exact_mut(per_port)) {
                S::modulate(ofdm, slot, port, &mut samples[span.clone()])?;
            }
            start = span.end;
        }
        Ok(&self.buffer[..len])
    }

    /// The `len` samples that `fill` makes, scaled by `gain`.
    pub fn synthesize(&mut self, len: usize, gain: f32, fill: Fill) -> Result<&[S], Error> {
        self.grow(len);
        S::convert(&mut self.buffer[..len], &mut self.scratch, gain, fill)?;
        Ok(&self.buffer[..len])
    }

    fn grow(&mut self, len: usize) -> usize {
        if self.buffer.len() < len {
            self.buffer = Aligned::zeroed(len);
        }
        len
    }
}
