//! The layers and the precoder, from the SRI and the precoding information (TS 38.212 §7.3.1.1.2, TS 38.214 §6.1.1).

use super::Dci;
use super::tables::{self, PrecodingTable};
use super::ue::RRC;
use super::widths::bits_for;
use crate::error::{Error, check_range, require};
use crate::nr::carrier::check_layers;
use crate::nr::pusch::{CodebookSubset, Precoding};

const FIELDS: &str = "TS 38.212 §7.3.1.1.2";
const CODEBOOK: &str = "TS 38.214 §6.1.1.1";

/// What the layers and the precoder of format 0_1 depend on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mimo {
    /// `txConfig`.
    pub tx_config: TxConfig,
    /// The most layers, 1..=4: `maxRank` with a codebook, and else L_max, from `maxMIMO-Layers` or the UE's capability.
    pub max_rank: u8,
    /// `codebookSubset`.
    pub codebook_subset: CodebookSubset,
    /// `ul-FullPowerTransmission`.
    pub full_power: FullPower,
    /// N_SRS, the resources of the SRS resource set, 1..=4. A codebook has at most 2, except in full power mode 2.
    pub srs_resources: u8,
    /// With a codebook, `nrofSRS-Ports` of each of those: 1, 2 or 4. They differ only in full power mode 2.
    pub srs_ports: [u8; 4],
    /// Without a codebook, `ptrs-PortIndex` of each of those: 0 or 1.
    pub ptrs_port_index: [u8; 4],
}

/// A codebook for one SRS resource of one port.
impl Default for Mimo {
    fn default() -> Self {
        Self {
            tx_config: TxConfig::Codebook,
            max_rank: 1,
            codebook_subset: CodebookSubset::NonCoherent,
            full_power: FullPower::None,
            srs_resources: 1,
            srs_ports: [1; 4],
            ptrs_port_index: [0; 4],
        }
    }
}

/// `txConfig`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TxConfig {
    /// The SRI picks an SRS resource, and the precoding information picks a matrix for its ports.
    #[default]
    Codebook,
    /// The SRI picks an SRS resource for each layer. The UE precodes the layers as it does those resources.
    NonCodebook,
}

/// `ul-FullPowerTransmission`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FullPower {
    /// The field is absent, or is `fullpower`.
    #[default]
    None,
    /// `fullpowerMode1`, which adds matrices that use every port to the narrower subsets.
    Mode1,
    /// `fullpowerMode2`, which allows up to four SRS resources, with different numbers of ports.
    Mode2,
}

/// What the SRI and the precoding information say.
#[derive(Clone, Copy)]
pub(super) struct Layers {
    pub count: u8,
    /// With a codebook for more than one port.
    pub precoding: Option<Precoding>,
    /// Bit i stands for SRS resource i.
    pub srs_resources: u8,
}

impl Layers {
    /// Those of format 0_0.
    pub const SINGLE: Self = Self { count: 1, precoding: None, srs_resources: 0 };
}

impl Mimo {
    pub(super) fn validate(&self) -> Result<(), Error> {
        check_layers("mimo.max_rank", self.max_rank)?;
        let is_free = self.tx_config == TxConfig::NonCodebook || self.full_power == FullPower::Mode2;
        check_range("mimo.srs_resources", self.srs_resources, 1..=if is_free { 4 } else { 2 }, "TS 38.214 §6.1.1")?;
        if self.tx_config == TxConfig::NonCodebook {
            let check = |&index| check_range("mimo.ptrs_port_index", index, 0..=1, RRC);
            return self.ptrs_port_index.iter().try_for_each(check);
        }
        if let Some(&ports) = self.resource_ports().iter().find(|ports| !matches!(ports, 1 | 2 | 4)) {
            return Err(Error::not_allowed("mimo.srs_ports", ports, "1, 2 or 4", RRC));
        }
        let most_ports = self.most_ports();
        let are_alike = is_free || self.resource_ports().iter().all(|&ports| ports == most_ports);
        require(are_alike, "mimo.srs_ports", "may differ only in full power mode 2", CODEBOOK)?;
        check_range("mimo.max_rank", self.max_rank, 1..=most_ports, FIELDS)?;
        let (holds, rule) = match self.codebook_subset {
            CodebookSubset::NonCoherent => return Ok(()),
            CodebookSubset::PartialAndNonCoherent => (most_ports != 2, "cannot be partially coherent with 2 ports"),
            CodebookSubset::FullyAndPartialAndNonCoherent => {
                (self.full_power != FullPower::Mode1, "cannot be fully coherent in full power mode 1")
            }
        };
        require(holds, "mimo.codebook_subset", rule, CODEBOOK)
    }

    /// Whether a matrix may send a layer from every port, which leaves room for only one PT-RS port.
    pub(super) fn is_fully_coherent(&self) -> bool {
        self.tx_config == TxConfig::Codebook
            && self.codebook_subset == CodebookSubset::FullyAndPartialAndNonCoherent
            && self.most_ports() > 1
    }

    pub(super) fn sri_bits(&self) -> u8 {
        match self.tx_config {
            TxConfig::Codebook => bits_for(self.srs_resources.into()),
            TxConfig::NonCodebook => bits_for(self.resource_sets().count()),
        }
    }

    pub(super) fn precoding_bits(&self, transform_precoding: bool) -> u8 {
        match self.tx_config {
            TxConfig::Codebook => bits_for(self.precoding_rows(self.most_ports(), transform_precoding).len()),
            TxConfig::NonCodebook => 0,
        }
    }

    pub(super) fn layers(&self, dci: &Dci, transform_precoding: bool) -> Result<Layers, Error> {
        if self.tx_config == TxConfig::NonCodebook {
            let reserved = Error::not_allowed("sri", dci.sri, "a row that is not reserved", FIELDS);
            let srs_resources = self.resource_sets().nth(dci.sri.into()).ok_or(reserved)?;
            let count = srs_resources.count_ones() as u8;
            let rule = "must pick one SRS resource with transform precoding";
            require(count == 1 || !transform_precoding, "sri", rule, "TS 38.211 §6.3.1.4")?;
            return Ok(Layers { count, precoding: None, srs_resources });
        }
        check_range("sri", dci.sri, 0..=self.srs_resources - 1, FIELDS)?;
        let ports = self.srs_ports[usize::from(dci.sri)];
        let rows = self.precoding_rows(ports, transform_precoding);
        check_range("precoding", dci.precoding.into(), 0..=rows.len() - 1, FIELDS)?;
        let (count, tpmi) = rows[usize::from(dci.precoding)];
        if count > self.max_rank {
            return Err(Error::not_allowed("precoding", dci.precoding, "a row of at most max_rank layers", CODEBOOK));
        }
        let precoding = (ports > 1).then_some(Precoding::new(ports, tpmi));
        Ok(Layers { count, precoding, srs_resources: 1 << dci.sri })
    }

    fn resource_ports(&self) -> &[u8] {
        &self.srs_ports[..self.srs_resources.into()]
    }

    fn most_ports(&self) -> u8 {
        self.resource_ports().iter().fold(1, |most, &ports| most.max(ports))
    }

    /// The rows of the SRI's table without a codebook.
    fn resource_sets(&self) -> impl Iterator<Item = u8> {
        let fits = |set: &u8| set >> self.srs_resources == 0 && set.count_ones() <= self.max_rank.into();
        tables::SRS_RESOURCES.into_iter().filter(fits)
    }

    /// The layers and the TPMI of each value of the precoding information, for an SRS resource of `ports` ports.
    fn precoding_rows(&self, ports: u8, transform_precoding: bool) -> &'static [(u8, u8)] {
        let max_rank = if transform_precoding { 1 } else { self.max_rank };
        let PrecodingTable { rows, subset_rows } = match (ports, max_rank, self.full_power == FullPower::Mode1) {
            (1, ..) => return &[(1, 0)],
            (2, 1, false) => tables::TWO_PORTS_RANK_1,
            (2, 1, true) => tables::TWO_PORTS_RANK_1_MODE_1,
            (2, _, false) => tables::TWO_PORTS,
            (2, _, true) => tables::TWO_PORTS_MODE_1,
            (_, 1, false) => tables::FOUR_PORTS_RANK_1,
            (_, 1, true) => tables::FOUR_PORTS_RANK_1_MODE_1,
            (_, _, false) => tables::FOUR_PORTS,
            (_, 2, true) => tables::FOUR_PORTS_RANK_2_MODE_1,
            (_, _, true) => tables::FOUR_PORTS_MODE_1,
        };
        match self.codebook_subset {
            CodebookSubset::NonCoherent => &rows[..subset_rows[0]],
            CodebookSubset::PartialAndNonCoherent => &rows[..subset_rows[1]],
            CodebookSubset::FullyAndPartialAndNonCoherent => rows,
        }
    }
}
