//! Reads the fields of an `nr-pucch` job into a grant. The planner checks their ranges.

use super::slots::{self, Slots};
use super::{Pucch, first_part, resource};
use crate::job::JobError;
use crate::job::channel::Channel;
use crate::job::node::{Node, Parse};
use crate::job::nr::carrier::{NrCarrier, scheduled_extension};
use crate::job::nr::read_carrier;
use crate::job::payload::Bits;
use crate::job::scalar::Choice;
use crate::nr::proposals;
use crate::nr::pucch::{Format, Grant, Plan, Sizing};

pub(super) fn read(job: &Node) -> Result<Box<dyn Channel>, JobError> {
    let carrier = read_carrier(job, job.has("interlace"))?;
    let payloads = Bits::read_all(job, ["ack", "sr", "uci", "csi2"])?;
    let [ack, sr, uci, csi2] = &payloads;
    let resource =
        if job.has("common") { resource::common(job, &carrier) } else { resource::dedicated(job, &carrier) }?;
    refuse_fields_of_other_formats(job, resource.format)?;
    if job.has("sizing") && !job.has("max_code_rate") {
        return Err(job.child("sizing").refuse("needs max_code_rate; without it the PUCCH takes all its PRBs"));
    }
    let grant = Grant {
        slot: job.get("slot")?,
        rnti: job.get("rnti")?,
        resource,
        uci_bits: first_part(ack, uci).len() as u16,
        csi2_bits: csi2.len() as u16,
        sr_occasion: sr.len() > 0,
        sizing: job.get("sizing")?,
        n_id: job.get("n_id")?,
        dmrs_n_id: job.get("dmrs_n_id")?,
        hopping: job.get("hopping")?,
        hopping_id: job.get("hopping_id")?,
        repetition: slots::repetition(&job.child("repetition"))?,
        proposals: proposals(&job.child("proposals"))?,
    };
    Plan::new(&carrier, &grant)?;
    let slots = Slots::read(&job.child("repetition"), grant.repetition.slots)?;
    let carrier = NrCarrier::read(job, carrier)?.extended(job, grant.resource.symbols.start, scheduled_extension)?;
    Ok(Box::new(Pucch { carrier, grant, slots, payloads }))
}

/// The identities are not among these: a UE has them whatever format it sends.
fn refuse_fields_of_other_formats(job: &Node, format: Format) -> Result<(), JobError> {
    let has_sequence = matches!(format, Format::Zero(_) | Format::One(_));
    let is_precoded = matches!(format, Format::Three(_) | Format::Four(_));
    let rules: [(&[&str], _, _); 5] = [
        (&["ack", "sr"], has_sequence, "0 and 1; the others carry it among the bits of uci"),
        (&["initial_cyclic_shift"], has_sequence, "0 and 1"),
        (&["occ"], !matches!(format, Format::Zero(_)), "1 to 4"),
        (&["uci", "max_code_rate", "sizing"], !has_sequence, "2 to 4"),
        (&["csi2", "modulation", "additional_dmrs", "low_papr_dmrs"], is_precoded, "3 and 4"),
    ];
    for (names, applies, formats) in rules {
        if let Some(name) = names.iter().find(|name| job.has(name) && !applies) {
            return Err(job.child(name).refuse(format_args!("is for formats {formats}")));
        }
    }
    Ok(())
}

/// The values of `sizing` that are names.
#[derive(Clone, Copy)]
pub(super) struct SizingName(Sizing);

impl Choice for SizingName {
    const CHOICES: &[(&str, Self)] = &[("payload", Self(Sizing::Payload)), ("whole", Self(Sizing::Whole))];
}

impl Parse for Sizing {
    fn parse(node: &Node) -> Result<Self, JobError> {
        if node.value().is_object() {
            return node.get("assumed_csi2_bits").map(Self::AssumedCsi2);
        }
        SizingName::parse(node).map(|SizingName(sizing)| sizing)
    }
}

fn proposals(node: &Node) -> Result<proposals::Pucch, JobError> {
    Ok(proposals::Pucch {
        shift_step: node.get("shift_step")?,
        sr_in_step: node.get("sr_in_step")?,
        block_offset: node.get("block_offset")?,
        without_occ_cycling: node.get("without_occ_cycling")?,
    })
}
