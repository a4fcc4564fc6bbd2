//! The way from what the antennas received to a job's decoded fields.

use super::Job;
use super::cache::Cache;
use super::channel::Samples;
use super::decoded::DecodedFields;
use super::occasion::Occasion;
use super::waveform::Ofdm;
use crate::{Error, Grid, Isa};

/// What a channel's receiver starts from.
#[derive(Clone, Debug)]
pub(crate) enum Received {
    /// As [`grids`](super::channel::Channel) lays them out, with a plane for each antenna.
    Grids(Vec<Grid>),
    /// For a channel that has a waveform of its own.
    Samples(Samples),
}

impl Received {
    /// The grids; samples have none.
    pub fn grids_mut(&mut self) -> &mut [Grid] {
        if let Self::Grids(grids) = self { grids } else { &mut [] }
    }
}

/// The demodulators and receivers that were last used.
#[derive(Debug)]
pub(crate) struct Receivers {
    demodulators: Cache,
    receivers: Cache,
}

impl Receivers {
    pub fn new(isa: Isa) -> Self {
        Self { demodulators: Cache::new(isa), receivers: Cache::new(isa) }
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
        grids.collect::<Result<_, _>>().map(Received::Grids)
    }

    /// The grid of the `slot` that lies in this `span` of each antenna's `samples`, on the carrier of `job`.
    pub fn demodulate(
        &mut self,
        job: &Job,
        slot: u16,
        samples: &Samples,
        span: std::ops::Range<usize>,
    ) -> Result<Grid, Error> {
        let (carrier, antennas) = (job.channel.carrier(), samples.antennas);
        let mut grid = carrier.grid(antennas);
        let (per_antenna, plane_len) = (samples.values.len() / antennas, grid.len() / antennas);
        for (samples, plane) in samples.values.chunks_exact(per_antenna).zip(grid.chunks_exact_mut(plane_len)) {
            carrier.demodulate(&mut self.demodulators, slot, &samples[span.clone()], plane)?;
        }
        Ok(grid)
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
            (Received::Grids(grids), _) => self.receive_grids(job, occasion, grids, decoded),
            (Received::Samples(samples), Some(own)) => {
                own.receive_samples(&mut self.receivers, occasion, samples, decoded)
            }
            (Received::Samples(_), None) => Err(Error::conflict("waveform", "must be demodulated first", "a job")),
        }
    }

    /// The same from grids that other jobs share.
    pub fn receive_grids(
        &mut self,
        job: &Job,
        occasion: Occasion,
        grids: &[Grid],
        decoded: &mut DecodedFields,
    ) -> Result<(), Error> {
        job.channel.receive(&mut self.receivers, occasion, grids, decoded)
    }
}
