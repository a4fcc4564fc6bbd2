//! The transmitter of an LTE SRS.

use ulphy::lte::srs::Transmitter;

use crate::args::{call, create, free};
use crate::*;

/// The transmitter of an LTE SRS. It serves any cell of the same bandwidth and cyclic prefix.
pub struct ulphy_lte_srs_tx(Transmitter);

/// Builds a transmitter. It reads the option `isa`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_srs_tx_new(
    cell: *const ulphy_lte_cell,
    options: *const ulphy_options,
    tx: *mut *mut ulphy_lte_srs_tx,
) -> ulphy_status {
    create("tx", tx, || Ok(ulphy_lte_srs_tx(Transmitter::with_isa(&read_cell(cell)?, read_options(options)?.1)?)))
}

/// Frees a transmitter.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_srs_tx_free(tx: *mut ulphy_lte_srs_tx) {
    free(tx);
}

/// Writes the REs of each port's comb, and no others, into `grid`, whose length is the plan's `grid_len`. If the plan
/// has no symbol, it writes nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_srs_transmit(
    tx: *mut ulphy_lte_srs_tx,
    plan: *const ulphy_lte_srs_plan,
    grid: *mut ulphy_cf32,
    grid_len: usize,
) -> ulphy_status {
    call(|args| {
        let (tx, plan) = (&mut args.handle_mut("tx", tx)?.0, ulphy_lte_srs_plan::get(args, plan)?);
        Ok(tx.transmit(plan, args.output("grid", grid, grid_len)?)?)
    })
}
