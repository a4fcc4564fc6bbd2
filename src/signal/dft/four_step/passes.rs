//! Runs a transform. Each pass is compiled once for each radix and instruction set.
//!
//! A bounds check between a butterfly's first load and its last store would force most of its registers onto the stack.

use std::cell::Cell;

use bytemuck::{cast_slice, cast_slice_mut};
use num_complex::Complex32;

use super::butterfly::{MAX_RADIX, butterfly, multiply, rotate, with_radix};
use super::tables::{FourStep, MAX_SIDE, STRIP_LEN, Side, strips};
use crate::simd::{MAX_LANES, Split, SplitSimd, Strided, StridedRows, dispatch, number_in_lane, prefetch_after};

impl FourStep {
    /// Writes `factor` times the transform of `head`, then zeros, then `tail`. `scratch` starts on a cache line.
    pub fn run(
        &self,
        [head, tail]: [&[Complex32]; 2],
        factor: Complex32,
        output: &mut [Complex32],
        scratch: &mut [Complex32],
    ) {
        let (work, edges) = scratch[..self.scratch_len()].split_at_mut(self.scratch_len() - 3 * MAX_SIDE);
        let mut rows = [&[][..]; MAX_SIDE];
        self.find_rows(head, tail, edges, &mut rows);
        let mut twiddles = [Complex32::ZERO; MAX_SIDE];
        let (rows, twiddles) = (&rows[..self.down.len()], &mut twiddles[..self.down.len()]);
        dispatch!(self.isa, |simd| {
            for (to, twiddle) in twiddles.iter_mut().zip(&self.down.twiddles) {
                *to = twiddle * factor;
            }
            self.run_with(simd, rows, twiddles, output, cast_slice_mut(work));
        });
    }

    /// Lists the input's rows as the first pass takes them. Those that touch the gap are made in `edges`.
    fn find_rows<'a>(
        &self,
        head: &'a [Complex32],
        tail: &'a [Complex32],
        edges: &'a mut [Complex32],
        rows: &mut [&'a [Complex32]],
    ) {
        let (width, tail_start) = (self.across.len(), self.len() - tail.len());
        let (head_rows, tail_rows) = (head.len() / width, tail.len() / width);
        let (head_edge, tail_edge) = (&head[head_rows * width..], &tail[..tail.len() - tail_rows * width]);
        let gap_rows = self.down.len() - head_rows - tail_rows;
        let edges = &mut edges[..gap_rows.min(3) * width];
        edges.fill(Complex32::ZERO);
        edges[..head_edge.len()].copy_from_slice(head_edge);
        let edges_len = edges.len();
        edges[edges_len - tail_edge.len()..].copy_from_slice(tail_edge);

        let edges = &*edges;
        for (j, butterfly) in rows.chunks_exact_mut(self.down.first).take(self.down.second).enumerate() {
            for (i, row) in butterfly.iter_mut().enumerate() {
                let index = self.down.second * i + j;
                let from = match index.checked_sub(head_rows) {
                    None => &head[index * width..],
                    Some(gap_row) if gap_row + 1 < gap_rows => &edges[gap_row.min(1) * width..],
                    Some(gap_row) if gap_row + 1 == gap_rows => &edges[edges_len - width..],
                    Some(_) => &tail[index * width - tail_start..],
                };
                *row = &from[..width];
            }
        }
    }

    #[inline(always)]
    fn run_with<S: SplitSimd>(
        &self,
        simd: S,
        rows: &[&[Complex32]],
        twiddles: &[Complex32],
        output: &mut [Complex32],
        work: &mut [Split<S>],
    ) {
        let (down, across) = (&self.down, &self.across);
        let (strip, transposed) = work.split_first_chunk_mut::<STRIP_LEN>().expect("the scratch holds a strip");
        let mut strip_twiddles = cast_slice::<_, Split<S>>(&self.twiddles);
        for start in strips(across.len(), S::LANES) {
            with_radix!(down.first, read_input(simd, down, rows, start, twiddles, strip));
            with_radix!(down.second, twiddle_in_place(simd, &strip_twiddles[..down.len()], strip));
            strip_twiddles = &strip_twiddles[down.len()..];
            for (index, slots) in self.slots.chunks_exact(S::LANES).enumerate() {
                transpose(simd, strip, slots, &mut transposed[index * across.len() + start..]);
            }
        }
        for (index, start) in strips(down.len(), S::LANES).enumerate() {
            with_radix!(across.first, read_transposed(simd, across, &transposed[index * across.len()..], strip));
            let output = &mut output[start..];
            match &self.last_shift {
                None => with_radix!(across.second, write_output(simd, self, strip, None, output)),
                Some(shift) => with_radix!(across.second, write_output(simd, self, strip, Some(shift), output)),
            }
        }
    }
}

type Strip<S> = [Split<S>; STRIP_LEN];

// A debug build keeps the passes apart: unoptimised, all their radices in one frame overflow a thread's 2 MiB stack.
#[cfg_attr(not(debug_assertions), inline(always))]
fn read_input<S: SplitSimd, const R: usize>(
    simd: S,
    side: &Side,
    rows: &[&[Complex32]],
    start: usize,
    twiddles: &[Complex32],
    strip: &mut Strip<S>,
) {
    for (j, (rows, twiddles)) in rows.as_chunks::<R>().0.iter().zip(twiddles.as_chunks::<R>().0).enumerate() {
        let (slots, mut numbers) = (&mut strip[side.entry(j)..], *rows);
        for numbers in &mut numbers {
            *numbers = &numbers[start..start + S::LANES];
        }
        butterfly::<S, R>(
            simd,
            #[inline(always)]
            |i| {
                prefetch_after(numbers[i]);
                simd.split(simd.load_floats(numbers[i]), simd.load_floats(&numbers[i][S::LANES / 2..]))
            },
            #[inline(always)]
            |p, point| slots[p * MAX_RADIX] = rotate(simd, point, twiddles[p]),
        );
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn twiddle_in_place<S: SplitSimd, const R: usize>(simd: S, twiddles: &[Split<S>], strip: &mut Strip<S>) {
    for (slots, twiddles) in strip.as_chunks_mut::<MAX_RADIX>().0.iter_mut().zip(twiddles.as_chunks::<R>().0) {
        let slots = Cell::from_mut(&mut slots[..]).as_slice_of_cells();
        butterfly::<S, R>(
            simd,
            #[inline(always)]
            |i| slots[i].get(),
            #[inline(always)]
            |q, point| slots[q].set(multiply(simd, point, twiddles[q])),
        );
    }
}

#[inline(always)]
fn transpose<S: SplitSimd>(simd: S, strip: &Strip<S>, slots: &[u8], to: &mut [Split<S>]) {
    let (slots, to) = (&slots[..S::LANES], &mut to[..S::LANES]);
    for part in 0..2 {
        let mut square = [simd.splat(0.0); MAX_LANES];
        for lane in 0..S::LANES {
            square[lane] = strip[usize::from(slots[lane])][part];
        }
        let square = simd.transpose(square);
        for lane in 0..S::LANES {
            to[number_in_lane(S::LANES, lane)][part] = square[lane];
        }
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn read_transposed<S: SplitSimd, const R: usize>(simd: S, side: &Side, from: &[Split<S>], strip: &mut Strip<S>) {
    for (j, twiddles) in side.twiddles.as_chunks::<R>().0.iter().enumerate() {
        let slots = &mut strip[side.entry(j)..];
        let points = Strided::<_, R>::new(&from[j..], side.second);
        butterfly::<S, R>(
            simd,
            #[inline(always)]
            |i| points.get(i),
            #[inline(always)]
            |p, point| slots[p * MAX_RADIX] = if p == 0 { point } else { rotate(simd, point, twiddles[p]) },
        );
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn write_output<S: SplitSimd, const R: usize>(
    simd: S,
    plan: &FourStep,
    strip: &Strip<S>,
    shift: Option<&[Complex32; MAX_RADIX]>,
    output: &mut [Complex32],
) {
    let (side, width) = (&plan.across, plan.down.len());
    for (slots, &frequency) in strip.as_chunks::<MAX_RADIX>().0.iter().zip(&side.first_frequencies) {
        let mut rows = StridedRows::<_, R>::new(&mut output[frequency * width..], side.first * width, S::LANES);
        butterfly::<S, R>(
            simd,
            #[inline(always)]
            |i| slots[i],
            #[inline(always)]
            |q, point| {
                let [re, im] = match shift {
                    Some(shift) if q > 0 => rotate(simd, point, shift[q]),
                    _ => point,
                };
                let (numbers, [low, high]) = (rows.row(q), simd.join(re, im));
                prefetch_after(numbers);
                simd.store_floats(numbers, low);
                simd.store_floats(&mut numbers[S::LANES / 2..], high);
            },
        );
    }
}
