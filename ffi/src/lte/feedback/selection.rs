//! Channel selection, both ways.

use arrayvec::ArrayVec;
use ulphy::lte::feedback::{Candidates, Reading, Response, Selection, SelectionTable};

pub use self::ulphy_lte_response::*;
pub use self::ulphy_lte_selection_table::*;
use super::assignment::read_assignments;
use crate::args::{Args, call, read};
use crate::members::{flag, narrow, or_none};
use crate::*;

/// HARQ-ACK(j) in LTE's channel selection.
#[repr(u32)]
pub enum ulphy_lte_response {
    /// The transport block was not decoded.
    ULPHY_LTE_RESPONSE_NACK = 0,
    /// It was decoded.
    ULPHY_LTE_RESPONSE_ACK = 1,
    /// No assignment was detected.
    ULPHY_LTE_RESPONSE_DTX = 2,
}

/// A set of tables of TS 36.213 for channel selection. The number of responses chooses the table within it.
#[repr(u32)]
pub enum ulphy_lte_selection_table {
    /// Two FDD cells, with 2 to 4 responses: Tables 10.1.2.2.1-3 to -5.
    ULPHY_LTE_SELECTION_FDD = 0,
    /// One TDD cell with HARQ-ACK multiplexing, and 2 to 4 responses: Tables 10.1.3-2 to -4.
    ULPHY_LTE_SELECTION_TDD_MULTIPLEXING = 1,
    /// TDD with 2 to 4 responses: Tables 10.1.3-5 to -7, and the equal Tables 10.1.3.2-1 to -3 of two cells.
    ULPHY_LTE_SELECTION_TDD = 2,
    /// Two TDD cells with 3 or 4 responses each, the primary cell's first: Tables 10.1.3.2-5 and -6.
    ULPHY_LTE_SELECTION_TDD_TWO_CELLS = 3,
}

/// What a selected channel tells the eNB. The masks differ only where a table is ambiguous.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct ulphy_lte_selection_reading {
    /// The struct's size.
    pub size: u32,
    /// Flag: some responses lead to this selection. If none do, it was detected in error, and the masks are 0.
    pub valid: u32,
    /// A bit for each response or transport block that must have been ACK, from the LSB up.
    pub acked: u32,
    /// The same for each that can have been ACK.
    pub maybe_acked: u32,
}

growable!(ulphy_lte_selection_reading, ulphy_lte_selection_reading_init, last: maybe_acked);

impl From<Option<Reading>> for ulphy_lte_selection_reading {
    fn from(reading: Option<Reading>) -> Self {
        let (acked, maybe_acked) = reading.map_or((0, 0), |it| (it.acked.into(), it.maybe_acked.into()));
        Self { valid: reading.is_some().into(), acked, maybe_acked, ..Default::default() }
    }
}

fn selection_table(table: u32) -> Outcome<SelectionTable> {
    Ok(choose!("table", table,
        ULPHY_LTE_SELECTION_FDD => SelectionTable::Fdd,
        ULPHY_LTE_SELECTION_TDD_MULTIPLEXING => SelectionTable::TddMultiplexing,
        ULPHY_LTE_SELECTION_TDD => SelectionTable::Tdd,
        ULPHY_LTE_SELECTION_TDD_TWO_CELLS => SelectionTable::TddTwoCells,
    ))
}

/// An array with an item for each response.
unsafe fn per_response<T>(
    args: &mut Args,
    (field, start, len): (&'static str, *const u32, usize),
    convert: impl Fn(u32) -> Outcome<T>,
) -> Outcome<ArrayVec<T, 8>> {
    if len > 8 {
        return Err(Failure::new(ULPHY_ERROR_LENGTH, field, format_args!("has length {len}, but no table has over 8")));
    }
    args.input(field, start, len)?.iter().map(|&value| convert(value)).collect()
}

/// The UE's choice for `responses`, each a `ulphy_lte_response`, by a `ulphy_lte_selection_table`. `selection_index` is
/// j of the resource, or `ULPHY_NONE` if nothing is sent; `bits` is b(0) and b(1), from the MSB down.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_selection_select(
    table: u32,
    responses: *const u32,
    responses_len: usize,
    selection_index: *mut u32,
    bits: *mut u8,
) -> ulphy_status {
    call(|args| {
        let responses = per_response(args, ("responses", responses, responses_len), |value| {
            Ok(choose!("responses", value,
                ULPHY_LTE_RESPONSE_NACK => Response::Nack,
                ULPHY_LTE_RESPONSE_ACK => Response::Ack,
                ULPHY_LTE_RESPONSE_DTX => Response::Dtx,
            ))
        })?;
        let (index, bits) = (args.result("selection_index", selection_index)?, args.result("bits", bits)?);
        let selection = selection_table(table)?.select(&responses)?;
        index.write(or_none(selection.map(|it| it.index)));
        bits.write(selection.map_or(0, |it| it.bits));
        Ok(())
    })
}

/// The eNB's reading of that choice. `scheduled` has a flag for each response: whether it can be other than DTX.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_selection_interpret(
    table: u32,
    scheduled: *const u32,
    scheduled_len: usize,
    selection_index: u32,
    bits: u8,
    reading: *mut ulphy_lte_selection_reading,
) -> ulphy_status {
    call(|args| {
        let scheduled = per_response(args, ("scheduled", scheduled, scheduled_len), |value| flag("scheduled", value))?;
        let selection = Selection { index: narrow("selection_index", selection_index)?, bits };
        args.report("reading", reading)?.write(selection_table(table)?.interpret(&scheduled, selection)?.into());
        Ok(())
    })
}

unsafe fn candidates(
    args: &mut Args,
    cell: *const ulphy_lte_cell,
    ue: *const ulphy_lte_feedback_ue,
    subframe: u32,
    (start, len): (*const ulphy_lte_assignment, usize),
) -> Outcome<Option<Candidates>> {
    let (ue, assignments) = (read("ue", ue)?.convert()?, read_assignments(args, start, len)?);
    Ok(ue.candidates(&read_cell(cell)?, narrow("subframe", subframe)?, &assignments)?)
}

/// Gives the four `resources` on which the eNB listens for format 1b in the uplink `subframe`, for the `assignments`
/// that it sent. One that no assignment gives is `ULPHY_NONE`, and all are if the UE does not select a channel.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_feedback_candidates(
    cell: *const ulphy_lte_cell,
    ue: *const ulphy_lte_feedback_ue,
    subframe: u32,
    assignments: *const ulphy_lte_assignment,
    assignments_len: usize,
    resources: *mut u32,
) -> ulphy_status {
    call(|args| {
        let found = candidates(args, cell, ue, subframe, (assignments, assignments_len))?;
        let found = found.map_or([None; 4], |candidates| candidates.resources());
        args.result("resources", resources.cast::<[u32; 4]>())?.write(found.map(or_none));
        Ok(())
    })
}

/// Reads the `bits` that the eNB received on the candidate `selection_index`. Bit 2i of the reading stands for the
/// first transport block of assignment i, and bit 2i + 1 for its second.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_feedback_interpret(
    cell: *const ulphy_lte_cell,
    ue: *const ulphy_lte_feedback_ue,
    subframe: u32,
    assignments: *const ulphy_lte_assignment,
    assignments_len: usize,
    selection_index: u32,
    bits: u8,
    reading: *mut ulphy_lte_selection_reading,
) -> ulphy_status {
    call(|args| {
        let Some(candidates) = candidates(args, cell, ue, subframe, (assignments, assignments_len))? else {
            return Err(Failure::new(ULPHY_ERROR_VALUE, "assignments", "are not answered by channel selection"));
        };
        let selection = Selection { index: narrow("selection_index", selection_index)?, bits };
        args.report("reading", reading)?.write(candidates.interpret(selection)?.into());
        Ok(())
    })
}
