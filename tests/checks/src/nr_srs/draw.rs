//! Draws carriers and grants, most of which sound.

use ulphy::nr::srs::{Grant, PeriodicityAndOffset, Plan};
use ulphy::nr::{Carrier, SequenceHopping, SubcarrierSpacing};
use ulphy::{CyclicPrefix, PrbRange};

use crate::Input;

pub fn carrier(input: &mut Input) -> Carrier {
    let (khz, widest) = (input.pick(&[15, 30, 60, 60, 120]), if input.one_in(16) { 275 } else { 52 });
    let n_prb = input.int(1..=widest);
    let mut carrier = Carrier::new(input.int(0..=1007), SubcarrierSpacing::from_khz(khz).unwrap(), n_prb);
    if khz == 60 && input.one_in(2) {
        carrier.cyclic_prefix = CyclicPrefix::Extended;
    }
    if input.one_in(2) {
        let start = input.int(0..=n_prb / 4);
        carrier.bwp = Some(PrbRange::new(start, n_prb - start - input.int(0..=n_prb / 8)));
        carrier.start_crb = input.size(0..=2199) as u16;
    }
    carrier
}

pub fn grant(input: &mut Input, carrier: &Carrier) -> Grant {
    let fitting = (0..64).take_while(|&c_srs| Plan::new(carrier, &Grant::new(c_srs)).is_ok()).count() as u8;
    let mut grant = Grant::new(input.int(0..=fitting.min(63)));
    let (comb, mapping) = (&mut grant.transmission_comb, &mut grant.resource_mapping);
    let (size, shifts) = input.pick(&[(2, 8), (4, 12), (8, 6)]);
    (comb.size, comb.comb_offset, comb.cyclic_shift) = (size, input.int(0..=size - 1), input.int(0..=shifts - 1));
    let count = input.pick(&[1, 1, 2, 2, 4, 4, 4, 8, 10, 12, 14]);
    (mapping.nrof_symbols, mapping.start_position) = (count, input.one_in(2).then(|| input.int(count - 1..=13)));
    mapping.repetition_factor = Some(input.size(1..=7) as u8).filter(|&factor| count.is_multiple_of(factor));
    (grant.nrof_srs_ports, grant.freq_domain_position) = (input.pick(&[1, 2, 4]), input.int(0..=67));
    (grant.freq_hopping.b_srs, grant.freq_hopping.b_hop) = (input.int(0..=3), input.pick(&[0, 0, 0, 1, 2, 3]));
    // The reference point changes where the shift reaches the bandwidth part.
    let turn = (carrier.start_crb + carrier.bandwidth_part().start).min(266);
    grant.freq_domain_shift = input.pick(&[0, 0, 1, 3, turn.saturating_sub(1), turn, turn + 2]);
    grant.group_or_sequence_hopping =
        input.pick(&[SequenceHopping::Neither, SequenceHopping::Group, SequenceHopping::Sequence]);
    grant.sequence_id = input.one_in(2).then(|| input.int(0..=1023));
    let per_frame = carrier.spacing.slots_per_frame();
    (grant.frame, grant.slot) = (input.int(0..=1023), input.int(0..=per_frame - 1));
    if !input.one_in(3) {
        let period = input.pick(&[1, 2, 4, 5, 8, 10, 16, 20, 32, 40, 64, 80, 160, 320, 640, 1280, 2560]);
        let slot = u32::from(grant.frame) * u32::from(per_frame) + u32::from(grant.slot) + u32::from(input.one_in(8));
        grant.periodicity_and_offset = Some(PeriodicityAndOffset::new(period, (slot % u32::from(period)) as u16));
    }
    grant
}

/// Gives one field any value.
pub fn disturb(input: &mut Input, grant: &mut Grant) {
    let (small, large) = (input.size(0..=255) as u8, input.size(0..=65535) as u16);
    match input.int(0..=15) {
        0 => grant.frame = large,
        1 => grant.slot = large,
        2 => grant.nrof_srs_ports = small,
        3 => grant.transmission_comb.size = small,
        4 => grant.transmission_comb.comb_offset = small,
        5 => grant.transmission_comb.cyclic_shift = small,
        6 => grant.resource_mapping.start_position = Some(small),
        7 => grant.resource_mapping.nrof_symbols = small,
        8 => grant.resource_mapping.repetition_factor = Some(small),
        9 => grant.freq_domain_position = small,
        10 => grant.freq_domain_shift = large,
        11 => grant.freq_hopping.c_srs = small,
        12 => grant.freq_hopping.b_srs = small,
        13 => grant.freq_hopping.b_hop = small,
        14 => grant.sequence_id = Some(large),
        _ => grant.periodicity_and_offset = Some(PeriodicityAndOffset::new(large, small.into())),
    }
}
