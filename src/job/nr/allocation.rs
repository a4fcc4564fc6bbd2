//! Where an NR job lies in frequency: on consecutive PRBs or on interlaces.

use crate::PrbRange;
use crate::job::node::{Node, Parse};
use crate::job::{JobError, prb};
use crate::nr::interlace::RbSets;
use crate::nr::{Allocation, Carrier};

/// The job's `prb`.
pub(super) fn contiguous(job: &Node, carrier: &Carrier) -> Result<Allocation, JobError> {
    let node = job.child("prb");
    let PrbRange { start, count } = prb::range(&node, carrier.bandwidth_part().count)?;
    Ok(Allocation::Contiguous { start, count, second_hop: node.get("second_hop")? })
}

/// Whether the job has `interlace`, which stands in place of `prb`.
pub(super) fn is_interlaced(job: &Node) -> Result<bool, JobError> {
    let (prb, no_hopping) = (job.child("prb"), super::fields::interlace::SECOND_HOP.about);
    match job.has("interlace") {
        true if prb.has("second_hop") => Err(prb.child("second_hop").refuse(no_hopping)),
        true if prb.is_given() => Err(prb.refuse(format_args!("{no_hopping}, and stand in its place"))),
        is_interlaced => Ok(is_interlaced),
    }
}

/// The PRBs within which the job's `interlace` is used: its `prb`, its `rb_sets`, or else the bandwidth part.
pub(super) fn span(job: &Node, carrier: &Carrier) -> Result<PrbRange, JobError> {
    let interlace = job.child("interlace");
    interlace.at_most_one(&["prb", "rb_sets"], "each bounds the interlaces")?;
    let sets = interlace.child("rb_sets");
    if !sets.is_given() {
        return prb::range(&interlace.child("prb"), carrier.bandwidth_part().count);
    }
    rb_sets(job, carrier)?.span(sets.get("start")?, sets.get("count")?).map_err(|error| sets.blame_child(error))
}

/// The RB sets between `carrier.guards`, or else between the nominal guard bands.
pub(super) fn rb_sets(job: &Node, carrier: &Carrier) -> Result<RbSets, JobError> {
    let node = job.child("carrier").child("guards");
    let Some(guards) = node.optional::<Vec<Guard>>()? else { return Ok(RbSets::nominal(carrier)?) };
    let guards: Vec<_> = guards.into_iter().map(|Guard(prbs)| prbs).collect();
    RbSets::with_guards(carrier, &guards).map_err(|error| {
        if error.field().starts_with("guards") { node.refuse(format_args!("is wrong: {error}")) } else { error.into() }
    })
}

struct Guard(PrbRange);

impl Parse for Guard {
    fn parse(node: &Node) -> Result<Self, JobError> {
        Ok(Self(PrbRange::new(node.get("start")?, node.get("count")?)))
    }
}
