//! Plays a recording from its search to its last report.

use std::io::Read;

use super::Playback;
use super::acquisition::Acquisition;
use super::diagnosis::{absence, losses};
use super::listener::Listener;
use super::recovery::{REACH, Recovery, Trust};
use super::tape::Tape;
use super::timeline::Timeline;
use crate::job::{JobError, Report, Runner};
use crate::recording::SampleReader;
use crate::recording::sequence::Walk;

/// Transmissions that are all weaker than this, and do not decode, are taken for no sign of the job's signal.
const FAINT_DB: f32 = -8.0;

pub(super) struct Player<'a> {
    listener: Listener<'a>,
    walk: Walk<'a>,
    timeline: Timeline,
    /// The search, while it is not over.
    acquisition: Option<Acquisition>,
    /// How many of the timeline's reports are let out during the search.
    released: usize,
    is_mirrored: bool,
    notes: &'a mut Vec<String>,
}

impl<'a> Player<'a> {
    pub fn start(
        runner: &'a mut Runner,
        playback: &'a mut Playback,
        data: Box<dyn Read + 'a>,
    ) -> Result<Self, JobError> {
        let Playback { sequence, layout, tuning, declared, start, max_ppm, notes } = playback;
        notes.clear();
        let mut tape = Tape::new(SampleReader::of_layout(layout.clone(), data), tuning, layout.channels)?;
        if tape.next_from(0)?.is_none() {
            return Err(JobError::new(match declared {
                Some(slots) => format!("the dataset ends after 0 of its {slots} slots"),
                None => "the dataset is empty".to_owned(),
            }));
        }
        let (mut listener, mut walk) = (Listener::new(runner, tape, tuning, *max_ppm)?, sequence.walk());
        let (timeline, acquisition) = match *start {
            None => Acquisition::start(&mut listener, &mut walk, *declared)?,
            Some(index) => {
                let beyond =
                    || JobError::in_field("start", format_args!("is {index}, but the recording ends before that"));
                let position = listener.tape.wind_to(index, REACH * listener.slot_len())?.ok_or_else(beyond)?;
                let alignment = listener.alignment_at(position);
                (Timeline::new(&listener, alignment, Recovery::new(Trust::Given, true), None), None)
            }
        };
        Ok(Self { listener, walk, timeline, acquisition, released: 0, is_mirrored: false, notes })
    }

    /// The next report, or `None` after the last.
    pub fn next_report(&mut self) -> Result<Option<Report>, JobError> {
        let Self { listener, walk, timeline, .. } = self;
        while self.released == 0
            && let Some(acquisition) = &mut self.acquisition
        {
            if acquisition.step(listener, walk, timeline)? {
                self.is_mirrored = acquisition.is_mirrored();
                if !acquisition.has_found(timeline) {
                    return Err(JobError::new(self.absence()));
                }
                timeline.confirm();
                self.acquisition = None;
            } else if acquisition.overflows(timeline) {
                self.released = timeline.reports.len();
            }
        }
        while timeline.reports.is_empty() && !timeline.has_ended {
            timeline.step(listener, walk)?;
            listener.tape.discard_before(timeline.oldest_position(listener) - (REACH + 1) * listener.slot_len());
        }
        self.released = self.released.saturating_sub(1);
        match timeline.reports.pop_front() {
            None => self.finish().map(|()| None),
            report => Ok(report),
        }
    }

    fn absence(&self) -> String {
        let reach_hz = self.listener.offsets(0, 0.0).reach * self.listener.tuning.rate_hz;
        absence(&self.listener.tape, &self.timeline.tally, self.is_mirrored, reach_hz)
    }

    fn finish(&mut self) -> Result<(), JobError> {
        let (tape, Timeline { tally, diagnosis, recovery, .. }) = (&self.listener.tape, &self.timeline);
        self.notes.extend(losses(tape, tally, recovery.jumps));
        if tally.transmissions == 0 && self.timeline.shortfall.is_none() {
            return Err(JobError::new(self.absence()));
        }
        let is_absent = !tally.is_plausible() && tally.best_snr_db < Some(FAINT_DB);
        let notes = if is_absent { vec![self.absence()] } else { diagnosis.notes(tally, tape, self.is_mirrored) };
        self.notes.extend(notes);
        self.timeline.shortfall.take().map_or(Ok(()), Err)
    }
}
