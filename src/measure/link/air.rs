//! The radio channel between a job's transmitter and its receiver.

use num_complex::Complex32;

use super::Link;
use crate::error::{check_range, require};
use crate::job::channel::Samples;
use crate::job::occasion::Occasion;
use crate::job::receivers::Received;
use crate::job::senders::{Sender, Senders};
use crate::job::waveform::Waveform;
use crate::job::{Job, JobError};
use crate::receive::MAX_ANTENNAS;
use crate::signal::SUBCARRIERS_PER_PRB;
use crate::sim::{Channel, ChannelConfig, Profile, SamplePath};
use crate::{Error, Grid, Isa, PrbRange};

/// A channel model and what the antennas last received through it.
pub(in crate::measure) struct Air {
    pub channel: Channel,
    pub received: Received,
    route: Route,
}

enum Route {
    Grid,
    /// The job has no DM-RS, so each layer goes to an antenna of its own, unchanged.
    Equalized,
    /// The job has a waveform of its own.
    Samples(Box<SamplePath>, Waveform<Complex32>),
}

impl Air {
    /// The channel that `link` gives `job`.
    pub fn new(senders: &mut Senders, isa: Isa, job: &Job, link: &Link) -> Result<Self, JobError> {
        let (channel, layers) = (&job.channel, job.channel.layers());
        let &Link { profile, timing_offset_s, frequency_offset_hz, .. } = link;
        let antennas = link.antennas.unwrap_or(channel.ports());
        check_range("antennas", antennas, layers..=MAX_ANTENNAS as u8, "each layer needs an antenna")?;
        let mut config = ChannelConfig {
            layers: channel.ports(),
            antennas,
            prbs: None,
            profile,
            timing_offset_s,
            frequency_offset_hz,
        };
        if channel.own_waveform().is_some() {
            let rule = "must be at most a millisecond either way";
            require(timing_offset_s.abs() <= 1e-3, "timing_offset_s", rule, "a limit of this library")?;
            config.timing_offset_s = 0.0;
            let (model, ofdm) = (channel.carrier().propagation(&config)?, senders.modulator(job)?);
            // Slot 0 is among the longest.
            let (fft_size, max_len) = (ofdm.fft_size(), ofdm.slot_samples(0)? * usize::from(channel.slots()));
            let path = SamplePath::new(&model, fft_size, channel.slots(), max_len, timing_offset_s);
            let received = Received::Samples(Samples { fft_size, antennas: antennas.into(), values: Vec::new() });
            return Ok(Self { channel: model, received, route: Route::Samples(Box::new(path), Waveform::default()) });
        }
        let is_plain =
            (profile, antennas, timing_offset_s, frequency_offset_hz) == (Profile::Awgn, channel.ports(), 0.0, 0.0);
        if !channel.has_reference() && !is_plain {
            return Err(JobError::new(
                "a PUSCH without DM-RS needs AWGN without offsets, and an antenna for each layer, no more",
            ));
        }
        config.prbs = used_prbs(senders, job)?;
        Ok(Self {
            channel: channel.carrier().propagation(&config)?.with_isa(isa),
            received: Received::Grids(channel.grids(antennas.into())),
            route: if channel.has_reference() { Route::Grid } else { Route::Equalized },
        })
    }

    /// Fills [`Air::received`] with the transmission at `occasion`; if the UE `is_silent`, with the noise alone.
    pub fn carry(
        &mut self,
        sender: &mut Sender,
        occasion: Occasion,
        is_silent: bool,
        snr_db: f32,
    ) -> Result<(), Error> {
        match (&mut self.received, &mut self.route) {
            (Received::Samples(samples), Route::Samples(path, waveform)) => {
                require(snr_db >= -300.0, "snr_db", "must be -300 or more", "a limit of this library")?;
                let sent = sender.samples(occasion, if is_silent { 0.0 } else { 1.0 }, waveform)?;
                path.carry(&mut self.channel, sent, snr_db, &mut samples.values);
            }
            (received, route) => {
                sender.fill(0.0);
                if !is_silent {
                    sender.transmit(occasion)?;
                }
                for (sent, received) in sender.grids.iter().zip(received.grids_mut()) {
                    match route {
                        Route::Equalized => received.copy_from_slice(sent),
                        _ => self.channel.propagate(sent, received)?,
                    }
                    self.channel.add_noise(snr_db, received)?;
                }
            }
        }
        Ok(())
    }

    /// Adds the grids that `other` carried last, scaled by `gain`, within the PRBs that this channel simulates.
    pub fn add(&mut self, other: &mut Self, gain: f32) {
        for (own, other) in self.received.grids_mut().iter_mut().zip(other.received.grids_mut()) {
            let simulated = own.iter_mut().zip(other.iter()).filter(|(own, _)| **own != Complex32::ZERO);
            simulated.for_each(|(own, other)| *own += gain * other);
        }
    }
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
