//! Max-log LLRs by table look-up. An LLR is linear in x between two even integers, and one register holds the slopes or
//! intercepts of all 16 such intervals.

use std::arch::x86_64::*;

use bytemuck::cast;

use super::registers::MAX_DEPTH;
use crate::bits::llr::MAX;
use crate::simd::Avx512;

/// Makes a range instruction take the lesser magnitude, with the first operand's sign.
const CLIP: i32 = 0b00_10;

/// The same LLRs as the generic formula in `max_log` gives, in a third fewer instructions.
#[inline(always)]
pub(super) fn look_up<const BITS: usize>(_: Avx512, parts: __m512, weights: __m512) -> [__m512; MAX_DEPTH] {
    // SAFETY: the token proves that the CPU has these instructions, and they touch no memory.
    unsafe {
        let inside = _mm512_range_ps::<CLIP>(parts, _mm512_set1_ps(15.0));
        let interval = _mm512_cvttps_epi32(_mm512_fmadd_ps(inside, _mm512_set1_ps(0.5), _mm512_set1_ps(8.0)));
        let mut llrs = [_mm512_setzero_ps(); MAX_DEPTH];
        for (llrs, &[slopes, intercepts]) in llrs[..BITS / 2].iter_mut().zip(const { &lines(BITS / 2) }) {
            let slope = _mm512_permutexvar_ps(interval, cast(slopes));
            let gap = _mm512_fmadd_ps(slope, parts, _mm512_permutexvar_ps(interval, cast(intercepts)));
            *llrs = _mm512_range_ps::<CLIP>(_mm512_mul_ps(gap, weights), _mm512_set1_ps(MAX.into()));
        }
        llrs
    }
}

/// For each of the `bits` of an axis, the slope and the intercept in each interval, from −16 upwards.
const fn lines(bits: usize) -> [[[f32; 16]; 2]; MAX_DEPTH] {
    let (mut lines, mut i) = ([[[0.0; 16]; 2]; MAX_DEPTH], 0);
    while i < 16 * bits {
        let (depth, interval) = (i / 16, i % 16);
        let (levels, start) = (1 << (bits - 1), 2 * interval as i32 - 16);
        let slope = (gap(levels, depth, start + 2) - gap(levels, depth, start)) / 2;
        lines[depth][0][interval] = slope as f32;
        lines[depth][1][interval] = (gap(levels, depth, start) - slope * start) as f32;
        i += 1;
    }
    lines
}

/// A quarter of the difference of squared distances for bit `depth`, with `levels` levels on each side of zero.
const fn gap(levels: i32, depth: usize, x: i32) -> i32 {
    if depth > 0 {
        return gap(levels / 2, depth - 1, levels - x.abs());
    }
    let k = if x.abs() / 2 < levels { x.abs() / 2 } else { levels - 1 };
    x.signum() * (k + 1) * (x.abs() - k)
}
