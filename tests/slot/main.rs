//! The real-time pipeline on a fake clock.

/// Runs each generic test for LTE and for NR.
macro_rules! for_both_standards {
    ($($test:ident),+ $(,)?) => {
        mod lte {
            $(#[test] fn $test() { super::$test::<ulphy::slot::LteEncoder>() })+
        }
        mod nr {
            $(#[test] fn $test() { super::$test::<ulphy::slot::NrEncoder>() })+
        }
    };
}

mod deadlines;
mod lifecycle;
mod lte_channels;
mod nr_prach;
mod nr_srs;
mod samples;
mod windowing;

use ulphy::slot::{Cause, Counters};

/// Asserts the count of every fate, and that no slot is still in flight.
#[track_caller]
fn assert_fates(counters: Counters, sent: u64, dropped: &[(Cause, u64)]) {
    let counts = Cause::ALL.iter().map(|&cause| (cause, counters.dropped(cause)));
    let counts: Vec<_> = counts.filter(|&(_, count)| count > 0).collect();
    assert_eq!((counters.sent(), &counts[..], counters.in_flight()), (sent, dropped, 0));
}
