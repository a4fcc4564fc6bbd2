//! Transmits a job once and reports what came out.

use std::fmt;

use num_complex::Complex32;
use serde_json::{Map, Value};

use super::arrival::{Arrival, Shift, within};
use super::decoded::DecodedFields;
use super::inspection::Snapshots;
use super::scalar::{to_base64, to_hex};
use super::waveform::Waveform;
use super::{Job, JobError, Runner};

/// A bulky part of a [`Report`], present only when asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Tap {
    /// The bits that were sent, those drawn from the seed included.
    Payload,
    /// The coded bits after scrambling.
    Codeword,
    /// The resource grid, at the job's power.
    Grid,
    /// The samples of the job's slots at its power and offsets, with their rate and FFT size.
    Waveform,
    /// The sequence, in the frequency domain, of a channel that has no grid.
    Sequence,
}

/// The result of a job. It displays as one line of JSON, and two reports are equal if that is.
#[derive(Clone, Debug)]
pub struct Report {
    pub(super) fields: Value,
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

    fn report(&mut self, job: &Job, taps: &[Tap]) -> Result<Report, JobError> {
        let (channel, occasion, payloads) = (&job.channel, job.channel.occasion(), job.payloads(0));
        // Asked whatever the taps, so that they do not decide whether a job is refused.
        let (fft_size, sample_rate_hz) = self.senders.sampling(job)?;
        let shift = Shift::of(job, fft_size)?;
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
            if !taps.contains(&Tap::Waveform) {
                Arrival { power_db: 0.0, ..job.arrival }.refuse("acts on the samples alone: add the tap waveform")?;
            }
            let amplitude = job.arrival.amplitude();
            let values: Vec<_> = sender.grids.iter().flat_map(|grid| grid.iter()).map(|re| re * amplitude).collect();
            put(channel.grid_name(), to_base64(&values).into());
        }
        if taps.contains(&Tap::Waveform) {
            put("fft_size", fft_size.into());
            put("sample_rate_hz", sample_rate_hz.into());
            let mut samples = sender.samples(occasion, 1.0, &mut Waveform::default())?.to_vec();
            if let Some(shift) = shift {
                let per_port = samples.len() / usize::from(channel.ports());
                samples.chunks_exact_mut(per_port).for_each(|port| shift_in_place(&shift, port));
            }
            put("waveform", to_base64(&samples).into());
        }
        Ok(Report { fields: fields.into(), snapshots: None })
    }
}

/// What arrives outside the `samples`' own time is left out.
fn shift_in_place(shift: &Shift, samples: &mut [Complex32]) {
    let mut arrived = Vec::new();
    let start = shift.apply(samples, 0, &mut arrived);
    let (at, kept) = within(&arrived, start, 0..samples.len() as i64);
    samples.fill(Complex32::ZERO);
    samples[at..][..kept.len()].copy_from_slice(kept);
}
