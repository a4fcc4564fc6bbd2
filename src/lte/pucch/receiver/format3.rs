//! Format 3: estimates the channel from the DM-RS, despreads, equalises and decodes.

use std::array::from_fn;

use num_complex::Complex32;

use super::Reception;
use super::llrs::quantize;
use crate::bits::llr::Llr;
use crate::coding::evidence::Evidence;
use crate::coding::short::Candidate;
use crate::lte::pucch::codeword::{Code, LONG_LEN, Uci};
use crate::lte::pucch::factors::{self, Factors, MAX_SLOT_LEN};
use crate::lte::pucch::resource::format3_shifts;
use crate::lte::pucch::sequences::{Hopping, Sequences};
use crate::lte::pucch::{Plan, covers};
use crate::receive::p_value::Threshold;
use crate::receive::pucch::basis::Basis;
use crate::receive::pucch::cfo::{self, Attempt, Correction, Sizes, Slot};
use crate::receive::pucch::channel::{Channel, Estimate};
use crate::receive::pucch::elements::{NOISE_FLOOR, ResourceElements};
use crate::receive::pucch::hermitian::{PADDING, invert};
use crate::receive::{Hints, Measurements};
use crate::signal::prb_vector::{PrbValues, PrbVector, SHIFTS, ZERO_PRB};
use crate::simd::{FloatSimd, Isa, dispatch};

/// Other users are avoided once they would add this fraction to the noise.
const LEAST_LEAKAGE: f32 = 0.3;

#[derive(Debug)]
pub(super) struct Demodulator {
    isa: Isa,
    /// For the normal and the shortened format, by OCC.
    bases: [Vec<Basis>; 2],
    alone: Basis,
    channel: Channel,
}

/// One subframe, which is demodulated and decoded again for each CFO that is tried.
struct Attempts<'a> {
    demodulator: &'a mut Demodulator,
    plan: &'a Plan,
    code: Code,
    sequences: (&'a Sequences, &'a Hopping),
    elements: &'a mut ResourceElements,
    reload: &'a dyn Fn(&mut ResourceElements) -> bool,
    advance: f32,
    /// What the last attempt gave.
    decoded: Option<([Llr; LONG_LEN], Candidate)>,
    strength: f32,
}

impl Slot for Attempts<'_> {
    fn demodulate(&mut self, correction: Correction) -> Attempt {
        if self.decoded.is_some() {
            (self.reload)(self.elements);
        }
        self.elements.correct(correction, self.advance);
        let (estimate, points, strength) =
            self.demodulator.demodulate(self.plan, self.sequences, correction.step, self.elements);
        self.strength = strength.min(1.0).sqrt();
        let llrs = quantize(&points, self.plan.scrambling());
        self.decoded = Some((llrs, self.code.decode(self.demodulator.isa, &llrs)));
        (estimate, correction.step + estimate.phase_step)
    }

    fn agreement(&mut self, _: &Estimate) -> f32 {
        // At a wrong CFO the OCC scales all the points alike, which leaves a codeword: perhaps the complement.
        self.strength
            * self.decoded.map_or(0.0, |(llrs, candidate)| Evidence::new(&llrs).agreement(candidate.correlation))
    }
}

impl Demodulator {
    pub fn new(isa: Isa, antennas: usize) -> Self {
        let bases = [false, true].map(format3_shifts).map(|shifts| {
            let seen_from = |own: usize| {
                let users = shifts.iter().cycle().skip(own).take(shifts.len());
                Basis::of_shifts(
                    SHIFTS,
                    users.map(|&shift| (SHIFTS + usize::from(shift) - usize::from(shifts[own])) % SHIFTS),
                )
            };
            (0..shifts.len()).map(seen_from).collect()
        });
        Self { isa, bases, alone: Basis::of_shifts(1, 0..1), channel: Channel::new(isa, antennas, 1) }
    }

    /// Receives the plan's user from `elements`, which it overwrites. `reload` takes them from the grid again.
    ///
    /// DTX detection combines two independent tests: the F test of the DM-RS, and the correlation of the LLRs with the
    /// decoded codeword.
    pub fn receive(
        &mut self,
        (plan, hints): (&Plan, &Hints),
        sequences: (&Sequences, &Hopping),
        (elements, reload): (&mut ResourceElements, &dyn Fn(&mut ResourceElements) -> bool),
        threshold: Threshold,
    ) -> Reception {
        let (code, expected, advance) =
            (plan.code.unwrap_or(Code::Single(1)), elements.expected_step(hints), elements.advance(hints));
        let gain = plan.slot_symbols(1).data.len() as f32;
        let sizes = Sizes { payload_bits: code.message_bits(), coded_bits: LONG_LEN, gain, has_drift: true };
        let mut attempts = Attempts {
            demodulator: self,
            plan,
            code,
            sequences,
            elements,
            reload,
            advance,
            decoded: None,
            strength: 1.0,
        };
        let estimate = cfo::search(&mut attempts, expected, sizes);
        let Some((llrs, candidate)) = attempts.decoded else { return Reception::silent(plan) };
        let allowed = threshold.product / estimate.p_value;
        let detected =
            allowed >= 1.0 || Evidence::new(&llrs).stands_out(candidate.correlation, code.message_bits(), allowed);
        let measurements = Measurements { detected, ..estimate.measurements };
        Reception::new(plan, Uci::split(candidate.message, &plan.grant), candidate.tied, measurements)
    }

    /// Each slot's QPSK symbols, from `elements` from which the CFO `removed` has been; and the fraction of the energy that
    /// the DM-RS promises which they have.
    fn demodulate(
        &mut self,
        plan: &Plan,
        (sequences, hopping): (&Sequences, &Hopping),
        removed: f32,
        elements: &mut ResourceElements,
    ) -> (Estimate, [PrbValues; 2], f32) {
        dispatch!(self.isa, |simd| for symbol in plan.dmrs().iter() {
            let slot = elements.hop(symbol);
            let sent = &sequences.of_slot(hopping, slot)[hopping.shift(symbol, plan.resource.slots[slot].shift)];
            for prb in elements.symbol_mut(symbol) {
                PrbVector::zero(simd).add_matched(prb, sent).store(prb);
            }
        });
        let bases = &self.bases[usize::from(plan.grant.srs)];
        let bases = plan.resource.slots.map(|signature| &bases[usize::from(signature.code)]);
        let estimate = self.channel.estimate((bases, &self.alone), plan.dmrs(), removed, elements);
        let (mut points, mut energies) = ([ZERO_PRB; 2], [0.0; 2]);
        dispatch!(self.isa, |simd| for (slot, points) in points.iter_mut().enumerate() {
            *points =
                self.equalize(simd, (plan, slot), (sequences.dft(), hopping), elements, (&estimate, &mut energies));
        });
        (estimate, points, energies[0] / energies[1])
    }

    /// What to multiply each of a slot's data symbols by for its user, and the noise in an RE that this leaves.
    ///
    /// A CFO turns another user's OCC partly into this one's. Its DM-RS shows the CFO, so the MMSE weights can avoid it.
    #[inline(always)]
    fn despreader<S: FloatSimd>(
        &self,
        simd: S,
        (plan, slot): (&Plan, usize),
        hopping: &Hopping,
        elements: &ResourceElements,
        estimate: &Estimate,
    ) -> (Factors, f32) {
        let (data, first, code) =
            (plan.slot_symbols(slot).data, slot * plan.slot_len(), usize::from(plan.resource.slots[slot].code));
        let mut own = factors::format3(plan, slot, hopping);
        for at in data.iter().filter(|_| estimate.phase_step != 0.0) {
            own[at] *= Complex32::cis(estimate.phase_step * (first + at) as f32);
        }
        let (len, users, mut leakage) = (data.len(), format3_shifts(plan.grant.srs).len(), 0.0);
        // The covariance of the data symbols after division by this user's factors, in times the noise.
        let mut matrix = [[Complex32::ZERO; PADDING]; MAX_SLOT_LEN];
        (0..len).for_each(|at| matrix[at][at] = Complex32::ONE);
        for (user, distance) in
            (1..users).filter_map(|user| Some((user, estimate.pair.filter(|_| estimate.is_shared)?.1)))
        {
            let (power, product) = self.channel.neighbour(elements, slot, user);
            if power < 2.0 * estimate.noise {
                continue;
            }
            let (ratio, step) =
                ((power / estimate.noise).min(1e4), product.arg() / distance as f32 - estimate.phase_step);
            let covers = covers::format3(len, (code + user) % users).iter().zip(covers::format3(len, code));
            let mut other = Factors::default();
            for (value, (at, (cover, own))) in other.iter_mut().zip(data.iter().zip(covers)) {
                *value = cover * own.conj() * Complex32::cis(step * at as f32);
            }
            leakage += ratio * other.iter().sum::<Complex32>().norm_sqr() / len as f32;
            for (row, value) in matrix.iter_mut().zip(other) {
                row.iter_mut().zip(other).for_each(|(entry, column)| *entry += value * column.conj() * ratio);
            }
        }
        if leakage < LEAST_LEAKAGE {
            return (own.map(|factor| factor.conj()), estimate.noise);
        }
        invert(simd, matrix.as_flattened_mut(), len);
        let weights = matrix.map(|column| column[..len].iter().sum::<Complex32>());
        let loss = len as f32 / weights[..len].iter().map(|weight| weight.re).sum::<f32>().max(1e-3);
        data.iter().zip(weights).for_each(|(at, weight)| own[at] = own[at].conj() * weight * loss);
        (own, estimate.noise * loss)
    }

    /// One slot's QPSK symbols after an MMSE equaliser, each times its SINR. It adds to the `energies` that they have
    /// and that they should have.
    #[inline(always)]
    fn equalize<S: FloatSimd>(
        &self,
        simd: S,
        (plan, slot): (&Plan, usize),
        (dft, hopping): (&[PrbValues; SHIFTS], &Hopping),
        elements: &ResourceElements,
        (estimate, energies): (&Estimate, &mut [f32; 2]),
    ) -> PrbValues {
        let (data, first) = (plan.slot_symbols(slot).data, slot * plan.slot_len());
        let (weights, noise) = self.despreader(simd, (plan, slot), hopping, elements, estimate);
        let (mut combined, mut powers) = (PrbVector::zero(simd), PrbVector::zero(simd));
        let (mut aligned, mut spectrum) = ([ZERO_PRB; MAX_SLOT_LEN], ZERO_PRB);
        for antenna in 0..elements.antennas {
            for at in data.iter() {
                let ramp = &dft[(SHIFTS - hopping.shift(first + at, 0)) % SHIFTS];
                PrbVector::zero(simd).add_matched(&elements.symbol(first + at)[antenna], ramp).store(&mut aligned[at]);
            }
            PrbVector::combine(simd, &aligned, &weights).store(&mut spectrum);
            let response = self.channel.response(simd, elements, slot, antenna);
            combined = combined.add_matched(&spectrum, &response);
            powers.add_squares(PrbVector::load(simd, &response));
        }
        combined.store(&mut spectrum);
        let powers = powers.energies();
        if powers.iter().sum::<f32>() < NOISE_FLOOR {
            // Rounding errors are no noise: they follow the other users' data, and could pass for a codeword.
            return ZERO_PRB;
        }
        let despread = spectrum.iter().zip(powers).map(|(value, power)| value.norm_sqr() / power.max(NOISE_FLOOR));
        energies[0] += despread.sum::<f32>();
        energies[1] += powers.iter().sum::<f32>() * data.len().pow(2) as f32 / SHIFTS as f32;
        let scales = powers.map(|power| (power + noise / data.len() as f32).recip());
        // The sum over the symbols has gained their number, and the mean squared error has lost it.
        let gain = (noise * scales.iter().sum::<f32>()).recip();
        // The inverse DFT is the DFT of the subcarriers in reverse order.
        let reversed: PrbValues = from_fn(|k| (SHIFTS - k) % SHIFTS).map(|k| spectrum[k] * (scales[k] * gain));
        PrbVector::combine(simd, dft, &reversed).store(&mut spectrum);
        spectrum
    }
}
