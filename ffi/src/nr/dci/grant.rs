//! From the library's grant back to the members of C's.

use ulphy::nr::pusch::{Dmrs, DmrsType, Grant, Mapping, Ptrs, PtrsBoost, Uci, Ulsch};
use ulphy::nr::{Allocation, SequenceHopping};

use crate::args::Args;
use crate::growable::Prefix;
use crate::members::or_none;
use crate::*;

/// The caller's `grant`, if it has every member that a process may set.
pub(super) unsafe fn whole_grant(
    args: &mut Args,
    grant: *mut ulphy_nr_pusch_grant,
) -> Outcome<Prefix<ulphy_nr_pusch_grant>> {
    let grant = args.report("grant", grant)?;
    let is_whole = grant.size as usize > std::mem::offset_of!(ulphy_nr_pusch_grant, ptrs_n_id);
    is_whole.then_some(grant).ok_or_else(|| Failure::new(ULPHY_ERROR_SIZE, "grant", "is too short to have ptrs_n_id"))
}

/// The members that a process can set, which leaves out MsgA, CG-UCI and the proposals.
pub(super) fn grant_of(from: &Grant) -> ulphy_nr_pusch_grant {
    let mut to = ulphy_nr_pusch_grant {
        slot: from.slot.into(),
        rnti: from.rnti.into(),
        n_id: or_none(from.n_id),
        symbols_start: from.symbols.start.into(),
        symbols_count: from.symbols.count.into(),
        mapping: if from.mapping == Mapping::A { ULPHY_MAPPING_A } else { ULPHY_MAPPING_B } as u32,
        modulation: from.mcs.modulation.bits_per_symbol() as u32,
        code_rate_x1024: from.mcs.code_rate.x1024() as f32,
        layers: from.layers.into(),
        transform_precoding: from.transform_precoding.into(),
        precoding_ports: or_none(from.precoding.map(|precoding| precoding.ports)),
        precoding_tpmi: from.precoding.map_or(0, |precoding| precoding.tpmi.into()),
        ulsch: from.ulsch.is_some().into(),
        ptrs: from.ptrs.is_some().into(),
        alpha_percent: from.uci.alpha.percent().into(),
        ..Default::default()
    };
    to.set_allocation(&from.allocation);
    to.set_ulsch(&from.ulsch.unwrap_or_default());
    to.set_dmrs(&from.dmrs);
    to.set_ptrs(&from.ptrs.unwrap_or_default());
    to.set_uci(&from.uci);
    to
}

impl ulphy_nr_pusch_grant {
    /// Sets the sizes of the UCI and their offsets β.
    pub(super) fn set_uci(&mut self, uci: &Uci) {
        [self.ack_bits, self.csi1_bits, self.csi2_bits] = [uci.ack_bits, uci.csi1_bits, uci.csi2_bits].map(u32::from);
        [self.beta_index_ack, self.beta_index_csi1, self.beta_index_csi2] =
            [uci.beta_index.ack, uci.beta_index.csi1, uci.beta_index.csi2].map(u32::from);
    }

    fn set_allocation(&mut self, allocation: &Allocation) {
        match *allocation {
            Allocation::Contiguous { start, count, second_hop, .. } => {
                (self.prb_start, self.prb_count, self.prb_second_hop) =
                    (start.into(), count.into(), or_none(second_hop));
            }
            Allocation::Interlaced { interlaces, span, .. } => {
                (self.prb_start, self.prb_count) = (span.start.into(), span.count.into());
                self.interlaces = interlaces.mask().into();
            }
            Allocation::Bitmap { prbs, .. } => {
                prbs.prbs().for_each(|prb| self.prb_bitmap[usize::from(prb / 32)] |= 1 << (prb % 32));
            }
            _ => unreachable!("a DCI assigns one of the three types"),
        }
    }

    fn set_ulsch(&mut self, ulsch: &Ulsch) {
        (self.block_bits, self.limited_buffer_bits) = (or_none(ulsch.block_bits), or_none(ulsch.limited_buffer_bits));
        (self.overhead, self.rv) = (ulsch.overhead.into(), ulsch.rv.into());
        if let Some(groups) = ulsch.code_block_groups {
            (self.cbg_max, self.cbg_transmitted) = (groups.max.into(), groups.transmitted.into());
        }
    }

    fn set_dmrs(&mut self, dmrs: &Dmrs) {
        self.dmrs_type = if dmrs.config_type == DmrsType::Type1 { 1 } else { 2 };
        self.dmrs_type_a_position = dmrs.type_a_position.into();
        self.dmrs_additional_position = dmrs.additional_position.into();
        self.dmrs_length = dmrs.length.into();
        self.dmrs_cdm_groups_without_data = dmrs.cdm_groups_without_data.into();
        self.dmrs_ports = dmrs.ports.map(u32::from);
        (self.dmrs_n_id, self.dmrs_n_scid) = (or_none(dmrs.n_id), dmrs.n_scid.into());
        self.dmrs_hopping = match dmrs.hopping {
            SequenceHopping::Neither => ULPHY_HOPPING_NEITHER,
            SequenceHopping::Group => ULPHY_HOPPING_GROUP,
            SequenceHopping::Sequence => ULPHY_HOPPING_SEQUENCE,
        } as u32;
        self.dmrs_low_papr_type2 = dmrs.low_papr_type2.into();
    }

    fn set_ptrs(&mut self, ptrs: &Ptrs) {
        self.ptrs_time_density = ptrs.time_density.into();
        self.ptrs_frequency_density = ptrs.frequency_density.into();
        self.ptrs_re_offset = ptrs.re_offset.into();
        (self.ptrs_layer, self.ptrs_second_layer) = (ptrs.layer.into(), or_none(ptrs.second_layer));
        self.ptrs_boost = match ptrs.boost {
            PtrsBoost::Full => ULPHY_PTRS_FULL,
            PtrsBoost::PartialCoherent => ULPHY_PTRS_PARTIAL_COHERENT,
            _ => ULPHY_PTRS_NON_COHERENT,
        } as u32;
        (self.ptrs_groups, self.ptrs_samples_per_group) = (ptrs.groups.into(), ptrs.samples_per_group.into());
        self.ptrs_n_id = or_none(ptrs.n_id);
    }
}
