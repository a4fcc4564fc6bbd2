use ulphy::Element;
use ulphy::lte::Duplex;
use ulphy::lte::prach::{Receiver, RestrictedSet, Schedule};

use super::*;
use crate::preambles::assert_refused;
use crate::property;

const CELL: Cell = Cell::new(1, 25);

#[test]
fn matches_the_reference() {
    property(48, check);
}

#[test]
fn every_format_matches_at_the_edges_of_the_widest_cells() {
    for (format, (n_prb, fft_size, prb_start)) in
        Format::ALL.into_iter().zip([(100, 2048, 0), (75, 1536, 69), (110, 2048, 104), (6, 768, 0), (100, 4096, 94)])
    {
        let mut grant = Grant::new(format, 22, 5);
        (grant.prb_start, grant.preamble) = (prb_start, 37);
        compare(&Plan::new(&Cell::new(0, n_prb), &grant).unwrap(), fft_size, 1.0);
    }
}

/// This covers every root in every zone, roots without a shift, and the wrap of the logical index.
#[test]
fn every_root_gives_the_shifts_of_the_reference() {
    let settings = SETS.map(|set| (Format::F0, set)).into_iter().chain([(Format::F4, SETS[0])]);
    for ((format, set), zone) in settings.flat_map(|setting| (0..16).map(move |zone| (setting, zone))) {
        let (mut grant, mut first_root) = (Grant::new(format, 0, zone), 0);
        grant.restricted_set = set;
        while usize::from(first_root) < format.sequence_len() - 1 {
            grant.root_sequence_index = first_root;
            let Ok((_, expected)) = preambles(&grant) else { break };
            for (index, &(u, c_v)) in (0..).zip(&expected) {
                grant.preamble = index;
                let plan = Plan::new(&CELL, &grant).unwrap();
                assert_eq!([plan.root(), plan.cyclic_shift()].map(usize::from), [u, c_v], "{grant:?}");
            }
            // The last root may have given only some of its shifts.
            first_root += (Plan::new(&CELL, &grant).unwrap().roots() as u16 - 1).max(1);
        }
    }
}

#[test]
fn the_root_index_wraps_after_its_last_value() {
    for (format, last, zone, preamble, roots) in [(Format::F0, 837, 0, 1, [610, 129]), (Format::F4, 137, 6, 9, [70, 1])]
    {
        let mut grant = Grant::new(format, last, zone);
        let first = Plan::new(&CELL, &grant).unwrap().root();
        grant.preamble = preamble;
        assert_eq!([first, Plan::new(&CELL, &grant).unwrap().root()], roots);
    }
}

#[test]
fn a_root_without_a_shift_gives_no_preamble() {
    let mut grant = Grant::new(Format::F0, 0, 0);
    grant.restricted_set = RestrictedSet::TypeA;
    // Logical roots 0 to 23 have no zone of 15.
    assert_eq!(Plan::new(&CELL, &grant).unwrap().root(), 56);
}

#[test]
fn schedules_match_the_reference() {
    property(512, schedule::check);
}

#[test]
fn every_configuration_index_matches_the_reference() {
    let existing = |tdd_config| (0..64).filter(|&index| schedule::compare(tdd_config, index, 100, 2, 1022)).count();
    assert_eq!(existing(None), 59);
    assert_eq!((0..7).filter(|&config| existing(Some(config)) > 0).count(), 7);
}

#[test]
fn the_map_shows_the_symbols_that_the_preamble_overlaps() {
    for (format, symbols) in Format::ALL.into_iter().zip([0..13, 0..21, 0..26, 0..32, 11..14]) {
        let mut grant = Grant::new(format, 0, 1);
        grant.prb_start = 4;
        let map = Plan::new(&CELL, &grant).unwrap().element_map();
        assert_eq!(map.counts(0), [(Element::Prach, 72 * symbols.len())], "{format:?}");
        assert_eq!(map.symbol(0, symbols.start)[47..49], [None, Some(Element::Prach)]);
        assert_eq!(map.symbol(0, symbols.end - 1)[119..121], [Some(Element::Prach), None]);
    }
}

#[test]
fn a_faulty_grant_is_refused_for_its_field() {
    let refuses = |format, change: fn(&mut Grant), message| {
        let mut grant = Grant::new(format, 0, 1);
        change(&mut grant);
        assert_refused(Plan::new(&CELL, &grant), message);
    };
    refuses(Format::F0, |it| it.subframe = 10, "subframe is 10, outside 0..=9");
    refuses(Format::F4, |it| it.subframe = 2, "subframe is 2, but must be 1 or 6");
    refuses(Format::F0, |it| it.prb_start = 20, "prb.start is 20, outside 0..=19");
    refuses(Format::F0, |it| it.preamble = 64, "preamble is 64, outside 0..=63");
    refuses(Format::F3, |it| it.root_sequence_index = 838, "root_sequence_index is 838, outside 0..=837");
    refuses(Format::F4, |it| it.root_sequence_index = 138, "root_sequence_index is 138, outside 0..=137");
    refuses(Format::F4, |it| it.zero_correlation_zone = 7, "zero_correlation_zone is 7, outside 0..=6");
    refuses(Format::F4, |it| it.restricted_set = SETS[1], "restricted_set must be unrestricted");
    let beyond_type_b = |it: &mut Grant| (it.restricted_set, it.zero_correlation_zone) = (SETS[2], 13);
    refuses(Format::F0, beyond_type_b, "zero_correlation_zone is 13, outside 0..=12");
}

#[test]
fn a_faulty_schedule_is_refused_for_its_field() {
    let tdd = |config| Duplex::tdd(config).unwrap();
    assert_refused(Schedule::new(&CELL, Duplex::FDD, 30, 0), "config_index is 30, but must be other than");
    assert_refused(Schedule::new(&CELL, tdd(5), 2, 0), "config_index is 2, but must be one that has resources");
    assert_refused(Schedule::new(&CELL, tdd(5), 18, 0), "config_index has more occasions");
    assert_refused(Schedule::new(&CELL, Duplex::FDD, 3, 20), "frequency_offset is 20, outside 0..=19");
    let schedule = Schedule::new(&CELL, Duplex::FDD, 3, 0).unwrap();
    assert_refused(schedule.next(1024, 0), "frame is 1024");
    assert_refused(schedule.next(0, 10), "subframe is 10");
}

#[test]
fn a_wrong_buffer_or_cell_is_refused_and_nothing_is_written() {
    let (config, grant) = (OfdmConfig::default(), Grant::new(Format::F1, 0, 1));
    let (plan, other) = (Plan::new(&CELL, &grant).unwrap(), Plan::new(&Cell::new(1, 24), &grant).unwrap());
    let (mut transmitter, mut samples) = (Transmitter::new(&CELL, &config).unwrap(), vec![Complex32::I; 15360]);
    assert_refused(
        transmitter.transmit(&plan, &mut samples[..7680]),
        "samples has length 7680, but must have length 15360",
    );
    assert_refused(transmitter.transmit(&other, &mut samples), "cell.n_prb is 24");
    assert_refused(transmitter.sequence(&plan, &mut samples[..139]), "sequence has length 139");
    assert!(samples.iter().all(|&sample| sample == Complex32::I));

    let mut receiver = Receiver::new(&CELL, &config, 2).unwrap();
    assert_refused(receiver.receive(&plan, &samples), "samples has length 15360, but must have length 30720");
    assert_refused(receiver.receive(&other, &samples.repeat(2)), "cell.n_prb is 24");
    assert_refused(receiver.receive_sequence(&plan, &samples[..839]), "sequence has length 839");
    for rate in [0.0, 1.0, f64::NAN] {
        assert_refused(receiver.set_false_alarm_rate(rate), "false_alarm_rate");
    }
    assert_refused(Receiver::new(&CELL, &config, 9), "antennas is 9");
    assert_refused(Receiver::new(&CELL, &super::config(512, 0.0), 1), "gain");
    assert_refused(Transmitter::new(&CELL, &super::config(256, 1.0)), "fft_size is 256");
}
