//! A checked grant.

use std::ops::Range;

use super::codeword::Code;
use super::grant::Family;
use super::resource::Resource;
use super::{Format, Grant};
use crate::error::{Error, check_range, require};
use crate::lte::Cell;
use crate::signal::{CyclicPrefix, PrbAllocation, SymbolSet};

const FORMATS: &str = "TS 36.211 §5.4";

/// A grant that the specification allows in a cell, with its resource worked out. Making one allocates nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Plan {
    pub(super) cell: Cell,
    pub(super) grant: Grant,
    pub(super) resource: Resource,
    /// `None` in formats 1 to 1b.
    pub(super) code: Option<Code>,
}

/// The symbols that a PUCCH has in one slot, counted from the slot's first.
#[derive(Clone, Copy, Debug)]
pub(super) struct SlotSymbols {
    pub data: SymbolSet,
    pub dmrs: SymbolSet,
    /// The number of both together.
    pub len: usize,
}

impl SlotSymbols {
    /// TS 36.211 Table 5.5.2.2.2-1.
    #[inline]
    pub fn new(family: Family, prefix: CyclicPrefix, is_shortened: bool) -> Self {
        let dmrs = SymbolSet::from_bits(match (family, prefix) {
            (Family::One, CyclicPrefix::Normal) => 1 << 2 | 1 << 3 | 1 << 4,
            (Family::One, CyclicPrefix::Extended) => 1 << 2 | 1 << 3,
            (_, CyclicPrefix::Normal) => 1 << 1 | 1 << 5,
            (_, CyclicPrefix::Extended) => 1 << 3,
        });
        let len = prefix.symbols() / 2 - usize::from(is_shortened);
        Self { data: SymbolSet::span(0..len) - dmrs, dmrs, len }
    }
}

impl Plan {
    /// Checks `grant` against `cell`.
    pub fn new(cell: &Cell, grant: &Grant) -> Result<Self, Error> {
        cell.validate()?;
        check_range("subframe", grant.subframe, 0..=9, "TS 36.211 §4")?;
        grant.config.validate()?;
        let code = check_format(cell.cyclic_prefix, grant)?;
        Ok(Self { cell: *cell, grant: *grant, resource: Resource::new(cell, grant)?, code })
    }

    /// The cell.
    pub fn cell(&self) -> &Cell {
        &self.cell
    }

    /// The grant.
    pub fn grant(&self) -> &Grant {
        &self.grant
    }

    /// n_PRB: the one PRB that the PUCCH has in each of the two slots.
    pub fn prbs(&self) -> [u16; 2] {
        self.resource.prbs(&self.cell)
    }

    /// The scrambled bits: 20 in formats 2, 2a and 2b, 48 in format 3, and none in the others.
    pub fn codeword_bits(&self) -> usize {
        self.code.map_or(0, Code::coded_bits)
    }

    /// The length of the grid that it is sent into.
    pub fn grid_len(&self) -> usize {
        self.cell.symbols() * self.cell.subcarriers()
    }

    /// The PRBs as two hops.
    pub(crate) fn prb_allocation(&self) -> PrbAllocation {
        PrbAllocation::contiguous(self.prbs(), 1)
    }

    /// The subframe's symbols that it is sent in.
    pub(crate) fn symbols(&self) -> Range<usize> {
        0..self.cell.symbols() - usize::from(self.grant.srs)
    }

    /// N_symb^UL.
    #[inline]
    pub(super) fn slot_len(&self) -> usize {
        self.cell.symbols() / 2
    }

    #[inline]
    pub(super) fn slot_symbols(&self, slot: usize) -> SlotSymbols {
        SlotSymbols::new(self.grant.format.family(), self.cell.cyclic_prefix, self.grant.srs && slot == 1)
    }

    /// The DM-RS symbols of the whole subframe.
    pub(super) fn dmrs(&self) -> SymbolSet {
        let dmrs = self.slot_symbols(0).dmrs;
        dmrs | dmrs.shifted(self.slot_len())
    }

    /// n_ID^RS.
    #[inline]
    pub(super) fn sequence_id(&self) -> u16 {
        self.grant.config.n_id.unwrap_or(self.cell.id)
    }

    /// A plan of each family. Constructors run them, so that the first subframe finds its code and tables in memory.
    pub(super) fn for_warm_up(cell: &Cell) -> [Result<Self, Error>; 3] {
        let grants = [(Format::OneA, 0), (Format::Two, 1), (Format::Three, 1)];
        grants.map(|(format, cqi_bits)| Self::new(cell, &Grant { cqi_bits, ..Grant::new(1, format, 0) }))
    }
}

/// Checks that the format can carry the grant's fields, and returns their code.
fn check_format(prefix: CyclicPrefix, grant: &Grant) -> Result<Option<Code>, Error> {
    let &Grant { format, ack_bits, sr_occasion, cqi_bits, srs, .. } = grant;
    let (modulated, is_normal) = (format.modulated_bits(), prefix == CyclicPrefix::Normal);
    let check_modulated = || {
        let allowed = ["0 bits in format 1", "1 bit in formats 1a and 2a", "2 bits in formats 1b and 2b"];
        let error = Error::not_allowed("ack", ack_bits, allowed[usize::from(modulated)], FORMATS);
        if ack_bits == modulated { Ok(()) } else { Err(error) }
    };
    let rule = "is for formats 1 and 3; formats 1a and 1b tell it by their resource, and formats 2 to 2b cannot";
    require(!sr_occasion || matches!(format, Format::One | Format::Three), "sr", rule, "TS 36.213 §7.3")?;
    match format.family() {
        Family::One => {
            check_modulated()?;
            require(cqi_bits == 0, "cqi", "is for formats 2 to 3", FORMATS).map(|()| None)
        }
        Family::Two => {
            const JOINT: &str = "TS 36.212 §5.2.3.4";
            require(!srs, "srs", "is for formats 1, 1a, 1b and 3, which have a shortened form", "TS 36.211 §5.4.3")?;
            if modulated > 0 {
                require(is_normal, "format", "2a and 2b need the normal cyclic prefix", FORMATS)?;
                check_modulated()?;
            } else {
                require(
                    ack_bits == 0 || !is_normal,
                    "ack",
                    "needs format 2a or 2b with the normal cyclic prefix",
                    JOINT,
                )?;
                check_range("ack", ack_bits, 0..=2, JOINT)?;
            }
            let coded_ack = ack_bits - modulated;
            check_range("cqi", cqi_bits, 1..=Code::MAX_REPORT_BITS - coded_ack, "TS 36.212 §5.2.3.3")?;
            Ok(Some(Code::Twenty(cqi_bits + coded_ack)))
        }
        Family::Three => {
            const JOINT: &str = "TS 36.212 §5.2.3.1";
            let room = Code::MAX_JOINT_BITS - u8::from(sr_occasion);
            check_range("ack", ack_bits, u8::from(!sr_occasion && cqi_bits == 0)..=room, JOINT)?;
            check_range("cqi", cqi_bits, 0..=room - ack_bits, JOINT)?;
            Ok(Some(Code::of_format3(ack_bits + u8::from(sr_occasion) + cqi_bits)))
        }
    }
}
