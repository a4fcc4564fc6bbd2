//! The inverse of SC-FDMA baseband signal generation.

use num_complex::Complex32;

use super::{OfdmConfig, SPACING_HZ};
use crate::error::{Error, check_len};
use crate::lte::Cell;
use crate::receive::{Hints, check_antennas};
use crate::signal::ofdm::{Sample, SymbolDemodulator, SymbolShape};
use crate::simd::Isa;

/// Turns one antenna's samples of a subframe into its layer of the grid.
///
/// It is the inverse of the [`Modulator`](super::Modulator) of the same [`OfdmConfig`]: it removes the shift by half a
/// subcarrier and divides by that gain. One demodulator can serve each antenna in turn, or
/// [all at once](Self::demodulate_antennas) with FFT windows that follow the signal.
/// The symbols before a late
/// onset come out as whatever their samples held.
///
/// ```
/// use ulphy::Complex;
/// use ulphy::lte::{Cell, Demodulator, OfdmConfig};
///
/// let cell = Cell::new(1, 50);
/// let mut demodulator = Demodulator::new(&cell, &OfdmConfig::default())?;
/// let samples = vec![Complex::<i16>::ZERO; demodulator.subframe_samples()];
///
/// let mut grid = cell.grid(1)?;
/// demodulator.demodulate(&samples, &mut grid)?;
/// # Ok::<(), ulphy::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Demodulator {
    cell: Cell,
    engine: SymbolDemodulator,
    /// Each symbol of a subframe.
    shapes: Box<[SymbolShape]>,
}

impl Demodulator {
    /// Plans the transform and allocates every buffer. A gain of zero cannot be undone, and is refused.
    pub fn new(cell: &Cell, config: &OfdmConfig) -> Result<Self, Error> {
        Self::with_isa(cell, config, Isa::best())
    }

    /// As [`Demodulator::new`], on a chosen instruction set.
    pub fn with_isa(cell: &Cell, config: &OfdmConfig, isa: Isa) -> Result<Self, Error> {
        let fft_size = config.validate(cell)?;
        let shapes = config.shapes(cell, fft_size);
        Ok(Self { cell: *cell, engine: SymbolDemodulator::new(isa, fft_size, &shapes)?.half_shifted(), shapes })
    }

    /// The samples in a symbol without its cyclic prefix.
    pub fn fft_size(&self) -> usize {
        self.engine.fft_size()
    }

    /// The samples in a second.
    pub fn sample_rate_hz(&self) -> f64 {
        SPACING_HZ * self.fft_size() as f64
    }

    /// The samples in a subframe.
    pub fn subframe_samples(&self) -> usize {
        self.shapes.iter().map(|shape| shape.prefix + self.fft_size()).sum()
    }

    /// How many samples before the end of the cyclic prefix (CP) each FFT window starts. The default is a quarter of
    /// the shortest CP.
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

    /// Demodulates exactly [`Demodulator::subframe_samples`] samples into `layer`, ordered \[symbol\]\[subcarrier\].
    pub fn demodulate<S: Sample>(&mut self, samples: &[S], layer: &mut [Complex32]) -> Result<(), Error> {
        check_len("layer", layer.len(), self.cell.symbols() * self.cell.subcarriers())?;
        check_len("samples", samples.len(), self.subframe_samples())?;
        self.engine.demodulate(&self.shapes, samples, layer);
        Ok(())
    }

    /// Demodulates a subframe of 1..=8 `antennas` into a layer of `grid` each, with FFT windows that follow the signal.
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
        antennas: &[impl AsRef<[S]>],
        grid: &mut [Complex32],
    ) -> Result<Hints, Error> {
        check_antennas(antennas.len().try_into().unwrap_or(u8::MAX))?;
        let advance =
            self.engine.follow(&self.shapes, antennas, self.cell.symbols() * self.cell.subcarriers(), grid)?;
        Ok(Hints::default().with_window_advance_s((advance as f64 / self.sample_rate_hz()) as f32))
    }
}
