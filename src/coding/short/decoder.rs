//! Maximum-likelihood decoding of the codes for 1 to 13 bits.

use super::{BASIS, FURTHER_BASIS, MAX_BITS, SHORT_LEN, combination};
use crate::bits::llr::Llr;
use crate::coding::Verdict;
use crate::coding::combine::{fold, signed};
use crate::coding::evidence::Evidence;
use crate::signal::Modulation;
use crate::simd::{Isa, dispatch};

/// How often noise or other data may be [`Verdict::Detected`].
const FALSE_ALARMS: f64 = 0.01;

/// The coded bits after which a field of 1 or 2 bits repeats, with any bundling sequence.
pub const COVER_PERIOD: usize = 12;

/// The length of the Reed-Muller code. Its first basis sequences span the Hadamard code; the others are masks.
const LEN: usize = 32;
const HADAMARD_BITS: usize = 6;

/// For each row of the Hadamard transform: the coded bit that it takes, and that bit of each sum of masks, as 0 or −1.
const ROWS: [(usize, [i32; LEN]); LEN] = {
    let mut rows = [(0, [0; LEN]); LEN];
    let mut at = 0;
    while at < LEN * LEN {
        let (position, masks) = (at / LEN, at % LEN);
        let (mut column, mut k) = (0, 0);
        while k < BASIS.len() {
            column |= (BASIS[k] as usize >> position & 1) << k;
            k += 1;
        }
        let row = &mut rows[(column >> 1) % LEN];
        row.0 = position;
        row.1[masks] = -((column >> HADAMARD_BITS & masks).count_ones() as i32 % 2);
        at += 1;
    }
    rows
};

/// The maximum-likelihood message.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Candidate {
    /// The first bit is the lowest.
    pub message: u32,
    pub correlation: i32,
    /// Whether another message is as likely.
    pub tied: bool,
}

impl Candidate {
    /// Decides between detection and DTX, and writes the candidate's `bits` bits, MSB first.
    fn conclude(self, evidence: &Evidence, bits: usize, payload: &mut [u8]) -> Verdict {
        if evidence.is_blank() {
            payload.fill(0);
            return Verdict::Failed;
        }
        payload.copy_from_slice(&self.message.reverse_bits().to_be_bytes()[..bits.div_ceil(8)]);
        let detected = !self.tied
            && (evidence.stands_out(self.correlation, bits, FALSE_ALARMS)
                || evidence.is_unanimous(self.correlation) && evidence.is_too_short(bits, FALSE_ALARMS));
        if detected { Verdict::Detected } else { Verdict::Doubtful }
    }
}

/// Decodes 1 or 2 `bits` from the first two LLRs of each symbol, into one byte.
///
/// `cover` is LTE's scrambling sequence for HARQ-ACK bundling. Its bit `k` was added to every coded bit whose index is
/// `k` modulo [`COVER_PERIOD`].
pub fn decode_corners(llrs: &[Llr], bits: usize, modulation: Modulation, cover: u16, payload: &mut [u8]) -> Verdict {
    let q_m = modulation.bits_per_symbol();
    let used = q_m.min(2);
    let mut folded = [0; COVER_PERIOD / 2 * 8];
    let folded = &mut folded[..COVER_PERIOD / used * q_m];
    fold(llrs, folded);
    let mut sums = [0; 3];
    for k in 0..COVER_PERIOD {
        sums[k % 3] += signed(folded[k / used * q_m + k % used], u32::from(cover >> k & 1));
    }
    let [a, b, c] = sums;
    let correlations: &[i32] =
        if bits == 1 { &[a + b + c, -a - b - c] } else { &[a + b + c, b - a - c, a - b - c, c - a - b] };
    let mut best = Candidate { message: 0, correlation: i32::MIN, tied: false };
    for (message, &correlation) in (0..).zip(correlations) {
        best.tied |= correlation == best.correlation;
        if correlation > best.correlation {
            best = Candidate { message, correlation, tied: false };
        }
    }
    best.conclude(&Evidence::of_corners(llrs, q_m), bits, payload)
}

/// Decodes 1 to 11 `bits` of the (32, O) code into ⌈`bits` / 8⌉ bytes.
pub fn decode_reed_muller(isa: Isa, llrs: &[Llr], bits: usize, payload: &mut [u8]) -> Verdict {
    likeliest(isa, llrs, bits).conclude(&Evidence::new(llrs), bits, payload)
}

/// Decodes up to 22 `bits`, of which the first half, rounded up, is coded in the LLRs before `split`.
pub fn decode_dual_reed_muller(isa: Isa, llrs: &[Llr], split: usize, bits: usize, payload: &mut [u8]) -> Verdict {
    let (first, second) = (likeliest(isa, &llrs[..split], bits.div_ceil(2)), likeliest(isa, &llrs[split..], bits / 2));
    let both = Candidate {
        message: first.message | second.message << bits.div_ceil(2),
        correlation: first.correlation + second.correlation,
        tied: first.tied || second.tied,
    };
    both.conclude(&Evidence::new(llrs), bits, payload)
}

/// The maximum-likelihood message of up to 13 `bits` of the (20, A) code: a transform for each value of the last two.
pub(crate) fn likeliest_of_20(isa: Isa, llrs: &[Llr; SHORT_LEN], bits: usize) -> Candidate {
    let mut best = likeliest(isa, llrs, bits.min(MAX_BITS));
    for last in 1..1 << bits.saturating_sub(MAX_BITS) {
        let mask = combination(&FURTHER_BASIS, last);
        let unmasked: [Llr; SHORT_LEN] =
            std::array::from_fn(|i| if mask >> i & 1 == 1 { llrs[i].saturating_neg() } else { llrs[i] });
        let next = likeliest(isa, &unmasked, MAX_BITS);
        best.tied |= next.correlation == best.correlation;
        if next.correlation > best.correlation {
            best = Candidate { message: next.message | last << MAX_BITS, ..next };
        }
    }
    best
}

/// The maximum-likelihood message of 1 to 11 `bits` of the (32, O) code, repeated or cut to the length of `llrs`.
pub(crate) fn likeliest(isa: Isa, llrs: &[Llr], bits: usize) -> Candidate {
    dispatch!(isa, |_simd| {
        let mut sums = [0; LEN];
        fold(llrs, &mut sums);
        if bits <= HADAMARD_BITS {
            peak(&transform::<1>(&sums, 1)[..1 << (bits - 1)])
        } else {
            peak(&transform::<LEN>(&sums, 1 << (bits - HADAMARD_BITS)))
        }
    })
}

/// The Hadamard transform of `sums` under each of the first `masks` sums of masks, with one sum in each lane. Other
/// lanes are zero.
#[inline(always)]
fn transform<const LANES: usize>(sums: &[i32; LEN], masks: i32) -> [[i32; LANES]; LEN] {
    let mut rows = [[0; LANES]; LEN];
    for (row, (position, flips)) in rows.iter_mut().zip(&ROWS) {
        let sum = sums[position % LEN];
        for lane in 0..LANES {
            row[lane] = if (lane as i32) < masks { (sum ^ flips[lane]) - flips[lane] } else { 0 };
        }
    }
    butterflies::<1, _>(&mut rows);
    butterflies::<2, _>(&mut rows);
    butterflies::<4, _>(&mut rows);
    butterflies::<8, _>(&mut rows);
    butterflies::<16, _>(&mut rows);
    rows
}

/// One stage of the transform, between rows that lie `SPAN` apart.
#[inline(always)]
fn butterflies<const SPAN: usize, const LANES: usize>(rows: &mut [[i32; LANES]; LEN]) {
    for group in rows.chunks_exact_mut(2 * SPAN) {
        let (upper, lower) = group.split_at_mut(SPAN);
        for (a, b) in upper.as_flattened_mut().iter_mut().zip(lower.as_flattened_mut()) {
            (*a, *b) = (*a + *b, *a - *b);
        }
    }
}

/// The message at the greatest magnitude: its first bit is the sign, the next five the row, and the rest the lane.
#[inline(always)]
fn peak<const LANES: usize>(spectra: &[[i32; LANES]]) -> Candidate {
    let (values, mut correlation) = (spectra.as_flattened(), 0);
    for value in values {
        correlation = value.abs().max(correlation);
    }
    let (mut peaks, mut first) = (0, u32::MAX);
    for (at, value) in values.iter().enumerate() {
        peaks += u32::from(value.abs() == correlation);
        first = first.min(if value.abs() == correlation { at as u32 } else { u32::MAX });
    }
    let (row, lane) = (first / LANES as u32, first % LANES as u32);
    let message = u32::from(values[first as usize] < 0) | row << 1 | lane << HADAMARD_BITS;
    Candidate { message, correlation, tied: peaks > 1 || correlation == 0 }
}
