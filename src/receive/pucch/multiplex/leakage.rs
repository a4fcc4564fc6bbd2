//! Bounds what other users leak into a cell, so that the separator runs only where that matters.

use super::Hop;
use super::bins::{ALL_SHIFTS, members};
use super::covers::Covers;
use crate::signal::prb_vector::SHIFTS;

/// By the distance between two cyclic shifts, the most that is taken to leak from one into the other. At 2 it may be
/// the other half of the slope of a user between them, whose mean has faded.
const ACROSS_SHIFTS: [f32; 7] = [1.0, 1.0, 0.5, 0.1, 0.05, 0.03, 0.03];
/// The same from one OCC into another of another cyclic shift. In its own, a CFO may split a user evenly.
pub(super) const ACROSS_CODES: f32 = 0.4;
/// Leakage spreads, so it is at most this many times what shows in the empty cells of its OCC, or in the residuals of its
/// cyclic shift.
const UNSEEN: [f32; 2] = [50.0, 100.0];
/// The most that echoes are taken to put on the next cyclic shift without showing elsewhere.
const ECHO: f32 = 0.1;
/// Where nothing can show it, it is taken to be at most this fraction of the greatest of its sources.
const UNWITNESSED: f32 = 0.6;
/// For leakage from another OCC, which is the smaller, this fraction of the noise is not counted as showing it.
const NOISE_SHARE: f32 = 0.7;
/// Leakage shows for certain beyond this many times the noise.
const CERTAIN: f32 = 2.0;
/// A small CFO leaks up to this many times the noise without showing in the residuals, but at most this many times what
/// it puts on the weakest OCC.
const HIDDEN: f32 = 250.0;
const BEYOND_WEAKEST: f32 = 30.0;
/// The noise may be leakage from this many occupied cells on, if together they seem to have such an SNR in an RE.
const MANY: usize = 6;
const FLOODING: std::ops::Range<f32> = 1.0..1000.0;

/// The power in a branch that may come from other cyclic shifts, and from the other OCCs of a user's own.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Leakage {
    pub across_shifts: f32,
    pub across_codes: f32,
}

impl Hop {
    /// As [`Multiplex::leakage`](super::Multiplex::leakage), for one cell.
    #[inline]
    pub(super) fn leakage(&self, covers: &Covers, (shift, own_code): (usize, usize), must_show: bool) -> Leakage {
        let (floor, mut along_rows, mut along_column) = (self.floor.noise.mean(), 0.0, 0.0);
        let [own_noise, noise] = if must_show { [CERTAIN * floor; 2] } else { [0.0, NOISE_SHARE * floor] };
        for (code, &occupied) in self.floor.occupied[..covers.codes].iter().enumerate() {
            if occupied & !(1 << shift) != 0 {
                along_rows += match code == own_code {
                    true => self.leakage_of_row(covers, (shift, code), own_noise),
                    false => ACROSS_CODES * self.leakage_of_row(covers, (shift, code), noise),
                };
            }
            if code != own_code && occupied >> shift & 1 == 1 {
                along_column += self.bins.cells[code][shift];
            }
        }
        if along_column > 0.0 {
            let seen: f32 = self.bins.residuals[..covers.codes].iter().map(|ring| ring[shift] - noise).sum();
            let others = (0..covers.codes).filter(|&code| code != own_code);
            let weakest = others.map(|code| self.bins.cells[code][shift]).fold(f32::MAX, f32::min);
            let hidden = (BEYOND_WEAKEST * (weakest - own_noise)).min(HIDDEN * floor).max(0.0);
            along_column = along_column.min(hidden.max(UNSEEN[1] * seen));
        }
        let above = (shift + 1) % SHIFTS;
        let has_echo = !must_show && self.floor.occupied[own_code] >> above & 1 == 1;
        let echo = if has_echo { ECHO * self.bins.cells[own_code][above] } else { 0.0 };
        Leakage { across_shifts: echo.max(along_rows), across_codes: along_column }
    }

    /// Whether the noise may itself be the leakage of many users, which leaves no dimension to show the true one.
    pub(super) fn may_be_flooded(&self, covers: &Covers) -> bool {
        let rows = self.bins.cells.iter().zip(self.floor.occupied).take(covers.codes);
        let powers = rows.flat_map(|(cells, occupied)| members(occupied).map(|shift| cells[shift]));
        let (count, energy) = powers.fold((0, 0.0), |(count, energy), power| (count + 1, energy + power));
        count >= MANY && FLOODING.contains(&(energy / (covers.len * SHIFTS) as f32 / self.floor.noise.mean()))
    }

    /// What the other users of one OCC leak into a cyclic shift. It shows only beyond the `noise`.
    fn leakage_of_row(&self, covers: &Covers, (shift, code): (usize, usize), noise: f32) -> f32 {
        let (cells, others) = (&self.bins.cells[code], self.floor.occupied[code] & !(1 << shift));
        // An erased subcarrier leaks every cyclic shift into all the others.
        let lost = self.weights.map_or(0.0, |weights| 12.0 - weights.iter().sum::<f32>());
        let distance = |at: usize| at.abs_diff(shift).min(SHIFTS - at.abs_diff(shift));
        let of = |at: usize| cells[at] * (ACROSS_SHIFTS[distance(at)] + (lost / (12.0 - lost)).powi(2));
        let greatest = members(others).max_by(|&a, &b| of(a).total_cmp(&of(b))).unwrap_or(shift);
        let most: f32 = members(others).map(of).sum();

        let empty = !self.floor.occupied[code] & !(1 << shift) & ALL_SHIFTS;
        let (witnesses, powers) = if empty != 0 || !covers.has_data() {
            (empty, cells)
        } else {
            // The users that have another point than the source show its leakage in their residuals.
            let is_other = |at: &usize| self.bins.turns(code, *at) != self.bins.turns(code, greatest);
            (members(others).filter(is_other).fold(0, |bits, at| bits | 1 << at), &self.bins.residuals[code])
        };
        if witnesses == 0 {
            return UNWITNESSED * of(greatest);
        }
        // A few witnesses may all be weak by chance, and then the noise is the better measure.
        let count = witnesses.count_ones() as f32;
        let seen = members(witnesses).map(|at| powers[at]).sum::<f32>() / count;
        let seen = if count < 3.0 { seen.max(self.floor.noise.mean()) * 3.0 / count } else { seen };
        most.min(UNSEEN[0] * (seen - noise).max(0.0))
    }
}
