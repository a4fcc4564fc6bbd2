//! When and where an LTE cell has its PRACH.

use ulphy::lte::prach::{Occasion, Schedule};

use crate::args::{call, read};
use crate::lte::duplex::duplex;
use crate::members::narrow;
use crate::*;

/// What places an LTE cell's PRACH occasions (TS 36.211 §5.7.1).
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct ulphy_lte_prach_schedule {
    /// The struct's size.
    pub size: u32,
    /// `prach-ConfigIndex`, 0..=63.
    pub config_index: u32,
    /// `prach-FreqOffset`, in PRBs. Format 4 lies at the cell's edges, whatever this is.
    pub frequency_offset: u32,
    /// TDD's uplink-downlink configuration, 0..=6. Default `ULPHY_NONE`: FDD.
    pub tdd_config: u32,
}

growable!(ulphy_lte_prach_schedule, ulphy_lte_prach_schedule_init, last: tdd_config, tdd_config: ULPHY_NONE);

/// The PRACH occasions that start in one subframe, by rising f_RA.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct ulphy_lte_prach_occasions {
    /// The struct's size.
    pub size: u32,
    /// The system frame number.
    pub frame: u32,
    /// The subframe.
    pub subframe: u32,
    /// The preamble format.
    pub format: u32,
    /// How many occasions there are: up to one in FDD, and six in TDD.
    pub count: u32,
    /// n_PRB^RA of each.
    pub prb_start: [u32; 6],
    /// The place of each among the frame's resources, to which a PRACH mask index refers.
    pub resource_index: [u32; 6],
}

growable!(ulphy_lte_prach_occasions, ulphy_lte_prach_occasions_init, last: resource_index);

/// Gives the occasions that start in this `frame` and `subframe`, of which there may be none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_prach_occasions_at(
    cell: *const ulphy_lte_cell,
    schedule: *const ulphy_lte_prach_schedule,
    frame: u32,
    subframe: u32,
    occasions: *mut ulphy_lte_prach_occasions,
) -> ulphy_status {
    call(|args| {
        let found = list(&read_schedule(cell, schedule)?, narrow("frame", frame)?, narrow("subframe", subframe)?)?;
        args.report("occasions", occasions)?.write(found);
        Ok(())
    })
}

/// Gives the occasions of the first subframe that has any, from this `frame` and `subframe` on. The frame number wraps
/// at 1024.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_prach_next_occasions(
    cell: *const ulphy_lte_cell,
    schedule: *const ulphy_lte_prach_schedule,
    frame: u32,
    subframe: u32,
    occasions: *mut ulphy_lte_prach_occasions,
) -> ulphy_status {
    call(|args| {
        let schedule = read_schedule(cell, schedule)?;
        let Occasion { frame, subframe, .. } = schedule.next(narrow("frame", frame)?, narrow("subframe", subframe)?)?;
        args.report("occasions", occasions)?.write(list(&schedule, frame, subframe)?);
        Ok(())
    })
}

unsafe fn read_schedule(cell: *const ulphy_lte_cell, schedule: *const ulphy_lte_prach_schedule) -> Outcome<Schedule> {
    let (cell, from) = (read_cell(cell)?, read("schedule", schedule)?);
    Ok(Schedule::new(&cell, duplex(from.tdd_config)?, int!(from.config_index), int!(from.frequency_offset))?)
}

fn list(schedule: &Schedule, frame: u16, subframe: u8) -> Outcome<ulphy_lte_prach_occasions> {
    let format = schedule.format().number().into();
    let mut all =
        ulphy_lte_prach_occasions { frame: frame.into(), subframe: subframe.into(), format, ..Default::default() };
    for (at, occasion) in schedule.occasions(frame, subframe)?.enumerate() {
        (all.prb_start[at], all.resource_index[at]) = (occasion.prb_start.into(), occasion.resource_index.into());
        all.count += 1;
    }
    Ok(all)
}
