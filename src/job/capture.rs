//! Receives a job from a grid or from samples.

use std::str::FromStr;

use num_complex::Complex32;
use serde_json::{Map, Value};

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
/// A channel that has no grid takes `"sequence"` or `"waveform"`.
#[derive(Debug)]
pub struct Capture {
    job: Job,
    /// One of [`DOMAINS`].
    domain: &'static str,
    /// One antenna after another; grids repeat that for each slot.
    values: Vec<Complex32>,
}

impl Capture {
    /// The capture that `text` holds, whose value is `source`.
    pub(super) fn from_text(source: &Value, text: &Text) -> Result<Self, JobError> {
        let (job, domain, values) = Self::parts(source).map_err(|error| text.locate("", error))?;
        let job = Job::from_json(job.clone(), text.line()).map_err(|error| text.locate("job.", error))?;
        let own = job.channel.grid_name();
        if ![own, WAVEFORM].contains(&domain) {
            let rule = format_args!("is not for {}: give {own} or {WAVEFORM}", job.spec.name);
            return Err(text.locate("", JobError::in_field(domain, rule)));
        }
        Ok(Self { job, domain, values })
    }

    fn parts(source: &Value) -> Result<(&Value, &'static str, Vec<Complex32>), JobError> {
        let root = Node::root(source)?;
        root.refuse_others(&[&["job"], &DOMAINS[..]].concat())?;
        let job = root.child("job");
        if !job.value().is_object() {
            return Err(job.must_be("an object"));
        }
        root.at_most_one(&DOMAINS, "each holds what was received")?;
        let domain = DOMAINS.into_iter().find(|name| root.has(name));
        let domain = domain.ok_or_else(|| root.child("grid").refuse("is missing: give it, or waveform"))?;
        let node = root.child(domain);
        let values = node.value().as_str().and_then(from_base64);
        let values = values.ok_or_else(|| node.must_be("base64 of pairs of 32-bit floats"))?;
        Ok((job.value(), domain, values))
    }

    /// As many antennas as the values fill at `per_antenna` each.
    fn antennas(&self, per_antenna: usize) -> Result<usize, JobError> {
        let (len, layers) = (self.values.len(), usize::from(self.job.channel.layers()));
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
    /// Reports the fields that `capture` decodes to, their verdicts and the measurements.
    ///
    /// Of the job's payloads only the sizes are used. If it names a HARQ process, it is combined with that process's
    /// earlier captures.
    pub fn decode(&mut self, capture: &Capture) -> Result<Report, JobError> {
        self.decode_capture(capture).map_err(|error| capture.job.refuse(error))
    }

    fn decode_capture(&mut self, capture: &Capture) -> Result<Report, JobError> {
        let Capture { job, domain, values } = capture;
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
        let mut decoded = channel.expected();
        self.receivers.receive(job, occasion, &received, &mut decoded)?;
        self.harq.combine(&mut self.receivers, (job, occasion), &received, &mut decoded)?;
        Ok(Report::of_reception(Map::new(), &mut decoded))
    }
}
