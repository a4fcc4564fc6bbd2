//! Draws cells and grants, most of which sound.

use ulphy::CyclicPrefix;
use ulphy::lte::srs::{Grant, Plan, UpPts};
use ulphy::lte::{Cell, Duplex};

use crate::Input;

pub fn cell(input: &mut Input) -> Cell {
    let any = input.int(6..=110);
    let mut cell = Cell::new(input.int(0..=503), input.pick(&[6, 15, 25, 40, 41, 60, 61, 80, 81, 100, any, any, any]));
    if input.one_in(4) {
        cell.cyclic_prefix = CyclicPrefix::Extended;
    }
    cell
}

pub fn frame_structure(input: &mut Input) -> (Duplex, UpPts) {
    let mut uppts = UpPts::default();
    if input.one_in(2) {
        return (Duplex::FDD, uppts);
    }
    (uppts.symbols, uppts.additional_symbols) = (input.int(1..=2), input.pick(&[0, 0, 0, 2, 4]));
    (uppts.max_up_pts, uppts.n_ra) = (input.one_in(2), input.pick(&[0, 0, 0, 1, 1, 2, 3, 6]));
    (Duplex::tdd(input.int(0..=6)).unwrap(), uppts)
}

/// The first C_SRS from a drawn one on that fits into `cell`.
pub fn c_srs(input: &mut Input, cell: &Cell) -> u8 {
    (input.int(0..=7)..7).find(|&c_srs| Plan::new(cell, &Grant::new(c_srs)).is_ok()).unwrap_or(7)
}

pub fn grant(input: &mut Input, cell: &Cell) -> Grant {
    let mut grant = Grant::new(c_srs(input, cell));
    (grant.duplex, grant.uppts) = frame_structure(input);
    match input.int(0..=7) {
        0..=5 => grant.config_index = Some(input.size(0..=644) as u16),
        6 => grant.config_index_ap = Some(input.int(0..=24)),
        _ => {}
    }
    let comb = &mut grant.transmission_comb;
    comb.size = input.pick(&[2, 2, 4]);
    (comb.comb_offset, comb.cyclic_shift) = (input.int(0..=comb.size - 1), input.int(0..=2 * comb.size + 3));
    grant.nrof_srs_ports = 1 << input.int(0..=if comb.size == 2 { 2 } else { 1 });
    (grant.freq_hopping.b_srs, grant.freq_hopping.b_hop) = (input.int(0..=3), input.pick(&[0, 0, 0, 1, 2, 3]));
    (grant.freq_domain_position, grant.delta_ss) = (input.int(0..=23), input.int(0..=29));
    (grant.group_hopping, grant.sequence_hopping) = (input.one_in(3), input.one_in(2));
    grant.n_id = input.one_in(4).then(|| input.int(0..=503));

    let at = |time: u16| {
        let mut grant = grant;
        (grant.frame, grant.subframe) = (time / 10 % 1024, (time % 10) as u8);
        grant
    };
    let (start, wait) = (input.int(0..=10239), if input.one_in(8) { 0 } else { 320 });
    (start..start + wait)
        .map(at)
        .find(|grant| Plan::new(cell, grant).is_ok_and(|plan| plan.sounds()))
        .unwrap_or(at(start))
}

/// Gives one field any value.
pub fn disturb(input: &mut Input, grant: &mut Grant) {
    let (small, large) = (input.size(0..=255) as u8, input.size(0..=65535) as u16);
    match input.int(0..=16) {
        0 => grant.frame = large,
        1 => grant.subframe = small,
        2 => grant.config_index = Some(large),
        3 => grant.config_index_ap = Some(small),
        4 => grant.nrof_srs_ports = small,
        5 => grant.freq_domain_position = small,
        6 => grant.freq_hopping.c_srs = small,
        7 => grant.freq_hopping.b_srs = small,
        8 => grant.freq_hopping.b_hop = small,
        9 => grant.transmission_comb.size = small,
        10 => grant.transmission_comb.comb_offset = small,
        11 => grant.transmission_comb.cyclic_shift = small,
        12 => grant.delta_ss = small,
        13 => grant.n_id = Some(large),
        14 => grant.uppts.symbols = small,
        15 => grant.uppts.additional_symbols = small,
        _ => grant.uppts.n_ra = small,
    }
}
