//! Decodes the fields of a PUSCH that has been demodulated.

use super::Receiver;
use crate::coding::Verdict;
use crate::error::{Error, check_len};
use crate::nr::pusch::multiplex::Stream;
use crate::nr::pusch::{CgUci, Grant, Plan};
use crate::nr::uci;
use crate::nr::ulsch::{Coding, Decoder};
use crate::receive::Measurements;
use crate::receive::harq::{BlockOutcome, HarqBuffer};
use crate::receive::transport_block::{Transmission, TransportBlock};

/// Room for the largest UCI field, and a spare byte for shifting it.
type Field = [u8; uci::MAX_BITS.div_ceil(8) + 1];

/// One received PUSCH. Its fields are decoded on request and in any order, so HARQ-ACK need not wait for data.
///
/// Each output is packed MSB first, in exactly the bytes that its size in the grant needs. UCI is
/// [`Verdict::Failed`] if the DM-RS was not detected. Asking for a field that the grant lacks is an error.
#[derive(Debug)]
pub struct Reception<'a> {
    pub(super) receiver: &'a mut Receiver,
}

impl Reception<'_> {
    /// The channel measurements from the DM-RS.
    pub fn measurements(&self) -> Measurements {
        self.receiver.measurements
    }

    /// The plan, with what [`read_cg_uci`](Self::read_cg_uci) and [`set_csi2_bits`](Self::set_csi2_bits) changed.
    pub fn plan(&self) -> &Plan {
        &self.receiver.plan
    }

    /// Decodes HARQ-ACK.
    pub fn ack(&mut self, bytes: &mut [u8]) -> Result<Verdict, Error> {
        let uci = self.plan().grant.uci;
        self.uci_field("ack", Stream::Ack, uci.cg_uci.as_ref().map_or(0, CgUci::bits), uci.ack_bits, bytes)
    }

    /// Decodes CSI part 1.
    pub fn csi1(&mut self, bytes: &mut [u8]) -> Result<Verdict, Error> {
        self.uci_field("csi1", Stream::Csi1, 0, self.plan().grant.uci.csi1_bits, bytes)
    }

    /// Decodes CSI part 2.
    pub fn csi2(&mut self, bytes: &mut [u8]) -> Result<Verdict, Error> {
        self.uci_field("csi2", Stream::Csi2, 0, self.plan().grant.uci.csi2_bits, bytes)
    }

    /// Sets the size of CSI part 2, as the decoded part 1 tells it. That moves the data, so decode the data after it.
    ///
    /// Plan with any size beforehand; but on a PUSCH without data, part 1 depends on whether there is a part 2 at all.
    pub fn set_csi2_bits(&mut self, bits: u16) -> Result<(), Error> {
        self.amend(|grant| grant.uci.csi2_bits = bits)
    }

    /// Decodes the CG-UCI. Unless that fails, its fields and its RV replace those in the
    /// [`plan`](Self::plan), where they tell which HARQ buffer the data belongs to.
    pub fn read_cg_uci(&mut self) -> Result<Verdict, Error> {
        let planned = self.plan().grant.uci.cg_uci.ok_or(Error::absent("cg_uci"))?;
        let (verdict, joint) = self.decode(Stream::Ack);
        if verdict != Verdict::Failed {
            let (cg_uci, rv) = planned.read(&joint);
            self.amend(|grant| {
                grant.uci.cg_uci = Some(cg_uci);
                grant.ulsch.iter_mut().for_each(|ulsch| ulsch.rv = rv);
            })?;
        }
        Ok(verdict)
    }

    /// Decodes the transport block into [`Plan::block_bits`] / 8 bytes.
    ///
    /// With `harq`, this transmission is combined with those that the buffer holds, and added to them.
    pub fn data(&mut self, bytes: &mut [u8], harq: Option<&mut HarqBuffer>) -> Result<BlockOutcome, Error> {
        let (transmission, decoder) = self.transmission()?;
        transmission.decode(decoder, harq, bytes)
    }

    /// The first stage of [`data`](Self::data): the transport block, whose code blocks any threads can decode into
    /// `harq`. Clear that buffer first unless this is a retransmission.
    pub fn transport_block<'a>(&'a mut self, harq: &'a mut HarqBuffer) -> Result<TransportBlock<'a, Decoder>, Error> {
        let (transmission, decoder) = self.transmission()?;
        transmission.begin(decoder, harq)
    }

    /// The G LLRs of the UL-SCH, descrambled and demultiplexed: g_k of TS 38.212 §6.2.6, for a decoder of your own.
    ///
    /// They are in quarters of a nat, and positive means 0. A bit that HARQ-ACK punctured is 0.
    #[doc(alias("LLR", "soft bits"))]
    pub fn data_llrs(&mut self) -> Result<&[i8], Error> {
        Ok(self.transmission()?.0.llrs())
    }

    fn transmission(&mut self) -> Result<(Transmission<'_, Coding>, &mut Decoder), Error> {
        let Receiver { plan, streams, data_decoder, max_iterations, measurements, .. } = self.receiver;
        let transmission = Transmission {
            field: "data",
            coding: plan.data_coding.ok_or(Error::absent("data"))?,
            llrs: streams.get(Stream::Data),
            max_iterations: *max_iterations,
            is_detected: measurements.detected,
        };
        Ok((transmission, data_decoder))
    }

    fn amend(&mut self, change: impl FnOnce(&mut Grant)) -> Result<(), Error> {
        let Receiver { plan, streams, .. } = self.receiver;
        let mut grant = plan.grant;
        change(&mut grant);
        let amended = Plan::new(&plan.carrier, &grant)?;
        if grant.uci.csi2_bits != plan.grant.uci.csi2_bits {
            streams.split(&amended)?;
        }
        *plan = amended;
        Ok(())
    }

    /// The `bits` bits of a stream that follow its first `skipped`.
    fn uci_field(
        &mut self,
        field: &'static str,
        stream: Stream,
        skipped: usize,
        bits: u16,
        bytes: &mut [u8],
    ) -> Result<Verdict, Error> {
        if bits == 0 {
            return Err(Error::absent(field));
        }
        check_len(field, bytes.len(), bits.div_ceil(8).into())?;
        let (verdict, decoded) = self.decode(stream);
        for (byte, pair) in bytes.iter_mut().zip(decoded[skipped / 8..].windows(2)) {
            *byte = (u16::from_be_bytes([pair[0], pair[1]]) << (skipped % 8) >> 8) as u8;
        }
        // Padding may follow (TS 38.212 §6.3.2.1.1).
        bytes[bytes.len() - 1] &= 0xff << (bits.wrapping_neg() % 8);
        Ok(verdict)
    }

    fn decode(&mut self, stream: Stream) -> (Verdict, Field) {
        let Receiver { plan, streams, uci_decoder, measurements, .. } = self.receiver;
        let mut field = [0; size_of::<Field>()];
        let verdict = plan.uci_coding(stream).filter(|_| measurements.detected).map_or(Verdict::Failed, |coding| {
            uci_decoder.decode(coding, streams.get(stream), &mut field[..coding.payload_bits().div_ceil(8)])
        });
        (verdict, field)
    }
}
