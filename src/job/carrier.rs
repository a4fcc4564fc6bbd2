//! What the commands need from a standard's carrier, whichever channel is on it.

use num_complex::Complex32;
use serde_json::Value;

use super::cache::Cache;
use super::waveform::Ofdm;
use crate::{Error, Grid, sim};

/// A job's carrier: its frequencies, and its way between the grid and samples.
pub(crate) trait CarrierSpec {
    /// An empty grid of one slot, with `planes` ports or antennas.
    fn grid(&self, planes: usize) -> Grid;

    /// A modulator from `cache` that scales its samples by `gain`.
    fn modulator<'a>(&self, cache: &'a mut Cache, gain: f32) -> Result<&'a mut dyn Ofdm, Error>;

    /// The carrier's centre frequency, if the job gives it.
    fn carrier_hz(&self) -> Option<f64>;

    /// Whether its modulator smooths the edges of the symbols.
    fn is_windowed(&self) -> bool;

    /// Whether that frequency gives the samples a phase term.
    fn has_phase_term(&self) -> bool;

    /// The fields in which the jobs of one recording must agree, by their paths. The standard comes first.
    fn shared_fields(&self) -> Vec<(&'static str, Value)>;

    /// How many subcarriers the centre frequency lies above the middle of the grid.
    fn centre_offset(&self) -> f64;

    /// The subcarrier spacing.
    fn spacing_hz(&self) -> f64;

    /// The standard channel that it fills, if there is one.
    fn channel_bandwidth(&self) -> Option<sim::ChannelBandwidth>;

    /// A model of the radio channel for this carrier.
    fn propagation(&self, config: &sim::ChannelConfig) -> Result<sim::Channel, Error>;

    /// The same on samples, at the rate of `fft_size`.
    fn sample_propagation(
        &self,
        fft_size: usize,
        config: &sim::ChannelConfig,
        impairments: &sim::Impairments,
    ) -> Result<sim::SampleChannel, Error>;

    /// Turns the `antennas`' samples of a slot into `grid`, with a demodulator from `cache`, and tells its FFT window.
    fn demodulate(
        &self,
        cache: &mut Cache,
        slot: u16,
        antennas: &[&[Complex32]],
        grid: &mut [Complex32],
    ) -> Result<crate::Hints, Error>;
}
