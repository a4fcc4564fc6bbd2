//! One bit for each index of the longest code.

use super::MAX_LEN;

/// The 64-bit limbs in a [`Word1024`].
pub(super) const LIMBS: usize = MAX_LEN / 64;

/// A vector of bits, or a set of bit indices: index `i` is bit `i % 64` of limb `i / 64`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(align(64))]
pub struct Word1024(pub [u64; LIMBS]);

impl Word1024 {
    /// No bit set.
    pub const ZERO: Self = Self([0; LIMBS]);

    /// The indices below `end`.
    #[inline(always)]
    pub fn below(end: usize) -> Self {
        let mut set = Self::ZERO;
        for (index, limb) in set.0.iter_mut().enumerate() {
            let ones = end.saturating_sub(64 * index);
            *limb = if ones < 64 { !(u64::MAX << ones) } else { u64::MAX };
        }
        set
    }

    /// Whether bit `index` is set.
    #[inline(always)]
    pub fn contains(&self, index: usize) -> bool {
        self.0[index / 64 % LIMBS] >> (index % 64) & 1 == 1
    }

    /// Sets bit `index`.
    #[inline(always)]
    pub const fn insert(&mut self, index: usize) {
        self.insert_bits(index, 1);
    }

    /// Sets the ones of `bits` from bit `index` on. They lie within one limb.
    #[inline(always)]
    pub const fn insert_bits(&mut self, index: usize, bits: u64) {
        self.0[index / 64 % LIMBS] |= bits << (index % 64);
    }

    /// The indices that are not also in `other`.
    #[inline(always)]
    pub fn without(mut self, other: &Self) -> Self {
        for (limb, other) in self.0.iter_mut().zip(&other.0) {
            *limb &= !other;
        }
        self
    }

    /// How many of the `len` indices from `start` on are set. `len` is a power of two that divides `start`.
    #[inline(always)]
    pub fn count_in_subtree(&self, start: usize, len: usize) -> usize {
        if len < 64 {
            return (self.0[start / 64 % LIMBS] >> (start % 64) & ((1 << len) - 1)).count_ones() as usize;
        }
        self.0[start / 64..][..len / 64].iter().map(|limb| limb.count_ones() as usize).sum()
    }

    /// The size of [`Self::without`], for a set of indices below `len`.
    #[inline(always)]
    pub fn count_without(&self, other: &Self, len: usize) -> usize {
        let limbs = self.0.iter().zip(&other.0).take(len.div_ceil(64));
        limbs.map(|(limb, other)| (limb & !other).count_ones() as usize).sum()
    }
}
