//! Names the likely cause when nothing is found, or a strong signal fails.

use std::collections::BTreeSet;

use super::listener::{Listener, Outcome, Term, Transmission};
use super::load::Load;
use super::tape::Tape;
use super::timeline::Tally;
use super::tracker::Alignment;
use crate::job::JobError;
use crate::job::decoded::DecodedFields;

/// A transport block this far above the capacity's SINR does not fail for noise, and neither does UCI at the second.
const STRONG_MARGIN_DB: f32 = 6.0;
const STRONG_UCI_DB: f32 = 15.0;
/// Symbols whose EVM is below this part of that of scattered ones lie on the constellation.
const CLEAN_EVM: f32 = 0.6;
/// The bounds on the jobs whose failure is looked into, and on those whose success is remembered.
const MAX_FAILURES: usize = 16;
const MAX_SUCCESSES: usize = 1 << 12;
/// How many failures are received again with other phase terms, and in how many steps each of its turns is tried.
const MAX_SWEEPS: usize = 2;
const TURNS: u32 = 8;

const MIRRORED: &str = "the spectrum is mirrored, as when I and Q are swapped: give --mirrored";
const SCRAMBLING: &str = "the RNTI or the scrambling identity (n_id or the cell's) is not the UE's, or else the MCS, the TBS, \
    the RV or the sizes of the UCI";

#[derive(Clone, Copy, PartialEq)]
enum Cause {
    /// It decodes without the phase term that the job asks for.
    LacksTerm,
    /// It decodes with the phase term of another frequency.
    OtherTerm,
    /// The symbols are scattered.
    Distorted,
    /// The symbols are clean, but do not decode.
    Scrambling,
    /// The same for an RV that may not decode alone.
    Redundancy,
    /// The SINR is too low for the MCS.
    Weak,
}

struct Failure {
    /// The job's place in the sequence.
    place: u64,
    sample_start: i64,
    snr_db: f32,
    cause: Cause,
    /// The frequency whose phase term it failed with, on a carrier that may have one.
    term: Option<Option<f64>>,
}

/// The first failure of each of the first jobs that never passed.
#[derive(Default)]
pub(super) struct Diagnosis {
    failures: Vec<Failure>,
    passed: BTreeSet<u64>,
    sweeps: usize,
}

impl Diagnosis {
    /// Takes what `sent` `decoded` to, with its job's `place` and its `sample_start`.
    pub fn observe(
        &mut self,
        listener: &mut Listener,
        (sent, place, sample_start): (Transmission, u64, i64),
        alignment: &Alignment,
        decoded: &DecodedFields,
    ) -> Result<(), JobError> {
        let (job, measurements) = (sent.job, &decoded.measurements);
        let outcome = Outcome::of(job, decoded);
        if outcome == Outcome::Verified {
            self.failures.retain(|failure| failure.place != place);
            self.passed.extend((self.passed.len() < MAX_SUCCESSES).then_some(place));
        }
        let is_known = self.passed.contains(&place) || self.failures.iter().any(|failure| failure.place == place);
        if outcome != Outcome::Failed || is_known || self.failures.len() == MAX_FAILURES {
            return Ok(());
        }
        let (load, carrier) = (Load::of(&mut listener.runner.senders, job)?, job.channel.carrier());
        let sinr_db = measurements.equalized_sinr.map_or(measurements.snr_db(), |sinr| 10.0 * sinr.log10());
        let is_clean = load.zip(measurements.evm).is_some_and(|(load, evm)| evm < CLEAN_EVM * load.scattered_evm());
        // Noise alone may scatter the symbols as much.
        let could_be_clean =
            load.is_some_and(|load| 10f32.powf(-sinr_db / 20.0) < CLEAN_EVM / 2.0 * load.scattered_evm());
        let is_strong = sinr_db.max(measurements.snr_db())
            >= load.map_or(STRONG_UCI_DB, |load| load.capacity_db() + STRONG_MARGIN_DB);
        // All UEs have the same term, so one that has passed vouches for it.
        let is_term_open = carrier.has_phase_term() && self.passed.is_empty();
        let cause = if is_term_open && let Some(cause) = self.try_terms(listener, sent, alignment, is_strong)? {
            cause
        } else if !is_strong {
            Cause::Weak
        } else if !is_clean && could_be_clean {
            Cause::Distorted
        } else if job.source["rv"].as_u64().is_some_and(|rv| rv != 0) && job.source["harq_process"].is_null() {
            Cause::Redundancy
        } else {
            Cause::Scrambling
        };
        let carrier_hz = listener.carrier_hz(alignment.position(listener.nominal(sent.index)));
        let term = is_term_open.then_some(carrier_hz);
        self.failures.push(Failure { place, sample_start, snr_db: measurements.snr_db(), cause, term });
        Ok(())
    }

    /// Finds whether `sent` decodes without its phase term, or if it `is_strong`, with another.
    fn try_terms(
        &mut self,
        listener: &mut Listener,
        sent: Transmission,
        alignment: &Alignment,
        is_strong: bool,
    ) -> Result<Option<Cause>, JobError> {
        let known = self
            .failures
            .iter()
            .map(|failure| failure.cause)
            .find(|cause| matches!(cause, Cause::LacksTerm | Cause::OtherTerm));
        if known.is_some() || self.sweeps == MAX_SWEEPS {
            return Ok(known);
        }
        self.sweeps += usize::from(is_strong);
        let carrier = sent.job.channel.carrier();
        // A term turns each symbol by one angle more than the last. At 15 kHz the longer prefix of symbol 7 adds another,
        // which repeats every 1.92 MHz.
        let symbol_rate = listener.tuning.rate_hz / (listener.tuning.fft_size as i64 + listener.prefix) as f64;
        let (steps, jumps) = (if is_strong { TURNS } else { 0 }, if carrier.spacing_hz() == 15e3 { TURNS } else { 1 });
        let term = |at: u32| (f64::from(at % TURNS) * symbol_rate + f64::from(at / TURNS) * 1.92e6) / f64::from(TURNS);
        let others = (0..steps * jumps).map(|at| (Term::Of(term(at)), Cause::OtherTerm));
        for (term, cause) in carrier.carrier_hz().map(|_| (Term::Absent, Cause::LacksTerm)).into_iter().chain(others) {
            let heard = listener.receive(&[sent.job], sent.index, alignment, term)?;
            if Outcome::of(sent.job, &heard.decoded[0]) == Outcome::Verified {
                return Ok(Some(cause));
            }
        }
        Ok(None)
    }

    /// A sentence for each kind of failure.
    pub fn notes(&self, tally: &Tally, tape: &Tape, is_mirrored: bool) -> Vec<String> {
        if tally.failed == 0 || is_mirrored && tally.verified == 0 {
            return Vec::from_iter((tally.failed > 0).then(|| format!("nothing decodes; most likely {MIRRORED}")));
        }
        let (mut notes, mut told) = (Vec::new(), Vec::new());
        if let Some(clipping) = clipping(tape) {
            notes.push(format!(
                "{} of {} transmissions failed; most likely {clipping}",
                tally.failed, tally.transmissions
            ));
            told.extend([Cause::Weak, Cause::Distorted]);
        }
        // Where other blocks pass, one that fails in noise is no surprise.
        told.extend((tally.verified > 0).then_some(Cause::Weak));
        for failure @ &Failure { place, sample_start, snr_db, cause, .. } in &self.failures {
            if !told.contains(&cause) {
                told.push(cause);
                notes.push(format!(
                    "job {place} failed at sample {sample_start} with an SNR of {snr_db:.0} dB; most likely {}",
                    failure.explain()
                ));
            }
        }
        notes
    }
}

impl Failure {
    fn explain(&self) -> String {
        let term = match self.term {
            Some(Some(hertz)) => format!(
                "the phase term of {} MHz is not the UE's: carrier_hz must be the exact centre of the carrier",
                hertz / 1e6
            ),
            Some(None) => {
                "the phase term of TS 38.211 §5.4 is in the signal: give the job its carrier_hz, or --frequency"
                    .to_owned()
            }
            None => String::new(),
        };
        // The terms that were tried are too few to rule it out, unless the frequency is known too.
        let otherwise = if self.term == Some(None) { format!(". If not, {term}") } else { String::new() };
        match self.cause {
            Cause::LacksTerm => {
                "the recording lacks the phase term, since it decodes without: take carrier_hz out of the job".into()
            }
            Cause::OtherTerm => term,
            Cause::Distorted => {
                format!(
                    "the job's modulation or symbols are not the UE's, since the constellation is scattered{otherwise}"
                )
            }
            Cause::Scrambling => format!("{SCRAMBLING}{otherwise}"),
            Cause::Redundancy => {
                format!("its RV does not decode alone: give the jobs a harq_process. If not, {SCRAMBLING}{otherwise}")
            }
            Cause::Weak => "the signal is too weak for its MCS".into(),
        }
    }
}

fn clipping(tape: &Tape) -> Option<String> {
    let percent = 100.0 * tape.levels.clipped()?;
    Some(format!("the radio is clipping: {percent:.1}% of the values lie at full scale, so lower its gain"))
}

/// Why the first job's transmission was not found. The frequency offsets that were searched reach `reach_hz`.
pub(super) fn absence(tape: &Tape, tally: &Tally, is_mirrored: bool, reach_hz: f64) -> String {
    let levels = &tape.levels;
    let cause = if levels.invalid > levels.samples / 100 {
        "the datatype or its byte order is wrong, since many samples are not numbers".to_owned()
    } else if levels.is_silent() {
        return "no transmission was found: every sample is zero".to_owned();
    } else if is_mirrored {
        MIRRORED.to_owned()
    } else if tally.transmissions == 0 {
        format!("the recording is too short, with {} samples, or its rate is wrong", levels.samples)
    } else {
        let first = clipping(tape).map_or(String::new(), |clipping| format!("{clipping}. If not, "));
        format!(
            "{first}the job's cell ID, DM-RS scrambling identity, slot or PRBs are not the UE's, or the recording's rate, datatype or \
             frequency is wrong. Frequency errors of up to {:.0} kHz were searched",
            reach_hz / 1e3
        )
    };
    format!("no transmission was found; most likely {cause}")
}

/// What the recording lacked.
pub(super) fn losses(tape: &Tape, tally: &Tally, jumps: u64) -> impl Iterator<Item = String> {
    let ((gaps, lost), invalid) = (tape.gaps, tape.levels.invalid);
    let cut = if tally.cut > 0 { "; the transmissions that they touch have no result" } else { "" };
    let notes = [
        (
            gaps,
            format!(
                "core:global_index shows {lost} lost samples in {gaps} gap{}{cut}",
                if gaps == 1 { "" } else { "s" }
            ),
        ),
        (
            tape.mistuned,
            format!("{} samples were skipped, since their core:frequency is too far from carrier_hz", tape.mistuned),
        ),
        (invalid, format!("{invalid} samples are not numbers, and were taken as zeros")),
        (
            jumps,
            format!(
                "the timing jumped in {jumps} place{}: the radio may have dropped samples",
                if jumps == 1 { "" } else { "s" }
            ),
        ),
    ];
    notes.into_iter().filter(|&(count, _)| count > 0).map(|(_, note)| note)
}
