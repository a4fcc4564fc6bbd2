//! Format 3: estimates the channel from the DM-RS, despreads, equalises and decodes.

use std::array::from_fn;

use num_complex::Complex32;

use super::Reception;
use super::llrs::quantize;
use crate::coding::evidence::Evidence;
use crate::lte::pucch::Plan;
use crate::lte::pucch::codeword::{Code, Uci};
use crate::lte::pucch::factors::{self, MAX_SLOT_LEN};
use crate::lte::pucch::resource::format3_shifts;
use crate::lte::pucch::sequences::{Hopping, Sequences};
use crate::receive::Measurements;
use crate::receive::p_value::Threshold;
use crate::receive::pucch::basis::Basis;
use crate::receive::pucch::channel::{Channel, Estimate};
use crate::receive::pucch::elements::{NOISE_FLOOR, ResourceElements};
use crate::signal::prb_vector::{PrbValues, PrbVector, SHIFTS, ZERO_PRB};
use crate::simd::{FloatSimd, Isa, dispatch};

#[derive(Debug)]
pub(super) struct Demodulator {
    isa: Isa,
    /// For the normal and the shortened format, by OCC.
    bases: [Vec<Basis>; 2],
    channel: Channel,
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
        Self { isa, bases, channel: Channel::new(isa, antennas, 1) }
    }

    /// Receives the plan's user from `elements`, which it overwrites.
    ///
    /// DTX detection combines two independent tests: the F test of the DM-RS, and the correlation of the LLRs with the
    /// decoded codeword.
    pub fn receive(
        &mut self,
        plan: &Plan,
        (sequences, hopping): (&Sequences, &Hopping),
        elements: &mut ResourceElements,
        threshold: Threshold,
    ) -> Reception {
        dispatch!(self.isa, |simd| for symbol in plan.dmrs().iter() {
            let slot = elements.hop(symbol);
            let sent = &sequences.of_slot(hopping, slot)[hopping.shift(symbol, plan.resource.slots[slot].shift)];
            for prb in elements.symbol_mut(symbol) {
                PrbVector::zero(simd).add_matched(prb, sent).store(prb);
            }
        });
        let bases = &self.bases[usize::from(plan.grant.srs)];
        let bases = plan.resource.slots.map(|signature| &bases[usize::from(signature.code)]);
        let estimate = self.channel.estimate(bases, plan.dmrs(), elements);
        let mut points = [ZERO_PRB; 2];
        dispatch!(self.isa, |simd| for (slot, points) in points.iter_mut().enumerate() {
            *points = self.equalize(simd, (plan, slot), (sequences.dft(), hopping), elements, &estimate);
        });

        let (code, llrs) = (plan.code.unwrap_or(Code::Single(1)), quantize(&points, plan.scrambling()));
        let (candidate, allowed) = (code.decode(self.isa, &llrs), threshold.product / estimate.p_value);
        let detected =
            allowed >= 1.0 || Evidence::new(&llrs).stands_out(candidate.correlation, code.message_bits(), allowed);
        let measurements = Measurements { detected, ..estimate.measurements };
        Reception::new(plan, Uci::split(candidate.message, &plan.grant), candidate.tied, measurements)
    }

    /// One slot's QPSK symbols after an MMSE equaliser, each times its SINR.
    #[inline(always)]
    fn equalize<S: FloatSimd>(
        &self,
        simd: S,
        (plan, slot): (&Plan, usize),
        (dft, hopping): (&[PrbValues; SHIFTS], &Hopping),
        elements: &ResourceElements,
        estimate: &Estimate,
    ) -> PrbValues {
        let (data, first) = (plan.slot_symbols(slot).data, slot * plan.slot_len());
        let mut weights = factors::format3(plan, slot, hopping).map(|factor| factor.conj());
        for at in data.iter().filter(|_| estimate.phase_step != 0.0) {
            weights[at] *= Complex32::cis(-estimate.phase_step * (first + at) as f32);
        }
        let (mut combined, mut powers) = (PrbVector::zero(simd), PrbVector::zero(simd));
        let (mut aligned, mut spectrum) = ([ZERO_PRB; MAX_SLOT_LEN], ZERO_PRB);
        for antenna in 0..elements.antennas {
            for at in data.iter() {
                let ramp = &dft[(SHIFTS - hopping.shift(first + at, 0)) % SHIFTS];
                PrbVector::zero(simd).add_matched(&elements.symbol(first + at)[antenna], ramp).store(&mut aligned[at]);
            }
            PrbVector::combine(simd, &aligned, &weights).store(&mut spectrum);
            let response = self.channel.response(slot * elements.antennas + antenna);
            combined = combined.add_matched(&spectrum, &response);
            powers.add_squares(PrbVector::load(simd, &response));
        }
        combined.store(&mut spectrum);
        let noise = estimate.noise / data.len() as f32;
        let powers = powers.energies();
        if powers.iter().sum::<f32>() < NOISE_FLOOR {
            // Rounding errors are no noise: they follow the other users' data, and could pass for a codeword.
            return ZERO_PRB;
        }
        let scales = powers.map(|power| (power + noise).recip());
        // The sum over the symbols has gained their number, and the mean squared error has lost it.
        let gain = (estimate.noise * scales.iter().sum::<f32>()).recip();
        // The inverse DFT is the DFT of the subcarriers in reverse order.
        let reversed: PrbValues = from_fn(|k| (SHIFTS - k) % SHIFTS).map(|k| spectrum[k] * (scales[k] * gain));
        PrbVector::combine(simd, dft, &reversed).store(&mut spectrum);
        spectrum
    }
}
