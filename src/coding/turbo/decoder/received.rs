//! From the circular buffer to windows, by two transposes: columns to streams, and streams to rows.
//!
//! The two parity streams alternate in the buffer, and travel together as items of two bytes.

use bytemuck::{Zeroable, bytes_of, cast_slice, cast_slice_mut};

use super::row::{ByteRow, MAX_WINDOWS, Row};
use super::windows::{MAX_STEPS, Windows};
use crate::bits::SLACK;
use crate::bits::llr::Llr;
use crate::coding::turbo::buffer::Run;
use crate::coding::turbo::matrix::{COLUMNS, TAIL_BITS};
use crate::coding::turbo::recovery::LEAD;
use crate::coding::turbo::{BlockSize, CircularBuffer};
use crate::simd::{Aligned, LANE, LaneSimd, Starts};

/// x and z of the three steps that end a constituent code.
pub(super) type Tail = [[Llr; 2]; 3];

/// The LLRs of one code block.
#[derive(Clone, Debug)]
pub(super) struct Received {
    /// d^(0), by windows.
    pub systematic: Aligned<ByteRow>,
    /// d^(1) in the high byte and d^(2) in the low, by windows.
    pub parity: Aligned<Row>,
    pub tails: [Tail; 2],
    /// d^(0) in order, after the padding.
    singles: Aligned<u8>,
    /// d^(2) and d^(1) by turns, likewise.
    pairs: Aligned<u8>,
}

impl Received {
    pub fn new() -> Self {
        Self {
            systematic: Aligned::zeroed(MAX_STEPS),
            parity: Aligned::zeroed(MAX_STEPS),
            tails: Zeroable::zeroed(),
            singles: Aligned::zeroed(BlockSize::MAX_BITS + SLACK),
            pairs: Aligned::zeroed(2 * BlockSize::MAX_BITS + SLACK),
        }
    }

    /// Takes in what [`CircularBuffer::combine`] has gathered.
    #[inline(always)]
    pub fn load<S: LaneSimd>(&mut self, simd: S, buffer: CircularBuffer, llrs: &[Llr]) {
        self.read_columns(simd, buffer, cast_slice(llrs));
        let (size, singles, pairs) = (buffer.size(), &mut self.singles[..], &mut self.pairs[..]);
        let (first, windows) = (size.padding(), Windows::new(size));
        // Filler bits are zeros, and leave the first encoder in the zero state.
        for n in first..first + buffer.fillers() {
            (singles[n], pairs[2 * n + 1]) = (Llr::MAX as u8, Llr::MAX as u8);
        }
        // §5.1.3.2.2 distributes the twelve tail bits to the three streams in turn.
        let tails: &mut [[u8; 3]; TAIL_BITS] = bytemuck::cast_mut(&mut self.tails);
        for (bits, n) in tails.iter_mut().zip(first + size.bits()..) {
            *bits = [singles[n], pairs[2 * n + 1], pairs[2 * n]];
        }
        let starts: [_; MAX_WINDOWS] = std::array::from_fn(|window| (first + window * windows.steps) as u16);
        transpose::<S, 16>(simd, singles, &starts, windows.count, windows.steps, self.systematic.as_flattened_mut());
        let starts = starts.map(|start| 2 * start);
        transpose::<S, 8>(simd, pairs, &starts, windows.count, windows.steps, cast_slice_mut(&mut self.parity));
    }

    /// Each column is read from as far before its run as it has NULLs, so the NULLs get meaningless values.
    #[inline(always)]
    fn read_columns<S: LaneSimd>(&mut self, simd: S, buffer: CircularBuffer, llrs: &[u8]) {
        let (rows, (systematic, parity)) = (buffer.size().rows(), buffer.layout().split_at(COLUMNS));
        let (mut starts, mut at) = ([0; COLUMNS], LEAD);
        for run in systematic {
            starts[run.column()] = (at - usize::from(run.null_count)) as u16;
            at += run.len(rows);
        }
        transpose::<S, 16>(simd, llrs, &starts, COLUMNS, rows + 1, &mut self.singles);

        let parity_start = at;
        for run in parity {
            starts[run.column()] = (at + usize::from(run.is_swapped()) - usize::from(run.null_count)) as u16;
            at += run.len(2 * rows);
        }
        // An item is a bit of d^(1) and the next of d^(2).
        let pairs = &mut self.pairs[..];
        transpose::<S, 8>(simd, llrs, &starts, COLUMNS, rows + 1, &mut pairs[1..]);
        if buffer.fillers() == 0 {
            // With no padding either, the first bit of d^(2) is in no item.
            pairs[0] = llrs[usize::from(starts[COLUMNS - 1]) - 1];
        } else {
            at = parity_start;
            for run in parity {
                place_head(run, &llrs[at..], pairs);
                at += run.len(2 * rows);
            }
        }
    }
}

/// Places the first bits of a parity run one by one, since filler bits leave NULLs between them.
fn place_head(run: &Run, llrs: &[u8], pairs: &mut [u8]) {
    // The byte of the run's bit of d^(1) in the first row, and of its bit of d^(2).
    let own = 2 * run.column() + 1;
    let bytes = if run.is_swapped() { [0, own] } else { [own, own + 1] };
    for (i, &value) in (0..8).filter(|i| run.nulls >> i & 1 == 0).zip(llrs) {
        pairs[i / 2 * 2 * COLUMNS + bytes[i % 2]] = value;
    }
}

/// Turns the first `lines` lines of `len` items, which begin at the bytes `starts`, into `len` rows of 32 items.
///
/// An item has 16 / `N` bytes. Both counts are rounded up to whole squares.
#[inline(always)]
fn transpose<S: LaneSimd, const N: usize>(
    simd: S,
    from: &[u8],
    starts: &[u16; 32],
    lines: usize,
    len: usize,
    to: &mut [u8],
) {
    let (squares, row_bytes) = (len.div_ceil(N), starts.len() * LANE / N);
    for (part, starts) in starts.chunks_exact(N * S::LANES).enumerate().take(lines.div_ceil(N * S::LANES)) {
        let starts = Starts::new(starts);
        for (index, to) in to[..squares * N * row_bytes].chunks_exact_mut(N * row_bytes).enumerate() {
            let square = simd.load_lines::<N>(&from[index * LANE..], &starts);
            for (register, row) in simd.transpose_items(square).iter().zip(to.chunks_exact_mut(row_bytes)) {
                row[part * S::LANES * LANE..][..S::LANES * LANE].copy_from_slice(bytes_of(register));
            }
        }
    }
}
