//! The power spectrum of a signal of any length, by Welch's method.

use std::f64::consts::TAU;

use num_complex::Complex32;

use crate::error::{Error, check_range, require};
use crate::signal::dft::{Dft, Direction, Planner};
use crate::simd::{Aligned, Isa};

const LIMIT: &str = "a limit of this library";
/// The four-term Blackman-Harris window, whose side lobes lie 92 dB down.
const WINDOW: [f64; 4] = [0.35875, -0.48829, 0.14128, -0.01168];
/// Each sample lies in this many segments.
pub(super) const OVERLAP: usize = 4;

/// Averages the periodograms of a signal that arrives in pieces. Its memory does not grow, and `push` allocates nothing.
///
/// Segments overlap by three quarters and have a Blackman-Harris window, so a tone spreads over 8 bins and is 92 dB
/// down beyond them.
///
/// ```
/// use ulphy::Complex32;
/// use ulphy::sim::SpectrumAnalyzer;
///
/// let mut analyzer = SpectrumAnalyzer::new(1e6, 256)?;
/// let tone: Vec<_> = (0..4000).map(|n| 2.0 * Complex32::I.powi(n)).collect();
/// tone.chunks(100).for_each(|piece| analyzer.push(piece));
/// let power = analyzer.spectrum().and_then(|spectrum| spectrum.band_power(250e3, 50e3));
/// assert!(power.is_some_and(|power| (power - 4.0).abs() < 1e-4));
/// # Ok::<(), ulphy::Error>(())
/// ```
#[derive(Clone, Debug)]
#[doc(alias("PSD", "Welch"))]
pub struct SpectrumAnalyzer {
    sample_rate_hz: f64,
    dft: Dft,
    /// Scaled so that a segment's bins sum to its mean power.
    window: Box<[f32]>,
    /// The start of the next segment.
    pending: Vec<Complex32>,
    windowed: Aligned<Complex32>,
    bins: Aligned<Complex32>,
    scratch: Aligned<Complex32>,
    /// The sum of the periodograms, in the DFT's order.
    sums: Box<[f64]>,
    segments: u64,
}

impl SpectrumAnalyzer {
    /// An analyzer whose segments have `bins` samples, 16 to 2²⁰. A power of two is fastest.
    pub fn new(sample_rate_hz: f64, bins: usize) -> Result<Self, Error> {
        require(sample_rate_hz.is_normal() && sample_rate_hz > 0.0, "sample_rate_hz", "must be above 0", LIMIT)?;
        check_range("bins", bins, 16..=1 << 20, LIMIT)?;
        let shape = |n: usize| -> f64 {
            WINDOW.iter().enumerate().map(|(k, term)| term * (TAU * (k * n) as f64 / bins as f64).cos()).sum()
        };
        let norm = (0..bins).map(|n| shape(n).powi(2)).sum::<f64>().sqrt();
        let dft = Planner::new(Isa::best()).plan(bins, Direction::Forward);
        Ok(Self {
            sample_rate_hz,
            window: (0..bins).map(|n| (shape(n) / norm) as f32).collect(),
            pending: Vec::with_capacity(bins),
            windowed: Aligned::zeroed(bins),
            bins: Aligned::zeroed(bins),
            scratch: Aligned::zeroed(dft.scratch_len()),
            sums: vec![0.0; bins].into(),
            segments: 0,
            dft,
        })
    }

    /// Takes the next `samples`. How the signal is cut into pieces does not change the result.
    pub fn push(&mut self, mut samples: &[Complex32]) {
        let len = self.window.len();
        while let Some((wanted, rest)) = samples.split_at_checked(len - self.pending.len()) {
            self.pending.extend_from_slice(wanted);
            self.add_segment();
            self.pending.drain(..len / OVERLAP);
            samples = rest;
        }
        self.pending.extend_from_slice(samples);
    }

    fn add_segment(&mut self) {
        for ((to, from), weight) in self.windowed.iter_mut().zip(&self.pending).zip(&self.window) {
            *to = from * weight;
        }
        self.dft.run(&self.windowed, &mut self.bins, &mut self.scratch);
        for (sum, bin) in self.sums.iter_mut().zip(self.bins.iter()) {
            *sum += f64::from(bin.re).powi(2) + f64::from(bin.im).powi(2);
        }
        self.segments += 1;
    }

    /// The mean over the segments so far. `None` before the first is whole, or if a sample was not finite.
    pub fn spectrum(&self) -> Option<Spectrum> {
        let (sums, segments) = self.sums();
        Spectrum::new(self.sample_rate_hz, sums.map(|sum| sum / segments as f64).collect())
    }

    /// Each bin's sum over the segments so far, from the lowest frequency up, and the number of those.
    pub(super) fn sums(&self) -> (impl Iterator<Item = &f64>, u64) {
        let (upper, lower) = self.sums.split_at(self.sums.len().div_ceil(2));
        (lower.iter().chain(upper), self.segments)
    }

    /// Starts a new mean, as for the next row of a spectrogram. The signal goes on where it was.
    pub fn restart(&mut self) {
        self.sums.fill(0.0);
        self.segments = 0;
    }
}

/// A signal's mean power by frequency. Frequencies count from its centre, and a sample of magnitude 1 has power 1.
#[derive(Clone, Debug, PartialEq)]
pub struct Spectrum {
    sample_rate_hz: f64,
    powers: Vec<f64>,
}

impl Spectrum {
    /// `None` unless all `powers` are finite.
    pub(super) fn new(sample_rate_hz: f64, powers: Vec<f64>) -> Option<Self> {
        powers.iter().all(|power| power.is_finite()).then_some(Self { sample_rate_hz, powers })
    }

    /// The power in each bin, from the lowest frequency up. Their sum is the signal's mean power.
    pub fn powers(&self) -> &[f64] {
        &self.powers
    }

    /// The width of a bin.
    pub fn bin_hz(&self) -> f64 {
        self.sample_rate_hz / self.powers.len() as f64
    }

    /// The centre of a bin.
    pub fn frequency_hz(&self, bin: usize) -> f64 {
        (bin as f64 - (self.powers.len() / 2) as f64) * self.bin_hz()
    }

    /// The power through a rectangular filter, which may take a part of a bin. `None` if the band reaches beyond half
    /// the sample rate.
    pub fn band_power(&self, centre_hz: f64, bandwidth_hz: f64) -> Option<f64> {
        let is_held = bandwidth_hz >= 0.0 && 2.0 * centre_hz.abs() + bandwidth_hz <= self.sample_rate_hz;
        is_held.then(|| {
            let len = self.powers.len();
            let place = |hertz: f64| (hertz / self.bin_hz() + (len / 2) as f64 + 0.5).max(0.0);
            let (low, high) = (place(centre_hz - bandwidth_hz / 2.0), place(centre_hz + bandwidth_hz / 2.0));
            let share = |bin: usize| high.min(bin as f64 + 1.0) - low.max(bin as f64);
            // The bin at half the sample rate lies at both ends.
            (low as usize..high.ceil() as usize).map(|bin| share(bin) * self.powers[bin % len]).sum()
        })
    }

    /// The adjacent channel leakage ratio in decibels: the power in `bandwidth_hz` at the centre, over that of the
    /// stronger of the two like bands `spacing_hz` from it. `None` if the sample rate does not hold them, or for silence.
    #[doc(alias = "ACLR")]
    pub fn aclr_db(&self, spacing_hz: f64, bandwidth_hz: f64) -> Option<f64> {
        let leakage = self.band_power(-spacing_hz, bandwidth_hz)?.max(self.band_power(spacing_hz, bandwidth_hz)?);
        Some(10.0 * (self.band_power(0.0, bandwidth_hz)? / leakage).log10()).filter(|db| db.is_finite())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const RATE: f64 = 1e6;

    fn tones(tones: &[(f64, f32)]) -> Vec<Complex32> {
        let phase = |hertz: f64, n: u32| (TAU * (hertz / RATE * f64::from(n)).fract()) as f32;
        (0..3000)
            .map(|n| tones.iter().map(|&(hertz, size)| Complex32::from_polar(size, phase(hertz, n))).sum())
            .collect()
    }

    fn measured(samples: &[Complex32], bins: usize, piece: usize) -> Option<Spectrum> {
        let mut analyzer = SpectrumAnalyzer::new(RATE, bins).unwrap();
        samples.chunks(piece).for_each(|piece| analyzer.push(piece));
        analyzer.spectrum()
    }

    #[test]
    fn tones_keep_their_powers_and_frequencies_however_the_signal_is_cut() {
        let samples = tones(&[(31.7e3, 1.0), (-310e3, 0.01), (290e3, 0.001)]);
        for bins in [256, 375] {
            let spectrum = measured(&samples, bins, samples.len()).unwrap();
            for piece in [1, 63, 256, 1000] {
                assert_eq!(measured(&samples, bins, piece).as_ref(), Some(&spectrum));
            }
            let peak = (0..bins).max_by(|&a, &b| spectrum.powers()[a].total_cmp(&spectrum.powers()[b])).unwrap();
            assert!((spectrum.frequency_hz(peak) - 31.7e3).abs() <= spectrum.bin_hz() / 2.0);
            assert!((spectrum.band_power(0.0, RATE).unwrap() - 1.000101).abs() < 1e-5);
            assert!((spectrum.band_power(300e3, 100e3).unwrap() / 1e-6 - 1.0).abs() < 0.01);
            assert!((spectrum.aclr_db(300e3, 200e3).unwrap() - 40.0).abs() < 0.01);
            assert_eq!(spectrum.aclr_db(401e3, 200e3), None);
        }
    }

    #[test]
    fn a_flat_spectrum_gives_a_band_its_share_of_a_bin() {
        let mut pulse = [Complex32::ZERO; 64];
        pulse[32] = Complex32::ONE;
        let spectrum = measured(&pulse, 64, 64).unwrap();
        let share = spectrum.band_power(123e3, 4e3).unwrap() / spectrum.band_power(0.0, RATE).unwrap();
        assert!((share - 0.004).abs() < 1e-8);
    }

    #[test]
    fn what_cannot_be_measured_has_no_result() {
        assert_eq!(measured(&[Complex32::ONE; 63], 64, 9), None);
        assert_eq!(measured(&[f32::NAN.into(); 64], 64, 9), None);
        assert_eq!(measured(&[Complex32::ZERO; 64], 64, 9).unwrap().aclr_db(1e5, 1e5), None);
        assert_eq!(SpectrumAnalyzer::new(f64::NAN, 64).unwrap_err().field(), "sample_rate_hz");
        assert_eq!(SpectrumAnalyzer::new(RATE, 0).unwrap_err().field(), "bins");
    }

    #[test]
    fn a_restart_forgets_the_mean() {
        let mut analyzer = SpectrumAnalyzer::new(RATE, 64).unwrap();
        analyzer.push(&[Complex32::ONE; 64]);
        analyzer.push(&[Complex32::ZERO; 64]);
        analyzer.restart();
        assert_eq!(analyzer.spectrum(), None);
        analyzer.push(&[Complex32::ZERO; 16]);
        assert_eq!(analyzer.spectrum().unwrap().band_power(0.0, RATE), Some(0.0));
    }
}
