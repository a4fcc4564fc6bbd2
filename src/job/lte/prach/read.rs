//! Reads the fields of an `lte-prach` job into a grant. The planner checks their ranges.

use super::Prach;
use crate::job::JobError;
use crate::job::channel::Channel;
use crate::job::lte::carrier::LteCarrier;
use crate::job::node::Node;
use crate::job::scalar::Choice;
use crate::lte::prach::{Format, Grant, Plan};

pub(super) fn read(job: &Node) -> Result<Box<dyn Channel>, JobError> {
    let format = job.get("format")?;
    let carrier = LteCarrier::read(job, format == Format::F4)?;
    let grant = Grant {
        format,
        subframe: carrier.subframe,
        prb_start: job.child("prb").get("start")?,
        root_sequence_index: job.get("root_sequence_index")?,
        zero_correlation_zone: job.get("zero_correlation_zone")?,
        restricted_set: job.get("restricted_set")?,
        preamble: job.get("preamble")?,
    };
    Ok(Box::new(Prach { plan: Plan::new(&carrier.cell, &grant)?, carrier }))
}

impl Choice for Format {
    const CHOICES: &[(&str, Self)] =
        &[("0", Self::F0), ("1", Self::F1), ("2", Self::F2), ("3", Self::F3), ("4", Self::F4)];
}
