//! When a preamble starts and ends (TS 38.211 §5.3.2).

use std::ops::Range;

use super::Format;
use super::layout::Layout;
use super::plan::{RESOURCES, SIGNAL};
use crate::error::{Error, check_range};
use crate::nr::direction::{self, FrameSlot, Preamble};
use crate::nr::{Carrier, SymbolRange};
use crate::signal::CyclicPrefix;

/// T_c in a second, and in a T_s.
pub(super) const TC_PER_SECOND: i64 = 480_000 * 4096;
pub(super) const KAPPA: i64 = 64;
const HALF_SUBFRAME: i64 = TC_PER_SECOND / 2000;
/// The symbols of a PRACH slot, whatever the carrier's CP.
pub(super) const SYMBOLS: u8 = 14;

/// The times of one occasion, in T_c from the start of the carrier's slot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Timing {
    /// t_start^RA.
    pub start: i64,
    /// N_CP,l^RA.
    pub prefix: i64,
    /// When the last repetition ends.
    pub end: i64,
    /// When the occasion ends, which in a short format may be a guard time later.
    occasion_end: i64,
}

/// The carrier's slots in one of the PRACH's, or 1 if those are shorter.
pub(super) fn slots_in_a_prach_slot(carrier: &Carrier, layout: Layout) -> u16 {
    1 << carrier.spacing.numerology().saturating_sub(layout.symbol_spacing().numerology())
}

/// When the carrier's `symbol`, counted on from `slot`, starts.
pub(super) fn symbol_start(carrier: &Carrier, slot: u16, symbol: usize) -> i64 {
    let start = |slot, symbol| FrameSlot::new(0, slot).start_tc(symbol, carrier.spacing, carrier.cyclic_prefix);
    start(slot + (symbol / carrier.symbols()) as u16, (symbol % carrier.symbols()) as u8) - start(slot, 0)
}

/// The carrier's symbols that `times` overlap, counted on from `slot`.
pub(super) fn symbols(carrier: &Carrier, slot: u16, times: Range<i64>) -> Range<usize> {
    // Symbols are of nearly the same length, so a guess is out by one at most.
    let mean = ((2 * HALF_SUBFRAME) >> carrier.spacing.numerology()) / carrier.symbols() as i64;
    let holding = |time: i64| {
        let guess = (time / mean) as usize;
        (guess.saturating_sub(1)..=guess + 1).rfind(|&symbol| symbol_start(carrier, slot, symbol) <= time).unwrap_or(0)
    };
    holding(times.start)..holding(times.end - 1) + 1
}

impl Timing {
    /// Checks a grant's `slot` and `starting_symbol`.
    pub fn new(carrier: &Carrier, layout: Layout, format: Format, slot: u16, symbol: u8) -> Result<Self, Error> {
        let spacing = layout.symbol_spacing();
        carrier.check_slot(slot)?;
        if !slot.is_multiple_of(slots_in_a_prach_slot(carrier, layout)) {
            let allowed = "the first of a PRACH slot, which in formats 0 to 3 is a subframe";
            return Err(Error::not_allowed("slot", slot, allowed, SIGNAL));
        }
        let prach_slots = if spacing.khz() > carrier.spacing.khz() { 2 } else { 1 };
        if !format.is_long() {
            check_range("starting_symbol", symbol, 0..=prach_slots * SYMBOLS - format.duration(), RESOURCES)?;
        }
        if if format.is_long() { !matches!(symbol, 0 | 7) } else { symbol % SYMBOLS + format.duration() > SYMBOLS } {
            let allowed = "0 or 7 in formats 0 to 3, and otherwise such that the occasion ends in its PRACH slot";
            return Err(Error::not_allowed("starting_symbol", symbol, allowed, RESOURCES));
        }

        // These count from the start of the frame.
        let prach_slot = FrameSlot::new(0, slot << spacing.numerology() >> carrier.spacing.numerology());
        let [start, last_symbol_end] =
            [symbol, symbol + format.duration()].map(|l| prach_slot.start_tc(l, spacing, CyclicPrefix::Normal));
        let sequence = format.repetitions() as i64 * TC_PER_SECOND / i64::from(layout.spacing_hz);
        let mut prefix = (format.prefix() * KAPPA) >> spacing.numerology();
        if !format.is_long() {
            // A symbol that starts a half subframe is 16 κ longer, and so is a preamble that covers its start.
            let begun_before = |time: i64| (time + HALF_SUBFRAME - 1) / HALF_SUBFRAME;
            prefix += 16 * KAPPA * (begun_before(start + prefix + sequence) - begun_before(start));
        }
        let zero = FrameSlot::new(0, slot).start_tc(0, carrier.spacing, carrier.cyclic_prefix);
        let end = start + prefix + sequence - zero;
        Ok(Self { start: start - zero, prefix, end, occasion_end: end.max(last_symbol_end - zero) })
    }

    /// The occasion as the rules of [`direction`] take it, if this is its timing in the slot `at`.
    pub fn occasion(&self, carrier: &Carrier, layout: Layout, format: Format, at: FrameSlot) -> direction::Occasion {
        let preamble = match format {
            _ if format.is_long() => Preamble::Long,
            Format::B4 => Preamble::B4(layout.symbol_spacing()),
            _ => Preamble::Short(layout.symbol_spacing()),
        };
        let (symbols, per_slot) = (symbols(carrier, at.slot, self.start..self.occasion_end), carrier.symbols());
        let at = FrameSlot::new(at.frame, at.slot + (symbols.start / per_slot) as u16);
        direction::Occasion::new(preamble, at, SymbolRange::new((symbols.start % per_slot) as u8, symbols.len() as u8))
    }
}
