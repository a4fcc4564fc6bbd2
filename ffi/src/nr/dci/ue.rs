//! What a grant takes from RRC.

pub use self::{ulphy_nr_frequency_hopping::*, ulphy_nr_resource_allocation::*};
use crate::*;

/// `resourceAllocation`, for format 0_1. An interlaced carrier always has type 2.
#[repr(u32)]
pub enum ulphy_nr_resource_allocation {
    /// A bitmap of resource block groups.
    ULPHY_NR_ALLOCATION_TYPE_0 = 0,
    /// An RIV.
    ULPHY_NR_ALLOCATION_TYPE_1 = 1,
    /// Either, as the field's MSB says.
    ULPHY_NR_ALLOCATION_DYNAMIC_SWITCH = 2,
}

/// `frequencyHopping`.
#[repr(u32)]
pub enum ulphy_nr_frequency_hopping {
    /// In the middle of each slot's PUSCH.
    ULPHY_NR_HOPPING_INTRA_SLOT = 0,
    /// From one repetition's slot to the next.
    ULPHY_NR_HOPPING_INTER_SLOT = 1,
}

/// An NR UE's configuration for the PUSCH of one bandwidth part. The gNB keeps the same for each UE. The defaults are a
/// UE in its initial bandwidth part, with a codebook for one antenna port and allocation type 1.
///
/// The `dmrs_` and `ptrs_` members are indexed by `ulphy_mapping`.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct ulphy_nr_dci_ue {
    /// The struct's size.
    pub size: u32,
    /// The C-RNTI.
    pub rnti: u32,
    /// `mcs-C-RNTI`. Default `ULPHY_NONE`.
    pub mcs_c_rnti: u32,
    /// `sp-CSI-RNTI`. Default `ULPHY_NONE`.
    pub sp_csi_rnti: u32,
    /// The first PRB of the initial uplink bandwidth part, counted from the carrier's first.
    pub initial_bwp_start: u32,
    /// Its size in PRBs. Default `ULPHY_NONE`: it is the active part.
    pub initial_bwp_count: u32,
    /// Flag: the initial part has another subcarrier spacing or CP than the active one, so that only its size counts.
    pub initial_bwp_other_numerology: u32,
    /// Flag: format 0_0 takes its size from the initial part in a UE-specific search space too (TS 38.212 §7.3.1.0).
    pub format_0_0_sized_by_initial_bwp: u32,
    /// The number of guard bands between the RB sets of an interlaced carrier, 0..=4. Default `ULPHY_NONE`: the nominal
    /// ones.
    pub guards: u32,
    /// Each guard band's first PRB in the carrier.
    pub guards_start: [u32; 4],
    /// Each guard band's size in PRBs.
    pub guards_count: [u32; 4],
    /// `dmrs-TypeA-Position`: 2 or 3. Default 2.
    pub type_a_position: u32,
    /// Flag: `msg3-transformPrecoder`, which also rules format 0_0.
    pub msg3_transform_precoder: u32,
    /// Flag: `groupHoppingEnabledTransformPrecoding`.
    pub group_hopping: u32,
    /// The rows of `pusch-TimeDomainAllocationList` in `PUSCH-ConfigCommon`, 0..=16.
    pub common_time_allocations: u32,
    /// Each row's `k2`, 0..=32. Default `ULPHY_NONE`: absent.
    pub common_time_k2: [u32; 16],
    /// Each row's `ulphy_mapping`.
    pub common_time_mapping: [u32; 16],
    /// Each row's `startSymbolAndLength`.
    pub common_time_sliv: [u32; 16],
    /// Flag: the UE's preamble asked for the repetition of Msg3.
    pub msg3_repetition: u32,
    /// `numberOfMsg3-RepetitionsList`. Default 1, 2, 3, 4.
    pub msg3_repetition_counts: [u32; 4],
    /// `mcs-Msg3-Repetitions`. Default 0 to 7.
    pub msg3_repetition_mcs: [u32; 8],
    /// `dataScramblingIdentityPUSCH`, 0..=1023. Default `ULPHY_NONE`.
    pub data_scrambling_id: u32,
    /// Flag: `txConfig` is `nonCodebook`.
    pub mimo_non_codebook: u32,
    /// The most layers, 1..=4: `maxRank` with a codebook, and else L_max. Default 1.
    pub mimo_max_rank: u32,
    /// A `ulphy_nr_codebook_subset`. Default: the non-coherent one.
    pub mimo_codebook_subset: u32,
    /// The mode of `ul-FullPowerTransmission`: 1 or 2, and 0 if the field is absent or is `fullpower`.
    pub mimo_full_power: u32,
    /// The resources of the SRS resource set, 1..=4. Default 1.
    pub mimo_srs_resources: u32,
    /// With a codebook, `nrofSRS-Ports` of each of those: 1, 2 or 4. Default 1.
    pub mimo_srs_ports: [u32; 4],
    /// Without a codebook, `ptrs-PortIndex` of each of those: 0 or 1.
    pub mimo_ptrs_port_index: [u32; 4],
    /// `dmrs-Type`: 1 or 2. Default 1.
    pub dmrs_type: [u32; 2],
    /// `dmrs-AdditionalPosition`, 0..=3. Default 2.
    pub dmrs_additional_position: [u32; 2],
    /// `maxLength`: 1 or 2. Default 1.
    pub dmrs_max_length: [u32; 2],
    /// `scramblingID0` and `scramblingID1`. Default `ULPHY_NONE`.
    pub dmrs_scrambling_ids: [[u32; 2]; 2],
    /// `nPUSCH-Identity`, 0..=1007. Default `ULPHY_NONE`.
    pub dmrs_n_pusch_id: [u32; 2],
    /// Flag: `sequenceGroupHopping` is `disabled`.
    pub dmrs_group_hopping_disabled: [u32; 2],
    /// Flag: `sequenceHopping`.
    pub dmrs_sequence_hopping: [u32; 2],
    /// Flag: `dmrs-UplinkTransformPrecoding`.
    pub dmrs_low_papr_type2: [u32; 2],
    /// `pi2BPSK-ScramblingID0` and `pi2BPSK-ScramblingID1`. Default `ULPHY_NONE`.
    pub dmrs_pi2_bpsk_scrambling_ids: [[u32; 2]; 2],
    /// Flag: `phaseTrackingRS`.
    pub ptrs: [u32; 2],
    /// `frequencyDensity`, each 1..=276. Default `ULPHY_NONE` throughout: absent.
    pub ptrs_frequency_density: [[u32; 2]; 2],
    /// `timeDensity`, each 0..=29. Default `ULPHY_NONE` throughout: absent.
    pub ptrs_time_density: [[u32; 3]; 2],
    /// `maxNrofPorts`: 1 or 2. Default 1.
    pub ptrs_max_ports: [u32; 2],
    /// `resourceElementOffset`, 0..=3.
    pub ptrs_re_offset: [u32; 2],
    /// `ptrs-Power`: 0 or 1.
    pub ptrs_power: [u32; 2],
    /// `sampleDensity`, each 1..=276. Default `ULPHY_NONE` throughout: no PT-RS with transform precoding.
    pub ptrs_sample_density: [[u32; 5]; 2],
    /// L_PT-RS with transform precoding: 1 or 2. Default 1.
    pub ptrs_time_density_transform_precoding: [u32; 2],
    /// A `ulphy_nr_frequency_hopping`. Default `ULPHY_NONE`.
    pub frequency_hopping: u32,
    /// `frequencyHoppingOffsetLists`: two or four offsets of 1..=274 PRBs, and zeros after them.
    pub hopping_offsets: [u32; 4],
    /// A `ulphy_nr_resource_allocation`. Default: type 1.
    pub resource_allocation: u32,
    /// A `ulphy_rbg_size`: configuration 1 or 2.
    pub rbg_size: u32,
    /// The rows of `pusch-TimeDomainAllocationList` in `PUSCH-Config`, 0..=16.
    pub time_allocations: u32,
    /// Flag: that list is `pusch-TimeDomainAllocationListDCI-0-1` instead, which serves format 0_1 alone, has up to 64
    /// rows, and may give their repetitions.
    pub time_allocations_for_0_1: u32,
    /// Each row's `k2`, 0..=32. Default `ULPHY_NONE`: absent.
    pub time_k2: [u32; 64],
    /// Each row's `ulphy_mapping`.
    pub time_mapping: [u32; 64],
    /// Each row's `startSymbolAndLength`.
    pub time_sliv: [u32; 64],
    /// Each row's `numberOfRepetitions`. Default `ULPHY_NONE`: absent.
    pub time_repetitions: [u32; 64],
    /// `pusch-AggregationFactor`: 1, 2, 4 or 8. Default 1.
    pub aggregation_factor: u32,
    /// `mcs-Table`: `ULPHY_NR_MCS_QAM64` if it is absent, `ULPHY_NR_MCS_QAM256` or `ULPHY_NR_MCS_QAM64_LOW_SE`.
    pub mcs_table: u32,
    /// `mcs-TableTransformPrecoder`: one of the same three.
    pub mcs_table_transform_precoder: u32,
    /// Flag: `transformPrecoder`, for format 0_1. Default `ULPHY_NONE`: as `msg3_transform_precoder`.
    pub transform_precoder: u32,
    /// Flag: `tp-pi2BPSK`.
    pub pi2_bpsk: u32,
    /// Flag: `betaOffsets` is `dynamic`, and has four entries. Else only the first counts.
    pub dynamic_beta_offsets: u32,
    /// Each entry's indices for HARQ-ACK of up to 2 bits, up to 11, and more. Default 11.
    pub beta_offsets_ack: [[u32; 3]; 4],
    /// Each entry's indices for CSI part 1 of up to 11 bits, and more. Default 13.
    pub beta_offsets_csi1: [[u32; 2]; 4],
    /// The same for CSI part 2.
    pub beta_offsets_csi2: [[u32; 2]; 4],
    /// α (`scaling`) in hundredths: 50, 65, 80 or 100. Default 100.
    pub alpha_percent: u32,
    /// `maxCodeBlockGroupsPerTransportBlock`: 2, 4, 6 or 8. Default `ULPHY_NONE`.
    pub cbg_max: u32,
    /// `xOverhead`: 0, 6, 12 or 18.
    pub overhead: u32,
    /// With `rateMatching`, TBS_LBRM from `ulphy_nr_limited_buffer_bits`. Default `ULPHY_NONE`.
    pub limited_buffer_bits: u32,
}

growable!(ulphy_nr_dci_ue, ulphy_nr_dci_ue_init, last: limited_buffer_bits,
    mcs_c_rnti: ULPHY_NONE,
    sp_csi_rnti: ULPHY_NONE,
    initial_bwp_count: ULPHY_NONE,
    guards: ULPHY_NONE,
    type_a_position: 2,
    common_time_k2: [ULPHY_NONE; 16],
    msg3_repetition_counts: [1, 2, 3, 4],
    msg3_repetition_mcs: [0, 1, 2, 3, 4, 5, 6, 7],
    data_scrambling_id: ULPHY_NONE,
    mimo_max_rank: 1,
    mimo_codebook_subset: ULPHY_NR_NON_COHERENT as u32,
    mimo_srs_resources: 1,
    mimo_srs_ports: [1; 4],
    dmrs_type: [1; 2],
    dmrs_additional_position: [2; 2],
    dmrs_max_length: [1; 2],
    dmrs_scrambling_ids: [[ULPHY_NONE; 2]; 2],
    dmrs_n_pusch_id: [ULPHY_NONE; 2],
    dmrs_pi2_bpsk_scrambling_ids: [[ULPHY_NONE; 2]; 2],
    ptrs_frequency_density: [[ULPHY_NONE; 2]; 2],
    ptrs_time_density: [[ULPHY_NONE; 3]; 2],
    ptrs_max_ports: [1; 2],
    ptrs_sample_density: [[ULPHY_NONE; 5]; 2],
    ptrs_time_density_transform_precoding: [1; 2],
    frequency_hopping: ULPHY_NONE,
    resource_allocation: ULPHY_NR_ALLOCATION_TYPE_1 as u32,
    time_k2: [ULPHY_NONE; 64],
    time_repetitions: [ULPHY_NONE; 64],
    aggregation_factor: 1,
    transform_precoder: ULPHY_NONE,
    beta_offsets_ack: [[11; 3]; 4],
    beta_offsets_csi1: [[13; 2]; 4],
    beta_offsets_csi2: [[13; 2]; 4],
    alpha_percent: 100,
    cbg_max: ULPHY_NONE,
    limited_buffer_bits: ULPHY_NONE,
);
