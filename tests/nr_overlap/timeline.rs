//! The timeline conditions of TS 38.213 §9.2.5, at 30 kHz unless a test says otherwise.

use ulphy::nr::Capability;
use ulphy::nr::overlap::{Acknowledged, CsiTiming, Deadline, DownlinkEnd, Pdsch, PdschDmrs, Request};

use super::*;

/// (2048 + 144) · 64 / 2 T_c.
const SYMBOL: i32 = 70_144;

fn ended(lead_tc: i32) -> DownlinkEnd {
    DownlinkEnd::new(lead_tc, SubcarrierSpacing::Khz30)
}

/// The deadline that HARQ-ACK in symbols 12 and 13 misses beside `pusch`, with S_0 and the shortfall.
fn missed(acknowledged: &[Acknowledged], pusch: Pusch, reports: &[Report]) -> Option<(Deadline, u8, u64)> {
    let (mut ack, puschs) = (ack("1", SHORT).unwrap(), [pusch]);
    ack.acknowledged = acknowledged;
    let decision = decide(&config(), slot!(ack: Some(ack), reports: reports, puschs: &puschs));
    decision.violation().map(|it| (it.deadline, it.first_symbol, it.short_by_tc))
}

/// `run` keeps `deadline` with a lead of `least` before symbol `first`, and misses it with one T_c less.
#[track_caller]
fn assert_edge(least: i32, deadline: Deadline, first: u8, run: impl Fn(i32) -> Option<(Deadline, u8, u64)>) {
    assert_eq!([run(least), run(least - 1)], [None, Some((deadline, first, 1))]);
}

#[test]
fn a_pdsch_needs_n1_and_d11_and_one_more_symbol() {
    for (capability, dmrs, d11, least) in [
        (Capability::One, PdschDmrs::FrontLoaded, 0, 11 * SYMBOL),
        (Capability::One, PdschDmrs::Additional, 3, 17 * SYMBOL),
        (Capability::Two, PdschDmrs::FrontLoaded, 0, 11 * SYMBOL / 2),
    ] {
        assert_edge(least, Deadline::Pdsch, 0, |lead| {
            let mut pdsch = Pdsch::new(ended(lead), None);
            (pdsch.capability, pdsch.dmrs, pdsch.d11) = (capability, dmrs, d11);
            missed(&[Acknowledged::Pdsch(pdsch)], data(0, 14), &[])
        });
    }
}

/// At 15 kHz N_1 is 8. Symbol 2 starts 16 κ after two plain symbols, for the first one's longer CP.
#[test]
fn the_smallest_spacing_and_the_earliest_channel_count() {
    assert_edge(9 * 2 * SYMBOL - (2 * SYMBOL + 1024), Deadline::Pdsch, 2, |lead| {
        let pdsch = Pdsch::new(DownlinkEnd::new(lead, SubcarrierSpacing::Khz15), None);
        missed(&[Acknowledged::Pdsch(pdsch)], data(2, 12), &[])
    });
}

/// N is 12. The PUSCH has capability 2, so that its own time is the shorter.
#[test]
fn a_release_needs_n_and_one_more_symbol() {
    let mut pusch = data(0, 14);
    pusch.timing.capability = Capability::Two;
    assert_edge(13 * SYMBOL, Deadline::Release, 0, |lead| {
        missed(&[Acknowledged::Dci(ended(lead), Capability::One)], pusch, &[])
    });
}

/// N_2 is 12, and Z is 33 with d = 2.
#[test]
fn a_pusch_needs_its_preparation_or_its_csi_computed() {
    let triggered = [aperiodic(0, 0, ones(8))];
    for (reports, symbols, deadline) in [(&[][..], 14, Deadline::Preparation), (&triggered, 35, Deadline::Csi)] {
        assert_edge(symbols * SYMBOL, deadline, 0, |lead| {
            let mut pusch = data(0, 14);
            (pusch.timing.pdcch, pusch.timing.d21) = (Some(ended(lead)), 1);
            pusch.timing.csi = Some(CsiTiming::new(33, SubcarrierSpacing::Khz30));
            missed(&[], pusch, reports)
        });
    }
}

#[test]
fn pucchs_alone_need_n2_and_one_more_symbol_after_the_pdcch() {
    assert_edge(13 * SYMBOL, Deadline::Preparation, 0, |lead| {
        let acknowledged = [Acknowledged::Pdsch(Pdsch::new(ended(11 * SYMBOL), Some(ended(lead))))];
        let (mut ack, requests) = (ack("1", SHORT).unwrap(), [Request::new(1, format1(5, 0, 14), true)]);
        ack.acknowledged = &acknowledged;
        let violation = decide(&config(), slot!(ack: Some(ack), requests: &requests)).violation();
        violation.map(|it| (it.deadline, it.first_symbol, it.short_by_tc))
    });
}

#[test]
fn channels_that_do_not_overlap_have_no_such_conditions() {
    assert_eq!(missed(&[Acknowledged::Pdsch(Pdsch::new(ended(0), None))], data(0, 12), &[]), None);
}
