//! The way from what the antennas received to a job's decoded fields.

use super::Job;
use super::cache::Cache;
use super::channel::Samples;
use super::decoded::DecodedFields;
use super::inspection::Snapshots;
use super::occasion::Occasion;
use super::waveform::Ofdm;
use crate::{Error, Grid, Hints, Isa};

/// What a channel's receiver starts from.
#[derive(Clone, Debug)]
pub(crate) enum Received {
    /// As [`grids`](super::channel::Channel) lays them out, with a plane for each antenna.
    Grids(Vec<Grid>),
    /// The same from samples, with what the demodulator told of each slot.
    Demodulated(Vec<Grid>, Vec<Hints>),
    /// For a channel that has a waveform of its own.
    Samples(Samples),
}

impl Received {
    /// The grids and their FFT windows, as far as it has either.
    pub fn grids(&self) -> (&[Grid], &[Hints]) {
        match self {
            Self::Grids(grids) => (grids, &[]),
            Self::Demodulated(grids, windows) => (grids, windows),
            Self::Samples(_) => (&[], &[]),
        }
    }

    /// The grids; samples have none.
    pub fn grids_mut(&mut self) -> &mut [Grid] {
        if let Self::Grids(grids) | Self::Demodulated(grids, _) = self { grids } else { &mut [] }
    }
}

/// The demodulators and receivers that were last used.
#[derive(Debug)]
pub(crate) struct Receivers {
    demodulators: Cache,
    pub(super) receivers: Cache,
    /// Each reception from grids leaves what an inspection needs.
    pub takes_snapshots: bool,
}

impl Receivers {
    pub fn new(isa: Isa) -> Self {
        Self { demodulators: Cache::new(isa), receivers: Cache::new(isa), takes_snapshots: false }
    }

    /// Demodulates the `samples` of the slots from `occasion` on, unless `job` is received from samples. `ofdm` tells
    /// the slots' lengths.
    pub fn prepare(
        &mut self,
        job: &Job,
        ofdm: &dyn Ofdm,
        occasion: Occasion,
        samples: Samples,
    ) -> Result<Received, Error> {
        if job.channel.own_waveform().is_some() {
            return Ok(Received::Samples(samples));
        }
        let mut start = 0;
        let grids = (0..job.channel.slots()).map(|later| {
            let slot = occasion.after(later.into()).slot;
            let span = start..start + ofdm.slot_samples(slot)?;
            start = span.end;
            self.demodulate(job, slot, &samples, span)
        });
        grids.collect::<Result<_, _>>().map(|(grids, windows)| Received::Demodulated(grids, windows))
    }

    /// The grid of the `slot` that lies in this `span` of each antenna's `samples`, on the carrier of `job`, and its
    /// FFT window.
    pub fn demodulate(
        &mut self,
        job: &Job,
        slot: u16,
        samples: &Samples,
        span: std::ops::Range<usize>,
    ) -> Result<(Grid, Hints), Error> {
        let (carrier, per_antenna) = (job.channel.carrier(), samples.values.len() / samples.antennas);
        let antennas: Vec<_> = samples.values.chunks_exact(per_antenna).map(|all| &all[span.clone()]).collect();
        let mut grid = carrier.grid(samples.antennas);
        let window = carrier.demodulate(&mut self.demodulators, slot, &antennas, &mut grid)?;
        Ok((grid, window))
    }

    /// Plans `job` for `occasion` and fills `decoded`.
    pub fn receive(
        &mut self,
        job: &Job,
        occasion: Occasion,
        received: &Received,
        decoded: &mut DecodedFields,
    ) -> Result<(), Error> {
        match (received, job.channel.own_waveform()) {
            (Received::Grids(grids), _) => self.receive_grids(job, occasion, grids, &[], decoded),
            (Received::Demodulated(grids, windows), _) => self.receive_grids(job, occasion, grids, windows, decoded),
            (Received::Samples(samples), Some(own)) => {
                own.receive_samples(&mut self.receivers, occasion, samples, decoded)
            }
            (Received::Samples(_), None) => Err(Error::conflict("waveform", "must be demodulated first", "a job")),
        }
    }

    /// The same from grids that other jobs share. Several slots are received with the mean of their `windows`.
    pub fn receive_grids(
        &mut self,
        job: &Job,
        occasion: Occasion,
        grids: &[Grid],
        windows: &[Hints],
        decoded: &mut DecodedFields,
    ) -> Result<(), Error> {
        let advances: Option<f32> = windows.iter().map(|window| window.window_advance_s).sum();
        decoded.hints.window_advance_s = advances.filter(|_| !windows.is_empty()).map(|sum| sum / windows.len() as f32);
        decoded.snapshots = self.takes_snapshots.then(|| Snapshots::new(job.channel.carrier()));
        job.channel.receive(&mut self.receivers, occasion, grids, decoded)
    }
}
