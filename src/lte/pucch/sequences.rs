//! The base sequence and the cell's cyclic shift in each symbol (TS 36.211 §5.4, §5.5.1.3, §5.5.1.5).

use super::Plan;
use crate::signal::gold;
use crate::signal::low_papr::{self, Family};
use crate::signal::prb_vector::{PrbValues, SHIFTS, dft_rows};
use crate::simd::{Aligned, Isa};

/// What hops in one subframe. Each part is one jump into a Gold sequence, so nothing is kept for a cell or a UE.
#[derive(Clone, Copy, Debug)]
pub(super) struct Hopping {
    /// u in each slot.
    groups: [u8; 2],
    /// n_cs^cell in each of the subframe's symbols.
    n_cs: [u8; 16],
    /// The same modulo 12.
    shifts: [u8; 16],
}

impl Hopping {
    #[inline]
    pub fn of(plan: &Plan) -> Self {
        let (id, subframe) = (u32::from(plan.sequence_id()), usize::from(plan.grant.subframe));
        let hops = if plan.grant.config.group_hopping { gold::word(id / 30, 16 * subframe) } else { 0 };
        let n_cs = gold::double_word(id, 8 * plan.cell.symbols() * subframe).to_le_bytes();
        Self {
            groups: [hops as u8, (hops >> 8) as u8].map(|hop| ((u32::from(hop) + id) % 30) as u8),
            n_cs,
            shifts: n_cs.map(|n_cs| n_cs % SHIFTS as u8),
        }
    }

    /// The cyclic shift, 0..=11, in the subframe's `symbol`, of a user who adds `own` < 12 to the cell's.
    #[inline(always)]
    pub fn shift(&self, symbol: usize, own: u8) -> usize {
        let sum = usize::from(self.shifts[symbol % 16]) + usize::from(own);
        if sum < SHIFTS { sum } else { sum - SHIFTS }
    }

    /// The phase of format 3's data in that symbol, in quarters of a turn.
    #[inline(always)]
    pub fn quarter_turns(&self, symbol: usize) -> usize {
        usize::from(self.n_cs[symbol] / 64)
    }
}

/// Every sequence of one PRB, and the DFT of that length.
#[derive(Debug)]
pub(super) struct Sequences {
    table: Aligned<PrbValues>,
    dft: Aligned<PrbValues>,
}

impl Sequences {
    pub fn new(isa: Isa) -> Self {
        Self { table: low_papr::one_prb_table(isa, Family::Lte), dft: dft_rows() }
    }

    /// Each cyclic shift of the base sequence of `slot`.
    #[inline(always)]
    pub fn of_slot(&self, hopping: &Hopping, slot: usize) -> &[PrbValues; SHIFTS] {
        &self.table.as_chunks().0[usize::from(hopping.groups[slot])]
    }

    /// Row n is e^(−j2πnk/12) / √12.
    #[inline(always)]
    pub fn dft(&self) -> &[PrbValues; SHIFTS] {
        &self.dft.as_chunks().0[0]
    }
}
