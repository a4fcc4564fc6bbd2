//! The plan of an LTE PUCCH.

use ulphy::lte::pucch::Plan;

use crate::args::{Args, call, create, free, read, ready};
use crate::*;

/// A validated LTE PUCCH grant, with its resource worked out. Allocate one at start-up and set it in each subframe.
#[derive(Debug)]
pub struct ulphy_lte_pucch_plan(Option<Plan>);

impl ulphy_lte_pucch_plan {
    pub(crate) unsafe fn get<'a>(args: &mut Args, field: &'static str, plan: *const Self) -> Outcome<&'a Plan> {
        ready(field, args.handle(field, plan)?.0.as_ref(), NOT_PLANNED)
    }
}

/// The sizes and the place of an LTE PUCCH.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct ulphy_lte_pucch_info {
    /// The struct's size.
    pub size: u32,
    /// The REs of the grid that the transmitter needs: symbols × subcells.
    pub grid_len: u32,
    /// The PRB in each of the two slots.
    pub prb: [u32; 2],
    /// The scrambled bits: 20 in formats 2 to 2b, 48 in format 3, else 0.
    pub codeword_bits: u32,
}

growable!(ulphy_lte_pucch_info, ulphy_lte_pucch_info_init, last: codeword_bits);

/// Allocates an empty plan.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_pucch_plan_new(plan: *mut *mut ulphy_lte_pucch_plan) -> ulphy_status {
    create("plan", plan, || Ok(ulphy_lte_pucch_plan(None)))
}

/// Frees a plan.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_pucch_plan_free(plan: *mut ulphy_lte_pucch_plan) {
    free(plan);
}

/// Checks and plans `grant`. A failure leaves the plan empty, so that an old grant is never used by mistake.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_pucch_plan_set(
    plan: *mut ulphy_lte_pucch_plan,
    cell: *const ulphy_lte_cell,
    grant: *const ulphy_lte_pucch_grant,
) -> ulphy_status {
    call(|args| {
        let plan = args.handle_mut("plan", plan)?;
        plan.0 = None;
        let cell = read_cell(cell)?;
        plan.0 = Some(Plan::new(&cell, &read("grant", grant)?.convert()?)?);
        Ok(())
    })
}

/// Gives the plan's sizes and PRBs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_pucch_plan_info(
    plan: *const ulphy_lte_pucch_plan,
    info: *mut ulphy_lte_pucch_info,
) -> ulphy_status {
    call(|args| {
        let plan = ulphy_lte_pucch_plan::get(args, "plan", plan)?;
        args.report("info", info)?.write(ulphy_lte_pucch_info {
            grid_len: plan.grid_len() as u32,
            prb: plan.prbs().map(u32::from),
            codeword_bits: plan.codeword_bits() as u32,
            ..Default::default()
        });
        Ok(())
    })
}
