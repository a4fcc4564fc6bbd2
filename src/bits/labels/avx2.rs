//! Label shuffles within the halves of an AVX2 register.

use std::arch::x86_64::*;

use bytemuck::{cast, pod_read_unaligned};

use super::{Shuffles, table};
use crate::simd::{Avx2, Simd};

impl Shuffles for Avx2 {
    type LayerChunk = __m256i;

    #[inline(always)]
    fn spread<const WIDTH: usize>(self, packed: &[u8], shift: u32) -> __m256i {
        // Four labels go to each 32-bit lane, then two to each half of it, then one to each byte.
        let sources = table![|i| i % 16 / 4 * WIDTH / 2 + i % 4; 32];
        let starts = table![|i| if i % 4 == 0 { i * WIDTH % 8 } else { 0 }; 32];
        // SAFETY: `self` proves AVX2, and these instructions touch no memory.
        unsafe {
            let fours = _mm256_shuffle_epi8(halves(self, packed, 2 * WIDTH), cast(sources));
            let fours = _mm256_srlv_epi32(fours, _mm256_add_epi32(cast(starts), _mm256_set1_epi32(shift as i32)));
            let twos = _mm256_blend_epi16::<0xaa>(fours, self.shl_u64(fours, 16 - 2 * WIDTH as u32));
            let label = ((1 << WIDTH) - 1) * 0x0001_0001_0001_0001;
            let odd = self.and(self.shl_u64(twos, 8 - WIDTH as u32), self.splat_u64(label << 8));
            self.or(self.and(twos, self.splat_u64(label)), odd)
        }
    }

    #[inline(always)]
    fn deinterleave<const LAYERS: usize>(self, labels: &[u8]) -> [__m256i; LAYERS] {
        // For each part and layer, 16 indices; one with its top bit set selects nothing.
        let sources = &table![|i| {
            let (part, source) = (i / 64, i % 16 * LAYERS + i / 16 % 4);
            if source / 16 == part { source % 16 } else { 0x80 }
        }; 256];
        let mut chunks = [self.splat_u64(0); LAYERS];
        for part in 0..LAYERS {
            let from = halves(self, &labels[16 * part..], 16 * LAYERS);
            for (layer, chunk) in chunks.iter_mut().enumerate() {
                let sources = halves(self, &sources[64 * part + 16 * layer..], 0);
                // SAFETY: `self` proves AVX2, and the instruction touches no memory.
                *chunk = self.or(*chunk, unsafe { _mm256_shuffle_epi8(from, sources) });
            }
        }
        chunks
    }
}

/// 16 bytes from the start of `bytes`, and 16 from `second` on.
#[inline(always)]
fn halves(_: Avx2, bytes: &[u8], second: usize) -> __m256i {
    // SAFETY: the token proves AVX2, and the instruction touches no memory.
    unsafe { _mm256_set_m128i(pod_read_unaligned(&bytes[second..][..16]), pod_read_unaligned(&bytes[..16])) }
}
