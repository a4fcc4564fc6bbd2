//! What a receiver learns of the radio channel.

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
    /// unless a hop has two DM-RS.
    #[doc(alias = "CFO")]
    pub frequency_offset_hz: Option<f32>,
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
