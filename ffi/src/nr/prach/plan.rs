//! The grant and the plan of an NR PRACH.

use ulphy::nr::SubcarrierSpacing;
use ulphy::nr::prach::{Format, Grant, Plan};

pub use self::ulphy_nr_prach_format::*;
use crate::args::{Args, call, create, free, read, ready};
use crate::members::refuse;
use crate::*;

/// The format of an NR preamble.
#[repr(u32)]
pub enum ulphy_nr_prach_format {
    /// Format 0.
    ULPHY_PRACH_FORMAT_0 = 0,
    /// Format 1.
    ULPHY_PRACH_FORMAT_1 = 1,
    /// Format 2.
    ULPHY_PRACH_FORMAT_2 = 2,
    /// Format 3.
    ULPHY_PRACH_FORMAT_3 = 3,
    /// Format A1.
    ULPHY_PRACH_FORMAT_A1 = 4,
    /// Format A2.
    ULPHY_PRACH_FORMAT_A2 = 5,
    /// Format A3.
    ULPHY_PRACH_FORMAT_A3 = 6,
    /// Format B1.
    ULPHY_PRACH_FORMAT_B1 = 7,
    /// Format B2.
    ULPHY_PRACH_FORMAT_B2 = 8,
    /// Format B3.
    ULPHY_PRACH_FORMAT_B3 = 9,
    /// Format B4.
    ULPHY_PRACH_FORMAT_B4 = 10,
    /// Format C0.
    ULPHY_PRACH_FORMAT_C0 = 11,
    /// Format C2.
    ULPHY_PRACH_FORMAT_C2 = 12,
}

/// One preamble on one NR PRACH occasion.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct ulphy_nr_prach_grant {
    /// The struct's size.
    pub size: u32,
    /// The carrier's slot. Where the PRACH's slots are longer, it must start one; in formats 0 to 3 those are subframes.
    pub slot: u32,
    /// A `ulphy_nr_prach_format`; of a mixed format, the one that this occasion uses.
    pub format: u32,
    /// The subcarrier spacing of a short format: 15, 30, 60 or 120. Default `ULPHY_NONE`: the carrier's.
    pub msg1_subcarrier_spacing_khz: u32,
    /// L_RA: 139, 571, 839 or 1151. Default `ULPHY_NONE`: 839 in formats 0 to 3, and otherwise 139.
    pub sequence_length: u32,
    /// The occasion's first symbol, at the PRACH's spacing from the start of `slot`; in formats 0 to 3, 0 or 7 at 15 kHz.
    pub starting_symbol: u32,
    /// The lowest occasion's first PRB, counted from the bandwidth part's.
    pub msg1_frequency_start: u32,
    /// n_RA, 0..=7: which of the occasions that lie side by side.
    pub fdm_index: u32,
    /// The logical index of the cell's first root, up to L_RA - 2.
    pub root_sequence_index: u32,
    /// `zeroCorrelationZoneConfig`, 0..=15; in a restricted set, up to the last that its table has.
    pub zero_correlation_zone: u32,
    /// A `ulphy_restricted_set`. The short formats are unrestricted.
    pub restricted_set: u32,
    /// The preamble's index, 0..=63. A receiver searches for all of them, whichever this is.
    pub preamble: u32,
}

growable!(ulphy_nr_prach_grant, ulphy_nr_prach_grant_init, last: preamble,
    msg1_subcarrier_spacing_khz: ULPHY_NONE,
    sequence_length: ULPHY_NONE,
);

impl ulphy_nr_prach_grant {
    pub(crate) fn convert(&self) -> Outcome<Grant> {
        let format = Format::ALL.get(self.format as usize);
        let format = *format.ok_or_else(|| refuse("format", self.format, "but must be a ulphy_nr_prach_format"))?;
        let mut grant = Grant::new(format, int!(self.root_sequence_index), int!(self.zero_correlation_zone));
        (grant.slot, grant.starting_symbol) = (int!(self.slot), int!(self.starting_symbol));
        grant.msg1_subcarrier_spacing = msg1_spacing(self.msg1_subcarrier_spacing_khz)?;
        grant.sequence_length = optional!(self.sequence_length);
        (grant.msg1_frequency_start, grant.fdm_index) = (int!(self.msg1_frequency_start), int!(self.fdm_index));
        (grant.restricted_set, grant.preamble) = (restricted_set(self.restricted_set)?, int!(self.preamble));
        Ok(grant)
    }
}

pub(super) fn msg1_spacing(khz: u32) -> Outcome<Option<SubcarrierSpacing>> {
    let spacing = (khz != ULPHY_NONE).then(|| SubcarrierSpacing::from_khz(khz)).transpose();
    spacing.map_err(|_| refuse("msg1_subcarrier_spacing_khz", khz, "but must be 15, 30, 60 or 120"))
}

/// A validated NR PRACH grant, with its root and cyclic shift. Allocate one at start-up and set it for each preamble.
#[derive(Debug)]
pub struct ulphy_nr_prach_plan(Option<Plan>);

impl ulphy_nr_prach_plan {
    pub(crate) unsafe fn get<'a>(args: &mut Args, plan: *const Self) -> Outcome<&'a Plan> {
        ready("plan", args.handle("plan", plan)?.0.as_ref(), NOT_PLANNED)
    }
}

/// The sizes and the sequence of an NR PRACH.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct ulphy_nr_prach_info {
    /// The struct's size.
    pub size: u32,
    /// The carrier's slots from the grant's to the one in which the preamble ends.
    pub slots: u32,
    /// The occasion's first PRB, counted from the carrier's.
    pub prb_start: u32,
    /// Its PRBs.
    pub prb_count: u32,
    /// L_RA, the length of the sequence.
    pub sequence_len: u32,
    /// The spacing of its subcarriers.
    pub spacing_hz: u32,
    /// How often it is sent.
    pub repetitions: u32,
    /// u, the preamble's physical root.
    pub root: u32,
    /// C_v, its cyclic shift.
    pub cyclic_shift: u32,
    /// N_CS, the step between cyclic shifts.
    pub n_cs: u32,
    /// How many roots the cell's 64 preambles take.
    pub roots: u32,
}

growable!(ulphy_nr_prach_info, ulphy_nr_prach_info_init, last: roots);

/// Allocates an empty plan.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_prach_plan_new(plan: *mut *mut ulphy_nr_prach_plan) -> ulphy_status {
    create("plan", plan, || Ok(ulphy_nr_prach_plan(None)))
}

/// Frees a plan.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_prach_plan_free(plan: *mut ulphy_nr_prach_plan) {
    free(plan);
}

/// Checks and plans `grant`. A failure leaves the plan empty, so that an old grant is never used by mistake.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_prach_plan_set(
    plan: *mut ulphy_nr_prach_plan,
    carrier: *const ulphy_nr_carrier,
    grant: *const ulphy_nr_prach_grant,
) -> ulphy_status {
    call(|args| {
        let plan = args.handle_mut("plan", plan)?;
        plan.0 = None;
        plan.0 = Some(Plan::new(&read_carrier(carrier)?, &read("grant", grant)?.convert()?)?);
        Ok(())
    })
}

/// Gives the plan's sizes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_prach_plan_info(
    plan: *const ulphy_nr_prach_plan,
    info: *mut ulphy_nr_prach_info,
) -> ulphy_status {
    call(|args| {
        let plan = ulphy_nr_prach_plan::get(args, plan)?;
        args.report("info", info)?.write(ulphy_nr_prach_info {
            slots: plan.slots().into(),
            prb_start: plan.prbs().start.into(),
            prb_count: plan.prbs().count.into(),
            spacing_hz: plan.spacing_hz(),
            repetitions: plan.grant().format.repetitions() as u32,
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
