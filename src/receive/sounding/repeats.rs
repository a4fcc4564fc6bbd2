//! Symbols that sound the same PRBs: their CFO, and their mean with it taken out.

use std::f32::consts::TAU;

use num_complex::Complex32;

use super::Shape;
use super::estimate::Matrices;
use crate::signal::sounding::{MAX_PORTS, Sounding, Symbol};
use crate::simd::{Aligned, Isa, Planar, PlanarSimd, dispatch};

/// The least distance between two symbols on the same PRBs, if there are such.
pub(super) fn lag(sounding: &Sounding) -> Option<u8> {
    pairs(sounding.symbols()).map(|(_, _, distance)| distance).min()
}

/// The place of each symbol that comes back to some PRBs, with that of their last visit and the distance between them.
fn pairs(symbols: &[Symbol]) -> impl Iterator<Item = (usize, usize, u8)> {
    symbols.iter().enumerate().filter_map(|(at, symbol)| {
        let earlier = symbols[..at].iter().rposition(|earlier| earlier.first_prb == symbol.first_prb)?;
        Some((at, earlier, symbol.index - symbols[earlier].index))
    })
}

/// The matrices that each symbol gives.
#[derive(Debug)]
pub(super) struct Repeats {
    isa: Isa,
    antennas: usize,
    matrices: Aligned<Complex32>,
}

impl Repeats {
    pub fn new(isa: Isa, shape: Shape) -> Self {
        let antennas = usize::from(shape.antennas);
        let matrices = Aligned::zeroed(shape.most_sounded * usize::from(shape.n_prb) * antennas * MAX_PORTS);
        Self { isa, antennas, matrices }
    }

    fn len(&self, sounding: &Sounding) -> usize {
        usize::from(sounding.prbs) * self.antennas * sounding.ports().len()
    }

    /// The matrices of the symbol at this place in `sounding`.
    pub fn of(&mut self, sounding: &Sounding, at: usize) -> &mut [Complex32] {
        let len = self.len(sounding);
        &mut self.matrices[at * len..][..len]
    }

    /// Measures the turns of the phase in one symbol from the pairs that lie `lag` apart, and returns them. The sums of the
    /// symbols, each turned to the middle of the SRS, go to `merged`.
    pub fn merge(&self, sounding: &Sounding, lag: u8, merged: &mut Matrices) -> f32 {
        let (symbols, len) = (sounding.symbols(), self.len(sounding));
        let of = |at: usize| &self.matrices[at * len..][..len];
        let mut correlation = Complex32::ZERO;
        for (later, earlier, _) in pairs(symbols).filter(|pair| pair.2 == lag) {
            correlation += dispatch!(self.isa, |simd| inner_product(simd, of(earlier), of(later)));
        }
        let step = correlation.arg() / f32::from(lag);
        let middle = symbols.iter().map(|symbol| f32::from(symbol.index)).sum::<f32>() / symbols.len() as f32;
        merged.fill_with_zeros(sounding);
        for (at, symbol) in symbols.iter().enumerate() {
            let (factor, sums) =
                (Complex32::cis(step * (middle - f32::from(symbol.index))), sounding.prb_range(symbol));
            let pairs = merged.of(sums).iter_mut().zip(of(at));
            dispatch!(self.isa, |_simd| for (sum, entry) in pairs {
                *sum += entry * factor;
            });
        }
        step / TAU
    }
}

/// Σ conj(a) · b.
#[inline(always)]
fn inner_product<S: PlanarSimd>(simd: S, a: &[Complex32], b: &[Complex32]) -> Complex32 {
    let (a, b, mut sum) = (a.chunks_exact(S::LANES), b.chunks_exact(S::LANES), Planar::zero(simd));
    let rest: Complex32 = a.remainder().iter().zip(b.remainder()).map(|(a, b)| a.conj() * b).sum();
    for (a, b) in a.zip(b) {
        sum = sum.add_inner(Planar::load_split(simd, a), Planar::load_split(simd, b));
    }
    sum.total() + rest
}
