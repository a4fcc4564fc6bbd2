//! Formats 0 and 1: the likeliest of their few signals, and whether it stands out.

use std::array::from_fn;
use std::f32::consts::TAU;

use arrayvec::ArrayVec;
use num_complex::Complex32;

use super::cells::{Cells, SHIFTS};
use super::chance::{self, Energy};
use super::elements::Elements;
use super::row::{Row, SILENCE};
use crate::nr::pucch::format01::{self, Covers, MAX_COVER, Symbols};
use crate::nr::pucch::plan::{by_hop, time_covers};
use crate::nr::pucch::sequence::{Block, Sequencer};
use crate::nr::pucch::shape::MAX_PRBS;
use crate::nr::pucch::{Format0, Format1, Plan};
use crate::receive::Measurements;
use crate::signal::SymbolSet;
use crate::simd::{Aligned, FloatSimd, Isa, dispatch};

/// The likeliest signal.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Detection {
    /// Two bits, the first on top.
    pub ack: u8,
    pub sr: bool,
    /// That noise would give as good a match with any of the signals.
    pub chance: f64,
    pub measurements: Measurements,
    /// The energy that it explains.
    energy: f32,
}

/// A branch is one block of one antenna in one hop. Its channel is taken as constant, and as unrelated to any other's.
#[derive(Debug)]
pub(super) struct Detector {
    isa: Isa,
    sequencer: Sequencer,
    /// Conjugated, and of unit energy.
    covers: Box<Covers>,
    /// The unitary DFT, which tells the cyclic shifts apart.
    transform: Aligned<Block>,
    cells: Cells,
    /// Each cyclic shift of this user's cover code, by branch: in the control symbols, and in the DM-RS.
    shifts: [Aligned<Block>; 2],
    branches: usize,
}

impl Detector {
    pub fn new(isa: Isa, antennas: usize) -> Self {
        let twiddle = |turns: usize| Complex32::from_polar((SHIFTS as f32).sqrt().recip(), -angle(turns % SHIFTS));
        Self {
            isa,
            sequencer: Sequencer::with_isa(isa),
            covers: format01::covers(|len, cover| cover.conj() / (len as f32).sqrt()),
            transform: Aligned::from_slice(&from_fn::<Block, SHIFTS, _>(|n| from_fn(|k| twiddle(n * k)))),
            cells: Cells { powers: Default::default(), codes: 0, terms: 0 },
            shifts: from_fn(|_| Aligned::zeroed(antennas * MAX_PRBS)),
            branches: 0,
        }
    }

    pub fn format0(&mut self, plan: &Plan, format: Format0, elements: &Elements) -> Detection {
        let requests: &[bool] = match (plan.grant.uci_bits, plan.grant.sr_occasion) {
            (0, _) => &[true],
            (_, true) => &[false, true],
            (_, false) => &[false],
        };
        let signals = requests.len() << plan.grant.uci_bits;
        let (mut best, mut correlated) = (None::<Detection>, None);
        for &sr in requests {
            let step = format01::format0_shift(plan, 0, sr).1;
            if correlated.replace(step) != Some(step) {
                let symbols = Symbols::new(plan, format.initial_cyclic_shift, step);
                self.correlate(plan, &symbols, &[plan.shape.control], (0, 1), elements);
            }
            let shift = |ack| usize::from(format01::format0_shift(plan, ack, sr).0);
            let (ack, power) = likeliest(plan, |ack| self.cells.powers[0][shift(ack)]);
            let energy = power * self.branches as f32;
            if best.is_none_or(|best| energy > best.energy) {
                best = Some(Detection { ack, sr, ..self.judge(plan, elements, (0, shift(ack)), energy, signals) });
            }
        }
        best.unwrap_or_default()
    }

    pub fn format1(&mut self, plan: &Plan, format: Format1, elements: &Elements) -> Detection {
        let (code, kinds) = (usize::from(format.occ_index), [plan.shape.control, plan.shape.dmrs]);
        let symbols = Symbols::new(plan, format.initial_cyclic_shift, 0);
        self.correlate(plan, &symbols, &kinds, (code, time_covers(&plan.shape)), elements);

        // The energy of the DM-RS and the control added in phase is their own, and a term that depends on the point.
        let (mut own, mut cross) = (0.0, Complex32::ZERO);
        let [control, dmrs] = self.shifts.each_ref().map(|shifts| shifts[..self.branches].chunks(elements.branches()));
        for (hop, (control, dmrs)) in control.zip(dmrs).enumerate() {
            let lengths = kinds.map(|kind| by_hop(kind, &plan.shape)[hop].len() as f32);
            let weights = lengths.map(|len| (len / (lengths[0] + lengths[1])).sqrt());
            for (control, dmrs) in control.iter().zip(dmrs) {
                let (control, dmrs) = (control[0] * weights[0], dmrs[0] * weights[1]);
                own += control.norm_sqr() + dmrs.norm_sqr();
                cross += control * dmrs.conj();
            }
        }
        let (ack, energy) = likeliest(plan, |ack| own + 2.0 * (cross * format01::format1_point(plan, ack).conj()).re);
        Detection { ack, sr: true, ..self.judge(plan, elements, (code, 0), energy, 1 << plan.grant.uci_bits) }
    }

    /// Separates every cyclic shift and cover code in each of the `kinds` of symbol.
    fn correlate(
        &mut self,
        plan: &Plan,
        symbols: &Symbols,
        kinds: &[SymbolSet],
        (own_code, codes): (usize, usize),
        elements: &Elements,
    ) {
        self.branches = plan.shape.hops() * elements.branches();
        self.cells = Cells { powers: Default::default(), codes, terms: self.branches * kinds.len() };
        for (kind, &members) in kinds.iter().enumerate() {
            for (hop, &run) in by_hop(members, &plan.shape)[..plan.shape.hops()].iter().enumerate() {
                let first = hop * elements.branches();
                dispatch!(self.isa, |simd| self.correlate_run(simd, symbols, run, (kind, first), own_code, elements));
            }
        }
    }

    /// The same for the symbols that one cover code spans, whose branches start at `first`.
    #[inline(always)]
    fn correlate_run<S: FloatSimd>(
        &mut self,
        simd: S,
        symbols: &Symbols,
        run: SymbolSet,
        (kind, first): (usize, usize),
        own_code: usize,
        elements: &Elements,
    ) {
        let (len, codes) = (run.len(), self.cells.codes);
        let (covers, transform) = (&self.covers[len - 1][..codes], &self.transform[..SHIFTS]);
        let mut squares = [Row::zero(simd); MAX_COVER];
        let (mut matched, mut despread) = ([SILENCE; MAX_COVER], [SILENCE; MAX_COVER]);
        for (antenna, own) in self.shifts[kind][first..].chunks_mut(elements.prbs).take(elements.antennas).enumerate() {
            let mut sources = ArrayVec::<_, MAX_COVER>::new();
            for symbol in run.iter() {
                let received = &elements.symbol(symbol)[antenna * elements.prbs..];
                sources.push(received.iter().zip(self.sequencer.blocks(symbols.sequence(symbol))));
            }
            for own in own {
                for (source, matched) in sources.iter_mut().zip(&mut matched) {
                    if let Some((received, sequence)) = source.next() {
                        Row::zero(simd).add_matched(received, sequence).store(matched);
                    }
                }
                for (cover, despread) in covers.iter().zip(&mut despread) {
                    Row::combine(simd, &matched[..len], cover).store(despread);
                }
                for (code, despread) in despread[..codes].iter().enumerate() {
                    let shifts = Row::combine(simd, transform, despread);
                    squares[code].add_squares(shifts);
                    if code == own_code {
                        shifts.store(own);
                    }
                }
            }
        }
        let share = (self.cells.terms as f32).recip();
        for (powers, squares) in self.cells.powers.iter_mut().zip(&squares[..codes]) {
            powers.iter_mut().zip(squares.energies()).for_each(|(power, energy)| *power += energy * share);
        }
    }

    /// Weighs the `energy` of the best of so many `signals`, which lies in one cell, against that cell's background.
    fn judge(
        &self,
        plan: &Plan,
        elements: &Elements,
        (code, shift): (usize, usize),
        energy: f32,
        signals: usize,
    ) -> Detection {
        let background = self.cells.background(code, shift);
        let (signal, noise) = (Energy { sum: energy, terms: self.branches }, background.noise);
        // Spill adds up in phase over the DM-RS and the control, as the signal does.
        let spill = background.spill * (self.cells.terms / self.branches * noise.terms) as f32;
        let chance = signals as f64 * chance::of_energy(signal, Energy { sum: noise.sum + spill, ..noise });
        let per_branch = (SHIFTS * usize::from(plan.grant.resource.symbols.count)) as f32 / plan.shape.hops() as f32;
        let power = (signal.mean() - noise.mean()) / per_branch;
        let measurements = elements.measure(plan, power, noise.mean(), self.slope(code, shift));
        Detection { chance, measurements, energy, ..Detection::default() }
    }

    /// The channel's turn from one subcarrier to the next, from what `shift` spills into its quieter neighbour.
    fn slope(&self, code: usize, shift: usize) -> f32 {
        let power = |offset: usize| self.cells.powers[code][(shift + offset) % SHIFTS];
        let offset = if power(1) < power(SHIFTS - 1) { 1 } else { SHIFTS - 1 };
        let (mut own, mut cross) = (0.0, Complex32::ZERO);
        for shifts in &self.shifts[0][..self.branches] {
            own += shifts[shift].norm_sqr();
            cross += shifts[(shift + offset) % SHIFTS] * shifts[shift].conj();
        }
        ((own - cross) * (own - cross * Complex32::cis(-angle(offset))).conj()).arg()
    }
}

fn angle(shift: usize) -> f32 {
    TAU * shift as f32 / SHIFTS as f32
}

/// The HARQ-ACK, as two bits with the first on top, that has the greatest `score`; and that score.
fn likeliest(plan: &Plan, score: impl Fn(u8) -> f32) -> (u8, f32) {
    let values = (0..4).step_by(4 >> plan.grant.uci_bits);
    values.map(|ack| (ack, score(ack))).fold((0, 0.0), |best, next| if next.1 > best.1 { next } else { best })
}
