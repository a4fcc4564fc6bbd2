//! What the receiver of an SRS finds, in LTE and NR.

use num_complex::Complex32;
use serde_json::{Value, json};

use super::decoded::{DecodedFields, Finding};
use crate::ChannelEstimate;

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
