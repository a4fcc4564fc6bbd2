//! The `nr-srs` job.

mod fields;
mod read;

use serde_json::{Value, json};

use super::carrier::NrCarrier;
use crate::job::cache::Cache;
use crate::job::carrier::CarrierSpec;
use crate::job::channel::{Channel, Submission, Transmit};
use crate::job::channels::ChannelSpec;
use crate::job::decoded::{DecodedFields, Finding, decibels, round};
use crate::job::inspection::Planned;
use crate::job::occasion::Occasion;
use crate::job::payload::Bits;
use crate::job::sounding;
use crate::nr::srs::{Grant, Plan, PrecodingChoice, PrecodingLimits, Receiver, Transmitter};
use crate::{ElementMap, Error, Explanation, Grid};

pub const SPEC: ChannelSpec = ChannelSpec {
    name: "nr-srs",
    about: "An NR sounding reference signal (TS 38.211 §6.4.1.4).",
    groups: fields::GROUPS,
    read: read::read,
    harq_ack_fields: &[],
};

#[derive(Debug)]
struct Srs {
    plan: Plan,
    carrier: NrCarrier,
    shift_spacing: u8,
    limits: PrecodingLimits,
}

/// The rank and the TPMI that suit the channel, if the SRS was detected.
#[derive(Debug, Default)]
struct BestPrecoding(Option<PrecodingChoice>);

impl Srs {
    fn plan_for(&self, Occasion { frame, slot, .. }: Occasion) -> Result<Plan, Error> {
        Plan::new(self.plan.carrier(), &Grant { frame, slot, ..*self.plan.grant() })
    }
}

impl Channel for Srs {
    fn carrier(&self) -> &dyn CarrierSpec {
        &self.carrier
    }

    /// An SRS does not depend on the RNTI.
    fn occasion(&self) -> Occasion {
        Occasion { period: self.plan.period().into(), ..self.carrier.occasion(1) }
    }

    fn moves_between_occasions(&self) -> bool {
        true
    }

    fn ports(&self) -> u8 {
        self.plan.ports()
    }

    fn layers(&self) -> u8 {
        1
    }

    fn counts(&self) -> Result<Vec<(&'static str, usize)>, Error> {
        let mut counts = sounding::counts(self.plan.allocations(), self.plan.sequence_len());
        counts.extend(self.carrier.extension_count()?);
        Ok(counts)
    }

    fn element_map(&self, _: &[Bits]) -> Result<ElementMap, Error> {
        Ok(self.plan.element_map())
    }

    fn explain(&self, _: &[Bits]) -> Result<Explanation, Error> {
        self.carrier.explain(self.plan.explain())
    }

    fn transmitter<'a>(&'a self, cache: &'a mut Cache) -> Result<Transmit<'a>, Error> {
        let carrier = self.plan.carrier();
        let transmitter = cache.get_or_build(*carrier, |isa| Transmitter::with_isa(carrier, isa))?;
        Ok(Box::new(|occasion, _, grids| transmitter.transmit(&self.plan_for(occasion)?, &mut grids[0])))
    }

    fn submission<'a>(&'a self, _: &'a [Bits]) -> Submission<'a> {
        self.carrier.submission(|work, _| work.push_srs(self.plan.grant()))
    }

    fn expected(&self) -> DecodedFields {
        sounding::expected().with(Some(BestPrecoding::default()))
    }

    fn receive(
        &self,
        cache: &mut Cache,
        occasion: Occasion,
        grids: &[Grid],
        decoded: &mut DecodedFields,
    ) -> Result<(), Error> {
        let (plan, carrier, antennas) = (self.plan_for(occasion)?, self.plan.carrier(), grids[0].layers() as u8);
        let receiver = cache.get_or_build((*carrier, antennas), |isa| Receiver::with_isa(carrier, antennas, isa))?;
        receiver.set_shift_spacing(self.shift_spacing)?;
        let estimate = receiver.receive(&plan, &grids[0])?;
        sounding::record(&estimate, plan.sounds(), decoded);
        if let Some((snapshots, (symbol, _))) = decoded.snapshots.as_mut().zip(plan.allocations().next()) {
            snapshots.take(Planned::NrSrs(Box::new(plan))).sounding(&estimate, symbol);
        }
        if let Some(BestPrecoding(best)) = decoded.finding() {
            *best = self.limits.select(&estimate)?;
        }
        Ok(())
    }
}

impl Finding for BestPrecoding {
    fn name(&self) -> &'static str {
        "best_precoding"
    }

    fn spell(&self) -> Value {
        let spell = |best: PrecodingChoice| {
            let (tpmi, capacity) = (best.precoding.map(|precoding| precoding.tpmi), round(best.capacity, 100.0));
            json!({"layers": best.layers, "tpmi": tpmi, "capacity": capacity, "sinr_db": decibels(best.sinr())})
        };
        self.0.map(spell).into()
    }
}
