//! The way from a job to its grids and samples.

use num_complex::Complex32;

use super::Job;
use super::cache::Cache;
use super::channel::{Channel, Transmit};
use super::occasion::Occasion;
use super::payload::Bits;
use super::waveform::{Ofdm, Waveform};
use crate::{Error, Grid, Isa};

/// The transmitters and modulators that were last used.
#[derive(Debug)]
pub(crate) struct Senders {
    pub transmitters: Cache,
    modulators: Cache,
}

impl Senders {
    pub fn new(isa: Isa) -> Self {
        Self { transmitters: Cache::new(isa), modulators: Cache::new(isa) }
    }

    /// The modulator of the job's carrier.
    pub fn modulator(&mut self, job: &Job) -> Result<&mut dyn Ofdm, Error> {
        job.channel.carrier().modulator(&mut self.modulators, 1.0)
    }

    /// The job's FFT size and sample rate.
    pub fn sampling(&mut self, job: &Job) -> Result<(usize, f64), Error> {
        self.modulator(job).map(|ofdm| (ofdm.fft_size(), ofdm.sample_rate_hz()))
    }

    /// Readies `job` to be sent with `payloads`, which are a copy of its own.
    pub fn sender<'a>(&'a mut self, job: &'a Job, payloads: Vec<Bits>) -> Result<Sender<'a>, Error> {
        let channel = job.channel.as_ref();
        let (transmit, grids) = (channel.transmitter(&mut self.transmitters)?, channel.grids(channel.ports().into()));
        Ok(Sender { channel, transmit, modulators: &mut self.modulators, payloads, grids })
    }
}

/// A job with its payloads, its transmitter and its grids. After the first, a transmission allocates nothing.
pub(crate) struct Sender<'a> {
    channel: &'a dyn Channel,
    transmit: Transmit<'a>,
    modulators: &'a mut Cache,
    pub payloads: Vec<Bits>,
    pub grids: Vec<Grid>,
}

impl Sender<'_> {
    /// Plans the job for `occasion` and writes its REs of the grids. The others stay as they are.
    pub fn transmit(&mut self, occasion: Occasion) -> Result<(), Error> {
        (self.transmit)(occasion, &self.payloads, &mut self.grids)
    }

    /// Sets every RE to `value`.
    pub fn fill(&mut self, value: f32) {
        self.grids.iter_mut().for_each(|grid| grid.fill(value.into()));
    }

    /// Plans the job for `occasion` and makes its samples, scaled by `gain`, without its power and offsets.
    pub fn samples<'w>(
        &mut self,
        occasion: Occasion,
        gain: f32,
        waveform: &'w mut Waveform,
    ) -> Result<&'w [Complex32], Error> {
        let carrier = self.channel.carrier();
        let Some(own) = self.channel.own_waveform() else {
            self.transmit(occasion)?;
            return waveform.modulate(carrier.modulator(self.modulators, gain)?, occasion, &self.grids);
        };
        let len = carrier.modulator(self.modulators, 1.0)?.span_samples(occasion, self.channel.slots())?;
        waveform.synthesize(len, gain, |samples| own.synthesize(self.modulators, occasion, samples))
    }
}
