//! Formats 2, 2a and 2b: decodes a user's cyclic shift, and measures the noise in what the codeword leaves unexplained.

use std::array::from_fn;

use arrayvec::ArrayVec;
use num_complex::Complex32;

use super::correlator::{Correlator, Ring};
use super::detection::{MAX_LEAKAGE, Match};
use super::llrs::quantize;
use crate::coding::short::Candidate;
use crate::lte::pucch::Plan;
use crate::lte::pucch::codeword::{Code, Uci};
use crate::lte::pucch::covers::ack_point;
use crate::lte::pucch::factors::{self, FORMAT2_POINTS, Factors};
use crate::receive::MAX_ANTENNAS;
use crate::receive::p_value::{self, Energy};
use crate::receive::pucch::bins::Floor;
use crate::receive::pucch::channel::rotation;
use crate::signal::prb_vector::{PrbVector, SHIFTS, ZERO_PRB};
use crate::simd::{Isa, dispatch};

/// A fit that leaves less than this fraction of the energy unexplained needs no second look.
const GOOD_FIT: f32 = 0.02;
/// A CFO is tried if the DM-RS puts it this many standard deviations from zero, and at most this many radians per
/// symbol, which is 1450 Hz.
const LIKELY_CFO: f32 = 2.0;
const MAX_PHASE_STEP: f32 = 0.65;
/// It is kept if it explains this many times the noise power more. Noise gains from that choice as it would from this
/// many times as many signals.
const CFO_GAIN: f32 = 6.0;
const CFO_CHOICES: u32 = 8;
/// Two estimates of the noise are pooled unless they lie this many standard deviations apart.
const INCONSISTENT: f32 = 3.0;

/// One user's cyclic shift.
struct User<'a> {
    isa: Isa,
    plan: &'a Plan,
    code: Code,
    scrambling: u64,
    antennas: usize,
    /// By slot, antenna and symbol.
    values: [[Factors; MAX_ANTENNAS]; 2],
}

/// The most likely codeword for one HARQ-ACK on the DM-RS and one CFO.
#[derive(Clone, Copy)]
struct Fit {
    ack: u32,
    phase_step: f32,
    candidate: Candidate,
    /// The conjugate of its signal in each slot, at unit energy.
    filters: [Factors; 2],
    /// The energy that it leaves unexplained.
    residual: f32,
}

/// Finds the most likely signal of the plan's user. `powers` are the correlator's.
pub(super) fn decode(plan: &Plan, correlator: &Correlator, powers: &[Ring; 2]) -> Match {
    let (user, dimensions) = (User::new(plan, correlator), plan.slot_len());
    let (fit, antennas) = (user.best_fit(), user.antennas);
    let mut matched = [[ZERO_PRB; MAX_ANTENNAS]; 2];
    dispatch!(user.isa, |simd| for (slot, matched) in matched.iter_mut().enumerate() {
        for (branch, matched) in correlator.slot(slot).iter().zip(matched) {
            PrbVector::combine(simd, branch, &fit.filters[slot]).store(matched);
        }
    });
    let (uci, modulated) = (Uci::split(fit.candidate.message, &plan.grant), plan.grant.format.modulated_bits());
    let residual = user.noise(&fit);
    let choices = if fit.phase_step == 0.0 { 1 } else { CFO_CHOICES };
    Match {
        uci: Uci { ack: uci.ack | fit.ack, ..uci },
        is_tied: fit.candidate.tied,
        signals: choices << (user.code.message_bits() + usize::from(modulated)),
        matched,
        dimensions,
        rings: *powers,
        residual: residual.mean(),
        floor: Floor::of(pooled_noise(plan, powers, antennas * dimensions, residual), antennas * dimensions),
        excess: 0.0,
        suspect: residual.mean(),
        max_leakage: MAX_LEAKAGE,
        phase_step: user.phase_step(fit.ack, residual.mean()).map(|(step, _)| step),
    }
}

/// The `residual`, together with the cyclic shifts that seem empty if the two agree. Every shift may have a user.
fn pooled_noise(plan: &Plan, powers: &[Ring; 2], terms: usize, residual: Energy) -> Energy {
    let mut others = ArrayVec::<f32, { 2 * SHIFTS }>::new();
    for (ring, signature) in powers.iter().zip(plan.resource.slots) {
        let (below, rest) = ring.split_at(signature.shift.into());
        others.extend(below.iter().chain(&rest[1..]).copied());
    }
    let others = Floor::among(&mut others, terms).energy();
    let [least, most] = [-INCONSISTENT, INCONSISTENT].map(|deviations| p_value::quantile(residual.terms, deviations));
    if (least..most).contains(&(residual.mean() / others.mean())) {
        Energy { sum: residual.sum + others.sum, terms: residual.terms + others.terms }
    } else {
        residual
    }
}

impl<'a> User<'a> {
    fn new(plan: &'a Plan, correlator: &Correlator) -> Self {
        let mut values = [[Factors::default(); MAX_ANTENNAS]; 2];
        for (slot, values) in values.iter_mut().enumerate() {
            let shift = usize::from(plan.resource.slots[slot].shift);
            for (values, branch) in values.iter_mut().zip(correlator.slot(slot)) {
                *values = from_fn(|symbol| branch[symbol][shift]);
            }
        }
        let (isa, antennas, code) = (correlator.isa, correlator.antennas, plan.code.unwrap_or(Code::Twenty(1)));
        Self { isa, plan, code, scrambling: plan.scrambling(), antennas, values }
    }

    fn branches(&self) -> impl Iterator<Item = &Factors> {
        self.values.iter().flat_map(|slot| &slot[..self.antennas])
    }

    fn noise(&self, fit: &Fit) -> Energy {
        Energy { sum: fit.residual, terms: 2 * self.antennas * (self.plan.slot_len() - 1) }
    }

    /// Tries each HARQ-ACK without a CFO, and then with the CFO that it implies, until a fit is good.
    fn best_fit(&self) -> Fit {
        let bits = self.plan.grant.format.modulated_bits();
        let good = GOOD_FIT * self.branches().flatten().map(Complex32::norm_sqr).sum::<f32>();
        let score = |ack: u32| self.dmrs_product(ack).map_or(0.0, |(product, _)| product.re);
        let likeliest = (1..1 << bits).fold(0, |best, ack| if score(ack) > score(best) { ack } else { best });
        let mut best = self.fit(likeliest, 0.0);
        for ack in (0..1 << bits).filter(|&ack| ack != likeliest) {
            if best.residual <= good {
                break;
            }
            let next = self.fit(ack, 0.0);
            best = if next.residual < best.residual { next } else { best };
        }
        let steady = best;
        for ack in (0..1 << bits).filter(|_| steady.residual > good) {
            let step = self.phase_step(ack, self.noise(&steady).mean());
            if let Some((step, true)) = step.filter(|(step, _)| step.abs() <= MAX_PHASE_STEP) {
                let next = self.fit(ack, step);
                let is_needed = steady.residual - next.residual > CFO_GAIN * self.noise(&next).mean();
                best = if is_needed && next.residual < best.residual { next } else { best };
            }
        }
        best
    }

    /// The sum over the branches of the second DM-RS, divided by the point of `ack`, times the conjugate of the first;
    /// and the symbols from one to the other. The extended cyclic prefix has only one.
    fn dmrs_product(&self, ack: u32) -> Option<(Complex32, usize)> {
        let mut dmrs = self.plan.slot_symbols(0).dmrs.iter();
        let (first, second) = (dmrs.next()?, dmrs.next()?);
        let product: Complex32 = self.branches().map(|values| values[second] * values[first].conj()).sum();
        Some((product * ack_point(self.plan.grant.format.modulated_bits(), ack).conj(), second - first))
    }

    /// The CFO in radians per symbol if `ack` was sent, and whether it stands out from the `noise`.
    fn phase_step(&self, ack: u32, noise: f32) -> Option<(f32, bool)> {
        let (product, distance) = self.dmrs_product(ack)?;
        let (angle, is_likely) = rotation(product, 2 * self.antennas, noise, LIKELY_CFO);
        Some((angle / distance as f32, is_likely))
    }

    /// Estimates the channel from the DM-RS, decodes, and fits the channel again to the whole of the decoded signal.
    fn fit(&self, ack: u32, phase_step: f32) -> Fit {
        let (plan, symbols) = (self.plan, self.plan.slot_symbols(0));
        let point = ack_point(plan.grant.format.modulated_bits(), ack);
        let undo: Factors =
            if phase_step == 0.0 { [Complex32::ONE; _] } else { from_fn(|at| Complex32::cis(-phase_step * at as f32)) };
        let mut points = [[Complex32::ZERO; FORMAT2_POINTS]; 2];
        for (points, branches) in points.iter_mut().zip(&self.values) {
            for values in &branches[..self.antennas] {
                let pilots = symbols.dmrs.iter().zip([Complex32::ONE, point.conj()]);
                let channel: Complex32 = pilots.map(|(at, factor)| values[at] * undo[at] * factor).sum();
                for (point, at) in points.iter_mut().zip(symbols.data.iter()) {
                    *point += values[at] * undo[at] * channel.conj();
                }
            }
        }
        let candidate = self.code.decode(self.isa, &quantize(&points, self.scrambling));

        let (codeword, scale) =
            (self.code.encode(candidate.message) ^ self.scrambling, (symbols.len as f32).sqrt().recip());
        let (mut filters, mut residual) = ([Factors::default(); 2], 0.0);
        for (slot, filter) in filters.iter_mut().enumerate() {
            let sent = factors::format2(plan, slot, codeword, point);
            *filter = from_fn(|at| sent[at].conj() * undo[at] * scale);
            for values in &self.values[slot][..self.antennas] {
                let pairs = || values.iter().zip(&*filter);
                let gain: Complex32 = pairs().map(|(value, weight)| value * weight).sum();
                residual += pairs().map(|(value, weight)| (value - gain * weight.conj()).norm_sqr()).sum::<f32>();
            }
        }
        Fit { ack, phase_step, candidate, filters, residual }
    }
}
