//! UCI on PUSCH (TS 38.213 §9, §9.3; TS 38.214 §5.2.3, §5.2.5).

use ulphy::nr::overlap::{BetaOffsets, Request};
use ulphy::nr::pusch::{Alpha, CgUci};

use super::*;

/// HARQ-ACK, part 1 and part 2 of the slot's one transmission.
#[track_caller]
fn uci_fields(decision: &Decision) -> [String; 3] {
    let ([], [output]) = (decision.pucchs(), decision.puschs()) else { panic!("{:?}", fates(decision)) };
    let (uci, mut buffer) = (output.grant().uci, Buffer::new());
    let payload = output.payload(&[], &mut buffer).unwrap();
    [digits(payload.ack, uci.ack_bits), digits(payload.csi1, uci.csi1_bits), digits(payload.csi2, uci.csi2_bits)]
}

fn on(cell: u8, scheduling: Scheduling, mut pusch: Pusch<'static>) -> Pusch<'static> {
    (pusch.cell, pusch.scheduling) = (cell, scheduling);
    pusch
}

#[test]
fn a_pusch_takes_ack_and_csi_but_no_request() {
    let (requests, reports) = ([Request::new(1, format0(5, 12), true)], [periodic(0, format2(1, 12), bits("0010"))]);
    let puschs = [data(0, 13)];
    let decision =
        decide(&config(), slot!(ack: ack("10", SHORT), requests: &requests, reports: &reports, puschs: &puschs));
    assert_eq!(uci_fields(&decision), ["10", "0010", ""]);
    assert_eq!(fates(&decision), [MOVED, Fate::Dropped(Reason::OverlapsPusch), MOVED, ON_PUSCH]);
}

#[test]
fn a_pucch_after_the_pusch_stays() {
    let puschs = [data(0, 12)];
    assert_eq!(fates(&decide(&config(), slot!(ack: ack("10", SHORT), puschs: &puschs))), [ON_PUCCH, ON_PUSCH]);
}

/// On the PUCCH's own carrier the reports collide, and priority is the reason.
#[test]
fn a_pusch_with_its_own_csi_takes_ack_alone() {
    let reports = [periodic(0, format2(1, 12), bits("0010")), aperiodic(1, 0, bits("111"))];
    for (cell, reason) in [(0, Reason::CsiPriority), (1, Reason::PuschHasCsi)] {
        let puschs = [on(cell, Scheduling::Dynamic, data(0, 14))];
        let decision = decide(&config(), slot!(ack: ack("10", SHORT), reports: &reports, puschs: &puschs));
        assert_eq!(uci_fields(&decision), ["10", "111", ""]);
        assert_eq!(fates(&decision), [MOVED, Fate::Dropped(reason), ON_PUSCH, ON_PUSCH]);
    }
}

/// The periodic report survives, since the PUSCH is gone before priorities are compared.
#[test]
fn a_positive_request_drops_a_pusch_without_data_on_any_cell() {
    let reports = [periodic(0, format2(1, 0), ones(4)), aperiodic(1, 0, ones(8))];
    let dropped = Fate::Dropped(Reason::PositiveRequest);
    for cell in [0, 1] {
        let (requests, puschs) =
            ([Request::new(1, format0(5, 12), true)], [on(cell, Scheduling::Dynamic, without_data(0, 14))]);
        let decision = decide(&config(), slot!(requests: &requests, reports: &reports, puschs: &puschs));
        assert_eq!(fates(&decision), [Fate::Sent(Channel::Pucch(1)), ON_PUCCH, dropped, dropped]);
    }
    let (requests, puschs) = ([Request::new(1, format0(5, 12), false)], [without_data(0, 14)]);
    let decision = decide(&config(), slot!(requests: &requests, reports: &reports, puschs: &puschs));
    assert_eq!(decision.fate(Candidate::Pusch(0)), Some(ON_PUSCH));
}

#[test]
fn the_host_has_aperiodic_csi_or_else_is_dynamic_on_the_lowest_cell_and_earliest() {
    let puschs = [
        on(0, Scheduling::Configured, data(0, 14)),
        on(2, Scheduling::Dynamic, data(0, 14)),
        on(1, Scheduling::Dynamic, data(7, 7)),
        on(1, Scheduling::Dynamic, data(2, 5)),
    ];
    let triggered = [aperiodic(0, 1, ones(8))];
    for (count, reports, host) in [(1, &[][..], 0), (2, &[], 1), (3, &[], 2), (4, &[], 3), (4, &triggered, 1)] {
        let decision = decide(&config(), slot!(ack: ack("1", LONG), reports: reports, puschs: &puschs[..count]));
        let hosts = decision.puschs().iter().filter(|output| output.grant().uci.ack_bits == 1);
        assert_eq!(hosts.map(|output| output.candidate()).collect::<Vec<_>>(), [host]);
    }
}

#[test]
fn semi_persistent_csi_and_configured_grants_give_way_on_their_cell() {
    let puschs = [on(0, Scheduling::Configured, without_data(0, 14)), data(4, 4)];
    let reports = [Report::new(0, Reporting::SemiPersistentOnPusch { pusch: 0 }, ones(8))];
    let dropped = Fate::Dropped(Reason::OtherPusch);
    assert_eq!(fates(&decide(&config(), slot!(reports: &reports, puschs: &puschs))), [dropped, dropped, ON_PUSCH]);
    let puschs = [on(0, Scheduling::Configured, data(0, 14)), data(4, 4)];
    assert_eq!(fates(&decide(&config(), slot!(puschs: &puschs))), [dropped, ON_PUSCH]);
}

#[test]
fn ack_joins_cg_uci_only_if_configured() {
    for (may_join, expected) in
        [(true, [MOVED, ON_PUSCH]), (false, [ON_PUCCH, Fate::Dropped(Reason::NoCgUciMultiplexing)])]
    {
        let mut puschs = [on(0, Scheduling::Configured, data(0, 14))];
        (puschs[0].grant.uci.cg_uci, puschs[0].cg_uci_multiplexing) = (Some(CgUci::default()), may_join);
        assert_eq!(fates(&decide(&config(), slot!(ack: ack("1", SHORT), puschs: &puschs))), expected);
    }
}

#[test]
fn the_payload_picks_the_beta_offsets() {
    let mut puschs = [data(0, 14)];
    puschs[0].beta_offsets = Some(BetaOffsets::new([1, 2, 3], [4, 5], [6, 7]));
    for (len, expected) in [(2, [1, 4, 6]), (3, [2, 4, 6]), (11, [2, 4, 6]), (12, [3, 5, 7])] {
        let mut reports = [aperiodic(0, 0, ones(len))];
        reports[0].part2[0] = ones(len);
        let decision = decide(&config(), slot!(ack: ack(&"1".repeat(len), SHORT), reports: &reports, puschs: &puschs));
        let beta = decision.puschs()[0].grant().uci.beta_index;
        assert_eq!([beta.ack, beta.csi1, beta.csi2], expected);
    }
}

#[test]
fn part_2_has_every_wideband_group_before_any_subband() {
    let (mut reports, puschs) = ([aperiodic(7, 0, bits("11")), aperiodic(3, 0, bits("001"))], [data(0, 14)]);
    (reports[0].part2, reports[1].part2) = (["111", "10", "0"].map(bits), ["00", "01", "1101"].map(bits));
    let decision = decide(&config(), slot!(reports: &reports, puschs: &puschs));
    assert_eq!(uci_fields(&decision), ["", "00111", &["00", "111", "01", "1101", "10", "0"].concat()]);
}

/// What each of two reports loses of part 2, with β = 2 and 20 bits of part 1. The first has 15 bits and then
/// `last` for its odd subbands; the second has 10, 5 and 100.
fn omissions(mut pusch: Pusch, last: usize) -> [u16; 2] {
    pusch.beta_offsets = Some(BetaOffsets::new([5; 3], [5; 2], [5; 2]));
    let (mut reports, puschs) = ([aperiodic(0, 0, ones(10)), aperiodic(1, 0, ones(10))], [pusch]);
    (reports[0].part2, reports[1].part2) = ([10, 5, last].map(ones), [10, 5, 100].map(ones));
    let decision = decide(&config(), slot!(reports: &reports, puschs: &puschs));
    [0, 1].map(|index| match decision.fate(Candidate::Report(index)) {
        Some(Fate::Trimmed { reason: Reason::CodeRate, omitted_bits, .. }) => omitted_bits,
        Some(ON_PUSCH) => 0,
        other => panic!("{other:?}"),
    })
}

/// A bit takes 2 · 1560 / 1600 REs. α leaves 780 and part 1 takes 61, so part 2 may have 357 bits and its CRC.
#[test]
fn beside_data_part_2_is_omitted_when_alpha_would_cap_it() {
    let mut pusch = data(0, 14);
    (pusch.grant.uci.alpha, pusch.grant.ulsch.as_mut().unwrap().block_bits) = (Alpha::F0p5, Some(1584));
    for (last, expected) in [(227, [0, 0]), (228, [0, 100]), (328, [0, 105]), (333, [333, 105])] {
        assert_eq!(omissions(pusch, last), expected);
    }
}

/// Part 1 takes 61 of 1560 REs. Below R / β, the other 2998 coded bits hold 758 bits and their CRC.
#[test]
fn without_data_part_2_is_omitted_down_to_the_threshold_code_rate() {
    for (last, expected) in [(628, [0, 0]), (629, [0, 100])] {
        assert_eq!(omissions(without_data(0, 14), last), expected);
    }
}
