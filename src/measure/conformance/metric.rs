//! What a requirement limits.

use std::fmt;

use crate::job::JobError;
use crate::job::node::Node;
use crate::measure::ErrorRates;

/// An error rate and its limit, with the field that it is counted in.
#[derive(Clone, Debug)]
pub enum Metric {
    /// At least 70% of the maximum, with up to four transmissions.
    Throughput,
    /// At most 1% of the transport blocks are still wrong after their last transmission.
    ResidualBler,
    /// At most this block error rate.
    Bler(String, f64),
    /// At most 1% of the ACK bits.
    MissedAck(String),
    /// At most 0.1% of the NACK bits.
    FalseAck(String),
    /// At most 1% of the preambles are missed, mistaken or mistimed.
    Detection(String),
}

impl Metric {
    /// Reads a row's `metric`, with its `field` and `limit`.
    pub fn read(row: &Node) -> Result<Self, JobError> {
        Ok(match row.get::<String>("metric")?.as_str() {
            "throughput" => Self::Throughput,
            "residual_bler" => Self::ResidualBler,
            "bler" => Self::Bler(row.get("field")?, row.get("limit")?),
            "missed_ack" => Self::MissedAck(row.get("field")?),
            "nack_to_ack" => Self::FalseAck(row.get("field")?),
            "detection" => Self::Detection(row.get("field")?),
            _ => return Err(row.child("metric").refuse("is unknown")),
        })
    }

    /// The most that [`Metric::rate`] may be.
    pub fn limit(&self) -> f64 {
        match self {
            Self::Throughput => 0.3,
            Self::Bler(_, limit) => *limit,
            Self::ResidualBler | Self::MissedAck(_) | Self::Detection(_) => 0.01,
            Self::FalseAck(_) => 0.001,
        }
    }

    /// The error rate, or the part of the throughput that is lost.
    pub fn rate(&self, rates: &ErrorRates) -> Result<f64, JobError> {
        let of = |field: &str| rates.control.iter().find(|counted| counted.field == field);
        let rate = match self {
            Self::Throughput => Some(1.0 - rates.throughput()),
            Self::ResidualBler => Some(rates.bler()),
            Self::Bler(field, _) | Self::Detection(field) => of(field).map(|counted| counted.error_rate()),
            Self::MissedAck(field) => of(field).and_then(|counted| counted.missed_rate()),
            Self::FalseAck(field) => of(field).and_then(|counted| counted.false_rate()),
        };
        rate.ok_or_else(|| JobError::new(format_args!("too few blocks to count {self}")))
    }

    /// The rate that is limited too when nothing is sent, and its limit (TS 38.104 §8.3.1.2 and §8.4.1, TS 36.104
    /// §8.2.4.1, §8.3.1 and §8.4.1).
    pub fn false_alarms(&self) -> Option<(Self, f64)> {
        match self {
            Self::MissedAck(field) => Some((Self::FalseAck(field.clone()), 0.01)),
            Self::Detection(field) => Some((Self::Bler(field.clone(), 0.001), 0.001)),
            _ => None,
        }
    }

    /// The most transport blocks or transmissions that an SNR takes.
    pub fn blocks(&self) -> u64 {
        match self {
            Self::Throughput | Self::ResidualBler => 1280,
            _ if self.limit() < 0.01 => 40_000,
            _ => 10_000,
        }
    }

    /// How many of those `blocks` an SNR other than the required one takes at most.
    pub fn blocks_in_search(&self, blocks: u64) -> u64 {
        match self {
            Self::Throughput | Self::ResidualBler => blocks,
            _ => (blocks / 10 * 3).max(1000).min(blocks),
        }
    }

    /// How many blocks count as one independent trial. With HARQ, slow fading ties those of a run together.
    pub fn blocks_per_event(&self) -> f64 {
        if let Self::Throughput = self { 4.0 } else { 1.0 }
    }
}

impl fmt::Display for Metric {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let percent = 100.0 * self.limit();
        match self {
            Self::Throughput => write!(formatter, "{}% throughput", 100.0 - percent),
            Self::ResidualBler => write!(formatter, "{percent}% residual BLER"),
            Self::Bler(field, _) => write!(formatter, "{percent}% `{field}` BLER"),
            Self::MissedAck(_) => write!(formatter, "{percent}% missed ACK"),
            Self::Detection(_) => write!(formatter, "{}% detection", 100.0 - percent),
            Self::FalseAck(_) => write!(formatter, "{percent}% NACK to ACK"),
        }
    }
}
