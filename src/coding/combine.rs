//! Soft combining of a UCI field's repeated LLRs. The sums do not saturate, since a field may fill a whole slot.

use crate::bits::llr::Llr;

/// The greatest magnitude that [`narrow`] leaves.
pub(super) const NARROW_MAX: i16 = 256;

/// Sums `llrs` over its periods, which are as long as `sums`.
#[inline(always)]
pub(super) fn fold(llrs: &[Llr], sums: &mut [i32]) {
    sums.fill(0);
    for period in llrs.chunks(sums.len()) {
        for (sum, &value) in sums.iter_mut().zip(period) {
            *sum += i32::from(value);
        }
    }
}

/// Divides `sums` by the least power of two that brings them within [`NARROW_MAX`], rounding away from zero.
#[inline(always)]
pub(super) fn narrow(sums: &[i32], narrowed: &mut [i16]) {
    let mut all = 0;
    for sum in sums {
        all |= sum.unsigned_abs();
    }
    let shift = (u32::BITS - all.leading_zeros()).saturating_sub(NARROW_MAX.ilog2());
    for (narrowed, &sum) in narrowed.iter_mut().zip(sums) {
        *narrowed = ((sum + if sum > 0 { (1 << shift) - 1 } else { 0 }) >> shift) as i16;
    }
}

/// `value`, negated if `bit` is 1.
#[inline(always)]
pub(super) fn signed(value: i32, bit: u32) -> i32 {
    (value ^ -(bit as i32)) + bit as i32
}

/// The correlation of a codeword that agrees with all of `sums`.
pub(super) fn weight(sums: &[i32]) -> i32 {
    sums.iter().map(|sum| sum.abs()).sum()
}
