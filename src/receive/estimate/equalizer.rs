//! MMSE equalisation, with a subcarrier in each SIMD lane.
//!
//! The channel H is scaled or whitened for noise of unit power. With tones and the estimate's own error, a subcarrier has
//! the noise n, and the MMSE estimate is (HᴴH + nI)⁻¹Hᴴy. A layer's mean squared error e is n times its entry on the
//! diagonal of that inverse. Its estimate is biased by the factor 1 − e, and its SINR is (1 − e) / e. After the inverse
//! DFT of transform precoding, the same holds with e averaged over the subcarriers.

use bytemuck::{cast_slice, cast_slice_mut};
use num_complex::Complex32;

use super::MAX_LAYERS;
use super::channel::{Channel, SymbolChannel};
use super::rows::{Rows, load_some};
use super::solve::System;
use super::tones::Tones;
use crate::receive::MAX_ANTENNAS;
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

/// What the equaliser needs of one symbol.
pub(super) struct Input<'a> {
    pub channel: &'a Channel,
    /// The channel's own values, or whitened ones.
    pub values: &'a [f32],
    pub hop: usize,
    pub symbol: SymbolChannel,
    /// The allocated REs of each antenna, and the factor that gives it unit noise.
    pub received: &'a [&'a [Complex32]],
    pub scales: [f32; MAX_ANTENNAS],
    /// A row with each subcarrier's noise as its real part, and its share of the estimate's error as its imaginary.
    pub noise: &'a [f32],
}

pub(super) fn equalize(isa: Isa, input: &Input, out: Output) {
    match input.channel.layers {
        1 => dispatch!(isa, |simd| equalize_layers::<_, 1>(simd, input, out)),
        2 => dispatch!(isa, |simd| equalize_layers::<_, 2>(simd, input, out)),
        3 => dispatch!(isa, |simd| equalize_layers::<_, 3>(simd, input, out)),
        _ => dispatch!(isa, |simd| equalize_layers::<_, 4>(simd, input, out)),
    }
}

#[inline(always)]
fn equalize_layers<S: PlanarSimd, const L: usize>(simd: S, input: &Input, mut out: Output) {
    let (count, [from_noise, from_curvature]) = (input.symbol.terms, input.symbol.errors);
    let weights = input.scales.map(|scale| input.symbol.weights.map(|weight| weight * scale));
    let turns = input.scales.map(|scale| input.symbol.turn.conj() * scale);
    let places = (0..input.received[0].len()).step_by(S::LANES);
    for (at, terms) in places.zip(input.channel.registers_in::<S>(input.values, input.hop)) {
        let profile = Planar::load(simd, input.noise, at);
        let noise = simd.mul_add(profile.im, simd.splat(from_noise), simd.add(profile.re, simd.splat(from_curvature)));
        // For one layer, unbiased MMSE is maximum-ratio combining.
        let is_mrc = L == 1 && matches!(out, Output::Points { .. });
        let mut system = System::<S, L>::new(simd, if is_mrc { simd.splat(0.0) } else { noise });
        for (((elements, terms), weights), &turn) in
            input.received.iter().zip(terms.chunks_exact(L * count)).zip(&weights).zip(&turns)
        {
            let (mut gains, terms): (_, &[Split<S>]) = ([Planar::zero(simd); L], terms);
            for (term, &weight) in weights[..count].iter().enumerate() {
                for (layer, gain) in gains.iter_mut().enumerate() {
                    *gain = gain.add_scaled(Planar::new(simd, terms[layer * count + term]), simd.splat(weight));
                }
            }
            system.observe(&gains, load_some(simd, &elements[at..]) * Planar::splat(simd, turn));
        }
        let power = system.matrix[0][0].re;
        let (values, mut errors) = system.solve(if is_mrc { simd.splat(LEAST_BIAS) } else { noise });
        for error in &mut errors {
            *error = simd.mul(*error, noise);
        }
        match &mut out {
            Output::Points { points, sinr } if is_mrc => {
                values[0].store_interleaved(&mut points[at..]);
                simd.store_floats(&mut sinr[at..], simd.quotient(power, noise));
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
///
/// Both leave the `tones` out, since decisions will restore those subcarriers.
#[inline(always)]
pub(super) fn unbias_spread<S: PlanarSimd>(
    simd: S,
    rows: &mut Rows,
    [layers, len]: [usize; 2],
    tones: &Tones,
    spectrum: &mut [Complex32],
) -> [f32; MAX_LAYERS] {
    let mut sinr = [0.0; MAX_LAYERS];
    for (layer, sinr) in sinr[..layers].iter_mut().enumerate() {
        let (errors, mut sum) = (rows.row_mut(layers + layer), simd.splat(0.0));
        errors[len..][..MAX_LANES].fill(0.0);
        tones.iter().for_each(|tone| errors[tone.subcarrier] = 0.0);
        for at in (0..len).step_by(S::LANES) {
            sum = simd.add(sum, simd.load_floats(&errors[at..]));
        }
        let error = (simd.total(sum) / (len - tones.len()) as f32).max(f32::MIN_POSITIVE);
        let bias = (1.0 - error).max(LEAST_BIAS);
        let (values, gain, out) = (rows.row(layer), simd.splat(bias.recip()), &mut spectrum[layer * len..]);
        for at in (0..len).step_by(S::LANES) {
            Planar::load(simd, values, at).scale(gain).store_interleaved(&mut out[at..]);
        }
        *sinr = bias / error;
    }
    sinr
}
