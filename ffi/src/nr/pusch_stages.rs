//! The stages of the receiver of an NR PUSCH.

use crate::args::{call, ready};
use crate::stages::{NOT_ESTIMATED, write_covariance, write_response, write_symbols};
use crate::*;

/// The first stage of `ulphy_nr_pusch_receive`: estimates the channel, the interference and the offsets from the DM-RS.
/// `hints` and `measurements` may be null. `ulphy_nr_pusch_equalize` and `ulphy_nr_pusch_demap` follow, in that order.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_pusch_estimate(
    rx: *mut ulphy_nr_pusch_rx,
    plan: *const ulphy_nr_pusch_plan,
    grid: *const ulphy_cf32,
    grid_len: usize,
    hints: *const ulphy_hints,
    measurements: *mut ulphy_measurements,
) -> ulphy_status {
    call(|args| {
        let rx = args.handle_mut("rx", rx)?;
        rx.is_current = false;
        let (plan, grid) = (ulphy_nr_pusch_plan::get(args, "plan", plan)?, args.input("grid", grid, grid_len)?);
        let (hints, measurements) = (read_hints(hints)?, args.optional_report("measurements", measurements)?);
        let found = rx.receiver.estimate(plan, grid, &hints)?;
        report_measurements(measurements, found, false);
        rx.is_current = true;
        Ok(())
    })
}

/// Equalises the transmission that was just estimated, from the same `grid`. `measurements`, which may be null, gains the
/// EVM and the SINR after equalisation, and the CFO where only the data shows it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_pusch_equalize(
    rx: *mut ulphy_nr_pusch_rx,
    grid: *const ulphy_cf32,
    grid_len: usize,
    measurements: *mut ulphy_measurements,
) -> ulphy_status {
    call(|args| {
        let rx = ready("rx", Some(args.handle_mut("rx", rx)?).filter(|rx| rx.is_current), NOT_ESTIMATED)?;
        let (grid, measurements) =
            (args.input("grid", grid, grid_len)?, args.optional_report("measurements", measurements)?);
        let found = rx.receiver.equalize(grid)?;
        report_measurements(measurements, found, false);
        Ok(())
    })
}

/// Turns the symbols that were just equalised into LLRs. The UCI and data can then be decoded.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_pusch_demap(rx: *mut ulphy_nr_pusch_rx) -> ulphy_status {
    call(|args| {
        let rx = ready("rx", Some(args.handle_mut("rx", rx)?).filter(|rx| rx.is_current), NOT_ESTIMATED)?;
        rx.receiver.demap()?;
        Ok(())
    })
}

/// Writes the estimated channel in `symbol` of the slot, ordered by antenna, layer and allocated subcarrier. It includes
/// any precoding, the timing offset and the CFO's phase.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_pusch_channel(
    rx: *const ulphy_nr_pusch_rx,
    symbol: u32,
    response: *mut ulphy_cf32,
    response_len: usize,
) -> ulphy_status {
    call(|args| {
        let rx = args.handle("rx", rx)?;
        write_response(args, rx.receiver.channel().filter(|_| rx.is_current), symbol, (response, response_len))
    })
}

/// Writes the covariance of noise and interference across the antennas, row by row, in `symbol` on the allocation's `prb`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_pusch_covariance(
    rx: *const ulphy_nr_pusch_rx,
    symbol: u32,
    prb: u32,
    covariance: *mut ulphy_cf32,
    covariance_len: usize,
) -> ulphy_status {
    call(|args| {
        let rx = args.handle("rx", rx)?;
        let channel = rx.receiver.channel().filter(|_| rx.is_current);
        write_covariance(args, channel, [symbol, prb], (covariance, covariance_len))
    })
}

/// Writes the equalised modulation symbols, unbiased and in the codeword's order, and the linear SINR of each. `len` is
/// the codeword's bits over Q_m.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_pusch_symbols(
    rx: *const ulphy_nr_pusch_rx,
    points: *mut ulphy_cf32,
    sinr: *mut f32,
    len: usize,
) -> ulphy_status {
    call(|args| {
        let rx = args.handle("rx", rx)?;
        write_symbols(args, rx.receiver.symbols().filter(|_| rx.is_current), (points, sinr, len))
    })
}
