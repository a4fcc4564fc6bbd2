//! The `lte-pucch` job.

mod fields;
mod read;

use super::carrier::LteCarrier;
use crate::job::cache::Cache;
use crate::job::carrier::CarrierSpec;
use crate::job::channel::{Channel, Submission, Transmit};
use crate::job::channels::ChannelSpec;
use crate::job::decoded::DecodedFields;
use crate::job::occasion::Occasion;
use crate::job::payload::{Bits, each};
use crate::job::together::Multiplexed;
use crate::lte::pucch::{Format, Grant, Payload, Plan, Receiver, Reception, Transmitter};
use crate::{ElementMap, Error, Explanation, Grid, Hints};

pub const SPEC: ChannelSpec = ChannelSpec {
    name: "lte-pucch",
    about: "An LTE PUCCH of format 1 to 3 (TS 36.211 §5.4).",
    groups: fields::GROUPS,
    read: read::read,
    harq_ack_fields: &[],
};

#[derive(Debug)]
struct Pucch {
    plan: Plan,
    carrier: LteCarrier,
    payloads: [Bits; 3],
}

fn payload(payloads: &[Bits]) -> Payload<'_> {
    let [ack, sr, cqi] = each(payloads);
    Payload::default().with_ack(ack.bytes()).with_sr(sr.is_set()).with_cqi(cqi.bytes())
}

impl Pucch {
    fn plan_for(&self, Occasion { slot, rnti, .. }: Occasion) -> Result<Plan, Error> {
        Plan::new(self.plan.cell(), &Grant { subframe: slot as u8, rnti, ..*self.plan.grant() })
    }

    /// Whether there is only an SR, and that is negative.
    fn is_silent(&self, payloads: &[Bits]) -> bool {
        self.plan.grant().format == Format::One && !payload(payloads).sr
    }

    fn cached_transmitter<'a>(&self, cache: &'a mut Cache) -> Result<&'a mut Transmitter, Error> {
        let cell = self.carrier.cell;
        cache.get_or_build(cell, |isa| Transmitter::with_isa(&cell, isa))
    }
}

impl Channel for Pucch {
    fn carrier(&self) -> &dyn CarrierSpec {
        &self.carrier
    }

    fn occasion(&self) -> Occasion {
        self.carrier.occasion(self.plan.grant().rnti)
    }

    fn payloads(&self) -> &[Bits] {
        &self.payloads
    }

    fn counts(&self) -> Result<Vec<(&'static str, usize)>, Error> {
        let [first, second] = self.plan.prbs().map(usize::from);
        Ok(vec![("first_slot_prb", first), ("second_slot_prb", second), ("codeword_bits", self.plan.codeword_bits())])
    }

    fn element_map(&self, payloads: &[Bits]) -> Result<ElementMap, Error> {
        let mut map = self.plan.element_map();
        map.withhold(|_| self.is_silent(payloads));
        Ok(map)
    }

    fn explain(&self, payloads: &[Bits]) -> Result<Explanation, Error> {
        let mut words = self.plan.explain();
        if self.is_silent(payloads) {
            words.say("Not sent", "the whole PUCCH, since the SR is negative (TS 36.211 §5.4.1)");
        }
        Ok(words)
    }

    fn transmitter<'a>(&'a self, cache: &'a mut Cache) -> Result<Transmit<'a>, Error> {
        let transmitter = self.cached_transmitter(cache)?;
        Ok(Box::new(|occasion, payloads, grids| {
            transmitter.transmit(&self.plan_for(occasion)?, &payload(payloads), &mut grids[0])
        }))
    }

    fn codewords(&self, cache: &mut Cache, payloads: &[Bits]) -> Result<Vec<(&'static str, Vec<u8>)>, Error> {
        let mut codeword = vec![0; self.plan.codeword_bits().div_ceil(8)];
        self.cached_transmitter(cache)?.codeword(&self.plan, &payload(payloads), &mut codeword)?;
        Ok(if codeword.is_empty() { vec![] } else { vec![("codeword", codeword)] })
    }

    fn submission<'a>(&'a self, payloads: &'a [Bits]) -> Submission<'a> {
        self.carrier
            .submission(false, |work, rnti| work.push_pucch(&Grant { rnti, ..*self.plan.grant() }, &payload(payloads)))
    }

    fn multiplexed(&self, occasion: Occasion) -> Result<Option<Multiplexed>, Error> {
        self.plan_for(occasion).map(|plan| Some(Multiplexed::Lte(plan)))
    }

    fn receive(
        &self,
        cache: &mut Cache,
        occasion: Occasion,
        grids: &[Grid],
        decoded: &mut DecodedFields,
    ) -> Result<(), Error> {
        let plan = self.plan_for(occasion)?;
        report(&cached_receiver(cache, &plan, &grids[0])?.receive_with(&plan, &grids[0], &decoded.hints)?, decoded)
    }
}

fn cached_receiver<'a>(cache: &'a mut Cache, plan: &Plan, grid: &Grid) -> Result<&'a mut Receiver, Error> {
    let (cell, antennas) = (*plan.cell(), grid.layers() as u8);
    cache.get_or_build((cell, antennas), |isa| Receiver::with_isa(&cell, antennas, isa))
}

fn report(reception: &Reception, decoded: &mut DecodedFields) -> Result<(), Error> {
    decoded.measurements = reception.measurements();
    decoded.decode_uci("ack", |bytes| reception.ack(bytes))?;
    decoded.decode_uci("sr", |bytes| {
        bytes[0] = u8::from(reception.sr()?) << 7;
        Ok(reception.verdict())
    })?;
    decoded.decode_uci("cqi", |bytes| reception.cqi(bytes))
}

/// Receives one or more `users` together, and fills the fields of each.
pub(in crate::job) fn receive_all(
    cache: &mut Cache,
    users: Vec<(Plan, &mut DecodedFields)>,
    hints: Hints,
    grid: &Grid,
) -> Result<(), Error> {
    let (plans, fields): (Vec<_>, Vec<_>) = users.into_iter().unzip();
    let (hints, mut receptions) = (vec![hints; plans.len()], vec![Reception::default(); plans.len()]);
    cached_receiver(cache, &plans[0], grid)?.receive_all_with(&plans, &hints, grid, &mut receptions)?;
    fields.into_iter().zip(receptions).try_for_each(|(decoded, reception)| report(&reception, decoded))
}
