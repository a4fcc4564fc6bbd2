//! Downlink assignments, and the subframes and resources that answer them.

use arrayvec::ArrayVec;
use ulphy::lte::feedback::{self, Assignment, Scheduling};

pub use self::ulphy_lte_pdsch_scheduling::*;
use crate::args::{Args, call};
use crate::lte::duplex::duplex;
use crate::members::{flag, narrow};
use crate::*;

/// The most subframes in a downlink association set.
pub const ULPHY_LTE_MAX_ASSOCIATED: usize = 9;
/// Five cells of four subframes.
const MAX_ASSIGNMENTS: usize = 20;

/// How an LTE PDSCH was scheduled.
#[repr(u32)]
pub enum ulphy_lte_pdsch_scheduling {
    /// By a PDCCH on the primary cell, also across carriers.
    ULPHY_LTE_PDSCH_PDCCH = 0,
    /// By a PDCCH on a secondary cell, whose CCE has no PUCCH resource.
    ULPHY_LTE_PDSCH_SECONDARY_PDCCH = 1,
    /// Without a PDCCH, on the primary cell (SPS).
    ULPHY_LTE_PDSCH_SEMI_PERSISTENT = 2,
}

/// A PDSCH that an LTE UE detected, or a PDCCH that releases SPS, which counts as one decoded transport block. Start
/// from zeros: as an item of arrays, it has no `size`.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default)]
pub struct ulphy_lte_assignment {
    /// The serving cell of the PDSCH, counted in the order of RRC's indices: 0 is the primary cell.
    pub serving_cell: u32,
    /// The downlink subframe's number in its frame, 0..=9.
    pub subframe: u32,
    /// A `ulphy_lte_pdsch_scheduling`.
    pub scheduling: u32,
    /// With a PDCCH on the primary cell: n_CCE, its first CCE.
    pub cce: u32,
    /// With SPS: the entry of `n1PUCCH-AN-PersistentList` that the activation chose, 0..=2047.
    pub resource: u32,
    /// The DCI's DAI field, 0..=3, where 0 stands for the first assignment.
    pub dai: u32,
    /// The DCI's TPC field, 0..=3.
    pub tpc: u32,
    /// Flag: the first or only transport block was decoded.
    pub ack: u32,
    /// Flag: there is a second transport block.
    pub second_block: u32,
    /// Flag: that was decoded.
    pub second_ack: u32,
}

impl ulphy_lte_assignment {
    fn convert(&self) -> Outcome<Assignment> {
        let scheduling = choose!("assignment_scheduling", self.scheduling,
            ULPHY_LTE_PDSCH_PDCCH => Scheduling::Pdcch { cce: narrow("assignment_cce", self.cce)? },
            ULPHY_LTE_PDSCH_SECONDARY_PDCCH => Scheduling::SecondaryPdcch,
            ULPHY_LTE_PDSCH_SEMI_PERSISTENT => {
                Scheduling::SemiPersistent { resource: narrow("assignment_resource", self.resource)? }
            },
        );
        let subframe = narrow("assignment_subframe", self.subframe)?;
        let mut assignment = Assignment::new(subframe, scheduling, flag("assignment_ack", self.ack)?);
        assignment.serving_cell = narrow("assignment_serving_cell", self.serving_cell)?;
        assignment.dai = narrow("assignment_dai", self.dai)?;
        assignment.tpc = narrow("assignment_tpc", self.tpc)?;
        let second_ack = flag("assignment_second_ack", self.second_ack)?;
        assignment.second_ack = flag("assignment_second_block", self.second_block)?.then_some(second_ack);
        if second_ack && assignment.second_ack.is_none() {
            return Err(members::refuse("assignment_second_ack", 1, "but needs second_block"));
        }
        Ok(assignment)
    }
}

pub(super) unsafe fn read_assignments(
    args: &mut Args,
    start: *const ulphy_lte_assignment,
    len: usize,
) -> Outcome<ArrayVec<Assignment, MAX_ASSIGNMENTS>> {
    if len > MAX_ASSIGNMENTS {
        let rule = format_args!("has length {len}, but a subframe answers at most {MAX_ASSIGNMENTS}");
        return Err(Failure::new(ULPHY_ERROR_LENGTH, "assignments", rule));
    }
    args.input("assignments", start, len)?.iter().map(ulphy_lte_assignment::convert).collect()
}

/// Gives the downlink association set K of an uplink subframe n, which answers each subframe n − k (TS 36.213 Table
/// 10.1.3.1-1). `set` has room for `ULPHY_LTE_MAX_ASSOCIATED` items, of which `count` are written. In FDD, `tdd_config`
/// is `ULPHY_NONE` and K is {4}.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_association_set(
    tdd_config: u32,
    subframe: u32,
    set: *mut u32,
    count: *mut u32,
) -> ulphy_status {
    call(|args| {
        let (set, count) = (args.output("set", set, ULPHY_LTE_MAX_ASSOCIATED)?, args.result("count", count)?);
        let delays = feedback::association_set(duplex(tdd_config)?, narrow("subframe", subframe)?)?;
        set.iter_mut().zip(delays).for_each(|(to, &k)| *to = k.into());
        count.write(delays.len() as u32);
        Ok(())
    })
}

/// Gives the subframes from a PDSCH in `downlink_subframe` to its HARQ-ACK.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_ack_delay(tdd_config: u32, downlink_subframe: u32, delay: *mut u32) -> ulphy_status {
    call(|args| {
        let k = feedback::ack_delay(duplex(tdd_config)?, narrow("downlink_subframe", downlink_subframe)?)?;
        args.result("delay", delay)?.write(k.into());
        Ok(())
    })
}

/// Gives n_PUCCH^(1) of the PDCCH that starts at `cce` in `downlink_subframe` (TS 36.213 §10.1.2.1, §10.1.3.1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_cce_resource(
    cell: *const ulphy_lte_cell,
    tdd_config: u32,
    n1_pucch_an: u32,
    downlink_subframe: u32,
    cce: u32,
    resource: *mut u32,
) -> ulphy_status {
    call(|args| {
        let (offset, subframe) = (narrow("n1_pucch_an", n1_pucch_an)?, narrow("downlink_subframe", downlink_subframe)?);
        let found =
            feedback::cce_resource(&read_cell(cell)?, duplex(tdd_config)?, offset, subframe, narrow("cce", cce)?)?;
        args.result("resource", resource)?.write(found.into());
        Ok(())
    })
}
