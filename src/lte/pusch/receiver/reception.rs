//! Decodes the fields of a PUSCH that has been demodulated.

use arrayvec::ArrayVec;

use super::Receiver;
use super::streams::LlrStreams;
use crate::bits::llr::Llr;
use crate::coding::Verdict;
use crate::error::{Error, check_len};
use crate::lte::pusch::{Grant, Plan, Share};
use crate::lte::uci::{Code, Decoder};
use crate::lte::ulsch;
use crate::receive::Measurements;
use crate::receive::harq::{BlockOutcome, HarqBuffer};
use crate::receive::transport_block::{Code as _, Transmission, TransportBlock};
use crate::signal::Modulation;

/// One received PUSCH. Its fields are decoded on request and in any order, so HARQ-ACK need not wait for data.
///
/// Each output is MSB first, and its length is its size in the grant rounded up to whole bytes. UCI is
/// [`Verdict::Failed`] if the DM-RS was not detected (DTX). Asking for a field that the grant lacks is an error.
#[derive(Debug)]
pub struct Reception<'a> {
    pub(super) receiver: &'a mut Receiver,
}

/// A UCI field's LLRs.
struct FieldLlrs<'a> {
    llrs: &'a [Llr],
    modulation: Modulation,
}

impl Reception<'_> {
    /// What was measured on the DM-RS: the SINR, the timing offset and the CFO.
    pub fn measurements(&self) -> Measurements {
        self.receiver.measurements
    }

    /// The plan, with what [`read_aul_uci`](Self::read_aul_uci) and [`set_cqi_bits`](Self::set_cqi_bits) changed.
    pub fn plan(&self) -> &Plan {
        &self.receiver.plan
    }

    /// In partial mode 1, whether the UE sent the second slot alone. The first then counts as erased.
    pub fn started_late(&self) -> bool {
        self.receiver.started_late()
    }

    /// Decodes HARQ-ACK.
    pub fn ack(&mut self, bytes: &mut [u8]) -> Result<Verdict, Error> {
        self.replicated("ack", self.plan().ack_code(), self.plan().ack(), |streams| &streams.ack, bytes)
    }

    /// Decodes RI or CRI.
    pub fn ri(&mut self, bytes: &mut [u8]) -> Result<Verdict, Error> {
        self.replicated("ri", self.plan().ri_code(), self.plan().ri(), |streams| &streams.ri, bytes)
    }

    /// Decodes CQI and PMI.
    pub fn cqi(&mut self, bytes: &mut [u8]) -> Result<Verdict, Error> {
        self.leading("cqi", self.plan().cqi(), bytes)
    }

    /// Sets the size of CQI and PMI, which follows from the decoded RI. That moves the UL-SCH's REs, so decode the data
    /// afterwards.
    pub fn set_cqi_bits(&mut self, bits: u16) -> Result<(), Error> {
        let mut grant = self.plan().grant;
        grant.uci.cqi_bits = bits;
        self.amend(&grant)?;
        self.receiver.streams.iter_mut().for_each(LlrStreams::invalidate);
        Ok(())
    }

    /// Decodes the AUL-UCI. If its CRC passes, its fields replace those in the [`plan`](Self::plan): the RNTI, the RV
    /// and those of [`Autonomous`](crate::lte::pusch::Autonomous). Read it before the data: it shows which HARQ buffer
    /// to use and which symbols were not sent.
    pub fn read_aul_uci(&mut self) -> Result<Verdict, Error> {
        let (mut aul_uci, mut grant) = (self.plan().aul_uci, self.plan().grant);
        let verdict = self.leading("aul", self.plan().aul_uci(), &mut aul_uci.bytes[..aul_uci.bits.div_ceil(8)])?;
        if verdict.is_reliable() {
            aul_uci.apply(&mut grant);
            self.amend(&grant)?;
        }
        Ok(verdict)
    }

    /// Decodes the transport block of `codeword` 0 or 1 into [`Plan::block_bits`] / 8 bytes.
    ///
    /// With `harq`, this transmission's LLRs are combined with those in the buffer and stored there.
    #[doc(alias = "UL-SCH", alias = "transport block")]
    pub fn data(
        &mut self,
        codeword: usize,
        bytes: &mut [u8],
        harq: Option<&mut HarqBuffer>,
    ) -> Result<BlockOutcome, Error> {
        let ([transmission], decoder) = self.transmissions([codeword])?;
        transmission.decode(decoder, harq, bytes)
    }

    /// The first stage of [`data`](Self::data): the transport block of `codeword`, whose code blocks any threads can
    /// decode into `harq`. Clear that buffer first unless this is a retransmission.
    pub fn transport_block<'a>(
        &'a mut self,
        codeword: usize,
        harq: &'a mut HarqBuffer,
    ) -> Result<TransportBlock<'a, ulsch::Decoder>, Error> {
        let ([transmission], decoder) = self.transmissions([codeword])?;
        transmission.begin(decoder, harq)
    }

    /// The same for both codewords at once, each with its own buffer.
    pub fn transport_blocks<'a>(
        &'a mut self,
        harq: [&'a mut HarqBuffer; 2],
    ) -> Result<[TransportBlock<'a, ulsch::Decoder>; 2], Error> {
        let (([first, second], decoder), [first_harq, second_harq]) = (self.transmissions([0, 1])?, harq);
        second_harq.check_admits(second.coding.shape())?;
        Ok([first.begin(decoder, first_harq)?, second.begin(decoder, second_harq)?])
    }

    /// The G LLRs of the UL-SCH of `codeword`, descrambled and deinterleaved: f_k of TS 36.212 §5.2.2.5, for a decoder
    /// of your own.
    ///
    /// They are in quarters of a nat, and positive means 0. A bit that HARQ-ACK overwrote, or that was not sent, is 0.
    #[doc(alias("LLR", "soft bits"))]
    pub fn data_llrs(&mut self, codeword: usize) -> Result<&[i8], Error> {
        let ([transmission], _) = self.transmissions([codeword])?;
        Ok(transmission.llrs())
    }

    /// Brings the LLRs of these `codewords` up to date, and touches no other's.
    fn transmissions<const N: usize>(
        &mut self,
        codewords: [usize; N],
    ) -> Result<([Transmission<'_, ulsch::Coding>; N], &mut ulsch::Decoder), Error> {
        let Receiver { plan, streams, data_decoder, max_iterations, measurements, .. } = self.receiver;
        let mut parts = ArrayVec::<_, N>::new();
        for codeword in codewords {
            let field = if codeword == 0 { "data" } else { "second_codeword.data" };
            let part = plan.codeword(codeword).ok_or(Error::absent(field))?;
            let coding = part.data_coding.ok_or(Error::absent(field))?;
            streams[codeword].erase(plan, part, plan.symbols.unsent);
            streams[codeword].split(plan, part)?;
            parts.push((field, coding, plan.leading_entries(part) * part.bits_per_re()));
        }
        let (streams, max_iterations, is_detected) = (&*streams, *max_iterations, measurements.detected);
        let transmissions = std::array::from_fn(|at| {
            let (field, coding, leading) = parts[at];
            Transmission { field, coding, llrs: &streams[codewords[at]].body[leading..], max_iterations, is_detected }
        });
        Ok((transmissions, data_decoder))
    }

    fn amend(&mut self, grant: &Grant) -> Result<(), Error> {
        self.receiver.plan = Plan::new(&self.receiver.plan.cell, grant)?;
        Ok(())
    }

    fn prepare(&mut self, field: &'static str, share: Share, bytes: &[u8]) -> Result<(), Error> {
        if share.payload_bits == 0 {
            return Err(Error::absent(field));
        }
        check_len(field, bytes.len(), share.payload_bits.div_ceil(8))?;
        let Receiver { plan, streams, .. } = self.receiver;
        plan.codewords.iter().flatten().zip(streams).try_for_each(|(codeword, streams)| streams.split(plan, codeword))
    }

    /// Decodes the CQI or the AUL-UCI, which precede the data of one codeword.
    fn leading(&mut self, field: &'static str, share: Share, bytes: &mut [u8]) -> Result<Verdict, Error> {
        self.prepare(field, share, bytes)?;
        let Receiver { plan, streams, uci_decoder, measurements, .. } = self.receiver;
        let with_uci =
            plan.codewords.iter().flatten().zip(&*streams).find(|(codeword, _)| codeword.carries_leading_uci);
        let source = with_uci.map(|(codeword, streams)| FieldLlrs {
            llrs: &streams.body[..plan.leading_entries(codeword) * codeword.bits_per_re()],
            modulation: codeword.modulation,
        });
        Ok(decode(uci_decoder, plan.leading_code(), share, source.filter(|_| measurements.detected), bytes))
    }

    /// Decodes RI or HARQ-ACK, which every codeword carries.
    fn replicated(
        &mut self,
        field: &'static str,
        code: Code,
        share: Share,
        pick: fn(&LlrStreams) -> &[Llr],
        bytes: &mut [u8],
    ) -> Result<Verdict, Error> {
        self.prepare(field, share, bytes)?;
        let Receiver { plan, streams, uci_decoder, measurements, combined, .. } = self.receiver;
        let mut sources = plan.codewords.iter().flatten().zip(&*streams).map(|(codeword, streams)| FieldLlrs {
            llrs: &pick(streams)[..share.elements * codeword.modulation.bits_per_symbol()],
            modulation: codeword.modulation,
        });
        let source = match [sources.next(), sources.next()] {
            [Some(first), Some(second)] => Some(first.merge(second, combined)),
            [only, _] => only,
        };
        let is_data = field == "ack"
            && matches!(code, Code::Corners { .. })
            && source.as_ref().is_some_and(|source| !source.is_at_corners());
        let verdict = decode(uci_decoder, code, share, source.filter(|_| measurements.detected), bytes);
        Ok(if is_data && verdict == Verdict::Detected { Verdict::Doubtful } else { verdict })
    }
}

impl<'a> FieldLlrs<'a> {
    /// Whether the symbols lie on the constellation's corners, where the placeholders x are ones and their LLRs
    /// negative. The test is ΣLLR ≤ −Σ|LLR| / 4, which data passes about one time in three. Without it, a few symbols
    /// have too few other bits to keep the DTX-to-ACK rate under the 1% of TS 36.104 §8.2.4.
    fn is_at_corners(&self) -> bool {
        // The first two placeholders select the outer half of each axis, so an error in the gain hardly affects them.
        let symbols = self.llrs.chunks_exact(self.modulation.bits_per_symbol());
        let placeholders = symbols.flat_map(|symbol| symbol.iter().skip(2).take(2));
        placeholders.map(|&llr| 4 * i32::from(llr) + i32::from(llr).abs()).sum::<i32>() <= 0
    }

    /// Adds the LLRs of two codewords' copies. Different modulations code the field differently, and then the copy with
    /// the larger LLRs is taken alone.
    fn merge(self, other: Self, sum: &'a mut [Llr]) -> Self {
        if self.modulation != other.modulation {
            let weight = |source: &Self| source.llrs.iter().map(|llr| u32::from(llr.unsigned_abs())).sum::<u32>();
            return std::cmp::max_by_key(self, other, weight);
        }
        let sum = &mut sum[..self.llrs.len()];
        sum.iter_mut().zip(self.llrs.iter().zip(other.llrs)).for_each(|(sum, (a, &b))| *sum = a.saturating_add(b));
        Self { llrs: sum, ..self }
    }
}

fn decode(decoder: &mut Decoder, code: Code, share: Share, source: Option<FieldLlrs>, bytes: &mut [u8]) -> Verdict {
    let Some(FieldLlrs { llrs, modulation }) = source else {
        bytes.fill(0);
        return Verdict::Failed;
    };
    decoder.decode(code, llrs, share.payload_bits, modulation, bytes)
}
