//! Channel estimation for the coded formats that have a DM-RS of their own: NR's 2 to 4, and LTE's 3. The channel is
//! modelled as a polynomial across each PRB of each antenna and hop, of the least order that explains the DM-RS.

use std::array::from_fn;

use arrayvec::ArrayVec;
use num_complex::Complex32;

use super::basis::{Basis, Model, ORDERS, POLYNOMIALS, SPREAD};
use super::elements::{NOISE_FLOOR, ResourceElements};
use super::tones::{self, MAX_COPIES, Ring};
use super::whitening::{Vector, Whitening};
use crate::receive::p_value::{self, Energy, quantile};
use crate::receive::{MAX_ANTENNAS, Measurements};
use crate::signal::SymbolSet;
use crate::signal::prb_vector::{PrbValues, PrbVector, ZERO_PRB};
use crate::simd::{Aligned, FloatSimd, Isa, dispatch};

/// The most symbols with DM-RS.
const MAX_PILOTS: usize = 4;
/// An offset is corrected only if its estimate is this many standard deviations from zero.
const SIGNIFICANT: f32 = 3.0;
/// A delay is undone between these phase steps from one subcarrier to the next: a tenth of a cyclic shift, and a whole.
const DELAYS: std::ops::Range<f32> = 0.05..0.53;
/// Noise gains from that choice as it would from this many tries.
const DELAY_CHOICES: f64 = 8.0;
/// Where users share the DM-RS, it is undone only if one path makes up this fraction of it.
const DOMINANT: f32 = 0.8;
/// Less than this fraction of the DM-RS's energy is no reason to look for a tone or a delay.
const NEGLIGIBLE: f32 = 0.003;

/// The coefficient of each polynomial.
type Terms = [Complex32; ORDERS];

/// The results of channel estimation.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Estimate {
    pub measurements: Measurements,
    /// The probability that noise alone gives as strong a DM-RS.
    pub p_value: f64,
    /// The noise power of an RE, as it now stands in the elements; and before any whitening.
    pub noise: f32,
    pub plain_noise: f32,
    /// The SNR of an RE after the antennas are combined, in each hop, less what the estimate's noise costs.
    pub snr: [f32; 2],
    /// The CFO that the channel's user must correct, in radians per symbol. The phase is counted from the slot's start.
    pub phase_step: f32,
    /// If a hop has two DM-RS: the CFO that they show, corrected or not, and the symbols between them.
    pub pair: Option<(f32, usize)>,
    /// The DM-RS was taken to have other users.
    pub is_shared: bool,
}

#[derive(Debug)]
pub(crate) struct Channel {
    isa: Isa,
    /// Each value stands in both parts.
    polynomials: Aligned<PrbValues>,
    /// By DM-RS symbol, antenna and PRB.
    coordinates: Aligned<PrbValues>,
    pilots: Aligned<Terms>,
    /// By hop, antenna and PRB; and how many of each are in use.
    terms: Aligned<Terms>,
    orders: usize,
    /// The high-pass part of each PRB's mean across PRBs, which smoothing subtracts.
    ripple: Aligned<Complex32>,
    /// By hop and PRB, what the response is multiplied by to erase tones. It holds only if there are any.
    weights: Aligned<Ring>,
    has_tones: bool,
    whitening: Whitening,
}

/// The DM-RS symbols, and each hop's basis. The two may differ only in where the other users lie.
#[derive(Clone, Copy)]
struct Pilots<'a> {
    bases: [&'a Basis; 2],
    symbols: SymbolSet,
}

/// The steps of [`Channel::prepare`].
#[derive(Clone, Copy)]
enum Stage {
    Tones,
    Delay,
    Alone,
    Shared,
    Whiten,
    Finish,
}

impl Channel {
    pub fn new(isa: Isa, antennas: usize, max_prbs: usize) -> Self {
        let [pilots, hops] = [MAX_PILOTS, 2].map(|count| count * antennas * max_prbs);
        Self {
            isa,
            polynomials: Aligned::from_slice(
                &POLYNOMIALS.map(|values| values.map(|value| Complex32::new(value, value))),
            ),
            coordinates: Aligned::zeroed(pilots),
            pilots: Aligned::zeroed(pilots),
            terms: Aligned::zeroed(hops),
            orders: 1,
            ripple: Aligned::zeroed(hops),
            weights: Aligned::zeroed(2 * max_prbs),
            has_tones: false,
            whitening: Whitening::new(antennas),
        }
    }

    /// Estimates from `symbols`, which have been divided by their DM-RS, and from which the CFO `removed` has been.
    /// Each hop has as many of them as the other, and one of the `bases`. `alone` is that of a user with no others.
    ///
    /// It may undo a delay in `elements`, and whiten them. The response is then that of what they hold.
    pub fn estimate<'a>(
        &mut self,
        (bases, alone): ([&'a Basis; 2], &'a Basis),
        symbols: SymbolSet,
        removed: f32,
        elements: &mut ResourceElements,
    ) -> Estimate {
        let (mut pilots, branches, hops) = (Pilots { bases, symbols }, elements.branches(), elements.hops());
        let (energies, delay, model) = dispatch!(self.isa, |simd| self.prepare(simd, (&mut pilots, alone), elements));
        let bases = pilots.bases;
        let (models, count) = (bases.map(|basis| &basis.models[model]), symbols.len() * branches);
        let noise = noise_of(&energies, models[0], count);
        self.fit(models, symbols, elements);

        let (mut sums, mut powers, mut channel) = ([0.0; 2], [0.0; MAX_ANTENNAS], Vector::default());
        let (measured, weight) =
            (if model == 0 { 1 } else { self.orders }, ((12 * symbols.len() * elements.prbs) as f32).recip());
        for (symbol, terms) in symbols.iter().zip(self.pilots.chunks_exact(branches)) {
            let hop = elements.hop(symbol);
            let is_plain = measured == 1 && !self.whitening.is_active();
            for (power, terms) in powers.iter_mut().zip(terms.chunks_exact(elements.prbs)) {
                let energy: f32 = terms.iter().map(|terms| terms[0].norm_sqr()).sum();
                sums[hop] += energy / models[hop].variances[0];
                *power += if is_plain { weight * energy } else { 0.0 };
            }
            for order in 0..if is_plain { 0 } else { measured } {
                for prb in 0..elements.prbs {
                    let antennas = terms[prb..].iter().step_by(elements.prbs);
                    channel.iter_mut().zip(antennas).for_each(|(value, terms)| *value = terms[order]);
                    self.whitening.add_powers(hop, &channel, weight, &mut powers);
                }
            }
        }
        // A subcarrier that was erased took a dimension from the noise, and left the mean less certain.
        let weights = self.weights[..if self.has_tones { hops * elements.prbs } else { 0 }].as_flattened();
        let erased = weights.iter().map(|weight| 1.0 - weight).sum::<f32>() / (12 * hops * elements.prbs) as f32;
        let noise = Energy { sum: noise.sum / (1.0 - erased).powi(4), ..noise };
        let (tested, signal) = (self.whitening.for_test(noise), Energy { sum: sums[0] + sums[1], terms: count });
        let p_value = p_value::of_energy(signal, tested) * if delay == 0.0 { 1.0 } else { DELAY_CHOICES };

        let pair = self.pair(elements, symbols, noise.mean() * models[0].variances[0]);
        let phase_step = pair.filter(|pair| pair.2).map_or(0.0, |pair| pair.0);
        self.average(elements, symbols, phase_step);
        let (terms, averaged_noise) =
            (&mut self.terms[..hops * branches], noise.mean() * hops as f32 / symbols.len() as f32);
        let slope = delay + common_slope(terms);
        (1..self.orders).for_each(|order| shrink(terms, order, averaged_noise * models[0].variances[order]));
        if elements.prbs > 1 && !bases[0].is_crowded {
            smooth(terms, elements.prbs, averaged_noise * models[0].variances[0], &mut self.ripple);
        }

        let (noises, share) =
            (self.whitening.noise(noise.mean()), models[0].variances[..measured].iter().sum::<f32>() / 12.0);
        let snr = sums.map(|sum| {
            let ratio = (sum * hops as f32 / count as f32 / tested.mean() - 1.0).max(0.0);
            let estimated = ratio * (symbols.len() / hops) as f32;
            elements.antennas as f32 * ratio * models[0].variances[0] / 12.0 * estimated / (estimated + 1.0)
        });
        Estimate {
            measurements: elements.measure((&powers, share), &noises, slope, pair.map(|pair| removed + pair.0)),
            p_value: p_value.min(1.0),
            noise: tested.mean(),
            plain_noise: noises[..elements.antennas].iter().sum(),
            snr: [snr[0], snr[hops - 1]],
            phase_step,
            is_shared: bases[0].is_shared,
            pair: pair.map(|pair| (pair.0, pair.1)),
        }
    }

    /// The channel of one of the `elements`' PRBs, which are counted by antenna and PRB.
    #[inline(always)]
    pub fn response<S: FloatSimd>(&self, simd: S, elements: &ResourceElements, hop: usize, at: usize) -> PrbValues {
        let (terms, mut response) = (&self.terms[hop * elements.branches() + at], ZERO_PRB);
        let mut sum = PrbVector::zero(simd);
        for (term, polynomial) in terms[..self.orders].iter().zip(self.polynomials.iter()) {
            sum.add_scaled(polynomial, simd.splat_complex(*term));
        }
        sum.store(&mut response);
        if self.has_tones {
            let weights = self.weights[hop * elements.prbs + at % elements.prbs];
            response.iter_mut().zip(weights).for_each(|(value, weight)| *value *= weight);
        }
        response
    }

    /// The power in an RE of the other user with this number, from 1, in the `hop` of one PRB that has two DM-RS; and the
    /// phase that it gains from the first to the second.
    pub fn neighbour(&self, elements: &ResourceElements, hop: usize, user: usize) -> (f32, Complex32) {
        let (before, after) = self.coordinates[2 * hop * elements.antennas..].split_at(elements.antennas);
        let product: Complex32 = before.iter().zip(after).map(|(a, b)| b[user] * a[user].conj()).sum();
        (product.l1_norm() / (12 * elements.antennas) as f32, product)
    }

    /// Erases tones, undoes a delay, chooses the model and whitens the noise, each only if the DM-RS calls for it.
    /// Returns the energy of each coordinate, the delay in radians per subcarrier, and the model.
    #[inline(always)]
    fn prepare<'a, S: FloatSimd>(
        &mut self,
        simd: S,
        (pilots, alone): (&mut Pilots<'a>, &'a Basis),
        elements: &mut ResourceElements,
    ) -> (Ring, f32, usize) {
        let (count, shared) = (pilots.symbols.len() * elements.branches(), pilots.bases);
        let (mut energies, mut has_changed, mut is_white) = ([0.0; 12], true, false);
        let (mut delay, mut model, mut shared_noise) = (0.0, 0, 0.0);
        for stage in
            [Stage::Tones, Stage::Delay, Stage::Alone, Stage::Shared, Stage::Whiten, Stage::Delay, Stage::Finish]
        {
            if has_changed {
                energies = self.project(simd, *pilots, elements);
            }
            has_changed = match stage {
                Stage::Tones => self.erase_tones(simd, *pilots, &energies, elements),
                // Interference may have hidden the delay at first.
                Stage::Delay if delay == 0.0 && !is_white => {
                    delay = find_delay(*pilots, &energies, elements);
                    if delay != 0.0 {
                        elements.undo_delay(simd, delay);
                    }
                    delay != 0.0
                }
                // A user whose channel is long needs the dimensions of the other users, if they are absent.
                Stage::Alone if shared[0].is_shared && shared[0].pilots == 12 => {
                    shared_noise = noise_of(&energies, &shared[0].models[0], count).mean();
                    let misfit = 12.0 * count as f32 * shared_noise;
                    let is_worth = misfit > NEGLIGIBLE * energies[0] && 5.0 * energies[0] > energies.iter().sum();
                    pilots.bases = if is_worth { [alone; 2] } else { shared };
                    is_worth
                }
                Stage::Shared if shared[0].is_shared && !pilots.bases[0].is_shared => {
                    let is_better = noise_of(&energies, &alone.models[2], count).mean() < 0.4 * shared_noise;
                    pilots.bases = if is_better { pilots.bases } else { shared };
                    !is_better
                }
                Stage::Whiten => {
                    model = choose_model(pilots.bases[0], &energies, count);
                    is_white = !self.whiten(simd, *pilots, model, elements);
                    !is_white
                }
                Stage::Finish if !is_white => {
                    model = choose_model(pilots.bases[0], &energies, count);
                    false
                }
                _ => false,
            };
        }
        (energies, delay, model)
    }

    /// Finds each PRB's coordinates. Returns the energy of each.
    #[inline(always)]
    fn project<S: FloatSimd>(&mut self, simd: S, pilots: Pilots, elements: &ResourceElements) -> Ring {
        let mut squares = PrbVector::zero(simd);
        for (symbol, coordinates) in pilots.symbols.iter().zip(self.coordinates.chunks_exact_mut(elements.branches())) {
            let basis = pilots.bases[elements.hop(symbol)];
            for (prb, coordinates) in elements.symbol(symbol).iter().zip(coordinates) {
                let row = if basis.pilots == 12 {
                    PrbVector::combine(simd, &basis.columns, prb)
                } else {
                    PrbVector::combine(simd, &basis.columns[..4], &[prb[1], prb[4], prb[7], prb[10]])
                };
                squares.add_squares(row);
                row.store(coordinates);
            }
        }
        squares.energies()
    }

    /// True if there are any tones, which the DM-RS then no longer has.
    #[inline(always)]
    fn erase_tones<S: FloatSimd>(
        &mut self,
        simd: S,
        pilots: Pilots,
        energies: &Ring,
        elements: &mut ResourceElements,
    ) -> bool {
        let (basis, prbs, count) = (pilots.bases[0], elements.prbs, pilots.symbols.len() * elements.branches());
        let rest: f32 = energies[12 - basis.projector.1..].iter().sum();
        self.has_tones = false;
        if basis.pilots == 12 && rest < NEGLIGIBLE * energies[0] {
            return false;
        }
        // A tone matters from half the DM-RS's mean power on. Where the PRBs are many, it stands out from their noise.
        let least = (energies.iter().sum::<f32>() / 24.0)
            .max(rest / basis.projector.1 as f32 * (1.7 + 0.4 * prbs as f32).min(8.0))
            / count as f32;
        for (hop, symbols) in elements.by_hop(pilots.symbols).into_iter().enumerate().take(elements.hops()) {
            for (prb, weights) in self.weights[hop * prbs..][..prbs].iter_mut().enumerate() {
                let found = if basis.pilots == 12 {
                    let mut copies: ArrayVec<_, MAX_COPIES> = elements.copies_mut(symbols, prb).collect();
                    let erased = tones::repair(simd, &pilots.bases[hop].projector, &mut copies, (symbols.len(), least));
                    (erased != 0).then(|| from_fn(|at| f32::from(erased >> at & 1 == 0)))
                } else {
                    erase_among_data(simd, elements, (symbols, prb), basis.is_shared)
                };
                self.has_tones |= found.is_some();
                *weights = found.unwrap_or([1.0; _]);
            }
        }
        self.has_tones
    }

    /// True if the noise was not white, and the `elements` have been made so.
    #[inline(always)]
    fn whiten<S: FloatSimd>(&mut self, simd: S, pilots: Pilots, model: usize, elements: &mut ResourceElements) -> bool {
        if !self.whitening.start(elements.hops()) {
            return false;
        }
        let lanes = &pilots.bases[0].models[model].noise;
        for (symbol, rows) in pilots.symbols.iter().zip(self.coordinates.chunks_exact(elements.branches())) {
            self.whitening.add(simd, elements.hop(symbol), rows, lanes.clone(), lanes.len() * elements.prbs);
        }
        let is_coloured = self.whitening.choose(|| pilots.bases[0].is_crowded);
        for symbol in elements.symbols().filter(|_| is_coloured) {
            self.whitening.apply(simd, elements.hop(symbol), elements.symbol_mut(symbol));
        }
        is_coloured
    }

    /// Fits each hop's model to each PRB of DM-RS.
    fn fit(&mut self, models: [&Model; 2], symbols: SymbolSet, elements: &ResourceElements) {
        let rows =
            self.coordinates.chunks_exact(elements.branches()).zip(self.pilots.chunks_exact_mut(elements.branches()));
        self.orders = models[0].orders;
        for (symbol, (coordinates, terms)) in symbols.iter().zip(rows) {
            let model = models[elements.hop(symbol)];
            for (coordinates, terms) in coordinates.iter().zip(terms) {
                if let [mean, slope] = &mut terms[..model.orders]
                    && model.noise.start == 2
                {
                    (*mean, *slope) = (coordinates[0] * model.fit[0][0].re, coordinates[1] * model.fit[1][1].re);
                    continue;
                }
                for (term, weights) in terms[..model.orders.max(2)].iter_mut().zip(&model.fit) {
                    *term = coordinates[..model.noise.start]
                        .iter()
                        .zip(weights)
                        .map(|(value, weight)| value * weight)
                        .sum();
                }
            }
        }
    }

    /// If a hop has two DM-RS symbols: the CFO in radians per symbol, the symbols between them, and whether it is
    /// significant against the `noise` of a PRB's mean.
    fn pair(&self, elements: &ResourceElements, symbols: SymbolSet, noise: f32) -> Option<(f32, usize, bool)> {
        let pilots = || symbols.iter().zip(self.pilots.chunks_exact(elements.branches()));
        let (mut product, mut distance, mut pairs) = (Complex32::ZERO, None, 0);
        for ((early, before), (late, after)) in pilots().zip(pilots().skip(1)) {
            // Pairs of another distance would alias otherwise.
            if elements.hop(early) == elements.hop(late) && *distance.get_or_insert(late - early) == late - early {
                product += before.iter().zip(after).map(|(a, b)| b[0] * a[0].conj()).sum::<Complex32>();
                pairs += 1;
            }
        }
        distance.map(|distance| {
            let (angle, is_significant) = rotation(product, pairs * elements.branches(), noise, SIGNIFICANT);
            (angle / distance as f32, distance, is_significant)
        })
    }

    /// Averages each hop's terms over its DM-RS symbols, after removing the phase that the CFO adds.
    fn average(&mut self, elements: &ResourceElements, symbols: SymbolSet, phase_step: f32) {
        let branches = elements.branches();
        let mut pilots = self.pilots.chunks_exact(branches);
        for (run, means) in elements
            .by_hop(symbols)
            .into_iter()
            .zip(self.terms[..elements.hops() * branches].chunks_exact_mut(branches))
        {
            means.fill(Terms::default());
            for (symbol, pilots) in run.iter().zip(&mut pilots) {
                let turn = if phase_step == 0.0 { Complex32::ONE } else { Complex32::cis(-phase_step * symbol as f32) };
                let weight = turn / run.len() as f32;
                for (means, terms) in means.iter_mut().zip(pilots) {
                    (means[0], means[1]) = (means[0] + terms[0] * weight, means[1] + terms[1] * weight);
                    (2..self.orders.min(ORDERS)).for_each(|order| means[order] += terms[order] * weight);
                }
            }
        }
    }
}

/// The noise of `model`, from the `energies` of the coordinates of `count` PRBs.
#[inline(always)]
fn noise_of(energies: &Ring, model: &Model, count: usize) -> Energy {
    let terms = count * model.noise.len();
    Energy { sum: energies[model.noise.clone()].iter().sum::<f32>().max(NOISE_FLOOR * terms as f32), terms }
}

/// The simplest model whose noise no other explains much better.
#[inline(always)]
fn choose_model(basis: &Basis, energies: &Ring, count: usize) -> usize {
    let mut best = 0;
    for (at, model) in basis.models.iter().enumerate().skip(1) {
        let (simple, noise) = (&basis.models[best], noise_of(energies, model, count));
        let gained = noise_of(energies, simple, count).sum - noise.sum;
        let extra = Energy { sum: gained, terms: count * (model.noise.start - simple.noise.start) };
        if extra.mean() < 2.0 * noise.mean() {
            continue;
        }
        // Well above the noise, a needless polynomial does no harm.
        let is_safe = energies[0] > 50.0 * count as f32 * noise.mean() * model.variances[0];
        if is_safe
            || extra.mean() * quantile(noise.terms, -1.5)
                > noise.mean() * quantile(extra.terms, SIGNIFICANT) * model.variances[0] / simple.variances[0]
        {
            best = at;
        }
    }
    best
}

/// The phase step from one subcarrier to the next that is worth undoing, or 0.
#[inline(always)]
fn find_delay(pilots: Pilots, energies: &Ring, elements: &ResourceElements) -> f32 {
    let (basis, total) = (pilots.bases[0], energies.iter().sum::<f32>());
    if total - energies[0] < 10.0 * NEGLIGIBLE * total {
        return 0.0;
    }
    let (step, count, mut product) = (12 / basis.pilots, pilots.symbols.len() * elements.branches(), Complex32::ZERO);
    for prb in pilots.symbols.iter().flat_map(|symbol| elements.symbol(symbol)) {
        product += (step / 2..12 - step).step_by(step).map(|at| prb[at + step] * prb[at].conj()).sum::<Complex32>();
    }
    // Interference may come from one direction, so the antennas do not count as further evidence.
    let (pairs, power) = (count / elements.antennas * (basis.pilots - 1), total / (count * basis.pilots) as f32);
    let product = product / elements.antennas as f32;
    let coherence = product.norm_sqr().sqrt() / (pairs as f32 * power);
    // Noise alone would give a coherence of about 1 / √pairs.
    if coherence < if basis.is_shared { DOMINANT } else { (2.0 / (pairs as f32).sqrt()).min(DOMINANT) } {
        return 0.0;
    }
    let (angle, is_significant) = rotation(product, pairs, power * (1.0 - coherence).max(0.0), SIGNIFICANT - 1.0);
    Some(angle / step as f32).filter(|delay| is_significant && DELAYS.contains(&delay.abs())).unwrap_or(0.0)
}

/// Format 2's data and DM-RS share their symbols and have one power, so a tone shows by its own. One on the DM-RS is
/// replaced from the nearest.
#[inline(always)]
fn erase_among_data<S: FloatSimd>(
    simd: S,
    elements: &mut ResourceElements,
    (symbols, prb): (SymbolSet, usize),
    is_shared: bool,
) -> Option<Ring> {
    let powers = elements.powers(simd, elements.hop(symbols.first_from(0)), prb);
    let weights = tones::weights(&powers, symbols.len())?;
    if is_shared {
        // Erasing would cost the users their orthogonality, where an interlace can spare a whole PRB.
        let weight = tones::kept_share(&powers, &weights);
        elements.copies_mut(symbols, prb).for_each(|copy| [1, 4, 7, 10].into_iter().for_each(|at| copy[at] *= weight));
        return Some([weight; _]);
    }
    for at in [1_usize, 4, 7, 10].into_iter().filter(|&at| weights[at] < 1.0) {
        let others = [1_usize, 4, 7, 10].into_iter().filter(|&other| other != at);
        let shares = others.map(|other| (other, weights[other].powi(2) / (other.abs_diff(at) as f32).powi(3)));
        let total: f32 = shares.clone().map(|(_, share)| share).sum();
        for copy in elements.copies_mut(symbols, prb) {
            copy[at] = shares.clone().map(|(other, share)| copy[other] * (share / total)).sum();
        }
    }
    Some(weights)
}

/// The angle of `product`, which sums `terms` of a later estimate times the conjugate of an earlier one, and whether it
/// lies more than `deviations` standard deviations from zero if each estimate has this `noise`.
pub(crate) fn rotation(product: Complex32, terms: usize, noise: f32, deviations: f32) -> (f32, bool) {
    let (size, angle) = (product.norm_sqr().sqrt(), product.arg());
    let variance = noise * (size + terms as f32 * noise / 2.0);
    (angle, (angle * size).powi(2) > deviations.powi(2) * variance)
}

/// The channel's mean phase step from one subcarrier to the next, in radians.
fn common_slope(terms: &[Terms]) -> f32 {
    let phase_step: f32 = terms.iter().map(|terms| (terms[1] * terms[0].conj()).im).sum();
    phase_step / (SPREAD * terms.iter().map(|terms| terms[0].norm_sqr()).sum::<f32>()).max(f32::MIN_POSITIVE)
}

/// Scales the terms of one `order` by the fraction of their energy that exceeds their `noise`, taken two standard
/// deviations above its mean.
fn shrink(terms: &mut [Terms], order: usize, noise: f32) {
    let (count, energy) = (terms.len() as f32, terms.iter().map(|terms| terms[order].norm_sqr()).sum::<f32>());
    let gain = (1.0 - noise * (count + 2.0 * count.sqrt()) / energy).max(0.0);
    terms.iter_mut().for_each(|terms| terms[order] *= gain);
}

/// Smooths the means across PRBs with a three-tap Wiener filter. It ranges from the plain mean of three PRBs, where
/// `noise` explains their differences, to no smoothing where they fade independently.
fn smooth(terms: &mut [Terms], prbs: usize, noise: f32, ripple: &mut [Complex32]) {
    let ripple = &mut ripple[..terms.len()];
    for (terms, ripple) in terms.chunks_exact(prbs).zip(ripple.chunks_exact_mut(prbs)) {
        for (at, ripple) in ripple.iter_mut().enumerate() {
            let (below, above) = (at.abs_diff(1), if at + 1 < prbs { at + 1 } else { at - 1 });
            *ripple = terms[at][0] * 0.5 - (terms[below][0] + terms[above][0]) * 0.25;
        }
    }
    let energy = ripple.iter().map(Complex32::norm_sqr).sum::<f32>();
    let gain = (0.5 * noise * terms.len() as f32 / energy).min(4.0 / 3.0);
    terms.iter_mut().zip(ripple).for_each(|(terms, ripple)| terms[0] -= *ripple * gain);
}
