//! From the members of an NR PUSCH's grant to the library's types.

use ulphy::nr::interlace::RbSets;
use ulphy::nr::proposals::{self, InterlaceOffset};
use ulphy::nr::pusch::{
    Alpha, BetaIndices, CgUci, CodeBlockGroups, CodeRate, Dmrs, DmrsType, Grant, Mapping, Mcs, McsTable, Precoding,
    Ptrs, PtrsBoost, Uci, Ulsch,
};
use ulphy::nr::{Allocation, Carrier, PrbBitmap, RbgSize, SymbolRange};

use super::carrier::{allocation, guard_bands, hopping};
use crate::members::{narrow_all, precoding, refuse};
use crate::*;

impl ulphy_nr_pusch_grant {
    pub(crate) fn convert(&self, carrier: &Carrier) -> Outcome<Grant> {
        check_flags!(self: cg_uci_wide_harq_process, cg_uci_new_data);
        let mut grant = Grant::new(int!(self.rnti), self.allocation(carrier)?, self.mcs()?);
        grant.slot = int!(self.slot);
        grant.n_id = optional!(self.n_id);
        grant.rapid = optional!(self.rapid);
        grant.symbols = SymbolRange::new(int!(self.symbols_start), int!(self.symbols_count));
        grant.mapping = mapping("mapping", self.mapping)?;
        grant.layers = int!(self.layers);
        grant.transform_precoding = flag!(self.transform_precoding);
        grant.precoding = precoding(self.precoding_ports, self.precoding_tpmi, Precoding::new)?;
        grant.dmrs = self.dmrs()?;
        grant.ptrs = flag!(self.ptrs).then(|| self.ptrs()).transpose()?;
        grant.ulsch = flag!(self.ulsch).then(|| self.ulsch()).transpose()?;
        grant.uci = self.uci()?;
        grant.proposals = self.proposals(carrier)?;
        Ok(grant)
    }

    fn allocation(&self, carrier: &Carrier) -> Outcome<Allocation> {
        let size = rbg_size("prb_rbg_size", self.prb_rbg_size)?;
        let is_allocated = |&prb: &u16| self.prb_bitmap[usize::from(prb / 32)] >> (prb % 32) & 1 == 1;
        let type_0 = match (self.prb_bitmap != [0; 9], self.prb_rbg_bitmap) {
            (false, 0) => return allocation(self.prb_start, self.prb_count, self.prb_second_hop, self.interlaces),
            (true, 0) => Allocation::bitmap(PrbBitmap::new((0..9 * 32).filter(is_allocated))?),
            (false, bitmap) => size.allocation(carrier, bitmap)?,
            (true, bitmap) => return Err(refuse("prb_rbg_bitmap", bitmap, "but prb_bitmap gives the PRBs")),
        };
        for (member, value, unset) in [
            ("prb_start", self.prb_start, 0),
            ("prb_count", self.prb_count, 0),
            ("prb_second_hop", self.prb_second_hop, ULPHY_NONE),
            ("interlaces", self.interlaces, 0),
        ] {
            if value != unset {
                return Err(refuse(member, value, "but must keep its default with allocation type 0"));
            }
        }
        Ok(type_0)
    }

    fn mcs(&self) -> Outcome<Mcs> {
        let (index, pi2_bpsk) = (int!(self.mcs_index), flag!(self.mcs_pi2_bpsk));
        let table = choose!(self.mcs_table,
            ULPHY_NR_MCS_QAM64 => McsTable::Qam64,
            ULPHY_NR_MCS_QAM256 => McsTable::Qam256,
            ULPHY_NR_MCS_QAM64_LOW_SE => McsTable::Qam64LowSe,
            ULPHY_NR_MCS_PRECODED_QAM64 => McsTable::PrecodedQam64 { pi2_bpsk },
            ULPHY_NR_MCS_PRECODED_QAM64_LOW_SE => McsTable::PrecodedQam64LowSe { pi2_bpsk },
        );
        let modulation = match self.modulation {
            ULPHY_NONE => table.modulation(index)?,
            value => modulation("modulation", value)?,
        };
        let code_rate = match self.code_rate_x1024 {
            0.0 => table.mcs(index)?.code_rate,
            figure => CodeRate::from_x1024(figure.into())?,
        };
        Ok(Mcs::new(modulation, code_rate))
    }

    fn ulsch(&self) -> Outcome<Ulsch> {
        let mut ulsch = Ulsch::default();
        ulsch.block_bits = optional!(self.block_bits);
        ulsch.overhead = int!(self.overhead);
        ulsch.rv = int!(self.rv);
        ulsch.limited_buffer_bits = optional!(self.limited_buffer_bits);
        if let Some(max) = optional!(self.cbg_max) {
            ulsch.code_block_groups = Some(CodeBlockGroups { max, transmitted: int!(self.cbg_transmitted) });
        }
        Ok(ulsch)
    }

    fn dmrs(&self) -> Outcome<Dmrs> {
        let mut dmrs = Dmrs::default();
        dmrs.config_type = dmrs_type(self.dmrs_type)?;
        dmrs.type_a_position = int!(self.dmrs_type_a_position);
        dmrs.additional_position = int!(self.dmrs_additional_position);
        dmrs.length = int!(self.dmrs_length);
        dmrs.cdm_groups_without_data = int!(self.dmrs_cdm_groups_without_data);
        dmrs.ports = narrow_all("dmrs_ports", self.dmrs_ports)?;
        dmrs.n_id = optional!(self.dmrs_n_id);
        dmrs.n_scid = int!(self.dmrs_n_scid);
        dmrs.hopping = hopping("dmrs_hopping", self.dmrs_hopping)?;
        dmrs.low_papr_type2 = flag!(self.dmrs_low_papr_type2);
        Ok(dmrs)
    }

    fn ptrs(&self) -> Outcome<Ptrs> {
        let mut ptrs = Ptrs::default();
        ptrs.time_density = int!(self.ptrs_time_density);
        ptrs.frequency_density = int!(self.ptrs_frequency_density);
        ptrs.re_offset = int!(self.ptrs_re_offset);
        ptrs.layer = int!(self.ptrs_layer);
        ptrs.second_layer = optional!(self.ptrs_second_layer);
        ptrs.boost = choose!(self.ptrs_boost,
            ULPHY_PTRS_NON_COHERENT => PtrsBoost::NonCoherent,
            ULPHY_PTRS_PARTIAL_COHERENT => PtrsBoost::PartialCoherent,
            ULPHY_PTRS_FULL => PtrsBoost::Full,
        );
        ptrs.groups = int!(self.ptrs_groups);
        ptrs.samples_per_group = int!(self.ptrs_samples_per_group);
        ptrs.n_id = optional!(self.ptrs_n_id);
        Ok(ptrs)
    }

    fn uci(&self) -> Outcome<Uci> {
        let mut uci = Uci::default();
        uci.ack_bits = int!(self.ack_bits);
        uci.csi1_bits = int!(self.csi1_bits);
        uci.csi2_bits = int!(self.csi2_bits);
        uci.beta_index = betas([
            int!(self.beta_index_ack),
            int!(self.beta_index_csi1),
            int!(self.beta_index_csi2),
            int!(self.beta_index_cg_uci),
        ]);
        uci.alpha = alpha(self.alpha_percent)?;
        if flag!(self.cg_uci) {
            let cg_uci = uci.cg_uci.insert(CgUci::default());
            cg_uci.harq_process = int!(self.cg_uci_harq_process);
            cg_uci.wide_harq_process = flag!(self.cg_uci_wide_harq_process);
            cg_uci.new_data = flag!(self.cg_uci_new_data);
            cg_uci.cot_sharing = int!(self.cg_uci_cot_sharing);
            cg_uci.cot_sharing_bits = int!(self.cg_uci_cot_sharing_bits);
        }
        Ok(uci)
    }

    fn proposals(&self, carrier: &Carrier) -> Outcome<proposals::Pusch> {
        let mut proposals = proposals::Pusch::default();
        proposals.whole_symbol_reservation = flag!(self.proposals_whole_symbol_reservation);
        proposals.uci_on_dmrs_symbols = flag!(self.proposals_uci_on_dmrs_symbols);
        proposals.payload_ratio_split = flag!(self.proposals_payload_ratio_split);
        proposals.sizes_without_filler = flag!(self.proposals_sizes_without_filler);
        if flag!(self.proposals_beta_by_rank) {
            let ranks = proposals.beta_by_rank.insert(Default::default());
            for (rank, indices) in ranks.iter_mut().zip(self.proposals_betas) {
                *rank = betas(narrow_all("proposals_betas", indices)?);
            }
        }
        if let Some(step) = optional!(self.proposals_interlace_offset_step) {
            proposals.interlace_offset = Some(InterlaceOffset::new(self.rb_sets(carrier)?, step));
        }
        Ok(proposals)
    }

    fn rb_sets(&self, carrier: &Carrier) -> Outcome<RbSets> {
        let names = ["proposals_guards", "proposals_guards_start", "proposals_guards_count"];
        let guards =
            guard_bands(names, self.proposals_guards, self.proposals_guards_start, self.proposals_guards_count)?;
        Ok(guards.map_or_else(|| RbSets::nominal(carrier), |guards| RbSets::with_guards(carrier, &guards))?)
    }
}

pub(super) fn mapping(field: &str, value: u32) -> Outcome<Mapping> {
    Ok(choose!(field, value, ULPHY_MAPPING_A => Mapping::A, ULPHY_MAPPING_B => Mapping::B))
}

pub(super) fn dmrs_type(value: u32) -> Outcome<DmrsType> {
    Ok(choose!("dmrs_type", value, 1 => DmrsType::Type1, 2 => DmrsType::Type2))
}

pub(super) fn alpha(percent: u32) -> Outcome<Alpha> {
    Ok(choose!("alpha_percent", percent, 50 => Alpha::F0p5, 65 => Alpha::F0p65, 80 => Alpha::F0p8, 100 => Alpha::F1))
}

pub(super) fn rbg_size(field: &str, value: u32) -> Outcome<RbgSize> {
    Ok(choose!(field, value,
        ULPHY_RBG_CONFIG_1 => RbgSize::Config1,
        ULPHY_RBG_CONFIG_2 => RbgSize::Config2,
        ULPHY_RBG_CONFIG_3 => RbgSize::Config3,
    ))
}

fn betas(indices: [u8; 4]) -> BetaIndices {
    let mut betas = BetaIndices::default();
    [betas.ack, betas.csi1, betas.csi2, betas.cg_uci] = indices;
    betas
}
