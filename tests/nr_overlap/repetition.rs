//! Repeated PUCCHs (TS 38.213 §9.2.6), and the proposal to merge onto them.

use ulphy::nr::direction::{FrameSlot, Pattern, SymbolSet, Tdd};
use ulphy::nr::overlap::{Repeated, RepeatedUci, Request};
use ulphy::nr::pucch;

use super::*;

const LOST: Fate = Fate::Dropped(Reason::Repetition);

fn repeated_ack(resource: Resource, digits: &str, age: u16) -> Repeated<'static> {
    Repeated::new(RepeatedUci::Ack, resource, bits(digits), age)
}

fn repeated_report(id: u8, resource: Resource, age: u16) -> Repeated<'static> {
    Repeated::new(RepeatedUci::Report(periodic(id, resource, ones(4)).priority()), resource, ones(4), age)
}

#[test]
fn ack_beats_a_request_which_beats_csi_by_its_priority() {
    let repeated = [
        repeated_report(1, format3(1, 0, 14), 3),
        repeated_report(0, format3(2, 0, 14), 2),
        Repeated::new(RepeatedUci::Request, format1(5, 0, 14), Bits::default(), 1),
        repeated_ack(format1(6, 0, 14), "1", 0),
    ];
    for count in 1..=4 {
        let decision = decide(&config(), slot!(repeated: &repeated[..count]));
        let pucch = only_pucch(&decision);
        assert_eq!(fates(&decision), [vec![LOST; count - 1], vec![ON_PUCCH]].concat());
        assert_eq!((pucch.resource, pucch.sr), (repeated[count - 1].resource, count == 3));
    }
}

#[test]
fn a_single_slot_pucch_is_never_multiplexed_and_loses_a_tie() {
    for (other, expected) in [
        (repeated_report(0, format3(1, 0, 14), 1), [ON_PUCCH, LOST]),
        (repeated_ack(format1(6, 0, 14), "0", 1), [LOST, ON_PUCCH]),
    ] {
        assert_eq!(fates(&decide(&config(), slot!(ack: ack("1", SHORT), repeated: &[other]))), expected);
    }
}

#[test]
fn a_negative_request_displaces_nothing() {
    let (requests, repeated) = ([Request::new(1, format0(5, 12), false)], [repeated_report(0, format3(1, 0, 14), 1)]);
    let decision = decide(&config(), slot!(requests: &requests, repeated: &repeated));
    assert_eq!(fates(&decision), [Fate::Dropped(Reason::NegativeRequest), ON_PUCCH]);
}

#[test]
fn a_repetition_drops_only_the_pusch_that_it_overlaps() {
    let (repeated, puschs) = ([repeated_report(0, format3(1, 0, 4), 1)], [data(3, 4), data(7, 7)]);
    assert_eq!(fates(&decide(&config(), slot!(repeated: &repeated, puschs: &puschs))), [ON_PUCCH, LOST, ON_PUSCH]);
}

#[test]
fn a_repetition_that_has_lost_drops_no_pusch() {
    let (repeated, puschs) = ([repeated_report(0, format3(1, 0, 14), 1)], [data(0, 7)]);
    let decision = decide(&config(), slot!(ack: ack("1", SHORT), repeated: &repeated, puschs: &puschs));
    assert_eq!(fates(&decision), [ON_PUCCH, LOST, ON_PUSCH]);
}

fn proposal() -> Config<'static> {
    let mut config = config();
    config.proposals.merge_onto_repetition = true;
    config
}

/// The second set ends at 20 bits.
#[test]
fn the_proposal_merges_while_the_set_is_unchanged() {
    let repeated = [repeated_ack(format3(1, 0, 14), "0100", 1)];
    for (len, fate, kept) in [(16, MERGED, 16), (17, LOST, 0)] {
        let reports = [periodic(0, format2(4, 3), ones(len))];
        let decision = decide(&proposal(), slot!(reports: &reports, repeated: &repeated));
        assert_eq!(
            (only_pucch(&decision).uci, fates(&decision)),
            ("0100".to_owned() + &"1".repeat(kept), vec![fate, ON_PUCCH])
        );
    }
}

#[test]
fn under_the_proposal_a_repetition_wins_even_against_ack() {
    let repeated = [repeated_report(0, format3(1, 0, 14), 1)];
    let decision = decide(&proposal(), slot!(ack: ack("00", SHORT), repeated: &repeated));
    assert_eq!((only_pucch(&decision).uci, fates(&decision)), ("001111".into(), vec![MERGED, ON_PUCCH]));
    let decision = decide(&proposal(), slot!(ack: ack(&"0".repeat(17), SHORT), repeated: &repeated));
    assert_eq!(fates(&decision), [LOST, ON_PUCCH]);
}

#[test]
fn the_repetitions_that_are_left_are_sent_and_combined() {
    // A report of four slots in a pattern of DDDSU, whose second repetition loses to a HARQ-ACK.
    let tdd = Tdd::new(&CARRIER, CARRIER.spacing, Pattern::new(2500).downlink(3, 10).uplink(1, 2), None).unwrap();
    let mut resource = format3(1, 0, 14);
    resource.allocation = Allocation::hopping(30, 1, 40);
    let (mut first, mut ages) = (pucch::Grant::new(0x4601, resource, 4), [0; 4]);
    (first.slot, first.repetition) = (14, pucch::Repetition::new(4).with_inter_slot_hopping());
    let ssb = |at: FrameSlot| SymbolSet::from_bits(if at == FrameSlot::new(0, 4) { 0b1111_0000 } else { 0 });
    tdd.repetition_ages(FrameSlot::new(1023, 14), resource.symbols, ssb, &mut ages).unwrap();
    assert_eq!(ages, [0, 5, 15, 20]);

    let (mut transmitter, mut receiver) =
        (pucch::Transmitter::new(&CARRIER).unwrap(), pucch::Receiver::new(&CARRIER, 1).unwrap());
    let (mut combiner, mut report, mut starts) = (pucch::Combiner::new(), [0], Vec::new());
    for age in ages {
        let plan = Plan::new(&CARRIER, &first.after(&CARRIER, age)).unwrap();
        let (repeated, mut candidates) =
            ([repeated_report(0, plan.resource(), age)], Candidates::new(plan.grant().slot));
        (candidates.repeated, candidates.ack) = (&repeated, ack("1", SHORT).filter(|_| age == 5));
        let decision = decide(&config(), candidates);
        if decision.fate(Candidate::Repeated(0)) != Some(LOST) {
            let (output, mut grid) = (&decision.pucchs()[0], CARRIER.grid(1).unwrap());
            let sent = Plan::new(&CARRIER, output.grant()).unwrap();
            transmitter.transmit(&sent, &output.payload(&mut Buffer::new()).unwrap(), &mut grid).unwrap();
            starts.push(grid.iter().position(|value| value.norm() > 0.0).unwrap() / 12);
            let reception = receiver.receive_repetition(&plan, &grid, &mut combiner).unwrap();
            assert!(reception.uci(&mut report).unwrap().is_reliable());
        }
    }
    assert_eq!((starts, report, combiner.slots()), (vec![30, 40, 30], [0xf0], 3));

    let never = tdd.repetition_ages(FrameSlot::new(0, 0), resource.symbols, |_| SymbolSet::from_bits(1), &mut ages);
    assert_eq!((never.unwrap_err().field(), ages), ("repetition.slots", [0, 5, 15, 20]));
}
