//! The `nr-pucch` job.

mod fields;
mod read;
mod resource;
mod slots;

use self::slots::Slots;
use super::carrier::NrCarrier;
use crate::describe::explanation::numbered;
use crate::job::cache::Cache;
use crate::job::carrier::CarrierSpec;
use crate::job::channel::{Channel, Submission, Transmit};
use crate::job::channels::ChannelSpec;
use crate::job::decoded::DecodedFields;
use crate::job::occasion::Occasion;
use crate::job::payload::{Bits, Role, each};
use crate::job::together::Multiplexed;
use crate::nr::Carrier;
use crate::nr::pucch::{Combiner, Detection, Format, Grant, Payload, Plan, Receiver, Transmitter};
use crate::{ElementMap, Error, Explanation, Grid, Hints};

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
    slots: Slots,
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
    /// The plan of the first repetition that is sent.
    fn plan(&self) -> Result<Plan, Error> {
        self.plan_for(self.occasion(), self.slots.sent[0])
    }

    /// The plan of the repetition that lies `age` slots after the start of an occasion.
    fn plan_for(&self, Occasion { slot, rnti, .. }: Occasion, age: u16) -> Result<Plan, Error> {
        let (carrier, first) = (&self.carrier.carrier, Grant { slot, rnti, ..self.grant });
        Plan::new(carrier, &if age == 0 { first } else { first.after(carrier, age) })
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

    fn slots(&self) -> u16 {
        self.slots.span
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
        if self.grant.repetition.slots > 1 {
            counts.extend([("slots", self.slots.span.into()), ("repetitions", self.slots.sent.len())]);
        }
        counts.extend(self.carrier.extension_count()?);
        Ok(counts)
    }

    fn element_map(&self, payloads: &[Bits]) -> Result<ElementMap, Error> {
        let of_slot = |&age| Ok((age, self.plan_for(self.occasion(), age)?.element_map()));
        let maps = self.slots.sent.iter().map(of_slot).collect::<Result<Vec<_>, Error>>()?;
        let mut map = ElementMap::of_slots(self.slots.span, &maps).ok_or(Error::absent("repetition"))?;
        map.withhold(|_| self.is_silent(payloads));
        Ok(map)
    }

    fn explain(&self, payloads: &[Bits]) -> Result<Explanation, Error> {
        let mut words = self.plan()?.explain();
        if self.is_silent(payloads) {
            words.say("Not sent", "the whole PUCCH, since there is no HARQ-ACK and no positive SR (TS 38.213 §9.2.4)");
        }
        if self.slots.span > 1 {
            let slots =
                |ages: &[u16]| numbered("slot", ages.iter().map(|&age| self.occasion().after(age.into()).slot.into()));
            words.say("Repetition", format_args!("sent in {}", slots(&self.slots.sent)));
            if !self.slots.omitted.is_empty() {
                words.say("Repetition", format_args!("dropped in {}", slots(&self.slots.omitted)));
            }
        }
        self.carrier.explain(words)
    }

    fn transmitter<'a>(&'a self, cache: &'a mut Cache) -> Result<Transmit<'a>, Error> {
        let transmitter = self.cached_transmitter(cache)?;
        Ok(Box::new(|occasion, payloads, grids| {
            self.slots.sent.iter().try_for_each(|&age| {
                transmitter.transmit(&self.plan_for(occasion, age)?, &payload(payloads), &mut grids[usize::from(age)])
            })
        }))
    }

    fn codewords(&self, cache: &mut Cache, payloads: &[Bits]) -> Result<Vec<(&'static str, Vec<u8>)>, Error> {
        let plan = self.plan()?;
        let mut codeword = vec![0; plan.codeword_bits().div_ceil(8)];
        self.cached_transmitter(cache)?.codeword(&plan, &payload(payloads), &mut codeword)?;
        Ok(if codeword.is_empty() { vec![] } else { vec![("codeword", codeword)] })
    }

    fn submission<'a>(&'a self, payloads: &'a [Bits]) -> Submission<'a> {
        self.carrier.submission_of_slots(self.slots.span, |work, Occasion { rnti, .. }, age| {
            let grant = Grant { rnti, ..self.grant }.after(&self.carrier.carrier, age);
            if self.slots.sent.contains(&age) { work.push_pucch(&grant, &payload(payloads)) } else { Ok(()) }
        })
    }

    fn expected(&self) -> DecodedFields {
        let mut decoded = DecodedFields::new(&self.payloads);
        // Beside HARQ-ACK, format 1 tells of an SR by the choice of resource alone (TS 38.213 §9.2.5.1).
        let hides_request = matches!(self.grant.resource.format, Format::One(_)) && self.grant.uci_bits > 0;
        decoded.uci.retain(|field| field.bits.role != Role::Request || !hides_request);
        decoded
    }

    fn multiplexed(&self, occasion: Occasion) -> Result<Option<Multiplexed>, Error> {
        let has_sequence = matches!(self.grant.resource.format, Format::Zero(_) | Format::One(_));
        (has_sequence && self.slots.span == 1)
            .then(|| Ok(Multiplexed::Nr(self.plan_for(occasion, 0)?.into())))
            .transpose()
    }

    fn receive(
        &self,
        cache: &mut Cache,
        occasion: Occasion,
        grids: &[Grid],
        decoded: &mut DecodedFields,
    ) -> Result<(), Error> {
        let (receiver, combiner) = cached_receiver(cache, &self.carrier.carrier, &grids[0])?;
        let (earlier, last) = self.slots.sent.split_at(self.slots.sent.len() - 1);
        let (plan, grid) = (self.plan_for(occasion, last[0])?, &grids[usize::from(last[0])]);
        let mut reception = if earlier.is_empty() {
            receiver.receive_with(&plan, grid, &decoded.hints)?
        } else {
            combiner.clear_with(&decoded.hints);
            for &age in earlier {
                receiver.add_repetition(&self.plan_for(occasion, age)?, &grids[usize::from(age)], combiner)?;
            }
            receiver.receive_repetition(&plan, grid, combiner)?
        };
        decoded.measurements = reception.measurements();
        decoded.decode_uci("ack", |bytes| reception.uci(bytes))?;
        decoded.decode_sr(|| reception.sr())?;
        decoded.decode_uci("uci", |bytes| reception.uci(bytes))?;
        decoded.decode_uci("csi2", |bytes| reception.csi2(bytes))
    }
}

fn cached_receiver<'a>(
    cache: &'a mut Cache,
    carrier: &Carrier,
    grid: &Grid,
) -> Result<&'a mut (Receiver, Combiner), Error> {
    let antennas = grid.layers() as u8;
    cache.get_or_build((*carrier, antennas), |isa| Ok((Receiver::with_isa(carrier, antennas, isa)?, Combiner::new())))
}

/// Detects one or more `users` of formats 0 and 1 together, and fills the fields of each.
pub(in crate::job) fn receive_all(
    cache: &mut Cache,
    users: Vec<(Plan, &mut DecodedFields)>,
    hints: Hints,
    grid: &Grid,
) -> Result<(), Error> {
    let (plans, fields): (Vec<_>, Vec<_>) = users.into_iter().unzip();
    let (hints, mut detections) = (vec![hints; plans.len()], vec![Detection::default(); plans.len()]);
    cached_receiver(cache, plans[0].carrier(), grid)?.0.detect_all(&plans, &hints, grid, &mut detections)?;
    fields.into_iter().zip(detections).try_for_each(|(decoded, detection)| {
        decoded.measurements = detection.measurements();
        decoded.decode_uci("ack", |bytes| detection.uci(bytes))?;
        decoded.decode_sr(|| detection.sr())
    })
}
