//! The cell.

use ulphy::lte::Cell;

use crate::args::read;
use crate::*;

/// An LTE uplink cell: what stays the same from subframe to subframe.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct ulphy_lte_cell {
    /// The struct's size.
    pub size: u32,
    /// N_ID^cell, 0..=503.
    pub id: u32,
    /// N_RB^UL, the bandwidth in PRBs, 6..=110. Required.
    pub n_prb: u32,
    /// A `ulphy_cp`.
    pub cp: u32,
}

growable!(ulphy_lte_cell, ulphy_lte_cell_init, last: cp);

pub(crate) unsafe fn read_cell(cell: *const ulphy_lte_cell) -> Outcome<Cell> {
    let from = read("cell", cell)?;
    let mut cell = Cell::new(int!(from.id), int!(from.n_prb));
    cell.cyclic_prefix = cyclic_prefix(from.cp)?;
    Ok(cell)
}
