//! An LTE job's cell, and how its grid becomes samples and back.

use num_complex::Complex32;
use serde_json::Value;

use crate::job::JobError;
use crate::job::cache::Cache;
use crate::job::carrier::CarrierSpec;
use crate::job::channel::Submission;
use crate::job::node::Node;
use crate::job::occasion::{Occasion, read_frame};
use crate::job::waveform::Ofdm;
use crate::lte::{Cell, Demodulator, Modulator, OfdmConfig, Onset};
use crate::signal::ofdm::check_carrier_hz;
use crate::slot::LteWork;
use crate::{Error, Grid, sim};

const SUBFRAMES_PER_FRAME: u16 = 10;
/// The subframes from one special subframe to the next.
pub(super) const UPPTS_PERIOD: u32 = 5;

/// The cell, the job's place in time, and the fields that act on the samples alone.
#[derive(Clone, Copy, Debug)]
pub(super) struct LteCarrier {
    pub cell: Cell,
    pub frame: u16,
    pub subframe: u8,
    pub config: OfdmConfig,
    carrier_hz: Option<f64>,
    /// Where in each subframe the job starts.
    pub onset: Onset,
}

impl LteCarrier {
    /// Reads the fields of [`CELL`](super::fields::CELL). A job that is `in_uppts` is by default in subframe 1.
    pub fn read(job: &Node, in_uppts: bool) -> Result<Self, JobError> {
        let carrier_hz = job.get("carrier_hz")?;
        check_carrier_hz(carrier_hz)?;
        Ok(Self {
            carrier_hz,
            cell: job.get("cell")?,
            frame: read_frame(job)?,
            subframe: job.child("subframe").or(in_uppts.into())?,
            config: OfdmConfig {
                fft_size: job.get("fft_size")?,
                windowing: job.get("windowing")?,
                ..OfdmConfig::default()
            },
            onset: Onset::SUBFRAME,
        })
    }

    /// The job's own occasion, which recurs in every subframe.
    pub fn occasion(&self, rnti: u16) -> Occasion {
        Occasion { frame: self.frame, ..Occasion::new(self.subframe.into(), SUBFRAMES_PER_FRAME, rnti) }
    }

    /// The transmission that `push` adds to a subframe's work for each RNTI.
    pub fn submission<'a>(
        &self,
        starts_late: bool,
        push: impl Fn(&mut LteWork, u16) -> Result<(), Error> + Sync + 'a,
    ) -> Submission<'a> {
        let push = Box::new(move |work: &mut LteWork, occasion: Occasion, _| push(work, occasion.rnti));
        Submission::Lte { cell: self.cell, ofdm: self.config, starts_late, push }
    }
}

impl CarrierSpec for LteCarrier {
    fn grid(&self, planes: usize) -> Grid {
        Grid::new(planes, self.cell.symbols(), self.cell.subcarriers())
    }

    fn modulator<'a>(&self, cache: &'a mut Cache, gain: f32) -> Result<&'a mut dyn Ofdm, Error> {
        let (cell, config, onset) = (self.cell, OfdmConfig { gain, ..self.config }, self.onset);
        let build = |isa| Ok(ScFdma { modulator: Modulator::with_isa(&cell, &config, isa)?, onset });
        let held = cache.get_or_build((cell, config), build)?;
        held.onset = onset;
        Ok(held)
    }

    fn carrier_hz(&self) -> Option<f64> {
        self.carrier_hz
    }

    fn has_phase_term(&self) -> bool {
        false
    }

    fn is_windowed(&self) -> bool {
        self.config.windowing
    }

    fn shared_fields(&self) -> Vec<(&'static str, Value)> {
        vec![
            ("channel", "LTE".into()),
            ("cell.n_prb", self.cell.n_prb.into()),
            ("cell.cp", format!("{:?}", self.cell.cyclic_prefix).to_lowercase().into()),
            ("cell.id", self.cell.id.into()),
            ("carrier_hz", self.carrier_hz.into()),
        ]
    }

    /// The half-subcarrier shift of TS 36.211 §5.6 centres the grid.
    fn centre_offset(&self) -> f64 {
        0.0
    }

    fn spacing_hz(&self) -> f64 {
        15e3
    }

    fn channel_bandwidth(&self) -> Option<sim::ChannelBandwidth> {
        sim::ChannelBandwidth::lte(&self.cell)
    }

    fn propagation(&self, config: &sim::ChannelConfig) -> Result<sim::Channel, Error> {
        sim::Channel::lte(&self.cell, config, 0)
    }

    fn sample_propagation(
        &self,
        fft_size: usize,
        config: &sim::ChannelConfig,
        impairments: &sim::Impairments,
    ) -> Result<sim::SampleChannel, Error> {
        sim::SampleChannel::lte(&self.cell, fft_size, config, impairments, 0)
    }

    fn demodulate(
        &self,
        cache: &mut Cache,
        _: u16,
        antennas: &[&[Complex32]],
        grid: &mut [Complex32],
    ) -> Result<crate::Hints, Error> {
        let build = |isa| Demodulator::with_isa(&self.cell, &self.config, isa);
        cache.get_or_build((self.cell, self.config), build)?.demodulate_antennas(antennas, grid)
    }
}

/// A modulator, and where in each subframe the current job starts.
struct ScFdma {
    modulator: Modulator,
    onset: Onset,
}

impl Ofdm for ScFdma {
    fn fft_size(&self) -> usize {
        self.modulator.fft_size()
    }

    fn sample_rate_hz(&self) -> f64 {
        self.modulator.sample_rate_hz()
    }

    fn slot_samples(&self, _: u16) -> Result<usize, Error> {
        Ok(self.modulator.subframe_samples())
    }

    fn modulate_cf32(&mut self, _: u16, layer: &[Complex32], samples: &mut [Complex32]) -> Result<(), Error> {
        self.modulator.modulate_from(self.onset, layer, samples)
    }
}
