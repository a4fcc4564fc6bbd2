//! An NR job's carrier, and how its grid becomes samples and back.

use num_complex::Complex32;
use serde_json::Value;

use crate::job::JobError;
use crate::job::cache::Cache;
use crate::job::carrier::CarrierSpec;
use crate::job::channel::Submission;
use crate::job::node::Node;
use crate::job::occasion::{Occasion, read_frame};
use crate::job::waveform::Ofdm;
use crate::nr::{Carrier, Demodulator, Modulator, OfdmConfig, PrefixExtension};
use crate::slot::NrWork;
use crate::{Error, Explanation, Grid, sim};

/// The carrier, the job's place in time, and the fields that act on the samples alone.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct NrCarrier {
    pub carrier: Carrier,
    pub frame: u16,
    pub slot: u16,
    pub config: OfdmConfig,
    /// With the symbol whose cyclic prefix it extends.
    extension: Option<(u8, PrefixExtension)>,
}

impl NrCarrier {
    /// Reads the other fields of [`CARRIER`](super::fields::CARRIER).
    pub fn read(job: &Node, carrier: Carrier) -> Result<Self, JobError> {
        let (fft_size, carrier_hz) = (job.get("fft_size")?, job.get("carrier_hz")?);
        let config = OfdmConfig { fft_size, carrier_hz, windowing: job.get("windowing")?, ..OfdmConfig::default() };
        Ok(Self { carrier, frame: read_frame(job)?, slot: job.get("slot")?, config, extension: None })
    }

    /// The same with any `cp_extension` of the job, as `read` gives it, before `symbol`.
    pub fn extended(
        self,
        job: &Node,
        symbol: u8,
        read: fn(&Node) -> Result<PrefixExtension, JobError>,
    ) -> Result<Self, JobError> {
        let node = job.child("cp_extension");
        let extension = node.is_given().then(|| read(&node)).transpose()?;
        let extended = Self { extension: extension.map(|extension| (symbol, extension)), ..self };
        extended.extension_count().map_err(|error| node.blame_child(error))?;
        Ok(extended)
    }

    /// The job's own occasion, which recurs in every slot.
    pub fn occasion(&self, rnti: u16) -> Occasion {
        Occasion { frame: self.frame, ..Occasion::new(self.slot, self.carrier.spacing.slots_per_frame(), rnti) }
    }

    /// The extension's whole length by its name in a result, if there is one.
    pub fn extension_count(&self) -> Result<Option<(&'static str, usize)>, Error> {
        let Some((symbol, extension)) = self.extension else { return Ok(None) };
        let samples = Modulator::new(&self.carrier, &self.config)?.extension_samples(self.slot, symbol, extension)?;
        Ok(Some(("cp_extension_samples", samples)))
    }

    /// Adds any extension to a plan's `words`.
    pub fn explain(&self, mut words: Explanation) -> Result<Explanation, Error> {
        if let Some((_, samples)) = self.extension_count()? {
            words.say("Cyclic prefix", format_args!("{samples} samples longer in the first symbol (TS 38.211 §5.3.1)"));
        }
        Ok(words)
    }

    /// The transmission that `push` adds to a slot's work for each RNTI, with any extension.
    pub fn submission<'a>(
        &'a self,
        push: impl Fn(&mut NrWork, u16) -> Result<(), Error> + Sync + 'a,
    ) -> Submission<'a> {
        self.submission_of_slots(1, move |work, occasion, _| push(work, occasion.rnti))
    }

    /// The same for one that has work in `slots` slots. `push` gets its occasion, and how many slots after that the
    /// work is due.
    pub fn submission_of_slots<'a>(
        &'a self,
        slots: u16,
        push: impl Fn(&mut NrWork, Occasion, u16) -> Result<(), Error> + Sync + 'a,
    ) -> Submission<'a> {
        let push = move |work: &mut NrWork, occasion, later| {
            if let Some((_, extension)) = self.extension {
                work.extend_prefix(extension);
            }
            push(work, occasion, later)
        };
        Submission::Nr { carrier: self.carrier, ofdm: self.config, slots, push: Box::new(push) }
    }
}

impl CarrierSpec for NrCarrier {
    fn grid(&self, planes: usize) -> Grid {
        Grid::new(planes, self.carrier.symbols(), self.carrier.subcarriers())
    }

    fn modulator<'a>(&self, cache: &'a mut Cache, gain: f32) -> Result<&'a mut dyn Ofdm, Error> {
        let (carrier, config, extension) = (self.carrier, OfdmConfig { gain, ..self.config }, self.extension);
        Ok(cache.get_or_build((carrier, config, extension), |isa| {
            let modulator = Modulator::with_isa(&carrier, &config, isa)?;
            let lead_in = vec![Complex32::ZERO; extension.map_or(0, |_| modulator.max_slot_samples())];
            Ok(Extender { modulator, extension, lead_in })
        })?)
    }

    fn carrier_hz(&self) -> Option<f64> {
        self.config.carrier_hz
    }

    fn is_windowed(&self) -> bool {
        self.config.windowing
    }

    fn has_phase_term(&self) -> bool {
        true
    }

    /// Each UE may have a bandwidth part of its own, so that is not among these.
    fn shared_fields(&self) -> Vec<(&'static str, Value)> {
        let carrier = &self.carrier;
        vec![
            ("channel", "NR".into()),
            ("carrier.scs_khz", carrier.spacing.khz().into()),
            ("carrier.n_prb", carrier.n_prb.into()),
            ("carrier.cp", format!("{:?}", carrier.cyclic_prefix).to_lowercase().into()),
            ("carrier.start_crb", carrier.start_crb.into()),
            ("carrier.cell_id", carrier.cell_id.into()),
            ("carrier_hz", self.config.carrier_hz.into()),
        ]
    }

    /// The centre frequency is that of the first subcarrier in the grid's upper half (TS 38.211 §5.3.1).
    fn centre_offset(&self) -> f64 {
        0.5
    }

    fn spacing_hz(&self) -> f64 {
        1e3 * f64::from(self.carrier.spacing.khz())
    }

    fn channel_bandwidth(&self) -> Option<sim::ChannelBandwidth> {
        sim::ChannelBandwidth::nr(&self.carrier)
    }

    fn propagation(&self, config: &sim::ChannelConfig) -> Result<sim::Channel, Error> {
        sim::Channel::nr(&self.carrier, config, 0)
    }

    fn sample_propagation(
        &self,
        fft_size: usize,
        config: &sim::ChannelConfig,
        impairments: &sim::Impairments,
    ) -> Result<sim::SampleChannel, Error> {
        sim::SampleChannel::nr(&self.carrier, fft_size, config, impairments, 0)
    }

    fn demodulate(
        &self,
        cache: &mut Cache,
        slot: u16,
        antennas: &[&[Complex32]],
        grid: &mut [Complex32],
    ) -> Result<crate::Hints, Error> {
        let build = |isa| Demodulator::with_isa(&self.carrier, &self.config, isa);
        cache.get_or_build((self.carrier, self.config), build)?.demodulate_antennas(slot, antennas, grid)
    }
}

/// The extension of a transmission that a DCI scheduled.
pub(super) fn scheduled_extension(node: &Node) -> Result<PrefixExtension, JobError> {
    PrefixExtension::scheduled(node.get("index")?, node.get("timing_advance_tc")?, node.get("c2")?, node.get("c3")?)
        .map_err(|error| node.blame_child(error))
}

/// A modulator that also extends a cyclic prefix.
struct Extender {
    modulator: Modulator,
    extension: Option<(u8, PrefixExtension)>,
    /// Takes what falls before the slot, which a job's samples leave out.
    lead_in: Vec<Complex32>,
}

impl Ofdm for Extender {
    fn fft_size(&self) -> usize {
        self.modulator.fft_size()
    }

    fn sample_rate_hz(&self) -> f64 {
        self.modulator.sample_rate_hz()
    }

    fn slot_samples(&self, slot: u16) -> Result<usize, Error> {
        self.modulator.slot_samples(slot)
    }

    fn modulate_cf32(&mut self, slot: u16, layer: &[Complex32], samples: &mut [Complex32]) -> Result<(), Error> {
        self.modulator.modulate(slot, layer, samples)?;
        if let Some((symbol, extension)) = self.extension {
            let left_out = self.modulator.extend_prefix(slot, symbol, extension, &mut self.lead_in, samples)?;
            if let Some(taper) = self.modulator.taper().filter(|_| left_out > 0) {
                taper.rise(0, samples);
            }
        }
        Ok(())
    }
}
