//! From the codeword's LLRs to those of each stream: the inverse of scrambling and multiplexing.

use crate::bits::llr::{self, Llr, MAX_ORDER};
use crate::bits::{SLACK, word_at};
use crate::error::Error;
use crate::nr::Carrier;
use crate::nr::pusch::Plan;
use crate::nr::pusch::multiplex::{Multiplexer, Stream, Streams};
use crate::signal::gold;
use crate::simd::{Aligned, Isa};

#[derive(Debug)]
pub(super) struct LlrStreams {
    isa: Isa,
    multiplexer: Multiplexer<Llr>,
    sequence: Aligned<u8>,
    codeword: Aligned<Llr>,
    /// HARQ-ACK, part 1, part 2 and data, one after the other. A codeword without UCI is not copied here.
    streams: Aligned<Llr>,
    lens: Streams<usize>,
}

impl LlrStreams {
    pub fn new(isa: Isa, carrier: &Carrier, layers: usize) -> Result<Self, Error> {
        let bits = MAX_ORDER * layers * carrier.subcarriers() * carrier.symbols();
        Ok(Self {
            isa,
            multiplexer: Multiplexer::new(MAX_ORDER * layers)?,
            sequence: Aligned::zeroed(bits / 8 + SLACK),
            codeword: Aligned::zeroed(bits + SLACK),
            // The REs that HARQ-ACK punctures count twice.
            streams: Aligned::zeroed(2 * bits + SLACK),
            lens: Streams::default(),
        })
    }

    /// Where the demodulator writes. It is padded by `SLACK`.
    pub fn codeword_mut(&mut self) -> &mut [Llr] {
        &mut self.codeword
    }

    pub fn descramble(&mut self, plan: &Plan) {
        gold::fill(self.isa, plan.scrambling_seed(), 0, plan.codeword_bits(), &mut self.sequence);
        llr::descramble(self.isa, &self.sequence, 0, plan.codeword_bits(), &mut self.codeword);
    }

    /// Takes the descrambled codeword apart, and may do so again for another size of UCI.
    pub fn split(&mut self, plan: &Plan) -> Result<(), Error> {
        let (layout, order) = (plan.multiplexing(), plan.grant.mcs.modulation.bits_per_symbol());
        let (counts, width) = (layout.counts(), order * plan.layers());
        self.lens = Streams::new(counts.data * width, counts.ack * width, counts.csi1 * width, counts.csi2 * width);
        if !self.has_uci() {
            return Ok(());
        }
        let (ack, rest) = self.streams.split_at_mut(self.lens.ack);
        let (csi1, rest) = rest.split_at_mut(self.lens.csi1);
        let (csi2, rest) = rest.split_at_mut(self.lens.csi2);
        let streams = Streams::new(&mut rest[..self.lens.data], &mut *ack, &mut *csi1, &mut *csi2);
        self.multiplexer.demultiplex(layout, width, &self.codeword[..plan.codeword_bits()], streams)?;
        for (stream, size, llrs) in
            [(Stream::Ack, plan.ack(), ack), (Stream::Csi1, plan.csi1(), csi1), (Stream::Csi2, plan.csi2(), csi2)]
        {
            if size.payload_bits == 1 && order > 1 {
                align_repeats(plan, stream, &self.sequence, llrs);
            }
        }
        Ok(())
    }

    /// One stream's LLRs. Those of data are padded by `SLACK`.
    pub fn get(&self, stream: Stream) -> &[Llr] {
        let Streams { ack, csi1, csi2, .. } = self.lens;
        match stream {
            Stream::Data if !self.has_uci() => &self.codeword,
            Stream::Data => &self.streams[ack + csi1 + csi2..],
            Stream::Ack => &self.streams[..ack],
            Stream::Csi1 => &self.streams[ack..][..csi1],
            Stream::Csi2 => &self.streams[ack + csi1..][..csi2],
        }
    }

    fn has_uci(&self) -> bool {
        self.lens.ack + self.lens.csi1 + self.lens.csi2 > 0
    }
}

/// Gives each placeholder y of a 1-bit `stream` the scrambling of the bit that it repeats (TS 38.211 §6.3.1.1).
fn align_repeats(plan: &Plan, stream: Stream, sequence: &[u8], llrs: &mut [Llr]) {
    let order = plan.grant.mcs.modulation.bits_per_symbol();
    let (width, mut elements_before, mut taken_before) = (order * plan.layers(), 0, 0);
    for row in plan.multiplexing().rows() {
        let start = if stream == Stream::Ack { row.ack_part(1).start } else { taken_before };
        row.visit(stream, |position, index| {
            let element = llrs[(start + index) * width..][..width].chunks_exact_mut(order);
            for (at, symbol) in ((elements_before + position) * width..).step_by(order).zip(element) {
                llr::align_repeat(word_at(sequence, at), symbol);
            }
        });
        elements_before += row.elements();
        taken_before += stream.of(row.counts());
    }
}
