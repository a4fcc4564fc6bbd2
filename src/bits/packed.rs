//! Reading, copying and repeating packed bits. Every buffer here has slack, except the caller's own bytes.

use crate::simd::{Isa, Simd, dispatch};

/// Packed bits from bit `at` on; the lowest 57 are valid.
#[inline(always)]
pub fn word_at(packed: &[u8], at: usize) -> u64 {
    u64::from_le_bytes(bytemuck::pod_read_unaligned(&packed[at / 8..][..8])) >> (at % 8)
}

/// Packs the caller's bytes, MSB first. Writes exactly `bytes.len()` bytes.
pub fn import(isa: Isa, bytes: &[u8], packed: &mut [u8]) {
    dispatch!(isa, |simd| import_with(simd, bytes, packed))
}

/// [`import`], for use inside a kernel.
#[inline(always)]
pub(crate) fn import_with<S: Simd>(simd: S, bytes: &[u8], packed: &mut [u8]) {
    let packed = &mut packed[..bytes.len()];
    let Some(last) = bytes.len().checked_sub(S::BYTES) else {
        for (to, from) in packed.iter_mut().zip(bytes) {
            *to = from.reverse_bits();
        }
        return;
    };
    for (to, from) in packed.chunks_exact_mut(S::BYTES).zip(bytes.chunks_exact(S::BYTES)) {
        simd.store(to, simd.reverse_bits(simd.load(from)));
    }
    simd.store(&mut packed[last..], simd.reverse_bits(simd.load(&bytes[last..])));
}

/// Copies `count` bits. Bits of `to` before `to_bit` are kept; those after the copy are overwritten as slack.
#[inline(always)]
pub(crate) fn append<S: Simd>(simd: S, from: &[u8], from_bit: usize, to: &mut [u8], to_bit: usize, count: usize) {
    let lead = to_bit.wrapping_neg() % 8;
    if lead != 0 {
        let kept = to[to_bit / 8] & (0xff >> lead);
        to[to_bit / 8] = kept | (word_at(from, from_bit) << (8 - lead)) as u8;
    }
    let mut done = lead;
    while done < count {
        simd.store(&mut to[(to_bit + done) / 8..], simd.load_bits(from, from_bit + done));
        done += 8 * S::BYTES;
    }
}

/// Extends the first `period` bits of `packed` periodically to `total` bits.
#[inline(always)]
pub(crate) fn repeat<S: Simd>(simd: S, packed: &mut [u8], period: usize, total: usize) {
    // Doubling by bits until a period ends on a byte boundary, by bytes from there on.
    let (mut filled, aligned) = (period, period << (3 - period.trailing_zeros().min(3)));
    while filled < total.min(aligned) {
        let count = filled.min(total - filled).min(aligned - filled);
        // Registers while their source stays clear of the copy, then words.
        let whole = count.saturating_sub(8 * S::BYTES + 16);
        if whole > 0 {
            let (from, to) = packed.split_at_mut(filled / 8);
            append(simd, from, 0, to, filled % 8, whole);
        }
        copy_words(packed, whole, filled + whole, count - whole);
        filled += count;
    }
    let (mut filled, total) = (aligned / 8, total.div_ceil(8));
    while filled < total {
        let count = filled.min(total - filled);
        packed.copy_within(..count, filled);
        filled += count;
    }
}

/// Copies `count` bits to a later place that does not overlap them.
#[inline(always)]
fn copy_words(packed: &mut [u8], from_bit: usize, to_bit: usize, count: usize) {
    let (shift, mut at) = (to_bit % 8, to_bit / 8);
    let mut carry = u64::from(packed[at]) & ((1 << shift) - 1);
    for done in (0..count).step_by(56) {
        let word = carry | word_at(packed, from_bit + done) << shift;
        packed[at..][..8].copy_from_slice(&word.to_le_bytes());
        carry = (word >> 56) & ((1 << shift) - 1);
        at += 7;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bits::SLACK;

    fn bit(packed: &[u8], at: usize) -> u8 {
        packed[at / 8] >> (at % 8) & 1
    }

    fn noise(rng: &mut fastrand::Rng, len: usize) -> Vec<u8> {
        (0..len + SLACK).map(|_| rng.u8(..)).collect()
    }

    #[test]
    fn import_reverses_each_byte_and_writes_no_more() {
        let bytes = noise(&mut fastrand::Rng::with_seed(1), 0);
        for (isa, len) in Isa::available().flat_map(|isa| (0..200).map(move |len| (isa, len))) {
            let mut packed = vec![0x5a; len + 1];
            import(isa, &bytes[..len], &mut packed);
            let expected: Vec<u8> = bytes[..len].iter().map(|byte| byte.reverse_bits()).chain([0x5a]).collect();
            assert_eq!(packed, expected, "{isa}");
        }
    }

    #[test]
    fn append_keeps_what_precedes_it() {
        let mut rng = fastrand::Rng::with_seed(2);
        for isa in Isa::available().flat_map(|isa| [isa; 300]) {
            let (from, before) = (noise(&mut rng, 300), noise(&mut rng, 300));
            let (from_bit, to_bit, count) = (rng.usize(..100), rng.usize(..100), rng.usize(..2000));
            let mut to = before.clone();
            dispatch!(isa, |simd| append(simd, &from, from_bit, &mut to, to_bit, count));
            assert!((0..to_bit).all(|i| bit(&to, i) == bit(&before, i)), "{isa}");
            assert!((0..count).all(|i| bit(&to, to_bit + i) == bit(&from, from_bit + i)), "{isa}");
        }
    }

    #[test]
    fn repeat_is_periodic() {
        let mut rng = fastrand::Rng::with_seed(3);
        for (isa, period) in Isa::available().flat_map(|isa| (1..70).chain(500..1300).map(move |n| (isa, n))) {
            let total = rng.usize(..12 * period + 100);
            let before = noise(&mut rng, total.max(period) / 8);
            let mut packed = before.clone();
            dispatch!(isa, |simd| repeat(simd, &mut packed, period, total));
            assert!((0..total).all(|i| bit(&packed, i) == bit(&before, i % period)), "{isa} {period} {total}");
        }
    }
}
