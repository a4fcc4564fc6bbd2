//! An SRS beside a PUSCH and a PUCCH, a sentence at a time (TS 36.213 §8.2, TS 36.211 §5.3.4).

use super::bandwidths;
use super::timing::{Frame, Kind};
use crate::common::{Undefined, ensure, table};

/// A PUCCH.
#[derive(Clone, Copy, Debug)]
pub struct Pucch {
    /// It has format 2, 2a or 2b.
    pub is_format_2: bool,
    /// It carries HARQ-ACK or a positive SR.
    pub has_ack_or_sr: bool,
}

/// A UE in one subframe.
#[derive(Clone, Debug)]
pub struct Situation {
    /// N_RB^UL.
    pub n_rb: usize,
    /// C_SRS.
    pub c_srs: usize,
    /// `srs-SubframeConfig`.
    pub subframe_config: usize,
    /// `ackNackSRS-SimultaneousTransmission`.
    pub simultaneous: bool,
    /// The subframe.
    pub frame: Frame,
    /// I_SRS of trigger types 0 and 1.
    pub i_srs: [Option<usize>; 2],
    /// The UE is configured with multiple TAGs.
    pub multiple_tags: bool,
    /// A positive SRS request waits for its subframe.
    pub requested: bool,
    /// Each PRB of a PUSCH.
    pub pusch: Option<Vec<usize>>,
    /// That corresponds to a random access response grant.
    pub is_msg3: bool,
    /// A PUCCH.
    pub pucch: Option<Pucch>,
}

/// What the UE does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Outcome {
    /// It is a cell-specific SRS subframe.
    pub cell_specific: bool,
    /// It is a UE-specific SRS subframe of trigger type 0, and of type 1.
    pub ue_specific: [bool; 2],
    /// Which types are transmitted.
    pub transmitted: [bool; 2],
    /// The PUSCH is not mapped to the last symbol.
    pub pusch_shortened: bool,
    /// The PUCCH uses the shortened format.
    pub pucch_shortened: bool,
    /// The PUCCH is not transmitted.
    pub pucch_dropped: bool,
}

/// Applies each rule in turn.
pub fn decide(situation: &Situation) -> Result<Outcome, Undefined> {
    let Situation { n_rb, frame, pusch, pucch, .. } = situation;
    let m_0 = bandwidths(*n_rb)[situation.c_srs].0[0];
    ensure(m_0 <= *n_rb, "the SRS is wider than the cell")?;
    ensure(frame.kind() == Kind::Uplink || pusch.is_none() && pucch.is_none(), "it is no uplink subframe")?;
    ensure(situation.i_srs[1].is_some() || !situation.requested, "type 1 is not configured")?;
    let rows = table::rows::<usize>(match frame.tdd {
        None => include_str!("tables/subframes_fdd.txt"),
        Some(_) => include_str!("tables/subframes_tdd.txt"),
    });
    let row = rows.get(situation.subframe_config).ok_or("the configuration is reserved")?;
    let cell_specific = row[2..].contains(&(frame.subframe % row[1])) && frame.kind() != Kind::Downlink;
    let mut ue_specific = [false; 2];
    for trigger in 0..2 {
        if let Some(i_srs) = situation.i_srs[trigger] {
            ue_specific[trigger] = !frame.instances(i_srs, trigger == 1)?.is_empty();
        }
    }

    let mut transmitted = [ue_specific[0], ue_specific[1] && situation.requested];
    if transmitted[1] {
        transmitted[0] = false;
    }
    if pusch.is_some() && situation.is_msg3 {
        transmitted = [false; 2];
    }
    let (mut pucch_shortened, mut pucch_dropped) = (false, false);
    match pucch {
        Some(Pucch { is_format_2: true, has_ack_or_sr }) => {
            transmitted = [false, transmitted[1] && !has_ack_or_sr];
            pucch_dropped = transmitted[1];
        }
        Some(_) if situation.simultaneous && cell_specific => pucch_shortened = true,
        Some(_) => transmitted = [false; 2],
        None => {}
    }

    let band = n_rb / 2 - m_0 / 2..n_rb / 2 + m_0 / 2;
    let pusch_shortened = pusch.as_ref().is_some_and(|prbs| {
        transmitted.contains(&true)
            || cell_specific && prbs.iter().any(|prb| band.contains(prb))
            || ue_specific[1]
            || ue_specific[0] && situation.multiple_tags
    });
    Ok(Outcome { cell_specific, ue_specific, transmitted, pusch_shortened, pucch_shortened, pucch_dropped })
}
