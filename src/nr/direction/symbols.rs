//! The direction of each of a slot's symbols.

use crate::error::{Error, check_range};
use crate::nr::carrier::MAX_SYMBOLS;
use crate::nr::{Carrier, SubcarrierSpacing, SymbolRange};
use crate::signal::{CyclicPrefix, SymbolSet};

impl SymbolSet {
    /// The symbols of `range`, which must lie in a slot and not be empty.
    pub fn from_range(range: SymbolRange) -> Result<Self, Error> {
        Self::within(range, MAX_SYMBOLS)
    }

    pub(super) fn within(range: SymbolRange, symbols: usize) -> Result<Self, Error> {
        check_range("symbols.start", range.start, 0..=symbols as u8 - 1, "TS 38.211 §4.3.2")?;
        check_range("symbols.count", range.count, 1..=symbols as u8 - range.start, "TS 38.211 §4.3.2")?;
        Ok(Self::span(range.start.into()..(range.start + range.count).into()))
    }

    pub(super) fn check(self, field: &'static str, carrier: &Carrier) -> Result<(), Error> {
        check_range(field, self.bits(), 0..=Self::span(0..carrier.symbols()).bits(), "TS 38.211 §4.3.2")
    }
}

/// What a symbol is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Direction {
    /// Reception.
    Downlink,
    /// Either, as DCI and the UE's configuration decide.
    Flexible,
    /// Transmission.
    Uplink,
}

/// The direction of each symbol of a slot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Directions {
    /// The downlink symbols.
    pub downlink: SymbolSet,
    /// The flexible symbols.
    pub flexible: SymbolSet,
    /// The uplink symbols.
    pub uplink: SymbolSet,
}

impl Directions {
    /// The direction of `symbol`, if the slot has it.
    pub fn get(&self, symbol: u8) -> Option<Direction> {
        [(self.downlink, Direction::Downlink), (self.flexible, Direction::Flexible), (self.uplink, Direction::Uplink)]
            .into_iter()
            .find_map(|(set, direction)| set.contains(symbol.into()).then_some(direction))
    }

    /// Converts the downlink and uplink symbols of a slot at the `reference` SCS to the carrier's `slot`, which is a
    /// part of that slot. The reference SCS is no wider than the carrier's.
    pub(super) fn scaled(sets: [SymbolSet; 2], reference: SubcarrierSpacing, carrier: &Carrier, slot: u16) -> Self {
        let shift = carrier.spacing.numerology() - reference.numerology();
        let offset = (slot % (1 << shift)) as u8 * MAX_SYMBOLS as u8;
        let [downlink, uplink] = sets.map(|set| {
            let normal = |symbol: u8| set.contains(usize::from(offset + symbol) >> shift);
            // An extended symbol has a direction only if both normal symbols under it do (TS 38.213 §11.1.1).
            SymbolSet::select(carrier.symbols(), |symbol| match carrier.cyclic_prefix {
                CyclicPrefix::Normal => normal(symbol),
                CyclicPrefix::Extended => normal(symbol + symbol / 6) && normal(symbol + symbol / 6 + 1),
            })
        });
        Self { downlink, uplink, flexible: SymbolSet::span(0..carrier.symbols()) - downlink - uplink }
    }
}

/// Refuses an SCS wider than the carrier's.
pub(super) fn check_no_wider(field: &'static str, spacing: SubcarrierSpacing, carrier: &Carrier) -> Result<(), Error> {
    check_range(field, spacing.khz(), 15..=carrier.spacing.khz(), "TS 38.213 §11.1")
}
