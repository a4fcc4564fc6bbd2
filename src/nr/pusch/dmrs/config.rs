//! The DM-RS's configuration.

use crate::error::{Error, check_range, require};
use crate::nr::SequenceHopping;
use crate::nr::pusch::Grant;
use crate::signal::Modulation;

/// 10^(3/20): the tables of TS 38.214 give decibels, not square roots.
pub(crate) const AMPLITUDE_3_DB: f32 = 1.412_537_6;
/// 10^(4.77/20).
pub(crate) const AMPLITUDE_4_77_DB: f32 = 1.731_809;

/// The demodulation reference signal of a PUSCH (TS 38.211 §6.4.1.1).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Dmrs {
    /// The pattern across frequency; type 1 with transform precoding.
    pub config_type: DmrsType,
    /// l_0 of mapping type A (`dmrs-TypeA-Position`): 2 or 3.
    pub type_a_position: u8,
    /// `dmrs-AdditionalPosition`, 0..=3; 0 or 1 with a length of 2.
    pub additional_position: u8,
    /// The symbols at each position: 1 or 2; 1 with hopping.
    pub length: u8,
    /// The CDM groups that carry no data: 1 or 2, or 3 with type 2; 2 with transform precoding.
    pub cdm_groups_without_data: u8,
    /// The port of each layer (Table 6.4.1.1.3-5). Entries past the grant's layers are ignored.
    pub ports: [u8; 4],
    /// N_ID^nSCID, 0..=65535; with transform precoding but not `low_papr_type2`, n_ID^RS, 0..=1007. `None` is the
    /// cell's identity.
    pub n_id: Option<u16>,
    /// n_SCID, 0 or 1; for CP-OFDM and `low_papr_type2`.
    pub n_scid: u8,
    /// Group or sequence hopping; transform precoding only.
    pub hopping: SequenceHopping,
    /// Release 16's sequence (TS 38.211 §5.2.3), which needs π/2-BPSK. `n_id` is then `pi2BPSK-ScramblingID0` or `1`.
    /// Leave it off for Msg3, and for DCI format 0_0 in a common search space.
    #[doc(alias = "dmrs-UplinkTransformPrecoding")]
    pub low_papr_type2: bool,
}

/// Type 1, single symbols at position 2 and one more, ports 0 to 3, and no data in the DM-RS symbols.
impl Default for Dmrs {
    fn default() -> Self {
        Self {
            config_type: DmrsType::Type1,
            type_a_position: 2,
            additional_position: 1,
            length: 1,
            cdm_groups_without_data: 2,
            ports: [0, 1, 2, 3],
            n_id: None,
            n_scid: 0,
            hopping: SequenceHopping::Neither,
            low_papr_type2: false,
        }
    }
}

/// `dmrs-Type`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DmrsType {
    /// Two CDM groups, on alternate subcarriers.
    #[default]
    Type1,
    /// Three CDM groups, on pairs of subcarriers.
    Type2,
}

/// A port's row of Table 6.4.1.1.3-1 or -2.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Port {
    /// λ.
    pub cdm_group: u8,
    /// w_f(1) is −1.
    pub alternates_in_frequency: bool,
    /// w_t(1) is −1.
    pub alternates_in_time: bool,
}

impl DmrsType {
    pub(crate) const fn cdm_groups(self) -> u8 {
        match self {
            Self::Type1 => 2,
            Self::Type2 => 3,
        }
    }

    /// The subcarriers of a PRB that one CDM group has.
    pub(crate) const fn elements_per_prb(self) -> usize {
        match self {
            Self::Type1 => 6,
            Self::Type2 => 4,
        }
    }
}

impl Dmrs {
    pub(crate) fn port(&self, layer: usize) -> Port {
        let (port, groups) = (self.ports[layer], self.config_type.cdm_groups());
        Port {
            cdm_group: port / 2 % groups,
            alternates_in_frequency: port % 2 == 1,
            alternates_in_time: port >= 2 * groups,
        }
    }

    /// The subcarriers of a PRB that a DM-RS symbol keeps free of data.
    pub(crate) fn elements_per_prb(&self) -> usize {
        usize::from(self.cdm_groups_without_data) * self.config_type.elements_per_prb()
    }

    /// β_PUSCH^DMRS: 0, 3 or 4.77 dB (TS 38.214 Table 6.2.2-1).
    pub(crate) fn amplitude(&self) -> f32 {
        match self.cdm_groups_without_data {
            1 => 1.0,
            2 => AMPLITUDE_3_DB,
            _ => AMPLITUDE_4_77_DB,
        }
    }

    pub(crate) fn validate(&self, grant: &Grant) -> Result<(), Error> {
        const CLAUSE: &str = "TS 38.211 §6.4.1.1.3";
        const LOW_PAPR: &str = "TS 38.211 §6.4.1.1.1.2";
        let (layers, transform_precoding) = (usize::from(grant.layers), grant.transform_precoding);
        check_range("dmrs.type_a_position", self.type_a_position, 2..=3, CLAUSE)?;
        check_range("dmrs.length", self.length, 1..=2, CLAUSE)?;
        let most_positions = if self.length == 1 { 3 } else { 1 };
        check_range("dmrs.additional_position", self.additional_position, 0..=most_positions, CLAUSE)?;
        check_range("dmrs.n_scid", self.n_scid, 0..=1, "TS 38.211 §6.4.1.1.1.1")?;
        let groups = self.config_type.cdm_groups();
        if transform_precoding {
            require(self.config_type == DmrsType::Type1, "dmrs.type", "must be 1 with transform precoding", CLAUSE)?;
        }
        if self.low_papr_type2 {
            let rule = "needs transform precoding with pi/2-BPSK";
            require(grant.mcs.modulation == Modulation::Pi2Bpsk, "dmrs.low_papr_type2", rule, LOW_PAPR)?;
        } else if transform_precoding {
            check_range("dmrs.n_id", self.n_id.unwrap_or(0), 0..=1007, LOW_PAPR)?;
        }
        let without_data = if transform_precoding { 2..=2 } else { 1..=groups };
        check_range("dmrs.cdm_groups_without_data", self.cdm_groups_without_data, without_data, "TS 38.214 §6.2.2")?;
        for (layer, &port) in self.ports[..layers].iter().enumerate() {
            check_range("dmrs.ports", port, 0..=2 * groups * self.length - 1, "TS 38.211 Table 6.4.1.1.3-5")?;
            require(!self.ports[..layer].contains(&port), "dmrs.ports", "must differ from layer to layer", CLAUSE)?;
            if self.port(layer).cdm_group >= self.cdm_groups_without_data {
                let allowed = "a port of one of the CDM groups without data";
                return Err(Error::not_allowed("dmrs.ports", port, allowed, "TS 38.214 §6.2.2"));
            }
        }
        Ok(())
    }
}
