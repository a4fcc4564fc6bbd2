//! Transform precoding.

use ulphy::TransformPrecoder;

use crate::args::{call, create, free};
use crate::members::narrow;
use crate::*;

/// The unitary DFT of transform precoding, for NR and LTE, and its inverse.
pub struct ulphy_precoder(TransformPrecoder);

/// Plans the DFT of every size up to `max_prbs` PRBs, 1..=275. It reads the option `isa`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_precoder_new(
    max_prbs: u32,
    options: *const ulphy_options,
    precoder: *mut *mut ulphy_precoder,
) -> ulphy_status {
    create("precoder", precoder, || {
        Ok(ulphy_precoder(TransformPrecoder::with_isa(narrow("max_prbs", max_prbs)?, read_options(options)?.1)?))
    })
}

/// Frees a precoder.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_precoder_free(precoder: *mut ulphy_precoder) {
    free(precoder);
}

/// Precodes whole symbols of 12 · `prbs` values, where `prbs` is 2^a · 3^b · 5^c. `output` is as long as `input`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_precode(
    precoder: *mut ulphy_precoder,
    prbs: u32,
    input: *const ulphy_cf32,
    input_len: usize,
    output: *mut ulphy_cf32,
    output_len: usize,
) -> ulphy_status {
    call(|args| {
        let precoder = &mut args.handle_mut("precoder", precoder)?.0;
        let (input, output) = (args.input("input", input, input_len)?, args.output("output", output, output_len)?);
        Ok(precoder.precode(narrow("prbs", prbs)?, input, output)?)
    })
}

/// The inverse.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_deprecode(
    precoder: *mut ulphy_precoder,
    prbs: u32,
    input: *const ulphy_cf32,
    input_len: usize,
    output: *mut ulphy_cf32,
    output_len: usize,
) -> ulphy_status {
    call(|args| {
        let precoder = &mut args.handle_mut("precoder", precoder)?.0;
        let (input, output) = (args.input("input", input, input_len)?, args.output("output", output, output_len)?);
        Ok(precoder.deprecode(narrow("prbs", prbs)?, input, output)?)
    })
}
