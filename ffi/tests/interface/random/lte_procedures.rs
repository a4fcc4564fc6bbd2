//! LTE's HARQ process, and its choice of a PUCCH.

use super::*;

pub fn process(draw: &mut Draw) -> Option<()> {
    let cell = draw.mutate(ulphy_lte_cell { n_prb: 25, ..Default::default() }, 2);
    let (ue, mut grant) = (draw.mutate(ulphy_lte_dci_ue::default(), 3), ulphy_lte_pusch_grant::default());
    handle!(process = ulphy_lte_dci_process_new(), ulphy_lte_dci_process_free);
    for _ in 0..4 {
        let (at, mut told) = (draw.mutate(ulphy_lte_dci_occasion::default(), 2), Default::default());
        let (dci, rar) = (draw.mutate(Default::default(), 4), draw.mutate(Default::default(), 3));
        attempt!(match draw.byte() % 8 {
            0..=3 => ulphy_lte_dci_process_on_dci(process, &cell, &ue, &at, &dci, &mut grant, &mut told),
            4 => ulphy_lte_dci_process_on_rar(process, &cell, &ue, &at, &rar, draw.number(), &mut grant, &mut told),
            5 => ulphy_lte_dci_process_retransmit(process, &cell, &ue, &at, &mut grant, null_mut()),
            6 => ulphy_lte_dci_process_shorten(process, &mut grant),
            _ => ulphy_lte_rar_grant_delay(&rar, draw.number(), draw.number(), &mut 0),
        });
    }
    attempt!(ulphy_lte_riv(draw.mostly(25), draw.number(), draw.number(), &mut 0));
    attempt!(ulphy_lte_riv_prbs(draw.mostly(25), draw.number(), &mut 0, &mut 0))
}

pub fn feedback(draw: &mut Draw) -> Option<()> {
    let (cell, mode) = (draw.mutate(ulphy_lte_cell { n_prb: 25, ..Default::default() }, 2), u32::from(draw.byte() % 4));
    let ue = ulphy_lte_feedback_ue { tdd_config: 2, mode, sr_resource: 1, cqi_resource: 2, ..Default::default() };
    let (ue, at) =
        (draw.mutate(ue, 3), draw.mutate(ulphy_lte_feedback_occasion { subframe: 2, ..Default::default() }, 3));
    let list = Vec::from_iter(
        (0..u32::from(draw.byte() % 4))
            .map(|dai| draw.mutate(ulphy_lte_assignment { subframe: 4 + dai, dai, ..Default::default() }, 3)),
    );
    let (start, len, mut reading) = (list.as_ptr(), list.len(), Default::default());
    let responses = Vec::from_iter((0..draw.byte() % 10).map(|_| draw.number()));
    attempt!(ulphy_lte_selection_select(draw.number(), responses.as_ptr(), responses.len(), &mut 0, &mut 0));
    attempt!(ulphy_lte_selection_interpret(mode, responses.as_ptr(), responses.len(), draw.number(), 0, &mut reading));
    attempt!(ulphy_lte_cce_resource(&cell, draw.number(), draw.number(), draw.number(), draw.number(), &mut 0));
    attempt!(ulphy_lte_feedback_candidates(&cell, &ue, draw.mostly(2), start, len, [0; 4].as_mut_ptr()));
    attempt!(ulphy_lte_feedback_interpret(&cell, &ue, 2, start, len, draw.number(), draw.byte(), &mut reading));
    attempt!(ulphy_lte_feedback_decide(&cell, &ue, &at, start, len, &mut Default::default(), &mut Default::default()))
}
