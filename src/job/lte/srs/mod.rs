//! The `lte-srs` job.

mod fields;
mod read;

use super::carrier::LteCarrier;
use crate::job::cache::Cache;
use crate::job::carrier::CarrierSpec;
use crate::job::channel::{Channel, Submission, Transmit};
use crate::job::channels::ChannelSpec;
use crate::job::decoded::DecodedFields;
use crate::job::inspection::Planned;
use crate::job::occasion::Occasion;
use crate::job::payload::Bits;
use crate::job::sounding;
use crate::lte::srs::{Grant, Plan, Receiver, Transmitter};
use crate::{ElementMap, Error, Explanation, Grid};

pub const SPEC: ChannelSpec = ChannelSpec {
    name: "lte-srs",
    about: "An LTE sounding reference signal (TS 36.211 §5.5.3).",
    groups: fields::GROUPS,
    read: read::read,
    harq_ack_fields: &[],
};

#[derive(Debug)]
struct Srs {
    plan: Plan,
    shift_spacing: u8,
    carrier: LteCarrier,
}

impl Srs {
    fn plan_for(&self, Occasion { frame, slot, .. }: Occasion) -> Result<Plan, Error> {
        Plan::new(self.plan.cell(), &Grant { frame, subframe: slot as u8, ..*self.plan.grant() })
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
        Ok(sounding::counts(self.plan.allocations(), self.plan.sequence_len()))
    }

    fn element_map(&self, _: &[Bits]) -> Result<ElementMap, Error> {
        Ok(self.plan.element_map())
    }

    fn explain(&self, _: &[Bits]) -> Result<Explanation, Error> {
        Ok(self.plan.explain())
    }

    fn transmitter<'a>(&'a self, cache: &'a mut Cache) -> Result<Transmit<'a>, Error> {
        let cell = self.plan.cell();
        let transmitter = cache.get_or_build(*cell, |isa| Transmitter::with_isa(cell, isa))?;
        Ok(Box::new(|occasion, _, grids| transmitter.transmit(&self.plan_for(occasion)?, &mut grids[0])))
    }

    fn submission<'a>(&'a self, _: &'a [Bits]) -> Submission<'a> {
        self.carrier.submission(false, |work, _| work.push_srs(self.plan.grant()))
    }

    fn expected(&self) -> DecodedFields {
        sounding::expected()
    }

    fn receive(
        &self,
        cache: &mut Cache,
        occasion: Occasion,
        grids: &[Grid],
        decoded: &mut DecodedFields,
    ) -> Result<(), Error> {
        let (plan, cell, antennas) = (self.plan_for(occasion)?, self.plan.cell(), grids[0].layers() as u8);
        let receiver = cache.get_or_build((*cell, antennas), |isa| Receiver::with_isa(cell, antennas, isa))?;
        receiver.set_shift_spacing(self.shift_spacing)?;
        let estimate = receiver.receive(&plan, &grids[0])?;
        sounding::record(&estimate, plan.sounds(), decoded);
        if let Some((snapshots, (symbol, _))) = decoded.snapshots.as_mut().zip(plan.allocations().next()) {
            snapshots.take(Planned::LteSrs(Box::new(plan))).sounding(&estimate, symbol);
        }
        Ok(())
    }
}
