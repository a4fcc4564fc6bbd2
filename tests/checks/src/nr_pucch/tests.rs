use std::cell::RefCell;

use ulphy::PrbRange;
use ulphy::nr::interlace::Interlaces;
use ulphy::nr::pucch::{Format, Format0, Format1, Format2, Format3, Format4, MaxCodeRate, Occ, Resource};
use ulphy::nr::{Allocation, SequenceHopping, SubcarrierSpacing, SymbolRange};
use ulphy_reference::common::nr_low_papr;
use ulphy_reference::nr_pucch::{Config, GroupHopping};

use super::draw::{format2, format3};
use super::*;
use crate::{property, widen};

const CASES: u32 = 300;
const CARRIER: Carrier = Carrier::new(1, SubcarrierSpacing::Khz30, 24);

/// An interlaced carrier whose bandwidth part starts at CRB 10.
fn interlaced_carrier() -> Carrier {
    let mut carrier = Carrier::new(1, SubcarrierSpacing::Khz30, 60);
    (carrier.start_crb, carrier.bwp, carrier.interlaced) = (7, Some(PrbRange::new(3, 57)), true);
    carrier
}

/// 11 PRBs of that carrier.
fn interlace() -> Allocation {
    Allocation::interlaced(Interlaces::new(&[1]).unwrap(), PrbRange::new(6, 51))
}

fn grant(allocation: Allocation, symbols: u8, format: Format, uci_bits: u16) -> Grant {
    Grant::new(0x4601, Resource::new(allocation, SymbolRange::new(0, symbols), format), uci_bits)
}

/// Compares grants that must be accepted.
fn compare_valid(carrier: &Carrier, grants: &[Grant]) {
    for grant in grants {
        Plan::new(carrier, grant).unwrap();
    }
    compare(carrier, grants, &mut Input::new(&[1; 1024]));
}

#[test]
fn matches_the_reference() {
    property(CASES, check);
}

#[test]
fn plans_match_the_reference() {
    property(10 * CASES, |input| {
        let (carrier, grants) = draw_case(input);
        for grant in &grants {
            plan_both(&carrier, grant);
        }
    });
}

#[test]
fn drawn_grants_are_mostly_accepted_and_reach_each_feature() {
    let accepted = RefCell::new(Vec::new());
    property(CASES, |input| {
        let (carrier, grants) = draw_case(input);
        let plans = grants.iter().filter_map(|grant| Plan::new(&carrier, grant).ok());
        let describe = |plan: Plan| (translate::config(&carrier, plan.grant()).unwrap(), usize::from(plan.prbs()));
        accepted.borrow_mut().extend(plans.map(describe));
    });
    let accepted = accepted.into_inner();
    assert!(accepted.len() > 2 * CASES as usize, "{} of {} are accepted", accepted.len(), 3 * CASES);

    type Has<'a> = &'a dyn Fn(&Config, usize) -> bool;
    let reaches = |formats: &[usize], feature: &str, has: Has| {
        for &format in formats {
            let count = accepted.iter().filter(|(c, prbs)| c.format == format && has(c, *prbs)).count();
            assert!(count >= 3, "{count} grants of format {format} have {feature}");
        }
    };
    reaches(&[0, 1, 2, 3, 4], "hopping", &|c, _| c.second_hop.is_some());
    reaches(&[0, 1, 2, 3, 4], "the extended prefix", &|c, _| c.slot_symbols == 12);
    reaches(&[0, 1, 2, 3], "an interlace off point A", &|c, _| {
        c.interlace0.is_some() && c.carrier_start > 0 && c.bwp_start > c.carrier_start && c.rb_start > 0
    });
    reaches(&[0, 1], "no HARQ-ACK", &|c, _| c.uci_bits[0] == 0);
    reaches(&[0, 1], "another step", &|c, _| c.proposals.shift_step.is_some());
    reaches(&[0, 1], "a PRB offset", &|c, _| c.proposals.block_offset.is_some());
    reaches(&[0], "the SR in the step", &|c, _| c.proposals.sr_in_step && c.uci_bits[0] > 0);
    reaches(&[2], "a code that does not cycle", &|c, _| c.proposals.without_occ_cycling && c.n_sf > 1);
    reaches(&[2, 3, 4], "a code of length 2", &|c, _| c.n_sf == 2);
    reaches(&[2, 3, 4], "a code of length 4", &|c, _| c.n_sf == 4);
    reaches(&[2, 3], "fewer PRBs than configured", &|c, prbs| c.interlace0.is_none() && prbs < c.prbs);
    reaches(&[2, 3], "an unused second interlace", &|c, prbs| c.interlace1.is_some() && prbs < 20);
    reaches(&[2, 3], "a needed second interlace", &|c, prbs| c.rate_percent.is_some() && prbs >= 20);
    reaches(&[3, 4], "two parts with π/2-BPSK", &|c, _| c.uci_bits[1] > 0 && c.qm == 1);
    reaches(&[3, 4], "two parts with additional DM-RS", &|c, _| c.uci_bits[1] > 0 && c.additional_dmrs);
    reaches(&[3], "a padded part 2", &|c, _| matches!(c.uci_bits[1], 1 | 2));
    reaches(&[3], "two code PRBs", &|c, _| c.uci_bits[0] >= 1013 || c.uci_bits[1] >= 1013);
    reaches(&[3], "a hopping base sequence", &|c, prbs| c.group_hopping == GroupHopping::Disable && prbs >= 6);
}

#[test]
fn two_parts_fill_each_set_of_symbols_at_each_length() {
    for symbols in 4..=14 {
        for (allocation, additional_dmrs) in
            [(Allocation::contiguous(0, 1), false), (Allocation::hopping(0, 1, 5), true)]
        {
            let mut three = format3(Some(MaxCodeRate::R0p25), None, None);
            three.additional_dmrs = additional_dmrs;
            let with_part_1 = |bits| {
                let mut grant = grant(allocation, symbols, Format::Three(three), bits);
                grant.csi2_bits = 5;
                grant
            };
            let grants: Vec<Grant> = (3..=60).map(with_part_1).collect();
            assert!(Plan::new(&CARRIER, &grants[0]).is_ok());
            compare(&CARRIER, &grants, &mut Input::new(&[1; 1024]));
        }
    }
}

#[test]
fn every_payload_size_takes_the_prbs_that_the_reference_finds() {
    for rate in MaxCodeRate::ALL.map(Some) {
        for (carrier, allocation, second) in
            [(CARRIER, Allocation::contiguous(0, 16), None), (interlaced_carrier(), interlace(), Some(2))]
        {
            let formats =
                [(2, Format::Two(format2(rate, None, second))), (9, Format::Three(format3(rate, None, second)))];
            for ((symbols, format), bits) in formats.into_iter().flat_map(|f| (3..=1706).map(move |bits| (f, bits))) {
                let mut grant = grant(allocation, symbols, format, bits);
                plan_both(&carrier, &grant);
                (grant.uci_bits, grant.csi2_bits) = (bits / 4 + 3, bits % 23);
                plan_both(&carrier, &grant);
            }
        }
    }
}

fn transmit(carrier: &Carrier, grant: &Grant, payload: &Payload) -> Vec<Complex32> {
    let mut grid = carrier.grid(1).unwrap();
    Transmitter::new(carrier).unwrap().transmit(&Plan::new(carrier, grant).unwrap(), payload, &mut grid).unwrap();
    grid.to_vec()
}

/// Asserts that each user has energy, and no part of another's, within each set of REs that `part` names.
/// It gets an RE's symbol and subcarrier.
#[track_caller]
fn assert_orthogonal(carrier: &Carrier, users: &[Vec<Complex32>], part: impl Fn(usize, usize) -> usize) {
    let width = carrier.subcarriers();
    for (a, first) in users.iter().enumerate() {
        assert!(first.iter().map(Complex32::norm_sqr).sum::<f32>() > 11.0, "user {a} is silent");
        for (b, second) in users[..a].iter().enumerate() {
            let mut sums = vec![Complex32::ZERO; first.len()];
            for (at, (x, y)) in first.iter().zip(second).enumerate() {
                sums[part(at / width, at % width)] += x * y.conj();
            }
            assert!(sums.iter().all(|sum| sum.norm() < 1e-3), "users {a} and {b} interfere");
        }
    }
}

/// A user for each code of `length`, each with its own RNTI and bits.
fn spread_users(carrier: &Carrier, length: u8, grant: impl Fn(Occ) -> Grant) -> Vec<Vec<Complex32>> {
    let user = |index| {
        let mut grant = grant(Occ { length, index });
        grant.rnti += u16::from(index);
        transmit(carrier, &grant, &Payload::new(&[0x35 + 41 * index]))
    };
    (0..length).map(user).collect()
}

#[test]
fn format_0_users_of_an_interlace_are_orthogonal_in_each_prb_and_symbol() {
    let carrier = interlaced_carrier();
    let user = |shift| grant(interlace(), 2, Format::Zero(Format0::new(shift)), 0);
    let users: Vec<_> = (0..12).map(|m| transmit(&carrier, &user(m), &Payload::default().with_sr(true))).collect();
    assert_orthogonal(&carrier, &users, |l, k| k / 12 * 14 + l);
}

#[test]
fn format_1_users_of_an_interlace_are_orthogonal_in_each_prbs_data_and_dmrs() {
    let carrier = interlaced_carrier();
    let user = |n: u8| {
        let grant = grant(interlace(), 14, Format::One(Format1::new(n % 12, n / 12)), 2);
        transmit(&carrier, &grant, &Payload::new(&[n.wrapping_mul(77)]))
    };
    assert_orthogonal(&carrier, &(0..12 * 7).map(user).collect::<Vec<_>>(), |l, k| k / 12 * 2 + l % 2);
}

#[test]
fn format_2_users_of_an_interlace_are_orthogonal_in_each_prbs_data_and_dmrs() {
    let carrier = interlaced_carrier();
    for length in [2, 4] {
        let user = |occ| grant(interlace(), 2, Format::Two(format2(None, Some(occ), None)), 8);
        let part = |l, k| (k / 12 * 14 + l) * 2 + usize::from(k % 3 == 1);
        assert_orthogonal(&carrier, &spread_users(&carrier, length, user), part);
    }
}

#[test]
fn format_3_users_of_an_interlace_are_orthogonal_in_each_prb_and_symbol() {
    let carrier = interlaced_carrier();
    for length in [2, 4] {
        let user = |occ| grant(interlace(), 14, Format::Three(format3(None, Some(occ), None)), 8);
        assert_orthogonal(&carrier, &spread_users(&carrier, length, user), |l, k| k / 12 * 14 + l);
    }
}

#[test]
fn format_4_users_of_a_prb_are_orthogonal_in_each_symbol() {
    for length in [2, 4] {
        let user = |occ| grant(Allocation::hopping(2, 1, 20), 14, Format::Four(Format4::new(occ)), 8);
        assert_orthogonal(&CARRIER, &spread_users(&CARRIER, length, user), |l, _| l);
    }
}

#[test]
fn sequence_hopping_is_off_under_group_hopping() {
    // The v of the first DM-RS symbol, found among all sequences of 6 PRBs and their shifts.
    let number = |hopping, slot| {
        let mut grant = grant(Allocation::contiguous(0, 6), 5, Format::Three(Format3::default()), 8);
        (grant.hopping, grant.slot) = (hopping, slot);
        let dmrs = widen(&transmit(&CARRIER, &grant, &Payload::new(&[0]))[..72]);
        let alpha = |m: usize| std::f64::consts::TAU * m as f64 / 12.0;
        let is_sent = |r: Vec<Complex64>| r.iter().zip(&dmrs).all(|(r, x)| (r - x).norm() < 1e-4);
        (0..2).find(|&v| (0..30 * 12).any(|n| is_sent(nr_low_papr(n / 12, v, alpha(n % 12), 72)))).unwrap()
    };
    assert!((0..20).all(|slot| number(SequenceHopping::Group, slot) == 0));
    assert!((0..20).any(|slot| number(SequenceHopping::Sequence, slot) == 1));
}

#[test]
fn one_users_bits_do_not_reach_the_next() {
    let widest = grant(Allocation::contiguous(0, 16), 14, Format::Three(Format3::default()), 1706);
    let short = grant(Allocation::contiguous(0, 1), 1, Format::Two(Format2::default()), 3);
    let silent = grant(Allocation::contiguous(0, 1), 14, Format::One(Format1::default()), 0);
    let mut two_parts =
        grant(Allocation::contiguous(0, 2), 4, Format::Three(format3(Some(MaxCodeRate::R0p25), None, None)), 3);
    two_parts.csi2_bits = 1;
    compare_valid(&CARRIER, &[widest, short, widest, two_parts, widest, silent]);
}
