//! The DM-RS's values (TS 36.211 §5.5.1.3 to §5.5.1.5, §5.5.2.1.1).

use std::f32::consts::{PI, SQRT_2};

use num_complex::Complex32;

use super::config::has_short_table;
use crate::lte::pusch::{Plan, Timing};
use crate::signal::low_papr::{self, Family};
use crate::signal::{SUBCARRIERS_PER_PRB, gold};
use crate::simd::{Aligned, Isa};

/// n_DMRS^(1) (Table 5.5.2.1.1-2).
const CELL_SHIFTS: [usize; 8] = [0, 2, 3, 4, 6, 8, 9, 10];
/// n_DMRS,0^(2) by the DCI's field (Tables 5.5.2.1.1-1, -3 and -4), and what each layer adds to it.
const DCI_SHIFTS: [usize; 8] = [0, 6, 3, 4, 2, 8, 10, 9];
const LAYER_SHIFTS: [usize; 4] = [0, 6, 3, 9];
/// Bit i is set if the DCI's cyclic shift field i has w(1) = −1: for layers 0 and 1, and for layers 2 and 3.
const NEGATING_FIELDS: [u8; 2] = [0b0110_0110, 0b1110_0001];
/// Bit i is set if the DCI's cyclic shift field i has ϖ = 1, the odd subcarriers (Table 5.5.2.1.1-3).
const ODD_COMB_FIELDS: u8 = 0b1000_0111;

/// Makes a DM-RS symbol of one layer.
#[derive(Debug)]
pub(crate) struct Generator {
    isa: Isa,
    /// With IFDMA, the sequence before it is spread over its comb.
    sequence: Aligned<Complex32>,
    /// √2 · e^(jα/2) for each cyclic shift: the factor of the odd comb.
    odd_comb_factors: [Complex32; 12],
}

impl Generator {
    pub fn new(isa: Isa, subcarriers: usize) -> Self {
        let odd_comb_factors = std::array::from_fn(|shift| Complex32::from_polar(SQRT_2, PI * shift as f32 / 12.0));
        Self { isa, sequence: Aligned::zeroed(subcarriers / 2), odd_comb_factors }
    }

    /// Writes the DM-RS of the subframe's `slot`, 0 or 1, across the allocation.
    pub fn write(&mut self, plan: &Plan, slot: usize, layer: usize, out: &mut [Complex32]) {
        let (dmrs, timing) = (&plan.grant.dmrs, &plan.grant.timing);
        let (field, slot_in_frame) = (dmrs.dci_cyclic_shift, 2 * usize::from(plan.grant.subframe) + slot);
        let combs = 1 + usize::from(dmrs.ifdma);
        let (u, v) = base_sequence(plan, slot_in_frame, out.len() / combs);
        let fixed_shift =
            CELL_SHIFTS[usize::from(dmrs.cyclic_shift)] + DCI_SHIFTS[usize::from(field)] + LAYER_SHIFTS[layer];
        let shift = (fixed_shift + combs * shift_hop(plan, slot_in_frame)) % 12;

        let is_format_4 = plan.layers() > 1 || plan.grant.precoding.is_some();
        let has_occ = dmrs.cover_code || is_format_4 || timing.is_unlicensed();
        let has_two = !timing.is_short() && !matches!(timing, Timing::UpPts(_));
        let negated = has_occ && has_two && slot == 1 && NEGATING_FIELDS[layer / 2] >> field & 1 == 1;
        let cover = if negated { -1.0 } else { 1.0 };
        if !dmrs.ifdma {
            return low_papr::generate_shifted(self.isa, Family::Lte, u, v, shift, cover, out);
        }

        let sequence = &mut self.sequence[..out.len() / 2];
        low_papr::generate_shifted(self.isa, Family::Lte, u, v, shift, cover, sequence);
        let is_odd =
            if has_short_table(timing) { usize::from(field) != layer / 2 } else { ODD_COMB_FIELDS >> field & 1 == 1 };
        let factors =
            if is_odd { [Complex32::ZERO, self.odd_comb_factors[shift]] } else { [SQRT_2.into(), Complex32::ZERO] };
        for (pair, value) in out.as_chunks_mut().0.iter_mut().zip(&*sequence) {
            *pair = factors.map(|factor| factor * value);
        }
    }
}

/// The sequence group u and the base sequence number v for a length of `len`.
fn base_sequence(plan: &Plan, slot_in_frame: usize, len: usize) -> (usize, usize) {
    let dmrs = &plan.grant.dmrs;
    let (identity_group, sequence_shift) = identity(plan, dmrs.n_id);
    if dmrs.group_hopping {
        let hop = gold::word(identity_group, 8 * slot_in_frame) as u8;
        return ((usize::from(hop) + sequence_shift as usize) % 30, 0);
    }
    let hops = dmrs.sequence_hopping && len >= 6 * SUBCARRIERS_PER_PRB;
    let v = if hops { gold::word(identity_group << 5 | sequence_shift, slot_in_frame) & 1 } else { 0 };
    (sequence_shift as usize, v as usize)
}

/// n_PN, the cyclic shift hopping of the slot.
fn shift_hop(plan: &Plan, slot_in_frame: usize) -> usize {
    let (identity_group, sequence_shift) = identity(plan, plan.grant.dmrs.shift_n_id);
    let symbols_per_slot = plan.cell.symbols() / 2;
    usize::from(gold::word(identity_group << 5 | sequence_shift, 8 * symbols_per_slot * slot_in_frame) as u8)
}

/// ⌊n_ID / 30⌋ and f_ss of a virtual identity, or else of the cell's with Δ_ss.
fn identity(plan: &Plan, configured: Option<u16>) -> (u32, u32) {
    let (id, offset) = configured.map_or((plan.cell.id, plan.grant.dmrs.delta_ss), |id| (id, 0));
    (u32::from(id) / 30, (u32::from(id) + u32::from(offset)) % 30)
}
