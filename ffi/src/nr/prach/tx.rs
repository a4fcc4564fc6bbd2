//! The transmitter of an NR PRACH.

use ulphy::Sample;
use ulphy::nr::prach::Transmitter;

use crate::args::{call, create, free, read_or_default};
use crate::*;

/// Makes the preambles of any format, length and spacing for one carrier, at the sample rate and gain of its modulator.
pub struct ulphy_nr_prach_tx(Transmitter);

/// Builds a transmitter. It reads `fft_size` and `gain` of `config`, and the option `isa`. A PRACH has no phase term,
/// so its samples are the same at any `carrier_hz`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_prach_tx_new(
    carrier: *const ulphy_nr_carrier,
    config: *const ulphy_ofdm_config,
    options: *const ulphy_options,
    tx: *mut *mut ulphy_nr_prach_tx,
) -> ulphy_status {
    create("tx", tx, || {
        let config = read_or_default("config", config)?.nr()?;
        Ok(ulphy_nr_prach_tx(Transmitter::with_isa(&read_carrier(carrier)?, &config, read_options(options)?.1)?))
    })
}

/// Frees a transmitter.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_prach_tx_free(tx: *mut ulphy_nr_prach_tx) {
    free(tx);
}

/// Gives the number of samples in the plan's `slots`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_prach_samples(
    tx: *const ulphy_nr_prach_tx,
    plan: *const ulphy_nr_prach_plan,
    samples: *mut usize,
) -> ulphy_status {
    call(|args| {
        let len = args.handle("tx", tx)?.0.samples(ulphy_nr_prach_plan::get(args, plan)?);
        args.result("samples", samples)?.write(len);
        Ok(())
    })
}

/// Writes every sample of the plan's `slots`: the preamble, and zeros around it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_prach_transmit_cf32(
    tx: *mut ulphy_nr_prach_tx,
    plan: *const ulphy_nr_prach_plan,
    samples: *mut ulphy_cf32,
    samples_len: usize,
) -> ulphy_status {
    transmit(tx, plan, samples, samples_len)
}

/// The same with 16-bit samples. `samples_len` counts pairs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_prach_transmit_ci16(
    tx: *mut ulphy_nr_prach_tx,
    plan: *const ulphy_nr_prach_plan,
    samples: *mut i16,
    samples_len: usize,
) -> ulphy_status {
    transmit(tx, plan, samples.cast::<Ci16>(), samples_len)
}

/// Writes the preamble's subcarriers, lowest first, each of power 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_prach_sequence(
    tx: *const ulphy_nr_prach_tx,
    plan: *const ulphy_nr_prach_plan,
    sequence: *mut ulphy_cf32,
    sequence_len: usize,
) -> ulphy_status {
    call(|args| {
        let (tx, plan) = (args.handle("tx", tx)?, ulphy_nr_prach_plan::get(args, plan)?);
        Ok(tx.0.sequence(plan, args.output("sequence", sequence, sequence_len)?)?)
    })
}

unsafe fn transmit<S: Sample>(
    tx: *mut ulphy_nr_prach_tx,
    plan: *const ulphy_nr_prach_plan,
    samples: *mut S,
    samples_len: usize,
) -> ulphy_status {
    call(|args| {
        let (tx, plan) = (args.handle_mut("tx", tx)?, ulphy_nr_prach_plan::get(args, plan)?);
        Ok(tx.0.transmit(plan, args.output("samples", samples, samples_len)?)?)
    })
}
