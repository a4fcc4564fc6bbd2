//! The slot and the symbols of a PUSCH (TS 38.214 §6.1.2.1, TS 38.213 §8.3).

use super::request::Request;
use super::ue::RRC;
use super::{Format, SearchSpace};
use crate::error::{Error, check_range, require};
use crate::nr::pusch::Mapping::{self, A, B};
use crate::nr::{SubcarrierSpacing, SymbolRange};
use crate::signal::{CyclicPrefix, riv};

const CLAUSE: &str = "TS 38.214 §6.1.2.1";
/// The SLIV counts 14 symbols with either CP.
const SLIV_SYMBOLS: u8 = 14;
const MAX_ROWS: usize = 64;
const MAX_K2: u8 = 32;
const FRAMES: u16 = 1024;

/// j for each numerology (Table 6.1.2.1.1-4).
const J: [u8; 4] = [1, 1, 2, 3];
/// Δ for each numerology (Table 6.1.2.1.1-5).
const DELTA: [u8; 4] = [2, 3, 4, 6];

/// The mapping type, K2 − j, S and L of default table A with the normal CP (Table 6.1.2.1.1-2).
#[rustfmt::skip]
const DEFAULT_NORMAL: [(Mapping, u8, u8, u8); 16] = [
    (A, 0, 0, 14), (A, 0, 0, 12), (A, 0, 0, 10), (B, 0, 2, 10), (B, 0, 4, 10), (B, 0, 4, 8), (B, 0, 4, 6),
    (A, 1, 0, 14), (A, 1, 0, 12), (A, 1, 0, 10), (A, 2, 0, 14), (A, 2, 0, 12), (A, 2, 0, 10), (B, 0, 8, 6),
    (A, 3, 0, 14), (A, 3, 0, 10),
];

/// The same with the extended CP (Table 6.1.2.1.1-3).
#[rustfmt::skip]
const DEFAULT_EXTENDED: [(Mapping, u8, u8, u8); 16] = [
    (A, 0, 0, 8), (A, 0, 0, 12), (A, 0, 0, 10), (B, 0, 2, 10), (B, 0, 4, 4), (B, 0, 4, 8), (B, 0, 4, 6),
    (A, 1, 0, 8), (A, 1, 0, 12), (A, 1, 0, 10), (A, 2, 0, 6), (A, 2, 0, 12), (A, 2, 0, 10), (B, 0, 8, 4),
    (A, 3, 0, 8), (A, 3, 0, 10),
];

/// The start and length indicator value (SLIV) of `symbols` (TS 38.214 §6.1.2.1).
pub fn sliv(symbols: SymbolRange) -> Result<u8, Error> {
    check_range("symbols.start", symbols.start, 0..=SLIV_SYMBOLS - 1, CLAUSE)?;
    check_range("symbols.count", symbols.count, 1..=SLIV_SYMBOLS - symbols.start, CLAUSE)?;
    Ok(riv::encode(SLIV_SYMBOLS.into(), symbols.start.into(), symbols.count.into()) as u8)
}

/// The inverse of [`sliv`].
pub fn sliv_symbols(sliv: u8) -> Result<SymbolRange, Error> {
    check_range("sliv", sliv.into(), 0..=riv::count(SLIV_SYMBOLS.into()) - 1, CLAUSE)?;
    let (start, count) = riv::decode(SLIV_SYMBOLS.into(), sliv.into());
    Ok(SymbolRange::new(start as u8, count as u8))
}

/// A row of a time domain table (`PUSCH-TimeDomainResourceAllocation`).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TimeAllocation {
    /// `k2`, the slots from the DCI to the PUSCH, 0..=32. `None` is j: 1 up to 30 kHz, 2 at 60 and 3 at 120.
    pub k2: Option<u8>,
    /// `mappingType`.
    pub mapping: Mapping,
    /// `startSymbolAndLength`.
    pub sliv: u8,
    /// `numberOfRepetitions` or `numberOfRepetitionsExt`, which overrides the aggregation factor.
    pub repetitions: Option<u8>,
}

impl TimeAllocation {
    /// A row without repetitions of its own.
    pub const fn new(k2: Option<u8>, mapping: Mapping, sliv: u8) -> Self {
        Self { k2, mapping, sliv, repetitions: None }
    }

    fn validate(&self) -> Result<(), Error> {
        check_range("k2", self.k2.unwrap_or(0), 0..=MAX_K2, RRC)?;
        sliv_symbols(self.sliv)?;
        match self.repetitions {
            None | Some(1..=4 | 7 | 8 | 12 | 16 | 20 | 24 | 28 | 32) => Ok(()),
            Some(count) => Err(Error::not_allowed("repetitions", count, "1 to 4, 7, or a multiple of 4 to 32", RRC)),
        }
    }
}

/// A time domain table that RRC gives. The default is an empty one, which stands for none.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct TimeAllocations {
    rows: [TimeAllocation; MAX_ROWS],
    len: u8,
}

impl Default for TimeAllocations {
    fn default() -> Self {
        Self { rows: [TimeAllocation::new(None, A, 0); MAX_ROWS], len: 0 }
    }
}

impl std::fmt::Debug for TimeAllocations {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.rows().fmt(formatter)
    }
}

impl TimeAllocations {
    /// A table of up to 64 `rows`.
    pub fn new(rows: &[TimeAllocation]) -> Result<Self, Error> {
        check_range("rows", rows.len(), 0..=MAX_ROWS, RRC)?;
        rows.iter().try_for_each(TimeAllocation::validate)?;
        let mut table = Self { len: rows.len() as u8, ..Self::default() };
        table.rows[..rows.len()].copy_from_slice(rows);
        Ok(table)
    }

    /// Its rows.
    pub fn rows(&self) -> &[TimeAllocation] {
        &self.rows[..self.len.into()]
    }

    pub(super) fn check(&self, field: &'static str, is_for_0_1: bool) -> Result<(), Error> {
        let is_plain = || self.len <= 16 && self.rows().iter().all(|row| row.repetitions.is_none());
        let rule = "may have repetitions, or more than 16 rows, only as the list for format 0_1";
        require(is_for_0_1 || is_plain(), field, rule, RRC)
    }
}

/// Where a DCI or an RAR was received, and what else only the stack knows of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Occasion<'a> {
    /// The system frame number, 0..=1023.
    pub frame: u16,
    /// The slot of the PDCCH in that frame, or the one in which an RAR's PDSCH ends.
    pub slot: u16,
    /// The spacing that `slot` counts in; `None` is the carrier's. For an RAR it is no less than the carrier's.
    pub spacing: Option<SubcarrierSpacing>,
    /// K2 of a PUSCH without UL-SCH, which needs it: the greatest entry that the time domain assignment picks from the
    /// `reportSlotOffsetList`s of the triggered reports.
    pub report_slot_offset: Option<u8>,
    /// The CRBs of the PDCCH's lowest CCE. With interlaces, they choose the RB set of a common search space's grant.
    pub cce_crbs: &'a [u16],
    /// With interlaces, the RB set that carried the PRACH that an RAR answers.
    pub prach_rb_set: u8,
}

impl Occasion<'_> {
    /// A slot of the carrier's own spacing.
    pub const fn new(frame: u16, slot: u16) -> Self {
        Self { frame, slot, spacing: None, report_slot_offset: None, cce_crbs: &[], prach_rb_set: 0 }
    }
}

/// What a time domain assignment says.
pub(super) struct Timing {
    pub frame: u16,
    pub slot: u16,
    pub mapping: Mapping,
    pub symbols: SymbolRange,
    /// K, the slots of repetition type A.
    pub repetitions: u8,
}

impl Request<'_> {
    /// The table that applies, unless that is default table A (Tables 6.1.2.1.1-1 and -1A).
    pub(super) fn configured_time_allocations(&self) -> Option<&[TimeAllocation]> {
        let own_applies = match self.dci.format {
            Format::F0_0 => self.dci.search_space != SearchSpace::Coreset0 && !self.ue.time_allocations_for_0_1,
            Format::F0_1 => true,
        };
        let own = if own_applies { self.ue.time_allocations.rows() } else { &[] };
        [own, self.ue.common_time_allocations.rows()].into_iter().find(|rows| !rows.is_empty())
    }

    pub(super) fn timing(&self, occasion: &Occasion) -> Result<Timing, Error> {
        let (index, numerology) = (usize::from(self.dci.time_assignment), self.carrier.spacing.numerology() as usize);
        let (k2, mapping, symbols, repetitions) = match self.configured_time_allocations() {
            Some(rows) => {
                check_range("time_assignment", index, 0..=rows.len() - 1, CLAUSE)?;
                let row = rows[index];
                (row.k2.unwrap_or(J[numerology]), row.mapping, sliv_symbols(row.sliv)?, row.repetitions)
            }
            None => {
                let is_normal = self.carrier.cyclic_prefix == CyclicPrefix::Normal;
                let (mapping, later, start, count) = if is_normal { DEFAULT_NORMAL } else { DEFAULT_EXTENDED }[index];
                (J[numerology] + later, mapping, SymbolRange::new(start, count), None)
            }
        };
        let (delay, repetitions) = match (self.dci.format, self.dci.ulsch) {
            (Format::F0_1, true) => (k2, repetitions.unwrap_or(self.ue.aggregation_factor)),
            (Format::F0_1, false) => (report_slot_offset(occasion)?, 1),
            (Format::F0_0, _) => (k2 + self.rar.map_or(0, |_| DELTA[numerology]), self.msg3_repetitions()),
        };
        let (frame, slot) = self.slot_after(occasion, delay)?;
        Ok(Timing { frame, slot, mapping, symbols, repetitions })
    }

    /// The frame and slot of K_s = ⌊n · 2^µ_PUSCH / 2^µ_PDCCH⌋ + `delay`.
    fn slot_after(&self, occasion: &Occasion, delay: u8) -> Result<(u16, u16), Error> {
        let (ours, theirs) = (self.carrier.spacing, occasion.spacing.unwrap_or(self.carrier.spacing));
        check_range("frame", occasion.frame, 0..=FRAMES - 1, "TS 38.211 §4.3.1")?;
        check_range("slot", occasion.slot, 0..=theirs.slots_per_frame() - 1, "TS 38.211 §4.3.2")?;
        let rule = "must be at least the carrier's for an RAR, to tell the uplink slot in which its PDSCH ends";
        require(self.rar.is_none() || theirs.khz() >= ours.khz(), "spacing", rule, "TS 38.213 §8.3")?;
        let slot = (occasion.slot << ours.numerology() >> theirs.numerology()) + u16::from(delay);
        let frame = (occasion.frame + slot / ours.slots_per_frame()) % FRAMES;
        Ok((frame, slot % ours.slots_per_frame()))
    }
}

fn report_slot_offset(occasion: &Occasion) -> Result<u8, Error> {
    let missing = Error::conflict("report_slot_offset", "is needed for a PUSCH without UL-SCH", CLAUSE);
    let offset = occasion.report_slot_offset.ok_or(missing)?;
    check_range("report_slot_offset", offset, 0..=128, RRC).and(Ok(offset))
}
