//! The received REs of an SRS with its sequence taken off: a row for each symbol, comb and antenna.

use std::f64::consts::TAU;

use bytemuck::cast_slice;
use num_complex::{Complex32, Complex64};

use crate::signal::sounding::{BLOCK, Comb, Generator, Port, Sounding, Symbol, load_block, store_block};
use crate::simd::{Aligned, Isa, Planar, PlanarSimd, dispatch};

/// The spare elements on either side of a row, which a filter may use.
pub(super) const MARGIN: usize = 3 * BLOCK;
/// An RE beyond 2 to this power could give a channel that is not finite.
const MAX_EXPONENT: i32 = 120;

/// A received grid, ordered \[antenna\]\[symbol\]\[subcarrier\].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Received<'a> {
    pub grid: &'a [Complex32],
    pub antennas: usize,
    pub symbols: usize,
    pub subcarriers: usize,
    /// The subcarrier spacing.
    pub spacing_hz: f32,
}

impl Received<'_> {
    fn prbs(&self, sounding: &Sounding, symbol: &Symbol, antenna: usize) -> &[Complex32] {
        let row = antenna * self.symbols + usize::from(symbol.index);
        &self.grid[row * self.subcarriers..][sounding.subcarriers(symbol)]
    }
}

/// What one antenna received on one comb. The channel of the comb's leading port has no cyclic shift left in it.
pub(super) struct Row<'a> {
    pub symbol: &'a Symbol,
    pub leading_port: Port,
    pub antenna: usize,
    /// The elements, between two margins of finite numbers.
    pub padded: &'a mut [Complex32],
}

impl Row<'_> {
    pub fn values(&self) -> &[Complex32] {
        &self.padded[MARGIN..self.padded.len() - MARGIN]
    }
}

/// Makes one row after another, from the grid each time, so that its memory does not grow with the symbols.
#[derive(Debug)]
pub(super) struct Rows {
    isa: Isa,
    scale: f32,
    generator: Generator,
    /// The group, number and length of the generator's base sequence.
    base: Option<(u8, u8, usize)>,
    row: Aligned<Complex32>,
}

impl Rows {
    pub fn new(isa: Isa, subcarriers: usize) -> Self {
        let row = Aligned::zeroed(subcarriers / Comb::Two.size() + 2 * MARGIN);
        Self { isa, scale: 1.0, generator: Generator::new(isa, subcarriers), base: None, row }
    }

    /// Starts on a sounding, and returns the power of two by which its rows are multiplied to lie near 1. `None` if
    /// they are all zeros, or not all finite.
    pub fn normalise(&mut self, sounding: &Sounding, received: &Received) -> Option<f32> {
        // Without their signs, floats are in the order of their bits, with NaN on top.
        let mut largest = 0;
        dispatch!(self.isa, |_simd| for symbol in sounding.symbols() {
            for antenna in 0..received.antennas {
                for bits in cast_slice::<_, i32>(received.prbs(sounding, symbol, antenna)) {
                    largest = largest.max(bits & i32::MAX);
                }
            }
        });
        let exponent = (largest >> 23) - 127;
        (self.scale, self.base) = (2f32.powi(-exponent.clamp(-MAX_EXPONENT, MAX_EXPONENT)), None);
        (largest > 0 && exponent <= MAX_EXPONENT).then_some(self.scale)
    }

    /// Gives each row to `take`, with `delay`, in turns an element, taken out about the middle of the sounded PRBs.
    pub fn visit(&mut self, sounding: &Sounding, received: &Received, delay: f64, mut take: impl FnMut(Row)) {
        let (comb, len, symbols) = (sounding.comb, sounding.len(), sounding.symbols());
        let starts: usize = symbols.iter().map(|symbol| sounding.subcarriers(symbol).start).sum();
        let middle = starts as f64 / symbols.len() as f64 + ((len - 1) * comb.size()) as f64 / 2.0;
        let middle = middle + f64::from(sounding.ports()[0].comb_offset);
        for symbol in symbols {
            if self.base.replace((symbol.u, symbol.v, len)) != Some((symbol.u, symbol.v, len)) {
                self.generator.start(sounding, symbol);
            }
            for leading_port in sounding.leading_ports() {
                let first = (sounding.subcarriers(symbol).start + usize::from(leading_port.comb_offset)) as f64;
                let phase = TAU * delay * (middle - first) / comb.size() as f64;
                let first = Complex64::from_polar(self.scale.into(), phase);
                let expected = self.generator.shifted(first, leading_port.turns(comb) - delay);
                for antenna in 0..received.antennas {
                    let (from, offset) = (received.prbs(sounding, symbol, antenna), leading_port.comb_offset);
                    let values = &mut self.row[MARGIN..][..expected.len()];
                    values[len..].fill(Complex32::ZERO);
                    match comb {
                        Comb::Two => gather::<2>(from, offset, values),
                        Comb::Four => gather::<4>(from, offset, values),
                        Comb::Eight => gather::<8>(from, offset, values),
                    }
                    dispatch!(self.isa, |simd| correlate(simd, expected, values));
                    take(Row { symbol, leading_port, antenna, padded: &mut self.row[..len + 2 * MARGIN] });
                }
            }
        }
    }
}

fn gather<const COMB: usize>(row: &[Complex32], offset: u8, values: &mut [Complex32]) {
    let offset = usize::from(offset) % COMB;
    for (value, teeth) in values.iter_mut().zip(row.as_chunks::<COMB>().0) {
        *value = teeth[offset];
    }
}

/// Multiplies each of `values` by the conjugate of the one `expected`.
#[inline(always)]
fn correlate<S: PlanarSimd>(simd: S, expected: &[Complex32], values: &mut [Complex32]) {
    for (expected, values) in expected.as_chunks::<BLOCK>().0.iter().zip(values.as_chunks_mut::<BLOCK>().0) {
        for at in (0..BLOCK).step_by(S::LANES) {
            let product = Planar::zero(simd).add_inner(load_block(simd, expected, at), load_block(simd, values, at));
            store_block(simd, product, values, at);
        }
    }
}
