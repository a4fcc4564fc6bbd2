//! Decodes every field of an `lte-pusch` job.

use serde_json::{Value, json};

use crate::error::require;
use crate::job::cache::Cache;
use crate::job::decoded::{DecodedFields, Finding, GrantUci};
use crate::job::inspection::Planned;
use crate::job::payload::Bits;
use crate::lte::pusch::{AutonomousStart, Plan, Receiver, Timing};
use crate::{Error, Grid};

/// In partial mode 1, whether the second slot came alone.
#[derive(Debug)]
struct StartedLate(bool);

impl Finding for StartedLate {
    fn name(&self) -> &'static str {
        "started_late"
    }

    fn spell(&self) -> Value {
        self.0.into()
    }
}

pub fn expected(plan: &Plan, payloads: &[Bits]) -> DecodedFields {
    DecodedFields::new(payloads)
        .with(aul_uci(plan).map(|planned| GrantUci::new("aul", planned)))
        .with(plan.late_onset().map(|_| StartedLate(false)))
}

pub fn receive(plan: &Plan, cache: &mut Cache, grid: &Grid, decoded: &mut DecodedFields) -> Result<(), Error> {
    let rule = "must equal the layers to receive a PUSCH without DM-RS, whose antennas are taken for its layers";
    require(plan.has_dmrs() || plan.ports() == plan.layers(), "precoding.ports", rule, "a limit of this library")?;
    let (cell, antennas) = (plan.cell(), grid.layers() as u8);
    let receiver =
        cache.get_or_build((*cell, antennas), |isa| Receiver::with_isa(cell, antennas, antennas.min(4), isa))?;
    let mut reception = if plan.has_dmrs() {
        receiver.receive_with(plan, grid, &decoded.hints)?
    } else {
        receiver.receive_equalized(plan, grid)?
    };
    decoded.measurements = reception.measurements();
    if let Some(StartedLate(late)) = decoded.finding() {
        *late = reception.started_late();
    }
    if let Some(found) = decoded.finding::<GrantUci>() {
        found.verdict = reception.read_aul_uci()?;
        (found.planned, found.decoded) = (aul_uci(plan).into(), aul_uci(reception.plan()).into());
    }
    decoded.decode_uci("ack", |bytes| reception.ack(bytes))?;
    decoded.decode_uci("ri", |bytes| reception.ri(bytes))?;
    decoded.decode_uci("cqi", |bytes| reception.cqi(bytes))?;
    decoded.decode_transport_block("data", |bytes, harq| reception.data(0, bytes, harq))?;
    decoded.decode_transport_block("second_data", |bytes, harq| reception.data(1, bytes, harq))?;
    let Some(snapshots) = &mut decoded.snapshots else { return Ok(()) };
    let snapshot = snapshots.take(Planned::LtePusch(Box::new(*reception.plan())));
    (0..2).filter_map(|codeword| receiver.symbols(codeword)).try_for_each(|symbols| snapshot.codeword(&symbols))?;
    receiver.channel().iter().try_for_each(|channel| snapshot.channel(channel, decoded.measurements.timing_offset_s))
}

fn aul_uci(plan: &Plan) -> Option<Value> {
    let grant = plan.grant();
    let Timing::Autonomous(fields) = grant.timing else { return None };
    Some(json!({
        "rnti": grant.rnti,
        "harq_process": fields.harq_process,
        "rv": grant.codeword.ulsch?.rv,
        "new_data": fields.new_data[..=usize::from(grant.second_codeword.is_some())],
        "starts_late": fields.start != AutonomousStart::FirstSymbol,
        "ends_early": fields.ends_early,
        "cot_sharing": fields.cot_sharing,
    }))
}
