//! An `nr-pusch` job with repetition type A.

use serde_json::Value;

use super::{Pusch, payload, receive};
use crate::job::JobError;
use crate::job::cache::Cache;
use crate::job::carrier::CarrierSpec;
use crate::job::channel::{Channel, Submission, Transmit};
use crate::job::decoded::{DecodedFields, Finding};
use crate::job::fields::Kind::{self, List, Range, Within};
use crate::job::fields::{Field, Group};
use crate::job::node::{Node, Parse};
use crate::job::occasion::Occasion;
use crate::job::payload::Bits;
use crate::job::scalar::Choice;
use crate::nr::Carrier;
use crate::nr::pusch::{Grant, Plan, Ulsch};
use crate::nr::repetition::{Combiner, Repetition, RvSequence, Schedule};
use crate::{ElementMap, Error, Explanation, Grid, HarqBuffer, Measurements};

const DYNAMIC: &str = "TS 38.214 §6.1.2.1";
const CONFIGURED: &str = "TS 38.214 §6.1.2.3.1";

#[rustfmt::skip]
pub(super) const REPETITION: Group = Group { title: "NR PUSCH repetition", fields: &[
    Field::object("repetition", "Repetition type A, from `slot` on. Its occasions are numbered from 0", &[
        Field::new("slots", Range(1, 32), "K, the occasions. More than 1 need data on one layer").required().clause(DYNAMIC),
        Field::flag("inter_slot_hopping", "The slots of odd number lie at `prb.second_hop`, and none hops within itself"),
        Field::new("hopping_interval", Range(1, 32), "`pusch-FrequencyHoppingInterval`: with inter-slot hopping, the slots from one hop to the next")
            .or("1").clause("TS 38.214 §6.3.1"),
        Field::new("rv_sequence", Kind::choice::<RvSequence>(), "`repK-RV`: the RVs of a configured grant").or_derived("the cycle 0, 2, 3, 1, from `rv` on"),
        Field::new("start", Within(0, 31), "The occasion in which a configured grant starts").or("0").clause(CONFIGURED),
        Field::new("offsets", List(&Within(0, 319)), "With `availableSlotCounting`: for each occasion, how many slots after `slot` it lies")
            .or_derived("0, 1 and so on").clause("a limit of this library"),
        Field::new("omitted", List(&Within(0, 31)), "The occasions that are dropped. The others keep their slots and RVs").clause(DYNAMIC),
        Field::new("ack_occasion", Within(0, 31), "The occasion that carries `ack`").or_derived("`repetition.start`").clause("TS 38.213 §9"),
        Field::new("csi_occasion", Within(0, 31), "The occasion that carries `csi1` and `csi2`").or_derived("`repetition.start`").clause("TS 38.213 §9"),
    ]),
] };

impl Parse for Repetition {
    fn parse(node: &Node) -> Result<Self, JobError> {
        let mut repetition = Self {
            inter_slot_hopping: node.get("inter_slot_hopping")?,
            hopping_interval: node.get("hopping_interval")?,
            rv_sequence: node.get("rv_sequence")?,
            start: node.get("start")?,
            ack_occasion: node.get("ack_occasion")?,
            csi_occasion: node.get("csi_occasion")?,
            ..Self::new(node.get("slots")?)
        };
        if node.has("offsets") {
            let offsets = node.child("offsets").items(repetition.slots.into(), "one for each occasion")?;
            repetition.offsets.iter_mut().zip(offsets).for_each(|(own, given)| *own = given);
        }
        for occasion in node.child("omitted").or(Vec::new())? {
            repetition.omit(occasion)?;
        }
        Ok(repetition)
    }
}

impl Choice for RvSequence {
    const CHOICES: &[(&str, Self)] = &[("s1-0231", Self::S0231), ("s2-0303", Self::S0303), ("s3-0000", Self::S0000)];
}

/// Checks the grant, with the job's `repetition` if it has one, and gives the TBS.
pub(super) fn block_bits(job: &Node, carrier: &Carrier, grant: &Grant) -> Result<usize, JobError> {
    Ok(match job.get("repetition")? {
        Some(repetition) => Schedule::new(carrier, grant, &repetition)?.block_bits(),
        None => Plan::new(carrier, grant)?.block_bits(),
    })
}

/// `pusch` with the job's `repetition`, if it has one.
pub(super) fn repeated(job: &Node, pusch: Pusch) -> Result<Box<dyn Channel>, JobError> {
    let Some(repetition) = job.get::<Option<Repetition>>("repetition")? else { return Ok(Box::new(pusch)) };
    job.at_most_one(&["repetition", "cp_extension"], "a job cannot say which occasions start a burst")?;
    let (schedule, node) = (Schedule::new(&pusch.carrier.carrier, &pusch.grant, &repetition)?, job.child("repetition"));
    if schedule.occasions().next().is_none() {
        return Err(node.child("omitted").refuse("leaves no occasion"));
    }
    let uci = [("ack", pusch.grant.uci.ack_bits), ("csi1", pusch.grant.uci.csi1_bits)];
    for ((name, bits), occasion) in uci.into_iter().zip(repetition.uci_occasions()) {
        if bits > 0 && schedule.occasion(occasion).is_none() {
            return Err(job
                .child(name)
                .refuse(format_args!("would not be sent: its occasion, {occasion}, is omitted")));
        }
    }
    Ok(Box::new(Repeated { pusch, repetition, schedule }))
}

#[derive(Debug)]
struct Repeated {
    /// It has the grant as the job gives it, which is not that of any one slot.
    pusch: Pusch,
    repetition: Repetition,
    schedule: Schedule,
}

/// How many slots the receiver combined before the transport block passed, or in all.
#[derive(Debug)]
struct SlotsCombined(u8);

impl Finding for SlotsCombined {
    fn name(&self) -> &'static str {
        "slots_combined"
    }

    fn spell(&self) -> Value {
        self.0.into()
    }
}

impl Repeated {
    fn schedule_for(&self, Occasion { slot, rnti, rv, .. }: Occasion) -> Result<Schedule, Error> {
        let (grant, mut repetition) = (self.pusch.grant_for(rnti), self.repetition);
        let ulsch = grant.ulsch.map(|ulsch| Ulsch { rv: rv.unwrap_or(ulsch.rv), ..ulsch });
        if rv.is_some_and(|rv| rv != 0) {
            // A DCI schedules the retransmission of a configured grant.
            [repetition.ack_occasion, repetition.csi_occasion] = repetition.uci_occasions().map(Some);
            (repetition.rv_sequence, repetition.start) = (None, 0);
        }
        Schedule::new(&self.pusch.carrier.carrier, &Grant { slot, ulsch, ..grant }, &repetition)
    }

    fn plan(&self, grant: &Grant) -> Result<Plan, Error> {
        Plan::new(&self.pusch.carrier.carrier, grant)
    }

    /// Receives each slot that is needed. Any transport block of `decoded` has a HARQ buffer.
    fn combine(
        &self,
        cache: &mut Cache,
        schedule: &Schedule,
        grids: &[Grid],
        decoded: &mut DecodedFields,
    ) -> Result<(), Error> {
        let (mut combiner, mut measurements) = (Combiner::new(), Measurements::default());
        for occasion in schedule.occasions() {
            if combiner.needs(&occasion) {
                decoded.snapshots.iter_mut().for_each(|snapshots| snapshots.slot = occasion.offset);
                receive::receive(&self.plan(&occasion.grant)?, cache, &grids[usize::from(occasion.offset)], decoded)?;
                decoded.transport_blocks.iter().for_each(|block| combiner.count(block.outcome));
                measurements = if measurements.detected { measurements } else { decoded.measurements };
            }
        }
        decoded.measurements = measurements;
        decoded.transport_blocks.iter_mut().for_each(|block| block.outcome = combiner.outcome());
        if let Some(SlotsCombined(slots)) = decoded.finding() {
            *slots = combiner.slots();
        }
        Ok(())
    }
}

impl Channel for Repeated {
    fn carrier(&self) -> &dyn CarrierSpec {
        self.pusch.carrier()
    }

    fn occasion(&self) -> Occasion {
        self.pusch.occasion()
    }

    fn slots(&self) -> u16 {
        self.schedule.span()
    }

    fn ports(&self) -> u8 {
        self.pusch.ports()
    }

    fn layers(&self) -> u8 {
        self.pusch.layers()
    }

    fn moves_between_occasions(&self) -> bool {
        self.repetition.inter_slot_hopping
    }

    fn payloads(&self) -> &[Bits] {
        self.pusch.payloads()
    }

    /// A count is the same in every slot, or else it is that of the one slot with its UCI.
    fn counts(&self) -> Result<Vec<(&'static str, usize)>, Error> {
        let mut most: Vec<(&str, usize)> = Vec::new();
        for occasion in self.schedule.occasions() {
            for (name, count) in self.pusch.counts_of(&self.plan(&occasion.grant)?)? {
                match most.iter_mut().find(|(own, _)| *own == name) {
                    Some((_, most)) => *most = count.max(*most),
                    None => most.push((name, count)),
                }
            }
        }
        most.extend([("slots", self.slots().into()), ("repetitions", self.schedule.occasions().count())]);
        Ok(most)
    }

    fn warnings(&self) -> Result<Vec<String>, Error> {
        let mut warnings = Vec::new();
        for occasion in self.schedule.occasions() {
            warnings.extend(self.plan(&occasion.grant)?.warnings());
        }
        warnings.dedup();
        Ok(warnings)
    }

    fn element_map(&self, _: &[Bits]) -> Result<ElementMap, Error> {
        self.schedule.element_map()
    }

    fn explain(&self, _: &[Bits]) -> Result<Explanation, Error> {
        self.schedule.explain()
    }

    fn transmitter<'a>(&'a self, cache: &'a mut Cache) -> Result<Transmit<'a>, Error> {
        let transmitter = self.pusch.cached_transmitter(cache)?;
        Ok(Box::new(|occasion, payloads, grids| {
            self.schedule_for(occasion)?.occasions().try_for_each(|occasion| {
                let (plan, grid) = (self.plan(&occasion.grant)?, &mut grids[usize::from(occasion.offset)]);
                transmitter.transmit(&plan, &occasion.payload(&payload(payloads)), grid)
            })
        }))
    }

    fn codewords(&self, cache: &mut Cache, payloads: &[Bits]) -> Result<Vec<(&'static str, Vec<u8>)>, Error> {
        let (transmitter, mut joined) = (self.pusch.cached_transmitter(cache)?, Vec::new());
        for occasion in self.schedule.occasions() {
            let (plan, start) = (self.plan(&occasion.grant)?, joined.len());
            joined.resize(start + plan.codeword_bits().div_ceil(8), 0);
            transmitter.codeword(&plan, &occasion.payload(&payload(payloads)), &mut joined[start..])?;
        }
        Ok(vec![("codeword", joined)])
    }

    fn submission<'a>(&'a self, payloads: &'a [Bits]) -> Submission<'a> {
        self.pusch.carrier.submission_of_slots(self.slots(), |work, first, later| {
            work.push_repetition(&self.schedule_for(first)?, later, &payload(payloads)).map(drop)
        })
    }

    fn expected(&self) -> DecodedFields {
        self.pusch.expected().with(Some(SlotsCombined(0)))
    }

    fn receive(
        &self,
        cache: &mut Cache,
        occasion: Occasion,
        grids: &[Grid],
        decoded: &mut DecodedFields,
    ) -> Result<(), Error> {
        let schedule = self.schedule_for(occasion)?;
        let Some(block) = decoded.transport_blocks.first_mut().filter(|block| block.harq.is_none()) else {
            return self.combine(cache, &schedule, grids, decoded);
        };
        // Without HARQ from the caller, the cache lends a buffer for this transmission alone.
        let bits = block.bits.len();
        let spare = cache.get_or_build(bits, |_| Ok(None::<HarqBuffer>))?.take();
        block.harq.insert(spare.map_or_else(|| HarqBuffer::new(bits), Ok)?).clear();
        let result = self.combine(cache, &schedule, grids, decoded);
        *cache.get_or_build(bits, |_| Ok(None))? = decoded.transport_blocks[0].harq.take();
        result
    }
}
