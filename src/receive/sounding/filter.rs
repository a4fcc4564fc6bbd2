//! The channel of each port at the middle of each PRB.
//!
//! Elements that lie n_SRS^cs,max apart see every cyclic shift with the same phase. Each such class of elements is
//! interpolated to the PRB's middle by a cubic, and a DFT over the classes then parts the shifts. Together that is one
//! filter, with a flat top and a fourfold zero at every other shift.

use bytemuck::{cast, cast_slice};
use num_complex::Complex32;

use super::estimate::Matrices;
use super::rows::{MARGIN, Row};
use crate::signal::SUBCARRIERS_PER_PRB;
use crate::signal::sounding::{Comb, MAX_PORTS, Sounding};
use crate::simd::{Isa, dispatch};

/// K_TC PRBs hold this many elements, and so the taps repeat after them.
const PERIOD: usize = SUBCARRIERS_PER_PRB;

/// The real and imaginary parts of four elements in a row, or a tap for each. The ports of a comb are whole quarter
/// turns an element apart, so four sums hold them all.
type Quartet = [f32; 2 * MAX_PORTS];

#[derive(Debug)]
pub(super) struct Filter {
    isa: Isa,
    comb: Comb,
    /// The taps of each PRB of a period, which start [`Filter::reach`] elements before the period.
    taps: Box<[Box<[Quartet]>]>,
    noise_gain: f32,
}

impl Filter {
    pub fn new(isa: Isa, comb: Comb) -> Self {
        let (shifts, reach) = (comb.shifts() as f32, Self::reach(comb));
        let of_prb = |prb: usize| -> Box<[Quartet]> {
            let middle = reach as f32 + (prb as f32 + 0.5) * PERIOD as f32 / comb.size() as f32 - 0.5;
            let tap = |element: usize| cubic((element as f32 - middle).abs() / shifts) / shifts;
            let starts = (0..PERIOD + 2 * reach).step_by(MAX_PORTS);
            starts.map(|start| std::array::from_fn(|part| tap(start + part / 2))).collect()
        };
        let taps: Box<[_]> = (0..comb.size()).map(of_prb).collect();
        let noise_gain = taps[0].as_flattened().iter().map(|tap| tap * tap).sum::<f32>() / 2.0;
        Self { isa, comb, taps, noise_gain }
    }

    /// The elements that the filter takes on either side.
    fn reach(comb: Comb) -> usize {
        2 * comb.shifts()
    }

    /// The noise in a port's output, for unit noise in an RE.
    pub fn noise_gain(&self) -> f32 {
        self.noise_gain
    }

    /// Adds what `row` tells of its ports to the `matrices` of its PRBs.
    pub fn add(&self, sounding: &Sounding, row: Row, matrices: &mut Matrices) {
        let (shifts, ports, leader) = (self.comb.shifts(), sounding.ports(), row.leading_port);
        // For each port on this comb, the quarter turns an element by which it leads the first.
        let mut quarters = [None; MAX_PORTS];
        for (quarters, port) in quarters.iter_mut().zip(ports).filter(|it| it.1.comb_offset == leader.comb_offset) {
            let lead = usize::from(port.cyclic_shift) + shifts - usize::from(leader.cyclic_shift);
            *quarters = Some(MAX_PORTS * lead / shifts);
        }
        extend(row.padded, shifts, Self::reach(self.comb));
        let parts: &[f32] = cast_slice(&row.padded[MARGIN - Self::reach(self.comb)..]);
        let (quartets, first) = (parts.as_chunks::<{ 2 * MAX_PORTS }>().0, row.antenna * ports.len());
        let (period_mask, period_shift) = (self.comb.size() - 1, self.comb.size().ilog2());
        dispatch!(self.isa, |_simd| for (prb, matrix) in matrices.of(sounding.prb_range(row.symbol)).enumerate() {
            let start = (prb >> period_shift) * (PERIOD / MAX_PORTS);
            let by_quarters = transform(weigh(&self.taps[prb & period_mask], &quartets[start..]));
            for (entry, quarters) in matrix[first..][..ports.len()].iter_mut().zip(quarters) {
                if let Some(quarters) = quarters {
                    *entry += by_quarters[quarters % MAX_PORTS];
                }
            }
        });
    }
}

/// The weight of a point at `distance` spacings in Lagrange's interpolation through the four nearest.
fn cubic(distance: f32) -> f32 {
    let common = (distance - 1.0) * (distance - 2.0);
    match distance {
        ..1.0 => common * (distance + 1.0) / 2.0,
        1.0..2.0 => common * (3.0 - distance) / 6.0,
        _ => 0.0,
    }
}

/// Continues each class along a straight line for `reach` elements into the margins. A class of one stays level.
fn extend(padded: &mut [Complex32], classes: usize, reach: usize) {
    let end = padded.len() - MARGIN;
    let far = if end - MARGIN > classes { 2 * classes } else { classes };
    for step in 0..reach {
        let (low, high) = (MARGIN - 1 - step, end + step);
        padded[low] = padded[low + classes] * 2.0 - padded[low + far];
        padded[high] = padded[high - classes] * 2.0 - padded[high - far];
    }
}

#[inline(always)]
fn weigh(taps: &[Quartet], quartets: &[Quartet]) -> [Complex32; MAX_PORTS] {
    let mut sums: Quartet = [0.0; _];
    for (taps, parts) in taps.iter().zip(quartets) {
        for ((sum, tap), part) in sums.iter_mut().zip(taps).zip(parts) {
            *sum += tap * part;
        }
    }
    cast(sums)
}

/// The DFT of length 4.
#[inline(always)]
fn transform([a, b, c, d]: [Complex32; MAX_PORTS]) -> [Complex32; MAX_PORTS] {
    let (even, odd, difference) = (a + c, b + d, a - c);
    let turned = Complex32::new(b.im - d.im, d.re - b.re);
    [even + odd, difference + turned, even - odd, difference - turned]
}
