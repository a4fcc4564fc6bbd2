//! Label shuffles by NEON's table look-up and structure loads.

use std::arch::aarch64::*;

use bytemuck::cast;

use super::{Shuffles, table};
use crate::simd::{Neon, Simd};

impl Shuffles for Neon {
    type LayerChunk = uint8x16_t;

    #[inline(always)]
    fn spread<const WIDTH: usize>(self, packed: &[u8], shift: u32) -> uint8x16_t {
        let starts = table![|i| i * WIDTH; 16];
        let bytes = self.load(packed);
        // SAFETY: `self` proves NEON, and these instructions touch no memory.
        unsafe {
            // A label lies within the byte where it starts and the next. A negative shift is to the right.
            let starts = vaddq_u8(cast(starts), vdupq_n_u8(shift as u8));
            let (sources, down) = (vshrq_n_u8::<3>(starts), vnegq_s8(cast(vandq_u8(starts, vdupq_n_u8(7)))));
            let low = vshlq_u8(vqtbl1q_u8(bytes, sources), down);
            let high = vshlq_u8(vqtbl1q_u8(bytes, vaddq_u8(sources, vdupq_n_u8(1))), vaddq_s8(down, vdupq_n_s8(8)));
            vandq_u8(vorrq_u8(low, high), vdupq_n_u8(((1 << WIDTH) - 1) as u8))
        }
    }

    #[inline(always)]
    fn deinterleave<const LAYERS: usize>(self, labels: &[u8]) -> [uint8x16_t; LAYERS] {
        let from = labels[..16 * LAYERS].as_ptr();
        // SAFETY: `self` proves NEON, and each load reads the 16 × `LAYERS` bytes that were just sliced.
        let chunks: [uint8x16_t; 4] = unsafe {
            match LAYERS {
                2 => cast([vld2q_u8(from); 2]),
                3 => {
                    let uint8x16x3_t(first, second, third) = vld3q_u8(from);
                    [first, second, third, third]
                }
                4 => cast(vld4q_u8(from)),
                _ => unreachable!("only 2 to 4 layers are deinterleaved"),
            }
        };
        std::array::from_fn(|layer| chunks[layer])
    }
}
