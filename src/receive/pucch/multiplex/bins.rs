//! Correlates a hop with every cyclic shift and OCC, and finds the noise among their users.
//!
//! A cyclic shift m multiplies subcarrier k by e^(j2πmk/12), so one DFT of a symbol correlates with all 12. A *cell* is
//! a pair of cyclic shift and OCC. Where there is data it has two dimensions, the DM-RS and the data. A user takes the
//! one that its point selects, and leaves the other, the *residual*, to the noise. So even a full PRB shows its noise.

use std::array::from_fn;

use bytemuck::cast;
use num_complex::Complex32;
use wide::f32x4;

use super::covers::{Covers, MAX_CODES, MAX_LEN, TURNS};
use crate::receive::p_value::{Energy, quantile};
use crate::receive::pucch::elements::NOISE_FLOOR;
use crate::receive::pucch::tones::Ring;
use crate::signal::prb_vector::{PrbValues, PrbVector, SHIFTS, ZERO_PRB};
use crate::simd::{Aligned, FloatSimd};

/// The standard deviations above the mean that noise almost never reaches.
pub(super) const OUTLIER: f32 = 4.5;
pub(super) const ALL_SHIFTS: u16 = (1 << SHIFTS) - 1;
/// By rank, where each of the four weakest of 12 normal values is expected.
const WEAKEST: [f32; 4] = [-1.4, -1.0, -0.7, -0.45];
/// For the three weakest: what noise very seldom falls below, in standard deviations, and in one branch as a power.
const TOO_WEAK: [(f32, f32); 3] = [(-4.2, 1e-5), (-3.15, 8e-4), (-2.65, 4e-3)];
/// Twelve cyclic shifts are all users if the variance of their powers is below this fraction of the squared mean. That
/// variance then shows the noise as well as so many dimensions would.
const EVEN: f32 = 0.005;
const EVEN_DIMENSIONS: f32 = 5.0;
/// Below this kurtosis, values have the constant modulus of users. That of seven values of noise is about 1.75.
const STEADY: f32 = 1.25;

/// A value for each cyclic shift, in registers.
type Lanes = [f32x4; 3];

/// For each OCC, a bit for each cyclic shift.
pub(super) type Cells = [u16; MAX_CODES];

/// One hop's correlations. Each power is a mean over the branches.
#[derive(Debug)]
pub(super) struct Bins {
    pub branches: usize,
    antennas: usize,
    /// Every cyclic shift, by branch and place.
    pub columns: Aligned<PrbValues>,
    /// The same by branch and row of the OCCs' basis.
    rows: Aligned<PrbValues>,
    powers: [Ring; MAX_LEN],
    /// By OCC: the data times the conjugate of the DM-RS; the power of the best point; and what that leaves.
    cross: [PrbValues; MAX_CODES],
    pub cells: [Ring; MAX_CODES],
    pub residuals: [Ring; MAX_CODES],
}

/// The noise of a hop.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Floor {
    pub noise: Energy,
    /// The cells that hold more than noise.
    pub occupied: Cells,
}

impl Bins {
    /// With room for `len` values of one PRB each, from so many `antennas`.
    pub fn new(len: usize, antennas: usize) -> Self {
        let ([columns, rows], zeros) = ([len; 2].map(Aligned::zeroed), Default::default());
        Self {
            branches: 0,
            antennas,
            columns,
            rows,
            powers: Default::default(),
            cross: [ZERO_PRB; _],
            cells: zeros,
            residuals: zeros,
        }
    }

    /// Correlates `values`, which are ordered by branch and place. `dft` is that of `real_dft_rows`.
    #[inline(always)]
    pub fn correlate<S: FloatSimd>(&mut self, simd: S, dft: &[PrbValues], covers: &Covers, values: &[PrbValues]) {
        let (len, pilots) = (covers.len, covers.pilots);
        self.branches = values.len() / len;
        let (columns, scale) = (&mut self.columns[..values.len()], (self.branches as f32).recip());
        let mut squares = PrbVector::zero(simd);
        for (column, prb) in columns.iter_mut().zip(values) {
            let shifts = PrbVector::dft(simd, dft, prb);
            shifts.store(column);
            squares.add_squares(shifts);
        }
        if len == 1 {
            self.powers[0] = scaled(squares.energies(), scale);
        }
        for row in (0..len).filter(|_| len > 1) {
            let (places, mut squares) = (if row < pilots { 0..pilots } else { pilots..len }, PrbVector::zero(simd));
            for (rows, columns) in self.rows.chunks_exact_mut(len).zip(columns.chunks_exact(len)) {
                let despread = PrbVector::combine(simd, &columns[places.clone()], &covers.rows[row]);
                despread.store(&mut rows[row]);
                squares.add_squares(despread);
            }
            self.powers[row] = scaled(squares.energies(), scale);
        }
        if !covers.has_data() {
            (self.cells[0], self.residuals[0]) = (self.powers[0], [0.0; SHIFTS]);
            return;
        }
        let [of_dmrs, of_data] = covers.weights;
        for code in 0..covers.codes {
            let mut sum = PrbVector::zero(simd);
            for rows in self.rows[..values.len()].chunks_exact(len) {
                sum = sum.add_matched(&rows[pilots + code], &rows[code]);
            }
            sum.store(&mut self.cross[code]);
            let (dmrs, data, cross) =
                (lanes(&self.powers[code]), lanes(&self.powers[pilots + code]), &self.cross[code]);
            let ([mut cells, mut residuals], gain) = ([Lanes::default(); 2], 2.0 * of_dmrs * of_data * scale);
            for (at, [a, b, c, d]) in cross.as_chunks().0.iter().enumerate() {
                let (re, im) = (f32x4::new([a.re, b.re, c.re, d.re]), f32x4::new([a.im, b.im, c.im, d.im]));
                let shared = re.abs().fast_max(im.abs()) * gain;
                cells[at] = dmrs[at] * (of_dmrs * of_dmrs) + data[at] * (of_data * of_data) + shared;
                residuals[at] = (dmrs[at] * (of_data * of_data) + data[at] * (of_dmrs * of_dmrs) - shared).abs();
            }
            (self.cells[code], self.residuals[code]) = (cast(cells), cast(residuals));
        }
    }

    /// The sums of [`Column::correlate`](super::column::Column::correlate) for a cell without a CFO.
    #[inline(always)]
    pub fn sums(&self, covers: &Covers, (shift, code): (usize, usize)) -> (f32, Complex32) {
        let ([of_dmrs, of_data], branches) = (covers.weights, self.branches as f32);
        if !covers.has_data() {
            return (branches * self.cells[0][shift], Complex32::ZERO);
        }
        let own =
            of_dmrs * of_dmrs * self.powers[code][shift] + of_data * of_data * self.powers[covers.pilots + code][shift];
        (branches * own, self.cross[code][shift] * (of_dmrs * of_data))
    }

    /// Whether a cell has less power than one of the next cyclic shifts, or of another OCC of its own.
    pub fn is_beside_stronger(&self, covers: &Covers, (shift, code): (usize, usize)) -> bool {
        let row = [1, SHIFTS - 1].map(|offset| self.cells[code][(shift + offset) % SHIFTS]);
        let column = self.cells[..covers.codes].iter().map(|cells| cells[shift]);
        column.chain(row).any(|power| power > self.cells[code][shift])
    }

    /// The quarter turns of a cell's best point.
    pub fn turns(&self, code: usize, shift: usize) -> u8 {
        best_turns(self.cross[code][shift])
    }

    /// Finds the noise, if the caller has listed so many `users` and the cyclic shifts in `foreign` have users of
    /// another format.
    ///
    /// A first guess comes from the residuals, or else from the weakest cells. The noise is then the mean of all the
    /// dimensions that noise of that level could reach, until that no longer changes.
    #[inline(always)]
    pub fn floor(&self, covers: &Covers, users: usize, foreign: u16) -> Floor {
        let mut usable = [1.0; SHIFTS];
        members(foreign).for_each(|shift| usable[shift] = 0.0);
        let (usable, reach) = (lanes(&usable), quantile(self.branches, OUTLIER));
        let (mut level, mut dimensions) = (self.guess(covers, users, &usable).max(NOISE_FLOOR), 0.0);
        for _ in 0..4 {
            let (limit, mut sums, mut counts) = (f32x4::splat(level * reach), f32x4::ZERO, f32x4::ZERO);
            let mut add = |ring: &Ring| {
                for (powers, usable) in lanes(ring).into_iter().zip(usable) {
                    let counted = powers.simd_le(limit) & usable;
                    (sums, counts) = (sums + powers * counted, counts + counted);
                }
            };
            for code in 0..covers.codes {
                add(&self.cells[code]);
                if covers.has_data() {
                    add(&self.residuals[code]);
                }
            }
            for row in spare_rows(covers) {
                add(&self.powers[row]);
            }
            let (before, count) = ((level, dimensions), counts.reduce_add());
            if count == 0.0 {
                dimensions = EVEN_DIMENSIONS;
                break;
            }
            (level, dimensions) = ((sums.reduce_add() / count).max(NOISE_FLOOR), count);
            if count == before.1 || (0.6..1.2).contains(&(level / before.0)) {
                break;
            }
        }
        let (terms, limit, mut occupied) = (dimensions as usize * self.branches, level * reach, Cells::default());
        for (occupied, cells) in occupied.iter_mut().zip(&self.cells[..covers.codes]) {
            *occupied = above(cells, limit);
        }
        Floor { noise: Energy { sum: level * terms as f32, terms }, occupied }
    }

    /// It errs upwards, since a guess that is too low would take noise for users.
    #[inline(always)]
    fn guess(&self, covers: &Covers, users: usize, usable: &Lanes) -> f32 {
        let sum = |ring: &Ring| lanes(ring)[0] * usable[0] + lanes(ring)[1] * usable[1] + lanes(ring)[2] * usable[2];
        if covers.has_data() {
            let total = self.residuals[..covers.codes].iter().fold(f32x4::ZERO, |total, ring| total + sum(ring));
            // In an empty cell the best point takes more than its share.
            let share = 1.0 - 0.75 / (self.branches as f32).sqrt();
            return total.reduce_add() / (sum(&[1.0; _]).reduce_add() * covers.codes as f32 * share);
        }
        if covers.len > 1 {
            return sum(&self.powers[1]).reduce_add() / 10.0;
        }
        let (cells, rank, mut weaker) =
            (lanes(&self.cells[0]), (SHIFTS.saturating_sub(users + 1) / 2).min(3), Lanes::default());
        for &other in &self.cells[0] {
            (0..3).for_each(|at| weaker[at] += f32x4::splat(other).simd_lt(cells[at]) & f32x4::ONE);
        }
        let ranked = |rank: usize| {
            let of = |at: usize| weaker[at].simd_le(f32x4::splat(rank as f32)) & cells[at];
            of(0).fast_max(of(1)).fast_max(of(2)).to_array().into_iter().fold(0.0, f32::max)
        };
        let level = 1.5 * ranked(rank) / quantile(self.branches, WEAKEST[rank]);
        // Where fewer cyclic shifts are free, they are far weaker than noise of that level would be. That may
        // be interference from one direction, which the antennas do not average.
        let too_weak = |rank: usize| {
            let ((deviations, power), terms) = (TOO_WEAK[rank], self.branches / self.antennas);
            level * if terms == 1 { power } else { quantile(terms, deviations).max(0.5 * power.sqrt()) }
        };
        if level > NOISE_FLOOR
            && above(&self.cells[0], too_weak(2)) != ALL_SHIFTS
            && let Some(free) = (0..rank).rfind(|&rank| ranked(rank) < too_weak(rank))
        {
            return 1.5 * ranked(free);
        }
        if users < SHIFTS { level } else { self.noise_among_equals().unwrap_or(level) }
    }

    /// The noise that would scatter the powers of the cyclic shifts, if they are too even to be noise themselves.
    fn noise_among_equals(&self) -> Option<f32> {
        let mean = self.cells[0].iter().sum::<f32>() / SHIFTS as f32;
        let scatter = self.cells[0].iter().map(|power| (power / mean - 1.0).powi(2)).sum::<f32>();
        let variance = scatter * self.branches as f32 / (SHIFTS - 1) as f32;
        (variance < EVEN).then_some(mean * variance / 2.0)
    }

    /// Whether most cyclic shifts have users, as shows where each antenna has many branches of one symbol.
    pub fn is_full(&self, covers: &Covers) -> bool {
        let len = self.branches / self.antennas;
        let is_steady = |&shift: &usize| {
            let (mut fourths, mut squares) = (0.0, 0.0);
            for columns in self.columns[..self.branches].chunks_exact(len) {
                let powers = columns.iter().map(|shifts| shifts[shift].norm_sqr());
                fourths += powers.clone().map(|power| power * power).sum::<f32>();
                squares += powers.sum::<f32>().powi(2);
            }
            len as f32 * fourths < STEADY * squares
        };
        covers.len == 1 && len >= 6 && (0..SHIFTS).filter(is_steady).count() > 8
    }

    /// Copies the dimensions below `limit` to `out`, by branch and row, with zeros for the others and for the
    /// `reserved` cells and the cyclic shifts that are `taken`. Returns how many each branch has.
    #[inline(always)]
    pub fn copy_noise<S: FloatSimd>(
        &self,
        simd: S,
        covers: &Covers,
        (limit, reserved, taken): (f32, &Cells, u16),
        out: &mut [PrbValues],
    ) -> usize {
        let (len, [of_dmrs, of_data], mut count) = (covers.len, covers.weights, 0);
        let source = if len == 1 { &self.columns } else { &self.rows };
        let mut copy = |row: usize, weights: &PrbValues, other: Option<(usize, &PrbValues)>| {
            for (out, rows) in out.chunks_exact_mut(len).zip(source.chunks_exact(len)) {
                let mut sum = PrbVector::zero(simd).add_matched(&rows[row], weights);
                if let Some((row, weights)) = other {
                    sum = sum.add_matched(&rows[row], weights);
                }
                sum.store(&mut out[row]);
            }
        };
        let below = |powers: &Ring| !above(powers, limit) & !taken & ALL_SHIFTS;
        let mask = |bits: u16| -> PrbValues { from_fn(|at| f32::from(bits >> at & 1).into()) };
        for code in 0..covers.codes {
            let empty = below(&self.cells[code]) & !reserved[code];
            let (mut dmrs, mut data) = (mask(empty), ZERO_PRB);
            count += empty.count_ones();
            if covers.has_data() {
                copy(covers.pilots + code, &dmrs, None);
                // The point of a cell that is merely reserved follows the noise, and so would its residual.
                let residual = below(&self.residuals[code]) & !below(&self.cells[code]);
                count += empty.count_ones() + residual.count_ones();
                for at in members(residual) {
                    (dmrs[at], data[at]) = (of_data.into(), -TURNS[usize::from(self.turns(code, at))] * of_dmrs);
                }
            }
            copy(code, &dmrs, covers.has_data().then_some((covers.pilots + code, &data)));
        }
        for row in spare_rows(covers) {
            let empty = below(&self.powers[row]);
            count += empty.count_ones();
            copy(row, &mask(empty), None);
        }
        count as usize
    }
}

/// The rows of the basis that no user has.
#[inline(always)]
fn spare_rows(covers: &Covers) -> impl Iterator<Item = usize> {
    (covers.codes..covers.pilots).chain(covers.pilots + covers.codes..covers.len)
}

#[inline(always)]
fn lanes(ring: &Ring) -> Lanes {
    cast(*ring)
}

/// A bit for each cyclic shift whose power exceeds `limit`.
#[inline(always)]
fn above(ring: &Ring, limit: f32) -> u16 {
    let bits = |at: usize| (lanes(ring)[at].simd_gt(f32x4::splat(limit)).to_bitmask() as u16) << (4 * at);
    bits(0) | bits(1) | bits(2)
}

#[inline(always)]
fn scaled(mut ring: Ring, scale: f32) -> Ring {
    ring.iter_mut().for_each(|value| *value *= scale);
    ring
}

/// The cyclic shifts whose bits are set.
#[inline(always)]
pub(super) fn members(bits: u16) -> impl Iterator<Item = usize> {
    crate::signal::SymbolSet::from_bits(bits).iter()
}

/// The power of j that is nearest to `value`.
pub(super) fn best_turns(value: Complex32) -> u8 {
    if value.re.abs() >= value.im.abs() { 2 * u8::from(value.re < 0.0) } else { 1 + 2 * u8::from(value.im < 0.0) }
}
