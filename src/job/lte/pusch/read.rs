//! Reads the fields of an `lte-pusch` job into a grant. The planner checks their ranges.

use super::{Pusch, codeword, timing};
use crate::PrbRange;
use crate::job::channel::Channel;
use crate::job::lte::carrier::LteCarrier;
use crate::job::node::Node;
use crate::job::payload::Bits;
use crate::job::scalar::Choice;
use crate::job::{JobError, prb};
use crate::lte::Cell;
use crate::lte::pusch::{Allocation, BetaIndices, Dmrs, Grant, Overflow, Plan, Timing, Uci};

pub(super) fn read(job: &Node) -> Result<Box<dyn Channel>, JobError> {
    let mut carrier = LteCarrier::read(job, job.has("uppts"))?;
    let second = job.child("second_codeword");
    let [data, ack, ri, cqi] = Bits::read_all(job, ["data", "ack", "ri", "cqi"])?;
    let second_data = Bits::read(&second, "data")?.renamed("second_data");
    let grant = Grant {
        codeword: codeword::read(job, &data)?,
        second_codeword: second.is_given().then(|| codeword::read(&second, &second_data)).transpose()?,
        timing: timing::read(job)?,
        subframe: carrier.subframe,
        rnti: job.get("rnti")?,
        allocation: allocation(job, &carrier.cell)?,
        srs: job.get("srs")?,
        dmrs: dmrs(&job.child("dmrs"))?,
        uci: uci(job, [&ack, &ri, &cqi])?,
    };
    let plan = Plan::new(&carrier.cell, &grant)?;
    let sized = |q, parent: &Node, bits: Bits| if parent.has("data") { bits } else { bits.random(plan.block_bits(q)) };
    let payloads = [sized(0, job, data), sized(1, &second, second_data), ack, ri, cqi];
    let first_slot_busy = matches!(grant.timing, Timing::Laa(_)) && job.child("laa").get("first_slot_busy")?;
    carrier.onset = plan.late_onset().filter(|_| first_slot_busy).unwrap_or(plan.onset());
    Ok(Box::new(Pusch { plan, first_slot_busy, carrier, payloads }))
}

fn allocation(job: &Node, cell: &Cell) -> Result<Allocation, JobError> {
    job.at_most_one(&["prb", "interlace"], "PRBs are consecutive or interlaced")?;
    if job.has("interlace") {
        return interlaces(&job.child("interlace"), cell);
    }
    let node = job.child("prb");
    let PrbRange { start, count } = prb::range(&node, cell.n_prb)?;
    Ok(Allocation::Contiguous { start, count, second_hop: node.get("second_hop")? })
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

fn dmrs(node: &Node) -> Result<Dmrs, JobError> {
    Ok(Dmrs {
        cyclic_shift: node.get("cyclic_shift")?,
        dci_cyclic_shift: node.get("dci_cyclic_shift")?,
        delta_ss: node.get("delta_ss")?,
        group_hopping: node.get("group_hopping")?,
        sequence_hopping: node.get("sequence_hopping")?,
        cover_code: node.get("cover_code")?,
        ifdma: node.get("ifdma")?,
        n_id: node.get("n_id")?,
        shift_n_id: node.get("shift_n_id")?,
    })
}

fn uci(job: &Node, [ack, ri, cqi]: [&Bits; 3]) -> Result<Uci, JobError> {
    let beta = job.child("beta_index");
    Ok(Uci {
        ack_bits: ack.len() as u16,
        ri_bits: ri.len() as u16,
        cqi_bits: cqi.len() as u16,
        ack_bundled: job.get("ack_bundled")?,
        cqi_min_bits: job.get("cqi_min_bits")?,
        beta_index: BetaIndices {
            ack: beta.get("ack")?,
            ri: beta.get("ri")?,
            cqi: beta.get("cqi")?,
            aul: beta.get("aul")?,
        },
        overflow: job.get("overflow")?,
    })
}

impl Choice for Overflow {
    const CHOICES: &[(&str, Self)] = &[("cap", Self::Cap), ("drop", Self::Drop), ("refuse", Self::Refuse)];
}
