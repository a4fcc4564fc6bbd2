//! The receiver of an NR PUCCH.

use std::ptr::NonNull;

use ulphy::nr::pucch::{Combiner, Detection, Plan, Receiver, Reception};

use crate::args::{Args, call, create, free, ready};
use crate::members::narrow;
use crate::users::Users;
use crate::*;

/// The most plans that `ulphy_nr_pucch_detect_all` takes in one call.
pub const ULPHY_NR_PUCCH_MAX_USERS: u32 = 512;

/// The receiver of an NR PUCCH in any format, with the transmission that it received last.
pub struct ulphy_nr_pucch_rx {
    /// Borrows `receiver`, so it is dropped before any other use of that.
    reception: Option<Reception<'static>>,
    /// An owned box.
    receiver: NonNull<Receiver>,
    users: Users<Plan, Detection>,
    is_detected: bool,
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
        (rx.reception, rx.is_detected) = (None, false);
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
        Ok(ulphy_nr_pucch_rx {
            reception: None,
            receiver: Box::leak(Box::new(receiver)).into(),
            users: Users::new(ULPHY_NR_PUCCH_MAX_USERS),
            is_detected: false,
        })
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
    ulphy_nr_pucch_receive_with(rx, plan, grid, grid_len, std::ptr::null(), measurements)
}

/// The same with what the caller knows beforehand. `hints` may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_pucch_receive_with(
    rx: *mut ulphy_nr_pucch_rx,
    plan: *const ulphy_nr_pucch_plan,
    grid: *const ulphy_cf32,
    grid_len: usize,
    hints: *const ulphy_hints,
    measurements: *mut ulphy_measurements,
) -> ulphy_status {
    call(|args| {
        let (rx, plan, grid) = ulphy_nr_pucch_rx::start(args, rx, plan, grid, grid_len)?;
        let (hints, measurements) = (read_hints(hints)?, args.optional_report("measurements", measurements)?);
        let reception = rx.reception.insert(rx.receiver.as_mut().receive_with(plan, grid, &hints)?);
        report_measurements(measurements, reception.measurements(), false);
        Ok(())
    })
}

/// Detects the users of many `plans` of formats 0 and 1, on any PRBs and in any order. Those that share their PRBs are
/// fitted together. `hints` is empty, or has a pointer for each plan, which may be null. Until the next receive,
/// `ulphy_nr_pucch_detection` gives each user's result.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_pucch_detect_all(
    rx: *mut ulphy_nr_pucch_rx,
    plans: *const *const ulphy_nr_pucch_plan,
    plans_len: usize,
    hints: *const *const ulphy_hints,
    hints_len: usize,
    grid: *const ulphy_cf32,
    grid_len: usize,
) -> ulphy_status {
    call(|args| {
        let rx = args.handle_mut("rx", rx)?;
        (rx.reception, rx.is_detected) = (None, false);
        let (plans, hints) = (args.input("plans", plans, plans_len)?, args.input("hints", hints, hints_len)?);
        rx.users
            .fill(plans, hints, |plan| args.briefly(|args| ulphy_nr_pucch_plan::get(args, "plan", plan).copied()))?;
        let Users { plans, hints, results } = &mut rx.users;
        rx.receiver.as_mut().detect_all(
            plans,
            hints,
            args.input("grid", grid, grid_len)?,
            &mut results[..plans.len()],
        )?;
        rx.is_detected = true;
        Ok(())
    })
}

/// Gives what `ulphy_nr_pucch_detect_all` found of `user`, an index into its `plans`: the HARQ-ACK bits on top of the
/// byte `ack`, and the flag `sr`. Both are 0 if the plan lacks them, or unless the `measurements` say that the user was
/// detected.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_pucch_detection(
    rx: *const ulphy_nr_pucch_rx,
    user: u32,
    ack: *mut u8,
    sr: *mut u32,
    measurements: *mut ulphy_measurements,
) -> ulphy_status {
    call(|args| {
        let rx = args.handle("rx", rx)?;
        let (detection, mut byte) = (rx.users.result(rx.is_detected, user)?, [0]);
        let (ack, sr, measurements) =
            (args.result("ack", ack)?, args.result("sr", sr)?, args.report("measurements", measurements)?);
        ack.write(detection.uci(&mut byte).map_or(0, |_| byte[0]));
        sr.write(detection.sr().is_ok_and(|sr| sr).into());
        report_measurements(Some(measurements), detection.measurements(), false);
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
    ulphy_nr_pucch_combiner_clear_with(combiner, std::ptr::null())
}

/// The same with what the caller knows of that PUCCH beforehand. `hints` may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_pucch_combiner_clear_with(
    combiner: *mut ulphy_nr_pucch_combiner,
    hints: *const ulphy_hints,
) -> ulphy_status {
    call(|args| {
        args.handle_mut("combiner", combiner)?.0.clear_with(&read_hints(hints)?);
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

/// The same without a result, for a slot after which none is wanted.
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
