//! Formats 0 and 1: their users' signals as cyclic shifts, OCCs and points, for the detector that LTE shares.

use std::f32::consts::FRAC_PI_4;

use num_complex::Complex32;

use crate::nr::carrier::MAX_SYMBOLS;
use crate::nr::pucch::format01::{self, Symbols};
use crate::nr::pucch::sequence::Sequencer;
use crate::nr::pucch::shape::MAX_PRBS;
use crate::nr::pucch::{Format, Plan};
use crate::receive::Hints;
use crate::receive::pucch::elements::ResourceElements;
use crate::receive::pucch::multiplex::{Covers, Detection, Layout, MAX_USERS, Multiplex, Place, User};
use crate::signal::SymbolSet;
use crate::simd::Isa;

/// By the HARQ-ACK bits, with the first in bit 1: the quarter turns of format 1's point from that of 00.
const TURNS: [u8; 4] = [0, 3, 1, 2];

#[derive(Debug)]
pub(super) struct Detector {
    sequencer: Sequencer,
    /// For format 0 by its symbols less 1, and for format 1 by those of a hop less 2 and then by the parity of its first.
    plain: Box<[Covers; 2]>,
    covered: Box<[[Covers; 2]]>,
    multiplex: Multiplex,
    /// It never grows beyond its first capacity.
    users: Vec<User>,
}

/// What one of the plan's signals stands for: two bits of HARQ-ACK with the first in bit 1, and a positive SR.
#[inline(always)]
pub(super) fn meaning(plan: &Plan, signal: usize) -> (u8, bool) {
    let bits = plan.grant.uci_bits;
    let ack = (signal << (2 - bits)) as u8 % 4;
    (if bits == 1 && is_format1(plan) { ack | ack >> 1 } else { ack }, signal >> bits == 1 || !has_choice(plan))
}

/// How many signals the plan's user may send.
pub(super) fn signal_count(plan: &Plan) -> usize {
    (1 + usize::from(has_choice(plan))) << plan.grant.uci_bits
}

/// Whether one correlation serves the users of both plans, which have format 0 or 1.
pub(super) fn is_shared(first: &Plan, second: &Plan) -> bool {
    let key = |plan: &Plan| {
        let (grant, shape) = (&plan.grant, &plan.shape);
        let sequences = (grant.slot, grant.hopping, grant.hopping_id.unwrap_or(plan.carrier.cell_id), grant.proposals);
        (plan.prb_allocation, grant.resource.symbols, shape.second_hop, shape.dmrs, sequences, plan.carrier.bwp)
    };
    second.parts.is_none() && key(first) == key(second) && extra_step(first) == 0 && extra_step(second) == 0
}

fn is_format1(plan: &Plan) -> bool {
    matches!(plan.grant.resource.format, Format::One(_))
}

/// Whether its signal tells if an SR accompanies the HARQ-ACK.
fn has_choice(plan: &Plan) -> bool {
    plan.grant.sr_occasion && plan.grant.uci_bits > 0 && !is_format1(plan)
}

/// What a proposal adds to the step of the cyclic shift for such an SR.
fn extra_step(plan: &Plan) -> u8 {
    if has_choice(plan) { format01::format0_shift(plan, 0, true).1 } else { 0 }
}

impl Detector {
    pub fn new(isa: Isa, antennas: usize) -> Self {
        let covers = |len: usize, parity: usize| {
            let data = SymbolSet::select(len, |symbol| (usize::from(symbol) + parity) % 2 == 1);
            Covers::new(len, data, len / 2, |is_data, len, code, at| {
                format01::occ(len, code, at) * if is_data { Complex32::cis(FRAC_PI_4) } else { Complex32::ONE }
            })
        };
        Self {
            sequencer: Sequencer::with_isa(isa),
            plain: Box::new([1, 2].map(Covers::plain)),
            covered: (2..=MAX_SYMBOLS).map(|len| [0, 1].map(|parity| covers(len, parity))).collect(),
            multiplex: Multiplex::new(isa, antennas, MAX_PRBS / 2, MAX_SYMBOLS),
            users: vec![User::default(); MAX_USERS],
        }
    }

    /// Detects the users of up to [`MAX_USERS`] `plans` that [share](is_shared) the `elements`, and calls `report` with
    /// the number of each among them. `test` is that of [`Multiplex::detect`].
    pub fn detect<'a>(
        &mut self,
        mut plans: impl Iterator<Item = (&'a Plan, &'a Hints)>,
        elements: &mut ResourceElements,
        test: (f64, bool),
        report: &mut dyn FnMut(usize, &Detection),
    ) {
        let Some(first @ (plan, _)) = plans.next() else { return };
        self.users.clear();
        self.users.push(user(first, elements));
        self.users.extend(plans.take(MAX_USERS - 1).map(|other| user(other, elements)));
        if extra_step(plan) == 0 {
            return self.run(first, 0, elements, test, report);
        }
        // The signals with a positive SR have sequences of their own.
        let (count, mut both) = (signal_count(plan) / 2, Detection::default());
        let test = (test.0 / 2.0, test.1);
        self.users[0].signals.truncate(count);
        self.run(first, 0, elements, test, &mut |_, negative| both = *negative);
        self.run(first, extra_step(plan), elements, test, &mut |_, positive| both.append(count, positive));
        report(0, &both);
    }

    fn run(
        &mut self,
        (plan, hints): (&Plan, &Hints),
        extra_step: u8,
        elements: &mut ResourceElements,
        test: (f64, bool),
        report: &mut dyn FnMut(usize, &Detection),
    ) {
        let symbols = Symbols::new(plan, 0, extra_step);
        let covers = [0, elements.hops() - 1].map(|hop| {
            let own = elements.symbols_of(hop);
            let parity = (own.start - elements.symbols().start) % 2;
            if is_format1(plan) { &self.covered[own.len() - 2][parity] } else { &self.plain[own.len() - 1] }
        });
        let sequences = |symbol| {
            let sequence = symbols.sequence(symbol);
            (self.sequencer.shifts(sequence), sequence.shift.into())
        };
        let (shift_step, advance) = (symbols.step.into(), elements.advance(hints));
        let mut layout = Layout { elements, covers, foreign: 0, sequences: &sequences, shift_step, advance };
        self.multiplex.correlate(&mut layout, &self.users);
        self.multiplex.detect(&layout, &self.users, test, report);
    }
}

#[inline(always)]
fn user((plan, hints): (&Plan, &Hints), elements: &ResourceElements) -> User {
    let place = |signal| match (plan.grant.resource.format, meaning(plan, signal)) {
        (Format::One(format), (ack, _)) => {
            Place { shift: format.initial_cyclic_shift, code: format.occ_index, turns: TURNS[usize::from(ack)] }
        }
        (Format::Zero(format), (ack, sr)) => {
            let m_cs = format01::format0_shift(plan, ack, sr && has_choice(plan)).0;
            Place { shift: (format.initial_cyclic_shift + m_cs) % 12, ..Place::default() }
        }
        _ => Place::default(),
    };
    let mut user = User { step: elements.expected_step(hints), ..User::default() };
    for signal in 0..signal_count(plan) {
        user.signals.push([place(signal); 2]);
    }
    user
}
