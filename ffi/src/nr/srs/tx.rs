//! The transmitter of an NR SRS.

use ulphy::nr::srs::Transmitter;

use crate::args::{call, create, free};
use crate::*;

/// The transmitter of an NR SRS. It serves any carrier of the same width and cyclic prefix.
pub struct ulphy_nr_srs_tx(Transmitter);

/// Builds a transmitter. It reads the option `isa`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_srs_tx_new(
    carrier: *const ulphy_nr_carrier,
    options: *const ulphy_options,
    tx: *mut *mut ulphy_nr_srs_tx,
) -> ulphy_status {
    create("tx", tx, || Ok(ulphy_nr_srs_tx(Transmitter::with_isa(&read_carrier(carrier)?, read_options(options)?.1)?)))
}

/// Frees a transmitter.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_srs_tx_free(tx: *mut ulphy_nr_srs_tx) {
    free(tx);
}

/// Writes the REs of each port's comb, and no others, into `grid`, whose length is the plan's `grid_len`. If the plan
/// has no symbol, it writes nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_srs_transmit(
    tx: *mut ulphy_nr_srs_tx,
    plan: *const ulphy_nr_srs_plan,
    grid: *mut ulphy_cf32,
    grid_len: usize,
) -> ulphy_status {
    call(|args| {
        let (tx, plan) = (&mut args.handle_mut("tx", tx)?.0, ulphy_nr_srs_plan::get(args, plan)?);
        Ok(tx.transmit(plan, args.output("grid", grid, grid_len)?)?)
    })
}
