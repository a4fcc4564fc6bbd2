//! Transmits a job once and reports what came out.

use std::fmt;

use serde_json::{Map, Value};

use super::decoded::DecodedFields;
use super::inspection::Snapshots;
use super::scalar::{to_base64, to_hex};
use super::waveform::Waveform;
use super::{Job, JobError, Runner};
use crate::Error;

/// A bulky part of a [`Report`], present only when asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Tap {
    /// The bits that were sent, those drawn from the seed included.
    Payload,
    /// The coded bits after scrambling.
    Codeword,
    /// The resource grid.
    Grid,
    /// The samples, with their rate and FFT size.
    Waveform,
    /// The sequence, in the frequency domain, of a channel that has no grid.
    Sequence,
}

/// The result of a job. It displays as one line of JSON, and two reports are equal if that is.
#[derive(Clone, Debug)]
pub struct Report {
    fields: Value,
    pub(super) snapshots: Option<Snapshots>,
}

impl Report {
    /// The report of a reception: the `leading` fields, and then what was `decoded`, whose snapshots it takes.
    pub(crate) fn of_reception(mut leading: Map<String, Value>, decoded: &mut DecodedFields) -> Self {
        leading.extend(decoded.spell());
        Self { fields: leading.into(), snapshots: decoded.snapshots.take() }
    }
}

impl PartialEq for Report {
    fn eq(&self, other: &Self) -> bool {
        self.fields == other.fields
    }
}

impl fmt::Display for Report {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}", self.fields)
    }
}

impl Runner {
    /// Transmits `job` and reports its counts and `taps`.
    pub fn run(&mut self, job: &Job, taps: &[Tap]) -> Result<Report, JobError> {
        self.report(job, taps).map_err(|error| job.refuse(error))
    }

    fn report(&mut self, job: &Job, taps: &[Tap]) -> Result<Report, Error> {
        let (channel, occasion, payloads) = (&job.channel, job.channel.occasion(), job.payloads(0));
        // Asked whatever the taps, so that they do not decide whether a job is refused.
        let (fft_size, sample_rate_hz) = self.senders.sampling(job)?;
        let mut fields = Map::new();
        let mut put = |name: &str, value: Value| _ = fields.insert(name.to_owned(), value);
        for (name, count) in channel.counts()? {
            put(name, count.into());
        }
        let warnings = channel.warnings()?;
        if !warnings.is_empty() {
            put("warnings", warnings.into());
        }
        if taps.contains(&Tap::Payload) {
            payloads.iter().filter(|bits| bits.len() > 0).for_each(|bits| put(bits.name, bits.spell()));
        }
        if taps.contains(&Tap::Codeword) {
            for (name, codeword) in channel.codewords(&mut self.senders.transmitters, &payloads)? {
                put(name, to_hex(&codeword).into());
            }
        }
        let mut sender = self.senders.sender(job, payloads)?;
        sender.transmit(occasion)?;
        if taps.contains(&if channel.own_waveform().is_some() { Tap::Sequence } else { Tap::Grid }) {
            let values: Vec<_> = sender.grids.iter().flat_map(|grid| grid.iter().copied()).collect();
            put(channel.grid_name(), to_base64(&values).into());
        }
        if taps.contains(&Tap::Waveform) {
            put("fft_size", fft_size.into());
            put("sample_rate_hz", sample_rate_hz.into());
            put("waveform", to_base64(sender.samples(occasion, 1.0, &mut Waveform::default())?).into());
        }
        Ok(Report { fields: fields.into(), snapshots: None })
    }
}
