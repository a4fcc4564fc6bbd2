//! The grant of an NR PUSCH.

pub use self::{ulphy_mapping::*, ulphy_nr_mcs_table::*, ulphy_ptrs_boost::*, ulphy_rbg_size::*};
use crate::ULPHY_NONE;

/// A PUSCH mapping type.
#[repr(u32)]
pub enum ulphy_mapping {
    /// From symbol 0, with the first DM-RS in symbol 2 or 3.
    ULPHY_MAPPING_A = 0,
    /// From any symbol, with the first DM-RS in the PUSCH's first symbol.
    ULPHY_MAPPING_B = 1,
}

/// An MCS table of TS 38.214.
#[repr(u32)]
pub enum ulphy_nr_mcs_table {
    /// Table 5.1.3.1-1.
    ULPHY_NR_MCS_QAM64 = 0,
    /// Table 5.1.3.1-2.
    ULPHY_NR_MCS_QAM256 = 1,
    /// Table 5.1.3.1-3.
    ULPHY_NR_MCS_QAM64_LOW_SE = 2,
    /// Table 6.1.4.1-1, for transform precoding.
    ULPHY_NR_MCS_PRECODED_QAM64 = 3,
    /// Table 6.1.4.1-2, for transform precoding.
    ULPHY_NR_MCS_PRECODED_QAM64_LOW_SE = 4,
}

/// The column of TS 38.214 Table 6.2.3.1-3 that sets the PT-RS's power.
#[repr(u32)]
pub enum ulphy_ptrs_boost {
    /// `ptrs-Power` "00", non-coherent or not codebook based.
    ULPHY_PTRS_NON_COHERENT = 0,
    /// `ptrs-Power` "00", partially coherent.
    ULPHY_PTRS_PARTIAL_COHERENT = 1,
    /// `ptrs-Power` "01", or fully coherent.
    ULPHY_PTRS_FULL = 2,
}

/// `rbg-Size`: the column of TS 38.214 Table 6.1.2.2.1-1.
#[repr(u32)]
pub enum ulphy_rbg_size {
    /// 2, 4, 8 or 16 PRBs, in a bandwidth part of up to 36, 72, 144 or 275.
    ULPHY_RBG_CONFIG_1 = 0,
    /// 4, 8, 16 or 16 PRBs.
    ULPHY_RBG_CONFIG_2 = 1,
    /// 8, 16, 32 or 32 PRBs, for DCI format 0_3.
    ULPHY_RBG_CONFIG_3 = 2,
}

/// One NR PUSCH. The defaults give a first transmission of data alone, on one layer and 14 symbols of CP-OFDM: set
/// `slot`, `rnti`, `prb_start`, `prb_count` and `mcs_index`.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct ulphy_nr_pusch_grant {
    /// The struct's size.
    pub size: u32,
    /// The slot's number in its frame.
    pub slot: u32,
    /// n_RNTI.
    pub rnti: u32,
    /// `dataScramblingIdentityPUSCH`, 0..=1023. Default `ULPHY_NONE`: the cell's identity.
    pub n_id: u32,
    /// The first PRB, in the bandwidth part.
    pub prb_start: u32,
    /// The number of PRBs. Required, except with allocation type 0.
    pub prb_count: u32,
    /// The first PRB of the second hop. Default `ULPHY_NONE`: no hopping.
    pub prb_second_hop: u32,
    /// Bit m allocates the PRBs of interlace m that lie within `prb_start` and `prb_count`. 0 allocates all PRBs there.
    pub interlaces: u32,
    /// S, the first symbol.
    pub symbols_start: u32,
    /// L, the number of symbols. Default 14.
    pub symbols_count: u32,
    /// A `ulphy_mapping`.
    pub mapping: u32,
    /// A `ulphy_nr_mcs_table`.
    pub mcs_table: u32,
    /// Flag: `tp-pi2BPSK`, for the tables of transform precoding.
    pub mcs_pi2_bpsk: u32,
    /// I_MCS. A retransmission, with a reserved entry or not, needs the first transmission's `code_rate_x1024` and
    /// `block_bits`.
    pub mcs_index: u32,
    /// A `ulphy_modulation`. Default `ULPHY_NONE`: the table's.
    pub modulation: u32,
    /// The target code rate R × 1024, whole or ending in .5. 0 takes the MCS table's.
    pub code_rate_x1024: f32,
    /// The number of layers, 1..=4. Default 1.
    pub layers: u32,
    /// Flag: transform precoding (DFT-s-OFDM).
    pub transform_precoding: u32,
    /// Flag: there is a transport block. Default 1.
    pub ulsch: u32,
    /// The TBS in bits, a multiple of 8. Default `ULPHY_NONE`: by TS 38.214 §6.1.4.2.
    pub block_bits: u32,
    /// `xOverhead`: 0, 6, 12 or 18.
    pub overhead: u32,
    /// The redundancy version (RV), 0..=3.
    pub rv: u32,
    /// TBS_LBRM, from `ulphy_nr_limited_buffer_bits`. Default `ULPHY_NONE`: the full buffer.
    pub limited_buffer_bits: u32,
    /// `maxCodeBlockGroupsPerTransportBlock`: 2, 4, 6 or 8. Default `ULPHY_NONE`: no CBGs.
    pub cbg_max: u32,
    /// The CBGTI field of `cbg_max` bits, whose top bit is group 0.
    pub cbg_transmitted: u32,
    /// `dmrs-Type`: 1 or 2. Default 1.
    pub dmrs_type: u32,
    /// `dmrs-TypeA-Position`: 2 or 3. Default 2.
    pub dmrs_type_a_position: u32,
    /// `dmrs-AdditionalPosition`, 0..=3. Default 1.
    pub dmrs_additional_position: u32,
    /// The DM-RS symbols at each position: 1 or 2. Default 1.
    pub dmrs_length: u32,
    /// The number of DM-RS CDM groups without data, 1..=3. Default 2.
    pub dmrs_cdm_groups_without_data: u32,
    /// The DM-RS port of each layer. Default 0, 1, 2, 3.
    pub dmrs_ports: [u32; 4],
    /// N_ID^nSCID, or with transform precoding n_ID^RS. Default `ULPHY_NONE`: the cell's identity.
    pub dmrs_n_id: u32,
    /// n_SCID: 0 or 1.
    pub dmrs_n_scid: u32,
    /// A `ulphy_hopping`; transform precoding only.
    pub dmrs_hopping: u32,
    /// Flag: there is a PT-RS. The `ptrs_` members of the other waveform must keep their defaults.
    pub ptrs: u32,
    /// L_PT-RS: 1, 2, or with CP-OFDM 4. Default 1.
    pub ptrs_time_density: u32,
    /// K_PT-RS: 2 or 4. Default 2.
    pub ptrs_frequency_density: u32,
    /// `resourceElementOffset`, 0..=3.
    pub ptrs_re_offset: u32,
    /// The layer of PT-RS port 0.
    pub ptrs_layer: u32,
    /// The layer of PT-RS port 1. Default `ULPHY_NONE`: one port.
    pub ptrs_second_layer: u32,
    /// A `ulphy_ptrs_boost`.
    pub ptrs_boost: u32,
    /// O_ACK, 0..=1706.
    pub ack_bits: u32,
    /// O_CSI-1, 0..=1706.
    pub csi1_bits: u32,
    /// O_CSI-2, 0..=1706.
    pub csi2_bits: u32,
    /// The beta offset index of HARQ-ACK, in TS 38.213 Table 9.3-1. Default 11.
    pub beta_index_ack: u32,
    /// The beta offset index of CSI part 1, in Table 9.3-2. Default 13.
    pub beta_index_csi1: u32,
    /// The beta offset index of CSI part 2, in Table 9.3-2. Default 13.
    pub beta_index_csi2: u32,
    /// The beta offset index of CG-UCI, in Table 9.3-1. Default 11.
    pub beta_index_cg_uci: u32,
    /// α (`scaling`) in hundredths: 50, 65, 80 or 100. Default 100.
    pub alpha_percent: u32,
    /// Flag: there is CG-UCI (TS 38.212 Table 6.3.2.1.3-1).
    pub cg_uci: u32,
    /// The CG-UCI's HARQ process number.
    pub cg_uci_harq_process: u32,
    /// Flag: the HARQ process number has 5 bits, not 4.
    pub cg_uci_wide_harq_process: u32,
    /// Flag: the CG-UCI's NDI.
    pub cg_uci_new_data: u32,
    /// The CG-UCI's channel occupancy time (COT) sharing information.
    pub cg_uci_cot_sharing: u32,
    /// The bits of the COT sharing information, 0..=16.
    pub cg_uci_cot_sharing_bits: u32,
    /// Flag: HARQ-ACK reserves whole symbols. No `proposals_` member is standard; see docs/proposals.md.
    pub proposals_whole_symbol_reservation: u32,
    /// Flag: UCI may be mapped to DM-RS symbols.
    pub proposals_uci_on_dmrs_symbols: u32,
    /// Flag: the REs that α allows are divided among the UCI types in the ratio of their payloads.
    pub proposals_payload_ratio_split: u32,
    /// Flag: Q′ leaves out the filler bits.
    pub proposals_sizes_without_filler: u32,
    /// Flag: `proposals_betas` replaces the `beta_index_` members.
    pub proposals_beta_by_rank: u32,
    /// The four beta offset indices, in the order of those members, for each of 1 to 4 layers.
    pub proposals_betas: [[u32; 4]; 4],
    /// The offset of the interlaces from one RB set to the next. Default `ULPHY_NONE`.
    pub proposals_interlace_offset_step: u32,
    /// The number of guard bands between the RB sets, 0..=4. Default `ULPHY_NONE`: the nominal ones.
    pub proposals_guards: u32,
    /// Each guard band's first PRB in the carrier.
    pub proposals_guards_start: [u32; 4],
    /// Each guard band's size in PRBs.
    pub proposals_guards_count: [u32; 4],
    /// The antenna ports of codebook precoding, 2 or 4; the grid has a plane for each. Default `ULPHY_NONE`: the grid
    /// has a plane for each layer.
    pub precoding_ports: u32,
    /// The index of the matrix in the table for these ports, layers and waveform (TS 38.211 §6.3.1.5).
    pub precoding_tpmi: u32,
    /// Allocation type 0, in place of `prb_start` and `prb_count`: bit n % 32 of word n / 32 allocates PRB n of the
    /// bandwidth part. All zeros: none.
    pub prb_bitmap: [u32; 9],
    /// The same from the DCI's bitmap of resource block groups (RBGs), whose top bit is RBG 0. 0: none.
    pub prb_rbg_bitmap: u32,
    /// A `ulphy_rbg_size`, for `prb_rbg_bitmap`.
    pub prb_rbg_size: u32,
    /// The preamble of the MsgA that the PUSCH belongs to, 0..=63; `rnti` is then the RA-RNTI. Default `ULPHY_NONE`.
    pub rapid: u32,
    /// Flag: Release 16's DM-RS for π/2-BPSK (`dmrs-UplinkTransformPrecoding`). `dmrs_n_id` is then N_ID^nSCID.
    pub dmrs_low_papr_type2: u32,
    /// With transform precoding, the PT-RS groups in a symbol: 2, 4 or 8. Default 2.
    pub ptrs_groups: u32,
    /// The samples of each group: 2 or 4. Default 2.
    pub ptrs_samples_per_group: u32,
    /// With transform precoding, the PT-RS's `nPUSCH-Identity`, 0..=1007. Default `ULPHY_NONE`: `dmrs_n_id`, or with
    /// `dmrs_low_papr_type2` the cell's identity.
    pub ptrs_n_id: u32,
}

growable!(ulphy_nr_pusch_grant, ulphy_nr_pusch_grant_init, last: ptrs_n_id,
    n_id: ULPHY_NONE,
    prb_second_hop: ULPHY_NONE,
    symbols_count: 14,
    modulation: ULPHY_NONE,
    layers: 1,
    ulsch: 1,
    block_bits: ULPHY_NONE,
    limited_buffer_bits: ULPHY_NONE,
    cbg_max: ULPHY_NONE,
    dmrs_type: 1,
    dmrs_type_a_position: 2,
    dmrs_additional_position: 1,
    dmrs_length: 1,
    dmrs_cdm_groups_without_data: 2,
    dmrs_ports: [0, 1, 2, 3],
    dmrs_n_id: ULPHY_NONE,
    ptrs_time_density: 1,
    ptrs_frequency_density: 2,
    ptrs_second_layer: ULPHY_NONE,
    beta_index_ack: 11,
    beta_index_csi1: 13,
    beta_index_csi2: 13,
    beta_index_cg_uci: 11,
    alpha_percent: 100,
    proposals_interlace_offset_step: ULPHY_NONE,
    proposals_guards: ULPHY_NONE,
    precoding_ports: ULPHY_NONE,
    rapid: ULPHY_NONE,
    ptrs_groups: 2,
    ptrs_samples_per_group: 2,
    ptrs_n_id: ULPHY_NONE,
);
