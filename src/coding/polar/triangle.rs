//! Bit selection and the triangular interleaver (TS 38.212 §5.4.1.2 and §5.4.1.3).
//!
//! The triangle is cut into square tiles of bits. A tile's rows are read straight from the circular buffer, the tile is
//! transposed in registers, and its columns are appended to the output.

use super::word::LIMBS;
use super::{Code, MAX_LEN, MIN_LEN, Word1024};
use crate::bits::llr::Llr;
use crate::bits::word_at;
use crate::simd::{Aligned, Simd};

/// The side of the tile that holds a small triangle whole.
const SMALL: usize = 32;
/// The side of the tiles of any other triangle.
const LARGE: usize = 64;
/// The rows and columns used in a large tile: what an unaligned word holds.
const USED: usize = 56;
const SMALL_BYTES: usize = SMALL * SMALL / 8;
const LARGE_BYTES: usize = LARGE * LARGE / 8;

/// The circular buffer y, read as the endless sequence e.
pub(super) struct Ring {
    /// A period, and then its first limb again.
    limbs: [u64; LIMBS + 1],
    first: usize,
    /// The period less one.
    wrap: usize,
}

impl Ring {
    #[inline(always)]
    pub(super) fn new(y: Word1024, code: Code) -> Self {
        let mut limbs = [0; LIMBS + 1];
        limbs[..LIMBS].copy_from_slice(&y.0);
        if code.mother_bits() == MIN_LEN {
            limbs[0] |= limbs[0] << MIN_LEN;
        }
        limbs[code.mother_bits().div_ceil(64)] = limbs[0];
        Self { limbs, first: code.first_selected(), wrap: code.mother_bits() - 1 }
    }

    /// At least [`USED`] bits from e_k on.
    #[inline(always)]
    fn bits(&self, k: usize) -> u64 {
        word_at(bytemuck::cast_slice(&self.limbs), ((self.first + k) & self.wrap) % MAX_LEN)
    }
}

/// The shape that E bits take: row `i` has `side − i` places, and the last rows are left empty.
#[derive(Clone, Copy)]
struct Triangle {
    /// T.
    side: usize,
    full_rows: usize,
    /// The bits in the row after the full ones.
    rest: usize,
}

impl Triangle {
    #[inline(always)]
    fn new(bits: usize) -> Self {
        let side = side_for(bits);
        // The empty places lie within a smaller triangle at the tip.
        let empty = area(side) - bits;
        let tip = side_for(empty);
        Self { side, full_rows: side - tip, rest: area(tip) - empty }
    }

    #[inline(always)]
    fn height(self, column: usize) -> usize {
        (self.side - column).min(self.full_rows + usize::from(column < self.rest))
    }
}

#[inline(always)]
fn area(side: usize) -> usize {
    side * (side + 1) / 2
}

/// The least side whose [`area`] is at least `bits`: the nearest integer to √(2·bits).
#[inline(always)]
fn side_for(bits: usize) -> usize {
    ((2.0 * f64::from(bits as u32)).sqrt() + 0.5) as u32 as usize
}

/// Sums each of the E `llrs` bits at its place in the `circular` buffer y, whose selection began at `first`.
#[inline(always)]
pub(super) fn deinterleave(mut llrs: &[Llr], first: usize, circular: &mut [i32]) {
    let (triangle, wrap) = (Triangle::new(llrs.len()), circular.len() - 1);
    circular.fill(0);
    for column in 0..triangle.side {
        let (values, rest) = llrs.split_at(triangle.height(column));
        let mut at = first + column;
        for (row, &value) in values.iter().enumerate() {
            circular[at & wrap] += i32::from(value);
            at += triangle.side - row;
        }
        llrs = rest;
    }
}

/// Appends runs of bits to a packed buffer with slack.
struct Writer<'a> {
    packed: &'a mut [u8],
    at: usize,
    /// The bits of the byte that `at` lies in.
    pending: u64,
}

impl<'a> Writer<'a> {
    #[inline(always)]
    fn new(packed: &'a mut [u8], at: usize) -> Self {
        let pending = u64::from(packed[at / 8]) & ((1 << (at % 8)) - 1);
        Self { packed, at, pending }
    }

    /// Appends the lowest `count` of `bits`, at most [`USED`], and leaves a zero after them.
    #[inline(always)]
    fn push(&mut self, bits: u64, count: usize) {
        let (byte, shift) = (self.at / 8, self.at % 8);
        let word = self.pending | (bits & ((1 << count) - 1)) << shift;
        self.packed[byte..byte + 8].copy_from_slice(&word.to_le_bytes());
        self.pending = word >> ((shift + count) & !7);
        self.at += count;
    }
}

/// Holds one vertical strip of transposed tiles.
#[derive(Clone, Debug)]
pub(super) struct Interleaver {
    strip: Aligned<[u64; LARGE]>,
}

impl Interleaver {
    pub(super) fn new(max_bits: usize) -> Self {
        Self { strip: Aligned::zeroed(side_for(max_bits).div_ceil(USED)) }
    }

    /// Interleaves `bits` bits of `ring` into `packed`, from bit `at` on.
    #[inline(always)]
    pub(super) fn run<S: Simd>(&mut self, simd: S, ring: &Ring, bits: usize, packed: &mut [u8], at: usize) {
        let (triangle, writer) = (Triangle::new(bits), Writer::new(packed, at));
        if triangle.side <= SMALL {
            run_small(simd, ring, triangle, writer);
        } else {
            self.run_large(simd, ring, triangle, writer);
        }
    }

    #[inline(always)]
    fn run_large<S: Simd>(&mut self, simd: S, ring: &Ring, triangle: Triangle, mut writer: Writer) {
        for left in (0..triangle.side).step_by(USED) {
            let rows = triangle.height(left);
            let strip = &mut self.strip[..rows.div_ceil(USED)];
            let mut start = left;
            for (tile, top) in strip.iter_mut().zip((0..).step_by(USED)) {
                let mut gathered = [0; LARGE];
                for row in 0..USED.min(rows - top) {
                    gathered[place_of_row::<LARGE>(row)] = ring.bits(start);
                    start += triangle.side - top - row;
                }
                *tile = bytemuck::cast(transpose::<S, LARGE, LARGE_BYTES>(simd, bytemuck::cast(gathered)));
            }
            for column in 0..USED.min(triangle.side - left) {
                let mut height = triangle.height(left + column);
                for tile in &*strip {
                    writer.push(tile[column], height.min(USED));
                    height = height.saturating_sub(USED);
                }
            }
        }
    }
}

#[inline(always)]
fn run_small<S: Simd>(simd: S, ring: &Ring, triangle: Triangle, mut writer: Writer) {
    let (mut rows, mut start) = ([0; SMALL], 0);
    for row in 0..triangle.side {
        rows[place_of_row::<SMALL>(row)] = ring.bits(start) as u32;
        start += triangle.side - row;
    }
    let columns: [u32; SMALL] = bytemuck::cast(transpose::<S, SMALL, SMALL_BYTES>(simd, bytemuck::cast(rows)));
    for (column, &bits) in columns[..triangle.side].iter().enumerate() {
        writer.push(bits.into(), triangle.height(column));
    }
}

/// Where [`transpose`] expects a row.
#[inline(always)]
fn place_of_row<const SIDE: usize>(row: usize) -> usize {
    row % 8 * (SIDE / 8) + row / 8 % (SIDE / 8)
}

/// Transposes a square of bits whose rows stand at [`place_of_row`]. The columns come out in their natural order.
///
/// The digits of a byte's address start as (row % 8, row / 8, column / 8). Three shuffles take the first digit to the
/// end, the 8 × 8 transpose turns it into column % 8, and more shuffles take row / 8 to the end.
#[inline(always)]
fn transpose<S: Simd, const SIDE: usize, const BYTES: usize>(simd: S, tile: [u8; BYTES]) -> [u8; BYTES] {
    let mut tile = shuffle(simd, shuffle(simd, shuffle(simd, tile)));
    for register in tile.chunks_exact_mut(S::BYTES) {
        simd.store(register, simd.transpose_bits(simd.load(register)));
    }
    let tile = shuffle(simd, shuffle(simd, tile));
    if SIDE == LARGE { shuffle(simd, tile) } else { tile }
}

/// Zips the halves of `tile`, which rotates each byte's address one bit to the left.
#[inline(always)]
fn shuffle<S: Simd, const BYTES: usize>(simd: S, tile: [u8; BYTES]) -> [u8; BYTES] {
    let mut shuffled = [0; BYTES];
    for register in 0..BYTES / 2 / S::BYTES {
        let at = register * S::BYTES;
        let [low, high] = simd.zip_bytes(simd.load(&tile[at..]), simd.load(&tile[BYTES / 2 + at..]));
        simd.store(&mut shuffled[2 * at..], low);
        simd.store(&mut shuffled[2 * at + S::BYTES..], high);
    }
    shuffled
}
