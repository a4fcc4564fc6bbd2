//! The grant of an LTE PUSCH.

use ulphy::lte::pusch::{Dmrs, Grant, Overflow, Precoding, Uci};

pub use self::ulphy_overflow::*;
use crate::members::narrow;
use crate::*;

/// What happens when LTE UCI has more modulation symbols than the channel interleaver has entries for it. The UE and
/// the eNB must make the same choice.
#[repr(u32)]
pub enum ulphy_overflow {
    /// Lower Q′ to the number of entries available.
    ULPHY_OVERFLOW_CAP = 0,
    /// Keep the published Q′, and drop the symbols that do not fit.
    ULPHY_OVERFLOW_DROP = 1,
    /// Refuse the grant.
    ULPHY_OVERFLOW_REFUSE = 2,
}

/// One LTE PUSCH. The defaults give a first transmission of data alone, on one layer and the whole subframe: set
/// `subframe`, `rnti`, `prb_start`, `prb_count` and `mcs_index`.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct ulphy_lte_pusch_grant {
    /// The struct's size.
    pub size: u32,
    /// The subframe's number in its frame, 0..=9.
    pub subframe: u32,
    /// n_RNTI.
    pub rnti: u32,
    /// The first PRB.
    pub prb_start: u32,
    /// The number of PRBs: 2^a · 3^b · 5^c. Required without interlaces or clusters.
    pub prb_count: u32,
    /// The first PRB in the second slot. Default `ULPHY_NONE`: no hopping, or that of `hopping_dci_field`.
    pub prb_second_hop: u32,
    /// On an LAA cell, in place of the `prb_` members: bit i allocates interlace i.
    pub interlaces: u32,
    /// Flag: the last symbol is left to the SRS.
    pub srs: u32,
    /// Flag: there is a transport block. Default 1.
    pub ulsch: u32,
    /// A `ulphy_lte_mcs_table`.
    pub mcs_table: u32,
    /// I_MCS of the first transmission, 0..=28.
    pub mcs_index: u32,
    /// A `ulphy_modulation`. Default `ULPHY_NONE`: the table's.
    pub modulation: u32,
    /// I_TBS, 0..=34 or `ULPHY_TBS_INDEX_32A`. Default `ULPHY_NONE`: the table's.
    pub tbs_index: u32,
    /// The TBS in bits, a multiple of 8. Default `ULPHY_NONE`: from I_TBS.
    pub block_bits: u32,
    /// The layers of codeword 0: 1 or 2, or 4 on a slot or subslot. Default 1.
    pub layers: u32,
    /// The redundancy version (RV), 0..=3.
    pub rv: u32,
    /// The PRBs of the initial transmission, which determine each Q′ and the TBS from I_TBS. Give `initial_symbols`
    /// too. Default `ULPHY_NONE`: as many as this one has.
    pub initial_prbs: u32,
    /// N_symb^PUSCH-initial, the `data_symbols` of the initial transmission's plan. Default 0: the resources of the
    /// initial transmission equal this one's.
    pub initial_symbols: u32,
    /// Flag: there is a codeword 1. The next eight members are its own, with the meanings and defaults above.
    pub second_codeword: u32,
    /// As `mcs_index`.
    pub second_codeword_mcs_index: u32,
    /// As `modulation`.
    pub second_codeword_modulation: u32,
    /// As `tbs_index`.
    pub second_codeword_tbs_index: u32,
    /// As `block_bits`.
    pub second_codeword_block_bits: u32,
    /// As `layers`.
    pub second_codeword_layers: u32,
    /// As `rv`.
    pub second_codeword_rv: u32,
    /// As `initial_prbs`.
    pub second_codeword_initial_prbs: u32,
    /// As `initial_symbols`.
    pub second_codeword_initial_symbols: u32,
    /// The cell's `cyclicShift`, 0..=7.
    pub dmrs_cyclic_shift: u32,
    /// The DCI's cyclic shift field.
    pub dmrs_dci_cyclic_shift: u32,
    /// `groupAssignmentPUSCH`, 0..=29.
    pub dmrs_delta_ss: u32,
    /// Flag: `groupHoppingEnabled`.
    pub dmrs_group_hopping: u32,
    /// Flag: `sequenceHoppingEnabled`.
    pub dmrs_sequence_hopping: u32,
    /// Flag: `dmrs-WithOCC-Activated`.
    pub dmrs_cover_code: u32,
    /// Flag: the DM-RS is on every second subcarrier (IFDMA).
    pub dmrs_ifdma: u32,
    /// `nPUSCH-Identity`, 0..=509. Default `ULPHY_NONE`.
    pub dmrs_n_id: u32,
    /// `nDMRS-CSH-Identity`, 0..=509. Default `ULPHY_NONE`.
    pub dmrs_shift_n_id: u32,
    /// O_ACK, 0..=1024.
    pub ack_bits: u32,
    /// The bits of RI or CRI, 0..=1024.
    pub ri_bits: u32,
    /// The bits of CQI and PMI, 0..=8192.
    pub cqi_bits: u32,
    /// N_bundled, for TDD HARQ-ACK bundling. Default `ULPHY_NONE`.
    pub ack_bundled: u32,
    /// O_CQI-MIN of a PUSCH without data, with its CRC. Default `ULPHY_NONE`: from `cqi_bits`.
    pub cqi_min_bits: u32,
    /// The beta offset index of HARQ-ACK, in TS 36.213 Table 8.6.3-1. Default 10. Like the next three, it is checked
    /// only if the grant has its UCI.
    pub beta_index_ack: u32,
    /// The beta offset index of RI, in Table 8.6.3-2. Default 12.
    pub beta_index_ri: u32,
    /// The beta offset index of CQI, in Table 8.6.3-3. Default 15.
    pub beta_index_cqi: u32,
    /// The beta offset index of AUL-UCI, in Table 8.6.3-1. Default 10.
    pub beta_index_aul: u32,
    /// A `ulphy_overflow`.
    pub overflow: u32,
    /// A `ulphy_timing`.
    pub timing: u32,
    /// The slot of the subframe: 0 or 1.
    pub slot_index: u32,
    /// Flag: scheduled by `sps-ConfigUL-STTI`.
    pub slot_semi_persistent: u32,
    /// The subslot of the subframe, 0..=5.
    pub subslot_index: u32,
    /// The DCI's DM-RS pattern field, 0..=3.
    pub subslot_dmrs_pattern: u32,
    /// A `ulphy_scheduling`.
    pub subslot_scheduling: u32,
    /// `symPUSCH-UpPts`.
    pub uppts_symbols: u32,
    /// Flag: `dmrsLess-UpPts`.
    pub uppts_without_dmrs: u32,
    /// Flag: `ttiBundling`, under which the TBS is that of a whole subframe.
    pub uppts_tti_bundling: u32,
    /// The partial mode, 0..=3.
    pub laa_mode: u32,
    /// The DCI's starting position field, 0..=3.
    pub laa_start: u32,
    /// For starting position 2: the timing advance N_TA in T_s, 0..=1440.
    pub laa_timing_advance: u32,
    /// Flag: the DCI's ending symbol bit.
    pub laa_ends_early: u32,
    /// The HARQ process, 0..=15.
    pub aul_harq_process: u32,
    /// Flags: the NDI of each transport block.
    pub aul_new_data: [u32; 2],
    /// The start in microseconds: 0, 16, 25, 34, 43, 52 or 61; or `ULPHY_AUL_SECOND_SYMBOL`.
    pub aul_start: u32,
    /// Flag: the PUSCH ends at symbol 12.
    pub aul_ends_early: u32,
    /// Flag: the eNB may share the channel occupancy time (COT).
    pub aul_cot_sharing: u32,
    /// The system frame number, 0..=1023. Only type 2 hopping in TDD depends on it.
    pub frame: u32,
    /// TDD's uplink-downlink configuration, 0..=6. Default `ULPHY_NONE`: FDD.
    pub tdd_config: u32,
    /// The hopping bits of the DCI or the RAR grant; all ones mean type 2. `prb_start` and `prb_count` are then RB_START
    /// and L_CRBs. Default `ULPHY_NONE`: no hopping, and the next four members are unused.
    pub hopping_dci_field: u32,
    /// A `ulphy_lte_hopping_mode`.
    pub hopping_mode: u32,
    /// `pusch-HoppingOffset`, 0..=98.
    pub hopping_offset: u32,
    /// `n-SB`, the sub-bands of type 2, 1..=4. Default 1.
    pub hopping_n_sb: u32,
    /// CURRENT_TX_NB: 0 for a transport block's first transmission.
    pub hopping_current_tx_nb: u32,
    /// With resource allocation type 1, in place of the `prb_` members: the lower cluster's first PRB. The clusters are
    /// whole RBGs. `ulphy_lte_pusch_grant_set_clusters` sets these four members from the DCI.
    pub clusters_first_start: u32,
    /// The lower cluster's PRBs.
    pub clusters_first_count: u32,
    /// The upper cluster's first PRB.
    pub clusters_second_start: u32,
    /// The upper cluster's PRBs.
    pub clusters_second_count: u32,
    /// The antenna ports of codebook precoding, 2 or 4; the grid has a plane for each. Default `ULPHY_NONE`: the grid
    /// holds the layers as they are.
    pub precoding_ports: u32,
    /// The index in the codebook for these ports and layers (TS 36.211 §5.3.3A.2).
    pub precoding_tpmi: u32,
}

growable!(ulphy_lte_pusch_grant, ulphy_lte_pusch_grant_init, last: precoding_tpmi,
    prb_second_hop: ULPHY_NONE,
    ulsch: 1,
    modulation: ULPHY_NONE,
    tbs_index: ULPHY_NONE,
    block_bits: ULPHY_NONE,
    layers: 1,
    initial_prbs: ULPHY_NONE,
    second_codeword_modulation: ULPHY_NONE,
    second_codeword_tbs_index: ULPHY_NONE,
    second_codeword_block_bits: ULPHY_NONE,
    second_codeword_layers: 1,
    second_codeword_initial_prbs: ULPHY_NONE,
    dmrs_n_id: ULPHY_NONE,
    dmrs_shift_n_id: ULPHY_NONE,
    ack_bundled: ULPHY_NONE,
    cqi_min_bits: ULPHY_NONE,
    beta_index_ack: 10,
    beta_index_ri: 12,
    beta_index_cqi: 15,
    beta_index_aul: 10,
    tdd_config: ULPHY_NONE,
    hopping_dci_field: ULPHY_NONE,
    hopping_n_sb: 1,
    precoding_ports: ULPHY_NONE,
);

impl ulphy_lte_pusch_grant {
    pub(crate) fn convert(&self) -> Outcome<Grant> {
        let allocation = self.allocation()?;
        let (codeword, second_codeword) = self.codewords(allocation.prbs())?;
        let mut grant = Grant::new(int!(self.rnti), allocation, codeword);
        grant.second_codeword = second_codeword;
        grant.precoding = members::precoding(self.precoding_ports, self.precoding_tpmi, Precoding::new)?;
        grant.hopping = self.hopping()?;
        grant.frame = int!(self.frame);
        grant.subframe = int!(self.subframe);
        grant.timing = self.timing()?;
        grant.srs = flag!(self.srs);
        grant.dmrs = self.dmrs()?;
        grant.uci = self.uci()?;
        Ok(grant)
    }

    fn dmrs(&self) -> Outcome<Dmrs> {
        let mut dmrs = Dmrs::default();
        dmrs.cyclic_shift = int!(self.dmrs_cyclic_shift);
        dmrs.dci_cyclic_shift = int!(self.dmrs_dci_cyclic_shift);
        dmrs.delta_ss = int!(self.dmrs_delta_ss);
        dmrs.group_hopping = flag!(self.dmrs_group_hopping);
        dmrs.sequence_hopping = flag!(self.dmrs_sequence_hopping);
        dmrs.cover_code = flag!(self.dmrs_cover_code);
        dmrs.ifdma = flag!(self.dmrs_ifdma);
        dmrs.n_id = optional!(self.dmrs_n_id);
        dmrs.shift_n_id = optional!(self.dmrs_shift_n_id);
        Ok(dmrs)
    }

    fn uci(&self) -> Outcome<Uci> {
        let mut uci = Uci::default();
        uci.ack_bits = int!(self.ack_bits);
        uci.ri_bits = int!(self.ri_bits);
        uci.cqi_bits = int!(self.cqi_bits);
        uci.ack_bundled = optional!(self.ack_bundled);
        uci.cqi_min_bits = optional!(self.cqi_min_bits);
        // The index of absent UCI may be anything. One that is too great stays so, should that UCI be added later.
        let beta = |field, index: u32, is_sent| narrow(field, if is_sent { index } else { index.min(u8::MAX.into()) });
        uci.beta_index.ack = beta("beta_index_ack", self.beta_index_ack, uci.ack_bits > 0)?;
        uci.beta_index.ri = beta("beta_index_ri", self.beta_index_ri, uci.ri_bits > 0)?;
        uci.beta_index.cqi = beta("beta_index_cqi", self.beta_index_cqi, uci.cqi_bits > 0)?;
        uci.beta_index.aul = beta("beta_index_aul", self.beta_index_aul, self.timing == ULPHY_TIMING_AUL as u32)?;
        uci.overflow = choose!(self.overflow,
            ULPHY_OVERFLOW_CAP => Overflow::Cap,
            ULPHY_OVERFLOW_DROP => Overflow::Drop,
            ULPHY_OVERFLOW_REFUSE => Overflow::Refuse,
        );
        Ok(uci)
    }
}
