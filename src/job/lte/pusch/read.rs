//! Reads the fields of an `lte-pusch` job into a grant. The planner checks their ranges.

use super::{Pusch, allocation, codeword, timing, transport_blocks};
use crate::job::JobError;
use crate::job::channel::Channel;
use crate::job::lte::carrier::LteCarrier;
use crate::job::node::Node;
use crate::job::payload::Bits;
use crate::job::scalar::Choice;
use crate::lte::Cell;
use crate::lte::pusch::{BetaIndices, BlockSize, Dmrs, Grant, Overflow, Plan, Precoding, Timing, Uci};

pub(super) fn read(job: &Node) -> Result<Box<dyn Channel>, JobError> {
    let mut carrier = LteCarrier::read(job, job.has("uppts"))?;
    let second = job.child("second_codeword");
    let [data, ack, ri, cqi] = Bits::read_all(job, ["data", "ack", "ri", "cqi"])?;
    let second_data = Bits::read(&second, "data")?.renamed("second_data");
    let allocation = allocation::read(job, &carrier.cell)?;
    let mut grant = Grant {
        codeword: codeword::read(job, &data, allocation.prbs())?,
        second_codeword: second
            .is_given()
            .then(|| codeword::read(&second, &second_data, allocation.prbs()))
            .transpose()?,
        timing: timing::read(job)?,
        frame: carrier.frame,
        subframe: carrier.subframe,
        rnti: job.get("rnti")?,
        allocation,
        hopping: allocation::hopping(job)?,
        precoding: precoding(&job.child("precoding"))?,
        srs: job.get("srs")?,
        dmrs: dmrs(&job.child("dmrs"))?,
        uci: uci(job, [&ack, &ri, &cqi])?,
    };
    keep_own_sizes(&carrier.cell, &mut grant)?;
    let plan = Plan::new(&carrier.cell, &grant)?;
    let sized = |q, parent: &Node, bits: Bits| if parent.has("data") { bits } else { bits.random(plan.block_bits(q)) };
    let payloads = [sized(0, job, data), sized(1, &second, second_data), ack, ri, cqi];
    let first_slot_busy = matches!(grant.timing, Timing::Laa(_)) && job.child("laa").get("first_slot_busy")?;
    carrier.onset = plan.late_onset().filter(|_| first_slot_busy).unwrap_or(plan.onset());
    Ok(Box::new(Pusch { plan, first_slot_busy, carrier, payloads }))
}

/// In a job, `mcs` gives the TBS of the job's own PRBs even beside `initial`, as stored jobs rely on.
fn keep_own_sizes(cell: &Cell, grant: &mut Grant) -> Result<(), JobError> {
    let mut first = *grant;
    transport_blocks(&mut first).for_each(|ulsch| ulsch.initial = None);
    first.uci = Uci::default();
    for (q, ulsch) in transport_blocks(grant).enumerate().filter(|(_, ulsch)| ulsch.initial.is_some()) {
        ulsch.size = BlockSize::Bits(Plan::new(cell, &first)?.block_bits(q) as u32);
    }
    Ok(())
}

fn precoding(node: &Node) -> Result<Option<Precoding>, JobError> {
    node.is_given().then(|| Ok(Precoding::new(node.get("ports")?, node.get("tpmi")?))).transpose()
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
