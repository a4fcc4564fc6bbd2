//! Formats 0 and 1 (TS 38.211 §6.3.2.3, §6.3.2.4, §6.4.1.3.1; TS 38.213 §9.2.3, §9.2.5).

use std::array::from_fn;
use std::f32::consts::TAU;

use num_complex::Complex32;

use super::hopping::Hopping;
use super::plan::by_hop;
use super::sequence::{STEP, Sequence, Sequencer};
use super::{Format0, Format1, Payload, Plan};
use crate::signal::{Modulation, SUBCARRIERS_PER_PRB, mapper};
use crate::simd::Isa;

/// The longest OCC of format 1.
const MAX_OCC_LENGTH: usize = 7;

/// OCCs by length − 1, i and m.
type Occs = [[[Complex32; MAX_OCC_LENGTH]; MAX_OCC_LENGTH]; MAX_OCC_LENGTH];

/// Writes the formats that are one sequence a symbol.
#[derive(Debug)]
pub(super) struct Writer {
    sequencer: Sequencer,
    occs: Box<Occs>,
}

impl Writer {
    pub fn new(isa: Isa) -> Self {
        Self {
            sequencer: Sequencer::with_isa(isa),
            occs: Box::new(from_fn(|len| from_fn(|i| from_fn(|m| occ(len + 1, i, m))))),
        }
    }

    pub fn write_format0(&self, plan: &Plan, format: Format0, payload: &Payload, grid: &mut [Complex32]) {
        let (m_cs, extra_step) = format0_shift(plan, ack(payload), payload.sr);
        let symbols = Symbols::new(plan, format.initial_cyclic_shift + m_cs, extra_step);
        for symbol in plan.shape.uci_symbols.iter() {
            symbols.write(&self.sequencer, symbol, amplitude(plan, payload).into(), grid);
        }
    }

    pub fn write_format1(&self, plan: &Plan, format: Format1, payload: &Payload, grid: &mut [Complex32]) {
        let point = format1_point(plan, ack(payload));
        let (symbols, amplitude) = (Symbols::new(plan, format.initial_cyclic_shift, 0), amplitude(plan, payload));
        for (kind, factor) in [(plan.shape.dmrs, amplitude.into()), (plan.shape.uci_symbols, point * amplitude)] {
            for hop in by_hop(kind, &plan.shape).into_iter().filter(|hop| !hop.is_empty()) {
                for (symbol, occ) in hop.iter().zip(self.occs[hop.len() - 1][usize::from(format.occ_index)]) {
                    symbols.write(&self.sequencer, symbol, factor * occ, grid);
                }
            }
        }
    }
}

/// w_i(m) of length `len` (Table 6.3.2.4.1-2).
pub(super) fn occ(len: usize, i: usize, m: usize) -> Complex32 {
    // Length 4 is Walsh's code; the others are the DFT's.
    let phase = if len == 4 { 2 * (i & m).count_ones() as usize } else { i * m };
    Complex32::cis(TAU * (phase % len) as f32 / len as f32)
}

/// m_cs for the HARQ-ACK bits in `ack` (the first in bit 1) and the SR, and what a proposal adds to the step of the
/// cyclic shift from PRB to PRB.
#[inline]
pub(super) fn format0_shift(plan: &Plan, ack: u8, sr: bool) -> (u8, u8) {
    let bits = plan.grant.uci_bits;
    let sr_in_step = sr && bits > 0 && plan.grant.proposals.sr_in_step && plan.carrier.interlaced;
    let sr = u8::from(sr && !sr_in_step);
    // Tables 9.2.3-3, 9.2.3-4, 9.2.5-1 and 9.2.5-2.
    let m_cs = match bits {
        0 => 0,
        1 => 6 * (ack >> 1) + 3 * sr,
        _ => [0, 3, 9, 6][usize::from(ack)] + sr,
    };
    (m_cs, 6 * u8::from(sr_in_step))
}

/// d(0). BPSK is QPSK with its bit repeated, and a scheduling request alone is b(0) = 0.
fn format1_point(plan: &Plan, ack: u8) -> Complex32 {
    let (first, second) = (ack >> 1, ack & 1);
    let label = first | if plan.grant.uci_bits == 2 { second } else { first } << 1;
    mapper::constellation(Modulation::Qpsk)[usize::from(label)]
}

/// The payload's first two bits, the first in bit 1.
fn ack(payload: &Payload) -> u8 {
    payload.uci.first().map_or(0, |byte| byte >> 6)
}

/// 0 if there is neither HARQ-ACK nor a positive SR, so that nothing is sent; otherwise 1.
fn amplitude(plan: &Plan, payload: &Payload) -> f32 {
    f32::from(plan.grant.uci_bits > 0 || payload.sr)
}

/// Each symbol's sequence and place.
pub(super) struct Symbols<'a> {
    plan: &'a Plan,
    hopping: Hopping,
    /// m_0 + m_cs + m_int of the first PRB.
    shift: usize,
    pub step: u8,
    /// Each hop's first subcarrier, and how many there are to the end of the last PRB.
    starts: [usize; 2],
    width: usize,
}

impl<'a> Symbols<'a> {
    pub fn new(plan: &'a Plan, shift: u8, extra_step: u8) -> Self {
        let (proposals, extent) = (&plan.grant.proposals, plan.prb_allocation.extent(0));
        let (mut shift, mut step) = (usize::from(shift), 0);
        if plan.carrier.interlaced {
            step = (proposals.shift_step.unwrap_or(STEP) + extra_step) % 12;
            shift += usize::from(step) * proposals.block_offset.map_or(plan.irb_index(extent.start), usize::from);
        }
        let starts = [extent.start, plan.prb_allocation.extent(1).start].map(|prb| SUBCARRIERS_PER_PRB * prb);
        Self { plan, hopping: Hopping::of(plan), shift, step, starts, width: SUBCARRIERS_PER_PRB * extent.len() }
    }

    #[inline]
    pub fn sequence(&self, symbol: usize) -> Sequence {
        let shift = ((self.shift + usize::from(self.hopping.shifts[symbol])) % 12) as u8;
        Sequence { group: self.hopping.groups[self.plan.shape.hop(symbol)], shift, step: self.step }
    }

    #[inline]
    fn write(&self, sequencer: &Sequencer, symbol: usize, factor: Complex32, grid: &mut [Complex32]) {
        let hop = self.plan.shape.hop(symbol);
        let stretch = &mut grid[symbol * self.plan.carrier.subcarriers() + self.starts[hop]..][..self.width];
        sequencer.write(self.sequence(symbol), factor, self.plan.shape.spacing, stretch);
    }
}
