//! Label shuffles by shifts and zips alone.

use bytemuck::cast;
use wide::u64x2;

use super::Shuffles;
use crate::simd::{Portable, Simd};

impl Shuffles for Portable {
    type LayerChunk = [u64x2; 2];

    #[inline(always)]
    fn spread<const WIDTH: usize>(self, packed: &[u8], shift: u32) -> u64x2 {
        let word = |at: usize| u64::from_le_bytes(bytemuck::pod_read_unaligned(&packed[at..][..8]));
        let mut labels = cast::<_, u64x2>([word(0), word(WIDTH)]) >> shift;
        // Each round moves the upper half of every group of labels to a lane of its own.
        for (half, lanes) in [(4, 1), (2, 0x0000_0001_0000_0001), (1, 0x0001_0001_0001_0001)] {
            let lower: u64 = ((1 << (half * WIDTH)) - 1) * lanes;
            let moved = labels << (half * (8 - WIDTH)) as u32;
            labels = labels & u64x2::splat(lower) | moved & u64x2::splat(lower << (8 * half));
        }
        labels
    }

    /// A perfect shuffle of n bytes doubles each position modulo n − 1. Five multiply it by 32, the inverse of
    /// `LAYERS`.
    #[inline(always)]
    fn deinterleave<const LAYERS: usize>(self, labels: &[u8]) -> [[u64x2; 2]; LAYERS] {
        let mut shuffled: [_; LAYERS] = std::array::from_fn(|i| bytemuck::pod_read_unaligned(&labels[32 * i..][..32]));
        for _ in 0..5 {
            let registers: &[u64x2] = shuffled.as_flattened();
            shuffled = std::array::from_fn(|i| self.zip_bytes(registers[i], registers[LAYERS + i]));
        }
        shuffled
    }
}
