//! What a grant takes from RRC and from its subframe.

use ulphy::lte::dci::{Occasion, Ue};

use crate::lte::allocation::hopping_mode;
use crate::lte::duplex::duplex;
use crate::*;

/// An LTE UE's configuration for the PUSCH. The eNB keeps the same for each UE.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct ulphy_lte_dci_ue {
    /// The struct's size.
    pub size: u32,
    /// The C-RNTI.
    pub rnti: u32,
    /// TDD's uplink-downlink configuration, 0..=6. Default `ULPHY_NONE`: FDD.
    pub tdd_config: u32,
    /// `ULPHY_QAM16` for a UE that lacks 64QAM or may not use it; `ULPHY_QAM64`, the default; or `ULPHY_QAM256` for
    /// `enable256QAM` with DCI format 0.
    pub max_modulation: u32,
    /// Flag: `ttiBundling`, which lowers the modulation to QPSK. It does not apply to the transport block of an RAR.
    pub tti_bundling: u32,
    /// The cell's `cyclicShift`, 0..=7.
    pub dmrs_cyclic_shift: u32,
    /// `groupAssignmentPUSCH`, 0..=29.
    pub dmrs_delta_ss: u32,
    /// Flag: `groupHoppingEnabled`.
    pub dmrs_group_hopping: u32,
    /// Flag: `sequenceHoppingEnabled`.
    pub dmrs_sequence_hopping: u32,
    /// Flag: `dmrs-WithOCC-Activated`.
    pub dmrs_cover_code: u32,
    /// Flag: `ul-DMRS-IFDMA`.
    pub dmrs_ifdma: u32,
    /// `nPUSCH-Identity`, 0..=509. Default `ULPHY_NONE`.
    pub dmrs_n_id: u32,
    /// `nDMRS-CSH-Identity`, 0..=509. Default `ULPHY_NONE`.
    pub dmrs_shift_n_id: u32,
    /// Flag: `groupHoppingDisabled`. This UE hops neither groups nor sequences, except in random access.
    pub group_hopping_disabled: u32,
    /// A `ulphy_lte_hopping_mode`.
    pub hopping_mode: u32,
    /// `pusch-HoppingOffset`, 0..=98.
    pub hopping_offset: u32,
    /// `n-SB`, 1..=4. Default 1.
    pub hopping_n_sb: u32,
}

growable!(ulphy_lte_dci_ue, ulphy_lte_dci_ue_init, last: hopping_n_sb,
    tdd_config: ULPHY_NONE,
    max_modulation: ULPHY_QAM64 as u32,
    dmrs_n_id: ULPHY_NONE,
    dmrs_shift_n_id: ULPHY_NONE,
    hopping_n_sb: 1,
);

impl ulphy_lte_dci_ue {
    pub(super) fn convert(&self) -> Outcome<Ue> {
        let mut ue = Ue::new(int!(self.rnti));
        ue.duplex = duplex(self.tdd_config)?;
        ue.max_modulation = modulation("max_modulation", self.max_modulation)?;
        ue.tti_bundling = flag!(self.tti_bundling);
        ue.dmrs.cyclic_shift = int!(self.dmrs_cyclic_shift);
        ue.dmrs.delta_ss = int!(self.dmrs_delta_ss);
        ue.dmrs.group_hopping = flag!(self.dmrs_group_hopping);
        ue.dmrs.sequence_hopping = flag!(self.dmrs_sequence_hopping);
        ue.dmrs.cover_code = flag!(self.dmrs_cover_code);
        ue.dmrs.ifdma = flag!(self.dmrs_ifdma);
        ue.dmrs.n_id = optional!(self.dmrs_n_id);
        ue.dmrs.shift_n_id = optional!(self.dmrs_shift_n_id);
        ue.group_hopping_disabled = flag!(self.group_hopping_disabled);
        ue.hopping_mode = hopping_mode(self.hopping_mode)?;
        ue.hopping_offset = int!(self.hopping_offset);
        ue.hopping_n_sb = int!(self.hopping_n_sb);
        Ok(ue)
    }
}

/// The subframe of an LTE PUSCH.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct ulphy_lte_dci_occasion {
    /// The struct's size.
    pub size: u32,
    /// The system frame number, 0..=1023.
    pub frame: u32,
    /// The number of an uplink subframe in that frame, 0..=9.
    pub subframe: u32,
    /// Flag: the PUSCH leaves the last symbol to the SRS. See also `ulphy_lte_dci_process_shorten`.
    pub srs: u32,
}

growable!(ulphy_lte_dci_occasion, ulphy_lte_dci_occasion_init, last: srs);

impl ulphy_lte_dci_occasion {
    pub(super) fn convert(&self) -> Outcome<Occasion> {
        let mut occasion = Occasion::new(int!(self.frame), int!(self.subframe));
        occasion.srs = flag!(self.srs);
        Ok(occasion)
    }
}
