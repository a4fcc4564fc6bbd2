//! Other UEs that send while a simulated job does.

use serde_json::Value;

use super::Link;
use crate::error::{Error, require};
use crate::job::{Job, JobError};
use crate::sim::Profile;

const LIMIT: &str = "a limit of this library";

/// Another UE, with fading of its own, of which the receiver is not told.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Interferer {
    /// Its mean power at an antenna.
    pub power: InterfererPower,
    /// The JSON of what it sends, at the simulated job's sample rate and in as many slots. Its own `slot` is not used. By
    /// default it is the simulated job in another cell: the next identity for the first interferer, and so on.
    pub job: Option<String>,
    /// Its propagation condition; by default the link's.
    pub profile: Option<Profile>,
    /// How late it arrives, in seconds; at most a millisecond either way.
    pub timing_offset_s: f64,
    /// Its CFO; at most a subcarrier either way.
    pub frequency_offset_hz: f64,
}

/// How strong an [`Interferer`] is, in decibels and within ±100.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum InterfererPower {
    /// Each of its data REs, relative to one of the simulated job's.
    OfSignal(f32),
    /// Its dominant interferer proportion (DIP, TS 36.104 §B.6.1): its part of the noise and all such interferers
    /// together. The simulation's SNR is then the SINR of §8.1, over that sum.
    #[doc(alias = "DIP")]
    Dip(f32),
}

impl Interferer {
    /// The simulated job in another cell, on time and on frequency.
    pub const fn new(power: InterfererPower) -> Self {
        Self { power, job: None, profile: None, timing_offset_s: 0.0, frequency_offset_hz: 0.0 }
    }

    /// What it sends, as the interferer of this `index` beside `wanted`.
    pub(super) fn job(&self, wanted: &Job, index: usize) -> Result<Job, JobError> {
        let job: Job = match &self.job {
            Some(text) => text.parse().map_err(|error| JobError::new(format_args!("an interferer's job: {error}")))?,
            None if wanted.channel.own_waveform().is_some() => {
                return Err(JobError::new("an interferer of a PRACH needs a job of its own"));
            }
            None => in_other_cell(wanted, index as u64 + 1)?,
        };
        job.arrival.refuse("of an interferer's job is for recordings: a simulation takes it from its own options")?;
        if job.channel.slots() != wanted.channel.slots() {
            return Err(JobError::new("an interferer's job must span as many slots as the simulated job"));
        }
        Ok(job)
    }

    /// In decibels from the simulated job, at this SNR or SINR.
    pub(super) fn power_db(&self, snr_db: f32) -> f32 {
        match self.power {
            InterfererPower::OfSignal(db) => db,
            InterfererPower::Dip(db) => db - snr_db,
        }
    }
}

impl Link {
    /// How many decibels the white noise lies below its sum with the interferers that have a DIP.
    pub(super) fn noise_backoff_db(&self) -> Result<f32, Error> {
        let mut left = 1.0;
        for interferer in &self.interferers {
            let (InterfererPower::OfSignal(db) | InterfererPower::Dip(db)) = interferer.power;
            require(db.abs() <= 100.0, "interferers.power", "must lie within ±100 dB", LIMIT)?;
            if let InterfererPower::Dip(db) = interferer.power {
                left -= 10f32.powf(db / 10.0);
            }
        }
        require(left > 0.0, "interferers.power", "must be DIPs that add up to less than 1", "TS 36.104 §B.6.1")?;
        Ok(-10.0 * left.log10())
    }
}

/// `job` in the cell whose identity is `further` on, without the identities that would stand in for the cell's.
fn in_other_cell(job: &Job, further: u64) -> Result<Job, JobError> {
    let fields = job.channel.carrier().shared_fields();
    let found = [("cell.id", 504), ("carrier.cell_id", 1008)].into_iter().find_map(|(path, count)| {
        let (_, id) = fields.iter().find(|(own, _)| *own == path)?;
        Some((path.split_once('.')?, (id.as_u64()? + further) % count))
    });
    let ((group, name), id) = found.ok_or_else(|| JobError::new("the job has no cell identity"))?;
    job.edited(|fields| {
        let is_kept = |name: &String, _: &mut Value| !name.ends_with("n_id") && name != "hopping_id";
        fields.retain(is_kept);
        fields.values_mut().filter_map(Value::as_object_mut).for_each(|inner| inner.retain(is_kept));
        fields.entry(group).or_insert(Value::Null)[name] = id.into();
    })
}
