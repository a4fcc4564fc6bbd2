//! How a transport block divides into code blocks, and which of them are sent.

use std::ops::Range;

use crate::coding::crc::Polynomial;
use crate::coding::ldpc::{BaseGraph, Lifting};
use crate::error::{Error, check_range};
use crate::nr::pusch::{CodeBlockGroups, CodeRate};

/// L of the CRC that each of several code blocks carries.
pub(super) const CODE_BLOCK_CRC_BITS: usize = 24;

/// The greatest transport block that takes a 16-bit CRC.
const MAX_CRC16_TBS: usize = 3824;

/// The code blocks of a transport block (TS 38.212 §6.2.1 to §6.2.3, §5.2.2).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Segmentation {
    block_bits: u32,
    graph: BaseGraph,
    lifting: Lifting,
    message_bits: u16,
    code_blocks: u16,
    sent_code_blocks: u16,
    groups: Groups,
}

impl Segmentation {
    /// The greatest transport block: what TS 38.214 §6.1.4.2 gives for 275 PRBs, 4 layers, 256QAM and a rate just under 1.
    pub const MAX_BLOCK_BITS: usize = 1_376_264;

    /// Divides a transport block of `block_bits` bits whose first transmission had the target `rate`.
    pub fn new(block_bits: usize, rate: CodeRate, groups: Option<CodeBlockGroups>) -> Result<Self, Error> {
        check_range("data", block_bits, 8..=Self::MAX_BLOCK_BITS, "TS 38.214 §6.1.4.2")?;
        if !block_bits.is_multiple_of(8) {
            return Err(Error::not_allowed("data", block_bits, "a multiple of 8 bits", "TS 38.214 §6.1.4.2"));
        }
        let graph = choose_graph(block_bits, rate);
        let with_crc = block_bits + transport_crc(block_bits).bits();
        let longest = graph.message_columns() * Lifting::MAX;
        let (code_blocks, crc_bits) = match with_crc <= longest {
            true => (1, 0),
            false => (with_crc.div_ceil(longest - CODE_BLOCK_CRC_BITS), CODE_BLOCK_CRC_BITS),
        };
        if !with_crc.is_multiple_of(code_blocks) {
            let allowed = "a number of bits that, with its CRC, divides into equal code blocks";
            return Err(Error::not_allowed("data", block_bits, allowed, "TS 38.212 §5.2.2"));
        }
        let message_bits = with_crc / code_blocks + crc_bits;
        let groups = Groups::new(code_blocks as u16, groups)?;
        Ok(Self {
            block_bits: block_bits as u32,
            graph,
            lifting: Lifting::at_least(message_bits.div_ceil(filled_columns(graph, with_crc))),
            message_bits: message_bits as u16,
            code_blocks: code_blocks as u16,
            sent_code_blocks: groups.sent().map(|code_blocks| code_blocks.len() as u16).sum(),
            groups,
        })
    }

    /// A, the transport block's size.
    pub fn block_bits(&self) -> usize {
        self.block_bits as usize
    }

    /// The LDPC base graph's number: 1 or 2.
    pub fn base_graph(&self) -> u8 {
        match self.graph {
            BaseGraph::One => 1,
            BaseGraph::Two => 2,
        }
    }

    /// Z_c.
    pub fn lifting_size(&self) -> usize {
        self.lifting.size()
    }

    /// C.
    pub fn code_blocks(&self) -> usize {
        self.code_blocks.into()
    }

    /// C′, the code blocks in the groups that are sent.
    pub fn sent_code_blocks(&self) -> usize {
        self.sent_code_blocks.into()
    }

    /// The sum of K_r over the code blocks that are sent, filler bits included (TS 38.212 §6.3.2.4.1.1).
    pub fn sum_block_sizes(&self) -> usize {
        self.sent_code_blocks() * self.filled_bits()
    }

    pub(super) fn graph(&self) -> BaseGraph {
        self.graph
    }

    pub(super) fn lifting(&self) -> Lifting {
        self.lifting
    }

    /// The transport block's CRC.
    pub(super) fn transport_crc(&self) -> Polynomial {
        transport_crc(self.block_bits())
    }

    /// K′: a code block with its CRC.
    pub fn message_bits(&self) -> usize {
        self.message_bits.into()
    }

    /// K: a code block with its CRC and filler bits.
    pub(super) fn filled_bits(&self) -> usize {
        self.graph.message_columns() * self.lifting.size()
    }

    /// The numbers r of the code blocks that are sent, in order.
    pub(super) fn sent(&self) -> impl Iterator<Item = usize> + use<> {
        self.groups.sent().flatten()
    }

    /// How many code blocks are sent before code block `r`, if that is sent itself.
    pub(super) fn place_among_sent(&self, r: usize) -> Option<usize> {
        let before = self.groups.sent().map(|group| r.clamp(group.start, group.end) - group.start).sum();
        self.groups.sent().any(|group| group.contains(&r)).then_some(before)
    }

    /// The bit of the CBGTI field that sends code block `r`, or 0 without groups.
    pub(super) fn group_flag(&self, r: usize) -> u8 {
        let group = (1..self.groups.count).take_while(|&group| self.groups.start(group) <= r).count();
        ((1u16 << self.groups.field_bits) >> (group + 1)) as u8
    }
}

fn transport_crc(block_bits: usize) -> Polynomial {
    if block_bits > MAX_CRC16_TBS { Polynomial::Crc24A } else { Polynomial::Crc16 }
}

/// TS 38.212 §6.2.2.
fn choose_graph(block_bits: usize, rate: CodeRate) -> BaseGraph {
    let rate_at_most = |percent: u32| 100 * u32::from(rate.x2048()) <= 2048 * percent;
    if block_bits <= 292 || (block_bits <= MAX_CRC16_TBS && rate_at_most(67)) || rate_at_most(25) {
        BaseGraph::Two
    } else {
        BaseGraph::One
    }
}

/// K_b, which chooses the lifting size and nothing else.
fn filled_columns(graph: BaseGraph, bits_with_crc: usize) -> usize {
    match (graph, bits_with_crc) {
        (BaseGraph::One, _) | (BaseGraph::Two, 641..) => graph.message_columns(),
        (BaseGraph::Two, 561..) => 9,
        (BaseGraph::Two, 193..) => 8,
        (BaseGraph::Two, _) => 6,
    }
}

/// The code block groups (TS 38.214 §6.1.5.1). Without any, all code blocks form one group.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Groups {
    /// N, the length of the CBGTI field; 0 without groups.
    field_bits: u8,
    /// M.
    count: u8,
    /// M_1: the first groups, which have one code block more.
    longer: u8,
    /// K_2.
    code_blocks_each: u16,
    /// Bit m sends group m.
    sent: u8,
}

impl Groups {
    fn new(code_blocks: u16, groups: Option<CodeBlockGroups>) -> Result<Self, Error> {
        let Some(CodeBlockGroups { max, transmitted }) = groups else {
            return Ok(Self { field_bits: 0, count: 1, longer: 0, code_blocks_each: code_blocks, sent: 1 });
        };
        if !matches!(max, 2 | 4 | 6 | 8) {
            return Err(Error::not_allowed("cbg.max", max, "2, 4, 6 or 8", "TS 38.214 §6.1.5.1"));
        }
        let count = code_blocks.min(max.into());
        // Below this range, only groups that do not exist are sent.
        let allowed = 1 << (max - count as u8)..=u8::MAX >> (8 - max);
        check_range("cbg.transmitted", transmitted, allowed, "TS 38.214 §6.1.5.2")?;
        Ok(Self {
            field_bits: max,
            count: count as u8,
            longer: (code_blocks % count) as u8,
            code_blocks_each: code_blocks / count,
            sent: transmitted.reverse_bits() >> (8 - max),
        })
    }

    /// The code blocks of each group that is sent.
    fn sent(self) -> impl Iterator<Item = Range<usize>> {
        (0..self.count)
            .filter(move |group| self.sent >> group & 1 == 1)
            .map(move |group| self.start(group)..self.start(group + 1))
    }

    /// The first code block of `group`.
    fn start(self, group: u8) -> usize {
        usize::from(group) * usize::from(self.code_blocks_each) + usize::from(group.min(self.longer))
    }
}
