//! The receiver: plans and resource elements in, bits out.

mod correlator;
mod detection;
mod format1;
mod format2;
mod format3;
mod llrs;
mod reception;

use num_complex::Complex32;

use self::correlator::Correlator;
pub use self::reception::Reception;
use super::grant::Family;
use super::sequences::{Hopping, Sequences};
use super::{Config, Plan};
use crate::error::{Error, check_len};
use crate::lte::Cell;
use crate::receive::p_value::Threshold;
use crate::receive::pucch::elements::ResourceElements;
use crate::receive::{GridView, check_antennas};
use crate::simd::Isa;

/// Receives PUCCH transmissions of every format in one cell: one user at a time, or many in one call.
///
/// Receiving allocates nothing, takes no lock and keeps nothing from one call to the next. It need not be told of the
/// other users of a PRB. `docs/lte-pucch.md` gives its method and limits.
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
    cell: Cell,
    threshold: Threshold,
    sequences: Sequences,
    elements: ResourceElements,
    correlator: Correlator,
    format1: format1::Detector,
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
        let mut receiver = Self {
            cell: *cell,
            threshold: Threshold::new(Self::DEFAULT_FALSE_ALARM_RATE),
            sequences: Sequences::new(isa),
            elements: ResourceElements::new(isa, antennas.into(), 1),
            correlator: Correlator::new(isa, antennas.into()),
            format1: format1::Detector::new(isa, cell.cyclic_prefix, antennas.into()),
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
        let mut receptions = [Reception::default()];
        self.receive_all(std::slice::from_ref(plan), grid, &mut receptions)?;
        Ok(receptions[0])
    }

    /// Does the same for each of `plans`, and writes as many `receptions`.
    ///
    /// The plans may lie on any PRBs, in any order. Each result is the one that [`receive`](Self::receive) gives, but
    /// in formats 1 to 2b a PRB is correlated only once for all its users. For channel selection, or for HARQ-ACK on
    /// an SR occasion, give a plan for each resource that the UE may have used, and take the detected one with the
    /// greatest [`signal_power`](crate::Measurements::signal_power).
    pub fn receive_all(
        &mut self,
        plans: &[Plan],
        grid: &[Complex32],
        receptions: &mut [Reception],
    ) -> Result<(), Error> {
        plans.iter().try_for_each(|plan| self.cell.check_same_grid(&plan.cell))?;
        check_len("grid", grid.len(), self.elements.antennas * self.cell.symbols() * self.cell.subcarriers())?;
        check_len("receptions", receptions.len(), plans.len())?;
        receptions.fill(Reception::default());
        for first in 0..plans.len() {
            if receptions[first].is_blank() {
                self.receive_group(&plans[first..], grid, &mut receptions[first..]);
            }
        }
        Ok(())
    }

    /// Receives the first of `plans`, and those that share its correlation.
    fn receive_group(&mut self, plans: &[Plan], grid: &[Complex32], receptions: &mut [Reception]) {
        let (first, group, hopping) = (&plans[0], Group::of(&plans[0]), Hopping::of(&plans[0]));
        let users = plans.iter().zip(receptions).filter(|(plan, _)| Group::of(plan) == group);
        if group.family == Family::Three {
            // Each user's DM-RS is divided out in place, so each needs the REs afresh.
            for (plan, reception) in users {
                *reception = if self.load(plan, grid) {
                    self.format3.receive(plan, (&self.sequences, &hopping), &mut self.elements, self.threshold)
                } else {
                    Reception::silent(plan)
                };
            }
            return;
        }
        if !self.load(first, grid) {
            return users.for_each(|(plan, reception)| *reception = Reception::silent(plan));
        }
        self.correlator.correlate(first, (&self.sequences, &hopping), &self.elements);
        let (correlator, elements, rate) = (&self.correlator, &self.elements, self.threshold.rate);
        if group.family == Family::One {
            let floor = self.format1.despread(first, correlator);
            users.for_each(|(plan, out)| {
                *out = self.format1.detect(plan, floor).conclude(plan, correlator, elements, rate)
            });
        } else {
            let powers = correlator.powers();
            users.for_each(|(plan, out)| {
                *out = format2::decode(plan, correlator, &powers).conclude(plan, correlator, elements, rate)
            });
        }
    }

    /// False if the plan's REs are silent, or if any is not finite.
    fn load(&mut self, plan: &Plan, grid: &[Complex32]) -> bool {
        let view = GridView {
            grid,
            antennas: self.elements.antennas,
            symbols: self.cell.symbols(),
            subcarriers: self.cell.subcarriers(),
            spacing: 15e3,
            prbs: &plan.prb_allocation(),
            second_hop: plan.slot_len(),
        };
        self.elements.load(&view, plan.symbols())
    }
}
