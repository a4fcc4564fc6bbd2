//! What RRC has configured, and the choice of a resource for HARQ-ACK (TS 38.213 §9.2.1, §9.2.3).

use crate::error::{Error, check_range};
use crate::nr::pucch::{self, Identities, Resource, Sizing};
use crate::nr::{Capability, Carrier, SequenceHopping, proposals, uci};

const SETS: &str = "TS 38.213 §9.2.1";
const INDICATOR: &str = "TS 38.213 §9.2.3";

/// The PUCCH's cell and its `PUCCH-Config`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Config<'a> {
    /// The carrier of the PUCCH.
    pub carrier: Carrier,
    /// Its `ServCellIndex`, 0..=31.
    pub cell: u8,
    /// The C-RNTI.
    pub rnti: u16,
    /// Up to 4 sets, in the order of `pucch-ResourceSetId`.
    pub resource_sets: &'a [ResourceSet<'a>],
    /// `multi-CSI-PUCCH-ResourceList`: up to 2 resources of formats 2 to 4.
    pub multi_csi: &'a [Resource],
    /// `simultaneousHARQ-ACK-CSI`.
    pub simultaneous_ack_csi: bool,
    /// As [`pucch::Grant::n_id`].
    pub n_id: Option<u16>,
    /// As [`pucch::Grant::dmrs_n_id`].
    pub dmrs_n_id: Option<u16>,
    /// As [`pucch::Grant::hopping`].
    pub hopping: SequenceHopping,
    /// As [`pucch::Grant::hopping_id`].
    pub hopping_id: Option<u16>,
    /// As [`pucch::Grant::proposals`].
    pub pucch_proposals: proposals::Pucch,
    /// The PUSCH processing capability of the PUCCH's cell, for the timeline of PUCCHs alone.
    pub capability: Capability,
    /// Non-standard alternatives, all off by default.
    pub proposals: proposals::Overlap,
}

impl<'a> Config<'a> {
    /// Serving cell 0 with these resource sets, scrambled by the physical cell identity. CSI is multiplexed with
    /// neither HARQ-ACK nor other CSI.
    pub fn new(carrier: Carrier, rnti: u16, resource_sets: &'a [ResourceSet<'a>]) -> Self {
        let Identities { n_id, dmrs_n_id, hopping, hopping_id } = Identities::default();
        Self {
            carrier,
            cell: 0,
            rnti,
            resource_sets,
            multi_csi: &[],
            simultaneous_ack_csi: false,
            n_id,
            dmrs_n_id,
            hopping,
            hopping_id,
            pucch_proposals: proposals::Pucch::default(),
            capability: Capability::One,
            proposals: proposals::Overlap::default(),
        }
    }

    /// The resource for `uci_bits` bits that include HARQ-ACK. The number of bits chooses the resource set, and
    /// `indicator` chooses the resource in it.
    pub fn ack_resource(&self, uci_bits: usize, indicator: Indicator) -> Result<Resource, Error> {
        let no_set = Error::not_allowed("uci", uci_bits, "within the payload of a resource set", SETS);
        let set = self.set_for(uci_bits).ok_or(no_set)?;
        let resources = self.resource_sets[set].resources;
        check_range("resource_sets.resources", resources.len(), 1..=if set == 0 { 32 } else { 8 }, SETS)?;
        Ok(resources[indicator.entry(resources.len())?])
    }

    pub(super) fn set_for(&self, uci_bits: usize) -> Option<usize> {
        let most = |index: usize, set: &ResourceSet| match index {
            0 => 2,
            1 | 2 => set.max_payload_bits.map_or(uci::MAX_BITS, usize::from),
            _ => uci::MAX_BITS,
        };
        self.resource_sets.iter().enumerate().position(|(index, set)| uci_bits <= most(index, set))
    }

    pub(super) fn grant(
        &self,
        slot: u16,
        resource: Resource,
        [first, second]: [usize; 2],
        sizing: Sizing,
    ) -> pucch::Grant {
        pucch::Grant {
            slot,
            rnti: self.rnti,
            resource,
            uci_bits: saturate(first),
            csi2_bits: saturate(second),
            sr_occasion: false,
            sizing,
            n_id: self.n_id,
            dmrs_n_id: self.dmrs_n_id,
            hopping: self.hopping,
            hopping_id: self.hopping_id,
            repetition: pucch::Repetition::default(),
            proposals: self.pucch_proposals,
        }
    }
}

/// A size for a grant; the planners refuse one that saturates.
pub(super) fn saturate(bits: usize) -> u16 {
    bits.try_into().unwrap_or(u16::MAX)
}

/// A `PUCCH-ResourceSet`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ResourceSet<'a> {
    /// `resourceList`: up to 32 of formats 0 and 1 in the first set, up to 8 of formats 2 to 4 in the others.
    pub resources: &'a [Resource],
    /// `maxPayloadSize` of the second and third sets; `None` is 1706. The first set takes 2 bits, the fourth 1706.
    pub max_payload_bits: Option<u16>,
}

impl<'a> ResourceSet<'a> {
    /// A set without `maxPayloadSize`.
    pub const fn new(resources: &'a [Resource]) -> Self {
        Self { resources, max_payload_bits: None }
    }

    /// A set for up to `bits` bits.
    pub const fn up_to(bits: u16, resources: &'a [Resource]) -> Self {
        Self { resources, max_payload_bits: Some(bits) }
    }
}

/// The PUCCH resource indicator (PRI) of the last DCI, with the position of its PDCCH.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[doc(alias = "PRI")]
pub struct Indicator {
    /// Δ_PRI, 0..=7; 0 where the DCI has no such field.
    pub value: u8,
    /// n_CCE: the PDCCH's first CCE. It is used only for a set of more than 8 resources.
    pub first_cce: u16,
    /// N_CCE: the number of CCEs in its CORESET. A set of more than 8 resources needs it.
    pub coreset_cces: u16,
}

impl Indicator {
    /// The field alone, which is enough for sets of up to 8 resources.
    pub const fn new(value: u8) -> Self {
        Self { value, first_cce: 0, coreset_cces: 0 }
    }

    /// The same with the PDCCH's place.
    #[must_use]
    pub const fn at_cce(self, first_cce: u16, coreset_cces: u16) -> Self {
        Self { first_cce, coreset_cces, ..self }
    }

    /// r_PUCCH in a set of `size` resources, which is not empty.
    fn entry(self, size: usize) -> Result<usize, Error> {
        let value = usize::from(self.value);
        check_range("ack.indicator.value", value, 0..=size.min(8) - 1, INDICATOR)?;
        if size <= 8 {
            return Ok(value);
        }
        check_range("ack.indicator.coreset_cces", self.coreset_cces, 1..=u16::MAX, INDICATOR)?;
        check_range("ack.indicator.first_cce", self.first_cce, 0..=self.coreset_cces - 1, INDICATOR)?;
        let (run, skipped) = if value < size % 8 { (size.div_ceil(8), 0) } else { (size / 8, size % 8) };
        Ok(usize::from(self.first_cce) * run / usize::from(self.coreset_cces) + value * run + skipped)
    }
}
