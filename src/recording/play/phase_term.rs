//! Finds out whether a recording has NR's phase term (TS 38.211 §5.4), where only its metadata gives a frequency.
//!
//! A signal from the air has the term, and one that a simulator made may lack it.

use super::listener::{Heard, Listener, Outcome, Term};
use super::tracker::Alignment;
use crate::job::decoded::DecodedFields;
use crate::job::{Job, JobError};

/// What a passing CRC counts for, in decibels of SNR or EVM. Half of it settles the question.
const CRC_DB: f32 = 100.0;
/// What a remaining CFO of one subcarrier counts against a reception.
const OFFSET_DB: f32 = 40.0;
/// After so many receptions that tell nothing, the term makes no difference.
const MAX_TRIALS: u32 = 64;

#[derive(Default)]
pub(super) struct PhaseTerm {
    /// By how much the receptions were better with the term than without.
    lead_db: f32,
    trials: u32,
}

impl PhaseTerm {
    /// As [`Listener::receive`], both ways until one has proved better.
    pub fn receive(
        &mut self,
        listener: &mut Listener,
        jobs: &[&Job],
        index: u64,
        alignment: &Alignment,
    ) -> Result<Heard, JobError> {
        let is_open = listener.may_lack_term(alignment.position(listener.nominal(index)));
        if !is_open || self.lead_db.abs() >= CRC_DB / 2.0 || self.trials == MAX_TRIALS {
            let term = if is_open && self.lead_db < 0.0 { Term::Absent } else { Term::Carrier };
            return listener.receive(jobs, index, alignment, term);
        }
        let (with, without) = (
            listener.receive(jobs, index, alignment, Term::Carrier)?,
            listener.receive(jobs, index, alignment, Term::Absent)?,
        );
        let spacing_hz = listener.tuning.carrier.channel.carrier().spacing_hz() as f32;
        let merits = [&with, &without].map(|heard| merit(jobs, heard, spacing_hz));
        self.lead_db += merits[0] - merits[1];
        self.trials += u32::from(merits != [0.0; 2] && (merits[0] - merits[1]).abs() < 3.0);
        Ok(if self.lead_db >= 0.0 { with } else { without })
    }
}

fn merit(jobs: &[&Job], heard: &Heard, spacing_hz: f32) -> f32 {
    let of_job = |(job, decoded): (&Job, &DecodedFields)| {
        let measurements = &decoded.measurements;
        // A wrong term spoils a PUSCH's EVM, and a PUCCH's SNR. Above 40 dB either is rounding.
        let quality = measurements.evm.map_or(measurements.snr_db(), |evm| -20.0 * evm.log10());
        // It may also pass for a CFO, but one that the samples within a symbol did not show.
        let offset = measurements.frequency_offset_hz.map_or(0.0, |hertz| hertz.abs() / spacing_hz);
        let above_floor = (quality.min(40.0) - OFFSET_DB * offset + 30.0).max(0.0);
        match Outcome::of(job, decoded) {
            Outcome::Absent => 0.0,
            Outcome::Verified => above_floor + CRC_DB,
            _ => above_floor,
        }
    };
    jobs.iter().copied().zip(&heard.decoded).map(of_job).sum()
}
