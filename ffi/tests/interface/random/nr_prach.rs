//! The NR PRACH and its occasions.

use super::*;

pub fn preamble(draw: &mut Draw) -> Option<()> {
    let carrier = draw.mutate(ulphy_nr_carrier { scs_khz: 60, n_prb: 6, ..Default::default() }, 2);
    let (schedule, mut occasions) = (draw.mutate(Default::default(), 4), ulphy_nr_prach_occasions::default());
    attempt!(ulphy_nr_prach_occasions_at(&carrier, &schedule, draw.number(), draw.number(), &mut occasions));
    attempt!(ulphy_nr_prach_next_occasions(&carrier, &schedule, draw.number(), draw.number(), &mut occasions));

    let short = ulphy_nr_prach_grant { format: 4, msg1_subcarrier_spacing_khz: 30, ..Default::default() };
    let grant = if draw.byte() < 128 { short } else { Default::default() };
    let (grant, config) = (draw.mutate(grant, 4), draw.mutate(Default::default(), 2));
    let (mut info, mut len) = (ulphy_nr_prach_info::default(), 0);
    handle!(plan = ulphy_nr_prach_plan_new(), ulphy_nr_prach_plan_free);
    call!(ulphy_nr_prach_plan_set(plan, &carrier, &grant));
    call!(ulphy_nr_prach_plan_info(plan, &mut info));
    handle!(tx = ulphy_nr_prach_tx_new(&carrier, &config, null()), ulphy_nr_prach_tx_free);
    handle!(rx = ulphy_nr_prach_rx_new(&carrier, &config, null()), ulphy_nr_prach_rx_free);
    call!(ulphy_nr_prach_samples(tx, plan, &mut len));
    attempt!(ulphy_nr_prach_set_false_alarm_rate(rx, 1.0 / f64::from(draw.number())));

    let (mut sequence, mut found) = (draw.buffer(info.sequence_len), draw.mutate(Default::default(), 2));
    let (mut floats, mut pairs) = (draw.buffer(len as u32), draw.buffer::<[i16; 2]>(len as u32));
    call!(ulphy_nr_prach_sequence(tx, plan, sequence.as_mut_ptr(), sequence.len()));
    call!(ulphy_nr_prach_receive_sequence(rx, plan, sequence.as_ptr(), sequence.len(), &mut found));
    call!(ulphy_nr_prach_transmit_cf32(tx, plan, floats.as_mut_ptr(), floats.len()));
    call!(ulphy_nr_prach_receive_cf32(rx, plan, floats.as_ptr(), floats.len(), &mut found));
    call!(ulphy_nr_prach_transmit_ci16(tx, plan, pairs.as_mut_ptr().cast(), pairs.len()));
    call!(ulphy_nr_prach_receive_ci16(rx, plan, pairs.as_ptr().cast(), pairs.len(), &mut found));
    Some(())
}
