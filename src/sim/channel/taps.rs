//! The gain of each tap over time, which the channels on the grid and on samples share.

use std::f32::consts::TAU;

use fastrand::Rng;
use num_complex::Complex32;

use super::fading::{Rays, fixed_turns};
use super::{ChannelConfig, Profile, from_db};

/// One realisation of a propagation condition. Time is counted in ticks of any rate.
#[derive(Clone, Debug)]
pub(super) struct Taps {
    config: ChannelConfig,
    ticks_per_second: f64,
    /// Each tap's gain apart from fading, ordered \[antenna\]\[layer\]\[tap\].
    mean_gains: Box<[Complex32]>,
    /// Each tap's fading, in the same order; empty without fading.
    rays: Box<[Rays]>,
    /// How far along its course a train is at tick 0.
    departure_s: f64,
}

impl Taps {
    pub(super) fn new(config: &ChannelConfig, ticks_per_second: f64) -> Self {
        let mean_gains = mean_gains(config, config.profile.taps().1);
        let fading_taps = if matches!(config.profile, Profile::Fading { .. }) { mean_gains.len() } else { 0 };
        let rays = vec![Rays::default(); fading_taps].into();
        Self { config: *config, ticks_per_second, mean_gains, rays, departure_s: 0.0 }
    }

    /// How many there are, over all antennas and layers.
    pub(super) fn count(&self) -> usize {
        self.mean_gains.len()
    }

    /// Draws the realisation `seed`, and returns the source of all else that is random in it.
    pub(super) fn restart(&mut self, seed: u64) -> Rng {
        // The generator's state is a counter, so neighbouring seeds are scattered first.
        let mut rng = Rng::with_seed(seed).fork();
        match self.config.profile {
            Profile::Awgn => {}
            Profile::Fading { doppler_hz, .. } => {
                let doppler = f64::from(doppler_hz) / self.ticks_per_second;
                self.rays.fill_with(|| Rays::draw(&mut rng, doppler));
            }
            Profile::Train { scenario, .. } => self.departure_s = rng.f64() * scenario.track().period_s(),
        }
        rng
    }

    /// Writes `factor` times each tap's gain, without the [rotation](Taps::rotation). `gains` has a row of
    /// [`Taps::count`] for `tick`, and one for every `step` ticks after it.
    pub(super) fn write_gains(&self, tick: u64, step: u64, factor: Complex32, gains: &mut [Complex32]) {
        for (gain, mean) in gains.iter_mut().zip(self.mean_gains.iter().cycle()) {
            *gain = mean * factor;
        }
        for (tap, rays) in self.rays.iter().enumerate() {
            rays.apply(tick, step, gains[tap..].iter_mut().step_by(self.count()));
        }
    }

    /// What the CFO and a train's Doppler shift have done to the phase of every tap.
    pub(super) fn rotation(&self, tick: u64) -> Complex32 {
        let turns = fixed_turns(self.config.frequency_offset_hz / self.ticks_per_second).wrapping_mul(tick);
        let by_train = self.train(tick).1.fract() as f32;
        Complex32::cis(TAU * (turns as i64 as f32 / 2f32.powi(64) + by_train))
    }

    /// The CFO and a train's Doppler shift together.
    pub(super) fn frequency_hz(&self, tick: u64) -> f64 {
        self.config.frequency_offset_hz + self.train(tick).0
    }

    /// A train's Doppler shift in hertz, and the cycles that it has added up to.
    fn train(&self, tick: u64) -> (f64, f64) {
        let Profile::Train { scenario, doppler_hz } = self.config.profile else { return (0.0, 0.0) };
        let (cosine, integral_s) = scenario.track().course(self.departure_s + tick as f64 / self.ticks_per_second);
        (f64::from(doppler_hz) * cosine, f64::from(doppler_hz) * integral_s)
    }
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
