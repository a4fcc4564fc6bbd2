//! Codebook precoding: from layers to antenna ports (TS 36.211 §5.3.3A, TS 38.211 §6.3.1.5).
//!
//! Codebooks are sparse, so each port sums only the layers that reach it. A port's weights are all real or all imaginary,
//! so each term is one multiply-add. The REs go in blocks that stay in the L1 cache while one port after another reads
//! them.

use arrayvec::ArrayVec;
use num_complex::Complex32;

use super::{PrbAllocation, SUBCARRIERS_PER_PRB};
use crate::simd::{FloatSimd, Isa, dispatch};

/// The most antenna ports, and the most layers.
pub const MAX_PORTS: usize = 4;
/// The PRBs in a block: 3 kB of each layer.
pub(crate) const BLOCK_PRBS: usize = 32;
/// The REs of two PRBs, which are whole registers of any width.
const PAIR: usize = 2 * SUBCARRIERS_PER_PRB;

/// One layer's weight on each port.
pub type Column = [Complex32; MAX_PORTS];

// 0, +1, −1, +j and −j, for writing codebooks.
pub(crate) const O: Complex32 = Complex32::ZERO;
pub(crate) const P: Complex32 = Complex32::ONE;
pub(crate) const M: Complex32 = Complex32::new(-1.0, 0.0);
pub(crate) const J: Complex32 = Complex32::I;
pub(crate) const K: Complex32 = Complex32::new(0.0, -1.0);

/// A precoding matrix W, with a row for each antenna port and a column for each layer.
#[derive(Clone, Debug)]
pub struct Matrix {
    rows: ArrayVec<Row, MAX_PORTS>,
}

#[derive(Clone, Debug)]
struct Row {
    port: usize,
    /// Whether the entries are j times their `terms`.
    is_imaginary: bool,
    /// The entries that are not zero, each with its layer.
    terms: ArrayVec<(usize, f32), MAX_PORTS>,
}

impl Matrix {
    /// `factor` times the first `ports` rows of `columns`. There are 1 to [`MAX_PORTS`] of each, and a row is
    /// either real or imaginary.
    pub fn new(ports: usize, columns: &[Column], factor: f32) -> Self {
        let row = |port: usize| {
            let is_imaginary = columns.iter().any(|column| column[port].im != 0.0);
            debug_assert!(!is_imaginary || columns.iter().all(|column| column[port].re == 0.0));
            let entries = columns.iter().map(|column| (column[port].re + column[port].im) * factor).enumerate();
            Row { port, is_imaginary, terms: entries.filter(|&(_, weight)| weight != 0.0).collect() }
        };
        Self { rows: (0..ports).map(row).collect() }
    }

    /// Of a matrix in which no port mixes layers, the part that precodes `layer` alone, as its layer 0.
    ///
    /// It writes only the ports of that layer. The silent ports go with layer 0.
    pub fn part(&self, layer: usize) -> Self {
        debug_assert!(self.rows.iter().all(|row| row.terms.len() <= 1));
        let own = self.rows.iter().filter(|row| row.terms.first().map_or(0, |term| term.0) == layer);
        let renumbered = |row: &Row| Row { terms: row.terms.iter().map(|term| (0, term.1)).collect(), ..*row };
        Self { rows: own.map(renumbered).collect() }
    }

    /// Precodes one symbol onto the `prbs` of `hop` 0 or 1, and leaves the other PRBs as they are.
    ///
    /// `layers` holds the allocation's REs of one layer after another. Port p's symbol of the whole carrier starts at
    /// `ports[p * stride]`.
    pub fn apply(
        &self,
        isa: Isa,
        layers: &[Complex32],
        (prbs, hop): (&PrbAllocation, usize),
        ports: &mut [Complex32],
        stride: usize,
    ) {
        dispatch!(isa, |simd| self.apply_in_blocks(simd, layers, (prbs, hop), ports, stride));
    }

    #[inline(always)]
    fn apply_in_blocks<S: FloatSimd>(
        &self,
        simd: S,
        layers: &[Complex32],
        (prbs, hop): (&PrbAllocation, usize),
        ports: &mut [Complex32],
        stride: usize,
    ) {
        let (per_layer, mut done) = (prbs.subcarriers(), 0);
        for run in prbs.runs(hop) {
            for first in run.clone().step_by(BLOCK_PRBS) {
                let (from, len) = (&layers[done..], SUBCARRIERS_PER_PRB * BLOCK_PRBS.min(run.end - first));
                for row in &self.rows {
                    let out = &mut ports[row.port * stride + SUBCARRIERS_PER_PRB * first..][..len];
                    match row.is_imaginary {
                        false => row.write::<S, false>(simd, from, per_layer, out),
                        true => row.write::<S, true>(simd, from, per_layer, out),
                    }
                }
                done += len;
            }
        }
    }
}

impl Row {
    #[inline(always)]
    fn write<S: FloatSimd, const IMAGINARY: bool>(
        &self,
        simd: S,
        layers: &[Complex32],
        per_layer: usize,
        out: &mut [Complex32],
    ) {
        match self.terms[..] {
            [] => out.fill(Complex32::ZERO),
            [a] => combine::<S, 1, IMAGINARY>(simd, [a], layers, per_layer, out),
            [a, b] => combine::<S, 2, IMAGINARY>(simd, [a, b], layers, per_layer, out),
            [a, b, c] => combine::<S, 3, IMAGINARY>(simd, [a, b, c], layers, per_layer, out),
            [a, b, c, d, ..] => combine::<S, 4, IMAGINARY>(simd, [a, b, c, d], layers, per_layer, out),
        }
    }
}

/// Fills `out`, which is whole PRBs, with the weighted sum of the `layers` that `terms` name.
#[inline(always)]
fn combine<S: FloatSimd, const N: usize, const IMAGINARY: bool>(
    simd: S,
    terms: [(usize, f32); N],
    layers: &[Complex32],
    per_layer: usize,
    out: &mut [Complex32],
) {
    let (len, step) = (out.len(), S::LANES / 2);
    let (mut inputs, mut weights) = ([layers; N], [simd.splat(0.0); N]);
    for (n, (layer, weight)) in terms.into_iter().enumerate() {
        inputs[n] = &layers[layer * per_layer..][..len];
        weights[n] = simd.splat_complex(Complex32::new(weight, if IMAGINARY { -weight } else { weight }));
    }
    let (pairs, odd) = out.as_chunks_mut::<PAIR>();
    for pair in pairs {
        for at in (0..PAIR).step_by(step) {
            simd.store_floats(&mut pair[at..], weighted_sum::<S, N, IMAGINARY>(simd, &inputs, &weights, at, PAIR));
        }
        for input in &mut inputs {
            *input = &input[PAIR..];
        }
    }
    if let Some(prb) = odd.first_chunk_mut::<SUBCARRIERS_PER_PRB>() {
        for at in (0..prb.len()).step_by(step) {
            let at = at.min(prb.len() - step);
            let sum = weighted_sum::<S, N, IMAGINARY>(simd, &inputs, &weights, at, SUBCARRIERS_PER_PRB);
            simd.store_floats(&mut prb[at..], sum);
        }
    }
}

/// One register of the sum, from `at` among the first `len` of each input. Imaginary weights conjugate, so that
/// exchanging the parts of the sum completes the product with j.
#[inline(always)]
fn weighted_sum<S: FloatSimd, const N: usize, const IMAGINARY: bool>(
    simd: S,
    inputs: &[&[Complex32]; N],
    weights: &[S::Floats; N],
    at: usize,
    len: usize,
) -> S::Floats {
    let mut sum = simd.mul(simd.load_floats(&inputs[0][..len][at..]), weights[0]);
    for n in 1..N {
        sum = simd.mul_add(simd.load_floats(&inputs[n][..len][at..]), weights[n], sum);
    }
    if IMAGINARY { simd.swap_parts(sum) } else { sum }
}
