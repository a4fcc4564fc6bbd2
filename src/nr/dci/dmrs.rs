//! The DM-RS of a grant (TS 38.212 §7.3.1.1.2, TS 38.214 §6.2.2, TS 38.211 §6.4.1.1.1).

use super::request::Request;
use super::tables::{self, PortRow};
use super::ue::RRC;
use super::{Format, Mimo, PtrsConfig, SearchSpace};
use crate::error::{Error, check_range};
use crate::nr::SequenceHopping;
use crate::nr::pusch::{Dmrs, DmrsType, Grant, Mapping};
use crate::signal::Modulation;

const SEQUENCE: &str = "TS 38.211 §6.4.1.1.1.2";

/// `DMRS-UplinkConfig`. Format 0_0 takes only its identities, its hopping and its PT-RS.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DmrsConfig {
    /// `dmrs-Type`.
    pub config_type: DmrsType,
    /// `dmrs-AdditionalPosition`, 0..=3; 2 if it is absent.
    pub additional_position: u8,
    /// `maxLength`: 1 or 2.
    pub max_length: u8,
    /// `scramblingID0` and `scramblingID1`, for CP-OFDM.
    pub scrambling_ids: [Option<u16>; 2],
    /// `nPUSCH-Identity`, 0..=1007, for transform precoding.
    pub n_pusch_id: Option<u16>,
    /// `sequenceGroupHopping` is `disabled`, whatever the cell has.
    pub group_hopping_disabled: bool,
    /// `sequenceHopping`, which cannot be combined with group hopping.
    pub sequence_hopping: bool,
    /// `dmrs-UplinkTransformPrecoding`: π/2-BPSK takes Release 16's sequence.
    pub low_papr_type2: bool,
    /// `pi2BPSK-ScramblingID0` and `pi2BPSK-ScramblingID1`, for that sequence.
    pub pi2_bpsk_scrambling_ids: [Option<u16>; 2],
    /// `phaseTrackingRS`.
    pub ptrs: Option<PtrsConfig>,
}

/// Every field is absent.
impl Default for DmrsConfig {
    fn default() -> Self {
        Self {
            config_type: DmrsType::Type1,
            additional_position: 2,
            max_length: 1,
            scrambling_ids: [None; 2],
            n_pusch_id: None,
            group_hopping_disabled: false,
            sequence_hopping: false,
            low_papr_type2: false,
            pi2_bpsk_scrambling_ids: [None; 2],
            ptrs: None,
        }
    }
}

impl DmrsConfig {
    pub(super) fn validate(&self, mimo: &Mimo) -> Result<(), Error> {
        check_range("dmrs.additional_position", self.additional_position, 0..=3, RRC)?;
        check_range("dmrs.max_length", self.max_length, 1..=2, RRC)?;
        check_range("dmrs.n_pusch_id", self.n_pusch_id.unwrap_or(0), 0..=1007, RRC)?;
        self.ptrs.map_or(Ok(()), |ptrs| ptrs.validate(mimo))
    }

    pub(super) fn antenna_port_bits(&self, transform_precoding: bool) -> u8 {
        match transform_precoding {
            true => 2 * self.max_length,
            false => self.config_type.cdm_groups() + self.max_length,
        }
    }

    /// The row of the antenna ports' table that `value` picks.
    fn port_row(&self, grant: &Grant, low_papr_type2: bool, value: u8) -> Result<PortRow, Error> {
        let table = match (grant.transform_precoding, self.config_type) {
            (true, _) if low_papr_type2 => tables::PI2_BPSK_PORTS,
            (true, _) => tables::PRECODED_PORTS,
            (false, DmrsType::Type1) => tables::TYPE_1_PORTS[usize::from(grant.layers) - 1],
            (false, DmrsType::Type2) => tables::TYPE_2_PORTS[usize::from(grant.layers) - 1],
        };
        let rows = table.partition_point(|&(_, _, length)| length <= self.max_length);
        check_range("antenna_ports", value.into(), 0..=rows - 1, Format::F0_1.clause())?;
        Ok(table[usize::from(value)])
    }
}

impl Request<'_> {
    pub(super) fn dmrs_config(&self, mapping: Mapping) -> &DmrsConfig {
        if mapping == Mapping::A { &self.ue.dmrs_a } else { &self.ue.dmrs_b }
    }

    /// The DM-RS of `grant`, which has everything else but its PT-RS.
    pub(super) fn dmrs(&self, grant: &Grant, hops_within_slot: bool) -> Result<Dmrs, Error> {
        // Random access leaves out what is this UE's own.
        let config = if self.is_random_access() { DmrsConfig::default() } else { *self.dmrs_config(grant.mapping) };
        let asks_for_type2 = config.low_papr_type2 && grant.mcs.modulation == Modulation::Pi2Bpsk;
        let mut dmrs = Dmrs {
            type_a_position: self.ue.type_a_position,
            low_papr_type2: asks_for_type2 && self.dci.search_space == SearchSpace::UeSpecific,
            ..Dmrs::default()
        };
        if self.dci.format == Format::F0_0 {
            dmrs.additional_position = if hops_within_slot { 1 } else { 2 };
            dmrs.cdm_groups_without_data = if grant.symbols.count <= 2 && !grant.transform_precoding { 1 } else { 2 };
        } else {
            let (groups, ports, length) = config.port_row(grant, dmrs.low_papr_type2, self.dci.antenna_ports)?;
            (dmrs.config_type, dmrs.additional_position) = (config.config_type, config.additional_position);
            (dmrs.cdm_groups_without_data, dmrs.length) = (groups, length);
            dmrs.ports[..ports.len()].copy_from_slice(ports);
            dmrs.n_scid = if dmrs.low_papr_type2 { self.dci.antenna_ports % 2 } else { self.dci.dmrs_sequence };
        }
        if !grant.transform_precoding {
            return Ok(Dmrs { n_id: config.scrambling_ids[usize::from(dmrs.n_scid)], ..dmrs });
        }
        dmrs.n_id = match dmrs.low_papr_type2 {
            true => config.pi2_bpsk_scrambling_ids[usize::from(dmrs.n_scid)],
            false => config.n_pusch_id.filter(|_| !asks_for_type2),
        };
        dmrs.hopping = match (self.ue.group_hopping && !config.group_hopping_disabled, config.sequence_hopping) {
            (false, false) => SequenceHopping::Neither,
            (true, false) => SequenceHopping::Group,
            (false, true) => SequenceHopping::Sequence,
            (true, true) => {
                return Err(Error::conflict("dmrs.sequence_hopping", "cannot join group hopping", SEQUENCE));
            }
        };
        Ok(dmrs)
    }
}
