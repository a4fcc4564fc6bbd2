//! The LTE PUSCH, sent and received.

use super::*;

/// It starts from a valid grant of any timing, since few random changes lead from one timing to another.
pub fn cell_and_grant(draw: &mut Draw) -> (ulphy_lte_cell, ulphy_lte_pusch_grant) {
    let timing = u32::from(draw.byte() % 6);
    let plain = ulphy_lte_pusch_grant { timing, subframe: 1, uppts_symbols: 4, laa_mode: 1, ..Default::default() };
    let (n_prb, grant) = match timing >= ULPHY_TIMING_LAA as u32 {
        true => (50, ulphy_lte_pusch_grant { interlaces: 1, ..plain }),
        false => (6, ulphy_lte_pusch_grant { prb_count: 2, ack_bits: 2, ..plain }),
    };
    let grant = match draw.byte() % 8 {
        7 => ulphy_lte_pusch_grant { precoding_ports: 4, ..grant },
        6 if timing == 0 => ulphy_lte_pusch_grant { hopping_dci_field: 1, hopping_n_sb: 2, ..grant },
        _ => grant,
    };
    (draw.mutate(ulphy_lte_cell { n_prb, ..Default::default() }, 2), draw.mutate(grant, 8))
}

pub fn pusch(draw: &mut Draw) -> Option<()> {
    let ((cell, mut grant), mut info) = (cell_and_grant(draw), ulphy_lte_pusch_info::default());
    handle!(plan = ulphy_lte_pusch_plan_new(), ulphy_lte_pusch_plan_free);
    if draw.byte() % 8 == 7 {
        attempt!(ulphy_lte_pusch_grant_set_clusters(&mut grant, &cell, draw.mostly(3)));
    }
    call!(ulphy_lte_pusch_plan_set(plan, &cell, &grant));
    call!(ulphy_lte_pusch_plan_info(plan, &mut info));
    attempt!(ulphy_lte_pusch_plan_share(plan, u32::from(draw.byte() % 8), &mut Default::default()));
    handle!(kernel = ulphy_lte_interleaver_new(draw.mostly(cell.n_prb), null()), ulphy_lte_interleaver_free);
    attempt!(ulphy_lte_interleaver_set_plan(kernel, plan, draw.mostly(0)));
    let (mut data, mut ack) = (draw.buffer(info.block_bits[0] / 8), draw.buffer(grant.ack_bits.div_ceil(8)));
    let payload = payload!(ulphy_lte_pusch_payload, data, ack);
    let mut grid = draw.buffer(info.grid_len);
    let options = ulphy_options { max_layers: info.layers, antennas: draw.mostly(info.ports), ..Default::default() };
    handle!(tx = ulphy_lte_pusch_tx_new(&cell, &options), ulphy_lte_pusch_tx_free);
    call!(ulphy_lte_pusch_transmit(tx, plan, &payload, grid.as_mut_ptr(), grid.len()));
    let mut bits = draw.buffer(info.codeword_bits[0].div_ceil(8));
    attempt!(ulphy_lte_pusch_codeword(tx, plan, &payload, draw.mostly(0), bits.as_mut_ptr(), bits.len()));
    attempt!(ulphy_lte_pusch_withhold_first_slot(tx, plan, grid.as_mut_ptr(), grid.len()));
    handle!(rx = ulphy_lte_pusch_rx_new(&cell, &options), ulphy_lte_pusch_rx_free);
    if draw.byte() % 4 == 3 {
        call!(ulphy_lte_pusch_estimate(
            rx,
            plan,
            grid.as_ptr(),
            grid.len(),
            &draw.mutate(Default::default(), 2),
            null_mut()
        ));
        let (mut points, mut sinr) = (draw.buffer(24 * options.antennas), draw.buffer(12 * 24));
        attempt!(ulphy_lte_pusch_channel(rx, draw.mostly(0), points.as_mut_ptr(), points.len()));
        attempt!(ulphy_lte_pusch_covariance(
            rx,
            draw.mostly(0),
            draw.mostly(1),
            points.as_mut_ptr(),
            points.len().min(1)
        ));
        call!(ulphy_lte_pusch_equalize(rx, grid.as_ptr(), grid.len(), null_mut()));
        points.resize(sinr.len(), Default::default());
        attempt!(ulphy_lte_pusch_symbols(rx, draw.mostly(0), points.as_mut_ptr(), sinr.as_mut_ptr(), sinr.len()));
        call!(ulphy_lte_pusch_demap(rx));
    }
    let (start, len) = (grid.as_ptr(), grid.len());
    call!(match draw.byte() % 4 {
        3 => ulphy_lte_pusch_receive_with_dmrs_of(rx, plan, start, len, plan, start, len, null_mut()),
        2 => ulphy_lte_pusch_receive_equalized(rx, plan, start, len, null_mut()),
        _ => ulphy_lte_pusch_receive(rx, plan, start, len, null_mut()),
    });
    attempt!(ulphy_lte_pusch_decode_aul_uci(rx, &mut grant, &mut { ULPHY_FAILED }));
    call!(ulphy_lte_pusch_set_cqi_bits(rx, draw.mostly(0)));
    attempt!(ulphy_lte_pusch_decode_control(rx, draw.mostly(0), ack.as_mut_ptr(), ack.len(), &mut { ULPHY_FAILED }));
    let codeword = draw.mostly(0);
    call!(ulphy_lte_pusch_decode_data(
        rx,
        codeword,
        null_mut(),
        data.as_mut_ptr(),
        data.len(),
        &mut Default::default()
    ));
    Some(())
}
