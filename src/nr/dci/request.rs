//! One DCI or RAR with the configuration that it is read in. The other files each read a part of it.

use super::mimo::Layers;
use super::{BetaOffsets, Dci, Format, Kind, Occasion, RarGrant, Rnti, SearchSpace, Transmission, Ue, Widths};
use crate::error::{Error, require};
use crate::nr::Carrier;
use crate::nr::pusch::{CodeBlockGroups, CodeRate, Grant, Mcs, Ulsch};
use crate::nr::repetition::{Repetition, Schedule};

/// A checked carrier and configuration, and a DCI that can occur in them.
pub(super) struct Request<'a> {
    pub carrier: &'a Carrier,
    pub ue: &'a Ue,
    /// For an RAR, the format 0_0 that is nearest to it.
    pub dci: Dci,
    pub rar: Option<RarGrant>,
}

/// What a retransmission keeps of the first transmission.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Initial {
    pub block_bits: u32,
    /// With the TBS, it fixes the base graph (TS 38.212 §6.2.2).
    pub code_rate: CodeRate,
    /// For the PT-RS's time density.
    pub mcs_index: u8,
}

impl<'a> Request<'a> {
    pub fn new(carrier: &'a Carrier, ue: &'a Ue, dci: Dci) -> Result<Self, Error> {
        carrier.validate()?;
        ue.validate(carrier)?;
        let (is_0_0, is_common) = (dci.format == Format::F0_0, dci.search_space != SearchSpace::UeSpecific);
        let clause = dci.format.clause();
        require(is_0_0 || !is_common, "search_space", "must be UE-specific for format 0_1", "TS 38.213 §10.1")?;
        require(dci.ulsch || !is_0_0, "ulsch", "must be set in format 0_0", clause)?;
        let rule = "can be the TC-RNTI only in a common search space";
        require(dci.rnti != Rnti::TemporaryC || is_common, "rnti", rule, "TS 38.213 §10.1")?;
        require(dci.rnti != Rnti::SpCsi || !dci.ulsch, "rnti", "can be the SP-CSI-RNTI only without UL-SCH", clause)?;
        Ok(Self { carrier, ue, dci, rar: None })
    }

    /// The same, if each field also fits its width.
    pub fn of_dci(carrier: &'a Carrier, ue: &'a Ue, dci: &Dci) -> Result<Self, Error> {
        let request = Self::new(carrier, ue, *dci)?;
        Widths::of(&request)?.check(dci).and(Ok(request))
    }

    pub fn of_rar(carrier: &'a Carrier, ue: &'a Ue, rar: &RarGrant) -> Result<Self, Error> {
        Ok(Self { rar: Some(*rar), ..Self::new(carrier, ue, rar.as_dci()?)? })
    }

    /// Whether this is an RAR, or a retransmission of Msg3.
    pub fn is_random_access(&self) -> bool {
        self.rar.is_some() || self.dci.rnti == Rnti::TemporaryC
    }

    /// The PUSCH, which is a retransmission if it has an `initial` one, and is Msg3 if it has a `temporary_c_rnti`.
    pub fn transmission(
        &self,
        occasion: &Occasion,
        initial: Option<Initial>,
        temporary_c_rnti: Option<u16>,
    ) -> Result<Transmission, Error> {
        let (ue, dci, transform_precoding) = (self.ue, &self.dci, self.transform_precoding());
        let timing = self.timing(occasion)?;
        let resources = self.resources(occasion, timing.repetitions)?;
        let (mcs, ptrs_mcs_index) = self.mcs(initial)?;
        let layers =
            if dci.format == Format::F0_1 { ue.mimo.layers(dci, transform_precoding)? } else { Layers::SINGLE };

        let mut grant = Grant {
            slot: timing.slot,
            symbols: timing.symbols,
            mapping: timing.mapping,
            layers: layers.count,
            transform_precoding,
            precoding: layers.precoding,
            ulsch: dci.ulsch.then(|| self.ulsch(initial)),
            ..Grant::new(temporary_c_rnti.map_or_else(|| self.rnti(), Ok)?, resources.allocation, mcs)
        };
        let mut beta_offsets = BetaOffsets::default();
        // The gNB does not know which UE sends Msg3.
        if temporary_c_rnti.is_none() {
            grant.n_id =
                ue.data_scrambling_id.filter(|_| dci.search_space == SearchSpace::UeSpecific || self.rar.is_some());
            grant.ulsch = grant.ulsch.map(|ulsch| Ulsch { limited_buffer_bits: ue.limited_buffer_bits, ..ulsch });
            (beta_offsets, grant.uci.alpha) = (ue.beta_offsets[usize::from(dci.beta_offset)], ue.alpha);
        }
        beta_offsets.apply(&mut grant.uci);
        grant.dmrs = self.dmrs(&grant, resources.allocation.hops() && !resources.inter_slot_hopping)?;
        grant.ptrs = self.ptrs(&grant, &layers, ptrs_mcs_index)?;
        let repetition =
            Repetition { inter_slot_hopping: resources.inter_slot_hopping, ..Repetition::new(timing.repetitions) };

        // The size of a report is the caller's to give, and the planner needs one where there is no data.
        let mut trial = grant;
        trial.uci.csi1_bits = u16::from(!dci.ulsch);
        let block_bits = Schedule::new(self.carrier, &trial, &repetition)?.block_bits() as u32;
        let kind = match (dci.ulsch, initial) {
            (false, _) => Kind::CsiOnly,
            (true, None) => Kind::New,
            (true, Some(_)) => Kind::Retransmission,
        };
        let (frame, srs_resources) = (timing.frame, layers.srs_resources);
        Ok(Transmission { grant, frame, repetition, kind, block_bits, beta_offsets, srs_resources })
    }

    fn rnti(&self) -> Result<u16, Error> {
        let configured = match self.dci.rnti {
            Rnti::C => Some(self.ue.rnti),
            Rnti::McsC => self.ue.mcs_c_rnti,
            Rnti::SpCsi => self.ue.sp_csi_rnti,
            Rnti::TemporaryC => None,
        };
        configured.ok_or(Error::conflict("rnti", "must be one that the UE has", "TS 38.214 §6.1"))
    }

    /// The modulation and rate, and the I_MCS that sets the PT-RS's time density.
    fn mcs(&self, initial: Option<Initial>) -> Result<(Mcs, u8), Error> {
        let (table, index) = (self.mcs_table(), self.mcs_index());
        match (table.mcs(index), initial) {
            (Ok(mcs), None) => Ok((mcs, index)),
            (Ok(mcs), Some(initial)) => Ok((Mcs::new(mcs.modulation, initial.code_rate), index)),
            (Err(_), Some(initial)) => Ok((Mcs::new(table.modulation(index)?, initial.code_rate), initial.mcs_index)),
            (Err(_), None) => {
                let allowed = "an entry with a code rate, except in a retransmission";
                Err(Error::not_allowed("mcs_index", index, allowed, "TS 38.214 §6.1.4.2"))
            }
        }
    }

    fn ulsch(&self, initial: Option<Initial>) -> Ulsch {
        // TS 38.214 §6.1.5.2: a first transmission has every group.
        let max = self.ue.cbg_max.filter(|_| initial.is_some() && self.dci.format == Format::F0_1);
        Ulsch {
            block_bits: initial.map(|initial| initial.block_bits),
            overhead: if self.is_random_access() { 0 } else { self.ue.overhead },
            rv: self.dci.rv,
            code_block_groups: max.map(|max| CodeBlockGroups { max, transmitted: self.dci.cbgti }),
            ..Ulsch::default()
        }
    }
}
