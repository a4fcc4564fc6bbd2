//! Whether the rows are smooth enough for the cubic filter.
//!
//! Elements that lie n_SRS^cs,max apart see every cyclic shift with the same phase. So their second difference holds no
//! UE that is on time in a flat channel. It holds noise, and just what the cubic filter gets wrong: echoes, late UEs and
//! tones.

use bytemuck::cast_slice;

use super::Shape;
use super::profile::{highest, sum_up_to};
use super::rows::Rows;
use super::survey::Survey;
use crate::receive::p_value::quantile;
use crate::signal::sounding::Sounding;
use crate::simd::{Aligned, Isa, dispatch};

/// The differences of order 0, 1 and 2. A short sequence has no room for the higher ones.
const DIFFERENCES: [[f32; 3]; 3] = [[1.0, 0.0, 0.0], [1.0, -1.0, 0.0], [1.0, -2.0, 1.0]];
/// With differences up to this many times the noise, the filter's own error stays under the noise that it lets through.
const TOLERATED: f32 = 2.0;
/// The deviations by which chance may add to that.
const CHANCE: f32 = 2.5;
/// A difference this many deviations above the others may hold a tone.
const OUTLIER: f32 = 4.5;
/// Differences this far below the largest element do not matter.
const NEGLIGIBLE: f32 = 1e-6;

#[derive(Debug)]
pub(super) struct Roughness {
    isa: Isa,
    /// The squares of the real and imaginary parts of a group's differences, summed over the antennas.
    squares: Aligned<f32>,
    powers: Aligned<f32>,
}

impl Roughness {
    pub fn new(isa: Isa, shape: Shape) -> Self {
        Self { isa, squares: Aligned::zeroed(2 * shape.longest()), powers: Aligned::zeroed(shape.longest()) }
    }

    /// The mean power in the differences of the `rows`, whose delay has been taken out, if they hold clearly more than
    /// noise. Noise alone would give its own power.
    pub fn beyond_noise(&mut self, sounding: &Sounding, rows: &Rows, survey: &Survey) -> Option<f32> {
        let (lag, antennas) = (sounding.comb.shifts(), rows.hearing.len());
        let order = (rows.len / lag - 1).min(2);
        let (weights, count) = (DIFFERENCES[order], rows.len - order * lag);
        let gain = weights.iter().map(|weight| weight * weight).sum::<f32>();
        // A tone is in up to three differences, and the others are few in a short sequence.
        let tone_share = gain / weights[order / 2].powi(2);
        let outlier = quantile(antennas, OUTLIER) * (1.0 + 8.0 / (count * antennas) as f32);
        let (least, mut total, mut has_outlier) = (NEGLIGIBLE * rows.level, 0.0, false);
        let scale = (gain * antennas as f32).recip();
        for group in 0..rows.groups {
            let (squares, powers) = (&mut self.squares[..2 * count], &mut self.powers[..count]);
            squares.fill(0.0);
            for antenna in rows.hearing.iter() {
                let parts = [0, 1, 2].map(|step| cast_slice(&rows.row(group, antenna)[step.min(order) * lag..]));
                dispatch!(self.isa, |_simd| add_squares(parts, weights, squares));
            }
            let (sum, most) = dispatch!(self.isa, |_simd| sum_and_highest(squares, powers));
            has_outlier |= most * scale > least && most * count as f32 > outlier * (sum - tone_share * most);
            total += sum;
        }
        let (mean, terms) = (total * scale / (count * rows.groups) as f32, count * rows.groups * antennas);
        let deviation = (2.0 / terms as f32 + 1.0 / survey.noise.terms as f32).sqrt();
        let is_rough = match order {
            0 => survey.leaks,
            _ => mean > least.max(TOLERATED * (CHANCE * deviation).exp() * survey.noise.power),
        };
        (is_rough || has_outlier).then_some(mean)
    }
}

#[inline(always)]
fn add_squares([first, second, third]: [&[f32]; 3], weights: [f32; 3], squares: &mut [f32]) {
    for (((square, first), second), third) in squares.iter_mut().zip(first).zip(second).zip(third) {
        let difference = first + weights[1] * second + weights[2] * third;
        *square += difference * difference;
    }
}

#[inline(always)]
fn sum_and_highest(squares: &[f32], powers: &mut [f32]) -> (f32, f32) {
    for (power, [re, im]) in powers.iter_mut().zip(squares.as_chunks().0) {
        *power = re + im;
    }
    (sum_up_to(powers, f32::MAX).0, f32::from_bits(highest(powers)))
}
