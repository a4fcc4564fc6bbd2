//! The slot pipeline, driven from this thread.

use std::ffi::c_void;

use super::*;

extern "C" fn now(_: *mut c_void) -> u64 {
    0
}

pub fn one_slot(draw: &mut Draw) -> Option<()> {
    let mut config = draw.mutate(ulphy_pipeline_config { queue_depth: 1, buffers: 1, ..Default::default() }, 2);
    config.max_payload_bytes = draw.mostly(64).min(1 << 16);
    let (kind, (cell, lte_grant), mut ends) = (draw.byte() % 3, lte::cell_and_grant(draw), ulphy_pipeline::default());
    call!(match draw.mostly(kind.into()) {
        2 => ulphy_lte_pipeline_new(&cell, null(), &config, Some(now), null_mut(), &mut ends),
        _ => ulphy_nr_pipeline_new(&nr::carrier(draw), null(), &config, Some(now), null_mut(), &mut ends),
    });
    let ulphy_pipeline { submitter, worker, radio } = ends;
    let _owners =
        (Owner(submitter, ulphy_submitter_free), Owner(worker, ulphy_worker_free), Owner(radio, ulphy_radio_free));

    call!(ulphy_submitter_begin(submitter));
    let (data, ack) = (draw.buffer(8), draw.buffer(1));
    match kind {
        0 => {
            let grant = ulphy_nr_pusch_grant { block_bits: 64, ..nr::pusch_grant(draw) };
            call!(ulphy_submitter_add_nr_pusch(submitter, &grant, &payload!(ulphy_nr_pusch_payload, data, ack)));
        }
        1 => {
            let payload = ulphy_nr_pucch_payload { uci: ack.as_ptr(), uci_len: ack.len(), ..Default::default() };
            call!(ulphy_submitter_add_nr_pucch(submitter, &nr::pucch_grant(draw), &payload));
        }
        _ => {
            let grant = ulphy_lte_pusch_grant { block_bits: 64, ..lte_grant };
            let ack = &ack[..ack.len().min(grant.ack_bits as usize)];
            call!(ulphy_submitter_add_lte_pusch(submitter, &grant, &payload!(ulphy_lte_pusch_payload, data, ack)));
        }
    }
    match draw.byte() % 8 {
        1 => {
            _ = attempt!(ulphy_submitter_add_lte_pucch(
                submitter,
                &draw.mutate(Default::default(), 3),
                &Default::default()
            ))
        }
        2 => _ = attempt!(ulphy_submitter_add_lte_srs(submitter, &draw.mutate(Default::default(), 3))),
        6 => _ = attempt!(ulphy_submitter_add_nr_srs(submitter, &draw.mutate(Default::default(), 3))),
        3 => {
            call!(ulphy_submitter_begin(submitter));
            attempt!(ulphy_submitter_add_lte_prach(submitter, &draw.mutate(Default::default(), 3)));
        }
        4 => {
            call!(ulphy_submitter_begin(submitter));
            attempt!(ulphy_submitter_add_nr_prach(submitter, &draw.mutate(Default::default(), 3)));
        }
        _ => {}
    }
    attempt!(ulphy_submitter_extend_prefix(submitter, &draw.mutate(Default::default(), 3)));

    let mut time = ulphy_slot_time { frame: draw.number(), slot: draw.number(), air_time: draw.mostly(9000).into() };
    call!(ulphy_submitter_advance(submitter, &mut time, draw.number() as i32));
    call!(ulphy_submitter_submit(submitter, &time));
    attempt!(ulphy_worker_step(worker));
    attempt!(ulphy_submitter_next_refusal(submitter, &mut time));
    call!(ulphy_submitter_counters(submitter, &mut Default::default()));
    call!(ulphy_radio_counters(radio, &mut Default::default()));
    call!(ulphy_radio_poll(radio, &mut Default::default()));
    call!(ulphy_radio_take(radio, draw.mostly(0), draw.number().into(), &mut Default::default()));
    Some(())
}
