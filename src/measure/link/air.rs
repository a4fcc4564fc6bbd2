//! The radio channel between a job's transmitter and its receiver.

use crate::error::check_range;
use crate::job::occasion::Occasion;
use crate::job::receivers::Received;
use crate::job::senders::{Sender, Senders};
use crate::job::{Job, JobError};
use crate::receive::MAX_ANTENNAS;
use crate::signal::SUBCARRIERS_PER_PRB;
use crate::sim::{Channel, ChannelConfig, Profile};
use crate::{Error, Grid, Isa, PrbRange};

/// A channel model and what the antennas last received through it.
pub(in crate::measure) struct Air {
    pub channel: Channel,
    received: Received,
    /// The job has no DM-RS, so each layer goes to an antenna of its own, unchanged.
    is_equalized: bool,
}

impl Air {
    /// A channel for `job`, by default to an antenna for each layer.
    pub fn new(
        senders: &mut Senders,
        isa: Isa,
        job: &Job,
        profile: Profile,
        antennas: Option<u8>,
    ) -> Result<Self, JobError> {
        let (channel, layers) = (&job.channel, job.channel.layers());
        let (antennas, is_equalized) = (antennas.unwrap_or(layers), !channel.has_reference());
        check_range("antennas", antennas, layers..=MAX_ANTENNAS as u8, "each layer needs an antenna")?;
        if is_equalized && (profile != Profile::Awgn || antennas != layers) {
            return Err(JobError::new("a PUSCH without DM-RS needs AWGN and an antenna for each layer, no more"));
        }
        if channel.own_waveform().is_some() {
            return Err(JobError::new(format_args!("the channel model acts on a grid, which {} lacks", job.spec.name)));
        }
        let mut sender = senders.sender(job, channel.payloads().to_vec())?;
        sender.fill(f32::NAN);
        sender.transmit(channel.occasion())?;
        let prbs = written_prbs(&sender.grids);
        let config = ChannelConfig { layers: channel.ports(), antennas, prbs, ..ChannelConfig::new(profile) };
        let received = Received::Grids(channel.grids(antennas.into()));
        Ok(Self { channel: channel.carrier().propagation(&config)?.with_isa(isa), received, is_equalized })
    }

    /// What the antennas receive of the transmission at `occasion`; if the UE `is_silent`, the noise alone.
    pub fn carry(
        &mut self,
        sender: &mut Sender,
        occasion: Occasion,
        is_silent: bool,
        snr_db: f32,
    ) -> Result<&Received, Error> {
        sender.fill(0.0);
        if !is_silent {
            sender.transmit(occasion)?;
        }
        if let Received::Grids(grids) = &mut self.received {
            for (sent, received) in sender.grids.iter().zip(grids) {
                if self.is_equalized {
                    received.copy_from_slice(sent);
                } else {
                    self.channel.propagate(sent, received)?;
                }
                self.channel.add_noise(snr_db, received)?;
            }
        }
        Ok(&self.received)
    }
}

/// From the lowest to the highest PRB in which grids that were all NaN no longer are.
fn written_prbs(grids: &[Grid]) -> Option<PrbRange> {
    let written = grids.iter().flat_map(|grid| grid.iter().enumerate()).filter(|(_, value)| !value.is_nan());
    let prbs = written.map(|(at, _)| (at % grids[0].subcarriers() / SUBCARRIERS_PER_PRB) as u16);
    let (lowest, highest) = prbs.clone().min().zip(prbs.max())?;
    Some(PrbRange::new(lowest, highest - lowest + 1))
}
