//! Finds which of its few signals each user sent, and how likely noise is to imitate it.

use std::f32::consts::TAU;

use arrayvec::ArrayVec;
use num_complex::Complex32;

use super::bins::members;
use super::column::{Column, Fit, Lags, Scale, energy, inner};
use super::leakage::{ACROSS_CODES, Leakage};
use super::{Layout, MAX_SIGNALS, Multiplex, Place, Role, Signature, Trace, User, expected_step};
use crate::receive::Measurements;
use crate::receive::p_value::{self, Energy};
use crate::receive::pucch::tones::Ring;
use crate::signal::prb_vector::{PrbValues, SHIFTS, shift_angle};

/// A fit that leaves less than this fraction of its energy unexplained needs no search for the CFO.
const GOOD_FIT: f32 = 0.1;
/// How many stronger users of the same cyclic shift are taken away before a search is given up.
const MAX_RIVALS: usize = 3;
/// A noise that is this many times weaker than the greatest leakage does not come from leakage.
const MASKING: f32 = 500.0;
/// Leakage of this many times the noise could cancel a user that would be detected without it.
const CANCELLING: f32 = 30.0;
/// Such a user stands out once the leakage is gone, so it is allowed only this fraction of the false alarms.
const REVIVED: f64 = 0.01;
/// A CFO is far off from this many radians across the hop on, which is half an OCC.
const FAR_OFF: f32 = 3.1;
/// A separated user is barely detected unless this fraction of its energy would do.
const WEAK: f32 = 0.33;
/// Telling users from noise, and choosing its model, are decisions by the noise itself. They raise the false alarms by
/// about this much over the terms that the noise is known from.
const SELECTION: f64 = 3.0;
/// The search for the CFO multiplies them by about this much.
const SEARCH: f64 = 1.2;

/// What only the separator can decide of a user.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Doubt {
    None,
    /// It is there, but may have sent another point.
    Point,
    Presence,
}

/// How well a user's signals match.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Detection {
    /// The most likely signal.
    pub best: usize,
    /// Its CFO in radians per symbol.
    step: f32,
    /// It has the symbols to show one.
    has_cfo: bool,
    /// For each signal, Σ |sᴴy|² over so many `branches`, less any penalty for the CFO.
    energies: [f32; MAX_SIGNALS],
    branches: usize,
    noise: Energy,
    pub measurements: Measurements,
}

impl Detection {
    /// The signal's energy in times the noise.
    pub fn score(&self, signal: usize) -> f32 {
        self.energies[signal] / self.noise.mean()
    }

    /// The probability that noise alone matches `signal` this well.
    pub fn p_value(&self, signal: usize) -> f64 {
        p_value::of_energy(self.energy(signal), self.noise) * self.margin()
    }

    /// Whether that of the best signal is at most `allowed`, if it had this `energy`.
    fn passes(&self, allowed: f64, energy: f32) -> bool {
        p_value::is_significant(
            Energy { sum: energy.max(0.0), terms: self.branches },
            self.noise,
            allowed / self.margin(),
        )
    }

    fn energy(&self, signal: usize) -> Energy {
        Energy { sum: self.energies[signal].max(0.0), terms: self.branches }
    }

    fn margin(&self) -> f64 {
        (if self.has_cfo { SEARCH } else { 1.0 }) + SELECTION / self.noise.terms as f64
    }

    /// Takes the signals of `other` after its first `count`.
    pub fn append(&mut self, count: usize, other: &Self) {
        let scores: [f32; MAX_SIGNALS] =
            std::array::from_fn(|at| if at < count { self.score(at) } else { other.score(at - count) });
        if other.score(other.best) > self.score(self.best) {
            *self = Self { best: count + other.best, ..*other };
        }
        self.energies = scores.map(|score| score * self.noise.mean());
    }
}

impl Multiplex {
    /// Detects each of the correlated `users` at a false-alarm `rate`, and calls `report` with its index.
    ///
    /// If the slot `is_one_of_several`, a signal that is too weak here may count in the end, and so may its leakage.
    pub fn detect(
        &mut self,
        layout: &Layout,
        users: &[User],
        (rate, is_one_of_several): (f64, bool),
        report: &mut dyn FnMut(usize, &Detection),
    ) {
        let mut is_any_doubtful = false;
        for (index, user) in users.iter().enumerate() {
            let mut detection = self.decide(layout, (user, users), None);
            let (best, allowed) = (detection.best, rate / user.signals.len() as f64);
            let is_present = detection.passes(allowed, detection.energies[best]);
            let doubt = self.doubt(layout, user, &detection, (allowed, is_present, is_one_of_several));
            if doubt != Doubt::Presence {
                self.conclude(layout, user, &mut detection, None, is_present);
            }
            let is_doubtful = doubt != Doubt::None;
            // A CFO that was found in a stronger user's leakage is sought again once that user has been fitted.
            let is_outshone = is_doubtful && self.is_outshone(&user.signals[best], detection.energy(best).mean());
            self.roles[index] = Role {
                sending: is_present.then_some((best, if is_outshone { user.step } else { detection.step })),
                is_doubtful,
                is_held: false,
                earlier: (doubt == Doubt::Point).then_some(detection),
            };
            is_any_doubtful |= is_doubtful;
            if !is_doubtful {
                report(index, &detection);
            }
        }
        if is_any_doubtful && self.settle_all(layout, users, (rate, !is_one_of_several), report) {
            self.settle_all(layout, users, (rate, false), report);
        }
    }

    /// Separates the `users`, and reports those that are in doubt. True if it keeps any for a second run, as it `may_hold`.
    ///
    /// An absent user can take a part of a neighbour's leakage, and so keep that one's delay or CFO from being found. So
    /// one that is barely detected must be confirmed by a run in which it is held back.
    fn settle_all(
        &mut self,
        layout: &Layout,
        users: &[User],
        (rate, may_hold): (f64, bool),
        report: &mut dyn FnMut(usize, &Detection),
    ) -> bool {
        let (noise, has_data) = (self.separate(layout, users), layout.covers[0].has_data());
        let may_hold = may_hold && has_data && self.hops[0].separator.is_small();
        for (index, user) in users.iter().enumerate() {
            let Role { sending, is_doubtful: true, is_held, earlier } = self.roles[index] else { continue };
            let allowed = rate / user.signals.len() as f64 * if sending.is_none() && has_data { REVIVED } else { 1.0 };
            let found = self.settle(layout, (user, users), noise, allowed);
            let (is_detected, cell) = (found.measurements.detected, user.signals[found.best][0].cell());
            let is_weak =
                || self.hops[0].isolated[cell.0].is_none() || !found.passes(allowed, WEAK * found.energies[found.best]);
            let holds = may_hold
                && is_detected
                && earlier.is_none()
                && self.hops[0].bins.is_beside_stronger(layout.covers[0], cell)
                && is_weak();
            let sending = is_detected.then_some((found.best, found.step));
            self.roles[index] = Role { sending, is_doubtful: holds, is_held: holds, earlier: Some(found) };
            if !holds {
                report(index, &earlier.filter(|_| is_detected == is_held).unwrap_or(found));
            }
        }
        self.roles[..users.len()].iter().any(|role| role.is_held)
    }

    /// What other users' leakage could change of a first `detection`, whose p-value may be `allowed`.
    #[inline]
    fn doubt(
        &self,
        layout: &Layout,
        user: &User,
        detection: &Detection,
        (allowed, is_present, is_one_of_several): (f64, bool, bool),
    ) -> Doubt {
        let (signal, has_data) = (&user.signals[detection.best], layout.covers[0].has_data());
        let (energy, noise) = (detection.energies[detection.best], detection.noise.mean());
        // A user that is far off its CFO lies on the other OCCs itself, and the search has weighed their users.
        let is_off = (detection.step - user.step).abs() * layout.covers[0].len as f32 > FAR_OFF;
        let leakage = |must_show| {
            let Leakage { across_shifts, across_codes } = self.leakage(layout, signal, must_show);
            across_shifts + across_codes * if is_off { ACROSS_CODES } else { 1.0 }
        };
        let (leakage, shown) = (leakage(false), || leakage(true));
        if leakage <= 0.5 * noise || leakage.is_nan() {
            return Doubt::None;
        }
        let leaked = leakage * detection.branches as f32;
        if is_present && detection.passes(allowed, energy - leaked) {
            // Leakage that has another point adds to the user's amplitude, and may turn its point into that one.
            let own = |leaked: f32| (energy.sqrt() - leaked.sqrt()).powi(2);
            let may_turn = has_data
                && user.signals.len() > 1
                && !is_off
                && energy < 9.0 * leaked
                && !detection.passes(allowed, own(shown() * detection.branches as f32));
            return if may_turn { Doubt::Point } else { Doubt::None };
        }
        let may_be_hidden = || match has_data {
            // Leakage may have cancelled the user, though hardly in several hops or PRBs at once.
            true if self.hop_count * layout.elements.prbs == 1 && shown() > CANCELLING * noise => true,
            true => self.hops[0].may_be_flooded(layout.covers[0]) && detection.passes(allowed, 10.0 * energy),
            // The noise is known from the other cyclic shifts alone, and may itself be leakage.
            false => leakage < MASKING * noise && detection.passes(allowed, 10.0 * energy),
        };
        if is_present || is_one_of_several || may_be_hidden() { Doubt::Presence } else { Doubt::None }
    }

    /// Whether another cyclic shift than that of `signal` has a user with much more than this `power`.
    fn is_outshone(&self, signal: &[Place; 2], power: f32) -> bool {
        let (hop, own) = (&self.hops[0], usize::from(signal[0].shift));
        let is_stronger =
            |(cells, &occupied): (&Ring, _)| members(occupied & !(1 << own)).any(|at| cells[at] > 3.0 * power);
        hop.bins.cells.iter().zip(&hop.floor.occupied).any(is_stronger)
    }

    /// Detects a user that was in doubt, after the separator has left this `noise`. Its p-value may be `allowed`.
    fn settle(&mut self, layout: &Layout, (user, users): (&User, &[User]), noise: Energy, allowed: f64) -> Detection {
        if layout.covers[0].len == 1 {
            // One symbol has so few values that the separator leaves hardly any to the noise. So if the leakage that it
            // found cannot explain the user, the first decision stands.
            let mut first = self.decide(layout, (user, users), None);
            let hops = self.hops[..self.hop_count].iter().zip(user.signals[first.best]);
            let leakage: f32 = hops.map(|(hop, place)| hop.separator.leakage(place.shift.into())).sum();
            if first.passes(allowed, first.energies[first.best] - leakage) {
                self.conclude(layout, user, &mut first, None, true);
                return first;
            }
        }
        self.isolate(layout, user, noise);
        let mut detection = self.decide(layout, (user, users), Some(noise));
        let is_present = detection.passes(allowed, detection.energies[detection.best]);
        self.conclude(layout, user, &mut detection, Some(noise), is_present);
        detection
    }

    /// Finds the best signal and its CFO. `separated` is the noise that the separator left, if it has run.
    fn decide(&mut self, layout: &Layout, (user, users): (&User, &[User]), separated: Option<Energy>) -> Detection {
        let mut detection = self.match_signals(layout, user, user.step, separated.is_some());
        let signal = user.signals[detection.best];
        let noise = separated.unwrap_or_else(|| self.noise(&signal));
        detection.noise = self.for_test(noise);
        let is_poor = layout.covers[0].len > 1 && self.is_poor(&signal, &detection);
        if let Some(fit) = is_poor.then(|| self.search(layout, (user, users), &detection)).flatten() {
            detection = Detection { noise: detection.noise, ..self.match_signals(layout, user, fit.step, true) };
            let penalty = (detection.energies[detection.best] - fit.score).max(0.0);
            detection.energies.iter_mut().for_each(|energy| *energy -= penalty);
        }
        detection
    }

    /// The energy of each signal at a CFO of `step`. The bins have it, unless there is a CFO or the cyclic shift
    /// `is_isolated`.
    #[inline]
    fn match_signals(&mut self, layout: &Layout, user: &User, step: f32, is_isolated: bool) -> Detection {
        let (mut energies, mut branches) = ([0.0; MAX_SIGNALS], 0);
        for (at, (hop, covers)) in self.hops[..self.hop_count].iter_mut().zip(layout.covers).enumerate() {
            for (sum, signal) in energies.iter_mut().zip(&user.signals) {
                let (shift, code) = signal[at].cell();
                let sums = if step == 0.0 && !is_isolated {
                    hop.bins.sums(covers, (shift, code))
                } else {
                    Column::new(covers, &hop.bins.columns[..hop.len], shift, &mut hop.column)
                        .correlate(&covers.signature(code, 0, step))
                };
                *sum += energy(sums, signal[at].turns);
            }
            branches += hop.bins.branches;
        }
        let best = (1..user.signals.len()).fold(0, |best, at| if energies[at] > energies[best] { at } else { best });
        Detection { best, step, has_cfo: layout.covers[0].len > 1, energies, branches, ..Detection::default() }
    }

    /// Whether the cyclic shift of `signal` holds much that its `detection` does not explain.
    #[inline]
    fn is_poor(&self, signal: &[Place; 2], detection: &Detection) -> bool {
        let (energy, noise, mut total, mut count) =
            (detection.energies[detection.best], detection.noise.mean(), 0.0, 0);
        for (hop, place) in self.hops[..self.hop_count].iter().zip(signal) {
            total += hop.bins.columns[..hop.len]
                .iter()
                .map(|shifts| shifts[usize::from(place.shift)].norm_sqr())
                .sum::<f32>();
            count += hop.len;
        }
        let spare = (count - detection.branches) as f32;
        total - energy - spare * noise > (GOOD_FIT * energy).max((2.0 + 1.5 * spare.sqrt()) * noise)
    }

    /// Searches the cyclic shift of the `nominal` detection for the user at another CFO. There is one only if it
    /// explains more than the nominal one, and more than users of the other OCCs would.
    fn search(&mut self, layout: &Layout, (user, users): (&User, &[User]), nominal: &Detection) -> Option<Fit> {
        let (signal, energy, noise) =
            (user.signals[nominal.best], nominal.energies[nominal.best], nominal.noise.mean());
        let (mut columns, mut raw) = (ArrayVec::<_, 2>::new(), ArrayVec::<_, 2>::new());
        for ((hop, covers), place) in self.hops[..self.hop_count].iter_mut().zip(layout.covers).zip(signal) {
            columns.push(Column::new(covers, &hop.bins.columns[..hop.len], place.shift.into(), &mut hop.column));
            raw.push(&hop.values[..hop.len]);
        }
        let expected = |at: usize| move |code| expected_step(users, at, (signal[at].shift.into(), code));
        // A user with a CFO could imitate any of several that explain the cyclic shift without one.
        let each = || columns.iter().enumerate();
        if each().all(|(at, column)| column.is_as_expected(noise, &expected(at)))
            && each().any(|(at, column)| column.is_shared(noise, signal[at].code.into(), &expected(at)))
        {
            return None;
        }

        let scale = Scale::new(noise, nominal.branches);
        let of_hop = Scale { nat: scale.nat / columns.len() as f32, ..scale };
        for _ in 0..=MAX_RIVALS {
            let mut lags = Lags::new(signal[0].code.into(), user.step);
            columns.iter().zip(signal).for_each(|(column, place)| lags.add(column, place.code.into(), place.turns));
            let trials = lags.trials();
            let points = user.signals.iter().filter(|other| other[0].shift == signal[0].shift);
            let fits: ArrayVec<_, MAX_SIGNALS> =
                points.map(|other| lags.peak(&trials, (4 + other[0].turns - signal[0].turns) % 4, scale.nat)).collect();
            let best = fits.iter().copied().reduce(Fit::or_better).filter(|fit| fit.score > energy)?;

            let ici = Interference::measure(layout, (&columns, &raw), (&signal, best), noise);
            let total = |fit: &Fit| fit.score + ici.evidence(fit.step);
            let best = fits.into_iter().max_by(|a, b| total(a).total_cmp(&total(b)))?;
            if !layout.covers[0].has_data() {
                return Some(best);
            }
            let rival =
                |(at, column): (usize, &Column)| column.strongest(of_hop, Some(signal[at].code.into()), &expected(at));
            let rivals: ArrayVec<_, 2> = columns.iter().enumerate().map(rival).collect();
            let mut against: f32 =
                rivals.iter().map(|fit| fit.score + ici.evidence(fit.step) / rivals.len() as f32).sum();
            // A rival leaves room for the user at its expected CFO.
            for ((column, fit), place) in columns.iter_mut().zip(rivals).zip(signal) {
                column.subtract(fit);
                against += column.explained(place.code.into(), user.step, noise);
            }
            if total(&best) >= against {
                return Some(best);
            }
        }
        None
    }

    #[inline]
    fn conclude(
        &self,
        layout: &Layout,
        user: &User,
        detection: &mut Detection,
        separated: Option<Energy>,
        is_present: bool,
    ) {
        let signal = user.signals[detection.best];
        let (mut signatures, mut traces) = ([Signature::default(); 2], ArrayVec::<_, 2>::new());
        for ((signature, covers), place) in signatures[..self.hop_count].iter_mut().zip(layout.covers).zip(signal) {
            *signature = covers.signature(place.code.into(), place.turns, detection.step);
            traces.push(Trace { place, signature: &signature[..covers.len] });
        }
        let noise = separated.unwrap_or_else(|| self.noise(&signal)).mean();
        detection.measurements =
            self.measure(layout, &traces, (detection.step, noise), separated.is_some(), is_present);
    }
}

/// The inter-carrier interference (ICI) that a signal causes itself. It grows with the CFO and, unlike the phase from
/// symbol to symbol, never repeats, so it settles which of several CFOs is the true one.
struct Interference {
    /// The correlation of the REs with the ICI of one radian per symbol, and the energy of that.
    correlation: f32,
    energy: f32,
}

impl Interference {
    fn measure(
        layout: &Layout,
        (columns, raw): (&[Column], &[&[PrbValues]]),
        (signal, fit): (&[Place; 2], Fit),
        noise: f32,
    ) -> Self {
        let (elements, mut sums) = (&*layout.elements, [0.0; 3]);
        // To the first order, a CFO of ε subcarriers adds −ε / m of each RE to the one that lies m above it.
        let offset = elements.subcarriers_per_radian();
        for (at, ((column, raw), place)) in columns.iter().zip(raw).zip(signal).enumerate() {
            let (covers, shift) = (column.covers, usize::from(place.shift));
            let signature = covers.signature(place.code.into(), place.turns + fit.turns, fit.step);
            let (back, turn) =
                (Complex32::cis(-shift_angle(shift)), Complex32::cis(TAU * layout.advance - shift_angle(shift)));
            for (branch, (values, raw)) in
                column.values.chunks_exact(covers.len).zip(raw.chunks_exact(covers.len)).enumerate()
            {
                let channel = inner(values, &signature) / (SHIFTS as f32).sqrt();
                for (symbol, &place) in elements.symbols_of(at).zip(&covers.places) {
                    let (sent, expected) =
                        (layout.sequence(symbol, branch % elements.prbs), channel * signature[usize::from(place)]);
                    let mut phasor = Complex32::ONE;
                    for (k, received) in raw[usize::from(place)].iter().enumerate() {
                        let [below, above] =
                            [k.wrapping_sub(1), k + 1].map(|k| sent.get(k).copied().unwrap_or_default());
                        let pattern = (above * turn.conj() - below * turn) * sent[k].conj() * expected * offset;
                        let rest = received * phasor - expected;
                        sums = [
                            sums[0] + (rest * pattern.conj()).re,
                            sums[1] + pattern.norm_sqr(),
                            sums[2] + rest.norm_sqr(),
                        ];
                        phasor *= back;
                    }
                }
            }
        }
        // Other users disturb this measurement as much as noise does.
        let trust = (noise * (SHIFTS * raw.iter().map(|hop| hop.len()).sum::<usize>()) as f32 / sums[2]).min(1.0);
        Self { correlation: trust * sums[0], energy: trust * sums[1] }
    }

    /// The energy that the ICI of a CFO of `step` explains. It never counts against a CFO, since a radio may have removed it.
    fn evidence(&self, step: f32) -> f32 {
        (step * (2.0 * self.correlation - step * self.energy)).max(0.0)
    }
}
