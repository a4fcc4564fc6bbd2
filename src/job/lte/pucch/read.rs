//! Reads the fields of an `lte-pucch` job into a grant. The planner checks their ranges.

use super::Pucch;
use crate::job::JobError;
use crate::job::channel::Channel;
use crate::job::lte::carrier::LteCarrier;
use crate::job::node::Node;
use crate::job::payload::Bits;
use crate::job::scalar::Choice;
use crate::lte::pucch::{Config, Format, Grant, Plan};

impl Choice for Format {
    const CHOICES: &[(&str, Self)] = &[
        ("1", Self::One),
        ("1a", Self::OneA),
        ("1b", Self::OneB),
        ("2", Self::Two),
        ("2a", Self::TwoA),
        ("2b", Self::TwoB),
        ("3", Self::Three),
    ];
}

pub(super) fn read(job: &Node) -> Result<Box<dyn Channel>, JobError> {
    let carrier = LteCarrier::read(job, false)?;
    let payloads = Bits::read_all(job, ["ack", "sr", "cqi"])?;
    let [ack, sr, cqi] = &payloads;
    let size = |bits: &Bits| {
        let refusal =
            |_| job.child(bits.name).refuse(format_args!("has {} bits, more than any format takes", bits.len()));
        u8::try_from(bits.len()).map_err(refusal)
    };
    let grant = Grant {
        subframe: carrier.subframe,
        rnti: job.get("rnti")?,
        format: job.get("format")?,
        resource: job.get("resource")?,
        config: Config {
            delta_pucch_shift: job.get("delta_pucch_shift")?,
            n_cs_an: job.get("n_cs_an")?,
            n_rb_cqi: job.get("n_rb_cqi")?,
            group_hopping: job.get("group_hopping")?,
            n_id: job.get("n_id")?,
        },
        srs: job.get("srs")?,
        ack_bits: size(ack)?,
        sr_occasion: sr.len() > 0,
        cqi_bits: size(cqi)?,
    };
    let plan = Plan::new(&carrier.cell, &grant)?;
    if grant.format == Format::One && !grant.sr_occasion {
        return Err(job.child("sr").refuse("is required in format 1, which carries nothing else"));
    }
    Ok(Box::new(Pucch { plan, carrier, payloads }))
}
