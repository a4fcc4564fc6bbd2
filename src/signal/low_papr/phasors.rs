//! Points on a circle from phases that are whole numbers of steps.
//!
//! The phases live in `f32` lanes, where whole numbers under 2^24 are exact, and are reduced to half a turn either
//! way before anything is rounded.

use std::f32::consts::TAU;

use bytemuck::{cast, cast_slice};
use num_complex::Complex32;

use crate::simd::{FloatSimd, MAX_LANES, SplitSimd, number_in_lane};

/// The most phases in a list: whole registers.
pub(super) const MAX_LISTED: usize = 2 * MAX_LANES;

/// How many registers are made between two reductions of the phase. It grows by at most 265 turns in that time.
const UNREDUCED_STEPS: usize = 32;
/// Adding this and taking it away rounds to a whole number.
const ROUNDER: f32 = (3 << 22) as f32;
const TERMS: usize = 7;
/// sin(2πx)/x and cos(2πx) for |x| ≤ ½ in rising powers of x², interpolated at the Chebyshev nodes.
const SINE: [f32; TERMS] = [TAU, -41.341_7, 81.605_13, -76.703, 42.025_851, -14.899_578, 3.237_78];
const COSINE: [f32; TERMS] = [1.0, -19.739_204, 64.939_12, -85.450_11, 60.167_43, -25.966_885, 6.527_706];

/// The phase `square` · n² + `linear` · n + `constant`, where `steps` make a turn.
///
/// It stays exact while |`square`| ≤ 20 000 and the other fields are within 40 000.
#[derive(Clone, Copy, Debug)]
pub(in crate::signal) struct Chirp {
    pub steps: i32,
    pub square: i32,
    pub linear: i32,
    pub constant: i32,
}

/// Writes point n to place `offset` of group n in `out`. Each lane follows its own n by first and second differences.
#[inline(always)]
pub(super) fn chirp<S: SplitSimd, const GROUP: usize>(
    simd: S,
    chirp: Chirp,
    amplitude: f32,
    offset: usize,
    out: &mut [[Complex32; GROUP]],
) {
    let circle = Circle::new(simd, chirp.steps, amplitude);
    let (square, linear, lanes) = (chirp.square as f32, chirp.linear as f32, S::LANES as f32);
    let n = simd.load_floats(&const { lane_numbers(S::LANES) });
    let slope = simd.mul_add(n, simd.splat(square), simd.splat(linear));
    let mut phase = circle.reduce(simd.mul_add(n, slope, simd.splat(chirp.constant as f32)));
    let first_rise = simd.splat((square * lanes + linear) * lanes);
    let mut rise = circle.reduce(simd.mul_add(n, simd.splat(2.0 * square * lanes), first_rise));
    let bend = circle.reduce(simd.splat(2.0 * square * lanes * lanes));

    let (whole, rest) = out.split_at_mut(out.len() / S::LANES * S::LANES);
    for stretch in whole.chunks_mut(UNREDUCED_STEPS * S::LANES) {
        for register in stretch.chunks_exact_mut(S::LANES) {
            place(simd, circle.points(circle.reduce(phase)), offset, register);
            phase = simd.add(phase, rise);
            rise = simd.add(rise, bend);
        }
        (phase, rise) = (circle.reduce(phase), circle.reduce(rise));
    }
    if !rest.is_empty() {
        place(simd, circle.points(phase), offset, rest);
    }
}

/// The order in which [`SplitSimd::join`] needs its numbers. It spares the shuffles across the halves of a register.
const fn lane_numbers(lanes: usize) -> [f32; MAX_LANES] {
    let (mut numbers, mut lane) = ([0.0; MAX_LANES], 0);
    while lane < lanes {
        numbers[lane] = number_in_lane(lanes, lane) as f32;
        lane += 1;
    }
    numbers
}

#[inline(always)]
fn place<S: SplitSimd, const GROUP: usize>(
    simd: S,
    [re, im]: [S::Floats; 2],
    offset: usize,
    out: &mut [[Complex32; GROUP]],
) {
    let joined = simd.join(re, im);
    if GROUP == 1 && out.len() == S::LANES {
        return out.as_flattened_mut().copy_from_slice(cast_slice(&joined));
    }
    // As one `f64`, a point takes one store.
    for (group, point) in out.iter_mut().zip(cast_slice::<_, f64>(&joined)) {
        group[offset % GROUP] = cast(*point);
    }
}

/// The first `out.len()` of `phases`, where `steps` make a turn.
#[inline(always)]
pub(super) fn listed<S: FloatSimd>(
    simd: S,
    phases: &[f32; MAX_LISTED],
    steps: i32,
    amplitude: f32,
    out: &mut [Complex32],
) {
    let circle = Circle::new(simd, steps, amplitude);
    for (phases, out) in phases.chunks_exact(S::LANES).zip(out.chunks_mut(S::LANES)) {
        let [re, im] = circle.points(circle.reduce(simd.load_floats(phases)));
        out.copy_from_slice(&cast_slice(&simd.zip_floats(re, im))[..out.len()]);
    }
}

struct Circle<S: FloatSimd> {
    simd: S,
    minus_steps: S::Floats,
    turns_per_step: S::Floats,
    amplitude: S::Floats,
}

impl<S: FloatSimd> Circle<S> {
    #[inline(always)]
    fn new(simd: S, steps: i32, amplitude: f32) -> Self {
        let steps = steps as f32;
        let (minus_steps, turns_per_step) = (simd.splat(-steps), simd.splat(steps.recip()));
        Self { simd, minus_steps, turns_per_step, amplitude: simd.splat(amplitude) }
    }

    /// Takes away the nearest whole number of turns.
    #[inline(always)]
    fn reduce(&self, phase: S::Floats) -> S::Floats {
        let simd = self.simd;
        let turns = simd.add(simd.mul_add(phase, self.turns_per_step, simd.splat(ROUNDER)), simd.splat(-ROUNDER));
        simd.mul_add(turns, self.minus_steps, phase)
    }

    /// The real and imaginary parts of a point for each lane of a reduced `phase`.
    #[inline(always)]
    fn points(&self, phase: S::Floats) -> [S::Floats; 2] {
        let simd = self.simd;
        let x = simd.mul(phase, self.turns_per_step);
        let x_squared = simd.mul(x, x);
        let re = simd.mul(polynomial(simd, &COSINE, x_squared), self.amplitude);
        let im = simd.mul(polynomial(simd, &SINE, x_squared), simd.mul(x, self.amplitude));
        [re, im]
    }
}

#[inline(always)]
fn polynomial<S: FloatSimd>(simd: S, coefficients: &[f32; TERMS], x: S::Floats) -> S::Floats {
    let mut sum = simd.splat(coefficients[TERMS - 1]);
    for &coefficient in coefficients[..TERMS - 1].iter().rev() {
        sum = simd.mul_add(sum, x, simd.splat(coefficient));
    }
    sum
}
