//! The resource for HARQ-ACK, and the order of merging (TS 38.213 §9.2.1, §9.2.3, §9.2.5).

use ulphy::nr::overlap::Request;

use ulphy::PrbRange;
use ulphy::nr::interlace::Interlaces;

use super::*;

#[test]
fn the_payload_picks_the_set_and_the_indicator_its_entry() {
    for (len, indicator, expected) in [
        (1, SHORT, format0(0, 12)),
        (2, LONG, format1(1, 0, 14)),
        (3, SHORT, format2(4, 12)),
        (20, LONG, format3(1, 0, 14)),
        (21, SHORT, format2(6, 12)),
    ] {
        let decision = decide(&config(), slot!(ack: ack(&"1".repeat(len), indicator)));
        assert_eq!((only_pucch(&decision).resource, fates(&decision)), (expected, vec![ON_PUCCH]));
        assert_eq!(decision.pucchs()[0].grant().slot, 4);
    }
}

/// With 19 resources, indicators 0 to 2 own three each and the others two.
#[test]
fn the_first_cce_picks_within_a_set_of_more_than_eight() {
    let resources: Vec<_> = (0..19).map(|prb| format0(prb, 12)).collect();
    let sets = [ResourceSet::new(&resources)];
    let config = Config::new(CARRIER, 1, &sets);
    for (value, cce, entry) in [(0, 0, 0), (0, 5, 0), (0, 6, 1), (2, 15, 8), (3, 7, 9), (3, 8, 10), (7, 15, 18)] {
        assert_eq!(config.ack_resource(2, Indicator::new(value).at_cce(cce, 16)), Ok(resources[entry]));
    }
}

/// 10 bits need 2 PRBs of 8; 12 bits and their 6 of CRC need 3.
#[test]
fn ack_takes_the_fewest_prbs() {
    for (len, prbs) in [(8, 1), (10, 2), (12, 3)] {
        assert_eq!(only_pucch(&decide(&config(), slot!(ack: ack(&"1".repeat(len), SHORT)))).prbs, prbs);
    }
}

#[test]
fn pucchs_apart_in_time_all_go_out() {
    let (requests, reports) = ([Request::new(1, format0(5, 10), true)], [periodic(0, format3(1, 0, 10), ones(5))]);
    let decision = decide(&config(), slot!(ack: ack("1", SHORT), requests: &requests, reports: &reports));
    assert_eq!(fates(&decision), [2, 1, 0].map(|index| Fate::Sent(Channel::Pucch(index))));
}

/// HARQ-ACK and CSI move to a resource that fills the slot, and only then meet the SR.
#[test]
fn a_merged_resource_merges_again() {
    let (first, second) = ([format0(0, 12)], [format3(1, 0, 14)]);
    let (sets, mut config) = ([ResourceSet::new(&first), ResourceSet::new(&second)], config());
    config.resource_sets = &sets;
    let (requests, reports) = ([Request::new(1, format0(5, 0), true)], [periodic(0, format2(1, 12), bits("0010"))]);
    let decision = decide(&config, slot!(ack: ack("10", 0), requests: &requests, reports: &reports));
    assert_eq!((only_pucch(&decision).uci, fates(&decision)), ("1010010".into(), vec![MERGED; 3]));
}

/// Of 51 PRBs, interlace 0 has 11 and the others 10. A PRB holds 72 bits, and the CRC takes 11.
#[test]
fn format_3_counts_the_eleventh_prb_of_an_interlace_but_does_not_send_it() {
    let mut config = config();
    config.carrier.interlaced = true;
    let resource = |first, second| {
        let mut format = Format3::default();
        (format.max_code_rate, format.second_interlace) = (Some(MaxCodeRate::R0p25), second);
        let allocation = Allocation::interlaced(Interlaces::new(&[first]).unwrap(), PrbRange::new(0, 51));
        Resource::new(allocation, SymbolRange::new(0, 14), Format::Three(format))
    };
    let prbs = |candidates: Candidates| {
        let decision = decide(&config, candidates);
        decision.pucchs().first().map(|output| Plan::new(&config.carrier, output.grant()).unwrap().prbs())
    };
    for (first, len, expected) in [(0, 781, 10), (0, 782, 20), (1, 709, 10), (1, 710, 20)] {
        assert_eq!(prbs(slot!(ack: Some(Ack::sps(ones(len), resource(first, Some(2)))))), Some(expected));
    }
    for (first, second, most, expected) in [(0, None, 781, 10), (1, Some(0), 1501, 20)] {
        let reports = |len| [periodic(0, resource(first, second), ones(len))];
        assert_eq!(prbs(slot!(reports: &reports(most))), Some(expected));
        assert_eq!(prbs(slot!(reports: &reports(most + 1))), None);
    }
}
