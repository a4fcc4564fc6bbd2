//! Low-PAPR sequences of type 2: the DFT of a π/2-BPSK sequence (TS 38.211 §5.2.3).

use std::array;
use std::f32::consts::PI;

use num_complex::Complex32;

use crate::bits::{SLACK, labels};
use crate::signal::precoding::TransformPrecoder;
use crate::signal::{Modulation, SUBCARRIERS_PER_PRB, gold, mapper};
use crate::simd::{Aligned, Isa};

/// Makes the sequences of Release 16's DM-RS for π/2-BPSK. It borrows its DFTs from the channel's transform precoder.
#[derive(Debug)]
pub struct Type2 {
    isa: Isa,
    /// e^(jπn/8).
    phasors: [Complex32; 16],
    bits: Aligned<u8>,
    labels: Aligned<u8>,
    /// r̃(i).
    points: Aligned<Complex32>,
    spectrum: Aligned<Complex32>,
}

impl Type2 {
    /// For allocations of up to `max_prbs` PRBs.
    pub fn new(isa: Isa, max_prbs: usize) -> Self {
        let len = SUBCARRIERS_PER_PRB * max_prbs;
        Self {
            isa,
            phasors: array::from_fn(|n| Complex32::cis(PI * n as f32 / 8.0)),
            bits: Aligned::zeroed(len.div_ceil(8) + SLACK),
            labels: Aligned::zeroed(len + SLACK),
            points: Aligned::zeroed(len),
            spectrum: Aligned::zeroed(len),
        }
    }

    /// Writes `amplitude` · r(n). The length M of `out` is 6 or 12 times a number of PRBs that `precoder` has.
    ///
    /// The group `u` < 30 chooses the sequence below a length of 30, and `c_init` from there on.
    pub fn generate(
        &mut self,
        precoder: &mut TransformPrecoder,
        u: usize,
        c_init: u32,
        amplitude: f32,
        out: &mut [Complex32],
    ) {
        let len = out.len();
        self.modulate(u, c_init, len);
        // The precoder has whole PRBs only. The DFT of two periods is √2 times that of one, in its even bins.
        let periods = if len.is_multiple_of(SUBCARRIERS_PER_PRB) { 1 } else { 2 };
        let (points, spectrum) = (&mut self.points[..periods * len], &mut self.spectrum[..periods * len]);
        points.copy_within(..(periods - 1) * len, len);
        let has_size = precoder.precode((points.len() / SUBCARRIERS_PER_PRB) as u16, points, spectrum);
        debug_assert_eq!(has_size, Ok(()));
        let scale = amplitude / (periods as f32).sqrt();
        match periods {
            1 => out.iter_mut().zip(&*spectrum).for_each(|(value, bin)| *value = bin * scale),
            _ => out.iter_mut().zip(spectrum.as_chunks::<2>().0).for_each(|(value, bins)| *value = bins[0] * scale),
        }
    }

    /// Writes the `len` values of r̃(i) to `points`.
    fn modulate(&mut self, u: usize, c_init: u32, len: usize) {
        let points = &mut self.points[..len];
        match len {
            6 => return points.copy_from_slice(&PHASES_6[u].map(|phi| self.phasors[(phi & 15) as usize])),
            12 | 18 | 24 => {
                let packed = BITS[len / 6 - 2][u].reverse_bits() >> (32 - len);
                self.bits[..4].copy_from_slice(&packed.to_le_bytes());
            }
            _ => gold::fill(self.isa, c_init, 0, len, &mut self.bits),
        }
        labels::unpack(self.isa, &self.bits, 0, 1, len, &mut self.labels);
        mapper::modulate(self.isa, Modulation::Pi2Bpsk, &self.labels, points);
    }
}

/// φ(i) for M = 6 (Table 5.2.3.2-1).
#[rustfmt::skip]
static PHASES_6: [[i8; 6]; 30] = [
    [-1, -7, -3, -5, -1,  3], [-1,  3,  7, -3,  7,  3], [-1,  3,  1,  5, -1, -5], [-7, -3, -7,  5, -7, -3],
    [ 7,  5, -1, -7, -3,  1], [ 3, -3,  1,  5, -1, -1], [-7, -3, -7, -3,  7, -5], [-7, -3,  1, -5, -1, -5],
    [-7, -3,  3, -3, -7, -3], [-7, -7, -1,  1, -5,  1], [-7, -3, -7,  5, -1,  5], [-7, -7, -3,  1,  5, -1],
    [ 5,  7, -3, -5,  5, -5], [-3,  7, -5, -1, -5, -1], [ 5, -7,  7,  1,  5,  1], [-7,  3,  1,  5, -1,  3],
    [-7, -5, -1, -7, -5,  5], [-7,  1, -3,  3,  7,  5], [-7, -7,  3,  5,  1,  5], [-7, -3,  3, -1,  3, -5],
    [-7, -5,  5,  3, -7, -1], [ 1,  5,  1,  5,  3,  7], [ 1, -3,  1, -5, -1,  3], [ 1,  7,  1, -5, -7, -1],
    [ 1, -1,  3, -1, -7, -3], [ 1, -1, -5, -1,  3, -3], [ 1, -1,  3, -1,  3,  7], [-5,  3,  7,  5,  3,  7],
    [-7,  1, -3,  1,  5,  1], [ 1,  5,  3, -7,  5, -3],
];

/// b(i) for M = 12, 18 and 24, with b(0) in the top bit of M (Tables 5.2.3.2-2 to -4).
#[rustfmt::skip]
static BITS: [[u32; 30]; 3] = [[
    0x036, 0x047, 0x077, 0xda8, 0xca9, 0xb4b, 0x122, 0x448, 0xbdb, 0xb78,
    0xb46, 0xa4a, 0xc1e, 0x46b, 0x063, 0x049, 0x241, 0x06e, 0x1f1, 0x883,
    0x7af, 0x74d, 0x7c8, 0x704, 0x3fc, 0x734, 0x777, 0x7e3, 0x783, 0x77b,
], [
    0x011f1, 0x007c9, 0x01eef, 0x16c6b, 0x34a9e, 0x15cb6, 0x0711f, 0x14683, 0x0a291, 0x2ca91,
    0x2c701, 0x36ef8, 0x22a35, 0x2d706, 0x01dac, 0x0ed1a, 0x123a7, 0x13602, 0x09e0c, 0x0049b,
    0x0184f, 0x3d7c9, 0x244f7, 0x08e25, 0x36036, 0x35612, 0x1fca4, 0x1b80c, 0x0600c, 0x1daec,
], [
    0x013e49, 0x012dc6, 0x00927b, 0x00d95b, 0x9f6ec7, 0xad9f37, 0x64fded, 0xbfe9cd, 0x25120e, 0x09a0c5,
    0xa39ef2, 0x241c4a, 0xa745cb, 0xa6d5b2, 0xa2704b, 0x94c3f9, 0x1e53b9, 0xd7381a, 0x0078b1, 0x8b1007,
    0x03b18a, 0x6b8423, 0xa41c8b, 0x9a0ff3, 0x8d49f8, 0xac47e4, 0x4ac7e4, 0x5aad93, 0x46ae93, 0x49ff93,
]];
