//! The choice of factors, and the tables that follow from it.

use std::f64::consts::TAU;

use num_complex::{Complex32, Complex64};

use super::butterfly::{MAX_RADIX, RADICES};
use crate::signal::dft::Direction;
use crate::simd::{Aligned, FloatSimd, Isa, MAX_LANES, dispatch, number_in_lane};

/// The longest side of the matrix.
pub(super) const MAX_SIDE: usize = MAX_RADIX * MAX_RADIX;
/// The slots of a strip. More than are used, so that a byte indexes them without a bounds check.
pub(super) const STRIP_LEN: usize = 256;

/// A unitary transform of one length and direction.
#[derive(Debug)]
pub(crate) struct FourStep {
    pub(super) isa: Isa,
    lanes: usize,
    /// Down the input's columns: R points.
    pub(super) down: Side,
    /// Along its rows: C points.
    pub(super) across: Side,
    /// For each strip of columns and each slot of `down`, a register of real parts and one of imaginary parts.
    pub(super) twiddles: Aligned<f32>,
    /// For each strip of rows and each lane, the slot of `down` that holds its row.
    pub(super) slots: Box<[u8]>,
    /// The part of a half-subcarrier shift that the twiddles cannot absorb: a factor for each output of the last
    /// butterflies.
    pub(super) last_shift: Option<[Complex32; MAX_RADIX]>,
}

/// A transform along one side, in two passes. Input `second · i + j` enters butterfly `j` of the first pass, whose
/// output `p` goes to slot `MAX_RADIX · p + entry(j)`; the second pass transforms each run of `second` slots.
///
/// The butterflies only go forward. The inverse reverses the first pass's outputs and the second's inputs, by table.
#[derive(Debug)]
pub(super) struct Side {
    pub first: usize,
    pub second: usize,
    /// By `j`, then `p`.
    pub twiddles: Box<[Complex32]>,
    entries: Box<[usize]>,
    /// The frequency of each output of the first pass.
    pub first_frequencies: Box<[usize]>,
}

impl FourStep {
    /// `None` if `len` is not a product of four radices with each side at least as long as a register.
    ///
    /// With `half_shift`, input `k` counts as `k` + ½.
    pub fn new(isa: Isa, len: usize, direction: Direction, half_shift: bool) -> Option<Self> {
        fn lanes_of<S: FloatSimd>(_: S) -> usize {
            S::LANES
        }
        let lanes = dispatch!(isa, |simd| lanes_of(simd));
        let [down, mut across] = cheapest_factors(len, lanes)?.map(|radices| Side::new(radices, direction));

        // The shift is a product of one factor for each digit of the output's index. Two of the three join twiddles.
        let shift = |n: usize| root(2 * len, if half_shift { n } else { 0 }, direction);
        for (twiddle, frequency) in across.twiddles.iter_mut().zip(across.first_frequencies.iter().cycle()) {
            *twiddle *= narrow(shift(frequency * down.len()));
        }
        let last_shift = half_shift.then(|| std::array::from_fn(|q| narrow(shift(q * across.first * down.len()))));

        let mut twiddles = Vec::new();
        for start in strips(across.len(), lanes) {
            for (_, frequency) in down.frequencies() {
                // Each column's twiddle is one step on from its neighbour's.
                let first = root(len, frequency * start, direction) * shift(frequency) / (len as f64).sqrt();
                let (step, mut columns) = (root(len, frequency, direction), [first; MAX_LANES]);
                for column in 1..lanes {
                    columns[column] = columns[column - 1] * step;
                }
                let register = (0..lanes).map(|lane| narrow(columns[number_in_lane(lanes, lane)]));
                twiddles.extend(register.clone().map(|twiddle| twiddle.re).chain(register.map(|twiddle| twiddle.im)));
            }
        }
        let mut slot_of = [0; MAX_SIDE];
        for (slot, frequency) in down.frequencies() {
            slot_of[frequency] = slot as u8;
        }
        let slots = strips(down.len(), lanes)
            .flat_map(|start| (0..lanes).map(move |lane| slot_of[start + number_in_lane(lanes, lane)]))
            .collect();
        Some(Self { isa, lanes, down, across, twiddles: Aligned::from_slice(&twiddles), slots, last_shift })
    }

    pub fn len(&self) -> usize {
        self.down.len() * self.across.len()
    }

    /// In complex numbers: one strip, the transposed matrix, and three rows for the edges of a gap in the input.
    pub fn scratch_len(&self) -> usize {
        STRIP_LEN * self.lanes + self.down.len().next_multiple_of(self.lanes) * self.across.len() + 3 * MAX_SIDE
    }
}

impl Side {
    fn new([first, second]: [usize; 2], direction: Direction) -> Self {
        let index = |radix: usize, p: usize| match direction {
            Direction::Forward => p,
            Direction::Inverse => (radix - p) % radix,
        };
        let len = first * second;
        Self {
            first,
            second,
            twiddles: (0..len).map(|at| narrow(root(len, at / first * index(first, at % first), direction))).collect(),
            entries: (0..second).map(|j| index(second, j)).collect(),
            first_frequencies: (0..first).map(|p| index(first, p)).collect(),
        }
    }

    /// The slot that takes output 0 of the first pass's butterfly `j`. Its bound spares the passes their checks.
    #[inline(always)]
    pub fn entry(&self, j: usize) -> usize {
        self.entries[j].min(MAX_RADIX)
    }

    /// Each slot in use, with the frequency that it ends up with.
    fn frequencies(&self) -> impl Iterator<Item = (usize, usize)> {
        let runs = self.first_frequencies.iter().enumerate();
        runs.flat_map(move |(p, low)| (0..self.second).map(move |q| (MAX_RADIX * p + q, low + self.first * q)))
    }

    pub fn len(&self) -> usize {
        self.first * self.second
    }
}

/// Where each strip of a side starts.
#[inline(always)]
pub(super) fn strips(side: usize, lanes: usize) -> impl Iterator<Item = usize> {
    (0..side.div_ceil(lanes)).map(move |strip| (strip * lanes).min(side - lanes))
}

fn narrow(value: Complex64) -> Complex32 {
    Complex32::new(value.re as f32, value.im as f32)
}

fn root(len: usize, power: usize, direction: Direction) -> Complex64 {
    let turns = (power % len) as f64 / len as f64;
    Complex64::cis(direction.sign() * TAU * turns)
}

/// The radices of each side that take the fewest vector operations.
fn cheapest_factors(len: usize, lanes: usize) -> Option<[[usize; 2]; 2]> {
    /// A point's loads, stores and twiddles in two passes, and in the transpose.
    const PASSES: f32 = 12.0;
    const TRANSPOSE: f32 = 10.0;
    // A short butterfly pays more for its loop, and one that is far from its partner's size holds up the other.
    let cost_of = |(radix, cost): (usize, f32)| cost + 6.0 / radix as f32;
    let sides = || {
        let pairs = RADICES.into_iter().flat_map(|first| RADICES.map(|second| (first, second)));
        pairs.filter(|(first, second)| first.0 * second.0 >= lanes && len.is_multiple_of(first.0 * second.0))
    };
    let plans = sides().flat_map(|down| sides().map(move |across| [down, across]));
    let costed = plans.filter_map(|plan| {
        let [rows, columns] = plan.map(|(first, second)| first.0 * second.0);
        let [down, across] = plan.map(|(first, second)| cost_of(first) + cost_of(second) + PASSES);
        let (row_strips, column_strips) = (rows.div_ceil(lanes), columns.div_ceil(lanes));
        let cost = (column_strips * rows) as f32 * down
            + (row_strips * columns) as f32 * across
            + (row_strips * column_strips * lanes) as f32 * TRANSPOSE;
        (rows * columns == len).then_some((cost, plan.map(|(first, second)| [first.0, second.0])))
    });
    costed.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, plan)| plan)
}
