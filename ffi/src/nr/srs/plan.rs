//! The plan of an NR SRS.

use ulphy::nr::srs::Plan;

use crate::args::{Args, call, create, free, read, ready};
use crate::*;

/// A validated NR SRS grant, with its symbols and PRBs in one slot. Allocate one at start-up and set it in each
/// slot. In one that the UE does not sound, it has no symbol.
#[derive(Debug)]
pub struct ulphy_nr_srs_plan(Option<Plan>);

impl ulphy_nr_srs_plan {
    pub(crate) unsafe fn get<'a>(args: &mut Args, plan: *const Self) -> Outcome<&'a Plan> {
        ready("plan", args.handle("plan", plan)?.0.as_ref(), NOT_PLANNED)
    }
}

/// The place and the sizes of an NR SRS.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct ulphy_nr_srs_info {
    /// The struct's size.
    pub size: u32,
    /// The REs of the grid that the transmitter needs: ports × symbols × subcarriers.
    pub grid_len: u32,
    /// The antenna ports.
    pub ports: u32,
    /// The slots after which it sounds again: 1 for an aperiodic SRS.
    pub period: u32,
    /// The REs of one port in one symbol.
    pub sequence_length: u32,
    /// The symbols that sound, which follow each other. There is none in a slot that the periodicity does not select.
    pub srs_symbols: u32,
    /// The number of the first in the slot.
    pub first_symbol: u32,
    /// The PRBs of each.
    pub prbs: u32,
    /// The lowest PRB of each, counted from the carrier's first.
    pub prb_start: [u32; 14],
}

growable!(ulphy_nr_srs_info, ulphy_nr_srs_info_init, last: prb_start);

/// Allocates an empty plan.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_srs_plan_new(plan: *mut *mut ulphy_nr_srs_plan) -> ulphy_status {
    create("plan", plan, || Ok(ulphy_nr_srs_plan(None)))
}

/// Frees a plan.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_srs_plan_free(plan: *mut ulphy_nr_srs_plan) {
    free(plan);
}

/// Checks and plans `grant`. A failure leaves the plan empty, so that an old grant is never used by mistake.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_srs_plan_set(
    plan: *mut ulphy_nr_srs_plan,
    carrier: *const ulphy_nr_carrier,
    grant: *const ulphy_nr_srs_grant,
) -> ulphy_status {
    call(|args| {
        let plan = args.handle_mut("plan", plan)?;
        plan.0 = None;
        plan.0 = Some(Plan::new(&read_carrier(carrier)?, &read("grant", grant)?.convert()?)?);
        Ok(())
    })
}

/// Gives the plan's place and sizes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_srs_plan_info(
    plan: *const ulphy_nr_srs_plan,
    info: *mut ulphy_nr_srs_info,
) -> ulphy_status {
    call(|args| {
        let plan = ulphy_nr_srs_plan::get(args, plan)?;
        let mut found = ulphy_nr_srs_info {
            grid_len: plan.grid_len() as u32,
            ports: plan.ports().into(),
            period: plan.period().into(),
            sequence_length: plan.sequence_len() as u32,
            srs_symbols: plan.symbols().len() as u32,
            first_symbol: plan.symbols().start as u32,
            ..Default::default()
        };
        for (start, (_, prbs)) in found.prb_start.iter_mut().zip(plan.allocations()) {
            (*start, found.prbs) = (prbs.start.into(), prbs.count.into());
        }
        args.report("info", info)?.write(found);
        Ok(())
    })
}
