//! Bad input names its field.

use ulphy::nr::overlap::{Repeated, RepeatedUci, Request};

use super::*;

#[track_caller]
fn assert_refused(candidates: Candidates, field: &str) {
    assert_eq!(ulphy::nr::overlap::decide(&config(), &candidates).unwrap_err().field(), field);
}

#[test]
fn bad_uci_is_refused() {
    assert_refused(slot!(slot: 20), "slot");
    assert_refused(slot!(ack: ack("", SHORT)), "ack.bits");
    assert_refused(slot!(ack: ack("1", 2)), "ack.indicator.value");
    assert_refused(slot!(ack: Some(Ack::sps(ones(3), format0(0, 0)))), "ack.resource");

    let request = Request::new(1, format0(0, 0), true);
    assert_refused(slot!(requests: &[request; 9][..]), "requests");
    assert_refused(slot!(requests: &[request; 2][..]), "requests.id");
    assert_refused(slot!(requests: &[Request::new(1, format0(0, 13), true)][..]), "requests.resource");

    assert_refused(slot!(reports: &[periodic(48, format2(1, 0), ones(4))][..]), "reports.id");
    assert_refused(slot!(reports: &[periodic(0, format0(0, 0), ones(4))][..]), "reports.reporting");
    assert_refused(slot!(reports: &[aperiodic(0, 0, ones(4))][..]), "reports.reporting");
    assert_refused(
        slot!(repeated: &[Repeated::new(RepeatedUci::Ack, format1(0, 0, 14), ones(1), 1); 2][..]),
        "repeated.age",
    );
}

#[test]
fn bad_puschs_are_refused() {
    assert_refused(slot!(puschs: &[data(0, 8), data(7, 7)][..]), "puschs");
    assert_refused(slot!(puschs: &[without_data(0, 14)][..]), "puschs.grant");
    assert_refused(slot!(puschs: &[data(8, 7)][..]), "puschs.grant");
}

#[test]
fn lengths_alone_give_a_decision_but_no_payload() {
    let decision = decide(&config(), slot!(ack: Some(Ack::indicated(Bits::unknown(9), Indicator::new(SHORT)))));
    assert_eq!(decision.pucchs()[0].grant().uci_bits, 9);
    assert_eq!(decision.pucchs()[0].payload(&mut Buffer::new()).unwrap_err().field(), "ack.bits");
}
