use ulphy::Element;
use ulphy::nr::SubcarrierSpacing::*;
use ulphy::nr::direction::{FrameSlot, Pattern, SlotMarks, SymbolSet, Tdd, Ue};
use ulphy::nr::prach::{Configuration, Receiver, Schedule, Table};

use super::*;
use crate::preambles::assert_refused;
use crate::property;

const CARRIER: Carrier = Carrier::new(1, Khz30, 24);

#[test]
fn matches_the_reference() {
    property(40, check);
}

#[test]
fn the_wide_sequences_step_by_rb_sets_in_fr1_alone() {
    let cases = [(Khz30, 217, 571, 57, 2, 168), (Khz30, 106, 1151, 1, 1, 57), (Khz120, 100, 571, 1, 1, 49)];
    for (spacing, n_prb, len, start, fdm_index, first) in cases {
        let (carrier, mut grant) = (Carrier::new(0, spacing, n_prb), Grant::new(Format::C0, 0, 1));
        (grant.sequence_length, grant.msg1_frequency_start, grant.fdm_index) = (Some(len), start, fdm_index);
        grant.msg1_subcarrier_spacing = (len == 1151).then_some(Khz15);
        assert_eq!(Plan::new(&carrier, &grant).unwrap().prbs().start, first);
        assert_eq!(literal(&carrier, &grant).signal().unwrap().prbs.start, usize::from(first));
        grant.fdm_index += 1;
        assert_refused(Plan::new(&carrier, &grant), "fdm_index");
    }
}

/// The first root is the last, so the index wraps; in the restricted sets, roots without a shift follow.
#[test]
fn every_zone_gives_the_preambles_of_the_reference() {
    let carrier = Carrier::new(0, Khz30, 51);
    let long = [Format::F0, Format::F3].into_iter().flat_map(|format| SETS.map(|set| (format, set, 839, None)));
    let short = [(139, Khz30), (571, Khz30), (1151, Khz15)].map(|(len, own)| (Format::A1, SETS[0], len, Some(own)));
    for ((format, set, len, own), zone) in long.chain(short).flat_map(|case| (0..=16).map(move |zone| (case, zone))) {
        let mut grant = Grant::new(format, len - 2, zone);
        (grant.restricted_set, grant.sequence_length, grant.msg1_subcarrier_spacing) = (set, Some(len), own);
        let expected = preambles(&carrier, &grant).ok();
        for preamble in [0, 1, 31, 63] {
            grant.preamble = preamble;
            let ours =
                Plan::new(&carrier, &grant).ok().map(|it| [it.n_cs(), it.root(), it.cyclic_shift()].map(usize::from));
            let theirs = expected
                .as_ref()
                .map(|(n_cs, all)| [*n_cs, all[usize::from(preamble)].0, all[usize::from(preamble)].1]);
            assert_eq!(ours, theirs, "{grant:?}");
        }
    }
}

/// At 30.72 MHz, where κ is one sample.
#[test]
fn only_a_short_format_that_covers_the_start_of_a_half_subframe_has_the_longer_prefix() {
    let carrier = Carrier::new(1, Khz15, 12);
    let mut transmitter = Transmitter::new(&carrier, &config(2048, 1.0)).unwrap();
    let cases = [
        (Format::F0, 0, 0..3168 + 24576),
        (Format::F0, 7, 15360..15360 + 3168 + 24576),
        (Format::A1, 0, 0..16 + 288 + 4096),
        (Format::A1, 5, 10976..15360),
        (Format::A1, 6, 13168..13168 + 16 + 288 + 4096),
        (Format::B4, 0, 0..32 + 936 + 12 * 2048),
    ];
    for (format, starting_symbol, span) in cases {
        let mut grant = Grant::new(format, 0, 1);
        grant.starting_symbol = starting_symbol;
        let plan = Plan::new(&carrier, &grant).unwrap();
        let mut samples = vec![Complex32::I; transmitter.samples(&plan)];
        transmitter.transmit(&plan, &mut samples).unwrap();
        let is_on = |sample: &Complex32| *sample != Complex32::ZERO;
        assert_eq!(
            samples.iter().position(is_on).unwrap()..samples.iter().rposition(is_on).unwrap() + 1,
            span,
            "{format}"
        );
    }
}

#[test]
fn every_configuration_is_that_of_the_tables() {
    let all = reference::rows();
    assert_eq!(all.len(), 775);
    for row in all {
        let ours = Configuration::new(schedule::table(&row), row.index as u16).unwrap();
        let members = |bits: u64| (0..64).filter(|bit| bits >> bit & 1 == 1).collect::<Vec<usize>>();
        let formats = [ours.format, ours.last_format].map(|format| format.to_string());
        assert_eq!(formats, [row.formats[0], row.formats[row.formats.len() - 1]], "{row:?}");
        assert_eq!(
            (usize::from(ours.frame_period), &members(ours.frames.into()), &members(ours.slots)),
            (row.x, &row.y, &row.slots)
        );
        let last_columns = [ours.starting_symbol, ours.prach_slots, ours.occasions, ours.last_format.duration()];
        assert_eq!(last_columns.map(usize::from), row.last_columns, "{row:?}");
        // Each of its occasions can be planned.
        let carrier = Carrier::new(0, if row.table == 4 { Khz60 } else { Khz15 }, 24);
        let own = (!ours.format.is_long()).then_some(if row.table == 4 { Khz120 } else { Khz30 });
        let schedule = Schedule::new(&carrier, schedule::table(&row), row.index as u16, own).unwrap();
        let first = schedule.next(1023, 9).unwrap();
        for occasion in schedule.occasions(first.frame, first.slot).unwrap() {
            Plan::new(&carrier, &Grant::default().at(&occasion)).unwrap();
        }
    }
}

#[test]
fn schedules_match_the_reference() {
    property(100, schedule::check);
}

#[test]
fn occasions_are_judged_by_the_rules_of_unpaired_spectrum() {
    // Format A2 from symbols 0, 4 and 8 of each PRACH slot in subframe 9.
    let next = |carrier: Carrier, own, pattern, ssb: u16| {
        let schedule = Schedule::new(&carrier, Table::Fr1Unpaired, 99, Some(own)).unwrap();
        let tdd = Tdd::new(&carrier, carrier.spacing, pattern, None).unwrap();
        let marks = |_: FrameSlot| {
            let mut marks = SlotMarks::default();
            marks.ssb = SymbolSet::from_bits(ssb);
            marks
        };
        schedule
            .next_valid(7, 0, &Ue::default(), &tdd, marks)
            .unwrap()
            .map(|it| (it.frame, it.slot, it.starting_symbol))
    };
    let late = |symbols| Pattern::new(5000).downlink(8, symbols);
    assert_eq!(next(CARRIER, Khz30, late(2), 0), Some((7, 18, 4)));
    assert_eq!(next(CARRIER, Khz30, late(3), 0), Some((7, 18, 8)));
    assert_eq!(next(CARRIER, Khz15, late(5), 0), Some((7, 18, 8)));
    assert_eq!(next(CARRIER, Khz30, late(0), 1 << 12), None);
    // A symbol of this carrier is two of the PRACH's.
    let (narrow, late) = (Carrier::new(1, Khz15, 24), |symbols| Pattern::new(5000).downlink(4, symbols));
    assert_eq!(next(narrow, Khz30, late(1), 0), Some((7, 9, 4)));
    assert_eq!(next(narrow, Khz30, late(4), 0), Some((7, 9, 14)));
    assert_eq!(next(narrow, Khz30, late(0), 1 << 5), Some((7, 9, 14)));
    assert_eq!(next(narrow, Khz30, late(0), 1 << 6), Some((7, 9, 18)));
}

#[test]
fn the_map_shows_the_symbols_that_the_preamble_overlaps() {
    for (format, starting_symbol, symbols, prbs) in [(Format::F1, 7, 14..78, 3), (Format::C2, 8, 8..13, 12)] {
        let mut grant = Grant::new(format, 0, 1);
        (grant.starting_symbol, grant.msg1_frequency_start) = (starting_symbol, 4);
        let map = Plan::new(&CARRIER, &grant).unwrap().element_map();
        assert_eq!(map.counts(0), [(Element::Prach, 12 * prbs * symbols.len())], "{format}");
        assert_eq!(map.symbol(0, symbols.start)[47..49], [None, Some(Element::Prach)]);
    }
}

#[test]
fn a_faulty_grant_or_schedule_is_refused_for_its_field() {
    let refuses = |format, change: fn(&mut Grant), message| {
        let mut grant = Grant::new(format, 0, 1);
        change(&mut grant);
        assert_refused(Plan::new(&CARRIER, &grant), message);
    };
    refuses(Format::F0, |it| it.slot = 3, "slot is 3, but must be the first of a PRACH slot");
    refuses(Format::F0, |it| it.starting_symbol = 2, "starting_symbol is 2, but must be 0 or 7");
    refuses(Format::B4, |it| it.starting_symbol = 3, "starting_symbol is 3, outside 0..=2");
    refuses(Format::F0, |it| it.msg1_subcarrier_spacing = Some(Khz30), "msg1_subcarrier_spacing_khz is for the short");
    refuses(
        Format::A1,
        |it| it.msg1_subcarrier_spacing = Some(Khz60),
        "msg1_subcarrier_spacing_khz is 60, but must be 15 or",
    );
    refuses(Format::A1, |it| it.sequence_length = Some(839), "sequence_length is 839");
    refuses(Format::A1, |it| it.sequence_length = Some(571), "carrier.n_prb is 24, outside 48..=275");
    refuses(Format::A1, |it| it.msg1_frequency_start = 13, "msg1_frequency_start is 13, outside 0..=12");
    refuses(Format::A1, |it| it.fdm_index = 2, "fdm_index is 2, outside 0..=1");
    refuses(Format::A1, |it| it.root_sequence_index = 138, "root_sequence_index is 138, outside 0..=137");
    refuses(Format::A1, |it| it.restricted_set = SETS[1], "restricted_set must be unrestricted");
    assert_refused(Plan::new(&Carrier::new(0, Khz120, 32), &Grant::default()), "format must be a short one");

    assert_refused(Schedule::new(&CARRIER, Table::Fr1Unpaired, 263, None), "config_index is 263, outside 0..=262");
    assert_refused(Schedule::new(&CARRIER, Table::Fr2, 0, None), "msg1_subcarrier_spacing_khz must be 15 or 30 in FR1");
    let schedule = Schedule::new(&CARRIER, Table::Fr1Paired, 0, None).unwrap();
    assert_refused(schedule.next(1024, 0), "frame is 1024");
    assert_refused(schedule.next(0, 20), "slot is 20");
    let other = Tdd::flexible(&Carrier::new(1, Khz15, 24)).unwrap();
    assert_refused(schedule.next_valid(0, 0, &Ue::default(), &other, |_| SlotMarks::default()), "tdd");
}

#[test]
fn a_wrong_buffer_or_carrier_is_refused_and_nothing_is_written() {
    let (config, grant) = (OfdmConfig::default(), Grant::new(Format::A2, 0, 1));
    let [plan, other] = [CARRIER, Carrier::new(1, Khz15, 24)].map(|carrier| Plan::new(&carrier, &grant).unwrap());
    let (mut transmitter, mut samples) = (Transmitter::new(&CARRIER, &config).unwrap(), vec![Complex32::I; 7680]);
    assert_refused(
        transmitter.transmit(&plan, &mut samples[1..]),
        "samples has length 7679, but must have length 7680",
    );
    assert_refused(transmitter.transmit(&other, &mut samples), "carrier.scs_khz is 15");
    assert_refused(transmitter.sequence(&plan, &mut samples[..839]), "sequence has length 839");
    assert!(samples.iter().all(|&sample| sample == Complex32::I));

    let mut receiver = Receiver::new(&CARRIER, &config, 2).unwrap();
    assert_refused(receiver.receive(&plan, &samples), "samples has length 7680, but must have length 15360");
    assert_refused(receiver.receive(&other, &samples.repeat(2)), "carrier.scs_khz is 15");
    assert_refused(receiver.receive_sequence(&plan, &samples[..4 * 139]), "sequence has length 556");
    assert_refused(receiver.set_false_alarm_rate(0.0), "false_alarm_rate");
    assert_refused(Receiver::new(&CARRIER, &config, 9), "antennas is 9");
    assert_refused(Receiver::new(&CARRIER, &super::config(512, 0.0), 1), "gain");
    assert_refused(Transmitter::new(&CARRIER, &super::config(256, 1.0)), "fft_size is 256");
}
