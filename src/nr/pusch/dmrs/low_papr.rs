//! The DM-RS of transform precoding (TS 38.211 §6.4.1.1.1.2, §6.4.1.1.3).

use num_complex::Complex32;

use super::signal::amplitude_with_occ;
use crate::nr::SequenceHopping;
use crate::nr::pusch::Plan;
use crate::signal::low_papr::{self, Family, Type2};
use crate::signal::precoding::TransformPrecoder;
use crate::signal::{SUBCARRIERS_PER_PRB, gold};
use crate::simd::{Aligned, Isa, dispatch};

/// Makes a DM-RS symbol of the one layer.
#[derive(Debug)]
pub(crate) struct LowPapr {
    isa: Isa,
    type2: Type2,
    /// r(n) times its OCC.
    sequence: Aligned<Complex32>,
}

impl LowPapr {
    pub fn new(isa: Isa, subcarriers: usize) -> Self {
        let type2 = Type2::new(isa, subcarriers / SUBCARRIERS_PER_PRB);
        Self { isa, type2, sequence: Aligned::zeroed(subcarriers / 2) }
    }

    /// Writes the slot's `symbol` across the allocation.
    pub fn write(&mut self, plan: &Plan, symbol: usize, precoder: &mut TransformPrecoder, out: &mut [Complex32]) {
        let dmrs = &plan.grant.dmrs;
        let sequence = &mut self.sequence[..out.len() / 2];
        let n_id = u32::from(plan.dmrs_id());
        let first_of_pair = symbol - usize::from(!plan.dmrs_starts.contains(symbol));
        let time = plan.symbol_in_frame(first_of_pair);
        let (group_hop, v) = match dmrs.hopping {
            SequenceHopping::Group => (gold::word(n_id / 30, 8 * time) as u8, 0),
            SequenceHopping::Sequence if sequence.len() >= 6 * SUBCARRIERS_PER_PRB => (0, gold::word(n_id, time) & 1),
            _ => (0, 0),
        };
        let u = (usize::from(group_hop) + n_id as usize) % 30;
        let (port, amplitude) = (dmrs.port(0), amplitude_with_occ(plan, symbol, 0));
        if dmrs.low_papr_type2 {
            self.type2.generate(precoder, u, plan.dmrs_seed(first_of_pair), amplitude, sequence);
            if port.alternates_in_frequency {
                sequence.as_chunks_mut().0.iter_mut().for_each(|[_, odd]| *odd = -*odd);
            }
        } else {
            // w_f = (+1, −1) is a cyclic shift by π.
            let shift = if port.alternates_in_frequency { 6 } else { 0 };
            low_papr::generate_shifted(self.isa, Family::Nr, u, v as usize, shift, amplitude, sequence);
        }
        let elements = out.as_chunks_mut::<2>().0.iter_mut().zip(&*sequence);
        dispatch!(self.isa, |_simd| match port.cdm_group {
            0 => elements.for_each(|(pair, &value)| *pair = [value, Complex32::ZERO]),
            _ => elements.for_each(|(pair, &value)| *pair = [Complex32::ZERO, value]),
        });
    }
}
