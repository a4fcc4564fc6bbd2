//! Successive cancellation list (SCL) decoding. The decoder keeps 8 paths, one in each SIMD lane.
//!
//! No path is ever copied. A subtree returns the shuffle that says which path each lane now continues, and its parent
//! applies that to what it reads next.

use bytemuck::cast;
use wide::{i16x8, u8x16};

use super::{MAX_LEN, PARITY_PERIOD, Roles, Word1024};
use crate::simd::{Aligned, Isa, Portable, Simd, dispatch};

const PATHS: usize = 8;

/// For each lane, the two bytes of the lane that it continues.
type Origins = i16x8;
const UNMOVED: Origins = i16x8::new([0x0100, 0x0302, 0x0504, 0x0706, 0x0908, 0x0b0a, 0x0d0c, 0x0f0e]);

/// The paths at the end of list decoding.
pub(super) struct Survivors {
    /// The paths, most likely first.
    pub(super) ranking: [usize; PATHS],
    /// Whether the list had to drop a path that no LLR contradicted.
    pub(super) overflowed: bool,
}

#[derive(Clone, Debug)]
pub(super) struct List {
    /// The LLRs of the nodes from the root down, each level after its parent's.
    levels: Aligned<i16x8>,
    /// The codewords of the subtrees decided so far, as 0 or −1.
    bits: Aligned<i16x8>,
}

impl List {
    pub(super) fn new() -> Self {
        Self { levels: Aligned::zeroed(2 * MAX_LEN), bits: Aligned::zeroed(MAX_LEN) }
    }

    /// Writes a byte for each bit of the `codewords`, with a bit for each path.
    pub(super) fn decode(&mut self, isa: Isa, roles: &Roles, channel: &[i16], codewords: &mut [u8]) -> Survivors {
        let mut free = roles.message;
        roles.parity.iter().flatten().for_each(|&index| free.insert(index.into()));
        let mut penalties = [i16::MAX; PATHS];
        penalties[0] = 0;
        let mut paths = Paths {
            free,
            message: &roles.message,
            penalties: cast(penalties),
            registers: i16x8::ZERO,
            flawless: true,
            overflowed: false,
        };

        let ((root, levels), bits) = (self.levels.split_at_mut(channel.len()), &mut self.bits[..channel.len()]);
        root.iter_mut().zip(channel).for_each(|(lanes, &value)| *lanes = i16x8::splat(value));
        dispatch!(isa, |simd| paths.split(simd, 0, root, levels, bits));
        codewords.iter_mut().zip(bits).for_each(|(byte, lanes)| *byte = lanes.to_bitmask() as u8);
        let mut ranking = std::array::from_fn(|path| path);
        ranking.sort_unstable_by_key(|&path| (paths.penalties.as_array()[path], path));
        Survivors { ranking, overflowed: paths.overflowed }
    }
}

struct Paths<'a> {
    /// The indices of u that are not frozen, and those of them that are not parity-check bits.
    free: Word1024,
    message: &'a Word1024,
    /// The path metrics: the summed magnitudes of the LLRs that each path contradicts, less the best path's.
    penalties: i16x8,
    /// Bit `r` is the sum of a path's message bits at the indices that are `r` modulo [`PARITY_PERIOD`].
    registers: i16x8,
    /// Whether the best path contradicts nothing.
    flawless: bool,
    overflowed: bool,
}

impl Paths<'_> {
    /// Decides the `bits` of the subtree whose first index in u is `start`.
    #[inline(always)]
    fn node<S: Follow>(
        &mut self,
        simd: S,
        start: usize,
        llrs: &[i16x8],
        levels: &mut [i16x8],
        bits: &mut [i16x8],
    ) -> Origins {
        let (free, last) = (self.free.count_in_subtree(start, llrs.len()), start + llrs.len() - 1);
        if free > usize::from(self.free.contains(last)) {
            return self.split(simd, start, llrs, levels, bits);
        }
        // The subtree repeats its last bit.
        let (mut if_zero, mut if_one) = (self.penalties, self.penalties);
        for &value in llrs {
            if_zero = if_zero.saturating_sub(value.min(i16x8::ZERO));
            if_one = if_one.saturating_add(value.max(i16x8::ZERO));
        }
        let tap = (last % PARITY_PERIOD) as u32;
        let (mut bit, mut origins) = (i16x8::ZERO, UNMOVED);
        if self.message.contains(last) {
            (bit, origins) = self.fork(if_zero, if_one);
            self.registers = simd.follow(self.registers, origins) ^ (bit & i16x8::splat(1 << tap));
        } else {
            if free == 1 {
                bit = (self.registers << (15 - tap)) >> 15;
            }
            self.penalties = (if_one & bit) | (if_zero & !bit);
        }
        bits.fill(bit);
        origins
    }

    /// [`Self::node`], by way of its two halves.
    fn split<S: Follow>(
        &mut self,
        simd: S,
        start: usize,
        llrs: &[i16x8],
        levels: &mut [i16x8],
        bits: &mut [i16x8],
    ) -> Origins {
        simd.enter(
            #[inline(always)]
            || {
                let half = llrs.len() / 2;
                let ((a, b), (left, right)) = (llrs.split_at(half), bits.split_at_mut(half));
                let (child, levels) = levels.split_at_mut(half);
                for ((child, &a), &b) in child.iter_mut().zip(a).zip(b) {
                    *child = a.min(b).max(i16x8::ZERO.saturating_sub(a.max(b)));
                }
                let first = self.node(simd, start, child, levels, left);
                for (((child, &a), &b), &bit) in child.iter_mut().zip(a).zip(b).zip(&*left) {
                    *child = simd.follow(b, first).saturating_add((simd.follow(a, first) ^ bit).saturating_sub(bit));
                }
                let second = self.node(simd, start + half, child, levels, right);
                for (left, right) in left.iter_mut().zip(right) {
                    *left = simd.follow(*left, second) ^ *right;
                }
                simd.follow(first, second)
            },
        )
    }

    /// Keeps the best half of the continuations. Each path takes its likelier bit; then, while some path's other bit
    /// beats the worst path, it takes that one's lane.
    #[inline(always)]
    fn fork(&mut self, if_zero: i16x8, if_one: i16x8) -> (i16x8, Origins) {
        let (mut kept, mut others) = (if_zero.min(if_one), if_zero.max(if_one));
        let likelier = if_one.saturating_sub(if_zero) >> 15;
        let (mut bits, mut origins, least) = (likelier, UNMOVED, kept.reduce_min());
        self.flawless &= least == 0;
        loop {
            let (worst, best) = (kept.reduce_max(), others.reduce_min());
            if best >= worst {
                self.overflowed |= self.flawless & (best == 0);
                break;
            }
            let (to, from) = (lane_of(kept, worst), lane_of(others, best));
            let (to_mask, from_mask) = (only(to), only(from));
            let put = |lanes: i16x8, value: i16| (lanes & !to_mask) | (i16x8::splat(value) & to_mask);
            kept = put(kept, best);
            bits = put(bits, !likelier.as_array()[from]);
            origins = put(origins, UNMOVED.as_array()[from]);
            others = others.max(from_mask & i16x8::splat(i16::MAX));
        }
        self.penalties = kept - i16x8::splat(least);
        (bits, origins)
    }
}

/// The first lane that holds `value`.
#[inline(always)]
fn lane_of(lanes: i16x8, value: i16) -> usize {
    lanes.simd_eq(i16x8::splat(value)).to_bitmask().trailing_zeros() as usize % PATHS
}

/// A mask of one lane.
#[inline(always)]
fn only(lane: usize) -> i16x8 {
    UNMOVED.simd_eq(i16x8::splat(UNMOVED.as_array()[lane]))
}

/// The byte shuffle, which `wide` has on NEON but not on SSE2.
trait Follow: Simd {
    /// What each lane's path had in `lanes`.
    #[inline(always)]
    fn follow(self, lanes: i16x8, origins: Origins) -> i16x8 {
        if cfg!(target_arch = "aarch64") {
            return cast(cast::<_, u8x16>(lanes).shuffle(cast(origins)));
        }
        if origins == UNMOVED {
            return lanes;
        }
        i16x8::new(origins.to_array().map(|origin| lanes.as_array()[origin as usize / 2 % PATHS]))
    }
}

impl Follow for Portable {}
#[cfg(target_arch = "aarch64")]
impl Follow for crate::simd::Neon {}

#[cfg(target_arch = "x86_64")]
macro_rules! follow_by_shuffle {
    ($($token:ty),*) => {$(
        impl Follow for $token {
            crate::simd::intrinsic_methods! {
                fn follow(lanes: i16x8, origins: Origins) -> i16x8 {
                    cast(std::arch::x86_64::_mm_shuffle_epi8(cast(lanes), cast(origins)))
                }
            }
        }
    )*};
}
#[cfg(target_arch = "x86_64")]
follow_by_shuffle!(crate::simd::Avx2, crate::simd::Avx512);
