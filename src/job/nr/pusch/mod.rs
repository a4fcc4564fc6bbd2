//! The `nr-pusch` job.

mod fields;
mod read;
mod receive;
mod repetition;

use super::carrier::NrCarrier;
use crate::job::cache::Cache;
use crate::job::carrier::CarrierSpec;
use crate::job::channel::{Channel, Submission, Transmit};
use crate::job::channels::ChannelSpec;
use crate::job::decoded::DecodedFields;
use crate::job::occasion::Occasion;
use crate::job::payload::{Bits, each};
use crate::nr::MAX_LAYERS;
use crate::nr::pusch::{Grant, MAX_RA_RNTI, Payload, Plan, Transmitter, Ulsch};
use crate::{ElementMap, Error, Explanation, Grid};

pub const SPEC: ChannelSpec = ChannelSpec {
    name: "nr-pusch",
    about: "An NR PUSCH (TS 38.211 §6.3.1).",
    groups: fields::GROUPS,
    read: read::read,
    harq_ack_fields: &["ack"],
};

#[derive(Debug)]
struct Pusch {
    carrier: NrCarrier,
    grant: Grant,
    payloads: [Bits; 4],
}

fn payload(payloads: &[Bits]) -> Payload<'_> {
    let [data, ack, csi1, csi2] = each(payloads);
    Payload::new(data.bytes()).with_ack(ack.bytes()).with_csi(csi1.bytes(), csi2.bytes())
}

impl Pusch {
    fn plan(&self) -> Result<Plan, Error> {
        Plan::new(&self.carrier.carrier, &self.grant)
    }

    fn plan_for(&self, Occasion { slot, rnti, rv, .. }: Occasion) -> Result<Plan, Error> {
        let ulsch = self.grant.ulsch.map(|ulsch| Ulsch { rv: rv.unwrap_or(ulsch.rv), ..ulsch });
        Plan::new(&self.carrier.carrier, &Grant { slot, ulsch, ..self.grant_for(rnti) })
    }

    /// The grant with one of the RNTIs that a benchmark counts through. Those of MsgA wrap sooner.
    fn grant_for(&self, rnti: u16) -> Grant {
        Grant { rnti: if self.grant.rapid.is_some() { rnti & MAX_RA_RNTI } else { rnti }, ..self.grant }
    }

    fn counts_of(&self, plan: &Plan) -> Result<Vec<(&'static str, usize)>, Error> {
        let mut counts = vec![
            ("prbs", plan.prbs().into()),
            ("block_bits", plan.block_bits()),
            ("codeword_bits", plan.codeword_bits()),
            ("g_ack", plan.ack().coded_bits),
            ("g_csi1", plan.csi1().coded_bits),
            ("g_csi2", plan.csi2().coded_bits),
        ];
        counts.extend(self.carrier.extension_count()?);
        Ok(counts)
    }

    fn cached_transmitter<'a>(&self, cache: &'a mut Cache) -> Result<&'a mut Transmitter, Error> {
        let carrier = self.carrier.carrier;
        cache.get_or_build(carrier, |isa| Transmitter::with_isa(&carrier, MAX_LAYERS, isa))
    }
}

impl Channel for Pusch {
    fn carrier(&self) -> &dyn CarrierSpec {
        &self.carrier
    }

    fn occasion(&self) -> Occasion {
        self.carrier.occasion(self.grant.rnti)
    }

    fn ports(&self) -> u8 {
        self.grant.ports()
    }

    fn layers(&self) -> u8 {
        self.grant.layers
    }

    fn payloads(&self) -> &[Bits] {
        &self.payloads
    }

    fn counts(&self) -> Result<Vec<(&'static str, usize)>, Error> {
        self.counts_of(&self.plan()?)
    }

    fn warnings(&self) -> Result<Vec<String>, Error> {
        Ok(self.plan()?.warnings())
    }

    fn element_map(&self, _: &[Bits]) -> Result<ElementMap, Error> {
        Ok(self.plan()?.element_map())
    }

    fn explain(&self, _: &[Bits]) -> Result<Explanation, Error> {
        self.carrier.explain(self.plan()?.explain())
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
        Ok(vec![("codeword", codeword)])
    }

    fn submission<'a>(&'a self, payloads: &'a [Bits]) -> Submission<'a> {
        self.carrier.submission(|work, rnti| work.push_pusch(&self.grant_for(rnti), &payload(payloads)))
    }

    fn expected(&self) -> DecodedFields {
        DecodedFields::new(&self.payloads).with(receive::expected_cg_uci(&self.grant))
    }

    fn receive(
        &self,
        cache: &mut Cache,
        occasion: Occasion,
        grids: &[Grid],
        decoded: &mut DecodedFields,
    ) -> Result<(), Error> {
        receive::receive(&self.plan_for(occasion)?, cache, &grids[0], decoded)
    }
}
