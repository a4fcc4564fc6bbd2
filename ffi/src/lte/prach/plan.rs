//! The grant and the plan of an LTE PRACH.

use ulphy::lte::prach::{Format, Grant, Plan};

use crate::args::{Args, call, create, free, read, ready};
use crate::*;

/// One preamble on one LTE PRACH occasion.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct ulphy_lte_prach_grant {
    /// The struct's size.
    pub size: u32,
    /// The subframe in which it starts, 0..=9; in format 4, 1 or 6.
    pub subframe: u32,
    /// The preamble format, 0..=4.
    pub format: u32,
    /// n_PRB^RA, the first of its six PRBs.
    pub prb_start: u32,
    /// The logical index of the cell's first root, 0..=837; up to 137 in format 4.
    pub root_sequence_index: u32,
    /// `zeroCorrelationZoneConfig`, 0..=15; up to 14 in type A, 12 in type B and 6 in format 4.
    pub zero_correlation_zone: u32,
    /// A `ulphy_restricted_set`. Format 4 is unrestricted.
    pub restricted_set: u32,
    /// The preamble's index, 0..=63. A receiver searches for all of them, whichever this is.
    pub preamble: u32,
}

growable!(ulphy_lte_prach_grant, ulphy_lte_prach_grant_init, last: preamble);

impl ulphy_lte_prach_grant {
    pub(crate) fn convert(&self) -> Outcome<Grant> {
        let format =
            choose!(self.format, 0 => Format::F0, 1 => Format::F1, 2 => Format::F2, 3 => Format::F3, 4 => Format::F4);
        let mut grant = Grant::new(format, int!(self.root_sequence_index), int!(self.zero_correlation_zone));
        (grant.subframe, grant.prb_start, grant.preamble) =
            (int!(self.subframe), int!(self.prb_start), int!(self.preamble));
        grant.restricted_set = restricted_set(self.restricted_set)?;
        Ok(grant)
    }
}

/// A validated LTE PRACH grant, with its root and cyclic shift. Allocate one at start-up and set it for each preamble.
#[derive(Debug)]
pub struct ulphy_lte_prach_plan(Option<Plan>);

impl ulphy_lte_prach_plan {
    pub(crate) unsafe fn get<'a>(args: &mut Args, plan: *const Self) -> Outcome<&'a Plan> {
        ready("plan", args.handle("plan", plan)?.0.as_ref(), NOT_PLANNED)
    }
}

/// The sizes and the sequence of an LTE PRACH.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct ulphy_lte_prach_info {
    /// The struct's size.
    pub size: u32,
    /// The subframes that the preamble lies in. Each has 15 × `fft_size` samples.
    pub subframes: u32,
    /// N_ZC, the length of the sequence.
    pub sequence_len: u32,
    /// u, the preamble's physical root.
    pub root: u32,
    /// C_v, its cyclic shift.
    pub cyclic_shift: u32,
    /// N_CS, the step between cyclic shifts.
    pub n_cs: u32,
    /// How many roots the cell's 64 preambles take.
    pub roots: u32,
}

growable!(ulphy_lte_prach_info, ulphy_lte_prach_info_init, last: roots);

/// Allocates an empty plan.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_prach_plan_new(plan: *mut *mut ulphy_lte_prach_plan) -> ulphy_status {
    create("plan", plan, || Ok(ulphy_lte_prach_plan(None)))
}

/// Frees a plan.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_prach_plan_free(plan: *mut ulphy_lte_prach_plan) {
    free(plan);
}

/// Checks and plans `grant`. A failure leaves the plan empty, so that an old grant is never used by mistake.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_prach_plan_set(
    plan: *mut ulphy_lte_prach_plan,
    cell: *const ulphy_lte_cell,
    grant: *const ulphy_lte_prach_grant,
) -> ulphy_status {
    call(|args| {
        let plan = args.handle_mut("plan", plan)?;
        plan.0 = None;
        plan.0 = Some(Plan::new(&read_cell(cell)?, &read("grant", grant)?.convert()?)?);
        Ok(())
    })
}

/// Gives the plan's sizes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_prach_plan_info(
    plan: *const ulphy_lte_prach_plan,
    info: *mut ulphy_lte_prach_info,
) -> ulphy_status {
    call(|args| {
        let plan = ulphy_lte_prach_plan::get(args, plan)?;
        args.report("info", info)?.write(ulphy_lte_prach_info {
            subframes: plan.subframes().into(),
            sequence_len: plan.sequence_len() as u32,
            root: plan.root().into(),
            cyclic_shift: plan.cyclic_shift().into(),
            n_cs: plan.n_cs().into(),
            roots: plan.roots() as u32,
            ..Default::default()
        });
        Ok(())
    })
}
