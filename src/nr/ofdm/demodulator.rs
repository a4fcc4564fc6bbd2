//! The inverse of OFDM baseband signal generation.

use num_complex::Complex32;

use super::{OfdmConfig, Subframe};
use crate::error::Error;
use crate::nr::Carrier;
use crate::receive::{Hints, check_antennas};
use crate::signal::ofdm::{Sample, SymbolDemodulator};
use crate::simd::Isa;

/// Turns one antenna's samples of a slot into its layer of the grid.
///
/// It is the inverse of the [`Modulator`](super::Modulator) of the same [`OfdmConfig`]: it removes that phase term and
/// divides by that gain. One demodulator can serve each antenna in turn, or
/// [all at once](Self::demodulate_antennas) with FFT windows that follow the signal.
///
/// ```
/// use ulphy::Complex;
/// use ulphy::nr::{Carrier, Demodulator, OfdmConfig, SubcarrierSpacing};
///
/// let carrier = Carrier::new(1, SubcarrierSpacing::Khz30, 51);
/// let mut demodulator = Demodulator::new(&carrier, &OfdmConfig::default())?;
/// let antennas = vec![vec![Complex::<i16>::ZERO; demodulator.slot_samples(0)?]; 2];
///
/// let mut grid = carrier.grid(2)?;
/// for (samples, layer) in antennas.iter().zip(grid.chunks_mut(carrier.symbols() * carrier.subcarriers())) {
///     demodulator.demodulate(0, samples, layer)?;
/// }
/// # Ok::<(), ulphy::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Demodulator {
    subframe: Subframe,
    engine: SymbolDemodulator,
}

impl Demodulator {
    /// Plans the transform and allocates every buffer. A gain of zero cannot be undone, and is refused.
    pub fn new(carrier: &Carrier, config: &OfdmConfig) -> Result<Self, Error> {
        Self::with_isa(carrier, config, Isa::best())
    }

    /// As [`Demodulator::new`], on a chosen instruction set.
    pub fn with_isa(carrier: &Carrier, config: &OfdmConfig, isa: Isa) -> Result<Self, Error> {
        let subframe = Subframe::new(carrier, config)?;
        Ok(Self { engine: SymbolDemodulator::new(isa, subframe.fft_size, subframe.shapes(0))?, subframe })
    }

    /// The samples in a symbol without its CP.
    pub fn fft_size(&self) -> usize {
        self.engine.fft_size()
    }

    /// The samples in a second.
    pub fn sample_rate_hz(&self) -> f64 {
        self.subframe.sample_rate_hz()
    }

    /// The samples in slot `slot` of the frame.
    pub fn slot_samples(&self, slot: u16) -> Result<usize, Error> {
        self.subframe.slot_samples(slot)
    }

    /// The samples in the longest slot.
    pub fn max_slot_samples(&self) -> usize {
        self.subframe.samples_in(0)
    }

    /// How many samples before the end of the CP each FFT window starts. The default is a quarter of the shortest CP.
    ///
    /// A signal may arrive this much early, or late by the rest of the CP, without inter-symbol interference. A signal
    /// that is on time gives the same grid at any advance.
    pub fn window_advance(&self) -> usize {
        self.engine.advance()
    }

    /// Sets [`Demodulator::window_advance`], to at most the shortest CP.
    pub fn set_window_advance(&mut self, samples: usize) -> Result<(), Error> {
        self.engine.set_advance(samples)
    }

    /// Demodulates exactly [`Demodulator::slot_samples`] samples into `layer`, ordered \[symbol\]\[subcarrier\].
    pub fn demodulate<S: Sample>(&mut self, slot: u16, samples: &[S], layer: &mut [Complex32]) -> Result<(), Error> {
        self.subframe.check_buffers(slot, layer.len(), samples.len())?;
        self.engine.demodulate(self.subframe.shapes(slot), samples, layer);
        Ok(())
    }

    /// Demodulates a slot of 1..=8 `antennas` into a layer of `grid` each, with FFT windows that follow the signal.
    ///
    /// The CPs show where the paths of all UEs lie, if they are early or late by up to half a CP; no grant is needed.
    /// Where they do not show it clearly, the windows stay at [`Demodulator::window_advance`]. The grid's phases refer
    /// to the nominal start of each symbol wherever the windows lie, so timing measurements are the same. Nothing carries
    /// over to the next call.
    ///
    /// The result has the advance that was used, for the receivers. It is negative for windows after the nominal one.
    #[doc(alias("timing", "FFT window"))]
    pub fn demodulate_antennas<S: Sample>(
        &mut self,
        slot: u16,
        antennas: &[impl AsRef<[S]>],
        grid: &mut [Complex32],
    ) -> Result<Hints, Error> {
        let carrier = &self.subframe.carrier;
        carrier.check_slot(slot)?;
        check_antennas(antennas.len().try_into().unwrap_or(u8::MAX))?;
        let layer_len = carrier.symbols() * carrier.subcarriers();
        let advance = self.engine.follow(self.subframe.shapes(slot), antennas, layer_len, grid)?;
        Ok(Hints::default().with_window_advance_s((advance as f64 / self.sample_rate_hz()) as f32))
    }
}
