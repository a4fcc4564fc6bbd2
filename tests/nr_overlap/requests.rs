//! Scheduling requests beside HARQ-ACK and CSI (TS 38.213 §9.2.4, §9.2.5.1).

use ulphy::Verdict;
use ulphy::nr::overlap::Request;
use ulphy::nr::pucch::{Receiver, Transmitter};

use super::*;

const NEGATIVE: Fate = Fate::Dropped(Reason::NegativeRequest);

#[test]
fn a_request_alone_is_sent_only_if_positive() {
    let [positive, negative] = [true, false].map(|is_positive| [Request::new(1, format1(5, 0, 14), is_positive)]);
    let pucch = only_pucch(&decide(&config(), slot!(requests: &positive)));
    assert_eq!((pucch.resource, pucch.uci.as_str(), pucch.sr), (format1(5, 0, 14), "", true));
    let decision = decide(&config(), slot!(requests: &negative));
    assert_eq!((decision.pucchs().len(), fates(&decision)), (0, vec![NEGATIVE]));
}

#[test]
fn two_bits_of_ack_meet_a_request_in_each_pair_of_formats() {
    let (short, long) = (format0(5, 12), format1(5, 0, 14));
    for (indicator, own, is_positive, resource, sr, expected) in [
        (SHORT, short, true, format0(0, 12), true, [ON_PUCCH, MERGED]),
        (SHORT, long, true, format0(0, 12), true, [ON_PUCCH, MERGED]),
        (SHORT, short, false, format0(0, 12), false, [ON_PUCCH, NEGATIVE]),
        (LONG, short, true, format1(1, 0, 14), false, [ON_PUCCH, Fate::Dropped(Reason::AckInFormat1)]),
        (LONG, long, true, long, true, [MERGED, ON_PUCCH]),
        (LONG, long, false, format1(1, 0, 14), false, [ON_PUCCH, NEGATIVE]),
    ] {
        let requests = [Request::new(1, own, is_positive)];
        let decision = decide(&config(), slot!(ack: ack("01", indicator), requests: &requests));
        let pucch = only_pucch(&decision);
        assert_eq!((pucch.resource, pucch.uci.as_str(), pucch.sr), (resource, "01", sr));
        assert_eq!(fates(&decision), expected);
    }
}

#[test]
fn the_decided_grant_lets_a_receiver_read_ack_and_request() {
    let (short, long) = (format0(5, 12), format1(5, 0, 14));
    for (indicator, own, is_positive) in
        [(SHORT, short, true), (SHORT, short, false), (SHORT, long, true), (LONG, long, true)]
    {
        let requests = [Request::new(1, own, is_positive)];
        let decision = decide(&config(), slot!(ack: ack("01", indicator), requests: &requests));
        let (output, mut buffer) = (&decision.pucchs()[0], Buffer::new());
        let (plan, mut grid) = (Plan::new(&CARRIER, output.grant()).unwrap(), CARRIER.grid(1).unwrap());
        Transmitter::new(&CARRIER).unwrap().transmit(&plan, &output.payload(&mut buffer).unwrap(), &mut grid).unwrap();

        let (mut receiver, mut received) = (Receiver::new(&CARRIER, 1).unwrap(), [0]);
        let reception = receiver.receive(&plan, &grid).unwrap();
        assert_eq!(reception.uci(&mut received), Ok(Verdict::Detected));
        assert_eq!((digits(&received, 2).as_str(), reception.sr()), ("01", Ok(is_positive)));
    }
}

/// Three occasions take ⌈log2 4⌉ = 2 bits, in the order of their identities.
#[test]
fn request_bits_follow_a_longer_ack() {
    for (positive, expected) in [(0, "10100"), (2, "10101"), (5, "10110"), (7, "10111")] {
        let requests = [7, 2, 5].map(|id| Request::new(id, format0(id.into(), 12), id == positive));
        let decision = decide(&config(), slot!(ack: ack("101", SHORT), requests: &requests));
        assert_eq!((only_pucch(&decision).uci.as_str(), decision.pucchs()[0].request_bits()), (expected, 2));
    }
}

#[test]
fn a_negative_request_counts_only_where_it_overlaps() {
    for (start, resource) in [(10, format2(4, 12)), (11, format2(6, 12))] {
        let requests = [Request::new(1, format0(5, start), false)];
        let decision = decide(&config(), slot!(ack: ack(&"1".repeat(20), SHORT), requests: &requests));
        assert_eq!(only_pucch(&decision).resource, resource);
    }
}

/// K is 1 either way: the receiver cannot know of the first SR, which ends before the HARQ-ACK.
#[test]
fn a_negative_request_counts_whatever_another_that_it_overlaps() {
    for is_positive in [false, true] {
        let requests = [Request::new(1, format1(5, 0, 7), is_positive), Request::new(2, format1(6, 4, 10), false)];
        let decision = decide(&config(), slot!(ack: ack("10101", SHORT), requests: &requests));
        assert_eq!(decision.pucchs().len(), 1 + usize::from(is_positive));
        assert_eq!(decision.pucchs().last().unwrap().grant().uci_bits, 6);
    }
}

#[test]
fn what_only_a_dropped_report_joined_goes_out_apart() {
    // The merged PUCCH would hold 8 bits.
    let (first, second) = ([format1(1, 0, 4)], [format2(1, 5)]);
    let sets = [ResourceSet::new(&first), ResourceSet::new(&second)];
    let mut config = Config::new(CARRIER, 0x4601, &sets);
    config.simultaneous_ack_csi = true;
    let (requests, reports) = ([Request::new(1, format0(5, 12), true)], [periodic(0, format3(1, 0, 14), ones(20))]);
    let decision = decide(&config, slot!(ack: ack("1", 0), requests: &requests, reports: &reports));
    assert_eq!(fates(&decision), [ON_PUCCH, Fate::Sent(Channel::Pucch(1)), Fate::Dropped(Reason::CodeRate)]);
}

#[test]
fn request_bits_go_before_csi() {
    let (requests, reports) = ([Request::new(1, format0(5, 3), true)], [periodic(0, format2(2, 3), bits("0001"))]);
    let decision = decide(&config(), slot!(requests: &requests, reports: &reports));
    assert_eq!((only_pucch(&decision).uci, fates(&decision)), ("10001".into(), vec![MERGED, ON_PUCCH]));
}

#[test]
fn of_two_positive_requests_the_lower_identity_is_sent() {
    let requests = [4, 3].map(|id| Request::new(id, format0(id.into(), 12), true));
    assert_eq!(fates(&decide(&config(), slot!(requests: &requests))), [Fate::Dropped(Reason::OtherRequest), ON_PUCCH]);
}
