//! The modulators and demodulators, in both sample formats.

use super::*;

/// A slot's layer, and room for its samples as floats and as integers.
struct Buffers(Vec<ulphy_cf32>, Vec<ulphy_cf32>, Vec<[i16; 2]>);

/// Takes a slot there and back.
fn round_trip(
    draw: &mut Draw,
    (modulator, demodulator): (*mut ulphy_modulator, *mut ulphy_demodulator),
    slot: u32,
    n_prb: u32,
) -> Option<Buffers> {
    let mut info = ulphy_ofdm_info::default();
    call!(ulphy_demodulator_info(demodulator, slot, &mut info));
    call!(ulphy_modulator_info(modulator, slot, &mut info));
    let (mut layer, mut floats) = (draw.buffer(14 * 12 * n_prb), draw.buffer(info.slot_samples));
    let mut pairs = draw.buffer::<[i16; 2]>(info.slot_samples);
    let (elements, len) = (layer.as_mut_ptr(), layer.len());
    call!(ulphy_modulate_cf32(modulator, slot, elements, len, floats.as_mut_ptr(), floats.len()));
    call!(ulphy_demodulate_cf32(demodulator, slot, floats.as_ptr(), floats.len(), elements, len));
    call!(ulphy_modulate_ci16(modulator, slot, elements, len, pairs.as_mut_ptr().cast(), pairs.len()));
    call!(ulphy_demodulate_ci16(demodulator, slot, pairs.as_ptr().cast(), pairs.len(), elements, len));
    let (antennas, mut hints) = ([pairs.as_ptr().cast()], draw.mutate(Default::default(), 1));
    attempt!(ulphy_demodulate_antennas_ci16(
        demodulator,
        slot,
        antennas.as_ptr(),
        1,
        pairs.len(),
        elements,
        len,
        &mut hints
    ));
    Some(Buffers(layer, floats, pairs))
}

pub fn nr(draw: &mut Draw) -> Option<()> {
    let (carrier, config, slot) = (nr::carrier(draw), draw.mutate(Default::default(), 2), draw.number());
    handle!(modulator = ulphy_nr_modulator_new(&carrier, &config, null()), ulphy_modulator_free);
    handle!(demodulator = ulphy_nr_demodulator_new(&carrier, &config, null()), ulphy_demodulator_free);
    let Buffers(_, mut floats, mut pairs) = round_trip(draw, (modulator, demodulator), slot, carrier.n_prb)?;

    let (symbol, extension) = (draw.number(), draw.mutate(Default::default(), 4));
    let mut before = draw.buffer::<ulphy_cf32>(400);
    let (lead_in, room, start, len) = (before.as_mut_ptr(), before.len(), floats.as_mut_ptr(), floats.len());
    call!(ulphy_nr_extend_prefix_cf32(modulator, slot, symbol, &extension, lead_in, room, start, len, &mut 0));
    let mut before = draw.buffer::<[i16; 2]>(400);
    let (lead_in, room, start, len) =
        (before.as_mut_ptr().cast(), before.len(), pairs.as_mut_ptr().cast(), pairs.len());
    call!(ulphy_nr_extend_prefix_ci16(modulator, slot, symbol, &extension, lead_in, room, start, len, &mut 0));
    Some(())
}

pub fn lte(draw: &mut Draw) -> Option<()> {
    let ((cell, grant), config, subframe) =
        (lte::cell_and_grant(draw), draw.mutate(Default::default(), 2), draw.number());
    handle!(modulator = ulphy_lte_modulator_new(&cell, &config, null()), ulphy_modulator_free);
    handle!(demodulator = ulphy_lte_demodulator_new(&cell, &config, null()), ulphy_demodulator_free);
    let Buffers(layer, mut floats, mut pairs) = round_trip(draw, (modulator, demodulator), subframe, cell.n_prb)?;

    handle!(plan = ulphy_lte_pusch_plan_new(), ulphy_lte_pusch_plan_free);
    call!(ulphy_lte_pusch_plan_set(plan, &cell, &grant));
    let (late, elements, len) = (draw.mostly(0), layer.as_ptr(), layer.len());
    call!(ulphy_lte_modulate_laa_cf32(modulator, plan, late, elements, len, floats.as_mut_ptr(), floats.len(), &mut 0));
    let (start, room) = (pairs.as_mut_ptr().cast(), pairs.len());
    call!(ulphy_lte_modulate_laa_ci16(modulator, plan, late, elements, len, start, room, &mut 0));
    Some(())
}
