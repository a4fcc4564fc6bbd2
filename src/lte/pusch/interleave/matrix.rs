//! The matrix's size, and the columns open to each UCI type.

use std::ops::Range;

use super::CLAUSE;
use super::columns::Columns;
use crate::error::{Error, check_range};
use crate::lte::cell::MAX_PRBS;
use crate::lte::pusch::symbols::Symbols;
use crate::lte::pusch::{Laa, PartialMode, StartPosition, Subslot, SubslotScheduling, Timing};
use crate::signal::CyclicPrefix;

/// The interleaver's matrix for one PUSCH.
///
/// Where a column set names columns that the matrix lacks, as in UpPTS or in partial mode 3 ending at symbol 3, the
/// specification gives no rule. Here the set shrinks to the columns that exist, taken in their usual order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Matrix {
    pub(super) rows: u16,
    columns: u8,
    /// The columns that RI takes in each row.
    pub(super) ri: Columns,
    pub(super) ack: Columns,
    /// The first column open to confined UCI, and the one after the last.
    confined: Option<(u8, u8)>,
}

impl Matrix {
    /// The matrix of a PUSCH of `prbs` PRBs, 1..=110. With `srs`, the subframe's last symbol is left to the SRS.
    pub fn new(prefix: CyclicPrefix, timing: &Timing, srs: bool, prbs: u16) -> Result<Self, Error> {
        check_range("prb.count", prbs, 1..=MAX_PRBS, CLAUSE)?;
        Ok(Self::over(&Symbols::new(prefix, timing, srs)?, prefix, timing, srs, prbs))
    }

    /// The same from checked arguments and their `symbols`.
    #[inline]
    pub(crate) fn over(symbols: &Symbols, prefix: CyclicPrefix, timing: &Timing, srs: bool, prbs: u16) -> Self {
        let columns = symbols.data.len() as u8;
        // Tables 5.2.2.8-1 and -2.
        let (ri, ack) = match prefix {
            CyclicPrefix::Normal => ([1, 4, 7, 10], [2, 3, 8, 9]),
            CyclicPrefix::Extended => ([0, 3, 5, 8], [1, 2, 6, 7]),
        };
        let (ri, ack) = match timing {
            Timing::Subframe | Timing::UpPts(_) => (subframe(ri), subframe(ack)),
            Timing::Slot(_) => (slot(ri), slot(ack)),
            Timing::Subslot(config) => (Columns::of([subslot_ri(config, srs)]), Columns::of([subslot_ack(config)])),
            Timing::Laa(config) => (laa_ri(config), Columns::default()),
            Timing::Autonomous(_) => (Columns::default(), Columns::default()),
        };
        // Steps 3a and 3b.
        let confined = match timing {
            Timing::Laa(config) if config.mode == PartialMode::Mode1 => {
                Some((6 - u8::from(config.start != StartPosition::FirstSymbol), columns))
            }
            Timing::Autonomous(_) => Some((1, columns - 1)),
            _ => None,
        };
        let existing = |set: Columns| Columns::of(set.iter().filter(|&column| column < columns.into()));
        Self { rows: 12 * prbs, columns, ri: existing(ri), ack: existing(ack), confined }
    }

    /// R'_mux, one for each subcarrier.
    pub fn rows(&self) -> usize {
        self.rows.into()
    }

    /// C_mux, one for each data symbol.
    pub fn columns(&self) -> usize {
        self.columns.into()
    }

    /// The entries open to RI; none in autonomous uplink.
    pub fn ri_room(&self) -> usize {
        self.rows() * self.ri.len()
    }

    /// The entries open to HARQ-ACK; none on an LAA cell.
    pub fn ack_room(&self) -> usize {
        self.rows() * self.ack.len()
    }

    /// The entries open to CQI/PMI in partial mode 1 beside `ri` entries of RI, or to AUL-UCI. Other timings have no
    /// confined UCI: their CQI/PMI precedes the data.
    pub fn confined_room(&self, ri: usize) -> Option<usize> {
        self.confined.map(|_| self.rows() * self.confined_columns().len() - ri.min(self.ri_room()))
    }

    pub(super) fn entries(&self) -> usize {
        self.rows() * self.columns()
    }

    /// A bit for each column.
    pub(super) fn mask(&self) -> u16 {
        (1 << self.columns) - 1
    }

    pub(super) fn confined_columns(&self) -> Range<usize> {
        self.confined.map_or(0..0, |(first, end)| first.into()..end.into())
    }
}

/// The order of a subframe's column set: j steps by 3, modulo 4.
fn subframe(set: [usize; 4]) -> Columns {
    Columns::of([set[0], set[3], set[2], set[1]])
}

/// The order of a slot's column set.
fn slot(set: [usize; 4]) -> Columns {
    Columns::of([set[0], set[1]])
}

/// Table 5.2.2.8-1A. A partial mode follows the slot's rule, though step 3 tests for a subframe first.
fn laa_ri(config: &Laa) -> Columns {
    let set = if config.start == StartPosition::FirstSymbol { [1, 4, 7, 10] } else { [0, 3, 6, 9] };
    match config.mode {
        PartialMode::Mode0 => subframe(set),
        PartialMode::Mode1 => Columns::of([set[2], set[3]]),
        PartialMode::Mode2 | PartialMode::Mode3 => slot(set),
    }
}

/// The column set of step 3.
fn subslot_ri(config: &Subslot, srs: bool) -> usize {
    let pattern = if config.scheduling == SubslotScheduling::Dynamic { config.dmrs_pattern } else { 0b00 };
    usize::from(match (config.index, pattern) {
        (0, 0b00) | (1 | 4, 0b10) | (2 | 5, 0b01) => true,
        (5, 0b00) => !srs,
        _ => false,
    })
}

/// The column set of step 5.
fn subslot_ack(config: &Subslot) -> usize {
    usize::from(matches!(
        (config.scheduling, config.index, config.dmrs_pattern),
        (SubslotScheduling::Dynamic, 0, 0b01)
            | (SubslotScheduling::Dynamic, 1 | 4, 0b11)
            | (SubslotScheduling::Dynamic, 3, 0b10)
            | (SubslotScheduling::EverySubslot, 1 | 3, 0b10)
    ))
}
