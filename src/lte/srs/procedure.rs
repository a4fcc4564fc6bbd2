//! Whether a subframe sounds, and what that does to its PUSCH and PUCCH (TS 36.211 §5.3.4 and §5.5.3.3,
//! TS 36.213 §8.2).

use super::schedule::{Schedule, Time};
use super::{PROCEDURE, Trigger, UpPts, bandwidth};
use crate::error::{Error, check_range, require};
use crate::lte::{Cell, Duplex, SubframeKind};
use crate::signal::PrbRange;

/// T_SFC and Δ_SFC for each `srs-SubframeConfig` (TS 36.211 Tables 5.5.3.3-1 and -2).
#[rustfmt::skip]
const FDD_SUBFRAMES: &[(u8, &[u8])] = &[
    (1, &[0]), (2, &[0]), (2, &[1]), (5, &[0]), (5, &[1]), (5, &[2]), (5, &[3]), (5, &[0, 1]), (5, &[2, 3]),
    (10, &[0]), (10, &[1]), (10, &[2]), (10, &[3]), (10, &[0, 1, 2, 3, 4, 6, 8]), (10, &[0, 1, 2, 3, 4, 5, 6, 8]),
];
#[rustfmt::skip]
const TDD_SUBFRAMES: &[(u8, &[u8])] = &[
    (5, &[1]), (5, &[1, 2]), (5, &[1, 3]), (5, &[1, 4]), (5, &[1, 2, 3]), (5, &[1, 2, 4]), (5, &[1, 3, 4]),
    (5, &[1, 2, 3, 4]), (10, &[1, 2, 6]), (10, &[1, 3, 6]), (10, &[1, 6, 7]), (10, &[1, 2, 6, 8]),
    (10, &[1, 3, 6, 9]), (10, &[1, 4, 6, 7]),
];

/// When a cell and one of its UEs sound. The UE and the eNB ask it the same questions.
///
/// ```
/// use ulphy::PrbRange;
/// use ulphy::lte::Cell;
/// use ulphy::lte::srs::{Config, Pucch, Pusch, Subframe, Trigger};
///
/// // The cell sounds in subframes 3 and 8, and this UE in subframe 3.
/// let (cell, mut config) = (Cell::new(1, 50), Config::new(0, 6));
/// config.config_index = Some(10);
///
/// let mut subframe = Subframe::new(12, 3);
/// subframe.pusch = Some(Pusch::new(PrbRange::new(10, 4)));
/// let decision = config.decide(&cell, &subframe)?;
/// assert_eq!((decision.srs, decision.pusch_shortened), (Some(Trigger::Periodic), true));
///
/// subframe.pucch = Some(Pucch::Csi);
/// assert!(config.decide(&cell, &subframe)?.srs_dropped);
/// # Ok::<(), ulphy::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Config {
    /// The cell's C_SRS (`srs-BandwidthConfig`), 0..=7.
    pub c_srs: u8,
    /// The cell's `srs-SubframeConfig`: 0..=14 in FDD, 0..=13 in TDD.
    pub subframe_config: u8,
    /// The cell's `ackNackSRS-SimultaneousTransmission`.
    pub simultaneous_ack_nack: bool,
    /// FDD or TDD.
    pub duplex: Duplex,
    /// The special subframes of TDD.
    pub uppts: UpPts,
    /// The UE's `srs-ConfigIndex`, if it has a periodic SRS.
    pub config_index: Option<u16>,
    /// The UE's `srs-ConfigIndexAp`, if it has an aperiodic SRS.
    pub config_index_ap: Option<u8>,
    /// The UE has several timing advance groups (TAGs).
    pub multiple_tags: bool,
}

/// What a UE has to send in one subframe.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Subframe {
    /// The system frame number, 0..=1023.
    pub frame: u16,
    /// The subframe's number in its frame, 0..=9.
    pub subframe: u8,
    /// A DCI at least 4 subframes ago (3 with `shortProcessingTime`) requested an SRS, and no UE-specific aperiodic SRS
    /// subframe has come since that time was up.
    pub aperiodic_pending: bool,
    /// Its PUSCH. It must be an uplink subframe.
    pub pusch: Option<Pusch>,
    /// Its PUCCH, likewise.
    pub pucch: Option<Pucch>,
}

/// A PUSCH, as far as it concerns the SRS.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pusch {
    /// Its PRBs in each slot, or its two clusters.
    pub prbs: [PrbRange; 2],
    /// It follows a random access response grant, or is a retransmission of such a PUSCH (Msg3).
    pub random_access: bool,
}

/// A PUCCH, as far as it concerns the SRS.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pucch {
    /// HARQ-ACK or a positive SR in format 1, 1a, 1b or 3.
    AckOrSr,
    /// Format 2 without HARQ-ACK.
    Csi,
    /// Format 2 with HARQ-ACK, 2a or 2b.
    CsiWithAck,
}

/// What a subframe carries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Decision {
    /// It is a cell-specific SRS subframe.
    pub cell_subframe: bool,
    /// It is a UE-specific periodic SRS subframe.
    pub periodic_subframe: bool,
    /// It is a UE-specific aperiodic SRS subframe, whether an SRS was requested or not.
    pub aperiodic_subframe: bool,
    /// The SRS to plan and send. In UpPTS, its plan is still empty if the PRACH leaves it no room.
    pub srs: Option<Trigger>,
    /// An SRS was due, but gives way to the PUCCH or to Msg3.
    pub srs_dropped: bool,
    /// The PUSCH leaves its last symbol out: the `srs` of its grant.
    pub pusch_shortened: bool,
    /// The PUCCH takes its shortened format: the `srs` of its grant.
    pub pucch_shortened: bool,
    /// The PUCCH gives way to an aperiodic SRS.
    pub pucch_dropped: bool,
}

impl Subframe {
    /// A subframe in which the UE has no request, PUSCH or PUCCH.
    pub const fn new(frame: u16, subframe: u8) -> Self {
        Self { frame, subframe, aperiodic_pending: false, pusch: None, pucch: None }
    }
}

impl Pusch {
    /// A PUSCH on `prbs` in both slots.
    pub const fn new(prbs: PrbRange) -> Self {
        Self { prbs: [prbs; 2], random_access: false }
    }

    fn validate(&self, cell: &Cell) -> Result<(), Error> {
        let names = [["pusch.prb.start", "pusch.prb.count"], ["pusch.second_prb.start", "pusch.second_prb.count"]];
        self.prbs.iter().zip(names).try_for_each(|(prbs, [start, count])| {
            check_range(start, prbs.start, 0..=cell.n_prb - 1, "the cell's width")?;
            check_range(count, prbs.count, 1..=cell.n_prb - prbs.start, "the cell's width")
        })
    }

    fn overlaps(&self, band: PrbRange) -> bool {
        self.prbs.iter().any(|prbs| prbs.start < band.start + band.count && band.start < prbs.start + prbs.count)
    }
}

impl Config {
    /// An FDD cell, and a UE that has no SRS of its own.
    pub fn new(c_srs: u8, subframe_config: u8) -> Self {
        Self {
            c_srs,
            subframe_config,
            simultaneous_ack_nack: false,
            duplex: Duplex::FDD,
            uppts: UpPts::default(),
            config_index: None,
            config_index_ap: None,
            multiple_tags: false,
        }
    }

    /// The cell-specific SRS bandwidth in an uplink subframe.
    pub fn cell_prbs(&self, cell: &Cell) -> Result<PrbRange, Error> {
        cell.validate()?;
        Ok(bandwidth::centred(cell, bandwidth::tree(cell, "c_srs", self.c_srs)?))
    }

    /// Decides one subframe of one serving cell. It allocates nothing, and depends on no earlier subframe.
    pub fn decide(&self, cell: &Cell, subframe: &Subframe) -> Result<Decision, Error> {
        let &Subframe { frame, subframe, aperiodic_pending, pusch, pucch } = subframe;
        let (band, time) = (self.cell_prbs(cell)?, Time { frame, subframe, duplex: self.duplex, uppts: self.uppts });
        time.validate()?;
        pusch.map_or(Ok(()), |pusch| pusch.validate(cell))?;
        let is_uplink = time.kind() == SubframeKind::Uplink;
        require(is_uplink || pusch.is_none(), "pusch", "needs an uplink subframe", "TS 36.211 §4.2")?;
        require(is_uplink || pucch.is_none(), "pucch", "needs an uplink subframe", "TS 36.211 §5.4")?;
        let can_request = self.config_index_ap.is_some();
        require(can_request || !aperiodic_pending, "aperiodic_pending", "needs config_index_ap", PROCEDURE)?;

        let cell_subframe = self.is_cell_subframe(&time)?;
        let selects = |schedule: Option<Schedule>| schedule.is_some_and(|it| !it.instances(&time).is_empty());
        let periodic_subframe = selects(self.config_index.map(|it| Schedule::periodic(it, self.duplex)).transpose()?);
        let aperiodic_subframe = selects(self.config_index_ap.map(|it| Schedule::aperiodic(it, &time)).transpose()?);
        let requested = (aperiodic_pending && aperiodic_subframe).then_some(Trigger::Aperiodic);
        let due = requested.or(periodic_subframe.then_some(Trigger::Periodic));

        let pucch_shortened = pucch == Some(Pucch::AckOrSr) && cell_subframe && self.simultaneous_ack_nack;
        let may_sound = match pucch {
            None => true,
            Some(Pucch::AckOrSr) => pucch_shortened,
            Some(Pucch::Csi) => requested.is_some(),
            Some(Pucch::CsiWithAck) => false,
        };
        let srs = due.filter(|_| may_sound && !pusch.is_some_and(|pusch| pusch.random_access));
        let is_reserved = srs.is_some() || aperiodic_subframe || periodic_subframe && self.multiple_tags;
        Ok(Decision {
            cell_subframe,
            periodic_subframe,
            aperiodic_subframe,
            srs,
            srs_dropped: srs != due,
            pusch_shortened: pusch.is_some_and(|pusch| is_reserved || cell_subframe && pusch.overlaps(band)),
            pucch_shortened,
            pucch_dropped: pucch == Some(Pucch::Csi) && srs.is_some(),
        })
    }

    fn is_cell_subframe(&self, time: &Time) -> Result<bool, Error> {
        let (table, index) = (if self.duplex.is_tdd() { TDD_SUBFRAMES } else { FDD_SUBFRAMES }, self.subframe_config);
        check_range("subframe_config", index, 0..=table.len() as u8 - 1, "TS 36.211 §5.5.3.3")?;
        let (period, offsets) = table[usize::from(index)];
        Ok(offsets.contains(&(time.subframe % period)) && time.kind() != SubframeKind::Downlink)
    }
}
