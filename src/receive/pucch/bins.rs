//! What the correlator's bins tell of the noise, of other users and of the delay. A bin is one pair of OCC and cyclic
//! shift, and may be in use by an unknown user.

use std::f32::consts::PI;

use num_complex::Complex32;

use super::elements::NOISE_FLOOR;
use crate::receive::p_value::{self, Energy};
use crate::signal::prb_vector::{PrbValues, SHIFTS, shift_angle};

/// In standard deviations of a normal distribution: the 33rd percentile, and a level that noise almost never reaches.
const THIRD: f32 = -0.43;
const OUTLIER: f32 = 4.5;
/// Leakage is asymmetric, so one side of a user may get this many times what is measured on the other.
pub(crate) const LEAKAGE_MARGIN: f32 = 2.0;

/// The power of an empty bin.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Floor {
    pub power: f32,
    /// The number of complex values that it is averaged over.
    pub terms: usize,
    /// A bin above this power is occupied.
    pub limit: f32,
}

impl Floor {
    /// The mean of `powers`, each of which averages `terms` values, without the occupied ones. The bin at the 33rd
    /// percentile is assumed to be empty, and a bin is occupied if noise of that level could not reach it.
    pub fn among(powers: &mut [f32], terms: usize) -> Self {
        let rank = (powers.len() - 1) / 3;
        let third = powers.select_nth_unstable_by_key(rank, |power| power.to_bits()).1.max(NOISE_FLOOR);
        let limit = third * p_value::quantile(terms, OUTLIER) / p_value::quantile(terms, THIRD);
        let empty = powers.iter().filter(|&&power| power <= limit);
        let (sum, count) = empty.fold((0.0, 0), |(sum, count), power| (sum + power, count + 1));
        Self { power: (sum / count as f32).max(NOISE_FLOOR), terms: count * terms, limit }
    }

    /// A `noise` that was measured otherwise, for bins that average `terms` values.
    pub fn of(noise: Energy, terms: usize) -> Self {
        let power = noise.mean().max(NOISE_FLOOR);
        Self { power, terms: noise.terms, limit: power * p_value::quantile(terms, OUTLIER) }
    }

    pub fn energy(self) -> Energy {
        Energy { sum: self.power * self.terms as f32, terms: self.terms }
    }

    /// Each occupied bin of a cyclic axis, the shifts or the OCCs, with the power that it leaks into bin `own`.
    ///
    /// A user's leakage is measured in its nearest bin that seems empty, and scaled by `decay`, which is [`decay`] for
    /// the length of `ring`. A bin seems empty if it implies that at most the fraction `most` of the user's power leaks
    /// into the adjacent bin.
    #[inline]
    pub fn leaks(
        self,
        ring: &[f32],
        own: usize,
        most: f32,
        decay: impl Fn(usize) -> f32 + Copy,
    ) -> impl Iterator<Item = (usize, f32)> {
        let len = ring.len();
        let into_next = move |user: usize| {
            (1..=len / 2).find_map(|distance| {
                let sides = [(user + distance) % len, (user + len - distance) % len];
                let weaker = sides.into_iter().filter(|&side| side != own).map(|side| ring[side]).reduce(f32::min)?;
                Some((weaker - self.power).max(0.0) / decay(distance)).filter(|&leakage| leakage <= most * ring[user])
            })
        };
        let users = (0..len).filter(move |&user| user != own && ring[user] > self.limit);
        users.filter_map(move |user| Some((user, into_next(user)? * decay(user.abs_diff(own)))))
    }
}

/// What a tone that is slightly off its bin of a DFT of `len` points leaks into the bin at `distance`, as a fraction of
/// what it leaks into the adjacent one. That falls as 1 / sin²(π · `distance` / `len`).
pub(crate) fn decay(len: usize, distance: usize) -> f32 {
    ((PI / len as f32).sin() / (PI * distance as f32 / len as f32).sin()).powi(2)
}

/// The channel's phase step φ from one subcarrier to the next, from a user's leakage into the weaker of its two
/// neighbours. `branches` yields each cyclic shift's value and the user's shift, and `power` gives the power of the bin
/// that many shifts above the user's.
///
/// With z = e^(jφ), the DFT bin at an offset of θ radians is the geometric sum (1 − z¹²) / (1 − z · e^(−jθ)). Its
/// ratio to the user's own bin is r = (1 − z) / (1 − z · e^(−jθ)), so z = (1 − r) / (1 − r · e^(−jθ)). The
/// least-squares estimate of r over the branches is `cross` / `own`.
pub(crate) fn slope<'a>(branches: impl Iterator<Item = (&'a PrbValues, usize)>, power: impl Fn(usize) -> f32) -> f32 {
    let offset = if power(1) < power(SHIFTS - 1) { 1 } else { SHIFTS - 1 };
    let (mut own, mut cross) = (0.0, Complex32::ZERO);
    for (shifts, shift) in branches {
        own += shifts[shift].norm_sqr();
        cross += shifts[(shift + offset) % SHIFTS] * shifts[shift].conj();
    }
    ((own - cross) * (own - cross * Complex32::cis(-shift_angle(offset))).conj()).arg()
}
