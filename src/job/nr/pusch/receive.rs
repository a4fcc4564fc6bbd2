//! Decodes every field of an `nr-pusch` job.

use serde_json::{Value, json};

use crate::job::cache::Cache;
use crate::job::decoded::{DecodedFields, GrantUci};
use crate::job::inspection::Planned;
use crate::nr::pusch::{Grant, Plan, Receiver};
use crate::{Error, Grid};

pub fn receive(plan: &Plan, cache: &mut Cache, grid: &Grid, decoded: &mut DecodedFields) -> Result<(), Error> {
    let (carrier, antennas) = (plan.carrier(), grid.layers() as u8);
    let receiver =
        cache.get_or_build((*carrier, antennas), |isa| Receiver::with_isa(carrier, antennas, antennas.min(4), isa))?;
    let mut reception = receiver.receive_with(plan, grid, &decoded.hints)?;
    decoded.measurements = reception.measurements();
    if let Some(found) = decoded.finding::<GrantUci>() {
        found.verdict = reception.read_cg_uci()?;
        (found.planned, found.decoded) = (cg_uci(plan.grant()).into(), cg_uci(reception.plan().grant()).into());
    }
    // A slot of a repeated PUSCH may lack the job's UCI.
    if plan.grant().uci.ack_bits > 0 {
        decoded.decode_uci("ack", |bytes| reception.ack(bytes))?;
    }
    if plan.grant().uci.csi1_bits > 0 {
        decoded.decode_uci("csi1", |bytes| reception.csi1(bytes))?;
        decoded.decode_uci("csi2", |bytes| reception.csi2(bytes))?;
    }
    decoded.decode_transport_block("data", |bytes, harq| reception.data(bytes, harq))?;
    let Some(snapshots) = &mut decoded.snapshots else { return Ok(()) };
    let snapshot = snapshots.take(Planned::NrPusch(Box::new(*reception.plan())));
    receiver.symbols().iter().try_for_each(|symbols| snapshot.codeword(symbols))?;
    receiver.channel().iter().try_for_each(|channel| snapshot.channel(channel, decoded.measurements.timing_offset_s))
}

/// Room for the CG-UCI, if `grant` has any.
pub fn expected_cg_uci(grant: &Grant) -> Option<GrantUci> {
    cg_uci(grant).map(|planned| GrantUci::new("cg_uci", planned))
}

fn cg_uci(grant: &Grant) -> Option<Value> {
    let (fields, ulsch) = (grant.uci.cg_uci?, grant.ulsch?);
    Some(json!({
        "harq_process": fields.harq_process,
        "rv": ulsch.rv,
        "new_data": fields.new_data,
        "cot_sharing": fields.cot_sharing,
    }))
}
