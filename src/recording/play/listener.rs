//! Receives transmissions from the tape, at a given time and frequency.

use std::ops::Range;

use super::reference::references;
use super::search::{Offsets, Search};
use super::tape::Tape;
use super::tracker::Alignment;
use super::tuning::Tuning;
use crate::job::channel::Samples;
use crate::job::decoded::DecodedFields;
use crate::job::occasion::Occasion;
use crate::job::receivers::Received;
use crate::job::{Job, JobError, Runner};
use crate::recording::footprint::Footprint;
use crate::signal::ofdm::check_carrier_hz;
use crate::signal::oscillator::rotate;
use crate::{Grid, Hints, Verdict};

/// Stands for a carrier's frequency where none is known, in subcarrier spacings: 4 GHz at 15 kHz.
const LIKELY_CARRIER: f64 = 4e9 / 15e3;
/// A frequency offset, in subcarrier spacings, that is left in the samples. It costs less than −60 dB.
const NEGLIGIBLE_OFFSET: f64 = 5e-4;
/// The same for the turn, in cycles, that a drift gives the outermost subcarrier during a slot.
const NEGLIGIBLE_TURN: f64 = 1e-3;

/// A job in the slot with this place in the recording.
#[derive(Clone, Copy)]
pub(super) struct Transmission<'a> {
    pub job: &'a Job,
    pub index: u64,
}

/// The phase term (TS 38.211 §5.4) that the samples are taken to have.
#[derive(Clone, Copy)]
pub(super) enum Term {
    /// That of [`Listener::carrier_hz`], if any.
    Carrier,
    Absent,
    Of(f64),
}

/// What the antennas received during some slots, and what each job made of it without HARQ.
pub(super) struct Heard {
    /// For the jobs on the grid, and for those with a waveform of their own.
    pub received: [Option<Received>; 2],
    pub decoded: Vec<DecodedFields>,
    /// With the frequency offset that was taken off.
    pub alignment: Alignment,
}

pub(super) struct Listener<'a> {
    pub runner: &'a mut Runner,
    pub tape: Tape<'a>,
    pub tuning: &'a Tuning,
    /// The nominal start of each slot of a frame from the first job's on, and the frame's length.
    starts: Vec<i64>,
    /// The samples of a cyclic prefix.
    pub prefix: i64,
    max_ppm: f64,
    /// The carrier with the phase term of another frequency than its own.
    retuned: Option<(Option<f64>, Job)>,
    samples: Samples,
}

impl<'a> Listener<'a> {
    pub fn new(runner: &'a mut Runner, tape: Tape<'a>, tuning: &'a Tuning, max_ppm: f64) -> Result<Self, JobError> {
        let (ofdm, first) = (runner.senders.modulator(&tuning.carrier)?, tuning.carrier.channel.occasion());
        let mut starts = vec![0];
        for later in 0..first.slots_per_frame.into() {
            starts.push(starts[later] + ofdm.slot_samples(first.after(later as u64).slot)? as i64);
        }
        let symbols = tuning.carrier.channel.carrier().grid(0).symbols() as i64;
        let prefix =
            (starts[starts.len() - 1] / (i64::from(first.slots_per_frame) * symbols) - tuning.fft_size as i64).max(1);
        let samples = Samples { fft_size: 0, antennas: 0, values: Vec::new() };
        Ok(Self { runner, tape, tuning, starts, prefix, max_ppm, retuned: None, samples })
    }

    /// The nominal position of the slot with this `index`.
    pub fn nominal(&self, index: u64) -> i64 {
        let per_frame = self.starts.len() as u64 - 1;
        (index / per_frame) as i64 * self.frame_len() + self.starts[(index % per_frame) as usize]
    }

    /// The index of the slot that holds the `nominal` position, or 0 before the first.
    pub fn index_at(&self, nominal: i64) -> u64 {
        let (frames, rest) = (nominal.max(0) / self.frame_len(), nominal.max(0) % self.frame_len());
        frames as u64 * (self.starts.len() as u64 - 1) + self.starts.partition_point(|&start| start <= rest) as u64 - 1
    }

    pub fn frame_len(&self) -> i64 {
        self.starts[self.starts.len() - 1]
    }

    pub fn slot_len(&self) -> i64 {
        self.starts[1]
    }

    pub fn occasion(&self, Transmission { job, index }: Transmission) -> Occasion {
        let Occasion { frame, slot, .. } = self.tuning.carrier.channel.occasion().after(index);
        Occasion { frame, slot, ..job.channel.occasion() }
    }

    /// The first job's slot at `position`, without any offset but that of the recording's rate.
    pub fn alignment_at(&self, position: i64) -> Alignment {
        Alignment { at: 0, delay: position as f64, drift: self.tuning.drift, cycles: 0.0 }
    }

    /// Where on the tape so many `slots` from `index` on lie.
    pub fn span(&self, index: u64, slots: u16, alignment: &Alignment) -> Range<i64> {
        let start = alignment.position(self.nominal(index));
        start..start + self.nominal(index + u64::from(slots)) - self.nominal(index)
    }

    /// Whether the recording holds the symbols of `sent`, but for half a cyclic prefix.
    pub fn holds(&mut self, sent: Transmission, alignment: &Alignment) -> Result<bool, JobError> {
        let span = self.span(sent.index, sent.job.channel.slots(), alignment);
        if self.tape.missing(span.clone())? <= self.prefix / 2 {
            return Ok(true);
        }
        let occasion = self.occasion(sent);
        let footprints = Footprint::all(&mut self.runner.senders, sent.job, occasion, 0)?;
        let (per_slot, mut missing) = (sent.job.channel.carrier().grid(0).symbols() as i64, 0);
        for (index, footprint) in (sent.index..).zip(footprints) {
            let (slot, Some(used)) = (self.span(index, 1, alignment), footprint.symbols()) else { continue };
            let [from, to] =
                [used.start, used.end].map(|symbol| slot.start + (slot.end - slot.start) * symbol as i64 / per_slot);
            missing += self.tape.missing(from..to)?;
        }
        Ok(missing <= self.prefix / 2)
    }

    /// The carrier's frequency at `position`: the job's, or else the recording's.
    pub fn carrier_hz(&self, position: i64) -> Option<f64> {
        let given = self.tuning.carrier.channel.carrier().carrier_hz();
        given.or(self.tape.frequency_hz(position).filter(|&hertz| check_carrier_hz(Some(hertz)).is_ok()))
    }

    /// Whether the samples at `position` may have a phase term or not: they have if the job gives its frequency.
    pub fn may_lack_term(&self, position: i64) -> bool {
        let carrier = self.tuning.carrier.channel.carrier();
        carrier.has_phase_term() && carrier.carrier_hz().is_none() && self.carrier_hz(position).is_some()
    }

    /// The offsets that the oscillators of a UE and a radio can give, around `centre`.
    pub fn offsets(&self, position: i64, centre: f64) -> Offsets {
        let spacing_hz = self.tuning.rate_hz / self.tuning.fft_size as f64;
        let carrier_hz = self.carrier_hz(position).filter(|&hertz| hertz > 0.0).unwrap_or(LIKELY_CARRIER * spacing_hz);
        Offsets { centre, reach: self.max_ppm * 1e-6 * carrier_hz / self.tuning.rate_hz, is_mirrored: false }
    }

    /// A search for `sent`, if it has anything that is known beforehand.
    pub fn search(&mut self, sent: Transmission) -> Result<Option<Search>, JobError> {
        let job = sent.job.edited(|fields| _ = fields.insert("fft_size".into(), self.tuning.fft_size.into()))?;
        let occasion = self.occasion(sent);
        let pieces = references(&mut self.runner.senders, &job, occasion).map_err(|error| job.refuse(error))?;
        Ok(Search::new(self.runner.isa, pieces, self.slot_len() as usize, self.prefix as usize))
    }

    /// Receives `jobs`, which all span the same slots from `index` on, with this phase `term`.
    pub fn receive(&mut self, jobs: &[&Job], index: u64, alignment: &Alignment, term: Term) -> Result<Heard, JobError> {
        let is_off = alignment.cycles.abs() * self.tuning.fft_size as f64 > NEGLIGIBLE_OFFSET;
        let alignment = Alignment { cycles: if is_off { alignment.cycles } else { 0.0 }, ..*alignment };
        let (slots, mut received) = (jobs[0].channel.slots(), [None, None]);
        if jobs.iter().any(|job| job.channel.own_waveform().is_none()) {
            let demodulated = (index..index + u64::from(slots)).map(|index| self.demodulate(index, &alignment, term));
            let (grids, windows) = demodulated.collect::<Result<_, _>>()?;
            received[0] = Some(Received::Demodulated(grids, windows));
        }
        if jobs.iter().any(|job| job.channel.own_waveform().is_some()) {
            self.tape.copy(self.span(index, slots, &alignment), alignment.cycles, &mut self.samples)?;
            received[1] = Some(Received::Samples(self.samples.clone()));
        }
        let mut heard = Heard { received, decoded: Vec::new(), alignment };
        let timed = Vec::from_iter(jobs.iter().map(|&job| (job, self.occasion(Transmission { job, index }))));
        let on_grid = Vec::from_iter(timed.iter().copied().filter(|(job, _)| job.channel.own_waveform().is_none()));
        let (grids, windows) = heard.received[0].as_ref().map(Received::grids).unwrap_or_default();
        let mut together = self.runner.receivers.receive_together(&on_grid, grids, windows)?.into_iter();
        for (job, occasion) in timed {
            let Some(samples @ Received::Samples(_)) = heard.received_by(job) else {
                heard.decoded.extend(together.next());
                continue;
            };
            let mut decoded = job.channel.expected();
            self.runner.receivers.receive(job, occasion, samples, &mut decoded).map_err(|error| job.refuse(error))?;
            heard.decoded.push(decoded);
        }
        Ok(heard)
    }

    fn demodulate(&mut self, index: u64, alignment: &Alignment, term: Term) -> Result<(Grid, Hints), JobError> {
        let (span, own) = (self.span(index, 1, alignment), &self.tuning.carrier);
        let len = (span.end - span.start) as usize;
        self.tape.copy(span.clone(), alignment.cycles, &mut self.samples)?;
        let term = match term {
            Term::Carrier => self.carrier_hz(span.start + len as i64 / 2),
            Term::Absent => None,
            Term::Of(hertz) => Some(hertz),
        };
        let is_own = term == own.channel.carrier().carrier_hz() || !own.channel.carrier().has_phase_term();
        if !is_own && self.retuned.as_ref().is_none_or(|(hertz, _)| *hertz != term) {
            self.retuned = Some((term, own.edited(|fields| _ = fields.insert("carrier_hz".into(), term.into()))?));
        }
        let carrier = self.retuned.as_ref().filter(|_| !is_own).map_or(own, |(_, job)| job);
        let slot = own.channel.occasion().after(index).slot;
        let (mut grid, window) = self.runner.receivers.demodulate(carrier, slot, &self.samples, 0..len)?;
        self.undo_drift(&mut grid, alignment.drift * len as f64);
        Ok((grid, window))
    }

    /// Takes from each symbol of `grid` its share of the `delay` that builds up during the slot.
    fn undo_drift(&self, grid: &mut Grid, delay: f64) {
        let (symbols, width, cycles) = (grid.symbols(), grid.subcarriers(), delay / self.tuning.fft_size as f64);
        if cycles.abs() * (width / 2) as f64 <= NEGLIGIBLE_TURN {
            return;
        }
        for (row, res) in grid.chunks_exact_mut(width).enumerate() {
            let step = cycles * ((row % symbols) as f64 + 0.5) / symbols as f64;
            rotate(res, -step * (width / 2) as f64, step);
        }
    }
}

impl Heard {
    pub fn received_by(&self, job: &Job) -> Option<&Received> {
        self.received[usize::from(job.channel.own_waveform().is_some())].as_ref()
    }
}

/// How a transmission was received, from worst to best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Outcome {
    Absent,
    /// It was detected, but a CRC failed and none passed.
    Failed,
    /// It was detected, and has no CRC.
    Detected,
    Verified,
}

impl Outcome {
    pub fn of(job: &Job, decoded: &DecodedFields) -> Self {
        let blocks = decoded.transport_blocks.iter().map(|block| block.outcome.passed);
        let has = |verdict| decoded.uci.iter().any(|field| field.verdict == verdict);
        // A preamble that is found at the wrong time has another index.
        let is_own =
            job.channel.own_waveform().is_none() || decoded.judged_findings(Some(&[])).all(|(_, is_right)| is_right);
        // The short CRC of UCI passes by chance too often to vouch for noise.
        if blocks.clone().any(|passed| passed)
            || has(Verdict::Verified) && decoded.measurements.detected && blocks.len() == 0
        {
            Self::Verified
        } else if !decoded.measurements.detected || !is_own {
            Self::Absent
        } else if blocks.len() > 0 || has(Verdict::Failed) && !has(Verdict::Detected) {
            Self::Failed
        } else {
            Self::Detected
        }
    }
}
