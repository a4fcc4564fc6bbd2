//! What one cyclic shift holds across the symbols of a hop, and whose signal at which CFO explains it.
//!
//! A CFO turns one OCC into nearly another. Only the phase between DM-RS and data tells them apart, so every OCC is
//! tried at every CFO, and a CFO must pay for itself with a penalty that grows with its size.

use std::array::from_fn;

use num_complex::Complex32;

use super::bins::best_turns;
use super::covers::{Covers, MAX_LEN, Signature, TURNS};
use crate::signal::prb_vector::PrbValues;

/// The CFOs that are tried, in radians per symbol. They reach beyond a quarter of the subcarrier spacing, which is 1.68.
const TRIALS: usize = 32;
const TRIAL_STEP: f32 = 0.118;
/// The penalty in nats for any CFO, and for each radian per symbol of it.
const PENALTY: f32 = 3.0;
const PENALTY_PER_RADIAN: f32 = 3.0;
/// Less than this fraction of a column's energy is not worth explaining.
const NEGLIGIBLE: f32 = 0.005;

/// The values of one cyclic shift, by branch and place.
pub(super) struct Column<'a> {
    pub covers: &'a Covers,
    pub values: &'a mut [Complex32],
}

/// One explanation of a column.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Fit {
    pub code: usize,
    pub turns: u8,
    /// The CFO in radians per symbol.
    pub step: f32,
    /// The energy that it explains, less its penalty.
    pub score: f32,
}

/// The noise power of a value, and the energy that stands for one nat of evidence.
#[derive(Clone, Copy, Debug)]
pub(super) struct Scale {
    pub noise: f32,
    pub nat: f32,
}

impl Scale {
    /// For an energy that is summed over so many `branches`.
    pub fn new(noise: f32, branches: usize) -> Self {
        Self { noise, nat: noise * (0.7 + 0.4 * (branches as f32).sqrt()) }
    }
}

impl<'a> Column<'a> {
    /// Copies `shift` of `columns` to `scratch`.
    #[inline]
    pub fn new(covers: &'a Covers, columns: &[PrbValues], shift: usize, scratch: &'a mut [Complex32]) -> Self {
        let values = &mut scratch[..columns.len()];
        values.iter_mut().zip(columns).for_each(|(value, shifts)| *value = shifts[shift]);
        Self { covers, values }
    }

    /// Its energy beyond the `noise`, and the standard deviation of that.
    fn excess(&self, noise: f32) -> (f32, f32) {
        let count = self.values.len() as f32;
        (self.values.iter().map(Complex32::norm_sqr).sum::<f32>() - count * noise, count.sqrt() * noise)
    }

    /// With u and p a branch's correlations over its data and its DM-RS, the point d explains the energy
    /// Σ |u · d* + p|² = Σ (|u|² + |p|²) + 2 Re(d* Σ u · p*). This gives the two sums.
    #[inline]
    pub fn correlate(&self, signature: &Signature) -> (f32, Complex32) {
        let (mut own, mut cross) = (0.0, Complex32::ZERO);
        for values in self.values.chunks_exact(self.covers.len) {
            let (dmrs, data) = values.split_at(self.covers.pilots);
            let (dmrs, data) = (inner(dmrs, signature), inner(data, &signature[dmrs.len()..]));
            (own, cross) = (own + dmrs.norm_sqr() + data.norm_sqr(), cross + data * dmrs.conj());
        }
        (own, cross)
    }

    /// Takes away what `fit` explains.
    pub fn subtract(&mut self, fit: Fit) {
        let signature = self.covers.signature(fit.code, fit.turns, fit.step);
        for values in self.values.chunks_exact_mut(self.covers.len) {
            let channel = inner(values, &signature);
            values.iter_mut().zip(signature).for_each(|(value, sent)| *value -= channel * sent);
        }
    }

    /// What the user of `code` explains beyond the `noise` at a CFO of `step`, if it is clearly there.
    pub fn explained(&self, code: usize, step: f32, noise: f32) -> f32 {
        self.beyond_noise(self.nominal(code, step), noise)
    }

    /// Whether users at the CFOs that are `expected` of their OCCs leave nothing but `noise`.
    pub fn is_as_expected(&self, noise: f32, expected: &dyn Fn(usize) -> f32) -> bool {
        let (excess, deviation) = self.excess(noise);
        let explained = (0..self.covers.codes).map(|code| self.explained(code, expected(code), noise));
        excess - explained.sum::<f32>() <= (2.0 * deviation).max(NEGLIGIBLE * excess)
    }

    /// Whether it has several users at their `expected` CFOs: three, or `own` and another.
    pub fn is_shared(&self, noise: f32, own: usize, expected: &dyn Fn(usize) -> f32) -> bool {
        let is_used = |code: usize| self.explained(code, expected(code), noise) > 0.0;
        let users = (0..self.covers.codes).filter(|&code| is_used(code)).count();
        users > 2 || users == 2 && is_used(own)
    }

    /// The best explanation by any OCC but `excluded`. If that is at the expected CFO, its score includes that of the
    /// next such user, since two of them can imitate one with a CFO between theirs.
    pub fn strongest(&self, scale: Scale, excluded: Option<usize>, expected: &dyn Fn(usize) -> f32) -> Fit {
        let codes = || (0..self.covers.codes).filter(|&code| Some(code) != excluded);
        let [mut best, mut second] = [Fit::default(); 2];
        for fit in codes().map(|code| self.nominal(code, expected(code))) {
            (best, second) = if fit.score >= best.score { (fit, best) } else { (best, second.or_better(fit)) };
        }
        best.score += self.beyond_noise(second, scale.noise);
        if self.covers.len == 1 || excluded.is_none() && self.is_as_expected(scale.noise, expected) {
            return best;
        }
        for code in codes() {
            let mut lags = Lags::new(code, expected(code));
            lags.add(self, code, 0);
            let trials = lags.trials();
            let turns = 0..if self.covers.has_data() { 4 } else { 1 };
            best = turns.fold(best, |best, turns| best.or_better(lags.peak(&trials, turns, scale.nat)));
        }
        best
    }

    fn nominal(&self, code: usize, step: f32) -> Fit {
        let (own, cross) = self.correlate(&self.covers.signature(code, 0, step));
        let turns = best_turns(cross);
        Fit { code, turns, step, score: energy((own, cross), turns) }
    }

    /// What a fit explains beyond its share of the `noise`, if that is clearly a user.
    fn beyond_noise(&self, fit: Fit, noise: f32) -> f32 {
        let branches = (self.values.len() / self.covers.len) as f32;
        let excess = fit.score - noise * branches;
        if excess > noise * (3.0 + 4.0 * branches.sqrt()) { excess } else { 0.0 }
    }
}

impl Fit {
    pub fn or_better(self, other: Self) -> Self {
        if other.score > self.score { other } else { self }
    }
}

/// Σ value · conj(sent).
#[inline(always)]
pub(super) fn inner(values: &[Complex32], sent: &[Complex32]) -> Complex32 {
    values.iter().zip(sent).map(|(value, sent)| value * sent.conj()).sum()
}

/// The energy of the point j^`turns`, from the sums of [`Column::correlate`].
#[inline(always)]
pub(super) fn energy((own, cross): (f32, Complex32), turns: u8) -> f32 {
    own + 2.0 * (cross * TURNS[usize::from(turns % 4)].conj()).re
}

/// The two sums of [`Column::correlate`] as polynomials in the CFO's phase step, for one user in one or both hops.
pub(super) struct Lags {
    code: usize,
    centre: f32,
    len: usize,
    /// By the symbols between them: the products of two values of one kind; of data with earlier DM-RS; and of data
    /// with later DM-RS.
    sums: [[Complex32; 3]; MAX_LEN],
}

/// The two sums at each CFO that is tried: the first, and the parts of the second.
pub(super) type Trials = [[f32; TRIALS]; 3];

impl Lags {
    /// For CFOs around `centre`. Its fits name `code`.
    pub fn new(code: usize, centre: f32) -> Self {
        Self { code, centre, len: 0, sums: Default::default() }
    }

    /// Adds a hop in which the user has `code`, and adds `turns` to its point.
    pub fn add(&mut self, column: &Column, code: usize, turns: u8) {
        let (covers, signature) = (column.covers, column.covers.signature(code, turns, self.centre));
        self.len = self.len.max(covers.len);
        for values in column.values.chunks_exact(covers.len) {
            let despread: Signature =
                from_fn(|at| values.get(at).map_or(Complex32::ZERO, |it| it * signature[at].conj()));
            for (at, (value, &time)) in despread[..covers.len].iter().zip(&covers.times).enumerate() {
                self.sums[0][0] += value.norm_sqr();
                for (place, (other, &then)) in despread[..at].iter().zip(&covers.times).enumerate() {
                    let is_mixed = at >= covers.pilots && place < covers.pilots;
                    let kind = usize::from(is_mixed) + usize::from(then > time);
                    self.sums[usize::from(time.abs_diff(then))][kind] += value * other.conj();
                }
            }
        }
    }

    pub fn trials(&self) -> Trials {
        let (turn, mut phasor) = (Complex32::cis(-TRIAL_STEP), Complex32::cis(-offset(0.0)));
        let [mut re, mut im] = [[0.0; TRIALS]; 2];
        for at in 0..TRIALS {
            (re[at], im[at], phasor) = (phasor.re, phasor.im, phasor * turn);
        }
        let (mut trials, mut powers) = ([[self.sums[0][0].re; TRIALS], [0.0; TRIALS], [0.0; TRIALS]], [re, im]);
        for sums in &self.sums[1..self.len] {
            for at in 0..TRIALS {
                let power = Complex32::new(powers[0][at], powers[1][at]);
                let ((own, cross), next) = (terms(sums, power), power * Complex32::new(re[at], im[at]));
                (trials[0][at], trials[1][at], trials[2][at]) =
                    (trials[0][at] + own, trials[1][at] + cross.re, trials[2][at] + cross.im);
                (powers[0][at], powers[1][at]) = (next.re, next.im);
            }
        }
        trials
    }

    /// The best CFO for the point j^`turns`, if a nat of penalty costs this much energy.
    pub fn peak(&self, trials: &Trials, turns: u8, nat: f32) -> Fit {
        let energies: [f32; TRIALS] =
            from_fn(|at| energy((trials[0][at], Complex32::new(trials[1][at], trials[2][at])), turns));
        let penalty = |at: f32| nat * (PENALTY + PENALTY_PER_RADIAN * offset(at).abs());
        let scores: [f32; TRIALS] = from_fn(|at| energies[at] - penalty(at as f32));
        let best = (2..TRIALS - 1).fold(1, |best, at| if scores[at] > scores[best] { at } else { best });
        let [before, middle, after] = [energies[best - 1], energies[best], energies[best + 1]];
        let vertex =
            best as f32 + ((after - before) / (2.0 * (2.0 * middle - before - after)).max(1e-30)).clamp(-0.6, 0.6);

        let (turn, mut power) = (Complex32::cis(-offset(vertex)), Complex32::ONE);
        let mut exact = (self.sums[0][0].re, Complex32::ZERO);
        for sums in &self.sums[1..self.len] {
            power *= turn;
            let (own, cross) = terms(sums, power);
            exact = (exact.0 + own, exact.1 + cross);
        }
        Fit {
            code: self.code,
            turns,
            step: self.centre + offset(vertex),
            score: energy(exact, turns) - penalty(vertex),
        }
    }
}

/// The CFO of a trial, from the centre.
#[inline(always)]
fn offset(trial: f32) -> f32 {
    (trial - (TRIALS - 1) as f32 / 2.0) * TRIAL_STEP
}

/// What one lag adds to the two sums, if the CFO is undone by this `phasor` over that lag.
#[inline(always)]
fn terms([same, earlier, later]: &[Complex32; 3], phasor: Complex32) -> (f32, Complex32) {
    (2.0 * (same * phasor).re, earlier * phasor + later * phasor.conj())
}
