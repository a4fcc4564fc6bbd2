//! Structs with random members, and buffers of random lengths, through the entry points. The fuzzer runs this too.
//!
//! No call may report an internal fault, and each failure has a message. Buffers are exactly as long as the call is
//! told, so a sanitizer sees any overrun.

use std::ffi::CStr;
use std::ptr::{null, null_mut};

use ulphy_c::*;

use self::draw::Draw;

fn succeeded(status: ulphy_status) -> Option<()> {
    // SAFETY: both are C strings.
    let texts = unsafe { [ulphy_error_message(), ulphy_error_field()].map(|text| CStr::from_ptr(text)) };
    let [message, _field] = texts.map(|text| text.to_str().expect("an error is told in UTF-8"));
    assert!(status != ULPHY_ERROR_INTERNAL && (status as i32 >= 0 || !message.is_empty()), "{status:?}: {message}");
    (status == ULPHY_OK).then_some(())
}

struct Owner<T>(*mut T, unsafe extern "C" fn(*mut T));

impl<T> Drop for Owner<T> {
    fn drop(&mut self) {
        // SAFETY: the handle came from the constructor that goes with this destructor.
        unsafe { self.1(self.0) }
    }
}

/// Calls an entry point, and tells whether that succeeded.
macro_rules! attempt {
    ($call:expr) => {{
        // SAFETY: every pointer is to a live value or buffer of the stated size.
        let status = unsafe { $call };
        succeeded(status)
    }};
}

/// The same, but a failure ends the case.
macro_rules! call {
    ($call:expr) => {
        attempt!($call)?
    };
}

macro_rules! payload {
    ($type:ident, $data:ident, $ack:ident) => {
        $type {
            data: $data.as_ptr(),
            data_len: $data.len(),
            ack: $ack.as_ptr(),
            ack_len: $ack.len(),
            ..Default::default()
        }
    };
}

macro_rules! handle {
    ($handle:ident = $constructor:ident($($arg:expr),*), $free:ident) => {
        let mut $handle = null_mut();
        call!($constructor($($arg,)* &mut $handle));
        let _owner = Owner($handle, $free);
    };
}

mod draw;
mod kernels;
mod lte;
mod lte_prach;
mod lte_procedures;
mod lte_pucch;
mod lte_srs;
mod nr;
mod nr_dci;
mod nr_prach;
mod nr_srs;
mod ofdm;
mod pipeline;

/// Runs one case, and tells whether it came to its end.
pub fn check(bytes: &[u8]) -> bool {
    let mut draw = Draw(bytes.iter());
    let cases = [
        nr::pusch,
        nr::pucch,
        lte::pusch,
        kernels::multiplexer,
        kernels::interleaver,
        kernels::sequences_and_precoding,
        ofdm::nr,
        ofdm::lte,
        pipeline::one_slot,
        lte_prach::preamble,
        lte_procedures::process,
        lte_procedures::feedback,
        lte_pucch::pucch,
        lte_srs::srs,
        nr_srs::srs,
        nr::repetition,
        nr_dci::process,
        nr_prach::preamble,
    ];
    cases[usize::from(draw.byte()) % cases.len()](&mut draw).is_some()
}
