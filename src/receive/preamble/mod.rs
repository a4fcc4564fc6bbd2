//! Finds random access preambles in their received sequences, by successive cancellation.
//!
//! A branch is one antenna's sequence, or one repetition of it. The detector correlates every branch with every root,
//! fits the strongest path, takes it out, and looks again. So a weak preamble is judged against the noise, and not against
//! a strong one's sidelobes or its correlation with other roots.

mod ghosts;
mod profile;
mod residual;
mod threshold;

use arrayvec::ArrayVec;
use num_complex::Complex32;

use self::ghosts::{Path, claim};
use self::profile::{Peak, Profile};
use self::residual::{Fit, PerBranch, Residual, SILENCE};
use crate::signal::preamble::{PREAMBLES, PreambleSet, Root, spectrum};
use crate::simd::{Aligned, Isa};

/// The most branches: two repetitions on each of four antennas.
pub(crate) const MAX_BRANCHES: usize = 8;
/// The most paths that one search takes out, which bounds its time.
const MAX_PATHS: usize = 128;
/// A path with less than this part of the received power, −35 dB, is not sought, however low the noise.
const DYNAMIC_RANGE: f32 = 3.2e-4;
/// A root without a peak is tried again once the noise has fallen to this part of what it was.
const RETRY: f32 = 0.8;

/// What to look for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Search {
    pub set: PreambleSet,
    pub branches: usize,
    /// The probability that noise alone gives any preamble.
    pub false_alarm_rate: f64,
    /// The CP, in samples of the sequence.
    pub prefix: f32,
    /// How long after a preamble's strongest path its echoes may come, in the same unit.
    pub delay_spread: f32,
}

/// A preamble that was found.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Found {
    /// That of its strongest path, in samples of the sequence.
    pub delay: f32,
    /// The mean power of one element on one branch, summed over its paths.
    pub power: f32,
}

/// A root, and what its last correlation showed.
#[derive(Clone, Copy, Debug)]
struct Candidate {
    root: Root,
    peak: Option<Peak>,
    /// [`Detector::noise_level`] at that time.
    noise_level: f32,
    /// How many paths had been taken out by then.
    paths: usize,
}

/// A detector for sequences of one length.
#[derive(Clone, Debug)]
pub(crate) struct Detector {
    isa: Isa,
    /// The search that the roots, their spectra and the threshold are for.
    search: Option<Search>,
    /// The least part of the residual that a path must account for.
    threshold: f32,
    candidates: Box<ArrayVec<Candidate, { PREAMBLES as usize }>>,
    spectra: Aligned<Complex32>,
    residual: Residual,
    profile: Profile,
    /// Each branch's energy as it was received.
    received: PerBranch<f32>,
    /// Takes a sum of the residual's squared amplitudes to a mean power as received.
    power_scale: f64,
    paths: Box<ArrayVec<Path, MAX_PATHS>>,
    found: [Option<Found>; PREAMBLES as usize],
}

impl Detector {
    /// For sequences of `len`, on up to `max_branches`, at most [`MAX_BRANCHES`].
    pub fn new(isa: Isa, len: usize, max_branches: usize) -> Self {
        let residual = Residual::new(isa, len, max_branches);
        Self {
            isa,
            search: None,
            threshold: 0.0,
            candidates: Box::default(),
            spectra: Aligned::zeroed(usize::from(PREAMBLES) * residual.stride()),
            profile: Profile::new(isa, &residual, len, max_branches),
            residual,
            received: PerBranch::default(),
            power_scale: 0.0,
            paths: Box::default(),
            found: [None; PREAMBLES as usize],
        }
    }

    /// Where the sequence of `branch` goes before each search.
    pub fn branch_mut(&mut self, branch: usize) -> &mut [Complex32] {
        self.residual.row_mut(branch)
    }

    /// Searches the branches, and gives each preamble that it finds with its index, by rising index.
    pub fn detect(&mut self, search: &Search) -> impl Iterator<Item = (u8, Found)> {
        self.prepare(search);
        self.power_scale = f64::from(self.residual.start(search.branches)).powi(2) / search.branches as f64;
        self.received[..search.branches].copy_from_slice(self.residual.energies());
        self.paths.clear();
        self.found.fill(None);
        for candidate in self.candidates.iter_mut() {
            (candidate.peak, candidate.noise_level) = (None, f32::INFINITY);
        }
        while !self.is_exhausted() && self.step(search) {}
        let found = (0..).zip(&self.found).filter_map(|(index, found)| Some((index, (*found)?)));
        found.map(|(index, found)| (index, Found { power: self.as_received(found.power), ..found }))
    }

    /// The mean power of one element on one branch, without the paths that the last search found.
    pub fn noise_power(&self) -> f32 {
        self.as_received(self.residual.energies().iter().sum::<f32>() / self.len())
    }

    fn as_received(&self, power: f32) -> f32 {
        (f64::from(power) * self.power_scale).min(f32::MAX.into()) as f32
    }

    fn len(&self) -> f32 {
        self.search.map_or(1.0, |search| search.set.len.into())
    }

    /// Works out what depends on the search alone, unless the last search was the same.
    fn prepare(&mut self, search: &Search) {
        let (set, last) = (search.set, self.search.replace(*search));
        if last.is_none_or(|last| last.set != set) {
            self.candidates.clear();
            for (root, row) in set.roots().zip(self.spectra.chunks_exact_mut(self.residual.stride())) {
                spectrum(self.isa, root.u, 0, &mut row[..set.len.into()]);
                self.candidates.push(Candidate { root, peak: None, noise_level: 0.0, paths: 0 });
            }
        }
        if last != Some(*search) {
            let zones = usize::from(PREAMBLES) * set.restricted_set.images().len();
            let delays = zones * usize::from(set.zone_width());
            self.threshold = threshold::threshold(search.false_alarm_rate, delays, search.branches, set.len);
        }
    }

    /// Whether no further path can be found.
    fn is_exhausted(&self) -> bool {
        let mut energies = self.residual.energies().iter().zip(&self.received);
        self.paths.is_full() || energies.all(|(left, received)| *left <= DYNAMIC_RANGE * received)
    }

    /// The energy against which each branch is judged: its own, but no less than the dynamic range allows.
    fn noise_energies(&self) -> impl Iterator<Item = f32> {
        let energies = self.residual.energies();
        let least = (DYNAMIC_RANGE * energies.len() as f32 / self.threshold).min(1.0);
        energies.iter().zip(&self.received).map(move |(left, received)| left.max(least * received))
    }

    /// For each branch, the reciprocal of the noise's variance in a path's amplitude; 0 if the branch is silent.
    fn weights(&self) -> PerBranch<f32> {
        let mut weights = PerBranch::default();
        for (weight, energy) in weights.iter_mut().zip(self.noise_energies()).filter(|(_, energy)| *energy > SILENCE) {
            *weight = self.len().powi(2) / energy;
        }
        weights
    }

    /// The sum over the branches of the part of their energy that still counts as noise.
    fn noise_level(&self) -> f32 {
        let energies = self.noise_energies().zip(&self.received).filter(|(_, received)| **received > 0.0);
        energies.map(|(noise, received)| noise / received).sum()
    }

    /// Deals with the highest peak, or else tries the roots again. Returns whether there was anything to do.
    fn step(&mut self, search: &Search) -> bool {
        let strength = |candidate: &Candidate| Some(candidate.peak?.level * candidate.noise_level);
        let peaks = self.candidates.iter().enumerate().filter_map(|(index, it)| Some((index, strength(it)?)));
        let Some((index, _)) = peaks.max_by(|a, b| a.1.total_cmp(&b.1)) else {
            let (now, mut has_tried) = (self.noise_level(), false);
            for index in 0..self.candidates.len() {
                if now < RETRY * self.candidates[index].noise_level {
                    self.scan(index);
                    has_tried = true;
                }
            }
            return has_tried;
        };
        if self.candidates[index].paths < self.paths.len() {
            self.scan(index);
        } else if let Some(peak) = self.candidates[index].peak.take() {
            self.examine(search, index, peak);
        }
        true
    }

    /// Correlates the residual with one root, and notes its highest peak.
    fn scan(&mut self, index: usize) {
        let stride = self.residual.stride();
        self.profile.correlate(&self.residual, &self.spectra[index * stride..][..stride]);
        let (peak, noise_level) = (self.profile.peak(&self.weights(), self.threshold * self.len()), self.noise_level());
        self.candidates[index] = Candidate { peak, noise_level, paths: self.paths.len(), ..self.candidates[index] };
    }

    /// Fits a path to `peak`. If it passes the threshold, credits it to a preamble and takes it out.
    fn examine(&mut self, search: &Search, index: usize, peak: Peak) {
        let (root, stride, weights) = (self.candidates[index].root, self.residual.stride(), self.weights());
        let fit = self.residual.fit(&self.spectra[index * stride..][..stride], peak.position, &weights);
        let share = self.residual.whitened_share(&fit, self.noise_energies());
        if share < self.threshold {
            return;
        }
        let mut path = self.attribute(search, &root, &fit, share);
        self.residual.cancel(&fit);
        self.paths.push(path);
        if !self.is_exhausted() {
            self.scan(index);
            let noise = self.residual.energies().iter().sum::<f32>().sqrt() / self.len();
            path.measure(search, &self.profile, noise);
            // The paths of one UE share its offset, though their images may have been taken out together.
            let first = self.paths.iter().find(|first| first.owner.is_some() && first.owner == path.owner);
            path.offset = first.map_or(0.0, |first| first.offset).max(path.offset);
            self.paths.pop();
            self.paths.push(path);
        }
    }

    /// Adds the fit's power to a preamble: to a new one only if it passes the threshold by what no other path explains.
    fn attribute(&mut self, search: &Search, root: &Root, fit: &Fit, share: f32) -> Path {
        let power: f32 = fit.amplitudes.iter().map(Complex32::norm_sqr).sum();
        let (u, Fit { position, amplitudes }, amplitude) = (root.u, *fit, power.sqrt());
        let mut path =
            Path { u, position, amplitudes, amplitude, owner: None, first_delay: None, offset: 0.0, echo: 0.0 };
        let claim = claim(search, root, position);
        path.owner = claim.map(|(index, _)| index);
        if path.owner.is_none_or(|index| self.found[usize::from(index)].is_none()) {
            let (mut explained, mut largest, mut source) = (0.0, 0.0, None);
            for earlier in self.paths.iter() {
                let shadow = earlier.shadow(search, u, position);
                explained += shadow * shadow;
                if shadow > largest {
                    (largest, source) = (shadow, earlier.owner);
                }
            }
            let unexplained = (1.0 - explained.sqrt() / amplitude).max(0.0);
            if share * unexplained * unexplained < self.threshold {
                path.owner = source;
            } else if let Some((index, delay)) = claim {
                (self.found[usize::from(index)], path.first_delay) = (Some(Found { delay, power: 0.0 }), Some(delay));
            }
        }
        if let Some(found) = path.owner.and_then(|index| self.found[usize::from(index)].as_mut()) {
            // A later path may be a correction to one that was fitted while other preambles still interfered.
            let own = self.paths.iter().filter(|earlier| earlier.owner == path.owner && earlier.u == u);
            let cross_power: f32 = own.map(|earlier| path.cross_power(earlier, search.set.len.into())).sum();
            found.power = (found.power + power + cross_power).max(0.0);
        }
        path
    }
}
