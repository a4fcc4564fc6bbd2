//! Whether a subframe sounds, and what that does to its PUSCH and PUCCH.

use ulphy::PrbRange;
use ulphy::lte::srs::{Config, Pucch, Pusch, Subframe, Trigger};

pub use self::{ulphy_srs_pucch::*, ulphy_srs_trigger::*};
use crate::args::{call, read};
use crate::lte::duplex::duplex;
use crate::*;

/// A PUCCH, as far as it concerns the SRS.
#[repr(u32)]
pub enum ulphy_srs_pucch {
    /// There is none.
    ULPHY_SRS_PUCCH_NONE = 0,
    /// HARQ-ACK or a positive SR in format 1, 1a, 1b or 3.
    ULPHY_SRS_PUCCH_ACK_OR_SR = 1,
    /// Format 2 without HARQ-ACK.
    ULPHY_SRS_PUCCH_CSI = 2,
    /// Format 2 with HARQ-ACK, 2a or 2b.
    ULPHY_SRS_PUCCH_CSI_WITH_ACK = 3,
}

/// Which SRS a UE sends.
#[repr(u32)]
pub enum ulphy_srs_trigger {
    /// None.
    ULPHY_SRS_NONE = 0,
    /// The periodic one, of trigger type 0.
    ULPHY_SRS_PERIODIC = 1,
    /// The aperiodic one, of trigger type 1.
    ULPHY_SRS_APERIODIC = 2,
}

/// When an LTE cell and one of its UEs sound.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct ulphy_lte_srs_config {
    /// The struct's size.
    pub size: u32,
    /// The cell's `srs-BandwidthConfig`, 0..=7.
    pub c_srs: u32,
    /// The cell's `srs-SubframeConfig`, 0..=14; up to 13 in TDD.
    pub subframe_config: u32,
    /// Flag: the cell's `ackNackSRS-SimultaneousTransmission`.
    pub simultaneous_ack_nack: u32,
    /// TDD's uplink-downlink configuration, 0..=6. Default `ULPHY_NONE`: FDD.
    pub tdd_config: u32,
    /// As in `ulphy_lte_srs_grant`. Default 1.
    pub uppts_symbols: u32,
    /// As in `ulphy_lte_srs_grant`.
    pub uppts_additional_symbols: u32,
    /// The UE's `srs-ConfigIndex`. Default `ULPHY_NONE`: it has no periodic SRS.
    pub config_index: u32,
    /// The UE's `srs-ConfigIndexAp`. Default `ULPHY_NONE`: it has no aperiodic SRS.
    pub config_index_ap: u32,
    /// Flag: the UE has several timing advance groups (TAGs).
    pub multiple_tags: u32,
}

growable!(ulphy_lte_srs_config, ulphy_lte_srs_config_init, last: multiple_tags,
    tdd_config: ULPHY_NONE,
    uppts_symbols: 1,
    config_index: ULPHY_NONE,
    config_index_ap: ULPHY_NONE,
);

/// What a UE has to send in one subframe. A PUSCH or a PUCCH needs an uplink subframe.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct ulphy_lte_srs_subframe {
    /// The struct's size.
    pub size: u32,
    /// The system frame number, 0..=1023.
    pub frame: u32,
    /// The subframe's number in its frame, 0..=9.
    pub subframe: u32,
    /// Flag: a DCI at least 4 subframes ago requested an SRS, and no UE-specific aperiodic SRS subframe has come since
    /// that time was up.
    pub aperiodic_pending: u32,
    /// The first PRB of its PUSCH.
    pub pusch_prb_start: u32,
    /// The PRBs of its PUSCH; 0 if it has none, and then the other `pusch_` members keep their defaults.
    pub pusch_prb_count: u32,
    /// The first PRB in the second slot, or of the second cluster. Default `ULPHY_NONE`: as `pusch_prb_start`.
    pub pusch_second_prb_start: u32,
    /// The PRBs there. Default `ULPHY_NONE`: as `pusch_prb_count`.
    pub pusch_second_prb_count: u32,
    /// Flag: the PUSCH follows a random access response grant, or is a retransmission of such a PUSCH (Msg3).
    pub pusch_random_access: u32,
    /// A `ulphy_srs_pucch`.
    pub pucch: u32,
}

growable!(ulphy_lte_srs_subframe, ulphy_lte_srs_subframe_init, last: pucch,
    pusch_second_prb_start: ULPHY_NONE,
    pusch_second_prb_count: ULPHY_NONE,
);

/// What an LTE subframe carries.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct ulphy_lte_srs_decision {
    /// The struct's size.
    pub size: u32,
    /// Flag: it is a cell-specific SRS subframe.
    pub cell_subframe: u32,
    /// Flag: it is a UE-specific periodic SRS subframe.
    pub periodic_subframe: u32,
    /// Flag: it is a UE-specific aperiodic SRS subframe, whether an SRS was requested or not.
    pub aperiodic_subframe: u32,
    /// A `ulphy_srs_trigger`: the SRS to plan and send. In UpPTS, the PRACH may still leave its plan no symbol.
    pub srs: u32,
    /// Flag: an SRS was due, but gives way to the PUCCH or to Msg3.
    pub srs_dropped: u32,
    /// Flag: the PUSCH leaves its last symbol out. It is the `srs` of its grant.
    pub pusch_shortened: u32,
    /// Flag: the PUCCH takes its shortened format. It is the `srs` of its grant.
    pub pucch_shortened: u32,
    /// Flag: the PUCCH gives way to an aperiodic SRS.
    pub pucch_dropped: u32,
    /// The first PRB of the cell-specific SRS bandwidth in an uplink subframe.
    pub cell_prb_start: u32,
    /// Its PRBs.
    pub cell_prb_count: u32,
}

growable!(ulphy_lte_srs_decision, ulphy_lte_srs_decision_init, last: cell_prb_count);

impl ulphy_lte_srs_config {
    fn convert(&self) -> Outcome<Config> {
        let mut config = Config::new(int!(self.c_srs), int!(self.subframe_config));
        (config.simultaneous_ack_nack, config.duplex) = (flag!(self.simultaneous_ack_nack), duplex(self.tdd_config)?);
        config.uppts.symbols = int!(self.uppts_symbols);
        config.uppts.additional_symbols = int!(self.uppts_additional_symbols);
        (config.config_index, config.config_index_ap) = (optional!(self.config_index), optional!(self.config_index_ap));
        config.multiple_tags = flag!(self.multiple_tags);
        Ok(config)
    }
}

impl ulphy_lte_srs_subframe {
    fn convert(&self) -> Outcome<Subframe> {
        let mut subframe = Subframe::new(int!(self.frame), int!(self.subframe));
        (subframe.aperiodic_pending, subframe.pusch) = (flag!(self.aperiodic_pending), self.pusch()?);
        subframe.pucch = choose!(self.pucch,
            ULPHY_SRS_PUCCH_NONE => None,
            ULPHY_SRS_PUCCH_ACK_OR_SR => Some(Pucch::AckOrSr),
            ULPHY_SRS_PUCCH_CSI => Some(Pucch::Csi),
            ULPHY_SRS_PUCCH_CSI_WITH_ACK => Some(Pucch::CsiWithAck),
        );
        Ok(subframe)
    }

    /// Any member that is set makes a PUSCH, so that the library refuses one without PRBs.
    fn pusch(&self) -> Outcome<Option<Pusch>> {
        let first = PrbRange::new(int!(self.pusch_prb_start), int!(self.pusch_prb_count));
        let mut pusch = Pusch::new(first);
        pusch.prbs[1].start = optional!(self.pusch_second_prb_start).unwrap_or(first.start);
        pusch.prbs[1].count = optional!(self.pusch_second_prb_count).unwrap_or(first.count);
        pusch.random_access = flag!(self.pusch_random_access);
        Ok(Some(pusch).filter(|pusch| *pusch != Pusch::new(PrbRange::new(0, 0))))
    }
}

/// Decides whether a UE sounds in a subframe, and whether its PUSCH and PUCCH are shortened (TS 36.213 §8.2).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_srs_decide(
    cell: *const ulphy_lte_cell,
    config: *const ulphy_lte_srs_config,
    subframe: *const ulphy_lte_srs_subframe,
    decision: *mut ulphy_lte_srs_decision,
) -> ulphy_status {
    call(|args| {
        let (cell, config) = (read_cell(cell)?, read("config", config)?.convert()?);
        let (found, prbs) = (config.decide(&cell, &read("subframe", subframe)?.convert()?)?, config.cell_prbs(&cell)?);
        let srs = match found.srs {
            None => ULPHY_SRS_NONE,
            Some(Trigger::Periodic) => ULPHY_SRS_PERIODIC,
            Some(_) => ULPHY_SRS_APERIODIC,
        };
        args.report("decision", decision)?.write(ulphy_lte_srs_decision {
            cell_subframe: found.cell_subframe.into(),
            periodic_subframe: found.periodic_subframe.into(),
            aperiodic_subframe: found.aperiodic_subframe.into(),
            srs: srs as u32,
            srs_dropped: found.srs_dropped.into(),
            pusch_shortened: found.pusch_shortened.into(),
            pucch_shortened: found.pucch_shortened.into(),
            pucch_dropped: found.pucch_dropped.into(),
            cell_prb_start: prbs.start.into(),
            cell_prb_count: prbs.count.into(),
            ..Default::default()
        });
        Ok(())
    })
}
