//! From the payload to the scrambled codeword, as labels (TS 38.212 §6.2, §6.3.2; TS 38.211 §6.3.1.1).

use std::ops::Range;

use super::multiplex::{Multiplexer, Row, Stream, Streams};
use super::{Payload, Plan};
use crate::bits::{SLACK, labels, word_at};
use crate::coding::short::Placeholders;
use crate::error::{Error, check_len};
use crate::nr::carrier::MAX_SUBCARRIERS;
use crate::nr::{Carrier, uci, ulsch};
use crate::signal::{Modulation, gold};
use crate::simd::{Aligned, Isa};

/// The most REs of one layer in a [`Run`]. Their labels stay in the first-level cache from one step to the next.
pub(super) const MAX_RUN_ELEMENTS: usize = MAX_SUBCARRIERS;

/// Consecutive symbols of one hop, which pass through each step together so that narrow ones share its fixed cost.
pub(super) struct Run<'a> {
    /// Their numbers in the slot.
    pub symbols: Range<usize>,
    /// The REs of data and UCI in each.
    pub elements: usize,
    /// Padded by `SLACK`, with the layers interleaved.
    pub labels: &'a [u8],
}

/// The coders, and a buffer for each stream.
#[derive(Debug)]
pub(super) struct Encoder {
    isa: Isa,
    data_encoder: ulsch::Encoder,
    uci_encoder: uci::Encoder,
    multiplexer: Multiplexer<u8>,
    data: Aligned<u8>,
    /// The labels of HARQ-ACK, part 1 and part 2, one after the other.
    uci_labels: Aligned<u8>,
    /// Each coded UCI stream in turn, then the scrambling sequence.
    packed: Aligned<u8>,
    symbol: Aligned<u8>,
    /// CG-UCI and HARQ-ACK before they are coded.
    joint: Aligned<u8>,
}

impl Encoder {
    pub fn new(isa: Isa, carrier: &Carrier, layers: usize) -> Result<Self, Error> {
        let symbol_labels = carrier.subcarriers() * layers;
        let slot_labels = symbol_labels * carrier.symbols();
        Ok(Self {
            isa,
            data_encoder: ulsch::Encoder::new(isa, slot_labels),
            uci_encoder: uci::Encoder::new(isa, 8 * slot_labels),
            multiplexer: Multiplexer::new(layers)?,
            data: Aligned::zeroed(slot_labels + SLACK),
            // HARQ-ACK may puncture part 2, so UCI can have more labels than the slot.
            uci_labels: Aligned::zeroed(2 * slot_labels + SLACK),
            packed: Aligned::zeroed(slot_labels + SLACK),
            symbol: Aligned::zeroed(symbol_labels + SLACK),
            joint: Aligned::zeroed(uci::MAX_BITS / 8 + SLACK),
        })
    }

    /// Calls `deliver` for each run of the PUSCH's symbols in turn. A payload of the wrong size is refused before that.
    pub fn encode(&mut self, plan: &Plan, payload: &Payload, mut deliver: impl FnMut(Run)) -> Result<(), Error> {
        check_payload(plan, payload)?;
        self.code_streams(plan, payload);
        gold::fill(self.isa, plan.scrambling_seed(), 0, plan.codeword_bits(), &mut self.packed);

        let modulation = plan.grant.mcs.modulation;
        let (layers, order) = (plan.layers(), modulation.bits_per_symbol());
        let counts = plan.multiplexing().counts();
        let (ack, csi) = self.uci_labels.split_at(counts.ack * layers);
        let (csi1, csi2) = csi.split_at(counts.csi1 * layers);
        let mut uci_labels = Streams::new(&[][..], ack, csi1, csi2);
        let (mut data_done, mut bits_done) = (0, 0);
        let (mut symbol, mut rows) = (usize::from(plan.grant.symbols.start), plan.multiplexing().rows());
        while let [row, later @ ..] = rows {
            let symbols = symbol..symbol + 1 + followers(plan, symbol, row, later);
            (symbol, rows) = (symbols.end, &rows[symbols.len()..]);
            let (data, count) = (&mut self.data[data_done..], symbols.len() * row.elements() * layers);
            if row.has_uci() {
                let parts = Streams { data: &*data, ..uci_labels }.split_front(row, layers);
                uci_labels.csi1 = &uci_labels.csi1[parts.csi1.len()..];
                uci_labels.csi2 = &uci_labels.csi2[parts.csi2.len()..];
                self.multiplexer.merge_row(row, layers, parts, &mut self.symbol[..count]);
                labels::xor_unpacked(self.isa, &self.packed, bits_done, order, count, &mut self.symbol);
                if has_placeholders(plan) {
                    let scrambler = Rescrambler { sequence: &self.packed, first_bit: bits_done, modulation, layers };
                    scrambler.resolve(plan, row, parts, &mut self.symbol);
                }
                data_done += parts.data.len();
                deliver(Run { symbols, elements: row.elements(), labels: &self.symbol });
            } else {
                labels::xor_unpacked(self.isa, &self.packed, bits_done, order, count, data);
                data_done += count;
                deliver(Run { symbols, elements: row.elements(), labels: data });
            }
            bits_done += count * order;
        }
        Ok(())
    }

    fn code_streams(&mut self, plan: &Plan, payload: &Payload) {
        if let Some(coding) = &plan.data_coding {
            self.data_encoder.encode(coding, payload.data, &mut self.data);
        }
        // TS 38.212 §6.3.2.1.1 pads HARQ-ACK with zeros.
        let padded_ack = [payload.ack.first().map_or(0, |byte| byte & 0x80)];
        let is_padded = plan.ack().payload_bits > usize::from(plan.grant.uci.ack_bits);
        let ack = match plan.grant.uci.cg_uci.zip(plan.grant.ulsch) {
            Some((cg_uci, ulsch)) => {
                &cg_uci.join(ulsch.rv, payload.ack, &mut self.joint)[..plan.ack().payload_bits.div_ceil(8)]
            }
            None if is_padded => &padded_ack,
            None => payload.ack,
        };
        let payloads = [ack, payload.csi1, payload.csi2];

        let (order, mut done) = (plan.grant.mcs.modulation.bits_per_symbol(), 0);
        for ((coding, bytes), size) in plan.uci_codings.iter().zip(payloads).zip([plan.ack(), plan.csi1(), plan.csi2()])
        {
            let Some(coding) = coding else { continue };
            self.uci_encoder.encode(coding, bytes, &mut self.packed);
            let count = size.elements * plan.layers();
            labels::unpack(self.isa, &self.packed, 0, order, count, &mut self.uci_labels[done..]);
            done += count;
        }
    }
}

/// How many of the `later` rows join `row`, the slot's `symbol`, in a run. A symbol with UCI is a run of its own.
#[inline]
fn followers(plan: &Plan, symbol: usize, row: &Row, later: &[Row]) -> usize {
    if row.has_uci() {
        return 0;
    }
    let joins = |&(next, before): &(&Row, usize)| {
        next.elements() == row.elements()
            && !next.has_uci()
            && symbol + before != plan.second_hop
            && (before + 1) * row.elements() <= MAX_RUN_ELEMENTS
    };
    later.iter().zip(1..).take_while(joins).count()
}

fn check_payload(plan: &Plan, payload: &Payload) -> Result<(), Error> {
    let uci = &plan.grant.uci;
    check_len("data", payload.data.len(), plan.block_bits() / 8)?;
    check_len("ack", payload.ack.len(), uci.ack_bits.div_ceil(8).into())?;
    check_len("csi1", payload.csi1.len(), uci.csi1_bits.div_ceil(8).into())?;
    check_len("csi2", payload.csi2.len(), uci.csi2_bits.div_ceil(8).into())
}

/// Whether any UCI has the placeholder bits x and y, which pad 1 or 2 bits to a whole modulation symbol (TS 38.212
/// §5.3.3.1, §5.3.3.2).
#[inline]
fn has_placeholders(plan: &Plan) -> bool {
    let short = 1..plan.grant.mcs.modulation.bits_per_symbol().min(3);
    [plan.ack(), plan.csi1(), plan.csi2()].iter().any(|size| short.contains(&size.payload_bits))
}

/// Scrambles one symbol's 1- and 2-bit UCI afresh, with its placeholders.
struct Rescrambler<'a> {
    sequence: &'a [u8],
    first_bit: usize,
    modulation: Modulation,
    layers: usize,
}

impl Rescrambler<'_> {
    fn resolve(&self, plan: &Plan, row: &Row, parts: Streams<&[u8]>, symbol: &mut [u8]) {
        let order = self.modulation.bits_per_symbol();
        // HARQ-ACK comes last, since it may puncture part 2.
        for (stream, size) in [(Stream::Csi1, plan.csi1()), (Stream::Csi2, plan.csi2()), (Stream::Ack, plan.ack())] {
            let coded = stream.of(parts);
            if size.payload_bits > 2 || coded.is_empty() {
                continue;
            }
            let placeholders = Placeholders::new(self.modulation, size.payload_bits == 1);
            row.visit(stream, |position, index| {
                for (at, label) in (position * self.layers..).zip(&coded[index * self.layers..][..self.layers]) {
                    let scrambled = label ^ word_at(self.sequence, self.first_bit + at * order) as u8;
                    symbol[at] = placeholders.resolve(scrambled);
                }
            });
        }
    }
}
