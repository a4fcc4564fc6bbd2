//! The estimator's passes. A clean signal takes one; each impairment that a pass uncovers is removed for the next.

use std::f32::consts::TAU;

use super::channel::Hop;
use super::expansion::Assessment;
use super::ici::{self, Leak};
use super::offsets::{Observed, Rate};
use super::statistics::Energy;
use super::{Estimator, LEAST_MEASURED_NOISE, USABLE_POWER, tones};
use crate::receive::{AntennaPowers, GridView, MAX_ANTENNAS, Measurements};
use crate::simd::dispatch;

/// The most passes on what was received, and then with the interference rejected.
const MAX_PASSES: usize = 7;
const MAX_WHITENED_PASSES: usize = 3;

/// Whether other codes are in use on a layer's subcarriers. The basis that nulls them has a little more noise.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sharing {
    /// Taken not to be, until the residual shows them.
    Unknown,
    /// Taken to be, until the residual shows none.
    Suspected,
    Shared,
    Alone,
}

/// What the first look at the DM-RS shows.
#[derive(Clone, Copy)]
struct Survey {
    /// The mean power on a span.
    power: f32,
    /// The phase change per subcarrier.
    slope: Rate,
    /// The CFO that the phases between the DM-RS were taken to mean.
    offset: f32,
    /// Whether other codes may be in use on a layer's subcarriers.
    may_be_shared: bool,
}

impl Estimator {
    /// Estimates everything from what `dmrs` sent. `None` if the grid holds no usable numbers.
    pub(super) fn run_passes(&mut self, view: &GridView) -> Option<Measurements> {
        self.load_received(view);
        let mut pass = 0;
        let (mut survey, mut assessment) = loop {
            let survey = self.survey(view, false)?;
            let assessment = self.fit(view, survey, false)?;
            pass += 1;
            let may_go_on = pass < MAX_PASSES;
            let goes_on = may_go_on
                && (self.erase_tones()
                    || self.change_basis(view, survey, &assessment)
                    || self.balance_antennas()
                    || self.follow_offset(view, survey, &assessment));
            if !goes_on {
                break (survey, assessment);
            }
        };
        let noise = self.own_noise(&assessment);
        let mut measurements = self.measurements(view, survey, noise);

        self.measure_covariances();
        // Interference that can be rejected has misled the survey, and made the smoother too cautious.
        let mut is_whitened = false;
        for _ in 0..MAX_WHITENED_PASSES {
            let (gain, slope) = (self.rejection(), self.alignment.slope);
            if gain < 2.0 {
                break;
            }
            (survey, is_whitened) = (Survey { power: survey.power, ..self.survey(view, true)? }, true);
            assessment.detected |= self.fit(view, survey, true)?.detected;
            self.measure_covariances();
            measurements = self.measurements(view, survey, noise);
            // What a poor estimate left of the signal was rejected too, so a much better one calls for another pass.
            if self.rejection() < 1.5 * gain && (self.alignment.slope - slope).abs() < 0.02 {
                break;
            }
        }
        self.weigh(is_whitened);
        measurements.detected = assessment.detected;
        Some(measurements)
    }

    fn load_received(&mut self, view: &GridView) {
        let Self { isa, shape, dmrs, filter, lines, .. } = self;
        for (nth, antenna) in (0..shape.symbols()).flat_map(|nth| (0..shape.antennas).map(move |at| (nth, at))) {
            let values = filter.read(shape, view, [antenna, shape.symbol(nth)], lines);
            dmrs.load_received(*isa, shape, nth, antenna, values);
        }
        self.tones = Default::default();
    }

    /// Measures the timing offset and the phases between the DM-RS, and aligns by them. If it `whitens`, it rejects the
    /// interference first.
    fn survey(&mut self, view: &GridView, whitens: bool) -> Option<Survey> {
        /// Below this, more than a delay spread of a cyclic prefix sets neighbouring REs apart.
        const ALONE: f32 = 0.89;
        let Self { isa, shape, dmrs, alignment, spans, evidence, scratch, .. } = self;
        (alignment.slope, alignment.drift) = (0.0, self.offset * evidence.radians_per_symbol);
        evidence.pairs.clear();
        let (common, power, slope) = dispatch!(isa, |simd| {
            let common = dmrs.average_spans(simd, shape, alignment, spans);
            for (hop, covariance) in self.covariances.iter().enumerate().filter(|_| whitens) {
                covariance.whiten_spans(shape, hop, &alignment.gains, spans);
            }
            let observed = Observed::new(simd, shape, spans);
            for pilot in shape.hops.iter().flat_map(|hop| hop.clone().skip(1)) {
                let mut pair = observed.pair(simd, pilot);
                pair.rate.value += alignment.drift;
                evidence.pairs.push(pair);
            }
            (common, observed.power, observed.slope(simd, scratch.row_mut(0)))
        });
        if !USABLE_POWER.contains(&power) {
            return None;
        }
        let offset = if self.is_settled || !evidence.has_pairs() { self.offset } else { evidence.best().0 };
        if let Some(found) = evidence.refine(offset) {
            self.offset = evidence.expected + Rate { value: found.value - evidence.expected, ..found }.significant();
        }
        (alignment.slope, alignment.drift) = (slope.significant(), self.offset * evidence.radians_per_symbol);
        let turn = slope.value * shape.pattern.step() as f32;
        // The extended prefix allows for longer delays.
        let alone = if view.symbols < 14 { 0.6 } else { ALONE };
        let may_be_shared = common.re * turn.cos() + common.im * turn.sin() < alone;
        // In a short tile, the orders of a layer that is alone would take in the other codes.
        if dmrs.layers_share(shape) {
            self.sharing = Sharing::Shared;
        } else if self.sharing == Sharing::Unknown && may_be_shared && shape.prbs < 3 * shape.runs.len() {
            self.sharing = Sharing::Suspected;
        }
        Some(Survey { power, slope, offset, may_be_shared })
    }

    /// Smooths the DM-RS into `channel`, and measures what is left.
    fn fit(&mut self, view: &GridView, survey: Survey, whitens: bool) -> Option<Assessment> {
        let Self { isa, shape, dmrs, alignment, expansion, smoother, channel, residual, .. } = self;
        let least = LEAST_MEASURED_NOISE * survey.power;
        let is_shared = matches!(self.sharing, Sharing::Suspected | Sharing::Shared);
        if !whitens {
            let family = expansion.families.of(shape.pattern, is_shared);
            expansion.cut(shape, family);
            if let Some(stretched) =
                expansion.families.stretched(shape.pattern).filter(|_| view.symbols < 14 && !is_shared)
            {
                let usual = expansion.top_energy(shape, dmrs, alignment).at_least(least);
                expansion.cut(shape, stretched);
                if !self.is_stretched
                    && !usual.exceeds(expansion.top_energy(shape, dmrs, alignment).at_least(least), 4.0)
                {
                    expansion.cut(shape, family);
                }
            }
        }
        let is_cramped = shape.pattern.is_sparse() || is_shared || expansion.tiles.family.stretch > 1.0;
        if is_cramped && shape.prbs >= 2 * shape.runs.len() {
            alignment.slope = expansion.centre(shape, dmrs, alignment, survey.power);
        }
        channel.hops = shape.hops.clone().map(|pilots| Hop::new(&shape.starts[pilots]));
        (channel.drift, channel.extra_drift) = (alignment.drift, 0.0);
        expansion.expand(shape, dmrs, alignment, &channel.hops);
        for (hop, covariance) in self.covariances.iter_mut().enumerate().filter(|(_, it)| whitens && it.is_coloured()) {
            covariance.widen(expansion.tiles.family.longest());
            expansion.whiten_powers(shape, hop, covariance, alignment);
        }
        let least = if whitens { 0.1 * dmrs.noise_gain(shape) } else { least };
        let mut assessment = expansion.assess(shape, !dmrs.layers_share(shape), least);
        let noise = Some(assessment.noise.mean()).filter(|noise| noise.is_finite())?;
        dispatch!(isa, |simd| smoother.shrink(simd, shape, (expansion, !whitens), noise, &mut channel.hops));
        dispatch!(isa, |simd| smoother.interpolate(simd, shape, (&expansion.tiles, dmrs), alignment, channel));
        dispatch!(isa, |simd| residual.subtract(simd, shape, dmrs, channel));
        let power = residual.measure(shape, smoother.absorbed);
        let is_usable = USABLE_POWER.contains(&power) && residual.noise.iter().sum::<f32>().is_finite();
        // On a few PRBs, the highest orders alone are too few to detect against.
        let left = self.residual_energy().at_least(least);
        if !whitens && assessment.noise.count() < 20.0 && !assessment.noise.exceeds(left, 2.5) {
            assessment.detect(left);
        }
        is_usable.then_some(assessment)
    }

    fn erase_tones(&mut self) -> bool {
        let Self { isa, shape, dmrs, residual, scratch, .. } = self;
        let mut found = false;
        for (hop, tones) in self.tones.iter_mut().enumerate().filter(|&(hop, _)| !shape.hops[hop].is_empty()) {
            let powers = scratch.row_mut(0);
            let summary = dispatch!(isa, |simd| tones::sum_powers(simd, shape, residual, hop, powers));
            found |= tones::erase(shape, (dmrs, residual), hop, (powers, summary), tones);
        }
        found
    }

    /// Takes another basis if the residual has more than noise: one for longer echoes where the prefix allows them, and
    /// else one that nulls the other codes. Gives that one up if it has not.
    fn change_basis(&mut self, view: &GridView, survey: Survey, assessment: &Assessment) -> bool {
        let has_excess = self.own_noise(assessment) < 1.0;
        match self.sharing {
            Sharing::Suspected => self.sharing = if has_excess { Sharing::Shared } else { Sharing::Alone },
            Sharing::Unknown if has_excess && view.symbols < 14 && !self.is_stretched => self.is_stretched = true,
            Sharing::Unknown if has_excess && survey.may_be_shared => {
                self.sharing = Sharing::Shared;
                return true;
            }
            _ => return false,
        }
        self.sharing != Sharing::Shared
    }

    /// Gives every antenna the noise of the quietest, if they differ by more than the smoother can bear.
    fn balance_antennas(&mut self) -> bool {
        const BEARABLE: f32 = 2.0;
        let (noises, gains) = (&self.residual.noise[..self.shape.antennas], &mut self.alignment.gains);
        let range = |values: &mut dyn Iterator<Item = f32>| {
            values
                .filter(|&value| value > 0.0)
                .fold((f32::MAX, 0.0f32), |(least, most), it| (least.min(it), most.max(it)))
        };
        let (least, most) = range(&mut noises.iter().zip(&*gains).map(|(noise, gain)| noise * gain * gain));
        let quietest = range(&mut noises.iter().copied()).0;
        if most > BEARABLE * least {
            *gains = self.residual.noise.map(|noise| if noise > 0.0 { (quietest / noise).sqrt() } else { 0.0 });
        }
        most > BEARABLE * least
    }

    /// Measures the ICI, and from it the CFO and the FFT window. Tells whether that calls for another pass.
    fn follow_offset(&mut self, view: &GridView, survey: Survey, assessment: &Assessment) -> bool {
        if !assessment.detected {
            return false;
        }
        let leak = Leak { isa: self.isa, shape: &self.shape, dmrs: &self.dmrs, residual: &self.residual };
        let removed = self.filter.offset;
        self.evidence.ici = leak.offset(self.filter.advance).map(|left| Rate { value: removed + left.value, ..left });
        let is_new = ici::power(removed) > 4.0 * self.filter.tolerance;
        let advance = if is_new { leak.advance(&self.filter) } else { None };

        let before = self.offset;
        if !self.is_settled {
            (self.offset, self.is_decisive) = self.evidence.best();
        }
        let has_moved = match self.evidence.has_pairs() {
            true => (self.offset - survey.offset).abs() > 0.04,
            // Only the two symbols of a double DM-RS need the drift.
            false => self.shape.length > 1 && (self.offset - before).abs() > 0.003,
        };
        let has_new_filter = self.update_filter(self.offset, advance);
        if has_new_filter {
            self.load_received(view);
        } else if !has_moved {
            self.offset = before;
        }
        has_moved || has_new_filter
    }

    /// Sets the filter for `offset`, and for a new `advance`, if what it removes now is not near enough.
    pub(super) fn update_filter(&mut self, offset: f32, advance: Option<f32>) -> bool {
        let (residual, removed) = (&self.residual, self.filter.offset);
        let offset = if self.evidence.lacks_ici(offset) { 0.0 } else { offset };
        // Unlike noise, ICI adds up over the antennas as the signal does. The noise that was measured includes it.
        let power = |antenna: usize| residual.fitted_power(antenna) * residual.inverse_noise(antenna);
        let sinr = (0..self.shape.antennas).map(power).sum::<f32>() / self.shape.layers as f32;
        let left = ici::power(offset - removed);
        let noise = (sinr.recip() - left / self.shape.antennas as f32).max(0.1 / sinr);
        let tolerance = ici::tolerance(noise);
        let is_too_short = removed != 0.0 && tolerance < 0.4 * self.filter.tolerance;
        let moves_window = advance.is_some_and(|advance| {
            let shift = (advance - self.filter.advance).abs();
            (TAU * removed).powi(2) * shift * (shift * self.shape.subcarriers() as f32).min(1.0) > tolerance
        });
        let is_new = left > 2.0 * tolerance || is_too_short || moves_window;
        if is_new {
            self.filter.advance = advance.unwrap_or(self.filter.advance);
            self.filter.set(&self.shape, offset, tolerance);
        }
        is_new
    }

    /// What whitening gains in the hop where it gains most, or 1 unless every hop has coloured noise.
    fn rejection(&self) -> f32 {
        let hops = || self.covariances.iter().zip(&self.shape.hops).filter(|(_, pilots)| !pilots.is_empty());
        if hops().all(|(it, _)| it.is_coloured()) { hops().map(|(it, _)| it.gain).fold(1.0, f32::max) } else { 1.0 }
    }

    fn measure_covariances(&mut self) {
        for (hop, covariance) in self.covariances.iter_mut().enumerate() {
            covariance.measure(&self.shape, &self.residual, hop, self.scratch.row_mut(0));
        }
    }

    /// The share of the residual that is noise on the UE's own DM-RS ports. The rest belongs to users on other ports.
    fn own_noise(&self, assessment: &Assessment) -> f32 {
        let (all, own) = (self.residual_energy(), assessment.noise);
        if all.exceeds(own, 8.0) && all.mean() > 2.0 * own.mean() { own.mean() / all.mean() } else { 1.0 }
    }

    /// The residual, in the unit of the coefficients.
    fn residual_energy(&self) -> Energy {
        let balanced = self.residual.measured.iter().zip(self.alignment.gains).map(|(noise, gain)| noise * gain * gain);
        let sum = balanced.sum::<f32>() * self.dmrs.noise_gain(&self.shape);
        Energy::new(sum, self.shape.antennas).times(self.residual.freedom)
    }

    fn measurements(&self, view: &GridView, survey: Survey, own_share: f32) -> Measurements {
        let (shape, residual) = (&self.shape, &self.residual);
        let sent = self.dmrs.boost * (shape.symbols() * shape.prbs * shape.pattern.per_prb()) as f32;
        let mut powers = [(0.0, 0.0); MAX_ANTENNAS];
        for (antenna, powers) in powers[..shape.antennas].iter_mut().enumerate() {
            let noise = own_share * residual.measured[antenna];
            let signal = residual.signal_energy(antenna, noise) / sent;
            *powers = (signal, noise.max(LEAST_MEASURED_NOISE * signal));
        }
        let mean = |pick: fn(&(f32, f32)) -> f32| powers.iter().map(pick).sum::<f32>() / shape.antennas as f32;
        Measurements {
            signal_power: mean(|powers| powers.0),
            noise_power: mean(|powers| powers.1),
            timing_offset_s: -survey.slope.value / (TAU * view.spacing),
            frequency_offset_hz: self.evidence.refine(self.offset).map(|offset| offset.value * view.spacing),
            antennas: AntennaPowers::new(powers.into_iter().take(shape.antennas)),
            ..Measurements::default()
        }
    }

    /// Tells the equaliser what each antenna and subcarrier is worth. The estimate's errors may be `in_whitened_units`.
    fn weigh(&mut self, in_whitened_units: bool) {
        let Self { isa, shape, channel, residual, .. } = self;
        let inverse_noise: [_; MAX_ANTENNAS] = std::array::from_fn(|antenna| residual.inverse_noise(antenna));
        let balanced = residual.noise.iter().zip(self.alignment.gains).map(|(noise, gain)| noise * gain * gain);
        let balanced = balanced.sum::<f32>() / shape.antennas as f32;
        let mean_error = channel.hops.iter().flat_map(|hop| hop.errors).sum();
        for (hop, (weighting, covariance)) in self.weightings.iter_mut().zip(&self.covariances).enumerate() {
            if channel.hops[hop].terms == 0 {
                continue;
            }
            let shares = weighting.set_white(shape.subcarriers(), inverse_noise);
            self.smoother.write_error_shares(
                &self.expansion.tiles,
                &self.dmrs.offsets[..shape.layers],
                mean_error,
                shares,
            );
            weighting.add_tones(&self.tones[hop], covariance.gain);
            weighting.error_scale =
                shape.layers as f32 * if in_whitened_units { 1.0 } else { covariance.gain / balanced };
            if covariance.is_coloured() {
                dispatch!(isa, |simd| weighting.set_whitener(simd, covariance, (channel, hop), &mut self.whitened));
            }
        }
    }
}
