//! Estimates the noise of format 0 or 1 from the correlator's bins. A bin is one pair of OCC and cyclic shift, and any
//! bin may be in use by an unknown user.

use arrayvec::ArrayVec;

use crate::nr::pucch::format01::MAX_OCC_LENGTH;
use crate::receive::p_value::Energy;
use crate::receive::pucch::bins::{Floor, LEAKAGE_MARGIN, decay};
use crate::signal::prb_vector::SHIFTS;

/// The largest fraction of a user's power that delay or Doppler shift is assumed to leak into the adjacent bin.
const MAX_LEAKAGE: f32 = 0.04;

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
    /// Estimates the noise as the mean of the other bins, without the occupied ones.
    pub fn background(&self, code: usize, shift: usize) -> Background {
        let mut others = ArrayVec::<f32, { SHIFTS * MAX_OCC_LENGTH }>::new();
        others.extend(self.powers[..self.codes].as_flattened().iter().copied());
        others.swap_remove(code * SHIFTS + shift);
        let floor = Floor::among(&mut others, self.terms);

        let along = |ring: &[f32], own: usize| {
            let leaks = floor.leaks(ring, own, MAX_LEAKAGE, |distance| decay(ring.len(), distance));
            leaks.map(|(_, power)| power).sum::<f32>()
        };
        let across_codes = self.powers.map(|shifts| shifts[shift]);
        let leakage = along(&self.powers[code], shift) + along(&across_codes[..self.codes], code);
        Background { noise: floor.energy(), leakage: LEAKAGE_MARGIN * leakage }
    }
}
