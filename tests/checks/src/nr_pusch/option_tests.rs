//! Interlaces, CG-UCI, UCI that carries over into the second hop, PT-RS groups, and the proposals.

use ulphy::nr::interlace::Interlaces;
use ulphy::nr::pusch::{Alpha, BetaIndices, CgUci, Mapping, Ptrs};
use ulphy::nr::{Allocation, SubcarrierSpacing, SymbolRange};
use ulphy::{Modulation, PrbRange};

use super::tests::{CARRIER, compare_valid, grant};
use super::*;

/// Q′ of each kind, once the whole transmission has been compared.
fn elements(grant: &Grant) -> [usize; 3] {
    let carrier = Carrier::new(1, SubcarrierSpacing::Khz30, 12);
    compare_valid(&carrier, &[*grant]);
    let plan = Plan::new(&carrier, grant).unwrap();
    [plan.ack(), plan.csi1(), plan.csi2()].map(|share| share.elements)
}

/// The codeword with a letter for each RE of one layer of QPSK.
fn picture(grant: &Grant) -> String {
    elements(grant);
    let sources = reference(&CARRIER, grant).unwrap().placement.sources;
    sources.iter().step_by(2).map(|&(stream, _)| ['.', 'A', '1', '2'][stream as usize]).collect()
}

/// 1440 REs and ΣK_r = 1440, so Q′ is ⌈(O + L) · β⌉.
fn one_element_a_bit() -> Grant {
    let mut grant = grant(10, Modulation::Qpsk, 500.0);
    grant.ulsch.as_mut().unwrap().block_bits = Some(1352);
    grant
}

/// One PRB and three symbols, the first with DM-RS.
fn three_symbols() -> Grant {
    let mut grant = grant(1, Modulation::Qpsk, 500.0);
    (grant.mapping, grant.symbols) = (Mapping::B, SymbolRange::new(0, 3));
    grant
}

#[test]
fn transform_precoding_trims_an_interlace_before_the_tbs_is_computed() {
    let mut carrier = Carrier::new(1, SubcarrierSpacing::Khz30, 51);
    carrier.interlaced = true;
    let contiguous = grant(10, Modulation::Qam16, 500.0);
    let mut whole = contiguous;
    whole.allocation = Allocation::interlaced(Interlaces::new(&[0]).unwrap(), PrbRange::new(0, 51));
    let mut trimmed = whole;
    trimmed.transform_precoding = true;
    compare_valid(&carrier, &[whole, trimmed]);
    let [whole, trimmed] = [whole, trimmed].map(|grant| Plan::new(&carrier, &grant).unwrap());
    assert_eq!([whole.prbs(), trimmed.prbs()], [11, 10]);
    assert_eq!(trimmed.block_bits(), Plan::new(&CARRIER, &contiguous).unwrap().block_bits());
}

#[test]
fn cg_uci_has_its_own_beta_only_without_harq_ack() {
    let mut grant = one_element_a_bit();
    grant.uci.cg_uci = Some(CgUci::default());
    // β is 10 and 2.
    (grant.uci.beta_index.cg_uci, grant.uci.beta_index.ack) = (8, 1);
    assert_eq!(elements(&grant), [70, 0, 0]);
    grant.uci.ack_bits = 1;
    assert_eq!(elements(&grant), [16, 0, 0]);
}

#[test]
fn short_csi_keeps_its_placeholders_where_it_carries_over() {
    let mut grant = three_symbols();
    (grant.allocation, grant.mcs.modulation, grant.layers) = (Allocation::hopping(0, 4, 5), Modulation::Qam16, 2);
    (grant.uci.ack_bits, grant.uci.csi1_bits, grant.uci.csi2_bits) = (3, 1, 2);
    (grant.uci.beta_index.csi1, grant.uci.beta_index.csi2) = (18, 18);
    assert!(elements(&grant).iter().all(|&count| count >= 2));
}

#[test]
fn a_whole_symbol_reservation_packs_harq_ack_and_keeps_part_1_out() {
    let mut grant = three_symbols();
    // ΣK_r is 70, so β = 4 reserves 3 REs and gives each bit 2.
    grant.ulsch.as_mut().unwrap().block_bits = Some(24);
    (grant.uci.ack_bits, grant.uci.csi1_bits) = (1, 1);
    (grant.uci.beta_index.ack, grant.uci.beta_index.csi1) = (4, 11);
    assert_eq!(picture(&grant), ["A1..A.1.....", "............"].concat());
    grant.proposals.whole_symbol_reservation = true;
    assert_eq!(picture(&grant), ["AA..........", "1.....1....."].concat());
}

#[test]
fn harq_ack_starts_in_the_dmrs_symbol_by_the_proposal() {
    let mut grant = three_symbols();
    (grant.dmrs.cdm_groups_without_data, grant.uci.ack_bits, grant.uci.beta_index.ack) = (1, 3, 20);
    assert_eq!(picture(&grant).find('A'), Some(6));
    grant.proposals.uci_on_dmrs_symbols = true;
    assert_eq!(picture(&grant).find('A'), Some(0));
}

#[test]
fn the_payload_ratio_replaces_priority_when_alpha_binds() {
    let mut grant = one_element_a_bit();
    (grant.uci.ack_bits, grant.uci.csi1_bits, grant.uci.csi2_bits) = (10, 5, 5);
    // β is 80 for HARQ-ACK and 20 for CSI, and α leaves 720 REs.
    (grant.uci.beta_index.ack, grant.uci.beta_index.csi1, grant.uci.beta_index.csi2) = (14, 18, 18);
    grant.uci.alpha = Alpha::F0p5;
    assert_eq!(elements(&grant), [600, 100, 20]);
    grant.proposals.payload_ratio_split = true;
    assert_eq!(elements(&grant), [360, 100, 100]);
}

#[test]
fn the_rank_picks_beta_by_the_proposal() {
    let mut grant = one_element_a_bit();
    let mut sets = [BetaIndices::default(); 4];
    (sets[0].ack, sets[1].ack) = (8, 1);
    (grant.uci.ack_bits, grant.proposals.beta_by_rank) = (10, Some(sets));
    assert_eq!(elements(&grant), [100, 0, 0]);
    grant.layers = 2;
    assert_eq!(elements(&grant), [20, 0, 0]);
}

#[test]
fn a_reservation_runs_on_into_the_second_hop() {
    // The first hop ends with its DM-RS.
    let mut grant = grant(2, Modulation::Qam16, 340.0);
    (grant.allocation, grant.symbols.count, grant.dmrs.type_a_position) = (Allocation::hopping(0, 2, 6), 8, 3);
    grant.uci.csi1_bits = 4;
    for (ack_bits, beta_index) in (0..=2).flat_map(|bits| [0, 11, 14, 15].map(|index| (bits, index))) {
        (grant.uci.ack_bits, grant.uci.beta_index.ack) = (ack_bits, beta_index);
        assert!(elements(&grant)[1] > 0);
    }
}

#[test]
fn an_overlapping_reservation_counts_once_against_part_1() {
    // Each hop reserves the same 3 of the 12 REs, and α leaves UCI 6.
    let mut grant = three_symbols();
    grant.ulsch.as_mut().unwrap().block_bits = Some(24);
    (grant.allocation, grant.uci.alpha) = (Allocation::hopping(0, 1, 5), Alpha::F0p5);
    (grant.uci.csi1_bits, grant.uci.beta_index.ack, grant.uci.beta_index.csi1) = (2, 15, 18);
    assert_eq!(elements(&grant), [0, 3, 0]);
}

#[test]
fn every_ptrs_group_pattern_matches_at_every_modulation_and_cover() {
    let mut grants = Vec::new();
    for pattern in [(2, 2), (2, 4), (4, 2), (4, 4), (8, 4)] {
        for (index, prbs) in [1, 2, 3, 5, 6, 9].into_iter().enumerate() {
            let mut grant = grant(prbs, crate::MODULATIONS[index % 5], 500.0);
            (grant.transform_precoding, grant.rnti, grant.symbols.count) = (true, index as u16 + 1, 4);
            let ptrs = grant.ptrs.insert(Ptrs::default());
            (ptrs.groups, ptrs.samples_per_group) = pattern;
            grants.push(grant);
        }
    }
    compare(&Carrier::new(1, SubcarrierSpacing::Khz120, 9), &grants, &mut Input::new(&[1; 256]));
}
