//! The PRACH occasions against the tables of TS 38.211 §6.3.3.2.

use ulphy::CyclicPrefix;
use ulphy::nr::Carrier;
use ulphy::nr::direction::{FrameSlot, Preamble};
use ulphy::nr::prach::{Format, Grant, Schedule, Table};
use ulphy_reference::nr_prach::{Row, rows};

use super::{literal, spacing};
use crate::Input;

/// Lists the occasions of a drawn row, with spacings that may not suit it, in one frame.
pub fn check(input: &mut Input) {
    let (all, mut carrier) = (rows(), Carrier::new(0, spacing(input.int(0..=3)), 24));
    if carrier.spacing.khz() == 60 && input.one_in(4) {
        carrier.cyclic_prefix = CyclicPrefix::Extended;
    }
    let row = &all[input.int(0..=all.len() - 1)];
    let frame = input.int(0..=1023 / row.x) * row.x + if input.one_in(4) { row.x - 1 } else { row.y[0] };
    compare(row, &carrier, input.int(0..=3), frame as u16);
}

pub(super) fn table(row: &Row) -> Table {
    [Table::Fr1Paired, Table::Fr1Unpaired, Table::Fr2][row.table - 2]
}

/// `own_mu` is that of a short format.
fn compare(row: &Row, carrier: &Carrier, own_mu: u32, frame: u16) {
    let format = Format::ALL.into_iter().find(|format| format.to_string() == row.formats[0]).unwrap();
    let (mut grant, own_mu) = (Grant::new(format, 0, 0), if format.is_long() { 0 } else { own_mu });
    grant.msg1_subcarrier_spacing = (!format.is_long()).then(|| spacing(own_mu));
    let (prach, case) = (literal(carrier, &grant), (row, carrier, own_mu, frame));
    let schedule = Schedule::new(carrier, table(row), row.index as u16, grant.msg1_subcarrier_spacing);
    assert_eq!(schedule.is_ok(), prach.signal().is_ok() && (own_mu >= 2) == (row.table == 4), "{case:?}");
    let Ok(schedule) = schedule else { return };

    let (mu, slots) = (carrier.spacing.numerology(), 0..carrier.spacing.slots_per_frame());
    let all: Vec<_> = slots.flat_map(|slot| schedule.occasions(frame, slot).unwrap()).collect();
    let expected = row.occasions(frame.into(), prach.delta_f_ra);
    assert_eq!(all.len(), expected.len(), "{case:?}");
    for (ours, theirs) in all.iter().zip(expected) {
        // In the PRACH's symbols from the start of the frame.
        let symbol = usize::from(14 * (ours.slot << own_mu >> mu) + u16::from(ours.starting_symbol));
        let position = (symbol, usize::from(ours.time_index), &*ours.format.to_string(), ours.frame);
        assert_eq!(
            position,
            ((14 << (own_mu % 2)) * theirs.slot + theirs.l, theirs.n_t, theirs.format, frame),
            "{case:?}"
        );
    }
    for ours in [all.first(), all.last()].into_iter().flatten() {
        let (symbols, direction) = (literal(carrier, &grant.at(ours)).signal().unwrap().symbols, ours.direction);
        let preamble = match ours.format {
            Format::B4 => Preamble::B4(spacing(own_mu)),
            _ if format.is_long() => Preamble::Long,
            _ => Preamble::Short(spacing(own_mu)),
        };
        let at = FrameSlot::new(frame, ours.slot + (symbols[0] / carrier.symbols()) as u16);
        let range = [direction.symbols.start, direction.symbols.count].map(usize::from);
        assert_eq!(
            (direction.preamble, direction.at, range),
            (preamble, at, [symbols[0] % carrier.symbols(), symbols.len()])
        );
    }
    let next = schedule.next(frame, 0).unwrap();
    assert!(all.first().map_or(next.frame != frame, |first| next == *first), "{case:?}");
}
