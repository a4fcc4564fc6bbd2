//! What the network grants, and the bits that fill it.

use super::{Allocation, Dmrs, Hopping, Mcs, Precoding, TbsIndex, Timing};
use crate::signal::Modulation;

/// One PUSCH transmission: all that may change from subframe to subframe.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Grant {
    /// n_f, the system frame number, 0..=1023. Only type 2 hopping in TDD depends on it.
    pub frame: u16,
    /// The subframe's number in its frame, 0..=9.
    pub subframe: u8,
    /// n_RNTI. Autonomous uplink sends it in the AUL-UCI and scrambles with 0.
    pub rnti: u16,
    /// The allocated PRBs.
    pub allocation: Allocation,
    /// Frequency hopping, which moves a contiguous `allocation` over a whole subframe.
    pub hopping: Option<Hopping>,
    /// The part of the subframe that the PUSCH takes.
    pub timing: Timing,
    /// N_SRS = 1: the subframe's last symbol is left to the SRS. It has no effect on a PUSCH that ends earlier.
    pub srs: bool,
    /// Codeword 0.
    pub codeword: Codeword,
    /// Codeword 1, whose layers follow those of codeword 0. Not for a slot or a subslot.
    pub second_codeword: Option<Codeword>,
    /// The codebook matrix. With `None`, the grid holds the layers as they are.
    pub precoding: Option<Precoding>,
    /// The demodulation reference signal.
    pub dmrs: Dmrs,
    /// The uplink control information (UCI).
    pub uci: Uci,
}

impl Grant {
    /// One codeword and no UCI, over the whole of subframe 0.
    pub fn new(rnti: u16, allocation: Allocation, codeword: Codeword) -> Self {
        Self {
            frame: 0,
            subframe: 0,
            rnti,
            allocation,
            hopping: None,
            timing: Timing::Subframe,
            srs: false,
            codeword,
            second_codeword: None,
            precoding: None,
            dmrs: Dmrs::default(),
            uci: Uci::default(),
        }
    }
}

/// One codeword and its transport block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Codeword {
    /// QPSK to 256QAM.
    pub modulation: Modulation,
    /// N_L: 1 or 2, or 4 on a slot or subslot. Codeword 0 never has more than codeword 1 (TS 36.211 Table 5.3.2A.2-1).
    pub layers: u8,
    /// The transport block; `None` for a PUSCH that carries UCI alone.
    pub ulsch: Option<Ulsch>,
}

impl Codeword {
    /// A first transmission on one layer, with the TBS that `mcs` gives.
    pub const fn new(mcs: Mcs) -> Self {
        let ulsch = Ulsch { mcs_index: mcs.index, ..Ulsch::new(BlockSize::Index(mcs.tbs_index)) };
        Self { modulation: mcs.modulation, layers: 1, ulsch: Some(ulsch) }
    }

    /// A first transmission on one layer of a transport block of `bits` bits.
    #[doc(alias = "TBS")]
    pub const fn with_block_bits(modulation: Modulation, bits: u32) -> Self {
        Self { modulation, layers: 1, ulsch: Some(Ulsch::new(BlockSize::Bits(bits))) }
    }

    /// UCI without UL-SCH data (TS 36.212 §5.2.4).
    #[doc(alias = "UCI only")]
    pub const fn control_only(modulation: Modulation) -> Self {
        Self { modulation, layers: 1, ulsch: None }
    }
}

/// A transport block and its rate matching.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ulsch {
    /// The transport block size (TBS).
    pub size: BlockSize,
    /// The redundancy version (RV), 0..=3.
    pub rv: u8,
    /// I_MCS of the first transmission. Of two transport blocks, the one with the higher index, or else the first,
    /// carries the CQI or the AUL-UCI; it has no other effect.
    pub mcs_index: u8,
    /// The resources of the initial transmission, which determine each Q′ and the TBS of a [`BlockSize::Index`]; `None`
    /// if they equal this transmission's.
    pub initial: Option<InitialTransmission>,
}

impl Ulsch {
    /// A first transmission.
    pub const fn new(size: BlockSize) -> Self {
        Self { size, rv: 0, mcs_index: 0, initial: None }
    }
}

/// How a transport block's size is given.
#[doc(alias = "TBS")]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BlockSize {
    /// A in bits, a multiple of 8. A retransmission can always give the first transmission's size this way.
    Bits(u32),
    /// By TS 36.213 §8.6.2, from this I_TBS and the grant's PRBs, timing and layers. With [`Ulsch::initial`], its PRBs
    /// and symbols stand for the grant's; more than 6 symbols mean a whole subframe.
    Index(TbsIndex),
}

/// The resources of a transport block's first transmission (TS 36.212 §5.2.2.6).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct InitialTransmission {
    /// M_sc^PUSCH-initial / 12.
    pub prbs: u16,
    /// N_symb^PUSCH-initial, as [`Plan::data_symbols`](super::Plan::data_symbols) gave it then.
    pub symbols: u8,
}

/// The payload sizes of the UCI, and the parameters that determine how many REs it takes (TS 36.212 §5.2.2.6).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Uci {
    /// O_ACK, 0..=1024. An LAA cell carries none.
    pub ack_bits: u16,
    /// The bits of RI or CRI, 0..=1024.
    pub ri_bits: u16,
    /// The bits of CQI and PMI, 0..=8192.
    pub cqi_bits: u16,
    /// N_bundled, from 1 up, which turns on the scrambling of TDD HARQ-ACK bundling for 1 or 2 bits.
    pub ack_bundled: Option<u8>,
    /// O_CQI-MIN of a PUSCH without data: the CQI's bits at rank 1, with their CRC. `None` counts `cqi_bits`.
    pub cqi_min_bits: Option<u16>,
    /// The beta offsets.
    pub beta_index: BetaIndices,
    /// What to do where the published Q′ exceeds the entries that the channel interleaver has for that UCI type.
    pub overflow: Overflow,
}

/// The signalled indices of the beta offsets, each the one configured for this kind of PUSCH (TS 36.213 §8.6.3).
///
/// An index is checked only if the grant has its UCI type.
#[doc(alias = "betaOffset")]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct BetaIndices {
    /// I_offset^HARQ-ACK, in Table 8.6.3-1.
    pub ack: u8,
    /// I_offset^RI, in Table 8.6.3-2.
    pub ri: u8,
    /// I_offset^CQI, in Table 8.6.3-3.
    pub cqi: u8,
    /// The index for AUL-UCI, in Table 8.6.3-1.
    pub aul: u8,
}

/// The values of TS 36.331's default physical channel configuration; AUL-UCI, which has none, follows HARQ-ACK.
impl Default for BetaIndices {
    fn default() -> Self {
        Self { ack: 10, ri: 12, cqi: 15, aul: 10 }
    }
}

/// What to do with UCI that has more modulation symbols than the channel interleaver has entries for it.
///
/// TS 36.212 §5.2.2.6 bounds each Q′ by the whole subframe, but §5.2.2.8 confines CQI and RI in partial mode 1 to the
/// second slot, and AUL-UCI to the inner symbols, and does not say what becomes of the symbols that do not fit. The UE
/// and the eNB must make the same choice. Where the UCI fits, all three give the same signal.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Overflow {
    /// Lower Q′ to the entries available, so that data takes all the remaining REs.
    #[default]
    Cap,
    /// Keep the published Q′ and G, and drop the symbols that do not fit, which leaves as many REs empty.
    Drop,
    /// Refuse the grant.
    Refuse,
}

/// The bits of one transmission.
///
/// Each field is packed MSB first, and its length is its size in the grant rounded up to whole bytes. The spare bits of
/// a last byte are ignored. The AUL-UCI comes from the grant.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Payload<'a> {
    /// The transport block of codeword 0.
    pub data: &'a [u8],
    /// The transport block of codeword 1.
    pub second_data: &'a [u8],
    /// HARQ-ACK as it is coded: o of TS 36.212 §5.2.2.6. Of a codebook õ of 12 to 22 bits, that is the bits at even
    /// places and then those at odd places.
    pub ack: &'a [u8],
    /// RI or CRI.
    pub ri: &'a [u8],
    /// CQI and PMI.
    pub cqi: &'a [u8],
}

impl<'a> Payload<'a> {
    /// A transport block and no UCI. [`Payload::default`] is the start for UCI alone.
    pub fn new(data: &'a [u8]) -> Self {
        Self { data, ..Self::default() }
    }

    /// The same with a second transport block.
    #[must_use]
    pub fn with_second_data(self, second_data: &'a [u8]) -> Self {
        Self { second_data, ..self }
    }

    /// The same with HARQ-ACK.
    #[must_use]
    pub fn with_ack(self, ack: &'a [u8]) -> Self {
        Self { ack, ..self }
    }

    /// The same with RI and CQI.
    #[must_use]
    pub fn with_csi(self, ri: &'a [u8], cqi: &'a [u8]) -> Self {
        Self { ri, cqi, ..self }
    }
}
