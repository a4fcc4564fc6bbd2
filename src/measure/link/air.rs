//! The radio channel between a job's transmitter and its receiver, on the grid or on samples.

use num_complex::Complex32;

use super::{Interferer, Link};
use crate::error::{check_range, require};
use crate::job::channel::Samples;
use crate::job::occasion::Occasion;
use crate::job::receivers::{Received, Receivers};
use crate::job::senders::{Sender, Senders};
use crate::job::waveform::Waveform;
use crate::job::{Job, JobError};
use crate::receive::MAX_ANTENNAS;
use crate::signal::SUBCARRIERS_PER_PRB;
use crate::sim::{Channel, ChannelConfig, Impairments, Profile, SampleChannel};
use crate::{Error, Grid, Isa, PrbRange};

/// A channel model and what the antennas last received through it.
pub(in crate::measure) struct Air<'a> {
    job: &'a Job,
    route: Route,
    received: Received,
}

enum Route {
    /// If it `is_equalized`, the job has no DM-RS, so each layer goes to an antenna of its own, unchanged.
    Grid { channel: Box<Channel>, is_equalized: bool },
    /// The `clock` has a modulator that tells the slots' lengths.
    Samples { path: Box<Path>, samples: Samples, clock: Senders },
}

/// One UE's way from its samples to the antennas.
pub(super) struct Path {
    pub channel: SampleChannel,
    waveform: Waveform,
}

impl Path {
    fn new(
        job: &Job,
        fft_size: usize,
        isa: Isa,
        config: &ChannelConfig,
        impairments: &Impairments,
    ) -> Result<Self, Error> {
        let channel = job.channel.carrier().sample_propagation(fft_size, config, impairments)?.with_isa(isa);
        Ok(Self { channel, waveform: Waveform::default() })
    }

    /// The way of an `interferer` that sends `job` while `wanted` goes over `link`.
    pub fn of_interferer(
        senders: &mut Senders,
        isa: Isa,
        (interferer, job): (&Interferer, &Job),
        (link, wanted): (&Link, &Job),
    ) -> Result<Self, JobError> {
        let sampling = senders.sampling(job)?;
        if sampling != senders.sampling(wanted)? {
            return Err(JobError::new("an interferer's job must have the simulated job's sample rate and FFT size"));
        }
        let config = ChannelConfig {
            layers: job.channel.ports(),
            profile: interferer.profile.unwrap_or(link.profile),
            timing_offset_s: interferer.timing_offset_s,
            frequency_offset_hz: interferer.frequency_offset_hz,
            ..channel_config(wanted, link)?
        };
        let path = Self::new(job, sampling.0, isa, &config, &Impairments::NONE);
        path.map_err(|error| JobError::new(format_args!("an interferer's {error}")))
    }

    /// Adds the transmission at `occasion` to `samples`, which grow to hold it.
    fn add(
        &mut self,
        sender: &mut Sender,
        occasion: Occasion,
        power_db: f32,
        samples: &mut Samples,
    ) -> Result<(), Error> {
        sender.fill(0.0);
        let ports = sender.grids[0].layers();
        let sent = sender.samples(occasion, 1.0, &mut self.waveform)?;
        if samples.values.is_empty() {
            samples.values.resize(sent.len() / ports * samples.antennas, Complex32::ZERO);
        }
        self.channel.superimpose(sent, power_db, &mut samples.values)
    }
}

impl<'a> Air<'a> {
    /// The channel that `link` gives `job`.
    pub fn new(senders: &mut Senders, isa: Isa, job: &'a Job, link: &Link) -> Result<Self, JobError> {
        let (channel, mut config) = (&job.channel, channel_config(job, link)?);
        let is_plain = config.profile == Profile::Awgn && config.antennas == channel.ports() && !link.needs_samples();
        if !channel.has_reference() && !is_plain {
            return Err(JobError::new(
                "a PUSCH without DM-RS needs AWGN on the grid, without offsets, and an antenna for each layer, no more",
            ));
        }
        let is_windowed = channel.carrier().is_windowed();
        if is_windowed && !channel.has_reference() {
            return Err(JobError::in_field(
                "windowing",
                "acts on samples, but a PUSCH without DM-RS is simulated on the grid",
            ));
        }
        if channel.own_waveform().is_some() || link.needs_samples() || is_windowed {
            let is_in_reach = channel.own_waveform().is_some()
                || (config.timing_offset_s * channel.carrier().spacing_hz()).abs() <= 1.0;
            require(is_in_reach, "timing_offset_s", "must be at most a symbol either way", "a limit of this library")?;
            let (fft_size, _) = senders.sampling(job)?;
            let path = Box::new(Path::new(job, fft_size, isa, &config, &link.impairments)?);
            let samples = Samples { fft_size, antennas: config.antennas.into(), values: Vec::new() };
            let route = Route::Samples { path, samples, clock: Senders::new(isa) };
            return Ok(Self { job, route, received: Received::Grids(Vec::new()) });
        }
        config.prbs = used_prbs(senders, job)?;
        let model = Box::new(channel.carrier().propagation(&config)?.with_isa(isa));
        let route = Route::Grid { channel: model, is_equalized: !channel.has_reference() };
        Ok(Self { job, route, received: Received::Grids(channel.grids(config.antennas.into())) })
    }

    /// Goes to the start of the realisation `seed`.
    pub fn restart(&mut self, seed: u64) {
        match &mut self.route {
            Route::Grid { channel, .. } => channel.restart(seed),
            Route::Samples { path, .. } => path.channel.restart(seed),
        }
    }

    /// Lets `slots` pass unused.
    pub fn skip(&mut self, slots: u64) {
        match &mut self.route {
            Route::Grid { channel, .. } => channel.skip(slots),
            Route::Samples { path, .. } => path.channel.skip(slots),
        }
    }

    /// Carries the transmission at `occasion` to the antennas; if the UE `is_silent`, the noise alone.
    pub fn carry(
        &mut self,
        sender: &mut Sender,
        occasion: Occasion,
        is_silent: bool,
        snr_db: f32,
    ) -> Result<(), Error> {
        match &mut self.route {
            Route::Samples { path, samples, .. } => {
                samples.values.clear();
                path.add(sender, occasion, if is_silent { f32::NEG_INFINITY } else { 0.0 }, samples)?;
                path.channel.add_noise(snr_db, &mut samples.values)
            }
            Route::Grid { channel, is_equalized } => {
                sender.fill(0.0);
                if !is_silent {
                    sender.transmit(occasion)?;
                }
                for (sent, received) in sender.grids.iter().zip(self.received.grids_mut()) {
                    match is_equalized {
                        true => received.copy_from_slice(sent),
                        false => channel.propagate(sent, received)?,
                    }
                    channel.add_noise(snr_db, received)?;
                }
                Ok(())
            }
        }
    }

    /// Adds another UE's transmission over its own `path`. A link with interferers is on samples.
    pub(super) fn interfere(
        &mut self,
        path: &mut Path,
        sender: &mut Sender,
        occasion: Occasion,
        power_db: f32,
    ) -> Result<(), Error> {
        let Route::Samples { samples, .. } = &mut self.route else { return Ok(()) };
        path.add(sender, occasion, power_db, samples)
    }

    /// What was carried for `occasion`, as the job's receiver takes it. Samples go the way of `ulphy decode`.
    pub fn received(&mut self, receivers: &mut Receivers, occasion: Occasion) -> Result<&Received, Error> {
        if let Route::Samples { samples, clock, .. } = &mut self.route {
            let samples = Samples { values: std::mem::take(&mut samples.values), ..*samples };
            self.received = receivers.prepare(self.job, clock.modulator(self.job)?, occasion, samples)?;
        }
        Ok(&self.received)
    }
}

fn channel_config(job: &Job, link: &Link) -> Result<ChannelConfig, Error> {
    let &Link { profile, timing_offset_s, frequency_offset_hz, .. } = link;
    let (layers, antennas) = (job.channel.ports(), link.antennas.unwrap_or(job.channel.ports()));
    check_range("antennas", antennas, job.channel.layers()..=MAX_ANTENNAS as u8, "each layer needs an antenna")?;
    Ok(ChannelConfig { layers, antennas, prbs: None, profile, timing_offset_s, frequency_offset_hz })
}

/// The PRBs that `job` takes at every occasion, or `None` for all.
fn used_prbs(senders: &mut Senders, job: &Job) -> Result<Option<PrbRange>, Error> {
    if job.channel.moves_between_occasions() {
        return Ok(None);
    }
    let mut sender = senders.sender(job, job.channel.payloads().to_vec())?;
    sender.fill(f32::NAN);
    sender.transmit(job.channel.occasion())?;
    Ok(written_prbs(&sender.grids))
}

/// From the lowest to the highest PRB in which grids that were all NaN no longer are.
fn written_prbs(grids: &[Grid]) -> Option<PrbRange> {
    let written = grids.iter().flat_map(|grid| grid.iter().enumerate()).filter(|(_, value)| !value.is_nan());
    let prbs = written.map(|(at, _)| (at % grids[0].subcarriers() / SUBCARRIERS_PER_PRB) as u16);
    let (lowest, highest) = prbs.clone().min().zip(prbs.max())?;
    Some(PrbRange::new(lowest, highest - lowest + 1))
}
