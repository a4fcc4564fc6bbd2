//! Bit planes to labels: the bit interleaver of TS 38.212 §5.4.2.2.

#[cfg(target_arch = "x86_64")]
mod avx512;

#[cfg(target_arch = "x86_64")]
use crate::simd::Path;
use crate::simd::{Isa, Simd, dispatch};

/// Makes `count` labels from `planes` runs of `count` packed bits, which follow each other from bit `at` on.
///
/// Bit `i` of label `j` is bit `j` of run `i`. `planes` is 1, 2, 4, 6 or 8. Both buffers have slack.
#[inline]
pub fn interleave(isa: Isa, packed: &[u8], at: usize, planes: usize, count: usize, labels: &mut [u8]) {
    debug_assert!(matches!(planes, 1 | 2 | 4 | 6 | 8));
    match planes {
        1 => interleave_planes::<1>(isa, packed, at, count, labels),
        2 => interleave_planes::<2>(isa, packed, at, count, labels),
        4 => interleave_planes::<4>(isa, packed, at, count, labels),
        6 => interleave_planes::<6>(isa, packed, at, count, labels),
        _ => interleave_planes::<8>(isa, packed, at, count, labels),
    }
}

fn interleave_planes<const PLANES: usize>(isa: Isa, packed: &[u8], at: usize, count: usize, labels: &mut [u8]) {
    #[cfg(target_arch = "x86_64")]
    if let Path::Avx512(simd) = isa.path() {
        return simd.enter(
            #[inline(always)]
            || avx512::interleave::<PLANES>(simd, packed, at, count, labels),
        );
    }
    dispatch!(isa, |simd| interleave_with::<_, PLANES>(simd, packed, at, count, labels))
}

#[inline(always)]
fn interleave_with<S: Simd, const PLANES: usize>(simd: S, packed: &[u8], at: usize, count: usize, labels: &mut [u8]) {
    let steps = count.div_ceil(8 * S::BYTES);
    let mut planes = [(&packed[..0], 0); PLANES];
    for (i, plane) in planes.iter_mut().enumerate() {
        let start = at + i * count;
        *plane = (&packed[start / 8..][..steps * S::BYTES + 1], start % 8);
    }
    for (step, labels) in labels[..steps * 8 * S::BYTES].chunks_exact_mut(8 * S::BYTES).enumerate() {
        let mut rows = [simd.splat_u64(0); 8];
        for (row, &(plane, shift)) in rows.iter_mut().zip(&planes) {
            *row = simd.load_bits(&plane[step * S::BYTES..], shift);
        }
        exchange_bits(simd, &mut rows, 1, 0x5555_5555_5555_5555);
        exchange_bits(simd, &mut rows, 2, 0x3333_3333_3333_3333);
        exchange_bits(simd, &mut rows, 4, 0x0f0f_0f0f_0f0f_0f0f);
        // Byte `b` of row `j` is now label 8b + j.
        for (i, register) in zip_rows(simd, zip_rows(simd, zip_rows(simd, rows))).into_iter().enumerate() {
            simd.store(&mut labels[i * S::BYTES..], register);
        }
    }
}

/// One of the three rounds that move bit `j` of a byte in row `i` to bit `i` of that byte in row `j`.
#[inline(always)]
fn exchange_bits<S: Simd>(simd: S, rows: &mut [S::Bytes; 8], distance: usize, mask: u64) {
    for pair in 0..4 {
        let low = pair / distance * 2 * distance + pair % distance;
        let (a, b) = (rows[low], rows[low + distance]);
        let differing = simd.and(simd.xor(simd.shr_u64(a, distance as u32), b), simd.splat_u64(mask));
        rows[low] = simd.xor(a, simd.shl_u64(differing, distance as u32));
        rows[low + distance] = simd.xor(b, differing);
    }
}

/// One of the three rounds that put the rows' bytes side by side.
#[inline(always)]
fn zip_rows<S: Simd>(simd: S, rows: [S::Bytes; 8]) -> [S::Bytes; 8] {
    let mut zipped = rows;
    for i in 0..4 {
        [zipped[2 * i], zipped[2 * i + 1]] = simd.zip_bytes(rows[i], rows[i + 4]);
    }
    zipped
}
