//! From the LLRs of formats 2 to 4 to their payload (TS 38.212 §6.3.1).

use crate::bits::SLACK;
use crate::bits::llr::Llr;
use crate::coding::Verdict;
use crate::coding::evidence::{CRC_FALSE_ALARMS, Evidence};
use crate::nr::pucch::Plan;
use crate::nr::pucch::codeword::MAX_LABELS;
use crate::nr::pucch::parts::Parts;
use crate::nr::uci::{self, Coding};
use crate::receive::p_value::Threshold;
use crate::simd::{Aligned, Isa};

const MAX_CODED_BITS: usize = 2 * MAX_LABELS;

#[derive(Debug)]
pub(super) struct Decoder {
    decoder: uci::Decoder,
    encoder: uci::Encoder,
    /// Descrambled, padded by `SLACK`.
    pub codeword: Aligned<Llr>,
    /// The LLRs of one of two parts.
    part: Aligned<Llr>,
    /// The decoded first part, coded again.
    packed: Aligned<u8>,
}

impl Decoder {
    pub fn new(isa: Isa) -> Self {
        let [codeword, part] = [MAX_CODED_BITS + SLACK; 2].map(Aligned::zeroed);
        let (decoder, encoder) = (uci::Decoder::new(isa), uci::Encoder::new(isa, MAX_CODED_BITS));
        Self { decoder, encoder, codeword, part, packed: Aligned::zeroed(MAX_CODED_BITS / 8 + SLACK) }
    }

    /// Decodes the jointly coded bits, and decides on DTX. The second result is true if the decoded codeword and the
    /// DM-RS, whose p-value is `dmrs_p_value`, together pass the `threshold`.
    pub fn first(
        &mut self,
        plan: &Plan,
        parts: &Parts,
        dmrs_p_value: f64,
        threshold: Threshold,
        payload: &mut [u8],
    ) -> (Verdict, bool) {
        let coding = &parts.first;
        let llrs = select(plan, parts, false, &self.codeword, &mut self.part);
        let verdict = self.decoder.decode(coding, llrs, payload);
        let allowed = threshold.product / dmrs_p_value;
        let is_present = match verdict {
            _ if allowed >= 1.0 => true,
            Verdict::Failed => false,
            Verdict::Verified if threshold.rate >= CRC_FALSE_ALARMS => true,
            _ => {
                self.encoder.encode(coding, payload, &mut self.packed);
                Evidence::new(llrs).stands_out(correlation(llrs, &self.packed), coding.payload_bits(), allowed)
            }
        };
        (if is_present { verdict } else { Verdict::Failed }, is_present)
    }

    /// The squared cosine between the LLRs of the jointly coded bits and the codeword of `payload`.
    pub fn agreement(&mut self, plan: &Plan, parts: &Parts, payload: &[u8]) -> f32 {
        let llrs = select(plan, parts, false, &self.codeword, &mut self.part);
        self.encoder.encode(&parts.first, payload, &mut self.packed);
        Evidence::new(llrs).agreement(correlation(llrs, &self.packed))
    }

    /// Decodes CSI part 2, which has this `coding`.
    pub fn second(&mut self, plan: &Plan, parts: &Parts, coding: &Coding, payload: &mut [u8]) -> Verdict {
        self.decoder.decode(coding, select(plan, parts, true, &self.codeword, &mut self.part), payload)
    }
}

/// The LLRs of one part. If there are two parts, they are gathered in `scratch`.
fn select<'a>(plan: &Plan, parts: &Parts, second: bool, codeword: &'a [Llr], scratch: &'a mut [Llr]) -> &'a [Llr] {
    if parts.second.is_none() {
        return &codeword[..parts.first.coded_bits()];
    }
    let (order, mut len) = (plan.shape.modulation.bits_per_symbol(), 0);
    for (symbol, llrs) in plan.shape.uci_symbols.iter().zip(codeword.chunks_exact(parts.per_symbol * order)) {
        let both = llrs.split_at(usize::from(parts.first_counts[symbol]) * order);
        let llrs = if second { both.1 } else { both.0 };
        scratch[len..][..llrs.len()].copy_from_slice(llrs);
        len += llrs.len();
    }
    &scratch[..len]
}

fn correlation(llrs: &[Llr], packed: &[u8]) -> i32 {
    llrs.iter()
        .enumerate()
        .map(|(at, &llrs)| i32::from(llrs) * (1 - 2 * i32::from(packed[at / 8] >> (at % 8) & 1)))
        .sum()
}
