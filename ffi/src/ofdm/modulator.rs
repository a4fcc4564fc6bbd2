//! The modulators.

use ulphy::{Sample, lte, nr};

use crate::args::{call, create, free, read_or_default};
use crate::members::narrow;
use crate::*;

/// Turns one layer of a grid into baseband samples, in NR or LTE.
pub struct ulphy_modulator(pub(super) Standard<nr::Modulator, lte::Modulator>);

/// Builds an NR modulator. It reads the option `isa`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_modulator_new(
    carrier: *const ulphy_nr_carrier,
    config: *const ulphy_ofdm_config,
    options: *const ulphy_options,
    modulator: *mut *mut ulphy_modulator,
) -> ulphy_status {
    create("modulator", modulator, || {
        let (config, (_, isa)) = (read_or_default("config", config)?, read_options(options)?);
        let built = nr::Modulator::with_isa(&read_carrier(carrier)?, &config.nr()?, isa)?;
        Ok(ulphy_modulator(Standard::Nr(built)))
    })
}

/// Builds an LTE modulator. It reads the option `isa`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_modulator_new(
    cell: *const ulphy_lte_cell,
    config: *const ulphy_ofdm_config,
    options: *const ulphy_options,
    modulator: *mut *mut ulphy_modulator,
) -> ulphy_status {
    create("modulator", modulator, || {
        let (config, (_, isa)) = (read_or_default("config", config)?, read_options(options)?);
        let built = lte::Modulator::with_isa(&read_cell(cell)?, &config.lte()?, isa)?;
        Ok(ulphy_modulator(Standard::Lte(built)))
    })
}

/// Frees a modulator.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_modulator_free(modulator: *mut ulphy_modulator) {
    free(modulator);
}

/// Gives the sizes for `slot`: the number of an NR slot or LTE subframe in its frame.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_modulator_info(
    modulator: *const ulphy_modulator,
    slot: u32,
    info: *mut ulphy_ofdm_info,
) -> ulphy_status {
    call(|args| {
        let sizes = ofdm_info!(&args.handle("modulator", modulator)?.0, slot);
        args.report("info", info)?.write(sizes);
        Ok(())
    })
}

/// Modulates one layer into `slot_samples` samples. A layer has symbols × subcarriers REs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_modulate_cf32(
    modulator: *mut ulphy_modulator,
    slot: u32,
    layer: *const ulphy_cf32,
    layer_len: usize,
    samples: *mut ulphy_cf32,
    samples_len: usize,
) -> ulphy_status {
    modulate(modulator, slot, layer, layer_len, samples, samples_len)
}

/// The same with 16-bit samples. `samples_len` counts pairs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_modulate_ci16(
    modulator: *mut ulphy_modulator,
    slot: u32,
    layer: *const ulphy_cf32,
    layer_len: usize,
    samples: *mut i16,
    samples_len: usize,
) -> ulphy_status {
    modulate(modulator, slot, layer, layer_len, samples.cast::<Ci16>(), samples_len)
}

unsafe fn modulate<S: Sample>(
    modulator: *mut ulphy_modulator,
    slot: u32,
    layer: *const ulphy_cf32,
    layer_len: usize,
    samples: *mut S,
    samples_len: usize,
) -> ulphy_status {
    call(|args| {
        let modulator = &mut args.handle_mut("modulator", modulator)?.0;
        let (layer, samples) = (args.input("layer", layer, layer_len)?, args.output("samples", samples, samples_len)?);
        match modulator {
            Standard::Nr(nr) => Ok(nr.modulate(narrow("slot", slot)?, layer, samples)?),
            Standard::Lte(lte) => {
                check_subframe(slot)?;
                Ok(lte.modulate(layer, samples)?)
            }
        }
    })
}
