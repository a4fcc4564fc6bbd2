//! CSI on PUCCH (TS 38.213 §9.2.5, §9.2.5.2; TS 38.214 §5.2.5).

use ulphy::nr::overlap::Request;

use super::*;

const OUTRANKED: Fate = Fate::Dropped(Reason::CsiPriority);
const NO_ROOM: Fate = Fate::Dropped(Reason::CodeRate);

/// 3072 y + 1536 k + 48 c + s.
#[test]
fn priority_follows_the_formula() {
    for (reporting, is_beam_report, cell, id, value) in [
        (Reporting::Aperiodic { pusch: 0 }, true, 0, 0, 3072),
        (Reporting::SemiPersistentOnPusch { pusch: 0 }, false, 0, 1, 10753),
        (Reporting::SemiPersistent(format2(1, 0)), true, 2, 3, 12387),
        (Reporting::Periodic(format2(1, 0)), false, 31, 47, 18431),
    ] {
        let mut report = Report::new(id, reporting, ones(4));
        (report.is_beam_report, report.cell) = (is_beam_report, cell);
        assert_eq!(report.priority().value(), value);
    }
}

#[test]
fn at_most_two_reports_go_out_and_one_of_two_has_format_2() {
    let second = Fate::Sent(Channel::Pucch(1));
    for (resources, expected) in [
        ([format2(1, 0), format2(1, 1), format3(1, 4, 4)], [ON_PUCCH, OUTRANKED, second]),
        ([format2(1, 0), format2(1, 2), format2(1, 4)], [ON_PUCCH, second, OUTRANKED]),
        ([format3(1, 0, 4), format3(1, 4, 4), format2(1, 8)], [ON_PUCCH, OUTRANKED, second]),
    ] {
        let reports = [0, 1, 2].map(|id| periodic(id, resources[usize::from(id)], ones(4)));
        assert_eq!(fates(&decide(&config(), slot!(reports: &reports))), expected);
    }
}

/// The list's resources hold 72 and 16 bits. Twice 30 bits and 11 of CRC fit the larger, twice 31 do not.
#[test]
fn colliding_reports_take_the_smallest_multi_csi_resource_that_holds_them() {
    let (list, mut config) = ([format3(1, 0, 14), format2(2, 6)], config());
    config.multi_csi = &list;
    for (len, resource, lesser) in
        [(5, list[1], MERGED), (6, list[0], MERGED), (30, list[0], MERGED), (31, list[0], NO_ROOM)]
    {
        let reports = [periodic(9, format2(6, 0), ones(len)), periodic(1, format2(6, 1), bits(&"0".repeat(len)))];
        let decision = decide(&config, slot!(reports: &reports));
        let (pucch, kept) = (only_pucch(&decision), if lesser == MERGED { len } else { 0 });
        assert_eq!((pucch.resource, pucch.uci), (resource, "0".repeat(len) + &"1".repeat(kept)));
        assert_eq!(fates(&decision), [lesser, MERGED]);
    }
}

#[test]
fn csi_joins_indicated_ack_on_the_fewest_prbs() {
    let reports = [periodic(0, format2(3, 11), bits("0001"))];
    let decision = decide(&config(), slot!(ack: ack("10", SHORT), reports: &reports));
    let pucch = only_pucch(&decision);
    assert_eq!((pucch.resource, pucch.prbs, pucch.uci.as_str()), (format2(4, 12), 1, "100001"));
    assert_eq!(fates(&decision), [MERGED; 2]);
}

#[test]
fn sps_ack_joins_csi_on_all_its_prbs() {
    let reports = [periodic(0, format2(3, 11), bits("0001"))];
    let decision = decide(&config(), slot!(ack: Some(Ack::sps(bits("1"), format0(0, 12))), reports: &reports));
    let pucch = only_pucch(&decision);
    assert_eq!((pucch.resource, pucch.prbs, pucch.uci.as_str()), (format2(3, 11), 3, "10001"));
    assert_eq!(fates(&decision), [MERGED, ON_PUCCH]);
}

#[test]
fn sps_ack_across_two_reports_joins_the_better() {
    let reports = [periodic(1, format2(1, 0), ones(4)), periodic(0, format2(1, 4), ones(4))];
    let decision = decide(&config(), slot!(ack: Some(Ack::sps(bits("1"), format1(0, 0, 14))), reports: &reports));
    assert_eq!(fates(&decision), [MERGED, OUTRANKED, ON_PUCCH]);
}

#[test]
fn without_simultaneous_ack_and_csi_a_report_must_not_overlap_nor_be_a_second_long_pucch() {
    let mut config = config();
    config.simultaneous_ack_csi = false;
    for (own, csi, is_sent) in [
        (format0(0, 12), format2(1, 11), false),
        (format0(0, 12), format3(1, 0, 4), true),
        (format1(0, 10, 4), format3(1, 0, 4), false),
        (format1(0, 10, 4), format2(1, 0), true),
        (format1(0, 10, 4), format2(1, 9), false),
    ] {
        let reports = [periodic(0, csi, ones(4))];
        let decision = decide(&config, slot!(ack: Some(Ack::sps(bits("1"), own)), reports: &reports));
        let expected = if is_sent { ON_PUCCH } else { Fate::Dropped(Reason::NoSimultaneousAckCsi) };
        assert_eq!(decision.fate(Candidate::Report(0)), Some(expected));
    }
}

/// The resource holds 48 bits: 11 of CRC, 4 of HARQ-ACK and 33 of CSI.
#[test]
fn a_report_over_the_code_rate_is_omitted() {
    for (len, fate, uci_bits) in [(13, MERGED, 37), (14, NO_ROOM, 24)] {
        let reports = [periodic(0, format2(6, 11), ones(20)), periodic(1, format2(6, 11), ones(len))];
        let (list, mut config) = ([format3(1, 0, 14)], config());
        config.multi_csi = &list;
        let decision = decide(&config, slot!(ack: ack("0000", SHORT), reports: &reports));
        let pucch = only_pucch(&decision);
        assert_eq!((pucch.uci.len(), pucch.prbs, fates(&decision)), (uci_bits, 6, vec![MERGED, MERGED, fate]));
    }
}

fn two_part(groups: [usize; 3]) -> [Report<'static>; 1] {
    let mut report = periodic(0, format3(4, 0, 14), ones(9));
    report.part2 = groups.map(ones);
    [report]
}

/// Of 144 bits, 11 go to HARQ-ACK and part 1, and 11 to the CRC of part 2. That leaves it 122.
#[test]
fn part_2_is_omitted_level_by_level() {
    for (groups, kept) in [([22, 50, 50], 122), ([23, 50, 50], 73), ([73, 50, 50], 73), ([123, 1, 1], 0)] {
        let reports = two_part(groups);
        let decision = decide(&config(), slot!(ack: ack("00", LONG), reports: &reports));
        let (pucch, omitted_bits) = (only_pucch(&decision), (groups.iter().sum::<usize>() - kept) as u16);
        assert_eq!((pucch.uci.as_str(), pucch.csi2.len(), pucch.prbs), ("00111111111", kept, 2));
        let trimmed = Fate::Trimmed { channel: Channel::Pucch(0), reason: Reason::CodeRate, omitted_bits };
        assert_eq!(fates(&decision)[1], if omitted_bits == 0 { MERGED } else { trimmed });
    }
}

/// With 9 bits at rank 1 the payload stays in the second set; with 51 it takes both PRBs of the third.
#[test]
fn rank_1_sizes_the_resource_whatever_the_rank() {
    for (groups, at_rank1, resource, prbs) in [
        ([30, 0, 0], [9, 0, 0], format3(1, 0, 14), 1),
        ([60, 0, 0], [50, 0, 0], format3(2, 0, 14), 1),
        ([5, 0, 0], [51, 0, 0], format3(2, 0, 14), 2),
    ] {
        let mut reports = two_part(groups);
        reports[0].part2_at_rank1 = Some(at_rank1);
        let pucch = only_pucch(&decide(&config(), slot!(ack: ack("00", LONG), reports: &reports)));
        assert_eq!((pucch.resource, pucch.prbs, pucch.csi2.len()), (resource, prbs, groups[0]));
    }
}

#[test]
fn format_2_leaves_part_2_behind() {
    let reports = two_part([2, 3, 4]);
    let decision = decide(&config(), slot!(ack: ack("00", SHORT), reports: &reports));
    let trimmed = Fate::Trimmed { channel: Channel::Pucch(0), reason: Reason::Format2, omitted_bits: 9 };
    assert_eq!((only_pucch(&decision).csi2, fates(&decision)), (String::new(), vec![MERGED, trimmed]));
}

/// The report's 8 bits fill its own resource, which the SR joins first. HARQ-ACK's resource holds 32.
#[test]
fn only_the_last_resource_of_a_merge_omits_csi() {
    let (requests, reports) = ([Request::new(1, format1(5, 0, 12), true)], [periodic(0, format2(1, 11), ones(8))]);
    let decision = decide(&config(), slot!(ack: ack("00", SHORT), requests: &requests, reports: &reports));
    assert_eq!((only_pucch(&decision).uci, fates(&decision)), ("00111111111".into(), vec![MERGED; 3]));
}
