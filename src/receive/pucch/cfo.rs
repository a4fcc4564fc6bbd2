//! Finds the CFO of a coded format, whose DM-RS shows it ambiguously or not at all.
//!
//! The first attempt follows the CFO that is nearest to the expected one. Only if its codeword agrees with the LLRs
//! much less than the SNR promises are the other CFOs tried, and the decoder tells which is right.

use std::f32::consts::{FRAC_PI_2, LN_2, TAU};

use arrayvec::ArrayVec;
use num_complex::Complex32;

use super::channel::Estimate;

/// In radians per symbol: how far from the expected CFO others are tried, a little over a quarter of the subcarrier
/// spacing; and from where on its inter-carrier interference (ICI) is removed, which is then 20 dB below the signal.
const REACH: f32 = 1.8;
const WITH_ICI: f32 = 0.35;
/// Others are tried only if noise would so seldom give as strong a DM-RS.
const PRESENT: f64 = 0.01;
/// Of the way from the agreement that chance gives to the one that is promised: what needs no other attempt, and what
/// ends them.
const ENOUGH: f32 = 0.6;
const CERTAIN: f32 = 0.9;
/// The nats by which another CFO must be likelier than the first, and than any codeword is by chance.
const PENALTY: f32 = 4.0;
/// The CFOs that [`follow`] tries across its quarter of a turn, and the standard deviations that the best must reach.
const TRIALS: usize = 24;
const SIGNIFICANT: f32 = 4.0;

/// What is removed from the REs before the channel is estimated.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Correction {
    /// The CFO in radians per symbol.
    pub step: f32,
    pub has_ici: bool,
}

/// One attempt's estimate, and the whole CFO that it has corrected.
pub(crate) type Attempt = (Estimate, f32);

/// The sizes of a transmission.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sizes {
    pub payload_bits: usize,
    pub coded_bits: usize,
    /// The SNR of a coded bit, in times that of an RE.
    pub gain: f32,
    /// Some data lies in another symbol than the DM-RS of its hop.
    pub has_drift: bool,
}

/// One slot of a coded format. It holds the results of its last attempt.
pub(crate) trait Slot {
    fn demodulate(&mut self, correction: Correction) -> Attempt;

    /// Decodes, and gives the squared cosine between the codeword and the LLRs: 0 if there is no codeword, and 1 if a
    /// long CRC has passed.
    fn agreement(&mut self, estimate: &Estimate) -> f32;
}

/// Demodulates `slot` at the best CFO around the `expected` one.
pub(crate) fn search(slot: &mut impl Slot, expected: f32, sizes: Sizes) -> Estimate {
    let mut plain_noise = None;
    let (first, step) = attempt(slot, expected, &mut plain_noise);
    if first.p_value > PRESENT || first.pair.is_some_and(|(_, distance)| distance == 1) {
        return first;
    }
    let snr = first.snr.map(|snr| snr * sizes.gain);
    let promised = (snr[0] + snr[1]).powi(2) / (2.0 * snr.iter().map(|snr| snr * snr + snr).sum::<f32>());
    let chance = 1.0 - (-2.0 * (LN_2 * sizes.payload_bits as f32 + PENALTY) / sizes.coded_bits as f32).exp();
    if promised <= chance {
        return first;
    }
    let (share, agreement) = (|share: f32| chance + share * (promised - chance), slot.agreement(&first));
    if agreement >= share(ENOUGH) {
        return first;
    }
    let needed = 1.0 - (1.0 - agreement) * (-2.0 * PENALTY / sizes.coded_bits as f32).exp();
    let mut best = (expected, needed.max(share(ENOUGH / 2.0)));
    for other in candidates(&first, (expected, step), sizes) {
        let (estimate, _) = attempt(slot, other, &mut plain_noise);
        let agreement = slot.agreement(&estimate);
        if agreement > best.1.max(share(CERTAIN)) {
            return estimate;
        }
        best = if agreement > best.1 { (other, agreement) } else { best };
    }
    attempt(slot, best.0, &mut plain_noise).0
}

/// Removes the ICI of a large CFO too, unless that leaves more than the `plain_noise` that the DM-RS has with it.
fn attempt(slot: &mut impl Slot, mut step: f32, plain_noise: &mut Option<f32>) -> Attempt {
    if plain_noise.is_none() || step.abs() < WITH_ICI {
        let plain = slot.demodulate(Correction { step, has_ici: false });
        (*plain_noise, step) = (Some(plain.0.plain_noise), plain.1);
        if step.abs() < WITH_ICI {
            return plain;
        }
    }
    let without_ici = slot.demodulate(Correction { step, has_ici: true });
    if Some(without_ici.0.plain_noise) <= *plain_noise {
        without_ici
    } else {
        slot.demodulate(Correction { step, has_ici: false })
    }
}

/// The CFOs that the `first` attempt, which corrected `step`, has not ruled out; the likeliest first.
fn candidates(first: &Estimate, (expected, step): (f32, f32), sizes: Sizes) -> ArrayVec<f32, 20> {
    let (centre, spacing, multiples): (_, _, &[i8]) = match first.pair {
        Some((shown, distance)) => (step - first.phase_step + shown, TAU / distance as f32, &[0, 1, -1, 2, -2, 3, -3]),
        // Quarter turns are what `follow` cannot tell.
        None if sizes.has_drift => {
            (step, FRAC_PI_2 / 6.0, &[6, -6, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 7, -7, 8, -8, 9, -9])
        }
        None => (step, 0.75, &[1, -1, 2, -2]),
    };
    let all = multiples.iter().map(|&multiple| centre + spacing * f32::from(multiple));
    all.filter(|other| (other - expected).abs() <= REACH && (other - step).abs() > 0.02).collect()
}

/// Finds and undoes the CFO that is left in equalised QPSK or π/2-BPSK `points`, up to an eighth of a turn a symbol, if
/// it shows clearly. Each symbol has as many, and lies at one of the `distances` from the DM-RS of its hop.
///
/// The fourth power of any such point is a negative number.
pub(crate) fn follow(points: &mut [Complex32], distances: &[i8]) -> Option<f32> {
    let (per_symbol, mut variance, mut scores) = (points.len() / distances.len(), 0.0, [0.0; TRIALS]);
    let scale = points.iter().map(|point| point.l1_norm()).sum::<f32>().recip() * points.len() as f32;
    let turn = Complex32::cis(-TAU / TRIALS as f32);
    let mut phasors = [Complex32::ONE; TRIALS];
    (1..TRIALS).for_each(|at| phasors[at] = phasors[at - 1] * turn);
    for (points, &distance) in points.chunks_exact(per_symbol).zip(distances) {
        let mut moment = Complex32::ZERO;
        for square in points.iter().map(|point| (point * scale) * (point * scale)) {
            // Beyond the mean magnitude, a point's weight grows more slowly than its fourth power.
            let weight = (0.25 + square.norm_sqr()).recip();
            (moment, variance) =
                (moment - square * square * weight, variance + (square.norm_sqr() * weight).powi(2) / 2.0);
        }
        let stride = i32::from(distance).rem_euclid(TRIALS as i32) as usize;
        scores.iter_mut().enumerate().for_each(|(at, score)| *score += (moment * phasors[at * stride % TRIALS]).re);
    }
    // From 0 outwards, so that of equal peaks the nearest is taken.
    let order = (1..=TRIALS / 2).flat_map(|at| [at, TRIALS - at]);
    let best = order.fold(0, |best, at| if scores[at] > scores[best] + 0.01 * scores[best].abs() { at } else { best });
    let [before, middle, after] = [TRIALS - 1, 0, 1].map(|offset| scores[(best + offset) % TRIALS]);
    (middle > SIGNIFICANT * variance.sqrt()).then_some(())?;
    let vertex = ((after - before) / (2.0 * (2.0 * middle - before - after)).max(1e-9)).clamp(-0.5, 0.5);
    let step = (((best + TRIALS / 2) % TRIALS) as f32 - (TRIALS / 2) as f32 + vertex) * FRAC_PI_2 / TRIALS as f32;
    for (points, &distance) in points.chunks_exact_mut(per_symbol).zip(distances) {
        let undo = Complex32::cis(-step * f32::from(distance));
        points.iter_mut().for_each(|point| *point *= undo);
    }
    Some(step)
}
