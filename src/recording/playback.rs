//! Receives each transmission of a SigMF recording.

use std::collections::VecDeque;
use std::io::{BufRead, Read};

use num_complex::Complex32;
use serde_json::{Map, Value};

use super::metadata::{self, FORMAT_VERSION};
use super::sequence::{Slot, Walk};
use super::{SampleFormat, Sequence};
use crate::job::channel::Samples;
use crate::job::node::Node;
use crate::job::receivers::Received;
use crate::job::scalar::named;
use crate::job::{Job, JobError, Report, Runner};
use crate::receive::MAX_ANTENNAS;
use crate::{Grid, Hints};

/// What the metadata of a SigMF recording tells a receiver. The first sample is the first of the first job's slot.
#[derive(Debug)]
pub struct Playback {
    sequence: Sequence,
    dataset: Dataset,
}

#[derive(Debug)]
struct Dataset {
    /// The first job, at the recording's sample rate. It stands for the carrier.
    carrier: Job,
    format: SampleFormat,
    antennas: usize,
    /// How many slots it should hold.
    slots: Option<u64>,
}

impl Playback {
    /// Reads a `.sigmf-meta` file. `jobs` stand in place of those that it may carry.
    pub fn new(metadata: impl BufRead, jobs: Option<Sequence>) -> Result<Self, JobError> {
        let metadata = metadata::read(metadata)?;
        let root = Node::root(&metadata)?;
        let global = root.child("global");
        let version = global.child("ulphy:format_version");
        if version.or(FORMAT_VERSION)? != FORMAT_VERSION {
            return Err(version.must_be(format_args!("{FORMAT_VERSION} for this version of ulphy")));
        }
        metadata::check_readable(&metadata, &root)?;
        let formats = [SampleFormat::Cf32, SampleFormat::Ci16].map(|format| (format.datatype(), format));
        let format = named(&global.child("core:datatype"), &formats)?;
        let mut sequence = jobs.map_or_else(|| own_jobs(&global.child("ulphy:jobs")), Ok)?;
        if let Some(period) = global.child("ulphy:period").optional()? {
            sequence.set_period(period)?;
        }
        let carrier = at_sample_rate(sequence.first(), &global.child("core:sample_rate"))?;
        let (channels, layers) = (global.child("core:num_channels"), sequence.layers());
        let antennas = channels.or(1)?;
        if !(layers..=MAX_ANTENNAS).contains(&antennas) {
            return Err(channels.must_be(format_args!("{layers} to {MAX_ANTENNAS}: at least one for each layer")));
        }
        let slots = global.child("ulphy:slots").optional()?;
        Ok(Self { sequence, dataset: Dataset { carrier, format, antennas, slots } })
    }
}

fn own_jobs(node: &Node) -> Result<Sequence, JobError> {
    if !node.is_given() {
        return Err(node.refuse("is missing, so the jobs must be given beside the recording"));
    }
    let Some([first, others @ ..]) = node.value().as_array().map(Vec::as_slice) else {
        return Err(node.must_be("an array of one or more jobs"));
    };
    let job = |source: &Value| Job::from_json(source.clone(), 1);
    let mut sequence = Sequence::new(job(first)?)?;
    others.iter().try_for_each(|source| sequence.push(&job(source)?))?;
    Ok(sequence)
}

/// `job` with the FFT size that the recording's `rate` implies.
fn at_sample_rate(job: &Job, rate: &Node) -> Result<Job, JobError> {
    let Some(hertz) = rate.optional::<f64>()? else { return job.edited(|_| ()) };
    let spacing = job.channel.carrier().spacing_hz();
    let fft_size = hertz / spacing;
    if fft_size.fract() != 0.0 || fft_size < 1.0 {
        return Err(rate.must_be(format_args!("a multiple of the subcarrier spacing, {spacing} Hz")));
    }
    match Node::root(&job.source)?.child("fft_size").optional::<usize>()? {
        Some(given) if given as f64 != fft_size => {
            Err(rate.must_be(format_args!("{} for the job's fft_size", given as f64 * spacing)))
        }
        _ => job.edited(|fields| _ = fields.insert("fft_size".into(), fft_size.into())),
    }
}

impl Runner {
    /// Decodes the dataset `data` a slot at a time: a report for each job that ends in the slot.
    ///
    /// An error is the last item. A dataset that ends inside a slot, or before the slots that it declares, is one.
    /// A transmission that outlasts the dataset has no report.
    pub fn play<'a>(
        &'a mut self,
        playback: &'a mut Playback,
        data: impl Read + 'a,
    ) -> impl Iterator<Item = Result<Report, JobError>> + 'a {
        let Playback { sequence, dataset } = playback;
        let mut player = Some(Player {
            runner: self,
            walk: sequence.walk(),
            dataset,
            data,
            bytes: Vec::new(),
            open: VecDeque::new(),
            grids: VecDeque::new(),
            windows: VecDeque::new(),
        });
        let slots = std::iter::from_fn(move || {
            let reports = player.as_mut()?.next_slot().transpose();
            player.take_if(|_| !matches!(reports, Some(Ok(_))));
            reports
        });
        slots.flat_map(|slot| {
            slot.map_or_else(|error| vec![Err(error)], |reports| reports.into_iter().map(Ok).collect())
        })
    }
}

struct Player<'a, R> {
    runner: &'a mut Runner,
    walk: Walk<'a>,
    dataset: &'a Dataset,
    data: R,
    bytes: Vec<u8>,
    /// The slots from the first in which a job starts that has not ended, with their samples.
    open: VecDeque<(Slot, Samples)>,
    /// The grid of each of those, and its FFT window.
    grids: VecDeque<Grid>,
    windows: VecDeque<Hints>,
}

impl<R: Read> Player<'_, R> {
    fn next_slot(&mut self) -> Result<Option<Vec<Report>>, JobError> {
        let slot = self.walk.next_slot()?;
        if !self.read_slot(slot.index, slot.number)? {
            return Ok(None);
        }
        if slot.jobs.is_empty() && self.open.is_empty() {
            return Ok(Some(Vec::new()));
        }
        let samples = self.samples()?;
        let whole = 0..samples.values.len() / samples.antennas;
        let (grid, window) = self.runner.receivers.demodulate(&self.dataset.carrier, slot.number, &samples, whole)?;
        self.grids.push_back(grid);
        self.windows.push_back(window);
        self.open.push_back((slot, samples));

        let mut reports = Vec::new();
        for first in 0..self.open.len() {
            let (span, jobs) = (self.open.len() - first, std::mem::take(&mut self.open[first].0.jobs));
            for (place, job) in jobs {
                if usize::from(job.channel.slots()) == span {
                    reports.push(self.receive(first, place, &job)?);
                } else {
                    self.open[first].0.jobs.push((place, job));
                }
            }
        }
        let ended = self.open.iter().take_while(|(slot, _)| slot.jobs.is_empty()).count();
        self.open.drain(..ended);
        self.grids.drain(..ended);
        self.windows.drain(..ended);
        Ok(Some(reports))
    }

    /// Receives the job that has this `place` in the sequence, from the open slots from `first` on.
    fn receive(&mut self, first: usize, place: u64, job: &Job) -> Result<Report, JobError> {
        let ((slot, start), mut decoded) = (&self.open[first], job.channel.expected());
        let (occasion, receivers) = (slot.occasion(job), &mut self.runner.receivers);
        if job.channel.own_waveform().is_some() {
            let of_antenna = |antenna| {
                self.open.range(first..).flat_map(move |(_, Samples { antennas, values, .. })| {
                    values.chunks_exact(values.len() / antennas).nth(antenna).unwrap_or_default()
                })
            };
            let samples = Samples { values: (0..start.antennas).flat_map(of_antenna).copied().collect(), ..*start };
            receivers.receive(job, occasion, &Received::Samples(samples), &mut decoded)?;
        } else {
            let (grids, windows) = (self.grids.make_contiguous(), self.windows.make_contiguous());
            receivers.receive_grids(job, occasion, &grids[first..], &windows[first..], &mut decoded)?;
        }
        let mut fields = Map::from_iter([
            ("index".into(), slot.index.into()),
            ("slot".into(), slot.number.into()),
            ("job".into(), place.into()),
            ("channel".into(), job.spec.name.into()),
        ]);
        if job.has_frame {
            fields.shift_insert(1, "frame".into(), slot.frame.into());
        }
        Ok(Report::of_reception(fields, &mut decoded))
    }

    /// False at the end of the dataset.
    fn read_slot(&mut self, index: u64, slot: u16) -> Result<bool, JobError> {
        let Dataset { carrier, format, antennas, slots } = self.dataset;
        let len = self.runner.senders.modulator(carrier)?.slot_samples(slot)? * antennas * sample_bytes(*format);
        self.bytes.clear();
        let read = self.data.by_ref().take(len as u64).read_to_end(&mut self.bytes)?;
        match slots.filter(|&slots| index < slots) {
            _ if read == len => Ok(true),
            _ if read > 0 => Err(JobError::new(format_args!("the dataset ends inside a slot, after {index} whole"))),
            Some(slots) => Err(JobError::new(format_args!("the dataset ends after {index} of its {slots} slots"))),
            None if index == 0 => Err(JobError::new("the dataset is empty")),
            None => Ok(false),
        }
    }

    /// The slot that was last read.
    fn samples(&mut self) -> Result<Samples, JobError> {
        let &Dataset { ref carrier, format, antennas, .. } = self.dataset;
        // SigMF interleaves its channels.
        let of_antenna = |antenna| self.bytes.chunks_exact(sample_bytes(format)).skip(antenna).step_by(antennas);
        let values = (0..antennas).flat_map(of_antenna).map(|bytes| sample(format, bytes)).collect();
        Ok(Samples { fft_size: self.runner.senders.sampling(carrier)?.0, antennas, values })
    }
}

fn sample_bytes(format: SampleFormat) -> usize {
    match format {
        SampleFormat::Cf32 => 8,
        SampleFormat::Ci16 => 4,
    }
}

/// A sample as a fraction of full scale.
fn sample(format: SampleFormat, bytes: &[u8]) -> Complex32 {
    let [re, im] = [0, 1].map(|part| match format {
        SampleFormat::Cf32 => f32::from_le_bytes(bytes.as_chunks().0[part]),
        SampleFormat::Ci16 => f32::from(i16::from_le_bytes(bytes.as_chunks().0[part])) / f32::from(i16::MAX),
    });
    Complex32::new(re, im)
}
