//! From the payload of formats 2 to 4 to the scrambled codeword, as labels (TS 38.212 §6.3.1; TS 38.211 §6.3.2.5.1).

use super::parts::Parts;
use super::shape::MAX_PRBS;
use super::{Payload, Plan};
use crate::bits::{SLACK, labels};
use crate::nr::carrier::MAX_SYMBOLS;
use crate::nr::uci;
use crate::signal::{SUBCARRIERS_PER_PRB, gold};
use crate::simd::{Aligned, Isa};

/// More modulation symbols than any PUCCH has.
pub(super) const MAX_LABELS: usize = MAX_PRBS * SUBCARRIERS_PER_PRB * MAX_SYMBOLS;

#[derive(Debug)]
pub(super) struct Encoder {
    isa: Isa,
    encoder: uci::Encoder,
    /// Each coded part in turn, then the scrambling sequence.
    packed: Aligned<u8>,
    /// The labels of both parts, one after the other.
    parts: Aligned<u8>,
    codeword: Aligned<u8>,
}

impl Encoder {
    pub fn new(isa: Isa) -> Self {
        let [packed, parts, codeword] =
            [MAX_LABELS / 4, MAX_LABELS, MAX_LABELS].map(|len| Aligned::zeroed(len + SLACK));
        Self { isa, encoder: uci::Encoder::new(isa, 2 * MAX_LABELS), packed, parts, codeword }
    }

    /// The codeword's labels, padded by `SLACK`.
    pub fn encode(&mut self, plan: &Plan, parts: &Parts, payload: &Payload) -> &[u8] {
        let order = plan.shape.modulation.bits_per_symbol();
        let (count, first_count) = (parts.per_symbol * plan.shape.uci_symbols.len(), parts.first.coded_bits() / order);
        self.encoder.encode(&parts.first, payload.uci, &mut self.packed);
        match &parts.second {
            None => labels::unpack(self.isa, &self.packed, 0, order, count, &mut self.codeword),
            Some(coding) => {
                labels::unpack(self.isa, &self.packed, 0, order, first_count, &mut self.parts);
                let bits = plan.grant.csi2_bits;
                let padded = [payload.csi2[0] & !(0xff >> bits.min(3))];
                self.encoder.encode(coding, if bits < 3 { &padded } else { payload.csi2 }, &mut self.packed);
                labels::unpack(self.isa, &self.packed, 0, order, count - first_count, &mut self.parts[first_count..]);
                self.multiplex(plan, parts, first_count);
            }
        }
        gold::fill(
            self.isa,
            plan.carrier.scrambling_seed(plan.grant.rnti, plan.grant.n_id),
            0,
            count * order,
            &mut self.packed,
        );
        labels::xor_unpacked(self.isa, &self.packed, 0, order, count, &mut self.codeword);
        &self.codeword
    }

    fn multiplex(&mut self, plan: &Plan, parts: &Parts, first_count: usize) {
        let mut done = [0, first_count];
        for (symbol, out) in plan.shape.uci_symbols.iter().zip(self.codeword.chunks_exact_mut(parts.per_symbol)) {
            let (first, second) = out.split_at_mut(parts.first_counts[symbol].into());
            for (out, done) in [first, second].into_iter().zip(&mut done) {
                out.copy_from_slice(&self.parts[*done..][..out.len()]);
                *done += out.len();
            }
        }
    }
}
