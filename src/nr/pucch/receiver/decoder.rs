//! From the soft bits of formats 2 to 4 to their payload (TS 38.212 §6.3.1).

use super::chance::Threshold;
use crate::bits::SLACK;
use crate::bits::llr::Llr;
use crate::coding::Verdict;
use crate::coding::evidence::{CRC_FALSE_ALARMS, Evidence};
use crate::nr::pucch::Plan;
use crate::nr::pucch::codeword::MAX_LABELS;
use crate::nr::pucch::parts::Parts;
use crate::nr::uci::{self, Coding};
use crate::simd::{Aligned, Isa};

const MAX_CODED_BITS: usize = 2 * MAX_LABELS;

#[derive(Debug)]
pub(super) struct Decoder {
    decoder: uci::Decoder,
    encoder: uci::Encoder,
    /// Descrambled, with slack.
    pub codeword: Aligned<Llr>,
    /// The soft bits of one of two parts.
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

    /// Decodes the jointly coded bits. Returns too whether there is a transmission: whether they and the DM-RS, which
    /// noise would give with `dmrs_chance`, together pass the `threshold`.
    pub fn first(
        &mut self,
        plan: &Plan,
        parts: &Parts,
        dmrs_chance: f64,
        threshold: Threshold,
        payload: &mut [u8],
    ) -> (Verdict, bool) {
        let coding = &parts.first;
        let soft = select(plan, parts, false, &self.codeword, &mut self.part);
        let verdict = self.decoder.decode(coding, soft, payload);
        let allowed = threshold.product / dmrs_chance;
        let is_present = match verdict {
            _ if allowed >= 1.0 => true,
            Verdict::Failed => false,
            Verdict::Verified if threshold.rate >= CRC_FALSE_ALARMS => true,
            _ => {
                self.encoder.encode(coding, payload, &mut self.packed);
                Evidence::new(soft).stands_out(correlation(soft, &self.packed), coding.payload_bits(), allowed)
            }
        };
        (if is_present { verdict } else { Verdict::Failed }, is_present)
    }

    /// Decodes CSI part 2, which has this `coding`.
    pub fn second(&mut self, plan: &Plan, parts: &Parts, coding: &Coding, payload: &mut [u8]) -> Verdict {
        self.decoder.decode(coding, select(plan, parts, true, &self.codeword, &mut self.part), payload)
    }
}

/// The soft bits of one part. One of two goes by way of `scratch`.
fn select<'a>(plan: &Plan, parts: &Parts, second: bool, codeword: &'a [Llr], scratch: &'a mut [Llr]) -> &'a [Llr] {
    if parts.second.is_none() {
        return &codeword[..parts.first.coded_bits()];
    }
    let (order, mut len) = (plan.shape.modulation.bits_per_symbol(), 0);
    for (symbol, soft) in plan.shape.control.iter().zip(codeword.chunks_exact(parts.per_symbol * order)) {
        let both = soft.split_at(usize::from(parts.first_counts[symbol]) * order);
        let soft = if second { both.1 } else { both.0 };
        scratch[len..][..soft.len()].copy_from_slice(soft);
        len += soft.len();
    }
    &scratch[..len]
}

fn correlation(soft: &[Llr], packed: &[u8]) -> i32 {
    soft.iter()
        .enumerate()
        .map(|(at, &soft)| i32::from(soft) * (1 - 2 * i32::from(packed[at / 8] >> (at % 8) & 1)))
        .sum()
}
