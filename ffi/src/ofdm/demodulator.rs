//! The demodulators.

use arrayvec::ArrayVec;
use ulphy::{Sample, lte, nr};

use crate::args::{call, create, free, read_or_default};
use crate::members::narrow;
use crate::*;

/// Turns samples into a grid, in NR or LTE.
pub struct ulphy_demodulator(Standard<nr::Demodulator, lte::Demodulator>);

/// Builds an NR demodulator. It reads the option `isa`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_demodulator_new(
    carrier: *const ulphy_nr_carrier,
    config: *const ulphy_ofdm_config,
    options: *const ulphy_options,
    demodulator: *mut *mut ulphy_demodulator,
) -> ulphy_status {
    create("demodulator", demodulator, || {
        let (config, (_, isa)) = (read_or_default("config", config)?, read_options(options)?);
        let mut built = nr::Demodulator::with_isa(&read_carrier(carrier)?, &config.nr()?, isa)?;
        if let Some(samples) = optional!(config.window_advance) {
            built.set_window_advance(samples)?;
        }
        Ok(ulphy_demodulator(Standard::Nr(built)))
    })
}

/// Builds an LTE demodulator. It reads the option `isa`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_demodulator_new(
    cell: *const ulphy_lte_cell,
    config: *const ulphy_ofdm_config,
    options: *const ulphy_options,
    demodulator: *mut *mut ulphy_demodulator,
) -> ulphy_status {
    create("demodulator", demodulator, || {
        let (config, (_, isa)) = (read_or_default("config", config)?, read_options(options)?);
        let mut built = lte::Demodulator::with_isa(&read_cell(cell)?, &config.lte()?, isa)?;
        if let Some(samples) = optional!(config.window_advance) {
            built.set_window_advance(samples)?;
        }
        Ok(ulphy_demodulator(Standard::Lte(built)))
    })
}

/// Frees a demodulator.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_demodulator_free(demodulator: *mut ulphy_demodulator) {
    free(demodulator);
}

/// Gives the sizes for `slot`: the number of an NR slot or LTE subframe in its frame.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_demodulator_info(
    demodulator: *const ulphy_demodulator,
    slot: u32,
    info: *mut ulphy_ofdm_info,
) -> ulphy_status {
    call(|args| {
        let sizes = ofdm_info!(&args.handle("demodulator", demodulator)?.0, slot);
        args.report("info", info)?.write(sizes);
        Ok(())
    })
}

/// Demodulates `slot_samples` samples into one layer. A layer has symbols × subcarriers REs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_demodulate_cf32(
    demodulator: *mut ulphy_demodulator,
    slot: u32,
    samples: *const ulphy_cf32,
    samples_len: usize,
    layer: *mut ulphy_cf32,
    layer_len: usize,
) -> ulphy_status {
    demodulate(demodulator, slot, samples, samples_len, layer, layer_len)
}

/// The same with 16-bit samples. `samples_len` counts pairs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_demodulate_ci16(
    demodulator: *mut ulphy_demodulator,
    slot: u32,
    samples: *const i16,
    samples_len: usize,
    layer: *mut ulphy_cf32,
    layer_len: usize,
) -> ulphy_status {
    demodulate(demodulator, slot, samples.cast::<Ci16>(), samples_len, layer, layer_len)
}

unsafe fn demodulate<S: Sample>(
    demodulator: *mut ulphy_demodulator,
    slot: u32,
    samples: *const S,
    samples_len: usize,
    layer: *mut ulphy_cf32,
    layer_len: usize,
) -> ulphy_status {
    call(|args| {
        let demodulator = &mut args.handle_mut("demodulator", demodulator)?.0;
        let (samples, layer) = (args.input("samples", samples, samples_len)?, args.output("layer", layer, layer_len)?);
        match demodulator {
            Standard::Nr(nr) => Ok(nr.demodulate(narrow("slot", slot)?, samples, layer)?),
            Standard::Lte(lte) => {
                check_subframe(slot)?;
                Ok(lte.demodulate(samples, layer)?)
            }
        }
    })
}

/// Demodulates `slot_samples` samples of each of 1..=8 antennas into a layer of `grid` each, with FFT windows that follow
/// a signal that is early or late by up to half a cyclic prefix. Where the prefixes do not show the timing clearly, the
/// windows stay at `window_advance`. `antennas` has `antennas_len` pointers, each to `samples_len` samples. Unless `hints`
/// is null, it gets the advance that was used, for the receivers, and keeps its other members.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_demodulate_antennas_cf32(
    demodulator: *mut ulphy_demodulator,
    slot: u32,
    antennas: *const *const ulphy_cf32,
    antennas_len: usize,
    samples_len: usize,
    grid: *mut ulphy_cf32,
    grid_len: usize,
    hints: *mut ulphy_hints,
) -> ulphy_status {
    demodulate_antennas(demodulator, slot, (antennas, antennas_len), samples_len, (grid, grid_len), hints)
}

/// The same with 16-bit samples. `samples_len` counts pairs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_demodulate_antennas_ci16(
    demodulator: *mut ulphy_demodulator,
    slot: u32,
    antennas: *const *const i16,
    antennas_len: usize,
    samples_len: usize,
    grid: *mut ulphy_cf32,
    grid_len: usize,
    hints: *mut ulphy_hints,
) -> ulphy_status {
    let antennas = (antennas.cast::<*const Ci16>(), antennas_len);
    demodulate_antennas(demodulator, slot, antennas, samples_len, (grid, grid_len), hints)
}

unsafe fn demodulate_antennas<S: Sample>(
    demodulator: *mut ulphy_demodulator,
    slot: u32,
    (antennas, antennas_len): (*const *const S, usize),
    samples_len: usize,
    (grid, grid_len): (*mut ulphy_cf32, usize),
    hints: *mut ulphy_hints,
) -> ulphy_status {
    call(|args| {
        let (demodulator, mut each) = (&mut args.handle_mut("demodulator", demodulator)?.0, ArrayVec::<_, 8>::new());
        if antennas_len > each.capacity() {
            return Err(Failure::new(ULPHY_ERROR_VALUE, "antennas", format_args!("is {antennas_len}, outside 1..=8")));
        }
        for &samples in args.input("antennas", antennas, antennas_len)? {
            each.push(args.input("samples", samples, samples_len)?);
        }
        let (grid, hints) = (args.output("grid", grid, grid_len)?, args.optional_report("hints", hints)?);
        let window = match demodulator {
            Standard::Nr(nr) => nr.demodulate_antennas(narrow("slot", slot)?, &each, grid)?,
            Standard::Lte(lte) => {
                check_subframe(slot)?;
                lte.demodulate_antennas(&each, grid)?
            }
        };
        if let (Some(hints), Some(window_advance_s)) = (hints, window.window_advance_s) {
            hints.write(ulphy_hints { has_window_advance: 1, window_advance_s, ..hints.read() });
        }
        Ok(())
    })
}
