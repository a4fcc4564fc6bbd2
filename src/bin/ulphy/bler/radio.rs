//! The options of `ulphy bler` that put the channel on samples.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use ulphy::measure::{Interferer, InterfererPower, Link};
use ulphy::sim::{Profile, Tone};

use crate::io;

#[derive(clap::Args)]
#[command(next_help_heading = "Options that put the channel on samples")]
#[command(group = clap::ArgGroup::new("interferers").multiple(true))]
pub struct Radio {
    /// Modulate, carry the samples, and receive them as `decode` does; each option below implies this
    #[arg(long)]
    time_domain: bool,
    /// How late the signal arrives, in microseconds
    #[arg(long, value_name = "US", default_value_t = 0.0, allow_hyphen_values = true)]
    timing_offset_us: f64,
    /// The CFO, in Hz
    #[arg(long, value_name = "HZ", default_value_t = 0.0, allow_hyphen_values = true)]
    frequency_offset_hz: f64,
    /// The UE's carrier leakage, in dB from its mean power
    #[arg(long, value_name = "DBC", allow_hyphen_values = true)]
    leakage_dbc: Option<f32>,
    /// A tone at the receiver, in dB from the power of one data RE
    #[arg(long, value_name = "DB", allow_hyphen_values = true)]
    tone_db: Option<f32>,
    /// Its distance from the centre frequency, in Hz [default: 0]
    #[arg(long, value_name = "HZ", requires = "tone_db", allow_hyphen_values = true)]
    tone_hz: Option<f64>,
    /// How many dB more noise each antenna has than --snr says, separated by commas
    #[arg(long, value_name = "LIST", value_delimiter = ',', allow_hyphen_values = true)]
    antenna_noise_db: Vec<f32>,
    /// Other cells' UEs, each with its own fading: their powers in dB from the job's, separated by commas
    #[arg(long, value_name = "LIST", value_delimiter = ',', group = "interferers", allow_hyphen_values = true)]
    interferer_db: Vec<f32>,
    /// The same by their DIPs in dB (TS 36.104 B.6.1); --snr is then the SINR
    #[arg(long, value_name = "LIST", value_delimiter = ',', group = "interferers", allow_hyphen_values = true)]
    interferer_dip_db: Vec<f32>,
    /// A file with the job that each of them sends [default: the same job in the next cells]
    #[arg(long, value_name = "FILE", requires = "interferers")]
    interferer_job: Option<PathBuf>,
    /// Their propagation condition [default: that of --channel]
    #[arg(long, value_name = "NAME", requires = "interferers")]
    interferer_channel: Option<Profile>,
    /// How late they arrive, in microseconds [default: 0]
    #[arg(long, value_name = "US", requires = "interferers", allow_hyphen_values = true)]
    interferer_timing_offset_us: Option<f64>,
    /// Their CFO, in Hz [default: 0]
    #[arg(long, value_name = "HZ", requires = "interferers", allow_hyphen_values = true)]
    interferer_frequency_offset_hz: Option<f64>,
}

impl Radio {
    pub fn apply(&self, link: &mut Link) -> Result<()> {
        link.time_domain = self.time_domain || !self.antenna_noise_db.is_empty();
        link.timing_offset_s = 1e-6 * self.timing_offset_us;
        link.frequency_offset_hz = self.frequency_offset_hz;
        link.impairments.leakage_dbc = self.leakage_dbc;
        link.impairments.tone = self.tone_db.map(|db| Tone::new(self.tone_hz.unwrap_or(0.0), db));
        let (levels, given) = (&mut link.impairments.antenna_noise_db, &self.antenna_noise_db);
        ensure!(given.len() <= levels.len(), "--antenna-noise-db has more levels than there are antennas");
        levels[..given.len()].copy_from_slice(given);

        let job = self.interferer_job.as_deref().map(io::only_job).transpose()?;
        let by_signal = self.interferer_db.iter().copied().map(InterfererPower::OfSignal);
        for power in by_signal.chain(self.interferer_dip_db.iter().copied().map(InterfererPower::Dip)) {
            let mut interferer = Interferer::new(power);
            (interferer.job, interferer.profile) = (job.as_ref().map(ToString::to_string), self.interferer_channel);
            interferer.timing_offset_s = 1e-6 * self.interferer_timing_offset_us.unwrap_or(0.0);
            interferer.frequency_offset_hz = self.interferer_frequency_offset_hz.unwrap_or(0.0);
            link.interferers.push(interferer);
        }
        Ok(())
    }
}
