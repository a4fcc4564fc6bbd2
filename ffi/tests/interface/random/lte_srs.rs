//! The LTE SRS: decided, sent and received.

use super::*;

pub fn srs(draw: &mut Draw) -> Option<()> {
    let cell = draw.mutate(ulphy_lte_cell { n_prb: 15, ..Default::default() }, 2);
    let config = draw.mutate(ulphy_lte_srs_config { c_srs: 5, config_index: 0, ..Default::default() }, 4);
    attempt!(ulphy_lte_srs_decide(&cell, &config, &draw.mutate(Default::default(), 4), &mut Default::default()));

    let grant = match draw.byte() % 2 {
        0 => ulphy_lte_srs_grant::default(),
        _ => {
            ulphy_lte_srs_grant { tdd_config: 1, subframe: 1, uppts_symbols: 2, config_index: 0, ..Default::default() }
        }
    };
    let grant = draw.mutate(ulphy_lte_srs_grant { freq_hopping_c_srs: 5, ..grant }, 6);
    let mut info = ulphy_lte_srs_info::default();
    handle!(plan = ulphy_lte_srs_plan_new(), ulphy_lte_srs_plan_free);
    call!(ulphy_lte_srs_plan_set(plan, &cell, &grant));
    call!(ulphy_lte_srs_plan_info(plan, &mut info));
    let mut grid = draw.buffer(info.grid_len);
    let options = ulphy_options { antennas: draw.mostly(info.ports), ..Default::default() };
    handle!(tx = ulphy_lte_srs_tx_new(&cell, &options), ulphy_lte_srs_tx_free);
    call!(ulphy_lte_srs_transmit(tx, plan, grid.as_mut_ptr(), grid.len()));
    handle!(rx = ulphy_lte_srs_rx_new(&cell, &options), ulphy_lte_srs_rx_free);
    attempt!(ulphy_lte_srs_set_shift_spacing(rx, draw.number()));
    attempt!(ulphy_lte_srs_set_false_alarm_rate(rx, f64::from(draw.number()) / 256.0));
    let entries = info.ports * info.ports;
    let (mut matrix, mut per_prb) = (draw.buffer(entries), draw.buffer(cell.n_prb * entries));
    call!(ulphy_lte_srs_receive(
        rx,
        plan,
        grid.as_ptr(),
        grid.len(),
        matrix.as_mut_ptr(),
        matrix.len(),
        per_prb.as_mut_ptr(),
        per_prb.len(),
        &mut Default::default()
    ));
    Some(())
}
