//! Formats 2 to 4: demodulates and decodes one slot, again for each CFO that is tried.

use num_complex::Complex32;

use super::Receiver;
use crate::coding::Verdict;
use crate::nr::pucch::Plan;
use crate::nr::pucch::parts::Parts;
use crate::receive::Hints;
use crate::receive::pucch::cfo::{self, Attempt, Correction, Sizes, Slot};
use crate::receive::pucch::channel::Estimate;

/// From this payload on, the CRC has 11 bits (TS 38.212 §6.3.1.2.1).
const LONG_CRC: u16 = 20;

/// The verdict on the jointly coded bits, and whether anything was sent.
pub(super) type Decision = (Verdict, bool);

struct Attempts<'a> {
    receiver: &'a mut Receiver,
    plan: &'a Plan,
    parts: &'a Parts,
    grid: &'a [Complex32],
    advance: f32,
    /// The receiver's elements are no longer those of the grid.
    is_spent: bool,
    /// That of the last attempt, if it was decoded.
    decision: Option<Decision>,
}

impl Receiver {
    /// Equalises the loaded slot into the demodulator's points, at its best CFO. It may have had to decode them.
    pub(super) fn demodulate(
        &mut self,
        plan: &Plan,
        parts: &Parts,
        grid: &[Complex32],
        hints: &Hints,
    ) -> (Estimate, Option<Decision>) {
        let (shape, expected, advance) =
            (&plan.shape, self.elements.expected_step(hints), self.elements.advance(hints));
        let sizes = Sizes {
            payload_bits: parts.first.payload_bits(),
            coded_bits: parts.first.coded_bits(),
            gain: f32::from(shape.occ.length) * (2 / shape.modulation.bits_per_symbol()) as f32,
            has_drift: shape.is_precoded,
        };
        let mut attempts = Attempts { receiver: self, plan, parts, grid, advance, is_spent: false, decision: None };
        (cfo::search(&mut attempts, expected, sizes), attempts.decision)
    }

    /// Decodes the jointly coded bits from the decoder's LLRs, whose DM-RS has this p-value.
    pub(super) fn decode_first(&mut self, plan: &Plan, parts: &Parts, dmrs_p_value: f64) -> Decision {
        let payload = &mut self.uci[..plan.grant.uci_bits.div_ceil(8).into()];
        self.decoder.first(plan, parts, dmrs_p_value, self.threshold, payload)
    }

    /// The same from the demodulator's points.
    pub(super) fn decode_points(&mut self, plan: &Plan, parts: &Parts, dmrs_p_value: f64) -> Decision {
        self.demodulator.demap(plan, &mut self.decoder.codeword);
        self.decode_first(plan, parts, dmrs_p_value)
    }
}

impl Slot for Attempts<'_> {
    fn demodulate(&mut self, correction: Correction) -> Attempt {
        if std::mem::replace(&mut self.is_spent, true) {
            self.receiver.load(self.plan, self.grid);
        }
        self.decision = None;
        self.receiver.elements.correct(correction, self.advance);
        self.receiver.demodulator.demodulate(self.plan, correction.step, &mut self.receiver.elements)
    }

    fn agreement(&mut self, estimate: &Estimate) -> f32 {
        let bits = self.plan.grant.uci_bits;
        match self.decision.insert(self.receiver.decode_points(self.plan, self.parts, estimate.p_value)).0 {
            Verdict::Failed => 0.0,
            Verdict::Verified if bits >= LONG_CRC => 1.0,
            _ => self.receiver.decoder.agreement(self.plan, self.parts, &self.receiver.uci[..bits.div_ceil(8).into()]),
        }
    }
}
