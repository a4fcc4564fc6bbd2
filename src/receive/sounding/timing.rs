//! The delay of an SRS, as the turns that its phase loses from one element of the sequence to the next.

use std::f64::consts::TAU;
use std::ops::RangeInclusive;

use num_complex::Complex32;

use super::Layout;
use super::profile::{Energies, Noise, Profile};
use crate::receive::p_value::quantile;
use crate::signal::sounding::MAX_PORTS;

/// A bin counts as a path if it lies this many deviations above the noise.
const SIGNIFICANT: f32 = 4.5;
/// The bins on either side of a peak that the taper fills.
const MAIN_LOBE: isize = 2;
/// How many bins beyond a border a path's slope is followed.
const MAX_OVERHANG: isize = 4;
/// Paths up to this many windows late may be a UE's echoes, since UEs are timed by their first paths.
const LATEST_ECHO: f64 = 0.8;
/// Those beyond its window count as such if they have at most this share of its other paths' energy.
const STRONGEST_ECHO: f32 = 0.25;

/// The paths in a profile.
pub(super) struct Paths<'a> {
    energies: Energies<'a>,
    floor: f32,
    threshold: f32,
}

impl<'a> Paths<'a> {
    pub fn new(profile: &'a Profile, noise: Noise) -> Self {
        let floor = noise.power * profile.terms() as f32;
        Self { energies: profile.energies(), floor, threshold: floor * quantile(profile.terms(), SIGNIFICANT) }
    }

    /// The energy of `bin` above the noise, or 0 if it holds no path.
    #[inline(always)]
    pub fn at(&self, bin: isize) -> f32 {
        let energy = self.energies.at(bin);
        if energy > self.threshold { energy - self.floor } else { 0.0 }
    }

    /// The bins of the UE whose strongest path is at `peak`.
    pub fn territory(&self, layout: &Layout, peak: isize) -> RangeInclusive<isize> {
        territory(|bin| self.at(bin), (0.0, layout.window() as f64), peak, layout.stride())
    }

    /// The power-weighted mean delay of that UE's paths.
    pub fn mean_delay(&self, layout: &Layout, peak: isize) -> f64 {
        let (mut total, mut moment) = (0.0, 0.0);
        for bin in self.territory(layout, peak) {
            let energy =
                if (bin - peak).abs() <= MAIN_LOBE { self.energies.at(bin) - self.floor } else { self.at(bin) };
            if energy > 0.0 {
                total += f64::from(energy);
                moment += f64::from(energy) * bin as f64;
            }
        }
        (if total > 0.0 { moment / total } else { peak as f64 }) / layout.bins as f64
    }
}

/// The points of a spectrum that belong to the UE with a path at `peak`, whose window has this `middle` and `width`. The
/// spectrum repeats after `period` points.
///
/// They are those of its window, less the late echoes of the UE before it, and with its own.
pub(super) fn territory(
    at: impl Fn(isize) -> f32,
    (middle, width): (f64, f64),
    peak: isize,
    period: usize,
) -> RangeInclusive<isize> {
    // The lowest point near so many `windows` from the middle, on one `side` of the peak, −1 or 1.
    let valley = |windows: f64, side: isize| {
        let border = (middle + windows * width + 0.5 - 0.25 * side as f64).floor() as isize;
        let mut point = if (border - peak) * side > 0 { border } else { peak };
        let falls = |point: isize, step: isize| at(point + step) < at(point);
        let (step, end) = if falls(point, side) { (side, point + side * MAX_OVERHANG) } else { (-side, peak) };
        while point != end && falls(point, step) {
            point += step;
        }
        point
    };
    let energy = |first: isize, end: isize| (first..end).map(&at).sum::<f32>();
    let (mut first, mut last) = (valley(-0.5, -1), valley(0.5, 1));
    let (later_first, later_last) = (valley(LATEST_ECHO - 1.0, -1), valley(LATEST_ECHO, 1));
    let (early, late) = (energy(first, later_first), energy(last + 1, later_last + 1));
    if early + late > 0.0 {
        let (own, before) = (energy(first.max(later_first), last + 1), energy(first - width as isize, first));
        if early > 0.0 && early < STRONGEST_ECHO * own.min(before) {
            first = later_first;
        }
        if late > 0.0 && late < STRONGEST_ECHO * own {
            last = later_last;
        }
    }
    first..=last.min(first + period as isize - 1)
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
