//! What a grant takes from RRC and from its subframe.

use super::Addressing;
use crate::error::{Error, check_range, require};
use crate::lte::Duplex;
use crate::lte::pusch::{Dmrs, HoppingMode, McsTable};
use crate::signal::Modulation;

/// A UE's configuration for the PUSCH. The eNB keeps the same for each UE.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ue {
    /// The C-RNTI.
    pub rnti: u16,
    /// The frame structure.
    pub duplex: Duplex,
    /// 16QAM for a UE that lacks 64QAM or may not use it; 64QAM; or 256QAM for `enable256QAM` with DCI format 0, which
    /// brings TS 36.213 Table 8.6.1-3 to the UE-specific search space.
    pub max_modulation: Modulation,
    /// `ttiBundling`, which lowers the modulation to QPSK. It does not apply to the transport block of an RAR.
    pub tti_bundling: bool,
    /// The DM-RS as RRC configures it. `cover_code` is `dmrs-WithOCC-Activated` and `ifdma` is `ul-DMRS-IFDMA`;
    /// `dci_cyclic_shift` stays 0.
    pub dmrs: Dmrs,
    /// `groupHoppingDisabled`: this UE hops neither groups nor sequences, except in random access.
    pub group_hopping_disabled: bool,
    /// `hoppingMode`.
    pub hopping_mode: HoppingMode,
    /// `pusch-HoppingOffset`, 0..=98.
    pub hopping_offset: u8,
    /// `n-SB`, 1..=4.
    pub hopping_n_sb: u8,
}

impl Ue {
    /// An FDD UE with 64QAM, the default DM-RS, and inter-subframe hopping over one sub-band.
    pub fn new(rnti: u16) -> Self {
        Self {
            rnti,
            duplex: Duplex::FDD,
            max_modulation: Modulation::Qam64,
            tti_bundling: false,
            dmrs: Dmrs::default(),
            group_hopping_disabled: false,
            hopping_mode: HoppingMode::default(),
            hopping_offset: 0,
            hopping_n_sb: 1,
        }
    }

    pub(super) fn validate(&self) -> Result<(), Error> {
        let is_known = self.max_modulation.bits_per_symbol() >= 4;
        require(is_known, "max_modulation", "must be 16QAM, 64QAM or 256QAM", "TS 36.213 §8.6.1")?;
        let rule = "must be 0, since each DCI gives its own";
        require(self.dmrs.dci_cyclic_shift == 0, "dmrs.dci_cyclic_shift", rule, "TS 36.211 §5.5.2.1.1")?;
        check_range("hopping_offset", self.hopping_offset, 0..=98, "TS 36.331 §6.3.2")?;
        check_range("hopping_n_sb", self.hopping_n_sb, 1..=4, "TS 36.211 §5.3.4")
    }

    pub(super) fn mcs_table(&self, addressing: Addressing) -> McsTable {
        match (self.max_modulation, addressing) {
            (Modulation::Qam256, Addressing::UeSpecific) => McsTable::Qam256,
            _ => McsTable::Qam64,
        }
    }

    /// The DM-RS, apart from what the DCI says. Random access leaves out what is this UE's own (TS 36.211 §5.5).
    pub(super) fn dmrs(&self, is_random_access: bool) -> Dmrs {
        match is_random_access {
            true => Dmrs { n_id: None, shift_n_id: None, cover_code: false, ..self.dmrs },
            false if self.group_hopping_disabled => Dmrs { group_hopping: false, sequence_hopping: false, ..self.dmrs },
            false => self.dmrs,
        }
    }
}

/// The subframe of a PUSCH.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Occasion {
    /// The system frame number, 0..=1023.
    pub frame: u16,
    /// The number of an uplink subframe in that frame, 0..=9.
    pub subframe: u8,
    /// N_SRS = 1: the PUSCH leaves the last symbol to the SRS. See also [`Process::shorten`](super::Process::shorten).
    pub srs: bool,
}

impl Occasion {
    /// A subframe without SRS.
    pub const fn new(frame: u16, subframe: u8) -> Self {
        Self { frame, subframe, srs: false }
    }
}
