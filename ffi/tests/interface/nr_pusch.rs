//! The NR PUSCH.

use std::ptr::{null, null_mut};

use ulphy::nr::interlace::{Interlaces, RbSets};
use ulphy::nr::proposals::InterlaceOffset;
use ulphy::nr::pusch::*;
use ulphy::nr::{Allocation, PrbBitmap, SequenceHopping, SubcarrierSpacing, SymbolRange};
use ulphy::{CyclicPrefix, Modulation, PrbRange};
use ulphy_c::*;

use crate::support::*;

pub fn grants() -> (ulphy_nr_pusch_grant, Grant) {
    (
        ulphy_nr_pusch_grant { rnti: 70, prb_start: 1, prb_count: 4, mcs_index: 5, ..Default::default() },
        Grant::new(70, Allocation::contiguous(1, 4), McsTable::Qam64.mcs(5).unwrap()),
    )
}

#[test]
#[rustfmt::skip]
fn every_member_reaches_the_plan() {
    new!(plan = ulphy_nr_pusch_plan_new(), ulphy_nr_pusch_plan_free);
    let same = |(c_carrier, carrier), c_grant, grant| {
        ok!(ulphy_nr_pusch_plan_set(plan, &c_carrier, &c_grant));
        assert_holds(plan, &Plan::new(&carrier, &grant).unwrap());
    };
    let ((c_carrier, carrier), (c, rust)) = (carriers(106), grants());
    same(carriers(24), c, rust);
    same(carriers(24), with!(c, ptrs = 1), with!(rust, ptrs = Some(Ptrs::default())));
    same(
        (with!(c_carrier, scs_khz = 60, cp = 1, start_crb = 9, bwp_start = 3, bwp_count = 20),
         with!(carrier, spacing = SubcarrierSpacing::Khz60, cyclic_prefix = CyclicPrefix::Extended, start_crb = 9,
            bwp = Some(PrbRange::new(3, 20)))),
        with!(c, slot = 3, n_id = 99, prb_second_hop = 8, symbols_start = 2, symbols_count = 10, mapping = 1,
            mcs_table = 3, mcs_pi2_bpsk = 1, mcs_index = 1, transform_precoding = 1, dmrs_hopping = 2, ulsch = 0,
            csi1_bits = 9),
        with!(rust, slot = 3, n_id = Some(99), allocation = Allocation::hopping(1, 4, 8),
            symbols = SymbolRange::new(2, 10), mapping = Mapping::B,
            mcs = McsTable::PrecodedQam64 { pi2_bpsk: true }.mcs(1).unwrap(), transform_precoding = true,
            dmrs.hopping = SequenceHopping::Sequence, ulsch = None, uci.csi1_bits = 9),
    );
    same(
        carriers(24),
        with!(c, modulation = 6, code_rate_x1024 = 500.5, layers = 2, block_bits = 800, overhead = 6, rv = 3,
            limited_buffer_bits = 9000, cbg_max = 4, cbg_transmitted = 8, dmrs_type = 2, dmrs_type_a_position = 3,
            dmrs_additional_position = 0, dmrs_length = 2, dmrs_cdm_groups_without_data = 3, dmrs_ports = [4, 2, 1, 0],
            dmrs_n_id = 500, dmrs_n_scid = 1, ptrs = 1, ptrs_time_density = 2, ptrs_frequency_density = 4,
            ptrs_re_offset = 3, ptrs_layer = 1, ptrs_second_layer = 0, ptrs_boost = 2, ack_bits = 3, csi1_bits = 4,
            csi2_bits = 5, beta_index_ack = 1, beta_index_csi1 = 2, beta_index_csi2 = 3, beta_index_cg_uci = 4,
            alpha_percent = 80, proposals_sizes_without_filler = 1, proposals_uci_on_dmrs_symbols = 1),
        with!(rust, mcs = Mcs::new(Modulation::Qam64, CodeRate::from_x1024(500.5).unwrap()), layers = 2,
            ulsch = Some(with!(Ulsch::default(), block_bits = Some(800), overhead = 6, rv = 3,
                limited_buffer_bits = Some(9000),
                code_block_groups = Some(CodeBlockGroups { max: 4, transmitted: 8 }))),
            dmrs = with!(Dmrs::default(), config_type = DmrsType::Type2, type_a_position = 3, additional_position = 0,
                length = 2, cdm_groups_without_data = 3, ports = [4, 2, 1, 0], n_id = Some(500), n_scid = 1),
            ptrs = Some(with!(Ptrs::default(), time_density = 2, frequency_density = 4, re_offset = 3, layer = 1,
                second_layer = Some(0), boost = PtrsBoost::Full)),
            uci = with!(Uci::default(), ack_bits = 3, csi1_bits = 4, csi2_bits = 5, beta_index.ack = 1,
                beta_index.csi1 = 2, beta_index.csi2 = 3, beta_index.cg_uci = 4, alpha = Alpha::F0p8),
            proposals.sizes_without_filler = true, proposals.uci_on_dmrs_symbols = true),
    );
    let sets = RbSets::with_guards(&carrier, &[PrbRange::new(50, 6)]).unwrap();
    same(
        (with!(c_carrier, interlaced = 1), with!(carrier, interlaced = true)),
        with!(c, interlaces = 0b101, prb_start = 0, prb_count = 106, cg_uci = 1, cg_uci_harq_process = 17,
            cg_uci_wide_harq_process = 1, cg_uci_cot_sharing = 5, cg_uci_cot_sharing_bits = 3,
            proposals_whole_symbol_reservation = 1, proposals_uci_on_dmrs_symbols = 1, proposals_beta_by_rank = 1,
            proposals_betas = [[1, 2, 3, 4]; 4], proposals_interlace_offset_step = 2, proposals_guards = 1,
            proposals_guards_start = [50, 0, 0, 0], proposals_guards_count = [6, 0, 0, 0]),
        with!(rust, allocation = Allocation::interlaced(Interlaces::new(&[0, 2]).unwrap(), PrbRange::new(0, 106)),
            uci.cg_uci = Some(with!(CgUci::default(), harq_process = 17, wide_harq_process = true, cot_sharing = 5,
                cot_sharing_bits = 3)),
            proposals.whole_symbol_reservation = true, proposals.uci_on_dmrs_symbols = true,
            proposals.beta_by_rank = Some([with!(BetaIndices::default(), ack = 1, csi1 = 2, csi2 = 3, cg_uci = 4); 4]),
            proposals.interlace_offset = Some(InterlaceOffset::new(sets, 2))),
    );
    let (type_0, listed) = (with!(c, prb_start = 0, prb_count = 0), PrbBitmap::new([0, 1, 2, 3, 32, 33, 34, 35]).unwrap());
    same(
        carriers(36),
        with!(type_0, prb_bitmap = [15, 15, 0, 0, 0, 0, 0, 0, 0], rapid = 9, precoding_ports = 4, precoding_tpmi = 13),
        with!(rust, allocation = Allocation::bitmap(listed), rapid = Some(9), precoding = Some(Precoding::new(4, 13))),
    );
    let mut info = ulphy_nr_pusch_info::default();
    ok!(ulphy_nr_pusch_plan_info(plan, &mut info));
    assert_eq!([info.ports, info.grid_len, info.prbs], [4, 4 * 14 * 12 * 36, 8]);
    let by_groups = with!(type_0, prb_rbg_bitmap = 0b1_0000_0001, prb_rbg_size = 1);
    same(carriers(36), by_groups, with!(rust, allocation = Allocation::bitmap(listed)));
    fails!(ULPHY_ERROR_VALUE, "prb_count", ulphy_nr_pusch_plan_set(plan, &carriers(36).0, &with!(by_groups, prb_count = 4)));
    same(
        carriers(24),
        with!(c, transform_precoding = 1, modulation = 1, dmrs_low_papr_type2 = 1, ptrs = 1, ptrs_groups = 8,
            ptrs_samples_per_group = 4, ptrs_n_id = 77),
        with!(rust, transform_precoding = true, mcs.modulation = Modulation::Pi2Bpsk, dmrs.low_papr_type2 = true,
            ptrs = Some(with!(Ptrs::default(), groups = 8, samples_per_group = 4, n_id = Some(77)))),
    );
    same(carriers(24), with!(c, proposals_payload_ratio_split = 1), with!(rust, proposals.payload_ratio_split = true));
    let precoded = McsTable::PrecodedQam64LowSe { pi2_bpsk: false };
    for (mcs_table, table) in [(1, McsTable::Qam256), (2, McsTable::Qam64LowSe), (4, precoded)] {
        same(carriers(24), with!(c, mcs_table = mcs_table), with!(rust, mcs = table.mcs(5).unwrap()));
    }

    let mut bits = 0;
    ok!(ulphy_nr_limited_buffer_bits(51, 2, 8, &mut bits));
    assert_eq!(Ok(bits), limited_buffer_bits(51, 2, Modulation::Qam256));
}

#[test]
fn it_is_sent_and_received() {
    let ((c_carrier, carrier), (c_grant, grant)) = (carriers(6), grants());
    let c_grant = with!(c_grant, ack_bits = 8, csi1_bits = 16, csi2_bits = 8, cg_uci = 1);
    let cg_uci = Some(with!(CgUci::default(), harq_process = 9, new_data = true));
    let grant = with!(grant, uci.ack_bits = 8, uci.csi1_bits = 16, uci.csi2_bits = 8, uci.cg_uci = cg_uci);
    let c_grant = with!(c_grant, beta_index_ack = 1, beta_index_csi1 = 5, beta_index_csi2 = 5);
    let grant = with!(grant, uci.beta_index.ack = 1, uci.beta_index.csi1 = 5, uci.beta_index.csi2 = 5);
    let planned = Plan::new(&carrier, &grant).unwrap();
    new!(plan = ulphy_nr_pusch_plan_new(), ulphy_nr_pusch_plan_free);
    ok!(ulphy_nr_pusch_plan_set(plan, &c_carrier, &with!(c_grant, cg_uci_harq_process = 9, cg_uci_new_data = 1)));

    let (mut info, mut share) = (ulphy_nr_pusch_info::default(), ulphy_share::default());
    ok!(ulphy_nr_pusch_plan_info(plan, &mut info));
    assert_eq!(
        [info.grid_len, info.prbs, info.block_bits, info.code_blocks, info.codeword_bits].map(|size| size as usize),
        [14 * 72, 4, planned.block_bits(), planned.code_blocks(), planned.codeword_bits()]
    );
    assert_eq!(Some((info.base_graph as u8, info.lifting_size as usize)), planned.ldpc_graph());
    for (control, theirs) in [planned.ack(), planned.csi1(), planned.csi2()].into_iter().enumerate() {
        ok!(ulphy_nr_pusch_plan_share(plan, control as u32, &mut share));
        let ours = [share.payload_bits, share.elements, share.coded_bits].map(|size| size as usize);
        assert_eq!(ours, [theirs.payload_bits, theirs.elements, theirs.coded_bits]);
        assert_eq!(share.limit == ULPHY_LIMIT_BETA as u32, theirs.limit == Limit::Beta);
    }

    let (data, control) = (noise(planned.block_bits() / 8), [&[0x5a][..], &[1, 2], &[0xc3]]);
    let payload = Payload::new(&data).with_ack(control[0]).with_csi(control[1], control[2]);
    let [ack, csi1, csi2] = control.map(<[u8]>::as_ptr);
    let c_payload =
        ulphy_nr_pusch_payload { ack, csi1, csi2, ack_len: 1, csi1_len: 2, csi2_len: 1, ..Default::default() };
    let c_payload = with!(c_payload, data = data.as_ptr(), data_len = data.len());
    new!(tx = ulphy_nr_pusch_tx_new(&c_carrier, null()), ulphy_nr_pusch_tx_free);
    let mut transmitter = Transmitter::new(&carrier, 1).unwrap();
    let [mut grid, mut expected] = [(); 2].map(|()| carrier.grid(1).unwrap());
    ok!(ulphy_nr_pusch_transmit(tx, plan, &c_payload, ..mut grid));
    transmitter.transmit(&planned, &payload, &mut expected).unwrap();
    assert_eq!(*grid, *expected);
    let [mut codeword, mut expected] = [(); 2].map(|()| vec![0; planned.codeword_bits() / 8]);
    ok!(ulphy_nr_pusch_codeword(tx, plan, &c_payload, ..mut codeword));
    transmitter.codeword(&planned, &payload, &mut expected).unwrap();
    assert_eq!(codeword, expected);

    // The receiver learns the CG-UCI, and the size of part 2, as it goes.
    new!(rx = ulphy_nr_pusch_rx_new(&c_carrier, null()), ulphy_nr_pusch_rx_free);
    new!(harq = ulphy_harq_new(info.block_bits), ulphy_harq_free);
    let (mut measurements, mut verdict, mut decoded_grant) = (Default::default(), ULPHY_FAILED, c_grant);
    ok!(ulphy_nr_pusch_plan_set(plan, &c_carrier, &with!(c_grant, csi2_bits = 3)));
    ok!(ulphy_nr_pusch_receive(rx, plan, ..grid, &mut measurements));
    let mut receiver = Receiver::new(&carrier, 1, 1).unwrap();
    assert_measured(measurements, receiver.receive(&planned, &grid).unwrap().measurements());
    ok!(ulphy_nr_pusch_decode_cg_uci(rx, &mut decoded_grant, &mut verdict));
    assert_eq!((verdict, decoded_grant.cg_uci_harq_process, decoded_grant.cg_uci_new_data), (ULPHY_VERIFIED, 9, 1));
    ok!(ulphy_nr_pusch_set_csi2_bits(rx, 8));
    for (kind, sent) in control.into_iter().enumerate() {
        let mut decoded = vec![0; sent.len()];
        ok!(ulphy_nr_pusch_decode_control(rx, kind as u32, ..mut decoded, &mut verdict));
        assert_eq!((&decoded[..], verdict), (sent, [ULPHY_VERIFIED, ULPHY_VERIFIED, ULPHY_DETECTED][kind]));
    }
    let (mut decoded, mut outcome) = (vec![0; data.len()], ulphy_block_outcome::default());
    ok!(ulphy_nr_pusch_decode_data(rx, harq, ..mut decoded, &mut outcome));
    assert_eq!((outcome.passed, &decoded), (1, &data));

    // Silence decodes by the HARQ buffer alone, until that is cleared.
    grid.clear();
    ok!(ulphy_nr_pusch_receive(rx, plan, ..grid, null_mut()));
    for passed in [1, 0] {
        ok!(ulphy_nr_pusch_decode_data(rx, harq, ..mut decoded, &mut outcome));
        assert_eq!((outcome.passed, outcome.failed_code_blocks), (passed, 1 - passed));
        ok!(ulphy_harq_clear(harq));
    }
    fails!(ULPHY_ERROR_LENGTH, "grid", ulphy_nr_pusch_receive(rx, plan, ..grid[1..], null_mut()));
    fails!(ULPHY_ERROR_STATE, "rx", ulphy_nr_pusch_decode_data(rx, null_mut(), ..mut decoded, &mut outcome));
}
