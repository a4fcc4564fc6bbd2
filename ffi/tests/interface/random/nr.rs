//! The NR channels, sent and received.

use super::*;

pub fn carrier(draw: &mut Draw) -> ulphy_nr_carrier {
    draw.mutate(ulphy_nr_carrier { scs_khz: 30, n_prb: 4, ..Default::default() }, 2)
}

pub fn pusch_grant(draw: &mut Draw) -> ulphy_nr_pusch_grant {
    let cg_uci = u32::from(draw.byte() % 4 == 3);
    let plain = ulphy_nr_pusch_grant { prb_count: 2, ack_bits: 2, cg_uci, ..Default::default() };
    let grant = match draw.byte() % 8 {
        6 => ulphy_nr_pusch_grant { prb_count: 0, prb_rbg_bitmap: 2, precoding_ports: 2, ..plain },
        7 => ulphy_nr_pusch_grant { transform_precoding: 1, ptrs: 1, ..plain },
        _ => plain,
    };
    draw.mutate(grant, 8)
}

pub fn pucch_grant(draw: &mut Draw) -> ulphy_nr_pucch_grant {
    let format = draw.byte() % 5;
    let (symbols_count, uci_bits) = [(2, 2), (14, 2), (2, 5), (14, 20), (14, 9)][usize::from(format)];
    let occ_length = if format == 4 { 2 } else { ULPHY_NONE };
    let grant =
        ulphy_nr_pucch_grant { format: format.into(), symbols_count, uci_bits, occ_length, ..Default::default() };
    draw.mutate(grant, 5)
}

pub fn pusch(draw: &mut Draw) -> Option<()> {
    let (carrier, mut grant, mut info) = (carrier(draw), pusch_grant(draw), ulphy_nr_pusch_info::default());
    handle!(plan = ulphy_nr_pusch_plan_new(), ulphy_nr_pusch_plan_free);
    call!(ulphy_nr_pusch_plan_set(plan, &carrier, &grant));
    call!(ulphy_nr_pusch_plan_info(plan, &mut info));
    attempt!(ulphy_nr_pusch_plan_share(plan, draw.number(), &mut Default::default()));
    attempt!(ulphy_nr_limited_buffer_bits(draw.mostly(51), draw.number(), draw.number(), &mut 0));
    handle!(kernel = ulphy_nr_multiplexer_new(1), ulphy_nr_multiplexer_free);
    attempt!(ulphy_nr_multiplexer_set_plan(kernel, plan));
    let (mut data, mut ack) = (draw.buffer(info.block_bits / 8), draw.buffer(grant.ack_bits.div_ceil(8)));
    let payload = payload!(ulphy_nr_pusch_payload, data, ack);
    let mut grid = draw.buffer(info.grid_len);
    let options = ulphy_options { max_layers: grant.layers, antennas: draw.mostly(info.ports), ..Default::default() };
    handle!(tx = ulphy_nr_pusch_tx_new(&carrier, &options), ulphy_nr_pusch_tx_free);
    call!(ulphy_nr_pusch_transmit(tx, plan, &payload, grid.as_mut_ptr(), grid.len()));
    let mut codeword = draw.buffer(info.codeword_bits.div_ceil(8));
    attempt!(ulphy_nr_pusch_codeword(tx, plan, &payload, codeword.as_mut_ptr(), codeword.len()));
    handle!(rx = ulphy_nr_pusch_rx_new(&carrier, &options), ulphy_nr_pusch_rx_free);
    if draw.byte() % 4 == 3 {
        call!(ulphy_nr_pusch_estimate(
            rx,
            plan,
            grid.as_ptr(),
            grid.len(),
            &draw.mutate(Default::default(), 2),
            null_mut()
        ));
        let (mut points, mut sinr) = (draw.buffer(24 * options.antennas), draw.buffer(12 * 24));
        attempt!(ulphy_nr_pusch_channel(rx, draw.mostly(0), points.as_mut_ptr(), points.len()));
        attempt!(ulphy_nr_pusch_covariance(
            rx,
            draw.mostly(0),
            draw.mostly(1),
            points.as_mut_ptr(),
            points.len().min(1)
        ));
        call!(ulphy_nr_pusch_equalize(rx, grid.as_ptr(), grid.len(), null_mut()));
        points.resize(sinr.len(), Default::default());
        attempt!(ulphy_nr_pusch_symbols(rx, points.as_mut_ptr(), sinr.as_mut_ptr(), sinr.len()));
        call!(ulphy_nr_pusch_demap(rx));
    }
    handle!(harq = ulphy_harq_new(draw.mostly(info.block_bits)), ulphy_harq_free);
    call!(ulphy_nr_pusch_receive(rx, plan, grid.as_ptr(), grid.len(), &mut draw.mutate(Default::default(), 2)));
    attempt!(ulphy_nr_pusch_decode_cg_uci(rx, &mut grant, &mut { ULPHY_FAILED }));
    call!(ulphy_nr_pusch_set_csi2_bits(rx, draw.mostly(0)));
    call!(ulphy_nr_pusch_decode_control(rx, draw.mostly(0), ack.as_mut_ptr(), ack.len(), &mut { ULPHY_FAILED }));
    call!(ulphy_nr_pusch_decode_data(rx, harq, data.as_mut_ptr(), data.len(), &mut Default::default()));
    call!(ulphy_harq_clear(harq));
    handle!(decoder = ulphy_nr_decoder_new(&options), ulphy_decoder_free);
    attempt!(ulphy_nr_pusch_begin_data(rx, harq, &mut 0));
    attempt!(ulphy_combine_code_block(harq, draw.mostly(1), decoder));
    attempt!(ulphy_decode_code_block(harq, draw.mostly(0), decoder, &mut 0));
    attempt!(ulphy_finish_data(harq, data.as_mut_ptr(), data.len(), &mut Default::default()));
    Some(())
}

pub fn repetition(draw: &mut Draw) -> Option<()> {
    let (carrier, grant, mut own, mut sent) = (carrier(draw), pusch_grant(draw), Default::default(), 0);
    let repetition = draw.mutate(ulphy_nr_pusch_repetition { slots: 4, ..Default::default() }, 4);
    call!(ulphy_nr_pusch_repeat(&carrier, &grant, &repetition, draw.mostly(2), &mut own, &mut sent));
    handle!(plan = ulphy_nr_pusch_plan_new(), ulphy_nr_pusch_plan_free);
    assert!(attempt!(ulphy_nr_pusch_plan_set(plan, &carrier, &own)).is_some() || sent == 0);
    Some(())
}

pub fn pucch(draw: &mut Draw) -> Option<()> {
    let (carrier, grant, mut info) = (carrier(draw), pucch_grant(draw), ulphy_nr_pucch_info::default());
    handle!(plan = ulphy_nr_pucch_plan_new(), ulphy_nr_pucch_plan_free);
    call!(ulphy_nr_pucch_plan_set(plan, &carrier, &grant));
    call!(ulphy_nr_pucch_plan_info(plan, &mut info));
    let (mut uci, mut grid) = (draw.buffer(grant.uci_bits.div_ceil(8)), draw.buffer(info.grid_len));
    let payload =
        ulphy_nr_pucch_payload { sr: draw.mostly(0), uci: uci.as_ptr(), uci_len: uci.len(), ..Default::default() };
    handle!(tx = ulphy_nr_pucch_tx_new(&carrier, null()), ulphy_nr_pucch_tx_free);
    call!(ulphy_nr_pucch_transmit(tx, plan, &payload, grid.as_mut_ptr(), grid.len()));
    let mut codeword = draw.buffer(info.codeword_bits.div_ceil(8));
    attempt!(ulphy_nr_pucch_codeword(tx, plan, &payload, codeword.as_mut_ptr(), codeword.len()));
    handle!(rx = ulphy_nr_pucch_rx_new(&carrier, null()), ulphy_nr_pucch_rx_free);
    call!(ulphy_nr_pucch_receive(rx, plan, grid.as_ptr(), grid.len(), null_mut()));
    attempt!(ulphy_nr_pucch_detect_all(rx, [plan.cast_const(); 2].as_ptr(), 2, null(), 0, grid.as_ptr(), grid.len()));
    attempt!(ulphy_nr_pucch_detection(rx, draw.mostly(1), &mut 0, &mut 0, &mut Default::default()));
    call!(ulphy_nr_pucch_receive_with(rx, plan, grid.as_ptr(), grid.len(), &Default::default(), null_mut()));
    handle!(combiner = ulphy_nr_pucch_combiner_new(), ulphy_nr_pucch_combiner_free);
    call!(ulphy_nr_pucch_combiner_clear(combiner));
    call!(ulphy_nr_pucch_combiner_clear_with(combiner, &Default::default()));
    call!(ulphy_nr_pucch_add_repetition(rx, plan, grid.as_ptr(), grid.len(), combiner));
    call!(ulphy_nr_pucch_receive_repetition(rx, plan, grid.as_ptr(), grid.len(), combiner, null_mut()));
    attempt!(ulphy_nr_pucch_decode_sr(rx, &mut 0));
    call!(ulphy_nr_pucch_set_csi2_bits(rx, draw.mostly(0)));
    call!(ulphy_nr_pucch_decode_control(rx, draw.mostly(3), uci.as_mut_ptr(), uci.len(), &mut { ULPHY_FAILED }));
    Some(())
}
