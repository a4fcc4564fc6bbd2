//! The receiver of an LTE PRACH.

use ulphy::Error;
use ulphy::lte::prach::{Plan, Receiver, Reception};

use crate::args::{call, create, free, read_or_default};
use crate::*;

/// Searches a PRACH occasion for all 64 preambles of a cell.
pub struct ulphy_lte_prach_rx(Receiver);

/// Builds a receiver. It reads `fft_size` and `gain` of `config`, and the options `isa` and `antennas`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_prach_rx_new(
    cell: *const ulphy_lte_cell,
    config: *const ulphy_ofdm_config,
    options: *const ulphy_options,
    rx: *mut *mut ulphy_lte_prach_rx,
) -> ulphy_status {
    create("rx", rx, || {
        let (config, (options, isa)) = (read_or_default("config", config)?.lte()?, read_options(options)?);
        Ok(ulphy_lte_prach_rx(Receiver::with_isa(&read_cell(cell)?, &config, int!(options.antennas), isa)?))
    })
}

/// Frees a receiver.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_prach_rx_free(rx: *mut ulphy_lte_prach_rx) {
    free(rx);
}

/// Sets the probability that noise alone gives any preamble in an occasion. It starts at 0.0003; the option
/// `false_alarm_rate` does not concern the PRACH.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_prach_set_false_alarm_rate(rx: *mut ulphy_lte_prach_rx, rate: f64) -> ulphy_status {
    call(|args| Ok(args.handle_mut("rx", rx)?.0.set_false_alarm_rate(rate)?))
}

/// Searches `samples`, which holds the plan's `subframes` for one antenna after another.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_prach_receive_cf32(
    rx: *mut ulphy_lte_prach_rx,
    plan: *const ulphy_lte_prach_plan,
    samples: *const ulphy_cf32,
    samples_len: usize,
    preambles: *mut ulphy_preambles,
) -> ulphy_status {
    search(rx, plan, ("samples", samples, samples_len), preambles, Receiver::receive)
}

/// The same with 16-bit samples. `samples_len` counts pairs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_prach_receive_ci16(
    rx: *mut ulphy_lte_prach_rx,
    plan: *const ulphy_lte_prach_plan,
    samples: *const i16,
    samples_len: usize,
    preambles: *mut ulphy_preambles,
) -> ulphy_status {
    search(rx, plan, ("samples", samples.cast::<Ci16>(), samples_len), preambles, Receiver::receive)
}

/// The same from the PRACH's subcarriers, for one antenna after another. In formats 2 and 3, give the mean of the two
/// repetitions, or each antenna's two in turn.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_prach_receive_sequence(
    rx: *mut ulphy_lte_prach_rx,
    plan: *const ulphy_lte_prach_plan,
    sequence: *const ulphy_cf32,
    sequence_len: usize,
    preambles: *mut ulphy_preambles,
) -> ulphy_status {
    search(rx, plan, ("sequence", sequence, sequence_len), preambles, Receiver::receive_sequence)
}

unsafe fn search<S>(
    rx: *mut ulphy_lte_prach_rx,
    plan: *const ulphy_lte_prach_plan,
    (field, start, len): (&'static str, *const S, usize),
    preambles: *mut ulphy_preambles,
    receive: for<'a> fn(&'a mut Receiver, &Plan, &[S]) -> Result<Reception<'a>, Error>,
) -> ulphy_status {
    call(|args| {
        let (rx, plan) = (args.handle_mut("rx", rx)?, ulphy_lte_prach_plan::get(args, plan)?);
        let (input, report) = (args.input(field, start, len)?, args.report("preambles", preambles)?);
        report.write(receive(&mut rx.0, plan, input)?.into());
        Ok(())
    })
}
