//! The model of one user in one hop, as the separator learns it.

use std::array::from_fn;

use num_complex::Complex32;

use super::bins::best_turns;
use super::column::inner;
use super::covers::{Covers, Signature};
use crate::receive::pucch::basis::POLYNOMIALS;
use crate::receive::pucch::tones::Ring;
use crate::signal::prb_vector::{PrbValues, SHIFTS, shift_angle};

/// A source's *atoms*: its signature, times a polynomial of the first order here in time and of the second across the
/// subcarriers. They let its channel change by delay spread and Doppler spread.
pub(super) const ATOMS: [(usize, usize); 8] = [(0, 0), (0, 1), (0, 2), (0, 3), (1, 0), (1, 1), (2, 0), (OPPOSITE, 0)];
const MAIN: usize = 0;
const SLOPE: usize = 1;
const DRIFT: usize = 4;
const OTHER_POINT: usize = 7;
/// In place of an order in time: the signature with the opposite point, which shows whether the point is right.
const OPPOSITE: usize = 3;

/// The prior power of the slope and of the drift, as fractions of the main atom's, before any is learnt.
const FIRST_SLOPE: f32 = 0.1;
const FIRST_DRIFT: f32 = 0.03;
/// In a spread channel each order has this many times the fraction of the one before that the first has of the main atom.
const DECAY: f32 = 0.8;
/// A prior stays above this fraction of its coefficient's variance: what cannot be seen is not known to be absent.
const LEAST_PRIOR: f32 = 0.6;
/// A prior that tells nothing, in times the noise.
const FLAT: f32 = 1e4;
/// The delay is followed this far, in radians per subcarrier, which is a little over half a cyclic shift.
const MAX_SLOPE: f32 = 0.29;
/// In radians per subcarrier: nearly half a cyclic shift, and how early a user with a long channel seldom is. That has at
/// least this fraction of its power outside its main atom.
const HALF_WAY: f32 = 0.255;
const EARLY: f32 = 0.04;
const WIDE_SPREAD: f32 = 0.02;
/// The CFO is followed this far, in radians across the hop.
const MAX_DRIFT: f32 = 3.3;

/// One atom's coefficient: its value in each branch, and what the solution knows of it.
pub(super) struct Solved<'a> {
    pub values: &'a [Complex32],
    /// Its posterior variance in times the noise.
    pub variance: f32,
    /// The share of it that the REs decided, rather than the prior.
    pub share: f32,
}

#[derive(Clone, Debug)]
pub(super) struct Source {
    pub shift: usize,
    pub code: usize,
    pub turns: u8,
    /// The CFO in radians per symbol, and where it started.
    pub step: f32,
    first_step: f32,
    /// The delay, in radians per subcarrier.
    pub slope: f32,
    /// That of a user of another format, whose signature is measured.
    pub signature: Option<Signature>,
    /// Its power in a branch.
    pub power: f32,
    /// The power that each atom is expected to have.
    pub priors: [f32; ATOMS.len()],
    /// It has atoms beside its main one.
    pub is_awake: bool,
    /// The caller knows of it.
    pub is_listed: bool,
    /// It is one of several cyclic shifts of which a user sends one, so it is more likely absent than not.
    pub is_optional: bool,
    /// It is left out for now, so that stronger sources get the first claim to what may be their leakage.
    pub is_held: bool,
}

impl Source {
    pub fn new(shift: usize, code: usize, turns: u8, step: f32) -> Self {
        let priors = from_fn(|atom| if atom == MAIN { f32::MAX } else { 0.0 });
        Self {
            shift,
            code,
            turns,
            step,
            first_step: step,
            slope: 0.0,
            signature: None,
            power: 0.0,
            priors,
            is_awake: false,
            is_listed: false,
            is_optional: false,
            is_held: false,
        }
    }

    /// Moves it to another point and CFO.
    pub fn restart(&mut self, turns: u8, step: f32) {
        (self.turns, self.step, self.first_step, self.is_held) = (turns, step, step, false);
    }

    /// Lets the next solution show whether it has the right point.
    pub fn doubt_point(&mut self, noise: f32) {
        self.priors[OTHER_POINT] = self.power.max(FLAT * noise);
    }

    /// Gives it the other atoms, for a user of this `power`.
    pub fn wake(&mut self, covers: &Covers, power: f32) {
        (self.is_awake, self.power) = (true, power);
        (self.priors[SLOPE], self.priors[DRIFT]) = (FIRST_SLOPE * power, FIRST_DRIFT * power);
        self.extend_priors(covers, 0.0);
    }

    /// Its shapes in time, by their order.
    pub fn times(&self, covers: &Covers) -> [Signature; 4] {
        let signature = self.signature.unwrap_or_else(|| covers.signature(self.code, self.turns, self.step));
        let (len, variance) = (covers.len as f32, spread(covers.len).powi(2));
        let norms = [variance, variance * (len * len - 4.0) / 15.0].map(|energy| energy.max(1e-3).sqrt().recip());
        [
            signature,
            from_fn(|at| signature[at] * (covers.distance(at) * norms[0])),
            from_fn(|at| signature[at] * ((covers.distance(at).powi(2) - variance) * norms[1])),
            from_fn(|at| if at < covers.pilots { signature[at] } else { -signature[at] }),
        ]
    }

    /// Its shapes across the subcarriers, by their order, where those have these `weights`.
    pub fn frequencies(&self, weights: &Ring) -> [PrbValues; 4] {
        let (turn, mut phasor) = (Complex32::cis(shift_angle(self.shift) + self.slope), Complex32::ONE);
        let phasors: PrbValues = weights.map(|weight| {
            phasor *= turn;
            phasor * weight
        });
        from_fn(|order| from_fn(|at| phasors[at] * POLYNOMIALS[order][at]))
    }

    /// Learns from the coefficient of `atom`, given that of the `main` one. True if the model changes much.
    ///
    /// The part of a slope or a drift that every branch shares is a delay or a CFO, and moves the source by one step of
    /// Gauss-Newton. The prior follows MacKay's rule for sparse Bayesian learning.
    pub fn learn(&mut self, covers: &Covers, atom: usize, solved: &Solved, main: &Solved, noise: f32) -> bool {
        let branches = solved.values.len() as f32;
        let power = solved.values.iter().map(Complex32::norm_sqr).sum::<f32>() / branches;
        let prior = (power / solved.share.max(1e-3)).max(LEAST_PRIOR * solved.variance * noise);
        if atom == MAIN {
            self.power = power;
            self.priors[MAIN] = if self.is_optional { prior.max(2.0 * noise) } else { f32::MAX };
            return false;
        }
        let has_shrunk = std::mem::replace(&mut self.priors[atom], prior) > 2.0 * prior;
        let ratio = inner(solved.values, main.values) / (branches * self.power.max(f32::MIN_POSITIVE));
        let (value, centre, reach, spread) = match atom {
            _ if atom == OTHER_POINT => {
                // The DM-RS has the sum of the two coefficients, and the data their difference.
                let turns = best_turns(Complex32::new(self.power - power, -2.0 * ratio.im * self.power));
                if turns != 0 {
                    self.turns = (self.turns + turns) % 4;
                    self.doubt_point(noise);
                }
                return has_shrunk || turns != 0;
            }
            _ if self.power < 10.0 * main.variance * noise => return has_shrunk,
            SLOPE => (&mut self.slope, 0.0, MAX_SLOPE, spread(12)),
            DRIFT if self.signature.is_none() => {
                (&mut self.step, self.first_step, MAX_DRIFT / covers.len as f32, spread(covers.len))
            }
            _ => return has_shrunk,
        };
        let moved = (*value + ratio.im.atan() / spread).clamp(centre - reach, centre + reach) - *value;
        *value += moved;
        has_shrunk || (moved * spread).powi(2) * self.power > noise
    }

    /// The power of the slope that its delay does not explain.
    pub fn slope_power(&self) -> f32 {
        self.priors[SLOPE]
    }

    /// The power of the slope that its delay gives it.
    pub fn delay_power(&self) -> f32 {
        (self.slope * spread(12)).powi(2) * self.power
    }

    /// Whether its delay, and its CFO, have been moved so far that they explain more than this `power`.
    pub fn has_moved(&self, covers: &Covers, power: f32) -> [bool; 2] {
        let drift = (self.step - self.first_step) * spread(covers.len);
        [self.delay_power() > power, drift * drift * self.power > power]
    }

    /// The same as [`delay_power`](Self::delay_power) if it is early, and else 0.
    pub fn lead(&self) -> f32 {
        if self.slope > 0.0 { self.delay_power() } else { 0.0 }
    }

    /// Whether this source is better taken for the far part of the channel of `user`, in the next cyclic shift: it has come
    /// half way towards it, or it is early and widely spread. The user's own cyclic shift has this `power`.
    pub fn is_echo_of(&self, user: &Self, power: f32) -> bool {
        let towards = match (SHIFTS + user.shift - self.shift) % SHIFTS {
            1 => self.slope,
            11 => -self.slope,
            _ => return false,
        };
        let is_spread = self.priors[SLOPE..DRIFT].iter().sum::<f32>() > WIDE_SPREAD * self.power;
        let is_near = towards > HALF_WAY || is_spread && self.slope.min(towards) > EARLY;
        !self.is_listed && (self.code, self.turns) == (user.code, user.turns) && self.power > 0.3 * power && is_near
    }

    /// Keeps the priors of the higher orders as great as those of the lower imply, and the slope's at least the
    /// fraction `dispersion` of the power.
    pub fn extend_priors(&mut self, covers: &Covers, dispersion: f32) {
        let priors = &mut self.priors;
        priors[SLOPE] = priors[SLOPE].max(dispersion * self.power).max(0.5 * priors[2]);
        let [across, along] =
            [SLOPE, DRIFT].map(|atom| (DECAY * priors[atom] / self.power.max(f32::MIN_POSITIVE)).min(0.8));
        for (atom, from, ratio) in [(2, SLOPE, across), (3, 2, across), (5, DRIFT, across), (6, DRIFT, along)] {
            priors[atom] = priors[atom].max(ratio * priors[from]);
        }
        for (prior, (order, _)) in priors.iter_mut().zip(ATOMS) {
            if if order == OPPOSITE { !covers.has_data() || self.signature.is_some() } else { order >= covers.len } {
                *prior = 0.0;
            }
        }
    }
}

/// Whether `atom` is part of a source's cyclic shift across time, rather than of its leakage into others.
pub(super) fn is_in_column(atom: usize) -> bool {
    ATOMS[atom].1 == 0
}

/// The RMS distance of `count` neighbours from their middle.
fn spread(count: usize) -> f32 {
    ((count * count - 1) as f32 / 12.0).sqrt()
}
