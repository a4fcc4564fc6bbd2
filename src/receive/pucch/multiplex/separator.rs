//! Separates the users of one hop whose delays and CFOs make them leak into each other.
//!
//! Each user is a [`Source`]: a few atoms, each the product of a shape in time and one across the subcarriers, with a
//! coefficient in every branch. A round solves for all the coefficients together by regularised least squares, moves
//! each source to the delay and CFO that they imply, and adds the strongest cells of what is left as new sources. The
//! posterior variance of a user's coefficient then tells how much noise the separation has cost it.

use std::ops::Range;

use num_complex::Complex32;

use super::bins::Bins;
use super::column::{Column, Scale, inner};
use super::covers::{Covers, MAX_CODES, MAX_LEN, Signature};
use super::source::{ATOMS, Solved, Source, is_in_column};
use crate::receive::p_value::{Energy, quantile};
use crate::receive::pucch::hermitian::{PADDING, add_scaled, invert};
use crate::receive::pucch::tones::Ring;
use crate::signal::prb_vector::{PrbValues, PrbVector, SHIFTS, ZERO_PRB};
use crate::simd::{Aligned, FloatSimd, Isa, dispatch};

/// A source for each cell.
const MAX_SOURCES: usize = MAX_CODES * SHIFTS;
/// Beside their main atoms, the sources get at most this many, those with the greatest priors.
const MAX_EXTRA_ATOMS: usize = 44;
const MAX_ATOMS: usize = (MAX_SOURCES + MAX_EXTRA_ATOMS).next_multiple_of(PADDING);
/// After this much work, as the sum of the cubes of the rounds' atoms, only new sources make it go on, and after twice as
/// much nothing does.
const MAX_WORK: usize = 600_000;
const MAX_ROUNDS: usize = 10;
/// A source is held for at most so many rounds, and among at most so many atoms.
const HELD_ROUNDS: usize = 4;
const HELD_ATOMS: usize = 32;
/// An atom takes this many times its share of a dimension from the noise, since its prior was fitted to that too.
const SPENT: f32 = 1.5;
/// Each source is taken to have at least this fraction of the delay spread that they show together.
const POOLED: f32 = 0.5;
/// An atom whose prior is below this fraction of the noise is left out.
const LEAST_PRIOR: f32 = 0.2;
/// The least regularisation of a main atom and of another, and the least noise as a fraction of the strongest source. Both keep
/// the solution within single precision.
const LEAST_RIDGES: [f32; 2] = [1e-6, 1e-4];
const LEAST_NOISE: f32 = 1e-6;
/// A cell becomes a source from this many standard deviations above the noise, and from this fraction of the strongest.
const SIGNIFICANT: f32 = 3.5;
const ADMITTED: f32 = 0.1;
/// A cell with less than this fraction of the power of a new source beside it waits a round, as it may be leakage.
const OVERSHADOWED: f32 = 0.6;

/// By how many cyclic shifts a source lies above a user: the power of its echoes there, in times that of its slope.
const ECHOES: [f32; SHIFTS] = [0.0, 0.2, 0.02, 0.005, 0.002, 0.002, 0.002, 0.002, 0.002, 0.002, 0.005, 0.02];

/// The most of its power that the next cyclic shift is taken to get from echoes that seem to be those of its own user.
const TAIL: f32 = 0.015;

/// A user whose channel reaches into the next cyclic shift keeps at least this fraction as much in its own: in
/// one branch, which may fade deeply, and in several.
const NEAR_PART: [f32; 2] = [0.02, 0.13];

/// A delay or a CFO counts as fitted once it explains this many times the noise.
const MOVED: f32 = 8.0;

/// At most this fraction of a slope falls on the next cyclic shift.
const INTO_NEXT: f32 = 0.6;

/// One hop of a shared PRB.
pub(super) struct Scene<'a> {
    pub covers: &'a Covers,
    /// By branch and place.
    pub values: &'a [PrbValues],
    pub weights: &'a Ring,
    pub foreign: u16,
    pub dft: &'a [PrbValues],
}

#[derive(Clone, Copy, Debug)]
struct Atom {
    source: usize,
    kind: usize,
    time: Signature,
    frequency: PrbValues,
    /// The noise over the prior, and the posterior variance in times the noise.
    ridge: f32,
    variance: f32,
}

#[derive(Debug)]
pub(super) struct Separator {
    /// Neither grows beyond its first capacity. Each source's atoms lie together, with its main one first.
    sources: Vec<Source>,
    atoms: Vec<Atom>,
    branches: usize,
    /// By atom and branch.
    coefficients: Aligned<Complex32>,
    /// What the sources leave, by branch and place.
    pub residual: Aligned<PrbValues>,
    pub noise: Energy,
}

/// What the separators of both hops work in.
#[derive(Debug)]
pub(super) struct Scratch {
    bins: Bins,
    column: Aligned<Complex32>,
    /// The atoms' shapes, by place or subcarrier and then by atom; and two rows more.
    shapes: Aligned<Complex32>,
    gram: Aligned<Complex32>,
}

impl Scratch {
    /// For hops of up to `len` values of one PRB each, from so many `antennas`.
    pub fn new(len: usize, antennas: usize) -> Self {
        let [column, shapes, gram] =
            [len, (MAX_LEN + SHIFTS + 2) * MAX_ATOMS, (MAX_ATOMS + 1) * MAX_ATOMS].map(Aligned::zeroed);
        Self { bins: Bins::new(len, antennas), column, shapes, gram }
    }
}

impl Separator {
    pub fn new(len: usize, branches: usize) -> Self {
        let atom =
            Atom { source: 0, kind: 0, time: Signature::default(), frequency: ZERO_PRB, ridge: 0.0, variance: 0.0 };
        Self {
            sources: vec![Source::new(0, 0, 0, 0.0); MAX_SOURCES],
            atoms: vec![atom; MAX_ATOMS],
            branches: 0,
            coefficients: Aligned::zeroed(MAX_ATOMS * branches),
            residual: Aligned::zeroed(len),
            noise: Energy::default(),
        }
    }

    /// Starts without sources, at this `noise`.
    pub fn start(&mut self, noise: Energy) {
        self.sources.clear();
        self.noise = noise;
    }

    /// Adds a source that the caller knows of, unless its cell has one.
    pub fn seed(&mut self, source: Source) {
        if self.find(source.shift, source.code).is_none() {
            self.sources.push(source);
        }
    }

    /// Finds the other sources and fits them all. `expected` gives the CFO to start from, by cyclic shift and OCC.
    pub fn run(&mut self, isa: Isa, scene: &Scene, expected: &dyn Fn(usize, usize) -> f32, scratch: &mut Scratch) {
        self.branches = scene.values.len() / scene.covers.len;
        let (first, mut work) = (self.noise, 0);
        for round in 0..=MAX_ROUNDS {
            self.lay_out(scene);
            let energy = dispatch!(isa, |simd| self.solve(simd, scene, scratch));
            let spent: f32 = self.atoms.iter().map(|atom| (SPENT * atom.share()).min(1.0)).sum();
            let terms = ((scene.covers.len * SHIFTS) as f32 - spent).max(0.0) * self.branches as f32;
            let strongest = self.sources.iter().fold(0.0, |most, source| source.power.max(most));
            // Until every user is a source, the first estimate is the better one. Without a dimension left, it stays.
            let level = (energy / terms).max(LEAST_NOISE * strongest);
            let level = if terms >= 1.0 { level } else { first.mean() };
            let noise = level.min(first.mean()).max(LEAST_NOISE * strongest);
            // One symbol may keep so small a part of a dimension that its level is no better than a guess.
            let level = if scene.covers.len == 1 { noise } else { level };
            let terms = if terms >= 1.0 { terms as usize } else { first.terms };
            self.noise = Energy { sum: level * terms as f32, terms };
            work += self.atoms.len().pow(3);
            if round == MAX_ROUNDS || round > 2 && work > 2 * MAX_WORK {
                break;
            }
            // Users that are not yet sources disturb the fit of the others as noise does.
            let disturbance = if round == 0 { noise } else { level };
            let has_moved =
                self.learn(scene.covers, disturbance) && round < MAX_ROUNDS - 2 && (round < 3 || work < MAX_WORK);
            let residual = &self.residual[..scene.values.len()];
            dispatch!(isa, |simd| scratch.bins.correlate(simd, scene.dft, scene.covers, residual));
            let has_grown = self.admit(scene, expected, noise, scratch);
            let is_settled = !has_moved && !has_grown;
            if self.sources.iter().any(|source| source.is_held) {
                if is_settled || round >= HELD_ROUNDS {
                    self.sources.iter_mut().for_each(|source| source.is_held = false);
                }
            } else if is_settled {
                break;
            }
            self.noise = Energy { sum: disturbance * terms as f32, terms };
        }
    }

    /// Whether its last run had so few atoms that one of the sources could be held.
    pub fn is_small(&self) -> bool {
        self.atoms.len() <= HELD_ATOMS
    }

    /// Writes the cyclic shift of a seeded source to `columns` without the other sources, and scaled so that its noise
    /// is that of a value alone. Returns that scale, and the source's delay in radians per subcarrier.
    ///
    /// It leaves the column as it is if another source seems to be this one's echo, since that would take the user too.
    pub fn isolate(
        &self,
        covers: &Covers,
        (shift, code): (usize, usize),
        columns: &mut [PrbValues],
    ) -> Option<(f32, f32)> {
        let source = self.find(shift, code)?;
        let energy = |shift: usize| columns.iter().map(|shifts| shifts[shift].norm_sqr()).sum::<f32>();
        let is_echo = |other: &Source| {
            other.is_echo_of(&self.sources[source], energy(shift) / self.branches as f32)
                && energy(shift) > NEAR_PART[usize::from(self.branches > 1)] * energy(other.shift)
        };
        if self.sources.iter().any(is_echo) {
            return None;
        }
        let (atoms, len) = (self.atoms_of(source), covers.len);
        let main = &self.atoms[atoms.start];
        // A prior shrinks a coefficient by its share, and leaves its ridge times the rest in the residual.
        let share = main.share().max(1e-3);
        let echoes = self.echoes(source, main) / self.noise.mean();
        let scale = (main.variance / share + self.misfit(covers, source, main) + echoes).sqrt().recip();
        for (branch, (columns, residual)) in
            columns.chunks_exact_mut(len).zip(self.residual.chunks_exact(len)).enumerate()
        {
            for (place, (column, residual)) in columns.iter_mut().zip(residual).enumerate() {
                let mut value = inner(residual, &main.frequency);
                for at in atoms.clone().filter(|&at| is_in_column(self.atoms[at].kind)) {
                    let gain = if at == atoms.start { share.recip() - main.ridge } else { 1.0 };
                    value += self.coefficients[at * self.branches + branch] * self.atoms[at].time[place] * gain;
                }
                column[shift] = value * scale;
            }
        }
        Some((scale, self.sources[source].slope))
    }

    /// The most energy that the other sources' delays and slopes put on a cyclic `shift` of one symbol, in all branches.
    pub fn leakage(&self, shift: usize) -> f32 {
        let (branches, noise) = (self.branches, self.noise.mean());
        let of = |(atom, values): (&Atom, &[Complex32])| {
            let source = &self.sources[atom.source];
            let distance = source.shift.abs_diff(shift).min(SHIFTS - source.shift.abs_diff(shift));
            let energy = match atom.kind {
                0 => branches as f32 * source.delay_power(),
                _ => inner(values, values).re + branches as f32 * atom.variance * noise,
            };
            if distance == 0 { 0.0 } else { INTO_NEXT * energy / distance.pow(2) as f32 }
        };
        self.atoms.iter().zip(self.coefficients.chunks_exact(branches)).map(of).sum()
    }

    /// What the errors of the other sources' delays and CFOs put on the `main` atom of one, in times the noise. Each is
    /// one real number that all the branches share, and the posterior variance leaves it out.
    fn misfit(&self, covers: &Covers, own: usize, main: &Atom) -> f32 {
        let of = |(_, source): (usize, &Source)| {
            let moved = source.has_moved(covers, MOVED * self.noise.mean());
            if moved == [false; 2] {
                return 0.0;
            }
            let (times, frequencies) = (source.times(covers), source.frequencies(&[1.0; _]));
            let overlaps = [(0, 1), (1, 0)].map(|(time, frequency)| {
                (inner(&times[time], &main.time) * inner(&frequencies[frequency], &main.frequency)).norm_sqr().min(0.8)
            });
            overlaps
                .iter()
                .zip(moved)
                .map(|(overlap, has_moved)| f32::from(has_moved) * overlap / (1.0 - overlap))
                .sum()
        };
        let others = self.sources.iter().enumerate().filter(|&(at, _)| at != own);
        others.map(of).sum::<f32>() / (2 * self.branches) as f32
    }

    /// The power that the other sources' longest echoes may put on the `main` atom of one. No model tells an echo that is
    /// a whole cyclic shift late from a user, but it comes with others between the two, which give the source a
    /// slope, or else make the user seem early or spread.
    fn echoes(&self, own: usize, main: &Atom) -> f32 {
        let (user, noise) = (&self.sources[own], self.noise.mean());
        let of = |atom: &Atom| {
            let source = &self.sources[atom.source];
            let distance = (SHIFTS + source.shift - user.shift) % SHIFTS;
            let mut power = ECHOES[distance] * (source.slope_power() - noise).max(0.0);
            if distance == 1 && source.code == user.code {
                power += (TAIL * source.power).min(2.0 * (user.slope_power() + user.lead() - 2.0 * noise).max(0.0));
            }
            power * inner(&atom.time, &main.time).norm_sqr()
        };
        self.atoms.iter().filter(|atom| atom.kind == 0 && atom.source != own).map(of).sum()
    }

    fn find(&self, shift: usize, code: usize) -> Option<usize> {
        self.sources.iter().position(|source| (source.shift, source.code) == (shift, code))
    }

    fn atoms_of(&self, source: usize) -> Range<usize> {
        self.atoms.partition_point(|atom| atom.source < source)
            ..self.atoms.partition_point(|atom| atom.source <= source)
    }

    /// Makes the atoms.
    fn lay_out(&mut self, scene: &Scene) {
        let (noise, mut least) = (self.noise.mean(), LEAST_PRIOR * self.noise.mean());
        let extra = |least: f32| {
            self.sources.iter().flat_map(|it| &it.priors[1..]).filter(move |&&prior| prior > least).count()
        };
        while extra(least) > MAX_EXTRA_ATOMS {
            least = (1.5 * least).max(f32::MIN_POSITIVE);
        }
        self.atoms.clear();
        for (at, source) in self.sources.iter().enumerate() {
            let (times, frequencies) = (source.times(scene.covers), source.frequencies(scene.weights));
            for (kind, (&prior, (time, frequency))) in source.priors.iter().zip(ATOMS).enumerate() {
                let prior = if source.is_held { 1e-3 * noise } else { prior };
                if kind == 0 || prior > least {
                    let (time, frequency, ridge) =
                        (times[time], frequencies[frequency], (noise / prior).max(LEAST_RIDGES[usize::from(kind > 0)]));
                    self.atoms.push(Atom { source: at, kind, time, frequency, ridge, variance: 0.0 });
                }
            }
        }
    }

    /// Solves for the coefficients. Returns the energy that they leave.
    #[inline(always)]
    fn solve<S: FloatSimd>(&mut self, simd: S, scene: &Scene, scratch: &mut Scratch) -> f32 {
        let (count, len, branches) = (self.atoms.len(), scene.covers.len, self.branches);
        let stride = count.next_multiple_of(PADDING);
        let (shapes, sums) = scratch.shapes.split_at_mut((len + SHIFTS) * stride);
        shapes.fill(Complex32::ZERO);
        for (at, atom) in self.atoms.iter().enumerate() {
            let values = atom.time[..len].iter().chain(&atom.frequency);
            shapes[at..].iter_mut().step_by(stride).zip(values).for_each(|(shape, value)| *shape = *value);
        }
        // The inner product of two atoms is that of their shapes in time, times that of their shapes in frequency.
        let (sums, (times, frequencies)) = (&mut sums[..stride], shapes.split_at(len * stride));
        for (at, (atom, row)) in self.atoms.iter().zip(scratch.gram.chunks_exact_mut(stride)).enumerate() {
            for (to, own, all) in [(&mut *row, &atom.time[..], times), (&mut *sums, &atom.frequency[..], frequencies)] {
                to.fill(Complex32::ZERO);
                for (own, all) in own.iter().zip(all.chunks_exact(stride)) {
                    add_scaled(simd, to, all, own.conj(), at + 1);
                }
            }
            row[..=at].iter_mut().zip(&*sums).for_each(|(entry, sum)| *entry *= sum);
            row[at] += atom.ridge;
        }
        invert(simd, &mut scratch.gram, count);
        for (at, atom) in self.atoms.iter_mut().enumerate() {
            atom.variance = scratch.gram[at * stride + at].re.max(1e-3);
        }

        let mut squares = PrbVector::zero(simd);
        for (branch, (values, residual)) in
            scene.values.chunks_exact(len).zip(self.residual.chunks_exact_mut(len)).enumerate()
        {
            sums.fill(Complex32::ZERO);
            let mut columns = scratch.gram.chunks_exact(stride);
            for atoms in self.atoms.chunk_by(Atom::has_same_time) {
                let mut despread = ZERO_PRB;
                PrbVector::combine(simd, values, &atoms[0].time.map(|value| value.conj())).store(&mut despread);
                for (atom, column) in atoms.iter().zip(&mut columns) {
                    add_scaled(simd, sums, column, inner(&despread, &atom.frequency), count);
                }
            }
            residual.copy_from_slice(values);
            let mut solved = sums.iter().zip(self.coefficients[branch..].iter_mut().step_by(branches));
            for atoms in self.atoms.chunk_by(Atom::has_same_time) {
                let mut channel = ZERO_PRB;
                for (atom, (&value, coefficient)) in atoms.iter().zip(&mut solved) {
                    *coefficient = value;
                    PrbVector::combine(simd, &[atom.frequency], &[value]).plus(&channel).store(&mut channel);
                }
                for (residual, sent) in residual.iter_mut().zip(atoms[0].time) {
                    PrbVector::combine(simd, &[channel], &[-sent]).plus(residual).store(residual);
                }
            }
            for residual in residual.iter() {
                squares.add_squares(PrbVector::load(simd, residual));
            }
        }
        squares.energies().iter().sum()
    }

    /// Updates the sources from their coefficients. True if any changes much.
    fn learn(&mut self, covers: &Covers, noise: f32) -> bool {
        let (mut has_moved, mut first) = (false, 0);
        let solved = |at: usize| Solved {
            values: &self.coefficients[at * self.branches..][..self.branches],
            variance: self.atoms[at].variance,
            share: self.atoms[at].share(),
        };
        for (at, atom) in self.atoms.iter().enumerate() {
            first = if atom.kind == 0 { at } else { first };
            let source = &mut self.sources[atom.source];
            has_moved |= !source.is_held && source.learn(covers, atom.kind, &solved(at), &solved(first), noise);
        }
        // The users of a cell see a like delay spread. Where too many share an OCC to show it each, they pool what
        // they show.
        let awake = || self.sources.iter().filter(|source| source.is_awake);
        let (slopes, powers) = awake().fold((0.0, noise), |sums, it| (sums.0 + it.slope_power(), sums.1 + it.power));
        let dispersion = POOLED * slopes / powers;
        self.sources.iter_mut().filter(|it| it.is_awake).for_each(|source| source.extend_priors(covers, dispersion));
        has_moved
    }

    /// Makes sources of the strongest cells of the residual, and wakes the seeded ones that are as strong. True if
    /// there are any.
    fn admit(
        &mut self,
        scene: &Scene,
        expected: &dyn Fn(usize, usize) -> f32,
        noise: f32,
        scratch: &mut Scratch,
    ) -> bool {
        let (covers, bins, mut has_grown) = (scene.covers, &scratch.bins, false);
        let (limit, mut powers, mut held) = (noise * quantile(self.branches, SIGNIFICANT), bins.cells, 0.0_f32);
        for (source, atoms) in self.sources.iter_mut().zip(self.atoms.chunk_by(|a, b| a.source == b.source)) {
            let left = &mut powers[source.code][source.shift];
            if source.is_held {
                held = held.max(std::mem::take(left));
                continue;
            }
            if covers.has_data() && source.signature.is_none() && *left > limit.max(0.1 * source.power) {
                source.doubt_point(noise);
                has_grown = true;
            }
            let is_present = source.power > limit * atoms[0].variance;
            *left = if !source.is_awake && is_present { source.power } else { 0.0 };
        }
        let powers = &mut powers.as_flattened_mut()[..covers.codes * SHIFTS];
        // A weaker cell may only be the misfit that a user causes by being left out.
        let least = limit.max(held).max(ADMITTED * powers.iter().fold(0.0, |most, power| power.max(most)));
        let mut searched = 0_u16;
        loop {
            let cell = (0..powers.len()).fold(0, |best, at| if powers[at] > powers[best] { at } else { best });
            let (code, shift, power) = (cell / SHIFTS, cell % SHIFTS, std::mem::take(&mut powers[cell]));
            if power <= least || power.is_nan() {
                return has_grown;
            }
            let beside = [1, SHIFTS - 1].map(|offset| code * SHIFTS + (shift + offset) % SHIFTS);
            for at in (shift..powers.len()).step_by(SHIFTS).chain(beside) {
                powers[at] *= f32::from(powers[at] >= OVERSHADOWED * power);
            }
            let mut source = Source::new(shift, code, bins.turns(code, shift), expected(shift, code));
            if self.find(shift, code).is_none() {
                let column = Column::new(covers, &bins.columns[..scene.values.len()], shift, &mut scratch.column);
                if scene.foreign >> shift & 1 == 1 {
                    source.signature = Some(strongest_branch(&column));
                    (shift..powers.len()).step_by(SHIFTS).for_each(|at| powers[at] = 0.0);
                } else if searched >> shift & 1 == 0 {
                    searched |= 1 << shift;
                    let fit = column.strongest(Scale::new(noise, self.branches), None, &|code| expected(shift, code));
                    let known = self.find(shift, fit.code).map(|at| &mut self.sources[at]);
                    if fit.step != expected(shift, fit.code) && known.as_ref().is_none_or(|known| !known.is_awake) {
                        source = Source::new(shift, fit.code, fit.turns, fit.step);
                        if let Some(known) = known {
                            known.restart(fit.turns, fit.step);
                        }
                        (shift..powers.len()).step_by(SHIFTS).for_each(|at| powers[at] = 0.0);
                    }
                }
            }
            let at = self.find(shift, source.code).unwrap_or_else(|| {
                self.sources.push(source);
                self.sources.len() - 1
            });
            self.sources[at].wake(covers, power);
            has_grown = true;
        }
    }
}

impl Atom {
    fn share(&self) -> f32 {
        1.0 - self.variance * self.ridge
    }

    fn has_same_time(&self, other: &Self) -> bool {
        self.source == other.source && ATOMS[self.kind].0 == ATOMS[other.kind].0
    }
}

/// The values of the branch that has the most energy, at unit energy.
fn strongest_branch(column: &Column) -> Signature {
    let (mut signature, mut most) = (Signature::default(), 0.0);
    for values in column.values.chunks_exact(column.covers.len) {
        let energy = inner(values, values).re;
        if energy > most {
            most = energy;
            signature.iter_mut().zip(values).for_each(|(own, value)| *own = value / energy.sqrt());
        }
    }
    signature
}
