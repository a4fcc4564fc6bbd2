//! FDD (TS 36.213 §7.3.1, §10.1.1, §10.1.2).

use super::*;

/// For a subframe with HARQ-ACK.
pub(super) fn pucch(config: &Config, subframe: &Subframe) -> Option<Pucch> {
    let on_cell = |c| subframe.received.iter().find(|pdsch| pdsch.c == c);
    let secondary = subframe.received.iter().find(|pdsch| pdsch.c > 0);
    if let (Mode::Format3, Some(secondary)) = (config.mode, secondary) {
        let mut ack = Vec::new();
        for c in 0..config.blocks.len() {
            for block in 0..config.blocks[c] {
                ack.push(on_cell(c).and_then(|pdsch| pdsch.acks.get(block).copied()).unwrap_or(0));
            }
        }
        let total = ack.len() + usize::from(subframe.sr.is_some()) + subframe.csi_bits;
        let csi_bits = if config.simultaneous_format3 && total <= 22 { subframe.csi_bits } else { 0 };
        let resource = config.n3_list[secondary.pdcch.unwrap().tpc];
        return Some(Pucch { format: "3", resource, ack, sr: subframe.sr, csi_bits });
    }
    if subframe.sr == Some(true) {
        let ack = match config.mode {
            Mode::ChannelSelection => (0..2).map(|c| on_cell(c).map_or(0, |pdsch| and(&pdsch.acks))).collect(),
            _ => subframe.received[0].acks.clone(),
        };
        return Some(format_1(config.sr_resource, ack));
    }
    if subframe.csi_bits > 0 && config.simultaneous && secondary.is_none() {
        return Some(format_2(config, subframe, subframe.received[0].acks.clone()));
    }
    if config.mode != Mode::ChannelSelection {
        return Some(format_1(resource(config, &subframe.received[0], 0), subframe.received[0].acks.clone()));
    }
    let mut responses = Vec::new();
    for (c, block) in blocks_of_responses(config) {
        responses.push(on_cell(c).map_or(DTX, |pdsch| {
            let ack = if pdsch.acks.len() == 1 { pdsch.acks[0] } else { pdsch.acks[block] };
            (word(ack), Some(resource(config, pdsch, block)))
        }));
    }
    selected(["10.1.2.2.1-3", "10.1.2.2.1-4", "10.1.2.2.1-5"][responses.len() - 2], &responses)
}

/// n_PUCCH,j+block^(1).
fn resource(config: &Config, pdsch: &Pdsch, block: usize) -> usize {
    match pdsch.pdcch {
        Some(Pdcch { n_cce: Some(n_cce), .. }) => n_cce + block + config.n1_pucch_an,
        Some(Pdcch { tpc, .. }) => config.cs_lists[block][tpc],
        None => config.sps_resource + block,
    }
}
