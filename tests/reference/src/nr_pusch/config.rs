//! One transmission, in the specifications' own symbols. Each field must lie in its own range; the combinations that
//! the specifications leave undefined are found by [`Pusch::new`](super::Pusch::new).

/// A PUSCH transmission and its carrier.
#[derive(Clone, Debug)]
pub struct Config {
    /// N_grid^start.
    pub carrier_start: usize,
    /// N_grid^size.
    pub carrier_prbs: usize,
    /// The bandwidth part's first PRB, counted from the carrier's.
    pub bwp_start: usize,
    /// N_symb^slot.
    pub slot_symbols: usize,
    /// n_s,f.
    pub slot: usize,
    /// n_RNTI.
    pub rnti: usize,
    /// n_ID.
    pub n_id: usize,
    /// n_RAPID, for MsgA.
    pub rapid: Option<usize>,
    /// The PRBs in ascending order, counted in the bandwidth part; with hopping, those of the first hop.
    pub blocks: Vec<usize>,
    /// RB_start of the second hop.
    pub second_hop: Option<usize>,
    /// S.
    pub start_symbol: usize,
    /// L.
    pub symbols: usize,
    /// Mapping type A, or else B.
    pub mapping_a: bool,
    /// Q_m.
    pub qm: usize,
    /// R × 2048.
    pub rate_x2048: usize,
    /// ν.
    pub layers: usize,
    /// Whether transform precoding is enabled.
    pub transform_precoding: bool,
    /// ρ and the TPMI index, for codebook-based transmission.
    pub precoding: Option<(usize, usize)>,
    /// The DM-RS.
    pub dmrs: Dmrs,
    /// The PT-RS without transform precoding, if configured.
    pub ptrs: Option<Ptrs>,
    /// The PT-RS with transform precoding, if configured.
    pub precoded_ptrs: Option<PrecodedPtrs>,
    /// The UL-SCH, if present.
    pub ulsch: Option<Transport>,
    /// O_ACK, O_CSI-1 and O_CSI-2.
    pub uci_bits: [usize; 3],
    /// The index of β for each.
    pub beta_index: [usize; 3],
    /// α in hundredths.
    pub alpha_percent: usize,
    /// The CG-UCI, if present.
    pub cg_uci: Option<CgUci>,
    /// The non-standard alternatives.
    pub proposals: Proposals,
}

/// The CG-UCI.
#[derive(Clone, Debug)]
pub struct CgUci {
    /// The value and width of each field of TS 38.212 Table 6.3.2.1.3-1, from the top.
    pub fields: [(usize, usize); 4],
    /// The index of β^CG-UCI.
    pub beta_index: usize,
}

impl CgUci {
    /// The bit sequence.
    pub(super) fn bits(&self) -> Vec<u8> {
        self.fields.iter().flat_map(|&(value, width)| (0..width).rev().map(move |i| (value >> i & 1) as u8)).collect()
    }
}

/// Alternatives that 3GPP did not adopt.
#[derive(Clone, Copy, Debug, Default)]
pub struct Proposals {
    /// The reservation grows to whole symbols, and HARQ-ACK takes its first REs.
    pub whole_symbol_reservation: bool,
    /// Φ^UCI is Φ^UL-SCH in DM-RS symbols too, and HARQ-ACK starts in the first.
    pub uci_on_dmrs_symbols: bool,
    /// UCI that exceeds α shares the REs by payload.
    pub payload_ratio_split: bool,
    /// K' stands in for K_r.
    pub sizes_without_filler: bool,
}

/// The DM-RS.
#[derive(Clone, Debug)]
pub struct Dmrs {
    /// The configuration type, 1 or 2.
    pub config_type: usize,
    /// `dmrs-TypeA-Position`.
    pub type_a_position: usize,
    /// `dmrs-AdditionalPosition`.
    pub additional_position: usize,
    /// 1 for single-symbol DM-RS, 2 for double.
    pub length: usize,
    /// The CDM groups without data.
    pub cdm_groups: usize,
    /// The port of each layer.
    pub ports: Vec<usize>,
    /// N_ID^nSCID or n_ID^RS.
    pub n_id: usize,
    /// n_SCID.
    pub n_scid: usize,
    /// Whether group hopping is enabled.
    pub group_hopping: bool,
    /// Whether sequence hopping is enabled.
    pub sequence_hopping: bool,
    /// Whether the sequence is that of §5.2.3.
    pub low_papr_type2: bool,
}

/// The PT-RS.
#[derive(Clone, Debug)]
pub struct Ptrs {
    /// L_PT-RS.
    pub time_density: usize,
    /// K_PT-RS.
    pub frequency_density: usize,
    /// `resourceElementOffset`.
    pub re_offset: usize,
    /// The layer that each PT-RS port is associated with.
    pub layers: Vec<usize>,
    /// The column of row "00" in TS 38.214 Table 6.2.3.1-3. Row "01" equals the fully coherent one.
    pub coherence: Coherence,
}

/// The PT-RS with transform precoding.
#[derive(Clone, Debug)]
pub struct PrecodedPtrs {
    /// L_PT-RS.
    pub time_density: usize,
    /// N_group^PT-RS.
    pub groups: usize,
    /// N_samp^group.
    pub samples: usize,
    /// N_ID.
    pub n_id: usize,
}

/// How coherent the UE's antenna ports are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Coherence {
    /// Fully.
    Full,
    /// In pairs.
    Partial,
    /// Not at all, or without a codebook.
    None,
}

/// The UL-SCH.
#[derive(Clone, Debug)]
pub struct Transport {
    /// A, where an earlier transmission set it.
    pub block_bits: Option<usize>,
    /// N_oh^PRB.
    pub overhead: usize,
    /// rv_id.
    pub rv: usize,
    /// TBS_LBRM, if I_LBRM = 1.
    pub tbs_lbrm: Option<usize>,
    /// N and the CBGTI field of N bits.
    pub cbg: Option<(usize, usize)>,
}

impl Config {
    /// The symbols of the first hop, if there are two (TS 38.214 §6.3.1).
    pub fn first_hop_symbols(&self) -> Option<usize> {
        self.second_hop.map(|_| self.symbols / 2)
    }

    /// The hop, 0 or 1, of the PUSCH's symbol `l`.
    pub(super) fn hop(&self, l: usize) -> usize {
        usize::from(self.first_hop_symbols().is_some_and(|first| l >= first))
    }

    /// n_PRB.
    pub fn prbs(&self) -> usize {
        self.blocks.len()
    }

    /// Where the PUSCH's subcarrier `k` lies in its symbol `l`, counted from point A (TS 38.211 §6.3.1.7).
    pub(super) fn subcarrier(&self, l: usize, k: usize) -> usize {
        let block = match self.second_hop {
            Some(rb_start) if self.hop(l) == 1 => rb_start + k / 12,
            _ => self.blocks[k / 12],
        };
        12 * (self.carrier_start + self.bwp_start + block) + k % 12
    }
}
