//! What a channel is built from.

use super::profile::{CLAUSE, Profile};
use crate::error::{Error, check_range, require};
use crate::receive::check_antennas;
use crate::signal::PrbRange;

pub(super) const LIMIT: &str = "a limit of this library";

/// The settings of a [`Channel`](super::Channel) or a [`SampleChannel`](super::SampleChannel).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ChannelConfig {
    /// The propagation condition.
    pub profile: Profile,
    /// The layers sent, each from an antenna of its own, 1..=4.
    pub layers: u8,
    /// The receive antennas, 1..=8.
    pub antennas: u8,
    /// The PRBs to simulate, counted from the carrier's first; `None` means all. The channel touches no other PRBs, and
    /// its cost is proportional to their number.
    pub prbs: Option<PrbRange>,
    /// The timing offset: the delay of the first tap, in seconds; at most one symbol either way.
    pub timing_offset_s: f64,
    /// The CFO in hertz, positive above the nominal frequency; at most one subcarrier spacing either way.
    #[doc(alias = "CFO")]
    pub frequency_offset_hz: f64,
}

impl ChannelConfig {
    /// One layer and one antenna over the whole carrier, with no offsets.
    pub const fn new(profile: Profile) -> Self {
        Self { profile, layers: 1, antennas: 1, prbs: None, timing_offset_s: 0.0, frequency_offset_hz: 0.0 }
    }

    /// Checks every field, and returns the PRBs to simulate.
    pub(super) fn validate(&self, n_prb: u16, spacing_hz: f64) -> Result<PrbRange, Error> {
        check_range("layers", self.layers, 1..=4, CLAUSE)?;
        check_antennas(self.antennas)?;
        let (timing, frequency) = (self.timing_offset_s * spacing_hz, self.frequency_offset_hz / spacing_hz);
        require(timing.abs() <= 1.0, "timing_offset_s", "must be at most a symbol either way", LIMIT)?;
        require(frequency.abs() <= 1.0, "frequency_offset_hz", "must be at most a subcarrier either way", LIMIT)?;
        let prbs = self.prbs.unwrap_or(PrbRange::new(0, n_prb));
        check_range("prbs.start", prbs.start, 0..=n_prb - 1, "the carrier's width")?;
        check_range("prbs.count", prbs.count, 1..=n_prb - prbs.start, "the carrier's width")?;
        Ok(prbs)
    }
}
