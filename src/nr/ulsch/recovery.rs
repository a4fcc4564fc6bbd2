//! Undoes bit interleaving and bit selection (TS 38.212 §5.4.2): each LLR is added to its place in the buffer.

use bytemuck::{bytes_of, cast_slice, cast_slice_mut};

use super::Coding;
use crate::bits::llr::Llr;
use crate::coding::ldpc::BeliefSimd;
use crate::simd::{Aligned, Isa, LANE, LaneSimd, dispatch};

/// The labels that are de-interleaved at a time.
const TILE: usize = 4096;
/// The room for one bit of each, a cache line more so that the planes fall in different cache sets.
const PLANE: usize = TILE + 64;

/// Recovers the circular buffers of code blocks.
#[derive(Clone, Debug)]
pub(super) struct Recovery {
    isa: Isa,
    planes: Aligned<u8>,
}

impl Recovery {
    pub fn new(isa: Isa) -> Self {
        Self { isa, planes: Aligned::zeroed(8 * PLANE) }
    }

    /// Adds the LLRs of `labels` labels to `buffer`. `llrs` is padded by `SLACK`.
    pub fn combine(&mut self, coding: &Coding, llrs: &[Llr], labels: usize, buffer: &mut [Llr]) {
        let (width, period) = (coding.bits_per_label(), coding.buffer().period());
        let [head, _] = coding.buffer().runs(labels * width);
        let (llrs, buffer): (&[u8], &mut [u8]) = (cast_slice(llrs), cast_slice_mut(&mut buffer[..period]));
        dispatch!(self.isa, |simd| {
            for first in (0..labels).step_by(TILE) {
                let (tile, count, planes) = (&llrs[first * width..], TILE.min(labels - first), &mut *self.planes);
                match width {
                    1 => planes[..count].copy_from_slice(&tile[..count]),
                    2 => split::<_, 2>(simd, tile, count, planes),
                    4 => split::<_, 4>(simd, tile, count, planes),
                    6 => split::<_, 6>(simd, tile, count, planes),
                    _ => split::<_, 8>(simd, tile, count, planes),
                }
                for bit in 0..width {
                    let mut at = (head.start + bit * labels + first) % period;
                    let mut plane = &planes[bit * PLANE..][..count];
                    while !plane.is_empty() {
                        let (run, rest) = plane.split_at(plane.len().min(period - at));
                        add(simd, run, &mut buffer[at..][..run.len()]);
                        (plane, at) = (rest, 0);
                    }
                }
            }
        });
    }
}

/// Deals the LLRs of `count` labels to a plane for each of their `WIDTH` bits.
///
/// A perfect shuffle of n bytes doubles each index modulo n − 1. Four take bit i of label j, of 16, to 16 i + j.
#[inline(always)]
fn split<S: LaneSimd, const WIDTH: usize>(simd: S, llrs: &[u8], count: usize, planes: &mut [u8]) {
    let step = S::LANES * LANE;
    for at in (0..count).step_by(step) {
        let mut registers: [S::Lanes; WIDTH] = simd.load_rows(&llrs[at * WIDTH..], LANE as u8, false);
        for _ in 0..LANE.ilog2() {
            let before = registers;
            for i in 0..WIDTH / 2 {
                [registers[2 * i], registers[2 * i + 1]] = simd.zip_items::<LANE>(before[i], before[i + WIDTH / 2]);
            }
        }
        let planes = &mut planes[at..][..(WIDTH - 1) * PLANE + step];
        for (bit, register) in registers.iter().enumerate() {
            planes[bit * PLANE..][..step].copy_from_slice(bytes_of(register));
        }
    }
}

/// Adds `terms` to as many `sums`, and touches nothing beyond them.
#[inline(always)]
fn add<S: BeliefSimd>(simd: S, terms: &[u8], sums: &mut [u8]) {
    let Some(last) = sums.len().checked_sub(S::BYTES) else {
        for (sum, &term) in sums.iter_mut().zip(terms) {
            *sum = (*sum as Llr).saturating_add(term as Llr) as u8;
        }
        return;
    };
    // The last register may overlap the one before, so it is summed before any is stored.
    let tail = simd.add_signed(simd.load(&sums[last..]), simd.load(&terms[last..]));
    for (sum, term) in sums.chunks_exact_mut(S::BYTES).zip(terms.chunks_exact(S::BYTES)) {
        simd.store(sum, simd.add_signed(simd.load(sum), simd.load(term)));
    }
    simd.store(&mut sums[last..], tail);
}
