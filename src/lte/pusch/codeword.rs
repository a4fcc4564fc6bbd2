//! From the payload to a scrambled codeword, as labels (TS 36.212 §5.2.2; TS 36.211 §5.3.1).

use std::ops::Range;

use super::interleave::{Content, Interleaver, Streams};
use super::plan::CodewordPlan;
use super::uci_resources::max_ack_or_ri_res;
use super::{Payload, Plan, Share};
use crate::bits::{SLACK, labels};
use crate::error::{Error, check_len};
use crate::lte::uci::{self, Code};
use crate::lte::{Cell, ulsch};
use crate::signal::gold;
use crate::simd::{Aligned, Isa};

/// The coders, and a buffer for each stream.
#[derive(Debug)]
pub(super) struct Encoder {
    isa: Isa,
    data_encoder: ulsch::Encoder,
    uci_encoder: uci::Encoder,
    interleaver: Interleaver,
    /// The CQI or AUL-UCI, then the data.
    body: Aligned<u8>,
    ri: Aligned<u8>,
    ack: Aligned<u8>,
    scrambling: Aligned<u8>,
    codeword: Aligned<u8>,
}

impl Encoder {
    /// For codewords of up to `layers` layers over a subframe, and so of twice as many over a slot.
    pub fn new(isa: Isa, cell: &Cell, layers: usize) -> Result<Self, Error> {
        let labels = layers * cell.subcarriers() * cell.symbols();
        let beside_dmrs = layers * max_ack_or_ri_res(cell);
        let buffer = |len| Aligned::zeroed(len + SLACK);
        Ok(Self {
            isa,
            data_encoder: ulsch::Encoder::new(isa, labels),
            uci_encoder: uci::Encoder::new(isa, labels.max(beside_dmrs)),
            interleaver: Interleaver::with_isa(cell.n_prb, isa)?,
            body: buffer(labels),
            ri: buffer(beside_dmrs),
            ack: buffer(beside_dmrs),
            scrambling: buffer(labels),
            codeword: buffer(labels),
        })
    }

    /// The labels (with slack) of codeword `q`, symbol by symbol with the layers interleaved; those of an empty entry
    /// are 0. The payload has passed [`check_payload`].
    pub fn encode(
        &mut self,
        plan: &Plan,
        q: usize,
        codeword: &CodewordPlan,
        payload: &Payload,
    ) -> Result<&[u8], Error> {
        let (layers, counts) = (codeword.layers, codeword.layout.counts());
        let (ri_code, ack_code) = (plan.ri_code(), plan.ack_code());
        encode_on_each_layer(&mut self.uci_encoder, ri_code, payload.ri, plan.ri(), codeword, &mut self.ri);
        encode_on_each_layer(&mut self.uci_encoder, ack_code, payload.ack, plan.ack(), codeword, &mut self.ack);
        self.encode_body(plan, codeword, payload, [payload.data, payload.second_data][q]);

        let (confined, data) = self.body[..(counts.confined + counts.data) * layers].split_at(counts.confined * layers);
        let streams = Streams::new(data, &self.ri[..counts.ri * layers], &self.ack[..counts.ack * layers], confined);
        let (count, order) = (plan.entries() * layers, codeword.modulation.bits_per_symbol());
        self.interleaver.interleave(&codeword.layout, layers, streams, &mut self.codeword[..count])?;

        gold::fill(self.isa, plan.scrambling_seed(q), 0, count * order, &mut self.scrambling);
        labels::xor_unpacked(self.isa, &self.scrambling, 0, order, count, &mut self.codeword);
        let (layout, labels) = (&codeword.layout, &mut self.codeword[..count]);
        if let Some(placeholders) = ri_code.placeholders(plan.ri().payload_bits, codeword.modulation) {
            rewrite(codeword, layout.ri_spans(), labels, |label| placeholders.resolve(label));
        }
        if let Some(placeholders) = ack_code.placeholders(plan.ack().payload_bits, codeword.modulation) {
            rewrite(codeword, layout.ack_spans(), labels, |label| placeholders.resolve(label));
        }
        if layout.empty_cells() > 0 {
            for column in 0..layout.matrix().columns() {
                let empty = layout.spans(column).filter(|(content, _)| *content == Content::Empty);
                rewrite(codeword, empty.map(|(_, rows)| (column, rows)), labels, |_| 0);
            }
        }
        Ok(&self.codeword)
    }

    fn encode_body(&mut self, plan: &Plan, codeword: &CodewordPlan, payload: &Payload, data: &[u8]) {
        let (bytes, bits) = match plan.aul_uci.bits {
            0 => (payload.cqi, plan.cqi().payload_bits),
            bits => (&plan.aul_uci.bytes[..], bits),
        };
        // Rate matching reads a circular buffer from its start, so the symbols dropped for overflow need not be
        // encoded.
        let leading_uci = plan.leading_entries(codeword) * codeword.layers;
        if leading_uci > 0 {
            self.uci_encoder.encode(plan.leading_code(), bytes, bits, codeword.modulation, leading_uci, &mut self.body);
        }
        if let Some(coding) = &codeword.data_coding {
            self.data_encoder.encode(coding, data, &mut self.body[leading_uci..]);
        }
    }
}

/// Changes the labels of some rows of some columns.
#[inline]
fn rewrite(
    codeword: &CodewordPlan,
    spans: impl Iterator<Item = (usize, Range<usize>)>,
    labels: &mut [u8],
    change: impl Fn(u8) -> u8,
) {
    for (column, rows) in spans {
        let at = |row: usize| (column * codeword.layout.matrix().rows() + row) * codeword.layers;
        labels[at(rows.start)..at(rows.end)].iter_mut().for_each(|label| *label = change(*label));
    }
}

/// RI and HARQ-ACK repeat each symbol on every layer.
fn encode_on_each_layer(
    encoder: &mut uci::Encoder,
    code: Code,
    bytes: &[u8],
    share: Share,
    codeword: &CodewordPlan,
    out: &mut [u8],
) {
    if share.elements == 0 {
        return;
    }
    encoder.encode(code, bytes, share.payload_bits, codeword.modulation, share.elements, out);
    match codeword.layers {
        1 => {}
        2 => repeat::<2>(out, share.sent()),
        _ => repeat::<4>(out, share.sent()),
    }
}

/// Repeats each of the first `count` of `labels`, which have slack.
#[inline]
fn repeat<const TIMES: usize>(labels: &mut [u8], count: usize) {
    const CHUNK: usize = 16;
    // From the end, so that no chunk overwrites one that is still to be read. The last reaches into the slack.
    for at in (0..count.div_ceil(CHUNK)).rev().map(|chunk| chunk * CHUNK) {
        let chunk: [u8; CHUNK] = bytemuck::pod_read_unaligned(&labels[at..][..CHUNK]);
        labels[TIMES * at..][..TIMES * CHUNK].copy_from_slice(chunk.map(|label| [label; TIMES]).as_flattened());
    }
}

pub(super) fn check_payload(plan: &Plan, payload: &Payload) -> Result<(), Error> {
    let uci = &plan.grant.uci;
    check_len("data", payload.data.len(), plan.block_bits(0) / 8)?;
    check_len("second_codeword.data", payload.second_data.len(), plan.block_bits(1) / 8)?;
    check_len("ack", payload.ack.len(), uci.ack_bits.div_ceil(8).into())?;
    check_len("ri", payload.ri.len(), uci.ri_bits.div_ceil(8).into())?;
    check_len("cqi", payload.cqi.len(), uci.cqi_bits.div_ceil(8).into())
}
