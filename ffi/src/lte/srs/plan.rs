//! The plan of an LTE SRS.

use ulphy::lte::srs::Plan;

use crate::args::{Args, call, create, free, read, ready};
use crate::*;

/// A validated LTE SRS grant, with its symbols and PRBs in one subframe. Allocate one at start-up and set it in each
/// subframe. In one that the UE does not sound, it has no symbol.
#[derive(Debug)]
pub struct ulphy_lte_srs_plan(Option<Plan>);

impl ulphy_lte_srs_plan {
    pub(crate) unsafe fn get<'a>(args: &mut Args, plan: *const Self) -> Outcome<&'a Plan> {
        ready("plan", args.handle("plan", plan)?.0.as_ref(), NOT_PLANNED)
    }
}

/// The place and the sizes of an LTE SRS.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct ulphy_lte_srs_info {
    /// The struct's size.
    pub size: u32,
    /// The REs of the grid that the transmitter needs: ports × symbols × subcarriers.
    pub grid_len: u32,
    /// The antenna ports.
    pub ports: u32,
    /// The subframes after which this one's place in the schedule comes again.
    pub period: u32,
    /// The REs of one port in one symbol.
    pub sequence_length: u32,
    /// The symbols that sound: 0, 1, or in UpPTS 2.
    pub srs_symbols: u32,
    /// The number of each in the subframe.
    pub symbol: [u32; 2],
    /// The lowest PRB of each.
    pub prb_start: [u32; 2],
    /// The PRBs of each.
    pub prbs: [u32; 2],
}

growable!(ulphy_lte_srs_info, ulphy_lte_srs_info_init, last: prbs);

/// Allocates an empty plan.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_srs_plan_new(plan: *mut *mut ulphy_lte_srs_plan) -> ulphy_status {
    create("plan", plan, || Ok(ulphy_lte_srs_plan(None)))
}

/// Frees a plan.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_srs_plan_free(plan: *mut ulphy_lte_srs_plan) {
    free(plan);
}

/// Checks and plans `grant`. A failure leaves the plan empty, so that an old grant is never used by mistake.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_srs_plan_set(
    plan: *mut ulphy_lte_srs_plan,
    cell: *const ulphy_lte_cell,
    grant: *const ulphy_lte_srs_grant,
) -> ulphy_status {
    call(|args| {
        let plan = args.handle_mut("plan", plan)?;
        plan.0 = None;
        plan.0 = Some(Plan::new(&read_cell(cell)?, &read("grant", grant)?.convert()?)?);
        Ok(())
    })
}

/// Gives the plan's place and sizes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_srs_plan_info(
    plan: *const ulphy_lte_srs_plan,
    info: *mut ulphy_lte_srs_info,
) -> ulphy_status {
    call(|args| {
        let plan = ulphy_lte_srs_plan::get(args, plan)?;
        let mut found = ulphy_lte_srs_info {
            grid_len: plan.grid_len() as u32,
            ports: plan.ports().into(),
            period: plan.period().into(),
            sequence_length: plan.sequence_len() as u32,
            srs_symbols: plan.allocations().count() as u32,
            ..Default::default()
        };
        for (at, (symbol, prbs)) in plan.allocations().enumerate() {
            (found.symbol[at], found.prb_start[at], found.prbs[at]) =
                (symbol as u32, prbs.start.into(), prbs.count.into());
        }
        args.report("info", info)?.write(found);
        Ok(())
    })
}
