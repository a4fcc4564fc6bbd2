//! What both standards ask of a modulator's settings.

use num_complex::Complex32;

use crate::error::{Error, check_range, require};
use crate::signal::CyclicPrefix;

const MAX_FFT_SIZE: usize = 1 << 16;
const MAX_CARRIER_HZ: f64 = 100e9;

/// Refuses a transform that is too small for `subcarriers`, or whose CPs are not whole samples.
pub(crate) fn check_fft_size(
    fft_size: usize,
    subcarriers: usize,
    prefix: CyclicPrefix,
    clause: &'static str,
) -> Result<(), Error> {
    check_range("fft_size", fft_size, subcarriers..=MAX_FFT_SIZE, clause)?;
    let (step, allowed) = match prefix {
        CyclicPrefix::Normal => (128, "a multiple of 128, for cyclic prefixes of whole samples"),
        CyclicPrefix::Extended => (4, "a multiple of 4, for cyclic prefixes of whole samples"),
    };
    if fft_size.is_multiple_of(step) { Ok(()) } else { Err(Error::not_allowed("fft_size", fft_size, allowed, clause)) }
}

pub(crate) fn check_carrier_hz(carrier_hz: Option<f64>) -> Result<(), Error> {
    let exists = carrier_hz.is_none_or(|hertz| (0.0..=MAX_CARRIER_HZ).contains(&hertz));
    require(exists, "carrier_hz", "must be from 0 to 100 GHz", "TS 38.104 §5.4.2.1")
}

pub(crate) fn check_gain(gain: f32, clause: &'static str) -> Result<(), Error> {
    require(gain.is_finite(), "gain", "must be finite", clause)
}

/// Refuses a gain that a receiver cannot divide by.
pub(crate) fn check_invertible(gain: Complex32) -> Result<(), Error> {
    let rule = "must be between 1e-18 and 1e18 in size to be undone";
    require(gain.norm_sqr().is_normal(), "gain", rule, "a limit of this library")
}

/// N_CP,l in samples, for symbol `l` of the subframe at numerology `mu`. LTE's is that of numerology 0.
pub(crate) fn prefix_samples(prefix: CyclicPrefix, mu: u32, fft_size: usize, l: usize) -> usize {
    let in_2048ths = match prefix {
        CyclicPrefix::Extended => 512,
        CyclicPrefix::Normal if l.is_multiple_of(7 << mu) => 144 + (16 << mu),
        CyclicPrefix::Normal => 144,
    };
    in_2048ths * fft_size / 2048
}
