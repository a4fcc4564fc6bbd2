//! From NR's DCI to a grant.

use ulphy::PrbRange;
use ulphy::nr::dci::{self, *};
use ulphy::nr::interlace::RbSets;
use ulphy::nr::pusch::{Alpha, CodebookSubset, DmrsType, Mapping, Plan};
use ulphy::nr::repetition::Schedule;
use ulphy::nr::{Carrier, RbgSize};
use ulphy_c::*;

use crate::support::*;

/// The same configuration on both sides, with few defaults left.
fn ues() -> (ulphy_nr_dci_ue, Ue) {
    let mut ue = with!(
        ulphy_nr_dci_ue::default(),
        rnti = 70,
        mcs_c_rnti = 71,
        sp_csi_rnti = 72,
        initial_bwp_start = 4,
        initial_bwp_count = 24,
        format_0_0_sized_by_initial_bwp = 1,
        type_a_position = 3,
        msg3_transform_precoder = 1,
        group_hopping = 1,
        common_time_allocations = 1,
        common_time_sliv = [41; 16],
        msg3_repetition = 1,
        msg3_repetition_counts = [1, 7, 8, 12],
        msg3_repetition_mcs = [5; 8],
        data_scrambling_id = 6,
        mimo_max_rank = 4,
        mimo_codebook_subset = ULPHY_NR_PARTIAL_AND_NON_COHERENT as u32,
        mimo_full_power = 2,
        mimo_srs_resources = 2,
        mimo_srs_ports = [2, 4, 1, 1],
        dmrs_type = [1, 2],
        dmrs_additional_position = [2, 1],
        dmrs_max_length = [1, 2],
        dmrs_scrambling_ids = [[ULPHY_NONE; 2], [7, 8]],
        dmrs_n_pusch_id = [9, ULPHY_NONE],
        dmrs_group_hopping_disabled = [1, 0],
        dmrs_sequence_hopping = [1, 0],
        dmrs_low_papr_type2 = [1, 0],
        dmrs_pi2_bpsk_scrambling_ids = [[10, 11], [ULPHY_NONE; 2]],
        ptrs = [1; 2],
        ptrs_frequency_density = [[1, 2]; 2],
        ptrs_time_density = [[0, 1, 20]; 2],
        ptrs_max_ports = [2; 2],
        ptrs_re_offset = [3; 2],
        ptrs_power = [1; 2],
        ptrs_sample_density = [[1, 2, 3, 4, 50]; 2],
        ptrs_time_density_transform_precoding = [2; 2],
        frequency_hopping = ULPHY_NR_HOPPING_INTER_SLOT as u32,
        hopping_offsets = [20, 30, 0, 0],
        resource_allocation = ULPHY_NR_ALLOCATION_DYNAMIC_SWITCH as u32,
        rbg_size = ULPHY_RBG_CONFIG_2 as u32,
        time_allocations = 2,
        time_allocations_for_0_1 = 1,
        time_k2 = [30; 64],
        time_mapping = [ULPHY_MAPPING_B as u32; 64],
        time_sliv = [55; 64],
        aggregation_factor = 4,
        mcs_table = ULPHY_NR_MCS_QAM256 as u32,
        transform_precoder = 0,
        pi2_bpsk = 1,
        dynamic_beta_offsets = 1,
        alpha_percent = 65,
        cbg_max = 2,
        overhead = 6,
        limited_buffer_bits = 200_808,
    );
    (ue.time_repetitions[0], ue.beta_offsets_ack[1]) = (1, [1, 2, 3]);
    (ue.beta_offsets_csi1[1], ue.beta_offsets_csi2[1]) = ([4, 5], [6, 7]);

    let ptrs = with!(
        PtrsConfig::default(),
        frequency_density = Some([1, 2]),
        time_density = Some([0, 1, 20]),
        max_ports = 2,
        re_offset = 3,
        power = 1,
        sample_density = Some([1, 2, 3, 4, 50]),
        time_density_transform_precoding = 2,
    );
    let row = TimeAllocation::new(Some(30), Mapping::B, 55);
    let mut rust = with!(
        Ue::new(70),
        mcs_c_rnti = Some(71),
        sp_csi_rnti = Some(72),
        initial_bwp = Some(PrbRange::new(4, 24)),
        format_0_0_sized_by_initial_bwp = true,
        type_a_position = 3,
        msg3_transform_precoder = true,
        group_hopping = true,
        common_time_allocations = TimeAllocations::new(&[TimeAllocation::new(None, Mapping::A, 41)]).unwrap(),
        msg3_repetition = Some(with!(Msg3Repetition::default(), counts = [1, 7, 8, 12], mcs = [5; 8])),
        data_scrambling_id = Some(6),
        mimo.max_rank = 4,
        mimo.codebook_subset = CodebookSubset::PartialAndNonCoherent,
        mimo.full_power = FullPower::Mode2,
        mimo.srs_resources = 2,
        mimo.srs_ports = [2, 4, 1, 1],
        dmrs_a.n_pusch_id = Some(9),
        dmrs_a.group_hopping_disabled = true,
        dmrs_a.sequence_hopping = true,
        dmrs_a.low_papr_type2 = true,
        dmrs_a.pi2_bpsk_scrambling_ids = [Some(10), Some(11)],
        dmrs_a.ptrs = Some(ptrs),
        dmrs_b.config_type = DmrsType::Type2,
        dmrs_b.additional_position = 1,
        dmrs_b.max_length = 2,
        dmrs_b.scrambling_ids = [Some(7), Some(8)],
        dmrs_b.ptrs = Some(ptrs),
        frequency_hopping = Some(FrequencyHopping::InterSlot),
        hopping_offsets = Some(HoppingOffsets::Two([20, 30])),
        resource_allocation = ResourceAllocation::DynamicSwitch,
        rbg_size = RbgSize::Config2,
        time_allocations = TimeAllocations::new(&[with!(row, repetitions = Some(1)), row]).unwrap(),
        time_allocations_for_0_1 = true,
        aggregation_factor = 4,
        mcs_table = ConfiguredTable::Qam256,
        transform_precoder = Some(false),
        pi2_bpsk = true,
        dynamic_beta_offsets = true,
        alpha = Alpha::F0p65,
        cbg_max = Some(2),
        overhead = 6,
        limited_buffer_bits = Some(200_808),
    );
    rust.beta_offsets[1] = BetaOffsets::new([1, 2, 3], [4, 5], [6, 7]);
    (ue, rust)
}

fn members(dci: &Dci) -> ulphy_nr_dci {
    ulphy_nr_dci {
        format: dci.format as u32,
        rnti: dci.rnti as u32,
        search_space: dci.search_space as u32,
        frequency_assignment: dci.frequency_assignment,
        time_assignment: dci.time_assignment.into(),
        hopping: dci.hopping.into(),
        mcs_index: dci.mcs_index.into(),
        ndi: dci.ndi.into(),
        rv: dci.rv.into(),
        sri: dci.sri.into(),
        precoding: dci.precoding.into(),
        antenna_ports: dci.antenna_ports.into(),
        cbgti: dci.cbgti.into(),
        ptrs_association: dci.ptrs_association.into(),
        beta_offset: dci.beta_offset.into(),
        dmrs_sequence: dci.dmrs_sequence.into(),
        ulsch: dci.ulsch.into(),
        ..Default::default()
    }
}

/// Gives the RAR and then the `dcis` to a process on each side.
fn compare(
    (carrier, rust_carrier): (ulphy_nr_carrier, Carrier),
    (ue, rust_ue): (ulphy_nr_dci_ue, Ue),
    bits: u32,
    dcis: &[Dci],
) {
    let at = ulphy_nr_dci_occasion { frame: 9, slot: 39, spacing: 60, report_slot_offset: 5, ..Default::default() };
    let at = with!(at, cce_crbs_len = 1, cce_crbs = [80; 6], prach_rb_set = 1);
    let rust_at = with!(Occasion::new(9, 19), report_slot_offset = Some(5), cce_crbs = &[80], prach_rb_set = 1);
    new!(process = ulphy_nr_dci_process_new(), ulphy_nr_dci_process_free);
    new!(plan = ulphy_nr_pusch_plan_new(), ulphy_nr_pusch_plan_free);
    let (mut rust, mut rar, mut joined) = (Process::new(), Default::default(), 0);
    let (mut grant, mut repetition, mut told) = (Default::default(), Default::default(), Default::default());
    ok!(ulphy_nr_rar_grant_from_bits(bits, carrier.interlaced, &mut rar));
    ok!(ulphy_nr_rar_grant_to_bits(&rar, &mut joined));
    assert_eq!(joined, bits);
    for dci in [None].into_iter().chain(dcis.iter().map(Some)) {
        let mut sent = if let Some(dci) = dci {
            ok!(ulphy_nr_dci_process_on_dci(
                process,
                &carrier,
                &ue,
                &at,
                &members(dci),
                &mut grant,
                &mut repetition,
                &mut told
            ));
            rust.on_dci(&rust_carrier, &rust_ue, &rust_at, dci).unwrap()
        } else {
            ok!(ulphy_nr_dci_process_on_rar(
                process,
                &carrier,
                &ue,
                &at,
                &rar,
                99,
                &mut grant,
                &mut repetition,
                &mut told
            ));
            let rar = RarGrant::from_bits(bits, rust_carrier.interlaced).unwrap();
            rust.on_rar(&rust_carrier, &rust_ue, &rust_at, &rar, Some(99)).unwrap()
        };
        ok!(ulphy_nr_dci_set_uci(&told, 3, 12, 4, &mut grant));
        sent.set_uci(3, 12, 4);
        let mut first = ulphy_nr_pusch_grant::default();
        ok!(ulphy_nr_pusch_repeat(&carrier, &grant, &repetition, 0, &mut first, &mut 0));
        ok!(ulphy_nr_pusch_plan_set(plan, &carrier, &first));
        let schedule = Schedule::new(&rust_carrier, &sent.grant, &sent.repetition).unwrap();
        assert_holds(plan, &Plan::new(&rust_carrier, &schedule.occasion(0).unwrap().grant).unwrap());
        assert_eq!(
            (told.kind, told.frame, told.block_bits, told.srs_resources),
            (sent.kind as u32, sent.frame.into(), sent.block_bits, sent.srs_resources.into())
        );
        let hops = sent.repetition.inter_slot_hopping;
        assert_eq!((repetition.slots, repetition.inter_slot_hopping), (sent.repetition.slots.into(), hops.into()));
    }
}

#[test]
fn a_process_gives_the_grants_of_rust() {
    let fallback = Dci::new(Format::F0_0, dci::riv(24, 1, 4).unwrap().into(), 0, false);
    let full = with!(Dci::new(Format::F0_1, 0b101_0110, 5, true), sri = 1, precoding = 30, ptrs_association = 1);
    let hopping = 0b11 << 10 | u32::from(dci::riv(51, 1, 4).unwrap());
    let dcis = [
        with!(fallback, rnti = Rnti::TemporaryC, search_space = SearchSpace::Coreset0, rv = 2),
        fallback,
        with!(fallback, rnti = Rnti::McsC, search_space = SearchSpace::Common, mcs_index = 9),
        with!(full, antenna_ports = 1, beta_offset = 1, dmrs_sequence = 1, mcs_index = 27),
        with!(full, mcs_index = 28, cbgti = 0b10, rv = 3),
        with!(Dci::new(Format::F0_1, hopping, 5, false), time_assignment = 1, hopping = true, antenna_ports = 13),
        with!(full, rnti = Rnti::SpCsi, ulsch = false, antenna_ports = 1),
    ];
    compare(carriers(51), ues(), 1 << 26 | (256 + 73) << 12 | 0b0100_0110, &dcis);
}

#[test]
fn a_process_gives_the_interlaces_of_rust() {
    let (carrier, rust_carrier) = carriers(106);
    let (carrier, rust_carrier) = (with!(carrier, interlaced = 1), with!(rust_carrier, interlaced = true));
    let ue = ulphy_nr_dci_ue { guards: 1, guards_start: [48; 4], guards_count: [10; 4], ..Default::default() };
    let ue = with!(
        ue,
        mimo_non_codebook = 1,
        mimo_srs_resources = 2,
        mimo_max_rank = 2,
        mimo_ptrs_port_index = [1, 0, 0, 0]
    );
    let rust_ue = with!(
        Ue::new(0),
        rb_sets = RbSets::with_guards(&rust_carrier, &[PrbRange::new(48, 10)]).ok(),
        mimo.tx_config = TxConfig::NonCodebook,
        mimo.srs_resources = 2,
        mimo.max_rank = 2,
        mimo.ptrs_port_index = [1, 0, 0, 0],
        dmrs_a.ptrs = Some(with!(PtrsConfig::default(), max_ports = 2)),
    );
    let common = with!(Dci::new(Format::F0_0, 0b101, 5, true), search_space = SearchSpace::Common);
    let dcis = [common, with!(Dci::new(Format::F0_1, 0b10110, 5, false), sri = 2)];
    compare(
        (carrier, rust_carrier),
        (with!(ue, ptrs = [1, 0], ptrs_max_ports = [2; 2]), rust_ue),
        0b11 << 14 | 2,
        &dcis,
    );
}

#[test]
fn the_widths_and_the_indication_values_are_those_of_rust() {
    let (carrier, mut wide, mut narrow) = (carriers(51).0, Default::default(), Default::default());
    ok!(ulphy_nr_dci_field_widths(&carrier, &ues().0, ULPHY_NR_DCI_0_1 as u32, 0, &mut wide));
    let early = [wide.frequency_assignment, wide.rb_sets, wide.time_assignment, wide.hopping, wide.sri, wide.precoding];
    let late =
        [wide.antenna_ports, wide.cbgti, wide.ptrs_association, wide.beta_offset, wide.dmrs_sequence, wide.ulsch];
    assert_eq!((early, late), ([12, 0, 1, 1, 1, 5], [5, 2, 2, 2, 1, 1]));
    ok!(ulphy_nr_dci_field_widths(&carrier, &Default::default(), ULPHY_NR_DCI_0_1 as u32, 0, &mut narrow));
    let mut dci =
        ulphy_nr_dci { format: 1, frequency_assignment: 0xfff, antenna_ports: 31, sri: 1, rv: 3, ..Default::default() };
    ok!(ulphy_nr_dci_switch_bwp(&mut dci, &wide, &narrow));
    assert_eq!((dci.frequency_assignment, dci.antenna_ports, dci.sri, dci.rv), (0x7ff, 7, 0, 3));

    let (mut value, mut start, mut count) = (0, 0, 0);
    ok!(ulphy_nr_riv(51, 2, 40, &mut value));
    ok!(ulphy_nr_riv_prbs(51, value, &mut start, &mut count));
    assert_eq!((value, start, count), (660, 2, 40));
    ok!(ulphy_nr_sliv(0, 14, &mut value));
    ok!(ulphy_nr_sliv_symbols(value, &mut start, &mut count));
    assert_eq!((value, start, count), (27, 0, 14));
    fails!(ULPHY_ERROR_VALUE, "sliv", ulphy_nr_sliv_symbols(105, &mut start, &mut count));
}

#[test]
fn a_refusal_names_its_member_and_changes_nothing() {
    let (carrier, ue, at, dci) =
        (carriers(51).0, ulphy_nr_dci_ue::default(), Default::default(), ulphy_nr_dci::default());
    let (mut grant, mut repetition, mut told) = (Default::default(), Default::default(), Default::default());
    new!(process = ulphy_nr_dci_process_new(), ulphy_nr_dci_process_free);
    ok!(ulphy_nr_dci_process_on_dci(process, &carrier, &ue, &at, &dci, &mut grant, &mut repetition, &mut told));
    let before = format!("{:?}", (unsafe { &*process }, grant));
    for (name, ue, dci) in [
        ("mcs_index", ue, with!(dci, mcs_index = 30, ndi = 1)),
        ("search_space", ue, with!(dci, search_space = 3)),
        ("mimo_max_rank", with!(ue, mimo_max_rank = 2), dci),
        ("time_allocations", with!(ue, time_allocations = 65), dci),
        ("common_time_allocations", with!(ue, common_time_allocations = 1, common_time_sliv = [105; 16]), dci),
        ("guards", with!(ue, guards = 1), dci),
        ("ptrs_time_density", with!(ue, ptrs = [0, 1], ptrs_time_density = [[1, 2, ULPHY_NONE]; 2]), dci),
        ("hopping_offsets", with!(ue, hopping_offsets = [1, 2, 3, 0]), dci),
    ] {
        let (grant, repetition, told) = (&raw mut grant, &raw mut repetition, &raw mut told);
        fails!(
            ULPHY_ERROR_VALUE,
            name,
            ulphy_nr_dci_process_on_dci(process, &carrier, &ue, &at, &dci, grant, repetition, told)
        );
    }
    let mut short = with!(grant, size = 64);
    fails!(
        ULPHY_ERROR_SIZE,
        "grant",
        ulphy_nr_dci_process_on_dci(process, &carrier, &ue, &at, &dci, &mut short, &mut repetition, &mut told)
    );
    assert_eq!(format!("{:?}", (unsafe { &*process }, grant)), before);

    for kind in [ULPHY_NR_DCI_RETRANSMISSION, ULPHY_NR_DCI_NEW] {
        ok!(ulphy_nr_dci_process_on_dci(process, &carrier, &ue, &at, &dci, &mut grant, &mut repetition, &mut told));
        assert_eq!(told.kind, kind as u32);
        ok!(ulphy_nr_dci_process_flush(process));
    }
}
