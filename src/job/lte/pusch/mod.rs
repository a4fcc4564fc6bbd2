//! The `lte-pusch` job.

mod allocation;
mod codeword;
mod fields;
mod read;
mod receive;
mod timing;

use super::carrier::{LteCarrier, UPPTS_PERIOD};
use crate::job::cache::Cache;
use crate::job::carrier::CarrierSpec;
use crate::job::channel::{Channel, Submission, Transmit};
use crate::job::channels::ChannelSpec;
use crate::job::decoded::DecodedFields;
use crate::job::occasion::Occasion;
use crate::job::payload::{Bits, each};
use crate::lte::pusch::{Grant, Payload, Plan, Timing, Transmitter, Ulsch};
use crate::{ElementMap, Error, Explanation, Grid};

pub const SPEC: ChannelSpec = ChannelSpec {
    name: "lte-pusch",
    about: "An LTE PUSCH (TS 36.211 §5.3).",
    groups: fields::GROUPS,
    read: read::read,
    harq_ack_fields: &["ack", "ack_bundled"],
};

/// What a result calls each codeword's TBS, G and length.
const CODEWORD_COUNTS: [[&str; 3]; 2] =
    [["block_bits", "g_data", "codeword_bits"], ["second_block_bits", "second_g_data", "second_codeword_bits"]];
const CODEWORD_TAPS: [&str; 2] = ["codeword", "second_codeword"];

#[derive(Debug)]
struct Pusch {
    plan: Plan,
    /// In partial mode 1, LBT succeeds only in time for the second slot.
    first_slot_busy: bool,
    carrier: LteCarrier,
    payloads: [Bits; 5],
}

fn payload(payloads: &[Bits]) -> Payload<'_> {
    let [data, second_data, ack, ri, cqi] = each(payloads);
    Payload::new(data.bytes())
        .with_second_data(second_data.bytes())
        .with_ack(ack.bytes())
        .with_csi(ri.bytes(), cqi.bytes())
}

fn transport_blocks(grant: &mut Grant) -> impl Iterator<Item = &mut Ulsch> {
    [Some(&mut grant.codeword), grant.second_codeword.as_mut()]
        .into_iter()
        .filter_map(|codeword| codeword?.ulsch.as_mut())
}

impl Pusch {
    fn plan_for(&self, Occasion { frame, slot, rnti, rv, .. }: Occasion) -> Result<Plan, Error> {
        let mut grant = Grant { frame, subframe: slot as u8, rnti, ..*self.plan.grant() };
        transport_blocks(&mut grant).for_each(|ulsch| ulsch.rv = rv.unwrap_or(ulsch.rv));
        Plan::new(self.plan.cell(), &grant)
    }

    fn codeword_indices(&self) -> std::ops::Range<usize> {
        0..1 + usize::from(self.plan.grant().second_codeword.is_some())
    }

    fn cached_transmitter<'a>(&self, cache: &'a mut Cache) -> Result<&'a mut Transmitter, Error> {
        let (cell, layers) = (*self.plan.cell(), self.plan.layers());
        cache.get_or_build((cell, layers), |isa| Transmitter::with_isa(&cell, layers, isa))
    }
}

impl Channel for Pusch {
    fn carrier(&self) -> &dyn CarrierSpec {
        &self.carrier
    }

    fn occasion(&self) -> Occasion {
        let grant = self.plan.grant();
        let period = if matches!(grant.timing, Timing::UpPts(_)) { UPPTS_PERIOD } else { 1 };
        Occasion { period, ..self.carrier.occasion(grant.rnti) }
    }

    fn ports(&self) -> u8 {
        self.plan.ports()
    }

    fn layers(&self) -> u8 {
        self.plan.layers()
    }

    fn moves_between_occasions(&self) -> bool {
        self.plan.grant().hopping.is_some()
    }

    fn payloads(&self) -> &[Bits] {
        &self.payloads
    }

    fn counts(&self) -> Result<Vec<(&'static str, usize)>, Error> {
        let plan = &self.plan;
        let shares = [("q_ack", plan.ack()), ("q_ri", plan.ri()), ("q_cqi", plan.cqi()), ("q_aul", plan.aul_uci())];
        let layouts = self.codeword_indices().filter_map(|q| plan.interleaving(q));
        let mut counts = Vec::from(shares.map(|(name, share)| (name, share.elements)));
        counts.extend([
            ("surplus_elements", shares.iter().map(|(_, share)| share.surplus).sum()),
            ("empty_elements", layouts.map(|layout| layout.empty_cells()).sum()),
            ("data_symbols", plan.data_symbols().into()),
        ]);
        for q in self.codeword_indices() {
            let sizes = [plan.block_bits(q), plan.data_bits(q), plan.codeword_bits(q)];
            counts.extend(CODEWORD_COUNTS[q].into_iter().zip(sizes));
        }
        Ok(counts)
    }

    fn element_map(&self, _: &[Bits]) -> Result<ElementMap, Error> {
        let mut map = self.plan.element_map();
        map.withhold(|symbol| self.first_slot_busy && symbol < self.plan.cell().symbols() / 2);
        Ok(map)
    }

    fn explain(&self, _: &[Bits]) -> Result<Explanation, Error> {
        let mut words = self.plan.explain();
        if self.first_slot_busy {
            words.say("Not sent", "the first slot, in which LBT finds the channel busy");
        }
        Ok(words)
    }

    fn transmitter<'a>(&'a self, cache: &'a mut Cache) -> Result<Transmit<'a>, Error> {
        let transmitter = self.cached_transmitter(cache)?;
        Ok(Box::new(|occasion, payloads, grids| {
            let plan = self.plan_for(occasion)?;
            transmitter.transmit(&plan, &payload(payloads), &mut grids[0])?;
            if self.first_slot_busy {
                transmitter.withhold_first_slot(&plan, &mut grids[0])?;
            }
            Ok(())
        }))
    }

    fn codewords(&self, cache: &mut Cache, payloads: &[Bits]) -> Result<Vec<(&'static str, Vec<u8>)>, Error> {
        let transmitter = self.cached_transmitter(cache)?;
        let tap = |q| {
            let mut bytes = vec![0; self.plan.codeword_bits(q).div_ceil(8)];
            transmitter.codeword(&self.plan, &payload(payloads), q, &mut bytes)?;
            Ok((CODEWORD_TAPS[q], bytes))
        };
        self.codeword_indices().map(tap).collect()
    }

    fn submission<'a>(&'a self, payloads: &'a [Bits]) -> Submission<'a> {
        self.carrier.submission(self.first_slot_busy, |work, rnti| {
            work.push_pusch(&Grant { rnti, ..*self.plan.grant() }, &payload(payloads))
        })
    }

    fn has_reference(&self) -> bool {
        self.plan.has_dmrs()
    }

    fn expected(&self) -> DecodedFields {
        receive::expected(&self.plan, &self.payloads)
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
