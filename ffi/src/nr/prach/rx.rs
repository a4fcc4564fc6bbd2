//! The receiver of an NR PRACH.

use ulphy::Error;
use ulphy::nr::prach::{Plan, Receiver, Reception};

use crate::args::{call, create, free, read_or_default};
use crate::*;

/// Searches a PRACH occasion for all its 64 preambles.
pub struct ulphy_nr_prach_rx(Receiver);

/// Builds a receiver. It reads `fft_size` and `gain` of `config`, and the options `isa` and `antennas`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_prach_rx_new(
    carrier: *const ulphy_nr_carrier,
    config: *const ulphy_ofdm_config,
    options: *const ulphy_options,
    rx: *mut *mut ulphy_nr_prach_rx,
) -> ulphy_status {
    create("rx", rx, || {
        let (config, (options, isa)) = (read_or_default("config", config)?.nr()?, read_options(options)?);
        Ok(ulphy_nr_prach_rx(Receiver::with_isa(&read_carrier(carrier)?, &config, int!(options.antennas), isa)?))
    })
}

/// Frees a receiver.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_prach_rx_free(rx: *mut ulphy_nr_prach_rx) {
    free(rx);
}

/// Sets the probability that noise alone gives any preamble in an occasion. It starts at 0.0003; the option
/// `false_alarm_rate` does not concern the PRACH.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_prach_set_false_alarm_rate(rx: *mut ulphy_nr_prach_rx, rate: f64) -> ulphy_status {
    call(|args| Ok(args.handle_mut("rx", rx)?.0.set_false_alarm_rate(rate)?))
}

/// Searches `samples`, which holds the plan's `slots` for one antenna after another.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_prach_receive_cf32(
    rx: *mut ulphy_nr_prach_rx,
    plan: *const ulphy_nr_prach_plan,
    samples: *const ulphy_cf32,
    samples_len: usize,
    preambles: *mut ulphy_preambles,
) -> ulphy_status {
    search(rx, plan, ("samples", samples, samples_len), preambles, Receiver::receive)
}

/// The same with 16-bit samples. `samples_len` counts pairs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_prach_receive_ci16(
    rx: *mut ulphy_nr_prach_rx,
    plan: *const ulphy_nr_prach_plan,
    samples: *const i16,
    samples_len: usize,
    preambles: *mut ulphy_preambles,
) -> ulphy_status {
    search(rx, plan, ("samples", samples.cast::<Ci16>(), samples_len), preambles, Receiver::receive)
}

/// The same from the PRACH's subcarriers, for one antenna after another. Each has one sequence, which is the sum of the
/// repetitions, or else a sequence for each of the plan's `repetitions`, which withstands a frequency offset better.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_prach_receive_sequence(
    rx: *mut ulphy_nr_prach_rx,
    plan: *const ulphy_nr_prach_plan,
    sequence: *const ulphy_cf32,
    sequence_len: usize,
    preambles: *mut ulphy_preambles,
) -> ulphy_status {
    search(rx, plan, ("sequence", sequence, sequence_len), preambles, Receiver::receive_sequence)
}

unsafe fn search<S>(
    rx: *mut ulphy_nr_prach_rx,
    plan: *const ulphy_nr_prach_plan,
    (field, start, len): (&'static str, *const S, usize),
    preambles: *mut ulphy_preambles,
    receive: for<'a> fn(&'a mut Receiver, &Plan, &[S]) -> Result<Reception<'a>, Error>,
) -> ulphy_status {
    call(|args| {
        let (rx, plan) = (args.handle_mut("rx", rx)?, ulphy_nr_prach_plan::get(args, plan)?);
        let (input, report) = (args.input(field, start, len)?, args.report("preambles", preambles)?);
        report.write(receive(&mut rx.0, plan, input)?.into());
        Ok(())
    })
}
