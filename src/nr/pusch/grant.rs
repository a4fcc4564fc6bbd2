//! What the network grants, and the bits that fill it.

use super::{CgUci, Dmrs, Mcs, Precoding, Ptrs};
use crate::error::Error;
use crate::nr::codebook::Weights;
use crate::nr::{Allocation, SymbolRange, proposals};

/// One PUSCH transmission: all that may change from slot to slot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Grant {
    /// n_s,f: the slot's number in its frame.
    pub slot: u16,
    /// n_RNTI.
    pub rnti: u16,
    /// n_ID (`dataScramblingIdentityPUSCH`), 0..=1023; `None` is the cell's identity.
    pub n_id: Option<u16>,
    /// n_RAPID, 0..=63: the preamble of the MsgA that this PUSCH belongs to, which enters its scrambling (TS 38.211
    /// §6.3.1.1). `rnti` is then the RA-RNTI, below 32768, and `n_id` is `msgA-DataScramblingIndex`.
    #[doc(alias("MsgA", "2-step RACH"))]
    pub rapid: Option<u8>,
    /// The PRBs. Transform precoding takes only the lowest 2^a · 3^b · 5^c of an interlaced allocation.
    pub allocation: Allocation,
    /// The symbols (TS 38.214 Table 6.1.2.1-1).
    pub symbols: SymbolRange,
    /// The mapping type.
    pub mapping: Mapping,
    /// The modulation and target code rate.
    pub mcs: Mcs,
    /// ν, 1..=4; 1 with transform precoding.
    pub layers: u8,
    /// DFT-spread OFDM in place of CP-OFDM (TS 38.211 §6.3.1.4).
    pub transform_precoding: bool,
    /// Codebook precoding onto antenna ports. Without it, the grid has a plane for each layer.
    pub precoding: Option<Precoding>,
    /// The demodulation reference signal.
    pub dmrs: Dmrs,
    /// The phase-tracking reference signal.
    pub ptrs: Option<Ptrs>,
    /// The transport block; `None` for a PUSCH that carries UCI alone.
    pub ulsch: Option<Ulsch>,
    /// The UCI.
    pub uci: Uci,
    /// Non-standard alternatives, all off by default.
    pub proposals: proposals::Pusch,
}

impl Grant {
    /// A first transmission of data alone in slot 0: one layer, 14 symbols, mapping type A, CP-OFDM.
    pub fn new(rnti: u16, allocation: Allocation, mcs: Mcs) -> Self {
        Self {
            slot: 0,
            rnti,
            n_id: None,
            rapid: None,
            allocation,
            symbols: SymbolRange::new(0, 14),
            mapping: Mapping::A,
            mcs,
            layers: 1,
            transform_precoding: false,
            precoding: None,
            dmrs: Dmrs::default(),
            ptrs: None,
            ulsch: Some(Ulsch::default()),
            uci: Uci::default(),
            proposals: proposals::Pusch::default(),
        }
    }

    pub(crate) fn ports(&self) -> u8 {
        self.precoding.map_or(self.layers, |precoding| precoding.ports)
    }

    /// W, if there is codebook precoding.
    pub(super) fn weights(&self) -> Result<Option<Weights>, Error> {
        self.precoding.map(|precoding| precoding.weights(self.layers, self.transform_precoding)).transpose()
    }
}

/// The PUSCH mapping type, which anchors the DM-RS (TS 38.211 §6.4.1.1.3).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Mapping {
    /// The PUSCH starts at symbol 0, and its first DM-RS is in symbol 2 or 3.
    #[default]
    A,
    /// The PUSCH starts at any symbol, and its first DM-RS is in that symbol.
    B,
}

/// The transport block and its rate matching.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ulsch {
    /// A, the TBS in bits: a multiple of 8. `None` derives it from the grant by TS 38.214 §6.1.4.2. For a
    /// retransmission, give the first transmission's TBS and [rate](Mcs::code_rate).
    #[doc(alias("TBS", "transport_block_size"))]
    pub block_bits: Option<u32>,
    /// N_oh^PRB (`xOverhead`): 0, 6, 12 or 18. It affects only the TBS.
    pub overhead: u8,
    /// The redundancy version (RV), 0..=3.
    pub rv: u8,
    /// TBS_LBRM in bits, which turns limited-buffer rate matching on (TS 38.212 §5.4.2.1).
    /// [`limited_buffer_bits`](super::limited_buffer_bits) computes it.
    #[doc(alias = "LBRM")]
    pub limited_buffer_bits: Option<u32>,
    /// The code block groups (CBGs) to send; `None` sends every code block.
    pub code_block_groups: Option<CodeBlockGroups>,
}

/// Which code block groups a retransmission carries (TS 38.214 §6.1.5).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(alias("CBG", "CBGTI"))]
pub struct CodeBlockGroups {
    /// N (`maxCodeBlockGroupsPerTransportBlock`): 2, 4, 6 or 8.
    pub max: u8,
    /// The DCI's CBGTI field of `max` bits. Its MSB stands for group 0, and a 1 sends the group.
    pub transmitted: u8,
}

/// The sizes of the UCI, and the parameters that set how many REs it takes (TS 38.212 §6.3.2.4).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Uci {
    /// O_ACK, 0..=1706.
    pub ack_bits: u16,
    /// O_CSI-1, 0..=1706.
    pub csi1_bits: u16,
    /// O_CSI-2, 0..=1706; it needs part 1.
    pub csi2_bits: u16,
    /// The CG-UCI of a configured grant on shared spectrum; it needs UL-SCH.
    pub cg_uci: Option<CgUci>,
    /// The offsets β.
    pub beta_index: BetaIndices,
    /// α, the largest fraction of the REs that UCI may take from data.
    pub alpha: Alpha,
}

/// The signalled indices of the offsets β, each the one configured for its payload's size (TS 38.213 §9.3).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[doc(alias = "betaOffsets")]
pub struct BetaIndices {
    /// Into Table 9.3-1. With up to 2 bits of HARQ-ACK, or none, it also sizes the reserved REs.
    pub ack: u8,
    /// Into Table 9.3-2.
    pub csi1: u8,
    /// Into Table 9.3-2.
    pub csi2: u8,
    /// Into Table 9.3-1, for CG-UCI without HARQ-ACK.
    pub cg_uci: u8,
}

/// The values that hold where RRC gives none (TS 38.331 `BetaOffsets`); CG-UCI, which has none, follows HARQ-ACK.
impl Default for BetaIndices {
    fn default() -> Self {
        Self { ack: 11, csi1: 13, csi2: 13, cg_uci: 11 }
    }
}

/// α (`scaling` in `UCI-OnPUSCH`).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Alpha {
    /// 0.5.
    F0p5,
    /// 0.65.
    F0p65,
    /// 0.8.
    F0p8,
    /// 1.
    #[default]
    F1,
}

impl Alpha {
    /// α in hundredths.
    pub const fn percent(self) -> u8 {
        match self {
            Self::F0p5 => 50,
            Self::F0p65 => 65,
            Self::F0p8 => 80,
            Self::F1 => 100,
        }
    }
}

/// The bits of one transmission.
///
/// Each field is packed MSB first, in exactly the bytes that its size in the grant needs.
/// The spare bits of a last byte are ignored.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Payload<'a> {
    /// The transport block.
    pub data: &'a [u8],
    /// HARQ-ACK.
    pub ack: &'a [u8],
    /// CSI part 1.
    pub csi1: &'a [u8],
    /// CSI part 2.
    pub csi2: &'a [u8],
}

impl<'a> Payload<'a> {
    /// A transport block and no UCI. [`Payload::default`] is the start for UCI alone.
    pub fn new(data: &'a [u8]) -> Self {
        Self { data, ..Self::default() }
    }

    /// The same with HARQ-ACK.
    #[must_use]
    pub fn with_ack(self, ack: &'a [u8]) -> Self {
        Self { ack, ..self }
    }

    /// The same with the two parts of CSI.
    #[must_use]
    pub fn with_csi(self, csi1: &'a [u8], csi2: &'a [u8]) -> Self {
        Self { csi1, csi2, ..self }
    }
}
