//! Sums the jobs of a sequence, a slot at a time.

use std::ops::Range;

use num_complex::Complex32;

use super::metadata::Annotation;
use super::sequence::{Slot, Walk};
use super::survey::Survey;
use super::{Recording, SampleFormat};
use crate::Grid;
use crate::job::arrival::{Shift, within};
use crate::job::senders::Senders;
use crate::job::waveform::Waveform;
use crate::job::{Job, JobError};
use crate::signal::SUBCARRIERS_PER_PRB;
use crate::signal::ofdm::{FULL_SCALE, rounded};

/// A transmission's samples in the recording, and its lower and upper edge in hertz.
type Placement = (Range<u64>, [f64; 2]);

/// Makes a recording's samples. Times count samples from its start.
pub(super) struct Mixer<'a> {
    senders: &'a mut Senders,
    walk: Walk<'a>,
    survey: Survey,
    recording: Recording,
    /// The start of the next slot, and the end of the last.
    next: i64,
    end: i64,
    /// The sum from the time `origin` on, with its channels interleaved as SigMF has them. For 16 bits, it counts levels.
    mixed: Vec<Complex32>,
    origin: i64,
    /// The time before which no later job adds anything.
    settled: i64,
    waveform: Waveform,
    /// One port of a job on its way to the sum.
    scaled: Vec<Complex32>,
    shifted: Vec<Complex32>,
}

/// What a slot adds to a recording.
pub(super) struct Piece<'a> {
    /// The samples that have become final. They lag behind the slot by as much as a job may come early.
    pub samples: &'a [Complex32],
    /// The time of the sample after them.
    pub end: u64,
    /// Of the jobs that start in the slot.
    pub annotations: Vec<Annotation>,
}

impl<'a> Mixer<'a> {
    pub fn new(
        senders: &'a mut Senders,
        walk: Walk<'a>,
        survey: Survey,
        recording: Recording,
    ) -> Result<Self, JobError> {
        let (ofdm, first) = (senders.modulator(walk.first)?, walk.first.channel.occasion());
        let per_frame = u64::from(first.slots_per_frame);
        let frames = (recording.slots / per_frame).saturating_mul(ofdm.span_samples(first, per_frame as u16)? as u64);
        let end = frames.saturating_add(ofdm.span_samples(first, (recording.slots % per_frame) as u16)? as u64);
        Ok(Self {
            senders,
            walk,
            survey,
            recording,
            next: 0,
            end: end.try_into().unwrap_or(i64::MAX),
            mixed: Vec::new(),
            origin: 0,
            settled: 0,
            waveform: Waveform::default(),
            scaled: Vec::new(),
            shifted: Vec::new(),
        })
    }

    pub fn next_slot(&mut self) -> Result<Piece<'_>, JobError> {
        let channels = self.survey.signal.channels;
        self.mixed.drain(..(self.settled - self.origin) as usize * channels);
        self.origin = self.settled;

        let (slot, slots, mut annotations) = (self.walk.next_slot()?, self.recording.slots, Vec::new());
        for (place, job) in slot.jobs.iter().filter(|(_, job)| slot.index + u64::from(job.channel.slots()) <= slots) {
            if let Some((samples, edges_hz)) = self.add(job, &slot).map_err(|error| job.refuse(error))? {
                let label = format!("{} {:#06x}", job.spec.name, job.channel.occasion().rnti);
                annotations.push(Annotation { samples, edges_hz, label, place: *place, slot: slot.number });
            }
        }
        self.next += self.senders.modulator(self.walk.first)?.slot_samples(slot.number)? as i64;
        self.settled = if self.next == self.end { self.end } else { (self.next - self.survey.lead as i64).max(0) };
        let len = (self.settled - self.origin) as usize * channels;
        self.mixed.resize(self.mixed.len().max(len), Complex32::ZERO);
        Ok(Piece { samples: &self.mixed[..len], end: self.settled as u64, annotations })
    }

    /// Adds `job` to the sum, and tells where it lies in time and frequency unless the recording has nothing of it.
    fn add(&mut self, job: &Job, slot: &Slot) -> Result<Option<Placement>, JobError> {
        let (signal, is_fixed) = (self.survey.signal, self.recording.format == SampleFormat::Ci16);
        let (shift, mut span) = (Shift::of(job, signal.fft_size)?, None::<Range<i64>>);
        // Each job is modulated alone, since it may have a start, a cyclic prefix extension or offsets of its own.
        let mut sender = self.senders.sender(job, job.payloads(slot.round))?;
        let samples = sender.samples(slot.occasion(job), signal.gain, &mut self.waveform)?;
        for (port, mut sent) in samples.chunks_exact(samples.len() / usize::from(job.channel.ports())).enumerate() {
            if is_fixed {
                self.scaled.clear();
                self.scaled.extend(sent.iter().map(|sample| sample * FULL_SCALE));
                // At the usual gain, a job that is not shifted has the levels that a 16-bit modulator gives it.
                if shift.is_none() && signal.backoff_db == 0.0 {
                    bytemuck::cast_slice_mut(&mut self.scaled).iter_mut().for_each(|part| *part = rounded(*part));
                }
                sent = &self.scaled;
            }
            let Some(used) = extent(sent) else { continue };
            let (mut start, mut arrived) = (self.next + used.start as i64, &sent[used]);
            span = span.into_iter().chain(std::iter::once(start..start + arrived.len() as i64)).reduce(hull);
            if let Some(shift) = &shift {
                start = shift.apply(arrived, start, &mut self.shifted);
                arrived = &self.shifted;
            }
            let (at, arrived) = within(arrived, start, self.origin..self.end);
            self.mixed.resize(self.mixed.len().max((at + arrived.len()) * signal.channels), Complex32::ZERO);
            for (instant, sample) in self.mixed[at * signal.channels..].chunks_exact_mut(signal.channels).zip(arrived) {
                instant[port] += sample;
            }
        }
        let span = span.map(|span| shift.map_or(span.clone(), |shift| shift.moved(span)));
        let span = span.map(|span| span.start.max(0) as u64..span.end.clamp(0, self.end) as u64);
        Ok(span.filter(|span| !span.is_empty()).zip(edges_hz(job, &sender.grids)))
    }
}

/// From the first value that is not zero to the last.
pub(super) fn extent(values: &[Complex32]) -> Option<Range<usize>> {
    let is_used = |value: &Complex32| *value != Complex32::ZERO;
    Some(values.iter().position(is_used)?..values.iter().rposition(is_used)? + 1)
}

fn hull<T: Ord>(a: Range<T>, b: Range<T>) -> Range<T> {
    a.start.min(b.start)..a.end.max(b.end)
}

/// The outer edges of the PRBs that `job` has filled.
fn edges_hz(job: &Job, grids: &[Grid]) -> Option<[f64; 2]> {
    let carrier = job.channel.carrier();
    let used = match job.channel.own_waveform() {
        Some(own) => own.extent().subcarriers,
        None => grids.iter().flat_map(|grid| grid.chunks_exact(grid.subcarriers())).filter_map(extent).reduce(hull)?,
    };
    let edges = [used.start - used.start % SUBCARRIERS_PER_PRB, used.end.next_multiple_of(SUBCARRIERS_PER_PRB)];
    let lowest_edge = -((carrier.grid(0).subcarriers() / 2) as f64) - carrier.centre_offset();
    let centre_hz = carrier.carrier_hz().unwrap_or(0.0) + job.arrival.frequency_offset_hz;
    Some(edges.map(|edge| centre_hz + (lowest_edge + edge as f64) * carrier.spacing_hz()))
}
