//! What the SRS jobs of LTE and NR share: some fields, the counts, and what the receiver finds.

use num_complex::Complex32;
use serde_json::{Value, json};

use super::JobError;
use super::decoded::{DecodedFields, Finding};
use super::fields::{Field, Kind};
use super::node::Node;
use crate::signal::sounding::{FreqHopping, TransmissionComb};
use crate::{ChannelEstimate, PrbRange};

pub(super) const SHIFT_SPACING: Field = Field::new(
    "shift_spacing",
    Kind::Range(1, 12),
    "For the receiver: other UEs on the comb are at least so many cyclic shifts from each port. It widens the range of \
    timing offsets",
)
.or("1");

pub(super) fn read_freq_hopping(job: &Node) -> Result<FreqHopping, JobError> {
    let node = job.child("freq_hopping");
    Ok(FreqHopping { c_srs: node.get("c_srs")?, b_srs: node.get("b_srs")?, b_hop: node.get("b_hop")? })
}

pub(super) fn read_transmission_comb(job: &Node) -> Result<TransmissionComb, JobError> {
    let node = job.child("transmission_comb");
    let (size, comb_offset) = (node.get("size")?, node.get("comb_offset")?);
    Ok(TransmissionComb { size, comb_offset, cyclic_shift: node.get("cyclic_shift")? })
}

/// The numbers that `run` reports, from each symbol's PRBs and the length of the sequence.
pub(super) fn counts(allocations: impl Iterator<Item = (usize, PrbRange)>, len: usize) -> Vec<(&'static str, usize)> {
    let all: Vec<_> = allocations.collect();
    let first =
        all.iter().take(1).flat_map(|(_, prbs)| [("prb_start", prbs.start.into()), ("prbs", prbs.count.into())]);
    [("srs_symbols", all.len()), ("sequence_length", len)].into_iter().chain(first).collect()
}

/// The wideband channel.
#[derive(Debug, Default)]
struct ChannelMatrix {
    /// The job sounds in this slot.
    is_due: bool,
    ports: usize,
    /// Empty if nothing was detected.
    entries: Vec<Complex32>,
}

/// The channel of each sounded PRB.
#[derive(Debug, Default)]
struct ChannelPerPrb {
    ports: usize,
    /// Empty if nothing was detected.
    prbs: Vec<u16>,
    /// A matrix for each of those.
    entries: Vec<Complex32>,
}

/// Room for the results of an SRS.
pub(super) fn expected() -> DecodedFields {
    DecodedFields::new(&[]).with(Some(ChannelMatrix::default())).with(Some(ChannelPerPrb::default()))
}

/// Fills `decoded` with the `estimate` from a slot in which the SRS `is_due`, or is not.
pub(super) fn record(estimate: &ChannelEstimate, is_due: bool, decoded: &mut DecodedFields) {
    decoded.measurements = estimate.measurements();
    let (detected, ports) = (decoded.measurements.detected, estimate.ports());
    if let Some(found) = decoded.finding::<ChannelMatrix>() {
        (found.is_due, found.ports) = (is_due, ports);
        found.entries.clear();
        found.entries.extend_from_slice(if detected { estimate.matrix() } else { &[] });
    }
    if let Some(found) = decoded.finding::<ChannelPerPrb>() {
        found.ports = ports;
        found.prbs.clear();
        found.entries.clear();
        for (prb, matrix) in estimate.prb_matrices().take_while(|_| detected) {
            found.prbs.push(prb);
            found.entries.extend_from_slice(matrix);
        }
    }
}

impl Finding for ChannelMatrix {
    fn name(&self) -> &'static str {
        "channel_matrix"
    }

    fn spell(&self) -> Value {
        (!self.entries.is_empty()).then(|| spell_matrix(&self.entries, self.ports)).into()
    }

    fn is_right(&self, was_sent: bool) -> Option<bool> {
        Some(self.entries.is_empty() != (was_sent && self.is_due))
    }
}

impl Finding for ChannelPerPrb {
    fn name(&self) -> &'static str {
        "channel_per_prb"
    }

    fn spell(&self) -> Value {
        let Some(len) = self.entries.len().checked_div(self.prbs.len()) else { return Value::Null };
        let spell = |(prb, matrix)| json!({"prb": prb, "matrix": spell_matrix(matrix, self.ports)});
        self.prbs.iter().zip(self.entries.chunks(len)).map(spell).collect()
    }
}

/// By antenna and port, each entry as its real and imaginary parts.
fn spell_matrix(entries: &[Complex32], ports: usize) -> Value {
    // The gain may be anything, so this keeps significant digits. Adding 0 turns −0 into 0.
    let part = |part: f32| format!("{part:.5e}").parse().unwrap_or(0.0) + 0.0_f64;
    let row = |row: &[Complex32]| row.iter().map(|entry| json!([part(entry.re), part(entry.im)])).collect::<Value>();
    entries.chunks(ports).map(row).collect()
}
