//! A job's samples, for either standard.

use num_complex::Complex32;

use super::occasion::Occasion;
use crate::simd::Aligned;
use crate::{Error, Grid};

/// A standard's way from one layer of a grid to samples.
pub(crate) trait Ofdm {
    fn fft_size(&self) -> usize;
    fn sample_rate_hz(&self) -> f64;
    fn slot_samples(&self, slot: u16) -> Result<usize, Error>;
    fn modulate_cf32(&mut self, slot: u16, layer: &[Complex32], samples: &mut [Complex32]) -> Result<(), Error>;

    /// The samples of `slots` slots in a row, from that of `occasion` on.
    fn span_samples(&self, occasion: Occasion, slots: u16) -> Result<usize, Error> {
        (0..slots).map(|later| self.slot_samples(occasion.after(later.into()).slot)).sum()
    }
}

/// The samples of a transmission's slots, ordered \[port\]\[time\]. The buffer grows to the longest and stays there.
#[derive(Debug)]
pub(crate) struct Waveform {
    buffer: Aligned<Complex32>,
}

impl Default for Waveform {
    fn default() -> Self {
        Self { buffer: Aligned::zeroed(0) }
    }
}

impl Waveform {
    /// Modulates every port of `grids`, which are those of the slots from `occasion` on.
    pub fn modulate(&mut self, ofdm: &mut dyn Ofdm, occasion: Occasion, grids: &[Grid]) -> Result<&[Complex32], Error> {
        let per_port = ofdm.span_samples(occasion, grids.len() as u16)?;
        let (all, mut start) = (self.room(per_port * grids[0].layers()), 0);
        for (later, grid) in grids.iter().enumerate() {
            let slot = occasion.after(later as u64).slot;
            let span = start..start + ofdm.slot_samples(slot)?;
            let ports = grid.chunks_exact(grid.symbols() * grid.subcarriers());
            for (port, samples) in ports.zip(all.chunks_exact_mut(per_port)) {
                ofdm.modulate_cf32(slot, port, &mut samples[span.clone()])?;
            }
            start = span.end;
        }
        Ok(all)
    }

    /// The `len` samples that `fill` makes, scaled by `gain`.
    pub fn synthesize(
        &mut self,
        len: usize,
        gain: f32,
        fill: impl FnOnce(&mut [Complex32]) -> Result<(), Error>,
    ) -> Result<&[Complex32], Error> {
        let samples = self.room(len);
        fill(samples)?;
        if gain != 1.0 {
            samples.iter_mut().for_each(|sample| *sample *= gain);
        }
        Ok(samples)
    }

    fn room(&mut self, len: usize) -> &mut [Complex32] {
        if self.buffer.len() < len {
            self.buffer = Aligned::zeroed(len);
        }
        &mut self.buffer[..len]
    }
}
