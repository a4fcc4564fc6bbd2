//! The HARQ soft buffer: what a receiver keeps of a transport block between its transmissions.

use std::ops::Range;

use arrayvec::ArrayVec;

use crate::bits::SLACK;
use crate::bits::llr::Llr;
use crate::error::{Error, check_range, require};
use crate::simd::Aligned;

/// Well above the largest transport block of either standard.
const MAX_TBS: usize = 1 << 23;
/// The fewest payload bits in a code block of a segmented transport block: half of base graph 2's longest code block,
/// less the CRCs.
const MIN_SEGMENT_BITS: usize = 1888;
/// The room that a code block needs beyond its payload, for its CRCs, its filler bits and rounding to cache lines.
const SPARE_BYTES_PER_CODE_BLOCK: usize = 256;
/// Code blocks start on cache lines, so that threads share none.
const LINE: usize = 64;
/// The transmissions whose places are remembered: the latest, and one with each RV before it.
const REMEMBERED: usize = 5;

/// The soft buffer of one HARQ process: its combined LLRs, and the code blocks that have passed their CRC.
///
/// The caller owns one for each process and transport block, hands it to the receiver with each transmission, and
/// [clears](Self::clear) it when the new data indicator (NDI) toggles. It serves LTE and NR alike.
///
/// A transmission that spoiled the buffer, such as one whose UCI was misplaced, is dropped when a later one contradicts
/// it. If a code block's combined LLRs fail, its fresh ones are also tried alone where they could decode.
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

impl Shape {
    /// Each code block has slack of its own, since another thread may be writing the next.
    fn llr_stride(self) -> usize {
        (self.llr_len + SLACK).next_multiple_of(LINE)
    }

    fn bytes_stride(self) -> usize {
        self.bytes_len.next_multiple_of(LINE)
    }
}

/// The places of a code block's LLRs that one transmission covers: a run, and another after the buffer wraps.
#[derive(Clone, Copy, Debug)]
pub struct Extent([[u16; 2]; 2]);

impl Extent {
    pub(crate) fn new(runs: [Range<usize>; 2]) -> Self {
        Self(runs.map(|run| [run.start as u16, run.end as u16]))
    }

    #[inline(always)]
    pub(crate) fn runs(&self) -> [Range<usize>; 2] {
        self.0.map(|[start, end]| start.into()..end.into())
    }
}

/// The extents of the last transmissions that a code block's LLRs hold, the latest last.
#[derive(Clone, Debug, Default)]
pub(crate) struct History(ArrayVec<Extent, REMEMBERED>);

impl History {
    pub fn push(&mut self, extent: Extent) {
        if self.0.is_full() {
            self.0.remove(0);
        }
        self.0.push(extent);
    }

    /// Whether there is a transmission before the latest.
    pub fn has_earlier(&self) -> bool {
        self.0.len() > 1
    }

    /// Removes and returns those before the latest that are `spoiled`.
    pub fn drop_earlier(&mut self, spoiled: impl FnMut(&Extent) -> bool) -> ArrayVec<Extent, REMEMBERED> {
        let latest = self.0.pop();
        let dropped;
        (dropped, self.0) = self.0.iter().copied().partition(spoiled);
        self.0.extend(latest);
        dropped
    }
}

/// What a [`HarqBuffer`] knows of one code block.
#[derive(Clone, Debug, Default)]
pub(crate) struct CodeBlockState {
    /// How many LLRs, from the first on, are valid. The rest hold stale values and count as erasures.
    pub filled: usize,
    /// Its CRC has passed, and its bytes are valid.
    pub decoded: bool,
    pub history: History,
    /// The current transmission's LLRs have been added.
    pub is_combined: bool,
    /// The most iterations of an attempt in the current transmission.
    pub iterations: u8,
}

/// The storage of one transport block.
#[derive(Debug)]
pub(crate) struct Storage<'a> {
    shape: Shape,
    states: &'a mut [CodeBlockState],
    llrs: &'a mut [Llr],
    bytes: &'a mut [u8],
}

/// The storage of one code block.
#[derive(Debug)]
pub(crate) struct CodeBlockStorage<'a> {
    pub state: &'a mut CodeBlockState,
    /// [`Shape::llr_len`] of them, and slack.
    pub llrs: &'a mut [Llr],
    /// [`Shape::bytes_len`] of them.
    pub bytes: &'a mut [u8],
}

impl Storage<'_> {
    pub fn code_blocks(&mut self) -> impl ExactSizeIterator<Item = CodeBlockStorage<'_>> + Send {
        let shape = self.shape;
        let rooms =
            self.llrs.chunks_exact_mut(shape.llr_stride()).zip(self.bytes.chunks_exact_mut(shape.bytes_stride()));
        self.states.iter_mut().zip(rooms).map(move |(state, (llrs, bytes))| CodeBlockStorage {
            state,
            llrs,
            bytes: &mut bytes[..shape.bytes_len],
        })
    }
}

impl HarqBuffer {
    /// Allocates room for a TBS of up to `max_block_bits`: 4 to 6 bytes for each bit.
    ///
    /// NR's base graph 2 needs more room for each bit. The buffer has that room for a TBS of up to 200,000 bits, which
    /// is more than any MCS table gives with that graph.
    pub fn new(max_block_bits: usize) -> Result<Self, Error> {
        check_range("max_block_bits", max_block_bits, 8..=MAX_TBS, "a limit of this library")?;
        // The mother code rates are 1/3 and 1/5. An eighth is added for the next lifting size and the slack.
        let llr_len = 7 * max_block_bits / 2 + (9 * max_block_bits / 4).min(1 << 19) + (1 << 12);
        let code_blocks = max_block_bits.div_ceil(MIN_SEGMENT_BITS);
        Ok(Self {
            max_block_bits,
            shape: None,
            states: vec![CodeBlockState::default(); code_blocks].into(),
            llrs: Aligned::zeroed(llr_len + SLACK),
            bytes: Aligned::zeroed(max_block_bits / 8 + SPARE_BYTES_PER_CODE_BLOCK * code_blocks),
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

    /// Refuses a transport block that does not fit, or that is not the one in the buffer.
    pub(crate) fn check_admits(&self, shape: Shape) -> Result<(), Error> {
        const OWN: &str = "the HARQ buffer's max_block_bits";
        check_range("data", shape.tbs, 0..=self.max_block_bits, OWN)?;
        let fits = shape.code_blocks <= self.states.len()
            && shape.code_blocks * shape.llr_stride() <= self.llrs.len()
            && shape.code_blocks * shape.bytes_stride() <= self.bytes.len();
        require(fits, "harq", "is too small for this TBS at so low a code rate", OWN)?;
        let rule = "holds a transport block of another size or code; clear it for new data";
        require(self.shape.is_none_or(|held| held == shape), "harq", rule, "TS 38.321 §5.4.2.1")
    }

    /// Starts a transport block of this shape, or another transmission of the one in the buffer.
    pub(crate) fn admit(&mut self, shape: Shape) -> Result<Storage<'_>, Error> {
        self.check_admits(shape)?;
        let states = &mut self.states[..shape.code_blocks];
        match self.shape.replace(shape) {
            None => states.fill(CodeBlockState::default()),
            Some(_) => states.iter_mut().for_each(|state| (state.is_combined, state.iterations) = (false, 0)),
        }
        Ok(Storage { shape, states, llrs: &mut self.llrs, bytes: &mut self.bytes })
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
