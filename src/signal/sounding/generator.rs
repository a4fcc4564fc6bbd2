//! The values of an SRS, and their way onto the comb.

use num_complex::{Complex32, Complex64};

use super::{BLOCK, Comb, Rotation, Sounding, Symbol};
use crate::signal::low_papr::{self, MIN_ZADOFF_CHU_LEN};
use crate::simd::{Aligned, Isa};

/// Makes a symbol's sequence once, and turns it from one port's cyclic shift to the next.
#[derive(Debug)]
pub(crate) struct Generator {
    isa: Isa,
    values: Aligned<Complex32>,
}

impl Generator {
    /// For a grid of so many `subcarriers`.
    pub fn new(isa: Isa, subcarriers: usize) -> Self {
        Self { isa, values: Aligned::zeroed((subcarriers / Comb::Two.size()).next_multiple_of(BLOCK)) }
    }

    /// Writes the REs of `sounding`, and no others, into a `grid` with a plane of `symbols` symbols for each port. The
    /// ports share unit power.
    pub fn write(&mut self, sounding: &Sounding, symbols: usize, grid: &mut [Complex32]) {
        match sounding.comb {
            Comb::Two => self.write_comb::<2>(sounding, symbols, grid),
            Comb::Four => self.write_comb::<4>(sounding, symbols, grid),
            Comb::Eight => self.write_comb::<8>(sounding, symbols, grid),
        }
    }

    fn write_comb<const COMB: usize>(&mut self, sounding: &Sounding, symbols: usize, grid: &mut [Complex32]) {
        let (ports, len, shifts) = (sounding.ports(), sounding.len(), sounding.comb.shifts());
        let subcarriers = grid.len() / (ports.len() * symbols);
        for symbol in sounding.symbols() {
            let (mut shift, mut amplitude) = (0, (ports.len() as f64).sqrt().recip());
            for (p, port) in ports.iter().enumerate() {
                let row = &mut grid[(p * symbols + usize::from(symbol.index)) * subcarriers..];
                let teeth = row[sounding.subcarriers(symbol)].as_chunks_mut::<COMB>().0;
                let offset = usize::from(port.comb_offset) % COMB;
                if ports.len() == 1 && len >= MIN_ZADOFF_CHU_LEN {
                    low_papr::generate_long(self.isa, (symbol.u, symbol.v), (port.cyclic_shift, shifts), offset, teeth);
                    continue;
                }
                if p == 0 {
                    self.sequence(sounding, symbol, 0);
                }
                self.turn(sounding, f64::from(port.cyclic_shift) - f64::from(shift), amplitude);
                (shift, amplitude) = (port.cyclic_shift, 1.0);
                teeth.iter_mut().zip(&*self.values).for_each(|(teeth, value)| teeth[offset] = *value);
            }
        }
    }

    /// Makes the sequence of `symbol` with a cyclic `shift`.
    pub fn sequence(&mut self, sounding: &Sounding, symbol: &Symbol, shift: u8) {
        let (len, Symbol { u, v, .. }) = (sounding.len(), *symbol);
        let (values, padding) = self.values[..len.next_multiple_of(BLOCK)].split_at_mut(len);
        padding.fill(Complex32::ZERO);
        // A cyclic shift is a term of a Zadoff-Chu sequence's phase, which spares the second pass.
        if len >= MIN_ZADOFF_CHU_LEN {
            low_papr::generate_long::<1>(
                self.isa,
                (u, v),
                (shift, sounding.comb.shifts()),
                0,
                values.as_chunks_mut().0,
            );
        } else {
            low_papr::generate_shifted(self.isa, sounding.family, u.into(), v.into(), 0, 1.0, values);
            self.turn(sounding, shift.into(), 1.0);
        }
    }

    /// The last sequence that was made, and then zeros to whole blocks.
    pub fn values(&self, sounding: &Sounding) -> &[Complex32] {
        &self.values[..sounding.len().next_multiple_of(BLOCK)]
    }

    /// Adds so many cyclic `shifts`, and multiplies by `amplitude`.
    fn turn(&mut self, sounding: &Sounding, shifts: f64, amplitude: f64) {
        if (shifts, amplitude) != (0.0, 1.0) {
            let values = &mut self.values[..sounding.len().next_multiple_of(BLOCK)];
            Rotation::new(shifts / sounding.comb.shifts() as f64).apply(self.isa, Complex64::from(amplitude), values);
        }
    }
}
