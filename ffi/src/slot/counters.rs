//! A pipeline's counts.

use ulphy::slot::{Cause, Counters};

use crate::args::call;
use crate::*;

/// A pipeline's counts. Each slot that was submitted is sent, in flight, or dropped for one cause.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct ulphy_counters {
    /// The struct's size.
    pub size: u32,
    /// Submitted, whether accepted or not.
    pub submitted: u64,
    /// Taken by the radio in time.
    pub sent: u64,
    /// Queued, being encoded or waiting for the radio.
    pub in_flight: u64,
    /// Dropped: its deadline had passed when it was submitted.
    pub submitted_late: u64,
    /// Dropped: the queue had no room.
    pub queue_full: u64,
    /// Dropped: the worker did not finish it in time.
    pub worker_late: u64,
    /// Dropped: LBT found the channel busy at every starting position.
    pub channel_busy: u64,
    /// Dropped: a grant or the air time was refused.
    pub refused: u64,
    /// Dropped: the radio took it, or gave back a buffer, too late.
    pub radio_missed: u64,
    /// Dropped: the pipeline stopped first.
    pub stopped: u64,
}

growable!(ulphy_counters, ulphy_counters_init, last: stopped);

impl From<Counters> for ulphy_counters {
    fn from(counters: Counters) -> Self {
        Self {
            submitted: counters.submitted(),
            sent: counters.sent(),
            in_flight: counters.in_flight(),
            submitted_late: counters.dropped(Cause::SubmittedLate),
            queue_full: counters.dropped(Cause::QueueFull),
            worker_late: counters.dropped(Cause::WorkerLate),
            channel_busy: counters.dropped(Cause::ChannelBusy),
            refused: counters.dropped(Cause::Refused),
            radio_missed: counters.dropped(Cause::RadioMissed),
            stopped: counters.dropped(Cause::Stopped),
            ..Self::default()
        }
    }
}

/// Gives the pipeline's counts, on the stack's thread.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_submitter_counters(
    submitter: *const ulphy_submitter,
    counters: *mut ulphy_counters,
) -> ulphy_status {
    call(|args| {
        let counts = either!(&args.handle("submitter", submitter)?.end, end => end.counters());
        args.report("counters", counters)?.write(counts.into());
        Ok(())
    })
}

/// The same on the radio's thread.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_radio_counters(
    radio: *const ulphy_radio,
    counters: *mut ulphy_counters,
) -> ulphy_status {
    call(|args| {
        let counts = match &args.handle("radio", radio)?.0 {
            EitherRadio::Cf32(radio) => radio.counters(),
            EitherRadio::Ci16(radio) => radio.counters(),
        };
        args.report("counters", counters)?.write(counts.into());
        Ok(())
    })
}
