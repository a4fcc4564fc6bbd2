//! The directions that RRC gives (TS 38.213 §11.1).

use super::symbols::check_no_wider;
use super::{Directions, FrameSlot, SymbolSet};
use crate::error::{Error, check_range, require};
use crate::nr::carrier::MAX_SYMBOLS;
use crate::nr::{Carrier, SubcarrierSpacing};

const CLAUSE: &str = "TS 38.213 §11.1";
const SYMBOLS: u8 = MAX_SYMBOLS as u8;
const PERIODS_US: [u16; 10] = [500, 625, 1000, 1250, 2000, 2500, 3000, 4000, 5000, 10_000];
/// The slots of 120 kHz in 20 ms.
const MAX_SLOTS: usize = 160;

/// The paths of a pattern's fields.
macro_rules! fields {
    ($pattern:literal) => {
        [
            concat!($pattern, ".period_us"),
            concat!($pattern, ".downlink_slots"),
            concat!($pattern, ".uplink_slots"),
            concat!($pattern, ".downlink_symbols"),
            concat!($pattern, ".uplink_symbols"),
        ]
    };
}

/// `TDD-UL-DL-Pattern`: a period that starts with downlink, ends with uplink and is flexible between.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pattern {
    /// P in µs: 500, 625, 1000, 1250, 2000, 2500, 3000, 4000, 5000 or 10000, and a whole number of reference slots.
    pub period_us: u16,
    /// d_slots.
    pub downlink_slots: u16,
    /// d_sym, after the downlink slots, 0..=13.
    pub downlink_symbols: u8,
    /// u_slots.
    pub uplink_slots: u16,
    /// u_sym, before the uplink slots, 0..=13.
    pub uplink_symbols: u8,
}

impl Pattern {
    /// A period that is all flexible.
    pub const fn new(period_us: u16) -> Self {
        Self { period_us, downlink_slots: 0, downlink_symbols: 0, uplink_slots: 0, uplink_symbols: 0 }
    }

    /// The same, starting with downlink `slots` and then `symbols`.
    pub const fn downlink(self, slots: u16, symbols: u8) -> Self {
        Self { downlink_slots: slots, downlink_symbols: symbols, ..self }
    }

    /// The same, ending with uplink `symbols` and then `slots`.
    pub const fn uplink(self, slots: u16, symbols: u8) -> Self {
        Self { uplink_slots: slots, uplink_symbols: symbols, ..self }
    }

    /// Writes the period's slots to the start of `out`, and counts them.
    fn lay_out(
        &self,
        reference: SubcarrierSpacing,
        fields: [&'static str; 5],
        out: &mut [Ends],
    ) -> Result<usize, Error> {
        let [period, downlink_slots, uplink_slots, downlink_symbols, uplink_symbols] = fields;
        let slot_us = 1000 >> reference.numerology();
        if !PERIODS_US.contains(&self.period_us) || !self.period_us.is_multiple_of(slot_us) {
            let allowed = "500, 625, 1000, 1250, 2000, 2500, 3000, 4000, 5000 or 10000, in whole reference slots";
            return Err(Error::not_allowed(period, self.period_us, allowed, CLAUSE));
        }
        let slots = self.period_us / slot_us;
        check_range(downlink_slots, self.downlink_slots, 0..=slots, CLAUSE)?;
        check_range(uplink_slots, self.uplink_slots, 0..=slots - self.downlink_slots, CLAUSE)?;
        let (each, down, up) = (u16::from(SYMBOLS), u16::from(self.downlink_symbols), u16::from(self.uplink_symbols));
        let between = (slots - self.downlink_slots - self.uplink_slots) * each;
        check_range(downlink_symbols, down, 0..=between.min(each - 1), CLAUSE)?;
        check_range(uplink_symbols, up, 0..=(between - down).min(each - 1), CLAUSE)?;
        let in_slot = |symbols: u16, slots_in: u16| symbols.saturating_sub(slots_in * each).min(each) as u8;
        for (slot, ends) in (0..slots).zip(out) {
            ends.downlink = in_slot(self.downlink_slots * each + down, slot);
            ends.uplink = in_slot(self.uplink_slots * each + up, slots - 1 - slot);
        }
        Ok(slots.into())
    }
}

/// How many downlink symbols start a reference slot, and how many uplink symbols end it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Ends {
    downlink: u8,
    uplink: u8,
}

/// A carrier's `tdd-UL-DL-ConfigurationCommon`, with a UE's `tdd-UL-DL-ConfigurationDedicated`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tdd {
    pub(in crate::nr) carrier: Carrier,
    reference: SubcarrierSpacing,
    /// The reference slots in P + P_2.
    slots: usize,
    common: [Ends; MAX_SLOTS],
    /// `common` with the dedicated slots laid over it.
    dedicated: [Ends; MAX_SLOTS],
}

impl Tdd {
    /// One or two patterns, counted in the `reference` SCS. Together they must divide 20 ms.
    pub fn new(
        carrier: &Carrier,
        reference: SubcarrierSpacing,
        pattern1: Pattern,
        pattern2: Option<Pattern>,
    ) -> Result<Self, Error> {
        carrier.validate()?;
        check_no_wider("reference_scs_khz", reference, carrier)?;
        let mut common = [Ends::default(); MAX_SLOTS];
        let mut slots = pattern1.lay_out(reference, fields!("pattern1"), &mut common)?;
        let mut last_period = "pattern1.period_us";
        if let Some(pattern2) = pattern2 {
            slots += pattern2.lay_out(reference, fields!("pattern2"), &mut common[slots..])?;
            last_period = "pattern2.period_us";
        }
        let divides = usize::from(2 * reference.slots_per_frame()).is_multiple_of(slots);
        require(divides, last_period, "must make a whole period that divides 20 ms", CLAUSE)?;
        Ok(Self { carrier: *carrier, reference, slots, common, dedicated: common })
    }

    /// A carrier without a pattern: every symbol is flexible.
    pub fn flexible(carrier: &Carrier) -> Result<Self, Error> {
        Self::new(carrier, carrier.spacing, Pattern::new(1000), None)
    }

    /// Applies a `TDD-UL-DL-SlotConfig` to reference slot `index` of the period, in place of any earlier one.
    ///
    /// The slot starts with `downlink_symbols` and ends with `uplink_symbols`; 14 stands for `allDownlink` or
    /// `allUplink`. Only flexible symbols change, and it is an error to reverse another.
    pub fn dedicate(&mut self, index: u16, downlink_symbols: u8, uplink_symbols: u8) -> Result<(), Error> {
        check_range("dedicated.index", usize::from(index), 0..=self.slots - 1, CLAUSE)?;
        let common = self.common[usize::from(index)];
        check_range("dedicated.downlink_symbols", downlink_symbols, 0..=SYMBOLS - common.uplink, CLAUSE)?;
        let downlink = downlink_symbols.max(common.downlink);
        check_range("dedicated.uplink_symbols", uplink_symbols, 0..=SYMBOLS - downlink, CLAUSE)?;
        self.dedicated[usize::from(index)] = Ends { downlink, uplink: uplink_symbols.max(common.uplink) };
        Ok(())
    }

    /// The directions in the carrier's slot `at`.
    pub fn directions(&self, at: FrameSlot) -> Result<Directions, Error> {
        self.look_up(&self.dedicated, at)
    }

    /// The carrier's slot that lies `later` slots after `at`.
    pub(crate) fn slot_after(&self, at: FrameSlot, later: u16) -> Result<FrameSlot, Error> {
        at.check(&self.carrier)?;
        Ok(FrameSlot::from_count(at.count(self.carrier.spacing) + i64::from(later), self.carrier.spacing))
    }

    /// [`Self::directions`] without the dedicated slots.
    pub(super) fn common_directions(&self, at: FrameSlot) -> Result<Directions, Error> {
        self.look_up(&self.common, at)
    }

    fn look_up(&self, period: &[Ends; MAX_SLOTS], at: FrameSlot) -> Result<Directions, Error> {
        at.check(&self.carrier)?;
        let shift = self.carrier.spacing.numerology() - self.reference.numerology();
        let ends = period[(at.count(self.carrier.spacing) >> shift) as usize % self.slots];
        let downlink = SymbolSet::span(0..ends.downlink.into());
        let uplink = SymbolSet::span(MAX_SYMBOLS - usize::from(ends.uplink)..MAX_SYMBOLS);
        Ok(Directions::scaled([downlink, uplink], self.reference, &self.carrier, at.slot))
    }
}
