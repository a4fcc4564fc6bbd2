//! Modulation mapping (TS 38.211 §5.1, TS 36.211 §7.1).
//!
//! A label is a byte that holds the bits of one modulation symbol. Its even bits choose the real part and its odd bits
//! the imaginary part, from at most 16 levels. Those fit in a register, so each instruction set maps a `Group` of
//! labels by look-up.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod levels;
#[cfg(target_arch = "aarch64")]
mod neon;

use num_complex::Complex32;

use super::Modulation;
use crate::simd::{Isa, Path, Simd};

/// The symbols mapped in one step: a cache line of output.
const GROUP: usize = 8;
type Group<T> = [T; GROUP];

/// The points of `modulation` by label. For π/2-BPSK, those of even indices.
pub fn constellation(modulation: Modulation) -> &'static [Complex32] {
    match modulation {
        Modulation::Pi2Bpsk => &levels::BPSK,
        _ => &levels::POINTS[levels::row(modulation)][..1 << modulation.bits_per_symbol()],
    }
}

/// Maps the first `out.len()` labels, and writes nothing else. π/2-BPSK starts at an even index.
#[inline]
pub fn modulate(isa: Isa, modulation: Modulation, labels: &[u8], out: &mut [Complex32]) {
    modulate_rows(isa, modulation, labels, Rows { count: 1, len: out.len(), stride: 0, elements: out });
}

/// `count` rows of `len` REs, one every `stride` from the start of `elements`.
pub(crate) struct Rows<'a> {
    pub elements: &'a mut [Complex32],
    pub count: usize,
    pub len: usize,
    pub stride: usize,
}

/// As [`modulate`] on each row in turn.
#[inline]
pub(crate) fn modulate_rows(isa: Isa, modulation: Modulation, labels: &[u8], out: Rows) {
    match isa.path() {
        Path::Portable(simd) => simd.enter(|| portable(modulation, labels, out)),
        #[cfg(target_arch = "x86_64")]
        Path::Avx2(simd) => avx2::modulate(simd, modulation, labels, out),
        #[cfg(target_arch = "x86_64")]
        Path::Avx512(simd) => avx512::modulate(simd, modulation, labels, out),
        #[cfg(target_arch = "aarch64")]
        Path::Neon(simd) => neon::modulate(simd, modulation, labels, out),
    }
}

/// Without a byte shuffle, loading whole points is fastest. Two make one vector store.
#[inline(always)]
fn portable(modulation: Modulation, labels: &[u8], out: Rows) {
    let points = &levels::POINTS[levels::row(modulation)];
    map_groups(
        modulation,
        labels,
        out,
        #[inline(always)]
        |labels, out| {
            for (pair, out) in labels.as_chunks::<2>().0.iter().zip(out.as_chunks_mut::<2>().0) {
                let pair: wide::u64x2 = bytemuck::cast(pair.map(|label| points[usize::from(label)]));
                *out = bytemuck::cast(pair);
            }
        },
    );
}

/// Covers `out` with calls of `map`, which knows the square constellations only: π/2-BPSK reaches it as QPSK.
#[inline(always)]
fn map_groups(modulation: Modulation, labels: &[u8], out: Rows, map: impl Fn(&Group<u8>, &mut Group<Complex32>)) {
    for row in 0..out.count {
        map_row(modulation, &labels[row * out.len..], &mut out.elements[row * out.stride..][..out.len], &map);
    }
}

#[inline(always)]
fn map_row(
    modulation: Modulation,
    labels: &[u8],
    out: &mut [Complex32],
    map: &impl Fn(&Group<u8>, &mut Group<Complex32>),
) {
    let labels = &labels[..out.len()];
    let is_bpsk = modulation == Modulation::Pi2Bpsk;
    if out.len() < GROUP {
        let points = &levels::POINTS[levels::row(modulation)];
        for (index, (out, &label)) in out.iter_mut().zip(labels).enumerate() {
            *out = points[usize::from(if is_bpsk { bpsk_as_qpsk(&[label; GROUP], index)[0] } else { label })];
        }
        return;
    }
    // Whole cache lines in the middle, and a group at each end that may overlap them.
    let skipped = out.as_ptr().addr().wrapping_neg() / size_of::<Complex32>() % GROUP;
    for start in [0, out.len() - GROUP] {
        let (labels, out) =
            (&labels[start..][..GROUP].as_chunks().0[0], &mut out[start..][..GROUP].as_chunks_mut().0[0]);
        map(&if is_bpsk { bpsk_as_qpsk(labels, start) } else { *labels }, out);
    }
    let groups = labels[skipped..].as_chunks().0.iter().zip(out[skipped..].as_chunks_mut().0);
    if is_bpsk {
        for (labels, out) in groups {
            map(&bpsk_as_qpsk(labels, skipped), out);
        }
    } else {
        for (labels, out) in groups {
            map(labels, out);
        }
    }
}

/// The QPSK labels of the π/2-BPSK symbols from index `start` on: the bit twice, the first inverted at odd indices.
#[inline(always)]
fn bpsk_as_qpsk(labels: &Group<u8>, start: usize) -> Group<u8> {
    let odd_indices = 0x0100_0100_0100_0100 >> (start % 2 * 8);
    (u64::from_le_bytes(*labels).wrapping_mul(0b11) ^ odd_indices).to_le_bytes()
}
