//! SC-FDMA baseband signal generation (TS 36.211 §5.6).

mod demodulator;

use num_complex::Complex32;

pub use self::demodulator::Demodulator;
use super::{Cell, Onset};
use crate::error::{Error, check_len, require};
use crate::signal::CyclicPrefix;
use crate::signal::ofdm::{Sample, SymbolModulator, SymbolShape, Taper, check_fft_size, check_gain, prefix_samples};
use crate::simd::Isa;

const CLAUSE: &str = "TS 36.211 §5.6";
pub(super) const SPACING_HZ: f64 = 15e3;
/// A symbol without its CP, in the units of an onset's delay.
const SYMBOL_DURATION: u64 = 100 * 2048;

/// How a grid becomes samples, and samples a grid.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct OfdmConfig {
    /// The samples in a symbol without its cyclic prefix (CP); the sample rate is this many times 15 kHz.
    ///
    /// Any size up to 65536 that holds the subcarriers and gives each CP a whole number of samples: a multiple of 128,
    /// or of 4 with the extended CP. `None`, the default, is 128, 256, 512, 1024 and 1536 for up to 6, 15, 25, 50 and
    /// 75 PRBs, and 2048 for more.
    pub fft_size: Option<usize>,
    /// Multiplies every sample. At 1.0, the default, the transform is unitary: a full grid of unit power gives
    /// samples of nearly unit power, so 16-bit samples need a lower gain to keep their peaks.
    pub gain: f32,
    /// Smooths the edges of each symbol and of a PRACH preamble, which lowers the emissions outside the carrier. Each
    /// call's signal rises and falls within its own samples. The ramps are just long enough for an ACLR
    /// of 40 dB, and below 20 MHz they reach into the EVM window of TS 36.101 §F.5.
    /// Off by default. Receivers need not know of it, and do not read this field.
    #[doc(alias("WOLA", "ACLR", "emission mask"))]
    pub windowing: bool,
}

impl Default for OfdmConfig {
    fn default() -> Self {
        Self { fft_size: None, gain: 1.0, windowing: false }
    }
}

impl OfdmConfig {
    /// Checks the cell and every field, and returns the transform's size.
    pub(super) fn validate(&self, cell: &Cell) -> Result<usize, Error> {
        cell.validate()?;
        check_gain(self.gain, CLAUSE)?;
        let fft_size = self.fft_size.unwrap_or(match cell.n_prb {
            ..=6 => 128,
            7..=15 => 256,
            16..=25 => 512,
            26..=50 => 1024,
            51..=75 => 1536,
            76.. => 2048,
        });
        check_fft_size(fft_size, cell.subcarriers(), cell.cyclic_prefix, CLAUSE)?;
        Ok(fft_size)
    }

    /// The narrower the guard band, the longer the ramps must be, in T_s, for one PRB at the cell's edge to have an ACLR
    /// above 40 dB. The EVM window leaves 32, 24, 8, 6, 4 and 4 T_s at each end of the CP (TS 36.101 §F.5.3).
    pub(super) fn taper(&self, cell: &Cell, fft_size: usize) -> Option<Taper> {
        let reach = match cell.n_prb {
            ..=15 => 40,
            16..=25 => 22,
            26..=50 => 10,
            51..=75 => 6,
            76.. => 4,
        };
        self.windowing.then(|| Taper::new(fft_size, reach))
    }

    /// Each symbol of a subframe.
    fn shapes(&self, cell: &Cell, fft_size: usize) -> Box<[SymbolShape]> {
        let shape =
            |l| SymbolShape::new(prefix_samples(cell.cyclic_prefix, 0, fft_size, l), f64::from(self.gain).into());
        (0..cell.symbols()).map(shape).collect()
    }
}

/// Turns one layer of a subframe's grid into baseband samples, with the carrier midway between two subcarriers.
///
/// ```
/// use ulphy::Complex;
/// use ulphy::lte::{Cell, Modulator, OfdmConfig};
///
/// let cell = Cell::new(1, 50);
/// let mut config = OfdmConfig::default();
/// config.gain = 0.2;
/// let mut modulator = Modulator::new(&cell, &config)?;
/// assert_eq!(modulator.sample_rate_hz(), 15.36e6);
///
/// let grid = cell.grid(1)?;
/// let mut samples = vec![Complex::<i16>::ZERO; modulator.subframe_samples()];
/// modulator.modulate(&grid, &mut samples)?;
/// # Ok::<(), ulphy::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Modulator {
    cell: Cell,
    engine: SymbolModulator,
    /// Each symbol of a subframe.
    shapes: Box<[SymbolShape]>,
}

impl Modulator {
    /// Plans the transform and allocates every buffer.
    pub fn new(cell: &Cell, config: &OfdmConfig) -> Result<Self, Error> {
        Self::with_isa(cell, config, Isa::best())
    }

    /// As [`Modulator::new`], on a chosen instruction set.
    pub fn with_isa(cell: &Cell, config: &OfdmConfig, isa: Isa) -> Result<Self, Error> {
        let fft_size = config.validate(cell)?;
        Ok(Self {
            cell: *cell,
            engine: SymbolModulator::half_shifted(isa, fft_size, config.taper(cell, fft_size)),
            shapes: config.shapes(cell, fft_size),
        })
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
        self.symbol_start(self.shapes.len())
    }

    /// The first sample of the subframe that does not lie before `onset`.
    pub fn first_sample(&self, onset: Onset) -> usize {
        let delay = (u64::from(onset.delay) * self.fft_size() as u64).div_ceil(SYMBOL_DURATION);
        self.symbol_start(onset.symbol) + delay as usize
    }

    /// Modulates `layer`, ordered \[symbol\]\[subcarrier\], into exactly [`Modulator::subframe_samples`] samples.
    pub fn modulate<S: Sample>(&mut self, layer: &[Complex32], samples: &mut [S]) -> Result<(), Error> {
        self.modulate_from(Onset::SUBFRAME, layer, samples)
    }

    /// As [`Modulator::modulate`], with zeros up to [`Modulator::first_sample`].
    ///
    /// A symbol that starts before `onset` is not read; what is left of it extends the next symbol's CP. Any onset but
    /// [`Onset::SUBFRAME`] needs the normal CP.
    pub fn modulate_from<S: Sample>(
        &mut self,
        onset: Onset,
        layer: &[Complex32],
        samples: &mut [S],
    ) -> Result<(), Error> {
        let exists = onset == Onset::SUBFRAME || self.cell.cyclic_prefix == CyclicPrefix::Normal;
        require(exists, "cell.cp", "must be normal for a late onset", "TS 36.211 §4.3")?;
        check_len("layer", layer.len(), self.cell.symbols() * self.cell.subcarriers())?;
        check_len("samples", samples.len(), self.subframe_samples())?;

        let first_symbol = onset.symbol + usize::from(onset.delay > 0);
        let (silence, rest) = samples.split_at_mut(self.first_sample(onset));
        silence.fill(S::default());
        // The earliest onset inside a symbol, 16 µs, keeps the lengthened CP shorter than the FFT.
        let mut extension = self.symbol_start(first_symbol) - silence.len();
        let shapes = self.shapes[first_symbol..].iter().copied().map(|mut shape| {
            shape.prefix += std::mem::take(&mut extension);
            shape
        });
        self.engine.modulate(shapes.zip(layer.chunks_exact(self.cell.subcarriers()).skip(first_symbol)), rest);
        Ok(())
    }

    /// The ramps, if it windows.
    pub(crate) fn taper(&self) -> Option<&Taper> {
        self.engine.taper()
    }

    fn symbol_start(&self, symbol: usize) -> usize {
        self.shapes[..symbol].iter().map(|shape| shape.prefix + self.fft_size()).sum()
    }
}
