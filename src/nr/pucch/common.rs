//! The resources of a UE that has no dedicated PUCCH configuration (TS 38.213 §9.2.1).

use super::{Format, Format0, Format1, Resource};
use crate::error::{Error, check_range, require};
use crate::nr::interlace::{Interlaces, Numbering};
use crate::nr::{Allocation, Carrier, SymbolRange, proposals};
use crate::signal::{CyclicPrefix, PrbRange};

const CLAUSE: &str = "TS 38.213 §9.2.1";

/// A row of Table 9.2.1-1.
struct Row {
    format: u8,
    symbols: SymbolRange,
    /// RB_BWP^offset; `None` is a quarter of the bandwidth part.
    offset: Option<u16>,
    shifts: &'static [u8],
}

const fn row(format: u8, start: u8, count: u8, offset: Option<u16>, shifts: &'static [u8]) -> Row {
    Row { format, symbols: SymbolRange::new(start, count), offset, shifts }
}

const TABLE: [Row; 16] = [
    row(0, 12, 2, Some(0), &[0, 3]),
    row(0, 12, 2, Some(0), &[0, 4, 8]),
    row(0, 12, 2, Some(3), &[0, 4, 8]),
    row(1, 10, 4, Some(0), &[0, 6]),
    row(1, 10, 4, Some(0), &[0, 3, 6, 9]),
    row(1, 10, 4, Some(2), &[0, 3, 6, 9]),
    row(1, 10, 4, Some(4), &[0, 3, 6, 9]),
    row(1, 4, 10, Some(0), &[0, 6]),
    row(1, 4, 10, Some(0), &[0, 3, 6, 9]),
    row(1, 4, 10, Some(2), &[0, 3, 6, 9]),
    row(1, 4, 10, Some(4), &[0, 3, 6, 9]),
    row(1, 0, 14, Some(0), &[0, 6]),
    row(1, 0, 14, Some(0), &[0, 3, 6, 9]),
    row(1, 0, 14, Some(2), &[0, 3, 6, 9]),
    row(1, 0, 14, Some(4), &[0, 3, 6, 9]),
    row(1, 0, 14, None, &[0, 3, 6, 9]),
];

/// The proposal's shifts for formats 0 and 1. Format 0's differ modulo 6, since its bit adds 0 or 6.
const ALT1_SHIFTS: [[u8; 4]; 2] = [[0, 1, 3, 4], [0, 3, 6, 9]];

/// The sixteen default resources for HARQ-ACK. Each is an interlace on an interlaced carrier, and otherwise one PRB
/// with frequency hopping.
///
/// ```
/// use ulphy::nr::pucch::CommonResources;
/// use ulphy::nr::{Allocation, Carrier, SubcarrierSpacing};
///
/// let carrier = Carrier::new(1, SubcarrierSpacing::Khz30, 51);
/// let index = CommonResources::index(1, 8, 16)?;
/// let resource = CommonResources::new(11).resource(&carrier, index)?;
/// assert_eq!((index, resource.allocation), (3, Allocation::hopping(1, 1, 49)));
/// # Ok::<(), ulphy::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CommonResources {
    /// `pucch-ResourceCommon`: the row of TS 38.213 Table 9.2.1-1, 0..=15, and not 15 with interlaces.
    pub row: u8,
    /// Non-standard alternatives, all off by default.
    pub proposals: proposals::CommonResources,
}

impl CommonResources {
    /// The resources of this `row`.
    pub fn new(row: u8) -> Self {
        Self { row, proposals: proposals::CommonResources::default() }
    }

    /// r_PUCCH, from the DCI's PUCCH resource `indicator`, 0..=7, its PDCCH's first CCE, and the CCEs in its CORESET.
    pub fn index(indicator: u8, first_cce: u16, coreset_cces: u16) -> Result<u8, Error> {
        check_range("indicator", indicator, 0..=7, CLAUSE)?;
        check_range("coreset_cces", coreset_cces, 1..=u16::MAX, CLAUSE)?;
        check_range("first_cce", first_cce, 0..=coreset_cces - 1, CLAUSE)?;
        Ok(2 * indicator + u8::from(first_cce >= coreset_cces.div_ceil(2)))
    }

    /// Resource r_PUCCH = `index`, 0..=15, in the carrier's bandwidth part. With interlaces that must be one RB set,
    /// as the initial part is.
    pub fn resource(&self, carrier: &Carrier, index: u8) -> Result<Resource, Error> {
        carrier.validate()?;
        require(carrier.cyclic_prefix == CyclicPrefix::Normal, "carrier.cp", "must be normal for 14 symbols", CLAUSE)?;
        check_range("row", self.row, 0..=if carrier.interlaced { 14 } else { 15 }, CLAUSE)?;
        check_range("index", index, 0..=15, CLAUSE)?;
        let row = &TABLE[usize::from(self.row)];
        if carrier.interlaced {
            return self.interlaced(row, carrier, index);
        }
        require(!self.proposals.alt1_table, "proposals.alt1_table", "needs carrier.interlaced", CLAUSE)?;
        hopping(row, carrier.bandwidth_part().count, index)
    }

    fn interlaced(&self, row: &Row, carrier: &Carrier, index: u8) -> Result<Resource, Error> {
        let (numbering, size) = (Numbering::of(carrier)?, carrier.bandwidth_part().count);
        let shifts = if self.proposals.alt1_table { &ALT1_SHIFTS[usize::from(row.format)] } else { row.shifts };
        let (step, shift) = row.place(shifts, size, index);
        let (interlace, span) = ((step % numbering.count) as u8, PrbRange::new(0, size));
        if !(10..=11).contains(&numbering.prbs(interlace, span).len()) {
            let allowed = "one RB set, where the interlace has 10 or 11 PRBs";
            return Err(Error::not_allowed("carrier.bwp.count", size, allowed, CLAUSE));
        }
        // Resources beyond what five interlaces hold start at another symbol (format 0) or take OCC 1 (format 1), at
        // both 15 and 30 kHz.
        let overflows = usize::from(index) >= 5 * shifts.len();
        let symbols = if overflows && row.format == 0 { SymbolRange::new(9, row.symbols.count) } else { row.symbols };
        let allocation = Allocation::interlaced(Interlaces::new(&[interlace])?, span);
        Ok(Resource::new(allocation, symbols, row.format(shift, overflows.into())))
    }
}

fn hopping(row: &Row, size: u16, index: u8) -> Result<Resource, Error> {
    let (low, shift) = row.place(row.shifts, size, index % 8);
    let Some(high) = (size - 1).checked_sub(low) else {
        return Err(Error::not_allowed("carrier.bwp.count", size, "more than the resource's PRB offset", CLAUSE));
    };
    let (first, second) = if index < 8 { (low, high) } else { (high, low) };
    Ok(Resource::new(Allocation::hopping(first, 1, second), row.symbols, row.format(shift, 0)))
}

impl Row {
    /// The PRB or interlace of the `nth` resource in a bandwidth part of `size` PRBs, and its shift.
    fn place(&self, shifts: &[u8], size: u16, nth: u8) -> (u16, u8) {
        let count = shifts.len() as u8;
        (self.offset.unwrap_or(size / 4) + u16::from(nth / count), shifts[usize::from(nth % count)])
    }

    fn format(&self, shift: u8, occ_index: u8) -> Format {
        match self.format {
            0 => Format::Zero(Format0::new(shift)),
            _ => Format::One(Format1::new(shift, occ_index)),
        }
    }
}
