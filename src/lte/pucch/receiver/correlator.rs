//! Separates the cyclic shifts of a PRB of formats 1 to 2b, once for all its users.
//!
//! A cyclic shift m multiplies subcarrier k by e^(j2πmk/12). After division by the cell's sequence, one DFT of a symbol
//! therefore correlates with all 12 shifts. A *branch* is one slot of one antenna.

use std::array::from_fn;

use crate::lte::pucch::Plan;
use crate::lte::pucch::factors::MAX_SLOT_LEN;
use crate::lte::pucch::sequences::{Hopping, Sequences};
use crate::receive::pucch::bins;
use crate::receive::pucch::elements::ResourceElements;
use crate::signal::prb_vector::{PrbValues, PrbVector, SHIFTS, ZERO_PRB, real_dft_rows};
use crate::simd::{Aligned, Isa, dispatch};

/// A power for each cyclic shift.
pub(super) type Ring = [f32; SHIFTS];
/// A branch's values, by symbol and cyclic shift.
pub(super) type Branch = [PrbValues; MAX_SLOT_LEN];

#[derive(Debug)]
pub(super) struct Correlator {
    pub isa: Isa,
    pub antennas: usize,
    /// How leakage falls with the distance between two cyclic shifts.
    pub decay: Ring,
    /// By slot and antenna. A symbol that is not sent holds zeros.
    branches: Aligned<Branch>,
    slot_len: usize,
    dft: Aligned<PrbValues>,
}

impl Correlator {
    pub fn new(isa: Isa, antennas: usize) -> Self {
        let decay = from_fn(|distance| bins::decay(SHIFTS, distance.max(1)));
        Self { isa, antennas, decay, branches: Aligned::zeroed(2 * antennas), slot_len: 0, dft: real_dft_rows() }
    }

    pub fn correlate(
        &mut self,
        plan: &Plan,
        (sequences, hopping): (&Sequences, &Hopping),
        elements: &ResourceElements,
    ) {
        self.slot_len = plan.slot_len();
        dispatch!(self.isa, |simd| for (slot, branches) in self.branches.chunks_exact_mut(self.antennas).enumerate() {
            let (len, mut divided) = (plan.slot_symbols(slot).len, ZERO_PRB);
            let shifts = sequences.of_slot(hopping, slot);
            for at in 0..len {
                let symbol = slot * plan.slot_len() + at;
                let sequence = &shifts[hopping.shift(symbol, 0)];
                for (branch, received) in branches.iter_mut().zip(elements.symbol(symbol)) {
                    PrbVector::zero(simd).add_matched(received, sequence).store(&mut divided);
                    PrbVector::dft(simd, &self.dft, &divided).store(&mut branch[at]);
                }
            }
            for branch in branches {
                branch[len..].fill(ZERO_PRB);
            }
        });
    }

    /// The branches of one slot.
    #[inline(always)]
    pub fn slot(&self, slot: usize) -> &[Branch] {
        &self.branches[slot * self.antennas..][..self.antennas]
    }

    /// Each cyclic shift's mean power in each slot, for a format that is not shortened.
    pub fn powers(&self) -> [Ring; 2] {
        let (mut powers, scale) = ([Ring::default(); 2], ((self.antennas * self.slot_len) as f32).recip());
        dispatch!(self.isa, |simd| for (slot, powers) in powers.iter_mut().enumerate() {
            let mut squares = PrbVector::zero(simd);
            for symbol in self.slot(slot).as_flattened() {
                squares.add_squares(PrbVector::load(simd, symbol));
            }
            *powers = squares.energies().map(|energy| energy * scale);
        });
        powers
    }
}
