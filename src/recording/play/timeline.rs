//! Goes through a recording's slots with their jobs, and reports each transmission.

use std::collections::VecDeque;

use serde_json::Map;

use super::diagnosis::Diagnosis;
use super::listener::{Listener, Outcome, Transmission};
use super::phase_term::PhaseTerm;
use super::recovery::{Recovery, Trust};
use super::tracker::{Alignment, Tracker};
use super::trial::CLEAN_DB;
use crate::job::{HarqProcesses, Job, JobError, Report};
use crate::recording::sequence::{Slot, Walk};

/// A transmission weaker than this is measured too roughly to be followed, unless its CRC passes.
const TRACKED_DB: f32 = -3.0;

/// How the transmissions have come out.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Tally {
    pub transmissions: u64,
    /// Those that were detected, whether a CRC then passed or failed.
    pub detected: u64,
    pub failed: u64,
    pub verified: u64,
    /// Those that the recording holds only in part.
    pub cut: u64,
    /// The best SNR of any that was detected, up to [`CLEAN_DB`].
    pub best_snr_db: Option<f32>,
}

/// All that depends on where the first job's slot is taken to be.
pub(super) struct Timeline {
    tracker: Tracker,
    pub recovery: Recovery,
    term: PhaseTerm,
    harq: HarqProcesses,
    /// The slots from the first in which a job starts that has not ended.
    open: VecDeque<Slot>,
    /// The index of the next slot.
    index: u64,
    /// The slots that the recording must have.
    declared: Option<u64>,
    /// The centre frequency of the last slot.
    frequency_hz: Option<f64>,
    pub has_ended: bool,
    /// Why the recording has ended too soon.
    pub shortfall: Option<JobError>,
    pub tally: Tally,
    pub diagnosis: Diagnosis,
    pub reports: VecDeque<Report>,
}

impl Timeline {
    pub fn new(listener: &Listener, alignment: Alignment, recovery: Recovery, declared: Option<u64>) -> Self {
        Self {
            tracker: Tracker::new(alignment, listener.tuning.rate_hz, listener.prefix as f64),
            recovery,
            term: PhaseTerm::default(),
            harq: HarqProcesses::default(),
            open: VecDeque::new(),
            index: 0,
            declared,
            frequency_hz: None,
            has_ended: false,
            shortfall: None,
            tally: Tally::default(),
            diagnosis: Diagnosis::default(),
            reports: VecDeque::new(),
        }
    }

    /// The position of the next slot.
    pub fn position(&self, listener: &Listener) -> i64 {
        self.position_of(listener, self.index)
    }

    /// The position of the first slot that is yet to be received.
    pub fn oldest_position(&self, listener: &Listener) -> i64 {
        self.position_of(listener, self.open.front().map_or(self.index, |slot| slot.index))
    }

    fn position_of(&self, listener: &Listener, index: u64) -> i64 {
        let nominal = listener.nominal(index);
        self.tracker.alignment(nominal).position(nominal)
    }

    /// Takes the next slot, and reports the jobs that end in it.
    pub fn step(&mut self, listener: &mut Listener, walk: &mut Walk) -> Result<(), JobError> {
        let alignment = self.tracker.alignment(listener.nominal(self.index));
        let span = listener.span(self.index, 1, &alignment);
        let next = listener.tape.next_from(span.start)?;
        self.shortfall = self.shortfall(listener, &alignment)?;
        let Some(next) = next.filter(|_| self.shortfall.is_none()) else {
            self.has_ended = true;
            return Ok(());
        };
        let frequency_hz = listener.tape.frequency_hz(span.end - 1);
        if std::mem::replace(&mut self.frequency_hz, frequency_hz) != frequency_hz
            || listener.tape.missing(span.clone())? > 0
        {
            self.recovery.doubt();
        }
        if self.open.is_empty() && next >= span.end {
            // A gap may last for hours.
            self.index = listener.index_at(alignment.nominal(next)).max(self.index + 1);
            return Ok(());
        }
        walk.seek(self.index)?;
        self.open.push_back(walk.next_slot()?);
        self.index += 1;
        for first in 0..self.open.len() {
            let (slots, jobs) = (self.open.len() - first, std::mem::take(&mut self.open[first].jobs));
            let (due, later) = jobs.into_iter().partition(|(_, job)| usize::from(job.channel.slots()) == slots);
            self.open[first].jobs = later;
            self.receive(listener, self.open[first].index, due)?;
        }
        let ended = self.open.iter().take_while(|slot| slot.jobs.is_empty()).count();
        self.open.drain(..ended);
        Ok(())
    }

    /// The error if the next slot is one that the metadata declares, and the dataset ends before it does.
    fn shortfall(&self, listener: &mut Listener, alignment: &Alignment) -> Result<Option<JobError>, JobError> {
        let Some(slots) = self.declared.filter(|&slots| self.index < slots) else { return Ok(None) };
        let (index, span) = (self.index, listener.span(self.index, 1, alignment));
        let is_exact =
            span.start == listener.nominal(index) && listener.tuning.ratio == [1, 1] && listener.tuning.drift == 0.0;
        let slack = if is_exact { 0 } else { listener.prefix + (span.start - listener.nominal(index)).max(0) };
        Ok(match [span.end - 1 - slack, span.start].map(|position| listener.tape.next_from(position)) {
            [Err(error), _] | [_, Err(error)] => return Err(error),
            [Ok(Some(_)), _] => None,
            [_, Ok(Some(_))] => {
                Some(JobError::new(format_args!("the dataset ends inside a slot, after {index} whole")))
            }
            _ => Some(JobError::new(format_args!("the dataset ends after {index} of its {slots} slots"))),
        })
    }

    /// Receives `jobs`, each after its place in the sequence, which all span the same slots from `index` on.
    fn receive(&mut self, listener: &mut Listener, index: u64, jobs: Vec<(u64, Job)>) -> Result<(), JobError> {
        let nominal = listener.nominal(index);
        let (alignment, mut held) = (self.tracker.alignment(nominal), Vec::new());
        for (place, job) in &jobs {
            match listener.holds(Transmission { job, index }, &alignment)? {
                true => held.push((*place, job)),
                false => self.tally.cut += 1,
            }
        }
        let (places, jobs): (Vec<_>, Vec<_>) = held.into_iter().unzip();
        if jobs.is_empty() {
            return Ok(());
        }
        let mut heard = self.term.receive(listener, &jobs, index, &alignment)?;
        // Most occasions of a PRACH are empty, so they say nothing of the alignment.
        let on_grid = || jobs.iter().zip(&heard.decoded).filter(|(job, _)| job.channel.own_waveform().is_none());
        let best = on_grid().map(|(job, decoded)| Outcome::of(job, decoded)).max();
        if let Some((outcome, (&job, _))) =
            best.zip(on_grid().min_by_key(|(_, decoded)| decoded.transport_blocks.is_empty()))
            && let Some(found) = self.recovery.check(listener, &self.tracker, Transmission { job, index }, outcome)?
        {
            self.tracker.realign(found);
            heard = self.term.receive(listener, &jobs, index, &found)?;
        }
        let span = listener.span(index, jobs[0].channel.slots(), &heard.alignment);
        let sample_start = listener.tape.index_of(span.start, span.start + listener.slot_len() / 2);
        for ((place, job), mut decoded) in places.into_iter().zip(jobs).zip(std::mem::take(&mut heard.decoded)) {
            let sent = Transmission { job, index };
            let occasion = listener.occasion(sent);
            if let Some(received) = heard.received_by(job) {
                self.harq.combine(&mut listener.runner.receivers, (job, occasion), received, &mut decoded)?;
            }
            let (outcome, mut measurements) = (Outcome::of(job, &decoded), decoded.measurements);
            self.tally.count(outcome, measurements.snr_db());
            self.diagnosis.observe(listener, (sent, place, sample_start), &heard.alignment, &decoded)?;
            let is_sure =
                outcome == Outcome::Verified || outcome > Outcome::Absent && measurements.snr_db() > TRACKED_DB;
            if is_sure && job.channel.own_waveform().is_none() {
                measurements.frequency_offset_hz.take_if(|_| outcome == Outcome::Failed);
                self.tracker.update((occasion.rnti, job.spec.name), nominal, &heard.alignment, &measurements);
            }
            if let Some(hertz) = &mut decoded.measurements.frequency_offset_hz {
                *hertz += (heard.alignment.cycles * listener.tuning.rate_hz) as f32;
            }
            let mut fields = Map::from_iter([("index".into(), index.into())]);
            fields.extend(job.has_frame.then(|| ("frame".into(), occasion.frame.into())));
            fields.extend([
                ("slot".into(), occasion.slot.into()),
                ("sample_start".into(), sample_start.into()),
                ("job".into(), place.into()),
                ("channel".into(), job.spec.name.into()),
            ]);
            self.reports.push_back(Report::of_reception(fields, &mut decoded));
        }
        Ok(())
    }

    /// Ends the search: from now on a lost signal is looked for here.
    pub fn confirm(&mut self) {
        if self.recovery.trust == Trust::Assumed {
            self.recovery.trust = Trust::Unproven;
        }
    }
}

impl Tally {
    fn count(&mut self, outcome: Outcome, snr_db: f32) {
        self.transmissions += 1;
        self.failed += u64::from(outcome == Outcome::Failed);
        self.verified += u64::from(outcome == Outcome::Verified);
        if outcome > Outcome::Absent {
            self.detected += 1;
            self.best_snr_db = Some(self.best_snr_db.unwrap_or(f32::MIN).max(snr_db.min(CLEAN_DB)));
        }
    }

    /// Whether the signal is there, by these alone. Noise is detected about once in a hundred, and another strong signal
    /// more often, so a transmission whose CRC then failed shows nothing.
    pub fn is_plausible(&self) -> bool {
        let heard = self.detected - self.failed;
        self.verified > 0 || self.best_snr_db == Some(CLEAN_DB) || heard > 0 && 3 * heard >= self.transmissions
    }
}
