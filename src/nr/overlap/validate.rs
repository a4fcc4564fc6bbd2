//! Refuses what no configuration allows. The planners check the rest of each grant that goes out.

use super::candidates::{AckSource, Candidates, Pusch, Repeated, RepeatedUci, Scheduling};
use super::config::Config;
use super::csi::{CELLS, REPORT_IDS, Report, Reporting};
use super::resource::{is_sequence, overlap};
use crate::error::{Error, check_range, require};
use crate::nr::pucch::Resource;
use crate::nr::{SymbolRange, uci};

const LIMIT: &str = "a limit of this library";
const RRC: &str = "TS 38.331";
const PRIORITY: &str = "TS 38.214 §5.2.5";
const CODED: &str = "must have format 2, 3 or 4";

pub(super) fn validate(config: &Config, candidates: &Candidates) -> Result<(), Error> {
    let Candidates { slot, ack, requests, reports, repeated, puschs } = *candidates;
    config.carrier.validate()?;
    config.carrier.check_slot(slot)?;
    check_range("cell", config.cell, 0..=CELLS - 1, RRC)?;
    check_range("resource_sets", config.resource_sets.len(), 0..=4, "TS 38.213 §9.2.1")?;
    check_range("multi_csi", config.multi_csi.len(), 0..=2, RRC)?;
    require(!config.multi_csi.iter().any(is_sequence), "multi_csi", CODED, "TS 38.213 §9.2.5.2")?;
    check_range("requests", requests.len(), 0..=Candidates::MAX_REQUESTS, LIMIT)?;
    check_range("reports", reports.len(), 0..=Candidates::MAX_REPORTS, LIMIT)?;
    check_range("repeated", repeated.len(), 0..=Candidates::MAX_REPEATED, LIMIT)?;
    check_range("puschs", puschs.len(), 0..=Candidates::MAX_PUSCHS, LIMIT)?;

    if let Some(ack) = ack {
        check_range("ack.bits", ack.bits.len(), 1..=uci::MAX_BITS, "TS 38.213 §9.2.1")?;
        if let AckSource::Sps(resource) = &ack.source {
            check_resource(config, "ack.resource", resource, ack.bits.len())?;
        }
    }
    for (index, request) in requests.iter().enumerate() {
        check_range("requests.id", request.id, 1..=8, RRC)?;
        require(requests[..index].iter().all(|other| other.id != request.id), "requests.id", "must be unique", RRC)?;
        check_resource(config, "requests.resource", &request.resource, 0)?;
    }
    for (index, report) in reports.iter().enumerate() {
        check_report(config, report, puschs)?;
        let is_unique = reports[..index].iter().all(|other| other.priority() != report.priority());
        require(is_unique, "reports.id", "must be unique in its cell", PRIORITY)?;
    }
    for (index, pucch) in repeated.iter().enumerate() {
        check_repeated(config, pucch, &repeated[..index])?;
    }
    puschs.iter().enumerate().try_for_each(|(index, pusch)| check_pusch(config, pusch, index, reports))
}

/// Refuses a resource outside the slot, or of a format that cannot take `bits` bits.
pub(super) fn check_resource(
    config: &Config,
    field: &'static str,
    resource: &Resource,
    bits: usize,
) -> Result<(), Error> {
    let rule = if bits <= 2 { "must have format 0 or 1" } else { CODED };
    require(is_sequence(resource) == (bits <= 2), field, rule, "TS 38.213 §9.2.2")?;
    check_symbols(config, field, resource.symbols)
}

fn check_symbols(config: &Config, field: &'static str, symbols: SymbolRange) -> Result<(), Error> {
    let is_inside = symbols.count > 0 && symbols.range().end <= config.carrier.symbols();
    require(is_inside, field, "must have its symbols within the slot", "TS 38.211 §4.3.2")
}

fn check_report(config: &Config, report: &Report, puschs: &[Pusch]) -> Result<(), Error> {
    const FIELD: &str = "reports.reporting";
    check_range("reports.id", report.id, 0..=REPORT_IDS - 1, PRIORITY)?;
    check_range("reports.cell", report.cell, 0..=CELLS - 1, PRIORITY)?;
    let least = if report.pusch().is_some() { 1 } else { 3 };
    check_range("reports.part1", report.part1.len(), least..=uci::MAX_BITS, "TS 38.212 §6.3")?;
    let part2 = report.part2.iter().map(|group| group.len()).sum();
    check_range("reports.part2", part2, 0..=usize::from(u16::MAX), LIMIT)?;
    match report.reporting {
        Reporting::Aperiodic { pusch } => {
            let is_dynamic = puschs.get(pusch).is_some_and(|pusch| pusch.scheduling == Scheduling::Dynamic);
            require(is_dynamic, FIELD, "must name a dynamic PUSCH", "TS 38.214 §5.2.3")
        }
        Reporting::SemiPersistentOnPusch { pusch } => {
            let has_no_data = puschs.get(pusch).is_some_and(|pusch| pusch.grant.ulsch.is_none());
            require(has_no_data, FIELD, "must name a PUSCH without UL-SCH", PRIORITY)
        }
        Reporting::SemiPersistent(resource) | Reporting::Periodic(resource) => {
            check_resource(config, FIELD, &resource, report.part1.len())
        }
    }
}

fn check_repeated(config: &Config, pucch: &Repeated, others: &[Repeated]) -> Result<(), Error> {
    const CLAUSE: &str = "TS 38.213 §9.2.6";
    let (sizes, most_csi2) = match pucch.uci {
        RepeatedUci::Ack => (1..=uci::MAX_BITS, 0),
        RepeatedUci::Request => (0..=0, 0),
        RepeatedUci::Report(_) => (3..=uci::MAX_BITS, uci::MAX_BITS),
    };
    check_range("repeated.bits", pucch.bits.len(), sizes, CLAUSE)?;
    check_range("repeated.csi2", pucch.csi2.len(), 0..=most_csi2, CLAUSE)?;
    check_resource(config, "repeated.resource", &pucch.resource, pucch.bits.len())?;
    let ties = |other: &Repeated| {
        (other.uci, other.age) == (pucch.uci, pucch.age) && overlap(other.resource.symbols, pucch.resource.symbols)
    };
    require(!others.iter().any(ties), "repeated.age", "must differ between overlapping PUCCHs of one priority", CLAUSE)
}

fn check_pusch(config: &Config, pusch: &Pusch, index: usize, reports: &[Report]) -> Result<(), Error> {
    check_range("puschs.cell", pusch.cell, 0..=CELLS - 1, RRC)?;
    let (own, pucch) = (pusch.carrier, &config.carrier);
    let is_aligned = (own.spacing, own.cyclic_prefix) == (pucch.spacing, pucch.cyclic_prefix);
    require(is_aligned, "puschs.carrier", "must have the PUCCH's subcarrier spacing and cyclic prefix", LIMIT)?;
    check_symbols(config, "puschs.grant", pusch.grant.symbols)?;
    let has_content = pusch.grant.ulsch.is_some() || reports.iter().any(|report| report.pusch() == Some(index));
    require(has_content, "puschs.grant", "needs UL-SCH or a report of its own", "TS 38.212 §6.3.2.4")
}
