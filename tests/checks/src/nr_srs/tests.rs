use ulphy::nr::srs::{Grant, Plan, Receiver, Transmitter};
use ulphy::nr::{Carrier, SequenceHopping, SubcarrierSpacing};
use ulphy::{Complex32, PrbRange};

use super::{check, check_receiver, plan_both};
use crate::{property, sounding};

const CARRIER: Carrier = Carrier::new(37, SubcarrierSpacing::Khz30, 51);

fn changed(mut grant: Grant, change: impl FnOnce(&mut Grant)) -> Grant {
    change(&mut grant);
    grant
}

fn starts(carrier: &Carrier, grant: Grant) -> Vec<u16> {
    Plan::new(carrier, &grant).unwrap().allocations().map(|(_, prbs)| prbs.start).collect()
}

#[test]
fn the_grid_is_the_references() {
    property(120, check);
}

#[test]
fn a_flat_channel_is_found_at_any_gain_and_delay() {
    property(60, check_receiver);
}

#[test]
fn every_bandwidth_is_the_references() {
    let carrier = Carrier::new(1, SubcarrierSpacing::Khz15, 272);
    for (c_srs, b_srs) in (0..=255).map(|at| (at / 4, at % 4)) {
        let mut grant = Grant::periodic(c_srs, 1, 0);
        (grant.frame, grant.freq_hopping.b_srs, grant.transmission_comb.size) = (77, b_srs, 8);
        let (plan, config) =
            (Plan::new(&carrier, &grant).unwrap(), super::translate::config(&carrier, &grant).unwrap());
        let last = ulphy_reference::nr_srs::grid(&config).unwrap().split_off(13 * carrier.subcarriers());
        let expected = (last.iter().position(Option::is_some).unwrap() / 12, last.iter().flatten().count());
        assert_eq!((starts(&carrier, grant)[0].into(), plan.sequence_len()), expected, "{grant:?}");
    }
}

#[test]
fn each_level_hops_by_its_own_bandwidth_within_a_slot_and_from_one_to_the_next() {
    // 48 PRBs are 2 of 24, each 2 of 12, each 3 of 4.
    let mut grant = changed(Grant::periodic(13, 5, 2), |it| (it.freq_hopping.b_srs, it.slot) = (3, 2));
    (grant.resource_mapping.nrof_symbols, grant.resource_mapping.repetition_factor) = (4, Some(1));
    let hops = [2, 7, 12, 13].map(|slot| starts(&CARRIER, changed(grant, |it| it.slot = slot)));
    assert_eq!(hops, [&[0, 24, 12, 36][..], &[4, 28, 16, 40], &[8, 32, 20, 44], &[]]);
    (grant.resource_mapping.repetition_factor, grant.slot) = (Some(2), 7);
    assert_eq!(starts(&CARRIER, grant), [12, 12, 36, 36]);
    assert_eq!(starts(&CARRIER, changed(grant, |it| it.periodicity_and_offset = None)), [0, 0, 24, 24]);
}

#[test]
fn the_shift_counts_from_crb_0_once_it_reaches_the_bandwidth_part() {
    let mut carrier = CARRIER;
    (carrier.start_crb, carrier.bwp) = (5, Some(PrbRange::new(10, 30)));
    let first =
        [0, 14, 15, 16].map(|shift| starts(&carrier, changed(Grant::new(0), |it| it.freq_domain_shift = shift))[0]);
    assert_eq!(first, [10, 24, 10, 11]);
}

#[test]
fn the_ports_share_unit_power_and_group_hopping_stops_sequence_hopping() {
    for ports in [1, 2, 4] {
        let grant = changed(Grant::new(12), |it| it.nrof_srs_ports = ports);
        let grid = sounding::Plan::Nr(Plan::new(&CARRIER, &grant).unwrap()).grid();
        assert!((grid.iter().map(Complex32::norm_sqr).sum::<f32>() - 288.0).abs() < 0.01);
    }
    for (hopping, has_second_number) in [(SequenceHopping::Group, false), (SequenceHopping::Sequence, true)] {
        let grant = changed(Grant::new(2), |it| {
            (it.group_or_sequence_hopping, it.resource_mapping.nrof_symbols) = (hopping, 14)
        });
        let words = plan_both(&CARRIER, &grant).unwrap().0.explain().to_string();
        assert_eq!(words.contains("base sequence 1"), has_second_number, "{words}");
    }
}

#[test]
fn a_refusal_names_its_field() {
    type Change = fn(&mut Grant);
    let cases: [(&str, Change); 10] = [
        ("slot", |it| it.slot = 20),
        ("nrof_srs_ports", |it| it.nrof_srs_ports = 3),
        ("transmission_comb.size", |it| it.transmission_comb.size = 6),
        ("transmission_comb.cyclic_shift", |it| {
            (it.transmission_comb.size, it.transmission_comb.cyclic_shift) = (8, 6)
        }),
        ("resource_mapping.nrof_symbols", |it| it.resource_mapping.nrof_symbols = 0),
        ("resource_mapping.start_position", |it| it.resource_mapping.start_position = Some(14)),
        ("resource_mapping.repetition_factor", |it| it.resource_mapping.repetition_factor = Some(0)),
        ("freq_hopping.c_srs", |it| it.freq_hopping.c_srs = 14),
        ("freq_domain_shift", |it| it.freq_domain_shift = 4),
        ("periodicity_and_offset.offset", |it| *it = Grant::periodic(12, 5, 5)),
    ];
    for (field, change) in cases {
        assert_eq!(Plan::new(&CARRIER, &changed(Grant::new(12), change)).unwrap_err().field(), field);
    }
    let (narrow, plan) = (Carrier::new(1, SubcarrierSpacing::Khz30, 3), Plan::new(&CARRIER, &Grant::new(0)).unwrap());
    let mut grid = narrow.grid(1).unwrap();
    assert_eq!(Transmitter::new(&narrow).unwrap().transmit(&plan, &mut grid).unwrap_err().field(), "carrier.n_prb");
    assert_eq!(Receiver::new(&narrow, 1).unwrap().receive(&plan, &grid).unwrap_err().field(), "carrier.n_prb");
    assert_eq!(Receiver::new(&narrow, 9).unwrap_err().field(), "antennas");
    assert!(!Receiver::new(&CARRIER, 1).unwrap().estimate().measurements().detected);
}
