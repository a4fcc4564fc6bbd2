//! An LTE cell.

use crate::describe::Explanation;
use crate::error::{Error, check_range, require};
use crate::receive::check_planes;
use crate::signal::{CyclicPrefix, Grid, SUBCARRIERS_PER_PRB};

/// N_RB^max,UL.
pub(crate) const MAX_PRBS: u16 = 110;

/// An uplink cell: what stays the same from subframe to subframe.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cell {
    /// N_ID^cell, 0..=503.
    pub id: u16,
    /// N_RB^UL, the bandwidth in PRBs, 6..=110.
    pub n_prb: u16,
    /// The cyclic prefix.
    pub cyclic_prefix: CyclicPrefix,
}

impl Cell {
    /// A cell with the normal cyclic prefix.
    pub const fn new(id: u16, n_prb: u16) -> Self {
        Self { id, n_prb, cyclic_prefix: CyclicPrefix::Normal }
    }

    /// The symbols in a subframe.
    pub const fn symbols(&self) -> usize {
        self.cyclic_prefix.symbols()
    }

    /// The subcarriers in a symbol.
    pub const fn subcarriers(&self) -> usize {
        SUBCARRIERS_PER_PRB * self.n_prb as usize
    }

    /// Allocates an empty grid for one subframe of `layers` layers, antenna ports or receive antennas, 1..=8.
    pub fn grid(&self, layers: u8) -> Result<Grid, Error> {
        self.validate()?;
        check_planes(layers)?;
        Ok(Grid::new(layers.into(), self.symbols(), self.subcarriers()))
    }

    /// Checks every field. Constructors and planners do this themselves.
    pub fn validate(&self) -> Result<(), Error> {
        check_range("cell.id", self.id, 0..=503, "TS 36.211 §6.11")?;
        check_range("cell.n_prb", self.n_prb, 6..=MAX_PRBS, "TS 36.211 §5.2.1")
    }

    /// An explanation that starts with the cell and the subframe.
    pub(crate) fn begin_explanation(&self, summary: String, subframe: u8) -> Explanation {
        let (mut words, prefix) = (Explanation::new(summary), self.cyclic_prefix.in_words());
        words.say("Cell", format_args!("{} PRBs, {prefix}, identity {}, subframe {subframe}", self.n_prb, self.id));
        words
    }

    /// Refuses a plan's cell whose grid differs from this one's.
    pub(crate) fn check_same_grid(&self, planned: &Self) -> Result<(), Error> {
        const BUILT: &str = "the cell given at construction";
        check_range("cell.n_prb", planned.n_prb, self.n_prb..=self.n_prb, BUILT)?;
        require(planned.cyclic_prefix == self.cyclic_prefix, "cell.cp", "must stay as it was", BUILT)
    }
}

pub(crate) fn check_layers(field: &'static str, layers: u8) -> Result<(), Error> {
    check_range(field, layers, 1..=4, "TS 36.211 §5.3.2A")
}
