//! What a receiver learns of the radio channel.

use std::ops::Deref;

use super::MAX_ANTENNAS;
use crate::error::{Error, require};

/// The measurements from the DM-RS of one transmission. Every number is finite, whatever was received.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Measurements {
    /// The DM-RS was detected above the noise. If not (DTX), the other fields are unreliable.
    #[doc(alias = "DTX")]
    pub detected: bool,
    /// The mean power of a data RE on one antenna, summed over the layers.
    pub signal_power: f32,
    /// The mean power of noise and interference in an RE on one antenna.
    pub noise_power: f32,
    /// The timing offset in seconds, positive if the signal is late: the power-weighted mean of its paths' delays.
    #[doc(alias("TA", "timing advance"))]
    pub timing_offset_s: f32,
    /// The carrier frequency offset (CFO) in hertz, positive if the signal is above its nominal frequency. It is `None`
    /// if the transmission is too short or too weak to show it.
    #[doc(alias = "CFO")]
    pub frequency_offset_hz: Option<f32>,
    /// The signal and noise power on each antenna.
    pub antennas: AntennaPowers,
    /// A PUSCH's error vector magnitude: the RMS distance of its equalised symbols from the nearest constellation
    /// points, whose RMS magnitude is 1. It reads low where noise carries symbols across to other points.
    #[doc(alias = "EVM")]
    pub evm: Option<f32>,
    /// A PUSCH's linear SINR after equalisation, from the mean squared error over its layers and subcarriers.
    #[doc(alias = "post-equalisation SINR")]
    pub equalized_sinr: Option<f32>,
}

/// What one antenna receives in an RE.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct AntennaPower {
    /// As [`Measurements::signal_power`].
    pub signal: f32,
    /// As [`Measurements::noise_power`].
    pub noise: f32,
}

/// A slice with an [`AntennaPower`] for each antenna. It is empty if nothing could be measured.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct AntennaPowers {
    powers: [AntennaPower; MAX_ANTENNAS],
    len: u8,
}

impl AntennaPowers {
    /// Takes each antenna's signal and noise power.
    pub(crate) fn new(powers: impl IntoIterator<Item = (f32, f32)>) -> Self {
        let mut all = Self::default();
        for (power, (signal, noise)) in all.powers.iter_mut().zip(powers) {
            *power = AntennaPower { signal, noise };
            all.len += 1;
        }
        all
    }
}

impl Deref for AntennaPowers {
    type Target = [AntennaPower];

    fn deref(&self) -> &[AntennaPower] {
        &self.powers[..self.len.into()]
    }
}

impl Measurements {
    /// The SNR of an RE on one antenna, in decibels, limited to ±100.
    #[doc(alias = "SINR")]
    pub fn snr_db(&self) -> f32 {
        let ratio = self.signal_power / self.noise_power;
        if ratio.is_nan() { -100.0 } else { (10.0 * ratio.log10()).clamp(-100.0, 100.0) }
    }
}

/// Refuses a false-alarm rate that no threshold gives.
pub(crate) fn check_false_alarm_rate(rate: f64) -> Result<(), Error> {
    require(rate > 0.0 && rate < 1.0, "false_alarm_rate", "must lie above 0 and below 1", "a probability")
}
