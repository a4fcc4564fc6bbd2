//! The checks of what takes a user's raw input: the C interface, and the readers of jobs and recordings.

#![no_main]

mod job;
#[path = "../../../ffi/tests/interface/random/mod.rs"]
mod random;
mod recording;

use ulphy_fuzz::RawCheck;

const CHECKS: &[RawCheck] = &[
    ("c_interface", |bytes| _ = random::check(bytes)),
    ("job", job::check),
    ("metadata", recording::metadata),
    ("archive", recording::archive),
    ("dataset", recording::dataset),
    ("playback", recording::playback),
];

libfuzzer_sys::fuzz_target!(init: ulphy_fuzz::choose(CHECKS), |bytes: &[u8]| {
    ulphy_fuzz::chosen(CHECKS)(bytes);
});
