//! What the PRACH jobs of LTE and NR have in common.

use arrayvec::ArrayVec;
use serde_json::{Value, json};

use crate::Measurements;
use crate::job::decoded::{DecodedFields, Finding, decibels, microseconds};
use crate::job::scalar::Choice;
use crate::receive::preamble::{Detection, Reception};
use crate::signal::preamble::{PREAMBLES, Preamble, RestrictedSet};

impl Choice for RestrictedSet {
    const CHOICES: &[(&str, Self)] =
        &[("unrestricted", Self::Unrestricted), ("type_a", Self::TypeA), ("type_b", Self::TypeB)];
}

/// The numbers that every result reports.
pub(super) fn counts(preamble: &Preamble) -> Vec<(&'static str, usize)> {
    let Preamble { set, root, cyclic_shift } = *preamble;
    vec![("root", root.into()), ("cyclic_shift", cyclic_shift.into()), ("n_cs", set.zone.into())]
}

/// The preambles that a receiver found.
#[derive(Debug)]
pub(super) struct Preambles {
    /// The job's own.
    sent: u8,
    found: ArrayVec<Detection, { PREAMBLES as usize }>,
}

impl Preambles {
    /// Room for the result of a job that `sent` this preamble.
    pub fn expecting(sent: u8) -> DecodedFields {
        DecodedFields::new(&[]).with(Some(Self { sent, found: ArrayVec::new() }))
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
            antennas: reception.antennas(),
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
