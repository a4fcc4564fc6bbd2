//! What a receiver keeps of a transport block from one transmission to the next.

use crate::bits::SLACK;
use crate::bits::llr::Llr;
use crate::error::{Error, check_range};
use crate::simd::Aligned;

/// Well above the largest transport block of either standard.
const MAX_BLOCK_BITS: usize = 1 << 23;
/// The fewest payload bits in one of several code blocks: half of the longest for base graph 2, less the CRCs.
const MIN_SEGMENT_BITS: usize = 1888;
/// What a code block's bytes may exceed its payload by: its CRCs, its filler bits and rounding to cache lines.
const SPARE_BYTES_PER_CODE_BLOCK: usize = 256;

/// The soft bits of one HARQ process, and those of its code blocks that have passed their CRC.
///
/// The caller owns one for each process and transport block, hands it to the receiver with each transmission, and
/// [clears](Self::clear) it when the new data indicator toggles. It serves LTE and NR alike.
#[derive(Clone, Debug)]
pub struct HarqBuffer {
    max_block_bits: usize,
    shape: Option<Shape>,
    states: Box<[CodeBlockState]>,
    llrs: Aligned<Llr>,
    bytes: Aligned<u8>,
}

/// How a transport block lies in a [`HarqBuffer`]. All of its transmissions have the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape {
    /// A.
    pub tbs: usize,
    /// C.
    pub code_blocks: usize,
    /// The soft bits of each code block.
    pub llr_len: usize,
    /// The decoded bytes of each code block.
    pub bytes_len: usize,
}

/// What a [`HarqBuffer`] holds of one code block.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct CodeBlockState {
    /// How many of its first soft bits are valid. The rest hold rubbish, and stand for erasures.
    pub filled: u32,
    /// Its CRC has passed, and its bytes are valid.
    pub decoded: bool,
}

/// The storage of one transport block, a code block after another. Soft bits and bytes are with slack.
#[derive(Debug)]
pub struct Storage<'a> {
    /// One for each code block.
    pub states: &'a mut [CodeBlockState],
    /// [`Shape::llr_len`] for each.
    pub llrs: &'a mut [Llr],
    /// [`Shape::bytes_len`] for each.
    pub bytes: &'a mut [u8],
}

impl HarqBuffer {
    /// Allocates room for a transport block of up to `max_block_bits`: 4 to 6 bytes for each bit.
    ///
    /// NR's base graph 2 needs more room for each bit. That is provided for up to 200,000 bits, which is beyond any
    /// block that an MCS table gives it.
    pub fn new(max_block_bits: usize) -> Result<Self, Error> {
        check_range("max_block_bits", max_block_bits, 8..=MAX_BLOCK_BITS, "a limit of this library")?;
        // Rates 1/3 and 1/5, with an eighth more for the step from one lifting size to the next.
        let llr_len = 7 * max_block_bits / 2 + (9 * max_block_bits / 4).min(1 << 19) + (1 << 12);
        let code_blocks = max_block_bits.div_ceil(MIN_SEGMENT_BITS);
        Ok(Self {
            max_block_bits,
            shape: None,
            states: vec![CodeBlockState::default(); code_blocks].into(),
            llrs: Aligned::zeroed(llr_len + SLACK),
            bytes: Aligned::zeroed(max_block_bits / 8 + SPARE_BYTES_PER_CODE_BLOCK * code_blocks + SLACK),
        })
    }

    /// Forgets the block, so that the next transmission starts a new one. It takes no time to speak of.
    pub fn clear(&mut self) {
        self.shape = None;
    }

    /// Whether no transmission has been combined since it was made or cleared.
    pub fn is_empty(&self) -> bool {
        self.shape.is_none()
    }

    /// Starts a block of this shape, or goes on with the one that it holds.
    pub(crate) fn admit(&mut self, shape: Shape) -> Result<Storage<'_>, Error> {
        const OWN: &str = "the HARQ buffer's max_block_bits";
        check_range("data", shape.tbs, 0..=self.max_block_bits, OWN)?;
        let fits = shape.code_blocks <= self.states.len()
            && shape.code_blocks * shape.llr_len + SLACK <= self.llrs.len()
            && shape.code_blocks * shape.bytes_len + SLACK <= self.bytes.len();
        if !fits {
            return Err(Error::conflict("harq", "is too small for a block of this size at so low a rate", OWN));
        }
        let states = &mut self.states[..shape.code_blocks];
        match self.shape {
            None => states.fill(CodeBlockState::default()),
            Some(held) if held == shape => {}
            Some(_) => {
                let rule = "holds a block of another size or code; clear it for new data";
                return Err(Error::conflict("harq", rule, "TS 38.321 §5.4.2.1"));
            }
        }
        self.shape = Some(shape);
        Ok(Storage { states, llrs: &mut self.llrs, bytes: &mut self.bytes })
    }
}

/// The outcome of decoding a transport block.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
#[must_use]
pub struct BlockOutcome {
    /// Every CRC passed, and the block was written. If not, zeros were.
    pub passed: bool,
    /// The code blocks that are still not decoded; all of them if only the transport block's CRC failed.
    pub failed_code_blocks: usize,
    /// With NR's code block groups, those that must be sent again, in the form of the CBGTI field. Else 0.
    pub failed_groups: u8,
    /// The most iterations that any code block took.
    pub iterations: u8,
}
