//! Where a grid's REs lie in time and frequency.

use crate::signal::ofdm::prefix_samples;
use crate::signal::{CyclicPrefix, SUBCARRIERS_PER_PRB};
use crate::{lte, nr};

/// The ticks in a symbol without its CP.
const SYMBOL_TICKS: usize = 2048;

/// What a channel needs of a carrier or a cell. An LTE subframe counts as a slot of numerology 0.
#[derive(Clone, Copy, Debug)]
pub(super) struct Frame {
    pub(super) n_prb: u16,
    prefix: CyclicPrefix,
    numerology: u32,
    /// The subcarriers' offset in units of their spacing: ½ for LTE's SC-FDMA, and 0 for NR.
    shift: f64,
}

impl Frame {
    pub(super) fn nr(carrier: &nr::Carrier) -> Self {
        let numerology = carrier.spacing.numerology();
        Self { n_prb: carrier.n_prb, prefix: carrier.cyclic_prefix, numerology, shift: 0.0 }
    }

    pub(super) fn lte(cell: &lte::Cell) -> Self {
        Self { n_prb: cell.n_prb, prefix: cell.cyclic_prefix, numerology: 0, shift: 0.5 }
    }

    pub(super) fn symbols(&self) -> usize {
        self.prefix.symbols()
    }

    pub(super) fn subcarriers(&self) -> usize {
        SUBCARRIERS_PER_PRB * usize::from(self.n_prb)
    }

    pub(super) fn spacing_hz(&self) -> f64 {
        f64::from(15_000 << self.numerology)
    }

    pub(super) fn ticks_per_second(&self) -> f64 {
        self.spacing_hz() * SYMBOL_TICKS as f64
    }

    /// A subcarrier's frequency, relative to the carrier's centre.
    pub(super) fn frequency_hz(&self, subcarrier: usize) -> f64 {
        (subcarrier as f64 - (self.subcarriers() / 2) as f64 + self.shift) * self.spacing_hz()
    }

    /// The middle of a symbol without its CP, from the start of slot 0 and modulo 2⁶⁴.
    pub(super) fn tick(&self, slot: u64, symbol: usize) -> u64 {
        self.symbol_start(slot, symbol + 1).wrapping_sub(SYMBOL_TICKS as u64 / 2)
    }

    fn symbol_start(&self, slot: u64, symbol: usize) -> u64 {
        let (subframe, slot) = (slot >> self.numerology, slot as usize % (1 << self.numerology));
        let length = |l| prefix_samples(self.prefix, self.numerology, SYMBOL_TICKS, l) + SYMBOL_TICKS;
        let start: usize = (0..slot * self.symbols() + symbol).map(length).sum();
        let subframe_ticks = (15 * SYMBOL_TICKS as u64) << self.numerology;
        subframe.wrapping_mul(subframe_ticks).wrapping_add(start as u64)
    }
}
