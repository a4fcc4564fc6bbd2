//! MMSE equalisation, with a subcarrier in each SIMD lane.
//!
//! The channel H is scaled for noise of unit power, so the MMSE estimate is (HᴴH + I)⁻¹Hᴴy. A layer's mean squared
//! error e is its entry on the diagonal of (HᴴH + I)⁻¹. Its estimate is biased by the factor 1 − e, and its SINR is (1
//! − e) / e. After the inverse DFT of transform precoding, the same holds with e averaged over the subcarriers.

use bytemuck::{cast_slice, cast_slice_mut};
use num_complex::Complex32;

use super::MAX_LAYERS;
use super::channel::SymbolChannel;
use super::rows::Rows;
use super::solve::System;
use crate::simd::{Isa, MAX_LANES, Planar, PlanarSimd, Split, dispatch};

/// The floor on the bias 1 − e, by which the estimates are divided.
const LEAST_BIAS: f32 = 1e-6;

/// Where the equalised subcarriers go.
pub(super) enum Output<'a> {
    /// Unbiased, and with the layers interleaved. Both buffers have slack.
    Points { points: &'a mut [Complex32], sinr: &'a mut [f32] },
    /// Still biased: a row for each layer, and then a row for each with its squared error in the real parts.
    Biased(&'a mut Rows),
}

/// Equalises the allocated REs, which `received` has for each antenna.
pub(super) fn equalize(isa: Isa, channel: &SymbolChannel, received: &[&[Complex32]], layers: usize, out: Output) {
    match layers {
        1 => dispatch!(isa, |simd| equalize_layers::<_, 1>(simd, channel, received, out)),
        2 => dispatch!(isa, |simd| equalize_layers::<_, 2>(simd, channel, received, out)),
        3 => dispatch!(isa, |simd| equalize_layers::<_, 3>(simd, channel, received, out)),
        _ => dispatch!(isa, |simd| equalize_layers::<_, 4>(simd, channel, received, out)),
    }
}

#[inline(always)]
fn equalize_layers<S: PlanarSimd, const L: usize>(
    simd: S,
    channel: &SymbolChannel,
    received: &[&[Complex32]],
    mut out: Output,
) {
    let input_gain = Planar::splat(simd, channel.input_gain);
    let places = (0..received[0].len()).step_by(S::LANES);
    for (at, terms) in places.zip(channel.registers::<S>(received.len() * L)) {
        // For one layer, unbiased MMSE is maximum-ratio combining, which needs only one division.
        let is_mrc = L == 1 && matches!(out, Output::Points { .. });
        let mut system = System::<S, L>::new(simd, if is_mrc { 0.0 } else { 1.0 });
        for (antenna, elements) in received.iter().enumerate() {
            let mut gains = [Planar::zero(simd); L];
            let terms: &[Split<S>] = &terms[antenna * L * channel.terms..][..L * channel.terms];
            for (term, &weight) in channel.weights[..channel.terms].iter().enumerate() {
                for (layer, gain) in gains.iter_mut().enumerate() {
                    *gain = gain.add_scaled(Planar::new(simd, terms[layer * channel.terms + term]), simd.splat(weight));
                }
            }
            system.observe(&gains, load_some(simd, &elements[at..]) * input_gain);
        }
        let power = system.matrix[0][0].re;
        let (values, errors) = system.solve(if is_mrc { LEAST_BIAS } else { 1.0 });
        match &mut out {
            Output::Points { points, sinr } if is_mrc => {
                values[0].store_interleaved(&mut points[at..]);
                simd.store_floats(&mut sinr[at..], power);
            }
            Output::Points { points, sinr } => {
                store_unbiased(simd, values, errors, &mut points[L * at..], &mut sinr[L * at..]);
            }
            Output::Biased(rows) => {
                for layer in 0..L {
                    values[layer].store(rows.row_mut(layer), at);
                    simd.store_floats(&mut rows.row_mut(L + layer)[at..], errors[layer]);
                }
            }
        }
    }
}

/// A register from the start of `elements`, with zeros for any that it lacks.
#[inline(always)]
fn load_some<S: PlanarSimd>(simd: S, elements: &[Complex32]) -> Planar<S> {
    if elements.len() >= S::LANES {
        return Planar::load_interleaved(simd, elements);
    }
    // Allocations are multiples of four subcarriers, and copies of a fixed size need no call to `memcpy`.
    let mut padded = [[Complex32::ZERO; 4]; MAX_LANES / 4];
    for (index, padded) in padded.iter_mut().enumerate() {
        if let Some(four) = elements.as_chunks().0.get(index) {
            *padded = *four;
        }
    }
    Planar::load_interleaved(simd, padded.as_flattened())
}

#[inline(always)]
fn store_unbiased<S: PlanarSimd, const L: usize>(
    simd: S,
    values: [Planar<S>; L],
    errors: [S::Floats; L],
    points: &mut [Complex32],
    sinr: &mut [f32],
) {
    let (mut re, mut im, mut ratios) = (errors, errors, errors);
    for layer in 0..L {
        let bias = simd.larger(simd.sub(simd.splat(1.0), errors[layer]), simd.splat(LEAST_BIAS));
        let point = values[layer].scale(simd.quotient(simd.splat(1.0), bias));
        (re[layer], im[layer], ratios[layer]) = (point.re, point.im, simd.quotient(bias, errors[layer]));
    }
    let (re, im, ratios) = (interleave(simd, re), interleave(simd, im), interleave(simd, ratios));
    for index in 0..L {
        Planar::new(simd, [re[index], im[index]]).store_interleaved(&mut points[index * S::LANES..]);
        simd.store_floats(&mut sinr[index * S::LANES..], ratios[index]);
    }
}

/// The first lane of every register, then the second of each, and so on.
#[inline(always)]
fn interleave<S: PlanarSimd, const L: usize>(simd: S, mut registers: [S::Floats; L]) -> [S::Floats; L] {
    if !L.is_power_of_two() {
        let before = registers;
        let (from, to) = (cast_slice::<_, f32>(&before), cast_slice_mut::<_, f32>(&mut registers));
        for (index, to) in to.iter_mut().enumerate() {
            *to = from[index % L * S::LANES + index / L];
        }
        return registers;
    }
    for _ in 0..L.ilog2() {
        let before = registers;
        for i in 0..L / 2 {
            [registers[2 * i], registers[2 * i + 1]] = simd.zip_floats(before[i], before[i + L / 2]);
        }
    }
    registers
}

/// Divides each layer of [`Output::Biased`] by its mean bias, into `spectrum`. Returns the SINR after despreading.
#[inline(always)]
pub(super) fn unbias_spread<S: PlanarSimd>(
    simd: S,
    rows: &mut Rows,
    layers: usize,
    len: usize,
    spectrum: &mut [Complex32],
) -> [f32; MAX_LAYERS] {
    let mut sinr = [0.0; MAX_LAYERS];
    for (layer, sinr) in sinr[..layers].iter_mut().enumerate() {
        let (errors, mut sum) = (rows.row_mut(layers + layer), simd.splat(0.0));
        errors[len..][..MAX_LANES].fill(0.0);
        for at in (0..len).step_by(S::LANES) {
            sum = simd.add(sum, simd.load_floats(&errors[at..]));
        }
        let error = simd.total(sum) / len as f32;
        let bias = (1.0 - error).max(LEAST_BIAS);
        let (values, gain, out) = (rows.row(layer), simd.splat(bias.recip()), &mut spectrum[layer * len..]);
        for at in (0..len).step_by(S::LANES) {
            Planar::load(simd, values, at).scale(gain).store_interleaved(&mut out[at..]);
        }
        *sinr = bias / error;
    }
    sinr
}
