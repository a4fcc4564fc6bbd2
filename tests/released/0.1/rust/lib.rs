//! The public interface of ulphy 0.1.0. This crate compiles for as long as that interface holds.
//!
//! `scripts/record_interface.py` generated it from the release. Do not edit it.

#![allow(warnings)]

mod ulphy_Aligned {
    use ulphy::Aligned as _;
    fn check0<T>(x: &mut ulphy::Aligned<T>) { match x {
        ulphy::Aligned { .. } => {}
    } }
    fn check1<T>() where T: bytemuck::Pod { let _: fn(usize) -> ulphy::Aligned<T> = <ulphy::Aligned<T>>::zeroed; }
    fn check2<T>() where T: bytemuck::Pod { let _: fn(&[T]) -> ulphy::Aligned<T> = <ulphy::Aligned<T>>::from_slice; }
    fn check3<T>(x: ulphy::Aligned<T>) -> impl std::marker::Send where T: std::marker::Send { x }
    fn check4<T>(x: ulphy::Aligned<T>) -> impl std::marker::Sync where T: std::marker::Sync { x }
    fn check5<T>(x: ulphy::Aligned<T>) -> impl std::fmt::Debug + std::marker::Unpin + std::ops::Deref<Target = [T]> + std::ops::DerefMut { x }
    fn check6<T>(x: ulphy::Aligned<T>) -> impl std::panic::UnwindSafe where T: std::panic::UnwindSafe { x }
    fn check7<T>(x: ulphy::Aligned<T>) -> impl std::panic::RefUnwindSafe where T: std::panic::RefUnwindSafe { x }
    fn check8<T>(x: ulphy::Aligned<T>) -> impl std::clone::Clone where T: bytemuck::Pod { x }
}

mod ulphy_BlockOutcome {
    use ulphy::BlockOutcome as _;
    fn check0(x: &mut ulphy::BlockOutcome) { match x {
        ulphy::BlockOutcome { passed: f_passed, failed_code_blocks: f_failed_code_blocks, failed_groups: f_failed_groups, iterations: f_iterations, .. } => {
            let _: *mut bool = f_passed;
            let _: *mut usize = f_failed_code_blocks;
            let _: *mut u8 = f_failed_groups;
            let _: *mut u8 = f_iterations;
        }
    } }
    fn check1(x: ulphy::BlockOutcome) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_Complex {
    use ulphy::Complex as _;
    mod path0 { pub use num_complex::Complex as Item; } use path0::*;
    mod path1 { pub use ulphy::Complex as Item; } use path1::*;
    use Item as _;
}

mod ulphy_Complex32 {
    use ulphy::Complex32 as _;
    mod path0 { pub use num_complex::Complex32 as Item; } use path0::*;
    mod path1 { pub use ulphy::Complex32 as Item; } use path1::*;
    use Item as _;
}

mod ulphy_CyclicPrefix {
    use ulphy::CyclicPrefix as _;
    const _: () = assert!(ulphy::CyclicPrefix::Normal as i128 == 0);
    const _: () = assert!(ulphy::CyclicPrefix::Extended as i128 == 1);
    fn check0(x: &mut ulphy::CyclicPrefix) { match x {
        ulphy::CyclicPrefix::Normal => {}
        ulphy::CyclicPrefix::Extended => {}
    } }
    const _: fn(ulphy::CyclicPrefix) -> usize = <ulphy::CyclicPrefix>::symbols;
    const fn check1(a0: ulphy::CyclicPrefix) -> usize { <ulphy::CyclicPrefix>::symbols(a0) }
    fn check2(x: ulphy::CyclicPrefix) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_Element {
    use ulphy::Element as _;
    fn check0(x: &mut ulphy::Element) { match x {
        ulphy::Element::Data => {}
        ulphy::Element::Dmrs => {}
        ulphy::Element::Ptrs => {}
        ulphy::Element::Ack => {}
        ulphy::Element::CgUci => {}
        ulphy::Element::CgUciAndAck => {}
        ulphy::Element::ReservedData => {}
        ulphy::Element::ReservedCsi2 => {}
        ulphy::Element::Uci => {}
        ulphy::Element::Csi1 => {}
        ulphy::Element::Csi2 => {}
        ulphy::Element::Ri => {}
        ulphy::Element::Cqi => {}
        ulphy::Element::AulUci => {}
        ulphy::Element::Empty => {}
        ulphy::Element::Unsent => {}
        _ => {}
    } }
    fn check1(x: ulphy::Element) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::Ord + std::cmp::PartialEq + std::cmp::PartialOrd + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_ElementMap {
    use ulphy::ElementMap as _;
    fn check0(x: &mut ulphy::ElementMap) { match x {
        ulphy::ElementMap { .. } => {}
    } }
    const _: fn(&ulphy::ElementMap) -> usize = <ulphy::ElementMap>::layers;
    const _: fn(&ulphy::ElementMap) -> usize = <ulphy::ElementMap>::symbols;
    const _: fn(&ulphy::ElementMap) -> usize = <ulphy::ElementMap>::subcarriers;
    const _: fn(&ulphy::ElementMap) -> bool = <ulphy::ElementMap>::is_before_dft;
    const _: for<'this> fn(&'this ulphy::ElementMap, usize, usize) -> &'this [std::option::Option<ulphy::Element>] = <ulphy::ElementMap>::symbol;
    const _: fn(&ulphy::ElementMap, usize) -> std::vec::Vec<(ulphy::Element, usize)> = <ulphy::ElementMap>::counts;
    fn check1(x: ulphy::ElementMap) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_Error {
    use ulphy::Error as _;
    fn check0(x: &mut ulphy::Error) { match x {
        ulphy::Error::OutOfRange { field: f_field, value: f_value, min: f_min, max: f_max, clause: f_clause, .. } => {
            let _: *mut &'static str = f_field;
            let _: *mut i64 = f_value;
            let _: *mut i64 = f_min;
            let _: *mut i64 = f_max;
            let _: *mut &'static str = f_clause;
        }
        ulphy::Error::NotAllowed { field: f_field, value: f_value, allowed: f_allowed, clause: f_clause, .. } => {
            let _: *mut &'static str = f_field;
            let _: *mut i64 = f_value;
            let _: *mut &'static str = f_allowed;
            let _: *mut &'static str = f_clause;
        }
        ulphy::Error::Conflict { field: f_field, rule: f_rule, clause: f_clause, .. } => {
            let _: *mut &'static str = f_field;
            let _: *mut &'static str = f_rule;
            let _: *mut &'static str = f_clause;
        }
        ulphy::Error::BufferLength { field: f_field, len: f_len, expected: f_expected, .. } => {
            let _: *mut &'static str = f_field;
            let _: *mut usize = f_len;
            let _: *mut usize = f_expected;
        }
        _ => {}
    } }
    const _: fn(&ulphy::Error) -> &'static str = <ulphy::Error>::field;
    fn check1(x: ulphy::Error) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::error::Error + std::fmt::Debug + std::fmt::Display + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_Explanation {
    use ulphy::Explanation as _;
    fn check0(x: &mut ulphy::Explanation) { match x {
        ulphy::Explanation { .. } => {}
    } }
    const _: for<'this> fn(&'this ulphy::Explanation) -> &'this str = <ulphy::Explanation>::summary;
    fn check1(x: ulphy::Explanation) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_Grid {
    use ulphy::Grid as _;
    fn check0(x: &mut ulphy::Grid) { match x {
        ulphy::Grid { .. } => {}
    } }
    const _: fn(&ulphy::Grid) -> usize = <ulphy::Grid>::layers;
    const _: fn(&ulphy::Grid) -> usize = <ulphy::Grid>::symbols;
    const _: fn(&ulphy::Grid) -> usize = <ulphy::Grid>::subcarriers;
    const _: for<'this> fn(&'this ulphy::Grid, usize) -> std::option::Option<&'this [num_complex::Complex32]> = <ulphy::Grid>::layer;
    const _: for<'this> fn(&'this mut ulphy::Grid, usize) -> std::option::Option<&'this mut [num_complex::Complex32]> = <ulphy::Grid>::layer_mut;
    const _: fn(&mut ulphy::Grid) = <ulphy::Grid>::clear;
    fn check1(x: ulphy::Grid) -> impl std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::ops::Deref<Target = [num_complex::Complex<f32>]> + std::ops::DerefMut + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_HarqBuffer {
    use ulphy::HarqBuffer as _;
    fn check0(x: &mut ulphy::HarqBuffer) { match x {
        ulphy::HarqBuffer { .. } => {}
    } }
    const _: fn(usize) -> std::result::Result<ulphy::HarqBuffer, ulphy::Error> = <ulphy::HarqBuffer>::new;
    const _: fn(&mut ulphy::HarqBuffer) = <ulphy::HarqBuffer>::clear;
    const _: fn(&ulphy::HarqBuffer) -> bool = <ulphy::HarqBuffer>::is_empty;
    fn check1(x: ulphy::HarqBuffer) -> impl std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_Isa {
    use ulphy::Isa as _;
    fn check0(x: &mut ulphy::Isa) { match x {
        ulphy::Isa { .. } => {}
    } }
    const _: ulphy::Isa = <ulphy::Isa>::PORTABLE;
    fn check1() -> impl std::iter::Iterator<Item = ulphy::Isa> { <ulphy::Isa>::available() }
    const _: fn() -> ulphy::Isa = <ulphy::Isa>::best;
    const _: fn(ulphy::Isa) -> &'static str = <ulphy::Isa>::name;
    fn check2(x: ulphy::Isa) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr<Err = ulphy::IsaError> { x }
}

mod ulphy_IsaError {
    use ulphy::IsaError as _;
    fn check0(x: &mut ulphy::IsaError) { match x {
        ulphy::IsaError::Unknown => {}
        ulphy::IsaError::Unsupported(f_0) => {
            let _: *mut &'static str = f_0;
        }
        _ => {}
    } }
    fn check1(x: ulphy::IsaError) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::error::Error + std::fmt::Debug + std::fmt::Display + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_Measurements {
    use ulphy::Measurements as _;
    fn check0(x: &mut ulphy::Measurements) { match x {
        ulphy::Measurements { detected: f_detected, signal_power: f_signal_power, noise_power: f_noise_power, timing_offset_s: f_timing_offset_s, frequency_offset_hz: f_frequency_offset_hz, .. } => {
            let _: *mut bool = f_detected;
            let _: *mut f32 = f_signal_power;
            let _: *mut f32 = f_noise_power;
            let _: *mut f32 = f_timing_offset_s;
            let _: *mut std::option::Option<f32> = f_frequency_offset_hz;
        }
    } }
    const _: fn(&ulphy::Measurements) -> f32 = <ulphy::Measurements>::snr_db;
    fn check1(x: ulphy::Measurements) -> impl std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_Modulation {
    use ulphy::Modulation as _;
    fn check0(x: &mut ulphy::Modulation) { match x {
        ulphy::Modulation::Pi2Bpsk => {}
        ulphy::Modulation::Qpsk => {}
        ulphy::Modulation::Qam16 => {}
        ulphy::Modulation::Qam64 => {}
        ulphy::Modulation::Qam256 => {}
        _ => {}
    } }
    const _: fn(ulphy::Modulation) -> usize = <ulphy::Modulation>::bits_per_symbol;
    const fn check1(a0: ulphy::Modulation) -> usize { <ulphy::Modulation>::bits_per_symbol(a0) }
    fn check2(x: ulphy::Modulation) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_PrbRange {
    use ulphy::PrbRange as _;
    fn check0(x: &mut ulphy::PrbRange) { match x {
        ulphy::PrbRange { start: f_start, count: f_count } => {
            let _: *mut u16 = f_start;
            let _: *mut u16 = f_count;
        }
    } }
    const _: fn(u16, u16) -> ulphy::PrbRange = <ulphy::PrbRange>::new;
    const fn check1(a0: u16, a1: u16) -> ulphy::PrbRange { <ulphy::PrbRange>::new(a0, a1) }
    fn check2(x: ulphy::PrbRange) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_Sample {
    use ulphy::Sample as _;
    fn check0<P0>(x: P0) -> impl ulphy::Sample + std::marker::Copy + std::default::Default + std::marker::Send + std::marker::Sync + 'static + bytemuck::Pod where P0: ulphy::Sample { x }
    fn check1(x: num_complex::Complex32) -> impl ulphy::Sample { x }
    fn check2(x: num_complex::Complex<i16>) -> impl ulphy::Sample { x }
}

mod ulphy_TransformPrecoder {
    use ulphy::TransformPrecoder as _;
    fn check0(x: &mut ulphy::TransformPrecoder) { match x {
        ulphy::TransformPrecoder { .. } => {}
    } }
    const _: fn(u16) -> std::result::Result<ulphy::TransformPrecoder, ulphy::Error> = <ulphy::TransformPrecoder>::new;
    const _: fn(u16, ulphy::Isa) -> std::result::Result<ulphy::TransformPrecoder, ulphy::Error> = <ulphy::TransformPrecoder>::with_isa;
    const _: fn(u16) -> bool = <ulphy::TransformPrecoder>::supports;
    const fn check1(a0: u16) -> bool { <ulphy::TransformPrecoder>::supports(a0) }
    const _: fn(&mut ulphy::TransformPrecoder, u16, &[num_complex::Complex32], &mut [num_complex::Complex32]) -> std::result::Result<(), ulphy::Error> = <ulphy::TransformPrecoder>::precode;
    const _: fn(&mut ulphy::TransformPrecoder, u16, &[num_complex::Complex32], &mut [num_complex::Complex32]) -> std::result::Result<(), ulphy::Error> = <ulphy::TransformPrecoder>::deprecode;
    fn check2(x: ulphy::TransformPrecoder) -> impl std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin { x }
}

mod ulphy_Verdict {
    use ulphy::Verdict as _;
    const _: () = assert!(ulphy::Verdict::Failed as i128 == 0);
    const _: () = assert!(ulphy::Verdict::Doubtful as i128 == 1);
    const _: () = assert!(ulphy::Verdict::Detected as i128 == 2);
    const _: () = assert!(ulphy::Verdict::Verified as i128 == 3);
    fn check0(x: &mut ulphy::Verdict) { match x {
        ulphy::Verdict::Failed => {}
        ulphy::Verdict::Doubtful => {}
        ulphy::Verdict::Detected => {}
        ulphy::Verdict::Verified => {}
    } }
    const _: fn(ulphy::Verdict) -> bool = <ulphy::Verdict>::is_reliable;
    const fn check1(a0: ulphy::Verdict) -> bool { <ulphy::Verdict>::is_reliable(a0) }
    fn check2(x: ulphy::Verdict) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

#[cfg(any(feature = "default", feature = "job"))]
mod ulphy_job {
    use ulphy::job as _;
}

#[cfg(any(feature = "default", feature = "job"))]
mod ulphy_job_Capture {
    use ulphy::job::Capture as _;
    fn check0(x: &mut ulphy::job::Capture) { match x {
        ulphy::job::Capture { .. } => {}
    } }
    fn check1(x: ulphy::job::Capture) -> impl std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::str::FromStr<Err = ulphy::job::JobError> { x }
}

#[cfg(any(feature = "default", feature = "job"))]
mod ulphy_job_Captures {
    use ulphy::job::Captures as _;
    fn check0<R>(x: &mut ulphy::job::Captures<R>) { match x {
        ulphy::job::Captures { .. } => {}
    } }
    fn check1<R>() where R: std::io::BufRead { let _: fn(R) -> ulphy::job::Captures<R> = <ulphy::job::Captures<R>>::new; }
    fn check2<R>(x: ulphy::job::Captures<R>) -> impl std::marker::Send where R: std::marker::Send { x }
    fn check3<R>(x: ulphy::job::Captures<R>) -> impl std::marker::Sync where R: std::marker::Sync { x }
    fn check4<R>(x: ulphy::job::Captures<R>) -> impl std::marker::Unpin where R: std::marker::Unpin { x }
    fn check5<R>(x: ulphy::job::Captures<R>) -> impl std::panic::UnwindSafe where R: std::panic::UnwindSafe { x }
    fn check6<R>(x: ulphy::job::Captures<R>) -> impl std::panic::RefUnwindSafe where R: std::panic::RefUnwindSafe { x }
    fn check7<R>(x: ulphy::job::Captures<R>) -> impl std::fmt::Debug where R: std::fmt::Debug { x }
    fn check8<R>(x: ulphy::job::Captures<R>) -> impl std::iter::Iterator<Item = std::result::Result<ulphy::job::Capture, ulphy::job::JobError>> where R: std::io::BufRead { x }
}

#[cfg(any(feature = "default", feature = "job"))]
mod ulphy_job_ControlRates {
    use ulphy::job::ControlRates as _;
    fn check0(x: &mut ulphy::job::ControlRates) { match x {
        ulphy::job::ControlRates { field: f_field, expected: f_expected, errors: f_errors, ones: f_ones, missed_ones: f_missed_ones, zeros: f_zeros, false_ones: f_false_ones, .. } => {
            let _: *mut &'static str = f_field;
            let _: *mut u64 = f_expected;
            let _: *mut u64 = f_errors;
            let _: *mut u64 = f_ones;
            let _: *mut u64 = f_missed_ones;
            let _: *mut u64 = f_zeros;
            let _: *mut u64 = f_false_ones;
        }
    } }
    const _: fn(&ulphy::job::ControlRates) -> f64 = <ulphy::job::ControlRates>::error_rate;
    const _: fn(&ulphy::job::ControlRates) -> std::option::Option<f64> = <ulphy::job::ControlRates>::missed_rate;
    const _: fn(&ulphy::job::ControlRates) -> std::option::Option<f64> = <ulphy::job::ControlRates>::false_rate;
    fn check1(x: ulphy::job::ControlRates) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

#[cfg(any(feature = "default", feature = "job"))]
mod ulphy_job_ErrorRates {
    use ulphy::job::ErrorRates as _;
    fn check0(x: &mut ulphy::job::ErrorRates) { match x {
        ulphy::job::ErrorRates { blocks: f_blocks, block_errors: f_block_errors, first_errors: f_first_errors, transmissions: f_transmissions, control: f_control, .. } => {
            let _: *mut u64 = f_blocks;
            let _: *mut u64 = f_block_errors;
            let _: *mut u64 = f_first_errors;
            let _: *mut u64 = f_transmissions;
            let _: *mut std::vec::Vec<ulphy::job::ControlRates> = f_control;
        }
    } }
    const _: fn(&ulphy::job::ErrorRates) -> f64 = <ulphy::job::ErrorRates>::bler;
    const _: fn(&ulphy::job::ErrorRates) -> f64 = <ulphy::job::ErrorRates>::first_bler;
    const _: fn(&ulphy::job::ErrorRates) -> f64 = <ulphy::job::ErrorRates>::throughput;
    fn check1(x: ulphy::job::ErrorRates) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

#[cfg(any(feature = "default", feature = "job"))]
mod ulphy_job_Example {
    use ulphy::job::Example as _;
    fn check0(x: &mut ulphy::job::Example) { match x {
        ulphy::job::Example { name: f_name, summary: f_summary, text: f_text, .. } => {
            let _: *mut &'static str = f_name;
            let _: *mut &'static str = f_summary;
            let _: *mut &'static str = f_text;
        }
    } }
    const _: &[ulphy::job::Example] = <ulphy::job::Example>::ALL;
    const _: fn(&str) -> std::result::Result<ulphy::job::Example, ulphy::job::JobError> = <ulphy::job::Example>::named;
    fn check1(x: ulphy::job::Example) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

#[cfg(any(feature = "default", feature = "job"))]
mod ulphy_job_Job {
    use ulphy::job::Job as _;
    fn check0(x: &mut ulphy::job::Job) { match x {
        ulphy::job::Job { .. } => {}
    } }
    const _: fn(&ulphy::job::Job) -> std::result::Result<ulphy::ElementMap, ulphy::job::JobError> = <ulphy::job::Job>::element_map;
    const _: fn(&ulphy::job::Job) -> std::result::Result<ulphy::Explanation, ulphy::job::JobError> = <ulphy::job::Job>::explain;
    const _: fn(&ulphy::job::Job) -> usize = <ulphy::job::Job>::line;
    fn check1(x: ulphy::job::Job) -> impl std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::str::FromStr<Err = ulphy::job::JobError> { x }
}

#[cfg(any(feature = "default", feature = "job"))]
mod ulphy_job_JobError {
    use ulphy::job::JobError as _;
    fn check0(x: &mut ulphy::job::JobError) { match x {
        ulphy::job::JobError { .. } => {}
    } }
    const _: for<'this> fn(&'this ulphy::job::JobError) -> std::option::Option<&'this str> = <ulphy::job::JobError>::field;
    const _: fn(&ulphy::job::JobError) -> std::option::Option<usize> = <ulphy::job::JobError>::line;
    const _: fn(&ulphy::job::JobError) -> std::option::Option<std::io::ErrorKind> = <ulphy::job::JobError>::io_error_kind;
    fn check1(x: ulphy::job::JobError) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::convert::From<std::io::Error> + std::convert::From<ulphy::Error> + std::error::Error + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

#[cfg(any(feature = "default", feature = "job"))]
mod ulphy_job_Jobs {
    use ulphy::job::Jobs as _;
    fn check0<R>(x: &mut ulphy::job::Jobs<R>) { match x {
        ulphy::job::Jobs { .. } => {}
    } }
    fn check1<R>() where R: std::io::BufRead { let _: fn(R) -> ulphy::job::Jobs<R> = <ulphy::job::Jobs<R>>::new; }
    fn check2<R>(x: ulphy::job::Jobs<R>) -> impl std::marker::Send where R: std::marker::Send { x }
    fn check3<R>(x: ulphy::job::Jobs<R>) -> impl std::marker::Sync where R: std::marker::Sync { x }
    fn check4<R>(x: ulphy::job::Jobs<R>) -> impl std::marker::Unpin where R: std::marker::Unpin { x }
    fn check5<R>(x: ulphy::job::Jobs<R>) -> impl std::panic::UnwindSafe where R: std::panic::UnwindSafe { x }
    fn check6<R>(x: ulphy::job::Jobs<R>) -> impl std::panic::RefUnwindSafe where R: std::panic::RefUnwindSafe { x }
    fn check7<R>(x: ulphy::job::Jobs<R>) -> impl std::fmt::Debug where R: std::fmt::Debug { x }
    fn check8<R>(x: ulphy::job::Jobs<R>) -> impl std::iter::Iterator<Item = std::result::Result<ulphy::job::Job, ulphy::job::JobError>> where R: std::io::BufRead { x }
}

#[cfg(any(feature = "default", feature = "job"))]
mod ulphy_job_Link {
    use ulphy::job::Link as _;
    fn check0(x: &mut ulphy::job::Link) { match x {
        ulphy::job::Link { blocks: f_blocks, profile: f_profile, antennas: f_antennas, seed: f_seed, redundancy_versions: f_redundancy_versions, round_trip: f_round_trip, withheld: f_withheld, control_only: f_control_only, threads: f_threads, .. } => {
            let _: *mut u64 = f_blocks;
            let _: *mut ulphy::sim::Profile = f_profile;
            let _: *mut std::option::Option<u8> = f_antennas;
            let _: *mut std::option::Option<u64> = f_seed;
            let _: *mut std::vec::Vec<u8> = f_redundancy_versions;
            let _: *mut u16 = f_round_trip;
            let _: *mut std::option::Option<ulphy::job::Withheld> = f_withheld;
            let _: *mut bool = f_control_only;
            let _: *mut std::option::Option<std::num::NonZeroUsize> = f_threads;
        }
    } }
    const _: fn(u64) -> ulphy::job::Link = <ulphy::job::Link>::new;
    const fn check1(a0: u64) -> ulphy::job::Link { <ulphy::job::Link>::new(a0) }
    fn check2(x: ulphy::job::Link) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

#[cfg(any(feature = "default", feature = "job"))]
mod ulphy_job_Percentiles {
    use ulphy::job::Percentiles as _;
    fn check0(x: &mut ulphy::job::Percentiles) { match x {
        ulphy::job::Percentiles { p50: f_p50, p99: f_p99, p999: f_p999, max: f_max, .. } => {
            let _: *mut std::time::Duration = f_p50;
            let _: *mut std::time::Duration = f_p99;
            let _: *mut std::time::Duration = f_p999;
            let _: *mut std::time::Duration = f_max;
        }
    } }
    fn check1(x: ulphy::job::Percentiles) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

#[cfg(any(feature = "default", feature = "job"))]
mod ulphy_job_Playback {
    use ulphy::job::Playback as _;
    fn check0(x: &mut ulphy::job::Playback) { match x {
        ulphy::job::Playback { .. } => {}
    } }
    fn check1<P0>() where P0: std::io::BufRead { let _: fn(P0, std::option::Option<ulphy::job::Sequence>) -> std::result::Result<ulphy::job::Playback, ulphy::job::JobError> = <ulphy::job::Playback>::new; }
    fn check2(x: ulphy::job::Playback) -> impl std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin { x }
}

#[cfg(any(feature = "default", feature = "job"))]
mod ulphy_job_Recording {
    use ulphy::job::Recording as _;
    fn check0(x: &mut ulphy::job::Recording) { match x {
        ulphy::job::Recording { slots: f_slots, format: f_format, .. } => {
            let _: *mut u64 = f_slots;
            let _: *mut ulphy::job::SampleFormat = f_format;
        }
    } }
    const _: fn(u64, ulphy::job::SampleFormat) -> ulphy::job::Recording = <ulphy::job::Recording>::new;
    const fn check1(a0: u64, a1: ulphy::job::SampleFormat) -> ulphy::job::Recording { <ulphy::job::Recording>::new(a0, a1) }
    fn check2(x: ulphy::job::Recording) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

#[cfg(any(feature = "default", feature = "job"))]
mod ulphy_job_Report {
    use ulphy::job::Report as _;
    fn check0(x: &mut ulphy::job::Report) { match x {
        ulphy::job::Report { .. } => {}
    } }
    fn check1(x: ulphy::job::Report) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

#[cfg(any(feature = "default", feature = "job"))]
mod ulphy_job_Runner {
    use ulphy::job::Runner as _;
    fn check0(x: &mut ulphy::job::Runner) { match x {
        ulphy::job::Runner { .. } => {}
    } }
    const _: fn(&mut ulphy::job::Runner, &ulphy::job::Job) -> std::result::Result<ulphy::job::Timing, ulphy::job::JobError> = <ulphy::job::Runner>::bench;
    const _: fn(&mut ulphy::job::Runner, &ulphy::job::Job) -> std::result::Result<f64, ulphy::job::JobError> = <ulphy::job::Runner>::bench_receiver;
    const _: fn(&mut ulphy::job::Runner, &ulphy::job::Capture) -> std::result::Result<ulphy::job::Report, ulphy::job::JobError> = <ulphy::job::Runner>::decode;
    fn check1<P0>() where P0: std::ops::Fn(u64) + std::marker::Sync { let _: fn(&ulphy::job::Runner, &ulphy::job::Job, &ulphy::job::Link, f32, P0) -> std::result::Result<ulphy::job::ErrorRates, ulphy::job::JobError> = <ulphy::job::Runner>::simulate; }
    fn check2<P0, P1, P2>() where P0: std::io::Write, P1: std::io::Write, P2: std::ops::FnMut() { let _: fn(&mut ulphy::job::Runner, &mut ulphy::job::Sequence, &ulphy::job::Recording, P0, P1, P2) -> std::result::Result<ulphy::job::Signal, ulphy::job::JobError> = <ulphy::job::Runner>::record; }
    fn check3<'a, P1>(a0: &'a mut ulphy::job::Runner, a1: &'a mut ulphy::job::Playback, a2: P1) -> impl std::iter::Iterator<Item = std::result::Result<ulphy::job::Report, ulphy::job::JobError>> + 'a where P1: std::io::Read + 'a { <ulphy::job::Runner>::play(a0, a1, a2) }
    const _: fn(&mut ulphy::job::Runner, &ulphy::job::Job, &[ulphy::job::Tap]) -> std::result::Result<ulphy::job::Report, ulphy::job::JobError> = <ulphy::job::Runner>::run;
    fn check4<P0>() where P0: std::ops::Fn(&ulphy::slot::Refusal) { let _: fn(&mut ulphy::job::Runner, &ulphy::job::Job, &ulphy::job::Soak, P0) -> std::result::Result<ulphy::job::SoakReport, ulphy::job::JobError> = <ulphy::job::Runner>::soak; }
    const _: fn(ulphy::Isa) -> ulphy::job::Runner = <ulphy::job::Runner>::new;
    fn check5(x: ulphy::job::Runner) -> impl std::fmt::Debug + std::marker::Send + std::marker::Unpin { x }
}

#[cfg(any(feature = "default", feature = "job"))]
mod ulphy_job_SampleFormat {
    use ulphy::job::SampleFormat as _;
    fn check0(x: &mut ulphy::job::SampleFormat) { match x {
        ulphy::job::SampleFormat::Cf32 => {}
        ulphy::job::SampleFormat::Ci16 => {}
        _ => {}
    } }
    const _: fn(ulphy::job::SampleFormat) -> &'static str = <ulphy::job::SampleFormat>::datatype;
    fn check1(x: ulphy::job::SampleFormat) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

#[cfg(any(feature = "default", feature = "job"))]
mod ulphy_job_Sequence {
    use ulphy::job::Sequence as _;
    fn check0(x: &mut ulphy::job::Sequence) { match x {
        ulphy::job::Sequence { .. } => {}
    } }
    const _: fn(ulphy::job::Job) -> std::result::Result<ulphy::job::Sequence, ulphy::job::JobError> = <ulphy::job::Sequence>::new;
    const _: fn(&mut ulphy::job::Sequence, &ulphy::job::Job) -> std::result::Result<(), ulphy::job::JobError> = <ulphy::job::Sequence>::push;
    const _: fn(&ulphy::job::Sequence) -> u64 = <ulphy::job::Sequence>::slots;
    const _: fn(&ulphy::job::Sequence) -> u64 = <ulphy::job::Sequence>::period;
    const _: fn(&mut ulphy::job::Sequence, u64) -> std::result::Result<(), ulphy::job::JobError> = <ulphy::job::Sequence>::set_period;
    fn check1(x: ulphy::job::Sequence) -> impl std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin { x }
}

#[cfg(any(feature = "default", feature = "job"))]
mod ulphy_job_Signal {
    use ulphy::job::Signal as _;
    fn check0(x: &mut ulphy::job::Signal) { match x {
        ulphy::job::Signal { sample_rate_hz: f_sample_rate_hz, fft_size: f_fft_size, channels: f_channels, gain: f_gain, .. } => {
            let _: *mut f64 = f_sample_rate_hz;
            let _: *mut usize = f_fft_size;
            let _: *mut usize = f_channels;
            let _: *mut f32 = f_gain;
        }
    } }
    fn check1(x: ulphy::job::Signal) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

#[cfg(any(feature = "default", feature = "job"))]
mod ulphy_job_Soak {
    use ulphy::job::Soak as _;
    fn check0(x: &mut ulphy::job::Soak) { match x {
        ulphy::job::Soak { slots: f_slots, ahead: f_ahead, worker: f_worker, .. } => {
            let _: *mut u64 = f_slots;
            let _: *mut u8 = f_ahead;
            let _: *mut ulphy::slot::ThreadOptions = f_worker;
        }
    } }
    const _: fn(u64) -> ulphy::job::Soak = <ulphy::job::Soak>::new;
    fn check1(x: ulphy::job::Soak) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

#[cfg(any(feature = "default", feature = "job"))]
mod ulphy_job_SoakReport {
    use ulphy::job::SoakReport as _;
    fn check0(x: &mut ulphy::job::SoakReport) { match x {
        ulphy::job::SoakReport { counters: f_counters, process: f_process, cpu: f_cpu, idle_wakeup: f_idle_wakeup, resident_kib: f_resident_kib, .. } => {
            let _: *mut ulphy::slot::Counters = f_counters;
            let _: *mut std::option::Option<ulphy::job::Percentiles> = f_process;
            let _: *mut std::option::Option<ulphy::job::Percentiles> = f_cpu;
            let _: *mut std::time::Duration = f_idle_wakeup;
            let _: *mut std::option::Option<[u64; 2]> = f_resident_kib;
        }
    } }
    fn check1(x: ulphy::job::SoakReport) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

#[cfg(any(feature = "default", feature = "job"))]
mod ulphy_job_Tap {
    use ulphy::job::Tap as _;
    fn check0(x: &mut ulphy::job::Tap) { match x {
        ulphy::job::Tap::Payload => {}
        ulphy::job::Tap::Codeword => {}
        ulphy::job::Tap::Grid => {}
        ulphy::job::Tap::Waveform => {}
        _ => {}
    } }
    fn check1(x: ulphy::job::Tap) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

#[cfg(any(feature = "default", feature = "job"))]
mod ulphy_job_Timing {
    use ulphy::job::Timing as _;
    fn check0(x: &mut ulphy::job::Timing) { match x {
        ulphy::job::Timing { grid_us: f_grid_us, waveform_us: f_waveform_us, fill_us: f_fill_us, .. } => {
            let _: *mut f64 = f_grid_us;
            let _: *mut f64 = f_waveform_us;
            let _: *mut f64 = f_fill_us;
        }
    } }
    fn check1(x: ulphy::job::Timing) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

#[cfg(any(feature = "default", feature = "job"))]
mod ulphy_job_Withheld {
    use ulphy::job::Withheld as _;
    fn check0(x: &mut ulphy::job::Withheld) { match x {
        ulphy::job::Withheld::Ack => {}
        ulphy::job::Withheld::All => {}
        _ => {}
    } }
    fn check1(x: ulphy::job::Withheld) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_lte {
    use ulphy::lte as _;
}

mod ulphy_lte_Cell {
    use ulphy::lte::Cell as _;
    fn check0(x: &mut ulphy::lte::Cell) { match x {
        ulphy::lte::Cell { id: f_id, n_prb: f_n_prb, cyclic_prefix: f_cyclic_prefix, .. } => {
            let _: *mut u16 = f_id;
            let _: *mut u16 = f_n_prb;
            let _: *mut ulphy::CyclicPrefix = f_cyclic_prefix;
        }
    } }
    const _: fn(u16, u16) -> ulphy::lte::Cell = <ulphy::lte::Cell>::new;
    const fn check1(a0: u16, a1: u16) -> ulphy::lte::Cell { <ulphy::lte::Cell>::new(a0, a1) }
    const _: fn(&ulphy::lte::Cell) -> usize = <ulphy::lte::Cell>::symbols;
    const fn check2(a0: &ulphy::lte::Cell) -> usize { <ulphy::lte::Cell>::symbols(a0) }
    const _: fn(&ulphy::lte::Cell) -> usize = <ulphy::lte::Cell>::subcarriers;
    const fn check3(a0: &ulphy::lte::Cell) -> usize { <ulphy::lte::Cell>::subcarriers(a0) }
    const _: fn(&ulphy::lte::Cell, u8) -> std::result::Result<ulphy::Grid, ulphy::Error> = <ulphy::lte::Cell>::grid;
    const _: fn(&ulphy::lte::Cell) -> std::result::Result<(), ulphy::Error> = <ulphy::lte::Cell>::validate;
    fn check4(x: ulphy::lte::Cell) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_lte_Demodulator {
    use ulphy::lte::Demodulator as _;
    fn check0(x: &mut ulphy::lte::Demodulator) { match x {
        ulphy::lte::Demodulator { .. } => {}
    } }
    const _: fn(&ulphy::lte::Cell, &ulphy::lte::OfdmConfig) -> std::result::Result<ulphy::lte::Demodulator, ulphy::Error> = <ulphy::lte::Demodulator>::new;
    const _: fn(&ulphy::lte::Cell, &ulphy::lte::OfdmConfig, ulphy::Isa) -> std::result::Result<ulphy::lte::Demodulator, ulphy::Error> = <ulphy::lte::Demodulator>::with_isa;
    const _: fn(&ulphy::lte::Demodulator) -> usize = <ulphy::lte::Demodulator>::fft_size;
    const _: fn(&ulphy::lte::Demodulator) -> f64 = <ulphy::lte::Demodulator>::sample_rate_hz;
    const _: fn(&ulphy::lte::Demodulator) -> usize = <ulphy::lte::Demodulator>::subframe_samples;
    const _: fn(&ulphy::lte::Demodulator) -> usize = <ulphy::lte::Demodulator>::window_advance;
    const _: fn(&mut ulphy::lte::Demodulator, usize) -> std::result::Result<(), ulphy::Error> = <ulphy::lte::Demodulator>::set_window_advance;
    fn check1<S>() where S: ulphy::Sample { let _: fn(&mut ulphy::lte::Demodulator, &[S], &mut [num_complex::Complex32]) -> std::result::Result<(), ulphy::Error> = <ulphy::lte::Demodulator>::demodulate::<S>; }
    fn check2(x: ulphy::lte::Demodulator) -> impl std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin { x }
}

mod ulphy_lte_Modulator {
    use ulphy::lte::Modulator as _;
    fn check0(x: &mut ulphy::lte::Modulator) { match x {
        ulphy::lte::Modulator { .. } => {}
    } }
    const _: fn(&ulphy::lte::Cell, &ulphy::lte::OfdmConfig) -> std::result::Result<ulphy::lte::Modulator, ulphy::Error> = <ulphy::lte::Modulator>::new;
    const _: fn(&ulphy::lte::Cell, &ulphy::lte::OfdmConfig, ulphy::Isa) -> std::result::Result<ulphy::lte::Modulator, ulphy::Error> = <ulphy::lte::Modulator>::with_isa;
    const _: fn(&ulphy::lte::Modulator) -> usize = <ulphy::lte::Modulator>::fft_size;
    const _: fn(&ulphy::lte::Modulator) -> f64 = <ulphy::lte::Modulator>::sample_rate_hz;
    const _: fn(&ulphy::lte::Modulator) -> usize = <ulphy::lte::Modulator>::subframe_samples;
    const _: fn(&ulphy::lte::Modulator, ulphy::lte::Onset) -> usize = <ulphy::lte::Modulator>::first_sample;
    fn check1<S>() where S: ulphy::Sample { let _: fn(&mut ulphy::lte::Modulator, &[num_complex::Complex32], &mut [S]) -> std::result::Result<(), ulphy::Error> = <ulphy::lte::Modulator>::modulate::<S>; }
    fn check2<S>() where S: ulphy::Sample { let _: fn(&mut ulphy::lte::Modulator, ulphy::lte::Onset, &[num_complex::Complex32], &mut [S]) -> std::result::Result<(), ulphy::Error> = <ulphy::lte::Modulator>::modulate_from::<S>; }
    fn check3(x: ulphy::lte::Modulator) -> impl std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin { x }
}

mod ulphy_lte_OfdmConfig {
    use ulphy::lte::OfdmConfig as _;
    fn check0(x: &mut ulphy::lte::OfdmConfig) { match x {
        ulphy::lte::OfdmConfig { fft_size: f_fft_size, gain: f_gain, .. } => {
            let _: *mut std::option::Option<usize> = f_fft_size;
            let _: *mut f32 = f_gain;
        }
    } }
    fn check1(x: ulphy::lte::OfdmConfig) -> impl std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_lte_Onset {
    use ulphy::lte::Onset as _;
    fn check0(x: &mut ulphy::lte::Onset) { match x {
        ulphy::lte::Onset { .. } => {}
    } }
    const _: ulphy::lte::Onset = <ulphy::lte::Onset>::SUBFRAME;
    const _: ulphy::lte::Onset = <ulphy::lte::Onset>::SECOND_SLOT;
    fn check1(x: ulphy::lte::Onset) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_lte_pusch {
    use ulphy::lte::pusch as _;
}

mod ulphy_lte_pusch_Allocation {
    use ulphy::lte::pusch::Allocation as _;
    fn check0(x: &mut ulphy::lte::pusch::Allocation) { match x {
        ulphy::lte::pusch::Allocation::Contiguous { start: f_start, count: f_count, second_hop: f_second_hop, .. } => {
            let _: *mut u16 = f_start;
            let _: *mut u16 = f_count;
            let _: *mut std::option::Option<u16> = f_second_hop;
        }
        ulphy::lte::pusch::Allocation::Interlaced { interlaces: f_interlaces, .. } => {
            let _: *mut u16 = f_interlaces;
        }
        _ => {}
    } }
    const _: fn(u16, u16) -> ulphy::lte::pusch::Allocation = <ulphy::lte::pusch::Allocation>::contiguous;
    const fn check1(a0: u16, a1: u16) -> ulphy::lte::pusch::Allocation { <ulphy::lte::pusch::Allocation>::contiguous(a0, a1) }
    const _: fn(u16, u16, u16) -> ulphy::lte::pusch::Allocation = <ulphy::lte::pusch::Allocation>::hopping;
    const fn check2(a0: u16, a1: u16, a2: u16) -> ulphy::lte::pusch::Allocation { <ulphy::lte::pusch::Allocation>::hopping(a0, a1, a2) }
    const _: fn(&[u8]) -> std::result::Result<ulphy::lte::pusch::Allocation, ulphy::Error> = <ulphy::lte::pusch::Allocation>::interlaced;
    const _: fn(u16, u8) -> std::result::Result<ulphy::lte::pusch::Allocation, ulphy::Error> = <ulphy::lte::pusch::Allocation>::from_interlace_field;
    const _: fn(&ulphy::lte::pusch::Allocation, u16) -> std::result::Result<u8, ulphy::Error> = <ulphy::lte::pusch::Allocation>::interlace_field;
    fn check3(x: ulphy::lte::pusch::Allocation) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_lte_pusch_Autonomous {
    use ulphy::lte::pusch::Autonomous as _;
    fn check0(x: &mut ulphy::lte::pusch::Autonomous) { match x {
        ulphy::lte::pusch::Autonomous { harq_process: f_harq_process, new_data: f_new_data, start: f_start, ends_early: f_ends_early, cot_sharing: f_cot_sharing, .. } => {
            let _: *mut u8 = f_harq_process;
            let _: *mut [bool; 2] = f_new_data;
            let _: *mut ulphy::lte::pusch::AutonomousStart = f_start;
            let _: *mut bool = f_ends_early;
            let _: *mut bool = f_cot_sharing;
        }
    } }
    fn check1(x: ulphy::lte::pusch::Autonomous) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_lte_pusch_AutonomousStart {
    use ulphy::lte::pusch::AutonomousStart as _;
    fn check0(x: &mut ulphy::lte::pusch::AutonomousStart) { match x {
        ulphy::lte::pusch::AutonomousStart::FirstSymbol => {}
        ulphy::lte::pusch::AutonomousStart::AfterUs(f_0) => {
            let _: *mut u8 = f_0;
        }
        ulphy::lte::pusch::AutonomousStart::SecondSymbol => {}
    } }
    fn check1(x: ulphy::lte::pusch::AutonomousStart) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_lte_pusch_BetaIndices {
    use ulphy::lte::pusch::BetaIndices as _;
    fn check0(x: &mut ulphy::lte::pusch::BetaIndices) { match x {
        ulphy::lte::pusch::BetaIndices { ack: f_ack, ri: f_ri, cqi: f_cqi, aul: f_aul, .. } => {
            let _: *mut u8 = f_ack;
            let _: *mut u8 = f_ri;
            let _: *mut u8 = f_cqi;
            let _: *mut u8 = f_aul;
        }
    } }
    fn check1(x: ulphy::lte::pusch::BetaIndices) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_lte_pusch_BlockSize {
    use ulphy::lte::pusch::BlockSize as _;
    fn check0(x: &mut ulphy::lte::pusch::BlockSize) { match x {
        ulphy::lte::pusch::BlockSize::Bits(f_0) => {
            let _: *mut u32 = f_0;
        }
        ulphy::lte::pusch::BlockSize::Index(f_0) => {
            let _: *mut ulphy::lte::pusch::TbsIndex = f_0;
        }
        _ => {}
    } }
    fn check1(x: ulphy::lte::pusch::BlockSize) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_lte_pusch_Codeword {
    use ulphy::lte::pusch::Codeword as _;
    fn check0(x: &mut ulphy::lte::pusch::Codeword) { match x {
        ulphy::lte::pusch::Codeword { modulation: f_modulation, layers: f_layers, ulsch: f_ulsch, .. } => {
            let _: *mut ulphy::Modulation = f_modulation;
            let _: *mut u8 = f_layers;
            let _: *mut std::option::Option<ulphy::lte::pusch::Ulsch> = f_ulsch;
        }
    } }
    const _: fn(ulphy::lte::pusch::Mcs) -> ulphy::lte::pusch::Codeword = <ulphy::lte::pusch::Codeword>::new;
    const fn check1(a0: ulphy::lte::pusch::Mcs) -> ulphy::lte::pusch::Codeword { <ulphy::lte::pusch::Codeword>::new(a0) }
    const _: fn(ulphy::Modulation, u32) -> ulphy::lte::pusch::Codeword = <ulphy::lte::pusch::Codeword>::with_block_bits;
    const fn check2(a0: ulphy::Modulation, a1: u32) -> ulphy::lte::pusch::Codeword { <ulphy::lte::pusch::Codeword>::with_block_bits(a0, a1) }
    const _: fn(ulphy::Modulation) -> ulphy::lte::pusch::Codeword = <ulphy::lte::pusch::Codeword>::control_only;
    const fn check3(a0: ulphy::Modulation) -> ulphy::lte::pusch::Codeword { <ulphy::lte::pusch::Codeword>::control_only(a0) }
    fn check4(x: ulphy::lte::pusch::Codeword) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_lte_pusch_Dmrs {
    use ulphy::lte::pusch::Dmrs as _;
    fn check0(x: &mut ulphy::lte::pusch::Dmrs) { match x {
        ulphy::lte::pusch::Dmrs { cyclic_shift: f_cyclic_shift, dci_cyclic_shift: f_dci_cyclic_shift, delta_ss: f_delta_ss, group_hopping: f_group_hopping, sequence_hopping: f_sequence_hopping, cover_code: f_cover_code, ifdma: f_ifdma, n_id: f_n_id, shift_n_id: f_shift_n_id, .. } => {
            let _: *mut u8 = f_cyclic_shift;
            let _: *mut u8 = f_dci_cyclic_shift;
            let _: *mut u8 = f_delta_ss;
            let _: *mut bool = f_group_hopping;
            let _: *mut bool = f_sequence_hopping;
            let _: *mut bool = f_cover_code;
            let _: *mut bool = f_ifdma;
            let _: *mut std::option::Option<u16> = f_n_id;
            let _: *mut std::option::Option<u16> = f_shift_n_id;
        }
    } }
    fn check1(x: ulphy::lte::pusch::Dmrs) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_lte_pusch_Grant {
    use ulphy::lte::pusch::Grant as _;
    fn check0(x: &mut ulphy::lte::pusch::Grant) { match x {
        ulphy::lte::pusch::Grant { subframe: f_subframe, rnti: f_rnti, allocation: f_allocation, timing: f_timing, srs: f_srs, codeword: f_codeword, second_codeword: f_second_codeword, dmrs: f_dmrs, uci: f_uci, .. } => {
            let _: *mut u8 = f_subframe;
            let _: *mut u16 = f_rnti;
            let _: *mut ulphy::lte::pusch::Allocation = f_allocation;
            let _: *mut ulphy::lte::pusch::Timing = f_timing;
            let _: *mut bool = f_srs;
            let _: *mut ulphy::lte::pusch::Codeword = f_codeword;
            let _: *mut std::option::Option<ulphy::lte::pusch::Codeword> = f_second_codeword;
            let _: *mut ulphy::lte::pusch::Dmrs = f_dmrs;
            let _: *mut ulphy::lte::pusch::Uci = f_uci;
        }
    } }
    const _: fn(u16, ulphy::lte::pusch::Allocation, ulphy::lte::pusch::Codeword) -> ulphy::lte::pusch::Grant = <ulphy::lte::pusch::Grant>::new;
    fn check1(x: ulphy::lte::pusch::Grant) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_lte_pusch_InitialTransmission {
    use ulphy::lte::pusch::InitialTransmission as _;
    fn check0(x: &mut ulphy::lte::pusch::InitialTransmission) { match x {
        ulphy::lte::pusch::InitialTransmission { prbs: f_prbs, symbols: f_symbols } => {
            let _: *mut u16 = f_prbs;
            let _: *mut u8 = f_symbols;
        }
    } }
    fn check1(x: ulphy::lte::pusch::InitialTransmission) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_lte_pusch_Laa {
    use ulphy::lte::pusch::Laa as _;
    fn check0(x: &mut ulphy::lte::pusch::Laa) { match x {
        ulphy::lte::pusch::Laa { mode: f_mode, start: f_start, ends_early: f_ends_early, .. } => {
            let _: *mut ulphy::lte::pusch::PartialMode = f_mode;
            let _: *mut ulphy::lte::pusch::StartPosition = f_start;
            let _: *mut bool = f_ends_early;
        }
    } }
    fn check1(x: ulphy::lte::pusch::Laa) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_lte_pusch_Limit {
    use ulphy::lte::pusch::Limit as _;
    fn check0(x: &mut ulphy::lte::pusch::Limit) { match x {
        ulphy::lte::pusch::Limit::Beta => {}
        ulphy::lte::pusch::Limit::Maximum => {}
        ulphy::lte::pusch::Limit::Minimum => {}
        ulphy::lte::pusch::Limit::Room => {}
        ulphy::lte::pusch::Limit::Remainder => {}
        _ => {}
    } }
    fn check1(x: ulphy::lte::pusch::Limit) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_lte_pusch_Mcs {
    use ulphy::lte::pusch::Mcs as _;
    fn check0(x: &mut ulphy::lte::pusch::Mcs) { match x {
        ulphy::lte::pusch::Mcs { index: f_index, modulation: f_modulation, tbs_index: f_tbs_index, .. } => {
            let _: *mut u8 = f_index;
            let _: *mut ulphy::Modulation = f_modulation;
            let _: *mut ulphy::lte::pusch::TbsIndex = f_tbs_index;
        }
    } }
    const _: fn(ulphy::lte::pusch::Mcs, ulphy::Modulation) -> ulphy::lte::pusch::Mcs = <ulphy::lte::pusch::Mcs>::limited_to;
    const fn check1(a0: ulphy::lte::pusch::Mcs, a1: ulphy::Modulation) -> ulphy::lte::pusch::Mcs { <ulphy::lte::pusch::Mcs>::limited_to(a0, a1) }
    fn check2(x: ulphy::lte::pusch::Mcs) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_lte_pusch_McsTable {
    use ulphy::lte::pusch::McsTable as _;
    fn check0(x: &mut ulphy::lte::pusch::McsTable) { match x {
        ulphy::lte::pusch::McsTable::Qam64 => {}
        ulphy::lte::pusch::McsTable::Qam256 => {}
        _ => {}
    } }
    const _: fn(ulphy::lte::pusch::McsTable, u8) -> std::result::Result<ulphy::lte::pusch::Mcs, ulphy::Error> = <ulphy::lte::pusch::McsTable>::mcs;
    const _: fn(ulphy::lte::pusch::McsTable, u8) -> std::result::Result<u8, ulphy::Error> = <ulphy::lte::pusch::McsTable>::redundancy_version;
    fn check1(x: ulphy::lte::pusch::McsTable) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_lte_pusch_Overflow {
    use ulphy::lte::pusch::Overflow as _;
    fn check0(x: &mut ulphy::lte::pusch::Overflow) { match x {
        ulphy::lte::pusch::Overflow::Cap => {}
        ulphy::lte::pusch::Overflow::Drop => {}
        ulphy::lte::pusch::Overflow::Refuse => {}
        _ => {}
    } }
    fn check1(x: ulphy::lte::pusch::Overflow) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_lte_pusch_PartialMode {
    use ulphy::lte::pusch::PartialMode as _;
    const _: () = assert!(ulphy::lte::pusch::PartialMode::Mode0 as i128 == 0);
    const _: () = assert!(ulphy::lte::pusch::PartialMode::Mode1 as i128 == 1);
    const _: () = assert!(ulphy::lte::pusch::PartialMode::Mode2 as i128 == 2);
    const _: () = assert!(ulphy::lte::pusch::PartialMode::Mode3 as i128 == 3);
    fn check0(x: &mut ulphy::lte::pusch::PartialMode) { match x {
        ulphy::lte::pusch::PartialMode::Mode0 => {}
        ulphy::lte::pusch::PartialMode::Mode1 => {}
        ulphy::lte::pusch::PartialMode::Mode2 => {}
        ulphy::lte::pusch::PartialMode::Mode3 => {}
    } }
    fn check1(x: ulphy::lte::pusch::PartialMode) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_lte_pusch_Payload {
    use ulphy::lte::pusch::Payload as _;
    fn check0<'a>(x: &mut ulphy::lte::pusch::Payload<'a>) { match x {
        ulphy::lte::pusch::Payload { data: f_data, second_data: f_second_data, ack: f_ack, ri: f_ri, cqi: f_cqi, .. } => {
            let _: *mut &'a [u8] = f_data;
            let _: *mut &'a [u8] = f_second_data;
            let _: *mut &'a [u8] = f_ack;
            let _: *mut &'a [u8] = f_ri;
            let _: *mut &'a [u8] = f_cqi;
        }
    } }
    fn check1<'a>() { let _: fn(&'a [u8]) -> ulphy::lte::pusch::Payload<'a> = <ulphy::lte::pusch::Payload<'a>>::new; }
    fn check2<'a>() { let _: fn(ulphy::lte::pusch::Payload<'a>, &'a [u8]) -> ulphy::lte::pusch::Payload<'a> = <ulphy::lte::pusch::Payload<'a>>::with_second_data; }
    fn check3<'a>() { let _: fn(ulphy::lte::pusch::Payload<'a>, &'a [u8]) -> ulphy::lte::pusch::Payload<'a> = <ulphy::lte::pusch::Payload<'a>>::with_ack; }
    fn check4<'a>() { let _: fn(ulphy::lte::pusch::Payload<'a>, &'a [u8], &'a [u8]) -> ulphy::lte::pusch::Payload<'a> = <ulphy::lte::pusch::Payload<'a>>::with_csi; }
    fn check5<'a>(x: ulphy::lte::pusch::Payload<'a>) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_lte_pusch_Plan {
    use ulphy::lte::pusch::Plan as _;
    fn check0(x: &mut ulphy::lte::pusch::Plan) { match x {
        ulphy::lte::pusch::Plan { .. } => {}
    } }
    const _: fn(&ulphy::lte::pusch::Plan) -> ulphy::ElementMap = <ulphy::lte::pusch::Plan>::element_map;
    const _: fn(&ulphy::lte::pusch::Plan) -> ulphy::Explanation = <ulphy::lte::pusch::Plan>::explain;
    const _: fn(&ulphy::lte::Cell, &ulphy::lte::pusch::Grant) -> std::result::Result<ulphy::lte::pusch::Plan, ulphy::Error> = <ulphy::lte::pusch::Plan>::new;
    const _: for<'this> fn(&'this ulphy::lte::pusch::Plan) -> &'this ulphy::lte::Cell = <ulphy::lte::pusch::Plan>::cell;
    const _: for<'this> fn(&'this ulphy::lte::pusch::Plan) -> &'this ulphy::lte::pusch::Grant = <ulphy::lte::pusch::Plan>::grant;
    const _: fn(&ulphy::lte::pusch::Plan) -> u8 = <ulphy::lte::pusch::Plan>::layers;
    const _: fn(&ulphy::lte::pusch::Plan) -> usize = <ulphy::lte::pusch::Plan>::grid_len;
    const _: fn(&ulphy::lte::pusch::Plan) -> u16 = <ulphy::lte::pusch::Plan>::prbs;
    const _: fn(&ulphy::lte::pusch::Plan) -> u8 = <ulphy::lte::pusch::Plan>::data_symbols;
    const _: fn(&ulphy::lte::pusch::Plan, usize) -> usize = <ulphy::lte::pusch::Plan>::block_bits;
    const _: fn(&ulphy::lte::pusch::Plan, usize) -> usize = <ulphy::lte::pusch::Plan>::code_blocks;
    const _: fn(&ulphy::lte::pusch::Plan, usize) -> usize = <ulphy::lte::pusch::Plan>::data_bits;
    const _: fn(&ulphy::lte::pusch::Plan, usize) -> usize = <ulphy::lte::pusch::Plan>::codeword_bits;
    const _: fn(&ulphy::lte::pusch::Plan) -> ulphy::lte::pusch::Share = <ulphy::lte::pusch::Plan>::ack;
    const _: fn(&ulphy::lte::pusch::Plan) -> ulphy::lte::pusch::Share = <ulphy::lte::pusch::Plan>::ri;
    const _: fn(&ulphy::lte::pusch::Plan) -> ulphy::lte::pusch::Share = <ulphy::lte::pusch::Plan>::cqi;
    const _: fn(&ulphy::lte::pusch::Plan) -> ulphy::lte::pusch::Share = <ulphy::lte::pusch::Plan>::aul_uci;
    const _: for<'this> fn(&'this ulphy::lte::pusch::Plan, usize) -> std::option::Option<&'this ulphy::lte::pusch::interleave::Layout> = <ulphy::lte::pusch::Plan>::interleaving;
    const _: fn(&ulphy::lte::pusch::Plan) -> ulphy::lte::Onset = <ulphy::lte::pusch::Plan>::onset;
    const _: fn(&ulphy::lte::pusch::Plan) -> std::option::Option<ulphy::lte::Onset> = <ulphy::lte::pusch::Plan>::late_onset;
    const _: fn(&ulphy::lte::pusch::Plan) -> bool = <ulphy::lte::pusch::Plan>::has_dmrs;
    fn check1(x: ulphy::lte::pusch::Plan) -> impl std::clone::Clone + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_lte_pusch_Receiver {
    use ulphy::lte::pusch::Receiver as _;
    fn check0(x: &mut ulphy::lte::pusch::Receiver) { match x {
        ulphy::lte::pusch::Receiver { .. } => {}
    } }
    const _: u8 = <ulphy::lte::pusch::Receiver>::DEFAULT_ITERATIONS;
    const _: fn(&ulphy::lte::Cell, u8, u8) -> std::result::Result<ulphy::lte::pusch::Receiver, ulphy::Error> = <ulphy::lte::pusch::Receiver>::new;
    const _: fn(&ulphy::lte::Cell, u8, u8, ulphy::Isa) -> std::result::Result<ulphy::lte::pusch::Receiver, ulphy::Error> = <ulphy::lte::pusch::Receiver>::with_isa;
    const _: fn(&mut ulphy::lte::pusch::Receiver, u8) -> std::result::Result<(), ulphy::Error> = <ulphy::lte::pusch::Receiver>::set_max_iterations;
    const _: for<'this> fn(&'this mut ulphy::lte::pusch::Receiver, &ulphy::lte::pusch::Plan, &[num_complex::Complex32]) -> std::result::Result<ulphy::lte::pusch::Reception<'this>, ulphy::Error> = <ulphy::lte::pusch::Receiver>::receive;
    const _: for<'this> fn(&'this mut ulphy::lte::pusch::Receiver, &ulphy::lte::pusch::Plan, &[num_complex::Complex32], &ulphy::lte::pusch::Plan, &[num_complex::Complex32]) -> std::result::Result<ulphy::lte::pusch::Reception<'this>, ulphy::Error> = <ulphy::lte::pusch::Receiver>::receive_with_dmrs_of;
    const _: for<'this> fn(&'this mut ulphy::lte::pusch::Receiver, &ulphy::lte::pusch::Plan, &[num_complex::Complex32]) -> std::result::Result<ulphy::lte::pusch::Reception<'this>, ulphy::Error> = <ulphy::lte::pusch::Receiver>::receive_equalized;
    const _: for<'this> fn(&'this mut ulphy::lte::pusch::Receiver) -> std::option::Option<ulphy::lte::pusch::Reception<'this>> = <ulphy::lte::pusch::Receiver>::reception;
    fn check1(x: ulphy::lte::pusch::Receiver) -> impl std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin { x }
}

mod ulphy_lte_pusch_Reception {
    use ulphy::lte::pusch::Reception as _;
    fn check0<'a>(x: &mut ulphy::lte::pusch::Reception<'a>) { match x {
        ulphy::lte::pusch::Reception { .. } => {}
    } }
    fn check1<'p0>() { let _: fn(&ulphy::lte::pusch::Reception<'p0>) -> ulphy::Measurements = <ulphy::lte::pusch::Reception<'p0>>::measurements; }
    fn check2<'p0>() { let _: for<'this> fn(&'this ulphy::lte::pusch::Reception<'p0>) -> &'this ulphy::lte::pusch::Plan = <ulphy::lte::pusch::Reception<'p0>>::plan; }
    fn check3<'p0>() { let _: fn(&ulphy::lte::pusch::Reception<'p0>) -> bool = <ulphy::lte::pusch::Reception<'p0>>::started_late; }
    fn check4<'p0>() { let _: fn(&mut ulphy::lte::pusch::Reception<'p0>, &mut [u8]) -> std::result::Result<ulphy::Verdict, ulphy::Error> = <ulphy::lte::pusch::Reception<'p0>>::ack; }
    fn check5<'p0>() { let _: fn(&mut ulphy::lte::pusch::Reception<'p0>, &mut [u8]) -> std::result::Result<ulphy::Verdict, ulphy::Error> = <ulphy::lte::pusch::Reception<'p0>>::ri; }
    fn check6<'p0>() { let _: fn(&mut ulphy::lte::pusch::Reception<'p0>, &mut [u8]) -> std::result::Result<ulphy::Verdict, ulphy::Error> = <ulphy::lte::pusch::Reception<'p0>>::cqi; }
    fn check7<'p0>() { let _: fn(&mut ulphy::lte::pusch::Reception<'p0>, u16) -> std::result::Result<(), ulphy::Error> = <ulphy::lte::pusch::Reception<'p0>>::set_cqi_bits; }
    fn check8<'p0>() { let _: fn(&mut ulphy::lte::pusch::Reception<'p0>) -> std::result::Result<ulphy::Verdict, ulphy::Error> = <ulphy::lte::pusch::Reception<'p0>>::read_aul_uci; }
    fn check9<'p0>() { let _: fn(&mut ulphy::lte::pusch::Reception<'p0>, usize, &mut [u8], std::option::Option<&mut ulphy::HarqBuffer>) -> std::result::Result<ulphy::BlockOutcome, ulphy::Error> = <ulphy::lte::pusch::Reception<'p0>>::data; }
    fn check10<'a>(x: ulphy::lte::pusch::Reception<'a>) -> impl std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin { x }
}

mod ulphy_lte_pusch_Share {
    use ulphy::lte::pusch::Share as _;
    fn check0(x: &mut ulphy::lte::pusch::Share) { match x {
        ulphy::lte::pusch::Share { payload_bits: f_payload_bits, wanted: f_wanted, elements: f_elements, surplus: f_surplus, limit: f_limit, .. } => {
            let _: *mut usize = f_payload_bits;
            let _: *mut usize = f_wanted;
            let _: *mut usize = f_elements;
            let _: *mut usize = f_surplus;
            let _: *mut ulphy::lte::pusch::Limit = f_limit;
        }
    } }
    fn check1(x: ulphy::lte::pusch::Share) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_lte_pusch_Slot {
    use ulphy::lte::pusch::Slot as _;
    fn check0(x: &mut ulphy::lte::pusch::Slot) { match x {
        ulphy::lte::pusch::Slot { index: f_index, semi_persistent: f_semi_persistent, .. } => {
            let _: *mut u8 = f_index;
            let _: *mut bool = f_semi_persistent;
        }
    } }
    const _: fn(u8) -> ulphy::lte::pusch::Slot = <ulphy::lte::pusch::Slot>::new;
    const fn check1(a0: u8) -> ulphy::lte::pusch::Slot { <ulphy::lte::pusch::Slot>::new(a0) }
    fn check2(x: ulphy::lte::pusch::Slot) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_lte_pusch_StartPosition {
    use ulphy::lte::pusch::StartPosition as _;
    fn check0(x: &mut ulphy::lte::pusch::StartPosition) { match x {
        ulphy::lte::pusch::StartPosition::FirstSymbol => {}
        ulphy::lte::pusch::StartPosition::After25Us => {}
        ulphy::lte::pusch::StartPosition::After25UsAndAdvance { timing_advance: f_timing_advance } => {
            let _: *mut u16 = f_timing_advance;
        }
        ulphy::lte::pusch::StartPosition::SecondSymbol => {}
    } }
    fn check1(x: ulphy::lte::pusch::StartPosition) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_lte_pusch_Subslot {
    use ulphy::lte::pusch::Subslot as _;
    fn check0(x: &mut ulphy::lte::pusch::Subslot) { match x {
        ulphy::lte::pusch::Subslot { index: f_index, dmrs_pattern: f_dmrs_pattern, scheduling: f_scheduling, .. } => {
            let _: *mut u8 = f_index;
            let _: *mut u8 = f_dmrs_pattern;
            let _: *mut ulphy::lte::pusch::SubslotScheduling = f_scheduling;
        }
    } }
    const _: fn(u8, u8) -> ulphy::lte::pusch::Subslot = <ulphy::lte::pusch::Subslot>::new;
    const fn check1(a0: u8, a1: u8) -> ulphy::lte::pusch::Subslot { <ulphy::lte::pusch::Subslot>::new(a0, a1) }
    fn check2(x: ulphy::lte::pusch::Subslot) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_lte_pusch_SubslotScheduling {
    use ulphy::lte::pusch::SubslotScheduling as _;
    fn check0(x: &mut ulphy::lte::pusch::SubslotScheduling) { match x {
        ulphy::lte::pusch::SubslotScheduling::Dynamic => {}
        ulphy::lte::pusch::SubslotScheduling::SemiPersistent => {}
        ulphy::lte::pusch::SubslotScheduling::EverySubslot => {}
        _ => {}
    } }
    fn check1(x: ulphy::lte::pusch::SubslotScheduling) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_lte_pusch_TbsIndex {
    use ulphy::lte::pusch::TbsIndex as _;
    fn check0(x: &mut ulphy::lte::pusch::TbsIndex) { match x {
        ulphy::lte::pusch::TbsIndex { .. } => {}
    } }
    const _: ulphy::lte::pusch::TbsIndex = <ulphy::lte::pusch::TbsIndex>::ROW_32A;
    const _: fn(u8) -> std::result::Result<ulphy::lte::pusch::TbsIndex, ulphy::Error> = <ulphy::lte::pusch::TbsIndex>::new;
    fn check1(x: ulphy::lte::pusch::TbsIndex) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_lte_pusch_Timing {
    use ulphy::lte::pusch::Timing as _;
    fn check0(x: &mut ulphy::lte::pusch::Timing) { match x {
        ulphy::lte::pusch::Timing::Subframe => {}
        ulphy::lte::pusch::Timing::Slot(f_0) => {
            let _: *mut ulphy::lte::pusch::Slot = f_0;
        }
        ulphy::lte::pusch::Timing::Subslot(f_0) => {
            let _: *mut ulphy::lte::pusch::Subslot = f_0;
        }
        ulphy::lte::pusch::Timing::UpPts(f_0) => {
            let _: *mut ulphy::lte::pusch::UpPts = f_0;
        }
        ulphy::lte::pusch::Timing::Laa(f_0) => {
            let _: *mut ulphy::lte::pusch::Laa = f_0;
        }
        ulphy::lte::pusch::Timing::Autonomous(f_0) => {
            let _: *mut ulphy::lte::pusch::Autonomous = f_0;
        }
        _ => {}
    } }
    fn check1(x: ulphy::lte::pusch::Timing) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_lte_pusch_Transmitter {
    use ulphy::lte::pusch::Transmitter as _;
    fn check0(x: &mut ulphy::lte::pusch::Transmitter) { match x {
        ulphy::lte::pusch::Transmitter { .. } => {}
    } }
    const _: fn(&ulphy::lte::Cell, u8) -> std::result::Result<ulphy::lte::pusch::Transmitter, ulphy::Error> = <ulphy::lte::pusch::Transmitter>::new;
    const _: fn(&ulphy::lte::Cell, u8, ulphy::Isa) -> std::result::Result<ulphy::lte::pusch::Transmitter, ulphy::Error> = <ulphy::lte::pusch::Transmitter>::with_isa;
    const _: fn(&mut ulphy::lte::pusch::Transmitter, &ulphy::lte::pusch::Plan, &ulphy::lte::pusch::Payload<'_>, &mut [num_complex::Complex32]) -> std::result::Result<(), ulphy::Error> = <ulphy::lte::pusch::Transmitter>::transmit;
    const _: fn(&mut ulphy::lte::pusch::Transmitter, &ulphy::lte::pusch::Plan, &mut [num_complex::Complex32]) -> std::result::Result<(), ulphy::Error> = <ulphy::lte::pusch::Transmitter>::withhold_first_slot;
    const _: fn(&mut ulphy::lte::pusch::Transmitter, &ulphy::lte::pusch::Plan, &ulphy::lte::pusch::Payload<'_>, usize, &mut [u8]) -> std::result::Result<(), ulphy::Error> = <ulphy::lte::pusch::Transmitter>::codeword;
    fn check1(x: ulphy::lte::pusch::Transmitter) -> impl std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin { x }
}

mod ulphy_lte_pusch_Uci {
    use ulphy::lte::pusch::Uci as _;
    fn check0(x: &mut ulphy::lte::pusch::Uci) { match x {
        ulphy::lte::pusch::Uci { ack_bits: f_ack_bits, ri_bits: f_ri_bits, cqi_bits: f_cqi_bits, ack_bundled: f_ack_bundled, cqi_min_bits: f_cqi_min_bits, beta_index: f_beta_index, overflow: f_overflow, .. } => {
            let _: *mut u16 = f_ack_bits;
            let _: *mut u16 = f_ri_bits;
            let _: *mut u16 = f_cqi_bits;
            let _: *mut std::option::Option<u8> = f_ack_bundled;
            let _: *mut std::option::Option<u16> = f_cqi_min_bits;
            let _: *mut ulphy::lte::pusch::BetaIndices = f_beta_index;
            let _: *mut ulphy::lte::pusch::Overflow = f_overflow;
        }
    } }
    fn check1(x: ulphy::lte::pusch::Uci) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_lte_pusch_Ulsch {
    use ulphy::lte::pusch::Ulsch as _;
    fn check0(x: &mut ulphy::lte::pusch::Ulsch) { match x {
        ulphy::lte::pusch::Ulsch { size: f_size, rv: f_rv, mcs_index: f_mcs_index, initial: f_initial, .. } => {
            let _: *mut ulphy::lte::pusch::BlockSize = f_size;
            let _: *mut u8 = f_rv;
            let _: *mut u8 = f_mcs_index;
            let _: *mut std::option::Option<ulphy::lte::pusch::InitialTransmission> = f_initial;
        }
    } }
    const _: fn(ulphy::lte::pusch::BlockSize) -> ulphy::lte::pusch::Ulsch = <ulphy::lte::pusch::Ulsch>::new;
    const fn check1(a0: ulphy::lte::pusch::BlockSize) -> ulphy::lte::pusch::Ulsch { <ulphy::lte::pusch::Ulsch>::new(a0) }
    fn check2(x: ulphy::lte::pusch::Ulsch) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_lte_pusch_UpPts {
    use ulphy::lte::pusch::UpPts as _;
    fn check0(x: &mut ulphy::lte::pusch::UpPts) { match x {
        ulphy::lte::pusch::UpPts { symbols: f_symbols, without_dmrs: f_without_dmrs, tti_bundling: f_tti_bundling, .. } => {
            let _: *mut u8 = f_symbols;
            let _: *mut bool = f_without_dmrs;
            let _: *mut bool = f_tti_bundling;
        }
    } }
    const _: fn(u8) -> ulphy::lte::pusch::UpPts = <ulphy::lte::pusch::UpPts>::new;
    const fn check1(a0: u8) -> ulphy::lte::pusch::UpPts { <ulphy::lte::pusch::UpPts>::new(a0) }
    fn check2(x: ulphy::lte::pusch::UpPts) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_lte_pusch_interleave {
    use ulphy::lte::pusch::interleave as _;
}

mod ulphy_lte_pusch_interleave_Content {
    use ulphy::lte::pusch::interleave::Content as _;
    fn check0(x: &mut ulphy::lte::pusch::interleave::Content) { match x {
        ulphy::lte::pusch::interleave::Content::Data => {}
        ulphy::lte::pusch::interleave::Content::Confined => {}
        ulphy::lte::pusch::interleave::Content::Ri => {}
        ulphy::lte::pusch::interleave::Content::Ack => {}
        ulphy::lte::pusch::interleave::Content::Empty => {}
        _ => {}
    } }
    fn check1(x: ulphy::lte::pusch::interleave::Content) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_lte_pusch_interleave_Counts {
    use ulphy::lte::pusch::interleave::Counts as _;
    fn check0(x: *mut ulphy::lte::pusch::interleave::Counts) -> *mut ulphy::lte::pusch::interleave::Streams<usize> { x }
}

mod ulphy_lte_pusch_interleave_Interleaver {
    use ulphy::lte::pusch::interleave::Interleaver as _;
    fn check0(x: &mut ulphy::lte::pusch::interleave::Interleaver) { match x {
        ulphy::lte::pusch::interleave::Interleaver { .. } => {}
    } }
    const _: fn(u16) -> std::result::Result<ulphy::lte::pusch::interleave::Interleaver, ulphy::Error> = <ulphy::lte::pusch::interleave::Interleaver>::new;
    const _: fn(u16, ulphy::Isa) -> std::result::Result<ulphy::lte::pusch::interleave::Interleaver, ulphy::Error> = <ulphy::lte::pusch::interleave::Interleaver>::with_isa;
    const _: fn(&mut ulphy::lte::pusch::interleave::Interleaver, &ulphy::lte::pusch::interleave::Layout, usize, ulphy::lte::pusch::interleave::Streams<&[u8]>, &mut [u8]) -> std::result::Result<(), ulphy::Error> = <ulphy::lte::pusch::interleave::Interleaver>::interleave;
    const _: fn(&mut ulphy::lte::pusch::interleave::Interleaver, &ulphy::lte::pusch::interleave::Layout, usize, &[i8], ulphy::lte::pusch::interleave::Streams<&mut [i8]>) -> std::result::Result<(), ulphy::Error> = <ulphy::lte::pusch::interleave::Interleaver>::deinterleave;
    const _: fn(&mut ulphy::lte::pusch::interleave::Interleaver, &ulphy::lte::pusch::interleave::Layout, usize, &[u8], &[u8], &mut [u8]) -> std::result::Result<(), ulphy::Error> = <ulphy::lte::pusch::interleave::Interleaver>::insert_control;
    const _: fn(&mut ulphy::lte::pusch::interleave::Interleaver, &ulphy::lte::pusch::interleave::Layout, usize, &[i8], &mut [i8], &mut [i8]) -> std::result::Result<(), ulphy::Error> = <ulphy::lte::pusch::interleave::Interleaver>::extract_control;
    fn check1(x: ulphy::lte::pusch::interleave::Interleaver) -> impl std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_lte_pusch_interleave_Layout {
    use ulphy::lte::pusch::interleave::Layout as _;
    fn check0(x: &mut ulphy::lte::pusch::interleave::Layout) { match x {
        ulphy::lte::pusch::interleave::Layout { .. } => {}
    } }
    const _: fn(ulphy::lte::pusch::interleave::Matrix, ulphy::lte::pusch::interleave::Counts) -> std::result::Result<ulphy::lte::pusch::interleave::Layout, ulphy::Error> = <ulphy::lte::pusch::interleave::Layout>::new;
    const _: fn(&ulphy::lte::pusch::interleave::Layout) -> ulphy::lte::pusch::interleave::Matrix = <ulphy::lte::pusch::interleave::Layout>::matrix;
    const _: fn(&ulphy::lte::pusch::interleave::Layout) -> ulphy::lte::pusch::interleave::Counts = <ulphy::lte::pusch::interleave::Layout>::counts;
    const _: fn(&ulphy::lte::pusch::interleave::Layout) -> usize = <ulphy::lte::pusch::interleave::Layout>::empty_cells;
    fn check1<'this>(a0: &'this ulphy::lte::pusch::interleave::Layout, a1: usize) -> impl std::iter::Iterator<Item = (ulphy::lte::pusch::interleave::Content, std::ops::Range<usize>)> + use<> { <ulphy::lte::pusch::interleave::Layout>::spans(a0, a1) }
    fn check2(x: ulphy::lte::pusch::interleave::Layout) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_lte_pusch_interleave_Matrix {
    use ulphy::lte::pusch::interleave::Matrix as _;
    fn check0(x: &mut ulphy::lte::pusch::interleave::Matrix) { match x {
        ulphy::lte::pusch::interleave::Matrix { .. } => {}
    } }
    const _: fn(ulphy::CyclicPrefix, &ulphy::lte::pusch::Timing, bool, u16) -> std::result::Result<ulphy::lte::pusch::interleave::Matrix, ulphy::Error> = <ulphy::lte::pusch::interleave::Matrix>::new;
    const _: fn(&ulphy::lte::pusch::interleave::Matrix) -> usize = <ulphy::lte::pusch::interleave::Matrix>::rows;
    const _: fn(&ulphy::lte::pusch::interleave::Matrix) -> usize = <ulphy::lte::pusch::interleave::Matrix>::columns;
    const _: fn(&ulphy::lte::pusch::interleave::Matrix) -> usize = <ulphy::lte::pusch::interleave::Matrix>::ri_room;
    const _: fn(&ulphy::lte::pusch::interleave::Matrix) -> usize = <ulphy::lte::pusch::interleave::Matrix>::ack_room;
    const _: fn(&ulphy::lte::pusch::interleave::Matrix, usize) -> std::option::Option<usize> = <ulphy::lte::pusch::interleave::Matrix>::confined_room;
    fn check1(x: ulphy::lte::pusch::interleave::Matrix) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_lte_pusch_interleave_Streams {
    use ulphy::lte::pusch::interleave::Streams as _;
    fn check0<T>(x: &mut ulphy::lte::pusch::interleave::Streams<T>) { match x {
        ulphy::lte::pusch::interleave::Streams { data: f_data, ri: f_ri, ack: f_ack, confined: f_confined, .. } => {
            let _: *mut T = f_data;
            let _: *mut T = f_ri;
            let _: *mut T = f_ack;
            let _: *mut T = f_confined;
        }
    } }
    fn check1<T>() { let _: fn(T, T, T, T) -> ulphy::lte::pusch::interleave::Streams<T> = <ulphy::lte::pusch::interleave::Streams<T>>::new; }
    const fn check2<T>(a0: T, a1: T, a2: T, a3: T) -> ulphy::lte::pusch::interleave::Streams<T> { <ulphy::lte::pusch::interleave::Streams<T>>::new(a0, a1, a2, a3) }
    fn check3<T>(x: ulphy::lte::pusch::interleave::Streams<T>) -> impl std::marker::Send where T: std::marker::Send { x }
    fn check4<T>(x: ulphy::lte::pusch::interleave::Streams<T>) -> impl std::marker::Sync where T: std::marker::Sync { x }
    fn check5<T>(x: ulphy::lte::pusch::interleave::Streams<T>) -> impl std::marker::Unpin where T: std::marker::Unpin { x }
    fn check6<T>(x: ulphy::lte::pusch::interleave::Streams<T>) -> impl std::panic::UnwindSafe where T: std::panic::UnwindSafe { x }
    fn check7<T>(x: ulphy::lte::pusch::interleave::Streams<T>) -> impl std::panic::RefUnwindSafe where T: std::panic::RefUnwindSafe { x }
    fn check8<T>(x: ulphy::lte::pusch::interleave::Streams<T>) -> impl std::clone::Clone where T: std::clone::Clone { x }
    fn check9<T>(x: ulphy::lte::pusch::interleave::Streams<T>) -> impl std::marker::Copy where T: std::marker::Copy { x }
    fn check10<T>(x: ulphy::lte::pusch::interleave::Streams<T>) -> impl std::fmt::Debug where T: std::fmt::Debug { x }
    fn check11<T>(x: ulphy::lte::pusch::interleave::Streams<T>) -> impl std::default::Default where T: std::default::Default { x }
    fn check12<T>(x: ulphy::lte::pusch::interleave::Streams<T>) -> impl std::cmp::PartialEq where T: std::cmp::PartialEq { x }
    fn check13<T>(x: ulphy::lte::pusch::interleave::Streams<T>) -> impl std::cmp::Eq where T: std::cmp::Eq { x }
}

mod ulphy_nr {
    use ulphy::nr as _;
}

mod ulphy_nr_Allocation {
    use ulphy::nr::Allocation as _;
    fn check0(x: &mut ulphy::nr::Allocation) { match x {
        ulphy::nr::Allocation::Contiguous { start: f_start, count: f_count, second_hop: f_second_hop, .. } => {
            let _: *mut u16 = f_start;
            let _: *mut u16 = f_count;
            let _: *mut std::option::Option<u16> = f_second_hop;
        }
        ulphy::nr::Allocation::Interlaced { interlaces: f_interlaces, span: f_span, .. } => {
            let _: *mut ulphy::nr::interlace::Interlaces = f_interlaces;
            let _: *mut ulphy::PrbRange = f_span;
        }
        _ => {}
    } }
    const _: fn(u16, u16) -> ulphy::nr::Allocation = <ulphy::nr::Allocation>::contiguous;
    const fn check1(a0: u16, a1: u16) -> ulphy::nr::Allocation { <ulphy::nr::Allocation>::contiguous(a0, a1) }
    const _: fn(u16, u16, u16) -> ulphy::nr::Allocation = <ulphy::nr::Allocation>::hopping;
    const fn check2(a0: u16, a1: u16, a2: u16) -> ulphy::nr::Allocation { <ulphy::nr::Allocation>::hopping(a0, a1, a2) }
    const _: fn(ulphy::nr::interlace::Interlaces, ulphy::PrbRange) -> ulphy::nr::Allocation = <ulphy::nr::Allocation>::interlaced;
    const fn check3(a0: ulphy::nr::interlace::Interlaces, a1: ulphy::PrbRange) -> ulphy::nr::Allocation { <ulphy::nr::Allocation>::interlaced(a0, a1) }
    fn check4(x: ulphy::nr::Allocation) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_Capability {
    use ulphy::nr::Capability as _;
    fn check0(x: &mut ulphy::nr::Capability) { match x {
        ulphy::nr::Capability::One => {}
        ulphy::nr::Capability::Two => {}
        _ => {}
    } }
    fn check1(x: ulphy::nr::Capability) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_Carrier {
    use ulphy::nr::Carrier as _;
    fn check0(x: &mut ulphy::nr::Carrier) { match x {
        ulphy::nr::Carrier { cell_id: f_cell_id, spacing: f_spacing, n_prb: f_n_prb, cyclic_prefix: f_cyclic_prefix, start_crb: f_start_crb, bwp: f_bwp, interlaced: f_interlaced, .. } => {
            let _: *mut u16 = f_cell_id;
            let _: *mut ulphy::nr::SubcarrierSpacing = f_spacing;
            let _: *mut u16 = f_n_prb;
            let _: *mut ulphy::CyclicPrefix = f_cyclic_prefix;
            let _: *mut u16 = f_start_crb;
            let _: *mut std::option::Option<ulphy::PrbRange> = f_bwp;
            let _: *mut bool = f_interlaced;
        }
    } }
    const _: fn(u16, ulphy::nr::SubcarrierSpacing, u16) -> ulphy::nr::Carrier = <ulphy::nr::Carrier>::new;
    const fn check1(a0: u16, a1: ulphy::nr::SubcarrierSpacing, a2: u16) -> ulphy::nr::Carrier { <ulphy::nr::Carrier>::new(a0, a1, a2) }
    const _: fn(&ulphy::nr::Carrier) -> usize = <ulphy::nr::Carrier>::symbols;
    const fn check2(a0: &ulphy::nr::Carrier) -> usize { <ulphy::nr::Carrier>::symbols(a0) }
    const _: fn(&ulphy::nr::Carrier) -> usize = <ulphy::nr::Carrier>::subcarriers;
    const fn check3(a0: &ulphy::nr::Carrier) -> usize { <ulphy::nr::Carrier>::subcarriers(a0) }
    const _: fn(&ulphy::nr::Carrier) -> ulphy::PrbRange = <ulphy::nr::Carrier>::bandwidth_part;
    const _: fn(&ulphy::nr::Carrier, u8) -> std::result::Result<ulphy::Grid, ulphy::Error> = <ulphy::nr::Carrier>::grid;
    const _: fn(&ulphy::nr::Carrier) -> std::result::Result<(), ulphy::Error> = <ulphy::nr::Carrier>::validate;
    fn check4(x: ulphy::nr::Carrier) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_Demodulator {
    use ulphy::nr::Demodulator as _;
    fn check0(x: &mut ulphy::nr::Demodulator) { match x {
        ulphy::nr::Demodulator { .. } => {}
    } }
    const _: fn(&ulphy::nr::Carrier, &ulphy::nr::OfdmConfig) -> std::result::Result<ulphy::nr::Demodulator, ulphy::Error> = <ulphy::nr::Demodulator>::new;
    const _: fn(&ulphy::nr::Carrier, &ulphy::nr::OfdmConfig, ulphy::Isa) -> std::result::Result<ulphy::nr::Demodulator, ulphy::Error> = <ulphy::nr::Demodulator>::with_isa;
    const _: fn(&ulphy::nr::Demodulator) -> usize = <ulphy::nr::Demodulator>::fft_size;
    const _: fn(&ulphy::nr::Demodulator) -> f64 = <ulphy::nr::Demodulator>::sample_rate_hz;
    const _: fn(&ulphy::nr::Demodulator, u16) -> std::result::Result<usize, ulphy::Error> = <ulphy::nr::Demodulator>::slot_samples;
    const _: fn(&ulphy::nr::Demodulator) -> usize = <ulphy::nr::Demodulator>::max_slot_samples;
    const _: fn(&ulphy::nr::Demodulator) -> usize = <ulphy::nr::Demodulator>::window_advance;
    const _: fn(&mut ulphy::nr::Demodulator, usize) -> std::result::Result<(), ulphy::Error> = <ulphy::nr::Demodulator>::set_window_advance;
    fn check1<S>() where S: ulphy::Sample { let _: fn(&mut ulphy::nr::Demodulator, u16, &[S], &mut [num_complex::Complex32]) -> std::result::Result<(), ulphy::Error> = <ulphy::nr::Demodulator>::demodulate::<S>; }
    fn check2(x: ulphy::nr::Demodulator) -> impl std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin { x }
}

mod ulphy_nr_Modulator {
    use ulphy::nr::Modulator as _;
    fn check0(x: &mut ulphy::nr::Modulator) { match x {
        ulphy::nr::Modulator { .. } => {}
    } }
    const _: fn(&ulphy::nr::Modulator, u16, u8, ulphy::nr::PrefixExtension) -> std::result::Result<usize, ulphy::Error> = <ulphy::nr::Modulator>::extension_samples;
    fn check1<S>() where S: ulphy::Sample { let _: fn(&ulphy::nr::Modulator, u16, u8, ulphy::nr::PrefixExtension, &mut [S], &mut [S]) -> std::result::Result<usize, ulphy::Error> = <ulphy::nr::Modulator>::extend_prefix::<S>; }
    const _: fn(&ulphy::nr::Carrier, &ulphy::nr::OfdmConfig) -> std::result::Result<ulphy::nr::Modulator, ulphy::Error> = <ulphy::nr::Modulator>::new;
    const _: fn(&ulphy::nr::Carrier, &ulphy::nr::OfdmConfig, ulphy::Isa) -> std::result::Result<ulphy::nr::Modulator, ulphy::Error> = <ulphy::nr::Modulator>::with_isa;
    const _: fn(&ulphy::nr::Modulator) -> usize = <ulphy::nr::Modulator>::fft_size;
    const _: fn(&ulphy::nr::Modulator) -> f64 = <ulphy::nr::Modulator>::sample_rate_hz;
    const _: fn(&ulphy::nr::Modulator, u16) -> std::result::Result<usize, ulphy::Error> = <ulphy::nr::Modulator>::slot_samples;
    const _: fn(&ulphy::nr::Modulator) -> usize = <ulphy::nr::Modulator>::max_slot_samples;
    fn check2<S>() where S: ulphy::Sample { let _: fn(&mut ulphy::nr::Modulator, u16, &[num_complex::Complex32], &mut [S]) -> std::result::Result<(), ulphy::Error> = <ulphy::nr::Modulator>::modulate::<S>; }
    fn check3(x: ulphy::nr::Modulator) -> impl std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin { x }
}

mod ulphy_nr_OfdmConfig {
    use ulphy::nr::OfdmConfig as _;
    fn check0(x: &mut ulphy::nr::OfdmConfig) { match x {
        ulphy::nr::OfdmConfig { fft_size: f_fft_size, carrier_hz: f_carrier_hz, gain: f_gain, .. } => {
            let _: *mut std::option::Option<usize> = f_fft_size;
            let _: *mut std::option::Option<f64> = f_carrier_hz;
            let _: *mut f32 = f_gain;
        }
    } }
    fn check1(x: ulphy::nr::OfdmConfig) -> impl std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_PrefixExtension {
    use ulphy::nr::PrefixExtension as _;
    fn check0(x: &mut ulphy::nr::PrefixExtension) { match x {
        ulphy::nr::PrefixExtension { .. } => {}
    } }
    const _: fn(u8, u32, std::option::Option<u8>, std::option::Option<u8>) -> std::result::Result<ulphy::nr::PrefixExtension, ulphy::Error> = <ulphy::nr::PrefixExtension>::scheduled;
    const _: fn(u8) -> std::result::Result<ulphy::nr::PrefixExtension, ulphy::Error> = <ulphy::nr::PrefixExtension>::configured_grant;
    fn check1(x: ulphy::nr::PrefixExtension) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_SequenceHopping {
    use ulphy::nr::SequenceHopping as _;
    const _: () = assert!(ulphy::nr::SequenceHopping::Neither as i128 == 0);
    const _: () = assert!(ulphy::nr::SequenceHopping::Group as i128 == 1);
    const _: () = assert!(ulphy::nr::SequenceHopping::Sequence as i128 == 2);
    fn check0(x: &mut ulphy::nr::SequenceHopping) { match x {
        ulphy::nr::SequenceHopping::Neither => {}
        ulphy::nr::SequenceHopping::Group => {}
        ulphy::nr::SequenceHopping::Sequence => {}
    } }
    fn check1(x: ulphy::nr::SequenceHopping) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_SubcarrierSpacing {
    use ulphy::nr::SubcarrierSpacing as _;
    fn check0(x: &mut ulphy::nr::SubcarrierSpacing) { match x {
        ulphy::nr::SubcarrierSpacing::Khz15 => {}
        ulphy::nr::SubcarrierSpacing::Khz30 => {}
        ulphy::nr::SubcarrierSpacing::Khz60 => {}
        ulphy::nr::SubcarrierSpacing::Khz120 => {}
        _ => {}
    } }
    const _: fn(u32) -> std::result::Result<ulphy::nr::SubcarrierSpacing, ulphy::Error> = <ulphy::nr::SubcarrierSpacing>::from_khz;
    const _: fn(ulphy::nr::SubcarrierSpacing) -> u32 = <ulphy::nr::SubcarrierSpacing>::numerology;
    const fn check1(a0: ulphy::nr::SubcarrierSpacing) -> u32 { <ulphy::nr::SubcarrierSpacing>::numerology(a0) }
    const _: fn(ulphy::nr::SubcarrierSpacing) -> u32 = <ulphy::nr::SubcarrierSpacing>::khz;
    const fn check2(a0: ulphy::nr::SubcarrierSpacing) -> u32 { <ulphy::nr::SubcarrierSpacing>::khz(a0) }
    const _: fn(ulphy::nr::SubcarrierSpacing) -> u16 = <ulphy::nr::SubcarrierSpacing>::slots_per_frame;
    const fn check3(a0: ulphy::nr::SubcarrierSpacing) -> u16 { <ulphy::nr::SubcarrierSpacing>::slots_per_frame(a0) }
    fn check4(x: ulphy::nr::SubcarrierSpacing) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_SymbolRange {
    use ulphy::nr::SymbolRange as _;
    fn check0(x: &mut ulphy::nr::SymbolRange) { match x {
        ulphy::nr::SymbolRange { start: f_start, count: f_count } => {
            let _: *mut u8 = f_start;
            let _: *mut u8 = f_count;
        }
    } }
    const _: fn(u8, u8) -> ulphy::nr::SymbolRange = <ulphy::nr::SymbolRange>::new;
    const fn check1(a0: u8, a1: u8) -> ulphy::nr::SymbolRange { <ulphy::nr::SymbolRange>::new(a0, a1) }
    fn check2(x: ulphy::nr::SymbolRange) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_direction {
    use ulphy::nr::direction as _;
}

mod ulphy_nr_direction_Channel {
    use ulphy::nr::direction::Channel as _;
    fn check0(x: &mut ulphy::nr::direction::Channel) { match x {
        ulphy::nr::direction::Channel::Pusch => {}
        ulphy::nr::direction::Channel::Pucch => {}
        ulphy::nr::direction::Channel::Srs => {}
        ulphy::nr::direction::Channel::Prach(f_0) => {
            let _: *mut ulphy::nr::direction::Preamble = f_0;
        }
        _ => {}
    } }
    fn check1(x: ulphy::nr::direction::Channel) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_direction_Decision {
    use ulphy::nr::direction::Decision as _;
    fn check0(x: &mut ulphy::nr::direction::Decision) { match x {
        ulphy::nr::direction::Decision::Send(f_0) => {
            let _: *mut ulphy::nr::direction::Reason = f_0;
        }
        ulphy::nr::direction::Decision::Partial(f_0, f_1) => {
            let _: *mut ulphy::nr::direction::SymbolSet = f_0;
            let _: *mut ulphy::nr::direction::Reason = f_1;
        }
        ulphy::nr::direction::Decision::Cancel(f_0) => {
            let _: *mut ulphy::nr::direction::Reason = f_0;
        }
    } }
    fn check1(x: ulphy::nr::direction::Decision) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_direction_Direction {
    use ulphy::nr::direction::Direction as _;
    fn check0(x: &mut ulphy::nr::direction::Direction) { match x {
        ulphy::nr::direction::Direction::Downlink => {}
        ulphy::nr::direction::Direction::Flexible => {}
        ulphy::nr::direction::Direction::Uplink => {}
        _ => {}
    } }
    fn check1(x: ulphy::nr::direction::Direction) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_direction_Directions {
    use ulphy::nr::direction::Directions as _;
    fn check0(x: &mut ulphy::nr::direction::Directions) { match x {
        ulphy::nr::direction::Directions { downlink: f_downlink, flexible: f_flexible, uplink: f_uplink, .. } => {
            let _: *mut ulphy::nr::direction::SymbolSet = f_downlink;
            let _: *mut ulphy::nr::direction::SymbolSet = f_flexible;
            let _: *mut ulphy::nr::direction::SymbolSet = f_uplink;
        }
    } }
    const _: fn(&ulphy::nr::direction::Directions, u8) -> std::option::Option<ulphy::nr::direction::Direction> = <ulphy::nr::direction::Directions>::get;
    fn check1(x: ulphy::nr::direction::Directions) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_direction_FrameSlot {
    use ulphy::nr::direction::FrameSlot as _;
    fn check0(x: &mut ulphy::nr::direction::FrameSlot) { match x {
        ulphy::nr::direction::FrameSlot { frame: f_frame, slot: f_slot } => {
            let _: *mut u16 = f_frame;
            let _: *mut u16 = f_slot;
        }
    } }
    const _: fn(u16, u16) -> ulphy::nr::direction::FrameSlot = <ulphy::nr::direction::FrameSlot>::new;
    const fn check1(a0: u16, a1: u16) -> ulphy::nr::direction::FrameSlot { <ulphy::nr::direction::FrameSlot>::new(a0, a1) }
    fn check2(x: ulphy::nr::direction::FrameSlot) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_direction_Indication {
    use ulphy::nr::direction::Indication as _;
    fn check0(x: &mut ulphy::nr::direction::Indication) { match x {
        ulphy::nr::direction::Indication { format: f_format, pdcch: f_pdcch, cul: f_cul, .. } => {
            let _: *mut ulphy::nr::direction::SlotFormat = f_format;
            let _: *mut ulphy::nr::direction::Pdcch = f_pdcch;
            let _: *mut bool = f_cul;
        }
    } }
    const _: fn(ulphy::nr::direction::SlotFormat, ulphy::nr::direction::Pdcch) -> ulphy::nr::direction::Indication = <ulphy::nr::direction::Indication>::new;
    const fn check1(a0: ulphy::nr::direction::SlotFormat, a1: ulphy::nr::direction::Pdcch) -> ulphy::nr::direction::Indication { <ulphy::nr::direction::Indication>::new(a0, a1) }
    fn check2(x: ulphy::nr::direction::Indication) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_direction_Occasion {
    use ulphy::nr::direction::Occasion as _;
    fn check0(x: &mut ulphy::nr::direction::Occasion) { match x {
        ulphy::nr::direction::Occasion { preamble: f_preamble, at: f_at, symbols: f_symbols, .. } => {
            let _: *mut ulphy::nr::direction::Preamble = f_preamble;
            let _: *mut ulphy::nr::direction::FrameSlot = f_at;
            let _: *mut ulphy::nr::SymbolRange = f_symbols;
        }
    } }
    const _: fn(ulphy::nr::direction::Preamble, ulphy::nr::direction::FrameSlot, ulphy::nr::SymbolRange) -> ulphy::nr::direction::Occasion = <ulphy::nr::direction::Occasion>::new;
    const fn check1(a0: ulphy::nr::direction::Preamble, a1: ulphy::nr::direction::FrameSlot, a2: ulphy::nr::SymbolRange) -> ulphy::nr::direction::Occasion { <ulphy::nr::direction::Occasion>::new(a0, a1, a2) }
    fn check2(x: ulphy::nr::direction::Occasion) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_direction_Pattern {
    use ulphy::nr::direction::Pattern as _;
    fn check0(x: &mut ulphy::nr::direction::Pattern) { match x {
        ulphy::nr::direction::Pattern { period_us: f_period_us, downlink_slots: f_downlink_slots, downlink_symbols: f_downlink_symbols, uplink_slots: f_uplink_slots, uplink_symbols: f_uplink_symbols, .. } => {
            let _: *mut u16 = f_period_us;
            let _: *mut u16 = f_downlink_slots;
            let _: *mut u8 = f_downlink_symbols;
            let _: *mut u16 = f_uplink_slots;
            let _: *mut u8 = f_uplink_symbols;
        }
    } }
    const _: fn(u16) -> ulphy::nr::direction::Pattern = <ulphy::nr::direction::Pattern>::new;
    const fn check1(a0: u16) -> ulphy::nr::direction::Pattern { <ulphy::nr::direction::Pattern>::new(a0) }
    const _: fn(ulphy::nr::direction::Pattern, u16, u8) -> ulphy::nr::direction::Pattern = <ulphy::nr::direction::Pattern>::downlink;
    const fn check2(a0: ulphy::nr::direction::Pattern, a1: u16, a2: u8) -> ulphy::nr::direction::Pattern { <ulphy::nr::direction::Pattern>::downlink(a0, a1, a2) }
    const _: fn(ulphy::nr::direction::Pattern, u16, u8) -> ulphy::nr::direction::Pattern = <ulphy::nr::direction::Pattern>::uplink;
    const fn check3(a0: ulphy::nr::direction::Pattern, a1: u16, a2: u8) -> ulphy::nr::direction::Pattern { <ulphy::nr::direction::Pattern>::uplink(a0, a1, a2) }
    fn check4(x: ulphy::nr::direction::Pattern) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_direction_Pdcch {
    use ulphy::nr::direction::Pdcch as _;
    fn check0(x: &mut ulphy::nr::direction::Pdcch) { match x {
        ulphy::nr::direction::Pdcch { spacing: f_spacing, at: f_at, last_symbol: f_last_symbol, .. } => {
            let _: *mut ulphy::nr::SubcarrierSpacing = f_spacing;
            let _: *mut ulphy::nr::direction::FrameSlot = f_at;
            let _: *mut u8 = f_last_symbol;
        }
    } }
    const _: fn(ulphy::nr::SubcarrierSpacing, ulphy::nr::direction::FrameSlot, u8) -> ulphy::nr::direction::Pdcch = <ulphy::nr::direction::Pdcch>::new;
    const fn check1(a0: ulphy::nr::SubcarrierSpacing, a1: ulphy::nr::direction::FrameSlot, a2: u8) -> ulphy::nr::direction::Pdcch { <ulphy::nr::direction::Pdcch>::new(a0, a1, a2) }
    fn check2(x: ulphy::nr::direction::Pdcch) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_direction_Preamble {
    use ulphy::nr::direction::Preamble as _;
    fn check0(x: &mut ulphy::nr::direction::Preamble) { match x {
        ulphy::nr::direction::Preamble::Long => {}
        ulphy::nr::direction::Preamble::Short(f_0) => {
            let _: *mut ulphy::nr::SubcarrierSpacing = f_0;
        }
        ulphy::nr::direction::Preamble::B4(f_0) => {
            let _: *mut ulphy::nr::SubcarrierSpacing = f_0;
        }
        _ => {}
    } }
    fn check1(x: ulphy::nr::direction::Preamble) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_direction_Reason {
    use ulphy::nr::direction::Reason as _;
    fn check0(x: &mut ulphy::nr::direction::Reason) { match x {
        ulphy::nr::direction::Reason::Uplink => {}
        ulphy::nr::direction::Reason::Scheduled => {}
        ulphy::nr::direction::Reason::Flexible => {}
        ulphy::nr::direction::Reason::IndicatedUplink => {}
        ulphy::nr::direction::Reason::ConfiguredUlEnabled => {}
        ulphy::nr::direction::Reason::TooLateToCancel => {}
        ulphy::nr::direction::Reason::CulIndicator => {}
        ulphy::nr::direction::Reason::Downlink => {}
        ulphy::nr::direction::Reason::Ssb => {}
        ulphy::nr::direction::Reason::IndicatedDownlink => {}
        ulphy::nr::direction::Reason::IndicatedFlexible => {}
        ulphy::nr::direction::Reason::IndicationMissed => {}
        ulphy::nr::direction::Reason::Reception => {}
        _ => {}
    } }
    fn check1(x: ulphy::nr::direction::Reason) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_direction_ScheduledDownlink {
    use ulphy::nr::direction::ScheduledDownlink as _;
    fn check0(x: &mut ulphy::nr::direction::ScheduledDownlink) { match x {
        ulphy::nr::direction::ScheduledDownlink { symbols: f_symbols, pdcch: f_pdcch, .. } => {
            let _: *mut ulphy::nr::direction::SymbolSet = f_symbols;
            let _: *mut ulphy::nr::direction::Pdcch = f_pdcch;
        }
    } }
    const _: fn(ulphy::nr::direction::SymbolSet, ulphy::nr::direction::Pdcch) -> ulphy::nr::direction::ScheduledDownlink = <ulphy::nr::direction::ScheduledDownlink>::new;
    const fn check1(a0: ulphy::nr::direction::SymbolSet, a1: ulphy::nr::direction::Pdcch) -> ulphy::nr::direction::ScheduledDownlink { <ulphy::nr::direction::ScheduledDownlink>::new(a0, a1) }
    fn check2(x: ulphy::nr::direction::ScheduledDownlink) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_direction_Sfi {
    use ulphy::nr::direction::Sfi as _;
    fn check0(x: &mut ulphy::nr::direction::Sfi) { match x {
        ulphy::nr::direction::Sfi::NotMonitored => {}
        ulphy::nr::direction::Sfi::Detected(f_0) => {
            let _: *mut ulphy::nr::direction::Indication = f_0;
        }
        ulphy::nr::direction::Sfi::Missed(f_0) => {
            let _: *mut ulphy::nr::direction::Pdcch = f_0;
        }
        _ => {}
    } }
    fn check1(x: ulphy::nr::direction::Sfi) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_direction_Slot {
    use ulphy::nr::direction::Slot as _;
    fn check0(x: &mut ulphy::nr::direction::Slot) { match x {
        ulphy::nr::direction::Slot { at: f_at, ssb: f_ssb, sfi: f_sfi, reception: f_reception, .. } => {
            let _: *mut ulphy::nr::direction::FrameSlot = f_at;
            let _: *mut ulphy::nr::direction::SymbolSet = f_ssb;
            let _: *mut ulphy::nr::direction::Sfi = f_sfi;
            let _: *mut std::option::Option<ulphy::nr::direction::ScheduledDownlink> = f_reception;
        }
    } }
    const _: fn(ulphy::nr::direction::FrameSlot) -> ulphy::nr::direction::Slot = <ulphy::nr::direction::Slot>::new;
    const fn check1(a0: ulphy::nr::direction::FrameSlot) -> ulphy::nr::direction::Slot { <ulphy::nr::direction::Slot>::new(a0) }
    fn check2(x: ulphy::nr::direction::Slot) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_direction_SlotFormat {
    use ulphy::nr::direction::SlotFormat as _;
    fn check0(x: &mut ulphy::nr::direction::SlotFormat) { match x {
        ulphy::nr::direction::SlotFormat { .. } => {}
    } }
    const _: fn(u8, ulphy::nr::SubcarrierSpacing) -> std::result::Result<ulphy::nr::direction::SlotFormat, ulphy::Error> = <ulphy::nr::direction::SlotFormat>::new;
    const _: fn(&ulphy::nr::direction::SlotFormat, &ulphy::nr::Carrier, u16) -> std::result::Result<std::option::Option<ulphy::nr::direction::Directions>, ulphy::Error> = <ulphy::nr::direction::SlotFormat>::directions;
    fn check1(x: ulphy::nr::direction::SlotFormat) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_direction_SlotMarks {
    use ulphy::nr::direction::SlotMarks as _;
    fn check0(x: &mut ulphy::nr::direction::SlotMarks) { match x {
        ulphy::nr::direction::SlotMarks { ssb: f_ssb, idle: f_idle, discovery_window: f_discovery_window, .. } => {
            let _: *mut ulphy::nr::direction::SymbolSet = f_ssb;
            let _: *mut ulphy::nr::direction::SymbolSet = f_idle;
            let _: *mut ulphy::nr::direction::SymbolSet = f_discovery_window;
        }
    } }
    fn check1(x: ulphy::nr::direction::SlotMarks) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_direction_SrsTrigger {
    use ulphy::nr::direction::SrsTrigger as _;
    fn check0(x: &mut ulphy::nr::direction::SrsTrigger) { match x {
        ulphy::nr::direction::SrsTrigger { pdcch: f_pdcch, symbols: f_symbols, slot_offset: f_slot_offset, available_slot_offset: f_available_slot_offset, short_notice: f_short_notice, .. } => {
            let _: *mut ulphy::nr::direction::Pdcch = f_pdcch;
            let _: *mut ulphy::nr::direction::SymbolSet = f_symbols;
            let _: *mut u8 = f_slot_offset;
            let _: *mut std::option::Option<u8> = f_available_slot_offset;
            let _: *mut bool = f_short_notice;
        }
    } }
    const _: fn(ulphy::nr::direction::Pdcch, ulphy::nr::direction::SymbolSet, u8) -> ulphy::nr::direction::SrsTrigger = <ulphy::nr::direction::SrsTrigger>::new;
    const fn check1(a0: ulphy::nr::direction::Pdcch, a1: ulphy::nr::direction::SymbolSet, a2: u8) -> ulphy::nr::direction::SrsTrigger { <ulphy::nr::direction::SrsTrigger>::new(a0, a1, a2) }
    fn check2(x: ulphy::nr::direction::SrsTrigger) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_direction_SymbolSet {
    use ulphy::nr::direction::SymbolSet as _;
    fn check0(x: &mut ulphy::nr::direction::SymbolSet) { match x {
        ulphy::nr::direction::SymbolSet { .. } => {}
    } }
    const _: fn(ulphy::nr::SymbolRange) -> std::result::Result<ulphy::nr::direction::SymbolSet, ulphy::Error> = <ulphy::nr::direction::SymbolSet>::from_range;
    const _: ulphy::nr::direction::SymbolSet = <ulphy::nr::direction::SymbolSet>::EMPTY;
    const _: fn(u16) -> ulphy::nr::direction::SymbolSet = <ulphy::nr::direction::SymbolSet>::from_bits;
    const fn check1(a0: u16) -> ulphy::nr::direction::SymbolSet { <ulphy::nr::direction::SymbolSet>::from_bits(a0) }
    const _: fn(ulphy::nr::direction::SymbolSet) -> u16 = <ulphy::nr::direction::SymbolSet>::bits;
    const fn check2(a0: ulphy::nr::direction::SymbolSet) -> u16 { <ulphy::nr::direction::SymbolSet>::bits(a0) }
    const _: fn(ulphy::nr::direction::SymbolSet) -> bool = <ulphy::nr::direction::SymbolSet>::is_empty;
    const fn check3(a0: ulphy::nr::direction::SymbolSet) -> bool { <ulphy::nr::direction::SymbolSet>::is_empty(a0) }
    const _: fn(ulphy::nr::direction::SymbolSet, usize) -> bool = <ulphy::nr::direction::SymbolSet>::contains;
    const _: fn(ulphy::nr::direction::SymbolSet) -> usize = <ulphy::nr::direction::SymbolSet>::len;
    fn check4(a0: ulphy::nr::direction::SymbolSet) -> impl std::iter::Iterator<Item = usize> { <ulphy::nr::direction::SymbolSet>::iter(a0) }
    fn check5(x: ulphy::nr::direction::SymbolSet) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::ops::BitAnd<Output = ulphy::nr::direction::SymbolSet> + std::ops::BitOr<Output = ulphy::nr::direction::SymbolSet> + std::ops::Sub<Output = ulphy::nr::direction::SymbolSet> + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_direction_Tdd {
    use ulphy::nr::direction::Tdd as _;
    fn check0(x: &mut ulphy::nr::direction::Tdd) { match x {
        ulphy::nr::direction::Tdd { .. } => {}
    } }
    const _: fn(&ulphy::nr::Carrier, ulphy::nr::SubcarrierSpacing, ulphy::nr::direction::Pattern, std::option::Option<ulphy::nr::direction::Pattern>) -> std::result::Result<ulphy::nr::direction::Tdd, ulphy::Error> = <ulphy::nr::direction::Tdd>::new;
    const _: fn(&ulphy::nr::Carrier) -> std::result::Result<ulphy::nr::direction::Tdd, ulphy::Error> = <ulphy::nr::direction::Tdd>::flexible;
    const _: fn(&mut ulphy::nr::direction::Tdd, u16, u8, u8) -> std::result::Result<(), ulphy::Error> = <ulphy::nr::direction::Tdd>::dedicate;
    const _: fn(&ulphy::nr::direction::Tdd, ulphy::nr::direction::FrameSlot) -> std::result::Result<ulphy::nr::direction::Directions, ulphy::Error> = <ulphy::nr::direction::Tdd>::directions;
    fn check1(x: ulphy::nr::direction::Tdd) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_direction_Transmission {
    use ulphy::nr::direction::Transmission as _;
    fn check0(x: &mut ulphy::nr::direction::Transmission) { match x {
        ulphy::nr::direction::Transmission { channel: f_channel, symbols: f_symbols, scheduled: f_scheduled, .. } => {
            let _: *mut ulphy::nr::direction::Channel = f_channel;
            let _: *mut ulphy::nr::SymbolRange = f_symbols;
            let _: *mut bool = f_scheduled;
        }
    } }
    const _: fn(ulphy::nr::direction::Channel, ulphy::nr::SymbolRange) -> ulphy::nr::direction::Transmission = <ulphy::nr::direction::Transmission>::configured;
    const fn check1(a0: ulphy::nr::direction::Channel, a1: ulphy::nr::SymbolRange) -> ulphy::nr::direction::Transmission { <ulphy::nr::direction::Transmission>::configured(a0, a1) }
    const _: fn(ulphy::nr::direction::Channel, ulphy::nr::SymbolRange) -> ulphy::nr::direction::Transmission = <ulphy::nr::direction::Transmission>::scheduled;
    const fn check2(a0: ulphy::nr::direction::Channel, a1: ulphy::nr::SymbolRange) -> ulphy::nr::direction::Transmission { <ulphy::nr::direction::Transmission>::scheduled(a0, a1) }
    fn check3(x: ulphy::nr::direction::Transmission) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_direction_Ue {
    use ulphy::nr::direction::Ue as _;
    fn check0(x: &mut ulphy::nr::direction::Ue) { match x {
        ulphy::nr::direction::Ue { capability: f_capability, partial_cancellation: f_partial_cancellation, enable_configured_ul: f_enable_configured_ul, timing_advance_tc: f_timing_advance_tc, proposals: f_proposals, .. } => {
            let _: *mut ulphy::nr::Capability = f_capability;
            let _: *mut bool = f_partial_cancellation;
            let _: *mut bool = f_enable_configured_ul;
            let _: *mut u32 = f_timing_advance_tc;
            let _: *mut ulphy::nr::proposals::Direction = f_proposals;
        }
    } }
    const _: fn(&ulphy::nr::direction::Ue, &ulphy::nr::direction::Tdd, &ulphy::nr::direction::Slot, &ulphy::nr::direction::Transmission) -> std::result::Result<ulphy::nr::direction::Decision, ulphy::Error> = <ulphy::nr::direction::Ue>::decide;
    fn check1<P0>() where P0: std::ops::Fn(ulphy::nr::direction::FrameSlot) -> ulphy::nr::direction::SlotMarks { let _: fn(&ulphy::nr::direction::Ue, &ulphy::nr::direction::Tdd, &ulphy::nr::direction::Occasion, P0) -> std::result::Result<ulphy::nr::direction::Validity, ulphy::Error> = <ulphy::nr::direction::Ue>::prach_validity; }
    const _: fn(&ulphy::nr::direction::Ue, &ulphy::nr::direction::Tdd, &ulphy::nr::direction::SrsTrigger) -> std::result::Result<std::option::Option<ulphy::nr::direction::FrameSlot>, ulphy::Error> = <ulphy::nr::direction::Ue>::srs_slot;
    fn check2(x: ulphy::nr::direction::Ue) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_direction_Validity {
    use ulphy::nr::direction::Validity as _;
    fn check0(x: &mut ulphy::nr::direction::Validity) { match x {
        ulphy::nr::direction::Validity::Valid => {}
        ulphy::nr::direction::Validity::InDiscoveryWindow => {}
        ulphy::nr::direction::Validity::NearDownlink => {}
        ulphy::nr::direction::Validity::AfterSsb => {}
        ulphy::nr::direction::Validity::BeforeSsb => {}
        ulphy::nr::direction::Validity::InIdlePeriod => {}
        _ => {}
    } }
    fn check1(x: ulphy::nr::direction::Validity) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_interlace {
    use ulphy::nr::interlace as _;
}

mod ulphy_nr_interlace_AssignmentField {
    use ulphy::nr::interlace::AssignmentField as _;
    fn check0(x: &mut ulphy::nr::interlace::AssignmentField) { match x {
        ulphy::nr::interlace::AssignmentField { .. } => {}
    } }
    const _: fn(&ulphy::nr::interlace::RbSets) -> std::result::Result<ulphy::nr::interlace::AssignmentField, ulphy::Error> = <ulphy::nr::interlace::AssignmentField>::ue_specific;
    const _: fn(&ulphy::nr::interlace::RbSets, &[u16]) -> std::result::Result<ulphy::nr::interlace::AssignmentField, ulphy::Error> = <ulphy::nr::interlace::AssignmentField>::common;
    const _: fn(&ulphy::nr::Carrier, u8) -> std::result::Result<ulphy::nr::interlace::AssignmentField, ulphy::Error> = <ulphy::nr::interlace::AssignmentField>::tc_rnti;
    const _: fn(&ulphy::nr::Carrier, u8) -> std::result::Result<ulphy::nr::interlace::AssignmentField, ulphy::Error> = <ulphy::nr::interlace::AssignmentField>::rar;
    const _: fn(&ulphy::nr::interlace::AssignmentField) -> u32 = <ulphy::nr::interlace::AssignmentField>::bits;
    const _: fn(&ulphy::nr::interlace::AssignmentField) -> u32 = <ulphy::nr::interlace::AssignmentField>::interlace_bits;
    const _: fn(&ulphy::nr::interlace::AssignmentField) -> u32 = <ulphy::nr::interlace::AssignmentField>::set_bits;
    const _: fn(&ulphy::nr::interlace::AssignmentField, u16) -> std::result::Result<ulphy::nr::Allocation, ulphy::Error> = <ulphy::nr::interlace::AssignmentField>::decode;
    const _: fn(&ulphy::nr::interlace::AssignmentField, &ulphy::nr::Allocation) -> std::result::Result<u16, ulphy::Error> = <ulphy::nr::interlace::AssignmentField>::encode;
    fn check1(x: ulphy::nr::interlace::AssignmentField) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_interlace_Interlaces {
    use ulphy::nr::interlace::Interlaces as _;
    fn check0(x: &mut ulphy::nr::interlace::Interlaces) { match x {
        ulphy::nr::interlace::Interlaces { .. } => {}
    } }
    const _: fn(&[u8]) -> std::result::Result<ulphy::nr::interlace::Interlaces, ulphy::Error> = <ulphy::nr::interlace::Interlaces>::new;
    const _: fn(u16) -> std::result::Result<ulphy::nr::interlace::Interlaces, ulphy::Error> = <ulphy::nr::interlace::Interlaces>::from_mask;
    const _: fn(ulphy::nr::interlace::Interlaces) -> u16 = <ulphy::nr::interlace::Interlaces>::mask;
    const fn check1(a0: ulphy::nr::interlace::Interlaces) -> u16 { <ulphy::nr::interlace::Interlaces>::mask(a0) }
    fn check2(a0: ulphy::nr::interlace::Interlaces) -> impl std::iter::Iterator<Item = u8> + std::clone::Clone { <ulphy::nr::interlace::Interlaces>::indices(a0) }
    fn check3(x: ulphy::nr::interlace::Interlaces) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_interlace_RbSets {
    use ulphy::nr::interlace::RbSets as _;
    fn check0(x: &mut ulphy::nr::interlace::RbSets) { match x {
        ulphy::nr::interlace::RbSets { .. } => {}
    } }
    const _: fn(&ulphy::nr::Carrier) -> std::result::Result<ulphy::nr::interlace::RbSets, ulphy::Error> = <ulphy::nr::interlace::RbSets>::nominal;
    const _: fn(&ulphy::nr::Carrier, &[ulphy::PrbRange]) -> std::result::Result<ulphy::nr::interlace::RbSets, ulphy::Error> = <ulphy::nr::interlace::RbSets>::with_guards;
    const _: fn(&ulphy::nr::interlace::RbSets) -> u8 = <ulphy::nr::interlace::RbSets>::count;
    const fn check1(a0: &ulphy::nr::interlace::RbSets) -> u8 { <ulphy::nr::interlace::RbSets>::count(a0) }
    const _: fn(&ulphy::nr::interlace::RbSets, u8) -> std::result::Result<ulphy::PrbRange, ulphy::Error> = <ulphy::nr::interlace::RbSets>::set;
    const _: fn(&ulphy::nr::interlace::RbSets, u8, u8) -> std::result::Result<ulphy::PrbRange, ulphy::Error> = <ulphy::nr::interlace::RbSets>::span;
    fn check2(x: ulphy::nr::interlace::RbSets) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_overlap {
    use ulphy::nr::overlap as _;
}

mod ulphy_nr_overlap_Ack {
    use ulphy::nr::overlap::Ack as _;
    fn check0<'a>(x: &mut ulphy::nr::overlap::Ack<'a>) { match x {
        ulphy::nr::overlap::Ack { bits: f_bits, acknowledged: f_acknowledged, .. } => {
            let _: *mut ulphy::nr::overlap::Bits<'a> = f_bits;
            let _: *mut &'a [ulphy::nr::overlap::Acknowledged] = f_acknowledged;
        }
    } }
    fn check1<'a>() { let _: fn(ulphy::nr::overlap::Bits<'a>, ulphy::nr::overlap::Indicator) -> ulphy::nr::overlap::Ack<'a> = <ulphy::nr::overlap::Ack<'a>>::indicated; }
    const fn check2<'a>(a0: ulphy::nr::overlap::Bits<'a>, a1: ulphy::nr::overlap::Indicator) -> ulphy::nr::overlap::Ack<'a> { <ulphy::nr::overlap::Ack<'a>>::indicated(a0, a1) }
    fn check3<'a>() { let _: fn(ulphy::nr::overlap::Bits<'a>, ulphy::nr::pucch::Resource) -> ulphy::nr::overlap::Ack<'a> = <ulphy::nr::overlap::Ack<'a>>::sps; }
    const fn check4<'a>(a0: ulphy::nr::overlap::Bits<'a>, a1: ulphy::nr::pucch::Resource) -> ulphy::nr::overlap::Ack<'a> { <ulphy::nr::overlap::Ack<'a>>::sps(a0, a1) }
    fn check5<'a>(x: ulphy::nr::overlap::Ack<'a>) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_overlap_Acknowledged {
    use ulphy::nr::overlap::Acknowledged as _;
    fn check0(x: &mut ulphy::nr::overlap::Acknowledged) { match x {
        ulphy::nr::overlap::Acknowledged::Pdsch(f_0) => {
            let _: *mut ulphy::nr::overlap::Pdsch = f_0;
        }
        ulphy::nr::overlap::Acknowledged::Dci(f_0, f_1) => {
            let _: *mut ulphy::nr::overlap::DownlinkEnd = f_0;
            let _: *mut ulphy::nr::Capability = f_1;
        }
        _ => {}
    } }
    fn check1(x: ulphy::nr::overlap::Acknowledged) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_overlap_BetaOffsets {
    use ulphy::nr::overlap::BetaOffsets as _;
    fn check0(x: &mut ulphy::nr::overlap::BetaOffsets) { match x {
        ulphy::nr::overlap::BetaOffsets { ack: f_ack, csi1: f_csi1, csi2: f_csi2, .. } => {
            let _: *mut [u8; 3] = f_ack;
            let _: *mut [u8; 2] = f_csi1;
            let _: *mut [u8; 2] = f_csi2;
        }
    } }
    const _: fn([u8; 3], [u8; 2], [u8; 2]) -> ulphy::nr::overlap::BetaOffsets = <ulphy::nr::overlap::BetaOffsets>::new;
    const fn check1(a0: [u8; 3], a1: [u8; 2], a2: [u8; 2]) -> ulphy::nr::overlap::BetaOffsets { <ulphy::nr::overlap::BetaOffsets>::new(a0, a1, a2) }
    fn check2(x: ulphy::nr::overlap::BetaOffsets) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_overlap_Bits {
    use ulphy::nr::overlap::Bits as _;
    fn check0<'a>(x: &mut ulphy::nr::overlap::Bits<'a>) { match x {
        ulphy::nr::overlap::Bits { .. } => {}
    } }
    fn check1<'a>() { let _: fn(&'a [u8], u16) -> ulphy::nr::overlap::Bits<'a> = <ulphy::nr::overlap::Bits<'a>>::new; }
    const fn check2<'a>(a0: &'a [u8], a1: u16) -> ulphy::nr::overlap::Bits<'a> { <ulphy::nr::overlap::Bits<'a>>::new(a0, a1) }
    fn check3<'a>() { let _: fn(u16) -> ulphy::nr::overlap::Bits<'a> = <ulphy::nr::overlap::Bits<'a>>::unknown; }
    const fn check4<'a>(a0: u16) -> ulphy::nr::overlap::Bits<'a> { <ulphy::nr::overlap::Bits<'a>>::unknown(a0) }
    fn check5<'a>() { let _: fn(&ulphy::nr::overlap::Bits<'a>) -> &'a [u8] = <ulphy::nr::overlap::Bits<'a>>::bytes; }
    const fn check6<'a>(a0: &ulphy::nr::overlap::Bits<'a>) -> &'a [u8] { <ulphy::nr::overlap::Bits<'a>>::bytes(a0) }
    fn check7<'a>() { let _: fn(&ulphy::nr::overlap::Bits<'a>) -> usize = <ulphy::nr::overlap::Bits<'a>>::len; }
    const fn check8<'a>(a0: &ulphy::nr::overlap::Bits<'a>) -> usize { <ulphy::nr::overlap::Bits<'a>>::len(a0) }
    fn check9<'a>() { let _: fn(&ulphy::nr::overlap::Bits<'a>) -> bool = <ulphy::nr::overlap::Bits<'a>>::is_empty; }
    const fn check10<'a>(a0: &ulphy::nr::overlap::Bits<'a>) -> bool { <ulphy::nr::overlap::Bits<'a>>::is_empty(a0) }
    fn check11<'a>(x: ulphy::nr::overlap::Bits<'a>) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_overlap_Buffer {
    use ulphy::nr::overlap::Buffer as _;
    fn check0(x: &mut ulphy::nr::overlap::Buffer) { match x {
        ulphy::nr::overlap::Buffer { .. } => {}
    } }
    const _: fn() -> ulphy::nr::overlap::Buffer = <ulphy::nr::overlap::Buffer>::new;
    const fn check1() -> ulphy::nr::overlap::Buffer { <ulphy::nr::overlap::Buffer>::new() }
    fn check2(x: ulphy::nr::overlap::Buffer) -> impl std::clone::Clone + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_overlap_Candidate {
    use ulphy::nr::overlap::Candidate as _;
    fn check0(x: &mut ulphy::nr::overlap::Candidate) { match x {
        ulphy::nr::overlap::Candidate::Ack => {}
        ulphy::nr::overlap::Candidate::Request(f_0) => {
            let _: *mut usize = f_0;
        }
        ulphy::nr::overlap::Candidate::Report(f_0) => {
            let _: *mut usize = f_0;
        }
        ulphy::nr::overlap::Candidate::Repeated(f_0) => {
            let _: *mut usize = f_0;
        }
        ulphy::nr::overlap::Candidate::Pusch(f_0) => {
            let _: *mut usize = f_0;
        }
        _ => {}
    } }
    fn check1(x: ulphy::nr::overlap::Candidate) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_overlap_Candidates {
    use ulphy::nr::overlap::Candidates as _;
    fn check0<'a>(x: &mut ulphy::nr::overlap::Candidates<'a>) { match x {
        ulphy::nr::overlap::Candidates { slot: f_slot, ack: f_ack, requests: f_requests, reports: f_reports, repeated: f_repeated, puschs: f_puschs, .. } => {
            let _: *mut u16 = f_slot;
            let _: *mut std::option::Option<ulphy::nr::overlap::Ack<'a>> = f_ack;
            let _: *mut &'a [ulphy::nr::overlap::Request] = f_requests;
            let _: *mut &'a [ulphy::nr::overlap::Report<'a>] = f_reports;
            let _: *mut &'a [ulphy::nr::overlap::Repeated<'a>] = f_repeated;
            let _: *mut &'a [ulphy::nr::overlap::Pusch<'a>] = f_puschs;
        }
    } }
    fn check1<'p0>() { let _: usize = <ulphy::nr::overlap::Candidates<'p0>>::MAX_REQUESTS; }
    fn check2<'p0>() { let _: usize = <ulphy::nr::overlap::Candidates<'p0>>::MAX_REPORTS; }
    fn check3<'p0>() { let _: usize = <ulphy::nr::overlap::Candidates<'p0>>::MAX_REPEATED; }
    fn check4<'p0>() { let _: usize = <ulphy::nr::overlap::Candidates<'p0>>::MAX_PUSCHS; }
    fn check5<'p0>() { let _: fn(u16) -> ulphy::nr::overlap::Candidates<'p0> = <ulphy::nr::overlap::Candidates<'p0>>::new; }
    fn check6<'a>(x: ulphy::nr::overlap::Candidates<'a>) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_overlap_Channel {
    use ulphy::nr::overlap::Channel as _;
    fn check0(x: &mut ulphy::nr::overlap::Channel) { match x {
        ulphy::nr::overlap::Channel::Pucch(f_0) => {
            let _: *mut usize = f_0;
        }
        ulphy::nr::overlap::Channel::Pusch(f_0) => {
            let _: *mut usize = f_0;
        }
        _ => {}
    } }
    fn check1(x: ulphy::nr::overlap::Channel) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_overlap_Config {
    use ulphy::nr::overlap::Config as _;
    fn check0<'a>(x: &mut ulphy::nr::overlap::Config<'a>) { match x {
        ulphy::nr::overlap::Config { carrier: f_carrier, cell: f_cell, rnti: f_rnti, resource_sets: f_resource_sets, multi_csi: f_multi_csi, simultaneous_ack_csi: f_simultaneous_ack_csi, n_id: f_n_id, dmrs_n_id: f_dmrs_n_id, hopping: f_hopping, hopping_id: f_hopping_id, pucch_proposals: f_pucch_proposals, capability: f_capability, proposals: f_proposals, .. } => {
            let _: *mut ulphy::nr::Carrier = f_carrier;
            let _: *mut u8 = f_cell;
            let _: *mut u16 = f_rnti;
            let _: *mut &'a [ulphy::nr::overlap::ResourceSet<'a>] = f_resource_sets;
            let _: *mut &'a [ulphy::nr::pucch::Resource] = f_multi_csi;
            let _: *mut bool = f_simultaneous_ack_csi;
            let _: *mut std::option::Option<u16> = f_n_id;
            let _: *mut std::option::Option<u16> = f_dmrs_n_id;
            let _: *mut ulphy::nr::SequenceHopping = f_hopping;
            let _: *mut std::option::Option<u16> = f_hopping_id;
            let _: *mut ulphy::nr::proposals::Pucch = f_pucch_proposals;
            let _: *mut ulphy::nr::Capability = f_capability;
            let _: *mut ulphy::nr::proposals::Overlap = f_proposals;
        }
    } }
    fn check1<'a>() { let _: fn(ulphy::nr::Carrier, u16, &'a [ulphy::nr::overlap::ResourceSet<'a>]) -> ulphy::nr::overlap::Config<'a> = <ulphy::nr::overlap::Config<'a>>::new; }
    fn check2<'a>() { let _: fn(&ulphy::nr::overlap::Config<'a>, usize, ulphy::nr::overlap::Indicator) -> std::result::Result<ulphy::nr::pucch::Resource, ulphy::Error> = <ulphy::nr::overlap::Config<'a>>::ack_resource; }
    fn check3<'a>(x: ulphy::nr::overlap::Config<'a>) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_overlap_CsiPriority {
    use ulphy::nr::overlap::CsiPriority as _;
    fn check0(x: &mut ulphy::nr::overlap::CsiPriority) { match x {
        ulphy::nr::overlap::CsiPriority { .. } => {}
    } }
    const _: fn(ulphy::nr::overlap::CsiPriority) -> u16 = <ulphy::nr::overlap::CsiPriority>::value;
    const fn check1(a0: ulphy::nr::overlap::CsiPriority) -> u16 { <ulphy::nr::overlap::CsiPriority>::value(a0) }
    fn check2(x: ulphy::nr::overlap::CsiPriority) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::Ord + std::cmp::PartialEq + std::cmp::PartialOrd + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_overlap_CsiTiming {
    use ulphy::nr::overlap::CsiTiming as _;
    fn check0(x: &mut ulphy::nr::overlap::CsiTiming) { match x {
        ulphy::nr::overlap::CsiTiming { z: f_z, spacing: f_spacing, is_low_latency: f_is_low_latency, .. } => {
            let _: *mut u16 = f_z;
            let _: *mut ulphy::nr::SubcarrierSpacing = f_spacing;
            let _: *mut bool = f_is_low_latency;
        }
    } }
    const _: fn(u16, ulphy::nr::SubcarrierSpacing) -> ulphy::nr::overlap::CsiTiming = <ulphy::nr::overlap::CsiTiming>::new;
    const fn check1(a0: u16, a1: ulphy::nr::SubcarrierSpacing) -> ulphy::nr::overlap::CsiTiming { <ulphy::nr::overlap::CsiTiming>::new(a0, a1) }
    fn check2(x: ulphy::nr::overlap::CsiTiming) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_overlap_Deadline {
    use ulphy::nr::overlap::Deadline as _;
    fn check0(x: &mut ulphy::nr::overlap::Deadline) { match x {
        ulphy::nr::overlap::Deadline::Pdsch => {}
        ulphy::nr::overlap::Deadline::Release => {}
        ulphy::nr::overlap::Deadline::Preparation => {}
        ulphy::nr::overlap::Deadline::Csi => {}
        _ => {}
    } }
    fn check1(x: ulphy::nr::overlap::Deadline) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::Ord + std::cmp::PartialEq + std::cmp::PartialOrd + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_overlap_Decision {
    use ulphy::nr::overlap::Decision as _;
    fn check0<'a>(x: &mut ulphy::nr::overlap::Decision<'a>) { match x {
        ulphy::nr::overlap::Decision { .. } => {}
    } }
    fn check1<'a>() { let _: for<'this> fn(&'this ulphy::nr::overlap::Decision<'a>) -> &'this [ulphy::nr::overlap::PucchOutput<'a>] = <ulphy::nr::overlap::Decision<'a>>::pucchs; }
    fn check2<'a>() { let _: for<'this> fn(&'this ulphy::nr::overlap::Decision<'a>) -> &'this [ulphy::nr::overlap::PuschOutput<'a>] = <ulphy::nr::overlap::Decision<'a>>::puschs; }
    fn check3<'a>() { let _: fn(&ulphy::nr::overlap::Decision<'a>, ulphy::nr::overlap::Candidate) -> std::option::Option<ulphy::nr::overlap::Fate> = <ulphy::nr::overlap::Decision<'a>>::fate; }
    fn check4<'a, 'this>(a0: &'this ulphy::nr::overlap::Decision<'a>) -> impl std::iter::Iterator<Item = (ulphy::nr::overlap::Candidate, ulphy::nr::overlap::Fate)> { <ulphy::nr::overlap::Decision<'a>>::fates(a0) }
    fn check5<'a>() { let _: fn(&ulphy::nr::overlap::Decision<'a>) -> std::option::Option<ulphy::nr::overlap::Violation> = <ulphy::nr::overlap::Decision<'a>>::violation; }
    fn check6<'a>(x: ulphy::nr::overlap::Decision<'a>) -> impl std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_overlap_DownlinkEnd {
    use ulphy::nr::overlap::DownlinkEnd as _;
    fn check0(x: &mut ulphy::nr::overlap::DownlinkEnd) { match x {
        ulphy::nr::overlap::DownlinkEnd { lead_tc: f_lead_tc, spacing: f_spacing, .. } => {
            let _: *mut i32 = f_lead_tc;
            let _: *mut ulphy::nr::SubcarrierSpacing = f_spacing;
        }
    } }
    const _: fn(i32, ulphy::nr::SubcarrierSpacing) -> ulphy::nr::overlap::DownlinkEnd = <ulphy::nr::overlap::DownlinkEnd>::new;
    const fn check1(a0: i32, a1: ulphy::nr::SubcarrierSpacing) -> ulphy::nr::overlap::DownlinkEnd { <ulphy::nr::overlap::DownlinkEnd>::new(a0, a1) }
    fn check2(x: ulphy::nr::overlap::DownlinkEnd) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_overlap_Fate {
    use ulphy::nr::overlap::Fate as _;
    fn check0(x: &mut ulphy::nr::overlap::Fate) { match x {
        ulphy::nr::overlap::Fate::Sent(f_0) => {
            let _: *mut ulphy::nr::overlap::Channel = f_0;
        }
        ulphy::nr::overlap::Fate::Moved { channel: f_channel, reason: f_reason } => {
            let _: *mut ulphy::nr::overlap::Channel = f_channel;
            let _: *mut ulphy::nr::overlap::Reason = f_reason;
        }
        ulphy::nr::overlap::Fate::Trimmed { channel: f_channel, reason: f_reason, omitted_bits: f_omitted_bits } => {
            let _: *mut ulphy::nr::overlap::Channel = f_channel;
            let _: *mut ulphy::nr::overlap::Reason = f_reason;
            let _: *mut u16 = f_omitted_bits;
        }
        ulphy::nr::overlap::Fate::Dropped(f_0) => {
            let _: *mut ulphy::nr::overlap::Reason = f_0;
        }
        _ => {}
    } }
    const _: fn(ulphy::nr::overlap::Fate) -> std::option::Option<ulphy::nr::overlap::Channel> = <ulphy::nr::overlap::Fate>::channel;
    const fn check1(a0: ulphy::nr::overlap::Fate) -> std::option::Option<ulphy::nr::overlap::Channel> { <ulphy::nr::overlap::Fate>::channel(a0) }
    fn check2(x: ulphy::nr::overlap::Fate) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_overlap_Indicator {
    use ulphy::nr::overlap::Indicator as _;
    fn check0(x: &mut ulphy::nr::overlap::Indicator) { match x {
        ulphy::nr::overlap::Indicator { value: f_value, first_cce: f_first_cce, coreset_cces: f_coreset_cces, .. } => {
            let _: *mut u8 = f_value;
            let _: *mut u16 = f_first_cce;
            let _: *mut u16 = f_coreset_cces;
        }
    } }
    const _: fn(u8) -> ulphy::nr::overlap::Indicator = <ulphy::nr::overlap::Indicator>::new;
    const fn check1(a0: u8) -> ulphy::nr::overlap::Indicator { <ulphy::nr::overlap::Indicator>::new(a0) }
    const _: fn(ulphy::nr::overlap::Indicator, u16, u16) -> ulphy::nr::overlap::Indicator = <ulphy::nr::overlap::Indicator>::at_cce;
    const fn check2(a0: ulphy::nr::overlap::Indicator, a1: u16, a2: u16) -> ulphy::nr::overlap::Indicator { <ulphy::nr::overlap::Indicator>::at_cce(a0, a1, a2) }
    fn check3(x: ulphy::nr::overlap::Indicator) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_overlap_Pdsch {
    use ulphy::nr::overlap::Pdsch as _;
    fn check0(x: &mut ulphy::nr::overlap::Pdsch) { match x {
        ulphy::nr::overlap::Pdsch { end: f_end, pdcch: f_pdcch, capability: f_capability, dmrs: f_dmrs, d11: f_d11, .. } => {
            let _: *mut ulphy::nr::overlap::DownlinkEnd = f_end;
            let _: *mut std::option::Option<ulphy::nr::overlap::DownlinkEnd> = f_pdcch;
            let _: *mut ulphy::nr::Capability = f_capability;
            let _: *mut ulphy::nr::overlap::PdschDmrs = f_dmrs;
            let _: *mut u8 = f_d11;
        }
    } }
    const _: fn(ulphy::nr::overlap::DownlinkEnd, std::option::Option<ulphy::nr::overlap::DownlinkEnd>) -> ulphy::nr::overlap::Pdsch = <ulphy::nr::overlap::Pdsch>::new;
    const fn check1(a0: ulphy::nr::overlap::DownlinkEnd, a1: std::option::Option<ulphy::nr::overlap::DownlinkEnd>) -> ulphy::nr::overlap::Pdsch { <ulphy::nr::overlap::Pdsch>::new(a0, a1) }
    fn check2(x: ulphy::nr::overlap::Pdsch) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_overlap_PdschDmrs {
    use ulphy::nr::overlap::PdschDmrs as _;
    fn check0(x: &mut ulphy::nr::overlap::PdschDmrs) { match x {
        ulphy::nr::overlap::PdschDmrs::FrontLoaded => {}
        ulphy::nr::overlap::PdschDmrs::Additional => {}
        ulphy::nr::overlap::PdschDmrs::AdditionalInSymbol12 => {}
        _ => {}
    } }
    fn check1(x: ulphy::nr::overlap::PdschDmrs) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_overlap_PucchOutput {
    use ulphy::nr::overlap::PucchOutput as _;
    fn check0<'a>(x: &mut ulphy::nr::overlap::PucchOutput<'a>) { match x {
        ulphy::nr::overlap::PucchOutput { .. } => {}
    } }
    fn check1<'p0>() { let _: for<'this> fn(&'this ulphy::nr::overlap::PucchOutput<'p0>) -> &'this ulphy::nr::pucch::Grant = <ulphy::nr::overlap::PucchOutput<'p0>>::grant; }
    fn check2<'p0>() { let _: fn(&ulphy::nr::overlap::PucchOutput<'p0>) -> usize = <ulphy::nr::overlap::PucchOutput<'p0>>::request_bits; }
    fn check3<'p0, 'b>() { let _: fn(&ulphy::nr::overlap::PucchOutput<'p0>, &'b mut ulphy::nr::overlap::Buffer) -> std::result::Result<ulphy::nr::pucch::Payload<'b>, ulphy::Error> = <ulphy::nr::overlap::PucchOutput<'p0>>::payload; }
    fn check4<'a>(x: ulphy::nr::overlap::PucchOutput<'a>) -> impl std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_overlap_Pusch {
    use ulphy::nr::overlap::Pusch as _;
    fn check0<'a>(x: &mut ulphy::nr::overlap::Pusch<'a>) { match x {
        ulphy::nr::overlap::Pusch { carrier: f_carrier, cell: f_cell, grant: f_grant, scheduling: f_scheduling, beta_offsets: f_beta_offsets, cg_uci_multiplexing: f_cg_uci_multiplexing, timing: f_timing, .. } => {
            let _: *mut &'a ulphy::nr::Carrier = f_carrier;
            let _: *mut u8 = f_cell;
            let _: *mut ulphy::nr::pusch::Grant = f_grant;
            let _: *mut ulphy::nr::overlap::Scheduling = f_scheduling;
            let _: *mut std::option::Option<ulphy::nr::overlap::BetaOffsets> = f_beta_offsets;
            let _: *mut bool = f_cg_uci_multiplexing;
            let _: *mut ulphy::nr::overlap::PuschTiming = f_timing;
        }
    } }
    fn check1<'a>() { let _: fn(&'a ulphy::nr::Carrier, ulphy::nr::pusch::Grant, ulphy::nr::overlap::Scheduling) -> ulphy::nr::overlap::Pusch<'a> = <ulphy::nr::overlap::Pusch<'a>>::new; }
    fn check2<'a>(x: ulphy::nr::overlap::Pusch<'a>) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_overlap_PuschOutput {
    use ulphy::nr::overlap::PuschOutput as _;
    fn check0<'a>(x: &mut ulphy::nr::overlap::PuschOutput<'a>) { match x {
        ulphy::nr::overlap::PuschOutput { .. } => {}
    } }
    fn check1<'p0>() { let _: for<'this> fn(&'this ulphy::nr::overlap::PuschOutput<'p0>) -> &'this ulphy::nr::pusch::Grant = <ulphy::nr::overlap::PuschOutput<'p0>>::grant; }
    fn check2<'p0>() { let _: fn(&ulphy::nr::overlap::PuschOutput<'p0>) -> usize = <ulphy::nr::overlap::PuschOutput<'p0>>::candidate; }
    fn check3<'p0>() { let _: fn(&ulphy::nr::overlap::PuschOutput<'p0>) -> u8 = <ulphy::nr::overlap::PuschOutput<'p0>>::cell; }
    fn check4<'p0, 'b>() { let _: fn(&ulphy::nr::overlap::PuschOutput<'p0>, &'b [u8], &'b mut ulphy::nr::overlap::Buffer) -> std::result::Result<ulphy::nr::pusch::Payload<'b>, ulphy::Error> = <ulphy::nr::overlap::PuschOutput<'p0>>::payload; }
    fn check5<'a>(x: ulphy::nr::overlap::PuschOutput<'a>) -> impl std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_overlap_PuschTiming {
    use ulphy::nr::overlap::PuschTiming as _;
    fn check0(x: &mut ulphy::nr::overlap::PuschTiming) { match x {
        ulphy::nr::overlap::PuschTiming { pdcch: f_pdcch, capability: f_capability, d21: f_d21, d22_tc: f_d22_tc, switch_tc: f_switch_tc, csi: f_csi, .. } => {
            let _: *mut std::option::Option<ulphy::nr::overlap::DownlinkEnd> = f_pdcch;
            let _: *mut ulphy::nr::Capability = f_capability;
            let _: *mut u8 = f_d21;
            let _: *mut u32 = f_d22_tc;
            let _: *mut u32 = f_switch_tc;
            let _: *mut std::option::Option<ulphy::nr::overlap::CsiTiming> = f_csi;
        }
    } }
    fn check1(x: ulphy::nr::overlap::PuschTiming) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_overlap_Reason {
    use ulphy::nr::overlap::Reason as _;
    fn check0(x: &mut ulphy::nr::overlap::Reason) { match x {
        ulphy::nr::overlap::Reason::Multiplexed => {}
        ulphy::nr::overlap::Reason::OverlapsPusch => {}
        ulphy::nr::overlap::Reason::PositiveRequest => {}
        ulphy::nr::overlap::Reason::NegativeRequest => {}
        ulphy::nr::overlap::Reason::OtherRequest => {}
        ulphy::nr::overlap::Reason::AckInFormat1 => {}
        ulphy::nr::overlap::Reason::CsiPriority => {}
        ulphy::nr::overlap::Reason::PuschHasCsi => {}
        ulphy::nr::overlap::Reason::NoSimultaneousAckCsi => {}
        ulphy::nr::overlap::Reason::CodeRate => {}
        ulphy::nr::overlap::Reason::Format2 => {}
        ulphy::nr::overlap::Reason::Repetition => {}
        ulphy::nr::overlap::Reason::OtherPusch => {}
        ulphy::nr::overlap::Reason::NoCgUciMultiplexing => {}
        _ => {}
    } }
    fn check1(x: ulphy::nr::overlap::Reason) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_overlap_Repeated {
    use ulphy::nr::overlap::Repeated as _;
    fn check0<'a>(x: &mut ulphy::nr::overlap::Repeated<'a>) { match x {
        ulphy::nr::overlap::Repeated { uci: f_uci, resource: f_resource, bits: f_bits, csi2: f_csi2, age: f_age, acknowledged: f_acknowledged, .. } => {
            let _: *mut ulphy::nr::overlap::RepeatedUci = f_uci;
            let _: *mut ulphy::nr::pucch::Resource = f_resource;
            let _: *mut ulphy::nr::overlap::Bits<'a> = f_bits;
            let _: *mut ulphy::nr::overlap::Bits<'a> = f_csi2;
            let _: *mut u16 = f_age;
            let _: *mut &'a [ulphy::nr::overlap::Acknowledged] = f_acknowledged;
        }
    } }
    fn check1<'a>() { let _: fn(ulphy::nr::overlap::RepeatedUci, ulphy::nr::pucch::Resource, ulphy::nr::overlap::Bits<'a>, u16) -> ulphy::nr::overlap::Repeated<'a> = <ulphy::nr::overlap::Repeated<'a>>::new; }
    const fn check2<'a>(a0: ulphy::nr::overlap::RepeatedUci, a1: ulphy::nr::pucch::Resource, a2: ulphy::nr::overlap::Bits<'a>, a3: u16) -> ulphy::nr::overlap::Repeated<'a> { <ulphy::nr::overlap::Repeated<'a>>::new(a0, a1, a2, a3) }
    fn check3<'a>(x: ulphy::nr::overlap::Repeated<'a>) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_overlap_RepeatedUci {
    use ulphy::nr::overlap::RepeatedUci as _;
    fn check0(x: &mut ulphy::nr::overlap::RepeatedUci) { match x {
        ulphy::nr::overlap::RepeatedUci::Ack => {}
        ulphy::nr::overlap::RepeatedUci::Request => {}
        ulphy::nr::overlap::RepeatedUci::Report(f_0) => {
            let _: *mut ulphy::nr::overlap::CsiPriority = f_0;
        }
        _ => {}
    } }
    fn check1(x: ulphy::nr::overlap::RepeatedUci) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::Ord + std::cmp::PartialEq + std::cmp::PartialOrd + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_overlap_Report {
    use ulphy::nr::overlap::Report as _;
    fn check0<'a>(x: &mut ulphy::nr::overlap::Report<'a>) { match x {
        ulphy::nr::overlap::Report { id: f_id, cell: f_cell, is_beam_report: f_is_beam_report, reporting: f_reporting, part1: f_part1, part2: f_part2, part2_at_rank1: f_part2_at_rank1, .. } => {
            let _: *mut u8 = f_id;
            let _: *mut u8 = f_cell;
            let _: *mut bool = f_is_beam_report;
            let _: *mut ulphy::nr::overlap::Reporting = f_reporting;
            let _: *mut ulphy::nr::overlap::Bits<'a> = f_part1;
            let _: *mut [ulphy::nr::overlap::Bits<'a>; 3] = f_part2;
            let _: *mut std::option::Option<[u16; 3]> = f_part2_at_rank1;
        }
    } }
    fn check1<'a>() { let _: fn(u8, ulphy::nr::overlap::Reporting, ulphy::nr::overlap::Bits<'a>) -> ulphy::nr::overlap::Report<'a> = <ulphy::nr::overlap::Report<'a>>::new; }
    const fn check2<'a>(a0: u8, a1: ulphy::nr::overlap::Reporting, a2: ulphy::nr::overlap::Bits<'a>) -> ulphy::nr::overlap::Report<'a> { <ulphy::nr::overlap::Report<'a>>::new(a0, a1, a2) }
    fn check3<'a>() { let _: fn(&ulphy::nr::overlap::Report<'a>) -> ulphy::nr::overlap::CsiPriority = <ulphy::nr::overlap::Report<'a>>::priority; }
    fn check4<'a>(x: ulphy::nr::overlap::Report<'a>) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_overlap_Reporting {
    use ulphy::nr::overlap::Reporting as _;
    fn check0(x: &mut ulphy::nr::overlap::Reporting) { match x {
        ulphy::nr::overlap::Reporting::Aperiodic { pusch: f_pusch } => {
            let _: *mut usize = f_pusch;
        }
        ulphy::nr::overlap::Reporting::SemiPersistentOnPusch { pusch: f_pusch } => {
            let _: *mut usize = f_pusch;
        }
        ulphy::nr::overlap::Reporting::SemiPersistent(f_0) => {
            let _: *mut ulphy::nr::pucch::Resource = f_0;
        }
        ulphy::nr::overlap::Reporting::Periodic(f_0) => {
            let _: *mut ulphy::nr::pucch::Resource = f_0;
        }
        _ => {}
    } }
    fn check1(x: ulphy::nr::overlap::Reporting) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_overlap_Request {
    use ulphy::nr::overlap::Request as _;
    fn check0(x: &mut ulphy::nr::overlap::Request) { match x {
        ulphy::nr::overlap::Request { id: f_id, resource: f_resource, is_positive: f_is_positive, .. } => {
            let _: *mut u8 = f_id;
            let _: *mut ulphy::nr::pucch::Resource = f_resource;
            let _: *mut bool = f_is_positive;
        }
    } }
    const _: fn(u8, ulphy::nr::pucch::Resource, bool) -> ulphy::nr::overlap::Request = <ulphy::nr::overlap::Request>::new;
    const fn check1(a0: u8, a1: ulphy::nr::pucch::Resource, a2: bool) -> ulphy::nr::overlap::Request { <ulphy::nr::overlap::Request>::new(a0, a1, a2) }
    fn check2(x: ulphy::nr::overlap::Request) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_overlap_ResourceSet {
    use ulphy::nr::overlap::ResourceSet as _;
    fn check0<'a>(x: &mut ulphy::nr::overlap::ResourceSet<'a>) { match x {
        ulphy::nr::overlap::ResourceSet { resources: f_resources, max_payload_bits: f_max_payload_bits, .. } => {
            let _: *mut &'a [ulphy::nr::pucch::Resource] = f_resources;
            let _: *mut std::option::Option<u16> = f_max_payload_bits;
        }
    } }
    fn check1<'a>() { let _: fn(&'a [ulphy::nr::pucch::Resource]) -> ulphy::nr::overlap::ResourceSet<'a> = <ulphy::nr::overlap::ResourceSet<'a>>::new; }
    const fn check2<'a>(a0: &'a [ulphy::nr::pucch::Resource]) -> ulphy::nr::overlap::ResourceSet<'a> { <ulphy::nr::overlap::ResourceSet<'a>>::new(a0) }
    fn check3<'a>() { let _: fn(u16, &'a [ulphy::nr::pucch::Resource]) -> ulphy::nr::overlap::ResourceSet<'a> = <ulphy::nr::overlap::ResourceSet<'a>>::up_to; }
    const fn check4<'a>(a0: u16, a1: &'a [ulphy::nr::pucch::Resource]) -> ulphy::nr::overlap::ResourceSet<'a> { <ulphy::nr::overlap::ResourceSet<'a>>::up_to(a0, a1) }
    fn check5<'a>(x: ulphy::nr::overlap::ResourceSet<'a>) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_overlap_Scheduling {
    use ulphy::nr::overlap::Scheduling as _;
    fn check0(x: &mut ulphy::nr::overlap::Scheduling) { match x {
        ulphy::nr::overlap::Scheduling::Dynamic => {}
        ulphy::nr::overlap::Scheduling::Configured => {}
        _ => {}
    } }
    fn check1(x: ulphy::nr::overlap::Scheduling) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_overlap_Violation {
    use ulphy::nr::overlap::Violation as _;
    fn check0(x: &mut ulphy::nr::overlap::Violation) { match x {
        ulphy::nr::overlap::Violation { deadline: f_deadline, first_symbol: f_first_symbol, short_by_tc: f_short_by_tc, .. } => {
            let _: *mut ulphy::nr::overlap::Deadline = f_deadline;
            let _: *mut u8 = f_first_symbol;
            let _: *mut u64 = f_short_by_tc;
        }
    } }
    fn check1(x: ulphy::nr::overlap::Violation) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_overlap_decide {
    use ulphy::nr::overlap::decide as _;
    fn check0<'a>() { let _: fn(&ulphy::nr::overlap::Config<'_>, &ulphy::nr::overlap::Candidates<'a>) -> std::result::Result<ulphy::nr::overlap::Decision<'a>, ulphy::Error> = ulphy::nr::overlap::decide; }
}

mod ulphy_nr_proposals {
    use ulphy::nr::proposals as _;
}

mod ulphy_nr_proposals_CommonResources {
    use ulphy::nr::proposals::CommonResources as _;
    fn check0(x: &mut ulphy::nr::proposals::CommonResources) { match x {
        ulphy::nr::proposals::CommonResources { alt1_table: f_alt1_table, .. } => {
            let _: *mut bool = f_alt1_table;
        }
    } }
    fn check1(x: ulphy::nr::proposals::CommonResources) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_proposals_Direction {
    use ulphy::nr::proposals::Direction as _;
    fn check0(x: &mut ulphy::nr::proposals::Direction) { match x {
        ulphy::nr::proposals::Direction { cul_indicator: f_cul_indicator, no_prach_in_discovery_window: f_no_prach_in_discovery_window, srs_in_next_uplink_slot: f_srs_in_next_uplink_slot, .. } => {
            let _: *mut bool = f_cul_indicator;
            let _: *mut bool = f_no_prach_in_discovery_window;
            let _: *mut bool = f_srs_in_next_uplink_slot;
        }
    } }
    fn check1(x: ulphy::nr::proposals::Direction) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_proposals_InterlaceOffset {
    use ulphy::nr::proposals::InterlaceOffset as _;
    fn check0(x: &mut ulphy::nr::proposals::InterlaceOffset) { match x {
        ulphy::nr::proposals::InterlaceOffset { sets: f_sets, step: f_step, .. } => {
            let _: *mut ulphy::nr::interlace::RbSets = f_sets;
            let _: *mut u8 = f_step;
        }
    } }
    const _: fn(ulphy::nr::interlace::RbSets, u8) -> ulphy::nr::proposals::InterlaceOffset = <ulphy::nr::proposals::InterlaceOffset>::new;
    const fn check1(a0: ulphy::nr::interlace::RbSets, a1: u8) -> ulphy::nr::proposals::InterlaceOffset { <ulphy::nr::proposals::InterlaceOffset>::new(a0, a1) }
    fn check2(x: ulphy::nr::proposals::InterlaceOffset) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_proposals_Overlap {
    use ulphy::nr::proposals::Overlap as _;
    fn check0(x: &mut ulphy::nr::proposals::Overlap) { match x {
        ulphy::nr::proposals::Overlap { merge_onto_repetition: f_merge_onto_repetition, priorities_before_merging: f_priorities_before_merging, .. } => {
            let _: *mut bool = f_merge_onto_repetition;
            let _: *mut bool = f_priorities_before_merging;
        }
    } }
    fn check1(x: ulphy::nr::proposals::Overlap) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_proposals_Pucch {
    use ulphy::nr::proposals::Pucch as _;
    fn check0(x: &mut ulphy::nr::proposals::Pucch) { match x {
        ulphy::nr::proposals::Pucch { shift_step: f_shift_step, sr_in_step: f_sr_in_step, block_offset: f_block_offset, without_occ_cycling: f_without_occ_cycling, .. } => {
            let _: *mut std::option::Option<u8> = f_shift_step;
            let _: *mut bool = f_sr_in_step;
            let _: *mut std::option::Option<u8> = f_block_offset;
            let _: *mut bool = f_without_occ_cycling;
        }
    } }
    fn check1(x: ulphy::nr::proposals::Pucch) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_proposals_Pusch {
    use ulphy::nr::proposals::Pusch as _;
    fn check0(x: &mut ulphy::nr::proposals::Pusch) { match x {
        ulphy::nr::proposals::Pusch { whole_symbol_reservation: f_whole_symbol_reservation, uci_on_dmrs_symbols: f_uci_on_dmrs_symbols, payload_ratio_split: f_payload_ratio_split, beta_by_rank: f_beta_by_rank, sizes_without_filler: f_sizes_without_filler, interlace_offset: f_interlace_offset, .. } => {
            let _: *mut bool = f_whole_symbol_reservation;
            let _: *mut bool = f_uci_on_dmrs_symbols;
            let _: *mut bool = f_payload_ratio_split;
            let _: *mut std::option::Option<[ulphy::nr::pusch::BetaIndices; 4]> = f_beta_by_rank;
            let _: *mut bool = f_sizes_without_filler;
            let _: *mut std::option::Option<ulphy::nr::proposals::InterlaceOffset> = f_interlace_offset;
        }
    } }
    fn check1(x: ulphy::nr::proposals::Pusch) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_pucch {
    use ulphy::nr::pucch as _;
}

mod ulphy_nr_pucch_CommonResources {
    use ulphy::nr::pucch::CommonResources as _;
    fn check0(x: &mut ulphy::nr::pucch::CommonResources) { match x {
        ulphy::nr::pucch::CommonResources { row: f_row, proposals: f_proposals, .. } => {
            let _: *mut u8 = f_row;
            let _: *mut ulphy::nr::proposals::CommonResources = f_proposals;
        }
    } }
    const _: fn(u8) -> ulphy::nr::pucch::CommonResources = <ulphy::nr::pucch::CommonResources>::new;
    const _: fn(u8, u16, u16) -> std::result::Result<u8, ulphy::Error> = <ulphy::nr::pucch::CommonResources>::index;
    const _: fn(&ulphy::nr::pucch::CommonResources, &ulphy::nr::Carrier, u8) -> std::result::Result<ulphy::nr::pucch::Resource, ulphy::Error> = <ulphy::nr::pucch::CommonResources>::resource;
    fn check1(x: ulphy::nr::pucch::CommonResources) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_pucch_Format {
    use ulphy::nr::pucch::Format as _;
    fn check0(x: &mut ulphy::nr::pucch::Format) { match x {
        ulphy::nr::pucch::Format::Zero(f_0) => {
            let _: *mut ulphy::nr::pucch::Format0 = f_0;
        }
        ulphy::nr::pucch::Format::One(f_0) => {
            let _: *mut ulphy::nr::pucch::Format1 = f_0;
        }
        ulphy::nr::pucch::Format::Two(f_0) => {
            let _: *mut ulphy::nr::pucch::Format2 = f_0;
        }
        ulphy::nr::pucch::Format::Three(f_0) => {
            let _: *mut ulphy::nr::pucch::Format3 = f_0;
        }
        ulphy::nr::pucch::Format::Four(f_0) => {
            let _: *mut ulphy::nr::pucch::Format4 = f_0;
        }
        _ => {}
    } }
    fn check1(x: ulphy::nr::pucch::Format) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_pucch_Format0 {
    use ulphy::nr::pucch::Format0 as _;
    fn check0(x: &mut ulphy::nr::pucch::Format0) { match x {
        ulphy::nr::pucch::Format0 { initial_cyclic_shift: f_initial_cyclic_shift, .. } => {
            let _: *mut u8 = f_initial_cyclic_shift;
        }
    } }
    const _: fn(u8) -> ulphy::nr::pucch::Format0 = <ulphy::nr::pucch::Format0>::new;
    const fn check1(a0: u8) -> ulphy::nr::pucch::Format0 { <ulphy::nr::pucch::Format0>::new(a0) }
    fn check2(x: ulphy::nr::pucch::Format0) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_pucch_Format1 {
    use ulphy::nr::pucch::Format1 as _;
    fn check0(x: &mut ulphy::nr::pucch::Format1) { match x {
        ulphy::nr::pucch::Format1 { initial_cyclic_shift: f_initial_cyclic_shift, occ_index: f_occ_index, .. } => {
            let _: *mut u8 = f_initial_cyclic_shift;
            let _: *mut u8 = f_occ_index;
        }
    } }
    const _: fn(u8, u8) -> ulphy::nr::pucch::Format1 = <ulphy::nr::pucch::Format1>::new;
    const fn check1(a0: u8, a1: u8) -> ulphy::nr::pucch::Format1 { <ulphy::nr::pucch::Format1>::new(a0, a1) }
    fn check2(x: ulphy::nr::pucch::Format1) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_pucch_Format2 {
    use ulphy::nr::pucch::Format2 as _;
    fn check0(x: &mut ulphy::nr::pucch::Format2) { match x {
        ulphy::nr::pucch::Format2 { max_code_rate: f_max_code_rate, occ: f_occ, second_interlace: f_second_interlace, .. } => {
            let _: *mut std::option::Option<ulphy::nr::pucch::MaxCodeRate> = f_max_code_rate;
            let _: *mut std::option::Option<ulphy::nr::pucch::Occ> = f_occ;
            let _: *mut std::option::Option<u8> = f_second_interlace;
        }
    } }
    fn check1(x: ulphy::nr::pucch::Format2) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_pucch_Format3 {
    use ulphy::nr::pucch::Format3 as _;
    fn check0(x: &mut ulphy::nr::pucch::Format3) { match x {
        ulphy::nr::pucch::Format3 { max_code_rate: f_max_code_rate, occ: f_occ, second_interlace: f_second_interlace, pi2_bpsk: f_pi2_bpsk, additional_dmrs: f_additional_dmrs, .. } => {
            let _: *mut std::option::Option<ulphy::nr::pucch::MaxCodeRate> = f_max_code_rate;
            let _: *mut std::option::Option<ulphy::nr::pucch::Occ> = f_occ;
            let _: *mut std::option::Option<u8> = f_second_interlace;
            let _: *mut bool = f_pi2_bpsk;
            let _: *mut bool = f_additional_dmrs;
        }
    } }
    fn check1(x: ulphy::nr::pucch::Format3) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_pucch_Format4 {
    use ulphy::nr::pucch::Format4 as _;
    fn check0(x: &mut ulphy::nr::pucch::Format4) { match x {
        ulphy::nr::pucch::Format4 { max_code_rate: f_max_code_rate, occ: f_occ, pi2_bpsk: f_pi2_bpsk, additional_dmrs: f_additional_dmrs, .. } => {
            let _: *mut std::option::Option<ulphy::nr::pucch::MaxCodeRate> = f_max_code_rate;
            let _: *mut ulphy::nr::pucch::Occ = f_occ;
            let _: *mut bool = f_pi2_bpsk;
            let _: *mut bool = f_additional_dmrs;
        }
    } }
    const _: fn(ulphy::nr::pucch::Occ) -> ulphy::nr::pucch::Format4 = <ulphy::nr::pucch::Format4>::new;
    const fn check1(a0: ulphy::nr::pucch::Occ) -> ulphy::nr::pucch::Format4 { <ulphy::nr::pucch::Format4>::new(a0) }
    fn check2(x: ulphy::nr::pucch::Format4) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_pucch_Grant {
    use ulphy::nr::pucch::Grant as _;
    fn check0(x: &mut ulphy::nr::pucch::Grant) { match x {
        ulphy::nr::pucch::Grant { slot: f_slot, rnti: f_rnti, resource: f_resource, uci_bits: f_uci_bits, csi2_bits: f_csi2_bits, sr_occasion: f_sr_occasion, sizing: f_sizing, n_id: f_n_id, dmrs_n_id: f_dmrs_n_id, hopping: f_hopping, hopping_id: f_hopping_id, proposals: f_proposals, .. } => {
            let _: *mut u16 = f_slot;
            let _: *mut u16 = f_rnti;
            let _: *mut ulphy::nr::pucch::Resource = f_resource;
            let _: *mut u16 = f_uci_bits;
            let _: *mut u16 = f_csi2_bits;
            let _: *mut bool = f_sr_occasion;
            let _: *mut ulphy::nr::pucch::Sizing = f_sizing;
            let _: *mut std::option::Option<u16> = f_n_id;
            let _: *mut std::option::Option<u16> = f_dmrs_n_id;
            let _: *mut ulphy::nr::SequenceHopping = f_hopping;
            let _: *mut std::option::Option<u16> = f_hopping_id;
            let _: *mut ulphy::nr::proposals::Pucch = f_proposals;
        }
    } }
    const _: fn(u16, ulphy::nr::pucch::Resource, u16) -> ulphy::nr::pucch::Grant = <ulphy::nr::pucch::Grant>::new;
    fn check1(x: ulphy::nr::pucch::Grant) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_pucch_MaxCodeRate {
    use ulphy::nr::pucch::MaxCodeRate as _;
    fn check0(x: &mut ulphy::nr::pucch::MaxCodeRate) { match x {
        ulphy::nr::pucch::MaxCodeRate::R0p08 => {}
        ulphy::nr::pucch::MaxCodeRate::R0p15 => {}
        ulphy::nr::pucch::MaxCodeRate::R0p25 => {}
        ulphy::nr::pucch::MaxCodeRate::R0p35 => {}
        ulphy::nr::pucch::MaxCodeRate::R0p45 => {}
        ulphy::nr::pucch::MaxCodeRate::R0p60 => {}
        ulphy::nr::pucch::MaxCodeRate::R0p80 => {}
        _ => {}
    } }
    const _: [ulphy::nr::pucch::MaxCodeRate; 7] = <ulphy::nr::pucch::MaxCodeRate>::ALL;
    const _: fn(ulphy::nr::pucch::MaxCodeRate) -> u8 = <ulphy::nr::pucch::MaxCodeRate>::percent;
    const fn check1(a0: ulphy::nr::pucch::MaxCodeRate) -> u8 { <ulphy::nr::pucch::MaxCodeRate>::percent(a0) }
    fn check2(x: ulphy::nr::pucch::MaxCodeRate) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::Ord + std::cmp::PartialEq + std::cmp::PartialOrd + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_pucch_Occ {
    use ulphy::nr::pucch::Occ as _;
    fn check0(x: &mut ulphy::nr::pucch::Occ) { match x {
        ulphy::nr::pucch::Occ { length: f_length, index: f_index } => {
            let _: *mut u8 = f_length;
            let _: *mut u8 = f_index;
        }
    } }
    fn check1(x: ulphy::nr::pucch::Occ) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_pucch_Payload {
    use ulphy::nr::pucch::Payload as _;
    fn check0<'a>(x: &mut ulphy::nr::pucch::Payload<'a>) { match x {
        ulphy::nr::pucch::Payload { uci: f_uci, csi2: f_csi2, sr: f_sr, .. } => {
            let _: *mut &'a [u8] = f_uci;
            let _: *mut &'a [u8] = f_csi2;
            let _: *mut bool = f_sr;
        }
    } }
    fn check1<'a>() { let _: fn(&'a [u8]) -> ulphy::nr::pucch::Payload<'a> = <ulphy::nr::pucch::Payload<'a>>::new; }
    fn check2<'a>() { let _: fn(ulphy::nr::pucch::Payload<'a>, &'a [u8]) -> ulphy::nr::pucch::Payload<'a> = <ulphy::nr::pucch::Payload<'a>>::with_csi2; }
    fn check3<'a>() { let _: fn(ulphy::nr::pucch::Payload<'a>, bool) -> ulphy::nr::pucch::Payload<'a> = <ulphy::nr::pucch::Payload<'a>>::with_sr; }
    fn check4<'a>(x: ulphy::nr::pucch::Payload<'a>) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_pucch_Plan {
    use ulphy::nr::pucch::Plan as _;
    fn check0(x: &mut ulphy::nr::pucch::Plan) { match x {
        ulphy::nr::pucch::Plan { .. } => {}
    } }
    const _: fn(&ulphy::nr::pucch::Plan) -> ulphy::ElementMap = <ulphy::nr::pucch::Plan>::element_map;
    const _: fn(&ulphy::nr::pucch::Plan) -> ulphy::Explanation = <ulphy::nr::pucch::Plan>::explain;
    const _: fn(&ulphy::nr::Carrier, &ulphy::nr::pucch::Grant) -> std::result::Result<ulphy::nr::pucch::Plan, ulphy::Error> = <ulphy::nr::pucch::Plan>::new;
    const _: for<'this> fn(&'this ulphy::nr::pucch::Plan) -> &'this ulphy::nr::Carrier = <ulphy::nr::pucch::Plan>::carrier;
    const _: for<'this> fn(&'this ulphy::nr::pucch::Plan) -> &'this ulphy::nr::pucch::Grant = <ulphy::nr::pucch::Plan>::grant;
    const _: fn(&ulphy::nr::pucch::Plan) -> usize = <ulphy::nr::pucch::Plan>::grid_len;
    const _: fn(&ulphy::nr::pucch::Plan) -> u16 = <ulphy::nr::pucch::Plan>::prbs;
    const _: fn(&ulphy::nr::pucch::Plan) -> usize = <ulphy::nr::pucch::Plan>::codeword_bits;
    const _: fn(&ulphy::nr::pucch::Plan) -> usize = <ulphy::nr::pucch::Plan>::csi2_coded_bits;
    fn check1(x: ulphy::nr::pucch::Plan) -> impl std::clone::Clone + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_pucch_Receiver {
    use ulphy::nr::pucch::Receiver as _;
    fn check0(x: &mut ulphy::nr::pucch::Receiver) { match x {
        ulphy::nr::pucch::Receiver { .. } => {}
    } }
    const _: f64 = <ulphy::nr::pucch::Receiver>::DEFAULT_FALSE_ALARM_RATE;
    const _: fn(&ulphy::nr::Carrier, u8) -> std::result::Result<ulphy::nr::pucch::Receiver, ulphy::Error> = <ulphy::nr::pucch::Receiver>::new;
    const _: fn(&ulphy::nr::Carrier, u8, ulphy::Isa) -> std::result::Result<ulphy::nr::pucch::Receiver, ulphy::Error> = <ulphy::nr::pucch::Receiver>::with_isa;
    const _: fn(&mut ulphy::nr::pucch::Receiver, f64) -> std::result::Result<(), ulphy::Error> = <ulphy::nr::pucch::Receiver>::set_false_alarm_rate;
    const _: for<'this> fn(&'this mut ulphy::nr::pucch::Receiver, &ulphy::nr::pucch::Plan, &[num_complex::Complex32]) -> std::result::Result<ulphy::nr::pucch::Reception<'this>, ulphy::Error> = <ulphy::nr::pucch::Receiver>::receive;
    fn check1(x: ulphy::nr::pucch::Receiver) -> impl std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin { x }
}

mod ulphy_nr_pucch_Reception {
    use ulphy::nr::pucch::Reception as _;
    fn check0<'a>(x: &mut ulphy::nr::pucch::Reception<'a>) { match x {
        ulphy::nr::pucch::Reception { .. } => {}
    } }
    fn check1<'p0>() { let _: fn(&ulphy::nr::pucch::Reception<'p0>) -> ulphy::Measurements = <ulphy::nr::pucch::Reception<'p0>>::measurements; }
    fn check2<'p0>() { let _: for<'this> fn(&'this ulphy::nr::pucch::Reception<'p0>) -> &'this ulphy::nr::pucch::Plan = <ulphy::nr::pucch::Reception<'p0>>::plan; }
    fn check3<'p0>() { let _: fn(&ulphy::nr::pucch::Reception<'p0>, &mut [u8]) -> std::result::Result<ulphy::Verdict, ulphy::Error> = <ulphy::nr::pucch::Reception<'p0>>::uci; }
    fn check4<'p0>() { let _: fn(&ulphy::nr::pucch::Reception<'p0>) -> std::result::Result<bool, ulphy::Error> = <ulphy::nr::pucch::Reception<'p0>>::sr; }
    fn check5<'p0>() { let _: fn(&mut ulphy::nr::pucch::Reception<'p0>, &mut [u8]) -> std::result::Result<ulphy::Verdict, ulphy::Error> = <ulphy::nr::pucch::Reception<'p0>>::csi2; }
    fn check6<'p0>() { let _: fn(&mut ulphy::nr::pucch::Reception<'p0>, u16) -> std::result::Result<(), ulphy::Error> = <ulphy::nr::pucch::Reception<'p0>>::set_csi2_bits; }
    fn check7<'a>(x: ulphy::nr::pucch::Reception<'a>) -> impl std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin { x }
}

mod ulphy_nr_pucch_Resource {
    use ulphy::nr::pucch::Resource as _;
    fn check0(x: &mut ulphy::nr::pucch::Resource) { match x {
        ulphy::nr::pucch::Resource { allocation: f_allocation, symbols: f_symbols, format: f_format, .. } => {
            let _: *mut ulphy::nr::Allocation = f_allocation;
            let _: *mut ulphy::nr::SymbolRange = f_symbols;
            let _: *mut ulphy::nr::pucch::Format = f_format;
        }
    } }
    const _: fn(ulphy::nr::Allocation, ulphy::nr::SymbolRange, ulphy::nr::pucch::Format) -> ulphy::nr::pucch::Resource = <ulphy::nr::pucch::Resource>::new;
    const fn check1(a0: ulphy::nr::Allocation, a1: ulphy::nr::SymbolRange, a2: ulphy::nr::pucch::Format) -> ulphy::nr::pucch::Resource { <ulphy::nr::pucch::Resource>::new(a0, a1, a2) }
    fn check2(x: ulphy::nr::pucch::Resource) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_pucch_Sizing {
    use ulphy::nr::pucch::Sizing as _;
    fn check0(x: &mut ulphy::nr::pucch::Sizing) { match x {
        ulphy::nr::pucch::Sizing::Payload => {}
        ulphy::nr::pucch::Sizing::AssumedCsi2(f_0) => {
            let _: *mut u16 = f_0;
        }
        ulphy::nr::pucch::Sizing::Whole => {}
        _ => {}
    } }
    fn check1(x: ulphy::nr::pucch::Sizing) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_pucch_Transmitter {
    use ulphy::nr::pucch::Transmitter as _;
    fn check0(x: &mut ulphy::nr::pucch::Transmitter) { match x {
        ulphy::nr::pucch::Transmitter { .. } => {}
    } }
    const _: fn(&ulphy::nr::Carrier) -> std::result::Result<ulphy::nr::pucch::Transmitter, ulphy::Error> = <ulphy::nr::pucch::Transmitter>::new;
    const _: fn(&ulphy::nr::Carrier, ulphy::Isa) -> std::result::Result<ulphy::nr::pucch::Transmitter, ulphy::Error> = <ulphy::nr::pucch::Transmitter>::with_isa;
    const _: fn(&mut ulphy::nr::pucch::Transmitter, &ulphy::nr::pucch::Plan, &ulphy::nr::pucch::Payload<'_>, &mut [num_complex::Complex32]) -> std::result::Result<(), ulphy::Error> = <ulphy::nr::pucch::Transmitter>::transmit;
    const _: fn(&mut ulphy::nr::pucch::Transmitter, &ulphy::nr::pucch::Plan, &ulphy::nr::pucch::Payload<'_>, &mut [u8]) -> std::result::Result<(), ulphy::Error> = <ulphy::nr::pucch::Transmitter>::codeword;
    fn check1(x: ulphy::nr::pucch::Transmitter) -> impl std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin { x }
}

mod ulphy_nr_pucch_sequence {
    use ulphy::nr::pucch::sequence as _;
}

mod ulphy_nr_pucch_sequence_Sequence {
    use ulphy::nr::pucch::sequence::Sequence as _;
    fn check0(x: &mut ulphy::nr::pucch::sequence::Sequence) { match x {
        ulphy::nr::pucch::sequence::Sequence { .. } => {}
    } }
    const _: fn(u8, u8) -> std::result::Result<ulphy::nr::pucch::sequence::Sequence, ulphy::Error> = <ulphy::nr::pucch::sequence::Sequence>::new;
    const _: fn(ulphy::nr::pucch::sequence::Sequence, u8) -> std::result::Result<ulphy::nr::pucch::sequence::Sequence, ulphy::Error> = <ulphy::nr::pucch::sequence::Sequence>::with_step;
    fn check1(x: ulphy::nr::pucch::sequence::Sequence) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_pucch_sequence_Sequencer {
    use ulphy::nr::pucch::sequence::Sequencer as _;
    fn check0(x: &mut ulphy::nr::pucch::sequence::Sequencer) { match x {
        ulphy::nr::pucch::sequence::Sequencer { .. } => {}
    } }
    const _: fn() -> ulphy::nr::pucch::sequence::Sequencer = <ulphy::nr::pucch::sequence::Sequencer>::new;
    const _: fn(ulphy::Isa) -> ulphy::nr::pucch::sequence::Sequencer = <ulphy::nr::pucch::sequence::Sequencer>::with_isa;
    const _: fn(&ulphy::nr::pucch::sequence::Sequencer, ulphy::nr::pucch::sequence::Sequence, num_complex::Complex32, usize, &mut [num_complex::Complex32]) -> std::result::Result<(), ulphy::Error> = <ulphy::nr::pucch::sequence::Sequencer>::generate;
    const _: fn(&ulphy::nr::pucch::sequence::Sequencer, ulphy::nr::pucch::sequence::Sequence, usize, &[num_complex::Complex32], &mut [num_complex::Complex32]) -> std::result::Result<(), ulphy::Error> = <ulphy::nr::pucch::sequence::Sequencer>::correlate;
    fn check1(x: ulphy::nr::pucch::sequence::Sequencer) -> impl std::clone::Clone + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_pusch {
    use ulphy::nr::pusch as _;
}

mod ulphy_nr_pusch_Alpha {
    use ulphy::nr::pusch::Alpha as _;
    const _: () = assert!(ulphy::nr::pusch::Alpha::F0p5 as i128 == 0);
    const _: () = assert!(ulphy::nr::pusch::Alpha::F0p65 as i128 == 1);
    const _: () = assert!(ulphy::nr::pusch::Alpha::F0p8 as i128 == 2);
    const _: () = assert!(ulphy::nr::pusch::Alpha::F1 as i128 == 3);
    fn check0(x: &mut ulphy::nr::pusch::Alpha) { match x {
        ulphy::nr::pusch::Alpha::F0p5 => {}
        ulphy::nr::pusch::Alpha::F0p65 => {}
        ulphy::nr::pusch::Alpha::F0p8 => {}
        ulphy::nr::pusch::Alpha::F1 => {}
    } }
    const _: fn(ulphy::nr::pusch::Alpha) -> u8 = <ulphy::nr::pusch::Alpha>::percent;
    const fn check1(a0: ulphy::nr::pusch::Alpha) -> u8 { <ulphy::nr::pusch::Alpha>::percent(a0) }
    fn check2(x: ulphy::nr::pusch::Alpha) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_pusch_BetaIndices {
    use ulphy::nr::pusch::BetaIndices as _;
    fn check0(x: &mut ulphy::nr::pusch::BetaIndices) { match x {
        ulphy::nr::pusch::BetaIndices { ack: f_ack, csi1: f_csi1, csi2: f_csi2, cg_uci: f_cg_uci, .. } => {
            let _: *mut u8 = f_ack;
            let _: *mut u8 = f_csi1;
            let _: *mut u8 = f_csi2;
            let _: *mut u8 = f_cg_uci;
        }
    } }
    fn check1(x: ulphy::nr::pusch::BetaIndices) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_pusch_CgUci {
    use ulphy::nr::pusch::CgUci as _;
    fn check0(x: &mut ulphy::nr::pusch::CgUci) { match x {
        ulphy::nr::pusch::CgUci { harq_process: f_harq_process, wide_harq_process: f_wide_harq_process, new_data: f_new_data, cot_sharing: f_cot_sharing, cot_sharing_bits: f_cot_sharing_bits, .. } => {
            let _: *mut u8 = f_harq_process;
            let _: *mut bool = f_wide_harq_process;
            let _: *mut bool = f_new_data;
            let _: *mut u16 = f_cot_sharing;
            let _: *mut u8 = f_cot_sharing_bits;
        }
    } }
    const _: fn(&ulphy::nr::pusch::CgUci) -> usize = <ulphy::nr::pusch::CgUci>::bits;
    const fn check1(a0: &ulphy::nr::pusch::CgUci) -> usize { <ulphy::nr::pusch::CgUci>::bits(a0) }
    fn check2(x: ulphy::nr::pusch::CgUci) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_pusch_CodeBlockGroups {
    use ulphy::nr::pusch::CodeBlockGroups as _;
    fn check0(x: &mut ulphy::nr::pusch::CodeBlockGroups) { match x {
        ulphy::nr::pusch::CodeBlockGroups { max: f_max, transmitted: f_transmitted } => {
            let _: *mut u8 = f_max;
            let _: *mut u8 = f_transmitted;
        }
    } }
    fn check1(x: ulphy::nr::pusch::CodeBlockGroups) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_pusch_CodeRate {
    use ulphy::nr::pusch::CodeRate as _;
    fn check0(x: &mut ulphy::nr::pusch::CodeRate) { match x {
        ulphy::nr::pusch::CodeRate { .. } => {}
    } }
    const _: fn(f64) -> std::result::Result<ulphy::nr::pusch::CodeRate, ulphy::Error> = <ulphy::nr::pusch::CodeRate>::from_x1024;
    const _: fn(ulphy::nr::pusch::CodeRate) -> f64 = <ulphy::nr::pusch::CodeRate>::x1024;
    const _: fn(ulphy::nr::pusch::CodeRate) -> u16 = <ulphy::nr::pusch::CodeRate>::x2048;
    const fn check1(a0: ulphy::nr::pusch::CodeRate) -> u16 { <ulphy::nr::pusch::CodeRate>::x2048(a0) }
    fn check2(x: ulphy::nr::pusch::CodeRate) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::Ord + std::cmp::PartialEq + std::cmp::PartialOrd + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_pusch_Dmrs {
    use ulphy::nr::pusch::Dmrs as _;
    fn check0(x: &mut ulphy::nr::pusch::Dmrs) { match x {
        ulphy::nr::pusch::Dmrs { config_type: f_config_type, type_a_position: f_type_a_position, additional_position: f_additional_position, length: f_length, cdm_groups_without_data: f_cdm_groups_without_data, ports: f_ports, n_id: f_n_id, n_scid: f_n_scid, hopping: f_hopping, .. } => {
            let _: *mut ulphy::nr::pusch::DmrsType = f_config_type;
            let _: *mut u8 = f_type_a_position;
            let _: *mut u8 = f_additional_position;
            let _: *mut u8 = f_length;
            let _: *mut u8 = f_cdm_groups_without_data;
            let _: *mut [u8; 4] = f_ports;
            let _: *mut std::option::Option<u16> = f_n_id;
            let _: *mut u8 = f_n_scid;
            let _: *mut ulphy::nr::SequenceHopping = f_hopping;
        }
    } }
    fn check1(x: ulphy::nr::pusch::Dmrs) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_pusch_DmrsType {
    use ulphy::nr::pusch::DmrsType as _;
    fn check0(x: &mut ulphy::nr::pusch::DmrsType) { match x {
        ulphy::nr::pusch::DmrsType::Type1 => {}
        ulphy::nr::pusch::DmrsType::Type2 => {}
        _ => {}
    } }
    fn check1(x: ulphy::nr::pusch::DmrsType) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_pusch_Grant {
    use ulphy::nr::pusch::Grant as _;
    fn check0(x: &mut ulphy::nr::pusch::Grant) { match x {
        ulphy::nr::pusch::Grant { slot: f_slot, rnti: f_rnti, n_id: f_n_id, allocation: f_allocation, symbols: f_symbols, mapping: f_mapping, mcs: f_mcs, layers: f_layers, transform_precoding: f_transform_precoding, dmrs: f_dmrs, ptrs: f_ptrs, ulsch: f_ulsch, uci: f_uci, proposals: f_proposals, .. } => {
            let _: *mut u16 = f_slot;
            let _: *mut u16 = f_rnti;
            let _: *mut std::option::Option<u16> = f_n_id;
            let _: *mut ulphy::nr::Allocation = f_allocation;
            let _: *mut ulphy::nr::SymbolRange = f_symbols;
            let _: *mut ulphy::nr::pusch::Mapping = f_mapping;
            let _: *mut ulphy::nr::pusch::Mcs = f_mcs;
            let _: *mut u8 = f_layers;
            let _: *mut bool = f_transform_precoding;
            let _: *mut ulphy::nr::pusch::Dmrs = f_dmrs;
            let _: *mut std::option::Option<ulphy::nr::pusch::Ptrs> = f_ptrs;
            let _: *mut std::option::Option<ulphy::nr::pusch::Ulsch> = f_ulsch;
            let _: *mut ulphy::nr::pusch::Uci = f_uci;
            let _: *mut ulphy::nr::proposals::Pusch = f_proposals;
        }
    } }
    const _: fn(u16, ulphy::nr::Allocation, ulphy::nr::pusch::Mcs) -> ulphy::nr::pusch::Grant = <ulphy::nr::pusch::Grant>::new;
    fn check1(x: ulphy::nr::pusch::Grant) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_pusch_Limit {
    use ulphy::nr::pusch::Limit as _;
    fn check0(x: &mut ulphy::nr::pusch::Limit) { match x {
        ulphy::nr::pusch::Limit::Beta => {}
        ulphy::nr::pusch::Limit::Alpha => {}
        ulphy::nr::pusch::Limit::Remainder => {}
        ulphy::nr::pusch::Limit::PayloadRatio => {}
        _ => {}
    } }
    fn check1(x: ulphy::nr::pusch::Limit) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_pusch_Mapping {
    use ulphy::nr::pusch::Mapping as _;
    const _: () = assert!(ulphy::nr::pusch::Mapping::A as i128 == 0);
    const _: () = assert!(ulphy::nr::pusch::Mapping::B as i128 == 1);
    fn check0(x: &mut ulphy::nr::pusch::Mapping) { match x {
        ulphy::nr::pusch::Mapping::A => {}
        ulphy::nr::pusch::Mapping::B => {}
    } }
    fn check1(x: ulphy::nr::pusch::Mapping) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_pusch_Mcs {
    use ulphy::nr::pusch::Mcs as _;
    fn check0(x: &mut ulphy::nr::pusch::Mcs) { match x {
        ulphy::nr::pusch::Mcs { modulation: f_modulation, code_rate: f_code_rate } => {
            let _: *mut ulphy::Modulation = f_modulation;
            let _: *mut ulphy::nr::pusch::CodeRate = f_code_rate;
        }
    } }
    const _: fn(ulphy::Modulation, ulphy::nr::pusch::CodeRate) -> ulphy::nr::pusch::Mcs = <ulphy::nr::pusch::Mcs>::new;
    const fn check1(a0: ulphy::Modulation, a1: ulphy::nr::pusch::CodeRate) -> ulphy::nr::pusch::Mcs { <ulphy::nr::pusch::Mcs>::new(a0, a1) }
    fn check2(x: ulphy::nr::pusch::Mcs) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_pusch_McsTable {
    use ulphy::nr::pusch::McsTable as _;
    fn check0(x: &mut ulphy::nr::pusch::McsTable) { match x {
        ulphy::nr::pusch::McsTable::Qam64 => {}
        ulphy::nr::pusch::McsTable::Qam256 => {}
        ulphy::nr::pusch::McsTable::Qam64LowSe => {}
        ulphy::nr::pusch::McsTable::PrecodedQam64 { pi2_bpsk: f_pi2_bpsk } => {
            let _: *mut bool = f_pi2_bpsk;
        }
        ulphy::nr::pusch::McsTable::PrecodedQam64LowSe { pi2_bpsk: f_pi2_bpsk } => {
            let _: *mut bool = f_pi2_bpsk;
        }
        _ => {}
    } }
    const _: fn(ulphy::nr::pusch::McsTable, u8) -> std::result::Result<ulphy::nr::pusch::Mcs, ulphy::Error> = <ulphy::nr::pusch::McsTable>::mcs;
    const _: fn(ulphy::nr::pusch::McsTable, u8) -> std::result::Result<ulphy::Modulation, ulphy::Error> = <ulphy::nr::pusch::McsTable>::modulation;
    fn check1(x: ulphy::nr::pusch::McsTable) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_pusch_Payload {
    use ulphy::nr::pusch::Payload as _;
    fn check0<'a>(x: &mut ulphy::nr::pusch::Payload<'a>) { match x {
        ulphy::nr::pusch::Payload { data: f_data, ack: f_ack, csi1: f_csi1, csi2: f_csi2, .. } => {
            let _: *mut &'a [u8] = f_data;
            let _: *mut &'a [u8] = f_ack;
            let _: *mut &'a [u8] = f_csi1;
            let _: *mut &'a [u8] = f_csi2;
        }
    } }
    fn check1<'a>() { let _: fn(&'a [u8]) -> ulphy::nr::pusch::Payload<'a> = <ulphy::nr::pusch::Payload<'a>>::new; }
    fn check2<'a>() { let _: fn(ulphy::nr::pusch::Payload<'a>, &'a [u8]) -> ulphy::nr::pusch::Payload<'a> = <ulphy::nr::pusch::Payload<'a>>::with_ack; }
    fn check3<'a>() { let _: fn(ulphy::nr::pusch::Payload<'a>, &'a [u8], &'a [u8]) -> ulphy::nr::pusch::Payload<'a> = <ulphy::nr::pusch::Payload<'a>>::with_csi; }
    fn check4<'a>(x: ulphy::nr::pusch::Payload<'a>) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_pusch_Plan {
    use ulphy::nr::pusch::Plan as _;
    fn check0(x: &mut ulphy::nr::pusch::Plan) { match x {
        ulphy::nr::pusch::Plan { .. } => {}
    } }
    const _: fn(&ulphy::nr::pusch::Plan) -> ulphy::ElementMap = <ulphy::nr::pusch::Plan>::element_map;
    const _: fn(&ulphy::nr::pusch::Plan) -> ulphy::Explanation = <ulphy::nr::pusch::Plan>::explain;
    const _: fn(&ulphy::nr::Carrier, &ulphy::nr::pusch::Grant) -> std::result::Result<ulphy::nr::pusch::Plan, ulphy::Error> = <ulphy::nr::pusch::Plan>::new;
    const _: for<'this> fn(&'this ulphy::nr::pusch::Plan) -> &'this ulphy::nr::Carrier = <ulphy::nr::pusch::Plan>::carrier;
    const _: for<'this> fn(&'this ulphy::nr::pusch::Plan) -> &'this ulphy::nr::pusch::Grant = <ulphy::nr::pusch::Plan>::grant;
    const _: fn(&ulphy::nr::pusch::Plan) -> usize = <ulphy::nr::pusch::Plan>::grid_len;
    const _: fn(&ulphy::nr::pusch::Plan) -> u16 = <ulphy::nr::pusch::Plan>::prbs;
    const _: fn(&ulphy::nr::pusch::Plan) -> usize = <ulphy::nr::pusch::Plan>::block_bits;
    const _: fn(&ulphy::nr::pusch::Plan) -> usize = <ulphy::nr::pusch::Plan>::code_blocks;
    const _: fn(&ulphy::nr::pusch::Plan) -> std::option::Option<(u8, usize)> = <ulphy::nr::pusch::Plan>::ldpc_graph;
    const _: fn(&ulphy::nr::pusch::Plan) -> usize = <ulphy::nr::pusch::Plan>::codeword_bits;
    const _: fn(&ulphy::nr::pusch::Plan) -> ulphy::nr::pusch::Share = <ulphy::nr::pusch::Plan>::ack;
    const _: fn(&ulphy::nr::pusch::Plan) -> ulphy::nr::pusch::Share = <ulphy::nr::pusch::Plan>::csi1;
    const _: fn(&ulphy::nr::pusch::Plan) -> ulphy::nr::pusch::Share = <ulphy::nr::pusch::Plan>::csi2;
    const _: for<'this> fn(&'this ulphy::nr::pusch::Plan) -> &'this ulphy::nr::pusch::multiplex::Layout = <ulphy::nr::pusch::Plan>::multiplexing;
    fn check1(x: ulphy::nr::pusch::Plan) -> impl std::clone::Clone + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_pusch_Ptrs {
    use ulphy::nr::pusch::Ptrs as _;
    fn check0(x: &mut ulphy::nr::pusch::Ptrs) { match x {
        ulphy::nr::pusch::Ptrs { time_density: f_time_density, frequency_density: f_frequency_density, re_offset: f_re_offset, layer: f_layer, second_layer: f_second_layer, boost: f_boost, .. } => {
            let _: *mut u8 = f_time_density;
            let _: *mut u8 = f_frequency_density;
            let _: *mut u8 = f_re_offset;
            let _: *mut u8 = f_layer;
            let _: *mut std::option::Option<u8> = f_second_layer;
            let _: *mut ulphy::nr::pusch::PtrsBoost = f_boost;
        }
    } }
    fn check1(x: ulphy::nr::pusch::Ptrs) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_pusch_PtrsBoost {
    use ulphy::nr::pusch::PtrsBoost as _;
    fn check0(x: &mut ulphy::nr::pusch::PtrsBoost) { match x {
        ulphy::nr::pusch::PtrsBoost::NonCoherent => {}
        ulphy::nr::pusch::PtrsBoost::PartialCoherent => {}
        ulphy::nr::pusch::PtrsBoost::Full => {}
        _ => {}
    } }
    fn check1(x: ulphy::nr::pusch::PtrsBoost) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_pusch_Receiver {
    use ulphy::nr::pusch::Receiver as _;
    fn check0(x: &mut ulphy::nr::pusch::Receiver) { match x {
        ulphy::nr::pusch::Receiver { .. } => {}
    } }
    const _: u8 = <ulphy::nr::pusch::Receiver>::DEFAULT_ITERATIONS;
    const _: fn(&ulphy::nr::Carrier, u8, u8) -> std::result::Result<ulphy::nr::pusch::Receiver, ulphy::Error> = <ulphy::nr::pusch::Receiver>::new;
    const _: fn(&ulphy::nr::Carrier, u8, u8, ulphy::Isa) -> std::result::Result<ulphy::nr::pusch::Receiver, ulphy::Error> = <ulphy::nr::pusch::Receiver>::with_isa;
    const _: fn(&mut ulphy::nr::pusch::Receiver, u8) -> std::result::Result<(), ulphy::Error> = <ulphy::nr::pusch::Receiver>::set_max_iterations;
    const _: for<'this> fn(&'this mut ulphy::nr::pusch::Receiver, &ulphy::nr::pusch::Plan, &[num_complex::Complex32]) -> std::result::Result<ulphy::nr::pusch::Reception<'this>, ulphy::Error> = <ulphy::nr::pusch::Receiver>::receive;
    const _: for<'this> fn(&'this mut ulphy::nr::pusch::Receiver) -> std::option::Option<ulphy::nr::pusch::Reception<'this>> = <ulphy::nr::pusch::Receiver>::reception;
    fn check1(x: ulphy::nr::pusch::Receiver) -> impl std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin { x }
}

mod ulphy_nr_pusch_Reception {
    use ulphy::nr::pusch::Reception as _;
    fn check0<'a>(x: &mut ulphy::nr::pusch::Reception<'a>) { match x {
        ulphy::nr::pusch::Reception { .. } => {}
    } }
    fn check1<'p0>() { let _: fn(&ulphy::nr::pusch::Reception<'p0>) -> ulphy::Measurements = <ulphy::nr::pusch::Reception<'p0>>::measurements; }
    fn check2<'p0>() { let _: for<'this> fn(&'this ulphy::nr::pusch::Reception<'p0>) -> &'this ulphy::nr::pusch::Plan = <ulphy::nr::pusch::Reception<'p0>>::plan; }
    fn check3<'p0>() { let _: fn(&mut ulphy::nr::pusch::Reception<'p0>, &mut [u8]) -> std::result::Result<ulphy::Verdict, ulphy::Error> = <ulphy::nr::pusch::Reception<'p0>>::ack; }
    fn check4<'p0>() { let _: fn(&mut ulphy::nr::pusch::Reception<'p0>, &mut [u8]) -> std::result::Result<ulphy::Verdict, ulphy::Error> = <ulphy::nr::pusch::Reception<'p0>>::csi1; }
    fn check5<'p0>() { let _: fn(&mut ulphy::nr::pusch::Reception<'p0>, &mut [u8]) -> std::result::Result<ulphy::Verdict, ulphy::Error> = <ulphy::nr::pusch::Reception<'p0>>::csi2; }
    fn check6<'p0>() { let _: fn(&mut ulphy::nr::pusch::Reception<'p0>, u16) -> std::result::Result<(), ulphy::Error> = <ulphy::nr::pusch::Reception<'p0>>::set_csi2_bits; }
    fn check7<'p0>() { let _: fn(&mut ulphy::nr::pusch::Reception<'p0>) -> std::result::Result<ulphy::Verdict, ulphy::Error> = <ulphy::nr::pusch::Reception<'p0>>::read_cg_uci; }
    fn check8<'p0>() { let _: fn(&mut ulphy::nr::pusch::Reception<'p0>, &mut [u8], std::option::Option<&mut ulphy::HarqBuffer>) -> std::result::Result<ulphy::BlockOutcome, ulphy::Error> = <ulphy::nr::pusch::Reception<'p0>>::data; }
    fn check9<'a>(x: ulphy::nr::pusch::Reception<'a>) -> impl std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin { x }
}

mod ulphy_nr_pusch_Share {
    use ulphy::nr::pusch::Share as _;
    fn check0(x: &mut ulphy::nr::pusch::Share) { match x {
        ulphy::nr::pusch::Share { payload_bits: f_payload_bits, elements: f_elements, coded_bits: f_coded_bits, limit: f_limit, .. } => {
            let _: *mut usize = f_payload_bits;
            let _: *mut usize = f_elements;
            let _: *mut usize = f_coded_bits;
            let _: *mut ulphy::nr::pusch::Limit = f_limit;
        }
    } }
    fn check1(x: ulphy::nr::pusch::Share) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_pusch_Transmitter {
    use ulphy::nr::pusch::Transmitter as _;
    fn check0(x: &mut ulphy::nr::pusch::Transmitter) { match x {
        ulphy::nr::pusch::Transmitter { .. } => {}
    } }
    const _: fn(&ulphy::nr::Carrier, u8) -> std::result::Result<ulphy::nr::pusch::Transmitter, ulphy::Error> = <ulphy::nr::pusch::Transmitter>::new;
    const _: fn(&ulphy::nr::Carrier, u8, ulphy::Isa) -> std::result::Result<ulphy::nr::pusch::Transmitter, ulphy::Error> = <ulphy::nr::pusch::Transmitter>::with_isa;
    const _: fn(&mut ulphy::nr::pusch::Transmitter, &ulphy::nr::pusch::Plan, &ulphy::nr::pusch::Payload<'_>, &mut [num_complex::Complex32]) -> std::result::Result<(), ulphy::Error> = <ulphy::nr::pusch::Transmitter>::transmit;
    const _: fn(&mut ulphy::nr::pusch::Transmitter, &ulphy::nr::pusch::Plan, &ulphy::nr::pusch::Payload<'_>, &mut [u8]) -> std::result::Result<(), ulphy::Error> = <ulphy::nr::pusch::Transmitter>::codeword;
    fn check1(x: ulphy::nr::pusch::Transmitter) -> impl std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin { x }
}

mod ulphy_nr_pusch_Uci {
    use ulphy::nr::pusch::Uci as _;
    fn check0(x: &mut ulphy::nr::pusch::Uci) { match x {
        ulphy::nr::pusch::Uci { ack_bits: f_ack_bits, csi1_bits: f_csi1_bits, csi2_bits: f_csi2_bits, cg_uci: f_cg_uci, beta_index: f_beta_index, alpha: f_alpha, .. } => {
            let _: *mut u16 = f_ack_bits;
            let _: *mut u16 = f_csi1_bits;
            let _: *mut u16 = f_csi2_bits;
            let _: *mut std::option::Option<ulphy::nr::pusch::CgUci> = f_cg_uci;
            let _: *mut ulphy::nr::pusch::BetaIndices = f_beta_index;
            let _: *mut ulphy::nr::pusch::Alpha = f_alpha;
        }
    } }
    fn check1(x: ulphy::nr::pusch::Uci) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_pusch_Ulsch {
    use ulphy::nr::pusch::Ulsch as _;
    fn check0(x: &mut ulphy::nr::pusch::Ulsch) { match x {
        ulphy::nr::pusch::Ulsch { block_bits: f_block_bits, overhead: f_overhead, rv: f_rv, limited_buffer_bits: f_limited_buffer_bits, code_block_groups: f_code_block_groups, .. } => {
            let _: *mut std::option::Option<u32> = f_block_bits;
            let _: *mut u8 = f_overhead;
            let _: *mut u8 = f_rv;
            let _: *mut std::option::Option<u32> = f_limited_buffer_bits;
            let _: *mut std::option::Option<ulphy::nr::pusch::CodeBlockGroups> = f_code_block_groups;
        }
    } }
    fn check1(x: ulphy::nr::pusch::Ulsch) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_pusch_limited_buffer_bits {
    use ulphy::nr::pusch::limited_buffer_bits as _;
    const _: fn(u16, u8, ulphy::Modulation) -> std::result::Result<u32, ulphy::Error> = ulphy::nr::pusch::limited_buffer_bits;
}

mod ulphy_nr_pusch_multiplex {
    use ulphy::nr::pusch::multiplex as _;
}

mod ulphy_nr_pusch_multiplex_Demand {
    use ulphy::nr::pusch::multiplex::Demand as _;
    fn check0(x: &mut ulphy::nr::pusch::multiplex::Demand) { match x {
        ulphy::nr::pusch::multiplex::Demand { reserved: f_reserved, ack: f_ack, csi1: f_csi1, csi2: f_csi2, control_only: f_control_only, .. } => {
            let _: *mut std::option::Option<usize> = f_reserved;
            let _: *mut usize = f_ack;
            let _: *mut usize = f_csi1;
            let _: *mut usize = f_csi2;
            let _: *mut bool = f_control_only;
        }
    } }
    fn check1(x: ulphy::nr::pusch::multiplex::Demand) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_pusch_multiplex_Layout {
    use ulphy::nr::pusch::multiplex::Layout as _;
    fn check0(x: &mut ulphy::nr::pusch::multiplex::Layout) { match x {
        ulphy::nr::pusch::multiplex::Layout { .. } => {}
    } }
    const _: fn(&[ulphy::nr::pusch::multiplex::Symbol], std::option::Option<usize>, &ulphy::nr::pusch::multiplex::Demand) -> std::result::Result<ulphy::nr::pusch::multiplex::Layout, ulphy::Error> = <ulphy::nr::pusch::multiplex::Layout>::new;
    const _: fn(&ulphy::nr::pusch::multiplex::Layout) -> usize = <ulphy::nr::pusch::multiplex::Layout>::elements;
    const _: fn(&ulphy::nr::pusch::multiplex::Layout) -> ulphy::nr::pusch::multiplex::Streams<usize> = <ulphy::nr::pusch::multiplex::Layout>::counts;
    fn check1(x: ulphy::nr::pusch::multiplex::Layout) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_nr_pusch_multiplex_Multiplexer {
    use ulphy::nr::pusch::multiplex::Multiplexer as _;
    fn check0<T>(x: &mut ulphy::nr::pusch::multiplex::Multiplexer<T>) { match x {
        ulphy::nr::pusch::multiplex::Multiplexer { .. } => {}
    } }
    fn check1<T>() where T: std::marker::Copy + std::default::Default { let _: fn(usize) -> std::result::Result<ulphy::nr::pusch::multiplex::Multiplexer<T>, ulphy::Error> = <ulphy::nr::pusch::multiplex::Multiplexer<T>>::new; }
    fn check2<T>() where T: std::marker::Copy + std::default::Default { let _: fn(&mut ulphy::nr::pusch::multiplex::Multiplexer<T>, &ulphy::nr::pusch::multiplex::Layout, usize, ulphy::nr::pusch::multiplex::Streams<&[T]>, &mut [T]) -> std::result::Result<(), ulphy::Error> = <ulphy::nr::pusch::multiplex::Multiplexer<T>>::multiplex; }
    fn check3<T>() where T: std::marker::Copy + std::default::Default { let _: fn(&mut ulphy::nr::pusch::multiplex::Multiplexer<T>, &ulphy::nr::pusch::multiplex::Layout, usize, &[T], ulphy::nr::pusch::multiplex::Streams<&mut [T]>) -> std::result::Result<(), ulphy::Error> = <ulphy::nr::pusch::multiplex::Multiplexer<T>>::demultiplex; }
    fn check4<T>(x: ulphy::nr::pusch::multiplex::Multiplexer<T>) -> impl std::marker::Send where T: std::marker::Send { x }
    fn check5<T>(x: ulphy::nr::pusch::multiplex::Multiplexer<T>) -> impl std::marker::Sync where T: std::marker::Sync { x }
    fn check6<T>(x: ulphy::nr::pusch::multiplex::Multiplexer<T>) -> impl std::marker::Unpin { x }
    fn check7<T>(x: ulphy::nr::pusch::multiplex::Multiplexer<T>) -> impl std::panic::UnwindSafe where T: std::panic::UnwindSafe { x }
    fn check8<T>(x: ulphy::nr::pusch::multiplex::Multiplexer<T>) -> impl std::panic::RefUnwindSafe where T: std::panic::RefUnwindSafe { x }
    fn check9<T>(x: ulphy::nr::pusch::multiplex::Multiplexer<T>) -> impl std::clone::Clone where T: std::clone::Clone { x }
    fn check10<T>(x: ulphy::nr::pusch::multiplex::Multiplexer<T>) -> impl std::fmt::Debug where T: std::fmt::Debug { x }
}

mod ulphy_nr_pusch_multiplex_Streams {
    use ulphy::nr::pusch::multiplex::Streams as _;
    fn check0<T>(x: &mut ulphy::nr::pusch::multiplex::Streams<T>) { match x {
        ulphy::nr::pusch::multiplex::Streams { data: f_data, ack: f_ack, csi1: f_csi1, csi2: f_csi2, .. } => {
            let _: *mut T = f_data;
            let _: *mut T = f_ack;
            let _: *mut T = f_csi1;
            let _: *mut T = f_csi2;
        }
    } }
    fn check1<T>() { let _: fn(T, T, T, T) -> ulphy::nr::pusch::multiplex::Streams<T> = <ulphy::nr::pusch::multiplex::Streams<T>>::new; }
    const fn check2<T>(a0: T, a1: T, a2: T, a3: T) -> ulphy::nr::pusch::multiplex::Streams<T> { <ulphy::nr::pusch::multiplex::Streams<T>>::new(a0, a1, a2, a3) }
    fn check3<T>(x: ulphy::nr::pusch::multiplex::Streams<T>) -> impl std::marker::Send where T: std::marker::Send { x }
    fn check4<T>(x: ulphy::nr::pusch::multiplex::Streams<T>) -> impl std::marker::Sync where T: std::marker::Sync { x }
    fn check5<T>(x: ulphy::nr::pusch::multiplex::Streams<T>) -> impl std::marker::Unpin where T: std::marker::Unpin { x }
    fn check6<T>(x: ulphy::nr::pusch::multiplex::Streams<T>) -> impl std::panic::UnwindSafe where T: std::panic::UnwindSafe { x }
    fn check7<T>(x: ulphy::nr::pusch::multiplex::Streams<T>) -> impl std::panic::RefUnwindSafe where T: std::panic::RefUnwindSafe { x }
    fn check8<T>(x: ulphy::nr::pusch::multiplex::Streams<T>) -> impl std::clone::Clone where T: std::clone::Clone { x }
    fn check9<T>(x: ulphy::nr::pusch::multiplex::Streams<T>) -> impl std::marker::Copy where T: std::marker::Copy { x }
    fn check10<T>(x: ulphy::nr::pusch::multiplex::Streams<T>) -> impl std::fmt::Debug where T: std::fmt::Debug { x }
    fn check11<T>(x: ulphy::nr::pusch::multiplex::Streams<T>) -> impl std::default::Default where T: std::default::Default { x }
    fn check12<T>(x: ulphy::nr::pusch::multiplex::Streams<T>) -> impl std::cmp::PartialEq where T: std::cmp::PartialEq { x }
    fn check13<T>(x: ulphy::nr::pusch::multiplex::Streams<T>) -> impl std::cmp::Eq where T: std::cmp::Eq { x }
}

mod ulphy_nr_pusch_multiplex_Symbol {
    use ulphy::nr::pusch::multiplex::Symbol as _;
    fn check0(x: &mut ulphy::nr::pusch::multiplex::Symbol) { match x {
        ulphy::nr::pusch::multiplex::Symbol { .. } => {}
    } }
    const _: fn(u16) -> ulphy::nr::pusch::multiplex::Symbol = <ulphy::nr::pusch::multiplex::Symbol>::data;
    const fn check1(a0: u16) -> ulphy::nr::pusch::multiplex::Symbol { <ulphy::nr::pusch::multiplex::Symbol>::data(a0) }
    const _: fn(u16) -> ulphy::nr::pusch::multiplex::Symbol = <ulphy::nr::pusch::multiplex::Symbol>::dmrs;
    const fn check2(a0: u16) -> ulphy::nr::pusch::multiplex::Symbol { <ulphy::nr::pusch::multiplex::Symbol>::dmrs(a0) }
    fn check3(x: ulphy::nr::pusch::multiplex::Symbol) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_sim {
    use ulphy::sim as _;
}

mod ulphy_sim_Channel {
    use ulphy::sim::Channel as _;
    fn check0(x: &mut ulphy::sim::Channel) { match x {
        ulphy::sim::Channel { .. } => {}
    } }
    const _: fn(&ulphy::nr::Carrier, &ulphy::sim::ChannelConfig, u64) -> std::result::Result<ulphy::sim::Channel, ulphy::Error> = <ulphy::sim::Channel>::nr;
    const _: fn(&ulphy::lte::Cell, &ulphy::sim::ChannelConfig, u64) -> std::result::Result<ulphy::sim::Channel, ulphy::Error> = <ulphy::sim::Channel>::lte;
    const _: fn(ulphy::sim::Channel, ulphy::Isa) -> ulphy::sim::Channel = <ulphy::sim::Channel>::with_isa;
    const _: fn(&mut ulphy::sim::Channel, u64) = <ulphy::sim::Channel>::restart;
    const _: fn(&mut ulphy::sim::Channel, u64) = <ulphy::sim::Channel>::skip;
    const _: fn(&mut ulphy::sim::Channel, &[num_complex::Complex32], &mut [num_complex::Complex32]) -> std::result::Result<(), ulphy::Error> = <ulphy::sim::Channel>::propagate;
    const _: fn(&mut ulphy::sim::Channel, f32, &mut [num_complex::Complex32]) -> std::result::Result<(), ulphy::Error> = <ulphy::sim::Channel>::add_noise;
    fn check1(x: ulphy::sim::Channel) -> impl std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_sim_ChannelConfig {
    use ulphy::sim::ChannelConfig as _;
    fn check0(x: &mut ulphy::sim::ChannelConfig) { match x {
        ulphy::sim::ChannelConfig { profile: f_profile, layers: f_layers, antennas: f_antennas, prbs: f_prbs, timing_offset_s: f_timing_offset_s, frequency_offset_hz: f_frequency_offset_hz, .. } => {
            let _: *mut ulphy::sim::Profile = f_profile;
            let _: *mut u8 = f_layers;
            let _: *mut u8 = f_antennas;
            let _: *mut std::option::Option<ulphy::PrbRange> = f_prbs;
            let _: *mut f64 = f_timing_offset_s;
            let _: *mut f64 = f_frequency_offset_hz;
        }
    } }
    const _: fn(ulphy::sim::Profile) -> ulphy::sim::ChannelConfig = <ulphy::sim::ChannelConfig>::new;
    const fn check1(a0: ulphy::sim::Profile) -> ulphy::sim::ChannelConfig { <ulphy::sim::ChannelConfig>::new(a0) }
    fn check2(x: ulphy::sim::ChannelConfig) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_sim_DelayProfile {
    use ulphy::sim::DelayProfile as _;
    fn check0(x: &mut ulphy::sim::DelayProfile) { match x {
        ulphy::sim::DelayProfile::TdlA30 => {}
        ulphy::sim::DelayProfile::TdlB100 => {}
        ulphy::sim::DelayProfile::TdlC300 => {}
        ulphy::sim::DelayProfile::Epa => {}
        ulphy::sim::DelayProfile::Eva => {}
        ulphy::sim::DelayProfile::Etu => {}
        _ => {}
    } }
    fn check1(x: ulphy::sim::DelayProfile) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_sim_Profile {
    use ulphy::sim::Profile as _;
    fn check0(x: &mut ulphy::sim::Profile) { match x {
        ulphy::sim::Profile::Awgn => {}
        ulphy::sim::Profile::Fading { delays: f_delays, doppler_hz: f_doppler_hz } => {
            let _: *mut ulphy::sim::DelayProfile = f_delays;
            let _: *mut u16 = f_doppler_hz;
        }
        _ => {}
    } }
    fn check1(x: ulphy::sim::Profile) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr<Err = ulphy::Error> { x }
}

mod ulphy_sim_cubic_metric_db {
    use ulphy::sim::cubic_metric_db as _;
    const _: fn(&[num_complex::Complex32]) -> std::option::Option<f64> = ulphy::sim::cubic_metric_db;
}

mod ulphy_sim_papr_db {
    use ulphy::sim::papr_db as _;
    const _: fn(&[num_complex::Complex32]) -> std::option::Option<f64> = ulphy::sim::papr_db;
}

mod ulphy_slot {
    use ulphy::slot as _;
}

mod ulphy_slot_Access {
    use ulphy::slot::Access as _;
    fn check0(x: &mut ulphy::slot::Access) { match x {
        ulphy::slot::Access::Clear => {}
        ulphy::slot::Access::ClearFrom(f_0) => {
            let _: *mut u64 = f_0;
        }
        ulphy::slot::Access::Busy => {}
        _ => {}
    } }
    fn check1(x: ulphy::slot::Access) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_slot_Burst {
    use ulphy::slot::Burst as _;
    fn check0<'a, S>(x: &mut ulphy::slot::Burst<'a, S>) { match x {
        ulphy::slot::Burst { .. } => {}
    } }
    fn check1<'a, S>() where S: ulphy::Sample { let _: fn(&ulphy::slot::Burst<'a, S>) -> ulphy::slot::SlotTime = <ulphy::slot::Burst<'a, S>>::time; }
    fn check2<'a, S>() where S: ulphy::Sample { let _: fn(&ulphy::slot::Burst<'a, S>) -> u64 = <ulphy::slot::Burst<'a, S>>::start; }
    fn check3<'a, S>() where S: ulphy::Sample { let _: fn(&ulphy::slot::Burst<'a, S>) -> usize = <ulphy::slot::Burst<'a, S>>::layers; }
    fn check4<'a, S>() where S: ulphy::Sample { let _: fn(&ulphy::slot::Burst<'a, S>, usize) -> std::option::Option<&'a [S]> = <ulphy::slot::Burst<'a, S>>::layer; }
    fn check5<'a, S>(x: ulphy::slot::Burst<'a, S>) -> impl std::marker::Send + std::marker::Sync where S: std::marker::Sync { x }
    fn check6<'a, S>(x: ulphy::slot::Burst<'a, S>) -> impl std::marker::Unpin { x }
    fn check7<'a, S>(x: ulphy::slot::Burst<'a, S>) -> impl std::panic::RefUnwindSafe + std::panic::UnwindSafe where S: std::panic::RefUnwindSafe { x }
    fn check8<'a, S>(x: ulphy::slot::Burst<'a, S>) -> impl std::clone::Clone where S: std::clone::Clone { x }
    fn check9<'a, S>(x: ulphy::slot::Burst<'a, S>) -> impl std::marker::Copy where S: std::marker::Copy { x }
    fn check10<'a, S>(x: ulphy::slot::Burst<'a, S>) -> impl std::fmt::Debug where S: std::fmt::Debug { x }
}

mod ulphy_slot_Cause {
    use ulphy::slot::Cause as _;
    fn check0(x: &mut ulphy::slot::Cause) { match x {
        ulphy::slot::Cause::SubmittedLate => {}
        ulphy::slot::Cause::QueueFull => {}
        ulphy::slot::Cause::WorkerLate => {}
        ulphy::slot::Cause::ChannelBusy => {}
        ulphy::slot::Cause::Refused => {}
        ulphy::slot::Cause::RadioMissed => {}
        ulphy::slot::Cause::Stopped => {}
        _ => {}
    } }
    const _: &[ulphy::slot::Cause] = <ulphy::slot::Cause>::ALL;
    const _: fn(ulphy::slot::Cause) -> &'static str = <ulphy::slot::Cause>::name;
    const fn check1(a0: ulphy::slot::Cause) -> &'static str { <ulphy::slot::Cause>::name(a0) }
    fn check2(x: ulphy::slot::Cause) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_slot_Clock {
    use ulphy::slot::Clock as _;
    fn check0<P0>(x: P0) -> impl ulphy::slot::Clock + std::marker::Send + std::marker::Sync where P0: ulphy::slot::Clock { x }
    fn check1<P0>() where P0: ulphy::slot::Clock { let _: fn(&P0) -> u64 = <P0 as ulphy::slot::Clock>::now; }
    fn check2(_: &dyn ulphy::slot::Clock) {  }
    struct User<P0>(P0);
    impl<P0> ulphy::slot::Clock for User<P0> where Self: std::marker::Send + std::marker::Sync {
        fn now(self: &Self) -> u64 { panic!() }
    }
    fn check3(x: ulphy::slot::SharedClock) -> impl ulphy::slot::Clock { x }
}

mod ulphy_slot_Config {
    use ulphy::slot::Config as _;
    fn check0(x: &mut ulphy::slot::Config) { match x {
        ulphy::slot::Config { queue_depth: f_queue_depth, buffers: f_buffers, lead: f_lead, .. } => {
            let _: *mut usize = f_queue_depth;
            let _: *mut usize = f_buffers;
            let _: *mut u32 = f_lead;
        }
    } }
    fn check1(x: ulphy::slot::Config) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_slot_Counters {
    use ulphy::slot::Counters as _;
    fn check0(x: &mut ulphy::slot::Counters) { match x {
        ulphy::slot::Counters { .. } => {}
    } }
    const _: fn(&ulphy::slot::Counters) -> u64 = <ulphy::slot::Counters>::submitted;
    const _: fn(&ulphy::slot::Counters) -> u64 = <ulphy::slot::Counters>::sent;
    const _: fn(&ulphy::slot::Counters, ulphy::slot::Cause) -> u64 = <ulphy::slot::Counters>::dropped;
    const _: fn(&ulphy::slot::Counters) -> u64 = <ulphy::slot::Counters>::in_flight;
    fn check1(x: ulphy::slot::Counters) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_slot_Encoder {
    use ulphy::slot::Encoder as _;
    fn check0<P0>(x: P0) -> impl ulphy::slot::Encoder where P0: ulphy::slot::Encoder { x }
    fn check1<P0>(x: <P0 as ulphy::slot::Encoder>::Work) -> impl Sized + ulphy::slot::Work where P0: ulphy::slot::Encoder { x }
    fn check2<P0>() where P0: ulphy::slot::Encoder { let _: fn(&P0) -> <P0 as ulphy::slot::Encoder>::Work = <P0 as ulphy::slot::Encoder>::work; }
    fn check3<P0, S>() where P0: ulphy::slot::Encoder, S: ulphy::Sample { let _: fn(&P0) -> ulphy::slot::Waveform<S> = <P0 as ulphy::slot::Encoder>::waveform::<S>; }
    fn check4<P0, S>() where P0: ulphy::slot::Encoder, S: ulphy::Sample { let _: fn(&mut P0, ulphy::slot::SlotTime, &<P0 as ulphy::slot::Encoder>::Work, &mut ulphy::slot::Waveform<S>) -> std::result::Result<(), ulphy::Error> = <P0 as ulphy::slot::Encoder>::encode::<S>; }
    struct User<P0, P1>(P0, P1);
    impl<P0, P1> ulphy::slot::Encoder for User<P0, P1> where P1: ulphy::slot::Work {
        type Work = P1;
        fn work(self: &Self) -> <Self as ulphy::slot::Encoder>::Work { panic!() }
        fn waveform<S>(self: &Self) -> ulphy::slot::Waveform<S> where S: ulphy::Sample { panic!() }
        fn encode<S>(self: &mut Self, time: ulphy::slot::SlotTime, work: &<Self as ulphy::slot::Encoder>::Work, out: &mut ulphy::slot::Waveform<S>) -> std::result::Result<(), ulphy::Error> where S: ulphy::Sample { panic!() }
    }
    fn check5(x: ulphy::slot::LteEncoder) -> impl ulphy::slot::Encoder<Work = ulphy::slot::LteWork> { x }
    fn check6(x: ulphy::slot::NrEncoder) -> impl ulphy::slot::Encoder<Work = ulphy::slot::NrWork> { x }
}

mod ulphy_slot_EncoderConfig {
    use ulphy::slot::EncoderConfig as _;
    fn check0(x: &mut ulphy::slot::EncoderConfig) { match x {
        ulphy::slot::EncoderConfig { layers: f_layers, max_transmissions: f_max_transmissions, max_payload_bytes: f_max_payload_bytes, isa: f_isa, .. } => {
            let _: *mut u8 = f_layers;
            let _: *mut usize = f_max_transmissions;
            let _: *mut std::option::Option<usize> = f_max_payload_bytes;
            let _: *mut ulphy::Isa = f_isa;
        }
    } }
    fn check1(x: ulphy::slot::EncoderConfig) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_slot_Idle {
    use ulphy::slot::Idle as _;
    fn check0(x: &mut ulphy::slot::Idle) { match x {
        ulphy::slot::Idle::Spin => {}
        ulphy::slot::Idle::Park(f_0) => {
            let _: *mut std::time::Duration = f_0;
        }
        _ => {}
    } }
    fn check1(x: ulphy::slot::Idle) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_slot_LteEncoder {
    use ulphy::slot::LteEncoder as _;
    fn check0(x: &mut ulphy::slot::LteEncoder) { match x {
        ulphy::slot::LteEncoder { .. } => {}
    } }
    const _: fn(&ulphy::lte::Cell, &ulphy::lte::OfdmConfig, &ulphy::slot::EncoderConfig) -> std::result::Result<ulphy::slot::LteEncoder, ulphy::Error> = <ulphy::slot::LteEncoder>::new;
    const _: fn(&ulphy::slot::LteEncoder, u16, u16, u64) -> std::result::Result<ulphy::slot::SlotTime, ulphy::Error> = <ulphy::slot::LteEncoder>::slot_time;
    fn check1(x: ulphy::slot::LteEncoder) -> impl std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + ulphy::slot::Encoder<Work = ulphy::slot::LteWork> { x }
}

mod ulphy_slot_LteWork {
    use ulphy::slot::LteWork as _;
    fn check0(x: &mut ulphy::slot::LteWork) { match x {
        ulphy::slot::LteWork { .. } => {}
    } }
    const _: fn(&mut ulphy::slot::LteWork, &ulphy::lte::pusch::Grant, &ulphy::lte::pusch::Payload<'_>) -> std::result::Result<(), ulphy::Error> = <ulphy::slot::LteWork>::push_pusch;
    const _: fn(&ulphy::slot::LteWork) -> usize = <ulphy::slot::LteWork>::transmissions;
    fn check1(x: ulphy::slot::LteWork) -> impl std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe + ulphy::slot::Work { x }
}

mod ulphy_slot_NrEncoder {
    use ulphy::slot::NrEncoder as _;
    fn check0(x: &mut ulphy::slot::NrEncoder) { match x {
        ulphy::slot::NrEncoder { .. } => {}
    } }
    const _: fn(&ulphy::nr::Carrier, &ulphy::nr::OfdmConfig, &ulphy::slot::EncoderConfig) -> std::result::Result<ulphy::slot::NrEncoder, ulphy::Error> = <ulphy::slot::NrEncoder>::new;
    const _: fn(&ulphy::slot::NrEncoder, u16, u16, u64) -> std::result::Result<ulphy::slot::SlotTime, ulphy::Error> = <ulphy::slot::NrEncoder>::slot_time;
    fn check1(x: ulphy::slot::NrEncoder) -> impl std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + ulphy::slot::Encoder<Work = ulphy::slot::NrWork> { x }
}

mod ulphy_slot_NrWork {
    use ulphy::slot::NrWork as _;
    fn check0(x: &mut ulphy::slot::NrWork) { match x {
        ulphy::slot::NrWork { .. } => {}
    } }
    const _: fn(&mut ulphy::slot::NrWork, &ulphy::nr::pusch::Grant, &ulphy::nr::pusch::Payload<'_>) -> std::result::Result<(), ulphy::Error> = <ulphy::slot::NrWork>::push_pusch;
    const _: fn(&mut ulphy::slot::NrWork, &ulphy::nr::pucch::Grant, &ulphy::nr::pucch::Payload<'_>) -> std::result::Result<(), ulphy::Error> = <ulphy::slot::NrWork>::push_pucch;
    const _: fn(&mut ulphy::slot::NrWork, ulphy::nr::PrefixExtension) = <ulphy::slot::NrWork>::extend_prefix;
    const _: fn(&ulphy::slot::NrWork) -> usize = <ulphy::slot::NrWork>::transmissions;
    fn check1(x: ulphy::slot::NrWork) -> impl std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe + ulphy::slot::Work { x }
}

mod ulphy_slot_Offer {
    use ulphy::slot::Offer as _;
    fn check0(x: &mut ulphy::slot::Offer) { match x {
        ulphy::slot::Offer { time: f_time, first_start: f_first_start, last_start: f_last_start, .. } => {
            let _: *mut ulphy::slot::SlotTime = f_time;
            let _: *mut u64 = f_first_start;
            let _: *mut u64 = f_last_start;
        }
    } }
    fn check1(x: ulphy::slot::Offer) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_slot_Pipeline {
    use ulphy::slot::Pipeline as _;
    fn check0<E, S>(x: &mut ulphy::slot::Pipeline<E, S>) where E: ulphy::slot::Encoder, S: ulphy::Sample { match x {
        ulphy::slot::Pipeline { submitter: f_submitter, worker: f_worker, radio: f_radio, .. } => {
            let _: *mut ulphy::slot::Submitter<<E as ulphy::slot::Encoder>::Work> = f_submitter;
            let _: *mut ulphy::slot::Worker<E, S> = f_worker;
            let _: *mut ulphy::slot::Radio<S> = f_radio;
        }
    } }
    fn check1<E, S>() where E: ulphy::slot::Encoder, S: ulphy::Sample { let _: fn(E, std::sync::Arc<(dyn ulphy::slot::Clock)>, &ulphy::slot::Config) -> std::result::Result<ulphy::slot::Pipeline<E, S>, ulphy::Error> = <ulphy::slot::Pipeline<E, S>>::new; }
    fn check2<E, S>(x: ulphy::slot::Pipeline<E, S>) -> impl std::marker::Send where E: ulphy::slot::Encoder, S: ulphy::Sample, E: std::marker::Send { x }
    fn check3<E, S>(x: ulphy::slot::Pipeline<E, S>) -> impl std::marker::Unpin where E: ulphy::slot::Encoder, S: ulphy::Sample, E: std::marker::Unpin { x }
    fn check4<E, S>(x: ulphy::slot::Pipeline<E, S>) -> impl std::fmt::Debug where E: ulphy::slot::Encoder, S: ulphy::Sample { x }
}

mod ulphy_slot_Radio {
    use ulphy::slot::Radio as _;
    fn check0<S>(x: &mut ulphy::slot::Radio<S>) { match x {
        ulphy::slot::Radio { .. } => {}
    } }
    fn check1<S>() where S: ulphy::Sample { let _: fn(&mut ulphy::slot::Radio<S>) -> std::result::Result<std::option::Option<ulphy::slot::Offer>, ulphy::slot::Stopped> = <ulphy::slot::Radio<S>>::poll; }
    fn check2<S>() where S: ulphy::Sample { let _: for<'this> fn(&'this mut ulphy::slot::Radio<S>, ulphy::slot::Access) -> std::result::Result<ulphy::slot::Burst<'this, S>, ulphy::slot::Unsent> = <ulphy::slot::Radio<S>>::take; }
    fn check3<S>() where S: ulphy::Sample { let _: fn(&ulphy::slot::Radio<S>) -> ulphy::slot::Counters = <ulphy::slot::Radio<S>>::counters; }
    fn check4<S>(x: ulphy::slot::Radio<S>) -> impl std::marker::Send where S: std::marker::Send { x }
    fn check5<S>(x: ulphy::slot::Radio<S>) -> impl std::marker::Unpin { x }
    fn check6<S>(x: ulphy::slot::Radio<S>) -> impl std::fmt::Debug where S: std::fmt::Debug { x }
}

mod ulphy_slot_Refusal {
    use ulphy::slot::Refusal as _;
    fn check0(x: &mut ulphy::slot::Refusal) { match x {
        ulphy::slot::Refusal::Pinning(f_0) => {
            let _: *mut usize = f_0;
        }
        ulphy::slot::Refusal::Priority(f_0) => {
            let _: *mut std::io::Error = f_0;
        }
        ulphy::slot::Refusal::LockedMemory(f_0) => {
            let _: *mut std::io::Error = f_0;
        }
        _ => {}
    } }
    fn check1(x: ulphy::slot::Refusal) -> impl std::error::Error + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin { x }
}

mod ulphy_slot_Rejected {
    use ulphy::slot::Rejected as _;
    fn check0(x: &mut ulphy::slot::Rejected) { match x {
        ulphy::slot::Rejected::Late => {}
        ulphy::slot::Rejected::QueueFull => {}
        ulphy::slot::Rejected::OutOfOrder => {}
        ulphy::slot::Rejected::TooEarly => {}
        ulphy::slot::Rejected::Stopped(f_0) => {
            let _: *mut ulphy::slot::Stopped = f_0;
        }
        _ => {}
    } }
    const _: fn(ulphy::slot::Rejected) -> ulphy::slot::Cause = <ulphy::slot::Rejected>::cause;
    fn check1(x: ulphy::slot::Rejected) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::convert::From<ulphy::slot::Stopped> + std::error::Error + std::fmt::Debug + std::fmt::Display + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_slot_SharedClock {
    use ulphy::slot::SharedClock as _;
    fn check0(x: &mut ulphy::slot::SharedClock) { match x {
        ulphy::slot::SharedClock { .. } => {}
    } }
    const _: fn(u64) -> ulphy::slot::SharedClock = <ulphy::slot::SharedClock>::new;
    const fn check1(a0: u64) -> ulphy::slot::SharedClock { <ulphy::slot::SharedClock>::new(a0) }
    const _: fn(&ulphy::slot::SharedClock, u64) = <ulphy::slot::SharedClock>::set;
    const _: fn(&ulphy::slot::SharedClock, u64) = <ulphy::slot::SharedClock>::advance;
    fn check2(x: ulphy::slot::SharedClock) -> impl std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe + ulphy::slot::Clock { x }
}

mod ulphy_slot_SlotTime {
    use ulphy::slot::SlotTime as _;
    fn check0(x: &mut ulphy::slot::SlotTime) { match x {
        ulphy::slot::SlotTime { .. } => {}
    } }
    const _: fn(ulphy::slot::SlotTime) -> u16 = <ulphy::slot::SlotTime>::frame;
    const _: fn(ulphy::slot::SlotTime) -> u16 = <ulphy::slot::SlotTime>::slot;
    const _: fn(ulphy::slot::SlotTime) -> u64 = <ulphy::slot::SlotTime>::air_time;
    const _: fn(ulphy::slot::SlotTime) -> usize = <ulphy::slot::SlotTime>::samples;
    const _: fn(ulphy::slot::SlotTime, i32) -> ulphy::slot::SlotTime = <ulphy::slot::SlotTime>::after;
    const _: fn(ulphy::slot::SlotTime, u16, u16) -> std::result::Result<ulphy::slot::SlotTime, ulphy::Error> = <ulphy::slot::SlotTime>::nearest;
    const _: fn(ulphy::slot::SlotTime, i32) -> ulphy::slot::SlotTime = <ulphy::slot::SlotTime>::advanced;
    const _: fn(ulphy::slot::SlotTime, u64) -> ulphy::slot::SlotTime = <ulphy::slot::SlotTime>::at;
    const _: fn(ulphy::slot::SlotTime) -> u64 = <ulphy::slot::SlotTime>::samples_per_second;
    fn check1(x: ulphy::slot::SlotTime) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_slot_Step {
    use ulphy::slot::Step as _;
    fn check0(x: &mut ulphy::slot::Step) { match x {
        ulphy::slot::Step::Idle => {}
        ulphy::slot::Step::Encoded(f_0) => {
            let _: *mut ulphy::slot::SlotTime = f_0;
        }
        ulphy::slot::Step::Dropped(f_0, f_1) => {
            let _: *mut ulphy::slot::SlotTime = f_0;
            let _: *mut ulphy::slot::Cause = f_1;
        }
        _ => {}
    } }
    fn check1(x: ulphy::slot::Step) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_slot_Stopped {
    use ulphy::slot::Stopped as _;
    const _: () = assert!(ulphy::slot::Stopped::Shutdown as i128 == 1);
    const _: () = assert!(ulphy::slot::Stopped::SubmitterGone as i128 == 2);
    const _: () = assert!(ulphy::slot::Stopped::RadioGone as i128 == 3);
    const _: () = assert!(ulphy::slot::Stopped::WorkerPanicked as i128 == 4);
    fn check0(x: &mut ulphy::slot::Stopped) { match x {
        ulphy::slot::Stopped::Shutdown => {}
        ulphy::slot::Stopped::SubmitterGone => {}
        ulphy::slot::Stopped::RadioGone => {}
        ulphy::slot::Stopped::WorkerPanicked => {}
        _ => {}
    } }
    fn check1(x: ulphy::slot::Stopped) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::error::Error + std::fmt::Debug + std::fmt::Display + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_slot_Submitter {
    use ulphy::slot::Submitter as _;
    fn check0<W>(x: &mut ulphy::slot::Submitter<W>) { match x {
        ulphy::slot::Submitter { .. } => {}
    } }
    fn check1<W>() where W: ulphy::slot::Work { let _: for<'this> fn(&'this mut ulphy::slot::Submitter<W>) -> &'this mut W = <ulphy::slot::Submitter<W>>::begin; }
    fn check2<W>() where W: ulphy::slot::Work { let _: for<'this> fn(&'this mut ulphy::slot::Submitter<W>) -> &'this mut W = <ulphy::slot::Submitter<W>>::work; }
    fn check3<W>() where W: ulphy::slot::Work { let _: fn(&mut ulphy::slot::Submitter<W>, ulphy::slot::SlotTime) -> std::result::Result<(), ulphy::slot::Rejected> = <ulphy::slot::Submitter<W>>::submit; }
    fn check4<W>() where W: ulphy::slot::Work { let _: fn(&mut ulphy::slot::Submitter<W>) -> std::option::Option<(ulphy::slot::SlotTime, ulphy::Error)> = <ulphy::slot::Submitter<W>>::next_refusal; }
    fn check5<W>() where W: ulphy::slot::Work { let _: fn(&ulphy::slot::Submitter<W>) -> ulphy::slot::Counters = <ulphy::slot::Submitter<W>>::counters; }
    fn check6<W>(x: ulphy::slot::Submitter<W>) -> impl std::marker::Send where W: std::marker::Send { x }
    fn check7<W>(x: ulphy::slot::Submitter<W>) -> impl std::marker::Unpin { x }
    fn check8<W>(x: ulphy::slot::Submitter<W>) -> impl std::fmt::Debug where W: std::fmt::Debug { x }
}

mod ulphy_slot_ThreadOptions {
    use ulphy::slot::ThreadOptions as _;
    fn check0(x: &mut ulphy::slot::ThreadOptions) { match x {
        ulphy::slot::ThreadOptions { core: f_core, priority: f_priority, lock_memory: f_lock_memory, idle: f_idle, .. } => {
            let _: *mut std::option::Option<usize> = f_core;
            let _: *mut std::option::Option<u8> = f_priority;
            let _: *mut bool = f_lock_memory;
            let _: *mut ulphy::slot::Idle = f_idle;
        }
    } }
    const _: fn(&ulphy::slot::ThreadOptions) -> std::vec::Vec<ulphy::slot::Refusal> = <ulphy::slot::ThreadOptions>::apply;
    fn check1(x: ulphy::slot::ThreadOptions) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_slot_Unsent {
    use ulphy::slot::Unsent as _;
    fn check0(x: &mut ulphy::slot::Unsent) { match x {
        ulphy::slot::Unsent::NoOffer => {}
        ulphy::slot::Unsent::ChannelBusy => {}
        ulphy::slot::Unsent::Missed => {}
        _ => {}
    } }
    fn check1(x: ulphy::slot::Unsent) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::error::Error + std::fmt::Debug + std::fmt::Display + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x }
}

mod ulphy_slot_Waveform {
    use ulphy::slot::Waveform as _;
    fn check0<S>(x: &mut ulphy::slot::Waveform<S>) { match x {
        ulphy::slot::Waveform { .. } => {}
    } }
    fn check1<S>(x: ulphy::slot::Waveform<S>) -> impl std::marker::Send where S: std::marker::Send { x }
    fn check2<S>(x: ulphy::slot::Waveform<S>) -> impl std::marker::Sync where S: std::marker::Sync { x }
    fn check3<S>(x: ulphy::slot::Waveform<S>) -> impl std::marker::Unpin { x }
    fn check4<S>(x: ulphy::slot::Waveform<S>) -> impl std::panic::UnwindSafe where S: std::panic::UnwindSafe { x }
    fn check5<S>(x: ulphy::slot::Waveform<S>) -> impl std::panic::RefUnwindSafe where S: std::panic::RefUnwindSafe { x }
    fn check6<S>(x: ulphy::slot::Waveform<S>) -> impl std::fmt::Debug where S: std::fmt::Debug { x }
}

mod ulphy_slot_Work {
    use ulphy::slot::Work as _;
    fn check0<P0>(x: P0) -> impl ulphy::slot::Work + std::marker::Send + 'static where P0: ulphy::slot::Work { x }
    fn check1<P0>() where P0: ulphy::slot::Work { let _: fn(&mut P0) = <P0 as ulphy::slot::Work>::clear; }
    fn check2(_: &dyn ulphy::slot::Work) {  }
    struct User<P0>(P0);
    impl<P0> ulphy::slot::Work for User<P0> where Self: std::marker::Send + 'static {
        fn clear(self: &mut Self) { panic!() }
    }
    fn check3(x: ulphy::slot::LteWork) -> impl ulphy::slot::Work { x }
    fn check4(x: ulphy::slot::NrWork) -> impl ulphy::slot::Work { x }
}

mod ulphy_slot_Worker {
    use ulphy::slot::Worker as _;
    fn check0<E, S>(x: &mut ulphy::slot::Worker<E, S>) where E: ulphy::slot::Encoder, S: ulphy::Sample { match x {
        ulphy::slot::Worker { .. } => {}
    } }
    fn check1<E, S>() where E: ulphy::slot::Encoder + std::marker::Send + 'static, S: ulphy::Sample { let _: fn(ulphy::slot::Worker<E, S>, &ulphy::slot::ThreadOptions) -> std::io::Result<ulphy::slot::WorkerThread> = <ulphy::slot::Worker<E, S>>::spawn; }
    fn check2<E, S>() where E: ulphy::slot::Encoder, S: ulphy::Sample { let _: fn(&mut ulphy::slot::Worker<E, S>) -> std::result::Result<ulphy::slot::Step, ulphy::slot::Stopped> = <ulphy::slot::Worker<E, S>>::step; }
    fn check3<E, S>() where E: ulphy::slot::Encoder, S: ulphy::Sample { let _: fn(&ulphy::slot::Worker<E, S>) -> ulphy::slot::Counters = <ulphy::slot::Worker<E, S>>::counters; }
    fn check4<E, S>(x: ulphy::slot::Worker<E, S>) -> impl std::marker::Send where E: ulphy::slot::Encoder, S: ulphy::Sample, E: std::marker::Send { x }
    fn check5<E, S>(x: ulphy::slot::Worker<E, S>) -> impl std::marker::Unpin where E: ulphy::slot::Encoder, S: ulphy::Sample, E: std::marker::Unpin { x }
    fn check6<E, S>(x: ulphy::slot::Worker<E, S>) -> impl std::fmt::Debug where E: ulphy::slot::Encoder, S: ulphy::Sample { x }
}

mod ulphy_slot_WorkerThread {
    use ulphy::slot::WorkerThread as _;
    fn check0(x: &mut ulphy::slot::WorkerThread) { match x {
        ulphy::slot::WorkerThread { .. } => {}
    } }
    const _: for<'this> fn(&'this ulphy::slot::WorkerThread) -> &'this [ulphy::slot::Refusal] = <ulphy::slot::WorkerThread>::refusals;
    const _: fn(ulphy::slot::WorkerThread) -> ulphy::slot::Stopped = <ulphy::slot::WorkerThread>::stop;
    fn check1(x: ulphy::slot::WorkerThread) -> impl std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin { x }
}
