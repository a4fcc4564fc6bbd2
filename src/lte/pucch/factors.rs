//! What each symbol of a slot multiplies its sequence by. The transmitter applies these factors, and the receiver
//! correlates with them.

use num_complex::Complex32;

use super::Plan;
use super::codeword::qpsk;
use super::covers::{self, QUARTER_TURNS};
use super::resource::format1_data_code;
use super::sequences::Hopping;

/// The most symbols in a slot.
pub(super) const MAX_SLOT_LEN: usize = 7;
/// The QPSK symbols that formats 2 to 2b have in a slot.
pub(super) const FORMAT2_POINTS: usize = 5;

/// By the symbol's number in its slot; zero where nothing is sent.
pub(super) type Factors = [Complex32; MAX_SLOT_LEN];

/// S(n_s) · d(0) of formats 1 to 1b, where d(0) is `point`.
#[inline(always)]
fn format1_point(plan: &Plan, slot: usize, point: Complex32) -> Complex32 {
    point * QUARTER_TURNS[usize::from(plan.resource.slots[slot].is_rotated)]
}

/// Formats 1 to 1b, where d(0) is `point` (TS 36.211 §5.4.1, §5.5.2.2.1).
#[inline(always)]
pub(super) fn format1(plan: &Plan, slot: usize, point: Complex32) -> Factors {
    let (symbols, code, point) =
        (plan.slot_symbols(slot), plan.resource.slots[slot].code, format1_point(plan, slot, point));
    let (data_code, mut factors) = (format1_data_code(plan.cell.cyclic_prefix, code), Factors::default());
    for (symbol, cover) in symbols.data.iter().zip(covers::format1(symbols.data.len(), data_code)) {
        factors[symbol] = point * cover;
    }
    for (symbol, &cover) in symbols.dmrs.iter().zip(covers::format1(symbols.dmrs.len(), code.into())) {
        factors[symbol] = cover;
    }
    factors
}

/// Formats 2 to 2b, where d(10) is `point` (§5.4.2, §5.5.2.2.1).
#[inline(always)]
pub(super) fn format2(plan: &Plan, slot: usize, codeword: u64, point: Complex32) -> Factors {
    let (symbols, mut factors) = (plan.slot_symbols(slot), Factors::default());
    for (i, symbol) in symbols.data.iter().enumerate() {
        factors[symbol] = qpsk(codeword, FORMAT2_POINTS * slot + i);
    }
    for (symbol, factor) in symbols.dmrs.iter().zip([Complex32::ONE, point]) {
        factors[symbol] = factor;
    }
    factors
}

/// The data symbols of format 3: the OCC and the cell's phase (§5.4.2A).
#[inline(always)]
pub(super) fn format3(plan: &Plan, slot: usize, hopping: &Hopping) -> Factors {
    let (data, code, mut factors) = (plan.slot_symbols(slot).data, plan.resource.slots[slot].code, Factors::default());
    for (symbol, cover) in data.iter().zip(covers::format3(data.len(), code.into())) {
        factors[symbol] = cover * QUARTER_TURNS[hopping.quarter_turns(slot * plan.slot_len() + symbol)];
    }
    factors
}
