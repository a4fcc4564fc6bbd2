//! What the two radios add to a channel on samples.

use super::super::config::LIMIT;
use crate::error::{Error, require};
use crate::receive::MAX_ANTENNAS;

/// The impairments of a [`SampleChannel`](super::SampleChannel) beyond its fading and its offsets. Each level lies
/// within ±100 dB.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Impairments {
    /// The UE's carrier leakage, in decibels from each port's mean power while it sends. It lies at the centre
    /// frequency, and goes through the channel with the signal.
    #[doc(alias("DC", "LO leakage"))]
    pub leakage_dbc: Option<f32>,
    /// A spur of the receiver.
    pub tone: Option<Tone>,
    /// How many decibels more noise each antenna has than the SNR says.
    pub antenna_noise_db: [f32; MAX_ANTENNAS],
}

/// A continuous wave on every antenna, with a phase of its own on each.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[doc(alias = "spur")]
pub struct Tone {
    /// From the centre frequency, and within half the sample rate. At 0 it is the receiver's DC offset.
    pub frequency_hz: f64,
    /// In decibels from the power of one data RE.
    pub power_db: f32,
}

impl Tone {
    /// A tone of this frequency and power.
    pub const fn new(frequency_hz: f64, power_db: f32) -> Self {
        Self { frequency_hz, power_db }
    }
}

impl Impairments {
    /// None at all, which is the default.
    pub const NONE: Self = Self { leakage_dbc: None, tone: None, antenna_noise_db: [0.0; MAX_ANTENNAS] };

    pub(super) fn validate(&self, antennas: u8, rate_hz: f64) -> Result<(), Error> {
        check_level("leakage_dbc", self.leakage_dbc.unwrap_or(0.0))?;
        if let Some(Tone { frequency_hz, power_db }) = self.tone {
            let rule = "must be within half the sample rate";
            require(frequency_hz.abs() < rate_hz / 2.0, "tone.frequency_hz", rule, LIMIT)?;
            check_level("tone.power_db", power_db)?;
        }
        let (used, spare) = self.antenna_noise_db.split_at(antennas.into());
        used.iter().try_for_each(|&db| check_level("antenna_noise_db", db))?;
        require(spare.iter().all(|&db| db == 0.0), "antenna_noise_db", "has more levels than there are antennas", LIMIT)
    }
}

fn check_level(field: &'static str, db: f32) -> Result<(), Error> {
    require(db.abs() <= 100.0, field, "must lie within ±100 dB", LIMIT)
}
