//! The `nr-pucch` job.

mod fields;
mod read;
mod resource;

use super::carrier::NrCarrier;
use crate::job::cache::Cache;
use crate::job::carrier::CarrierSpec;
use crate::job::channel::{Channel, Submission, Transmit};
use crate::job::channels::ChannelSpec;
use crate::job::decoded::DecodedFields;
use crate::job::occasion::Occasion;
use crate::job::payload::{Bits, Role, each};
use crate::nr::pucch::{Format, Grant, Payload, Plan, Receiver, Transmitter};
use crate::{ElementMap, Error, Explanation, Grid, Verdict};

pub const SPEC: ChannelSpec = ChannelSpec {
    name: "nr-pucch",
    about: "An NR PUCCH of format 0 to 4 (TS 38.211 §6.3.2).",
    groups: fields::GROUPS,
    read: read::read,
    harq_ack_fields: &["ack"],
};

#[derive(Debug)]
struct Pucch {
    carrier: NrCarrier,
    grant: Grant,
    /// `ack` and `sr` for formats 0 and 1, and `uci` and `csi2` for the others.
    payloads: [Bits; 4],
}

/// The bits that [`Grant::uci_bits`] counts.
fn first_part<'a>(ack: &'a Bits, uci: &'a Bits) -> &'a Bits {
    if ack.len() > 0 { ack } else { uci }
}

fn payload(payloads: &[Bits]) -> Payload<'_> {
    let [ack, sr, uci, csi2] = each(payloads);
    Payload::new(first_part(ack, uci).bytes()).with_csi2(csi2.bytes()).with_sr(sr.is_set())
}

impl Pucch {
    fn plan(&self) -> Result<Plan, Error> {
        Plan::new(&self.carrier.carrier, &self.grant)
    }

    fn plan_for(&self, Occasion { slot, rnti, .. }: Occasion) -> Result<Plan, Error> {
        Plan::new(&self.carrier.carrier, &Grant { slot, rnti, ..self.grant })
    }

    /// Whether there is only an SR, and that is negative.
    fn is_silent(&self, payloads: &[Bits]) -> bool {
        self.grant.uci_bits == 0 && !payload(payloads).sr
    }

    fn cached_transmitter<'a>(&self, cache: &'a mut Cache) -> Result<&'a mut Transmitter, Error> {
        let carrier = self.carrier.carrier;
        cache.get_or_build(carrier, |isa| Transmitter::with_isa(&carrier, isa))
    }
}

impl Channel for Pucch {
    fn carrier(&self) -> &dyn CarrierSpec {
        &self.carrier
    }

    fn occasion(&self) -> Occasion {
        self.carrier.occasion(self.grant.rnti)
    }

    fn payloads(&self) -> &[Bits] {
        &self.payloads
    }

    fn counts(&self) -> Result<Vec<(&'static str, usize)>, Error> {
        let plan = self.plan()?;
        let mut counts = vec![
            ("prbs", plan.prbs().into()),
            ("codeword_bits", plan.codeword_bits()),
            ("g_csi2", plan.csi2_coded_bits()),
        ];
        counts.extend(self.carrier.extension_count()?);
        Ok(counts)
    }

    fn element_map(&self, payloads: &[Bits]) -> Result<ElementMap, Error> {
        let mut map = self.plan()?.element_map();
        map.withhold(|_| self.is_silent(payloads));
        Ok(map)
    }

    fn explain(&self, payloads: &[Bits]) -> Result<Explanation, Error> {
        let mut words = self.plan()?.explain();
        if self.is_silent(payloads) {
            words.say("Not sent", "the whole PUCCH, since there is no HARQ-ACK and no positive SR (TS 38.213 §9.2.4)");
        }
        self.carrier.explain(words)
    }

    fn transmitter<'a>(&'a self, cache: &'a mut Cache) -> Result<Transmit<'a>, Error> {
        let transmitter = self.cached_transmitter(cache)?;
        Ok(Box::new(|occasion, payloads, grids| {
            transmitter.transmit(&self.plan_for(occasion)?, &payload(payloads), &mut grids[0])
        }))
    }

    fn codewords(&self, cache: &mut Cache, payloads: &[Bits]) -> Result<Vec<(&'static str, Vec<u8>)>, Error> {
        let plan = self.plan()?;
        let mut codeword = vec![0; plan.codeword_bits().div_ceil(8)];
        self.cached_transmitter(cache)?.codeword(&plan, &payload(payloads), &mut codeword)?;
        Ok(if codeword.is_empty() { vec![] } else { vec![("codeword", codeword)] })
    }

    fn submission<'a>(&'a self, payloads: &'a [Bits]) -> Submission<'a> {
        self.carrier.submission(|work, rnti| work.push_pucch(&Grant { rnti, ..self.grant }, &payload(payloads)))
    }

    fn expected(&self) -> DecodedFields {
        let mut decoded = DecodedFields::new(&self.payloads);
        // Beside HARQ-ACK, format 1 tells of an SR by the choice of resource alone (TS 38.213 §9.2.5.1).
        let hides_request = matches!(self.grant.resource.format, Format::One(_)) && self.grant.uci_bits > 0;
        decoded.uci.retain(|field| field.bits.role != Role::Request || !hides_request);
        decoded
    }

    fn receive(
        &self,
        cache: &mut Cache,
        occasion: Occasion,
        grids: &[Grid],
        decoded: &mut DecodedFields,
    ) -> Result<(), Error> {
        let (plan, carrier, antennas) = (self.plan_for(occasion)?, self.carrier.carrier, grids[0].layers() as u8);
        let receiver = cache.get_or_build((carrier, antennas), |isa| Receiver::with_isa(&carrier, antennas, isa))?;
        let mut reception = receiver.receive(&plan, &grids[0])?;
        decoded.measurements = reception.measurements();
        decoded.decode_uci("ack", |bytes| reception.uci(bytes))?;
        decoded.decode_uci("sr", |bytes| {
            bytes[0] = u8::from(reception.sr()?) << 7;
            Ok(if reception.measurements().detected { Verdict::Detected } else { Verdict::Failed })
        })?;
        decoded.decode_uci("uci", |bytes| reception.uci(bytes))?;
        decoded.decode_uci("csi2", |bytes| reception.csi2(bytes))
    }
}
