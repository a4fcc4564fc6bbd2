//! Statistics of equalised points beside the nearest constellation points.

use std::ops::{AddAssign, Range};

use num_complex::Complex32;

use crate::signal::Modulation;
use crate::simd::{MAX_LANES, Planar, PlanarSimd};

/// The points that are sampled together, on any instruction set.
pub(super) const BLOCK: usize = MAX_LANES;

/// Some points and their SINR, padded with zeros to whole blocks. An SINR of 0 marks a point that does not count.
#[derive(Clone, Copy)]
pub(super) struct Strip<'a> {
    pub points: &'a [Complex32],
    pub sinr: &'a [f32],
    pub modulation: Modulation,
}

impl Strip<'_> {
    pub fn blocks(&self) -> usize {
        self.points.len() / BLOCK
    }

    /// The registers of every `stride`th of these `blocks`.
    #[inline(always)]
    fn places<S: PlanarSimd>(blocks: Range<usize>, stride: usize) -> impl Iterator<Item = usize> {
        blocks.step_by(stride).flat_map(|block| (block * BLOCK..(block + 1) * BLOCK).step_by(S::LANES))
    }

    /// Compares every `stride`th block from `first` on, times `factor`, with the constellation.
    #[inline(always)]
    pub fn compare<S: PlanarSimd>(&self, simd: S, [first, stride]: [usize; 2], factor: Complex32) -> Comparison {
        let (slicer, factor, one) = (Slicer::new(simd, self.modulation), Planar::splat(simd, factor), simd.splat(1.0));
        let ([mut count, mut error, mut misfit, mut mse, mut weight], mut inner) =
            ([simd.splat(0.0); 5], Planar::zero(simd));
        for at in Self::places::<S>(first..self.blocks(), stride) {
            let (point, sinr) =
                (Planar::load_interleaved(simd, &self.points[at..]) * factor, simd.load_floats(&self.sinr[at..]));
            let counts = simd.sub(one, simd.larger(simd.mul_sub_from(sinr, simd.splat(1e20), one), simd.splat(0.0)));
            let nearest = slicer.nearest(point);
            let distance = (point - nearest).power_onto(simd.splat(0.0));
            (count, error) = (simd.add(count, counts), simd.mul_add(distance, counts, error));
            (misfit, mse) =
                (simd.mul_add(distance, sinr, misfit), simd.add(mse, simd.quotient(counts, simd.add(one, sinr))));
            inner = inner.add_inner(nearest.scale(sinr), point);
            weight = simd.mul_add(nearest.power_onto(simd.splat(0.0)), sinr, weight);
        }
        let (count, error, misfit) = (simd.total(count), simd.total(error), simd.total(misfit));
        Comparison { count, error, misfit, mse: simd.total(mse), inner: inner.total(), weight: simd.total(weight) }
    }

    /// Writes each point's difference from the nearest constellation point.
    #[inline(always)]
    pub fn write_errors<S: PlanarSimd>(&self, simd: S, out: &mut [Complex32]) {
        let slicer = Slicer::new(simd, self.modulation);
        for at in (0..self.points.len()).step_by(S::LANES) {
            let point = Planar::load_split(simd, &self.points[at..]);
            (point - slicer.nearest(point)).store_joined(&mut out[at..]);
        }
    }

    /// Adds each point's squared error times its SINR to `sums`.
    #[inline(always)]
    pub fn add_misfits<S: PlanarSimd>(&self, simd: S, sums: &mut [f32]) {
        let slicer = Slicer::new(simd, self.modulation);
        for at in (0..self.points.len()).step_by(S::LANES) {
            let point = Planar::load_interleaved(simd, &self.points[at..]);
            let distance = (point - slicer.nearest(point)).power_onto(simd.splat(0.0));
            let sum = simd.mul_add(distance, simd.load_floats(&self.sinr[at..]), simd.load_floats(&sums[at..]));
            simd.store_floats(&mut sums[at..], sum);
        }
    }

    /// The fourth powers of every `stride`th of these `blocks`. Those of a square constellation have a negative mean,
    /// so they show its phase without any decision.
    #[inline(always)]
    pub fn fourth_powers<S: PlanarSimd>(&self, simd: S, blocks: Range<usize>, stride: usize) -> FourthPowers {
        /// Limits |y|⁴ a little above that of a corner, or noise would swamp the sum.
        const LIMIT: f32 = 6.0;
        let (mut sum, [mut expected, mut power], one) = (Planar::zero(simd), [simd.splat(0.0); 2], simd.splat(1.0));
        for at in Self::places::<S>(blocks, stride) {
            let sinr = simd.load_floats(&self.sinr[at..]);
            let bias = simd.quotient(sinr, simd.add(one, sinr));
            // The root of the bias gives every point the same mean power.
            let point = Planar::load_interleaved(simd, &self.points[at..]);
            let square = (point * point).scale(bias);
            let excess = simd.larger(simd.mul(square.power_onto(simd.splat(0.0)), simd.splat(LIMIT.recip())), one);
            let share = simd.mul(bias, bias);
            let fourth = (square * square).scale(simd.quotient(share, excess));
            (sum, expected, power) = (sum + fourth, simd.mul_add(share, share, expected), fourth.power_onto(power));
        }
        let mean = match self.modulation.bits_per_symbol() {
            1 | 2 => 1.0,
            4 => 0.68,
            _ => 0.61,
        };
        FourthPowers { sum: -sum.total(), expected: mean * simd.total(expected), power: simd.total(power) }
    }
}

/// Sums over the points that count.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Comparison {
    pub count: f32,
    /// The squared distance from the nearest point; and that times the SINR, which should average 1 at most.
    pub error: f32,
    pub misfit: f32,
    /// The squared error that the SINR predicts for an MMSE estimate.
    pub mse: f32,
    /// The point times the conjugate of the nearest, and the nearest's power, both times the SINR.
    pub inner: Complex32,
    pub weight: f32,
}

impl AddAssign for Comparison {
    fn add_assign(&mut self, other: Self) {
        (self.count, self.error, self.misfit) =
            (self.count + other.count, self.error + other.error, self.misfit + other.misfit);
        (self.mse, self.inner, self.weight) =
            (self.mse + other.mse, self.inner + other.inner, self.weight + other.weight);
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct FourthPowers {
    /// Negated, so that it is real and positive if the phase is right.
    pub sum: Complex32,
    /// What it would then be on average, and the sum of the squares of its terms.
    pub expected: f32,
    pub power: f32,
}

/// The mean power of a modulation's points if they are odd integers. π/2-BPSK has QPSK's points.
pub(super) fn integer_power(modulation: Modulation) -> f32 {
    (2 * ((1 << (2 * modulation.bits_per_symbol().div_ceil(2))) - 1) / 3) as f32
}

#[derive(Clone, Copy)]
struct Slicer<S: PlanarSimd> {
    simd: S,
    scale: S::Floats,
    unit: S::Floats,
    /// The lowest level.
    least: S::Floats,
}

impl<S: PlanarSimd> Slicer<S> {
    #[inline(always)]
    fn new(simd: S, modulation: Modulation) -> Self {
        let (scale, levels) = (integer_power(modulation).sqrt(), 1 << modulation.bits_per_symbol().div_ceil(2));
        Self { simd, scale: simd.splat(scale), unit: simd.splat(scale.recip()), least: simd.splat((1 - levels) as f32) }
    }

    #[inline(always)]
    fn nearest(self, point: Planar<S>) -> Planar<S> {
        Planar::new(self.simd, [self.level(point.re), self.level(point.im)])
    }

    #[inline(always)]
    fn level(self, part: S::Floats) -> S::Floats {
        /// Floats of this size are even integers.
        const EVEN: f32 = (3 << 23) as f32;
        let (simd, one, even) = (self.simd, self.simd.splat(1.0), self.simd.splat(EVEN));
        let negated =
            simd.larger(simd.sub(simd.splat(0.0), simd.larger(simd.mul(part, self.scale), self.least)), self.least);
        simd.mul(simd.sub(one, simd.sub(simd.add(simd.add(negated, one), even), even)), self.unit)
    }
}
