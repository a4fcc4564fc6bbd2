//! The settings and sizes of both directions.

use ulphy::{Complex, lte, nr};

use crate::members::refuse;
use crate::*;

/// How a grid becomes samples, and samples a grid. Constructors take null for the defaults.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct ulphy_ofdm_config {
    /// The struct's size.
    pub size: u32,
    /// The samples in a symbol without its cyclic prefix. Default `ULPHY_NONE`: the usual size for the bandwidth.
    pub fft_size: u32,
    /// Multiplies every sample. Default 1: the transform is unitary, so 16-bit samples need less, such as 0.2.
    pub gain: f32,
    /// How many samples before the end of the cyclic prefix a demodulator's FFT window starts. Default `ULPHY_NONE`: a
    /// quarter of the cyclic prefix.
    pub window_advance: u32,
    /// NR: the carrier frequency, for the phase compensation of TS 38.211 §5.4. 0 leaves it out.
    pub carrier_hz: f64,
    /// Flag: a modulator, a PRACH transmitter or a pipeline smooths the edges of each symbol, which lowers the emissions
    /// outside the carrier. Receivers need not know of it.
    pub windowing: u32,
    /// Must be 0.
    pub reserved: u32,
}

growable!(ulphy_ofdm_config, ulphy_ofdm_config_init, last: reserved,
    fft_size: ULPHY_NONE,
    gain: 1.0,
    window_advance: ULPHY_NONE,
);

impl ulphy_ofdm_config {
    fn is_windowed(&self) -> Outcome<bool> {
        if self.reserved != 0 {
            return Err(refuse("reserved", self.reserved, "but must be 0"));
        }
        Ok(flag!(self.windowing))
    }

    pub(crate) fn nr(&self) -> Outcome<nr::OfdmConfig> {
        let mut config = nr::OfdmConfig::default();
        (config.fft_size, config.gain) = (optional!(self.fft_size), self.gain);
        config.carrier_hz = (self.carrier_hz != 0.0).then_some(self.carrier_hz);
        config.windowing = self.is_windowed()?;
        Ok(config)
    }

    pub(crate) fn lte(&self) -> Outcome<lte::OfdmConfig> {
        let mut config = lte::OfdmConfig::default();
        (config.fft_size, config.gain) = (optional!(self.fft_size), self.gain);
        config.windowing = self.is_windowed()?;
        Ok(config)
    }
}

/// The sizes of a modulator or demodulator.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct ulphy_ofdm_info {
    /// The struct's size.
    pub size: u32,
    /// The samples in a symbol without its cyclic prefix.
    pub fft_size: u32,
    /// The samples in this NR slot or LTE subframe.
    pub slot_samples: u32,
    /// The samples in the longest slot. Slots differ at 60 and 120 kHz.
    pub max_slot_samples: u32,
    /// The samples in a second.
    pub sample_rate_hz: f64,
}

growable!(ulphy_ofdm_info, ulphy_ofdm_info_init, last: sample_rate_hz);

/// The sizes of either standard's modulator or demodulator, which share their methods' names but no trait.
macro_rules! ofdm_info {
    ($either:expr, $slot:expr) => {{
        let (fft_size, samples, longest, sample_rate_hz) = match $either {
            Standard::Nr(nr) => {
                let samples = nr.slot_samples($crate::members::narrow("slot", $slot)?)?;
                (nr.fft_size(), samples, nr.max_slot_samples(), nr.sample_rate_hz())
            }
            Standard::Lte(lte) => {
                check_subframe($slot)?;
                (lte.fft_size(), lte.subframe_samples(), lte.subframe_samples(), lte.sample_rate_hz())
            }
        };
        let [fft_size, slot_samples, max_slot_samples] = [fft_size, samples, longest].map(|size| size as u32);
        ulphy_ofdm_info { fft_size, slot_samples, max_slot_samples, sample_rate_hz, ..Default::default() }
    }};
}
pub(crate) use ofdm_info;

pub(crate) fn check_subframe(slot: u32) -> Outcome {
    if slot < 10 { Ok(()) } else { Err(refuse("slot", slot, "but LTE's subframes are 0..=9")) }
}

/// What a pair of `int16_t` is read as.
pub(crate) type Ci16 = Complex<i16>;
