//! Estimates the noise of format 0 or 1 from the correlator's bins. A bin is one pair of OCC and cyclic shift, and any
//! bin may be in use by an unknown user.

use std::f32::consts::PI;

use arrayvec::ArrayVec;

use super::elements::NOISE_FLOOR;
use super::p_value::{self, Energy};
use crate::nr::pucch::format01::MAX_OCC_LENGTH;

pub(super) const SHIFTS: usize = 12;
/// In standard deviations of a normal distribution: the 33rd percentile, and a level that noise almost never reaches.
const THIRD: f32 = -0.43;
const OUTLIER: f32 = 4.5;
/// The largest fraction of a user's power that delay or Doppler shift is assumed to leak into the adjacent bin.
const MAX_LEAKAGE: f32 = 0.04;
/// Leakage is asymmetric, so one side of a user may get this many times what is measured on the other.
const LEAKAGE_MARGIN: f32 = 2.0;

/// The mean power in each bin, by OCC and cyclic shift.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bins {
    pub powers: [[f32; SHIFTS]; MAX_OCC_LENGTH],
    pub codes: usize,
    /// The number of complex values that each power is averaged over.
    pub terms: usize,
}

/// The noise and interference that a bin would hold if its user sent nothing.
pub(super) struct Background {
    pub noise: Energy,
    /// The power that leaks into the bin from other users.
    pub leakage: f32,
}

impl Bins {
    /// Estimates the noise as the mean of the other bins, without the occupied ones. The bin at the 33rd percentile is
    /// assumed to be empty, and a bin is occupied if noise of that level could not reach it.
    pub fn background(&self, code: usize, shift: usize) -> Background {
        let mut others = ArrayVec::<f32, { SHIFTS * MAX_OCC_LENGTH }>::new();
        others.extend(self.powers[..self.codes].as_flattened().iter().copied());
        others.swap_remove(code * SHIFTS + shift);
        let rank = (others.len() - 1) / 3;
        let third = others.select_nth_unstable_by_key(rank, |power| power.to_bits()).1.max(NOISE_FLOOR);
        let limit = third * p_value::quantile(self.terms, OUTLIER) / p_value::quantile(self.terms, THIRD);
        others.retain(|power| *power <= limit);
        let power = (others.iter().sum::<f32>() / others.len() as f32).max(NOISE_FLOOR);

        let across_codes = self.powers.map(|shifts| shifts[shift]);
        let leakage =
            leakage(&self.powers[code], shift, power, limit) + leakage(&across_codes[..self.codes], code, power, limit);
        let terms = others.len() * self.terms;
        Background { noise: Energy { sum: power * terms as f32, terms }, leakage: LEAKAGE_MARGIN * leakage }
    }
}

/// The power that the bins above `limit` leak into bin `own`, along one cyclic axis: the shifts or the OCCs.
///
/// A tone that is slightly off its bin of an N-point DFT leaks into the bin at distance d in proportion to 1 / sin²(πd
/// / N). Each user's leakage is measured in its nearest bin that seems empty, and scaled by that law.
fn leakage(ring: &[f32], own: usize, noise: f32, limit: f32) -> f32 {
    let len = ring.len();
    let decay = |distance: usize| ((PI / len as f32).sin() / (PI * distance as f32 / len as f32).sin()).powi(2);
    let into_next = |user: usize| {
        (1..=len / 2).find_map(|distance| {
            let sides = [(user + distance) % len, (user + len - distance) % len];
            let weaker = sides.into_iter().filter(|&side| side != own).map(|side| ring[side]).reduce(f32::min)?;
            Some((weaker - noise).max(0.0) / decay(distance)).filter(|&leakage| leakage <= MAX_LEAKAGE * ring[user])
        })
    };
    let users = (0..len).filter(|&user| user != own && ring[user] > limit);
    users.filter_map(|user| Some(into_next(user)? * decay(user.abs_diff(own)))).sum()
}
