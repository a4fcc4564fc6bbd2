//! The channel of a grid that has been equalised already.

use num_complex::Complex32;

use super::channel::Hop;
use super::{Estimator, Pattern, Pilots, USABLE_POWER};
use crate::receive::{AntennaPowers, GridView, MAX_ANTENNAS, Measurements};
use crate::signal::SymbolSet;
use crate::simd::dispatch;

/// The noise that it assumes, relative to the signal.
const NOISE: f32 = 1e-3;

impl Estimator {
    /// Replaces [`estimate`](Self::estimate) for a transmission without DM-RS. Antenna i is taken to hold layer i at
    /// one real gain, which is measured from `symbols`, whose mean power is `sent` at a gain of 1. The SNR is taken to be
    /// 30 dB.
    pub fn assume_equalized(&mut self, view: &GridView, layers: usize, symbols: SymbolSet, sent: f32) -> Measurements {
        let pilots =
            Pilots { symbols: SymbolSet::EMPTY, length: 1, pattern: Pattern::Dense, data_places: 0, layers, lead: 0 };
        self.reset(&GridView { antennas: layers, ..*view }, &pilots);
        (self.channel.hops, self.is_decisive) = ([Hop::new(&[0]); 2], true);
        let mut energy = 0.0;
        for (antenna, symbol) in (0..layers).flat_map(|antenna| symbols.iter().map(move |symbol| (antenna, symbol))) {
            energy += view.read(antenna, symbol, &mut self.lines).iter().map(Complex32::norm_sqr).sum::<f32>();
        }
        let power = energy / (layers * symbols.len() * view.prbs.subcarriers()) as f32 / sent;
        if !USABLE_POWER.contains(&power) {
            return Measurements::default();
        }
        for weighting in &mut self.weightings {
            weighting.set_white(view.prbs.subcarriers(), [(NOISE * power).recip(); MAX_ANTENNAS]);
        }
        self.set_identity(power)
    }

    /// Takes a better value for that gain: `factor` times the one that `measurements` has.
    pub fn rescale_identity(&mut self, factor: f32, measurements: &mut Measurements) {
        *measurements = self.set_identity(measurements.signal_power * factor * factor);
    }

    fn set_identity(&mut self, power: f32) -> Measurements {
        dispatch!(self.isa, |simd| self.channel.set_identity(simd, power.sqrt()));
        let antennas = AntennaPowers::new(std::iter::repeat_n((power, NOISE * power), self.channel.layers));
        Measurements {
            detected: true,
            signal_power: power,
            noise_power: NOISE * power,
            antennas,
            ..Measurements::default()
        }
    }
}
