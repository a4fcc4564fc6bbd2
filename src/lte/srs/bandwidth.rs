//! The SRS bandwidths of a cell (TS 36.211 §5.5.3.2.1).

use super::MAPPING;
use crate::error::{Error, check_range};
use crate::lte::Cell;
use crate::signal::PrbRange;
use crate::signal::sounding::Tree;

/// Tables 5.5.3.2-1 to -4: the widest cell that each serves, and m_SRS,b for each C_SRS.
#[rustfmt::skip]
const TABLES: [(u16, [[u16; 4]; 8]); 4] = [
    (40, [
        [36, 12, 4, 4], [32, 16, 8, 4], [24, 4, 4, 4], [20, 4, 4, 4],
        [16, 4, 4, 4], [12, 4, 4, 4], [8, 4, 4, 4], [4, 4, 4, 4],
    ]),
    (60, [
        [48, 24, 12, 4], [48, 16, 8, 4], [40, 20, 4, 4], [36, 12, 4, 4],
        [32, 16, 8, 4], [24, 4, 4, 4], [20, 4, 4, 4], [16, 4, 4, 4],
    ]),
    (80, [
        [72, 24, 12, 4], [64, 32, 16, 4], [60, 20, 4, 4], [48, 24, 12, 4],
        [48, 16, 8, 4], [40, 20, 4, 4], [36, 12, 4, 4], [32, 16, 8, 4],
    ]),
    (110, [
        [96, 48, 24, 4], [96, 32, 16, 4], [80, 40, 20, 4], [72, 24, 12, 4],
        [64, 32, 16, 4], [60, 20, 4, 4], [48, 24, 12, 4], [48, 16, 8, 4],
    ]),
];

fn table(cell: &Cell) -> &'static [[u16; 4]; 8] {
    &TABLES[TABLES[..3].partition_point(|&(widest, _)| widest < cell.n_prb)].1
}

/// The tree of `c_srs`, which an error calls `field`. It must fit into the cell.
pub(super) fn tree(cell: &Cell, field: &'static str, c_srs: u8) -> Result<Tree, Error> {
    check_range(field, c_srs, 0..=7, MAPPING)?;
    let widths = table(cell)[usize::from(c_srs)];
    if widths[0] > cell.n_prb {
        return Err(Error::not_allowed(field, c_srs, "a configuration whose m_SRS,0 fits into cell.n_prb", MAPPING));
    }
    Ok(Tree(widths))
}

/// The cell-specific SRS bandwidth in an uplink subframe.
pub(super) fn centred(cell: &Cell, tree: Tree) -> PrbRange {
    PrbRange::new(cell.n_prb / 2 - tree.0[0] / 2, tree.0[0])
}

/// m_SRS,0^max: the widest m_SRS,0 of the cell's table within so many `prbs`.
pub(super) fn widest_within(cell: &Cell, prbs: u16) -> Option<u16> {
    table(cell).iter().map(|widths| widths[0]).find(|&width| width <= prbs)
}
