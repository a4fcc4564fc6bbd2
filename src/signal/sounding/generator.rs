//! The values of an SRS, and their way onto the comb.

use std::f64::consts::TAU;

use num_complex::{Complex32, Complex64};

use super::{Comb, Port, Sounding, Symbol};
use crate::signal::low_papr;
use crate::simd::{Aligned, Isa, MAX_LANES, Planar, PlanarSimd, dispatch};

/// Sequences are padded to a multiple of this many elements, which fill whole registers.
pub(crate) const BLOCK: usize = MAX_LANES;

/// Makes a symbol's base sequence once, and each port's cyclic shift of it.
#[derive(Debug)]
pub(crate) struct Generator {
    isa: Isa,
    len: usize,
    base: Aligned<Complex32>,
    shifted: Aligned<Complex32>,
}

impl Generator {
    /// For a grid of so many `subcarriers`.
    pub fn new(isa: Isa, subcarriers: usize) -> Self {
        let room = (subcarriers / Comb::Two.size()).next_multiple_of(BLOCK);
        Self { isa, len: 0, base: Aligned::zeroed(room), shifted: Aligned::zeroed(room) }
    }

    /// Writes the REs of `sounding`, and no others, into a `grid` with a plane of `symbols` symbols for each port. The
    /// ports share unit power.
    pub fn write(&mut self, sounding: &Sounding, symbols: usize, grid: &mut [Complex32]) {
        let (ports, comb) = (sounding.ports(), sounding.comb);
        let (subcarriers, amplitude) = (grid.len() / (ports.len() * symbols), (ports.len() as f64).sqrt().recip());
        for symbol in sounding.symbols() {
            // A cyclic shift is a term of a Zadoff-Chu sequence's phase, which spares a single port the second pass.
            let is_direct = ports.len() == 1 && sounding.len() >= low_papr::MIN_ZADOFF_CHU_LEN;
            if !is_direct {
                self.start(sounding, symbol);
            }
            for (p, port) in ports.iter().enumerate() {
                let row = &mut grid[(p * symbols + usize::from(symbol.index)) * subcarriers..];
                let row = &mut row[sounding.subcarriers(symbol)];
                let values = if is_direct {
                    let values = &mut self.shifted[..sounding.len()];
                    low_papr::generate_long(
                        self.isa,
                        (symbol.u, symbol.v),
                        (port.cyclic_shift, comb.shifts()),
                        1.0,
                        values,
                    );
                    values
                } else {
                    self.shifted(amplitude.into(), port.turns(comb))
                };
                match comb {
                    Comb::Two => scatter::<2>(values, port.comb_offset, row),
                    Comb::Four => scatter::<4>(values, port.comb_offset, row),
                    Comb::Eight => scatter::<8>(values, port.comb_offset, row),
                }
            }
        }
    }

    /// Makes the base sequence of `symbol`.
    pub fn start(&mut self, sounding: &Sounding, symbol: &Symbol) {
        self.len = sounding.len();
        let (u, v) = (symbol.u.into(), symbol.v.into());
        low_papr::generate_shifted(self.isa, sounding.family, u, v, 0, 1.0, &mut self.base[..self.len]);
    }

    /// The base sequence times `first` · e^(j2π · `turns` · n), and then finite padding to whole blocks.
    pub fn shifted(&mut self, first: Complex64, turns: f64) -> &[Complex32] {
        let padded = self.len.next_multiple_of(BLOCK);
        let (base, out) = (&self.base[..padded], &mut self.shifted[..padded]);
        dispatch!(self.isa, |simd| rotate(simd, base, first, Complex64::cis(TAU * turns), out));
        out
    }
}

impl Port {
    /// α/2π, the turns from one element of the sequence to the next.
    pub fn turns(self, comb: Comb) -> f64 {
        f64::from(self.cyclic_shift) / comb.shifts() as f64
    }
}

/// The phase advances in double precision, so its error does not grow along the sequence.
#[inline(always)]
fn rotate<S: PlanarSimd>(simd: S, from: &[Complex32], first: Complex64, step: Complex64, out: &mut [Complex32]) {
    let narrow = |value: Complex64| Complex32::new(value.re as f32, value.im as f32);
    let (mut ramp, mut leap, mut phasor) = ([Complex32::ZERO; BLOCK], Complex64::ONE, first);
    for value in &mut ramp {
        *value = narrow(leap);
        leap *= step;
    }
    for (from, out) in from.as_chunks::<BLOCK>().0.iter().zip(out.as_chunks_mut::<BLOCK>().0) {
        let factor = Planar::splat(simd, narrow(phasor));
        for at in (0..BLOCK).step_by(S::LANES) {
            store_block(simd, load_block(simd, from, at) * (load_block(simd, &ramp, at) * factor), out, at);
        }
        phasor *= leap;
    }
}

/// A register's worth of numbers from `at` on, in an order that only [`store_block`] undoes.
#[inline(always)]
pub(crate) fn load_block<S: PlanarSimd>(simd: S, from: &[Complex32; BLOCK], at: usize) -> Planar<S> {
    Planar::new(simd, simd.split(simd.load_floats(&from[at..]), simd.load_floats(&from[at + S::LANES / 2..])))
}

#[inline(always)]
pub(crate) fn store_block<S: PlanarSimd>(simd: S, values: Planar<S>, to: &mut [Complex32; BLOCK], at: usize) {
    let [low, high] = simd.join(values.re, values.im);
    simd.store_floats(&mut to[at..], low);
    simd.store_floats(&mut to[at + S::LANES / 2..], high);
}

fn scatter<const COMB: usize>(values: &[Complex32], offset: u8, row: &mut [Complex32]) {
    let offset = usize::from(offset) % COMB;
    for (teeth, value) in row.as_chunks_mut::<COMB>().0.iter_mut().zip(values) {
        teeth[offset] = *value;
    }
}
