//! The stack's end of a pipeline.

use ulphy::nr::Carrier;
use ulphy::slot::{LteWork, NrWork, Rejected, SlotTime, Submitter};

use crate::args::{call, free, read};
use crate::*;

pub(crate) type EitherSubmitter = Standard<(Submitter<NrWork>, Carrier), Submitter<LteWork>>;

/// Where the stack adds each slot's transmissions and submits them. No call waits.
pub struct ulphy_submitter {
    pub(super) end: EitherSubmitter,
    /// Any slot of the carrier, from which the others are found.
    pub(super) origin: SlotTime,
}

/// Evaluates `$body` with `$end` as either standard's submitter.
macro_rules! either {
    ($submitter:expr, $end:ident => $body:expr) => {
        match $submitter {
            Standard::Nr(($end, _)) => $body,
            Standard::Lte($end) => $body,
        }
    };
}
pub(crate) use either;

/// An NR slot or LTE subframe, tied to the pipeline's clock.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ulphy_slot_time {
    /// The system frame number, 0..=1023.
    pub frame: u32,
    /// The number of the slot or subframe in its frame.
    pub slot: u32,
    /// The clock's reading at its first sample.
    pub air_time: u64,
}

impl From<SlotTime> for ulphy_slot_time {
    fn from(time: SlotTime) -> Self {
        Self { frame: time.frame().into(), slot: time.slot().into(), air_time: time.air_time() }
    }
}

impl ulphy_submitter {
    fn time(&self, time: &ulphy_slot_time) -> Outcome<SlotTime> {
        Ok(self.origin.nearest(int!(time.frame), int!(time.slot))?.at(time.air_time))
    }

    fn nr(&mut self) -> Outcome<(&mut NrWork, &Carrier)> {
        match &mut self.end {
            Standard::Nr((end, carrier)) => Ok((end.work(), carrier)),
            Standard::Lte(_) => Err(wrong_standard("submitter")),
        }
    }

    fn lte(&mut self) -> Outcome<&mut LteWork> {
        match &mut self.end {
            Standard::Lte(end) => Ok(end.work()),
            Standard::Nr(_) => Err(wrong_standard("submitter")),
        }
    }
}

/// Frees the stack's end. The worker finishes the slots that are queued, and stops.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_submitter_free(submitter: *mut ulphy_submitter) {
    free(submitter);
}

/// Moves `time` on by `slots`, or back if that is negative. The frame number and the clock wrap.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_submitter_advance(
    submitter: *const ulphy_submitter,
    time: *mut ulphy_slot_time,
    slots: i32,
) -> ulphy_status {
    call(|args| {
        let (submitter, time) = (args.handle("submitter", submitter)?, args.handle_mut("time", time)?);
        *time = submitter.time(time)?.after(slots).into();
        Ok(())
    })
}

/// Starts a slot with no transmissions.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_submitter_begin(submitter: *mut ulphy_submitter) -> ulphy_status {
    call(|args| {
        either!(&mut args.handle_mut("submitter", submitter)?.end, end => _ = end.begin());
        Ok(())
    })
}

/// Adds a PUSCH and copies its payload. The worker plans it, so most faults show in `ulphy_submitter_next_refusal`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_submitter_add_nr_pusch(
    submitter: *mut ulphy_submitter,
    grant: *const ulphy_nr_pusch_grant,
    payload: *const ulphy_nr_pusch_payload,
) -> ulphy_status {
    call(|args| {
        let (work, carrier) = args.handle_mut("submitter", submitter)?.nr()?;
        Ok(work.push_pusch(&read("grant", grant)?.convert(carrier)?, &ulphy_nr_pusch_payload::get(args, payload)?)?)
    })
}

/// Adds a PUCCH likewise. It goes on the first layer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_submitter_add_nr_pucch(
    submitter: *mut ulphy_submitter,
    grant: *const ulphy_nr_pucch_grant,
    payload: *const ulphy_nr_pucch_payload,
) -> ulphy_status {
    call(|args| {
        let (work, _) = args.handle_mut("submitter", submitter)?.nr()?;
        Ok(work.push_pucch(&read("grant", grant)?.convert()?, &ulphy_nr_pucch_payload::get(args, payload)?)?)
    })
}

/// Adds an NR SRS, with a layer for each port. A periodic one sends nothing outside its slots.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_submitter_add_nr_srs(
    submitter: *mut ulphy_submitter,
    grant: *const ulphy_nr_srs_grant,
) -> ulphy_status {
    call(|args| Ok(args.handle_mut("submitter", submitter)?.nr()?.0.push_srs(&read("grant", grant)?.convert()?)?))
}

/// Adds an NR PRACH preamble, which must be the slot's only transmission. Its burst lasts to the end of its last slot.
/// The later slots need not be submitted; if they are, they must be empty, and their bursts have no samples.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_submitter_add_nr_prach(
    submitter: *mut ulphy_submitter,
    grant: *const ulphy_nr_prach_grant,
) -> ulphy_status {
    call(|args| Ok(args.handle_mut("submitter", submitter)?.nr()?.0.push_prach(&read("grant", grant)?.convert()?)?))
}

/// Adds an LTE PUSCH likewise.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_submitter_add_lte_pusch(
    submitter: *mut ulphy_submitter,
    grant: *const ulphy_lte_pusch_grant,
    payload: *const ulphy_lte_pusch_payload,
) -> ulphy_status {
    call(|args| {
        let work = args.handle_mut("submitter", submitter)?.lte()?;
        Ok(work.push_pusch(&read("grant", grant)?.convert()?, &ulphy_lte_pusch_payload::get(args, payload)?)?)
    })
}

/// Adds an LTE PUCCH likewise. It goes on the first layer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_submitter_add_lte_pucch(
    submitter: *mut ulphy_submitter,
    grant: *const ulphy_lte_pucch_grant,
    payload: *const ulphy_lte_pucch_payload,
) -> ulphy_status {
    call(|args| {
        let work = args.handle_mut("submitter", submitter)?.lte()?;
        Ok(work.push_pucch(&read("grant", grant)?.convert()?, &ulphy_lte_pucch_payload::get(args, payload)?)?)
    })
}

/// Adds an LTE SRS, with a layer for each port. A periodic one sends nothing outside its subframes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_submitter_add_lte_srs(
    submitter: *mut ulphy_submitter,
    grant: *const ulphy_lte_srs_grant,
) -> ulphy_status {
    call(|args| Ok(args.handle_mut("submitter", submitter)?.lte()?.push_srs(&read("grant", grant)?.convert()?)?))
}

/// Adds an LTE PRACH preamble, which must be the subframe's only transmission. Its burst lasts for all its subframes.
/// The later ones need not be submitted; if they are, they must be empty, and their bursts have no samples.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_submitter_add_lte_prach(
    submitter: *mut ulphy_submitter,
    grant: *const ulphy_lte_prach_grant,
) -> ulphy_status {
    call(|args| Ok(args.handle_mut("submitter", submitter)?.lte()?.push_prach(&read("grant", grant)?.convert()?)?))
}

/// Applies a CP extension to an NR slot's earliest transmission.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_submitter_extend_prefix(
    submitter: *mut ulphy_submitter,
    extension: *const ulphy_nr_extension,
) -> ulphy_status {
    call(|args| {
        args.handle_mut("submitter", submitter)?.nr()?.0.extend_prefix(read_extension(extension)?);
        Ok(())
    })
}

/// Queues the transmissions for `time`, whose slot number replaces that in each grant. Air times must rise, and lie
/// within a second of the clock. After `ULPHY_ERROR_LATE` or `ULPHY_ERROR_QUEUE_FULL` they are still here.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_submitter_submit(
    submitter: *mut ulphy_submitter,
    time: *const ulphy_slot_time,
) -> ulphy_status {
    call(|args| {
        let submitter = args.handle_mut("submitter", submitter)?;
        let time = submitter.time(args.handle("time", time)?)?;
        either!(&mut submitter.end, end => end.submit(time)).map_err(|rejected| match rejected {
            Rejected::Late => Failure::new(ULPHY_ERROR_LATE, "", rejected),
            Rejected::QueueFull => Failure::new(ULPHY_ERROR_QUEUE_FULL, "", rejected),
            Rejected::Stopped(reason) => reason.into(),
            _ => Failure::new(ULPHY_ERROR_VALUE, "air_time", format_args!("is {}: {rejected}", time.air_time())),
        })
    })
}

/// Gives the oldest unread slot that the worker refused, or returns `ULPHY_NOTHING`. `ulphy_error_message` and
/// `ulphy_error_field` then tell the reason.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_submitter_next_refusal(
    submitter: *mut ulphy_submitter,
    time: *mut ulphy_slot_time,
) -> ulphy_status {
    call(|args| {
        let (submitter, time) = (args.handle_mut("submitter", submitter)?, args.result("time", time)?);
        let (slot, error) = either!(&mut submitter.end, end => end.next_refusal()).ok_or(Failure(ULPHY_NOTHING))?;
        let _recorded = Failure::from(error);
        time.write(slot.into());
        Ok(())
    })
}
