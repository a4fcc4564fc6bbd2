//! What RRC configures for a UE's HARQ-ACK, SR and CSI.

use super::association::MAX_FORMAT_1_RESOURCE;
use crate::error::{Error, check_range, require};
use crate::lte::{Duplex, pucch};

/// The most serving cells that formats 1 to 3 answer.
pub(super) const MAX_CELLS: usize = 5;

/// How a UE sends HARQ-ACK (TS 36.213 §10.1.2, §10.1.3).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Mode {
    /// One cell, on format 1a or 1b: TDD's HARQ-ACK bundling, and FDD, which has one subframe to answer.
    #[default]
    Bundling,
    /// One TDD cell with HARQ-ACK multiplexing (`tdd-AckNackFeedbackMode`), by Tables 10.1.3-2 to -4.
    Multiplexing,
    /// Format 1b with channel selection (`pucch-Format-r10`): two cells, or one TDD cell by Tables 10.1.3-5 to -7.
    ChannelSelection,
    /// Format 3 (`pucch-Format-r10`), for up to five cells.
    Format3,
}

/// A UE's configuration for HARQ-ACK, SR and periodic CSI on the PUCCH. The eNB keeps the same for each UE.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ue {
    /// The C-RNTI.
    pub rnti: u16,
    /// The frame structure, which all serving cells share.
    pub duplex: Duplex,
    /// The special subframe has no PDSCH: its configuration is 0 or 5 with the normal downlink cyclic prefix, or 0 or 4
    /// with the extended one. Format 3 then has no bits for it.
    pub short_dwpts: bool,
    /// The layout of the PUCCH's resources, which each grant takes over.
    pub config: pucch::Config,
    /// How HARQ-ACK is sent.
    pub mode: Mode,
    /// The configured serving cells, 1..=5.
    pub serving_cells: u8,
    /// For each of them, whether its transmission mode has two transport blocks: modes 3, 4, 8, 9 and 10.
    pub two_transport_blocks: [bool; MAX_CELLS],
    /// N_PUCCH^(1) (`n1PUCCH-AN`), 0..=2047.
    pub n1_pucch_an: u16,
    /// The two lists of `n1PUCCH-AN-CS-List`, each 0..=2047, by the TPC field of the secondary cell's PDCCH.
    pub n1_pucch_an_cs: [[u16; 4]; 2],
    /// `n3PUCCH-AN-List`, each 0..=549, by the TPC field.
    pub n3_pucch_an: [u16; 4],
    /// `sr-PUCCH-ResourceIndex`, 0..=2047; `None` without SR.
    pub sr_resource: Option<u16>,
    /// `cqi-PUCCH-ResourceIndex`, 0..=1185; `None` without periodic CSI.
    pub cqi_resource: Option<u16>,
    /// `simultaneousAckNackAndCQI`: HARQ-ACK may join a CSI report on format 2, 2a or 2b.
    pub simultaneous_ack_nack_and_cqi: bool,
    /// `simultaneousAckNackAndCQI-Format3`: a CSI report may join HARQ-ACK on format 3. It needs [`Mode::Format3`].
    pub simultaneous_ack_nack_and_cqi_format3: bool,
}

impl Ue {
    /// A UE on one FDD cell with one transport block, and without SR or CSI.
    pub fn new(rnti: u16) -> Self {
        Self {
            rnti,
            duplex: Duplex::FDD,
            short_dwpts: false,
            config: pucch::Config::default(),
            mode: Mode::default(),
            serving_cells: 1,
            two_transport_blocks: [false; MAX_CELLS],
            n1_pucch_an: 0,
            n1_pucch_an_cs: [[0; 4]; 2],
            n3_pucch_an: [0; 4],
            sr_resource: None,
            cqi_resource: None,
            simultaneous_ack_nack_and_cqi: false,
            simultaneous_ack_nack_and_cqi_format3: false,
        }
    }

    pub(super) fn validate(&self) -> Result<(), Error> {
        const RRC: &str = "TS 36.331 §6.3.2";
        self.check_mode()?;
        let format_1 = |field, resource| check_range(field, resource, 0..=MAX_FORMAT_1_RESOURCE, RRC);
        format_1("n1_pucch_an", self.n1_pucch_an)?;
        format_1("sr_resource", self.sr_resource.unwrap_or(0))?;
        self.n1_pucch_an_cs.as_flattened().iter().try_for_each(|&it| format_1("n1_pucch_an_cs", it))?;
        self.n3_pucch_an.iter().try_for_each(|&it| check_range("n3_pucch_an", it, 0..=549, RRC))?;
        check_range("cqi_resource", self.cqi_resource.unwrap_or(0), 0..=1185, RRC)
    }

    fn check_mode(&self) -> Result<(), Error> {
        let (is_tdd, has_nine_subframes) = (self.duplex.is_tdd(), self.duplex.tdd_config() == Some(5));
        let clause = if is_tdd { "TS 36.213 §10.1.3" } else { "TS 36.213 §10.1.2" };
        require(is_tdd || self.mode != Mode::Multiplexing, "mode", "cannot be multiplexing in FDD", clause)?;
        require(is_tdd || !self.short_dwpts, "short_dwpts", "needs TDD", "TS 36.211 §4.2")?;
        let selects = matches!(self.mode, Mode::Multiplexing | Mode::ChannelSelection);
        require(!(selects && has_nine_subframes), "mode", "must be bundling or format 3 with tdd_config 5", clause)?;
        let cells = match self.mode {
            Mode::Bundling | Mode::Multiplexing => 1..=1,
            Mode::ChannelSelection if !is_tdd => 2..=2,
            Mode::Format3 if !has_nine_subframes => 1..=MAX_CELLS as u8,
            Mode::ChannelSelection | Mode::Format3 => 1..=2,
        };
        check_range("serving_cells", self.serving_cells, cells, clause)?;
        let is_spare = self.two_transport_blocks[self.serving_cells.into()..].contains(&true);
        require(!is_spare, "two_transport_blocks", "is set for a cell beyond serving_cells", clause)?;
        require(
            self.mode == Mode::Format3 || !self.simultaneous_ack_nack_and_cqi_format3,
            "simultaneous_ack_nack_and_cqi_format3",
            "needs the mode of format 3",
            "TS 36.213 §10.1.1",
        )
    }

    /// The most transport blocks in a subframe of a serving cell.
    pub(super) fn transport_blocks(&self, cell: usize) -> usize {
        1 + usize::from(self.two_transport_blocks[cell])
    }
}
