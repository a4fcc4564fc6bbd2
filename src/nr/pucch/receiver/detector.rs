//! Detects formats 0 and 1: finds the most likely of their few signals, and how likely noise is to imitate it.
//!
//! The specification defines only the signals (TS 38.211 §6.3.2.3, §6.3.2.4). The detector is a generalised likelihood
//! ratio test. A *branch* is one PRB of one antenna in one hop. It receives y = h · s + n, where s is the signal at
//! unit energy, n is white noise, and the channel h is constant and unknown. The best fit is h = sᴴy, which leaves an
//! error of ‖y‖² − |sᴴy|². So the most likely signal has the greatest energy Σ |sᴴy|² over the branches.
//!
//! A cyclic shift m multiplies subcarrier k by e^(j2πmk/12) (§6.3.2.2.2). After division by the base sequence, one
//! 12-point DFT therefore correlates with all 12 shifts. Each pair of OCC and cyclic shift is called a *bin*.
//!
//! Under DTX, the signal's bin and the empty bins hold independent Gaussian noise. The ratio of their mean energies
//! then has an F distribution whatever the noise power, and its tail is the p-value. Multiplying that by the number of
//! possible signals bounds the probability that any of them matches (the union bound).

use std::array::from_fn;

use arrayvec::ArrayVec;
use num_complex::Complex32;

use super::bins::Bins;
use crate::nr::pucch::format01::{self, MAX_OCC_LENGTH, Occs, Symbols};
use crate::nr::pucch::plan::{by_hop, time_occ_count};
use crate::nr::pucch::sequence::Sequencer;
use crate::nr::pucch::shape::MAX_PRBS;
use crate::nr::pucch::{Format, Format0, Format1, Plan};
use crate::receive::Measurements;
use crate::receive::p_value::{self, Energy};
use crate::receive::pucch::bins;
use crate::receive::pucch::elements::ResourceElements;
use crate::signal::SymbolSet;
use crate::signal::prb_vector::{PrbValues, PrbVector, SHIFTS, ZERO_PRB, dft_rows};
use crate::simd::{Aligned, FloatSimd, Isa, dispatch};

/// The most signals of one user: two bits of HARQ-ACK and an SR.
pub(super) const SIGNALS: usize = 8;

/// Each signal that a user may have sent.
pub(super) type Detections = ArrayVec<Detection, SIGNALS>;

/// How well one signal matches.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Detection {
    /// Two bits, the first in bit 1.
    pub ack: u8,
    pub sr: bool,
    /// The probability that noise alone matches it this well.
    pub p_value: f64,
    /// Σ |sᴴy|² over the branches, divided by the noise.
    pub score: f32,
    pub measurements: Measurements,
}

impl Detection {
    /// Its signal as a number below [`SIGNALS`].
    pub fn signal(&self) -> usize {
        usize::from(self.ack) + 4 * usize::from(self.sr)
    }

    pub fn of_signal(signal: usize) -> Self {
        Self { ack: signal as u8 % 4, sr: signal >= 4, ..Self::default() }
    }

    pub fn best(all: &[Self]) -> Option<Self> {
        all.iter().copied().max_by(|a, b| a.score.total_cmp(&b.score))
    }
}

/// How many signals the plan's user may send.
pub(super) fn signal_count(plan: &Plan) -> usize {
    let grant = &plan.grant;
    let has_choice = grant.sr_occasion && grant.uci_bits > 0 && matches!(grant.resource.format, Format::Zero(_));
    (1 + usize::from(has_choice)) << grant.uci_bits
}

/// The correlator and its buffers. It treats the channels of different branches as independent.
#[derive(Debug)]
pub(super) struct Detector {
    isa: Isa,
    sequencer: Sequencer,
    /// The OCCs, conjugated and scaled to unit energy.
    occs: Box<Occs>,
    /// The unitary DFT, which tells the cyclic shifts apart.
    transform: Aligned<PrbValues>,
    bins: Bins,
    /// Each cyclic shift of this user's OCC, by branch: in the UCI symbols, and in the DM-RS.
    shifts: [Aligned<PrbValues>; 2],
    branches: usize,
}

impl Detector {
    pub fn new(isa: Isa, antennas: usize) -> Self {
        Self {
            isa,
            sequencer: Sequencer::with_isa(isa),
            occs: format01::occs(|len, occ| occ.conj() / (len as f32).sqrt()),
            transform: dft_rows(),
            bins: Bins { powers: Default::default(), codes: 0, terms: 0 },
            shifts: from_fn(|_| Aligned::zeroed(antennas * MAX_PRBS)),
            branches: 0,
        }
    }

    /// Tests the most likely signal, or with `all` every one.
    pub fn format0(&mut self, plan: &Plan, format: Format0, elements: &ResourceElements, all: bool) -> Detections {
        let requests: &[bool] = match (plan.grant.uci_bits, plan.grant.sr_occasion) {
            (0, _) => &[true],
            (_, true) => &[false, true],
            (_, false) => &[false],
        };
        let (mut found, mut correlated, mut greatest) = (Detections::new(), None, -1.0);
        for &sr in requests {
            let step = format01::format0_shift(plan, 0, sr).1;
            if correlated.replace(step) != Some(step) {
                let symbols = Symbols::new(plan, format.initial_cyclic_shift, step);
                self.correlate(plan, &symbols, &[plan.shape.uci_symbols], (0, 1), elements);
            }
            let shift = |ack| usize::from(format01::format0_shift(plan, ack, sr).0);
            for (ack, energy) in candidates(plan, all, |ack| self.bins.powers[0][shift(ack)] * self.branches as f32) {
                if !all && energy > greatest {
                    found.clear();
                }
                if all || energy > greatest {
                    found.push(Detection {
                        ack,
                        sr,
                        ..self.test_against_noise(plan, elements, (0, shift(ack)), energy)
                    });
                    greatest = energy;
                }
            }
        }
        found
    }

    /// The same for format 1.
    pub fn format1(&mut self, plan: &Plan, format: Format1, elements: &ResourceElements, all: bool) -> Detections {
        let (code, kinds) = (usize::from(format.occ_index), [plan.shape.uci_symbols, plan.shape.dmrs]);
        let symbols = Symbols::new(plan, format.initial_cyclic_shift, 0);
        self.correlate(plan, &symbols, &kinds, (code, time_occ_count(&plan.shape)), elements);

        // Let u and p be a branch's correlations over its UCI and DM-RS symbols, each weighted by the root of its
        // fraction of the hop's symbols. For the modulation symbol d, sᴴy = u · d* + p. Since |d| = 1, its energy is
        // |u|² + |p|² + 2 Re(u · p* · d*). `own` sums the first two terms and `cross` sums u · p*.
        let (mut own, mut cross) = (0.0, Complex32::ZERO);
        let [uci, dmrs] = self.shifts.each_ref().map(|shifts| shifts[..self.branches].chunks(elements.branches()));
        for (hop, (uci, dmrs)) in uci.zip(dmrs).enumerate() {
            let lengths = kinds.map(|kind| by_hop(kind, &plan.shape)[hop].len() as f32);
            let weights = lengths.map(|len| (len / (lengths[0] + lengths[1])).sqrt());
            for (uci, dmrs) in uci.iter().zip(dmrs) {
                let (uci, dmrs) = (uci[0] * weights[0], dmrs[0] * weights[1]);
                own += uci.norm_sqr() + dmrs.norm_sqr();
                cross += uci * dmrs.conj();
            }
        }
        let energy = |ack| own + 2.0 * (cross * format01::format1_point(plan, ack).conj()).re;
        let test =
            |(ack, energy)| Detection { ack, sr: true, ..self.test_against_noise(plan, elements, (code, 0), energy) };
        candidates(plan, all, energy).map(test).collect()
    }

    /// Correlates with every bin, separately for each of the `kinds` of symbol: UCI, and in format 1 DM-RS.
    fn correlate(
        &mut self,
        plan: &Plan,
        symbols: &Symbols,
        kinds: &[SymbolSet],
        (own_code, codes): (usize, usize),
        elements: &ResourceElements,
    ) {
        self.branches = plan.shape.hops() * elements.branches();
        self.bins = Bins { powers: Default::default(), codes, terms: self.branches * kinds.len() };
        for (kind, &members) in kinds.iter().enumerate() {
            for (hop, &run) in by_hop(members, &plan.shape)[..plan.shape.hops()].iter().enumerate() {
                let first = hop * elements.branches();
                dispatch!(self.isa, |simd| self.correlate_run(simd, symbols, run, (kind, first), own_code, elements));
            }
        }
    }

    /// The same for the symbols that one OCC spans, whose branches start at `first`.
    #[inline(always)]
    fn correlate_run<S: FloatSimd>(
        &mut self,
        simd: S,
        symbols: &Symbols,
        run: SymbolSet,
        (kind, first): (usize, usize),
        own_code: usize,
        elements: &ResourceElements,
    ) {
        let (len, codes) = (run.len(), self.bins.codes);
        let (occs, transform) = (&self.occs[len - 1][..codes], &self.transform[..SHIFTS]);
        let mut squares = [PrbVector::zero(simd); MAX_OCC_LENGTH];
        let (mut matched, mut despread) = ([ZERO_PRB; MAX_OCC_LENGTH], [ZERO_PRB; MAX_OCC_LENGTH]);
        for (antenna, own) in self.shifts[kind][first..].chunks_mut(elements.prbs).take(elements.antennas).enumerate() {
            let mut sources = ArrayVec::<_, MAX_OCC_LENGTH>::new();
            for symbol in run.iter() {
                let received = &elements.symbol(symbol)[antenna * elements.prbs..];
                sources.push(received.iter().zip(self.sequencer.prbs(symbols.sequence(symbol))));
            }
            for own in own {
                for (source, matched) in sources.iter_mut().zip(&mut matched) {
                    if let Some((received, sequence)) = source.next() {
                        PrbVector::zero(simd).add_matched(received, sequence).store(matched);
                    }
                }
                for (occ, despread) in occs.iter().zip(&mut despread) {
                    PrbVector::combine(simd, &matched[..len], occ).store(despread);
                }
                for (code, despread) in despread[..codes].iter().enumerate() {
                    let shifts = PrbVector::combine(simd, transform, despread);
                    squares[code].add_squares(shifts);
                    if code == own_code {
                        shifts.store(own);
                    }
                }
            }
        }
        let scale = (self.bins.terms as f32).recip();
        for (powers, squares) in self.bins.powers.iter_mut().zip(&squares[..codes]) {
            powers.iter_mut().zip(squares.energies()).for_each(|(power, energy)| *power += energy * scale);
        }
    }

    /// Tests the `energy` of a signal against the noise and leakage in its bin.
    fn test_against_noise(
        &self,
        plan: &Plan,
        elements: &ResourceElements,
        (code, shift): (usize, usize),
        energy: f32,
    ) -> Detection {
        let background = self.bins.background(code, shift);
        let (signal, noise) = (Energy { sum: energy, terms: self.branches }, background.noise);
        // Leakage adds coherently over the DM-RS and UCI symbols, as the signal does, so it is multiplied by the number
        // of kinds of symbol. The factor `noise.terms` puts it on the scale of `noise.sum`.
        let leakage = background.leakage * (self.bins.terms / self.branches * noise.terms) as f32;
        let p_value = p_value::of_energy(signal, Energy { sum: noise.sum + leakage, ..noise });
        let per_branch = (SHIFTS * usize::from(plan.grant.resource.symbols.count)) as f32 / plan.shape.hops() as f32;
        let power = (signal.mean() - noise.mean()) / per_branch;
        let measurements = elements.measure(power, noise.mean(), self.slope(code, shift));
        Detection { p_value, measurements, score: energy / noise.mean(), ..Detection::default() }
    }

    /// The channel's phase step from one subcarrier to the next.
    fn slope(&self, code: usize, shift: usize) -> f32 {
        let branches = self.shifts[0][..self.branches].iter().map(|shifts| (shifts, shift));
        bins::slope(branches, |offset| self.bins.powers[code][(shift + offset) % SHIFTS])
    }
}

/// The HARQ-ACK that has the greatest `energy`, or with `all` every one, as two bits with the first in bit 1; and that
/// energy.
fn candidates(plan: &Plan, all: bool, energy: impl Fn(u8) -> f32) -> impl Iterator<Item = (u8, f32)> {
    let values = (0..4).step_by(4 >> plan.grant.uci_bits);
    let best = values.clone().fold(0, |best, ack| if energy(ack) > energy(best) { ack } else { best });
    values.filter(move |&ack| all || ack == best).map(move |ack| (ack, energy(ack).max(0.0)))
}
