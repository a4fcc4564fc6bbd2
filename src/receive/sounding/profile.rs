//! The power of an SRS by delay, the noise in it, and the UE's strongest path.

use num_complex::Complex32;

use super::Layout;
use super::rows::Rows;
use crate::receive::p_value::{self, Energy, quantile};
use crate::signal::dft::{Dft, Direction, Planner};
use crate::simd::{Aligned, Isa, dispatch};

/// Every sequence's length is a multiple of this.
const LENGTH_STEP: usize = 6;
/// The rounding of `f32`, as a power beside the largest element.
const LEAST_NOISE: f32 = 1e-13;
/// A path this far below the strongest bin may be the leakage or distortion of another UE.
const DYNAMIC_RANGE: f32 = 1e-5;
/// The search for the noise starts from the lowest third of the bins: a normal distribution's, in deviations.
const LOWEST_THIRD: f32 = -0.43;
/// Bins beyond this many deviations of the noise hold a signal.
const OCCUPIED: f32 = 3.3;
const CENSORING_ROUNDS: usize = 3;
/// The most bins that are sorted for the start of that search.
const MAX_SORTED: usize = 48;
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
        let within = &self.dfts[..self.dfts.partition_point(|dft| dft.len() <= len)];
        within.iter().map(Dft::len).rfind(|bins| bins.is_multiple_of(shifts)).unwrap_or(len)
    }

    /// Gives the transform of each row of a live antenna to `take`, with that antenna.
    pub fn run_rows(&mut self, rows: &Rows, layout: &Layout, mut take: impl FnMut(usize, &[Complex32])) {
        let dft = &self.dfts[self.dfts.partition_point(|dft| dft.len() < layout.bins)];
        let (bins, scratch) = (&mut self.bins[..layout.bins], &mut self.scratch[..dft.scratch_len()]);
        for antenna in rows.live.iter() {
            for group in 0..rows.groups {
                dft.run(&rows.row(group, antenna)[..layout.bins], bins, scratch);
                take(antenna, bins);
            }
        }
    }
}

/// The power of noise in an RE.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Noise {
    pub power: f32,
    /// The independent complex values that it is the mean of.
    pub terms: usize,
}

impl Noise {
    /// This, unless leakage has lifted it far above `other`.
    pub fn or_much_lower(self, other: Self) -> Self {
        let deviation = (self.terms.min(other.terms) as f32).sqrt().recip();
        if other.power * (MUCH_LOWER * deviation).exp() < self.power { other } else { self }
    }

    /// The probability that such noise puts `path` somewhere in the window.
    pub fn p_value(self, layout: &Layout, path: Option<Energy>) -> f64 {
        let noise = Energy { sum: self.power * self.terms as f32, terms: self.terms };
        path.map_or(1.0, |path| p_value::of_energy(path, noise) * TRIALS_PER_BIN * (layout.window() + 1) as f64)
    }
}

/// The power in each bin of delay, summed over some rows. White noise has the same power in a bin as in an RE.
#[derive(Debug)]
pub(super) struct Profile {
    isa: Isa,
    taper: Taper,
    bins: usize,
    rows: usize,
    powers: Aligned<f32>,
    /// The sum over the ports at each delay of the first port.
    folded: Aligned<f32>,
    stride: usize,
    ports: usize,
}

impl Profile {
    pub fn new(isa: Isa, taper: Taper, longest: usize) -> Self {
        let (powers, folded) = (Aligned::zeroed(longest), Aligned::zeroed(longest));
        Self { isa, taper, bins: 0, rows: 0, powers, folded, stride: 0, ports: 0 }
    }

    pub fn clear(&mut self, layout: &Layout) {
        (self.bins, self.rows, self.stride, self.ports) = (layout.bins, 0, layout.stride(), layout.ports);
        self.powers[..layout.bins].fill(0.0);
    }

    /// Adds the transform of a row.
    pub fn add(&mut self, bins: &[Complex32]) {
        let powers = &mut self.powers[..bins.len()];
        dispatch!(self.isa, |_simd| match self.taper {
            Taper::None => add_plain(bins, powers),
            Taper::Hann => add_tapered(bins, powers),
        });
        self.rows += 1;
    }

    /// Adds the rows of `other`.
    pub fn merge(&mut self, other: &Self) {
        let powers = self.powers[..self.bins].iter_mut().zip(&other.powers[..self.bins]);
        powers.for_each(|(sum, power)| *sum += power);
        self.rows += other.rows;
    }

    /// Sums the ports for [`Profile::energies`], once every row has been added.
    pub fn fold(&mut self) {
        let (first, others) = self.powers[..self.bins].split_at(self.stride);
        self.folded[..self.stride].copy_from_slice(first);
        for powers in others.chunks_exact(self.stride) {
            self.folded.iter_mut().zip(powers).for_each(|(sum, power)| *sum += power);
        }
    }

    /// The independent complex values whose powers [`Profile::energies`] sums.
    pub fn terms(&self) -> usize {
        self.rows * self.ports
    }

    /// The mean of the bins that hold no signal, in rows of this `level`. At least a third of them must be such.
    pub fn noise(&self, level: f32) -> Noise {
        let (powers, rows) = (&self.powers[..self.bins], self.rows);
        // A step that is prime to the number of windows does not keep to the same place in each.
        let least = self.bins.div_ceil(MAX_SORTED) | 1;
        let (mut sorted, step) = ([0; MAX_SORTED], if least.is_multiple_of(3) { least + 2 } else { least });
        let sorted = &mut sorted[..self.bins.div_ceil(step)];
        sorted.iter_mut().zip(powers.iter().step_by(step)).for_each(|(bits, power)| *bits = power.to_bits());
        let third = f32::from_bits(*sorted.select_nth_unstable(sorted.len() / 3).1);

        let (mut mean, mut count, occupied) = (third / quantile(rows, LOWEST_THIRD), 0, quantile(rows, OCCUPIED));
        for _ in 0..CENSORING_ROUNDS {
            let limit = (mean * occupied).max(third);
            let (sum, kept) = dispatch!(self.isa, |_simd| sum_up_to(powers, limit));
            mean = sum / kept as f32;
            if std::mem::replace(&mut count, kept) == kept {
                break;
            }
        }
        // The taper makes neighbouring bins alike.
        let terms = if self.taper == Taper::Hann { (count * rows).div_ceil(2) } else { count * rows };
        Noise { power: (mean / rows as f32).max(LEAST_NOISE * level).max(f32::MIN_POSITIVE), terms }
    }

    /// The energy of all the ports at each delay.
    pub fn energies(&self) -> Energies<'_> {
        Energies(&self.folded[..self.stride])
    }

    /// The same at the delay of one `bin`, in a profile that has not been folded.
    pub fn unfolded_at(&self, bin: isize) -> f32 {
        self.powers[wrap(bin, self.stride)..self.bins].iter().step_by(self.stride).sum()
    }

    /// The highest peak in the UE's window, where `delay` has been taken out. The slope of a neighbour is no peak.
    pub fn peak(&self, layout: &Layout, delay: f64) -> Option<isize> {
        let (middle, reach) = (-delay * layout.bins as f64, layout.window() as f64 / 2.0);
        let (first, last) = ((middle - reach).ceil() as isize, (middle + reach).floor() as isize);
        let energies = self.energies();
        let (mut before, mut here, mut best) = (energies.at(first - 1), energies.at(first), (None, 0.0));
        for bin in first..=last {
            let after = energies.at(bin + 1);
            if here > best.1 && here >= before && here >= after {
                best = (Some(bin), here);
            }
            (before, here) = (here, after);
        }
        best.0
    }

    /// The energy at `bin`, if it lies within the dynamic range.
    pub fn path(&self, bin: isize) -> Option<Energy> {
        let strongest = f32::from_bits(dispatch!(self.isa, |_simd| highest(&self.powers[..self.bins])));
        Some(Energy { sum: self.energies().at(bin), terms: self.terms() })
            .filter(|path| path.sum > DYNAMIC_RANGE * strongest)
    }
}

/// A profile summed over the ports.
#[derive(Clone, Copy)]
pub(super) struct Energies<'a>(&'a [f32]);

impl Energies<'_> {
    /// `bin` may lie a few periods away on either side.
    #[inline(always)]
    pub fn at(self, bin: isize) -> f32 {
        self.0[wrap(bin, self.0.len())]
    }
}

/// The remainder of an `index` that lies near the first `period`, without a division.
#[inline(always)]
pub(super) fn wrap(mut index: isize, period: usize) -> usize {
    while index as usize >= period {
        index += if index < 0 { period as isize } else { -(period as isize) };
    }
    index as usize
}

/// The bits of the highest of some `powers`, which are in the same order as the powers themselves.
#[inline(always)]
pub(super) fn highest(powers: &[f32]) -> u32 {
    let mut highest = 0;
    for power in powers {
        highest = power.to_bits().max(highest);
    }
    highest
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
pub(super) fn sum_up_to(powers: &[f32], limit: f32) -> (f32, usize) {
    const LANES: usize = 16;
    let (whole, rest) = powers.as_chunks::<LANES>();
    let (mut sums, mut counts, mut last) = ([0.0; LANES], [0u32; LANES], [f32::INFINITY; LANES]);
    last[..rest.len()].copy_from_slice(rest);
    for part in [whole, &[last]] {
        for powers in part {
            for ((sum, count), &power) in sums.iter_mut().zip(&mut counts).zip(powers) {
                *sum += if power <= limit { power } else { 0.0 };
                *count += u32::from(power <= limit);
            }
        }
    }
    (sums.iter().sum(), counts.iter().sum::<u32>() as usize)
}
