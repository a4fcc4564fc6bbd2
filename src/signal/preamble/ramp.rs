//! A phase that rises evenly along a sequence: a delay in the frequency domain, or a shift in the time domain.

use std::f64::consts::TAU;

use num_complex::{Complex32, Complex64};

use crate::simd::{FloatSimd, Isa, dispatch};

/// [`rotate`] takes whole blocks of this many numbers.
pub const BLOCK: usize = 32;

/// Multiplies each `values[k]` by `scale` · e^(j2π(`first` + `step` · k)).
///
/// The phase is carried in double precision, so its error does not grow along the sequence.
pub fn rotate(isa: Isa, values: &mut [Complex32], scale: f64, first: f64, step: f64) {
    let narrow = |value: Complex64| Complex32::new(value.re as f32, value.im as f32);
    let (step, mut stride) = (Complex64::cis(TAU * step.fract()), Complex64::ONE);
    // Each phasor of a block, as the factors of a number and of that number with its parts exchanged.
    let (mut straight, mut crossed) = ([Complex32::ZERO; BLOCK], [Complex32::ZERO; BLOCK]);
    for (straight, crossed) in straight.iter_mut().zip(&mut crossed) {
        [*straight, *crossed] = factors(narrow(stride));
        stride *= step;
    }
    let mut start = Complex64::from_polar(scale, TAU * first.fract());
    dispatch!(isa, |simd| for block in values.as_chunks_mut::<BLOCK>().0 {
        rotate_block(simd, block, factors(narrow(start)), [&straight, &crossed]);
        start *= stride;
    });
}

/// What multiplies the parts of a number, and its exchanged parts, in its product with `factor`.
#[inline(always)]
pub fn factors(factor: Complex32) -> [Complex32; 2] {
    [Complex32::new(factor.re, factor.re), Complex32::new(-factor.im, factor.im)]
}

#[inline(always)]
fn rotate_block<S: FloatSimd>(
    simd: S,
    block: &mut [Complex32; BLOCK],
    start: [Complex32; 2],
    [straight, crossed]: [&[Complex32; BLOCK]; 2],
) {
    let start = [simd.splat_complex(start[0]), simd.splat_complex(start[1])];
    for register in 0..2 * BLOCK / S::LANES {
        let at = register * S::LANES / 2;
        let within = [simd.load_floats(&straight[at..]), simd.load_floats(&crossed[at..])];
        let mut values = simd.load_floats(&block[at..]);
        for [straight, crossed] in [start, within] {
            values = simd.mul_add(values, straight, simd.mul(simd.swap_parts(values), crossed));
        }
        simd.store_floats(&mut block[at..], values);
    }
}
