//! The receiver: plans and resource elements in, bits out.

mod format1;
mod format2;
mod format3;
mod llrs;
mod reception;

use std::slice::from_ref;

use arrayvec::ArrayVec;
use num_complex::Complex32;

pub use self::reception::Reception;
use super::codeword::Uci;
use super::factors::MAX_SLOT_LEN;
use super::grant::Family;
use super::sequences::{Hopping, Sequences};
use super::{Config, Format, Plan};
use crate::error::{Error, check_len};
use crate::lte::Cell;
use crate::receive::p_value::Threshold;
use crate::receive::pucch::elements::ResourceElements;
use crate::receive::pucch::multiplex::{Covers, Layout, MAX_USERS, Multiplex, User};
use crate::receive::{GridView, Hints, check_antennas, hints};
use crate::simd::Isa;

const SPACING: f32 = 15e3;

/// Receives PUCCH transmissions of every format in one cell: one user at a time, or many in one call.
///
/// Receiving allocates nothing, takes no lock and keeps nothing from one call to the next. It need not be told of the
/// other users of a PRB. `docs/pucch-receivers.md` gives its method and limits.
///
/// ```
/// use ulphy::lte::Cell;
/// use ulphy::lte::pucch::{Format, Grant, Payload, Plan, Receiver, Reception, Transmitter};
///
/// // Two UEs owe a HARQ-ACK on one PRB, but the second missed its assignment.
/// let cell = Cell::new(1, 25);
/// let first = Plan::new(&cell, &Grant::new(70, Format::OneB, 4))?;
/// let second = Plan::new(&cell, &Grant::new(71, Format::OneA, 5))?;
/// let mut grid = cell.grid(1)?;
/// Transmitter::new(&cell)?.transmit(&first, &Payload::default().with_ack(&[0b0100_0000]), &mut grid)?;
///
/// let (mut receptions, mut ack) = ([Reception::default(); 2], [0]);
/// Receiver::new(&cell, 1)?.receive_all(&[first, second], &grid, &mut receptions)?;
/// assert!(receptions[0].ack(&mut ack)?.is_reliable());
/// assert_eq!(ack, [0b0100_0000]);
/// assert!(!receptions[1].measurements().detected);
/// # Ok::<(), ulphy::Error>(())
/// ```
#[derive(Debug)]
pub struct Receiver {
    isa: Isa,
    cell: Cell,
    threshold: Threshold,
    sequences: Sequences,
    elements: ResourceElements,
    /// For formats 1 to 1b, in a whole and in a shortened slot; and for formats 2 to 2b.
    covers: Box<[Covers; 3]>,
    multiplex: Multiplex,
    /// It never grows beyond its first capacity.
    users: Vec<User>,
    format3: format3::Demodulator,
}

/// What two plans must have in common for one correlation to serve both.
#[derive(PartialEq)]
struct Group {
    pair: u16,
    family: Family,
    subframe: u8,
    srs: bool,
    config: Config,
}

impl Group {
    fn of(plan: &Plan) -> Self {
        let (grant, config) = (&plan.grant, Config { n_id: Some(plan.sequence_id()), ..plan.grant.config });
        Self {
            pair: plan.resource.pair,
            family: grant.format.family(),
            subframe: grant.subframe,
            srs: grant.srs,
            config,
        }
    }
}

impl Receiver {
    /// The DTX to ACK probability that TS 36.104 §8.3.1 allows. Here it counts every false detection, NACK included.
    pub const DEFAULT_FALSE_ALARM_RATE: f64 = 0.01;

    /// Builds a receiver with 1..=8 `antennas` on this CPU's fastest path.
    pub fn new(cell: &Cell, antennas: u8) -> Result<Self, Error> {
        Self::with_isa(cell, antennas, Isa::best())
    }

    /// The same on a chosen instruction set.
    pub fn with_isa(cell: &Cell, antennas: u8, isa: Isa) -> Result<Self, Error> {
        cell.validate()?;
        check_antennas(antennas)?;
        let [whole, shortened] = format1::covers(cell.cyclic_prefix);
        let mut receiver = Self {
            isa,
            cell: *cell,
            threshold: Threshold::new(Self::DEFAULT_FALSE_ALARM_RATE),
            sequences: Sequences::new(isa),
            elements: ResourceElements::new(isa, antennas.into(), 1),
            covers: Box::new([whole, shortened, Covers::plain(1)]),
            multiplex: Multiplex::new(isa, antennas.into(), 1, MAX_SLOT_LEN),
            users: vec![User::default(); MAX_USERS],
            format3: format3::Demodulator::new(isa, antennas.into()),
        };
        let mut grid = cell.grid(antennas)?;
        grid.fill(Complex32::ONE);
        for plan in Plan::for_warm_up(cell) {
            receiver.receive(&plan?, &grid)?;
        }
        Ok(receiver)
    }

    /// Sets the DTX threshold, as how often noise alone may be taken for a transmission: above 0 and below 1.
    #[doc(alias = "DTX")]
    pub fn set_false_alarm_rate(&mut self, rate: f64) -> Result<(), Error> {
        self.threshold = Threshold::checked(rate)?;
        Ok(())
    }

    /// Detects and decodes one PUCCH.
    ///
    /// `grid` is one subframe of the whole cell for each antenna, as [`Cell::grid`] makes it, at any gain. If an RE of
    /// the resource is NaN or infinite, nothing is detected.
    pub fn receive(&mut self, plan: &Plan, grid: &[Complex32]) -> Result<Reception, Error> {
        self.receive_with(plan, grid, &Hints::default())
    }

    /// The same with what the caller knows beforehand.
    pub fn receive_with(&mut self, plan: &Plan, grid: &[Complex32], hints: &Hints) -> Result<Reception, Error> {
        let mut receptions = [Reception::default()];
        self.receive_all_with(from_ref(plan), from_ref(hints), grid, &mut receptions)?;
        Ok(receptions[0])
    }

    /// Does the same for each of `plans`, and writes as many `receptions`.
    ///
    /// The plans may lie on any PRBs, in any order. In formats 1 to 2b, the users of a PRB are correlated once and
    /// fitted together, each with its own delay and CFO. There may still be users that are not listed. For channel
    /// selection, or for HARQ-ACK on an SR occasion, give a plan for each resource that the UE may have used, and take
    /// the detected one with the greatest [`signal_power`](crate::Measurements::signal_power).
    pub fn receive_all(
        &mut self,
        plans: &[Plan],
        grid: &[Complex32],
        receptions: &mut [Reception],
    ) -> Result<(), Error> {
        self.receive_all_with(plans, &[], grid, receptions)
    }

    /// The same with `hints`, which is empty or has one for each plan.
    pub fn receive_all_with(
        &mut self,
        plans: &[Plan],
        hints: &[Hints],
        grid: &[Complex32],
        receptions: &mut [Reception],
    ) -> Result<(), Error> {
        plans.iter().try_for_each(|plan| self.cell.check_same_grid(&plan.cell))?;
        hints.iter().try_for_each(|hints| hints.check(SPACING))?;
        let hints = hints::for_each(hints, plans.len())?;
        check_len("grid", grid.len(), self.elements.antennas * self.cell.symbols() * self.cell.subcarriers())?;
        check_len("receptions", receptions.len(), plans.len())?;
        receptions.fill(Reception::default());
        for (first, plan) in plans.iter().enumerate() {
            if receptions[first].is_blank() {
                // Format 3 divides each user's DM-RS out in place, so each needs the REs afresh.
                let shares = |at: &usize| receptions[*at].is_blank() && Group::of(&plans[*at]) == Group::of(plan);
                let most = if plan.grant.format.family() == Family::Three { 0 } else { MAX_USERS - 1 };
                let mut group = ArrayVec::<_, MAX_USERS>::new();
                group.push(first);
                group.extend((first + 1..plans.len()).filter(shares).take(most));
                self.receive_group(&group, (plans, hints), grid, receptions);
            }
        }
        Ok(())
    }

    /// Receives those of the `plans` that `group` lists, which share one correlation.
    fn receive_group<'a>(
        &mut self,
        group: &[usize],
        (plans, hints): (&[Plan], impl Fn(usize) -> &'a Hints),
        grid: &[Complex32],
        receptions: &mut [Reception],
    ) {
        let (first, elements) = (&plans[group[0]], &mut self.elements);
        let (family, hopping, load) =
            (first.grant.format.family(), Hopping::of(first), |elements: &mut _| load(first, grid, elements));
        if !load(elements) {
            return group.iter().for_each(|&at| receptions[at] = Reception::silent(&plans[at]));
        }
        if family == Family::Three {
            let sequences = (&self.sequences, &hopping);
            receptions[group[0]] =
                self.format3.receive((first, hints(group[0])), sequences, (elements, &load), self.threshold);
            return;
        }
        let (user, covers, foreign): (fn(&Plan, f32) -> User, _, _) = match family {
            Family::One => (
                format1::user,
                [&self.covers[0], &self.covers[usize::from(first.grant.srs)]],
                format1::foreign_shifts(first),
            ),
            _ => (format2::user, [&self.covers[2]; 2], 0),
        };
        self.users.clear();
        self.users.extend(group.iter().map(|&at| user(&plans[at], elements.expected_step(hints(at)))));
        let bases = [0, 1].map(|slot| self.sequences.of_slot(&hopping, slot));
        let sequences = |symbol| (bases[usize::from(symbol >= first.slot_len())], hopping.shift(symbol, 0));
        let advance = elements.advance(hints(group[0]));
        let mut layout = Layout { elements, covers, foreign, sequences: &sequences, shift_step: 0, advance };
        self.multiplex.correlate(&mut layout, &self.users);
        if family == Family::Two {
            let users = (&self.users[..], |number: usize| &plans[group[number]]);
            let report = |number: usize, reception| receptions[group[number]] = reception;
            return format2::receive((self.isa, &mut self.multiplex, &layout), users, self.threshold.rate, report);
        }
        self.multiplex.detect(&layout, &self.users, (self.threshold.rate, false), &mut |number, found| {
            let plan = &plans[group[number]];
            let uci = Uci { ack: found.best as u32, sr: plan.grant.format == Format::One, cqi: 0 };
            receptions[group[number]] = Reception::new(plan, uci, false, found.measurements);
        });
    }
}

/// False if the plan's REs are silent, or if any is not finite.
fn load(plan: &Plan, grid: &[Complex32], elements: &mut ResourceElements) -> bool {
    let view = GridView {
        grid,
        antennas: elements.antennas,
        symbols: plan.cell.symbols(),
        subcarriers: plan.cell.subcarriers(),
        spacing: SPACING,
        prbs: &plan.prb_allocation(),
        second_hop: plan.slot_len(),
    };
    let is_loaded = elements.load(&view, plan.symbols());
    if is_loaded && plan.grant.format.family() == Family::Three {
        elements.cancel_skirts();
    }
    is_loaded
}
