//! What RRC configures for HARQ-ACK, SR and CSI.

use ulphy::lte::feedback::{Mode, Ue};

pub use self::ulphy_lte_feedback_mode::*;
use crate::lte::duplex::duplex;
use crate::members::{flag, narrow_all};
use crate::*;

/// How an LTE UE sends HARQ-ACK (TS 36.213 §10.1.2, §10.1.3).
#[repr(u32)]
pub enum ulphy_lte_feedback_mode {
    /// One cell, on format 1a or 1b: TDD's HARQ-ACK bundling, and FDD, which has one subframe to answer.
    ULPHY_LTE_FEEDBACK_BUNDLING = 0,
    /// One TDD cell with HARQ-ACK multiplexing, by Tables 10.1.3-2 to -4.
    ULPHY_LTE_FEEDBACK_MULTIPLEXING = 1,
    /// Format 1b with channel selection: two cells, or one TDD cell by Tables 10.1.3-5 to -7.
    ULPHY_LTE_FEEDBACK_CHANNEL_SELECTION = 2,
    /// Format 3, for up to five cells.
    ULPHY_LTE_FEEDBACK_FORMAT_3 = 3,
}

/// An LTE UE's configuration for HARQ-ACK, SR and periodic CSI on the PUCCH. The eNB keeps the same for each UE.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct ulphy_lte_feedback_ue {
    /// The struct's size.
    pub size: u32,
    /// The C-RNTI. Default 1.
    pub rnti: u32,
    /// TDD's uplink-downlink configuration in all serving cells, 0..=6. Default `ULPHY_NONE`: FDD.
    pub tdd_config: u32,
    /// Flag: the special subframe has no PDSCH, so that format 3 has no bits for it.
    pub short_dwpts: u32,
    /// `deltaPUCCH-Shift`. Like the next four, each grant takes it over. Default 1.
    pub delta_pucch_shift: u32,
    /// `nCS-AN`.
    pub n_cs_an: u32,
    /// `nRB-CQI`. Default 1.
    pub n_rb_cqi: u32,
    /// Flag: the cell's `groupHoppingEnabled`.
    pub group_hopping: u32,
    /// `nPUCCH-Identity`. Default `ULPHY_NONE`.
    pub n_id: u32,
    /// A `ulphy_lte_feedback_mode`.
    pub mode: u32,
    /// The configured serving cells, 1..=5. Default 1.
    pub serving_cells: u32,
    /// Flags: each cell's transmission mode has two transport blocks.
    pub two_transport_blocks: [u32; 5],
    /// N_PUCCH^(1) (`n1PUCCH-AN`), 0..=2047.
    pub n1_pucch_an: u32,
    /// The two lists of `n1PUCCH-AN-CS-List`, by the TPC field of the secondary cell's PDCCH.
    pub n1_pucch_an_cs: [[u32; 4]; 2],
    /// `n3PUCCH-AN-List`, by the TPC field.
    pub n3_pucch_an: [u32; 4],
    /// `sr-PUCCH-ResourceIndex`, 0..=2047. Default `ULPHY_NONE`: no SR.
    pub sr_resource: u32,
    /// `cqi-PUCCH-ResourceIndex`, 0..=1185. Default `ULPHY_NONE`: no periodic CSI.
    pub cqi_resource: u32,
    /// Flag: `simultaneousAckNackAndCQI`.
    pub simultaneous_ack_nack_and_cqi: u32,
    /// Flag: `simultaneousAckNackAndCQI-Format3`.
    pub simultaneous_ack_nack_and_cqi_format3: u32,
}

growable!(ulphy_lte_feedback_ue, ulphy_lte_feedback_ue_init, last: simultaneous_ack_nack_and_cqi_format3,
    rnti: 1,
    tdd_config: ULPHY_NONE,
    delta_pucch_shift: 1,
    n_rb_cqi: 1,
    n_id: ULPHY_NONE,
    serving_cells: 1,
    sr_resource: ULPHY_NONE,
    cqi_resource: ULPHY_NONE,
);

impl ulphy_lte_feedback_ue {
    pub(super) fn convert(&self) -> Outcome<Ue> {
        let mut ue = Ue::new(int!(self.rnti));
        ue.duplex = duplex(self.tdd_config)?;
        ue.short_dwpts = flag!(self.short_dwpts);
        ue.config = self.common_members().convert()?.config;
        ue.mode = choose!(self.mode,
            ULPHY_LTE_FEEDBACK_BUNDLING => Mode::Bundling,
            ULPHY_LTE_FEEDBACK_MULTIPLEXING => Mode::Multiplexing,
            ULPHY_LTE_FEEDBACK_CHANNEL_SELECTION => Mode::ChannelSelection,
            ULPHY_LTE_FEEDBACK_FORMAT_3 => Mode::Format3,
        );
        ue.serving_cells = int!(self.serving_cells);
        for (to, value) in ue.two_transport_blocks.iter_mut().zip(self.two_transport_blocks) {
            *to = flag("two_transport_blocks", value)?;
        }
        ue.n1_pucch_an = int!(self.n1_pucch_an);
        for (to, list) in ue.n1_pucch_an_cs.iter_mut().zip(self.n1_pucch_an_cs) {
            *to = narrow_all("n1_pucch_an_cs", list)?;
        }
        ue.n3_pucch_an = narrow_all("n3_pucch_an", self.n3_pucch_an)?;
        ue.sr_resource = optional!(self.sr_resource);
        ue.cqi_resource = optional!(self.cqi_resource);
        ue.simultaneous_ack_nack_and_cqi = flag!(self.simultaneous_ack_nack_and_cqi);
        ue.simultaneous_ack_nack_and_cqi_format3 = flag!(self.simultaneous_ack_nack_and_cqi_format3);
        Ok(ue)
    }

    /// A grant with what all of this UE's grants share.
    pub(super) fn common_members(&self) -> ulphy_lte_pucch_grant {
        let Self { rnti, delta_pucch_shift, n_cs_an, n_rb_cqi, group_hopping, n_id, .. } = *self;
        ulphy_lte_pucch_grant { rnti, delta_pucch_shift, n_cs_an, n_rb_cqi, group_hopping, n_id, ..Default::default() }
    }
}
