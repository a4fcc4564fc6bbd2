//! Between packed bits and labels, and from one stream of labels to layers.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
#[cfg(target_arch = "aarch64")]
mod neon;
mod portable;

use crate::simd::{Isa, Simd, dispatch};

/// The steps that each instruction set takes in its own way.
trait Shuffles: Simd {
    /// The labels that one call of [`Self::deinterleave`] gives each layer.
    type LayerChunk: bytemuck::Pod;

    /// A register of labels of `WIDTH` < 8 bits from bit `shift` < 8 of `packed`, which is a register long.
    fn spread<const WIDTH: usize>(self, packed: &[u8], shift: u32) -> Self::Bytes;

    /// Distributes labels to `LAYERS` layers in turn.
    fn deinterleave<const LAYERS: usize>(self, labels: &[u8]) -> [Self::LayerChunk; LAYERS];
}

/// Cuts `count` labels of `width` bits (1, 2, 4, 6 or 8) from bit `at_bit` on. Both buffers have slack.
pub fn unpack(isa: Isa, packed: &[u8], at_bit: usize, width: usize, count: usize, labels: &mut [u8]) {
    dispatch!(isa, |simd| unpack_any::<_, false>(simd, packed, at_bit, width, count, labels))
}

/// As [`unpack`], but adds to `labels` modulo 2, which scrambles them. No label past `count` changes.
pub fn xor_unpacked(isa: Isa, packed: &[u8], at_bit: usize, width: usize, count: usize, labels: &mut [u8]) {
    dispatch!(isa, |simd| unpack_any::<_, true>(simd, packed, at_bit, width, count, labels))
}

/// Writes labels of `width` bits to `bytes`, MSB first, and zeros after the last. Needs no slack.
pub fn export(labels: &[u8], width: usize, bytes: &mut [u8]) {
    bytes.fill(0);
    for (labels, bytes) in labels.chunks(8).zip(bytes.chunks_mut(width)) {
        let packed = labels.iter().rev().fold(0, |word, &label| word << width | u64::from(label));
        bytes.copy_from_slice(&packed.reverse_bits().to_be_bytes()[..bytes.len()]);
    }
}

/// Layer mapping (TS 38.211 §6.3.1.3): gives `count` labels to each of 1 to 4 layers, layer v at `out[v * stride..]`.
///
/// `labels` and each layer's part of `out` have slack.
pub fn split_layers(isa: Isa, labels: &[u8], layers: usize, count: usize, out: &mut [u8], stride: usize) {
    debug_assert!((1..=4).contains(&layers));
    dispatch!(isa, |simd| match layers {
        1 => out[..count].copy_from_slice(&labels[..count]),
        2 => split::<_, 2>(simd, labels, count, out, stride),
        3 => split::<_, 3>(simd, labels, count, out, stride),
        _ => split::<_, 4>(simd, labels, count, out, stride),
    })
}

#[inline(always)]
fn unpack_any<S: Shuffles, const XOR: bool>(
    simd: S,
    packed: &[u8],
    at_bit: usize,
    width: usize,
    count: usize,
    labels: &mut [u8],
) {
    debug_assert!(matches!(width, 1 | 2 | 4 | 6 | 8));
    let (packed, shift) = (&packed[at_bit / 8..], at_bit as u32 % 8);
    match width {
        1 => unpack_width::<S, XOR, 1>(simd, packed, shift, count, labels),
        2 => unpack_width::<S, XOR, 2>(simd, packed, shift, count, labels),
        4 => unpack_width::<S, XOR, 4>(simd, packed, shift, count, labels),
        6 => unpack_width::<S, XOR, 6>(simd, packed, shift, count, labels),
        // A literal zero lets the shifts and the second load fall away.
        _ if shift == 0 => unpack_width::<S, XOR, 8>(simd, packed, 0, count, labels),
        _ => unpack_width::<S, XOR, 8>(simd, packed, shift, count, labels),
    }
}

#[inline(always)]
fn unpack_width<S: Shuffles, const XOR: bool, const WIDTH: usize>(
    simd: S,
    packed: &[u8],
    shift: u32,
    count: usize,
    labels: &mut [u8],
) {
    /// A register loaded `n` bytes before the middle masks the first `n` bytes.
    static EDGE: [[u8; 64]; 2] = [[0xff; 64], [0; 64]];

    let (whole, rest) = labels.split_at_mut(count - count % S::BYTES);
    let (mut from, last) = (packed, &packed[whole.len() / 8 * WIDTH..]);
    if XOR && WIDTH == 8 && shift == 0 {
        // Scrambling 256QAM is so little work that a bounds check would double it.
        for (to, from) in whole.chunks_exact_mut(S::BYTES).zip(from.chunks_exact(S::BYTES)) {
            simd.store(to, simd.xor(simd.load(from), simd.load(to)));
        }
    } else {
        for to in whole.chunks_exact_mut(S::BYTES) {
            let cut = cut::<S, WIDTH>(simd, &from[..=S::BYTES], shift);
            simd.store(to, if XOR { simd.xor(cut, simd.load(to)) } else { cut });
            from = &from[S::BYTES / 8 * WIDTH..];
        }
    }
    let cut = cut::<S, WIDTH>(simd, last, shift);
    let wanted = simd.load(&EDGE.as_flattened()[64 - count % S::BYTES..]);
    simd.store(rest, if XOR { simd.xor(simd.and(cut, wanted), simd.load(rest)) } else { cut });
}

/// One register of labels.
#[inline(always)]
fn cut<S: Shuffles, const WIDTH: usize>(simd: S, packed: &[u8], shift: u32) -> S::Bytes {
    match (WIDTH, shift) {
        (8, 0) => simd.load(packed),
        (8, _) => simd.load_bits(packed, shift as usize % 8),
        _ => simd.spread::<WIDTH>(&packed[..S::BYTES], shift),
    }
}

#[inline(always)]
fn split<S: Shuffles, const LAYERS: usize>(simd: S, labels: &[u8], count: usize, out: &mut [u8], stride: usize) {
    let size = size_of::<S::LayerChunk>();
    let len = count.div_ceil(size) * size;
    let mut parts = out.chunks_mut(stride);
    let mut layers: [&mut [u8]; LAYERS] = std::array::from_fn(|_| &mut parts.next().unwrap_or_default()[..len]);
    for (round, labels) in labels[..LAYERS * len].chunks_exact(LAYERS * size).enumerate() {
        for (layer, chunk) in layers.iter_mut().zip(&simd.deinterleave::<LAYERS>(labels)) {
            layer[round * size..][..size].copy_from_slice(bytemuck::bytes_of(chunk));
        }
    }
}

/// `table![|i| byte; len]`: a byte array worked out at compile time.
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
macro_rules! table {
    (|$i:ident| $byte:expr; $len:expr) => {
        const {
            let (mut bytes, mut $i) = ([0u8; $len], 0);
            while $i < $len {
                bytes[$i] = $byte as u8;
                $i += 1;
            }
            bytes
        }
    };
}
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
use table;
