//! The waveform and the MCS (TS 38.214 §6.1.3, §6.1.4.1).

use super::request::Request;
use super::ue::RRC;
use super::{Format, Rnti, SearchSpace};
use crate::error::{Error, check_range};
use crate::nr::pusch::McsTable;

/// `mcs-Table` or `mcs-TableTransformPrecoder`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ConfiguredTable {
    /// The field is absent.
    #[default]
    Qam64,
    /// `qam256`, which applies to format 0_1.
    Qam256,
    /// `qam64LowSE`, which applies in a UE-specific search space if the UE has no MCS-C-RNTI.
    Qam64LowSe,
}

/// How the MCS field of an RAR, or of a DCI for the TC-RNTI, also gives the repetitions of Msg3 (TS 38.213 §8.3).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Msg3Repetition {
    /// `numberOfMsg3-RepetitionsList`, which the field's 2 MSBs index.
    pub counts: [u8; 4],
    /// `mcs-Msg3-Repetitions`, which the other bits index.
    pub mcs: [u8; 8],
}

/// The lists that hold where RRC gives none (TS 38.214 Tables 6.1.2.1-1A and 6.1.4.1-4).
impl Default for Msg3Repetition {
    fn default() -> Self {
        Self { counts: [1, 2, 3, 4], mcs: [0, 1, 2, 3, 4, 5, 6, 7] }
    }
}

impl Msg3Repetition {
    pub(super) fn validate(&self) -> Result<(), Error> {
        if let Some(&count) = self.counts.iter().find(|count| !matches!(count, 1..=4 | 7 | 8 | 12 | 16)) {
            return Err(Error::not_allowed("msg3_repetition.counts", count, "1 to 4, 7, 8, 12 or 16", RRC));
        }
        self.mcs.iter().try_for_each(|&index| check_range("msg3_repetition.mcs", index, 0..=31, RRC))
    }
}

impl Request<'_> {
    pub(super) fn transform_precoding(&self) -> bool {
        let own = self.ue.transform_precoder.filter(|_| self.dci.format == Format::F0_1);
        own.unwrap_or(self.ue.msg3_transform_precoder)
    }

    pub(super) fn mcs_table(&self) -> McsTable {
        let (ue, dci, precoded) = (self.ue, &self.dci, self.transform_precoding());
        let configured = if precoded { ue.mcs_table_transform_precoder } else { ue.mcs_table };
        let is_low = configured == ConfiguredTable::Qam64LowSe
            && ue.mcs_c_rnti.is_none()
            && dci.search_space == SearchSpace::UeSpecific;
        let pi2_bpsk = ue.pi2_bpsk && !self.is_random_access();
        match (is_low || dci.rnti == Rnti::McsC, precoded) {
            (true, false) => McsTable::Qam64LowSe,
            (true, true) => McsTable::PrecodedQam64LowSe { pi2_bpsk },
            _ if configured == ConfiguredTable::Qam256 && dci.format == Format::F0_1 => McsTable::Qam256,
            (false, false) => McsTable::Qam64,
            (false, true) => McsTable::PrecodedQam64 { pi2_bpsk },
        }
    }

    /// I_MCS.
    pub(super) fn mcs_index(&self) -> u8 {
        self.repeated_msg3().map_or(self.dci.mcs_index, |(index, _)| index)
    }

    /// K for format 0_0 or an RAR.
    pub(super) fn msg3_repetitions(&self) -> u8 {
        self.repeated_msg3().map_or(1, |(_, count)| count)
    }

    /// I_MCS and K, if the MCS field gives both.
    fn repeated_msg3(&self) -> Option<(u8, u8)> {
        let lists = self.ue.msg3_repetition.filter(|_| self.is_random_access())?;
        let (field, choices) = (usize::from(self.dci.mcs_index), if self.rar.is_some() { 4 } else { 8 });
        Some((lists.mcs[field % choices], lists.counts[field / choices]))
    }
}
