//! Decides where in a recording the first job's slot lies.
//!
//! A reference signal alone may mislead: another slot's can look the same, and so can a Zadoff-Chu sequence that is off
//! in both time and frequency. Each peak of the search is therefore received, and only a CRC settles the matter at once.
//! Until then the best timeline runs beside the search, and its reports are held back.

use super::listener::{Listener, Outcome, Transmission};
use super::recovery::{Recovery, Trust};
use super::search::{Offsets, Peak, Search};
use super::timeline::Timeline;
use super::trial::{CLEAN_DB, Trial};
use crate::job::{Job, JobError};
use crate::recording::sequence::Walk;

/// The frames of samples that are kept behind the search.
const HISTORY: i64 = 2;
/// The bound on the reports that are held back.
const MAX_HELD: usize = 256;
/// The frames after which a timeline stands: if it has no CRC, if its CRCs fail on a clean signal, and on any other.
const PATIENCE: [i64; 3] = [1, 3, 100];
/// How many of the first slots with a job are looked for, if the recording is short and the first is not in it.
const MAX_ANCHORS: usize = 8;
/// A peak without a CRC must score this much better than an earlier one to replace it.
const CLEARLY_BETTER: f32 = 1.15;

/// The first job of a slot, as something to search for.
struct Anchor {
    job: Job,
    index: u64,
}

impl Anchor {
    fn sent(&self) -> Transmission<'_> {
        Transmission { job: &self.job, index: self.index }
    }

    fn has_crc(&self) -> bool {
        !self.job.channel.expected().transport_blocks.is_empty()
    }
}

/// Why the timeline lies where it does.
#[derive(Clone, Copy)]
enum Basis {
    /// It starts with the recording. This is how its first job was received there.
    Start(Outcome),
    Peak(Peak),
}

pub(super) struct Acquisition {
    anchors: Vec<Anchor>,
    /// For the first anchor that has a reference, and if that has no CRC, for the first that has one too.
    searches: Vec<(usize, Search)>,
    /// The first start that has not been searched.
    position: i64,
    basis: Option<Basis>,
    /// The search has found a signal, which the timeline from the start explains as well.
    is_supported: bool,
    /// The blocks that were searched after the timeline's first CRC had passed.
    overtime: u8,
    /// The slots that the metadata declares, if ulphy made the recording.
    declared: Option<u64>,
    /// The mirrored spectrum is searched up to here: for a frame after each rise in power.
    mirror_until: i64,
    strongest: f32,
    /// The best score of the spectrum as it is, and of its mirror image.
    best: [f32; 2],
}

impl Acquisition {
    /// Starts `timeline` at the recording's first sample. There is nothing to search for if it is clearly right.
    pub fn start(
        listener: &mut Listener,
        walk: &mut Walk,
        declared: Option<u64>,
    ) -> Result<(Timeline, Option<Self>), JobError> {
        let anchors = anchors(listener, walk)?;
        let at_start = listener.alignment_at(0);
        let trial = Trial::run(listener, anchors[0].sent(), at_start)?;
        // The slots of ulphy's own recordings are exact, and their offsets are the UEs'.
        let alignment = if declared.is_some() && (trial.alignment.delay.abs() as i64) < listener.prefix {
            at_start
        } else {
            trial.alignment
        };
        let mut timeline =
            Timeline::new(listener, alignment, Recovery::new(Trust::Assumed, declared.is_none()), declared);
        let mut searches = Vec::new();
        if trial.outcome < Outcome::Detected || trial.outcome == Outcome::Detected && trial.snr_db < CLEAN_DB {
            for (at, anchor) in anchors.iter().enumerate() {
                if searches.is_empty() || anchor.has_crc() {
                    searches.extend(listener.search(anchor.sent())?.map(|search| (at, search)));
                }
                if searches.last().is_some_and(|&(last, _)| anchors[last].has_crc()) {
                    break;
                }
            }
        }
        if searches.is_empty() {
            timeline.confirm();
            return Ok((timeline, None));
        }
        let (position, basis) = (-listener.slot_len(), Some(Basis::Start(trial.outcome)));
        Ok((
            timeline,
            Some(Self {
                anchors,
                searches,
                position,
                basis,
                is_supported: false,
                overtime: 0,
                declared,
                mirror_until: 0,
                strongest: 0.0,
                best: [0.0; 2],
            }),
        ))
    }

    /// Whether the mirror image of the spectrum matched clearly better.
    pub fn is_mirrored(&self) -> bool {
        self.best[1] > 1.3 * self.best[0]
    }

    /// Whether there is a timeline to go on with.
    pub fn has_found(&self, timeline: &Timeline) -> bool {
        let is_image =
            self.is_mirrored() && timeline.tally.verified == 0 && timeline.tally.best_snr_db < Some(CLEAN_DB);
        match self.basis {
            Some(Basis::Start(_)) if self.declared.is_some() => true,
            Some(Basis::Start(_)) => !is_image && (self.is_supported || timeline.tally.is_plausible()),
            Some(Basis::Peak(_)) => !is_image || timeline.recovery.trust == Trust::Proven,
            None => false,
        }
    }

    /// Whether the reports of ulphy's own recording are too many to hold back, though nothing has been found yet.
    pub fn overflows(&self, timeline: &Timeline) -> bool {
        self.declared.is_some() && timeline.reports.len() >= MAX_HELD
    }

    /// Searches a block. Returns whether the search is over.
    pub fn step(
        &mut self,
        listener: &mut Listener,
        walk: &mut Walk,
        timeline: &mut Timeline,
    ) -> Result<bool, JobError> {
        let Some(next) = listener.tape.next_from(self.position)? else {
            self.run(listener, walk, timeline, i64::MAX)?;
            return self.try_later_anchors(listener, walk, timeline).map(|()| true);
        };
        let first = self.position.max(next - listener.slot_len());
        self.position = first + self.searches.iter().map(|(_, search)| search.stride).max().unwrap_or(1);
        // The timeline first meets all that a rival could.
        self.run(listener, walk, timeline, self.position + listener.slot_len())?;
        let offsets = listener.offsets(first, 0.0);
        for at in 0..self.searches.len() {
            let (anchor, search) = &mut self.searches[at];
            let (anchor, radius) = (*anchor, search.radius);
            for peak in search.run(&mut listener.tape, first..self.position, offsets)?.into_iter().flatten() {
                self.best[0] = self.best[0].max(peak.score);
                if self.challenge(listener, timeline, (anchor, radius), peak, at > 0)? {
                    return Ok(true);
                }
            }
        }
        self.search_mirror(listener, first, offsets)?;
        let oldest = self.basis.map_or(first, |_| timeline.oldest_position(listener).min(first));
        listener.tape.discard_before(oldest - HISTORY * listener.frame_len());
        Ok(self.judge(listener, timeline))
    }

    /// Takes the timeline, if there is one, up to `position`.
    fn run(
        &self,
        listener: &mut Listener,
        walk: &mut Walk,
        timeline: &mut Timeline,
        position: i64,
    ) -> Result<(), JobError> {
        while self.basis.is_some() && !timeline.has_ended && timeline.position(listener) < position {
            timeline.step(listener, walk)?;
        }
        Ok(())
    }

    /// Receives an `anchor` at `peak`, and moves the timeline there if that is better. Peaks within `radius` are of one
    /// transmission. Returns whether a CRC has settled it.
    fn challenge(
        &mut self,
        listener: &mut Listener,
        timeline: &mut Timeline,
        (anchor, radius): (usize, i64),
        peak: Peak,
        needs_crc: bool,
    ) -> Result<bool, JobError> {
        let (anchor, tally) = (&self.anchors[anchor], timeline.tally);
        if self.basis.is_some() && tally.verified > 0 && (needs_crc || !self.may_be_early()) {
            return Ok(true);
        }
        let is_same = matches!(self.basis, Some(Basis::Peak(held)) if (held.start - peak.start).abs() <= radius);
        let to_beat = match self.basis {
            Some(Basis::Peak(held)) if !needs_crc => held.score * if is_same { 1.0 } else { CLEARLY_BETTER },
            _ => 0.0,
        };
        if peak.score <= if anchor.has_crc() { to_beat / 2.0 } else { to_beat } {
            return Ok(false);
        }
        let trial = Trial::at(listener, anchor.sent(), listener.alignment_at(0), peak)?;
        let explains = |margin_db: f32| tally.best_snr_db.is_some_and(|best| best + margin_db >= trial.snr_db);
        let wins = match self.basis {
            _ if trial.outcome == Outcome::Verified => true,
            _ if trial.outcome == Outcome::Absent || needs_crc || peak.score <= to_beat => false,
            None => true,
            // A UE with another cyclic shift looks like this one, but late. The recording's start outweighs that.
            Some(Basis::Start(own)) => {
                let shift = peak.start.rem_euclid(listener.slot_len());
                let is_near = 2 * shift.min(listener.slot_len() - shift) <= listener.tuning.fft_size as i64;
                let may_be_other = own > Outcome::Absent && (is_near || self.declared.is_some());
                tally.verified == 0 && !explains(if may_be_other { 6.0 } else { 1.0 })
            }
            Some(Basis::Peak(_)) => is_same || anchor.has_crc() || !explains(1.0),
        };
        self.is_supported |= trial.outcome > Outcome::Absent && !needs_crc;
        if wins {
            let trust = if trial.outcome == Outcome::Verified { Trust::Proven } else { Trust::Assumed };
            *timeline = Timeline::new(listener, trial.alignment, Recovery::new(trust, true), None);
            self.basis = Some(Basis::Peak(peak));
        }
        Ok(trial.outcome == Outcome::Verified)
    }

    /// Noise or silence of whole frames before the signal leaves a timeline that decodes, but starts too soon.
    fn may_be_early(&self) -> bool {
        matches!(self.basis, Some(Basis::Start(Outcome::Absent))) && self.declared.is_none()
    }

    /// Whether the timeline stands. One that has shown nothing is dropped.
    fn judge(&mut self, listener: &Listener, timeline: &mut Timeline) -> bool {
        let (tally, is_full) = (timeline.tally, timeline.reports.len() >= MAX_HELD);
        let since = match self.basis {
            None => return false,
            Some(Basis::Peak(peak)) => peak.start,
            Some(Basis::Start(_)) if tally.is_plausible() || self.is_supported => 0,
            Some(Basis::Start(_)) => {
                if self.declared.is_none() && is_full {
                    self.basis = None;
                }
                return false;
            }
        };
        if tally.verified > 0 {
            // The timeline is a slot ahead of the search.
            self.overtime += 1;
            return self.overtime > 1 || !self.may_be_early();
        }
        let doubt = if tally.failed == 0 { 0 } else { 1 + usize::from(tally.best_snr_db < Some(CLEAN_DB)) };
        let patience = PATIENCE[doubt] * listener.frame_len();
        is_full || self.position - since > patience
    }

    fn search_mirror(&mut self, listener: &mut Listener, first: i64, offsets: Offsets) -> Result<(), JobError> {
        let (_, search) = &mut self.searches[0];
        let power = search.power();
        if power > 1.5 * self.strongest {
            (self.strongest, self.mirror_until) = (power, self.position + listener.frame_len());
        }
        if first < self.mirror_until {
            // A carrier off the centre has its image on the other side, and the tape has shifted that further away.
            let shift_hz = listener.tuning.shift_hz(listener.tape.frequency_hz(first)).unwrap_or(0.0);
            let offsets = Offsets { centre: -2.0 * shift_hz / listener.tuning.rate_hz, is_mirrored: true, ..offsets };
            let peaks = search.run(&mut listener.tape, first..self.position, offsets)?;
            self.best[1] = peaks
                .iter()
                .flatten()
                .filter(|peak| peak.needed_snr_db.is_none())
                .fold(self.best[1], |best, peak| best.max(peak.score));
        }
        Ok(())
    }

    /// At the end of a recording that is still all in memory: it may have started after the first job's slot.
    fn try_later_anchors(
        &mut self,
        listener: &mut Listener,
        walk: &mut Walk,
        timeline: &mut Timeline,
    ) -> Result<(), JobError> {
        for anchor in self.searches[0].0 + 1..self.anchors.len() {
            let is_sure = self.basis.is_some()
                && (timeline.tally.verified > 0 || timeline.tally.failed == 0 && timeline.tally.is_plausible());
            if is_sure || !listener.tape.is_whole() || self.is_mirrored() {
                break;
            }
            let Some(mut search) = listener.search(self.anchors[anchor].sent())? else { continue };
            let (starts, offsets) = (-listener.slot_len()..self.position, listener.offsets(0, 0.0));
            let needs_crc = self.has_found(timeline);
            for peak in search.run(&mut listener.tape, starts, offsets)?.into_iter().flatten() {
                if self.challenge(listener, timeline, (anchor, search.radius), peak, needs_crc)? {
                    break;
                }
            }
            self.run(listener, walk, timeline, i64::MAX)?;
        }
        Ok(())
    }
}

/// One job of each of the first slots that have any, within the history: the first, and after the first slot one with a
/// CRC if there is such.
fn anchors(listener: &Listener, walk: &mut Walk) -> Result<Vec<Anchor>, JobError> {
    let mut anchors = Vec::new();
    while anchors.len() < MAX_ANCHORS
        && let slot = walk.next_slot()?
        && listener.nominal(slot.index) < HISTORY * listener.frame_len()
    {
        let mut jobs: Vec<_> = slot.jobs.into_iter().map(|(_, job)| Anchor { job, index: slot.index }).collect();
        if anchors.is_empty() {
            anchors.push(jobs.remove(0));
            jobs.retain(|other| other.has_crc() && !anchors[0].has_crc());
        }
        anchors.extend(jobs.into_iter().min_by_key(|anchor| !anchor.has_crc()));
    }
    Ok(anchors)
}
