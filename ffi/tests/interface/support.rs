//! Calls as C makes them, under a counting allocator.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::ffi::CStr;
use std::fmt::Debug;

use ulphy::nr::{Carrier, SubcarrierSpacing};
use ulphy_c::*;

thread_local! {
    static HEAP_CALLS: Cell<usize> = const { Cell::new(0) };
}

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        HEAP_CALLS.set(HEAP_CALLS.get() + 1);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        HEAP_CALLS.set(HEAP_CALLS.get() + 1);
        unsafe { System.dealloc(pointer, layout) }
    }
}

pub fn heap_calls() -> usize {
    HEAP_CALLS.get()
}

pub fn message() -> &'static str {
    unsafe { CStr::from_ptr(ulphy_error_message()) }.to_str().unwrap()
}

pub fn field() -> &'static str {
    unsafe { CStr::from_ptr(ulphy_error_field()) }.to_str().unwrap()
}

/// A call of each slot: it returns `$status`, and leaves the heap alone. `..buffer` is a pointer and a length.
macro_rules! returns {
    ($status:expr, $function:ident($($args:tt)*)) => {{
        let before = $crate::support::heap_calls();
        let status = spread!($function [] $($args)*,);
        assert_eq!(status, $status, "{}", $crate::support::message());
        assert_eq!($crate::support::heap_calls(), before, "the call used the heap");
    }};
}

macro_rules! spread {
    ($function:ident [$($done:expr),*]) => { unsafe { $function($($done),*) } };
    ($function:ident [$($done:expr),*] ..mut $buffer:expr, $($rest:tt)*) => {
        spread!($function [$($done,)* $buffer.as_mut_ptr().cast(), $buffer.len()] $($rest)*)
    };
    ($function:ident [$($done:expr),*] ..$buffer:expr, $($rest:tt)*) => {
        spread!($function [$($done,)* $buffer.as_ptr().cast(), $buffer.len()] $($rest)*)
    };
    ($function:ident [$($done:expr),*] $arg:expr, $($rest:tt)*) => { spread!($function [$($done,)* $arg] $($rest)*) };
}

macro_rules! ok {
    ($($call:tt)+) => { returns!(ULPHY_OK, $($call)+) };
}

macro_rules! fails {
    ($status:expr, $field:expr, $($call:tt)+) => {{
        returns!($status, $($call)+);
        assert_eq!($crate::support::field(), $field, "{}", $crate::support::message());
    }};
}

/// Binds `$handle` to a new handle, which is freed at the end of the scope.
macro_rules! new {
    ($handle:ident = $constructor:ident($($arg:expr),*), $free:ident) => {
        let mut $handle = std::ptr::null_mut();
        assert_eq!(unsafe { $constructor($($arg,)* &mut $handle) }, ULPHY_OK, "{}", $crate::support::message());
        let _owner = $crate::support::Owner($handle, $free);
    };
}

/// `$base` with some members changed. It works on structs that cannot be built by a literal.
macro_rules! with {
    ($base:expr $(, $($member:ident).+ = $value:expr)* $(,)?) => {{
        let mut changed = $base;
        $(changed.$($member).+ = $value;)*
        changed
    }};
}

pub struct Owner<T>(pub *mut T, pub unsafe extern "C" fn(*mut T));

impl<T> Drop for Owner<T> {
    fn drop(&mut self) {
        unsafe { self.1(self.0) }
    }
}

/// A plan's debug form shows its carrier and every field of its grant.
#[track_caller]
pub fn assert_holds<T: Debug>(handle: *const T, plan: &impl Debug) {
    let held = format!("{:?}", unsafe { &*handle });
    assert_eq!(held.split_once('(').unwrap().1, format!("Some({plan:?}))"));
}

pub fn noise(len: usize) -> Vec<u8> {
    let mut bytes = vec![0; len];
    fastrand::Rng::with_seed(len as u64).fill(&mut bytes);
    bytes
}

pub fn points(len: usize) -> Vec<ulphy_cf32> {
    noise(2 * len).chunks(2).map(|pair| ulphy_cf32::new(pair[0].into(), pair[1].into()) / 1024.0).collect()
}

pub fn carriers(n_prb: u16) -> (ulphy_nr_carrier, Carrier) {
    let ours = ulphy_nr_carrier { cell_id: 7, scs_khz: 30, n_prb: n_prb.into(), ..Default::default() };
    (ours, Carrier::new(7, SubcarrierSpacing::Khz30, n_prb))
}

pub fn cells(n_prb: u16) -> (ulphy_lte_cell, ulphy::lte::Cell) {
    (ulphy_lte_cell { id: 7, n_prb: n_prb.into(), ..Default::default() }, ulphy::lte::Cell::new(7, n_prb))
}

#[track_caller]
pub fn assert_measured(ours: ulphy_measurements, theirs: ulphy::Measurements) {
    assert_eq!(
        (ours.detected == 1, ours.signal_power, ours.noise_power, ours.snr_db, ours.timing_offset_s),
        (theirs.detected, theirs.signal_power, theirs.noise_power, theirs.snr_db(), theirs.timing_offset_s)
    );
    assert_eq!((ours.has_frequency_offset == 1).then_some(ours.frequency_offset_hz), theirs.frequency_offset_hz);
    assert_eq!((ours.has_evm == 1).then_some(ours.evm), theirs.evm);
    assert_eq!((ours.has_equalized_sinr == 1).then_some(ours.equalized_sinr), theirs.equalized_sinr);
    assert_eq!(ours.antennas as usize, theirs.antennas.len());
    for (at, power) in theirs.antennas.iter().enumerate() {
        assert_eq!((ours.antenna_signal_power[at], ours.antenna_noise_power[at]), (power.signal, power.noise));
    }
}
