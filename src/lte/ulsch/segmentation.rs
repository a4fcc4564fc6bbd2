//! How a transport block divides into code blocks (TS 36.212 §5.1.1, §5.1.2).

use crate::coding::turbo::BlockSize;
use crate::error::{Error, check_range};

/// L, of the transport block's CRC and of the one that each of several code blocks carries.
pub(super) const CRC_BITS: usize = 24;

/// The code blocks of a transport block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Segmentation {
    tbs: u32,
    /// K_+.
    larger: BlockSize,
    /// C, the number of code blocks.
    code_blocks: u8,
    /// C_−, the number of code blocks of size K_−, which come first.
    smaller_code_blocks: u8,
    /// F, the number of filler bits.
    fillers: u8,
}

impl Segmentation {
    /// The largest TBS on two layers (TS 36.213 Table 7.1.7.2.2-1).
    pub const MAX_TBS: usize = 251_640;

    /// Divides a transport block of `tbs` bits. An error names `field`.
    pub fn new(field: &'static str, tbs: usize) -> Result<Self, Error> {
        const CLAUSE: &str = "TS 36.213 §7.1.7.2";
        check_range(field, tbs, 8..=Self::MAX_TBS, CLAUSE)?;
        if !tbs.is_multiple_of(8) {
            return Err(Error::not_allowed(field, tbs, "a multiple of 8 bits", CLAUSE));
        }
        let with_crc = tbs + CRC_BITS;
        let (code_blocks, crc_bits) = match with_crc <= BlockSize::MAX_BITS {
            true => (1, 0),
            false => (with_crc.div_ceil(BlockSize::MAX_BITS - CRC_BITS), CRC_BITS),
        };
        let total = with_crc + code_blocks * crc_bits;
        let larger = BlockSize::at_least(total.div_ceil(code_blocks));
        let (surplus, step) = (code_blocks * larger.bits() - total, larger.bits() - larger.previous().bits());
        let smaller_code_blocks = if code_blocks == 1 { 0 } else { surplus / step };
        Ok(Self {
            tbs: tbs as u32,
            larger,
            code_blocks: code_blocks as u8,
            smaller_code_blocks: smaller_code_blocks as u8,
            fillers: (surplus - smaller_code_blocks * step) as u8,
        })
    }

    /// A, the size of the transport block.
    pub fn tbs(&self) -> usize {
        self.tbs as usize
    }

    /// C, the number of code blocks.
    pub fn code_blocks(&self) -> usize {
        self.code_blocks.into()
    }

    /// ΣK_r, the denominator of each Q′ (§5.2.2.6).
    pub fn sum_block_sizes(&self) -> usize {
        self.fillers(0) + self.tbs() + CRC_BITS + self.code_blocks() * self.code_block_crc_bits()
    }

    /// K_r, the size of code block `r`.
    pub(crate) fn size(&self, r: usize) -> BlockSize {
        if r < self.smaller_code_blocks.into() { self.larger.previous() } else { self.larger }
    }

    /// The filler bits at the start of code block `r`.
    pub(crate) fn fillers(&self, r: usize) -> usize {
        if r == 0 { self.fillers.into() } else { 0 }
    }

    /// The bits that code block `r` takes from the transport block with its CRC.
    pub(super) fn payload_bits(&self, r: usize) -> usize {
        self.size(r).bits() - self.fillers(r) - self.code_block_crc_bits()
    }

    /// L of each code block's own CRC.
    pub(super) fn code_block_crc_bits(&self) -> usize {
        if self.code_blocks == 1 { 0 } else { CRC_BITS }
    }
}
