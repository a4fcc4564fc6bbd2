//! Receives a job from a grid or from samples.

use std::iter::once;
use std::str::FromStr;

use num_complex::Complex32;
use serde_json::{Map, Value, json};

use super::channel::Samples;
use super::input::Text;
use super::node::Node;
use super::receivers::Received;
use super::scalar::from_base64;
use super::{Job, JobError, Report, Runner};
use crate::receive::MAX_ANTENNAS;

const WAVEFORM: &str = "waveform";
/// The fields of a capture that may hold what was received.
const DOMAINS: [&str; 3] = ["grid", "sequence", WAVEFORM];

/// A job with what the antennas received in its slots: `{"job": …, "grid": …}`, or `"waveform"` in place of `"grid"`.
///
/// A channel that has no grid takes `"sequence"` or `"waveform"`. `"jobs"` in place of `"job"` lists several that share
/// one slot, and the users of a PUCCH's PRB are then detected together.
#[derive(Debug)]
pub struct Capture {
    /// The job, or the first of `"jobs"`.
    job: Job,
    /// The rest of `"jobs"`.
    others: Option<Vec<Job>>,
    /// One of [`DOMAINS`].
    domain: &'static str,
    /// One antenna after another; grids repeat that for each slot.
    values: Vec<Complex32>,
}

impl Capture {
    /// The capture that `text` holds, whose value is `source`.
    pub(super) fn from_text(source: &Value, text: &Text) -> Result<Self, JobError> {
        let (jobs, domain, values) = Self::parts(source).map_err(|error| text.locate("", error))?;
        let is_list = !source["jobs"].is_null();
        let read = |job: &Value| {
            Job::from_json(job.clone(), text.line())
                .map_err(|error| text.locate(if is_list { "jobs." } else { "job." }, error))
        };
        let (job, others) = (read(&jobs[0])?, jobs[1..].iter().map(read).collect::<Result<Vec<_>, _>>()?);
        let place = |job: &Job| {
            (job.channel.carrier().shared_fields(), job.channel.occasion().slot, job.source.get("fft_size").cloned())
        };
        let fits = |other: &Job| {
            place(other) == place(&job) && other.channel.slots() == 1 && other.channel.own_waveform().is_none()
        };
        if is_list && !(fits(&job) && others.iter().all(fits)) {
            return Err(
                text.locate("", JobError::in_field("jobs", "must all lie on the grid of one slot of one carrier"))
            );
        }
        let own = job.channel.grid_name();
        if ![own, WAVEFORM].contains(&domain) {
            let rule = format_args!("is not for {}: give {own} or {WAVEFORM}", job.spec.name);
            return Err(text.locate("", JobError::in_field(domain, rule)));
        }
        Ok(Self { job, others: is_list.then_some(others), domain, values })
    }

    fn parts(source: &Value) -> Result<(&[Value], &'static str, Vec<Complex32>), JobError> {
        let root = Node::root(source)?;
        root.refuse_others(&[&["job", "jobs"], &DOMAINS[..]].concat())?;
        root.at_most_one(&["job", "jobs"], "each says what was sent")?;
        let (job, list) = (root.child("job"), root.child("jobs"));
        let jobs = match list.value().as_array() {
            Some(jobs) if !jobs.is_empty() && jobs.iter().all(Value::is_object) => jobs,
            _ if list.is_given() => return Err(list.must_be("a list of one or more objects")),
            _ if job.value().is_object() => std::slice::from_ref(job.value()),
            _ => return Err(job.must_be("an object")),
        };
        root.at_most_one(&DOMAINS, "each holds what was received")?;
        let domain = DOMAINS.into_iter().find(|name| root.has(name));
        let domain = domain.ok_or_else(|| root.child("grid").refuse("is missing: give it, or waveform"))?;
        let node = root.child(domain);
        let values = node.value().as_str().and_then(from_base64);
        let values = values.ok_or_else(|| node.must_be("base64 of pairs of 32-bit floats"))?;
        Ok((jobs, domain, values))
    }

    /// As many antennas as the values fill at `per_antenna` each.
    fn antennas(&self, per_antenna: usize) -> Result<usize, JobError> {
        let layers =
            self.others.iter().flatten().fold(self.job.channel.layers(), |most, job| most.max(job.channel.layers()));
        let (len, layers) = (self.values.len(), usize::from(layers));
        (layers..=MAX_ANTENNAS).find(|antennas| antennas * per_antenna == len).ok_or_else(|| {
            let rule = format_args!(
                "has {len} values, but must have {per_antenna} for each of {layers} to {MAX_ANTENNAS} antennas"
            );
            JobError::in_field(self.domain, rule)
        })
    }
}

impl FromStr for Capture {
    type Err = JobError;

    fn from_str(text: &str) -> Result<Self, JobError> {
        let text = Text::new(text);
        Self::from_text(&text.parse()?, &text)
    }
}

impl Runner {
    /// Reports the fields that `capture` decodes to, their verdicts and the measurements. Those of `"jobs"` are
    /// listed in `"results"`.
    ///
    /// Of the job's payloads only the sizes are used. If it names a HARQ process, it is combined with that process's
    /// earlier captures.
    pub fn decode(&mut self, capture: &Capture) -> Result<Report, JobError> {
        self.decode_capture(capture).map_err(|error| capture.job.refuse(error))
    }

    fn decode_capture(&mut self, capture: &Capture) -> Result<Report, JobError> {
        let Capture { job, others, domain, values } = capture;
        let (channel, occasion) = (&job.channel, job.channel.occasion());
        let received = if *domain == WAVEFORM {
            let ofdm = self.senders.modulator(job)?;
            let antennas = capture.antennas(ofdm.span_samples(occasion, channel.slots())?)?;
            let samples = Samples { fft_size: ofdm.fft_size(), antennas, values: values.clone() };
            self.receivers.prepare(job, ofdm, occasion, samples)?
        } else {
            let mut grids = channel.grids(capture.antennas(channel.grids(1).iter().map(|grid| grid.len()).sum())?);
            let per_slot = values.len() / grids.len();
            grids.iter_mut().zip(values.chunks_exact(per_slot)).for_each(|(grid, values)| grid.copy_from_slice(values));
            Received::Grids(grids)
        };
        if let Some(others) = others {
            let jobs = Vec::from_iter(once(job).chain(others).map(|job| (job, job.channel.occasion())));
            let (grids, windows) = received.grids();
            let mut decoded = self.receivers.receive_together(&jobs, grids, windows)?;
            for (&job, decoded) in jobs.iter().zip(&mut decoded) {
                self.harq.combine(&mut self.receivers, job, &received, decoded)?;
            }
            let results = Vec::from_iter(decoded.iter().map(|decoded| Value::from(decoded.spell())));
            return Ok(Report { fields: json!({"results": results}), snapshots: None });
        }
        let mut decoded = channel.expected();
        self.receivers.receive(job, occasion, &received, &mut decoded)?;
        self.harq.combine(&mut self.receivers, (job, occasion), &received, &mut decoded)?;
        Ok(Report::of_reception(Map::new(), &mut decoded))
    }
}
