//! The LTE PRACH and its occasions.

use super::*;

pub fn preamble(draw: &mut Draw) -> Option<()> {
    let cell = draw.mutate(ulphy_lte_cell { n_prb: 6, ..Default::default() }, 2);
    let (schedule, mut occasions) = (draw.mutate(Default::default(), 4), ulphy_lte_prach_occasions::default());
    attempt!(ulphy_lte_prach_occasions_at(&cell, &schedule, draw.number(), draw.number(), &mut occasions));
    attempt!(ulphy_lte_prach_next_occasions(&cell, &schedule, draw.number(), draw.number(), &mut occasions));

    let grant =
        ulphy_lte_prach_grant { subframe: 1, format: occasions.format, zero_correlation_zone: 1, ..Default::default() };
    let (grant, config, mut info) = (draw.mutate(grant, 4), draw.mutate(Default::default(), 2), Default::default());
    handle!(plan = ulphy_lte_prach_plan_new(), ulphy_lte_prach_plan_free);
    call!(ulphy_lte_prach_plan_set(plan, &cell, &grant));
    call!(ulphy_lte_prach_plan_info(plan, &mut info));
    handle!(tx = ulphy_lte_prach_tx_new(&cell, &config, null()), ulphy_lte_prach_tx_free);
    handle!(rx = ulphy_lte_prach_rx_new(&cell, &config, null()), ulphy_lte_prach_rx_free);
    attempt!(ulphy_lte_prach_set_false_alarm_rate(rx, 1.0 / f64::from(draw.number())));

    let (mut sequence, mut found) = (draw.buffer(info.sequence_len), draw.mutate(Default::default(), 2));
    let (mut floats, mut pairs) = (draw.buffer(1920 * info.subframes), draw.buffer::<[i16; 2]>(1920 * info.subframes));
    call!(ulphy_lte_prach_sequence(tx, plan, sequence.as_mut_ptr(), sequence.len()));
    call!(ulphy_lte_prach_receive_sequence(rx, plan, sequence.as_ptr(), sequence.len(), &mut found));
    call!(ulphy_lte_prach_transmit_cf32(tx, plan, floats.as_mut_ptr(), floats.len()));
    call!(ulphy_lte_prach_receive_cf32(rx, plan, floats.as_ptr(), floats.len(), &mut found));
    call!(ulphy_lte_prach_transmit_ci16(tx, plan, pairs.as_mut_ptr().cast(), pairs.len()));
    call!(ulphy_lte_prach_receive_ci16(rx, plan, pairs.as_ptr().cast(), pairs.len(), &mut found));
    Some(())
}
