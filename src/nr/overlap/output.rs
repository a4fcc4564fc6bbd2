//! The transmissions that go out, and their bits in the order of TS 38.212 §6.3.1.1 and §6.3.2.1.

use super::bits::Bits;
use super::candidates::{Repeated, RepeatedUci};
use super::resource::is_sequence;
use super::selection::Selection;
use crate::error::{Error, check_len};
use crate::nr::{pucch, pusch, uci};

/// A spare byte takes the overhang of the last write.
type Field = [u8; uci::MAX_BITS.div_ceil(8) + 1];

/// Room for the UCI bits of any one transmission. It holds no pointer, so it may live on the stack.
#[derive(Clone, Debug)]
pub struct Buffer([Field; 3]);

impl Buffer {
    /// An empty buffer.
    pub const fn new() -> Self {
        Self([[0; size_of::<Field>()]; 3])
    }
}

impl Default for Buffer {
    fn default() -> Self {
        Self::new()
    }
}

/// A PUCCH to send.
#[derive(Clone, Debug)]
pub struct PucchOutput<'a> {
    pub(super) grant: pucch::Grant,
    pub(super) repeated: Option<&'a Repeated<'a>>,
    pub(super) ack: Bits<'a>,
    /// The positive SR's place among the K occasions, from 1; 0 if there is none.
    pub(super) request: u8,
    pub(super) request_bits: u8,
    pub(super) csi: Selection<'a>,
}

impl PucchOutput<'_> {
    /// The grant, for [`pucch::Plan::new`] on the configuration's carrier.
    pub fn grant(&self) -> &pucch::Grant {
        &self.grant
    }

    /// O_SR, the bits that follow HARQ-ACK in formats 2 to 4.
    pub fn request_bits(&self) -> usize {
        self.request_bits.into()
    }

    /// Assembles HARQ-ACK, the SR and CSI in `buffer`. It fails if a candidate's bytes do not match its length.
    pub fn payload<'b>(&self, buffer: &'b mut Buffer) -> Result<pucch::Payload<'b>, Error> {
        let has = |uci| self.repeated.is_some_and(|pucch| pucch.uci == uci);
        let (repeated, csi2) = self.repeated.map(|pucch| (pucch.bits, pucch.csi2)).unwrap_or_default();
        let (early, late) =
            if has(RepeatedUci::Ack) { (repeated, Bits::default()) } else { (Bits::default(), repeated) };
        let request = [(u16::from(self.request) << (8 - self.request_bits)) as u8];
        let request = Bits::new(&request[..self.request_bits.min(1).into()], self.request_bits.into());

        let head = [("repeated.bits", early), ("ack.bits", self.ack), ("requests", request), ("repeated.bits", late)];
        let [first, second, _] = &mut buffer.0;
        let first = concatenate(first, head.into_iter().chain(self.csi.part1().map(|bits| ("reports.part1", bits))))?;
        let part2 = self.csi.part2().map(|bits| ("reports.part2", bits));
        let second = concatenate(second, [("repeated.csi2", csi2)].into_iter().chain(part2))?;
        let sr = is_sequence(&self.grant.resource) && (self.request > 0 || has(RepeatedUci::Request));
        Ok(pucch::Payload::new(first).with_csi2(second).with_sr(sr))
    }
}

/// A PUSCH to send.
#[derive(Clone, Debug)]
pub struct PuschOutput<'a> {
    pub(super) grant: pusch::Grant,
    pub(super) candidate: usize,
    pub(super) cell: u8,
    pub(super) ack: Bits<'a>,
    pub(super) csi: Selection<'a>,
}

impl PuschOutput<'_> {
    /// The grant with its UCI, for [`pusch::Plan::new`] on the candidate's carrier.
    pub fn grant(&self) -> &pusch::Grant {
        &self.grant
    }

    /// Its index in [`Candidates::puschs`](super::Candidates::puschs).
    pub fn candidate(&self) -> usize {
        self.candidate
    }

    /// Its `ServCellIndex`.
    pub fn cell(&self) -> u8 {
        self.cell
    }

    /// Assembles the UCI in `buffer`, beside the transport block `data`, which is empty without UL-SCH.
    /// It fails if a candidate's bytes do not match its length.
    pub fn payload<'b>(&self, data: &'b [u8], buffer: &'b mut Buffer) -> Result<pusch::Payload<'b>, Error> {
        let [ack, csi1, csi2] = &mut buffer.0;
        let ack = concatenate(ack, [("ack.bits", self.ack)].into_iter())?;
        let csi1 = concatenate(csi1, self.csi.part1().map(|bits| ("reports.part1", bits)))?;
        let csi2 = concatenate(csi2, self.csi.part2().map(|bits| ("reports.part2", bits)))?;
        Ok(pusch::Payload::new(data).with_ack(ack).with_csi(csi1, csi2))
    }
}

/// Joins named pieces that a plan has held to 1706 bits in all, and clears the spare bits of the last byte.
fn concatenate<'b, 'p>(
    field: &'b mut Field,
    pieces: impl Iterator<Item = (&'static str, Bits<'p>)>,
) -> Result<&'b [u8], Error> {
    let mut len = 0;
    field[0] = 0;
    for (name, bits) in pieces {
        check_len(name, bits.bytes().len(), bits.len().div_ceil(8))?;
        for (index, &byte) in bits.bytes().iter().enumerate() {
            let count = (bits.len() - 8 * index).min(8);
            let [high, low] = (u16::from(byte) >> (8 - count) << (16 - count) >> (len % 8)).to_be_bytes();
            field[len / 8] |= high;
            field[len / 8 + 1] = low;
            len += count;
        }
    }
    Ok(&field[..len.div_ceil(8)])
}
