//! The power of an SRS by delay, the noise in it, and the UE's strongest path.

use num_complex::Complex32;

use super::Layout;
use crate::receive::p_value::{self, Energy, quantile};
use crate::signal::dft::{Dft, Direction, Planner};
use crate::simd::{Aligned, Isa, dispatch};

/// Every sequence's length is a multiple of this.
const LENGTH_STEP: usize = 6;
/// The rounding of `f32`, as a power beside REs that lie near 1.
const LEAST_NOISE: f32 = 1e-13;
/// A path this far below the strongest bin may be the leakage or distortion of another UE.
const DYNAMIC_RANGE: f32 = 1e-5;
/// The search for the noise starts from the lowest third of the bins: a normal distribution's, in deviations.
const LOWEST_THIRD: f32 = -0.43;
/// Bins beyond this many deviations of the noise hold a signal.
const OCCUPIED: f32 = 3.3;
const CENSORING_ROUNDS: usize = 3;
/// The most bins that are sorted for the start of that search.
const MAX_SORTED: usize = 96;
/// One measure of the noise replaces another that lies this many deviations above it.
const MUCH_LOWER: f32 = 4.0;
/// A peak may lie between bins, so a search tries about this many independent delays in each.
const TRIALS_PER_BIN: f64 = 2.0;

/// The weighting of a row before its transform.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Taper {
    /// A path on a whole bin stays in it, but any other leaks far.
    None,
    /// A path takes four bins, and hardly leaks.
    Hann,
}

/// The inverse DFT of each length that has no prime factor above 5.
#[derive(Debug)]
pub(super) struct Transforms {
    /// By rising length.
    dfts: Box<[Dft]>,
    bins: Aligned<Complex32>,
    scratch: Aligned<Complex32>,
}

impl Transforms {
    pub fn new(isa: Isa, longest: usize) -> Self {
        let (mut planner, is_smooth) = (Planner::new(isa), |&len: &usize| 30u64.pow(12).is_multiple_of(len as u64));
        let lengths = (LENGTH_STEP..=longest).step_by(LENGTH_STEP).filter(is_smooth);
        let dfts: Box<[_]> = lengths.map(|len| planner.plan(len, Direction::Inverse)).collect();
        let scratch = Aligned::zeroed(dfts.iter().map(Dft::scratch_len).max().unwrap_or(0));
        Self { dfts, bins: Aligned::zeroed(longest), scratch }
    }

    /// The greatest length up to `len` that gives each of the `shifts` whole bins.
    pub fn longest_within(&self, len: usize, shifts: usize) -> usize {
        self.dfts.iter().map(Dft::len).rfind(|&bins| bins <= len && bins.is_multiple_of(shifts)).unwrap_or(len)
    }

    /// Transforms a `row` that has one of the lengths.
    pub fn run(&mut self, row: &[Complex32]) -> &[Complex32] {
        let (dft, bins) = (&self.dfts[self.dfts.partition_point(|dft| dft.len() < row.len())], &mut self.bins);
        dft.run(row, &mut bins[..row.len()], &mut self.scratch[..dft.scratch_len()]);
        &bins[..row.len()]
    }
}

/// The power of noise in an RE.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Noise {
    pub power: f32,
    /// The independent complex values that it is the mean of.
    terms: usize,
}

impl Noise {
    /// This, unless leakage has lifted it far above `other`.
    pub fn or_much_lower(self, other: Self) -> Self {
        let deviation = (self.terms.min(other.terms) as f32).sqrt().recip();
        if other.power * (MUCH_LOWER * deviation).exp() < self.power { other } else { self }
    }

    /// The probability that such noise puts a `path` of this energy somewhere in the window.
    pub fn p_value(self, layout: &Layout, path: Option<f32>) -> f64 {
        let noise = Energy { sum: self.power * self.terms as f32, terms: self.terms };
        let of_path = |sum| p_value::of_energy(Energy { sum, terms: layout.rows * layout.ports }, noise);
        path.map_or(1.0, |path| of_path(path) * TRIALS_PER_BIN * (layout.window() + 1) as f64)
    }
}

/// The power in each bin of delay, summed over the rows. White noise has the same power in a bin as in an RE.
#[derive(Debug)]
pub(super) struct Profile {
    isa: Isa,
    powers: Aligned<f32>,
}

impl Profile {
    pub fn new(isa: Isa, longest: usize) -> Self {
        Self { isa, powers: Aligned::zeroed(longest) }
    }

    pub fn clear(&mut self, layout: &Layout) {
        self.powers[..layout.bins].fill(0.0);
    }

    /// Adds the transform of a row.
    pub fn add(&mut self, bins: &[Complex32], taper: Taper) {
        let powers = &mut self.powers[..bins.len()];
        dispatch!(self.isa, |_simd| match taper {
            Taper::None => add_plain(bins, powers),
            Taper::Hann => add_tapered(bins, powers),
        });
    }

    /// The mean of the bins that hold no signal. At least a third of them must be such.
    pub fn noise(&self, layout: &Layout, taper: Taper) -> Noise {
        let (powers, rows) = (&self.powers[..layout.bins], layout.rows);
        // An odd step does not keep to the same place in each window.
        let (mut sorted, step) = ([0; MAX_SORTED], layout.bins.div_ceil(MAX_SORTED) | 1);
        let sorted = &mut sorted[..layout.bins.div_ceil(step)];
        sorted.iter_mut().zip(powers.iter().step_by(step)).for_each(|(bits, power)| *bits = power.to_bits());
        let third = f32::from_bits(*sorted.select_nth_unstable(sorted.len() / 3).1);

        let (mut mean, mut count) = (third / quantile(rows, LOWEST_THIRD), 0);
        for _ in 0..CENSORING_ROUNDS {
            let limit = (mean * quantile(rows, OCCUPIED)).max(third);
            let sum;
            (sum, count) = dispatch!(self.isa, |_simd| sum_up_to(powers, limit));
            mean = sum / count as f32;
        }
        // The taper makes neighbouring bins alike.
        let terms = if taper == Taper::Hann { (count * rows).div_ceil(2) } else { count * rows };
        Noise { power: (mean / rows as f32).max(LEAST_NOISE), terms }
    }

    /// The energy of all the ports at the delay of `bin`, which may be negative.
    pub fn at(&self, layout: &Layout, bin: isize) -> f32 {
        let stride = layout.bins / layout.ports;
        let first = bin.rem_euclid(stride as isize) as usize;
        (0..layout.ports).map(|port| self.powers[first + port * stride]).sum()
    }

    /// The highest peak in the UE's window, where `delay` has been taken out. The slope of a neighbour is no peak.
    pub fn peak(&self, layout: &Layout, delay: f64) -> Option<isize> {
        let (middle, reach) = (-delay * layout.bins as f64, layout.window() as f64 / 2.0);
        let (first, last) = ((middle - reach).ceil() as isize, (middle + reach).floor() as isize);
        let (mut before, mut here, mut best) = (self.at(layout, first - 1), self.at(layout, first), (None, 0.0));
        for bin in first..=last {
            let after = self.at(layout, bin + 1);
            if here > best.1 && here >= before && here >= after {
                best = (Some(bin), here);
            }
            (before, here) = (here, after);
        }
        best.0
    }

    /// The energy at `bin`, if it lies within the dynamic range.
    pub fn path(&self, layout: &Layout, bin: isize) -> Option<f32> {
        let strongest = self.powers[..layout.bins].iter().fold(0, |bits, power| power.to_bits().max(bits));
        Some(self.at(layout, bin)).filter(|&energy| energy > DYNAMIC_RANGE * f32::from_bits(strongest))
    }
}

#[inline(always)]
fn add_plain(bins: &[Complex32], powers: &mut [f32]) {
    for (power, bin) in powers.iter_mut().zip(bins) {
        *power += bin.norm_sqr();
    }
}

/// A Hann taper of the row is a second difference of its transform.
#[inline(always)]
fn add_tapered(bins: &[Complex32], powers: &mut [f32]) {
    #[inline(always)]
    fn tapered(before: Complex32, here: Complex32, after: Complex32) -> f32 {
        (here + here - before - after).norm_sqr() * (1.0 / 6.0)
    }
    let last = bins.len() - 1;
    powers[0] += tapered(bins[last], bins[0], bins[1]);
    powers[last] += tapered(bins[last - 1], bins[last], bins[0]);
    for (((power, before), here), after) in powers[1..last].iter_mut().zip(bins).zip(&bins[1..]).zip(&bins[2..]) {
        *power += tapered(*before, *here, *after);
    }
}

/// The sum and the number of the `powers` that do not exceed `limit`.
#[inline(always)]
fn sum_up_to(powers: &[f32], limit: f32) -> (f32, usize) {
    const LANES: usize = 16;
    let (whole, rest) = powers.as_chunks::<LANES>();
    let (mut sums, mut counts, mut last) = ([0.0; LANES], [0u32; LANES], [f32::INFINITY; LANES]);
    last[..rest.len()].copy_from_slice(rest);
    for powers in whole.iter().chain([&last]) {
        for ((sum, count), &power) in sums.iter_mut().zip(&mut counts).zip(powers) {
            *sum += if power <= limit { power } else { 0.0 };
            *count += u32::from(power <= limit);
        }
    }
    (sums.iter().sum(), counts.iter().sum::<u32>() as usize)
}
