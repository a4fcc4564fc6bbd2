use std::collections::HashMap;

use ulphy::lte::SubframeKind;
use ulphy::lte::feedback::{Response, SelectionTable, ack_count_bits, ack_delay, association_set, cce_resource};

use super::*;
use crate::property;

const CELL: Cell = Cell::new(1, 50);

const TABLES: [(SelectionTable, usize, &str); 14] = [
    (SelectionTable::Fdd, 2, "10.1.2.2.1-3"),
    (SelectionTable::Fdd, 3, "10.1.2.2.1-4"),
    (SelectionTable::Fdd, 4, "10.1.2.2.1-5"),
    (SelectionTable::TddMultiplexing, 2, "10.1.3-2"),
    (SelectionTable::TddMultiplexing, 3, "10.1.3-3"),
    (SelectionTable::TddMultiplexing, 4, "10.1.3-4"),
    (SelectionTable::Tdd, 2, "10.1.3-5"),
    (SelectionTable::Tdd, 3, "10.1.3-6"),
    (SelectionTable::Tdd, 4, "10.1.3-7"),
    (SelectionTable::Tdd, 2, "10.1.3.2-1"),
    (SelectionTable::Tdd, 3, "10.1.3.2-2"),
    (SelectionTable::Tdd, 4, "10.1.3.2-3"),
    (SelectionTable::TddTwoCells, 6, "10.1.3.2-5"),
    (SelectionTable::TddTwoCells, 8, "10.1.3.2-6"),
];

#[test]
fn matches_the_reference() {
    property(8192, check);
}

#[test]
fn every_entry_of_channel_selection_matches_the_reference_both_ways() {
    for (table, len, name) in TABLES {
        // For each selection, the ACKs and the DTXs of the responses that lead to it.
        let mut sources = HashMap::<_, Vec<_>>::new();
        for number in 0..3usize.pow(len as u32) {
            let digits = Vec::from_iter((0..len).map(|j| number / 3usize.pow(j as u32) % 3));
            let words = Vec::from_iter(digits.iter().map(|&digit| ["ACK", "NACK", "DTX"][digit]));
            let responses = Vec::from_iter(digits.iter().map(|&it| [Response::Ack, Response::Nack, Response::Dtx][it]));
            let expected = reference::select(name, &words);
            let expected = expected.map(|(j, b)| Selection { index: j as u8, bits: b[0] << 7 | b[1] << 6 });
            assert_eq!(table.select(&responses), Ok(expected), "Table {name}: {words:?}");
            let mask = |digit| (0..len).map(|j| u16::from(digits[j] == digit) << j).sum::<u16>();
            sources.entry(expected).or_default().push((mask(0), mask(2)));
        }
        for (idle, number) in (0..1 << len).flat_map(|idle| (0..4 * len.min(4) as u8).map(move |it| (idle, it))) {
            let selection = Selection { index: number / 4, bits: number << 6 };
            let fitting = sources.get(&Some(selection)).into_iter().flatten().filter(|(_, dtx)| idle & !dtx == 0);
            let expected = fitting.map(|&(acks, _)| (acks, acks)).reduce(|a, b| (a.0 & b.0, a.1 | b.1));
            let scheduled = Vec::from_iter((0..len).map(|j| idle >> j & 1 == 0));
            let reading = table.interpret(&scheduled, Selection { bits: selection.bits | 0x15, ..selection }).unwrap();
            assert_eq!(reading.map(|it| (it.acked, it.maybe_acked)), expected, "Table {name}: {idle:b} {selection:?}");
        }
    }
}

#[test]
fn each_downlink_subframe_is_answered_once() {
    for config in 0..=6 {
        let (duplex, mut answered) = (Duplex::tdd(config).unwrap(), Vec::new());
        for n in 0..10 {
            let set = association_set(duplex, n).unwrap_or_default();
            assert!(set.iter().map(|&k| usize::from(k)).eq(reference::association_set(config.into(), n.into())));
            assert_eq!(association_set(duplex, n).is_ok(), duplex.is_uplink(n));
            assert_eq!(ack_delay(duplex, n).is_err(), duplex.is_uplink(n));
            let is_special = reference::is_special(config.into(), n.into());
            assert_eq!(duplex.subframe_kind(n) == SubframeKind::Special, is_special);
            for &k in set {
                answered.push((20 + n - k) % 10);
                assert_eq!(ack_delay(duplex, (20 + n - k) % 10), Ok(k));
            }
        }
        answered.sort();
        assert_eq!(answered, Vec::from_iter((0..10).filter(|&n| !duplex.is_uplink(n))));
        assert_eq!(duplex.switch_period_ms(), Some(if (3..=5).contains(&config) { 10 } else { 5 }));
    }
    assert_eq!((association_set(Duplex::FDD, 0), ack_delay(Duplex::FDD, 9)), (Ok(&[4][..]), Ok(4)));
    assert_eq!((Duplex::FDD.switch_period_ms(), Duplex::tdd(7).unwrap_err().field()), (None, "tdd_config"));
}

#[test]
fn the_cces_of_a_window_fill_its_resources_without_a_gap() {
    let duplex = Duplex::tdd(5).unwrap();
    for n_prb in [6, 15, 25, 100, 110] {
        let (cell, cces) = (Cell::new(0, n_prb), reference::n_c(n_prb.into(), 4) as u16);
        let of = |subframe| (0..cces).map(move |cce| cce_resource(&cell, duplex, 7, subframe, cce).unwrap());
        let mut resources = Vec::from_iter((0..10).filter(|&subframe| subframe != 2).flat_map(of));
        resources.sort();
        assert_eq!(resources, Vec::from_iter(7..7 + 9 * cces));
        assert_eq!(cce_resource(&cell, duplex, 7, 0, cces).unwrap_err().field(), "cce");
    }
    // N_1 is 11 and N_2 is 27, and k = 4 is the third of the four in K.
    assert_eq!(cce_resource(&CELL, Duplex::tdd(2).unwrap(), 10, 8, 12), Ok(11 + 2 * 27 + 12 + 10));
}

#[test]
fn counts_of_acks_are_those_of_the_table() {
    let bits = Vec::from_iter((0..=9).map(|acks| ack_count_bits(acks).unwrap() >> 6));
    assert_eq!(bits, [0b00, 0b11, 0b10, 0b01, 0b11, 0b10, 0b01, 0b11, 0b10, 0b01]);
    assert_eq!(ack_count_bits(10).unwrap_err().field(), "acks");
}

fn tdd_ue(config: u8, mode: Mode) -> Ue {
    let mut ue = Ue::new(70);
    (ue.duplex, ue.mode) = (Duplex::tdd(config).unwrap(), mode);
    (ue.sr_resource, ue.cqi_resource, ue.n3_pucch_an) = (Some(3), Some(5), [20, 21, 22, 23]);
    ue
}

fn acked(subframe: u8, dai: u8) -> Assignment {
    let mut assignment = Assignment::new(subframe, Scheduling::Pdcch { cce: 0 }, true);
    assignment.dai = dai;
    assignment
}

#[test]
fn bundling_acknowledges_nothing_after_a_miss() {
    let (ue, mut occasion) = (tdd_ue(2, Mode::Bundling), Occasion::new(2));
    // Subframe 6 comes before subframe 8, though K lists it after.
    let sent = ue.decide(&CELL, &occasion, &[acked(8, 1), acked(6, 0)]).unwrap().unwrap();
    assert_eq!((sent.grant.format, sent.grant.resource, sent.payload(&[]).ack), (Format::OneA, 2 * 11, &[0x80][..]));
    assert_eq!(ue.decide(&CELL, &occasion, &[acked(8, 1)]), Ok(None));
    occasion.sr = Some(true);
    let sent = ue.decide(&CELL, &occasion, &[acked(8, 1)]).unwrap().unwrap();
    assert_eq!((sent.grant.format, sent.grant.resource, sent.payload(&[]).ack), (Format::OneB, 3, &[0][..]));
}

#[test]
fn format_3_bundles_codewords_to_make_room_for_csi() {
    let (mut ue, mut occasion) = (tdd_ue(2, Mode::Format3), Occasion::new(2));
    (ue.serving_cells, ue.two_transport_blocks) = (2, [true, true, false, false, false]);
    (ue.simultaneous_ack_nack_and_cqi_format3, occasion.sr) = (true, Some(true));
    let mut sizes = |ue: &Ue, cqi_bits| {
        occasion.cqi_bits = cqi_bits;
        let grant = ue.decide(&CELL, &occasion, &[acked(5, 1)]).unwrap().unwrap().grant;
        (grant.ack_bits, grant.cqi_bits)
    };
    assert_eq!([0, 5, 6].map(|bits| sizes(&ue, bits)), [(16, 0), (16, 5), (8, 6)]);
    ue.simultaneous_ack_nack_and_cqi_format3 = false;
    assert_eq!(sizes(&ue, 6), (16, 0));
}

#[test]
fn refusals_name_the_field() {
    type Change = fn(&mut Ue, &mut Occasion, &mut [Assignment; 2]);
    let cases: [(&str, Change); 17] = [
        ("subframe", |_, occasion, _| occasion.subframe = 3),
        ("cqi_bits", |_, occasion, _| occasion.cqi_bits = 12),
        ("cqi_bits", |ue, occasion, _| (ue.cqi_resource, occasion.cqi_bits) = (None, 4)),
        ("sr", |ue, occasion, _| (ue.sr_resource, occasion.sr) = (None, Some(false))),
        ("mode", |ue, _, _| *ue = tdd_ue(5, Mode::Multiplexing)),
        ("mode", |ue, _, _| (ue.duplex, ue.mode) = (Duplex::FDD, Mode::Multiplexing)),
        ("serving_cells", |ue, _, _| (ue.mode, ue.serving_cells) = (Mode::Bundling, 2)),
        ("two_transport_blocks", |ue, _, _| ue.two_transport_blocks[1] = true),
        ("n3_pucch_an", |ue, _, _| ue.n3_pucch_an[3] = 550),
        ("assignment.subframe", |_, _, list| list[0].subframe = 0),
        ("assignment.subframe", |_, _, list| list[0].subframe = 6),
        ("assignment.subframe", |ue, _, _| ue.short_dwpts = true),
        ("assignment.serving_cell", |_, _, list| list[0].serving_cell = 1),
        ("assignment.second_ack", |_, _, list| list[0].second_ack = Some(true)),
        ("assignment.cce", |_, _, list| list[0].scheduling = Scheduling::Pdcch { cce: 61 }),
        ("assignment.dai", |_, _, list| list[1].dai = 0),
        ("assignment.tpc", |_, _, list| list[1].tpc = 1),
    ];
    for (field, change) in cases {
        let (mut ue, mut occasion, mut list) = (tdd_ue(2, Mode::Format3), Occasion::new(2), [acked(5, 1), acked(6, 2)]);
        assert!(ue.decide(&CELL, &occasion, &list).is_ok());
        change(&mut ue, &mut occasion, &mut list);
        assert_eq!(ue.decide(&CELL, &occasion, &list).unwrap_err().field(), field);
    }
    assert_eq!(SelectionTable::TddTwoCells.select(&[Response::Ack; 4]).unwrap_err().field(), "responses");
    let beyond = SelectionTable::Fdd.interpret(&[true; 2], Selection { index: 2, bits: 0 });
    assert_eq!(beyond.unwrap_err().field(), "selection.index");
}
