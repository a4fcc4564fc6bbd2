//! Base station requirements of TS 38.104 and 36.104 clause 8, simulated.

mod metric;
mod sample;
mod search;

use std::fmt;

use serde_json::Value;

use self::metric::Metric;
use super::{Interferer, InterfererPower, Link, Withheld};
use crate::job::node::{Node, Parse};
use crate::job::scalar::named;
use crate::job::{Job, JobError, Runner};
use crate::sim::Profile;

/// A JSON object on each line that is not a comment. `annex_a` has the payload size and the coded bits of the fixed
/// reference channel, and `withheld` what the UE leaves out when false alarms are counted.
const ROWS: &[&str] = &[
    include_str!("nr.jsonl"),
    include_str!("nr_repetition.jsonl"),
    include_str!("nr_pucch_slots.jsonl"),
    include_str!("nr_prach.jsonl"),
    include_str!("lte.jsonl"),
    include_str!("lte_interference.jsonl"),
    include_str!("train.jsonl"),
    include_str!("lte_pucch.jsonl"),
    include_str!("lte_prach.jsonl"),
];
const FIELDS: &[&str] = &[
    "table",
    "signal",
    "antennas",
    "channel",
    "metric",
    "field",
    "limit",
    "withheld",
    "required_db",
    "rv",
    "round_trip",
    "frequency_offset_hz",
    "timing_offset_us",
    "timing_tolerance_us",
    "interferers",
    "annex_a",
    "job",
];

/// One row of a table of base station requirements: a signal, its conditions and what is measured.
#[derive(Debug)]
#[non_exhaustive]
pub struct Requirement {
    /// The specification and the table that holds the row.
    pub table: String,
    /// The fixed reference channel or format, in words.
    pub signal: String,
    /// The SNR at which the metric must hold; with interferers that have a DIP, the SINR.
    pub required_db: f64,
    /// The antennas, the propagation condition and the size of the sample.
    pub link: Link,
    job: Job,
    metric: Metric,
    withheld: Option<Withheld>,
}

/// How a receiver did against a [`Requirement`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Assessment {
    /// The SNR at which the metric just holds, unless that is over 20 dB from the required one.
    pub reached_db: Option<f64>,
    /// How often a withheld transmission was detected at the required SNR, where that is limited too.
    pub false_alarm_rate: Option<f64>,
    /// Whether every limit holds at the required SNR.
    pub is_met: bool,
}

impl Requirement {
    /// Every requirement that is built in.
    pub fn all() -> Result<Vec<Self>, JobError> {
        rows().map(|row| Self::read(&row?)).collect()
    }

    /// The job, as one line of JSON.
    pub fn job_text(&self) -> String {
        self.job.to_string()
    }

    /// What is measured and its limit, as Markdown.
    pub fn metric(&self) -> impl fmt::Display {
        &self.metric
    }

    fn read(source: &Value) -> Result<Self, JobError> {
        let row = Node::root(source)?;
        row.refuse_others(FIELDS)?;
        let (metric, withheld) = (Metric::read(&row)?, row.child("withheld"));
        let mut link = Link::new(metric.blocks());
        (link.profile, link.time_domain) = (row.get("channel")?, true);
        link.interferers = row.child("interferers").or(Vec::new())?;
        (link.antennas, link.round_trip) = (Some(row.get("antennas")?), row.child("round_trip").or(link.round_trip)?);
        link.frequency_offset_hz = row.child("frequency_offset_hz").or(0.0)?;
        link.timing_offset_s = 1e-6 * row.child("timing_offset_us").or(0.0)?;
        link.timing_tolerance_s = row.get::<Option<f64>>("timing_tolerance_us")?.map(|tolerance| 1e-6 * tolerance);
        match metric {
            Metric::Throughput | Metric::ResidualBler => {
                link.redundancy_versions = row.child("rv").or(Link::RV_CYCLE.to_vec())?
            }
            _ => link.control_only = true,
        }
        let withheld =
            metric.false_alarms().map(|_| named(&withheld, &[("ack", Withheld::Ack), ("all", Withheld::All)]));
        Ok(Self {
            table: row.get("table")?,
            signal: row.get("signal")?,
            required_db: row.get("required_db")?,
            link,
            job: Job::from_json(source["job"].clone(), 1)?,
            metric,
            withheld: withheld.transpose()?,
        })
    }
}

impl Parse for Interferer {
    fn parse(node: &Node) -> Result<Self, JobError> {
        let [job, power_db, dip_db, channel] = node.fields(["job", "power_db", "dip_db", "channel"])?;
        let power = match dip_db.optional::<f64>()? {
            Some(db) => InterfererPower::Dip(db as f32),
            None => InterfererPower::OfSignal(power_db.read::<f64>()? as f32),
        };
        Ok(Self { job: Some(job.value().to_string()), profile: channel.optional()?, ..Self::new(power) })
    }
}

impl Parse for Profile {
    fn parse(node: &Node) -> Result<Self, JobError> {
        node.read::<String>()?.parse().map_err(JobError::new)
    }
}

fn rows() -> impl Iterator<Item = Result<Value, JobError>> {
    let lines = ROWS.iter().flat_map(|file| file.lines()).filter(|line| !line.starts_with('#'));
    lines.map(|line| line.parse().map_err(JobError::new))
}

impl Runner {
    /// Simulates `requirement` at its SNR, and at others until the metric crosses its limit.
    pub fn assess(&self, requirement: &Requirement) -> Result<Assessment, JobError> {
        let &Requirement { ref job, ref link, ref metric, required_db, withheld, .. } = requirement;
        let rate_at = |link: &Link, metric: &Metric, snr_db: f64| {
            // The verdict rests on the required SNR alone; the others only place the crossing.
            let blocks = if snr_db == required_db { link.blocks } else { metric.blocks_in_search(link.blocks) };
            sample::rate(metric, blocks, |blocks, batch| {
                let seed = Some(link.seed.unwrap_or(job.seed) ^ batch << 60);
                self.simulate(job, &Link { blocks, seed, ..link.clone() }, snr_db as f32, |_| ())
            })
        };
        let reached_db = search::crossing(required_db, metric.limit(), |snr_db| rate_at(link, metric, snr_db))?;
        let (silent, mut is_met) = (Link { withheld, ..link.clone() }, reached_db.is_some_and(|db| db <= required_db));
        let mut false_alarm_rate = None;
        if let Some((false_alarms, limit)) = metric.false_alarms() {
            is_met &= *false_alarm_rate.insert(rate_at(&silent, &false_alarms, required_db)?) <= limit;
        }
        Ok(Assessment { reached_db, false_alarm_rate, is_met })
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn each_job_has_the_sizes_of_its_reference_channel() {
        for row in rows().map(Result::unwrap) {
            let counts = Requirement::read(&row).unwrap().job.channel.counts().unwrap();
            let count = |name| counts.iter().find(|(own, _)| *own == name).map(|&(_, count)| count);
            assert_eq!(json!(count("block_bits").zip(count("codeword_bits"))), row["annex_a"], "{}", row["signal"]);
        }
    }
}
