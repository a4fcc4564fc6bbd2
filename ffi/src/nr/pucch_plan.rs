//! The plan of an NR PUCCH.

use ulphy::nr::pucch::Plan;

use crate::args::{Args, call, create, free, read, ready};
use crate::*;

/// A validated NR PUCCH grant, with every size and position computed. Allocate one at start-up and set it in each slot.
#[derive(Debug)]
pub struct ulphy_nr_pucch_plan(Option<Plan>);

impl ulphy_nr_pucch_plan {
    pub(crate) unsafe fn get<'a>(args: &mut Args, field: &'static str, plan: *const Self) -> Outcome<&'a Plan> {
        ready(field, args.handle(field, plan)?.0.as_ref(), NOT_PLANNED)
    }
}

/// The sizes of an NR PUCCH.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct ulphy_nr_pucch_info {
    /// The struct's size.
    pub size: u32,
    /// The REs of the grid that the transmitter needs: symbols × subcarriers.
    pub grid_len: u32,
    /// The number of PRBs that are transmitted.
    pub prbs: u32,
    /// E_tot, the coded bits of formats 2 to 4.
    pub codeword_bits: u32,
    /// The part of E_tot that carries CSI part 2.
    pub csi2_coded_bits: u32,
}

growable!(ulphy_nr_pucch_info, ulphy_nr_pucch_info_init, last: csi2_coded_bits);

/// Allocates an empty plan.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_pucch_plan_new(plan: *mut *mut ulphy_nr_pucch_plan) -> ulphy_status {
    create("plan", plan, || Ok(ulphy_nr_pucch_plan(None)))
}

/// Frees a plan.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_pucch_plan_free(plan: *mut ulphy_nr_pucch_plan) {
    free(plan);
}

/// Checks and plans `grant`. A failure leaves the plan empty, so that an old grant is never used by mistake.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_pucch_plan_set(
    plan: *mut ulphy_nr_pucch_plan,
    carrier: *const ulphy_nr_carrier,
    grant: *const ulphy_nr_pucch_grant,
) -> ulphy_status {
    call(|args| {
        let plan = args.handle_mut("plan", plan)?;
        plan.0 = None;
        let carrier = read_carrier(carrier)?;
        plan.0 = Some(Plan::new(&carrier, &read("grant", grant)?.convert()?)?);
        Ok(())
    })
}

/// Gives the plan's sizes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_pucch_plan_info(
    plan: *const ulphy_nr_pucch_plan,
    info: *mut ulphy_nr_pucch_info,
) -> ulphy_status {
    call(|args| {
        let plan = ulphy_nr_pucch_plan::get(args, "plan", plan)?;
        args.report("info", info)?.write(ulphy_nr_pucch_info {
            grid_len: plan.grid_len() as u32,
            prbs: plan.prbs().into(),
            codeword_bits: plan.codeword_bits() as u32,
            csi2_coded_bits: plan.csi2_coded_bits() as u32,
            ..Default::default()
        });
        Ok(())
    })
}
