//! What the commands need from a channel.

use std::fmt::Debug;
use std::ops::Range;

use num_complex::Complex32;

use super::cache::Cache;
use super::carrier::CarrierSpec;
use super::decoded::DecodedFields;
use super::occasion::Occasion;
use super::payload::Bits;
use super::together::Multiplexed;
use crate::slot::{LteWork, NrWork};
use crate::{ElementMap, Error, Explanation, Grid, lte, nr};

/// Plans a job for an occasion and writes its REs of the grids, with these payloads. It allocates nothing.
pub(crate) type Transmit<'a> = Box<dyn FnMut(Occasion, &[Bits], &mut [Grid]) -> Result<(), Error> + 'a>;

/// Adds what a job's transmission at an occasion sends so many slots after its first to that slot's work.
pub(crate) type Push<'a, W> = Box<dyn Fn(&mut W, Occasion, u16) -> Result<(), Error> + Sync + 'a>;

/// A checked job of one channel.
///
/// In the frequency domain a transmission is a grid for each slot that it spans. One that has [a waveform of its
/// own](Channel::own_waveform) has a single grid instead, whose one symbol is its sequence.
pub(crate) trait Channel: Debug + Send + Sync {
    /// The carrier that the job is on.
    fn carrier(&self) -> &dyn CarrierSpec;

    /// The first slot and the RNTI that the job gives.
    fn occasion(&self) -> Occasion;

    /// How many slots in a row it spans.
    fn slots(&self) -> u16 {
        1
    }

    /// The antenna ports that it is sent on: the planes of each grid, and of the waveform.
    fn ports(&self) -> u8 {
        1
    }

    /// The fewest antennas that can receive it.
    fn layers(&self) -> u8 {
        self.ports()
    }

    /// Whether its PRBs depend on the slot or the frame, as under a hopping pattern.
    fn moves_between_occasions(&self) -> bool {
        false
    }

    /// The way to samples and back, where that is not the carrier's OFDM.
    fn own_waveform(&self) -> Option<&dyn OwnWaveform> {
        None
    }

    /// The payload fields, in the order in which they draw from the seed. Every `payloads` below is a copy of these.
    fn payloads(&self) -> &[Bits] {
        &[]
    }

    /// The numbers that every result reports.
    fn counts(&self) -> Result<Vec<(&'static str, usize)>, Error>;

    /// What the specification allows in this job, though a user would hardly mean it.
    fn warnings(&self) -> Result<Vec<String>, Error> {
        Ok(Vec::new())
    }

    /// What each RE carries.
    fn element_map(&self, payloads: &[Bits]) -> Result<ElementMap, Error>;

    /// The plan in words.
    fn explain(&self, payloads: &[Bits]) -> Result<Explanation, Error>;

    /// The job joined with a transmitter from `cache`.
    fn transmitter<'a>(&'a self, cache: &'a mut Cache) -> Result<Transmit<'a>, Error>;

    /// The bits of each codeword after scrambling, by their name in a result.
    fn codewords(&self, _cache: &mut Cache, _payloads: &[Bits]) -> Result<Vec<(&'static str, Vec<u8>)>, Error> {
        Ok(Vec::new())
    }

    /// How the slot pipeline sends it.
    fn submission<'a>(&'a self, payloads: &'a [Bits]) -> Submission<'a>;

    /// Whether a receiver can estimate the channel from this transmission alone.
    fn has_reference(&self) -> bool {
        true
    }

    /// Room for all that a receiver gives for this job.
    fn expected(&self) -> DecodedFields {
        DecodedFields::new(self.payloads())
    }

    /// Its plan for `occasion`, if it is received better together with the other users of its PRB.
    fn multiplexed(&self, _occasion: Occasion) -> Result<Option<Multiplexed>, Error> {
        Ok(None)
    }

    /// Plans the job for `occasion` and fills `decoded`, with a receiver from `cache` that has an antenna for each
    /// plane of the `grids`.
    fn receive(
        &self,
        cache: &mut Cache,
        occasion: Occasion,
        grids: &[Grid],
        decoded: &mut DecodedFields,
    ) -> Result<(), Error>;
}

/// A transmission that does not lie on the carrier's grid, as a PRACH preamble with its own subcarrier spacing.
pub(crate) trait OwnWaveform {
    /// The length of its sequence in the frequency domain.
    fn sequence_len(&self) -> usize;

    /// The part of the carrier's grid that it takes from other transmissions.
    fn extent(&self) -> Extent;

    /// Plans the job for `occasion` and writes every sample of its slots, at a gain of 1. It allocates nothing.
    fn synthesize(&self, cache: &mut Cache, occasion: Occasion, samples: &mut [Complex32]) -> Result<(), Error>;

    /// As [`Channel::receive`], from the samples of its slots.
    fn receive_samples(
        &self,
        cache: &mut Cache,
        occasion: Occasion,
        samples: &Samples,
        decoded: &mut DecodedFields,
    ) -> Result<(), Error>;
}

/// A rectangle of a carrier's grids.
#[derive(Clone, Debug)]
pub(crate) struct Extent {
    /// Counted on through the transmission's slots.
    pub symbols: Range<usize>,
    pub subcarriers: Range<usize>,
}

/// What the antennas received during a transmission's slots.
#[derive(Clone, Debug)]
pub(crate) struct Samples {
    /// Sets their rate. A recording's may differ from the job's.
    pub fft_size: usize,
    pub antennas: usize,
    /// One antenna after another.
    pub values: Vec<Complex32>,
}

/// A transmission as the slot pipeline takes it: what to build an encoder from, and how to fill its work.
pub(crate) enum Submission<'a> {
    Lte {
        cell: lte::Cell,
        ofdm: lte::OfdmConfig,
        /// LBT allows only the last of the subframe's starts.
        starts_late: bool,
        push: Push<'a, LteWork>,
    },
    Nr {
        carrier: nr::Carrier,
        ofdm: nr::OfdmConfig,
        /// How many slots in a row have work of their own.
        slots: u16,
        push: Push<'a, NrWork>,
    },
}

impl dyn Channel + '_ {
    /// The transmission's empty grids, with `planes` ports or antennas.
    pub fn grids(&self, planes: usize) -> Vec<Grid> {
        match self.own_waveform() {
            Some(own) => vec![Grid::new(planes, 1, own.sequence_len())],
            None => (0..self.slots()).map(|_| self.carrier().grid(planes)).collect(),
        }
    }

    /// What its frequency domain is called in a result or a capture.
    pub fn grid_name(&self) -> &'static str {
        if self.own_waveform().is_some() { "sequence" } else { "grid" }
    }
}
