//! Slots, and the time between symbols in units of T_c.

use crate::error::{Error, check_range};
use crate::nr::{Carrier, SubcarrierSpacing};
use crate::signal::CyclicPrefix;

const FRAMES: u16 = 1024;
const HALF_SUBFRAME_TC: i64 = 983_040;
/// The time after which frame numbers repeat.
const CYCLE_TC: i64 = FRAMES as i64 * 20 * HALF_SUBFRAME_TC;
/// A symbol of 15 kHz with the shorter normal CP.
pub(super) const SYMBOL_TC: i64 = (2048 + 144) * 64;

/// A slot, by its system frame number and its number in the frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FrameSlot {
    /// The system frame number, 0..=1023.
    pub frame: u16,
    /// The slot in the frame.
    pub slot: u16,
}

impl FrameSlot {
    /// Slot `slot` of frame `frame`.
    pub const fn new(frame: u16, slot: u16) -> Self {
        Self { frame, slot }
    }

    pub(in crate::nr) fn check(self, carrier: &Carrier) -> Result<(), Error> {
        check_range("frame", self.frame, 0..=FRAMES - 1, "TS 38.331 MIB")?;
        carrier.check_slot(self.slot)
    }

    /// The slots since frame 0.
    pub(in crate::nr) fn count(self, spacing: SubcarrierSpacing) -> i64 {
        i64::from(self.frame) * i64::from(spacing.slots_per_frame()) + i64::from(self.slot)
    }

    /// The slot `count` slots from frame 0, either way round the cycle of frames.
    pub(in crate::nr) fn from_count(count: i64, spacing: SubcarrierSpacing) -> Self {
        let slots = i64::from(spacing.slots_per_frame());
        Self::new(count.div_euclid(slots).rem_euclid(FRAMES.into()) as u16, count.rem_euclid(slots) as u16)
    }

    /// When the CP of `symbol` starts (TS 38.211 §5.3.1). The symbol may be the one past the slot's last.
    pub(in crate::nr) fn start_tc(self, symbol: u8, spacing: SubcarrierSpacing, prefix: CyclicPrefix) -> i64 {
        let symbols = self.count(spacing) * prefix.symbols() as i64 + i64::from(symbol);
        let mu = spacing.numerology();
        match prefix {
            CyclicPrefix::Extended => symbols * (((2048 + 512) * 64) >> mu),
            CyclicPrefix::Normal => {
                let long_prefixes = (symbols + (7 << mu) - 1) / (7 << mu);
                symbols * (SYMBOL_TC >> mu) + long_prefixes * 16 * 64
            }
        }
    }
}

/// Where a PDCCH, or an occasion to monitor one, ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pdcch {
    /// Its SCS. It has the carrier's CP if this is the carrier's SCS, and otherwise the normal one.
    pub spacing: SubcarrierSpacing,
    /// Its slot, counted in its own SCS.
    pub at: FrameSlot,
    /// Its last symbol.
    pub last_symbol: u8,
}

impl Pdcch {
    /// A PDCCH that ends with `last_symbol` of slot `at`.
    pub const fn new(spacing: SubcarrierSpacing, at: FrameSlot, last_symbol: u8) -> Self {
        Self { spacing, at, last_symbol }
    }

    pub(super) fn check(&self, carrier: &Carrier) -> Result<(), Error> {
        const CLAUSE: &str = "TS 38.211 §4.3.2";
        check_range("pdcch.frame", self.at.frame, 0..=FRAMES - 1, "TS 38.331 MIB")?;
        check_range("pdcch.slot", self.at.slot, 0..=self.spacing.slots_per_frame() - 1, CLAUSE)?;
        check_range("pdcch.last_symbol", self.last_symbol, 0..=self.prefix(carrier).symbols() as u8 - 1, CLAUSE)
    }

    /// When it ends, in the cycle of frames that puts it nearest to the carrier's slot `at`.
    pub(super) fn end_tc(&self, carrier: &Carrier, at: FrameSlot) -> i64 {
        let end = self.at.start_tc(self.last_symbol + 1, self.spacing, self.prefix(carrier));
        let lead = at.start_tc(0, carrier.spacing, carrier.cyclic_prefix) - end;
        end + (lead + CYCLE_TC / 2).div_euclid(CYCLE_TC) * CYCLE_TC
    }

    fn prefix(&self, carrier: &Carrier) -> CyclicPrefix {
        if self.spacing == carrier.spacing { carrier.cyclic_prefix } else { CyclicPrefix::Normal }
    }
}
