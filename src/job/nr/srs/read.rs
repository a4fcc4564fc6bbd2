//! Reads the fields of an `nr-srs` job into a grant. The planner checks their ranges.

use super::Srs;
use super::fields::SEQUENCE;
use crate::job::channel::Channel;
use crate::job::node::Node;
use crate::job::nr::carrier::{NrCarrier, scheduled_extension};
use crate::job::nr::read_carrier;
use crate::job::scalar::Choice;
use crate::job::{JobError, sounding};
use crate::nr::pusch::CodebookSubset;
use crate::nr::srs::{Grant, PeriodicityAndOffset, Plan, PrecodingLimits, ResourceMapping};
use crate::receive::sounding::check_shift_spacing;

impl Choice for CodebookSubset {
    const CHOICES: &[(&str, Self)] = &[
        ("fully_and_partial_and_non_coherent", Self::FullyAndPartialAndNonCoherent),
        ("partial_and_non_coherent", Self::PartialAndNonCoherent),
        ("non_coherent", Self::NonCoherent),
    ];
}

pub(super) fn read(job: &Node) -> Result<Box<dyn Channel>, JobError> {
    let carrier = NrCarrier::read(job, read_carrier(job, false)?)?;
    let [mapping, slots] = ["resource_mapping", "periodicity_and_offset"].map(|name| job.child(name));
    let grant = Grant {
        frame: carrier.frame,
        slot: carrier.slot,
        nrof_srs_ports: job.get("nrof_srs_ports")?,
        transmission_comb: sounding::read_transmission_comb(job)?,
        resource_mapping: ResourceMapping {
            start_position: mapping.get("start_position")?,
            nrof_symbols: mapping.get("nrof_symbols")?,
            repetition_factor: mapping.get("repetition_factor")?,
        },
        freq_domain_position: job.get("freq_domain_position")?,
        freq_domain_shift: job.get("freq_domain_shift")?,
        freq_hopping: sounding::read_freq_hopping(job)?,
        group_or_sequence_hopping: job.get("group_or_sequence_hopping")?,
        sequence_id: job.get("sequence_id")?,
        periodicity_and_offset: match slots.is_given() {
            true => Some(PeriodicityAndOffset::new(slots.get("periodicity")?, slots.get("offset")?)),
            false => None,
        },
    };
    let plan = Plan::new(&carrier.carrier, &grant)?;
    let (symbols, _) = grant.resource_mapping.resolve(carrier.carrier.symbols() as u8)?;
    Ok(Box::new(Srs {
        plan,
        carrier: carrier.extended(job, symbols.start, scheduled_extension)?,
        shift_spacing: check_shift_spacing(job.get("shift_spacing")?, SEQUENCE)?,
        limits: read_limits(&job.child("precoding_limits"), plan.ports())?,
    }))
}

fn read_limits(node: &Node, ports: u8) -> Result<PrecodingLimits, JobError> {
    let limits = PrecodingLimits {
        codebook_subset: node.get("codebook_subset")?,
        max_rank: node.get("max_rank")?,
        transform_precoding: node.get("transform_precoding")?,
    };
    limits.validate(ports).map_err(|error| node.blame_child(error))?;
    Ok(limits)
}
