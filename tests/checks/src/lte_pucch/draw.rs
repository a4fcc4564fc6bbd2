//! Draws cells and grants.

use ulphy::CyclicPrefix;
use ulphy::lte::Cell;
use ulphy::lte::pucch::{Config, Format, Grant};

use crate::Input;

pub const FORMATS: [Format; 7] =
    [Format::One, Format::OneA, Format::OneB, Format::Two, Format::TwoA, Format::TwoB, Format::Three];

pub fn cell(input: &mut Input) -> Cell {
    let mut cell = Cell::new(input.int(0..=503), input.size(6..=110) as u16);
    if input.one_in(3) {
        cell.cyclic_prefix = CyclicPrefix::Extended;
    }
    cell
}

pub fn config(input: &mut Input) -> Config {
    let mut config = Config::default();
    config.delta_pucch_shift = input.int(1..=3);
    config.n_cs_an = config.delta_pucch_shift * input.int(0..=7 / config.delta_pucch_shift);
    config.n_rb_cqi = input.size(0..=11) as u8;
    config.group_hopping = input.one_in(2);
    config.n_id = input.one_in(3).then(|| input.int(0..=503));
    config
}

/// A grant that is mostly valid.
pub fn grant(input: &mut Input, cell: &Cell, config: Config) -> Grant {
    let is_extended = cell.cyclic_prefix == CyclicPrefix::Extended;
    let format = match input.pick(&FORMATS) {
        Format::TwoA | Format::TwoB if is_extended => Format::Two,
        format => format,
    };
    let mut grant = Grant::new(input.int(0..=u16::MAX), format, input.size(0..=10 * usize::from(cell.n_prb)) as u16);
    (grant.subframe, grant.config, grant.srs) = (input.int(0..=9), config, input.one_in(3));
    match format {
        Format::Two | Format::TwoA | Format::TwoB => {
            let coded_ack = if is_extended { input.int(0..=2) } else { 0 };
            (grant.ack_bits, grant.cqi_bits) = (grant.ack_bits + coded_ack, input.int(1..=13 - coded_ack));
            // Half of them lie in the mixed PRB, or just past its end.
            let whole = 12 * u16::from(config.n_rb_cqi);
            let is_mixed = config.n_cs_an > 0 && input.one_in(2);
            grant.resource =
                if is_mixed { whole + input.int(0..=10 - u16::from(config.n_cs_an)) } else { input.int(0..=whole) };
            grant.srs = false;
        }
        Format::Three => {
            grant.sr_occasion = input.one_in(2);
            let rest = input.int(1..=22) - u8::from(grant.sr_occasion);
            grant.cqi_bits = if input.one_in(3) { input.int(0..=rest) } else { 0 };
            grant.ack_bits = rest - grant.cqi_bits;
        }
        _ => {}
    }
    grant
}

/// Gives one field any value of its type.
pub fn disturb(input: &mut Input, cell: &mut Cell, grant: &mut Grant) {
    let (byte, word) = (input.size(0..=255) as u8, input.size(0..=65535) as u16);
    match input.int(0..=12) {
        0 => cell.id = word,
        1 => cell.n_prb = word,
        2 => grant.subframe = byte,
        3 => grant.format = input.pick(&FORMATS),
        4 => grant.resource = word,
        5 => grant.config.delta_pucch_shift = byte,
        6 => grant.config.n_cs_an = byte,
        7 => grant.config.n_rb_cqi = byte,
        8 => grant.config.n_id = Some(word),
        9 => grant.srs = true,
        10 => grant.ack_bits = byte,
        11 => grant.sr_occasion = true,
        _ => grant.cqi_bits = byte,
    }
}
