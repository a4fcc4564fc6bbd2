//! The HARQ soft buffer: what a receiver keeps of a transport block between its transmissions.

use crate::bits::SLACK;
use crate::bits::llr::Llr;
use crate::error::{Error, check_range};
use crate::simd::Aligned;

/// Well above the largest transport block of either standard.
const MAX_TBS: usize = 1 << 23;
/// The fewest payload bits in a code block of a segmented transport block: half of base graph 2's longest code block,
/// less the CRCs.
const MIN_SEGMENT_BITS: usize = 1888;
/// The room that a code block needs beyond its payload, for its CRCs, its filler bits and rounding to cache lines.
const SPARE_BYTES_PER_CODE_BLOCK: usize = 256;

/// The soft buffer of one HARQ process: its combined LLRs, and the code blocks that have passed their CRC.
///
/// The caller owns one for each process and transport block, hands it to the receiver with each transmission, and
/// [clears](Self::clear) it when the new data indicator (NDI) toggles. It serves LTE and NR alike.
#[derive(Clone, Debug)]
#[doc(alias("llrs buffer", "softbuffer", "LLR", "NDI"))]
pub struct HarqBuffer {
    max_block_bits: usize,
    shape: Option<Shape>,
    states: Box<[CodeBlockState]>,
    llrs: Aligned<Llr>,
    bytes: Aligned<u8>,
}

/// The layout of a transport block in a [`HarqBuffer`]. It is the same for every retransmission.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape {
    /// A, the transport block size in bits.
    pub tbs: usize,
    /// C, the number of code blocks.
    pub code_blocks: usize,
    /// The number of LLRs in each code block.
    pub llr_len: usize,
    /// The number of decoded bytes in each code block.
    pub bytes_len: usize,
}

/// What a [`HarqBuffer`] holds of one code block.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct CodeBlockState {
    /// How many LLRs, from the first on, are valid. The rest hold stale values and count as erasures.
    pub filled: u32,
    /// Its CRC has passed, and its bytes are valid.
    pub decoded: bool,
}

/// The storage of one transport block, one code block after another. `llrs` and `bytes` have slack.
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
    /// Allocates room for a TBS of up to `max_block_bits`: 4 to 6 bytes for each bit.
    ///
    /// NR's base graph 2 needs more room for each bit. The buffer has that room for a TBS of up to 200,000 bits, which
    /// is more than any MCS table gives with that graph.
    pub fn new(max_block_bits: usize) -> Result<Self, Error> {
        check_range("max_block_bits", max_block_bits, 8..=MAX_TBS, "a limit of this library")?;
        // The mother code rates are 1/3 and 1/5. An eighth is added for rounding up to the next lifting size.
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

    /// Flushes the buffer, so that the next transmission starts a new transport block. It takes constant time.
    #[doc(alias = "flush")]
    pub fn clear(&mut self) {
        self.shape = None;
    }

    /// Whether no transmission has been combined since it was made or cleared.
    pub fn is_empty(&self) -> bool {
        self.shape.is_none()
    }

    /// Starts a transport block of this shape, or continues the one in the buffer.
    pub(crate) fn admit(&mut self, shape: Shape) -> Result<Storage<'_>, Error> {
        const OWN: &str = "the HARQ buffer's max_block_bits";
        check_range("data", shape.tbs, 0..=self.max_block_bits, OWN)?;
        let fits = shape.code_blocks <= self.states.len()
            && shape.code_blocks * shape.llr_len + SLACK <= self.llrs.len()
            && shape.code_blocks * shape.bytes_len + SLACK <= self.bytes.len();
        if !fits {
            return Err(Error::conflict("harq", "is too small for this TBS at so low a code rate", OWN));
        }
        let states = &mut self.states[..shape.code_blocks];
        match self.shape {
            None => states.fill(CodeBlockState::default()),
            Some(held) if held == shape => {}
            Some(_) => {
                let rule = "holds a transport block of another size or code; clear it for new data";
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
#[doc(alias("transport block", "TB CRC"))]
pub struct BlockOutcome {
    /// Every CRC passed, and the transport block was written. Otherwise the output is zeros.
    pub passed: bool,
    /// The number of code blocks not yet decoded. If only the transport block's CRC failed, all of them count.
    pub failed_code_blocks: usize,
    /// With NR's code block groups (CBGs), those to retransmit, in the form of the CBGTI field. Otherwise 0.
    #[doc(alias("CBG", "CBGTI"))]
    pub failed_groups: u8,
    /// The most iterations that any code block took.
    pub iterations: u8,
}
