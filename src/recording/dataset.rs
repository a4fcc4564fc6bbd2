//! Writes a recording's samples, a slot at a time.

use std::io::Write;
use std::ops::Range;

use num_complex::{Complex, Complex32};

use super::metadata::{Annotation, MetadataWriter};
use super::sequence::{Slot, Walk};
use super::{Recording, SampleFormat, Sequence, Signal};
use crate::job::waveform::{Sample, Waveform};
use crate::job::{Job, JobError, Runner};
use crate::signal::SUBCARRIERS_PER_PRB;
use crate::{Error, Grid};

impl Runner {
    /// Writes `sequence` as a SigMF dataset to `data` and its metadata to `meta`, in constant memory.
    ///
    /// The sequence repeats until the recording is full, and payloads given by size are fresh each time. Each port is
    /// a channel. A transmission that would outlast the recording is left out. Jobs that collide are refused before anything is written. `progress` is called after each slot.
    pub fn record(
        &mut self,
        sequence: &mut Sequence,
        recording: &Recording,
        mut data: impl Write,
        mut meta: impl Write,
        mut progress: impl FnMut(),
    ) -> Result<Signal, JobError> {
        let signal = self.survey(sequence)?;
        let mut meta = MetadataWriter::start(&mut meta, sequence, recording, &signal)?;
        let recorder = Recorder { runner: self, signal, data: &mut data, meta: &mut meta, progress: &mut progress };
        match recording.format {
            SampleFormat::Cf32 => recorder.write(sequence.walk(), recording.slots, f32::to_le_bytes)?,
            SampleFormat::Ci16 => recorder.write(sequence.walk(), recording.slots, i16::to_le_bytes)?,
        }
        data.flush()?;
        meta.finish()?;
        Ok(signal)
    }
}

/// A transmission's samples from the start of its first slot, and its lower and upper edge in hertz.
type Placement = (Range<usize>, [f64; 2]);

struct Recorder<'a, 'b> {
    runner: &'a mut Runner,
    signal: Signal,
    data: &'a mut dyn Write,
    meta: &'a mut MetadataWriter<'b>,
    progress: &'a mut dyn FnMut(),
}

impl Recorder<'_, '_> {
    fn write<T: Copy, const N: usize>(
        mut self,
        mut walk: Walk,
        slots: u64,
        to_bytes: impl Fn(T) -> [u8; N],
    ) -> Result<(), JobError>
    where
        Complex<T>: Sample,
    {
        let (mut waveform, mut mixed, mut bytes) = (Waveform::default(), Vec::<Complex<T>>::new(), Vec::new());
        let mut start = 0;
        for _ in 0..slots {
            let slot = walk.next_slot()?;
            let len = self.runner.senders.modulator(walk.first)?.slot_samples(slot.number)?;
            let mut annotations = Vec::new();
            for (place, job) in slot.jobs.iter().filter(|(_, job)| slot.index + u64::from(job.channel.slots()) <= slots)
            {
                let extent = self.add(job, &slot, &mut waveform, &mut mixed).map_err(|error| job.refuse(error))?;
                annotations.extend(extent.map(|(samples, edges_hz)| Annotation {
                    samples: start + samples.start as u64..start + samples.end as u64,
                    edges_hz,
                    job,
                    place: *place,
                    slot: slot.number,
                }));
            }
            self.meta.annotate(annotations)?;
            bytes.clear();
            // What outlasts the slot stays for the next.
            mixed.resize(mixed.len().max(len * self.signal.channels), Default::default());
            bytes.extend(
                mixed.drain(..len * self.signal.channels).map(|sample| [to_bytes(sample.re), to_bytes(sample.im)]),
            );
            self.data.write_all(bytes.as_flattened().as_flattened())?;
            start += len as u64;
            (self.progress)();
        }
        Ok(())
    }

    /// Adds `job` to the `mixed` samples, which start with its slot, and tells where it lies in time and frequency unless it is silent.
    fn add<S: Sample>(
        &mut self,
        job: &Job,
        slot: &Slot,
        waveform: &mut Waveform<S>,
        mixed: &mut Vec<S>,
    ) -> Result<Option<Placement>, Error> {
        let Signal { channels, gain, .. } = self.signal;
        // Each job is modulated alone, since it may have a start or a cyclic prefix extension of its own.
        let mut sender = self.runner.senders.sender(job, job.payloads(slot.round))?;
        let samples = sender.samples(slot.occasion(job), gain, waveform)?;
        let len = samples.len() / usize::from(job.channel.ports());
        mixed.resize(mixed.len().max(len * channels), S::default());
        for (port, samples) in samples.chunks_exact(len).enumerate() {
            // SigMF interleaves its channels.
            for (instant, &sample) in mixed.chunks_exact_mut(channels).zip(samples) {
                instant[port] = instant[port].mix(sample);
            }
        }
        Ok(extent_of_all(samples.chunks_exact(len)).zip(edges_hz(job, &sender.grids)))
    }
}

/// From the first value that is not zero to the last.
fn extent<S: Sample>(values: &[S]) -> Option<Range<usize>> {
    let is_used = |value: &S| *value != S::default();
    Some(values.iter().position(is_used)?..values.iter().rposition(is_used)? + 1)
}

/// The same over several rows.
fn extent_of_all<'a, S: Sample>(rows: impl Iterator<Item = &'a [S]>) -> Option<Range<usize>> {
    rows.filter_map(extent).reduce(|a, b| a.start.min(b.start)..a.end.max(b.end))
}

/// The outer edges of the PRBs that `job` has filled.
fn edges_hz(job: &Job, grids: &[Grid]) -> Option<[f64; 2]> {
    let carrier = job.channel.carrier();
    let used = match job.channel.own_waveform() {
        Some(own) => own.extent().subcarriers,
        None => extent_of_all::<Complex32>(grids.iter().flat_map(|grid| grid.chunks_exact(grid.subcarriers())))?,
    };
    let edges = [used.start - used.start % SUBCARRIERS_PER_PRB, used.end.next_multiple_of(SUBCARRIERS_PER_PRB)];
    let lowest_edge = -((carrier.grid(0).subcarriers() / 2) as f64) - carrier.centre_offset();
    Some(edges.map(|edge| carrier.carrier_hz().unwrap_or(0.0) + (lowest_edge + edge as f64) * carrier.spacing_hz()))
}
