//! The receiver of an NR PUCCH.

use std::ptr::NonNull;

use ulphy::nr::pucch::{Combiner, Plan, Receiver, Reception};

use crate::args::{Args, call, create, free, ready};
use crate::members::narrow;
use crate::*;

/// The receiver of an NR PUCCH in any format, with the transmission that it received last.
pub struct ulphy_nr_pucch_rx {
    /// Borrows `receiver`, so it is dropped before any other use of that.
    reception: Option<Reception<'static>>,
    /// An owned box.
    receiver: NonNull<Receiver>,
}

impl ulphy_nr_pucch_rx {
    /// Ends the last reception, and borrows what every receive needs.
    unsafe fn start<'a>(
        args: &mut Args,
        rx: *mut Self,
        plan: *const ulphy_nr_pucch_plan,
        grid: *const ulphy_cf32,
        grid_len: usize,
    ) -> Outcome<(&'a mut Self, &'a Plan, &'a [ulphy_cf32])> {
        let rx = args.handle_mut("rx", rx)?;
        rx.reception = None;
        Ok((rx, ulphy_nr_pucch_plan::get(args, "plan", plan)?, args.input("grid", grid, grid_len)?))
    }

    fn reception(&mut self) -> Outcome<&mut Reception<'static>> {
        ready("rx", self.reception.as_mut(), NOT_RECEIVED)
    }
}

impl Drop for ulphy_nr_pucch_rx {
    fn drop(&mut self) {
        self.reception = None;
        // SAFETY: the pointer came from a box, and its one borrower is gone.
        drop(unsafe { Box::from_raw(self.receiver.as_ptr()) });
    }
}

/// Builds a receiver. It reads the options `isa`, `antennas` and `false_alarm_rate`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_pucch_rx_new(
    carrier: *const ulphy_nr_carrier,
    options: *const ulphy_options,
    rx: *mut *mut ulphy_nr_pucch_rx,
) -> ulphy_status {
    create("rx", rx, || {
        let (options, isa) = read_options(options)?;
        let mut receiver = Receiver::with_isa(&read_carrier(carrier)?, int!(options.antennas), isa)?;
        receiver.set_false_alarm_rate(options.false_alarm_rate)?;
        Ok(ulphy_nr_pucch_rx { reception: None, receiver: Box::leak(Box::new(receiver)).into() })
    })
}

/// Frees a receiver.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_pucch_rx_free(rx: *mut ulphy_nr_pucch_rx) {
    free(rx);
}

/// Estimates the channel and demodulates. `grid` holds one slot for each antenna, at any gain. `measurements` may be
/// null. The UCI fields are then decoded on request and in any order, until the next receive.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_pucch_receive(
    rx: *mut ulphy_nr_pucch_rx,
    plan: *const ulphy_nr_pucch_plan,
    grid: *const ulphy_cf32,
    grid_len: usize,
    measurements: *mut ulphy_measurements,
) -> ulphy_status {
    call(|args| {
        let (rx, plan, grid) = ulphy_nr_pucch_rx::start(args, rx, plan, grid, grid_len)?;
        let measurements = args.optional_report("measurements", measurements)?;
        let reception = rx.reception.insert(rx.receiver.as_mut().receive(plan, grid)?);
        report_measurements(measurements, reception.measurements(), false);
        Ok(())
    })
}

/// What the slots of one repeated NR PUCCH have shown so far. It serves any format and any receiver.
pub struct ulphy_nr_pucch_combiner(Combiner);

/// Allocates an empty combiner.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_pucch_combiner_new(combiner: *mut *mut ulphy_nr_pucch_combiner) -> ulphy_status {
    create("combiner", combiner, || Ok(ulphy_nr_pucch_combiner(Combiner::new())))
}

/// Frees a combiner.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_pucch_combiner_free(combiner: *mut ulphy_nr_pucch_combiner) {
    free(combiner);
}

/// Empties a combiner for the next PUCCH.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_pucch_combiner_clear(combiner: *mut ulphy_nr_pucch_combiner) -> ulphy_status {
    call(|args| {
        args.handle_mut("combiner", combiner)?.0.clear();
        Ok(())
    })
}

/// As `ulphy_nr_pucch_receive`, for one slot of a repeated PUCCH. It adds the slot to `combiner`, and the UCI and the
/// measurements are then those of all the slots that it holds. Leave out the slots that are known to be dropped.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_pucch_receive_repetition(
    rx: *mut ulphy_nr_pucch_rx,
    plan: *const ulphy_nr_pucch_plan,
    grid: *const ulphy_cf32,
    grid_len: usize,
    combiner: *mut ulphy_nr_pucch_combiner,
    measurements: *mut ulphy_measurements,
) -> ulphy_status {
    call(|args| {
        let (rx, plan, grid) = ulphy_nr_pucch_rx::start(args, rx, plan, grid, grid_len)?;
        let combiner = &mut args.handle_mut("combiner", combiner)?.0;
        let measurements = args.optional_report("measurements", measurements)?;
        let reception = rx.reception.insert(rx.receiver.as_mut().receive_repetition(plan, grid, combiner)?);
        report_measurements(measurements, reception.measurements(), false);
        Ok(())
    })
}

/// The same without the cost of decoding, for a slot after which no result is wanted.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_pucch_add_repetition(
    rx: *mut ulphy_nr_pucch_rx,
    plan: *const ulphy_nr_pucch_plan,
    grid: *const ulphy_cf32,
    grid_len: usize,
    combiner: *mut ulphy_nr_pucch_combiner,
) -> ulphy_status {
    call(|args| {
        let (rx, plan, grid) = ulphy_nr_pucch_rx::start(args, rx, plan, grid, grid_len)?;
        Ok(rx.receiver.as_mut().add_repetition(plan, grid, &mut args.handle_mut("combiner", combiner)?.0)?)
    })
}

/// Sets the flag `sr` if format 0 or 1 carried a positive scheduling request, alone or on an `sr_occasion`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_pucch_decode_sr(rx: *mut ulphy_nr_pucch_rx, sr: *mut u32) -> ulphy_status {
    call(|args| {
        let reception = args.handle_mut("rx", rx)?.reception()?;
        args.result("sr", sr)?.write(reception.sr()?.into());
        Ok(())
    })
}

/// Decodes the UCI type `control`: `ULPHY_UCI` or `ULPHY_CSI2`. `bytes_len` is its payload size, rounded up to whole
/// bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_pucch_decode_control(
    rx: *mut ulphy_nr_pucch_rx,
    control: u32,
    bytes: *mut u8,
    bytes_len: usize,
    verdict: *mut ulphy_verdict,
) -> ulphy_status {
    call(|args| {
        let reception = args.handle_mut("rx", rx)?.reception()?;
        let (bytes, verdict) = (args.output("bytes", bytes, bytes_len)?, args.result("verdict", verdict)?);
        let found = choose!("control", control,
            ULPHY_UCI => reception.uci(bytes)?,
            ULPHY_CSI2 => reception.csi2(bytes)?,
        );
        verdict.write(found.into());
        Ok(())
    })
}

/// Sets the size of CSI part 2, which follows from the decoded part 1. Plan with a `sizing` that does not depend on it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_pucch_set_csi2_bits(rx: *mut ulphy_nr_pucch_rx, bits: u32) -> ulphy_status {
    call(|args| Ok(args.handle_mut("rx", rx)?.reception()?.set_csi2_bits(narrow("bits", bits)?)?))
}
