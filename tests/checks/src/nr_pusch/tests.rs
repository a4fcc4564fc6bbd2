use std::cell::RefCell;

use ulphy::Modulation;
use ulphy::nr::pusch::{CodeRate, Mapping, Mcs, McsTable, Ptrs, limited_buffer_bits};
use ulphy::nr::{Allocation, SubcarrierSpacing, SymbolRange, proposals};
use ulphy_reference::common::gold;
use ulphy_reference::nr_pusch::multiplex::Stream;
use ulphy_reference::nr_pusch::{mcs, tables, tbs_lbrm};

use super::*;
use crate::{MODULATIONS, from_bytes, property};

const CASES: u32 = 300;
pub(super) const CARRIER: Carrier = Carrier::new(1, SubcarrierSpacing::Khz30, 273);

pub(super) fn grant(prbs: u16, modulation: Modulation, rate_x1024: f64) -> Grant {
    Grant::new(0x4601, Allocation::contiguous(0, prbs), Mcs::new(modulation, CodeRate::from_x1024(rate_x1024).unwrap()))
}

/// Compares grants that must be accepted.
pub(super) fn compare_valid(carrier: &Carrier, grants: &[Grant]) {
    for grant in grants {
        Plan::new(carrier, grant).unwrap();
    }
    compare(carrier, grants, &mut Input::new(&[1; 256]));
}

#[test]
fn matches_the_reference() {
    property(CASES, check);
}

#[test]
fn plans_match_the_reference() {
    property(5 * CASES, |input| {
        let (carrier, [grant, _]) = draw_case(input);
        plan_both(&carrier, &grant);
    });
}

#[test]
fn drawn_grants_are_mostly_accepted_and_reach_each_feature() {
    let (drawn, accepted) = (RefCell::new(0), RefCell::new(Vec::new()));
    property(CASES, |input| {
        let (carrier, grants) = draw_case(input);
        *drawn.borrow_mut() += grants.len();
        accepted.borrow_mut().extend(grants.iter().filter_map(|grant| Plan::new(&carrier, grant).ok()));
    });
    let (drawn, accepted) = (drawn.into_inner(), accepted.into_inner());
    assert!(2 * accepted.len() > drawn, "{} of {drawn} are accepted", accepted.len());

    let reaches = |feature: &str, has: &dyn Fn(&Plan, &Grant) -> bool| {
        let count = accepted.iter().filter(|plan| has(plan, plan.grant())).count();
        assert!(count >= 3, "{count} of {} have {feature}", accepted.len());
    };
    let hops = |grant: &Grant| matches!(grant.allocation, Allocation::Contiguous { second_hop: Some(_), .. });
    let all_uci = |grant: &Grant| grant.uci.ack_bits > 0 && grant.uci.csi2_bits > 0;
    reaches("a short HARQ-ACK and hopping", &|_, grant| hops(grant) && all_uci(grant) && grant.uci.ack_bits <= 2);
    reaches("a long HARQ-ACK and hopping", &|_, grant| hops(grant) && all_uci(grant) && grant.uci.ack_bits > 2);
    reaches("UCI and PT-RS", &|_, grant| all_uci(grant) && grant.ptrs.is_some());
    reaches("hopping and PT-RS", &|_, grant| hops(grant) && grant.ptrs.is_some());
    reaches("two PT-RS ports", &|_, grant| grant.ptrs.is_some_and(|ptrs| ptrs.second_layer.is_some()));
    reaches("hopping without UL-SCH", &|_, grant| hops(grant) && grant.ulsch.is_none());
    reaches("a padded HARQ-ACK", &|plan, grant| plan.ack().payload_bits > grant.uci.ack_bits.into());
    reaches("polar-coded UCI", &|_, grant| grant.uci.csi1_bits >= 12);
    reaches("π/2-BPSK", &|_, grant| grant.mcs.modulation == Modulation::Pi2Bpsk);
    reaches("precoded PT-RS", &|_, grant| grant.precoding.is_some() && grant.ptrs.is_some() && grant.layers > 1);
    reaches("type 0", &|plan, grant| matches!(grant.allocation, Allocation::Bitmap { .. }) && plan.prbs() > 2);
    reaches("PT-RS groups and UCI", &|_, grant| grant.transform_precoding && grant.ptrs.is_some() && all_uci(grant));
    reaches("Release 16's DM-RS", &|_, grant| grant.dmrs.low_papr_type2);
    reaches("MsgA", &|_, grant| grant.rapid.is_some());
    reaches("four layers", &|_, grant| grant.layers == 4);
    reaches("one PRB", &|_, grant| matches!(grant.allocation, Allocation::Contiguous { count: 1, .. }));
    reaches("an offset part", &|plan, _| plan.carrier().start_crb > 0 && plan.carrier().bandwidth_part().start > 0);
    reaches("the extended prefix", &|plan, _| plan.carrier().symbols() == 12);
    reaches("a given TBS", &|_, grant| grant.ulsch.is_some_and(|ulsch| ulsch.block_bits.is_some()));
    reaches("a buffer that is limited", &|plan, grant| {
        let limit = grant.ulsch.and_then(|ulsch| ulsch.limited_buffer_bits);
        limit.is_some_and(|bits| (bits as usize) < 2 * plan.block_bits())
    });
    let interlaced = |plan: &Plan| plan.carrier().interlaced && plan.prbs() > 1;
    reaches("interlaces and PT-RS", &|plan, grant| interlaced(plan) && grant.ptrs.is_some());
    reaches("interlaces off point A", &|plan, _| interlaced(plan) && plan.carrier().start_crb % 5 > 0);
    reaches("trimmed interlaces", &|plan, grant| {
        let untrimmed = Grant::new(1, grant.allocation, McsTable::Qam64.mcs(0).unwrap());
        Plan::new(plan.carrier(), &untrimmed).is_ok_and(|whole| whole.prbs() > plan.prbs())
    });
    reaches("CG-UCI alone", &|_, grant| grant.uci.cg_uci.is_some() && grant.uci.ack_bits == 0);
    reaches("CG-UCI and HARQ-ACK", &|_, grant| grant.uci.cg_uci.is_some() && grant.uci.ack_bits > 0);
    reaches("CG-UCI and hopping", &|_, grant| grant.uci.cg_uci.is_some() && hops(grant));
    reaches("UCI carried over", &|plan, grant| hops(grant) && grant.symbols.count == 3 && plan.ack().elements > 1);
    let matters = |plan: &Plan, undo: fn(&mut proposals::Pusch)| {
        let mut grant = *plan.grant();
        undo(&mut grant.proposals);
        Plan::new(plan.carrier(), &grant).is_ok_and(|other| other.multiplexing() != plan.multiplexing())
    };
    reaches("whole symbols reserved", &|plan, _| matters(plan, |all| all.whole_symbol_reservation = false));
    reaches("UCI beside DM-RS", &|plan, _| matters(plan, |all| all.uci_on_dmrs_symbols = false));
    reaches("a split by payload", &|plan, _| matters(plan, |all| all.payload_ratio_split = false));
    reaches("β by rank", &|plan, _| matters(plan, |all| all.beta_by_rank = None));
    reaches("sizes without filler", &|plan, _| matters(plan, |all| all.sizes_without_filler = false));
    reaches("a code block group left out", &|plan, grant| {
        grant.ulsch.and_then(|ulsch| ulsch.code_block_groups).is_some_and(|groups| {
            (0..plan.code_blocks().min(groups.max.into()) as u8)
                .any(|m| groups.transmitted >> (groups.max - 1 - m) & 1 == 0)
        })
    });
}

#[test]
fn every_mcs_table_entry_is_as_published() {
    for (table, rows, q) in [
        (McsTable::Qam64, tables::MCS_5_1_3_1_1, 2),
        (McsTable::Qam256, tables::MCS_5_1_3_1_2, 2),
        (McsTable::Qam64LowSe, tables::MCS_5_1_3_1_3, 2),
        (McsTable::PrecodedQam64 { pi2_bpsk: false }, tables::MCS_6_1_4_1_1, 2),
        (McsTable::PrecodedQam64 { pi2_bpsk: true }, tables::MCS_6_1_4_1_1, 1),
        (McsTable::PrecodedQam64LowSe { pi2_bpsk: false }, tables::MCS_6_1_4_1_2, 2),
        (McsTable::PrecodedQam64LowSe { pi2_bpsk: true }, tables::MCS_6_1_4_1_2, 1),
    ] {
        for (index, row) in (0..).zip(rows) {
            let (qm, rate) = mcs(row, q);
            let entry = table.mcs(index).map(|mcs| (mcs.modulation.bits_per_symbol(), mcs.code_rate.x2048().into()));
            assert_eq!(entry.ok(), rate.map(|rate| (qm, rate)), "{table:?} {index}");
            assert_eq!(table.modulation(index).unwrap().bits_per_symbol(), qm, "{table:?} {index}");
        }
        assert!(table.mcs(32).is_err() && table.modulation(32).is_err());
    }
}

#[test]
fn transport_block_sizes_match_at_every_width_and_mcs() {
    let carrier = Carrier::new(1, SubcarrierSpacing::Khz30, 275);
    for table in [McsTable::Qam256, McsTable::Qam64LowSe] {
        for (mcs, prbs) in (0..28).flat_map(|index| (1..=275).map(move |prbs| (table.mcs(index).unwrap(), prbs))) {
            let mut grant = Grant::new(1, Allocation::contiguous(0, prbs), mcs);
            grant.layers = 1 + (prbs % 4) as u8;
            // Two symbols of the 14 are DM-RS.
            let (n_re, qm) = (144 * usize::from(prbs), mcs.modulation.bits_per_symbol());
            let expected = ulphy_reference::nr_pusch::tbs(n_re, mcs.code_rate.x2048().into(), qm, grant.layers.into());
            assert_eq!(Plan::new(&carrier, &grant).unwrap().block_bits(), expected, "{grant:?}");
        }
    }
}

#[test]
fn limited_buffer_sizes_match() {
    for (prbs, layers) in (1..=275).flat_map(|prbs| (1..=4).map(move |layers| (prbs, layers))) {
        for modulation in [Modulation::Qam64, Modulation::Qam256] {
            let expected = tbs_lbrm(prbs.into(), layers.into(), modulation.bits_per_symbol());
            assert_eq!(limited_buffer_bits(prbs, layers, modulation).unwrap() as usize, expected);
        }
    }
}

#[test]
fn every_dmrs_position_and_ptrs_symbol_matches() {
    let carrier = Carrier::new(1, SubcarrierSpacing::Khz30, 2);
    let mut grants = Vec::new();
    for (mapping, type_a_position) in [(Mapping::A, 2), (Mapping::A, 3), (Mapping::B, 2)] {
        for (second_hop, length) in [(None, 1), (None, 2), (Some(1), 1)] {
            for (count, additional_position) in (1..=14).flat_map(|count| (0..=3).map(move |more| (count, more))) {
                let mut grant = grant(1, Modulation::Qpsk, 500.0);
                grant.allocation = second_hop.map_or(grant.allocation, |start| Allocation::hopping(0, 1, start));
                grant.mapping = mapping;
                grant.symbols = SymbolRange::new(if mapping == Mapping::A { 0 } else { 14 - count }, count);
                (grant.dmrs.type_a_position, grant.dmrs.length) = (type_a_position, length);
                grant.dmrs.additional_position = additional_position;
                grants.extend([1, 2, 4].map(|time_density| {
                    grant.ptrs.insert(Ptrs::default()).time_density = time_density;
                    grant
                }));
            }
        }
    }
    compare(&carrier, &grants, &mut Input::new(&[]));
}

#[test]
fn filler_bits_count_in_the_sum_of_code_block_sizes_except_by_the_proposal() {
    let mut grant = grant(10, Modulation::Qpsk, 500.0);
    grant.ulsch.as_mut().unwrap().block_bits = Some(1352);
    (grant.uci.ack_bits, grant.uci.beta_index.ack) = (10, 8);
    // ⌈10 bits · β 10 · 1440 REs / ΣK_r⌉ is 100 at ΣK_r = 1440, and would be 106 at 1368.
    let (plan, _) = plan_both(&CARRIER, &grant).unwrap();
    assert_eq!(plan.ack().elements, 100);
    grant.proposals.sizes_without_filler = true;
    assert_eq!(plan_both(&CARRIER, &grant).unwrap().0.ack().elements, 106);
}

#[test]
fn two_ack_bits_repeat_every_three_symbols() {
    for modulation in MODULATIONS.into_iter().skip(1) {
        let mut grant = grant(2, modulation, 100.0);
        (grant.uci.ack_bits, grant.uci.beta_index.ack) = (2, 13);
        let (plan, pusch) = plan_both(&CARRIER, &grant).unwrap();
        let (data, g) = (vec![0; plan.block_bits() / 8], plan.codeword_bits());
        let mut bytes = vec![0; g.div_ceil(8)];
        let payload = Payload::new(&data).with_ack(&[0b1000_0000]);
        Transmitter::new(&CARRIER, 1).unwrap().codeword(&plan, &payload, &mut bytes).unwrap();

        let (qm, bits, c) = (modulation.bits_per_symbol(), from_bytes(&bytes, g), gold((0x4601 << 15) + 1, g));
        assert!(plan.ack().coded_bits > 64);
        for (t, &(_, m)) in pusch.placement.sources.iter().enumerate().filter(|(_, source)| source.0 == Stream::Ack) {
            let expected = if m % qm < 2 { [1, 0, 1][(2 * (m / qm) + m % qm) % 3] ^ c[t] } else { 1 };
            assert_eq!(bits[t], expected, "bit {m} of HARQ-ACK in {modulation:?}");
        }
    }
}

#[test]
fn one_users_uci_does_not_leak_into_the_next() {
    let plain = grant(4, Modulation::Qam16, 400.0);
    let [mut short, mut long] = [plain; 2];
    (short.uci.ack_bits, short.uci.csi1_bits, short.uci.csi2_bits) = (1, 1, 2);
    (long.uci.ack_bits, long.uci.csi1_bits, long.uci.csi2_bits) = (12, 30, 11);
    compare_valid(&Carrier::new(1, SubcarrierSpacing::Khz30, 4), &[short, plain, long, plain, long, short]);
}

#[test]
fn the_widest_grant_matches() {
    let mut grant = grant(275, Modulation::Qam256, 948.0);
    (grant.layers, grant.dmrs.cdm_groups_without_data, grant.dmrs.additional_position) = (4, 2, 0);
    (grant.uci.ack_bits, grant.uci.csi1_bits, grant.uci.csi2_bits) = (2, 1706, 400);
    grant.ptrs = Some(Ptrs::default());
    let limit = limited_buffer_bits(275, 4, Modulation::Qam256).unwrap();
    grant.ulsch.as_mut().unwrap().limited_buffer_bits = Some(limit);
    let mut carrier = Carrier::new(1007, SubcarrierSpacing::Khz120, 275);
    carrier.start_crb = 2199;
    compare_valid(&carrier, &[grant]);
}
