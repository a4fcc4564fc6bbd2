//! Tones, such as carrier leakage or a spur: subcarriers whose residual stands far above their neighbours'.

use arrayvec::ArrayVec;

use super::dmrs::Dmrs;
use super::residual::Residual;
use super::shape::Shape;
use super::statistics::outlier_ratio;
use crate::receive::MAX_ANTENNAS;
use crate::signal::SUBCARRIERS_PER_PRB;
use crate::simd::{Planar, PlanarSimd};

/// More than this in a hop are interference over whole PRBs, which the covariance deals with.
const MAX_TONES: usize = 16;

#[derive(Clone, Copy, Debug)]
pub(super) struct Tone {
    /// Counted within the allocation.
    pub subcarrier: usize,
    pub powers: [f32; MAX_ANTENNAS],
}

/// The tones of one hop.
pub(super) type Tones = ArrayVec<Tone, MAX_TONES>;

/// Writes each subcarrier's residual over the noise to `powers`, summed over a hop's DM-RS symbols and the antennas.
/// Returns the sum and the largest of them.
#[inline(always)]
pub(super) fn sum_powers<S: PlanarSimd>(
    simd: S,
    shape: &Shape,
    residual: &Residual,
    hop: usize,
    powers: &mut [f32],
) -> [f32; 2] {
    let len = shape.subcarriers().next_multiple_of(S::LANES);
    powers[..len].fill(0.0);
    for row in shape.rows_of(hop) {
        let (errors, weight) = (residual.errors.row(row), simd.splat(residual.inverse_noise(row % shape.antennas)));
        for at in (0..len).step_by(S::LANES) {
            let power = Planar::load(simd, errors, at).power_onto(simd.splat(0.0));
            let sum = simd.mul_add(power, weight, simd.load_floats(&powers[at..]));
            simd.store_floats(&mut powers[at..], sum);
        }
    }
    let (mut sum, mut most) = (simd.splat(0.0), simd.splat(0.0));
    for powers in powers[..len].chunks_exact(S::LANES) {
        (sum, most) = (simd.add(sum, simd.load_floats(powers)), simd.larger(most, simd.load_floats(powers)));
    }
    [simd.total(sum), bytemuck::cast_slice::<_, f32>(&[most]).iter().copied().fold(0.0, f32::max)]
}

/// Adds the tones among the `powers` of [`sum_powers`] to `tones`, and replaces what was received on them by what the
/// other subcarriers predict. Tells whether it found any.
pub(super) fn erase(
    shape: &Shape,
    (dmrs, residual): (&mut Dmrs, &Residual),
    hop: usize,
    (powers, [sum, most]): (&[f32], [f32; 2]),
    tones: &mut Tones,
) -> bool {
    let (rows, known) = (shape.rows_of(hop), shape.prbs * shape.known_places.count_ones() as usize);
    let ratio = outlier_ratio(rows.len(), known);
    // Without noise, the residual is rounding, and lies far below the floor of the noise.
    let least =
        ratio * ((sum - most) / known as f32).max(0.1 * rows.len() as f32 * f32::from(sum < 0.1 * known as f32));
    // A single PRB has too few REs to tell a tone from interference.
    if most <= least || shape.prbs == 1 {
        return false;
    }
    let own_places = (0..shape.layers).fold(0, |places, layer| places | shape.pattern.places() << dmrs.offsets[layer]);
    let leverage = residual.leverage(shape.symbols() * shape.prbs * own_places.count_ones() as usize).min(0.5);
    let powers = &powers[..shape.subcarriers()];
    let found = find(shape, powers, least, rows.len() / shape.antennas, tones);
    for &subcarrier in &found {
        // The estimate has followed the tone a little.
        let scale =
            if own_places >> (subcarrier % SUBCARRIERS_PER_PRB) & 1 == 1 { (1.0 - leverage).recip() } else { 1.0 };
        let mut powers = [0.0; MAX_ANTENNAS];
        for row in rows.clone() {
            let error = residual.errors.get(row, subcarrier) * scale;
            dmrs.received.set(row, subcarrier, dmrs.received.get(row, subcarrier) - error);
            powers[row % shape.antennas] += error.norm_sqr() * (shape.antennas as f32 / rows.len() as f32);
        }
        if tones.iter().all(|tone| tone.subcarrier != subcarrier) {
            tones.push(Tone { subcarrier, powers });
        }
    }
    !found.is_empty()
}

/// The subcarriers to erase now, whose `powers` over so many `symbols` exceed `least`. `tones` has room for them.
fn find(shape: &Shape, powers: &[f32], least: f32, symbols: usize, tones: &Tones) -> ArrayVec<usize, MAX_TONES> {
    let mut found: ArrayVec<_, MAX_TONES> =
        tones.iter().map(|tone| tone.subcarrier).filter(|&k| powers[k] > least).collect();
    let most = found.len() + MAX_TONES.min(powers.len() / 3) - tones.len();
    let is_settled = found.is_empty();
    let mut add = |k: usize| {
        let is_new = found.len() < most && !found.contains(&k) && tones.iter().all(|tone| tone.subcarrier != k);
        found.extend(is_new.then_some(k));
        is_new
    };
    // Interference is the same on every antenna, so only the symbols average it.
    let (ratio, rivals) =
        (outlier_ratio(symbols, SUBCARRIERS_PER_PRB), 2 + shape.known_places.count_ones() as usize / 4);
    for (k, &power) in powers.iter().enumerate().filter(|&(_, &power)| power > least) {
        let around = &powers[k.saturating_sub(SUBCARRIERS_PER_PRB)..powers.len().min(k + SUBCARRIERS_PER_PRB + 1)];
        let mut near = around.iter().filter(|&&other| ratio * other > power);
        // Where the estimate has to extrapolate, it misses by more.
        let is_inside = (3..powers.len() - 3).contains(&k) || power > 10.0 * least;
        if is_inside && near.clone().count() < rivals && near.all(|&other| 0.6 * other <= power) {
            add(k);
        }
    }
    // A tone between two subcarriers has skirts. They show once it no longer pulls the estimate.
    for tone in tones.iter().filter(|_| is_settled) {
        for step in [-1, 1] {
            let side = (1..).map_while(|distance| tone.subcarrier.checked_add_signed(step * distance));
            side.take_while(|&k| powers.get(k) > Some(&least) && add(k)).for_each(drop);
        }
    }
    found
}
