//! The DTX decision of formats 1 to 2b.
//!
//! The test is a generalised likelihood ratio test. A branch receives y = h · s + n, where s is the signal at unit
//! energy and the channel h is constant and unknown, so the most likely signal has the greatest energy Σ |sᴴy|² over
//! the branches. Under DTX, the ratio of that energy to the noise has an F distribution. Its tail, times the number of
//! possible signals, bounds the probability of a false alarm.

use std::f32::consts::TAU;

use super::Reception;
use super::correlator::{Correlator, Ring};
use crate::lte::pucch::Plan;
use crate::lte::pucch::codeword::Uci;
use crate::receive::p_value::{self, Energy};
use crate::receive::pucch::bins::{self, Floor, LEAKAGE_MARGIN};
use crate::receive::pucch::elements::ResourceElements;
use crate::receive::{MAX_ANTENNAS, Measurements};
use crate::signal::prb_vector::{PrbValues, SHIFTS};

/// The largest fraction of a user's power that a delay is assumed to leak into the adjacent cyclic shift, where a user
/// may have that shift. It stands for some 2 µs.
pub(super) const MAX_LEAKAGE: f32 = 0.1;
/// A cyclic shift with less than this fraction of the user's own power is no source of leakage into it. It may
/// well hold the user's own leakage.
const WEAKEST_SOURCE: f32 = 0.6;
/// Leakage that the residual should show is believed in full until the residual is this many times too weak for it.
const RESIDUAL_MARGIN: f32 = 2.0;
/// Leakage that only the residual shows is taken to add at most this many times as much to the signal.
const MAX_LIKENESS: f32 = 4.0;

/// The most likely signal of a user, and what it is tested against.
pub(super) struct Match {
    pub uci: Uci,
    pub is_tied: bool,
    /// How many signals it is the best of.
    pub signals: u32,
    /// sᴴy at every cyclic shift, by slot and antenna.
    pub matched: [[PrbValues; MAX_ANTENNAS]; 2],
    /// The values in a branch that only this user has at its cyclic shift.
    pub dimensions: usize,
    /// The mean power in those dimensions at every cyclic shift, by slot.
    pub rings: [Ring; 2],
    /// The mean power in those of the user's dimensions that the signal does not explain.
    pub residual: f32,
    pub floor: Floor,
    /// Interference beyond the floor that the format's own detector found.
    pub excess: f32,
    /// The part of the residual that may be leakage from other cyclic shifts.
    pub suspect: f32,
    /// As [`MAX_LEAKAGE`].
    pub max_leakage: f32,
    /// The CFO in radians per symbol, if it is measured.
    pub phase_step: Option<f32>,
}

impl Match {
    /// Tests the signal against noise and leakage at a false-alarm `rate`, and measures the channel.
    pub fn conclude(&self, plan: &Plan, correlator: &Correlator, elements: &ResourceElements, rate: f64) -> Reception {
        let shifts = plan.resource.slots.map(|signature| usize::from(signature.shift));
        let of_slot =
            |slot: usize| self.matched[slot][..correlator.antennas].iter().map(move |all| (all, shifts[slot]));
        let branches = || of_slot(0).chain(of_slot(1));
        let energy = branches().map(|(all, shift)| all[shift].norm_sqr()).sum();
        let signal = Energy { sum: energy, terms: 2 * correlator.antennas };
        let background = Floor { power: self.background(shifts, correlator), ..self.floor };
        let p_value = f64::from(self.signals) * p_value::of_energy(signal, background.energy());

        let neighbour = |offset| (0..2).map(|slot| self.rings[slot][(shifts[slot] + offset) % SHIFTS]).sum();
        let power = (signal.mean() - self.floor.power) / (SHIFTS * plan.symbols().len() / 2) as f32;
        let measurements = Measurements {
            detected: p_value <= rate,
            frequency_offset_hz: self.phase_step.map(|step| step / TAU * elements.symbol_rate),
            ..elements.measure(power, self.floor.power, bins::slope(branches(), neighbour))
        };
        Reception::new(plan, self.uci, self.is_tied, measurements)
    }

    /// The mean power that noise and other users would put into a branch's sᴴy if this user sent nothing.
    ///
    /// A delay leaks a user into the cyclic shifts around its own. The part of that user's signal that looks like this
    /// one's then adds to sᴴy, and the rest to the residual. Where empty shifts show the leakage, it is measured there,
    /// unless too weak a residual proves that they hold weak users. On a crowded PRB only the residual shows it.
    fn background(&self, shifts: [usize; 2], correlator: &Correlator) -> f32 {
        let (mut measured, mut possible) = (Leakage::default(), Leakage::default());
        for (slot, (ring, own)) in self.rings.iter().zip(shifts).enumerate() {
            let likeness = |user: usize| {
                let energy: f32 =
                    self.matched[slot][..correlator.antennas].iter().map(|all| all[user].norm_sqr()).sum();
                energy / correlator.antennas as f32 / ring[user]
            };
            let sources = Floor { limit: self.floor.limit.max(WEAKEST_SOURCE * ring[own]), ..self.floor };
            for (user, power) in sources.leaks(ring, own, self.max_leakage, |at| correlator.decay[at]) {
                measured.add(power, likeness(user), self.dimensions);
            }
            for user in (0..SHIFTS).filter(|&user| user != own && ring[user] > sources.limit) {
                let power = MAX_LEAKAGE * ring[user] * correlator.decay[user.abs_diff(own)];
                possible.add(power, likeness(user), self.dimensions);
            }
        }
        let allowed = RESIDUAL_MARGIN * self.residual.max(self.floor.power);
        let measured = measured.into_signal * allowed / measured.into_residual.max(allowed);
        let limit = possible.into_signal.min(MAX_LIKENESS * self.suspect);
        let implied = (possible.into_signal / possible.into_residual * self.suspect).min(limit);
        (self.floor.power + self.excess.max(LEAKAGE_MARGIN * measured)).max(implied)
    }
}

/// Other users' power in this one's cyclic shift, as a mean over the two slots.
#[derive(Default)]
struct Leakage {
    into_signal: f32,
    /// In each of the residual's dimensions.
    into_residual: f32,
}

impl Leakage {
    /// Adds a mean `power` in each of one slot's `dimensions`. `likeness` times that power matches the signal.
    fn add(&mut self, power: f32, likeness: f32, dimensions: usize) {
        self.into_signal += power * likeness / 2.0;
        self.into_residual += power * (dimensions as f32 - likeness).max(0.0) / (dimensions - 1) as f32 / 2.0;
    }
}
