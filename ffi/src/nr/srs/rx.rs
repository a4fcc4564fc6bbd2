//! The receiver of an NR SRS.

use ulphy::nr::srs::Receiver;

use crate::args::{call, create, free, read_or_default, ready};
use crate::members::narrow;
use crate::reception::NOT_RECEIVED;
use crate::sounding::SoundingReport;
use crate::*;

/// The receiver of an NR SRS, for one UE at a time.
pub struct ulphy_nr_srs_rx {
    receiver: Receiver,
    antennas: usize,
    has_estimate: bool,
}

/// Builds a receiver. It reads the options `isa` and `antennas`; any number of antennas can receive any ports.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_srs_rx_new(
    carrier: *const ulphy_nr_carrier,
    options: *const ulphy_options,
    rx: *mut *mut ulphy_nr_srs_rx,
) -> ulphy_status {
    create("rx", rx, || {
        let (options, isa) = read_options(options)?;
        let receiver = Receiver::with_isa(&read_carrier(carrier)?, int!(options.antennas), isa)?;
        Ok(ulphy_nr_srs_rx { receiver, antennas: options.antennas as usize, has_estimate: false })
    })
}

/// Frees a receiver.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_srs_rx_free(rx: *mut ulphy_nr_srs_rx) {
    free(rx);
}

/// Sets how often noise alone may be taken for an SRS, between 0 and 1. It starts at 0.001.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_srs_set_false_alarm_rate(rx: *mut ulphy_nr_srs_rx, rate: f64) -> ulphy_status {
    call(|args| Ok(args.handle_mut("rx", rx)?.receiver.set_false_alarm_rate(rate)?))
}

/// Promises that other UEs on the comb are at least so many cyclic `shifts` from each port, 1..=12, which widens the
/// range of timing offsets. It starts at 1: at 30 kHz, ±1.04 µs on a comb of 2, and ±0.35 µs on a comb of 4 or 8.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_srs_set_shift_spacing(rx: *mut ulphy_nr_srs_rx, shifts: u32) -> ulphy_status {
    call(|args| Ok(args.handle_mut("rx", rx)?.receiver.set_shift_spacing(narrow("shift_spacing", shifts)?)?))
}

/// Estimates the channel, with the timing offset taken out. `grid` holds one slot for each antenna, at any gain.
///
/// `matrix` gets the wideband channel: antennas × ports entries, antenna by antenna. `per_prb` gets such a matrix for
/// each PRB of the carrier, with zeros where it was not sounded. A length of 0 asks for neither, and `measurements` may be
/// null. Unless its `detected` is set, the matrices hold noise or zeros.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_srs_receive(
    rx: *mut ulphy_nr_srs_rx,
    plan: *const ulphy_nr_srs_plan,
    grid: *const ulphy_cf32,
    grid_len: usize,
    matrix: *mut ulphy_cf32,
    matrix_len: usize,
    per_prb: *mut ulphy_cf32,
    per_prb_len: usize,
    measurements: *mut ulphy_measurements,
) -> ulphy_status {
    call(|args| {
        let rx = args.handle_mut("rx", rx)?;
        rx.has_estimate = false;
        let (plan, grid) = (ulphy_nr_srs_plan::get(args, plan)?, args.input("grid", grid, grid_len)?);
        let size = (rx.antennas * usize::from(plan.ports()), plan.carrier().n_prb);
        let out = SoundingReport::new(args, size, (matrix, matrix_len), (per_prb, per_prb_len), measurements)?;
        out.write(&rx.receiver.receive(plan, grid)?);
        rx.has_estimate = true;
        Ok(())
    })
}

/// Gives the rank and TPMI of the highest capacity in the channel that `rx` last estimated, or returns `ULPHY_NOTHING`
/// if no SRS was detected. Null `limits` allow the whole codebook. It may be called again with other limits.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_srs_select_precoding(
    rx: *const ulphy_nr_srs_rx,
    limits: *const ulphy_nr_precoding_limits,
    choice: *mut ulphy_nr_precoding_choice,
) -> ulphy_status {
    call(|args| {
        let (rx, limits) = (args.handle("rx", rx)?, read_or_default("limits", limits)?.convert()?);
        let estimate = ready("rx", rx.has_estimate.then(|| rx.receiver.estimate()), NOT_RECEIVED)?;
        let choice = args.report("choice", choice)?;
        choice.write(limits.select(&estimate)?.ok_or(Failure(ULPHY_NOTHING))?.into());
        Ok(())
    })
}
