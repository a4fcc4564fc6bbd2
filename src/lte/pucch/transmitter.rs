//! The transmitter: a plan and bits in, resource elements out.

use std::slice::from_ref;

use num_complex::Complex32;

use super::codeword::{Uci, qpsk};
use super::covers::ack_point;
use super::factors::{self, Factors};
use super::grant::Family;
use super::sequences::{Hopping, Sequences};
use super::{Format, Payload, Plan};
use crate::error::{Error, check_len};
use crate::lte::Cell;
use crate::signal::SymbolSet;
use crate::signal::prb_vector::{PrbValues, PrbVector, SHIFTS, ZERO_PRB};
use crate::simd::{FloatSimd, Isa, dispatch};

/// Encodes PUCCH transmissions of every format in one cell.
///
/// Running a plan allocates nothing, takes no lock and keeps nothing from one grant to the next. One transmitter serves
/// any cell of the same bandwidth and cyclic prefix.
#[derive(Debug)]
pub struct Transmitter {
    isa: Isa,
    cell: Cell,
    sequences: Sequences,
}

impl Transmitter {
    /// Builds a transmitter on this CPU's fastest path.
    pub fn new(cell: &Cell) -> Result<Self, Error> {
        Self::with_isa(cell, Isa::best())
    }

    /// The same on a chosen instruction set.
    pub fn with_isa(cell: &Cell, isa: Isa) -> Result<Self, Error> {
        let (mut grid, transmitter) = (cell.grid(1)?, Self { isa, cell: *cell, sequences: Sequences::new(isa) });
        for plan in Plan::for_warm_up(cell) {
            transmitter.write(&plan?, Uci::default(), &mut grid);
        }
        Ok(transmitter)
    }

    /// Writes the PUCCH with its DM-RS into `grid`: every RE of its PRB in each slot, and no other. A shortened format
    /// leaves the last symbol alone, and format 1 with a negative SR writes zeros.
    ///
    /// `grid` is one layer of one subframe of the whole cell. Every RE has unit power, on average in format 3's data.
    pub fn transmit(&mut self, plan: &Plan, payload: &Payload, grid: &mut [Complex32]) -> Result<(), Error> {
        self.cell.check_same_grid(&plan.cell)?;
        let uci = Uci::read(&plan.grant, payload)?;
        check_len("grid", grid.len(), plan.grid_len())?;
        self.write(plan, uci, grid);
        Ok(())
    }

    /// Writes the codeword of formats 2 to 3 after scrambling, for comparing with another implementation. It lacks the
    /// HARQ-ACK of formats 2a and 2b.
    ///
    /// `bytes` holds [`Plan::codeword_bits`], MSB first, padded with zeros to a whole byte.
    pub fn codeword(&mut self, plan: &Plan, payload: &Payload, bytes: &mut [u8]) -> Result<(), Error> {
        self.cell.check_same_grid(&plan.cell)?;
        let codeword = plan.codeword(Uci::read(&plan.grant, payload)?);
        check_len("codeword", bytes.len(), plan.codeword_bits().div_ceil(8))?;
        bytes.copy_from_slice(&codeword.reverse_bits().to_be_bytes()[..bytes.len()]);
        Ok(())
    }

    fn write(&self, plan: &Plan, uci: Uci, grid: &mut [Complex32]) {
        let (format, hopping, codeword) = (plan.grant.format, Hopping::of(plan), plan.codeword(uci));
        let (point, width) = (ack_point(format.modulated_bits(), uci.ack), usize::from(plan.cell.n_prb));
        let (rows, prbs) = (grid.as_chunks_mut().0, plan.prbs());
        dispatch!(self.isa, |simd| for (slot, prb) in prbs.into_iter().enumerate() {
            let first = slot * plan.slot_len();
            let mut out = Slot {
                prbs: &mut rows[first * width + usize::from(prb)..],
                width,
                first,
                len: plan.slot_symbols(slot).len,
                sequences: self.sequences.of_slot(&hopping, slot),
                hopping: &hopping,
                shift: plan.resource.slots[slot].shift,
            };
            match format.family() {
                Family::One if format == Format::One && !uci.sr => out.spread(simd, &Factors::default()),
                Family::One => out.spread(simd, &factors::format1(plan, slot, point)),
                Family::Two => out.spread(simd, &factors::format2(plan, slot, codeword, point)),
                Family::Three => {
                    let (factors, dmrs) = (factors::format3(plan, slot, &hopping), plan.slot_symbols(slot).dmrs);
                    out.precode(simd, self.sequences.dft(), codeword >> (2 * SHIFTS * slot), &factors, dmrs);
                }
            }
        });
    }
}

/// One slot of a transmission.
struct Slot<'a> {
    /// The grid from the PUCCH's first PRB in this slot on, and the PRBs from one symbol to the next.
    prbs: &'a mut [PrbValues],
    width: usize,
    /// The number of its first symbol in the subframe, and how many are sent.
    first: usize,
    len: usize,
    sequences: &'a [PrbValues; SHIFTS],
    hopping: &'a Hopping,
    shift: u8,
}

impl<'a> Slot<'a> {
    #[inline(always)]
    fn sequence(&self, at: usize) -> &'a PrbValues {
        &self.sequences[self.hopping.shift(self.first + at, self.shift)]
    }

    /// Formats 1 to 2b: each symbol is the user's sequence times a factor.
    #[inline(always)]
    fn spread<S: FloatSimd>(&mut self, simd: S, factors: &Factors) {
        for (at, factor) in factors[..self.len].iter().enumerate() {
            let values = PrbVector::combine(simd, from_ref(self.sequence(at)), from_ref(factor));
            values.store(&mut self.prbs[at * self.width]);
        }
    }

    /// Format 3, with the slot's `bits` of the codeword. A cyclic shift before the DFT is a phase ramp after it, so one
    /// DFT serves the whole slot.
    #[inline(always)]
    fn precode<S: FloatSimd>(
        &mut self,
        simd: S,
        dft: &[PrbValues; SHIFTS],
        bits: u64,
        factors: &Factors,
        dmrs: SymbolSet,
    ) {
        let (mut spectrum, mut ramped) = (ZERO_PRB, ZERO_PRB);
        // The factor √12 makes up for the scale of the ramps, which are rows of the DFT.
        let points: PrbValues = std::array::from_fn(|i| qpsk(bits, i) * (SHIFTS as f32).sqrt());
        PrbVector::combine(simd, dft, &points).store(&mut spectrum);
        for (at, factor) in factors[..self.len].iter().enumerate() {
            let values = if dmrs.contains(at) {
                PrbVector::load(simd, self.sequence(at))
            } else {
                let ramp = &dft[self.hopping.shift(self.first + at, 0)];
                PrbVector::zero(simd).add_matched(&spectrum, ramp).store(&mut ramped);
                PrbVector::combine(simd, from_ref(&ramped), from_ref(factor))
            };
            values.store(&mut self.prbs[at * self.width]);
        }
    }
}
