//! LTE's procedures: the HARQ process, and the choice of a PUCCH.

use std::ptr::{null, null_mut};

use ulphy::lte::feedback::{Assignment, Mode, Scheduling};
use ulphy::lte::pusch::HoppingMode;
use ulphy::lte::{Duplex, dci, feedback, pucch, pusch};
use ulphy_c::*;

use crate::support::*;

#[test]
fn a_process_gives_the_grants_of_rust() {
    let (cell, rust_cell) = cells(25);
    let ue = with!(
        ulphy_lte_dci_ue::default(),
        rnti = 70,
        tdd_config = 1,
        max_modulation = ULPHY_QAM16 as u32,
        dmrs_cyclic_shift = 3,
        dmrs_delta_ss = 4,
        dmrs_sequence_hopping = 1,
        dmrs_cover_code = 1,
        dmrs_ifdma = 1,
        dmrs_n_id = 5,
        dmrs_shift_n_id = 6,
        hopping_mode = ULPHY_LTE_HOPPING_INTRA_AND_INTER_SUBFRAME as u32,
        hopping_offset = 2,
        hopping_n_sb = 2,
    );
    let rust_ue = with!(
        dci::Ue::new(70),
        duplex = Duplex::tdd(1).unwrap(),
        max_modulation = ulphy::Modulation::Qam16,
        dmrs.cyclic_shift = 3,
        dmrs.delta_ss = 4,
        dmrs.sequence_hopping = true,
        dmrs.cover_code = true,
        dmrs.ifdma = true,
        dmrs.n_id = Some(5),
        dmrs.shift_n_id = Some(6),
        hopping_mode = HoppingMode::IntraAndInterSubframe,
        hopping_offset = 2,
        hopping_n_sb = 2,
    );
    let (at, rust_at) = (with!(ulphy_lte_dci_occasion::default(), frame = 9, subframe = 3), dci::Occasion::new(9, 3));
    new!(process = ulphy_lte_dci_process_new(), ulphy_lte_dci_process_free);
    new!(plan = ulphy_lte_pusch_plan_new(), ulphy_lte_pusch_plan_free);
    let (mut rust, mut grant, mut told) = (dci::Process::new(), Default::default(), Default::default());
    let compare = |grant: ulphy_lte_pusch_grant, told: ulphy_lte_dci_transmission, kind, sent: dci::Transmission| {
        ok!(ulphy_lte_pusch_plan_set(plan, &cell, &with!(grant, cqi_bits = 8)));
        assert_holds(plan, &pusch::Plan::new(&rust_cell, &with!(sent.grant, uci.cqi_bits = 8)).unwrap());
        let flags = (told.csi_report == 1, told.random_access == 1);
        assert_eq!((told.kind, told.block_bits, flags), (kind, sent.block_bits, (sent.csi_report, sent.random_access)));
    };

    let (bits, mut rar) = (1 << 19 | (256 + 52) << 9 | 5 << 5, Default::default());
    ok!(ulphy_lte_rar_grant_from_bits(bits, &mut rar));
    ok!(ulphy_lte_dci_process_on_rar(process, &cell, &ue, &at, &rar, 99, &mut grant, &mut told));
    ok!(ulphy_lte_dci_process_shorten(process, &mut grant));
    let mut sent =
        rust.on_rar(&rust_cell, &rust_ue, &rust_at, &dci::RarGrant::from_bits(bits).unwrap(), Some(99)).unwrap();
    rust.shorten(&mut sent);
    compare(grant, told, ULPHY_LTE_DCI_NEW as u32, sent);

    ok!(ulphy_lte_dci_process_skip(process));
    rust.skip();
    fails!(ULPHY_ERROR_STATE, "process", ulphy_lte_dci_process_shorten(process, &mut grant));
    ok!(ulphy_lte_dci_process_retransmit(process, &cell, &ue, &at, &mut grant, &mut told));
    compare(grant, told, ULPHY_LTE_DCI_RETRANSMISSION as u32, rust.retransmit(&rust_cell, &rust_ue, &rust_at).unwrap());

    for (clustered, assignment, mcs_index, kind) in [
        (true, 488, 25, ULPHY_LTE_DCI_NEW),
        (false, 52, 29, ULPHY_LTE_DCI_CSI_ONLY),
        (false, 52, 31, ULPHY_LTE_DCI_RETRANSMISSION),
    ] {
        let dci = with!(
            ulphy_lte_dci_format0::default(),
            hopping = clustered.into(),
            allocation_type_1 = clustered.into(),
            resource_assignment = assignment.into(),
            mcs_index = mcs_index.into(),
            ndi = 1,
            cyclic_shift = 2,
            ifdma = (!clustered).into(),
            csi_request = ULPHY_LTE_CSI_REQUEST_ONE as u32,
        );
        let rust_dci = with!(
            dci::Format0::new(assignment, mcs_index, true),
            hopping = clustered,
            allocation_type_1 = clustered,
            cyclic_shift = 2,
            ifdma = !clustered,
            csi_request = dci::CsiRequest::One,
        );
        ok!(ulphy_lte_dci_process_on_dci(process, &cell, &ue, &at, &dci, &mut grant, &mut told));
        compare(grant, told, kind as u32, rust.on_dci(&rust_cell, &rust_ue, &rust_at, &rust_dci).unwrap());
    }
}

#[test]
fn a_failure_leaves_the_process_and_the_grant() {
    let (cell, ue, at) = (cells(25).0, ulphy_lte_dci_ue::default(), ulphy_lte_dci_occasion::default());
    let (dci, mut grant, mut count) = (ulphy_lte_dci_format0::default(), ulphy_lte_pusch_grant::default(), 0);
    new!(process = ulphy_lte_dci_process_new(), ulphy_lte_dci_process_free);
    ok!(ulphy_lte_dci_process_on_dci(process, &cell, &ue, &at, &dci, &mut grant, null_mut()));
    let before = format!("{:?}", (unsafe { &*process }, grant));
    for (name, dci) in [
        ("riv", with!(dci, resource_assignment = 511)),
        ("prb_count", with!(dci, resource_assignment = 150)),
        ("mcs_index", with!(dci, mcs_index = 30, ndi = 1)),
        ("csi_request", with!(dci, csi_request = 4)),
    ] {
        fails!(
            ULPHY_ERROR_VALUE,
            name,
            ulphy_lte_dci_process_on_dci(process, &cell, &ue, &at, &dci, &mut grant, null_mut())
        );
    }
    let (mut short, none) = (with!(grant, size = 64), null_mut());
    fails!(ULPHY_ERROR_SIZE, "grant", ulphy_lte_dci_process_retransmit(process, &cell, &ue, &at, &mut short, none));
    fails!(ULPHY_ERROR_POINTER, "grant", ulphy_lte_dci_process_retransmit(process, &cell, &ue, &at, null_mut(), none));
    assert_eq!(format!("{:?}", (unsafe { &*process }, grant)), before);
    ok!(ulphy_lte_dci_process_current_tx_nb(process, &mut count));
    assert_eq!(count, 0);
    ok!(ulphy_lte_dci_process_flush(process));
    ok!(ulphy_lte_dci_process_current_tx_nb(process, &mut count));
    assert_eq!(count, ULPHY_NONE);
}

#[test]
fn fields_and_resources_are_those_of_the_specification() {
    let (mut first, mut second, mut rar) = (0, 0, Default::default());
    ok!(ulphy_lte_riv(25, 2, 20, &mut first));
    assert_eq!(first, 25 * 6 + 22);
    ok!(ulphy_lte_riv_prbs(25, first, &mut first, &mut second));
    assert_eq!((first, second), (2, 20));
    ok!(ulphy_lte_dci_assignment_bits(100, &mut first));
    assert_eq!(first, 13);
    ok!(ulphy_lte_rar_grant_from_bits(0xa_bcdf, &mut rar));
    ok!(ulphy_lte_rar_grant_to_bits(&rar, &mut first));
    ok!(ulphy_lte_rar_grant_delay(&rar, 1, 0, &mut second));
    assert_eq!((first, second), (0xa_bcdf, 8));

    let (mut set, mut bits) = ([0; ULPHY_LTE_MAX_ASSOCIATED], 0);
    ok!(ulphy_lte_association_set(2, 7, set.as_mut_ptr(), &mut first));
    assert_eq!(set[..first as usize], [8, 7, 4, 6]);
    ok!(ulphy_lte_ack_delay(2, 8, &mut first));
    ok!(ulphy_lte_cce_resource(&cells(50).0, 2, 10, 8, 12, &mut second));
    ok!(ulphy_lte_ack_count_bits(5, &mut bits));
    assert_eq!((first, second, bits), (4, 87, 0x80));
    fails!(ULPHY_ERROR_VALUE, "tdd_config", ulphy_lte_ack_delay(7, 8, &mut first));
}

#[test]
fn the_pucch_is_that_of_rust() {
    let (cell, rust_cell) = cells(50);
    let ue = with!(
        ulphy_lte_feedback_ue::default(),
        rnti = 70,
        delta_pucch_shift = 2,
        n_cs_an = 4,
        n_rb_cqi = 3,
        group_hopping = 1,
        n_id = 9,
        serving_cells = 2,
        two_transport_blocks = [0, 1, 0, 0, 0],
        n1_pucch_an = 10,
        n1_pucch_an_cs = [[1, 2, 3, 4], [5, 6, 7, 8]],
        n3_pucch_an = [20, 21, 22, 23],
        sr_resource = 9,
        cqi_resource = 11,
        simultaneous_ack_nack_and_cqi = 1,
    );
    let rust_ue = with!(
        feedback::Ue::new(70),
        config.delta_pucch_shift = 2,
        config.n_cs_an = 4,
        config.n_rb_cqi = 3,
        config.group_hopping = true,
        config.n_id = Some(9),
        serving_cells = 2,
        two_transport_blocks = [false, true, false, false, false],
        n1_pucch_an = 10,
        n1_pucch_an_cs = [[1, 2, 3, 4], [5, 6, 7, 8]],
        n3_pucch_an = [20, 21, 22, 23],
        sr_resource = Some(9),
        cqi_resource = Some(11),
        simultaneous_ack_nack_and_cqi = true,
    );
    let primary = ulphy_lte_assignment { subframe: 3, cce: 8, ack: 1, ..Default::default() };
    let scheduling = ULPHY_LTE_PDSCH_SECONDARY_PDCCH as u32;
    let list = [primary, ulphy_lte_assignment { serving_cell: 1, scheduling, tpc: 2, second_block: 1, ..primary }];
    let secondary = Assignment::new(3, Scheduling::SecondaryPdcch, true);
    let secondary = with!(secondary, serving_cell = 1, tpc = 2, second_ack = Some(false));
    let rust_list = [Assignment::new(3, Scheduling::Pdcch { cce: 8 }, true), secondary];

    new!(plan = ulphy_lte_pucch_plan_new(), ulphy_lte_pucch_plan_free);
    let (mut grant, mut told) = (Default::default(), ulphy_lte_feedback_decision::default());
    let selecting = ULPHY_LTE_FEEDBACK_CHANNEL_SELECTION as u32;
    for (mode, rust_mode) in [(selecting, Mode::ChannelSelection), (ULPHY_LTE_FEEDBACK_FORMAT_3 as u32, Mode::Format3)]
    {
        for (len, sr, cqi_bits) in (0..=2).flat_map(|len| [(len, None, 0), (len, Some(true), 4), (len, Some(false), 4)])
        {
            let at = ulphy_lte_feedback_occasion { subframe: 7, srs: 1, ..Default::default() };
            let at = with!(at, sr = sr.map_or(ULPHY_NONE, u32::from), cqi_bits = cqi_bits.into());
            ok!(ulphy_lte_feedback_decide(
                &cell,
                &with!(ue, mode = mode),
                &at,
                list.as_ptr(),
                len,
                &mut grant,
                &mut told
            ));
            let at = with!(feedback::Occasion::new(7), sr = sr, cqi_bits = cqi_bits, srs = true);
            let sent = with!(rust_ue, mode = rust_mode).decide(&rust_cell, &at, &rust_list[..len]).unwrap();
            assert_eq!(told.transmits == 1, sent.is_some());
            let Some(sent) = sent else { continue };
            ok!(ulphy_lte_pucch_plan_set(plan, &cell, &grant));
            assert_holds(plan, &pucch::Plan::new(&rust_cell, &sent.grant).unwrap());
            assert_eq!(
                (&told.ack[..told.ack_len as usize], told.sr == 1),
                (sent.payload(&[]).ack, sent.payload(&[]).sr)
            );
        }
    }

    let (ue, mut resources, mut reading) =
        (with!(ue, mode = selecting), [0; 4], ulphy_lte_selection_reading::default());
    ok!(ulphy_lte_feedback_candidates(&cell, &ue, 7, ..list, resources.as_mut_ptr()));
    assert_eq!(resources, [3, 7, 18, ULPHY_NONE]);
    ok!(ulphy_lte_feedback_interpret(&cell, &ue, 7, ..list, 1, 0x80, &mut reading));
    assert_eq!((reading.valid, reading.acked, reading.maybe_acked), (1, 0b0101, 0b0101));
    fails!(
        ULPHY_ERROR_VALUE,
        "assignment_subframe",
        ulphy_lte_feedback_interpret(&cell, &ue, 8, ..list, 1, 0, &mut reading)
    );
    fails!(
        ULPHY_ERROR_VALUE,
        "assignments",
        ulphy_lte_feedback_interpret(&cell, &ue, 7, null(), 0, 1, 0, &mut reading)
    );
    fails!(
        ULPHY_ERROR_LENGTH,
        "assignments",
        ulphy_lte_feedback_interpret(&cell, &ue, 7, ..[primary; 21], 1, 0, &mut reading)
    );
}

#[test]
fn a_table_selects_and_interprets() {
    let (table, mut index, mut bits) = (ULPHY_LTE_SELECTION_TDD_MULTIPLEXING as u32, 0, 0);
    let mut reading = ulphy_lte_selection_reading::default();
    ok!(ulphy_lte_selection_select(table, ..[1u32, 1, 0, 2], &mut index, &mut bits));
    assert_eq!((index, bits), (1, 0x80));
    ok!(ulphy_lte_selection_interpret(table, ..[1u32, 1, 1, 0], index, bits, &mut reading));
    assert_eq!((reading.valid, reading.acked, reading.maybe_acked), (1, 0b0011, 0b0111));
    ok!(ulphy_lte_selection_interpret(table, ..[1u32, 0, 1, 0], index, bits, &mut reading));
    assert_eq!((reading.valid, reading.acked), (0, 0));
    ok!(ulphy_lte_selection_select(table, ..[2u32, 2], &mut index, &mut bits));
    assert_eq!(index, ULPHY_NONE);
    fails!(ULPHY_ERROR_VALUE, "responses", ulphy_lte_selection_select(table, ..[1u32, 3], &mut index, &mut bits));
    fails!(ULPHY_ERROR_LENGTH, "responses", ulphy_lte_selection_select(table, ..[1u32; 9], &mut index, &mut bits));
}
