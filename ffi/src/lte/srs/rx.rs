//! The receiver of an LTE SRS.

use ulphy::lte::srs::Receiver;

use crate::args::{call, create, free};
use crate::members::narrow;
use crate::sounding::SoundingReport;
use crate::*;

/// The receiver of an LTE SRS, for one UE at a time.
pub struct ulphy_lte_srs_rx {
    receiver: Receiver,
    antennas: usize,
}

/// Builds a receiver. It reads the options `isa` and `antennas`; any number of antennas can receive any ports.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_srs_rx_new(
    cell: *const ulphy_lte_cell,
    options: *const ulphy_options,
    rx: *mut *mut ulphy_lte_srs_rx,
) -> ulphy_status {
    create("rx", rx, || {
        let (options, isa) = read_options(options)?;
        let receiver = Receiver::with_isa(&read_cell(cell)?, int!(options.antennas), isa)?;
        Ok(ulphy_lte_srs_rx { receiver, antennas: options.antennas as usize })
    })
}

/// Frees a receiver.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_srs_rx_free(rx: *mut ulphy_lte_srs_rx) {
    free(rx);
}

/// Sets how often noise alone may be taken for an SRS, between 0 and 1. It starts at 0.001.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_srs_set_false_alarm_rate(rx: *mut ulphy_lte_srs_rx, rate: f64) -> ulphy_status {
    call(|args| Ok(args.handle_mut("rx", rx)?.receiver.set_false_alarm_rate(rate)?))
}

/// Promises that other UEs on the comb are at least so many cyclic `shifts` from each port, 1..=12, which widens the
/// range of timing offsets. It starts at 1: ±2.08 µs on a comb of 2, and ±0.69 µs on a comb of 4.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_srs_set_shift_spacing(rx: *mut ulphy_lte_srs_rx, shifts: u32) -> ulphy_status {
    call(|args| Ok(args.handle_mut("rx", rx)?.receiver.set_shift_spacing(narrow("shift_spacing", shifts)?)?))
}

/// Estimates the channel, with the timing offset taken out. `grid` holds one subframe for each antenna, at any gain.
///
/// `matrix` gets the wideband channel: antennas × ports entries, antenna by antenna. `per_prb` gets such a matrix for
/// each PRB of the cell, with zeros where it was not sounded. A length of 0 asks for neither, and `measurements` may be
/// null. Unless its `detected` is set, the matrices hold noise or zeros.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_srs_receive(
    rx: *mut ulphy_lte_srs_rx,
    plan: *const ulphy_lte_srs_plan,
    grid: *const ulphy_cf32,
    grid_len: usize,
    matrix: *mut ulphy_cf32,
    matrix_len: usize,
    per_prb: *mut ulphy_cf32,
    per_prb_len: usize,
    measurements: *mut ulphy_measurements,
) -> ulphy_status {
    call(|args| {
        let (rx, plan) = (args.handle_mut("rx", rx)?, ulphy_lte_srs_plan::get(args, plan)?);
        let grid = args.input("grid", grid, grid_len)?;
        let size = (rx.antennas * usize::from(plan.ports()), plan.cell().n_prb);
        let out = SoundingReport::new(args, size, (matrix, matrix_len), (per_prb, per_prb_len), measurements)?;
        out.write(&rx.receiver.receive(plan, grid)?);
        Ok(())
    })
}
