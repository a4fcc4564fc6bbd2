//! The LTE PUCCH, sent and received.

use super::*;

pub fn grant(draw: &mut Draw) -> ulphy_lte_pucch_grant {
    let format = u32::from(draw.byte() % 7);
    let cqi_bits = if format >= ULPHY_PUCCH_FORMAT_2 as u32 { 12 } else { 0 };
    draw.mutate(ulphy_lte_pucch_grant { format, cqi_bits, ..Default::default() }, 4)
}

pub fn pucch(draw: &mut Draw) -> Option<()> {
    let cell = draw.mutate(ulphy_lte_cell { n_prb: 6, ..Default::default() }, 2);
    let (grant, mut info) = (grant(draw), ulphy_lte_pucch_info::default());
    handle!(plan = ulphy_lte_pucch_plan_new(), ulphy_lte_pucch_plan_free);
    call!(ulphy_lte_pucch_plan_set(plan, &cell, &grant));
    call!(ulphy_lte_pucch_plan_info(plan, &mut info));
    let (ack, mut cqi) =
        (draw.buffer(u32::from(!grant.format.is_multiple_of(3))), draw.buffer(grant.cqi_bits.div_ceil(8)));
    let mut payload = ulphy_lte_pucch_payload { sr: draw.mostly(0), ..Default::default() };
    (payload.ack, payload.ack_len, payload.cqi, payload.cqi_len) = (ack.as_ptr(), ack.len(), cqi.as_ptr(), cqi.len());
    let (mut grid, mut codeword) = (draw.buffer(info.grid_len), draw.buffer(info.codeword_bits.div_ceil(8)));
    handle!(tx = ulphy_lte_pucch_tx_new(&cell, null()), ulphy_lte_pucch_tx_free);
    call!(ulphy_lte_pucch_transmit(tx, plan, &payload, grid.as_mut_ptr(), grid.len()));
    attempt!(ulphy_lte_pucch_codeword(tx, plan, &payload, codeword.as_mut_ptr(), codeword.len()));
    handle!(rx = ulphy_lte_pucch_rx_new(&cell, null()), ulphy_lte_pucch_rx_free);
    call!(ulphy_lte_pucch_receive(rx, plan, grid.as_ptr(), grid.len(), null_mut()));
    let plans = vec![plan.cast_const(); draw.mostly(3).min(1000) as usize];
    attempt!(ulphy_lte_pucch_receive_all(rx, plans.as_ptr(), plans.len(), grid.as_ptr(), grid.len()));
    attempt!(ulphy_lte_pucch_decode_sr(rx, draw.number(), &mut 0));
    let (user, control) = (draw.number(), draw.mostly(ULPHY_CQI as u32));
    attempt!(ulphy_lte_pucch_decode_control(rx, user, control, cqi.as_mut_ptr(), cqi.len(), &mut { ULPHY_FAILED }));
    call!(ulphy_lte_pucch_measurements(rx, draw.mostly(0), &mut draw.mutate(Default::default(), 2)));
    Some(())
}
