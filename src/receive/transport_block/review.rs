//! Weighs a retransmission against what the HARQ buffer held before it.
//!
//! A transmission that was demultiplexed wrongly, or that came from another UE, leaves confident LLRs with random
//! signs, which no number of good ones may outweigh. It shows where two transmissions cover the same coded bits.

use super::Sums;
use crate::bits::llr::Llr;
use crate::receive::harq::{Extent, History};
use crate::simd::{Isa, dispatch};

/// From this magnitude on, 4 nats, an LLR counts as a whole bit of information.
const CERTAIN: u8 = 16;
/// The mean of an LLR's sign, relative to the bit that was sent, is at least its magnitude over this. That holds even
/// if the LLRs are 2.5 times too large.
const SIGN_SCALE: i32 = 20;
/// Greater magnitudes count as this, so that a transmission may have a quarter of even its surest signs wrong.
const CLIP: Llr = 10;

/// What a [`review`] found.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Findings {
    /// An earlier transmission was dropped from the sums.
    pub has_dropped: bool,
    /// The fresh LLRs could decode alone, and the sums hold more than them.
    pub is_worth_trying_alone: bool,
}

/// Drops from `sums` each earlier transmission in `history` that contradicts the `fresh` one, which `sums` include.
///
/// Nothing tells which of the two is wrong. If it is the fresh one, the next retransmission drops it in turn. A
/// transmission that carries under a quarter of the code block's `bits` drops none.
pub(super) fn review(isa: Isa, bits: usize, fresh: &mut Sums, sums: &mut Sums, history: &mut History) -> Findings {
    let information = dispatch!(isa, |_simd| information(&fresh.llrs[..fresh.filled]));
    if 4 * information < bits {
        return Findings::default();
    }
    fresh.extend(sums.filled);
    let (fresh, sums) = (&*fresh.llrs, &mut *sums.llrs);
    let dropped = history.drop_earlier(|extent| dispatch!(isa, |_simd| contradicts(extent, fresh, sums)));
    for run in dropped.iter().flat_map(Extent::runs) {
        sums[run.clone()].copy_from_slice(&fresh[run]);
    }
    Findings {
        has_dropped: !dropped.is_empty(),
        is_worth_trying_alone: history.has_earlier() && 4 * information >= 3 * bits,
    }
}

/// The bits that `llrs` claim to carry. A straight line stands for 1 − H₂(1 / (1 + e^|LLR|)).
#[inline(always)]
fn information(llrs: &[Llr]) -> usize {
    let mut sum = 0;
    for llr in llrs {
        sum += u32::from(llr.unsigned_abs().min(CERTAIN).saturating_sub(1));
    }
    sum as usize / usize::from(CERTAIN - 1)
}

/// Whether, within `extent`, the `fresh` LLRs agree with the rest of the `sums` clearly less than their magnitudes
/// promise.
///
/// With p the product of a bit's two clipped LLRs, Σp has a mean of at least Σp² / [`SIGN_SCALE`]² if both are of one
/// codeword, and of zero if not. Its standard deviation is at most √Σp².
#[inline(always)]
fn contradicts(extent: &Extent, fresh: &[Llr], sums: &[Llr]) -> bool {
    let (mut agreement, mut weight) = (0, 0);
    for run in extent.runs() {
        for (&fresh, &sum) in fresh[run.clone()].iter().zip(&sums[run]) {
            let earlier = sum.saturating_sub(fresh).clamp(-CLIP, CLIP);
            // A sum that is saturated by the fresh LLR hides an earlier one that agrees.
            let fresh = if fresh.unsigned_abs() > (Llr::MAX - CLIP) as u8 { 0 } else { fresh.clamp(-CLIP, CLIP) };
            let product = i32::from(i16::from(earlier) * i16::from(fresh));
            agreement += product;
            weight += product * product;
        }
    }
    // With at least this weight, LLRs of the right scale are 6 deviations from the threshold.
    weight >= SIGN_SCALE.pow(4) && agreement + weight.isqrt() < weight / SIGN_SCALE.pow(2)
}
