//! Finds preambles in their received sequences, by successive cancellation.
//!
//! The detector erases tones, whitens the antennas, and correlates them with every root, for a few frequency offsets if
//! there are repetitions to add up. It fits the strongest path, takes it out, and looks again. So a weak preamble is judged
//! against the noise, and not against a strong one's sidelobes or its correlation with other roots.

use std::ops::Range;

use arrayvec::ArrayVec;
use num_complex::Complex32;

use super::beams::Beams;
use super::covariance::{Covariance, Mixer, PerAntenna};
use super::criteria::{Criteria, Odds, Test};
use super::ghosts::{Path, claim};
use super::profile::{Peak, Profile};
use super::residual::Residual;
use super::rows::stride;
use super::screen::Screen;
use super::search::Search;
use super::view::{DYNAMIC_RANGE, View};
use crate::signal::preamble::{PREAMBLES, PreambleSet, Root, SHORT, spectrum};
use crate::simd::{Aligned, Isa};

/// The most paths that one search takes out, which bounds its time.
const MAX_PATHS: usize = 128;
/// The roots without a peak are tried again once the noise has fallen to this part of what it was.
const RETRY: f32 = 0.8;
/// A peak that explains this part of the residual is dealt with before the other roots and looks are tried.
const DOMINANT: f32 = 0.34;
/// For the metric in which paths are compared. Its noise includes the path at hand, so this must lie well below any threshold.
const DISTRUST_AMONG_PATHS: f32 = 3.0;
/// For that of a preamble's power, and each of its paths.
const DISTRUST_IN_POWER: f32 = 10.0;
/// Noise counts as coloured if whitening gains this factor.
const COLOURED: f32 = 1.25;

/// A preamble that was found.
#[derive(Clone, Copy, Debug)]
pub(super) struct Found {
    pub index: u8,
    /// That of its strongest path, in samples of the sequence.
    pub delay: f32,
    /// The mean power of one element on one antenna, summed over its paths.
    pub power: f32,
}

/// A root's highest peak, and the beams that showed it.
#[derive(Clone, Copy, Debug)]
struct Lead {
    peak: Peak,
    look: usize,
    load: f32,
    /// Roughly in proportion to its power as received.
    strength: f32,
    /// How many paths had been taken out by then.
    paths: usize,
}

/// A root, and what is known of its peaks.
#[derive(Clone, Copy, Debug)]
struct Candidate {
    root: Root,
    /// A bit for each [look](Detector::look) in which it may have one.
    looks: u32,
    lead: Option<Lead>,
}

/// A detector for sequences of one length.
#[derive(Clone, Debug)]
pub(super) struct Detector {
    /// The set that the roots and their spectra are for.
    set: Option<PreambleSet>,
    isa: Isa,
    roots: Box<ArrayVec<Candidate, { PREAMBLES as usize }>>,
    spectra: Aligned<Complex32>,
    screen: Option<Screen>,
    residual: Residual,
    /// The residual's, over all antennas.
    energy: f32,
    criteria: Criteria,
    view: View,
    /// No further path can be found.
    is_exhausted: bool,
    /// The part of the noise that is left since all roots were last tried.
    left: f32,
    beams: Beams,
    profile: Profile,
    template: Aligned<Complex32>,
    paths: Box<ArrayVec<Path, MAX_PATHS>>,
}

impl Detector {
    /// For sequences of `len`, on so many `antennas` with up to `max_groups` each.
    pub fn new(isa: Isa, len: usize, antennas: usize, max_groups: usize) -> Self {
        Self {
            set: None,
            isa,
            roots: Box::default(),
            spectra: Aligned::zeroed(usize::from(PREAMBLES) * stride(len)),
            screen: (len == usize::from(SHORT)).then(|| Screen::new(isa)),
            residual: Residual::new(isa, len, antennas, max_groups),
            energy: 0.0,
            criteria: Criteria::default(),
            view: View::new(isa, len, antennas),
            is_exhausted: true,
            left: 0.0,
            beams: Beams::new(isa, len, antennas),
            profile: Profile::new(isa, len, antennas),
            template: Aligned::zeroed(stride(len)),
            paths: Box::default(),
        }
    }

    /// Where the sequences go before each search: by antenna, and then by each of so many `groups`.
    pub fn sequences_mut(&mut self, groups: usize) -> impl Iterator<Item = &mut [Complex32]> {
        self.residual.sequences_mut(groups)
    }

    /// Searches the sequences, and reports each preamble that it finds. Returns the mean power of an element on each
    /// antenna, in all of them together and in the rest; and the mean of the latter over the antennas that are not silent.
    pub fn detect(&mut self, search: &Search, mut report: impl FnMut(Found)) -> (PerAntenna<(f32, f32)>, f32) {
        self.prepare(search);
        let scale = f64::from(self.residual.start()).powi(2);
        self.paths.clear();
        self.roots.iter_mut().for_each(|candidate| (candidate.looks, candidate.lead) = (0, None));
        self.left = 0.0;
        self.take_stock();
        while !self.is_exhausted {
            let leads = self.roots.iter().enumerate().filter_map(|(index, candidate)| Some((index, candidate.lead?)));
            match leads.max_by(|a, b| a.1.strength.total_cmp(&b.1.strength)) {
                Some((index, lead)) if lead.paths < self.paths.len() => self.follow(search, index, lead.look),
                Some((index, lead)) => self.examine(search, index, lead),
                None if self.left < RETRY => self.sweep(search),
                None => break,
            }
        }

        self.mend_amplitudes(search);
        let mut received = self.residual.covariance();
        let (mut powers, terms) = (PerAntenna::<(f32, f32)>::default(), received.terms());
        let as_received = |power: f32| (f64::from(power) * scale).min(f32::MAX.into()) as f32;
        for ((powers, noise), signal) in powers.iter_mut().zip(received.energies()).zip(self.residual.explained()) {
            *powers = (as_received(signal / terms), as_received(noise / terms));
        }
        let noise = received.energies().sum::<f32>() / terms;
        // An antenna counts if it had anything at all.
        received.raise(&self.residual.explained().map(|energy| DYNAMIC_RANGE * energy));
        let antennas = received.live().count_ones().max(1) as f32;
        for first in self.paths.iter() {
            if let (Some(index), Some(delay)) = (first.owner, first.first_delay) {
                report(Found { index, delay, power: as_received(self.power(search, first, &received) / antennas) });
            }
        }
        (powers, as_received(noise / antennas))
    }

    /// Works out what depends on the search alone, unless the last search was the same.
    fn prepare(&mut self, search: &Search) {
        let (&Search { set, groups, false_alarm_rate, .. }, stride) = (search, self.template.len());
        if self.set.replace(set) != Some(set) {
            self.roots.clear();
            for (root, row) in set.roots().zip(self.spectra.chunks_exact_mut(stride)) {
                spectrum(self.isa, root.u, 0, &mut row[..set.len.into()]);
                self.roots.push(Candidate { root, looks: 0, lead: None });
            }
            self.screen.iter_mut().for_each(|screen| screen.set_roots(&self.spectra[..self.roots.len() * stride]));
        }
        let delays = usize::from(PREAMBLES) * set.restricted_set.images().len() * usize::from(set.zone_width());
        self.criteria.set_odds(Odds { false_alarm_rate, delays, groups, terms: set.len.into() });
    }

    /// Erases the tones that show in the residual as it now is, unless it is too weak to hold another path.
    fn take_stock(&mut self) {
        let is_spent = |(left, explained): (f32, &f32)| left <= DYNAMIC_RANGE * explained;
        self.is_exhausted =
            self.paths.is_full() || self.residual.energies().zip(self.residual.explained()).all(is_spent);
        if !self.is_exhausted && self.residual.erase_tones() {
            self.left = 0.0;
        }
        let energies = self.residual.energies().zip(self.residual.explained());
        self.criteria.choose(energies.map(|(left, explained)| left.max(DYNAMIC_RANGE * explained)));
        self.view.forget();
    }

    /// Aims the view for one `look`: a frequency offset, as its turn, and a test. The offsets count first.
    fn look(&mut self, search: &Search, look: usize) -> (f32, Test) {
        // There may be fewer tests now than when the look was noted.
        let test =
            self.criteria.tests().iter().take(look / search.offsets() + 1).next_back().copied().unwrap_or_default();
        let turn = search.turn(look % search.offsets());
        self.view.aim(&self.residual, turn, test);
        (turn, test)
    }

    /// Tries every root in every look.
    fn sweep(&mut self, search: &Search) {
        (self.left, self.energy) = (1.0, self.residual.energies().sum());
        for look in 0..search.offsets() * self.criteria.tests().len() {
            self.look(search, look);
            self.beams.form(&self.view, &self.view.whitener);
            let screened = self.screen.as_mut().map(|screen| screen.run(&self.beams, self.view.bar));
            for index in 0..self.roots.len() {
                let is_suspect = screened.map(|roots| roots >> index & 1 == 1).unwrap_or_else(|| {
                    self.profile.correlate(&self.beams, &self.spectra[index * self.template.len()..]);
                    self.profile.peak(self.view.bar).is_some()
                });
                if is_suspect {
                    // Taking a dominant path out lowers the noise, and so brings another sweep.
                    if self.locate(search, index, look) {
                        return;
                    }
                    self.beams.form(&self.view, &self.view.whitener);
                }
            }
        }
    }

    /// Renews a root's lead: in the `look` that it had, or else in the others.
    fn follow(&mut self, search: &Search, index: usize, look: usize) {
        self.roots[index].lead = None;
        self.locate(search, index, look);
        let others = if self.roots[index].lead.is_none() { self.roots[index].looks } else { 0 };
        (0..u32::BITS as usize)
            .filter(|other| others >> other & 1 == 1)
            .for_each(|other| _ = self.locate(search, index, other));
    }

    /// Makes a root's strongest peak in one `look` its lead, unless it has a stronger one. Returns whether the
    /// peak dominates the residual.
    ///
    /// Whitening makes all strong paths alike. So where the residual is coloured, this first pretends that there is as much
    /// white noise again, and then lowers that load in steps until a peak shows.
    fn locate(&mut self, search: &Search, index: usize, look: usize) -> bool {
        self.look(search, look);
        let (view @ View { covariance, bar, .. }, candidate) = (&self.view, &mut self.roots[index]);
        let (total, white) = (covariance.energies().sum::<f32>(), covariance.equivalent_energy(&view.whitener));
        let is_coloured = total > COLOURED * bar.noise * white;
        let loads = std::iter::successors(Some(total), |load| Some(0.1 * load));
        candidate.looks &= !(1 << look);
        for load in loads.take_while(|&load| is_coloured && load > white).chain([0.0]) {
            let (mixer, stride) = (view.loaded(load), self.template.len());
            self.beams.form(view, &mixer);
            self.profile.correlate(&self.beams, &self.spectra[index * stride..][..stride]);
            let Some(peak) = self.profile.peak(*bar) else { continue };
            let strength = peak.level / covariance.terms() * covariance.equivalent_energy(&mixer);
            candidate.looks |= 1 << look;
            if candidate.lead.is_none_or(|lead| lead.strength < strength) {
                candidate.lead = Some(Lead { peak, look, load, strength, paths: self.paths.len() });
            }
            let is_sure = peak.level > (DOMINANT * covariance.terms()).max(bar.lowered(2.0));
            return is_sure && strength * search.groups as f32 > DOMINANT * self.energy;
        }
        false
    }

    /// Fits a path to `lead`. If it passes, credits it to a preamble and takes it out.
    fn examine(&mut self, search: &Search, index: usize, lead: Lead) {
        let (root, row) = (self.roots[index].root, index * self.template.len()..(index + 1) * self.template.len());
        let (near, test) = self.look(search, lead.look);
        let mixer = self.view.loaded(lead.load);
        self.beams.form(&self.view, &mixer);
        let position = self.beams.fit(&self.spectra[row.clone()], lead.peak.position, &mut self.template);
        let by_group = self.residual.correlate(&mut self.template);
        let (turn, amplitudes) = search.best_turn(&by_group, &mixer, near);
        self.view.aim(&self.residual, turn, test);
        let View { covariance, whitener, .. } = &self.view;
        let level = whitener.power(&amplitudes);
        if level >= test.threshold {
            let metric = covariance.metric(&amplitudes, DISTRUST_AMONG_PATHS);
            self.left *= 1.0 - level / covariance.terms();
            let loss = self.residual.cancel(&self.template, &by_group);
            let (u, amplitudes) = (root.u, amplitudes.map(|amplitude| amplitude * loss));
            let mut path =
                Path { u, position, turn, amplitudes, owner: None, first_delay: None, offset: 0.0, echo: 0.0 };
            self.attribute(search, &root, &mut path, &metric, level / test.threshold);
            self.paths.push(path);
            self.take_stock();
            if !self.is_exhausted {
                self.measure_last(search, row, test, &metric);
                self.follow(search, index, lead.look);
            }
        } else {
            let others = self.roots[index].looks & !(1 << lead.look);
            (self.roots[index].looks, self.roots[index].lead) = (others, None);
            if others != 0 {
                self.follow(search, index, others.trailing_zeros() as usize);
            }
        }
    }

    /// Bounds what the last path may have left behind, from the profile of its root's `row` of the spectra.
    fn measure_last(&mut self, search: &Search, row: Range<usize>, test: Test, metric: &Mixer) {
        let Some((path, earlier)) = self.paths.split_last_mut() else { return };
        self.view.aim(&self.residual, path.turn, test);
        self.beams.form(&self.view, metric);
        self.profile.correlate(&self.beams, &self.spectra[row]);
        path.measure(search, &self.profile, metric.power(&path.amplitudes).sqrt(), self.beams.noise_amplitude());
        // The paths of one UE share its offset, though their images may have been taken out together.
        let first = earlier.iter().find(|first| first.owner.is_some() && first.owner == path.owner);
        path.offset = first.map_or(0.0, |first| first.offset).max(path.offset);
    }

    /// A path was fitted while other preambles still interfered. Taking those out has left its error in the residual, which
    /// this takes out too, the strongest first.
    fn mend_amplitudes(&mut self, search: &Search) {
        if self.paths.iter().filter(|path| path.first_delay.is_some()).count() < 2 {
            return;
        }
        for path in self.paths.iter_mut() {
            let mut roots = self.roots.iter().zip(self.spectra.chunks_exact(self.template.len()));
            let Some((_, root)) = roots.find(|(candidate, _)| candidate.root.u == path.u) else { continue };
            self.beams.delay(root, path.position, &mut self.template);
            let by_group = self.residual.correlate(&mut self.template);
            let (errors, loss) = (search.mean(&by_group, path.turn), self.residual.cancel(&self.template, &by_group));
            path.amplitudes.iter_mut().zip(errors).for_each(|(amplitude, error)| *amplitude += loss * error);
        }
    }

    /// Gives `path` to a preamble: to a new one only if what no other path explains of it still has a `margin` of 1.
    fn attribute(&self, search: &Search, root: &Root, path: &mut Path, metric: &Mixer, margin: f32) {
        let claim = claim(search, root, path.position);
        path.owner = claim.map(|(index, _)| index);
        if self.paths.iter().any(|earlier| earlier.first_delay.is_some() && earlier.owner == path.owner) {
            return;
        }
        let (mut explained, mut largest, mut source) = (0.0, 0.0, None);
        for earlier in self.paths.iter() {
            let shadow = earlier.shadow(search, path.u, path.position, metric);
            explained += shadow * shadow;
            if shadow > largest {
                (largest, source) = (shadow, earlier.owner);
            }
        }
        let unexplained = (1.0 - (explained / metric.power(&path.amplitudes)).sqrt()).max(0.0);
        if margin * unexplained * unexplained < 1.0 {
            path.owner = source;
        } else {
            path.first_delay = claim.map(|(_, delay)| delay);
        }
    }

    /// The power, over all antennas, of the preamble that was found by its `first` path.
    ///
    /// A later path may be a correction to one that was fitted while other preambles still interfered, so the paths'
    /// signals are added, and not their powers.
    fn power(&self, search: &Search, first: &Path, noise: &Covariance) -> f32 {
        let own = self.paths.iter().filter(|path| path.owner == first.owner);
        let metric = noise.metric(&first.amplitudes, DISTRUST_IN_POWER * own.clone().count() as f32);
        let mut power = 0.0;
        for (at, path) in own.clone().enumerate() {
            let mixed = metric.mix(&path.amplitudes);
            power += metric.power(&path.amplitudes);
            for earlier in own.clone().take(at).filter(|earlier| earlier.u == path.u) {
                let products = mixed.iter().zip(metric.mix(&earlier.amplitudes)).map(|(a, b)| (a * b.conj()).re);
                power += 2.0 * path.overlap(earlier, search) * products.sum::<f32>();
            }
        }
        power.max(0.0)
    }
}
