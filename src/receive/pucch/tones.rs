//! Finds the subcarriers that a tone has hit, such as a radio's carrier leakage or a spur.

use std::array::from_fn;

use arrayvec::ArrayVec;
use num_complex::Complex32;

use super::elements::{NOISE_FLOOR, ResourceElements};
use crate::receive::MAX_ANTENNAS;
use crate::receive::p_value::quantile;
use crate::signal::SymbolSet;
use crate::signal::prb_vector::{PrbValues, PrbVector, ZERO_PRB};
use crate::simd::{FloatSimd, dispatch};

/// A real number for each subcarrier of a PRB, or for each cyclic shift.
pub(crate) type Ring = [f32; 12];

/// The standard deviations by which a tone must stand out.
const OUTLIER: f32 = 4.0;
/// A tone has at least this many times the median power: where the other subcarriers are even, and where they are not.
/// Several users of a PRB, or a selective channel, can reach the first.
const AMONG_EVEN: f32 = 2.5;
const AMONG_UNEVEN: f32 = 5.0;
/// Noise alone reaches this in a few percent of single symbols, where erasing its peak does little harm.
const IN_ONE_SYMBOL: f32 = 10.0;
/// The others are even if all but the two extremes lie within this ratio.
const EVEN: f32 = 2.0;

/// A subcarrier is a tone's skirt if a signal would so seldom follow the tone as closely. It is cancelled up to this size.
const BY_CHANCE: f32 = 1e-4;
const MAX_SKIRT: f32 = 0.55;

/// The amplitude to give each subcarrier of a PRB, if there is a tone among these `powers`, each of so many `symbols`.
#[inline(always)]
pub(super) fn weights(powers: &Ring, symbols: usize) -> Option<Ring> {
    let third = |at: usize| powers[at] + powers[at + 4] + powers[at + 8];
    let limit = ((third(0) + third(2)) + (third(1) + third(3))) / 6.0;
    if powers.iter().fold(false, |is_any, &power| is_any | (power > limit)) { search(powers, symbols) } else { None }
}

fn search(powers: &Ring, symbols: usize) -> Option<Ring> {
    let mut sorted = powers.map(f32::to_bits);
    sorted.sort_unstable();
    let sorted = sorted.map(f32::from_bits);
    let median = sorted[6].max(NOISE_FLOOR);
    let by_chance = quantile(symbols, OUTLIER) / quantile(symbols, -0.5);
    let limit =
        median * if sorted[10] < EVEN * sorted[1] { AMONG_EVEN } else { by_chance.clamp(AMONG_UNEVEN, IN_ONE_SYMBOL) };
    // A tone between two subcarriers has skirts, which need not stand out by themselves.
    (sorted[11] > limit).then(|| powers.map(|power| if power > AMONG_EVEN * median { median / power } else { 1.0 }))
}

/// The one amplitude that stands for these `weights`, where a PRB of these `powers` must be attenuated as a whole.
pub(super) fn kept_share(powers: &Ring, weights: &Ring) -> f32 {
    powers.iter().zip(weights).map(|(power, weight)| power * weight).sum::<f32>() / powers.iter().sum::<f32>()
}

impl ResourceElements {
    /// Attenuates the subcarriers of a `hop` that have tones, for a format whose REs all have one power. True if there are any.
    pub(super) fn erase_tones(&mut self, hop: usize) -> bool {
        let mut is_any = false;
        dispatch!(self.isa, |simd| {
            for prb in 0..self.prbs {
                let (symbols, mut powers) = (self.symbols_of(hop), self.powers(simd, hop, prb));
                let Some(mut found) = weights(&powers, symbols.len()) else { continue };
                is_any = true;
                if self.cancel_skirts_of(hop, prb, &powers) {
                    powers = self.powers(simd, hop, prb);
                    found = weights(&powers, symbols.len()).unwrap_or(found);
                }
                if self.prbs == 1 {
                    self.weights[hop] = Some(found);
                } else {
                    // Erasing would cost the users their orthogonality, where an interlace can spare a whole PRB.
                    found = [kept_share(&powers, &found); _];
                }
                for values in self.copies_mut(SymbolSet::span(symbols), prb) {
                    values.iter_mut().zip(found).for_each(|(value, weight)| *value *= weight);
                }
            }
        });
        is_any
    }

    /// Takes away what the strongest tone between two subcarriers spills onto all but the nearest.
    pub fn cancel_skirts(&mut self) {
        dispatch!(self.isa, |simd| for hop in 0..self.hops() {
            let (mut strongest, mut peak) = (0, 0.0);
            for prb in 0..self.prbs {
                let most = self.powers(simd, hop, prb).iter().fold(0.0, |most: f32, &power| most.max(power));
                (strongest, peak) = if most > peak { (prb, most) } else { (strongest, peak) };
            }
            let powers = self.powers(simd, hop, strongest);
            if powers.iter().filter(|&&power| AMONG_UNEVEN * power < peak).count() > 6 {
                self.cancel_skirts_of(hop, strongest, &powers);
            }
        });
    }

    /// The energy of each subcarrier of one `prb` in a `hop`.
    #[inline(always)]
    pub(super) fn powers<S: FloatSimd>(&self, simd: S, hop: usize, prb: usize) -> Ring {
        let (mut squares, values, mut at) = (PrbVector::zero(simd), self.of_symbols(self.symbols_of(hop)), prb);
        while let Some(value) = values.get(at) {
            squares.add_squares(PrbVector::load(simd, value));
            at += self.prbs;
        }
        squares.energies()
    }

    /// The same for the strongest of these `powers` of a `prb`. False unless the next subcarrier follows it as a tone's
    /// skirt does.
    ///
    /// A tone that lies ε subcarriers above one has ε / (ε − m) · e^(jφm) times its value on the one that lies m above,
    /// where φ comes from the FFT window. So the next subcarrier tells all the others.
    fn cancel_skirts_of(&mut self, hop: usize, prb: usize, powers: &Ring) -> bool {
        let (symbols, prbs) = (self.symbols_of(hop), self.prbs);
        let peak = (1..12).fold(0, |best, at| if powers[at] > powers[best] { at } else { best });
        let next = if peak == 0 || peak < 11 && powers[peak + 1] > powers[peak - 1] { peak + 1 } else { peak - 1 };
        let copies = self.of_symbols(symbols.clone())[prb..].iter().step_by(prbs);
        let ratio = copies.map(|values| values[next] * values[peak].conj()).sum::<Complex32>() / powers[peak];
        let coherence = ratio.norm_sqr() * powers[peak] / powers[next].max(NOISE_FLOOR);
        if symbols.len() < 4 || (1.0 - coherence).powi(symbols.len() as i32 - 1) > BY_CHANCE {
            return false;
        }
        let (side, size) = (next as f32 - peak as f32, ratio.norm().copysign(ratio.re).min(0.9));
        let (offset, phase) = (side * size / (size - 1.0), side * (ratio / size).arg());
        let reach = if self.is_contiguous { prb.saturating_sub(2)..prbs.min(prb + 3) } else { prb..prb + 1 };
        for other in reach {
            let skirt: PrbValues = from_fn(|at| {
                let distance = (12 * other + at) as f32 - (12 * prb + peak) as f32;
                // The reference has the signal too, which the subcarriers that are nearly as strong would get.
                let size = Some(offset / (offset - distance)).filter(|size| size.abs() < MAX_SKIRT);
                Complex32::from_polar(size.unwrap_or(0.0), phase * distance)
            });
            for symbol in symbols.clone() {
                for values in self.symbol_mut(symbol).chunks_exact_mut(prbs) {
                    let tone = values[prb][peak];
                    values[other].iter_mut().zip(skirt).for_each(|(value, share)| *value -= share * tone);
                }
            }
        }
        true
    }
}

/// The most subcarriers of a PRB that are erased from a DM-RS, and the most copies of it on all antennas in one hop.
const MAX_ERASED: usize = 3;
pub(super) const MAX_COPIES: usize = 4 * MAX_ANTENNAS;

/// Finds the tones in the `copies` of one PRB's DM-RS, from so many `symbols`, and takes them out. Returns a bit for each
/// subcarrier that had one. The first must have at least the power `least`.
///
/// Several users, or a selective channel, may give a subcarrier any power. So the tones are sought in the `dimensions`
/// that no smooth channel reaches, greedily, each orthogonally to those before.
#[inline(always)]
pub(super) fn repair<S: FloatSimd>(
    simd: S,
    (projector, dimensions): &([PrbValues; 12], usize),
    copies: &mut [&mut PrbValues],
    (symbols, least): (usize, f32),
) -> u16 {
    let mut residuals = ArrayVec::<_, MAX_COPIES>::new();
    for copy in copies.iter() {
        let mut residual = ZERO_PRB;
        PrbVector::combine(simd, projector, &copy[..]).store(&mut residual);
        residuals.push(residual);
    }
    let (mut free, mut picks, mut kept): (Ring, _, _) =
        (from_fn(|at| projector[at][at].re), ArrayVec::<(usize, PrbValues), MAX_ERASED>::new(), 0);
    let mut amplitudes = [[Complex32::ZERO; MAX_ERASED]; MAX_COPIES];
    for count in 1..=MAX_ERASED {
        let mut squares = PrbVector::zero(simd);
        for residual in &residuals {
            squares.add_squares(PrbVector::load(simd, residual));
        }
        let energies = squares.energies();
        let gains: Ring = from_fn(|at| if free[at] > 0.05 { energies[at] / free[at] } else { 0.0 });
        let best = (1..12).fold(0, |best, at| if gains[at] > gains[best] { at } else { best });
        // What a long channel leaves is greatest at the edges, and would pass for tones if they did not have to jump.
        let beside = [best.abs_diff(1), if best == 11 { 10 } else { best + 1 }];
        let jump = || copies.iter().map(|copy| (copy[best] - (copy[beside[0]] + copy[beside[1]]) / 2.0).norm_sqr());
        if gains[best] <= 0.0 || count == 1 && gains[best].min(jump().sum::<f32>()) <= least * copies.len() as f32 {
            break;
        }
        let left = dimensions - count;
        let rest = (energies.iter().sum::<f32>() - gains[best]) / left as f32;
        if gains[best] * quantile(symbols * left, -1.0) > rest * quantile(symbols, OUTLIER) {
            kept = count;
        }
        let mut column = projector[best];
        for (at, earlier) in &picks {
            column = from_fn(|k| column[k] - earlier[k] * earlier[best].conj() / earlier[*at].re);
        }
        for (residual, amplitudes) in residuals.iter_mut().zip(&mut amplitudes) {
            amplitudes[count - 1] = residual[best] / free[best];
            PrbVector::combine(simd, &[column], &[-amplitudes[count - 1]]).plus(residual).store(residual);
        }
        free = from_fn(|k| free[k] - column[k].norm_sqr() / column[best].re);
        picks.push((best, column));
    }
    for (copy, amplitudes) in copies.iter_mut().zip(&mut amplitudes) {
        for (count, (at, column)) in picks[..kept].iter().enumerate().rev() {
            let later: Complex32 =
                (count + 1..kept).map(|other| amplitudes[other] * column[picks[other].0].conj()).sum();
            amplitudes[count] -= later / column[*at].re;
            copy[*at] -= amplitudes[count];
        }
    }
    picks[..kept].iter().fold(0, |bits, (at, _)| bits | 1 << at)
}
