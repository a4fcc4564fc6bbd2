//! What decisions on the equalised points tell, and mend: tones, bursts of interference, an unknown gain, and the EVM.

use num_complex::Complex32;

use super::Symbols;
use super::decisions::{BLOCK, Comparison, Strip, integer_power};
use crate::error::Error;
use crate::receive::estimate::Estimator;
use crate::receive::estimate::statistics::outlier_ratio;
use crate::receive::{GridView, Measurements};
use crate::signal::SUBCARRIERS_PER_PRB;
use crate::simd::dispatch;

/// The blocks of a symbol that the EVM is measured on.
const SAMPLED_BLOCKS: usize = 12;

impl Symbols {
    /// Restores the subcarriers of a transform-precoded `symbol` that have tones.
    ///
    /// Their loss has spread over all its points, but has only a few degrees of freedom. The decisions' errors show it.
    pub(super) fn cancel_tones(&mut self, estimator: &Estimator, view: &GridView, symbol: usize) -> Result<(), Error> {
        const ROUNDS: usize = 4;
        let (len, prbs, hop) = (self.subcarriers, view.prbs.count(), view.hop(symbol));
        for strip in 0..self.strips() {
            let (range, modulation) = (self.range(symbol, strip), self.content.modulations[strip]);
            let (points, rest) = self.staging.split_at_mut(self.pitch);
            let (errors, spectrum) = rest.split_at_mut(self.pitch);
            let (sinr, spectrum) = (&self.sinr[range.clone()], &mut spectrum[..len]);
            points.copy_from_slice(&self.points[range.clone()]);
            for _ in 0..ROUNDS {
                dispatch!(self.isa, |simd| Strip { points, sinr, modulation }.write_errors(simd, errors));
                self.precoder.precode(prbs, &errors[..len], spectrum)?;
                errors.fill(Complex32::ZERO);
                estimator.tones(hop).for_each(|subcarrier| errors[subcarrier] = spectrum[subcarrier]);
                self.precoder.deprecode(prbs, &errors[..len], spectrum)?;
                points.iter_mut().zip(&*spectrum).for_each(|(point, error)| *point -= error);
            }
            // Too many wrong decisions lead further astray, and leave more error than the noise explains.
            let left =
                dispatch!(self.isa, |simd| Strip { points, sinr, modulation }.compare(simd, [0, 1], Complex32::ONE));
            if left.misfit < (1.2 + 2.0 / left.count.sqrt()) * left.count {
                self.points[range].copy_from_slice(points);
            }
        }
        Ok(())
    }

    /// Finds the tones that the DM-RS cannot show, without transform precoding: on those `places` of a PRB, a bit each,
    /// where its symbols have data, and at the allocation's edges, where the estimate takes them for the channel.
    pub fn erase_hidden_tones(&mut self, view: &GridView, places: u16) {
        const EDGE: usize = 4;
        let (len, edge) = (self.layers * self.subcarriers, self.layers * EDGE);
        let upper = (len - edge) / BLOCK * BLOCK;
        let parts = if places == 0 && upper > BLOCK { [0..BLOCK, upper..self.pitch] } else { [0..self.pitch, 0..0] };
        for symbols in self.content.full.split_at(view.second_hop).into_iter().filter(|symbols| symbols.len() > 2) {
            let mut sums = std::mem::take(&mut self.sums);
            for part in parts.clone() {
                sums[part.clone()].fill(0.0);
                for Strip { points, sinr, modulation } in symbols.iter().map(|symbol| self.strip(symbol, 0)) {
                    let strip = Strip { points: &points[part.clone()], sinr: &sinr[part.clone()], modulation };
                    dispatch!(self.isa, |simd| strip.add_misfits(simd, &mut sums[part.start..]));
                }
            }
            let all = || parts.clone().into_iter().flatten().filter(|&at| at < len).map(|at| (at, sums[at]));
            // Capping each sum keeps a strong tone from hiding behind the mean that it has raised.
            let (expected, count) =
                (symbols.len() as f32, parts.iter().map(|part| part.end.min(len) - part.start).sum());
            let usual = (all().map(|(_, sum)| sum.min(4.0 * expected)).sum::<f32>() / count as f32).max(0.5 * expected);
            let least = outlier_ratio(symbols.len(), count) * usual;
            for (at, sum) in all().filter(|&(_, sum)| sum > least) {
                let first = at - at % self.layers;
                if places >> (at / self.layers % SUBCARRIERS_PER_PRB) & 1 == 0 && (edge..len - edge).contains(&at) {
                    continue;
                }
                // Wrong decisions hide most of the error.
                for symbol in self.content.symbols.iter().filter(|&it| view.hop(it) == view.hop(symbols.first_from(0)))
                {
                    let start = self.range(symbol, 0).start;
                    self.sinr[start + first..][..self.layers].iter_mut().for_each(|sinr| *sinr *= 0.1 * usual / sum);
                }
            }
            self.sums = sums;
        }
    }

    /// Adds the EVM and the SINR to the `measurements`. A symbol whose points lie much further from the constellation
    /// than its SINR allows gets a lower one.
    pub fn review(&mut self, measurements: &mut Measurements) {
        let (stride, mut all) = ((self.pitch / BLOCK).div_ceil(SAMPLED_BLOCKS), Comparison::default());
        for symbol in self.content.symbols.iter() {
            let mut comparison = self.compare(symbol, stride, Complex32::ONE);
            if !(comparison.count > 0.0 && comparison.error.is_finite() && comparison.misfit.is_finite()) {
                continue;
            }
            let excess = comparison.misfit / comparison.count;
            if excess > 1.5 + 4.0 / comparison.count.sqrt() {
                let all_strips = self.range(symbol, 0).start..self.range(symbol, self.strips() - 1).end;
                self.sinr[all_strips].iter_mut().for_each(|sinr| *sinr /= excess);
                comparison.mse = self.compare(symbol, stride, Complex32::ONE).mse;
            }
            all += comparison;
        }
        let finite = |value: f32| Some(value).filter(|value| value.is_finite());
        measurements.evm = finite((all.error / all.count).sqrt());
        measurements.equalized_sinr = finite(all.count / all.mse - 1.0).map(|sinr| sinr.max(0.0));
    }

    /// Scales the points by the gain that fits the constellation, if one clearly does, and returns it. The power of a
    /// few points does not give the gain closely enough for 256QAM.
    pub fn fit_gain(&mut self) -> f32 {
        /// The mean power of 12 points is seldom further from 1 than this, squared.
        const WIDEST: f32 = 1.45;
        let power = self.content.modulations[..self.layers].iter().map(|&it| integer_power(it)).fold(0.0, f32::max);
        let stride = (self.pitch * self.content.full.len()).div_ceil(32 * BLOCK).min(self.pitch / BLOCK).max(1);
        let try_gain = |gain: f32| {
            let mut all = Comparison::default();
            self.content.full.iter().for_each(|symbol| all += self.compare(symbol, stride, gain.into()));
            all
        };
        // A step moves the outermost level by a third of the way to its decision boundary.
        let step = 0.35 / (1.5 * power).sqrt();
        let steps = (WIDEST.ln() / step) as i32;
        let mut best = (1.0, f32::INFINITY, 0.0);
        for gain in (-steps..=steps).map(|index| (index as f32 * step).exp()) {
            let coarse = try_gain(gain);
            let gain = gain * coarse.weight / coarse.inner.re;
            let Comparison { error, count, .. } = try_gain(gain);
            // Points that are all corners fit several gains. Of those, the one nearest to 1 is meant.
            let cost = count * (error / count + 1e-6).ln() + 20.0 * gain.ln().powi(2);
            best = if cost < best.1 { (gain, cost, error / count) } else { best };
        }
        // Points that lie anywhere have a mean squared error of 2 / 3 in units of the integers.
        let gain = if best.2 * power < 0.3 { best.0 } else { 1.0 };
        for symbol in self.content.symbols.iter() {
            self.multiply(symbol, gain.into());
        }
        gain
    }
}
