//! Signals that start inside a symbol: LTE's LAA starting positions and NR's CP extension.

use ulphy::Sample;
use ulphy::nr::PrefixExtension;

use crate::args::{call, read};
use crate::members::{flag, narrow, refuse};
use crate::*;

/// The CP extension of an NR transmission's first symbol, on shared spectrum (TS 38.211 §5.3.1).
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct ulphy_nr_extension {
    /// The struct's size.
    pub size: u32,
    /// Flag: the PUSCH is on a configured grant, where the extension depends on `index` alone.
    pub configured_grant: u32,
    /// 0..=3 from a DCI, or 0..=6 on a configured grant.
    pub index: u32,
    /// The timing advance T_TA in units of T_c.
    pub timing_advance_tc: u32,
    /// `cp-ExtensionC2`, 1..=28, and from 2 at 60 kHz. Default `ULPHY_NONE`: not configured.
    pub c2: u32,
    /// `cp-ExtensionC3`, likewise, but from 2 at 30 kHz and from 3 at 60 kHz.
    pub c3: u32,
}

growable!(ulphy_nr_extension, ulphy_nr_extension_init, last: c3, c2: ULPHY_NONE, c3: ULPHY_NONE);

pub(crate) unsafe fn read_extension(extension: *const ulphy_nr_extension) -> Outcome<PrefixExtension> {
    let from = read("extension", extension)?;
    Ok(match flag!(from.configured_grant) {
        true => PrefixExtension::configured_grant(int!(from.index))?,
        false => PrefixExtension::scheduled(
            int!(from.index),
            from.timing_advance_tc,
            optional!(from.c2),
            optional!(from.c3),
        )?,
    })
}

/// Extends the cyclic prefix of `symbol` in the modulated `samples` of `slot`. What falls before the slot goes to the
/// end of `before`, and `early` tells how many samples that is. A `before` of 100 µs is always long enough.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_extend_prefix_cf32(
    modulator: *const ulphy_modulator,
    slot: u32,
    symbol: u32,
    extension: *const ulphy_nr_extension,
    before: *mut ulphy_cf32,
    before_len: usize,
    samples: *mut ulphy_cf32,
    samples_len: usize,
    early: *mut usize,
) -> ulphy_status {
    extend_prefix(modulator, slot, symbol, extension, (before, before_len), (samples, samples_len), early)
}

/// The same with 16-bit samples. The lengths count pairs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_extend_prefix_ci16(
    modulator: *const ulphy_modulator,
    slot: u32,
    symbol: u32,
    extension: *const ulphy_nr_extension,
    before: *mut i16,
    before_len: usize,
    samples: *mut i16,
    samples_len: usize,
    early: *mut usize,
) -> ulphy_status {
    let (before, samples) = ((before.cast::<Ci16>(), before_len), (samples.cast(), samples_len));
    extend_prefix(modulator, slot, symbol, extension, before, samples, early)
}

unsafe fn extend_prefix<S: Sample>(
    modulator: *const ulphy_modulator,
    slot: u32,
    symbol: u32,
    extension: *const ulphy_nr_extension,
    before: (*mut S, usize),
    samples: (*mut S, usize),
    early: *mut usize,
) -> ulphy_status {
    call(|args| {
        let Standard::Nr(modulator) = &args.handle("modulator", modulator)?.0 else {
            return Err(wrong_standard("modulator"));
        };
        let (slot, symbol, extension) = (narrow("slot", slot)?, narrow("symbol", symbol)?, read_extension(extension)?);
        let (before, samples) =
            (args.output("before", before.0, before.1)?, args.output("samples", samples.0, samples.1)?);
        let early = args.result("early", early)?;
        early.write(modulator.extend_prefix(slot, symbol, extension, before, samples)?);
        Ok(())
    })
}

/// Modulates a subframe of an LAA cell from where `plan` starts; the samples before `first_sample` are zeros. With the
/// flag `late`, partial mode 1 starts at the second slot.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_modulate_laa_cf32(
    modulator: *mut ulphy_modulator,
    plan: *const ulphy_lte_pusch_plan,
    late: u32,
    layer: *const ulphy_cf32,
    layer_len: usize,
    samples: *mut ulphy_cf32,
    samples_len: usize,
    first_sample: *mut usize,
) -> ulphy_status {
    modulate_laa(modulator, plan, late, (layer, layer_len), (samples, samples_len), first_sample)
}

/// The same with 16-bit samples. `samples_len` counts pairs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_modulate_laa_ci16(
    modulator: *mut ulphy_modulator,
    plan: *const ulphy_lte_pusch_plan,
    late: u32,
    layer: *const ulphy_cf32,
    layer_len: usize,
    samples: *mut i16,
    samples_len: usize,
    first_sample: *mut usize,
) -> ulphy_status {
    modulate_laa(modulator, plan, late, (layer, layer_len), (samples.cast::<Ci16>(), samples_len), first_sample)
}

unsafe fn modulate_laa<S: Sample>(
    modulator: *mut ulphy_modulator,
    plan: *const ulphy_lte_pusch_plan,
    late: u32,
    layer: (*const ulphy_cf32, usize),
    samples: (*mut S, usize),
    first_sample: *mut usize,
) -> ulphy_status {
    call(|args| {
        let Standard::Lte(modulator) = &mut args.handle_mut("modulator", modulator)?.0 else {
            return Err(wrong_standard("modulator"));
        };
        let plan = ulphy_lte_pusch_plan::get(args, "plan", plan)?;
        let onset = if flag("late", late)? { plan.late_onset() } else { Some(plan.onset()) };
        let onset = onset.ok_or_else(|| refuse("late", late, "but only partial mode 1 has a late start"))?;
        let (layer, samples) = (args.input("layer", layer.0, layer.1)?, args.output("samples", samples.0, samples.1)?);
        let first_sample = args.result("first_sample", first_sample)?;
        modulator.modulate_from(onset, layer, samples)?;
        first_sample.write(modulator.first_sample(onset));
        Ok(())
    })
}
