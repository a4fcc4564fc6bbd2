//! The same channel on samples, for a transmission that does not lie on the grid.
//!
//! Each tap delays the samples exactly, by a phase ramp over their spectrum. Its gain then moves from sample to sample,
//! so Doppler and a CFO spread energy between subcarriers as they do on the air.

use std::f64::consts::TAU;
use std::sync::Arc;

use num_complex::{Complex32, Complex64};
use rustfft::{Fft, FftPlanner};

use super::{Channel, from_db, noise};

/// The gains are exact this often, and linear between. At 2 kHz of CFO that is within −50 dB of the phasor.
const TICKS_PER_STEP: usize = 256;
/// Zeros after the samples, beyond the delay, that keep a fractional delay's tails from wrapping round.
const GUARD: usize = 64;

/// Carries one port's samples of a fixed number of slots through a [`Channel`].
pub(crate) struct SamplePath {
    slots: u16,
    ticks_per_sample: f64,
    forward: Arc<dyn Fft<f32>>,
    inverse: Arc<dyn Fft<f32>>,
    /// For each tap, its delay as a factor on each bin, with the inverse FFT's scale.
    ramps: Vec<Vec<Complex32>>,
    spectrum: Vec<Complex32>,
    /// The samples after each tap's delay.
    delayed: Vec<Vec<Complex32>>,
}

impl SamplePath {
    /// For up to `max_len` samples at the rate that `fft_size` gives on the carrier of `channel`. They arrive `delay_s`
    /// later than the channel alone would have it: unlike on the grid, a delay may be longer than a symbol.
    pub fn new(channel: &Channel, fft_size: usize, slots: u16, max_len: usize, delay_s: f64) -> Self {
        let rate_hz = fft_size as f64 * channel.frame.spacing_hz();
        let delays: Vec<_> = super::delays_s(&channel.config).iter().map(|tap_s| (tap_s + delay_s) * rate_hz).collect();
        let longest = delays.iter().fold(0.0_f64, |most, delay| most.max(delay.abs()));
        let (len, mut planner) = ((max_len + longest as usize + GUARD).next_power_of_two(), FftPlanner::new());
        let ramp = |delay: &f64| {
            let cycles = |bin: usize| (bin as f64 / len as f64 + 0.5).fract() - 0.5;
            let factors = (0..len).map(|bin| Complex64::from_polar(1.0 / len as f64, -TAU * cycles(bin) * delay));
            factors.map(|factor| Complex32::new(factor.re as f32, factor.im as f32)).collect()
        };
        Self {
            slots,
            ticks_per_sample: channel.frame.ticks_per_second() / rate_hz,
            forward: planner.plan_fft_forward(len),
            inverse: planner.plan_fft_inverse(len),
            ramps: delays.iter().map(ramp).collect(),
            spectrum: vec![Complex32::ZERO; len],
            delayed: vec![vec![Complex32::ZERO; len]; delays.len()],
        }
    }

    /// Writes what one antenna after another receives of `sent`, and moves `channel` on past its slots.
    ///
    /// The noise is white, and `snr_db` below unit power in each bin of a unitary transform of any size.
    pub fn carry(&mut self, channel: &mut Channel, sent: &[Complex32], snr_db: f32, received: &mut Vec<Complex32>) {
        self.delay(sent);
        received.clear();
        received.resize(usize::from(channel.config.antennas) * sent.len(), Complex32::ZERO);
        let (start, step) =
            (channel.frame.first_tick(channel.slot), (TICKS_PER_STEP as f64 / self.ticks_per_sample).ceil() as usize);
        channel.update_gains(start);
        let mut before = channel.gains.clone();
        for first in (0..sent.len()).step_by(step) {
            let end = sent.len().min(first + step);
            channel.update_gains(start.wrapping_add(((first + step) as f64 * self.ticks_per_sample).round() as u64));
            for (path, (&from, &to)) in before.iter().zip(&channel.gains).enumerate() {
                let (antenna, tap, slope) =
                    (path / self.delayed.len(), path % self.delayed.len(), (to - from) / step as f32);
                let samples =
                    received[antenna * sent.len()..][first..end].iter_mut().zip(&self.delayed[tap][first..end]);
                samples.enumerate().for_each(|(at, (sum, sample))| *sum += (from + slope * at as f32) * sample);
            }
            before.copy_from_slice(&channel.gains);
        }
        noise::add_noise(&mut channel.rng, from_db(-snr_db), received);
        channel.skip(self.slots.into());
    }

    fn delay(&mut self, sent: &[Complex32]) {
        self.spectrum.fill(Complex32::ZERO);
        self.spectrum[..sent.len()].copy_from_slice(sent);
        self.forward.process(&mut self.spectrum);
        for (delayed, ramp) in self.delayed.iter_mut().zip(&self.ramps) {
            delayed.iter_mut().zip(self.spectrum.iter().zip(ramp)).for_each(|(to, (bin, factor))| *to = bin * factor);
            self.inverse.process(delayed);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lte::Cell;
    use crate::sim::ChannelConfig;

    const RATE_HZ: f64 = 1.92e6;
    const LEN: usize = 1920;

    fn tone(hertz: f64, at: f64) -> Complex32 {
        Complex32::cis((TAU * (hertz * at / RATE_HZ).fract()) as f32)
    }

    fn carried(config: ChannelConfig, hertz: f64, snr_db: f32) -> Vec<Complex32> {
        let (mut channel, mut received) = (Channel::lte(&Cell::new(0, 6), &config, 3).unwrap(), Vec::new());
        let sent: Vec<_> = (0..LEN).map(|at| tone(hertz, at as f64)).collect();
        SamplePath::new(&channel, 128, 1, LEN, 0.0).carry(&mut channel, &sent, snr_db, &mut received);
        received
    }

    #[test]
    fn a_tone_arrives_late_and_off_frequency_on_each_antenna() {
        let base = ChannelConfig::new(Default::default());
        let config = ChannelConfig { antennas: 2, timing_offset_s: 3.3e-6, frequency_offset_hz: 1340.0, ..base };
        for antenna in carried(config, -2e5, f32::INFINITY).chunks(LEN) {
            for (at, sample) in antenna.iter().enumerate().take(1700).skip(200) {
                let expected = tone(-2e5, at as f64 - 3.3e-6 * RATE_HZ) * tone(1340.0, at as f64);
                assert!((sample - expected).norm() < 5e-3, "{at}: {sample}, expected {expected}");
            }
        }
    }

    #[test]
    fn fading_gives_a_tone_the_gain_that_the_grid_model_gives_its_subcarrier() {
        let config = ChannelConfig::new("ETU70".parse().unwrap());
        let mut grid = Cell::new(0, 6).grid(1).unwrap();
        Channel::lte(&Cell::new(0, 6), &config, 3)
            .unwrap()
            .propagate(&vec![Complex32::ONE; grid.len()], &mut grid)
            .unwrap();
        // Subcarrier 50 of 72, and the middle of symbol 7 without its CP.
        let (hertz, at) = (14.5 * 15e3, 960 + 10 + 64);
        let gain = carried(config, hertz, f32::INFINITY)[at] / tone(hertz, at as f64);
        assert!((gain - grid[7 * 72 + 50]).norm() < 5e-3, "{gain}, expected {}", grid[7 * 72 + 50]);
    }

    #[test]
    fn a_delay_may_be_longer_than_a_symbol() {
        let mut channel = Channel::lte(&Cell::new(0, 6), &ChannelConfig::new(Default::default()), 3).unwrap();
        let (mut sent, mut received) = (vec![Complex32::ZERO; LEN], Vec::new());
        sent[10] = Complex32::ONE;
        SamplePath::new(&channel, 128, 1, LEN, 1e-4).carry(&mut channel, &sent, f32::INFINITY, &mut received);
        assert!((received[10 + 192] - 1.0).norm() < 1e-3, "{}", received[10 + 192]);
    }

    #[test]
    fn the_noise_has_its_power() {
        let received = carried(ChannelConfig::new(Default::default()), 0.0, -6.0);
        let power = received.iter().map(|sample| (sample - 1.0).norm_sqr()).sum::<f32>() / LEN as f32;
        assert!((power / from_db(6.0) - 1.0).abs() < 0.1, "{power}");
    }
}
