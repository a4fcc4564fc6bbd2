//! From the members of a UE's configuration to the library's types.

use arrayvec::ArrayVec;
use ulphy::nr::Carrier;
use ulphy::nr::dci::{
    BetaOffsets, ConfiguredTable, DmrsConfig, FrequencyHopping, FullPower, HoppingOffsets, Mimo, Msg3Repetition,
    PtrsConfig, ResourceAllocation, TimeAllocation, TimeAllocations, TxConfig, Ue,
};
use ulphy::nr::interlace::RbSets;
use ulphy::{Error, PrbRange};

use crate::members::{flag, narrow, narrow_all, optional, refuse};
use crate::nr::carrier::{codebook_subset, guard_bands};
use crate::nr::pusch_members::{alpha, dmrs_type, mapping, rbg_size};
use crate::*;

/// `$read` of a member's entry `$at`, with the member's name.
macro_rules! entry {
    ($read:ident, $from:ident.$member:ident[$at:expr]) => {
        $read(stringify!($member), $from.$member[$at])?
    };
}

impl ulphy_nr_dci_ue {
    pub(super) fn convert(&self, carrier: &Carrier) -> Outcome<Ue> {
        let mut ue = Ue::new(int!(self.rnti));
        (ue.mcs_c_rnti, ue.sp_csi_rnti) = (optional!(self.mcs_c_rnti), optional!(self.sp_csi_rnti));
        self.set_common(carrier, &mut ue)?;
        self.set_resources(&mut ue)?;
        ue.data_scrambling_id = optional!(self.data_scrambling_id);
        (ue.mimo, ue.dmrs_a, ue.dmrs_b) = (self.mimo()?, self.dmrs(0)?, self.dmrs(1)?);
        ue.mcs_table = mcs_table("mcs_table", self.mcs_table)?;
        ue.mcs_table_transform_precoder = mcs_table("mcs_table_transform_precoder", self.mcs_table_transform_precoder)?;
        ue.transform_precoder = choose!(self.transform_precoder, 0 => Some(false), 1 => Some(true), ULPHY_NONE => None);
        ue.pi2_bpsk = flag!(self.pi2_bpsk);
        ue.dynamic_beta_offsets = flag!(self.dynamic_beta_offsets);
        for (at, offsets) in ue.beta_offsets.iter_mut().enumerate() {
            *offsets = BetaOffsets::new(
                entry!(narrow_all, self.beta_offsets_ack[at]),
                entry!(narrow_all, self.beta_offsets_csi1[at]),
                entry!(narrow_all, self.beta_offsets_csi2[at]),
            );
        }
        ue.alpha = alpha(self.alpha_percent)?;
        ue.cbg_max = optional!(self.cbg_max);
        ue.overhead = int!(self.overhead);
        ue.limited_buffer_bits = optional!(self.limited_buffer_bits);
        Ok(ue)
    }

    /// What the cell broadcasts, and what follows from its bandwidth parts.
    fn set_common(&self, carrier: &Carrier, ue: &mut Ue) -> Outcome {
        ue.initial_bwp = match (int!(self.initial_bwp_start), optional!(self.initial_bwp_count)) {
            (start, Some(count)) => Some(PrbRange::new(start, count)),
            (0, None) => None,
            (_, None) => {
                return Err(refuse("initial_bwp_start", self.initial_bwp_start, "but needs initial_bwp_count"));
            }
        };
        ue.initial_bwp_other_numerology = flag!(self.initial_bwp_other_numerology);
        ue.format_0_0_sized_by_initial_bwp = flag!(self.format_0_0_sized_by_initial_bwp);
        let names = ["guards", "guards_start", "guards_count"];
        if let Some(guards) = guard_bands(names, self.guards, self.guards_start, self.guards_count)? {
            ue.rb_sets = Some(RbSets::with_guards(carrier, &guards).map_err(|error| within("guards", error))?);
        }
        ue.type_a_position = int!(self.type_a_position);
        ue.msg3_transform_precoder = flag!(self.msg3_transform_precoder);
        ue.group_hopping = flag!(self.group_hopping);
        let row = |at: usize| {
            let (k2, sliv) = (entry!(optional, self.common_time_k2[at]), entry!(narrow, self.common_time_sliv[at]));
            Ok(TimeAllocation::new(k2, entry!(mapping, self.common_time_mapping[at]), sliv))
        };
        ue.common_time_allocations = table::<16>("common_time_allocations", self.common_time_allocations, row)?;
        if flag!(self.msg3_repetition) {
            let lists = ue.msg3_repetition.insert(Msg3Repetition::default());
            lists.counts = narrow_all("msg3_repetition_counts", self.msg3_repetition_counts)?;
            lists.mcs = narrow_all("msg3_repetition_mcs", self.msg3_repetition_mcs)?;
        }
        Ok(())
    }

    /// How the UE reads its assignments in frequency and in time.
    fn set_resources(&self, ue: &mut Ue) -> Outcome {
        ue.frequency_hopping = choose!(self.frequency_hopping,
            ULPHY_NR_HOPPING_INTRA_SLOT => Some(FrequencyHopping::IntraSlot),
            ULPHY_NR_HOPPING_INTER_SLOT => Some(FrequencyHopping::InterSlot),
            ULPHY_NONE => None,
        );
        ue.hopping_offsets = match narrow_all("hopping_offsets", self.hopping_offsets)? {
            [0, 0, 0, 0] => None,
            [first, second, 0, 0] => Some(HoppingOffsets::Two([first, second])),
            four => Some(HoppingOffsets::Four(four)),
        };
        ue.resource_allocation = choose!(self.resource_allocation,
            ULPHY_NR_ALLOCATION_TYPE_0 => ResourceAllocation::Type0,
            ULPHY_NR_ALLOCATION_TYPE_1 => ResourceAllocation::Type1,
            ULPHY_NR_ALLOCATION_DYNAMIC_SWITCH => ResourceAllocation::DynamicSwitch,
        );
        ue.rbg_size = rbg_size("rbg_size", self.rbg_size)?;
        ue.time_allocations = table::<64>("time_allocations", self.time_allocations, |at| {
            let (k2, sliv) = (entry!(optional, self.time_k2[at]), entry!(narrow, self.time_sliv[at]));
            let mut row = TimeAllocation::new(k2, entry!(mapping, self.time_mapping[at]), sliv);
            row.repetitions = entry!(optional, self.time_repetitions[at]);
            Ok(row)
        })?;
        ue.time_allocations_for_0_1 = flag!(self.time_allocations_for_0_1);
        ue.aggregation_factor = int!(self.aggregation_factor);
        Ok(())
    }

    fn mimo(&self) -> Outcome<Mimo> {
        let mut mimo = Mimo::default();
        mimo.tx_config = if flag!(self.mimo_non_codebook) { TxConfig::NonCodebook } else { TxConfig::Codebook };
        mimo.max_rank = int!(self.mimo_max_rank);
        mimo.codebook_subset = codebook_subset("mimo_codebook_subset", self.mimo_codebook_subset)?;
        mimo.full_power =
            choose!(self.mimo_full_power, 0 => FullPower::None, 1 => FullPower::Mode1, 2 => FullPower::Mode2);
        mimo.srs_resources = int!(self.mimo_srs_resources);
        mimo.srs_ports = narrow_all("mimo_srs_ports", self.mimo_srs_ports)?;
        mimo.ptrs_port_index = narrow_all("mimo_ptrs_port_index", self.mimo_ptrs_port_index)?;
        Ok(mimo)
    }

    fn dmrs(&self, mapping: usize) -> Outcome<DmrsConfig> {
        let mut dmrs = DmrsConfig::default();
        dmrs.config_type = dmrs_type(self.dmrs_type[mapping])?;
        dmrs.additional_position = entry!(narrow, self.dmrs_additional_position[mapping]);
        dmrs.max_length = entry!(narrow, self.dmrs_max_length[mapping]);
        dmrs.scrambling_ids = entry!(identities, self.dmrs_scrambling_ids[mapping]);
        dmrs.n_pusch_id = entry!(optional, self.dmrs_n_pusch_id[mapping]);
        dmrs.group_hopping_disabled = entry!(flag, self.dmrs_group_hopping_disabled[mapping]);
        dmrs.sequence_hopping = entry!(flag, self.dmrs_sequence_hopping[mapping]);
        dmrs.low_papr_type2 = entry!(flag, self.dmrs_low_papr_type2[mapping]);
        dmrs.pi2_bpsk_scrambling_ids = entry!(identities, self.dmrs_pi2_bpsk_scrambling_ids[mapping]);
        dmrs.ptrs = entry!(flag, self.ptrs[mapping]).then(|| self.ptrs(mapping)).transpose()?;
        Ok(dmrs)
    }

    fn ptrs(&self, mapping: usize) -> Outcome<PtrsConfig> {
        let mut ptrs = PtrsConfig::default();
        ptrs.frequency_density = entry!(thresholds, self.ptrs_frequency_density[mapping]);
        ptrs.time_density = entry!(thresholds, self.ptrs_time_density[mapping]);
        ptrs.max_ports = entry!(narrow, self.ptrs_max_ports[mapping]);
        ptrs.re_offset = entry!(narrow, self.ptrs_re_offset[mapping]);
        ptrs.power = entry!(narrow, self.ptrs_power[mapping]);
        ptrs.sample_density = entry!(thresholds, self.ptrs_sample_density[mapping]);
        ptrs.time_density_transform_precoding = entry!(narrow, self.ptrs_time_density_transform_precoding[mapping]);
        Ok(ptrs)
    }
}

/// The first `len` of at most `N` rows.
fn table<const N: usize>(
    field: &str,
    len: u32,
    row: impl Fn(usize) -> Outcome<TimeAllocation>,
) -> Outcome<TimeAllocations> {
    if len as usize > N {
        return Err(Failure::new(ULPHY_ERROR_VALUE, field, format_args!("is {len}, outside 0..={N}")));
    }
    let rows: ArrayVec<_, N> = (0..len as usize).map(row).collect::<Outcome<_>>()?;
    TimeAllocations::new(&rows).map_err(|error| within(field, error))
}

/// Blames the list that `field` counts for an `error` in one of its entries.
fn within(field: &str, error: Error) -> Failure {
    Failure::new(ULPHY_ERROR_VALUE, field, format_args!("has a bad entry: {error}"))
}

fn mcs_table(field: &str, value: u32) -> Outcome<ConfiguredTable> {
    Ok(choose!(field, value,
        ULPHY_NR_MCS_QAM64 => ConfiguredTable::Qam64,
        ULPHY_NR_MCS_QAM256 => ConfiguredTable::Qam256,
        ULPHY_NR_MCS_QAM64_LOW_SE => ConfiguredTable::Qam64LowSe,
    ))
}

fn identities(field: &str, [first, second]: [u32; 2]) -> Outcome<[Option<u16>; 2]> {
    Ok([optional(field, first)?, optional(field, second)?])
}

fn thresholds<const N: usize>(field: &str, values: [u32; N]) -> Outcome<Option<[u16; N]>> {
    (values != [ULPHY_NONE; N]).then(|| narrow_all(field, values)).transpose()
}
