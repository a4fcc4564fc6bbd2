//! What RRC configures, and what a grant says.

#![allow(missing_docs, reason = "the names are those of RRC and of the DCI's fields")]

use std::ops::Range;

#[derive(Clone, Debug, Default)]
pub struct Config {
    pub mu: usize,
    pub extended_cp: bool,
    /// The CRBs of the active and of the initial bandwidth part.
    pub active: Range<usize>,
    pub initial: Range<usize>,
    pub same_scs_and_cp: bool,
    /// Step 4A of the size alignment was needed.
    pub step_4a: bool,
    /// With `useInterlacePUCCH-PUSCH`, the CRBs of the active part's RB sets as configured, and as they are nominally.
    pub rb_sets: Option<[Vec<Range<usize>>; 2]>,
    pub msg3_transform_precoder: bool,
    pub group_hopping_enabled_transform_precoding: bool,
    /// The lists of repetitions and of MCSs, if the UE requests the repetition of Msg3.
    pub msg3_repetition: Option<(Vec<usize>, Vec<usize>)>,
    pub common_list: Vec<TimeRow>,
    pub list: Vec<TimeRow>,
    pub list_dci_0_1: Vec<TimeRow>,
    pub has_mcs_c_rnti: bool,
    pub data_scrambling_identity: Option<usize>,
    pub non_codebook: bool,
    /// `maxRank`, or L_max.
    pub max_rank: usize,
    /// F, P or N.
    pub codebook_subset: char,
    pub fullpower_mode1: bool,
    /// `nrofSRS-Ports` and `ptrs-PortIndex` of each SRS resource.
    pub srs: Vec<(usize, usize)>,
    /// For mapping types A and B.
    pub dmrs: [DmrsConfig; 2],
    /// Empty if absent, like the other names.
    pub frequency_hopping: &'static str,
    pub frequency_hopping_offset_lists: Vec<usize>,
    pub resource_allocation: &'static str,
    pub rbg_size_config2: bool,
    pub aggregation_factor: Option<usize>,
    pub mcs_table: &'static str,
    pub mcs_table_transform_precoder: &'static str,
    pub transform_precoder: Option<bool>,
    pub tp_pi2_bpsk: bool,
    pub dynamic_beta_offsets: bool,
    pub max_cbgs: Option<usize>,
    pub x_overhead: usize,
}

#[derive(Clone, Copy, Debug)]
pub struct TimeRow {
    pub k2: Option<usize>,
    pub type_a: bool,
    pub sliv: usize,
    pub number_of_repetitions: Option<usize>,
}

#[derive(Clone, Debug, Default)]
pub struct DmrsConfig {
    pub type2: bool,
    pub additional_position: usize,
    pub len2: bool,
    pub scrambling_id: [Option<usize>; 2],
    pub n_pusch_identity: Option<usize>,
    pub sequence_group_hopping_disabled: bool,
    pub sequence_hopping_enabled: bool,
    /// `dmrs-UplinkTransformPrecoding`, with its two identities.
    pub pi2_bpsk_scrambling_id: Option<[Option<usize>; 2]>,
    pub phase_tracking_rs: Option<PtrsConfig>,
}

#[derive(Clone, Debug, Default)]
pub struct PtrsConfig {
    pub frequency_density: Option<[usize; 2]>,
    pub time_density: Option<[usize; 3]>,
    pub n2: bool,
    pub resource_element_offset: usize,
    pub p01: bool,
    pub sample_density: Option<[usize; 5]>,
    pub d2: bool,
}

/// What scheduled a PUSCH.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Source {
    #[default]
    CRnti,
    McsCRnti,
    SpCsiRnti,
    TcRnti,
    Rar {
        has_tc_rnti: bool,
    },
}

#[derive(Clone, Debug, Default)]
pub struct Grant {
    pub source: Source,
    pub format_0_1: bool,
    pub common_search_space: bool,
    pub coreset_0: bool,
    /// The slot from the start of frame 0, and the numerology that it counts in.
    pub n: usize,
    pub mu_pdcch: usize,
    pub cce_crbs: Vec<usize>,
    pub prach_rb_set: usize,
    /// The greatest Y_j(m + 1) of the triggered reports.
    pub report_slot_offset: usize,
    pub frequency: Vec<u8>,
    pub time: usize,
    pub hopping: bool,
    pub mcs: usize,
    pub ndi: bool,
    pub rv: usize,
    pub sri: usize,
    pub precoding: usize,
    pub antenna_ports: usize,
    pub cbgti: usize,
    pub ptrs_dmrs_association: usize,
    pub dmrs_sequence_initialization: usize,
    pub ul_sch: bool,
}

impl Grant {
    pub fn is_rar(&self) -> bool {
        matches!(self.source, Source::Rar { .. })
    }

    /// "Scheduled by RAR UL grant or by DCI format 0_0 with CRC scrambled by TC-RNTI", which we also take Msg3 to mean.
    pub fn is_msg3(&self) -> bool {
        self.is_rar() || self.source == Source::TcRnti
    }
}
