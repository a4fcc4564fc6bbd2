//! What a PRACH configuration index stands for (TS 38.211 §6.3.3.2).

mod fr1_paired;
mod fr1_unpaired;
mod fr2;

use super::Format::{self, *};
use super::plan::RESOURCES;
use crate::error::{Error, check_range};

/// Which table a cell's configuration index refers to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Table {
    /// FR1 in paired spectrum (FDD), or a supplementary uplink: Table 6.3.3.2-2.
    Fr1Paired,
    /// FR1 in unpaired spectrum (TDD): Table 6.3.3.2-3.
    Fr1Unpaired,
    /// FR2: Table 6.3.3.2-4.
    Fr2,
}

/// One row of a [`Table`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Configuration {
    /// The preamble format.
    pub format: Format,
    /// That of the last occasion in a PRACH slot. It differs in the mixed formats A1/B1, A2/B2 and A3/B3.
    pub last_format: Format,
    /// x: the frames after which the occasions recur.
    pub frame_period: u8,
    /// Bit y is set if the frames whose number is y modulo x have occasions.
    pub frames: u16,
    /// Bit n is set if subframe n has occasions; in FR2, 60 kHz slot n.
    pub slots: u64,
    /// l_0, the first occasion's symbol.
    pub starting_symbol: u8,
    /// How many of the two PRACH slots in each of those have occasions, at 30 or 120 kHz. It is 0 in formats 0 to 3.
    pub prach_slots: u8,
    /// N_t^RA,slot: the occasions in a PRACH slot, each [`Format::duration`] long. It is 0 in formats 0 to 3, which have one.
    pub occasions: u8,
}

impl Configuration {
    /// The row of `config_index` (`prach-ConfigurationIndex`): 0..=255, or up to 262 in [`Table::Fr1Unpaired`].
    pub fn new(table: Table, config_index: u16) -> Result<Self, Error> {
        let rows: &[Self] = match table {
            Table::Fr1Paired => &fr1_paired::ROWS,
            Table::Fr1Unpaired => &fr1_unpaired::ROWS,
            Table::Fr2 => &fr2::ROWS,
        };
        check_range("config_index", config_index.into(), 0..=rows.len() - 1, RESOURCES)?;
        Ok(rows[usize::from(config_index)])
    }
}

/// A row in the order of the tables' columns.
const fn row(formats: &[Format], x: u8, y: &[u8], slots: u64, within_slot: [u8; 3]) -> Configuration {
    let ([starting_symbol, prach_slots, occasions], frames) = (within_slot, set(y) as u16);
    let (format, last_format) = (formats[0], formats[formats.len() - 1]);
    Configuration { format, last_format, frame_period: x, frames, slots, starting_symbol, prach_slots, occasions }
}

const fn set(numbers: &[u8]) -> u64 {
    match numbers {
        [] => 0,
        [first, others @ ..] => 1 << *first | set(others),
    }
}

/// The numbers from `first` to `last`, in steps of `step`.
const fn every(step: u8, first: u8, last: u8) -> u64 {
    if first > last { 0 } else { 1 << first | every(step, first + step, last) }
}
