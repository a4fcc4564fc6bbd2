//! The channel models of the gNB and eNB performance requirements, applied to the resource grid or to samples.

mod config;
mod fading;
mod frame;
mod noise;
mod profile;
mod response;
mod samples;
mod taps;
mod train;

use std::ops::Range;

use fastrand::Rng;
use num_complex::Complex32;

pub use self::config::ChannelConfig;
use self::frame::Frame;
pub use self::profile::{DelayProfile, Profile};
use self::response::Response;
#[cfg(feature = "job")]
pub(crate) use self::samples::Delay;
pub use self::samples::{Impairments, SampleChannel, Tone};
use self::taps::Taps;
pub use self::train::TrainScenario;
use crate::error::{Error, check_len, require};
use crate::signal::SUBCARRIERS_PER_PRB;
use crate::simd::{Isa, dispatch};
use crate::{lte, nr};

/// Fading, offsets and noise between a transmitter's grid and a receiver's.
///
/// The response is taken once a symbol, at its middle, and multiplies each subcarrier. So Doppler and CFO cause no
/// inter-carrier interference, and a delay beyond the CP causes no inter-symbol interference; a [`SampleChannel`] has
/// both. Time runs on from slot to slot; for LTE a slot here means a subframe. Only construction allocates.
///
/// The same seed and calls give the same grids, to within rounding from one CPU to another.
///
/// ```
/// use ulphy::nr::{Carrier, SubcarrierSpacing};
/// use ulphy::sim::{Channel, ChannelConfig};
///
/// let carrier = Carrier::new(1, SubcarrierSpacing::Khz30, 24);
/// let mut config = ChannelConfig::new("TDLC300-100".parse()?);
/// config.antennas = 2;
/// let mut channel = Channel::nr(&carrier, &config, 7)?;
///
/// let (sent, mut received) = (carrier.grid(1)?, carrier.grid(2)?);
/// channel.propagate(&sent, &mut received)?;
/// channel.add_noise(10.0, &mut received)?;
/// channel.skip(7); // The retransmission comes eight slots after the first.
/// # Ok::<(), ulphy::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Channel {
    isa: Isa,
    config: ChannelConfig,
    frame: Frame,
    /// The subcarriers that are simulated.
    extent: Range<usize>,
    response: Response,
    taps: Taps,
    /// Each tap's gain in the current symbol, ordered \[antenna\]\[layer\]\[tap\].
    gains: Box<[Complex32]>,
    rng: Rng,
    slot: u64,
}

impl Channel {
    /// A channel for an NR carrier, at slot 0 of the realisation `seed`.
    pub fn nr(carrier: &nr::Carrier, config: &ChannelConfig, seed: u64) -> Result<Self, Error> {
        carrier.validate()?;
        Self::new(Frame::nr(carrier), config, seed)
    }

    /// A channel for an LTE cell, at subframe 0 of the realisation `seed`.
    pub fn lte(cell: &lte::Cell, config: &ChannelConfig, seed: u64) -> Result<Self, Error> {
        cell.validate()?;
        Self::new(Frame::lte(cell), config, seed)
    }

    /// The same channel on a chosen instruction set.
    #[must_use]
    pub fn with_isa(self, isa: Isa) -> Self {
        Self { isa, ..self }
    }

    fn new(frame: Frame, config: &ChannelConfig, seed: u64) -> Result<Self, Error> {
        let prbs = config.validate(frame.n_prb, frame.spacing_hz())?;
        let [start, end] = [prbs.start, prbs.start + prbs.count].map(|prb| SUBCARRIERS_PER_PRB * usize::from(prb));
        let frequencies_hz: Vec<_> = (start..end).map(|subcarrier| frame.frequency_hz(subcarrier)).collect();
        let taps = Taps::new(config, frame.ticks_per_second());
        let mut channel = Self {
            isa: Isa::best(),
            config: *config,
            frame,
            extent: start..end,
            response: Response::new(&delays_s(config), &frequencies_hz),
            gains: vec![Complex32::ZERO; taps.count()].into(),
            taps,
            rng: Rng::with_seed(seed),
            slot: 0,
        };
        channel.restart(seed);
        Ok(channel)
    }

    /// Goes to slot 0 of the realisation `seed`, as if just built. Different seeds give independent fading and noise.
    pub fn restart(&mut self, seed: u64) {
        (self.rng, self.slot) = (self.taps.restart(seed), 0);
    }

    /// Lets `slots` slots pass unused, at no cost.
    pub fn skip(&mut self, slots: u64) {
        self.slot = self.slot.wrapping_add(slots);
    }

    /// Writes what the antennas receive of one slot, without noise, and moves on to the next slot.
    ///
    /// `sent` is ordered \[layer\]\[symbol\]\[subcarrier\], and `received` likewise by antenna. On average each
    /// antenna receives the mean of the layers' powers.
    pub fn propagate(&mut self, sent: &[Complex32], received: &mut [Complex32]) -> Result<(), Error> {
        let stride = self.res_per_antenna();
        check_len("sent", sent.len(), usize::from(self.config.layers) * stride)?;
        self.check_received(received)?;
        for symbol in 0..self.frame.symbols() {
            let tick = self.frame.tick(self.slot, symbol);
            self.taps.write_gains(tick, 0, self.taps.rotation(tick), &mut self.gains);
            let start = symbol * self.frame.subcarriers() + self.extent.start;
            let gains = self.gains.chunks_exact(self.gains.len() / usize::from(self.config.antennas));
            dispatch!(self.isa, |simd| for (gains, received) in gains.zip(received.chunks_exact_mut(stride)) {
                self.response.apply(simd, gains, &sent[start..], stride, &mut received[start..]);
            });
        }
        self.skip(1);
        Ok(())
    }

    /// Adds white Gaussian noise, `snr_db` below unit power, to each RE of each antenna. Infinity adds none.
    ///
    /// The transmitters send data at unit power, so this is the mean SNR of a resource element at one antenna.
    pub fn add_noise(&mut self, snr_db: f32, received: &mut [Complex32]) -> Result<(), Error> {
        let power = noise_power(snr_db)?;
        self.check_received(received)?;
        for row in received.chunks_exact_mut(self.frame.subcarriers()) {
            noise::add_noise(&mut self.rng, power, &mut row[self.extent.clone()]);
        }
        Ok(())
    }

    fn res_per_antenna(&self) -> usize {
        self.frame.symbols() * self.frame.subcarriers()
    }

    fn check_received(&self, received: &[Complex32]) -> Result<(), Error> {
        check_len("received", received.len(), usize::from(self.config.antennas) * self.res_per_antenna())
    }
}

fn delays_s(config: &ChannelConfig) -> Vec<f64> {
    config.profile.taps().0.iter().map(|&ns| 1e-9 * f64::from(ns) + config.timing_offset_s).collect()
}

fn noise_power(snr_db: f32) -> Result<f32, Error> {
    require(snr_db >= -300.0, "snr_db", "must be -300 or more", config::LIMIT).map(|()| from_db(-snr_db))
}

fn from_db(db: f32) -> f32 {
    10f32.powf(db / 10.0)
}
