//! OFDM baseband signal generation (TS 38.211 §5.3.1 and §5.4).

mod demodulator;
mod extension;
mod subframe;

use num_complex::Complex32;

pub use self::demodulator::Demodulator;
pub use self::extension::PrefixExtension;
use self::subframe::Subframe;
use super::{Carrier, SubcarrierSpacing};
use crate::error::Error;
use crate::signal::ofdm::{Sample, SymbolModulator, Taper, check_carrier_hz, check_fft_size, check_gain};
use crate::simd::Isa;

const CLAUSE: &str = "TS 38.211 §5.3.1";
const MIN_DEFAULT_FFT_SIZE: usize = 128;
/// The percentage of the default FFT that a carrier may fill. The rest is left to the radio's filters.
const MAX_OCCUPANCY_PERCENT: usize = 85;

/// How a grid becomes samples, and samples a grid.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct OfdmConfig {
    /// The samples in a symbol without its CP; the sample rate is this many subcarrier spacings.
    ///
    /// Any size up to 65536 that holds the subcarriers and gives whole CPs: a multiple of 128, or of 4 with
    /// the extended CP. `None`, the default, is the least power of two from 128 on that the carrier fills to
    /// 85% at most.
    pub fft_size: Option<usize>,
    /// f_0, the frequency to which the radio converts the samples, up to 100 GHz. Each symbol gets the phase that
    /// TS 38.211 §5.4 asks for there, which a receiver over the air expects. `None`, the default, leaves it out.
    pub carrier_hz: Option<f64>,
    /// Multiplies every sample. At 1.0, the default, the transform is unitary: a full grid of unit power gives
    /// samples of nearly unit power, so 16-bit samples need a lower gain to keep their peaks.
    pub gain: f32,
    /// Smooths the edges of each symbol and of a PRACH preamble, which lowers the emissions outside the carrier. Each
    /// call's signal rises and falls within its own samples. The ramps keep clear of the EVM window of
    /// TS 38.101-1 §F.5, except on carriers of up to 15 PRBs at 15 kHz.
    /// Off by default. Receivers need not know of it, and do not read this field.
    #[doc(alias("WOLA", "ACLR", "emission mask"))]
    pub windowing: bool,
}

impl Default for OfdmConfig {
    fn default() -> Self {
        Self { fft_size: None, carrier_hz: None, gain: 1.0, windowing: false }
    }
}

impl OfdmConfig {
    /// Checks every field, and returns the transform's size.
    pub(super) fn validate(&self, carrier: &Carrier) -> Result<usize, Error> {
        check_carrier_hz(self.carrier_hz)?;
        check_gain(self.gain, CLAUSE)?;

        let roomy = (100 * carrier.subcarriers()).div_ceil(MAX_OCCUPANCY_PERCENT);
        let fft_size = self.fft_size.unwrap_or(roomy.next_power_of_two().max(MIN_DEFAULT_FFT_SIZE));
        check_fft_size(fft_size, carrier.subcarriers(), carrier.cyclic_prefix, CLAUSE)?;
        Ok(fft_size)
    }

    /// The ramps fill what the EVM window leaves at each end of the CP (TS 38.101-1 §F.5.3 and §F.5.4). A channel of
    /// 3 MHz needs a little more for an ACLR of 40 dB.
    pub(super) fn taper(&self, carrier: &Carrier, fft_size: usize) -> Option<Taper> {
        let is_narrow = carrier.spacing == SubcarrierSpacing::Khz15 && carrier.n_prb <= 15;
        self.windowing.then(|| Taper::new(fft_size, if is_narrow { 40 } else { 36 }))
    }
}

/// Turns one layer of a slot's grid into baseband samples, centred on the carrier.
///
/// ```
/// use ulphy::Complex;
/// use ulphy::nr::{Carrier, Modulator, OfdmConfig, SubcarrierSpacing};
///
/// let carrier = Carrier::new(1, SubcarrierSpacing::Khz30, 51);
/// let mut config = OfdmConfig::default();
/// config.carrier_hz = Some(3.5e9);
/// config.gain = 0.2;
/// let mut modulator = Modulator::new(&carrier, &config)?;
/// assert_eq!(modulator.sample_rate_hz(), 30.72e6);
///
/// let grid = carrier.grid(1)?;
/// let mut samples = vec![Complex::<i16>::ZERO; modulator.slot_samples(0)?];
/// modulator.modulate(0, &grid, &mut samples)?;
/// # Ok::<(), ulphy::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Modulator {
    subframe: Subframe,
    engine: SymbolModulator,
}

impl Modulator {
    /// Plans the transform and allocates every buffer.
    pub fn new(carrier: &Carrier, config: &OfdmConfig) -> Result<Self, Error> {
        Self::with_isa(carrier, config, Isa::best())
    }

    /// As [`Modulator::new`], on a chosen instruction set.
    pub fn with_isa(carrier: &Carrier, config: &OfdmConfig, isa: Isa) -> Result<Self, Error> {
        let subframe = Subframe::new(carrier, config)?;
        let taper = config.taper(carrier, subframe.fft_size);
        Ok(Self { engine: SymbolModulator::new(isa, subframe.fft_size, taper), subframe })
    }

    /// The samples in a symbol without its CP.
    pub fn fft_size(&self) -> usize {
        self.engine.fft_size()
    }

    /// The samples in a second.
    pub fn sample_rate_hz(&self) -> f64 {
        self.subframe.sample_rate_hz()
    }

    /// The samples in slot `slot` of the frame. At 60 and 120 kHz with the normal CP, the first slot of each
    /// half millisecond is longer than the others.
    pub fn slot_samples(&self, slot: u16) -> Result<usize, Error> {
        self.subframe.slot_samples(slot)
    }

    /// The samples in the longest slot.
    pub fn max_slot_samples(&self) -> usize {
        self.subframe.samples_in(0)
    }

    /// Modulates `layer`, ordered \[symbol\]\[subcarrier\], into exactly [`Modulator::slot_samples`] samples.
    pub fn modulate<S: Sample>(&mut self, slot: u16, layer: &[Complex32], samples: &mut [S]) -> Result<(), Error> {
        self.subframe.check_buffers(slot, layer.len(), samples.len())?;
        let rows = layer.chunks_exact(self.subframe.carrier.subcarriers());
        self.engine.modulate(self.subframe.shapes(slot).iter().copied().zip(rows), samples);
        Ok(())
    }

    /// The ramps, if it windows.
    pub(crate) fn taper(&self) -> Option<&Taper> {
        self.engine.taper()
    }

    /// Where `symbol` starts in `slot`.
    pub(crate) fn samples_before(&self, slot: u16, symbol: usize) -> usize {
        self.subframe.samples_before(slot, symbol)
    }
}
