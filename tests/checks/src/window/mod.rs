//! The FFT window that follows a signal, against the grid that its paths must give.

use std::f64::consts::TAU;

use fastrand::Rng;
use num_complex::{Complex, Complex32, Complex64};
use ulphy::{CyclicPrefix, Error, Isa, Sample, lte, nr};

use crate::ofdm::quantised;
use crate::{Input, assert_close, widen};

const SUBCARRIERS: usize = 72;
const GAIN: f32 = 0.1;

/// A slot of 6 PRBs in either standard, whose spacing is 15 kHz unless NR has the extended CP.
#[derive(Clone, Copy, Debug)]
struct Link {
    is_lte: bool,
    cyclic_prefix: CyclicPrefix,
    fft_size: usize,
}

impl Link {
    fn prefix(self) -> isize {
        (self.fft_size * if self.cyclic_prefix == CyclicPrefix::Extended { 32 } else { 9 } / 128) as isize
    }

    fn nr(self) -> (nr::Carrier, nr::OfdmConfig) {
        let is_extended = self.cyclic_prefix == CyclicPrefix::Extended;
        let spacing = if is_extended { nr::SubcarrierSpacing::Khz60 } else { nr::SubcarrierSpacing::Khz15 };
        let (mut carrier, mut config) = (nr::Carrier::new(0, spacing, 6), nr::OfdmConfig::default());
        (carrier.cyclic_prefix, config.fft_size, config.gain) = (self.cyclic_prefix, Some(self.fft_size), GAIN);
        (carrier, config)
    }

    fn lte(self) -> (lte::Cell, lte::OfdmConfig) {
        let (mut cell, mut config) = (lte::Cell::new(0, 6), lte::OfdmConfig::default());
        (cell.cyclic_prefix, config.fft_size, config.gain) = (self.cyclic_prefix, Some(self.fft_size), GAIN);
        (cell, config)
    }

    fn layer(self, rng: &mut Rng) -> Vec<Complex32> {
        (0..self.cyclic_prefix.symbols() * SUBCARRIERS)
            .map(|_| Complex32::cis(std::f32::consts::TAU * rng.f32()))
            .collect()
    }

    fn modulate(self, layer: &[Complex32]) -> Vec<Complex32> {
        let mut samples = vec![Complex32::ZERO; 15 * self.fft_size];
        if self.is_lte {
            lte::Modulator::new(&self.lte().0, &self.lte().1).unwrap().modulate(layer, &mut samples).unwrap();
        } else {
            nr::Modulator::new(&self.nr().0, &self.nr().1).unwrap().modulate(0, layer, &mut samples).unwrap();
        }
        samples
    }

    /// The advance in samples.
    fn follow<S: Sample>(self, isa: Isa, antennas: &[Vec<S>], grid: &mut [Complex32]) -> Result<isize, Error> {
        let (hints, rate) = if self.is_lte {
            let mut demodulator = lte::Demodulator::with_isa(&self.lte().0, &self.lte().1, isa)?;
            (demodulator.demodulate_antennas(antennas, grid)?, demodulator.sample_rate_hz())
        } else {
            let mut demodulator = nr::Demodulator::with_isa(&self.nr().0, &self.nr().1, isa)?;
            (demodulator.demodulate_antennas(0, antennas, grid)?, demodulator.sample_rate_hz())
        };
        Ok((f64::from(hints.window_advance_s.unwrap()) * rate).round() as isize)
    }

    /// What `paths` make of `layer` if no symbol disturbs another.
    fn ideal(self, layer: &[Complex32], paths: &[(isize, Complex32)]) -> Vec<Complex64> {
        let lowest = if self.is_lte { -35.5 } else { -36.0 };
        let response = |k: usize| -> Complex64 {
            let turn = |delay: isize| Complex64::cis(-TAU * (lowest + k as f64) * delay as f64 / self.fft_size as f64);
            paths.iter().map(|&(delay, gain)| widen(&[gain])[0] * turn(delay)).sum()
        };
        let responses: Vec<_> = (0..SUBCARRIERS).map(response).collect();
        widen(layer).iter().zip(responses.iter().cycle()).map(|(sent, response)| sent * response).collect()
    }
}

/// `samples` through `paths` of a delay and a gain each.
fn echo(samples: &[Complex32], paths: &[(isize, Complex32)]) -> Vec<Complex32> {
    let at = |n: isize| samples.get(n as usize).copied().unwrap_or_default();
    (0..samples.len() as isize).map(|n| paths.iter().map(|&(delay, gain)| gain * at(n - delay)).sum()).collect()
}

/// Two paths, early or late by up to half a CP and less than one apart, give an undisturbed grid. Any other samples
/// give a window within the limits.
pub fn check(input: &mut Input) {
    let cyclic_prefix = if input.one_in(4) { CyclicPrefix::Extended } else { CyclicPrefix::Normal };
    let link = Link { is_lte: input.one_in(2), cyclic_prefix, fft_size: input.pick(&[128, 256, 384]) };
    let (prefix, mut rng) = (link.prefix(), Rng::with_seed(input.int(0..=u32::MAX).into()));
    let (layer, antennas) = (link.layer(&mut rng), input.size(1..=8));
    let mut grid = vec![Complex32::ZERO; antennas * layer.len()];
    if input.one_in(4) {
        let mut draw = |_| {
            let scale = input.pick(&[1.0, 1.0, 0.0, 1e-22, 1e18, f32::INFINITY]);
            input.samples(15 * link.fft_size).iter().map(|sample| sample * scale).collect()
        };
        let received: Vec<Vec<_>> = (0..antennas).map(&mut draw).collect();
        for isa in Isa::available() {
            assert!((-3 * prefix / 4..=prefix).contains(&link.follow(isa, &received, &mut grid).unwrap()), "{link:?}");
        }
        return;
    }
    let first = input.int(-prefix / 2..=prefix / 2);
    let second = first + input.int(0..=prefix - 2);
    let mut draw = |delay, gain| (delay, Complex32::from_polar(gain, std::f32::consts::TAU * rng.f32()));
    let paths: Vec<_> = (0..antennas).map(|_| [draw(first, 1.0), draw(second, 0.5)]).collect();
    let sent = link.modulate(&layer);
    let floats: Vec<_> = paths.iter().map(|paths| echo(&sent, paths)).collect();
    let fixed: Vec<Vec<Complex<i16>>> = floats.iter().map(|samples| quantised(samples)).collect();
    // The slot ends too soon for the last symbol of a path that is later than the CP.
    let whole = layer.len() - if second > prefix { SUBCARRIERS } else { 0 };
    for (isa, is_fixed) in Isa::available().flat_map(|isa| [(isa, false), (isa, true)]) {
        let advance = if is_fixed { link.follow(isa, &fixed, &mut grid) } else { link.follow(isa, &floats, &mut grid) };
        let case = (link, isa, is_fixed, first, second, advance.unwrap());
        for (found, paths) in grid.chunks(layer.len()).zip(&paths) {
            assert_close(&found[..whole], &link.ideal(&layer, paths)[..whole], 2e-3, case);
        }
    }
}

#[cfg(test)]
mod tests;
