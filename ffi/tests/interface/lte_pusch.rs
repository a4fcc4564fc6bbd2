//! The LTE PUSCH.

use std::ptr::{null, null_mut};

use ulphy::lte::Duplex;
use ulphy::lte::pusch::*;
use ulphy::{Modulation, PrbRange};
use ulphy_c::*;

use crate::support::*;

pub fn grants() -> (ulphy_lte_pusch_grant, Grant) {
    (
        ulphy_lte_pusch_grant { rnti: 70, prb_start: 1, prb_count: 4, mcs_index: 5, ..Default::default() },
        Grant::new(70, Allocation::contiguous(1, 4), Codeword::new(McsTable::Qam64.mcs(5).unwrap())),
    )
}

/// Partial mode 1 on an interlace of a cell of 50 PRBs.
pub fn laa_grants() -> (ulphy_lte_pusch_grant, Grant) {
    let ((c, rust), laa) =
        (grants(), with!(Laa::default(), mode = PartialMode::Mode1, start = StartPosition::After25Us));
    (
        with!(c, interlaces = 4, timing = ULPHY_TIMING_LAA as u32, laa_mode = 1, laa_start = 1),
        with!(rust, allocation = Allocation::interlaced(&[2]).unwrap(), timing = Timing::Laa(laa)),
    )
}

pub fn payload(data: &[u8]) -> ulphy_lte_pusch_payload {
    ulphy_lte_pusch_payload { data: data.as_ptr(), data_len: data.len(), ..Default::default() }
}

#[test]
#[rustfmt::skip]
fn every_member_reaches_the_plan() {
    new!(plan = ulphy_lte_pusch_plan_new(), ulphy_lte_pusch_plan_free);
    let same = |c_grant, grant| {
        ok!(ulphy_lte_pusch_plan_set(plan, &cells(50).0, &c_grant));
        assert_holds(plan, &Plan::new(&cells(50).1, &grant).unwrap());
    };
    let (c, rust) = grants();
    same(c, rust);
    let qam256 = Codeword::new(McsTable::Qam256.mcs(25).unwrap());
    same(with!(c, mcs_table = 1, mcs_index = 25), with!(rust, codeword = qam256));
    let codeword = |modulation, size, mcs_index, rv, prbs, symbols| {
        let initial = Some(InitialTransmission { prbs, symbols });
        let ulsch = Some(with!(Ulsch::new(size), mcs_index = mcs_index, rv = rv, initial = initial));
        with!(Codeword::control_only(modulation), ulsch = ulsch)
    };
    same(
        with!(c, subframe = 3, prb_second_hop = 9, srs = 1, modulation = 8, tbs_index = ULPHY_TBS_INDEX_32A, rv = 1,
            initial_prbs = 5, initial_symbols = 12, second_codeword = 1, second_codeword_mcs_index = 7,
            second_codeword_modulation = 4, second_codeword_block_bits = 328, second_codeword_layers = 2,
            second_codeword_rv = 2, second_codeword_initial_prbs = 6, second_codeword_initial_symbols = 11,
            dmrs_cyclic_shift = 1, dmrs_dci_cyclic_shift = 2, dmrs_delta_ss = 3, dmrs_group_hopping = 1,
            dmrs_cover_code = 1, dmrs_n_id = 4, dmrs_shift_n_id = 5, ack_bits = 2, ri_bits = 1, cqi_bits = 7,
            ack_bundled = 3, beta_index_ack = 1, beta_index_ri = 2, beta_index_cqi = 3, beta_index_aul = 4,
            overflow = 1),
        with!(rust, subframe = 3, allocation = Allocation::hopping(1, 4, 9), srs = true,
            codeword = codeword(Modulation::Qam256, BlockSize::Index(TbsIndex::ROW_32A), 5, 1, 5, 12),
            second_codeword = Some(with!(codeword(Modulation::Qam16, BlockSize::Bits(328), 7, 2, 6, 11), layers = 2)),
            dmrs = with!(Dmrs::default(), cyclic_shift = 1, dci_cyclic_shift = 2, delta_ss = 3, group_hopping = true,
                cover_code = true, n_id = Some(4), shift_n_id = Some(5)),
            uci = with!(Uci::default(), ack_bits = 2, ri_bits = 1, cqi_bits = 7, ack_bundled = Some(3),
                beta_index.ack = 1, beta_index.ri = 2, beta_index.cqi = 3, beta_index.aul = 4,
                overflow = Overflow::Drop)),
    );
    same(
        with!(c, ulsch = 0, cqi_bits = 30, cqi_min_bits = 28, dmrs_sequence_hopping = 1, dmrs_ifdma = 1, overflow = 2),
        with!(rust, codeword = Codeword::control_only(Modulation::Qpsk), uci.cqi_bits = 30, uci.cqi_min_bits = Some(28),
            dmrs.sequence_hopping = true, dmrs.ifdma = true, uci.overflow = Overflow::Refuse),
    );
    same(
        with!(c, timing = 1, slot_index = 1, slot_semi_persistent = 1),
        with!(rust, timing = Timing::Slot(with!(Slot::new(1), semi_persistent = true))),
    );
    same(
        with!(c, timing = 2, subslot_index = 1, subslot_dmrs_pattern = 2, subslot_scheduling = 2),
        with!(rust, timing = Timing::Subslot(with!(Subslot::new(1, 2), scheduling = SubslotScheduling::EverySubslot))),
    );
    same(
        with!(c, subframe = 1, timing = 3, uppts_symbols = 3, uppts_without_dmrs = 1),
        with!(rust, subframe = 1, timing = Timing::UpPts(with!(UpPts::new(3), without_dmrs = true))),
    );
    same(
        with!(c, subframe = 6, timing = 3, uppts_symbols = 5, uppts_tti_bundling = 1),
        with!(rust, subframe = 6, timing = Timing::UpPts(with!(UpPts::new(5), tti_bundling = true))),
    );
    same(
        with!(c, frame = 7, tdd_config = 2, hopping_dci_field = 3, hopping_mode = 1, hopping_offset = 2, hopping_n_sb = 4,
            hopping_current_tx_nb = 5, precoding_ports = 4, precoding_tpmi = 13),
        with!(rust, frame = 7, precoding = Some(Precoding::new(4, 13)),
            hopping = Some(with!(Hopping::new(3), mode = HoppingMode::IntraAndInterSubframe, offset = 2, n_sb = 4,
                current_tx_nb = 5, duplex = Duplex::tdd(2).unwrap()))),
    );
    let (allocation, mut clustered) = (Allocation::clustered(PrbRange::new(3, 6), PrbRange::new(48, 2)), c);
    ok!(ulphy_lte_pusch_grant_set_clusters(&mut clustered, &cells(50).0, allocation.cluster_field(50).unwrap().into()));
    same(clustered, with!(rust, allocation = allocation));
    let (c, rust) = laa_grants();
    same(c, rust);
    same(
        with!(c, laa_mode = 2, laa_start = 2, laa_timing_advance = 64, laa_ends_early = 1),
        with!(rust, timing = Timing::Laa(with!(Laa::default(), mode = PartialMode::Mode2,
            start = StartPosition::After25UsAndAdvance { timing_advance: 64 }, ends_early = true))),
    );
    same(
        with!(c, timing = 5, aul_harq_process = 9, aul_new_data = [1, 0], aul_start = 34, aul_cot_sharing = 1),
        with!(rust, timing = Timing::Autonomous(with!(Autonomous::default(), harq_process = 9, new_data = [true, false],
            start = AutonomousStart::AfterUs(34), cot_sharing = true))),
    );
}

#[test]
fn it_is_sent_and_received() {
    let ((c_cell, cell), (c_grant, grant)) = (cells(6), grants());
    let c_grant = with!(c_grant, ack_bits = 8, ri_bits = 8, cqi_bits = 16, second_codeword = 1);
    let second = Some(Codeword::new(McsTable::Qam64.mcs(0).unwrap()));
    let grant = with!(grant, uci.ack_bits = 8, uci.ri_bits = 8, uci.cqi_bits = 16, second_codeword = second);
    let c_grant = with!(c_grant, beta_index_ack = 0, beta_index_ri = 2, beta_index_cqi = 7);
    let grant = with!(grant, uci.beta_index.ack = 0, uci.beta_index.ri = 2, uci.beta_index.cqi = 7);
    let planned = Plan::new(&cell, &grant).unwrap();
    let options = ulphy_options { max_layers: 2, antennas: 2, max_iterations: 4, ..Default::default() };
    new!(plan = ulphy_lte_pusch_plan_new(), ulphy_lte_pusch_plan_free);
    new!(tx = ulphy_lte_pusch_tx_new(&c_cell, &options), ulphy_lte_pusch_tx_free);
    new!(rx = ulphy_lte_pusch_rx_new(&c_cell, &options), ulphy_lte_pusch_rx_free);
    let (mut info, mut share) = (ulphy_lte_pusch_info::default(), ulphy_share::default());
    ok!(ulphy_lte_pusch_plan_set(plan, &c_cell, &c_grant));
    ok!(ulphy_lte_pusch_plan_info(plan, &mut info));
    assert_eq!([info.grid_len, info.prbs, info.layers, info.data_symbols, info.has_dmrs], [2 * 14 * 72, 4, 2, 12, 1]);
    for q in 0..2 {
        assert_eq!(
            [info.block_bits, info.code_blocks, info.data_bits, info.codeword_bits].map(|sizes| sizes[q] as usize),
            [planned.block_bits(q), planned.code_blocks(q), planned.data_bits(q), planned.codeword_bits(q)]
        );
    }
    let kinds = [ULPHY_ACK as u32, ULPHY_RI as u32, ULPHY_CQI as u32];
    for (kind, theirs) in kinds.into_iter().zip([planned.ack(), planned.ri(), planned.cqi()]) {
        ok!(ulphy_lte_pusch_plan_share(plan, kind, &mut share));
        let ours = [share.payload_bits, share.elements, share.wanted, share.surplus].map(|size| size as usize);
        assert_eq!(ours, [theirs.payload_bits, theirs.elements, theirs.wanted, theirs.surplus]);
    }

    let (data, control) = (info.block_bits.map(|bits| noise(bits as usize / 8)), [&[0x5a][..], &[0xc3], &[1, 2]]);
    let sent = Payload::new(&data[0]).with_second_data(&data[1]).with_ack(control[0]).with_csi(control[1], control[2]);
    let [ack, ri, cqi] = control.map(<[u8]>::as_ptr);
    let c_sent = ulphy_lte_pusch_payload { ack, ri, cqi, ack_len: 1, ri_len: 1, cqi_len: 2, ..payload(&data[0]) };
    let c_sent = with!(c_sent, second_data = data[1].as_ptr(), second_data_len = data[1].len());
    let mut transmitter = Transmitter::new(&cell, 2).unwrap();
    let [mut grid, mut expected] = [(); 2].map(|()| cell.grid(2).unwrap());
    ok!(ulphy_lte_pusch_transmit(tx, plan, &c_sent, ..mut grid));
    transmitter.transmit(&planned, &sent, &mut expected).unwrap();
    assert_eq!(*grid, *expected);
    let [mut codeword, mut expected] = [(); 2].map(|()| vec![0; planned.codeword_bits(1) / 8]);
    ok!(ulphy_lte_pusch_codeword(tx, plan, &c_sent, 1, ..mut codeword));
    transmitter.codeword(&planned, &sent, 1, &mut expected).unwrap();
    assert_eq!(codeword, expected);

    let decodes = || {
        let (mut verdict, mut outcome) = (ULPHY_FAILED, ulphy_block_outcome::default());
        ok!(ulphy_lte_pusch_set_cqi_bits(rx, 16));
        for (kind, sent) in kinds.into_iter().zip(control) {
            let mut decoded = vec![0; sent.len()];
            ok!(ulphy_lte_pusch_decode_control(rx, kind, ..mut decoded, &mut verdict));
            assert!(decoded == sent && verdict as u32 >= ULPHY_DETECTED as u32);
        }
        for (q, sent) in data.iter().enumerate() {
            let mut decoded = vec![0; sent.len()];
            ok!(ulphy_lte_pusch_decode_data(rx, q as u32, null_mut(), ..mut decoded, &mut outcome));
            assert_eq!((outcome.passed, &decoded), (1, sent));
        }
    };
    let mut measurements = Default::default();
    ok!(ulphy_lte_pusch_plan_set(plan, &c_cell, &with!(c_grant, cqi_bits = 4)));
    ok!(ulphy_lte_pusch_receive(rx, plan, ..grid, &mut measurements));
    assert_measured(measurements, Receiver::new(&cell, 2, 2).unwrap().receive(&planned, &grid).unwrap().measurements());
    decodes();
    ok!(ulphy_lte_pusch_receive_equalized(rx, plan, ..grid, null_mut()));
    decodes();
}

#[test]
fn partial_subframes_are_sent_and_received() {
    let (c_cell, cell) = cells(50);
    new!(plan = ulphy_lte_pusch_plan_new(), ulphy_lte_pusch_plan_free);
    new!(earlier = ulphy_lte_pusch_plan_new(), ulphy_lte_pusch_plan_free);
    new!(tx = ulphy_lte_pusch_tx_new(&c_cell, null()), ulphy_lte_pusch_tx_free);
    new!(rx = ulphy_lte_pusch_rx_new(&c_cell, null()), ulphy_lte_pusch_rx_free);
    let data = noise(5);
    let send = |plan, grant: ulphy_lte_pusch_grant| {
        let mut grid = cell.grid(1).unwrap();
        ok!(ulphy_lte_pusch_plan_set(plan, &c_cell, &grant));
        ok!(ulphy_lte_pusch_transmit(tx, plan, &payload(&data), ..mut grid));
        grid
    };
    let decodes = || {
        let (mut decoded, mut outcome) = (vec![0; 5], ulphy_block_outcome::default());
        ok!(ulphy_lte_pusch_decode_data(rx, 0, null_mut(), ..mut decoded, &mut outcome));
        assert_eq!((outcome.passed, &decoded), (1, &data));
    };

    let (laa, mut measurements) = (with!(laa_grants().0, block_bits = 40), ulphy_measurements::default());
    let mut grid = send(plan, laa);
    ok!(ulphy_lte_pusch_withhold_first_slot(tx, plan, ..mut grid));
    ok!(ulphy_lte_pusch_receive(rx, plan, ..grid, &mut measurements));
    assert_eq!(measurements.started_late, 1);
    decodes();

    let (mut aul, mut verdict) = (with!(laa, timing = ULPHY_TIMING_AUL as u32, rnti = 0), ULPHY_FAILED);
    let grid =
        send(plan, with!(aul, rnti = 70, rv = 3, aul_harq_process = 9, aul_new_data = [1, 0], aul_ends_early = 1));
    ok!(ulphy_lte_pusch_plan_set(plan, &c_cell, &aul));
    ok!(ulphy_lte_pusch_receive(rx, plan, ..grid, null_mut()));
    ok!(ulphy_lte_pusch_decode_aul_uci(rx, &mut aul, &mut verdict));
    assert_eq!([aul.rnti, aul.rv, aul.aul_harq_process, aul.aul_new_data[0], aul.aul_ends_early], [70, 3, 9, 1, 1]);
    decodes();

    let whole = with!(grants().0, block_bits = 40);
    let earlier_grid = send(earlier, whole);
    let grid = send(plan, with!(whole, subframe = 1, timing = 3, uppts_symbols = 3, uppts_without_dmrs = 1));
    ok!(ulphy_lte_pusch_receive_with_dmrs_of(rx, plan, ..grid, earlier, ..earlier_grid, null_mut()));
    decodes();
}

#[test]
fn a_retransmission_takes_its_sizes_from_the_initial_transmission() {
    new!(plan = ulphy_lte_pusch_plan_new(), ulphy_lte_pusch_plan_free);
    let tbs_and_q_prime = |grant| {
        let (mut info, mut share) = (ulphy_lte_pusch_info::default(), ulphy_share::default());
        ok!(ulphy_lte_pusch_plan_set(plan, &cells(25).0, &grant));
        ok!(ulphy_lte_pusch_plan_info(plan, &mut info));
        ok!(ulphy_lte_pusch_plan_share(plan, ULPHY_ACK as u32, &mut share));
        (info.block_bits[0], share.elements)
    };
    // Q′ = ⌈2 · β 20 · M_sc · N_symb / ΣK_r⌉.
    let grant = ulphy_lte_pusch_grant { prb_count: 6, mcs_index: 10, ack_bits: 2, ..Default::default() };
    assert_eq!(tbs_and_q_prime(grant), (1032, 33));
    assert_eq!(tbs_and_q_prime(with!(grant, initial_prbs = 3, initial_symbols = 12)), (504, 33));
    assert_eq!(tbs_and_q_prime(with!(grant, initial_symbols = 11)), (1032, 30));
    fails!(
        ULPHY_ERROR_VALUE,
        "initial_symbols",
        ulphy_lte_pusch_plan_set(plan, &cells(25).0, &with!(grant, initial_symbols = 13))
    );
}

#[test]
fn a_beta_index_is_checked_only_beside_its_uci() {
    new!(plan = ulphy_lte_pusch_plan_new(), ulphy_lte_pusch_plan_free);
    let set = |grant| unsafe { ulphy_lte_pusch_plan_set(plan, &cells(25).0, &grant) };
    let unset =
        with!(grants().0, beta_index_ack = ULPHY_NONE, beta_index_ri = 15, beta_index_cqi = 0, beta_index_aul = 16);
    assert_eq!(set(unset), ULPHY_OK);
    let with_uci = [with!(unset, ack_bits = 1), with!(unset, ri_bits = 1), with!(unset, cqi_bits = 4)];
    assert_eq!(with_uci.map(set), [ULPHY_ERROR_VALUE; 3]);
}

#[test]
fn a_setting_that_would_be_unused_is_refused() {
    new!(plan = ulphy_lte_pusch_plan_new(), ulphy_lte_pusch_plan_free);
    let (cell, mut grant) = (cells(6).0, grants().0);
    fails!(
        ULPHY_ERROR_VALUE,
        "precoding_tpmi",
        ulphy_lte_pusch_plan_set(plan, &cell, &with!(grant, precoding_tpmi = 1))
    );
    fails!(
        ULPHY_ERROR_VALUE,
        "prb_start",
        ulphy_lte_pusch_plan_set(plan, &cell, &with!(grant, clusters_first_count = 1))
    );
    fails!(ULPHY_ERROR_VALUE, "clusters_field", ulphy_lte_pusch_grant_set_clusters(&mut grant, &cell, 35));
    grant.size = std::mem::offset_of!(ulphy_lte_pusch_grant, frame) as u32;
    fails!(ULPHY_ERROR_SIZE, "grant", ulphy_lte_pusch_grant_set_clusters(&mut grant, &cell, 0));
}

#[test]
fn a_hopping_pusch_on_four_ports_is_received_on_one_antenna() {
    let (c_cell, cell) = cells(25);
    let grant = with!(grants().0, hopping_dci_field = 0, hopping_mode = 1, precoding_ports = 4, precoding_tpmi = 13);
    new!(plan = ulphy_lte_pusch_plan_new(), ulphy_lte_pusch_plan_free);
    new!(tx = ulphy_lte_pusch_tx_new(&c_cell, null()), ulphy_lte_pusch_tx_free);
    new!(rx = ulphy_lte_pusch_rx_new(&c_cell, null()), ulphy_lte_pusch_rx_free);
    let (mut info, mut grid) = (ulphy_lte_pusch_info::default(), cell.grid(4).unwrap());
    ok!(ulphy_lte_pusch_plan_set(plan, &c_cell, &grant));
    ok!(ulphy_lte_pusch_plan_info(plan, &mut info));
    assert_eq!((info.layers, info.ports, info.grid_len as usize, info.lowest_prbs), (1, 4, grid.len(), [1, 13]));

    let data = noise(info.block_bits[0] as usize / 8);
    let (mut decoded, mut outcome) = (vec![0; data.len()], ulphy_block_outcome::default());
    ok!(ulphy_lte_pusch_transmit(tx, plan, &payload(&data), ..mut grid));
    let antenna = grid.layer(2).unwrap();
    ok!(ulphy_lte_pusch_receive(rx, plan, ..antenna, null_mut()));
    ok!(ulphy_lte_pusch_decode_data(rx, 0, null_mut(), ..mut decoded, &mut outcome));
    assert_eq!((outcome.passed, decoded), (1, data));
}
