//! The receiver of an LTE PUCCH.

use ulphy::lte::pucch::{Plan, Receiver, Reception};

use crate::args::{Args, call, create, free, ready};
use crate::members::refuse;
use crate::*;

/// The most plans that `ulphy_lte_pucch_receive_all` takes in one call.
pub const ULPHY_LTE_PUCCH_MAX_USERS: u32 = 512;

/// The receiver of an LTE PUCCH in any format, with the users that it received last.
pub struct ulphy_lte_pucch_rx {
    receiver: Receiver,
    /// Both have room for the most users, and never grow.
    plans: Vec<Plan>,
    receptions: Vec<Reception>,
    is_received: bool,
}

impl ulphy_lte_pucch_rx {
    unsafe fn receive(
        &mut self,
        args: &mut Args,
        plans: &[*const ulphy_lte_pucch_plan],
        grid: &[ulphy_cf32],
    ) -> Outcome {
        if plans.len() > ULPHY_LTE_PUCCH_MAX_USERS as usize {
            let rule = format_args!("has length {}, more than ULPHY_LTE_PUCCH_MAX_USERS", plans.len());
            return Err(Failure::new(ULPHY_ERROR_LENGTH, "plans", rule));
        }
        self.plans.clear();
        for &plan in plans {
            self.plans.push(args.briefly(|args| ulphy_lte_pucch_plan::get(args, "plan", plan).copied())?);
        }
        self.receiver.receive_all(&self.plans, grid, &mut self.receptions[..plans.len()])?;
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
        let receptions = ready("rx", rx.is_received.then(|| &rx.receptions[..rx.plans.len()]), NOT_RECEIVED)?;
        receptions.get(user as usize).ok_or_else(|| refuse("user", user, "but the last receive had no such plan"))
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
        let ((options, isa), users) = (read_options(options)?, ULPHY_LTE_PUCCH_MAX_USERS as usize);
        let mut receiver = Receiver::with_isa(&read_cell(cell)?, int!(options.antennas), isa)?;
        receiver.set_false_alarm_rate(options.false_alarm_rate)?;
        let (plans, receptions) = (Vec::with_capacity(users), vec![Reception::default(); users]);
        Ok(ulphy_lte_pucch_rx { receiver, plans, receptions, is_received: false })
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
    call(|args| {
        let (rx, grid) = (ulphy_lte_pucch_rx::start(args, rx)?, args.input("grid", grid, grid_len)?);
        let measurements = args.optional_report("measurements", measurements)?;
        rx.receive(args, &[plan], grid)?;
        report_measurements(measurements, rx.receptions[0].measurements(), false);
        Ok(())
    })
}

/// The same for many `plans`, on any PRBs and in any order. In formats 1 to 2b, a PRB is correlated only once for all
/// its users. Until the next receive, `user` is an index into `plans`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_pucch_receive_all(
    rx: *mut ulphy_lte_pucch_rx,
    plans: *const *const ulphy_lte_pucch_plan,
    plans_len: usize,
    grid: *const ulphy_cf32,
    grid_len: usize,
) -> ulphy_status {
    call(|args| {
        let rx = ulphy_lte_pucch_rx::start(args, rx)?;
        let (plans, grid) = (args.input("plans", plans, plans_len)?, args.input("grid", grid, grid_len)?);
        rx.receive(args, plans, grid)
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
