//! The channel models of the gNB and eNB performance requirements, applied to the resource grid.

mod config;
mod fading;
mod frame;
mod noise;
mod profile;
mod response;
#[cfg(feature = "job")]
mod samples;

use std::f32::consts::TAU;
use std::ops::Range;

use fastrand::Rng;
use num_complex::Complex32;

pub use self::config::ChannelConfig;
use self::fading::{Rays, fixed_turns};
use self::frame::Frame;
pub use self::profile::{DelayProfile, Profile};
use self::response::Response;
#[cfg(feature = "job")]
pub(crate) use self::samples::SamplePath;
use crate::error::{Error, check_len, require};
use crate::signal::SUBCARRIERS_PER_PRB;
use crate::simd::{Isa, dispatch};
use crate::{lte, nr};

/// Fading, offsets and noise between a transmitter's grid and a receiver's.
///
/// The response is taken once a symbol, at its middle, and multiplies each subcarrier. So Doppler and CFO cause no
/// inter-carrier interference, and a delay beyond the CP causes no inter-symbol interference. Time runs on from slot to
/// slot; for LTE a slot here means a subframe. Only construction allocates.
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
    /// Each tap's gain apart from fading, ordered \[antenna\]\[layer\]\[tap\].
    mean_gains: Box<[Complex32]>,
    /// Each tap's fading, in the same order; empty without fading.
    rays: Box<[Rays]>,
    /// Each tap's gain in the current symbol, in the same order.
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
        let gains = mean_gains(config, config.profile.taps().1);
        let fading_taps = if config.profile == Profile::Awgn { 0 } else { gains.len() };
        let mut channel = Self {
            isa: Isa::best(),
            config: *config,
            frame,
            extent: start..end,
            response: Response::new(&delays_s(config), &frequencies_hz),
            mean_gains: gains.clone(),
            rays: vec![Rays::default(); fading_taps].into(),
            gains,
            rng: Rng::with_seed(seed),
            slot: 0,
        };
        channel.restart(seed);
        Ok(channel)
    }

    /// Goes to slot 0 of the realisation `seed`, as if just built. Different seeds give independent fading and noise.
    pub fn restart(&mut self, seed: u64) {
        // The generator's state is a counter, so neighbouring seeds are scattered first.
        (self.rng, self.slot) = (Rng::with_seed(seed).fork(), 0);
        if let Profile::Fading { doppler_hz, .. } = self.config.profile {
            let doppler = f64::from(doppler_hz) / self.frame.ticks_per_second();
            self.rays.fill_with(|| Rays::draw(&mut self.rng, doppler));
        }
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
            self.update_gains(self.frame.tick(self.slot, symbol));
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
        require(snr_db >= -300.0, "snr_db", "must be -300 or more", "a limit of this library")?;
        self.check_received(received)?;
        let power = from_db(-snr_db);
        for row in received.chunks_exact_mut(self.frame.subcarriers()) {
            noise::add_noise(&mut self.rng, power, &mut row[self.extent.clone()]);
        }
        Ok(())
    }

    fn update_gains(&mut self, tick: u64) {
        let turns = fixed_turns(self.config.frequency_offset_hz / self.frame.ticks_per_second()).wrapping_mul(tick);
        let rotation = Complex32::cis(TAU * (turns as i64 as f32 / 2f32.powi(64)));
        for (gain, mean) in self.gains.iter_mut().zip(&self.mean_gains) {
            *gain = mean * rotation;
        }
        for (gain, rays) in self.gains.iter_mut().zip(&self.rays) {
            *gain *= rays.at(tick);
        }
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

/// The phases are those of [`Profile::Awgn`]; under fading they make no difference.
fn mean_gains(config: &ChannelConfig, powers_db: &[f32]) -> Box<[Complex32]> {
    let total = f32::from(config.layers) * powers_db.iter().map(|&db| from_db(db)).sum::<f32>();
    let step = TAU / f32::from(config.antennas.max(config.layers));
    let phases =
        (0..config.antennas).flat_map(|antenna| (0..config.layers).map(move |l| step * f32::from(antenna * l)));
    let taps = |phase| powers_db.iter().map(move |&db| Complex32::from_polar((from_db(db) / total).sqrt(), phase));
    phases.flat_map(taps).collect()
}

fn from_db(db: f32) -> f32 {
    10f32.powf(db / 10.0)
}
