//! The decision whether a subframe sounds, and what it shortens, against the literal reference.

use ulphy::PrbRange;
use ulphy::lte::Cell;
use ulphy::lte::srs::{Config, Pucch, Pusch, Subframe, Trigger};
use ulphy_reference::common::Undefined;
use ulphy_reference::lte_srs::{self, Outcome, Situation};

use super::{draw, translate};
use crate::Input;
use crate::fields::within;

/// Decides each subframe of a frame, with channels of its own.
pub fn check(input: &mut Input) {
    let cell = draw::cell(input);
    let c_srs = if input.one_in(16) { input.int(0..=9) } else { draw::c_srs(input, &cell) };
    let mut config = Config::new(c_srs, input.int(0..=15));
    (config.duplex, config.uppts) = draw::frame_structure(input);
    (config.simultaneous_ack_nack, config.multiple_tags) = (input.one_in(2), input.one_in(3));
    config.config_index = (!input.one_in(6)).then(|| input.size(0..=700) as u16);
    config.config_index_ap = input.one_in(2).then(|| input.size(0..=26) as u8);
    let frame = input.size(0..=1024) as u16;
    for number in 0..=10 {
        let mut subframe = Subframe::new(frame, number);
        subframe.aperiodic_pending = input.one_in(if config.config_index_ap.is_some() { 2 } else { 20 });
        subframe.pusch = input.one_in(2).then(|| pusch(input, &cell));
        subframe.pucch = input.one_in(2).then(|| input.pick(&[Pucch::AckOrSr, Pucch::Csi, Pucch::CsiWithAck]));
        compare(&cell, &config, &subframe);
    }
}

/// Most lie at the cell's edges, where the SRS bandwidth ends.
fn pusch(input: &mut Input, cell: &Cell) -> Pusch {
    let (start, count) = (input.size(0..=cell.n_prb.into()) as u16, input.int(1..=3));
    let mirrored = cell.n_prb.saturating_sub(start + count);
    let mut pusch = Pusch::new(PrbRange::new(start, count));
    pusch.prbs = [(); 2].map(|()| PrbRange::new(input.pick(&[start, mirrored]), count));
    pusch.random_access = input.one_in(5);
    pusch
}

fn compare(cell: &Cell, config: &Config, subframe: &Subframe) {
    let got = config.decide(cell, subframe).ok().map(|decision| {
        let is_due = decision.periodic_subframe || decision.aperiodic_subframe && subframe.aperiodic_pending;
        assert_eq!(decision.srs_dropped, is_due && decision.srs.is_none());
        Outcome {
            cell_specific: decision.cell_subframe,
            ue_specific: [decision.periodic_subframe, decision.aperiodic_subframe],
            transmitted: [Trigger::Periodic, Trigger::Aperiodic].map(|trigger| decision.srs == Some(trigger)),
            pusch_shortened: decision.pusch_shortened,
            pucch_shortened: decision.pucch_shortened,
            pucch_dropped: decision.pucch_dropped,
        }
    });
    let expected = situation(cell, config, subframe).and_then(|situation| lte_srs::decide(&situation));
    assert_eq!(got, expected.ok(), "{cell:?} {config:?} {subframe:?}");
}

fn situation(cell: &Cell, config: &Config, subframe: &Subframe) -> Result<Situation, Undefined> {
    let prbs = |pusch: Pusch| {
        let prbs = pusch.prbs.into_iter().flat_map(|prbs| prbs.start..prbs.start + prbs.count);
        prbs.map(|prb| within(prb, 0, usize::from(cell.n_prb) - 1)).collect::<Result<_, _>>()
    };
    let pucch = |pucch| lte_srs::Pucch { is_format_2: pucch != Pucch::AckOrSr, has_ack_or_sr: pucch != Pucch::Csi };
    Ok(Situation {
        n_rb: cell.n_prb.into(),
        c_srs: within(config.c_srs, 0, 7)?,
        subframe_config: config.subframe_config.into(),
        simultaneous: config.simultaneous_ack_nack,
        frame: translate::frame(subframe.frame, subframe.subframe, config.duplex, config.uppts)?,
        i_srs: [config.config_index.map(usize::from), config.config_index_ap.map(usize::from)],
        multiple_tags: config.multiple_tags,
        requested: subframe.aperiodic_pending,
        pusch: subframe.pusch.map(prbs).transpose()?,
        is_msg3: subframe.pusch.is_some_and(|pusch| pusch.random_access),
        pucch: subframe.pucch.map(pucch),
    })
}
