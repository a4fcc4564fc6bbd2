use SubcarrierSpacing::*;
use ulphy::nr::proposals::InterlaceOffset;
use ulphy::nr::pusch::{Grant, McsTable, Payload, Plan, Transmitter};
use ulphy::{Complex32, Error};

use super::*;
use crate::property;

fn interlaced(indices: &[u8], start: u16, count: u16) -> Allocation {
    Allocation::interlaced(Interlaces::new(indices).unwrap(), PrbRange::new(start, count))
}

fn with_guards(carrier: &Carrier, guards: &[(u16, u16)]) -> Result<RbSets, Error> {
    RbSets::with_guards(carrier, &guards.iter().map(|&(start, count)| PrbRange::new(start, count)).collect::<Vec<_>>())
}

#[test]
fn matches_the_reference() {
    property(200, check);
}

#[test]
fn every_value_round_trips_on_every_nominal_carrier() {
    for (mu, n_prb) in CARRIERS {
        let carrier = Carrier::new(0, SubcarrierSpacing::from_khz(15 << mu).unwrap(), n_prb);
        let guards = rb_sets::nominal_guards(mu as usize, n_prb.into()).unwrap();
        let expected = rb_sets::carrier_sets(0..n_prb.into(), &guards);
        compare(&carrier, &RbSets::nominal(&carrier).unwrap(), &expected, &[n_prb - 1], true);
    }
}

#[test]
fn only_what_decodes_can_be_encoded() {
    for (spacing, n_prb, valid) in [(Khz15, 216, 63), (Khz30, 106, 31)] {
        let field = AssignmentField::ue_specific(&RbSets::nominal(&Carrier::new(0, spacing, n_prb)).unwrap()).unwrap();
        let whole = |mask| Allocation::interlaced(Interlaces::from_mask(mask).unwrap(), PrbRange::new(0, n_prb));
        assert_eq!((1..1024).filter(|&mask| field.encode(&whole(mask)).is_ok()).count(), valid);
        assert_eq!(field.encode(&interlaced(&[0], 0, n_prb - 1)).unwrap_err().field(), "interlace.prb");
        assert_eq!(field.encode(&Allocation::contiguous(0, 1)).unwrap_err().field(), "prb");
    }
}

#[test]
fn a_common_search_space_takes_the_lowest_set_that_meets_the_cce_or_else_set_0() {
    let mut carrier = Carrier::new(0, Khz30, 217);
    (carrier.start_crb, carrier.bwp) = (1000, Some(PrbRange::new(56, 161)));
    let sets = RbSets::nominal(&carrier).unwrap();
    for (cce, start) in [(&[1170, 1160][..], 55), (&[1167], 111), (&[1163], 0), (&[1010], 0), (&[u16::MAX], 0)] {
        assert_eq!(AssignmentField::common(&sets, cce).unwrap().decode(0b10000), Ok(interlaced(&[0], start, 50)));
    }
}

#[test]
fn random_access_keeps_the_nominal_guards_within_the_bandwidth_part() {
    let mut carrier = Carrier::new(0, Khz30, 106);
    // The second of two sets that touch, and then the second set beside a guard of 7.
    for (bwp, start, count) in [((53, 53), 3, 50), ((57, 49), 0, 49)] {
        carrier.bwp = Some(PrbRange::new(bwp.0, bwp.1));
        assert_eq!(AssignmentField::rar(&carrier, 0).unwrap().decode(0xfe1), Ok(interlaced(&[4], start, count)));
    }
    carrier.bwp = Some(PrbRange::new(50, 6));
    assert_eq!(AssignmentField::tc_rnti(&carrier, 0).unwrap_err().field(), "carrier.bwp");
}

#[test]
fn bad_guards_and_runs_are_refused() {
    let carrier = Carrier::new(0, Khz30, 162);
    let cases: [(&[_], _); 10] = [
        (&[(0, 6)], "guards.start"),
        (&[(162, 6)], "guards.start"),
        (&[(106, 6), (50, 6)], "guards.start"),
        (&[(50, 5), (106, 6)], "guards.count"),
        (&[(50, 6), (106, 0)], "guards.count"),
        (&[(50, 16)], "guards.count"),
        (&[(50, u16::MAX)], "guards.count"),
        (&[(49, 0), (105, 0)], "guards"),
        (&[(56, 0), (112, 0)], "guards"),
        (&[(10, 6), (30, 6), (50, 6), (70, 6), (90, 6)], "guards"),
    ];
    for (guards, field) in cases {
        assert_eq!(with_guards(&carrier, guards).unwrap_err().field(), field, "{guards:?}");
    }
    assert_eq!(with_guards(&Carrier::new(0, Khz15, 216), &[(105, 0)]).unwrap_err().field(), "guards");
    assert_eq!(with_guards(&carrier, &[]).unwrap().set(0), Ok(PrbRange::new(0, 162)));
    assert_eq!(with_guards(&carrier, &[(50, 15)]).unwrap().set(1), Ok(PrbRange::new(65, 97)));
    let sets = with_guards(&carrier, &[(56, 0), (111, 0)]).unwrap();
    for (start, count, field) in [(3, 1, "rb_sets.start"), (0, 0, "rb_sets.count"), (1, 255, "rb_sets.count")] {
        assert_eq!(sets.span(start, count).unwrap_err().field(), field);
    }
    assert_eq!(RbSets::nominal(&Carrier::new(0, Khz120, 24)).unwrap_err().field(), "carrier.scs_khz");
}

/// The PRBs that a PUSCH with the offset proposal fills.
fn offset_prbs(carrier: &Carrier, allocation: Allocation, sets: RbSets, step: u8) -> Result<Vec<usize>, Error> {
    let mut grant = Grant::new(1, allocation, McsTable::Qam64.mcs(4)?);
    grant.proposals.interlace_offset = Some(InterlaceOffset::new(sets, step));
    let (plan, mut grid) = (Plan::new(carrier, &grant)?, carrier.grid(1)?);
    Transmitter::new(carrier, 1)?.transmit(&plan, &Payload::new(&vec![0x5a; plan.block_bits() / 8]), &mut grid)?;
    let filled = |symbol: &[Complex32]| -> Vec<usize> {
        (0..carrier.n_prb.into()).filter(|prb| symbol[12 * prb..][..12] != [Complex32::ZERO; 12]).collect()
    };
    let mut symbols = grid.chunks(carrier.subcarriers()).map(filled);
    let blocks = symbols.next().unwrap();
    assert!(symbols.all(|others| others == blocks));
    Ok(blocks)
}

#[test]
fn the_offset_proposal_moves_the_interlaces_from_set_to_set() {
    let mut carrier = Carrier::new(0, Khz30, 217);
    (carrier.interlaced, carrier.start_crb, carrier.bwp) = (true, 3, Some(PrbRange::new(56, 161)));
    let sets = RbSets::nominal(&carrier).unwrap();
    let set_of = |prb: usize| usize::from(prb >= 111) + usize::from(prb >= 167);
    for (start, count, blocks) in [(0, 161, 56..217), (55, 106, 111..217), (55, 50, 111..161)] {
        for step in 0..5 {
            let taken =
                |&prb: &usize| [1, 4].iter().any(|m| (m + set_of(prb) * usize::from(step)) % 5 == (3 + prb) % 5);
            let expected = blocks.clone().filter(taken).collect();
            assert_eq!(offset_prbs(&carrier, interlaced(&[1, 4], start, count), sets, step), Ok(expected));
        }
    }

    let (allocation, plain) = (interlaced(&[0], 0, 50), Carrier::new(0, Khz30, 51));
    let plain_sets = RbSets::nominal(&plain).unwrap();
    for (refused, field) in [
        (offset_prbs(&carrier, allocation, sets, 5), "proposals.interlace_offset.step"),
        (offset_prbs(&carrier, allocation, plain_sets, 1), "proposals.interlace_offset"),
        (offset_prbs(&plain, Allocation::contiguous(0, 1), plain_sets, 1), "proposals.interlace_offset"),
    ] {
        assert_eq!(refused.unwrap_err().field(), field);
    }
}
