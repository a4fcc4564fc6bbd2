//! Formats 3 and 4 (TS 38.211 §6.3.2.6, §6.4.1.3.3).

use num_complex::Complex32;

use super::Plan;
use super::codeword::MAX_LABELS;
use super::hopping::Hopping;
use super::shape::MAX_PRBS;
use crate::error::Error;
use crate::signal::low_papr::{self, Family, Type2};
use crate::signal::precoding::TransformPrecoder;
use crate::signal::{SUBCARRIERS_PER_PRB, mapper};
use crate::simd::{Aligned, Isa};

/// m_0 by OCC (Table 6.4.1.3.3.1-1).
const DMRS_SHIFTS: [usize; 4] = [0, 6, 3, 9];
/// The powers of −j, from which the OCCs are made (Tables 6.3.2.6.3-1 and -2).
const QUARTER_TURNS: [Complex32; 4] =
    [Complex32::ONE, Complex32::new(0.0, -1.0), Complex32::new(-1.0, 0.0), Complex32::I];

/// Writes the formats that are spread by a DFT.
#[derive(Debug)]
pub(super) struct Writer {
    isa: Isa,
    precoder: TransformPrecoder,
    dmrs: Dmrs,
    /// The whole codeword, since the rotation of π/2-BPSK runs on from symbol to symbol.
    points: Aligned<Complex32>,
    spread: Aligned<Complex32>,
    precoded: Aligned<Complex32>,
    gathered: Aligned<Complex32>,
}

impl Writer {
    pub fn new(isa: Isa) -> Result<Self, Error> {
        let [points, spread, precoded, gathered] =
            [MAX_LABELS, MAX_LABELS, MAX_LABELS, MAX_PRBS * SUBCARRIERS_PER_PRB].map(Aligned::zeroed);
        Ok(Self {
            isa,
            precoder: TransformPrecoder::with_isa(MAX_PRBS as u16, isa)?,
            dmrs: Dmrs::new(isa),
            points,
            spread,
            precoded,
            gathered,
        })
    }

    pub fn write(&mut self, plan: &Plan, codeword: &[u8], grid: &mut [Complex32]) -> Result<(), Error> {
        let (shape, width) = (&plan.shape, plan.carrier.subcarriers());
        let (subcarriers, spreading) = (plan.prb_allocation.subcarriers(), usize::from(shape.occ.length));
        let elements = subcarriers * shape.uci_symbols.len();
        let points = &mut self.points[..elements / spreading];
        mapper::modulate(self.isa, shape.modulation, codeword, points);
        let mut spread = &*points;
        if spreading > 1 {
            let copies = self.spread.chunks_exact_mut(subcarriers / spreading).enumerate();
            for (at, copy) in copies.take(spreading * shape.uci_symbols.len()) {
                let occ = QUARTER_TURNS[usize::from(shape.occ.index) * at * (4 / spreading) % 4];
                let symbol = &points[at / spreading * copy.len()..];
                copy.iter_mut().zip(symbol).for_each(|(to, point)| *to = point * occ);
            }
            spread = &self.spread[..elements];
        }
        self.precoder.precode(plan.prbs(), spread, &mut self.precoded[..elements])?;

        for (symbol, values) in shape.uci_symbols.iter().zip(self.precoded.chunks_exact(subcarriers)) {
            let row = &mut grid[symbol * width..][..width];
            plan.prb_allocation.write(shape.hop(symbol), row, &mut self.gathered, |out| out.copy_from_slice(values));
        }
        let hopping = Hopping::of(plan);
        for symbol in shape.dmrs.iter() {
            plan.prb_allocation.write(
                shape.hop(symbol),
                &mut grid[symbol * width..][..width],
                &mut self.gathered,
                |out| {
                    self.dmrs.write(&mut self.precoder, (plan, &hopping), symbol, out);
                },
            );
        }
        Ok(())
    }
}

/// Makes the DM-RS of either type (TS 38.211 §6.4.1.3.3.1).
#[derive(Debug)]
pub(super) struct Dmrs {
    isa: Isa,
    type2: Type2,
}

impl Dmrs {
    pub fn new(isa: Isa) -> Self {
        Self { isa, type2: Type2::new(isa, MAX_PRBS) }
    }

    /// Writes that of `symbol` across the allocation.
    #[inline]
    pub fn write(
        &mut self,
        precoder: &mut TransformPrecoder,
        (plan, hopping): (&Plan, &Hopping),
        symbol: usize,
        out: &mut [Complex32],
    ) {
        let hop = plan.shape.hop(symbol);
        let group = hopping.groups[hop].into();
        if plan.shape.has_low_papr_dmrs {
            let seed = plan.carrier.dmrs_seed(plan.grant.slot, symbol, plan.grant.dmrs_n_id);
            return self.type2.generate(precoder, group, seed, 1.0, out);
        }
        let v = if out.len() >= 6 * SUBCARRIERS_PER_PRB { hopping.numbers[hop] } else { 0 };
        let shift = DMRS_SHIFTS[usize::from(plan.shape.occ.index)] + usize::from(hopping.shifts[symbol]);
        low_papr::generate_shifted(self.isa, Family::Nr, group, v.into(), shift, 1.0, out);
    }
}
