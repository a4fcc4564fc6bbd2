#![allow(clippy::unusual_byte_groupings, reason = "the groups are the parts of a field")]

use std::cell::RefCell;

use ulphy::nr::dci::*;
use ulphy::nr::pusch::{CodebookSubset, Mapping, Plan, PtrsBoost};
use ulphy::nr::{Allocation, RbgSize, SubcarrierSpacing, SymbolRange};
use ulphy::{Modulation, PrbRange};
use ulphy_reference::nr_dci::tables;

use super::*;
use crate::property;

const CARRIER: Carrier = Carrier::new(1, SubcarrierSpacing::Khz30, 51);
const OCCASION: Occasion = Occasion::new(0, 2);

/// `$base` with some fields changed.
macro_rules! with {
    ($base:expr $(, $($field:ident).+ = $value:expr)+) => {{
        let mut changed = $base;
        $(changed.$($field).+ = $value;)+
        changed
    }};
}

fn dci(format: Format, count: u16, mcs_index: u8, ndi: bool) -> Dci {
    Dci::new(format, riv(51, 2, count).unwrap().into(), mcs_index, ndi)
}

#[test]
fn matches_the_reference_in_every_kind_of_grant() {
    let all = RefCell::new(Vec::new());
    property(768, |input| all.borrow_mut().extend(run(input)));
    type Property = fn(&Transmission) -> bool;
    let kinds: [(&str, Property); 12] = [
        ("CSI alone", |sent| sent.kind == Kind::CsiOnly),
        ("Msg3 again", |sent| sent.kind == Kind::Retransmission && sent.grant.rnti == TEMPORARY_C_RNTI),
        ("CBGs", |sent| sent.grant.ulsch.is_some_and(|ulsch| ulsch.code_block_groups.is_some())),
        ("type 0", |sent| matches!(sent.grant.allocation, Allocation::Bitmap { .. })),
        ("interlaces", |sent| matches!(sent.grant.allocation, Allocation::Interlaced { .. })),
        ("inter-slot hopping", |sent| sent.repetition.inter_slot_hopping),
        ("three or four layers", |sent| sent.grant.layers > 2),
        ("256QAM", |sent| sent.grant.mcs.modulation == Modulation::Qam256),
        ("Release 16's DM-RS", |sent| sent.grant.dmrs.low_papr_type2),
        ("two PT-RS ports", |sent| sent.grant.ptrs.is_some_and(|ptrs| ptrs.second_layer.is_some())),
        ("coherent PT-RS", |sent| sent.grant.ptrs.is_some_and(|ptrs| ptrs.boost == PtrsBoost::PartialCoherent)),
        ("groups of PT-RS", |sent| sent.grant.ptrs.is_some_and(|ptrs| ptrs.groups == 8)),
    ];
    let counts = kinds.map(|(name, holds)| (name, all.borrow().iter().filter(|sent| holds(sent)).count()));
    assert!(counts.iter().all(|&(_, count)| count > 0), "{counts:?}");
}

/// A link whose every grant can be planned, and a DCI of format 0_1 for it.
fn plain_link(change: impl FnOnce(&mut Config)) -> (Link, reference::Grant) {
    let mut config =
        Config { active: 0..6, initial: 0..6, same_scs_and_cp: true, tp_pi2_bpsk: true, ..Config::default() };
    (config.max_rank, config.codebook_subset, config.srs) = (4, 'F', vec![(4, 0)]);
    change(&mut config);
    let frequency = draw::bits_of(reference::riv(6, 0, 6), 5);
    let grant = reference::Grant { format_0_1: true, ul_sch: true, frequency, ..Default::default() };
    (Link::new(draw::Cell { config, start_crb: 0, n_prb: 6, guards: None }), grant)
}

/// Compares every value of the field with this place among the reference's widths, and counts those that are taken.
fn sweep(
    (mut link, grant): (Link, reference::Grant),
    place: usize,
    set: impl Fn(&mut reference::Grant, usize),
) -> usize {
    let bits = reference::widths(&link.config, &grant)[place];
    let is_taken = |&value: &usize| {
        let mut grant = grant.clone();
        set(&mut grant, value);
        link.compare(&grant, 0, 0).is_some()
    };
    (0..1 << bits).filter(is_taken).count()
}

#[test]
fn every_row_of_precoding_information_matches_the_reference() {
    let names = [
        ("2", 4, 4),
        ("2A", 4, 2),
        ("2B", 4, 4),
        ("3", 4, 1),
        ("3A", 4, 1),
        ("4", 2, 2),
        ("4A", 2, 2),
        ("5", 2, 1),
        ("5A", 2, 1),
    ];
    for ((name, ports, max_rank), subset) in
        names.into_iter().flat_map(|table| ['N', 'P', 'F'].map(|subset| (table, subset)))
    {
        let rows = tables::precoding(name, subset).len();
        if rows > 0 {
            let link = plain_link(|config| {
                (config.max_rank, config.codebook_subset, config.srs) = (max_rank, subset, vec![(ports, 0)]);
                config.fullpower_mode1 = name.len() == 2;
            });
            assert_eq!(sweep(link, 4, |grant, value| grant.precoding = value), rows, "{name} {subset}");
        }
    }
}

#[test]
fn every_row_of_antenna_ports_matches_the_reference() {
    for table in 8..24usize {
        let link = plain_link(|config| (config.dmrs[0].type2, config.dmrs[0].len2) = (table >= 16, table % 8 >= 4));
        let set = |grant: &mut reference::Grant, value| {
            (grant.precoding, grant.antenna_ports) = ([0, 4, 10, 11][table % 4], value)
        };
        assert_eq!(sweep(link, 5, set), tables::antenna_ports(&table.to_string()).len(), "{table}");
    }
    for name in ["6", "6A", "7", "7A"] {
        let link = plain_link(|config| {
            (config.transform_precoder, config.dmrs[0].len2) = (Some(true), name.starts_with('7'));
            config.dmrs[0].pi2_bpsk_scrambling_id = name.ends_with('A').then_some([Some(2000), Some(3000)]);
        });
        assert_eq!(
            sweep(link, 5, |grant, value| grant.antenna_ports = value),
            tables::antenna_ports(name).len(),
            "{name}"
        );
    }
}

#[test]
fn every_sri_and_default_time_allocation_matches_the_reference() {
    for (l_max, n_srs) in (1..=4).flat_map(|l_max| [2, 3, 4].map(|n_srs| (l_max, n_srs))) {
        let link = plain_link(|config| {
            (config.non_codebook, config.max_rank, config.srs) = (true, l_max, vec![(1, 0); n_srs])
        });
        assert_eq!(sweep(link, 3, |grant, value| grant.sri = value), tables::sri(l_max, n_srs).len());
    }
    for (mu, extended_cp) in [(0, false), (1, false), (2, false), (2, true), (3, false)] {
        let link = plain_link(|config| (config.mu, config.extended_cp) = (mu, extended_cp));
        assert_eq!(sweep(link, 1, |grant, value| grant.time = value), 16);
    }
}

#[test]
fn every_ptrs_association_matches_the_reference() {
    for (n2, subset, rows) in [(false, 'F', 62), (true, 'P', 32)] {
        for precoding in 0..rows {
            let link = plain_link(|config| {
                config.codebook_subset = subset;
                config.dmrs[0].phase_tracking_rs = Some(reference::PtrsConfig { n2, ..Default::default() });
            });
            assert!(
                sweep(link, 7, |grant, value| (grant.precoding, grant.ptrs_dmrs_association) = (precoding, value)) > 0
            );
        }
    }
}

#[test]
fn every_riv_and_sliv_matches_the_reference_both_ways() {
    for size in (1..=20).chain([51, 106, 180, 181, 273, 274, 275]) {
        for (start, count) in (0..size).flat_map(|start| (1..=size - start).map(move |count| (start, count))) {
            let value = reference::riv(size.into(), start.into(), count.into()) as u16;
            assert_eq!((riv(size, start, count), riv_prbs(size, value)), (Ok(value), Ok(PrbRange::new(start, count))));
            if size == 14 {
                let (symbols, value) =
                    (SymbolRange::new(start as u8, count as u8), reference::sliv(start.into(), count.into()) as u8);
                assert_eq!((sliv(symbols), sliv_symbols(value)), (Ok(value), Ok(symbols)));
            }
        }
        assert_eq!(riv_prbs(size, (u32::from(size) * u32::from(size + 1) / 2) as u16).unwrap_err().field(), "riv");
        assert_eq!(riv(size, 0, size + 1).unwrap_err().field(), "prb.count");
    }
    assert_eq!([riv(0, 0, 1).unwrap_err(), riv_prbs(276, 0).unwrap_err()].map(|error| error.field()), ["bwp_size"; 2]);
    assert_eq!(sliv_symbols(105).unwrap_err().field(), "sliv");
    assert_eq!(sliv(SymbolRange::new(2, 13)).unwrap_err().field(), "symbols.count");
}

#[test]
fn a_retransmission_keeps_the_size_and_the_base_graph_of_the_first() {
    let (ue, mut process) = (Ue::new(70), Process::new());
    let mut plan =
        |dci: Dci| Plan::new(&CARRIER, &process.on_dci(&CARRIER, &ue, &OCCASION, &dci).unwrap().grant).unwrap();
    let first = plan(dci(Format::F0_0, 10, 9, true));
    assert_eq!(first.ldpc_graph().unwrap().0, 2);
    // The rate of MCS 27 would ask for base graph 1.
    for mcs_index in [27, 31] {
        let again = plan(dci(Format::F0_1, 3, mcs_index, true));
        assert_eq!((again.block_bits(), again.ldpc_graph()), (first.block_bits(), first.ldpc_graph()));
        assert_eq!(again.grant().mcs.modulation, Modulation::Qam64);
    }
    assert_eq!(plan(dci(Format::F0_1, 3, 27, false)).ldpc_graph().unwrap().0, 1);
    process.flush();
    assert_eq!(process.on_dci(&CARRIER, &ue, &OCCASION, &dci(Format::F0_1, 3, 27, false)).unwrap().kind, Kind::New);
}

#[test]
fn msg3_stays_in_the_initial_bandwidth_part_and_hops_there() {
    let carrier = with!(Carrier::new(1, SubcarrierSpacing::Khz30, 273), bwp = Some(PrbRange::new(10, 263)));
    let ue = with!(
        Ue::new(70),
        initial_bwp = Some(PrbRange::new(30, 200)),
        data_scrambling_id = Some(5),
        type_a_position = 3
    );
    // 200 PRBs need 15 bits, so a zero goes between the hopping bits 10 and the RIV of PRBs 7 to 9.
    let rar = RarGrant::from_bits(1 << 26 | (0b10 << 12 | 407) << 12, false).unwrap();
    let sent = Process::new().on_rar(&carrier, &ue, &Occasion::new(1023, 17), &rar, Some(99)).unwrap();
    assert_eq!(sent.grant.allocation, Allocation::hopping(20 + 7, 3, 20 + 200 + 7 - 50));
    assert_eq!((sent.frame, sent.grant.slot, sent.grant.rnti, sent.grant.n_id), (0, 1, 99, None));
    assert_eq!((sent.grant.dmrs.type_a_position, sent.grant.dmrs.additional_position), (3, 1));
}

#[test]
fn the_beta_offsets_follow_the_indicator_and_the_sizes() {
    let mut ue = with!(Ue::new(70), dynamic_beta_offsets = true);
    ue.beta_offsets[2] = BetaOffsets::new([1, 2, 3], [4, 5], [6, 7]);
    let mut sent = Process::new()
        .on_dci(&CARRIER, &ue, &OCCASION, &with!(dci(Format::F0_1, 9, 5, true), beta_offset = 2))
        .unwrap();
    for ((ack, csi1, csi2), indices) in
        [((2, 11, 12), (1, 4, 7)), ((3, 12, 11), (2, 5, 6)), ((11, 1, 0), (2, 4, 6)), ((12, 0, 0), (3, 4, 6))]
    {
        sent.set_uci(ack, csi1, csi2);
        let uci = sent.grant.uci;
        assert_eq!((uci.ack_bits, uci.csi1_bits, uci.csi2_bits), (ack, csi1, csi2));
        assert_eq!((uci.beta_index.ack, uci.beta_index.csi1, uci.beta_index.csi2), indices);
    }
}

#[test]
fn a_switch_of_bandwidth_part_pads_or_truncates_each_field() {
    let narrow = with!(Widths::default(), frequency_assignment = 6, rb_sets = 0, antenna_ports = 3);
    let wide = with!(narrow, frequency_assignment = 8, rb_sets = 3, antenna_ports = 5, hopping = 1);
    let dci = with!(Dci::new(Format::F0_1, 0b10011_101, 5, true), antenna_ports = 0b10110, hopping = true);
    let truncated = dci.switch_bwp(&wide, &narrow);
    assert_eq!((truncated.frequency_assignment, truncated.antenna_ports, truncated.hopping), (0b010011, 0b110, false));
    let padded = with!(truncated, frequency_assignment = 0b110011).switch_bwp(&narrow, &wide);
    assert_eq!(padded, with!(truncated, frequency_assignment = 0b10011_000));
}

#[test]
fn a_refusal_names_its_field() {
    let (ue, plain, full) = (Ue::new(70), dci(Format::F0_0, 4, 5, true), dci(Format::F0_1, 4, 5, true));
    let refused = |ue: &Ue, occasion: &Occasion, dci: &Dci| {
        Process::new().on_dci(&CARRIER, ue, occasion, dci).unwrap_err().field()
    };
    for (field, dci) in [
        ("frequency_assignment", with!(plain, frequency_assignment = 2048)),
        ("riv", with!(plain, frequency_assignment = 2047)),
        ("time_assignment", with!(plain, time_assignment = 16)),
        ("hopping", with!(plain, hopping = true)),
        ("mcs_index", with!(plain, mcs_index = 29)),
        ("rv", with!(plain, rv = 4)),
        ("antenna_ports", with!(plain, antenna_ports = 1)),
        ("antenna_ports", with!(full, antenna_ports = 6)),
        ("precoding", with!(full, precoding = 1)),
        ("beta_offset", with!(full, beta_offset = 1)),
        ("ulsch", with!(plain, ulsch = false)),
        ("report_slot_offset", with!(full, ulsch = false)),
        ("search_space", with!(full, search_space = SearchSpace::Common)),
        ("rnti", with!(plain, rnti = Rnti::McsC)),
        ("rnti", with!(full, rnti = Rnti::SpCsi)),
        ("rnti", with!(plain, rnti = Rnti::TemporaryC, search_space = SearchSpace::Common)),
    ] {
        assert_eq!(refused(&ue, &OCCASION, &dci), field, "{dci:?}");
    }
    let row = with!(TimeAllocation::new(None, Mapping::A, 27), repetitions = Some(2));
    let two_ports =
        with!(ue, mimo.srs_ports = [2; 4], mimo.codebook_subset = CodebookSubset::FullyAndPartialAndNonCoherent);
    for (field, ue) in [
        ("initial_bwp.count", with!(ue, initial_bwp = Some(PrbRange::new(1, 51)))),
        ("initial_bwp", with!(ue, initial_bwp_other_numerology = true)),
        ("time_allocations", with!(ue, time_allocations = TimeAllocations::new(&[row]).unwrap())),
        ("hopping_offsets", with!(ue, frequency_hopping = Some(FrequencyHopping::IntraSlot))),
        ("hopping_offsets", with!(ue, hopping_offsets = Some(HoppingOffsets::Two([1, 275])))),
        ("rbg_size", with!(ue, rbg_size = RbgSize::Config3)),
        ("aggregation_factor", with!(ue, aggregation_factor = 3)),
        ("cbg_max", with!(ue, cbg_max = Some(200))),
        ("beta_offsets.csi2", with!(ue, beta_offsets = [BetaOffsets::new([20; 3], [18; 2], [18, 19]); 4])),
        ("mimo.max_rank", with!(two_ports, mimo.max_rank = 3)),
        ("mimo.srs_resources", with!(ue, mimo.srs_resources = 3)),
        ("mimo.srs_ports", with!(ue, mimo.srs_resources = 2, mimo.srs_ports = [4, 2, 1, 1])),
        ("mimo.codebook_subset", with!(two_ports, mimo.full_power = FullPower::Mode1)),
        ("mimo.codebook_subset", with!(two_ports, mimo.codebook_subset = CodebookSubset::PartialAndNonCoherent)),
        ("dmrs.max_length", with!(ue, dmrs_b.max_length = 3)),
        ("ptrs.max_ports", with!(two_ports, dmrs_a.ptrs = Some(with!(PtrsConfig::default(), max_ports = 2)))),
        (
            "ptrs.time_density",
            with!(ue, dmrs_a.ptrs = Some(with!(PtrsConfig::default(), time_density = Some([3, 2, 4])))),
        ),
    ] {
        assert_eq!(refused(&ue, &OCCASION, &full), field, "{ue:?}");
    }
    assert_eq!(refused(&ue, &Occasion::new(1024, 0), &plain), "frame");
    assert_eq!(refused(&ue, &Occasion::new(0, 20), &plain), "slot");
    let coarse = with!(OCCASION, spacing = Some(SubcarrierSpacing::Khz15));
    assert_eq!(
        Process::new().on_rar(&CARRIER, &ue, &coarse, &RarGrant::default(), None).unwrap_err().field(),
        "spacing"
    );
    assert_eq!(RarGrant::from_bits(1 << 27, false).unwrap_err().field(), "bits");
    assert_eq!(TimeAllocations::new(&[with!(row, repetitions = Some(5))]).unwrap_err().field(), "repetitions");
    assert_eq!(TimeAllocations::new(&[row; 65]).unwrap_err().field(), "rows");
}
