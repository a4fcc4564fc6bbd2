//! Splits the DM-RS of one PRB into this user's channel, what other users may send, and noise.

use std::array::from_fn;
use std::f32::consts::TAU;
use std::ops::Range;

use num_complex::Complex32;

use crate::signal::SUBCARRIERS_PER_PRB;
use crate::signal::prb_vector::{PrbValues, ZERO_PRB};

/// Each subcarrier's distance from the middle of its PRB.
pub(super) const RAMP: [f32; SUBCARRIERS_PER_PRB] = [-5.5, -4.5, -3.5, -2.5, -1.5, -0.5, 0.5, 1.5, 2.5, 3.5, 4.5, 5.5];

/// An orthonormal basis for a PRB that has been divided by this user's DM-RS. Coordinate 0 is a flat channel.
#[derive(Debug)]
pub(crate) struct Basis {
    /// What each subcarrier adds to each coordinate.
    pub columns: [PrbValues; SUBCARRIERS_PER_PRB],
    /// The REs of DM-RS.
    pub pilots: usize,
    /// The coordinate that measures the channel's slope, and the factor that converts it to a slope per subcarrier. The
    /// factor is 0 if no coordinate is free for the slope.
    pub slope: (usize, f32),
    /// The coordinates that show the noise.
    pub noise: Range<usize>,
    /// True if no coordinate is free of other users, so that the noise coordinates may contain them.
    pub is_crowded: bool,
}

impl Basis {
    /// A DM-RS on these `subcarriers`. Other users have other Walsh codes, and a DM-RS of their own that is constant
    /// within one code.
    pub fn of_walsh_codes(subcarriers: &[usize], spreading: usize) -> Self {
        let walsh = |code: usize| {
            let mut prb = ZERO_PRB;
            for (i, &subcarrier) in subcarriers.iter().enumerate() {
                prb[subcarrier].re = if (code & i).count_ones().is_multiple_of(2) { 1.0 } else { -1.0 };
            }
            prb
        };
        Self::new(subcarriers, (0..subcarriers.len()).filter(|code| *code == 0 || code % spreading != 0).map(walsh))
    }

    /// A DM-RS on the whole PRB. The users have these cyclic `shifts`, in steps of 2π / `period`, and this one has 0.
    pub fn of_shifts(period: usize, shifts: impl Iterator<Item = usize>) -> Self {
        let shifted = |shift: usize| from_fn(|n| Complex32::cis(TAU * (shift * n % period) as f32 / period as f32));
        Self::new(&from_fn::<_, SUBCARRIERS_PER_PRB, _>(|n| n), shifts.map(shifted))
    }

    /// `users` are orthogonal, and this one is the first.
    fn new(subcarriers: &[usize], users: impl Iterator<Item = PrbValues>) -> Self {
        let (mut vectors, pilots) = (Vec::new(), subcarriers.len());
        for user in users {
            extend(&mut vectors, user);
        }
        let mut slope = (0, 0.0);
        if vectors.len() + 2 <= pilots {
            let ramp = from_fn(|n| if subcarriers.contains(&n) { RAMP[n].into() } else { Complex32::ZERO });
            slope = (vectors.len(), extend(&mut vectors, ramp).recip());
        }
        let is_crowded = vectors.len() == pilots;
        let noise = if is_crowded { 1 } else { vectors.len() }..pilots;
        for &subcarrier in subcarriers {
            extend(&mut vectors, from_fn(|n| f32::from(n == subcarrier).into()));
        }
        let columns = from_fn(|n| from_fn(|k| vectors.get(k).map_or(Complex32::ZERO, |vector| vector[n].conj())));
        Self { columns, pilots, slope, noise, is_crowded }
    }
}

/// One Gram-Schmidt step: appends the normalised part of `vector` that is orthogonal to `vectors`, if there is any, and
/// returns that part's length.
fn extend(vectors: &mut Vec<PrbValues>, mut vector: PrbValues) -> f32 {
    for known in vectors.iter() {
        let projection: Complex32 = vector.iter().zip(known).map(|(a, b)| a * b.conj()).sum();
        vector = from_fn(|n| vector[n] - projection * known[n]);
    }
    let length = vector.iter().map(Complex32::norm_sqr).sum::<f32>().sqrt();
    if length > 0.01 {
        vectors.push(vector.map(|value| value / length));
    }
    length
}
