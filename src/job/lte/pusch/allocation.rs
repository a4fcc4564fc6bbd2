//! Reads the fields that choose the PRBs: `prb`, `clusters`, `interlace` and `hopping`.

use crate::PrbRange;
use crate::job::lte::fields::read_duplex;
use crate::job::node::Node;
use crate::job::scalar::Choice;
use crate::job::{JobError, prb};
use crate::lte::Cell;
use crate::lte::pusch::{Allocation, Hopping, HoppingMode};

pub(super) fn read(job: &Node, cell: &Cell) -> Result<Allocation, JobError> {
    job.at_most_one(&["prb", "clusters", "interlace"], "PRBs are consecutive, in two clusters or interlaced")?;
    if job.has("interlace") {
        return interlaces(&job.child("interlace"), cell);
    }
    if job.has("clusters") {
        return clusters(&job.child("clusters"), cell);
    }
    let node = job.child("prb");
    let PrbRange { start, count } = prb::range(&node, cell.n_prb)?;
    Ok(Allocation::Contiguous { start, count, second_hop: node.get("second_hop")? })
}

pub(super) fn hopping(job: &Node) -> Result<Option<Hopping>, JobError> {
    let (node, duplex) = (job.child("hopping"), read_duplex(job)?);
    if !node.is_given() {
        return Ok(None);
    }
    Ok(Some(Hopping {
        dci_field: node.get("dci_field")?,
        mode: node.get("mode")?,
        offset: node.get("offset")?,
        n_sb: node.get("n_sb")?,
        current_tx_nb: node.get("current_tx_nb")?,
        duplex,
    }))
}

fn clusters(node: &Node, cell: &Cell) -> Result<Allocation, JobError> {
    let names = ["first", "second"];
    names.iter().try_for_each(|name| node.at_most_one(&[name, "field"], "each gives the clusters"))?;
    if let Some(field) = node.get("field")? {
        return Ok(Allocation::from_cluster_field(cell.n_prb, field)?);
    }
    let [first, second] = names.map(|name| match node.child(name) {
        cluster if cluster.is_given() => Ok(PrbRange::new(cluster.get("start")?, cluster.get("count")?)),
        cluster => Err(cluster.refuse("is missing: give both clusters, or clusters.field")),
    });
    Ok(Allocation::clustered(first?, second?))
}

fn interlaces(node: &Node, cell: &Cell) -> Result<Allocation, JobError> {
    if prb::range(&node.child("prb"), cell.n_prb)? != PrbRange::new(0, cell.n_prb) {
        return Err(node.child("prb").must_be("the whole cell (TS 36.213 §8.1.4)"));
    }
    node.at_most_one(&["indices", "field"], "each gives the interlaces")?;
    match (node.get::<Option<Vec<u8>>>("indices")?, node.get("field")?) {
        (Some(indices), _) => Ok(Allocation::interlaced(&indices)?),
        (_, Some(field)) => Ok(Allocation::from_interlace_field(cell.n_prb, field)?),
        _ => Err(node.child("indices").refuse("is missing: give it, or interlace.field")),
    }
}

impl Choice for HoppingMode {
    const CHOICES: &[(&str, Self)] =
        &[("inter_subframe", Self::InterSubframe), ("intra_and_inter_subframe", Self::IntraAndInterSubframe)];
}
