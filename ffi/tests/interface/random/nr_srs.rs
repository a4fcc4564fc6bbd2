//! The NR SRS: sent, received, and turned into a rank and a TPMI.

use super::*;

pub fn srs(draw: &mut Draw) -> Option<()> {
    let carrier = draw.mutate(ulphy_nr_carrier { scs_khz: 30, n_prb: 9, ..Default::default() }, 2);
    let grant = ulphy_nr_srs_grant { nrof_srs_ports: 1 << (draw.byte() % 3), ..Default::default() };
    let mut info = ulphy_nr_srs_info::default();
    handle!(plan = ulphy_nr_srs_plan_new(), ulphy_nr_srs_plan_free);
    call!(ulphy_nr_srs_plan_set(plan, &carrier, &draw.mutate(grant, 5)));
    call!(ulphy_nr_srs_plan_info(plan, &mut info));
    let (mut grid, entries) = (draw.buffer(info.grid_len), info.ports * info.ports);
    let options = ulphy_options { antennas: draw.mostly(info.ports), ..Default::default() };
    handle!(tx = ulphy_nr_srs_tx_new(&carrier, &options), ulphy_nr_srs_tx_free);
    handle!(rx = ulphy_nr_srs_rx_new(&carrier, &options), ulphy_nr_srs_rx_free);
    call!(ulphy_nr_srs_transmit(tx, plan, grid.as_mut_ptr(), grid.len()));
    attempt!(ulphy_nr_srs_set_shift_spacing(rx, draw.number()));
    attempt!(ulphy_nr_srs_set_false_alarm_rate(rx, f64::from(draw.number()) / 256.0));
    let mut per_prb = draw.buffer(carrier.n_prb * entries);
    let (out, len) = (per_prb.as_mut_ptr(), per_prb.len());
    attempt!(ulphy_nr_srs_receive(rx, plan, grid.as_ptr(), grid.len(), null_mut(), 0, out, len, null_mut()));
    call!(ulphy_nr_srs_select_precoding(rx, &draw.mutate(Default::default(), 3), &mut Default::default()));
    Some(())
}
