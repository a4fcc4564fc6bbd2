//! The receiver of an LTE SRS.

use ulphy::lte::srs::Receiver;

use crate::args::{call, create, free};
use crate::members::narrow;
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
        let (grid, entries) = (args.input("grid", grid, grid_len)?, rx.antennas * usize::from(plan.ports()));
        let mut output = |field, start, len: usize, expected: usize| {
            if len != 0 && len != expected {
                let rule = format_args!("has length {len}, but must have length {expected} or 0");
                return Err(Failure::new(ULPHY_ERROR_LENGTH, field, rule));
            }
            args.output(field, start, len)
        };
        let matrix = output("matrix", matrix, matrix_len, entries)?;
        let per_prb = output("per_prb", per_prb, per_prb_len, usize::from(plan.cell().n_prb) * entries)?;
        let measurements = args.optional_report("measurements", measurements)?;

        let estimate = rx.receiver.receive(plan, grid)?;
        matrix.iter_mut().zip(estimate.matrix()).for_each(|(to, entry)| *to = *entry);
        for (prb, to) in (0..).zip(per_prb.chunks_exact_mut(entries)) {
            match estimate.prb_matrix(prb) {
                Some(matrix) => to.copy_from_slice(matrix),
                None => to.fill(ulphy_cf32::ZERO),
            }
        }
        report_measurements(measurements, estimate.measurements(), false);
        Ok(())
    })
}
