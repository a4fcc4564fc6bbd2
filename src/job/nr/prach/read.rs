//! Reads the fields of an `nr-prach` job into a grant. The planner checks their ranges.

use super::Prach;
use super::fields::SEQUENCES;
use crate::Error;
use crate::job::JobError;
use crate::job::channel::Channel;
use crate::job::node::Node;
use crate::job::nr::carrier::NrCarrier;
use crate::job::nr::read_carrier;
use crate::job::scalar::Choice;
use crate::nr::SubcarrierSpacing;
use crate::nr::prach::{Format, Grant, Plan};

pub(super) fn read(job: &Node) -> Result<Box<dyn Channel>, JobError> {
    const SPACING: &str = "msg1_subcarrier_spacing_khz";
    let carrier = NrCarrier::read(job, read_carrier(job, false)?)?;
    let spacing = |khz: u32| {
        SubcarrierSpacing::from_khz(khz).map_err(|_| Error::not_allowed(SPACING, khz, "15, 30, 60 or 120", SEQUENCES))
    };
    let grant = Grant {
        format: job.get("format")?,
        slot: carrier.slot,
        starting_symbol: job.get("starting_symbol")?,
        msg1_subcarrier_spacing: job.get::<Option<_>>(SPACING)?.map(spacing).transpose()?,
        sequence_length: job.get("sequence_length")?,
        msg1_frequency_start: job.get("msg1_frequency_start")?,
        fdm_index: job.get("fdm_index")?,
        root_sequence_index: job.get("root_sequence_index")?,
        zero_correlation_zone: job.get("zero_correlation_zone")?,
        restricted_set: job.get("restricted_set")?,
        preamble: job.get("preamble")?,
    };
    Ok(Box::new(Prach { plan: Plan::new(&carrier.carrier, &grant)?, carrier }))
}

impl Choice for Format {
    const CHOICES: &[(&str, Self)] = &{
        let (mut choices, mut at) = ([("", Self::F0); Self::ALL.len()], 0);
        while at < choices.len() {
            choices[at] = (Self::ALL[at].name(), Self::ALL[at]);
            at += 1;
        }
        choices
    };
}
