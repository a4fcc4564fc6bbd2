//! The preambles that a receiver found, as a job's result.

use arrayvec::ArrayVec;
use serde_json::{Value, json};

use crate::Measurements;
use crate::job::decoded::{DecodedFields, Finding, decibels, microseconds};
use crate::lte::prach::{Detection, PREAMBLES, Reception};

#[derive(Debug)]
pub(super) struct Preambles {
    /// The job's own.
    sent: u8,
    found: ArrayVec<Detection, PREAMBLES>,
}

impl Preambles {
    pub fn expecting(sent: u8) -> Self {
        Self { sent, found: ArrayVec::new() }
    }

    /// Fills `decoded`. Its measurements are those of the job's own preamble, or else of the strongest.
    pub fn report(reception: Reception, decoded: &mut DecodedFields) {
        let Some(Self { sent, found }) = decoded.finding() else { return };
        *found = reception.preambles().iter().copied().collect();
        let strongest = found.iter().max_by(|a, b| a.power.total_cmp(&b.power));
        let measured = found.iter().find(|it| it.index == *sent).or(strongest).copied();
        decoded.measurements = Measurements {
            detected: measured.is_some(),
            signal_power: measured.map_or(0.0, |it| it.power),
            noise_power: reception.noise_power(),
            timing_offset_s: measured.map_or(0.0, |it| it.timing_offset_s),
            ..Measurements::default()
        };
    }
}

impl Finding for Preambles {
    fn name(&self) -> &'static str {
        "preambles"
    }

    fn spell(&self) -> Value {
        let spell = |found: &Detection| {
            json!({
                "index": found.index,
                "timing_offset_us": microseconds(found.timing_offset_s),
                "timing_advance": found.timing_advance,
                "power_db": decibels(found.power),
            })
        };
        self.found.iter().map(spell).collect()
    }

    fn is_right(&self, was_sent: bool) -> Option<bool> {
        Some(self.found.iter().map(|found| found.index).eq(was_sent.then_some(self.sent)))
    }
}
