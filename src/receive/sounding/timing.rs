//! The delay of an SRS, as the turns that its phase loses from one element of the sequence to the next.

use std::f64::consts::TAU;

use num_complex::Complex32;

use super::Layout;
use super::profile::{Noise, Profile};
use crate::receive::p_value::quantile;
use crate::signal::sounding::MAX_PORTS;

/// A bin counts as a path if it lies this many deviations above the noise.
const SIGNIFICANT: f32 = 4.5;
/// The bins on either side of a peak that the taper fills.
const MAIN_LOBE: isize = 2;
/// How many bins beyond its window a path's slope is followed.
const MAX_OVERHANG: isize = 4;

/// The power-weighted mean delay of the paths around `peak` in a tapered `profile`.
pub(super) fn mean_delay(profile: &Profile, layout: &Layout, peak: isize, noise: Noise) -> f64 {
    let terms = layout.rows * layout.ports;
    let floor = noise.power * terms as f32;
    let threshold = floor * quantile(terms, SIGNIFICANT);
    let (mut total, mut moment) = (0.0, 0.0);
    for bin in valley(profile, layout, peak, -1)..=valley(profile, layout, peak, 1) {
        let energy = profile.at(layout, bin);
        if energy > threshold || (bin - peak).abs() <= MAIN_LOBE && energy > floor {
            total += f64::from(energy - floor);
            moment += f64::from(energy - floor) * bin as f64;
        }
    }
    (if total > 0.0 { moment / total } else { peak as f64 }) / layout.bins as f64
}

/// The lowest point near one `side`, −1 or 1, of the window. It parts the UE's paths from those of its neighbour.
fn valley(profile: &Profile, layout: &Layout, peak: isize, side: isize) -> isize {
    let edge = side * (layout.window() / 2) as isize;
    let falls = |bin: isize, step: isize| profile.at(layout, bin + step) < profile.at(layout, bin);
    let (step, end) = if falls(edge, side) { (side, edge + side * MAX_OVERHANG) } else { (-side, peak) };
    let mut bin = edge;
    while bin != end && falls(bin, step) {
        bin += step;
    }
    bin
}

/// The drift of the phase along a short sequence.
///
/// The sum over a block with an element for each window cancels the UEs that are on time in other windows.
pub(super) struct Drift {
    windows: usize,
    ports: usize,
    block: usize,
    correlation: Complex32,
}

impl Drift {
    pub fn new(layout: &Layout, len: usize) -> Self {
        // A sequence of one block is cut in three, which lets the nearest UEs through.
        let block = if len > layout.windows { layout.windows } else { layout.windows / 3 };
        Self { windows: layout.windows, ports: layout.ports, block, correlation: Complex32::ZERO }
    }

    pub fn add(&mut self, row: &[Complex32]) {
        let mut previous = [Complex32::ZERO; MAX_PORTS];
        for block in row.chunks_exact(self.block) {
            // The ports' own sums are a DFT of these, which keeps inner products.
            let mut sums = [Complex32::ZERO; MAX_PORTS];
            for values in block.chunks_exact(self.ports) {
                sums.iter_mut().zip(values).for_each(|(sum, value)| *sum += value);
            }
            self.correlation += sums.iter().zip(previous).map(|(sum, earlier)| earlier * sum.conj()).sum::<Complex32>();
            previous = sums;
        }
    }

    /// The delay within the window.
    pub fn delay(&self) -> f64 {
        let windows = f64::from(self.correlation.arg()) / TAU * (self.windows / self.block) as f64;
        (windows - windows.round()) / self.windows as f64
    }
}
