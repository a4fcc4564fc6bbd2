//! What a receiver learns of the radio channel.

/// What the DM-RS of one transmission shows. Every number is finite, whatever was received.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Measurements {
    /// The DM-RS stands out from the noise. If not, the other fields say little.
    pub detected: bool,
    /// The mean power of a data element on one antenna, summed over the layers.
    pub signal_power: f32,
    /// The mean power of noise and interference in an element on one antenna.
    pub noise_power: f32,
    /// How late the signal is, in seconds: the power-weighted mean of its paths' delays.
    pub timing_offset_s: f32,
    /// How far above its nominal frequency it is, in hertz. It takes two DM-RS in one hop to tell.
    pub frequency_offset_hz: Option<f32>,
}

impl Measurements {
    /// The signal to noise ratio of an element on one antenna, in decibels, within ±100.
    pub fn snr_db(&self) -> f32 {
        let ratio = self.signal_power / self.noise_power;
        if ratio.is_nan() { -100.0 } else { (10.0 * ratio.log10()).clamp(-100.0, 100.0) }
    }
}
