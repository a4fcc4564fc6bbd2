//! Label shuffles by the byte permutes of AVX-512.

use std::arch::x86_64::*;

use bytemuck::cast;

use super::{Shuffles, table};
use crate::simd::{Avx512, Simd};

impl Shuffles for Avx512 {
    type LayerChunk = __m512i;

    #[inline(always)]
    fn spread<const WIDTH: usize>(self, packed: &[u8], shift: u32) -> __m512i {
        // Each 64-bit lane takes the bytes of its eight labels, and each label its bits from those.
        let sources = table![|i| i / 8 * WIDTH + i % 8; 64];
        let starts = table![|i| i % 8 * WIDTH; 64];
        // SAFETY: `self` proves AVX-512 with VBMI, and these instructions touch no memory.
        unsafe {
            let eights = _mm512_permutexvar_epi8(cast(sources), self.load(packed));
            let starts = _mm512_add_epi8(cast(starts), _mm512_set1_epi8(shift as i8));
            self.and(_mm512_multishift_epi64_epi8(starts, eights), _mm512_set1_epi8(((1 << WIDTH) - 1) as i8))
        }
    }

    #[inline(always)]
    fn deinterleave<const LAYERS: usize>(self, labels: &[u8]) -> [__m512i; LAYERS] {
        let sources = &table![|i| i % 64 * LAYERS + i / 64; 256];
        let mut chunks = [self.splat_u64(0); LAYERS];
        let [first, second] = [self.load(labels), self.load(&labels[64..])];
        // With fewer than four layers these repeat a register, from which nothing more is taken.
        let [third, fourth] = [self.load(&labels[64 * (LAYERS - 1).min(2)..]), self.load(&labels[64 * (LAYERS - 1)..])];
        for (layer, chunk) in chunks.iter_mut().enumerate() {
            let sources = self.load(&sources[64 * layer..]);
            // SAFETY: `self` proves AVX-512 with VBMI, and these instructions touch no memory.
            *chunk = unsafe {
                let early = _mm512_permutex2var_epi8(first, sources, second);
                let late = _mm512_permutex2var_epi8(third, sources, fourth);
                _mm512_mask_blend_epi8(_mm512_movepi8_mask(sources), early, late)
            };
        }
        chunks
    }
}
