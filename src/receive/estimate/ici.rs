//! The inter-carrier interference (ICI) of a CFO: how much a DM-RS has, and its removal on the grid.
//!
//! With an offset of ε subcarriers and an FFT window that starts a symbols early, subcarrier k receives
//!
//! Y(k) = Σ Z(k + d) · e^(−j2πda) · sin(πε) / (π(d + ε)),
//!
//! but for a common phase. That convolution is unitary, so its transpose undoes it. Only the UE's own PRBs take part:
//! its neighbours have other offsets.

use std::f32::consts::{PI, TAU};
use std::f64::consts::TAU as TAU64;

use bytemuck::{cast_slice, cast_slice_mut};
use num_complex::{Complex32, Complex64};

use super::Pattern;
use super::dmrs::Dmrs;
use super::offsets::Rate;
use super::residual::Residual;
use super::shape::Shape;
use super::statistics::Energy;
use crate::receive::GridView;
use crate::signal::SUBCARRIERS_PER_PRB;
use crate::simd::{Aligned, Isa, MAX_LANES, Planar, PlanarSimd, dispatch};

/// The most taps on each side. At a quarter of the spacing they leave −35 dB at most.
const MAX_REACH: usize = 300;
/// The ICI that is never worth removing, relative to the signal.
const NEGLIGIBLE: f32 = 1.5e-4;
/// The lags that measure the offset, and those that measure the window.
const OFFSET_LAGS: usize = 6;
const WINDOW_LAGS: usize = 48;
/// The floats that the filter makes at a time.
const BLOCK: usize = 4 * MAX_LANES;

/// The power of the ICI that `offset` causes, relative to the signal.
pub(super) fn power(offset: f32) -> f32 {
    ((PI * offset).powi(2) / 3.0).min(0.5)
}

/// The ICI that can be left in, relative to the signal, if the noise is that much.
pub(super) fn tolerance(noise: f32) -> f32 {
    (0.03 * noise).max(NEGLIGIBLE)
}

/// Removes the ICI of one offset.
#[derive(Debug)]
pub(super) struct Filter {
    isa: Isa,
    /// The offset whose ICI is removed, or 0.
    pub offset: f32,
    /// The window's advance, in symbols.
    pub advance: f32,
    /// The ICI that it leaves.
    pub tolerance: f32,
    reach: usize,
    /// Whether a second step restores the allocation's edges, which lose some of their power to the outside.
    mends_edges: bool,
    /// The taps from d = −`reach` on, for removing the ICI and for causing it.
    taps: [Vec<f32>; 2],
    /// e^(−j2πka) over the allocation's extent, and 0 in its gaps.
    ramp: Aligned<Complex32>,
    /// Three rows over the extent, with zeros on both sides.
    rows: [Aligned<Complex32>; 3],
}

impl Filter {
    pub fn new(isa: Isa, subcarriers: usize) -> Self {
        Self {
            isa,
            offset: 0.0,
            advance: 0.0,
            tolerance: 0.0,
            reach: 0,
            mends_edges: false,
            taps: std::array::from_fn(|_| vec![0.0; 2 * MAX_REACH + 1]),
            ramp: Aligned::zeroed(subcarriers),
            rows: std::array::from_fn(|_| Aligned::zeroed(subcarriers + 2 * MAX_REACH + BLOCK)),
        }
    }

    /// Takes as many taps as leave no more ICI than `tolerance`.
    pub fn set(&mut self, shape: &Shape, offset: f32, tolerance: f32) {
        (self.offset, self.tolerance) = (offset, tolerance);
        if offset == 0.0 {
            return;
        }
        let (sine, extent) = ((PI * offset).sin(), shape.extent());
        // The taps beyond ±D hold 2 sin²(πε) / (π²D), and each run's edges lose about 0.7 sin⁴(πε) of an RE.
        self.reach = ((2.0 * (sine / PI).powi(2) / tolerance) as usize + 1).min(MAX_REACH).min(extent);
        let left = (2.0 * (sine / PI).powi(2) / MAX_REACH as f32).max(tolerance);
        self.mends_edges = 0.7 * sine.powi(4) * shape.runs.len() as f32 > left * shape.subcarriers() as f32;
        for at in 0..=2 * self.reach {
            let tap = sine / (PI * (at as f32 - self.reach as f32 + offset));
            (self.taps[0][2 * self.reach - at], self.taps[1][at]) = (tap, tap);
        }
        self.ramp[..extent].fill(Complex32::ZERO);
        let angle = -TAU64 * f64::from(self.advance);
        for run in &shape.runs {
            let first = SUBCARRIERS_PER_PRB * run.place;
            let (mut phasor, turn) = (Complex64::cis(angle * first as f64), Complex64::cis(angle));
            for value in &mut self.ramp[first..][..SUBCARRIERS_PER_PRB * run.len] {
                *value = Complex32::new(phasor.re as f32, phasor.im as f32);
                phasor *= turn;
            }
        }
        self.rows.iter_mut().for_each(|row| row[MAX_REACH + extent..][..self.reach].fill(Complex32::ZERO));
    }

    /// As [`GridView::read`], without the ICI.
    pub fn read<'a>(
        &mut self,
        shape: &Shape,
        view: &'a GridView,
        [antenna, symbol]: [usize; 2],
        line: &'a mut [Complex32],
    ) -> &'a [Complex32] {
        if self.offset == 0.0 {
            return view.read(antenna, symbol, line);
        }
        dispatch!(self.isa, |simd| self.remove(simd, shape, view.extent(antenna, symbol), line));
        &line[..shape.subcarriers()]
    }

    #[inline(always)]
    fn remove<S: PlanarSimd>(&mut self, simd: S, shape: &Shape, received: &[Complex32], out: &mut [Complex32]) {
        /// The edges keep between a half and all of their power, so a step of more than 1 restores them best.
        const STEP: f32 = 1.35;
        let (len, ramp, [input, output, echo]) = (received.len(), &self.ramp[..received.len()], &mut self.rows);
        let inside = MAX_REACH..MAX_REACH + len;
        for ((to, &value), &turn) in input[inside.clone()].iter_mut().zip(received).zip(ramp) {
            *to = if turn == Complex32::ZERO { turn } else { value * turn };
        }
        for round in 0..if self.mends_edges { 3 } else { 1 } {
            let taps = &self.taps[round % 2][..=2 * self.reach];
            let (from, to) = if round == 1 { (&**output, &mut **echo) } else { (&**input, &mut **output) };
            convolve(simd, taps, &from[MAX_REACH - self.reach..], &mut to[MAX_REACH..], len);
            if round == 0 && self.mends_edges {
                output[inside.clone()].iter_mut().zip(ramp).for_each(|(value, turn)| *value *= turn.norm_sqr());
            } else if round == 1 {
                for ((value, echo), turn) in input[inside.clone()].iter_mut().zip(&echo[MAX_REACH..]).zip(ramp) {
                    *value += (*value - echo) * (STEP * turn.norm_sqr());
                }
            }
        }
        for run in &shape.runs {
            let first = SUBCARRIERS_PER_PRB * run.place;
            let values = output[MAX_REACH + first..].iter().zip(&ramp[first..]);
            for (to, (value, turn)) in out[run.items(SUBCARRIERS_PER_PRB)].iter_mut().zip(values) {
                *to = value * turn.conj();
            }
        }
    }
}

/// Writes `len` outputs, and zeros for the rest of the last block.
#[inline(always)]
fn convolve<S: PlanarSimd>(simd: S, taps: &[f32], input: &[Complex32], out: &mut [Complex32], len: usize) {
    let (input, out): (&[f32], &mut [f32]) = (cast_slice(input), cast_slice_mut(out));
    for at in (0..2 * len).step_by(4 * S::LANES) {
        let mut sums = [simd.splat(0.0); 4];
        for (lag, &tap) in taps.iter().enumerate() {
            let values = &input[at + 2 * lag..][..4 * S::LANES];
            for (index, sum) in sums.iter_mut().enumerate() {
                *sum = simd.mul_add(simd.load_floats(&values[index * S::LANES..]), simd.splat(tap), *sum);
            }
        }
        for (index, &sum) in sums.iter().enumerate() {
            simd.store_floats(&mut out[at + index * S::LANES..], sum);
        }
    }
    out[2 * len..][..BLOCK].fill(0.0);
}

/// The received DM-RS and what the channel estimate leaves of it.
pub(super) struct Leak<'a> {
    pub isa: Isa,
    pub shape: &'a Shape,
    pub dmrs: &'a Dmrs,
    pub residual: &'a Residual,
}

impl Leak<'_> {
    /// The offset whose ICI is in the residual, for a window with this `advance`.
    pub fn offset(&self, advance: f32) -> Option<Rate> {
        /// The signal's energy over the noise that measures the offset to 0.005.
        const ENOUGH: f32 = 6e3;
        let mut sums = [[Complex32::ZERO; 2]; OFFSET_LAGS];
        let energy = self.correlate(ENOUGH, &mut sums);
        let (mut along, mut weight, turn) = (0.0, 0.0, Complex32::cis(TAU * advance));
        let (mut phasor, mut scatter) = (Complex32::ONE, Energy::default());
        for (lag, [above, below]) in (1..).zip(sums) {
            phasor *= turn;
            if !self.resembles_channel(lag) && self.visible(lag) > 0.0 {
                let sum = (above - below.conj()) * phasor;
                (along, weight) = (along + sum.re / lag as f32, weight + self.visible(lag) / (lag * lag) as f32);
                scatter += Energy::new(2.0 * sum.im * sum.im / (self.visible(lag) * energy), 1);
            }
        }
        // ICI has no imaginary part, so that shows any interference which does not average out as noise would.
        let information = weight * energy;
        (information > 1.0)
            .then(|| Rate { value: along / information, variance: 0.5 * scatter.mean().max(1.0) / information })
    }

    /// The window's advance, if the residual shows another than `filter` assumes.
    ///
    /// The samples between the two starts were turned by a whole symbol's phase too many or too few. That shows as
    /// their own pattern of ICI.
    pub fn advance(&self, filter: &Filter) -> Option<f32> {
        /// From half a normal prefix late to a whole one early.
        const RANGE: [f32; 2] = [-0.04, 0.075];
        /// The log-likelihood ratio that it takes.
        const CONVINCING: f32 = 12.0;

        let mut sums = [[Complex32::ZERO; 2]; WINDOW_LAGS];
        let sums = &mut sums[..WINDOW_LAGS.min(self.shape.subcarriers() / self.shape.runs.len() / 2)];
        let energy = self.correlate(f32::INFINITY, sums);
        let mut shares = [0.0; WINDOW_LAGS];
        for (lag, share) in (1..=sums.len()).zip(&mut shares) {
            *share = if self.resembles_channel(lag) { 0.0 } else { 0.5 * self.visible(lag) * energy };
        }
        let gain = |advance: f32| {
            let side = (filter.advance - advance).signum();
            let error = (Complex32::ONE - Complex32::cis(-TAU * filter.offset * side)) * side;
            let turns = [advance, filter.advance].map(|start| Complex32::cis(-TAU * start));
            let (mut ends, mut gain) = ([Complex32::ONE; 2], 0.0);
            for ((lag, [above, below]), &share) in (1..).zip(&*sums).zip(&shares) {
                ends = [ends[0] * turns[0], ends[1] * turns[1]];
                let slice = (ends[0] - ends[1]) * Complex32::new(0.0, -1.0 / (TAU * lag as f32));
                let along = ((error * slice).conj() * above + (error * slice.conj()).conj() * below).re;
                gain += if share > 0.0 { 2.0 * (along - share * (error * slice).norm_sqr()) } else { 0.0 };
            }
            (advance, gain)
        };
        let (mut best, mut step) = ((filter.advance, 0.0), 0.2 / WINDOW_LAGS as f32);
        let better = |a: (f32, f32), b: (f32, f32)| if b.1 > a.1 { b } else { a };
        let coarse = (0..=((RANGE[1] - RANGE[0]) / step) as usize).map(|index| gain(RANGE[0] + index as f32 * step));
        best = coarse.fold(best, better);
        for _ in 0..6 {
            step /= 2.0;
            best = [best.0 - step, best.0 + step].map(gain).into_iter().fold(best, better);
        }
        (best.1 > CONVINCING).then_some(best.0)
    }

    /// For each lag from 1 on, sums the residual times the conjugate of what was received that far above, and below,
    /// over the noise. It stops once the signal's energy over the noise is `enough`, and returns that energy.
    fn correlate(&self, enough: f32, sums: &mut [[Complex32; 2]]) -> f32 {
        /// The subcarriers that it takes at a time from a DM-RS symbol, when few are enough.
        const PIECE: usize = 8 * SUBCARRIERS_PER_PRB;
        let (shape, mut energy) = (self.shape, 0.0);
        let piece = if enough.is_finite() { PIECE } else { 8 * PIECE };
        for run in shape.runs.iter().map(|run| run.items(SUBCARRIERS_PER_PRB)) {
            for start in run.clone().step_by(piece) {
                let len = piece.min(run.end - start);
                for row in 0..shape.symbols() * shape.antennas {
                    let antenna = row % shape.antennas;
                    let (received, errors) = (self.dmrs.received.row(row), self.residual.errors.row(row));
                    let weight = self.residual.inverse_noise(antenna);
                    dispatch!(self.isa, |simd| {
                        for (lag, [above, below]) in (1..len).zip(&mut *sums) {
                            *above += inner(simd, received, start + lag, errors, start, len - lag) * weight;
                            *below += inner(simd, received, start, errors, start + lag, len - lag) * weight;
                        }
                    });
                    energy += self.residual.fitted_power(antenna) * weight * len as f32;
                }
                if energy > enough {
                    return energy;
                }
            }
        }
        energy
    }

    /// The share of the DM-RS that leaks `lag` subcarriers up onto an RE without data, plus that for down.
    fn visible(&self, lag: usize) -> f32 {
        let places = u32::from(self.shape.pattern.places() << self.dmrs.offsets[0]);
        let known = u32::from(self.shape.known_places) * 0x1001;
        let (turn, run) = (lag % SUBCARRIERS_PER_PRB, self.shape.subcarriers() / self.shape.runs.len());
        let landing = (places & known >> turn).count_ones() + (places & known >> (12 - turn)).count_ones();
        landing as f32 / places.count_ones() as f32 * (1.0 - lag as f32 / run as f32).max(0.0)
    }

    /// Whether the DM-RS, moved by `lag` subcarriers, is just an echo of a layer's, as a Zadoff-Chu sequence can be. The
    /// channel estimate has then taken that ICI for a path.
    fn resembles_channel(&self, lag: usize) -> bool {
        /// cos(2πτ) for the longest delay τ that the estimate follows.
        const NEAR: f32 = 0.66;
        let (step, first) = (self.shape.pattern.step(), self.dmrs.offsets[0]);
        if self.shape.pattern == Pattern::Pairs
            || !lag.is_multiple_of(step)
            || 6 * step + lag > self.shape.subcarriers()
        {
            return false;
        }
        let sent = |layer: usize, k: usize| self.dmrs.sent.get(layer, first + k);
        let step_of = |layer: usize, k: usize| sent(layer, k + step) * sent(layer, k).conj();
        let least = (NEAR - 0.8 * (step - 1) as f32) * self.dmrs.boost.powi(2);
        let is_echo_of =
            |layer| (0..5).all(|n| (step_of(0, n * step + lag) * step_of(layer, n * step).conj()).re > least);
        (0..self.shape.layers).filter(|&layer| self.dmrs.offsets[layer] == first).any(is_echo_of)
    }
}

/// Σ conj(a) · b over `len` values of two rows, from these places on.
#[inline(always)]
fn inner<S: PlanarSimd>(simd: S, a: &[f32], in_a: usize, b: &[f32], in_b: usize, len: usize) -> Complex32 {
    static MASKS: [[f32; MAX_LANES]; 2] = [[1.0; MAX_LANES], [0.0; MAX_LANES]];
    let (mut sum, whole) = (Planar::zero(simd), len - len % S::LANES);
    for at in (0..whole).step_by(S::LANES) {
        sum = sum.add_inner(Planar::load(simd, a, in_a + at), Planar::load(simd, b, in_b + at));
    }
    let mask = simd.load_floats(&MASKS.as_flattened()[MAX_LANES - (len - whole)..]);
    sum.add_inner(Planar::load(simd, a, in_a + whole).scale(mask), Planar::load(simd, b, in_b + whole)).total()
}
