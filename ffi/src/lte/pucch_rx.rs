//! The receiver of an LTE PUCCH.

use ulphy::lte::pucch::{Plan, Receiver, Reception};

use crate::args::{Args, call, create, free};
use crate::users::Users;
use crate::*;

/// The most plans that `ulphy_lte_pucch_receive_all` takes in one call.
pub const ULPHY_LTE_PUCCH_MAX_USERS: u32 = 512;

/// The receiver of an LTE PUCCH in any format, with the users that it received last.
pub struct ulphy_lte_pucch_rx {
    receiver: Receiver,
    users: Users<Plan, Reception>,
    is_received: bool,
}

impl ulphy_lte_pucch_rx {
    unsafe fn receive(
        &mut self,
        args: &mut Args,
        plans: &[*const ulphy_lte_pucch_plan],
        hints: &[*const ulphy_hints],
        grid: &[ulphy_cf32],
    ) -> Outcome {
        self.users
            .fill(plans, hints, |plan| args.briefly(|args| ulphy_lte_pucch_plan::get(args, "plan", plan).copied()))?;
        let Users { plans, hints, results } = &mut self.users;
        self.receiver.receive_all_with(plans, hints, grid, &mut results[..plans.len()])?;
        self.is_received = true;
        Ok(())
    }

    unsafe fn start<'a>(args: &mut Args, rx: *mut Self) -> Outcome<&'a mut Self> {
        let rx = args.handle_mut("rx", rx)?;
        rx.is_received = false;
        Ok(rx)
    }

    unsafe fn reception<'a>(args: &mut Args, rx: *const Self, user: u32) -> Outcome<&'a Reception> {
        let rx = args.handle("rx", rx)?;
        rx.users.result(rx.is_received, user)
    }
}

/// Builds a receiver. It reads the options `isa`, `antennas` and `false_alarm_rate`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_pucch_rx_new(
    cell: *const ulphy_lte_cell,
    options: *const ulphy_options,
    rx: *mut *mut ulphy_lte_pucch_rx,
) -> ulphy_status {
    create("rx", rx, || {
        let (options, isa) = read_options(options)?;
        let mut receiver = Receiver::with_isa(&read_cell(cell)?, int!(options.antennas), isa)?;
        receiver.set_false_alarm_rate(options.false_alarm_rate)?;
        Ok(ulphy_lte_pucch_rx { receiver, users: Users::new(ULPHY_LTE_PUCCH_MAX_USERS), is_received: false })
    })
}

/// Frees a receiver.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_pucch_rx_free(rx: *mut ulphy_lte_pucch_rx) {
    free(rx);
}

/// Detects and decodes one PUCCH, whatever other users its PRB has. `grid` holds one subframe for each antenna, at any
/// gain. `measurements` may be null. Until the next receive, the fields are those of `user` 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_pucch_receive(
    rx: *mut ulphy_lte_pucch_rx,
    plan: *const ulphy_lte_pucch_plan,
    grid: *const ulphy_cf32,
    grid_len: usize,
    measurements: *mut ulphy_measurements,
) -> ulphy_status {
    ulphy_lte_pucch_receive_with(rx, plan, grid, grid_len, std::ptr::null(), measurements)
}

/// The same with what the caller knows beforehand. `hints` may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_pucch_receive_with(
    rx: *mut ulphy_lte_pucch_rx,
    plan: *const ulphy_lte_pucch_plan,
    grid: *const ulphy_cf32,
    grid_len: usize,
    hints: *const ulphy_hints,
    measurements: *mut ulphy_measurements,
) -> ulphy_status {
    call(|args| {
        let (rx, grid) = (ulphy_lte_pucch_rx::start(args, rx)?, args.input("grid", grid, grid_len)?);
        let measurements = args.optional_report("measurements", measurements)?;
        rx.receive(args, &[plan], &[hints], grid)?;
        report_measurements(measurements, rx.users.results[0].measurements(), false);
        Ok(())
    })
}

/// The same for many `plans`, on any PRBs and in any order. In formats 1 to 2b, the users of a PRB are fitted
/// together. Until the next receive, `user` is an index into `plans`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_pucch_receive_all(
    rx: *mut ulphy_lte_pucch_rx,
    plans: *const *const ulphy_lte_pucch_plan,
    plans_len: usize,
    grid: *const ulphy_cf32,
    grid_len: usize,
) -> ulphy_status {
    ulphy_lte_pucch_receive_all_with(rx, plans, plans_len, std::ptr::null(), 0, grid, grid_len)
}

/// The same with `hints`, which is empty, or has a pointer for each plan, which may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_pucch_receive_all_with(
    rx: *mut ulphy_lte_pucch_rx,
    plans: *const *const ulphy_lte_pucch_plan,
    plans_len: usize,
    hints: *const *const ulphy_hints,
    hints_len: usize,
    grid: *const ulphy_cf32,
    grid_len: usize,
) -> ulphy_status {
    call(|args| {
        let (rx, hints) = (ulphy_lte_pucch_rx::start(args, rx)?, args.input("hints", hints, hints_len)?);
        let (plans, grid) = (args.input("plans", plans, plans_len)?, args.input("grid", grid, grid_len)?);
        rx.receive(args, plans, hints, grid)
    })
}

/// Gives a user's measurements. In channel selection, take the detected resource with the greatest `signal_power`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_pucch_measurements(
    rx: *const ulphy_lte_pucch_rx,
    user: u32,
    measurements: *mut ulphy_measurements,
) -> ulphy_status {
    call(|args| {
        let reception = ulphy_lte_pucch_rx::reception(args, rx, user)?;
        report_measurements(Some(args.report("measurements", measurements)?), reception.measurements(), false);
        Ok(())
    })
}

/// Sets the flag `sr` if a user sent a positive scheduling request, in format 1 or on an `sr_occasion` of format 3.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_pucch_decode_sr(
    rx: *const ulphy_lte_pucch_rx,
    user: u32,
    sr: *mut u32,
) -> ulphy_status {
    call(|args| {
        let reception = ulphy_lte_pucch_rx::reception(args, rx, user)?;
        args.result("sr", sr)?.write(reception.sr()?.into());
        Ok(())
    })
}

/// Gives a user's UCI of the type `control`: `ULPHY_ACK` or `ULPHY_CQI`. `bytes_len` is its size, rounded up to whole
/// bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_pucch_decode_control(
    rx: *const ulphy_lte_pucch_rx,
    user: u32,
    control: u32,
    bytes: *mut u8,
    bytes_len: usize,
    verdict: *mut ulphy_verdict,
) -> ulphy_status {
    call(|args| {
        let reception = ulphy_lte_pucch_rx::reception(args, rx, user)?;
        let (bytes, verdict) = (args.output("bytes", bytes, bytes_len)?, args.result("verdict", verdict)?);
        let found = choose!("control", control,
            ULPHY_ACK => reception.ack(bytes)?,
            ULPHY_CQI => reception.cqi(bytes)?,
        );
        verdict.write(found.into());
        Ok(())
    })
}
